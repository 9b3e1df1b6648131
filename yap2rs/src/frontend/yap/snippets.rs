//! The statements, clauses and options that an editor offers, with their places to fill in.

use crate::frontend::editing::Snippet;

const fn snippet(word: &'static str, rest: &'static str) -> Snippet {
    Snippet { word, rest }
}

pub const STATEMENTS: &[Snippet] = &[
    snippet("print", ": $0"),
    snippet("set", ":\n  - ${1:name}: $0"),
    snippet("if", ": ${1:condition}\n  then:\n    - $0"),
    snippet("while", ": ${1:condition}\n  do:\n    - $0"),
    snippet("for", ": ${1:item} in ${2:items}\n  do:\n    - $0"),
    snippet("match", ": ${1:value}\n  cases:\n    - ${2:_}:\n      - $0"),
    snippet("call", ": $0"),
    snippet("assert", ": $0"),
    snippet("return", ": $0"),
    snippet("break", ":"),
    snippet("continue", ":"),
];

/// The statements that only the top level may have.
pub const DECLARATIONS: &[Snippet] = &[
    snippet("function", ": ${1:name}($2)\n  do:\n    - $0"),
    snippet("record", ": ${1:Name}\n  fields:\n    - ${2:field}: $0"),
    snippet("enum", ": ${1:Name}\n  cases:\n    - $0"),
    snippet("test", ": \"${1:what it shows}\"\n  do:\n    - assert: $0"),
    snippet("import", ": \"$1\""),
    snippet("options", ":\n  - ${1:precedence}: ${2:usual}"),
];

/// Each clause, after the statements that can have it.
pub const CLAUSES: &[(&[&str], Snippet)] = &[
    (&["if"], snippet("then", ":\n  - $0")),
    (&["if"], snippet("elif", ": ${1:condition}\nthen:\n  - $0")),
    (&["if"], snippet("else", ":\n  - $0")),
    (&["while", "for", "function", "test"], snippet("do", ":\n  - $0")),
    (&["match", "enum"], snippet("cases", ":\n  - $0")),
    (&["record"], snippet("fields", ":\n  - $0")),
    (&["record", "enum", "function"], snippet("rust", ": crate::$0")),
    (&["test"], snippet("fails", ": \"$1\"")),
];

/// Each option, with its values.
pub const OPTIONS: &[(Snippet, &[Snippet])] = &[
    (snippet("precedence", ": $0"), &[snippet("usual", ""), snippet("flat", "")]),
    (snippet("overflow", ": $0"), &[snippet("trap", ""), snippet("wrap", "")]),
    (snippet("derive", ": \"$1\""), &[]),
];
