//! How YAP is typed at the prompt.

use super::lexer;
use super::token::Kind;
use crate::diagnostic::excerpt;
use crate::frontend::prompt::{Entry, Prompt, Reading, assignment, split_word};
use crate::source::Sources;

pub const PROMPT: Prompt = Prompt { entry, readings, advice, is_transcript: false };

const BLOCK_STATEMENTS: [&str; 10] =
    ["set", "if", "while", "for", "function", "record", "enum", "match", "test", "options"];

fn entry(text: &str) -> Entry {
    let file =
        Sources::default().add(Default::default(), String::new(), text.to_owned(), Vec::new());
    let tokens = lexer::lex(&file, &mut Vec::new()).code;
    let count = |kind: Kind| tokens.iter().filter(|token| token.kind == kind).count();
    if count(Kind::Open) > count(Kind::Close) {
        Entry::Unfinished
    } else if statement(text).is_some_and(|word| BLOCK_STATEMENTS.contains(&word)) {
        Entry::Block
    } else {
        Entry::Complete
    }
}

/// A bare expression is printed, or else, if it gives no value, called.
fn readings(text: &str) -> Vec<Reading> {
    if statement(text).is_some() || text.trim_start().starts_with("//") {
        return vec![Reading::AS_TYPED];
    }
    ["- print: ", "- call: "].map(|inserted| Reading { offset: 0, inserted }).into()
}

/// Recognises assignments and `print` as other languages write them, and a type that is redefined.
fn advice(entry: &str, message: &str) -> Option<String> {
    if matches!(statement(entry), Some("record" | "enum")) && message.starts_with("the type `") {
        return Some("variables may hold its values; choose another name, or `:reset`".to_owned());
    }
    let (word, rest) = split_word(entry.trim_start_matches(['-', ' ']));
    let declared = ["let", "var", "const", "set"].contains(&word).then_some(rest);
    if let Some((name, value)) = assignment(entry).or_else(|| assignment(declared?)) {
        let (name, value) = (excerpt(name), excerpt(value.trim_end_matches(';')));
        return Some(format!(
            "to set a variable, type these two lines and an empty one:\n- set:\n  - {name}: {value}"
        ));
    }
    (word == "print" && statement(entry).is_none())
        .then(|| "write `- print: value`, or just the value".to_owned())
}

/// The word before the colon, if the text starts as a statement does, with its dash or not.
fn statement(text: &str) -> Option<&str> {
    let word = text.split_once(':')?.0.trim_start().trim_start_matches('-').trim();
    word.chars().all(|c| c.is_ascii_alphanumeric() || c == '_').then_some(word)
}
