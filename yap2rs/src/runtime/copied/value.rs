//! The dynamic value and its conversions.
//!
//! Data may nest without bound, so nothing here recurses on it.

use super::number::Number;
use super::show::Show;
use crate::runtime::common::error::{Error, Result, error};
use crate::runtime::common::program::Map;
use std::cell::RefCell;
use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::fmt;
use std::hash::Hash;
use std::hash::Hasher;
use std::mem;
use std::sync::Arc;

/// A value whose type is known only at run time. Copies share their data until one is changed.
#[derive(Clone)]
pub enum Value {
    /// An `int`.
    Int(i64),
    /// A `float`.
    Float(f64),
    /// A `bool`.
    Bool(bool),
    /// A `string`.
    Str(Arc<String>),
    /// A list.
    List(Arc<Vec<Value>>),
    /// A map, whose keys are ints and strings.
    Map(Arc<BTreeMap<Value, Value>>),
    /// `None`.
    #[cfg_attr(false, only_with(DynamicNone))]
    None,
}

impl Value {
    pub(crate) fn kind_name(&self) -> &'static str {
        match self {
            Self::Int(_) => "an int",
            Self::Float(_) => "a float",
            Self::Bool(_) => "a bool",
            Self::Str(_) => "a string",
            Self::List(_) => "a list",
            Self::Map(_) => "a map",
            #[cfg_attr(false, only_with(DynamicNone))]
            Self::None => "None",
        }
    }

    #[cold]
    pub(crate) fn is_not(&self, expected: &str) -> Error {
        error(format_args!("expected {expected}, found {}", self.kind_name()))
    }

    /// The `int`, or an error that says what the value is instead.
    #[inline]
    pub fn as_int(&self) -> Result<i64> {
        if let Self::Int(n) = self { Ok(*n) } else { Err(self.is_not("an int")) }
    }

    /// The `float`, or an error.
    #[inline]
    pub fn as_float(&self) -> Result<f64> {
        if let Self::Float(x) = self { Ok(*x) } else { Err(self.is_not("a float")) }
    }

    /// The `bool`, or an error.
    #[inline]
    pub fn as_bool(&self) -> Result<bool> {
        if let Self::Bool(b) = self { Ok(*b) } else { Err(self.is_not("a bool")) }
    }

    /// The `string`, or an error.
    #[inline]
    pub fn as_text(&self) -> Result<&str> {
        if let Self::Str(text) = self { Ok(text) } else { Err(self.is_not("a string")) }
    }

    #[inline]
    pub(crate) fn as_number(&self) -> Result<Number> {
        match self {
            Self::Int(n) => Ok(Number::Int(*n)),
            Self::Float(x) => Ok(Number::Float(*x)),
            _ => Err(self.is_not("a number")),
        }
    }

    /// The elements of the list, or an error.
    #[inline]
    pub fn as_list(&self) -> Result<&[Self]> {
        if let Self::List(list) = self { Ok(list) } else { Err(self.is_not("a list")) }
    }

    pub(crate) fn is_number(&self) -> bool {
        matches!(self, Self::Int(_) | Self::Float(_))
    }

    #[cfg_attr(false, brings(DynamicNone))]
    pub(crate) fn is_absent(&self) -> bool {
        matches!(self, Self::None)
    }

    #[cfg_attr(false, brings(DynamicNone))]
    pub(crate) fn unless_absent(&self) -> Option<&Self> {
        Some(self).filter(|value| !matches!(value, Self::None))
    }

    pub(crate) fn convert<T: FromValue>(&self) -> Result<T> {
        T::from_value(self)
    }

    /// Moves out the lists and maps that only this value holds.
    fn release(&mut self, nested: &mut Vec<Self>) {
        let is_nested = |value: &Self| matches!(value, Self::List(_) | Self::Map(_));
        match self {
            Self::List(list) => {
                let items = Arc::get_mut(list).map(mem::take).unwrap_or_default();
                nested.extend(items.into_iter().filter(is_nested));
            }
            Self::Map(map) => {
                let entries = Arc::get_mut(map).map(mem::take).unwrap_or_default();
                nested.extend(entries.into_values().filter(is_nested));
            }
            _ => {}
        }
    }

    #[inline(never)]
    fn dismantle(&mut self) {
        let mut nested = Vec::new();
        self.release(&mut nested);
        while let Some(mut value) = nested.pop() {
            value.release(&mut nested);
        }
    }

    /// Compares element by element, and leaves to `scalars` the pairs that do not nest alike.
    pub(crate) fn compare_by(
        &self,
        other: &Self,
        mut scalars: impl FnMut(&Self, &Self) -> Ordering,
    ) -> Ordering {
        let mut pending = Vec::new();
        let mut next = Some(Ok((self, other)));
        while let Some(step) = next {
            match step {
                Ok((Self::List(a), Self::List(b))) => {
                    pending.push(Err(a.len().cmp(&b.len())));
                    pending.extend(a.iter().zip(b.iter()).map(Ok).rev());
                }
                Ok((Self::Map(a), Self::Map(b))) if a.len() == b.len() => {
                    pending.extend(a.values().zip(b.values()).map(Ok));
                    pending.extend(a.keys().zip(b.keys()).map(Ok));
                }
                _ => {
                    let order = step.map_or_else(|order| order, |(a, b)| scalars(a, b));
                    if order.is_ne() {
                        return order;
                    }
                }
            }
            next = pending.pop();
        }
        Ordering::Equal
    }
}

