//! Comments that silence warnings, such as `// allow: W0001, W0017 it is a path`.
//!
//! One at the end of a line governs that line, and one on a line of its own the next line of code.
//! A line that is continued inside brackets counts as one.

use super::token::{Kind, Token, Tokens};
use crate::diagnostic::{Code, Severity};
use crate::source::{SourceFile, Span};

/// Removes these comments, which the Rust has no use for, and returns each warning that is allowed
/// with the span in which it is.
pub fn take(file: &SourceFile, tokens: &mut Tokens) -> Vec<(Span, Code)> {
    let mut allowed = Vec::new();
    let Tokens { code: tokens, comments } = tokens;
    comments.retain(|&comment| {
        let codes = codes_in(file.text(comment));
        if !codes.is_empty() {
            let line = governed_line(tokens, comment);
            allowed.extend(codes.iter().map(|&code| (line, code)));
        }
        codes.is_empty()
    });
    allowed
}

/// The warnings that a comment allows. It may go on to give a reason.
fn codes_in(comment: &str) -> Vec<Code> {
    let warning = |word: &str| {
        let is_named = |code: &Code| code.as_str().eq_ignore_ascii_case(word);
        Code::ALL.iter().copied().find(is_named).filter(|code| code.severity() == Severity::Warning)
    };
    let list = start_of_list(comment).map_or("", |start| &comment[start..]);
    let words = list.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    words.map_while(warning).collect()
}

/// The offset after `allow:`, which may follow another comment, as in `// 55 // allow: W0015`.
fn start_of_list(comment: &str) -> Option<usize> {
    let is_directive = |&at: &usize| comment[..at].trim_end().ends_with("//");
    comment
        .match_indices("allow:")
        .map(|(at, _)| at)
        .find(is_directive)
        .map(|at| at + "allow:".len())
}

/// A trailing comment comes before the `Newline` token of its line, and a line of its own has none.
/// So the line that either governs is the one that ends at the next such token.
fn governed_line(tokens: &[Token], comment: Span) -> Span {
    let (before, after) =
        tokens.split_at(tokens.partition_point(|token| token.span.start <= comment.start));
    let is_line_end = |token: &&Token| token.kind == Kind::Newline;
    let start = before.iter().rfind(is_line_end).or(tokens.first());
    let end = after.iter().find(is_line_end).map_or(comment, |token| token.span);
    start.map_or(end, |token| token.span.to(end))
}
