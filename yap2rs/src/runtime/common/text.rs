//! Strings. Lengths and positions count characters.

use super::error::{Result, bad_slice, error};
use std::fmt;

/// Formats straight onto the end of a string.
pub fn append(text: &mut String, more: fmt::Arguments<'_>) {
    // Writing to a string cannot fail.
    fmt::Write::write_fmt(text, more).ok();
}

#[inline]
pub fn chars(text: &str) -> impl Iterator<Item = &str> {
    text.char_indices().map(|(start, c)| &text[start..start + c.len_utf8()])
}

/// The lines of a text. They end in LF or CRLF, or in CR if the text has no LF at all.
#[inline]
pub fn lines(text: &str) -> Lines<'_> {
    Lines { rest: text, ending: if text.contains('\n') { '\n' } else { '\r' } }
}

pub struct Lines<'a> {
    rest: &'a str,
    ending: char,
}

impl<'a> Iterator for Lines<'a> {
    type Item = &'a str;

    #[inline]
    fn next(&mut self) -> Option<&'a str> {
        let Some((line, rest)) = self.rest.split_once(self.ending) else {
            return (!self.rest.is_empty()).then(|| std::mem::take(&mut self.rest));
        };
        self.rest = rest;
        Some(line.strip_suffix('\r').unwrap_or(line))
    }
}

#[inline]
pub fn split<'a>(text: &'a str, separator: &'a str) -> Result<std::str::Split<'a, &'a str>> {
    if separator.is_empty() {
        return Err(error("cannot split on an empty separator"));
    }
    Ok(text.split(separator))
}

pub fn substring(text: &str, start: i64, end: i64) -> Result<&str> {
    let offset = |text: &str, count: i64| {
        let (mut rest, count) = (text.chars(), usize::try_from(count).ok()?);
        if text.as_bytes().get(..count).is_some_and(<[u8]>::is_ascii) {
            return Some(count);
        }
        rest.nth(count - 1)?;
        Some(text.len() - rest.as_str().len())
    };
    let rest = offset(text, start).map(|offset| &text[offset..]);
    rest.and_then(|rest| Some(&rest[..offset(rest, end.checked_sub(start)?)?]))
        .ok_or_else(|| bad_slice(start, end, text.chars().count()))
}

pub fn position_in(text: &str, part: &str) -> i64 {
    text.find(part).map_or(-1, |offset| text[..offset].chars().count() as i64)
}

#[inline]
pub fn ord(text: &str) -> Result<i64> {
    let mut rest = text.chars();
    match (rest.next(), rest.next()) {
        (Some(c), None) => Ok(u32::from(c).into()),
        _ => Err(error(format_args!("expected one character, found {}", shortened(text)))),
    }
}

#[inline]
pub fn chr(code: i64) -> Result<char> {
    let character = u32::try_from(code).ok().and_then(char::from_u32);
    character.ok_or_else(|| error(format_args!("{code} is not the code of a character")))
}

/// Quotes the start of a text, for a message.
pub fn shortened(text: &str) -> String {
    match text.char_indices().nth(40) {
        Some((end, _)) => format!("{:?}...", &text[..end]),
        None => format!("{text:?}"),
    }
}
