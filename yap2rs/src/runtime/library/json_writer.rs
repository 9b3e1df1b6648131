//! Writes JSON. Strings are `serde_json`'s to escape, and numbers are written as YAP prints them.

use crate::runtime::common::error::{Result, error};
use crate::runtime::common::program::Map;
use crate::runtime::copied::map::in_order;
use crate::runtime::copied::number::Number;
use crate::runtime::copied::show::{Show, show};
use crate::runtime::copied::value::Value;
use jiff::civil::Date;
use rust_decimal::Decimal;
use serde_json::to_writer as write_json_string;
use std::fmt;
use std::io;

/// A type that can be written as JSON.
pub trait ToJson {
    fn write_json(&self, json: &mut JsonWriter) -> Result<()>;
}

/// With an `indent`, each member has a line, and each level that many more spaces.
pub fn to_json<T: ToJson + ?Sized>(value: &T, indent: Option<i64>) -> Result<String> {
    if let Some(indent) = indent.filter(|indent| !(0..=100).contains(indent)) {
        return Err(error(format_args!("cannot indent by {indent}, only by 0 to 100")));
    }
    let mut json = JsonWriter { out: Vec::new(), indent: indent.map(|n| n as usize), depth: 0 };
    T::write_json(value, &mut json)?;
    String::from_utf8(json.out).map_err(error)
}

pub struct JsonWriter {
    out: Vec<u8>,
    indent: Option<usize>,
    depth: usize,
}

impl JsonWriter {
    /// Writes a number, `true`, `false` or `null`.
    #[inline]
    pub(crate) fn put_word(&mut self, word: impl fmt::Display) -> Result<()> {
        io::Write::write_fmt(&mut self.out, format_args!("{word}")).map_err(error)
    }

    #[inline]
    pub fn put_text(&mut self, text: &str) -> Result<()> {
        write_json_string(&mut self.out, text).map_err(error)
    }

    pub(crate) fn put_array<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        put: impl FnMut(T, &mut Self) -> Result<()>,
    ) -> Result<()> {
        self.put_members(*b"[]", items, put)
    }

    /// Writes a record.
    pub fn put_object(&mut self, fields: &[(&str, &dyn ToJson)]) -> Result<()> {
        self.put_members(*b"{}", fields, |&(key, value), json: &mut Self| {
            json.put_text(key).and_then(|()| json.put_value(value))
        })
    }

    /// Writes the fields of a case under its name.
    pub fn put_case(&mut self, case: &str, fields: &[(&str, &dyn ToJson)]) -> Result<()> {
        self.put_object(&[(
            case,
            &json_by(|fields, json: &mut Self| json.put_object(fields), &fields),
        )])
    }

    /// Writes a map. A key that is not a string in JSON is written as it prints.
    pub(crate) fn put_entries<'a, K: Show + ToJson + 'a, V: ToJson + 'a>(
        &mut self,
        entries: impl IntoIterator<Item = (&'a K, &'a V)>,
    ) -> Result<()> {
        self.put_members(*b"{}", entries, |(key, value), json: &mut Self| {
            let start = json.out.len();
            K::write_json(key, json)?;
            if json.out[start] != b'"' {
                json.out.truncate(start);
                json.put_text(&show(key).to_string())?;
            }
            json.put_value(value)
        })
    }

    /// Writes what follows a key.
    #[inline]
    fn put_value<T: ToJson + ?Sized>(&mut self, value: &T) -> Result<()> {
        self.out.extend_from_slice(if self.indent.is_some() { b": " } else { b":" });
        T::write_json(value, self)
    }

    fn put_members<T>(
        &mut self,
        [open, close]: [u8; 2],
        members: impl IntoIterator<Item = T>,
        mut put: impl FnMut(T, &mut Self) -> Result<()>,
    ) -> Result<()> {
        if self.depth == 128 {
            return Err(error("the nesting exceeds the limit of 128 levels"));
        }
        self.out.push(open);
        self.depth += 1;
        let mut is_empty = true;
        for member in members {
            self.out.extend((!std::mem::take(&mut is_empty)).then_some(b','));
            self.start_line();
            put(member, self)?;
        }
        self.depth -= 1;
        if !is_empty {
            self.start_line();
        }
        self.out.push(close);
        Ok(())
    }

    #[inline]
    fn start_line(&mut self) {
        if let Some(indent) = self.indent {
            self.out.push(b'\n');
            self.out.resize(self.out.len() + indent * self.depth, b' ');
        }
    }
}

