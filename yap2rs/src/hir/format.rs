//! The format of a hole in a template.

use std::fmt;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Format {
    /// Without one, a number goes to the right and anything else to the left.
    pub align: Option<Align>,
    pub pads_with_zeros: bool,
    pub width: u16,
    pub groups_digits: bool,
    pub decimals: Option<u16>,
    pub is_hex: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Align {
    Left,
    Right,
    Center,
}

impl Align {
    /// Its symbol, which is the same in YAP and in Rust.
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Left => "<",
            Self::Right => ">",
            Self::Center => "^",
        }
    }
}

/// The format as it is written, with its colon. The default is empty.
impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let pieces = [
            (*self != Self::default(), ":".to_owned()),
            (true, self.align.map_or("", Align::symbol).to_owned()),
            (self.pads_with_zeros, "0".to_owned()),
            (self.width > 0, self.width.to_string()),
            (self.groups_digits, ",".to_owned()),
            (self.decimals.is_some(), format!(".{}", self.decimals.unwrap_or(0))),
            (self.is_hex, "x".to_owned()),
        ];
        pieces
            .iter()
            .filter(|(is_written, _)| *is_written)
            .try_for_each(|(_, piece)| f.write_str(piece))
    }
}
