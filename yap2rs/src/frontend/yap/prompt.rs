//! How YAP is typed at the prompt.

use super::lexer;
use super::token::Kind;
use crate::frontend::{Entry, Prompt};
use crate::source::Sources;

pub const PROMPT: Prompt = Prompt { entry, readings, is_transcript: false };

fn entry(text: &str) -> Entry {
    let file =
        Sources::default().add(Default::default(), String::new(), text.to_owned(), Vec::new());
    let tokens = lexer::lex(&file, &mut Vec::new()).code;
    let count = |kind: Kind| tokens.iter().filter(|token| token.kind == kind).count();
    if count(Kind::Open) > count(Kind::Close) {
        Entry::Unfinished
    } else if statement(text)
        .is_some_and(|word| ["set", "if", "while", "for", "function"].contains(&word))
    {
        Entry::Block
    } else {
        Entry::Complete
    }
}

/// A bare expression is printed, or else, if it gives no value, called.
fn readings(text: &str) -> Vec<String> {
    if statement(text).is_some() || text.trim_start().starts_with("//") {
        return vec![text.to_owned()];
    }
    ["print", "call"].iter().map(|word| format!("- {word}: {}", text.trim_start())).collect()
}

/// The word before the colon, if the text starts as a statement does, with its dash or not.
fn statement(text: &str) -> Option<&str> {
    let word = text.split_once(':')?.0.trim_start().trim_start_matches('-').trim();
    word.chars().all(|c| c.is_ascii_alphanumeric() || c == '_').then_some(word)
}
