//! Strings whose characters are found by position in constant time.

use super::error::{Result, bad_slice};
use super::text::beyond_text;
use std::ops;

/// The offset of each character of a string, and then that of its end. It is empty for ASCII,
/// whose positions are offsets.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Offsets(Vec<usize>);

impl Offsets {
    pub fn of_text(text: &str) -> Self {
        let mut offsets = Self::default();
        offsets.note_end(text, 0);
        offsets
    }

    /// Adds the characters from the offset `from` on, which have just been appended.
    fn note_end(&mut self, text: &str, from: usize) {
        if self.0.is_empty() && text[from..].is_ascii() {
            return;
        } else if self.0.pop().is_none() {
            self.0.extend(0..from);
        }
        self.0.extend(text[from..].char_indices().map(|(at, _)| from + at));
        self.0.push(text.len());
    }

    #[inline]
    pub fn count_in(&self, text: &str) -> usize {
        self.0.len().checked_sub(1).unwrap_or(text.len())
    }

    #[inline]
    pub fn part_of<'a>(&self, text: &'a str, start: i64, end: i64) -> Option<&'a str> {
        let (start, end) = (usize::try_from(start).ok()?, usize::try_from(end).ok()?);
        text.get(if self.0.is_empty() {
            start..end
        } else {
            *self.0.get(start)?..*self.0.get(end)?
        })
    }
}

/// A string that is read by position.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Text {
    string: String,
    offsets: Offsets,
}

impl From<String> for Text {
    fn from(string: String) -> Self {
        Self { offsets: Offsets::of_text(&string), string }
    }
}

impl ops::Deref for Text {
    type Target = String;

    #[inline]
    fn deref(&self) -> &String {
        &self.string
    }
}

impl Text {
    #[inline]
    pub fn chars_len(&self) -> usize {
        Offsets::count_in(&self.offsets, &self.string)
    }

    #[inline]
    pub fn part(&self, start: i64, end: i64) -> Option<&str> {
        Offsets::part_of(&self.offsets, &self.string, start, end)
    }

    #[inline]
    pub fn character_at(&self, index: i64) -> Result<&str> {
        self.part(index, index.wrapping_add(1)).ok_or_else(|| beyond_text(index, self.chars_len()))
    }

    #[inline]
    pub fn between(&self, start: i64, end: i64) -> Result<&str> {
        self.part(start, end).ok_or_else(|| bad_slice(start, end, self.chars_len()))
    }

    pub fn push_text(&mut self, more: &str) {
        let end = self.string.len();
        self.string.push_str(more);
        Offsets::note_end(&mut self.offsets, &self.string, end);
    }
}