impl Drop for Value {
    #[inline]
    fn drop(&mut self) {
        match self {
            Self::List(list) if Arc::strong_count(list) == 1 => self.dismantle(),
            Self::Map(map) if Arc::strong_count(map) == 1 => self.dismantle(),
            _ => {}
        }
    }
}

impl Default for Value {
    fn default() -> Self {
        Self::Int(0)
    }
}

impl PartialEq for Value {
    fn eq(&self, other: &Self) -> bool {
        let equal = |a: &Self, b: &Self| match (a, b) {
            (Self::Int(a), Self::Int(b)) => a == b,
            (Self::Float(a), Self::Float(b)) => a == b,
            (Self::Int(n), Self::Float(x)) | (Self::Float(x), Self::Int(n)) => *n as f64 == *x,
            (Self::Bool(a), Self::Bool(b)) => a == b,
            (Self::Str(a), Self::Str(b)) => a == b,
            #[cfg_attr(false, only_with(DynamicNone))]
            (Self::None, Self::None) => true,
            _ => false,
        };
        match self {
            Self::List(_) | Self::Map(_) => {
                self.compare_by(other, |a, b| equal(a, b).cmp(&true)).is_eq()
            }
            _ => equal(self, other),
        }
    }
}

/// Holds for the values that can be keys.
impl Eq for Value {}

/// Numbers come first, NaN last among them, then strings.
impl Ord for Value {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Self::Int(a), Self::Int(b)) => a.cmp(b),
            (Self::Str(a), Self::Str(b)) if Arc::ptr_eq(a, b) => Ordering::Equal,
            (Self::Str(a), Self::Str(b)) => {
                a.bytes().next().cmp(&b.bytes().next()).then_with(|| a.cmp(b))
            }
            _ => self.order_of_any(other),
        }
    }
}

impl Value {
    fn order_of_any(&self, other: &Self) -> Ordering {
        let rank = |value: &Self| match value {
            Self::Int(n) => (0, *n as f64, i128::from(*n)),
            Self::Float(x) if !x.is_nan() => (0, *x + 0.0, *x as i128),
            Self::Float(_) => (1, 0.0, 0),
            Self::Str(_) => (2, 0.0, 0),
            Self::Bool(b) => (3, 0.0, i128::from(*b)),
            Self::List(_) => (4, 0.0, 0),
            Self::Map(map) => (5, 0.0, map.len() as i128),
            #[cfg_attr(false, only_with(DynamicNone))]
            Self::None => (6, 0.0, 0),
        };
        self.compare_by(other, |a, b| match (a, b) {
            (Self::Int(a), Self::Int(b)) => a.cmp(b),
            (Self::Str(a), Self::Str(b)) => a.cmp(b),
            _ => rank(a).partial_cmp(&rank(b)).unwrap_or(Ordering::Equal),
        })
    }
}

impl PartialOrd for Value {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Hash for Value {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self {
            Self::Int(n) => n.hash(state),
            Self::Str(text) => text.hash(state),
            _ => {}
        }
    }
}

impl Show for Value {
    fn show(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut pending = vec![("", Some(self))];
        while let Some((before, value)) = pending.pop() {
            f.write_str(before)?;
            let comma = |index: usize| if index == 0 { "" } else { ", " };
            match value {
                None => {}
                Some(Self::Int(n)) => n.show(f)?,
                Some(Self::Float(x)) => x.show(f)?,
                Some(Self::Bool(b)) => b.show(f)?,
                Some(Self::Str(text)) => text.show(f)?,
                #[cfg_attr(false, only_with(DynamicNone))]
                Some(Self::None) => f.write_str("None")?,
                Some(Self::List(list)) => {
                    f.write_str("[")?;
                    pending.push(("]", None));
                    pending.extend(list.iter().enumerate().rev().map(|(i, v)| (comma(i), Some(v))));
                }
                Some(Self::Map(map)) => {
                    f.write_str("{")?;
                    pending.push(("}", None));
                    for (index, (key, value)) in map.iter().enumerate().rev() {
                        pending.extend([(": ", Some(value)), (comma(index), Some(key))]);
                    }
                }
            }
        }
        Ok(())
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Self::Str(text) = self { f.write_str(text) } else { self.show(f) }
    }
}

