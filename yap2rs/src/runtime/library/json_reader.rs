//! Walks a JSON text with `serde_json`, and hands each value to the code that knows its type.
//!
//! The crate does all the parsing. Beside it runs a cursor into the text, which gives each value
//! its place, for errors, and each number its digits, so that a decimal is read exactly. Neither
//! needs a feature of the crate, which would be switched on for the host too.

use crate::runtime::common::error::{Error, Result, error};
use crate::runtime::common::text::{line_and_column, shortened};
use serde::de;
use serde_json::Deserializer as JsonParser;
use std::borrow::Cow;
use std::fmt;

/// A type that can be read from JSON.
pub trait FromJson: Sized {
    fn from_json(json: &mut Json<'_, '_>) -> Result<Self>;
}

pub fn from_json<T: FromJson>(text: &str) -> Result<T> {
    read_json(text, <T as FromJson>::from_json)
}

/// An error names the line, the column and the path.
pub fn read_json<T>(text: &str, read: impl FnMut(&mut Json<'_, '_>) -> Result<T>) -> Result<T> {
    let text = text.strip_prefix('\u{feff}').unwrap_or(text);
    let mut cursor = JsonCursor { text, ..JsonCursor::default() };
    let mut parser = JsonParser::from_str(text);
    let value = read_member(&mut cursor, read, &mut |seed| {
        let read = de::DeserializeSeed::deserialize(seed, &mut parser);
        read.and_then(|()| parser.end()).map_err(|cause| cause.to_string())
    });
    value.and_then(|value| value.ok_or_else(|| error("there is no value"))).map_err(|cause| {
        let (line, column) = line_and_column(text, cursor.fault_at.unwrap_or(0));
        let path = cursor.path.strip_prefix('.').unwrap_or(&cursor.path);
        let colon = if path.is_empty() { "" } else { ": " };
        error(format_args!("line {line}, column {column}: {path}{colon}{cause}"))
    })
}

/// A value that is being read. The members of an array or an object are still to come.
pub struct Json<'r, 'a> {
    cursor: &'r mut JsonCursor<'a>,
    form: JsonForm<'r, 'a>,
    /// How many elements have been read, or the key that was read last.
    count: usize,
    key: Cow<'a, str>,
}