macro_rules! json_word {
    ($ty:ty) => {
        impl ToJson for $ty {
            fn write_json(&self, json: &mut JsonWriter) -> Result<()> {
                json.put_word(self)
            }
        }
    };
}

json_word!(i64);
json_word!(bool);
#[cfg_attr(false, only_with(RustNumbers))]
json_word!(i8);
#[cfg_attr(false, only_with(RustNumbers))]
json_word!(i16);
#[cfg_attr(false, only_with(RustNumbers))]
json_word!(i32);
#[cfg_attr(false, only_with(RustNumbers))]
json_word!(isize);
#[cfg_attr(false, only_with(RustNumbers))]
json_word!(u8);
#[cfg_attr(false, only_with(RustNumbers))]
json_word!(u16);
#[cfg_attr(false, only_with(RustNumbers))]
json_word!(u32);
#[cfg_attr(false, only_with(RustNumbers))]
json_word!(u64);
#[cfg_attr(false, only_with(RustNumbers))]
json_word!(usize);

impl ToJson for f64 {
    fn write_json(&self, json: &mut JsonWriter) -> Result<()> {
        if !self.is_finite() {
            return Err(error(format_args!("JSON cannot hold {self}")));
        }
        json.put_word(format_args!("{self:?}"))
    }
}

impl ToJson for Number {
    fn write_json(&self, json: &mut JsonWriter) -> Result<()> {
        match self {
            Self::Int(n) => json.put_word(n),
            Self::Float(x) => f64::write_json(x, json),
        }
    }
}

#[cfg_attr(false, only_with(Decimals))]
impl ToJson for Decimal {
    fn write_json(&self, json: &mut JsonWriter) -> Result<()> {
        json.put_word(self.normalize())
    }
}

#[cfg_attr(false, only_with(Dates))]
impl ToJson for Date {
    fn write_json(&self, json: &mut JsonWriter) -> Result<()> {
        json.put_word(format_args!("\"{self}\""))
    }
}

impl ToJson for str {
    fn write_json(&self, json: &mut JsonWriter) -> Result<()> {
        json.put_text(self)
    }
}

impl ToJson for String {
    fn write_json(&self, json: &mut JsonWriter) -> Result<()> {
        json.put_text(self)
    }
}

impl<T: ToJson + ?Sized> ToJson for &T {
    fn write_json(&self, json: &mut JsonWriter) -> Result<()> {
        T::write_json(self, json)
    }
}

#[cfg_attr(false, only_with(Boxes))]
impl<T: ToJson> ToJson for Box<T> {
    fn write_json(&self, json: &mut JsonWriter) -> Result<()> {
        T::write_json(self, json)
    }
}

#[cfg_attr(false, only_with(Options))]
impl<T: ToJson> ToJson for Option<T> {
    fn write_json(&self, json: &mut JsonWriter) -> Result<()> {
        match self {
            Some(value) => T::write_json(value, json),
            None => json.put_word("null"),
        }
    }
}

impl<T: ToJson> ToJson for [T] {
    fn write_json(&self, json: &mut JsonWriter) -> Result<()> {
        json.put_array(self, T::write_json)
    }
}

impl<T: ToJson> ToJson for Vec<T> {
    fn write_json(&self, json: &mut JsonWriter) -> Result<()> {
        json.put_array(self, T::write_json)
    }
}

impl<K: Show + ToJson + Ord, V: ToJson> ToJson for Map<K, V> {
    fn write_json(&self, json: &mut JsonWriter) -> Result<()> {
        json.put_entries(in_order(self))
    }
}