impl fmt::Debug for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.show(f)
    }
}

impl From<i64> for Value {
    fn from(n: i64) -> Self {
        Self::Int(n)
    }
}

impl From<f64> for Value {
    fn from(x: f64) -> Self {
        Self::Float(x)
    }
}

impl From<Number> for Value {
    fn from(number: Number) -> Self {
        match number {
            Number::Int(n) => Self::Int(n),
            Number::Float(x) => Self::Float(x),
        }
    }
}

impl From<bool> for Value {
    fn from(b: bool) -> Self {
        Self::Bool(b)
    }
}

impl From<String> for Value {
    fn from(text: String) -> Self {
        Self::Str(shared_if_short(&text).unwrap_or_else(|| Arc::new(text)))
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Self::Str(shared_if_short(text).unwrap_or_else(|| Arc::new(text.to_owned())))
    }
}

/// Short strings are mostly keys and characters, which recur. Each thread remembers some, so that a
/// million maps with the same keys share them.
fn shared_if_short(text: &str) -> Option<Arc<String>> {
    thread_local!(static RECENT: RefCell<[Option<Arc<String>>; 251]> = const { RefCell::new([const { None }; 251]) });
    if text.len() > 12 {
        return None;
    }
    let hash =
        text.bytes().fold(0_u32, |hash, byte| hash.wrapping_mul(31).wrapping_add(byte.into()));
    let recall = |recent: &RefCell<[Option<Arc<String>>; 251]>| {
        let slot = &mut RefCell::borrow_mut(recent)[hash as usize % 251];
        slot.take_if(|held| **held != text);
        Arc::clone(slot.get_or_insert_with(|| Arc::new(text.to_owned())))
    };
    RECENT.try_with(recall).ok()
}

#[cfg_attr(false, only_with(DynamicNone))]
impl<T: Into<Value>> From<Option<T>> for Value {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::None, T::into)
    }
}

impl<T: Into<Value>> From<Vec<T>> for Value {
    fn from(list: Vec<T>) -> Self {
        Self::List(Arc::new(list.into_iter().map(T::into).collect()))
    }
}

impl<K: Into<Value>, V: Into<Value>> From<Map<K, V>> for Value {
    fn from(map: Map<K, V>) -> Self {
        map.into_iter().map(|(key, value)| (key.into(), value.into())).collect()
    }
}

impl FromIterator<(Value, Value)> for Value {
    fn from_iter<I: IntoIterator<Item = (Self, Self)>>(entries: I) -> Self {
        Self::Map(Arc::new(entries.into_iter().collect()))
    }
}

/// A type that a dynamic value may turn out to have.
pub trait FromValue: Sized {
    fn from_value(value: &Value) -> Result<Self>;
}

impl FromValue for Value {
    fn from_value(value: &Value) -> Result<Self> {
        Ok(value.clone())
    }
}

impl FromValue for i64 {
    fn from_value(value: &Value) -> Result<Self> {
        value.as_int()
    }
}

impl FromValue for f64 {
    fn from_value(value: &Value) -> Result<Self> {
        value.as_float()
    }
}

impl FromValue for Number {
    fn from_value(value: &Value) -> Result<Self> {
        value.as_number()
    }
}

impl FromValue for bool {
    fn from_value(value: &Value) -> Result<Self> {
        value.as_bool()
    }
}

impl FromValue for String {
    fn from_value(value: &Value) -> Result<Self> {
        value.as_text().map(str::to_owned)
    }
}

impl<T: FromValue> FromValue for Vec<T> {
    fn from_value(value: &Value) -> Result<Self> {
        let Value::List(list) = value else { return Err(value.is_not("a list")) };
        list.iter().map(T::from_value).collect()
    }
}

impl<K: FromValue + Hash + Ord, V: FromValue> FromValue for Map<K, V> {
    fn from_value(value: &Value) -> Result<Self> {
        let Value::Map(map) = value else { return Err(value.is_not("a map")) };
        map.iter().map(|(k, v)| Ok((K::from_value(k)?, V::from_value(v)?))).collect()
    }
}
