//! Operators and built-in functions on dynamic values.

use super::list::{Items, index_of, insert, pop, remove, slice};
use super::lookup::missing_key;
use super::value::{FromValue, Value};
use crate::runtime::common::error::{Error, Result, bad_slice, error};
use crate::runtime::common::indexed::Offsets;
use crate::runtime::common::integer::{parse_float, parse_int};
use crate::runtime::common::program::Map;
use crate::runtime::common::text::{beyond_text, chars, position_in, substring};
use std::cell::RefCell;
use std::collections::BTreeMap;
use std::hash::Hash;
use std::mem;
use std::sync::{Arc, Weak};

impl Value {
    #[cold]
    pub(crate) fn cannot(&self, verb: &str, other: &Self) -> Error {
        error(format_args!("cannot {verb} {} and {}", self.kind_name(), other.kind_name()))
    }

    pub(crate) fn plus(mut self, other: &Self) -> Result<Self> {
        match (&mut self, other) {
            (Self::Str(text), Self::Str(more)) => Arc::make_mut(text).push_str(more),
            (Self::List(list), Self::List(more)) => Arc::make_mut(list).extend_from_slice(more),
            (Self::Int(_) | Self::Float(_), Self::Int(_) | Self::Float(_)) => {
                return Ok((self.as_number()? + other.as_number()?).into());
            }
            _ => return Err(self.cannot("add", other)),
        }
        Ok(self)
    }

    pub(crate) fn exact_plus(self, other: &Self) -> Result<Self> {
        match (&self, other) {
            (Self::Int(_), Self::Int(_)) => {
                self.as_number()?.exactly('+', other.as_number()?).map(Self::from)
            }
            _ => self.plus(other),
        }
    }

    pub(crate) fn equals(&self, other: &Self) -> Result<bool> {
        match (self, other) {
            (Self::Int(_) | Self::Float(_), Self::Int(_) | Self::Float(_)) => Ok(self == other),
            #[cfg_attr(false, only_with(DynamicNone))]
            (Self::None, _) | (_, Self::None) => Ok(self == other),
            _ if mem::discriminant(self) == mem::discriminant(other) => Ok(self == other),
            _ => Err(self.cannot("compare", other)),
        }
    }

    pub(crate) fn type_name(&self) -> String {
        let name = self.kind_name();
        name.rsplit(' ').next().unwrap_or(name).to_owned()
    }

    pub(crate) fn as_key(&self) -> Result<&Self> {
        match self {
            Self::Int(_) | Self::Str(_) => Ok(self),
            _ => Err(self.is_not("an int or a string as key")),
        }
    }

    /// The entries of the map, or an error.
    pub fn as_map(&self) -> Result<&BTreeMap<Self, Self>> {
        if let Self::Map(map) = self { Ok(map) } else { Err(self.is_not("a map")) }
    }

    pub(crate) fn as_list_mut(&mut self) -> Result<&mut Vec<Self>> {
        if let Self::List(list) = self {
            Ok(Arc::make_mut(list))
        } else {
            Err(self.is_not("a list"))
        }
    }

    pub(crate) fn element(&self, key: &Self) -> Result<&Self> {
        match self {
            Self::List(list) => list.item(key.as_int()?),
            Self::Map(map) => map.get(key.as_key()?).ok_or_else(|| missing_key(key)),
            Self::Str(text) => {
                let index = key.as_int()?;
                let found = shared_part(text, index, index.wrapping_add(1));
                found.map(interned).ok_or_else(|| beyond_text(index, shared_length(text)))
            }
            _ => Err(self.is_not("a string, a list or a map")),
        }
    }

    /// The value for a key, if this is a map that has it.
    pub fn get_key(&self, key: &str) -> Option<&Self> {
        let Self::Map(map) = self else { return None };
        if map.len() <= 64 {
            let is_key = |held: &Self| matches!(held, Self::Str(text) if **text == key);
            return map.iter().find_map(|(held, value)| is_key(held).then_some(value));
        }
        // The tree can be searched only for a `Value`, so each thread keeps one to fill in.
        SOUGHT.with_borrow_mut(|sought| {
            Arc::make_mut(sought).replace_range(.., key);
            map.get(&Self::Str(Arc::clone(sought)))
        })
    }

