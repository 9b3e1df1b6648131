//! Converts between byte offsets and LSP's positions, which count lines and UTF-16 units.

use lsp_types::Position;
use std::cell::Cell;

/// Where each line of a text starts.
pub struct Lines {
    starts: Vec<usize>,
    /// How many units the editor has before the text on the first line: those of a byte-order mark.
    hidden: u32,
    /// The latest offset that was converted and its units, from which a later one on its line goes on.
    latest: Cell<(usize, usize)>,
}

impl Lines {
    /// For the text of an editor, in which LF, CRLF and CR each end a line.
    pub fn of_buffer(text: &str) -> Self {
        let ends =
            text.match_indices(['\n', '\r']).filter(|(at, _)| !text[*at..].starts_with("\r\n"));
        Self {
            starts: std::iter::once(0).chain(ends.map(|(at, _)| at + 1)).collect(),
            latest: Cell::default(),
            hidden: 0,
        }
    }

    /// For the text that the compiler has decoded, from `buffer` if the file is open. Each CRLF has
    /// become an LF, so a CR that is left ended a line of its own.
    pub fn of_source(text: &str, buffer: Option<&str>) -> Self {
        let starts = std::iter::once(0)
            .chain(text.match_indices(['\n', '\r']).map(|(at, _)| at + 1))
            .collect();
        Self {
            starts,
            latest: Cell::default(),
            hidden: buffer
                .map_or(0, |buffer| buffer.chars().take_while(|&c| c == '\u{feff}').count() as u32),
        }
    }

    pub fn line_of(&self, offset: usize) -> usize {
        self.starts.partition_point(|&start| start <= offset) - 1
    }

    pub fn position(&self, text: &str, offset: usize) -> Position {
        let line = self.line_of(offset);
        let (from, before) = Some(self.latest.get())
            .filter(|(from, _)| (self.starts[line]..=offset).contains(from))
            .unwrap_or((self.starts[line], 0));
        let units = before + text.get(from..offset).unwrap_or_default().encode_utf16().count();
        self.latest.set((offset, units));
        Position::new(line as u32, units as u32 + if line == 0 { self.hidden } else { 0 })
    }

    /// A position beyond the end of its line or of the text means that end, and one inside a pair of
    /// surrogates means the start of the character.
    pub fn offset(&self, text: &str, position: Position) -> usize {
        let Some(&start) = self.starts.get(position.line as usize) else { return text.len() };
        let mut left =
            position.character.saturating_sub(if position.line == 0 { self.hidden } else { 0 })
                as usize;
        for (at, c) in text[start..].char_indices() {
            if c == '\n' || c == '\r' || left < c.len_utf16() {
                return start + at;
            }
            left -= c.len_utf16();
        }
        text.len()
    }
}
