//! What YAP has in place of the functions, methods and values of other languages.

/// Each built-in, and what other languages call it.
const BUILTINS: [(&str, &[&str]); 24] = [
    ("len", &["length", "size"]),
    ("push", &["append"]),
    ("sorted", &["sort", "toSorted"]),
    ("reversed", &["reverse", "toReversed"]),
    ("trim", &["strip"]),
    ("str", &["string", "to_string", "toString", "String"]),
    ("slice", &["substring"]),
    ("index_of", &["find", "index", "indexOf"]),
    ("contains", &["includes", "has", "has_key"]),
    ("starts_with", &["startswith", "startsWith"]),
    ("ends_with", &["endswith", "endsWith"]),
    ("upper", &["toUpperCase"]),
    ("lower", &["toLowerCase"]),
    ("replace", &["replaceAll"]),
    ("lines", &["splitlines"]),
    ("items", &["entries"]),
    ("remove", &["delete"]),
    ("is_digit", &["isdigit"]),
    ("is_letter", &["isalpha"]),
    ("pad_left", &["rjust", "padStart"]),
    ("pad_right", &["ljust", "padEnd"]),
    ("int", &["parseInt"]),
    ("float", &["parseFloat", "Number"]),
    ("type_of", &["type", "typeof"]),
];

pub fn builtin(name: &str) -> Option<&'static str> {
    BUILTINS.iter().find(|(_, others)| others.contains(&name)).map(|(builtin, _)| *builtin)
}

pub fn of_builtins<'a>() -> impl Iterator<Item = &'a str> {
    BUILTINS.iter().flat_map(|(_, others)| others.iter().copied())
}

/// What to write for a function or a method that has no counterpart among the built-ins.
pub fn advice(name: &str) -> Option<&'static str> {
    Some(match name {
        "map" => "write a comprehension: `[f(x) for x in items]`",
        "filter" => "write a comprehension: `[x for x in items if condition]`",
        "count" => "count with a comprehension: `len([x for x in items if x == value])`",
        "forEach" | "reduce" => "write a loop: `- for: item in items`",
        "extend" | "concat" => "join lists with `+`, or write `- items += more` under `- set:`",
        "format" | "toFixed" => "write a template: `$\"{name}: {total:.2}\"`",
        "isinstance" => "compare the name of the type: `type_of(value) == \"int\"`",
        "copy" | "deepcopy" | "clone" => "leave it out: setting or passing a value copies it",
        "list" => "`range`, `keys` and the like give lists already; an empty one is `[]`",
        "dict" => "an empty map is `{}`",
        "open" => "write `read_file(path)` or `write_file(path, text)`",
        "shift" | "popleft" => "write `remove(list, 0)`",
        _ => return None,
    })
}

/// The literal that a word stands for, and whether it can mean nothing else.
pub fn literal(word: &str) -> Option<(&'static str, bool)> {
    Some(match word.to_ascii_lowercase().as_str() {
        "true" => ("True", true),
        "false" => ("False", true),
        "none" | "null" | "nil" | "undefined" => ("None", true),
        "yes" | "on" => ("True", false),
        "no" | "off" => ("False", false),
        _ => return None,
    })
}
