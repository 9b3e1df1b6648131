//! Shared tables, whose keys are ints, bools and strings.

use super::array::Identity;
use super::display::{Open, Plain};
use crate::runtime::common::program::Map;
use crate::runtime::copied::list::position;
use std::cell::RefCell;
use std::fmt;
use std::num::NonZeroU32;
use std::rc::Rc;

/// A key, whose text is a `&str` while it is sought and a `KeptName` once it is kept.
#[derive(Clone, Copy)]
#[allow(dead_code, reason = "a program may have no key of some kind")]
pub enum Key<S> {
    Int(i64),
    Name(S),
    Bool(bool),
}

/// A short name is packed in a number, which needs no allocation and is compared in one step.
#[allow(dead_code, reason = "a program may put nothing in a table")]
enum KeptName {
    Packed(u64),
    Long(Rc<str>),
}

/// The bytes of a name from the lowest up, and then a 1, if that fits.
#[inline(always)]
fn packed_name(name: &str) -> Option<u64> {
    (name.len() < 8).then(|| name.bytes().rfold(1, |packed, byte| packed << 8 | u64::from(byte)))
}

impl KeptName {
    fn unpacked(&self) -> Rc<str> {
        match self {
            Self::Packed(packed) => {
                String::from_utf8_lossy(&packed.to_le_bytes()[..packed.ilog2() as usize / 8]).into()
            }
            Self::Long(name) => name.clone(),
        }
    }
}

/// Keys and values in the order of their arrival, which all its copies share.
pub struct Table<V>(Rc<RefCell<Slots<V>>>);

#[allow(dead_code, reason = "a program may never look in a table")]
struct Slots<V> {
    /// The keys and the values are kept apart, so that more values fit in the processor's cache.
    keys: Vec<Key<KeptName>>,
    values: Vec<V>,
    /// Where each key is among the entries, once there are more than a few. Ints that are small
    /// beside the number of entries are looked up by position, which gives one more than the place.
    small_numbers: Vec<Option<NonZeroU32>>,
    numbers: Map<i64, usize>,
    names: Map<Rc<str>, usize>,
}

impl<V> Clone for Table<V> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<V> Default for Table<V> {
    fn default() -> Self {
        Self(Rc::new(RefCell::new(Slots {
            keys: Vec::new(),
            values: Vec::new(),
            small_numbers: Vec::new(),
            numbers: Map::default(),
            names: Map::default(),
        })))
    }
}

impl<V> Identity for Table<V> {
    fn identity(&self) -> *const () {
        self.0.identity()
    }
}

/// A table with no more entries than this is searched from its start.
const FEW_ENTRIES: usize = 16;

impl<V> Slots<V> {
    #[inline(always)]
    fn place_of(&self, key: Key<&str>) -> Option<usize> {
        let is_indexed = self.values.len() > FEW_ENTRIES;
        let mut keys = self.keys.iter();
        match key {
            Key::Int(n) if is_indexed => match self.small_numbers.get(position(n)) {
                Some(Some(after)) => Some(after.get() as usize - 1),
                _ => self.numbers.get(&n).copied(),
            },
            Key::Name(name) if is_indexed => self.names.get(name).copied(),
            Key::Int(n) => keys.position(|other| matches!(other, Key::Int(other) if *other == n)),
            Key::Name(name) => match packed_name(name) {
                Some(packed) => keys.position(
                    |other| matches!(other, Key::Name(KeptName::Packed(other)) if *other == packed),
                ),
                None => keys.position(
                    |other| matches!(other, Key::Name(KeptName::Long(other)) if **other == *name),
                ),
            },
            Key::Bool(b) => keys.position(|other| matches!(other, Key::Bool(other) if *other == b)),
        }
    }

    fn add_entry(&mut self, key: Key<&str>, value: V) {
        let key = match key {
            Key::Int(n) => Key::Int(n),
            Key::Name(name) => Key::Name(
                packed_name(name).map_or_else(|| KeptName::Long(Rc::from(name)), KeptName::Packed),
            ),
            Key::Bool(b) => Key::Bool(b),
        };
        self.keys.push(key);
        self.values.push(value);
        let count = self.keys.len();
        let unindexed = if count == FEW_ENTRIES + 1 { 0 } else { FEW_ENTRIES.max(count - 1) };
        for (place, key) in self.keys.iter().enumerate().skip(unindexed) {
            match key {
                Key::Int(n) if position(*n) < 32 * count && count < 1 << 26 => {
                    self.small_numbers.resize(self.small_numbers.len().max(position(*n) + 1), None);
                    self.small_numbers[position(*n)] = NonZeroU32::new(place as u32 + 1);
                    None
                }
                Key::Int(n) => self.numbers.insert(*n, place),
                Key::Name(name) => self.names.insert(KeptName::unpacked(name), place),
                Key::Bool(_) => None,
            };
        }
    }
}

impl<V: Clone> Table<V> {
    #[inline(always)]
    pub fn look_up(&self, key: Key<&str>) -> Option<V> {
        let slots = self.0.borrow();
        Slots::place_of(&slots, key).map(|place| slots.values[place].clone())
    }

    #[inline(always)]
    pub fn enter(&self, key: Key<&str>, value: V) {
        let mut slots = self.0.borrow_mut();
        match Slots::place_of(&slots, key) {
            Some(place) => slots.values[place] = value,
            None => Slots::add_entry(&mut slots, key, value),
        }
    }
}

impl Table<String> {
    pub fn lacks_entry(&self, key: Key<&str>) -> bool {
        Slots::place_of(&self.0.borrow(), key).is_none()
    }

    /// Leaves an empty string in place of the key's.
    pub fn take_entry(&self, key: Key<&str>) -> Option<String> {
        let mut slots = self.0.borrow_mut();
        Slots::place_of(&slots, key).map(|place| std::mem::take(&mut slots.values[place]))
    }
}

impl<V: Plain> Plain for Table<V> {
    fn write_plainly(&self, f: &mut fmt::Formatter<'_>, open: &mut Open) -> fmt::Result {
        if !open.insert(self.identity()) {
            return f.write_str("{...}");
        }
        f.write_str("{")?;
        let slots = self.0.borrow();
        for (index, (key, value)) in slots.keys.iter().zip(&slots.values).enumerate() {
            f.write_str(if index == 0 { "" } else { ", " })?;
            match key {
                Key::Int(n) => write!(f, "{n}: ")?,
                Key::Name(name) => write!(f, "{}: ", KeptName::unpacked(name))?,
                Key::Bool(b) => write!(f, "{b}: ")?,
            }
            value.write_plainly(f, open)?;
        }
        open.remove(&self.identity());
        f.write_str("}")
    }
}
