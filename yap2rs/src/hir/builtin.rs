//! The built-in functions. The checker, "did you mean" and the reference all read this table.

use super::Kinds;
use std::ops::RangeInclusive;

#[derive(Debug)]
pub struct Description {
    pub builtin: Builtin,
    pub name: &'static str,
    /// The name of each parameter and the kinds that it takes. A name in brackets is optional.
    pub params: &'static [(&'static str, Kinds)],
    #[cfg(test)]
    pub doc: &'static str,
}

const INT: Kinds = Kinds::INT;
const NUMBER: Kinds = Kinds::NUMBER;
const STR: Kinds = Kinds::STR;
const LIST: Kinds = Kinds::LIST;
const MAP: Kinds = Kinds::MAP;
const ANY: Kinds = Kinds::ANY;
const SEQUENCE: Kinds = STR.or(LIST);
const COLLECTION: Kinds = SEQUENCE.or(MAP);

macro_rules! builtins {
    ($($variant:ident $name:literal ($($param:literal $kinds:expr),*) $doc:literal)*) => {
        #[derive(Debug, Clone, Copy, PartialEq, Eq)]
        pub enum Builtin {
            $($variant,)*
        }

        const TABLE: &[Description] = &[$(Description {
            builtin: Builtin::$variant,
            name: $name,
            params: &[$(($param, $kinds)),*],
            #[cfg(test)]
            doc: $doc,
        },)*];
    };
}

builtins! {
    Str "str" ("value" ANY) "The text that `print` shows."
    Int "int" ("value" NUMBER.or(STR)) "An int from a float (toward zero) or from decimal text, which may have a sign and white space around it."
    Float "float" ("value" NUMBER.or(STR)) "A float from a number or from text."
    Abs "abs" ("x" NUMBER) "The absolute value."
    Min "min" ("a" NUMBER, "b" NUMBER) "The lesser; a float if either is."
    Max "max" ("a" NUMBER, "b" NUMBER) "The greater; a float if either is."
    Sqrt "sqrt" ("x" NUMBER) "The square root, as a float; `NaN` below zero."
    Pow "pow" ("a" NUMBER, "b" NUMBER) "`a` to the power `b`. Two ints give an int, and then `b` must not be negative."
    Floor "floor" ("x" NUMBER) "The nearest int below or at `x`."
    Ceil "ceil" ("x" NUMBER) "The nearest int above or at `x`."
    Round "round" ("x" NUMBER) "The nearest int; halves go away from zero."
    Range "range" ("[start]" INT, "end" INT, "[step]" INT) "The ints from `start` (0) up to but not including `end`, by `step` (1), which must not be 0. Under `for`, no list is built."
    Repeat "repeat" ("value" ANY, "count" INT) "A list of `count` copies."
    Len "len" ("collection" COLLECTION) "The number of elements, keys or characters."
    Contains "contains" ("collection" COLLECTION, "value" ANY) "Whether a list has the element, a map the key, or a string the substring."
    IndexOf "index_of" ("sequence" SEQUENCE, "value" ANY) "The first position of an element or a substring, or -1."
    Slice "slice" ("sequence" SEQUENCE, "start" INT, "end" INT) "Part of a list or a string; needs `0 <= start <= end <= len`."
    Sorted "sorted" ("list" LIST) "A sorted copy of a list of numbers, of strings, or of lists of these. It is stable, and `NaN` goes last."
    Reversed "reversed" ("list" LIST) "A reversed copy."
    Sum "sum" ("list" LIST) "The sum of a list of numbers; the int 0 if it is empty."
    Keys "keys" ("map" MAP) "The keys in order, ints before strings."
    Values "values" ("map" MAP) "The values, in the order of their keys."
    Get "get" ("map" MAP, "key" Kinds::KEY, "default" ANY) "The key's value, or `default` if the map lacks it."
    Push "push" ("list" LIST, "value" ANY) "Adds an element at the end, in place."
    Pop "pop" ("list" LIST) "Removes and gives the last element, in place; the list must not be empty."
    Insert "insert" ("list" LIST, "index" INT, "value" ANY) "Inserts before `index`, which may be the length, in place."
    Remove "remove" ("collection" LIST.or(MAP), "key" Kinds::KEY) "Removes and gives the value at an index or a key, in place."
    Split "split" ("text" STR, "[separator]" STR) "The pieces between runs of white space, or between separators, which must not be empty."
    Join "join" ("strings" LIST, "separator" STR) "One string from a list of strings."
    Lines "lines" ("text" STR) "The lines, without their LF or CRLF. In a text with no LF, they end in CR."
    Chars "chars" ("text" STR) "A list with a string for each character."
    Trim "trim" ("text" STR) "The text without white space at either end."
    Upper "upper" ("text" STR) "The text in upper case."
    Lower "lower" ("text" STR) "The text in lower case."
    Replace "replace" ("text" STR, "old" STR, "new" STR) "The text with every `old` replaced."
    StartsWith "starts_with" ("text" STR, "prefix" STR) "Whether the text starts with `prefix`."
    EndsWith "ends_with" ("text" STR, "suffix" STR) "Whether the text ends with `suffix`."
    Ord "ord" ("character" STR) "The Unicode code of a string of one character."
    Chr "chr" ("code" INT) "The character with this Unicode code."
    Write "write" ("value" ANY) "Prints with no newline."
    HasInput "has_input" () "Whether standard input has another line."
    Input "input" () "The next line of standard input, without its ending. Reading past the end is an error."
    Args "args" () "The command-line arguments, without the program's name."
    ReadFile "read_file" ("path" STR) "The text of a UTF-8 or UTF-16 file, without its byte-order mark."
    WriteFile "write_file" ("path" STR, "text" STR) "Creates or replaces a file."
    AppendFile "append_file" ("path" STR, "text" STR) "Adds to a file, creating it if need be."
    FileExists "file_exists" ("path" STR) "Whether the path exists."
    Exit "exit" ("status" INT) "Ends the program with a status from 0 to 255. Embedded code cannot call it."
    Fail "fail" ("message" ANY) "Raises a run-time error."
}

impl Builtin {
    pub fn all() -> impl Iterator<Item = &'static Description> {
        TABLE.iter()
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::all()
            .find(|description| description.name == name)
            .map(|description| description.builtin)
    }

    pub fn description(self) -> &'static Description {
        &TABLE[self as usize]
    }

    pub fn changes_in_place(self) -> bool {
        matches!(self, Self::Push | Self::Pop | Self::Insert | Self::Remove)
    }

    pub fn never_returns(self) -> bool {
        matches!(self, Self::Exit | Self::Fail)
    }
}

impl Description {
    pub fn arity(&self) -> RangeInclusive<usize> {
        self.params.iter().filter(|(name, _)| !name.starts_with('[')).count()..=self.params.len()
    }

    pub fn signature(&self) -> String {
        let names: Vec<&str> = self.params.iter().map(|(name, _)| *name).collect();
        format!("{}({})", self.name, names.join(", "))
    }
}

#[cfg(test)]
mod tests {
    use super::Builtin;

    #[test]
    fn the_reference_holds_every_row_of_the_table() {
        let row = |builtin: &super::Description| {
            format!("| `{}` | {} |\n", builtin.signature(), builtin.doc)
        };
        let table: String = Builtin::all().map(row).collect();
        let path = concat!(env!("CARGO_MANIFEST_DIR"), "/doc/language.md");
        let reference = std::fs::read_to_string(path).unwrap();
        assert!(reference.contains(&table), "{path} should hold:\n{table}");
    }
}
