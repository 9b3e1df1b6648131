//! Operators and built-in functions on dynamic values.

use super::list::{Items, index_of, insert, pop, remove, slice};
use super::lookup::missing_key;
use super::value::{FromValue, Value};
use crate::runtime::common::error::{Error, Result, error};
use crate::runtime::common::integer::{parse_float, parse_int};
use crate::runtime::common::program::Map;
use crate::runtime::common::text::{chars, position_in, substring};
use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::hash::Hash;
use std::mem;
use std::sync::Arc;

impl Value {
    #[cold]
    fn cannot(&self, verb: &str, other: &Self) -> Error {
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
            _ if mem::discriminant(self) == mem::discriminant(other) => Ok(self == other),
            _ => Err(self.cannot("compare", other)),
        }
    }

    pub(crate) fn is_ordered(&self, test: fn(Ordering) -> bool, other: &Self) -> Result<bool> {
        match (self, other) {
            (Self::Str(a), Self::Str(b)) => Ok(test(a.cmp(b))),
            (Self::Int(_) | Self::Float(_), Self::Int(_) | Self::Float(_)) => {
                Ok(self.as_number()?.partial_cmp(&other.as_number()?).is_some_and(test))
            }
            _ => Err(self.cannot("order", other)),
        }
    }

    pub(crate) fn as_key(&self) -> Result<&Self> {
        match self {
            Self::Int(_) | Self::Str(_) => Ok(self),
            _ => Err(self.is_not("an int or a string as key")),
        }
    }

    fn as_map(&self) -> Result<&BTreeMap<Self, Self>> {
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
            _ => Err(self.is_not("a list or a map")),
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
            Self::Str(text) => Ok(text.chars().count() as i64),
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
            Self::Str(text) => substring(text, start, end).map(Self::from),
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

pub fn sorted_values(mut list: Vec<Value>) -> Result<Vec<Value>> {
    let mut pending: Vec<&Value> = list.iter().collect();
    while let Some(value) = pending.pop() {
        match value {
            Value::List(items) => pending.extend(items.iter()),
            Value::Bool(_) | Value::Map(_) => {
                return Err(value.is_not("a number, a string or a list"));
            }
            _ => {}
        }
    }
    list.sort();
    // Sorting puts each kind together, so kinds that cannot be ordered meet as neighbours.
    let mut outcome = Ok(false);
    for pair in list.windows(2) {
        pair[0].compare_by(&pair[1], |a, b| {
            outcome = a.is_ordered(Ordering::is_lt, b);
            a.cmp(b)
        });
        outcome.clone()?;
    }
    Ok(list)
}

pub fn sorted_rows(rows: Vec<Vec<Value>>) -> Result<Vec<Vec<Value>>> {
    let sorted = sorted_values(rows.into_iter().map(|row| Value::List(Arc::new(row))).collect())?;
    sorted.into_iter().map(|mut row| row.as_list_mut().map(mem::take)).collect()
}
