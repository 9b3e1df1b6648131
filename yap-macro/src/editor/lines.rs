//! Splits words into lines by the grammar alone.
//!
//! Outside brackets, a line starts with a clause such as `then:`, or with a dash. A dash that
//! starts a line is followed by a `:` or a `+=` before any other line starts, and a minus sign is
//! not. The exception is an enum's cases, where no minus sign can occur.

use super::words::Word;
use std::ops::Range;

const STATEMENTS: [&str; 18] = [
    "print", "set", "if", "while", "for", "break", "continue", "function", "return", "call",
    "import", "use", "record", "enum", "match", "assert", "test", "options",
];

const CLAUSES: [&str; 8] = ["then", "elif", "else", "do", "fields", "cases", "fails", "rust"];

/// The statements that have entries directly under them.
pub const LISTS: [&str; 3] = ["set", "use", "options"];

pub struct Line<'a> {
    pub kind: Kind<'a>,
    pub words: Range<usize>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind<'a> {
    /// `- keyword:`. It may yet be an entry, since few keywords are reserved.
    Statement(&'a str),
    /// `keyword:`
    Clause(&'a str),
    /// `- pattern:`, in a `match`.
    Arm,
    /// An assignment, an input, an option, a field or a case.
    Entry,
}

pub fn split(words: &[Word]) -> Vec<Line<'_>> {
    let (indices, outer): (Vec<usize>, Vec<&str>) = (words.iter().enumerate())
        .filter(|(_, word)| word.depth == 0)
        .map(|(index, word)| (index, word.text.as_str()))
        .unzip();
    let mut lines: Vec<Line> = Vec::new();
    let (mut start, mut statement, mut is_in_enum) = (0, "", false);
    while start < outer.len() {
        is_in_enum &= !matches!(kind(&outer[start..]), Kind::Statement(_));
        is_in_enum |= statement == "enum" && outer[start] == "cases";
        let starts_line = |&at: &usize| match &outer[at..] {
            ["-", ..] if is_in_enum => true,
            ["-", rest @ ..] => !matches!(outer[start..at], ["-"] | [.., ","]) && is_head(rest),
            rest => {
                is_clause(rest) && !matches!(outer[start..at], ["-"] | ["-", "inout"] | [.., "."])
            }
        };
        let end = (start + 1..outer.len()).find(starts_line).unwrap_or(outer.len());
        let kind = kind(&outer[start..end]);
        match (kind, lines.last_mut()) {
            (Kind::Statement(keyword), _) => statement = keyword,
            // Only a variable with a keyword's name can have come before this entry.
            (Kind::Entry, Some(last)) => {
                if matches!(last.kind, Kind::Statement(keyword) if !LISTS.contains(&keyword)) {
                    last.kind = Kind::Entry;
                }
            }
            _ => {}
        }
        let words = indices[start]..indices.get(end).copied().unwrap_or(words.len());
        lines.push(Line { kind, words });
        start = end;
    }
    lines
}

fn kind<'a>(line: &[&'a str]) -> Kind<'a> {
    match line {
        ["-", keyword, ":", ..] if STATEMENTS.contains(keyword) => Kind::Statement(keyword),
        ["-", .., ":"] => Kind::Arm,
        [keyword, ..] if is_clause(line) => Kind::Clause(keyword),
        _ => Kind::Entry,
    }
}

fn is_clause(words: &[&str]) -> bool {
    match words {
        [_, ":", ":", ..] => false,
        [keyword, ":", ..] => CLAUSES.contains(keyword),
        _ => false,
    }
}

/// Whether the words after a dash are a keyword, a target or patterns, and then `:` or an update.
fn is_head(words: &[&str]) -> bool {
    for at in 0..words.len() {
        let is_number = |word: &str| word.starts_with(|first: char| first.is_ascii_digit());
        match (&words[..at], &words[at..]) {
            ([_, ..], [":", ..] | ["+" | "-" | "*" | "/" | "%", "=", ..]) => return true,
            ([] | [.., ","], ["-", next, ..]) if is_number(next) => {}
            (_, ["-" | "=" | ">", ..]) => return false,
            ([] | ["inout"] | [.., "."], _) => {}
            (_, rest) if is_clause(rest) => return false,
            _ => {}
        }
    }
    false
}