enum JsonForm<'r, 'a> {
    /// A number, `true`, `false` or `null`, as it is written.
    Word(&'a str),
    Text(Cow<'a, str>),
    /// The key of a map, which may stand for a number.
    #[allow(dead_code)]
    Key(Cow<'a, str>),
    Array(JsonMembers<'r, 'a>),
    Object(JsonMembers<'r, 'a>),
}

/// Gives the next element, key or value to the seed, if there is one. An error is the crate's.
type JsonMembers<'r, 'a> = &'r mut dyn FnMut(JsonSeed<'_, 'a>) -> std::result::Result<(), String>;

impl<'a> Json<'_, 'a> {
    /// The number, `true`, `false` or `null`, if the value is one.
    #[inline]
    pub fn as_word(&self) -> Option<&'a str> {
        if let JsonForm::Word(word) = self.form { Some(word) } else { None }
    }

    #[inline]
    pub fn as_string(&self) -> Option<&str> {
        if let JsonForm::Text(text) | JsonForm::Key(text) = &self.form { Some(text) } else { None }
    }

    /// The text in which a number is to be found.
    #[inline]
    pub fn as_digits(&self) -> Option<&str> {
        if let JsonForm::Key(text) = &self.form { Some(text) } else { self.as_word() }
    }

    pub fn is_array(&self) -> bool {
        matches!(self.form, JsonForm::Array(_))
    }

    /// The error for a value that is not what its type needs.
    #[cold]
    pub fn unexpected(&self, expected: &str) -> Error {
        let found = match &self.form {
            JsonForm::Word(word) => shortened(word).replace('"', ""),
            JsonForm::Text(text) | JsonForm::Key(text) => shortened(text),
            JsonForm::Array(_) => "an array".to_owned(),
            JsonForm::Object(_) => "an object".to_owned(),
        };
        error(format_args!("expected {expected}, found {found}"))
    }

    /// Reads the next element of an array, unless that has ended.
    #[inline]
    pub(crate) fn next_element<T>(
        &mut self,
        read: impl FnMut(&mut Json<'_, 'a>) -> Result<T>,
    ) -> Result<Option<T>> {
        let JsonForm::Array(members) = &mut self.form else {
            return Err(self.unexpected("an array"));
        };
        let element = read_member(self.cursor, read, members);
        if element.is_err() {
            self.cursor.path.insert_str(0, &format!("[{}]", self.count));
        }
        self.count += 1;
        element
    }

    /// Reads the next key of an object, unless that has ended. Its value must be read next.
    #[inline]
    pub fn next_key(&mut self) -> Result<Option<&str>> {
        let JsonForm::Object(members) = &mut self.form else {
            return Err(self.unexpected("an object"));
        };
        let take = |key: &mut Json<'_, 'a>| {
            Ok(if let JsonForm::Text(text) = &mut key.form {
                std::mem::take(text)
            } else {
                "".into()
            })
        };
        let Some(key) = read_member(self.cursor, take, members)? else { return Ok(None) };
        self.key = key;
        Ok(Some(&self.key))
    }

    /// Reads the key that `next_key` gave as a value of the map's key type.
    pub(crate) fn typed_key<T>(
        &mut self,
        read: impl FnOnce(&mut Json<'_, 'a>) -> Result<T>,
    ) -> Result<T> {
        let (form, start) = (JsonForm::Key(self.key.clone()), self.cursor.last_start);
        let key = read(&mut Json { cursor: self.cursor, form, count: 0, key: "".into() });
        key.inspect_err(|_| self.cursor.fault_at = Some(start))
    }

    /// Reads the value of the key that `next_key` gave.
    #[inline]
    pub(crate) fn next_value<T>(
        &mut self,
        read: impl FnMut(&mut Json<'_, 'a>) -> Result<T>,
    ) -> Result<T> {
        let JsonForm::Object(members) = &mut self.form else {
            return Err(self.unexpected("an object"));
        };
        let value = read_member(self.cursor, read, members);
        if value.is_err() {
            let is_name = self.key.chars().all(|c| c.is_alphanumeric() || c == '_');
            let step = match is_name && (1..=40).contains(&self.key.len()) {
                true => format!(".{}", self.key),
                false => format!("[{}]", shortened(&self.key)),
            };
            self.cursor.path.insert_str(0, &step);
        }
        value?.ok_or_else(|| error("the key has no value"))
    }

    /// The same, into the variable for a field of a record.
    #[inline]
    pub fn read_field<T: FromJson>(&mut self, field: &mut Option<T>) -> Result<()> {
        self.next_value(<T as FromJson>::from_json).map(|value| *field = Some(value))
    }

    /// The same, for a key that is not wanted.
    pub fn skip_field(&mut self) -> Result<()> {
        self.next_value(skip_json)
    }
}

/// Goes through a value member by member, so that the limit on nesting holds for it too.
fn skip_json(json: &mut Json<'_, '_>) -> Result<()> {
    match json.form {
        JsonForm::Array(_) => while json.next_element(skip_json)?.is_some() {},
        JsonForm::Object(_) => {
            while json.next_key()?.is_some() {
                json.next_value(skip_json)?;
            }
        }
        JsonForm::Word(_) | JsonForm::Text(_) | JsonForm::Key(_) => {}
    }
    Ok(())
}

#[derive(Default)]
struct JsonCursor<'a> {
    text: &'a str,
    /// The offset after all that has been read, apart from punctuation.
    at: usize,
    /// The offset of the value or the key that was met last.
    last_start: usize,
    depth: usize,
    /// One of our errors on its way through the crate, which can carry only its own.
    fault: Option<Error>,
    fault_at: Option<usize>,
    /// It is built from the inside out as an error returns.
    path: String,
}

/// Has the crate find the next member, and reads that with `read`.
#[inline]
fn read_member<'a, T>(
    cursor: &mut JsonCursor<'a>,
    mut read: impl FnMut(&mut Json<'_, 'a>) -> Result<T>,
    members: JsonMembers<'_, 'a>,
) -> Result<Option<T>> {
    let mut value = None;
    let read = &mut |json: &mut Json<'_, 'a>| read(json).map(|read| value = Some(read));
    match members(JsonSeed { cursor, read }) {
        Ok(()) => Ok(value),
        Err(message) => Err(cursor.fault.take().unwrap_or_else(|| bad_syntax(cursor, &message))),
    }
}

/// The crate's message ends with a line, and a column in bytes.
#[cold]
fn bad_syntax(cursor: &mut JsonCursor<'_>, message: &str) -> Error {
    let (cause, place) = message.rsplit_once(" at line ").unwrap_or((message, ""));
    let mut numbers = place.split(" column ").map(|number| number.parse().unwrap_or(1_usize));
    let lines =
        cursor.text.split_inclusive('\n').take(numbers.next().unwrap_or(1).saturating_sub(1));
    let after = lines.map(str::len).sum::<usize>() + numbers.next().unwrap_or(1);
    let at = if cause.starts_with("EOF") { after } else { after.saturating_sub(1) };
    cursor.fault_at = Some(at.max(cursor.last_start));
    error(cause.replace("EOF while parsing", "the text ends in").replace("a list", "an array"))
}

