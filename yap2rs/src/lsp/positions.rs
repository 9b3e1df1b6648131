//! Converts between byte offsets and LSP's positions, which count lines and UTF-16 units.

use lsp_types::Position;

/// Where each line of a text starts.
pub struct Lines {
    starts: Vec<usize>,
    /// How many units the editor has before the text on the first line: those of a byte-order mark.
    hidden: u32,
}

impl Lines {
    /// For the text of an editor, in which LF, CRLF and CR each end a line.
    pub fn of_buffer(text: &str) -> Self {
        let ends =
            text.match_indices(['\n', '\r']).filter(|(at, _)| !text[*at..].starts_with("\r\n"));
        Self { starts: std::iter::once(0).chain(ends.map(|(at, _)| at + 1)).collect(), hidden: 0 }
    }

    /// For the text that the compiler has decoded, from `buffer` if the file is open. Each CRLF has
    /// become an LF, so a CR that is left ended a line of its own.
    pub fn of_source(text: &str, buffer: Option<&str>) -> Self {
        let starts = std::iter::once(0)
            .chain(text.match_indices(['\n', '\r']).map(|(at, _)| at + 1))
            .collect();
        Self {
            starts,
            hidden: buffer
                .map_or(0, |buffer| buffer.chars().take_while(|&c| c == '\u{feff}').count() as u32),
        }
    }

    pub fn position(&self, text: &str, offset: usize) -> Position {
        let line = self.starts.partition_point(|&start| start <= offset) - 1;
        let before = text.get(self.starts[line]..offset).unwrap_or_default();
        let units = if before.is_ascii() { before.len() } else { before.encode_utf16().count() };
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