    pub(crate) fn named(&self, key: &str) -> Result<&Self> {
        self.get_key(key).map_or_else(|| self.element(&key.into()), Ok)
    }

    pub(crate) fn find_named(&self, key: &str) -> Result<Option<&Self>> {
        self.as_map().map(|_| self.get_key(key))
    }

    pub(crate) fn has_text(&self, text: &str) -> Result<bool> {
        if let Self::Map(_) = self {
            Ok(self.get_key(text).is_some())
        } else {
            self.has(&text.into())
        }
    }

    pub(crate) fn element_mut(&mut self, key: &Self) -> Result<&mut Self> {
        match self {
            Self::List(list) => Arc::make_mut(list).item_mut(key.as_int()?),
            Self::Map(map) => {
                Arc::make_mut(map).get_mut(key.as_key()?).ok_or_else(|| missing_key(key))
            }
            _ => Err(self.is_not("a list or a map")),
        }
    }

    pub(crate) fn set_element(&mut self, key: &Self, value: Self) -> Result<()> {
        if let Self::Map(map) = self {
            Arc::make_mut(map).insert(key.as_key()?.clone(), value);
        } else {
            *self.element_mut(key)? = value;
        }
        Ok(())
    }

    pub(crate) fn take_element(&mut self, key: &Self) -> Result<Self> {
        match self {
            Self::List(list) => remove(Arc::make_mut(list), key.as_int()?),
            Self::Map(map) => {
                Arc::make_mut(map).remove(key.as_key()?).ok_or_else(|| missing_key(key))
            }
            _ => Err(self.is_not("a list or a map")),
        }
    }

    /// An element that is not read again. It is moved out, unless that would copy the whole.
    pub(crate) fn take_part(&mut self, key: &Self) -> Result<Self> {
        let is_alone = match self {
            Self::List(list) => Arc::strong_count(list) == 1,
            Self::Map(map) => Arc::strong_count(map) == 1,
            _ => false,
        };
        if is_alone { self.element_mut(key).map(mem::take) } else { self.element(key).cloned() }
    }

    pub(crate) fn take_found(&mut self, key: &Self) -> Result<Option<Self>> {
        self.find_key(key)?.is_some().then(|| self.take_part(key)).transpose()
    }

    pub(crate) fn push_element(&mut self, value: Self) -> Result<()> {
        self.as_list_mut().map(|list| list.push(value))
    }

    pub(crate) fn pop_element(&mut self) -> Result<Self> {
        pop(self.as_list_mut()?)
    }

    pub(crate) fn insert_element(&mut self, index: i64, value: Self) -> Result<()> {
        insert(self.as_list_mut()?, index, value)
    }

    pub(crate) fn find_key(&self, key: &Self) -> Result<Option<&Self>> {
        Ok(self.as_map()?.get(key.as_key()?))
    }

    pub(crate) fn all_keys(&self) -> Result<Vec<Self>> {
        Ok(self.as_map()?.keys().cloned().collect())
    }

    pub(crate) fn all_values(&self) -> Result<Vec<Self>> {
        Ok(self.as_map()?.values().cloned().collect())
    }

    /// What a `for` loop visits.
    pub(crate) fn members(&self) -> Result<Vec<Self>> {
        match self {
            Self::Str(text) => Ok(chars(text).map(Self::from).collect()),
            Self::List(list) => Ok(list.to_vec()),
            Self::Map(_) => self.all_keys(),
            _ => Err(self.is_not("a string, a list or a map")),
        }
    }

    pub(crate) fn length(&self) -> Result<i64> {
        match self {
            Self::Str(text) => Ok(shared_length(text) as i64),
            Self::List(list) => Ok(list.len() as i64),
            Self::Map(map) => Ok(map.len() as i64),
            _ => Err(self.is_not("a string, a list or a map")),
        }
    }

    pub(crate) fn has(&self, part: &Self) -> Result<bool> {
        match self {
            Self::Str(text) => Ok(text.contains(part.as_text()?)),
            Self::List(list) => Ok(list.contains(part)),
            Self::Map(map) => Ok(map.contains_key(part.as_key()?)),
            _ => Err(self.is_not("a string, a list or a map")),
        }
    }

