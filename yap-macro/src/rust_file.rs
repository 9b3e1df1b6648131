//! The text of the Rust file that holds a macro's tokens.

use proc_macro::Span;
use std::cell::OnceCell;

/// A line and a column, both counted from 1. Columns count characters.
pub type Position = (usize, usize);

/// The lines of a Rust file. There are none if the file cannot be read.
#[derive(Default)]
pub struct RustFile {
    lines: Vec<Line>,
}

struct Line {
    text: String,
    /// The offset of each character, so that finding a column does not mean counting up to it.
    offsets: OnceCell<Vec<usize>>,
}

impl RustFile {
    pub fn holding(span: Span) -> Self {
        let contents = span.local_file().and_then(|path| std::fs::read_to_string(path).ok());
        let lines = contents.as_deref().unwrap_or_default().trim_start_matches('\u{feff}').lines();
        let line = |text: &str| Line { text: text.to_owned(), offsets: OnceCell::new() };
        Self { lines: lines.map(line).collect() }
    }

    pub fn line(&self, number: usize) -> Option<&str> {
        Some(&self.lines.get(number.checked_sub(1)?)?.text)
    }

    /// The parts of a line before and after a position.
    pub fn split(&self, (line, column): Position) -> (&str, &str) {
        let Some(Line { text, offsets }) = self.lines.get(line.wrapping_sub(1)) else {
            return ("", "");
        };
        let offsets = offsets.get_or_init(|| text.char_indices().map(|(at, _)| at).collect());
        text.split_at(offsets.get(column.saturating_sub(1)).copied().unwrap_or(text.len()))
    }

    /// The rest of the line from a position.
    pub fn from(&self, position: Position) -> &str {
        self.split(position).1
    }

    /// The first thing between two positions that is not white space or a `//` comment.
    pub fn unexpected_text_between(&self, start: Position, end: Position) -> Option<&str> {
        let piece = |line: usize| {
            let text = self.from((line, if line == start.0 { start.1 } else { 1 }));
            if line == end.0 {
                &text[..text.len().saturating_sub(self.from(end).len())]
            } else {
                text
            }
        };
        (start.0..=end.0)
            .map(|line| piece(line).trim())
            .find(|text| !text.is_empty() && !text.starts_with("//"))
    }
}