/// Takes one value from the crate to `read`.
struct JsonSeed<'r, 'a> {
    cursor: &'r mut JsonCursor<'a>,
    read: &'r mut dyn FnMut(&mut Json<'_, 'a>) -> Result<()>,
}

/// `length` is that of a scalar, or of the bracket that opens an array or an object.
#[inline]
fn deliver<'r, 'a, E: de::Error>(
    seed: JsonSeed<'r, 'a>,
    form: JsonForm<'r, 'a>,
    length: usize,
) -> std::result::Result<(), E> {
    let (start, depth) = (seed.cursor.last_start, seed.cursor.depth);
    let is_nested = matches!(form, JsonForm::Array(_) | JsonForm::Object(_));
    (seed.cursor.at, seed.cursor.depth) = (start + length, depth + 1);
    let mut json = Json { cursor: seed.cursor, form, count: 0, key: "".into() };
    let outcome = match is_nested && depth == 128 {
        true => Err(error("the nesting exceeds the limit of 128 levels")),
        false => (seed.read)(&mut json),
    };
    json.cursor.depth = depth;
    outcome.map_err(|fault| {
        json.cursor.fault = Some(fault);
        json.cursor.fault_at.get_or_insert(start);
        E::custom("")
    })
}

impl<'a> de::DeserializeSeed<'a> for JsonSeed<'_, 'a> {
    type Value = ();

    #[inline]
    fn deserialize<D: de::Deserializer<'a>>(self, parser: D) -> std::result::Result<(), D::Error> {
        let (text, mut start) = (self.cursor.text, self.cursor.at);
        let byte = |at: usize| text.as_bytes().get(at).copied().unwrap_or(b'?');
        while matches!(byte(start), b' ' | b'\n' | b'\r' | b'\t' | b',' | b':' | b']' | b'}') {
            start += 1;
        }
        self.cursor.last_start = start;
        match byte(start) {
            // The crate's own limit is 127 levels, so a new parser takes over before that.
            b'[' | b'{' if self.cursor.depth == 100 => {
                parser.deserialize_ignored_any(de::IgnoredAny)?;
                let mut inner = JsonParser::from_str(&text[start..]);
                de::Deserializer::deserialize_any(&mut inner, self).map_err(de::Error::custom)
            }
            b'[' | b'{' | b'"' => parser.deserialize_any(self),
            _ => {
                parser.deserialize_ignored_any(de::IgnoredAny)?;
                let is_in_word = |at: &usize| matches!(byte(*at), b'0'..=b'9' | b'a'..=b'z' | b'+' | b'-' | b'.' | b'E');
                let length = (start..).take_while(is_in_word).count();
                let word = text.get(start..start + length).unwrap_or_default();
                deliver(self, JsonForm::Word(word), length)
            }
        }
    }
}

impl<'a> de::Visitor<'a> for JsonSeed<'_, 'a> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a value")
    }

    #[inline]
    fn visit_borrowed_str<E: de::Error>(self, text: &'a str) -> std::result::Result<(), E> {
        deliver(self, JsonForm::Text(text.into()), text.len() + 2)
    }

    /// The string has escapes, and so is longer in the JSON.
    fn visit_str<E: de::Error>(self, text: &str) -> std::result::Result<(), E> {
        let (written, mut length) = (&self.cursor.text.as_bytes()[self.cursor.last_start..], 1);
        while let Some(&byte) = written.get(length).filter(|&&byte| byte != b'"') {
            length += if byte == b'\\' { 2 } else { 1 };
        }
        deliver(self, JsonForm::Text(text.to_owned().into()), length + 1)
    }

    fn visit_seq<A: de::SeqAccess<'a>>(self, mut array: A) -> std::result::Result<(), A::Error> {
        let mut members = |seed: JsonSeed<'_, 'a>| {
            array.next_element_seed(seed).map(drop).map_err(|cause| cause.to_string())
        };
        let seed = JsonSeed { cursor: self.cursor, read: self.read };
        deliver(seed, JsonForm::Array(&mut members), 1)
    }

    fn visit_map<A: de::MapAccess<'a>>(self, mut object: A) -> std::result::Result<(), A::Error> {
        let mut is_key = false;
        let mut members = |seed: JsonSeed<'_, 'a>| {
            is_key = !is_key;
            let read = if is_key {
                object.next_key_seed(seed).map(drop)
            } else {
                object.next_value_seed(seed)
            };
            read.map_err(|cause| cause.to_string())
        };
        let seed = JsonSeed { cursor: self.cursor, read: self.read };
        deliver(seed, JsonForm::Object(&mut members), 1)
    }
}