macro_rules! json_parts {
    ($($part:ident $index:tt),+) => {
        impl<$($part: ToJson),+> ToJson for ($($part,)+) {
            fn write_json(&self, json: &mut JsonWriter) -> Result<()> {
                json.put_array([$(&self.$index as &dyn ToJson),+], ToJson::write_json)
            }
        }
    };
}

#[cfg_attr(false, only_with(Tuples))]
json_parts!(A 0, B 1);
#[cfg_attr(false, only_with(Tuples))]
json_parts!(A 0, B 1, C 2);
#[cfg_attr(false, only_with(LongTuples))]
json_parts!(A 0, B 1, C 2, D 3);
#[cfg_attr(false, only_with(LongTuples))]
json_parts!(A 0, B 1, C 2, D 3, E 4);
#[cfg_attr(false, only_with(LongTuples))]
json_parts!(A 0, B 1, C 2, D 3, E 4, F 5);
#[cfg_attr(false, only_with(LongTuples))]
json_parts!(A 0, B 1, C 2, D 3, E 4, F 5, G 6);
#[cfg_attr(false, only_with(LongTuples))]
json_parts!(A 0, B 1, C 2, D 3, E 4, F 5, G 6, H 7);
#[cfg_attr(false, only_with(LongTuples))]
json_parts!(A 0, B 1, C 2, D 3, E 4, F 5, G 6, H 7, I 8);
#[cfg_attr(false, only_with(LongTuples))]
json_parts!(A 0, B 1, C 2, D 3, E 4, F 5, G 6, H 7, I 8, J 9);
#[cfg_attr(false, only_with(LongTuples))]
json_parts!(A 0, B 1, C 2, D 3, E 4, F 5, G 6, H 7, I 8, J 9, K 10);
#[cfg_attr(false, only_with(LongTuples))]
json_parts!(A 0, B 1, C 2, D 3, E 4, F 5, G 6, H 7, I 8, J 9, K 10, L 11);

impl ToJson for Value {
    fn write_json(&self, json: &mut JsonWriter) -> Result<()> {
        match self {
            Self::Int(n) => json.put_word(n),
            Self::Float(x) => f64::write_json(x, json),
            Self::Bool(b) => json.put_word(b),
            Self::Str(text) => json.put_text(text),
            Self::List(list) => json.put_array(list.iter(), Self::write_json),
            Self::Map(map) => {
                let mut numbers =
                    map.keys().map_while(|key| if let Self::Int(n) = key { Some(n) } else { None });
                match numbers.find(|n| map.contains_key(&n.to_string().into())) {
                    Some(n) => {
                        Err(error(format_args!("the keys {n} and \"{n}\" are the same in JSON")))
                    }
                    None => json.put_entries(map.iter()),
                }
            }
            #[cfg_attr(false, only_with(DynamicNone))]
            Self::None => json.put_word("null"),
        }
    }
}

/// Writes a value of one of the host's types, which cannot implement `ToJson` itself because it may
/// have a lifetime.
pub fn json_by<T>(write: fn(&T, &mut JsonWriter) -> Result<()>, value: &T) -> JsonBy<'_, T> {
    JsonBy(value, write)
}

pub struct JsonBy<'a, T>(&'a T, fn(&T, &mut JsonWriter) -> Result<()>);

impl<T> ToJson for JsonBy<'_, T> {
    fn write_json(&self, json: &mut JsonWriter) -> Result<()> {
        self.1(self.0, json)
    }
}

/// Writes pairs as an object.
pub fn json_entries<K, V>(entries: impl Iterator<Item = (K, V)>) -> JsonEntries<K, V> {
    JsonEntries(entries.collect())
}

pub struct JsonEntries<K, V>(Vec<(K, V)>);

impl<K: Show + ToJson, V: ToJson> ToJson for JsonEntries<K, V> {
    fn write_json(&self, json: &mut JsonWriter) -> Result<()> {
        json.put_entries(self.0.iter().map(|(key, value)| (key, value)))
    }
}