    pub(crate) fn position_of(&self, part: &Self) -> Result<i64> {
        match self {
            Self::Str(text) => Ok(position_in(text, part.as_text()?)),
            Self::List(list) => Ok(index_of(list, part)),
            _ => Err(self.is_not("a string or a list")),
        }
    }

    pub(crate) fn section(&self, start: i64, end: i64) -> Result<Self> {
        match self {
            Self::Str(text) => shared_part(text, start, end)
                .map(Self::from)
                .ok_or_else(|| bad_slice(start, end, shared_length(text))),
            Self::List(list) => slice(list, start, end).map(|items| items.to_vec().into()),
            _ => Err(self.is_not("a string or a list")),
        }
    }

    pub(crate) fn read_int(&self) -> Result<i64> {
        match self {
            Self::Str(text) => parse_int(text),
            Self::Int(_) | Self::Float(_) => self.as_number()?.rounded(f64::trunc),
            _ => Err(self.is_not("a number or a string")),
        }
    }

    pub(crate) fn read_float(&self) -> Result<f64> {
        match self {
            Self::Str(text) => parse_float(text),
            Self::Int(n) => Ok(*n as f64),
            Self::Float(x) => Ok(*x),
            _ => Err(self.is_not("a number or a string")),
        }
    }
}

/// Looks in a map for a key that may not be of the map's key type.
pub fn find_dynamic<'a, K, V>(map: &'a Map<K, V>, key: &Value) -> Result<Option<&'a V>>
where
    K: FromValue + Hash + Ord,
{
    Ok(key.as_key()?.convert::<K>().ok().and_then(|key| map.get(&key)))
}

pub fn lookup_dynamic<'a, K, V>(map: &'a Map<K, V>, key: &Value) -> Result<&'a V>
where
    K: FromValue + Hash + Ord,
{
    find_dynamic(map, key)?.ok_or_else(|| missing_key(key))
}

pub fn lookup_dynamic_mut<'a, K, V>(map: &'a mut Map<K, V>, key: &Value) -> Result<&'a mut V>
where
    K: FromValue + Hash + Ord,
{
    let found = key.as_key()?.convert::<K>().ok().and_then(|key| map.get_mut(&key));
    found.ok_or_else(|| missing_key(key))
}

/// Shorter strings are walked rather than indexed.
const LONG_TEXT: usize = 128;

fn shared_length(text: &Arc<String>) -> usize {
    if text.len() < LONG_TEXT {
        return text.chars().count();
    }
    with_offsets(text, |offsets| Offsets::count_in(offsets, text))
}

fn shared_part(text: &Arc<String>, start: i64, end: i64) -> Option<&str> {
    if text.len() < LONG_TEXT {
        return substring(text, start, end).ok();
    }
    with_offsets(text, |offsets| Offsets::part_of(offsets, text, start, end))
}

/// Each thread keeps the offsets of the last few long strings that it has read by position. While
/// a `Weak` is held no other string can have that address, and `Arc::make_mut` moves to a new one.
fn with_offsets<T>(text: &Arc<String>, read: impl FnOnce(&Offsets) -> T) -> T {
    thread_local!(static INDEXED: RefCell<Vec<(Weak<String>, Offsets)>> = RefCell::default());
    INDEXED.with_borrow_mut(|known| {
        if let Some((_, offsets)) =
            known.iter().find(|(held, _)| held.as_ptr() == Arc::as_ptr(text))
        {
            return read(offsets);
        }
        known.retain(|(held, _)| held.strong_count() > 0);
        known.truncate(7);
        known.insert(0, (Arc::downgrade(text), Offsets::of_text(text)));
        read(&known[0].1)
    })
}

/// A character as a value that can be lent, like an element of a list. Each is made once.
fn interned(character: &str) -> &'static Value {
    thread_local!(static KNOWN: RefCell<BTreeMap<String, &'static Value>> = RefCell::default());
    KNOWN.with_borrow_mut(|known| {
        if let Some(value) = known.get(character) {
            return *value;
        }
        *known.entry(character.to_owned()).or_insert_with(|| Box::leak(Box::new(character.into())))
    })
}

thread_local!(static SOUGHT: RefCell<Arc<String>> = RefCell::default());
