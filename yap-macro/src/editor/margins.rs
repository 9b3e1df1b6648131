//! Gathers what can be known of each line's indentation.

use super::lines::Line;
use super::saved::Saved;
use super::words::Word;
use crate::layout::TAB_WIDTH;

#[derive(Clone, Copy)]
pub enum Margin {
    Exact(usize),
    /// The bytes since the line before, less its line break. Blank lines and comments add to them.
    AtMost(usize),
    Unknown,
}

/// `column` gives the editor's own answer for a word, counted from 0.
pub fn measure(
    words: &[Word],
    lines: &[Line],
    saved: Option<Saved>,
    column: impl Fn(usize) -> Option<usize>,
) -> Vec<Margin> {
    let margin = |index: usize| {
        let word = &words[index];
        // The indentation of a line that was written elsewhere has no bearing on the others.
        let bytes = word.bytes_beside(&words[0]);
        if word.place.is_some() && bytes.is_none() {
            return None;
        }
        let before = saved.as_ref().zip(bytes).and_then(|(saved, bytes)| saved.before(bytes.start));
        let width =
            |text: &str| text.chars().count() + text.matches('\t').count() * (TAB_WIDTH - 1);
        if let Some(width) = before.map(width).or_else(|| column(index)) {
            return Some(Margin::Exact(width));
        }
        let gap = word.gap_after(&words[index.checked_sub(1)?])?;
        Some(Margin::AtMost(gap.checked_sub(1)?))
    };
    lines.iter().map(|line| margin(line.words.start).unwrap_or(Margin::Unknown)).collect()
}
