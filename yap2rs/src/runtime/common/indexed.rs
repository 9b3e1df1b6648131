//! Strings whose characters are found by position in constant time.

use super::error::{Result, bad_slice};
use super::text::beyond_text;
use std::fmt;
use std::ops;
use std::sync::Arc;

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

/// A string that is read by position. Its copies and its parts share their characters.
#[derive(Clone, Default)]
pub struct Text {
    whole: Arc<(String, Offsets)>,
    /// The positions in `whole` of its characters.
    window: ops::Range<usize>,
}

impl From<String> for Text {
    fn from(string: String) -> Self {
        let offsets = Offsets::of_text(&string);
        Self { window: 0..Offsets::count_in(&offsets, &string), whole: Arc::new((string, offsets)) }
    }
}

impl From<&str> for Text {
    fn from(text: &str) -> Self {
        Self::from(text.to_owned())
    }
}

impl ops::Deref for Text {
    type Target = str;

    #[inline]
    fn deref(&self) -> &str {
        Text::to_str(self)
    }
}

impl PartialEq for Text {
    fn eq(&self, other: &Self) -> bool {
        **self == **other
    }
}

impl Eq for Text {}

impl fmt::Debug for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&**self, f)
    }
}

impl Text {
    #[inline]
    pub fn to_str(&self) -> &str {
        self.part(0, self.chars_len() as i64).unwrap_or_default()
    }

    #[inline]
    pub fn chars_len(&self) -> usize {
        self.window.end - self.window.start
    }

    #[inline]
    pub fn part(&self, start: i64, end: i64) -> Option<&str> {
        let ((string, offsets), first) = (&*self.whole, self.window.start as i64);
        let is_inside = 0 <= start && start <= end && end <= self.chars_len() as i64;
        is_inside.then(|| Offsets::part_of(offsets, string, first + start, first + end))?
    }

    #[inline(always)]
    pub fn character_at(&self, index: i64) -> Result<&str> {
        let (string, Offsets(offsets)) = &*self.whole;
        // With a length that is known to be 1, a comparison is one of bytes.
        let found = if offsets.is_empty() && (index as u64) < self.chars_len() as u64 {
            let at = self.window.start + index as usize;
            string.get(at..at + 1)
        } else {
            self.part(index, index.wrapping_add(1))
        };
        found.ok_or_else(|| beyond_text(index, self.chars_len()))
    }

    #[inline]
    pub fn between(&self, start: i64, end: i64) -> Result<&str> {
        self.part(start, end).ok_or_else(|| bad_slice(start, end, self.chars_len()))
    }

    /// The same as `Text::from(part)`, but with no copy if `part` was borrowed from this text.
    pub fn sharing(&self, part: &str) -> Self {
        let (string, Offsets(offsets)) = &*self.whole;
        let start = part.as_ptr().addr().wrapping_sub(string.as_ptr().addr());
        if start > string.len() || part.len() > string.len() - start {
            return Self::from(part);
        }
        let position = |offset: usize| {
            if offsets.is_empty() { offset } else { offsets.partition_point(|&at| at < offset) }
        };
        Self { whole: self.whole.clone(), window: position(start)..position(start + part.len()) }
    }

    pub fn push_text(&mut self, more: &str) {
        match Arc::get_mut(&mut self.whole) {
            Some((string, offsets)) if self.window.end == Offsets::count_in(offsets, string) => {
                let end = string.len();
                string.push_str(more);
                Offsets::note_end(offsets, string, end);
                self.window.end = Offsets::count_in(offsets, string);
            }
            _ => *self = Self::from([&**self, more].concat()),
        }
    }
}
