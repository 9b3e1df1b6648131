//! The keys of Yeep's objects. Each is a text, so `o[7]` is `o["7"]`; whole numbers are kept as ints.

use super::operators::wrong_type;
use crate::runtime::common::error::Result;
use crate::runtime::shared::display::decimal;
use crate::runtime::shared::object::Object;
use crate::runtime::shared::table::{Key, Table};

/// Below this, a whole number prints as its int does.
const WHOLE_KEYS: u64 = 1 << 53;

#[inline]
fn name_key(name: &str) -> Key<&str> {
    let may_be_number = name.starts_with(|c: char| c.is_ascii_digit() || c == '-');
    let is_its_text = |n: &i64| n.unsigned_abs() < WHOLE_KEYS && n.to_string() == name;
    let number = may_be_number.then(|| name.parse().ok().filter(is_its_text));
    number.flatten().map_or(Key::Name(name), Key::Int)
}

#[inline(always)]
fn with_number_key<T>(x: f64, with: impl FnOnce(Key<&str>) -> T) -> T {
    #[cold]
    fn as_name<T>(x: f64, with: impl FnOnce(Key<&str>) -> T) -> T {
        with(Key::Name(&decimal(x).to_string()))
    }
    let n = x as i64;
    if n as f64 == x && n.unsigned_abs() < WHOLE_KEYS {
        with(Key::Int(n))
    } else {
        as_name(x, with)
    }
}

#[inline]
fn with_any_key<T>(key: &Object, with: impl FnOnce(Key<&str>) -> T) -> Result<T> {
    match key {
        Object::Str(name) => Ok(with(name_key(name))),
        Object::Float(x) => Ok(with_number_key(*x, with)),
        _ => Err(wrong_type("a string or a number as key", key)),
    }
}

impl<V: Clone> Table<V> {
    #[inline]
    pub fn get_name(&self, name: &str) -> Option<V> {
        self.look_up(name_key(name))
    }

    #[inline]
    pub fn get_number(&self, x: f64) -> Option<V> {
        with_number_key(x, |key| self.look_up(key))
    }

    #[inline]
    pub fn get_any(&self, key: &Object) -> Result<Option<V>> {
        with_any_key(key, |key| self.look_up(key))
    }

    #[inline]
    pub fn set_name(&self, name: &str, value: V) {
        self.enter(name_key(name), value);
    }

    #[inline]
    pub fn set_number(&self, x: f64, value: V) {
        with_number_key(x, |key| self.enter(key, value));
    }

    #[inline]
    pub fn set_any(&self, key: &Object, value: V) -> Result<()> {
        with_any_key(key, |key| self.enter(key, value))
    }

    pub fn with_names<const N: usize>(entries: [(&str, V); N]) -> Self {
        let table = Self::default();
        entries.into_iter().for_each(|(name, value)| Table::set_name(&table, name, value));
        table
    }
}

impl Table<String> {
    pub fn lacks_name(&self, name: &str) -> bool {
        self.lacks_entry(name_key(name))
    }

    pub fn lacks_number(&self, x: f64) -> bool {
        with_number_key(x, |key| self.lacks_entry(key))
    }

    /// The text of a field that is about to be replaced, with no copy of it.
    pub fn take_name(&self, name: &str) -> String {
        self.take_entry(name_key(name)).unwrap_or_else(|| "null".to_owned())
    }

    pub fn take_number(&self, x: f64) -> String {
        with_number_key(x, |key| self.take_entry(key)).unwrap_or_else(|| "null".to_owned())
    }
}

/// An object from names and values in turn.
pub fn object_of(entries: &[Object]) -> Object {
    let table = Table::default();
    for entry in entries.chunks(2) {
        Table::set_any(&table, &entry[0], entry[1].clone()).ok();
    }
    Object::Table(table)
}
