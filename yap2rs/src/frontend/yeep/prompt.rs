//! Tells the REPL where an entry of Yeep ends, and how to complete it.

use super::DIALECT;
use crate::diagnostic::excerpt;
use crate::frontend::prompt::{Entry, Prompt, Reading, assignment, split_word};
use crate::source::Sources;

pub const PROMPT: Prompt = Prompt { entry, readings, advice, is_transcript: false };

/// An entry goes on while a bracket is open, and may put `{` or `else` on a line of its own.
fn entry(text: &str) -> Entry {
    // The tokens outside brackets, with each opening bracket standing for all up to its match.
    let (mut outer, mut depth) = (Vec::new(), 0);
    for (token, _) in tokens(text) {
        if depth == 0 {
            outer.push(token);
        }
        match token {
            "(" | "[" | "{" => depth += 1,
            ")" | "]" | "}" => depth -= 1,
            _ => {}
        }
    }
    let count = |word: &str| outer.iter().filter(|token| **token == word).count();
    match outer.as_slice() {
        _ if depth > 0 => Entry::Unfinished,
        [.., "if" | "while" | "for", "("] | [.., "fun", _, "("] | [_, .., "else"] => {
            Entry::ContinuedBy("{")
        }
        // An `if` on one line runs at once, so that it needs no empty line after it.
        _ if count("if") > count("else") && text.trim().contains('\n') => {
            Entry::ContinuedBy("else")
        }
        _ => Entry::Complete,
    }
}

/// The last `;` is optional. The entry as typed comes first, so that no error quotes an added `;`.
/// That costs little: a syntax error ends the attempt, and earlier entries are not parsed again.
fn readings(text: &str) -> Vec<Reading> {
    let last = tokens(text).pop().filter(|(token, _)| *token != ";");
    let ended = last.map(|(_, offset)| Reading { offset, inserted: ";" });
    [Reading::AS_TYPED].into_iter().chain(ended).collect()
}

fn advice(entry: &str, message: &str) -> Option<String> {
    if split_word(entry).0 == "else" {
        return Some("an `if` on one line runs at once; put its `else` on that line".to_owned());
    }
    let (name, _) = assignment(entry)?;
    (message.strip_prefix(DIALECT.undefined_prefix) == Some(name))
        .then(|| format!("a new variable needs `let`: `let {}`", excerpt(entry.trim())))
}

/// The text of each token, and the offset of its end.
fn tokens(text: &str) -> Vec<(&str, usize)> {
    let file =
        Sources::default().add(Default::default(), String::new(), text.to_owned(), Vec::new());
    let ranges = DIALECT.lexicon.lex(&file, 0).code.into_iter().map(|token| file.range(token.span));
    ranges
        .filter(|range| !range.is_empty())
        .map(|range| (&text[range.clone()], range.end))
        .collect()
}
