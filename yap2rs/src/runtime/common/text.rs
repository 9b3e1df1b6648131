//! Strings. Lengths and positions count characters.

use super::error::{Error, Result, bad_slice, error};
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

/// Like `split`, into at most `most` pieces.
pub fn split_at_most<'a>(
    text: &'a str,
    separator: &'a str,
    most: i64,
) -> Result<std::str::SplitN<'a, &'a str>> {
    if separator.is_empty() {
        return Err(error("cannot split on an empty separator"));
    } else if most < 1 {
        return Err(error(format_args!("cannot split into {most} pieces")));
    }
    Ok(text.splitn(usize::try_from(most).unwrap_or(usize::MAX), separator))
}

/// Joins strings that are not in a list.
pub fn joined(strings: impl Iterator<Item = impl AsRef<str>>, separator: &str) -> String {
    let mut text = String::new();
    for (index, string) in strings.enumerate() {
        text.push_str(if index == 0 { "" } else { separator });
        text.push_str(string.as_ref());
    }
    text
}

pub fn character(text: &str, index: i64) -> Result<&str> {
    substring(text, index, index.saturating_add(1))
        .map_err(|_| beyond_text(index, text.chars().count()))
}

#[cold]
pub fn beyond_text(index: i64, length: usize) -> Error {
    error(format_args!("index {index} is out of range for a string of length {length}"))
}

/// All but the first `count` characters. Unlike `substring`, it does not walk the rest.
pub fn text_from(text: &str, count: i64) -> Result<&str> {
    let start = substring(text, 0, count).map_err(|_| {
        let length = text.chars().count();
        bad_slice(count, length as i64, length)
    })?;
    Ok(&text[start.len()..])
}

pub fn is_digit(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

pub fn is_letter(text: &str) -> bool {
    !text.is_empty() && text.chars().all(char::is_alphabetic)
}

pub fn is_space(text: &str) -> bool {
    !text.is_empty() && text.chars().all(char::is_whitespace)
}

pub fn repeat_text(text: &str, count: i64) -> Result<String> {
    // A failed allocation would abort the process, so the memory is asked for first.
    let has_room = |count: &usize| {
        let (mut probe, bytes) = (Vec::<u8>::new(), count.saturating_mul(text.len()));
        bytes < 1 << 26 || std::hint::black_box(&mut probe).try_reserve_exact(bytes).is_ok()
    };
    let times = usize::try_from(count).ok().filter(has_room);
    times
        .map(|times| text.repeat(times))
        .ok_or_else(|| error(format_args!("cannot repeat a text {count} times")))
}

pub fn pad_left(text: &str, width: i64) -> Result<String> {
    padding(text, width).map(|spaces| spaces + text)
}

pub fn pad_right(text: &str, width: i64) -> Result<String> {
    padding(text, width).map(|spaces| text.to_owned() + &spaces)
}

fn padding(text: &str, width: i64) -> Result<String> {
    repeat_text(" ", width.saturating_sub(text.chars().count() as i64).max(0))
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

/// The line and the column of a byte, from 1. Lines end in LF, CRLF or CR.
pub fn line_and_column(text: &str, offset: usize) -> (usize, usize) {
    let (mut line, mut column) = (1, 1);
    for (at, c) in text.char_indices().take_while(|(at, _)| *at < offset) {
        let ends_line = c == '\n' || c == '\r' && !text[at..].starts_with("\r\n");
        (line, column) = if ends_line { (line + 1, 1) } else { (line, column + 1) };
    }
    (line, column)
}

/// Quotes the start of a text, for a message.
pub fn shortened(text: &str) -> String {
    match text.char_indices().nth(40) {
        Some((end, _)) => format!("{:?}...", &text[..end]),
        None => format!("{text:?}"),
    }
}
