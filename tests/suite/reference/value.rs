//! Values: how they are taken apart, compared and printed.

use super::syntax::Type;
use super::{Evaluated, error};
use std::collections::BTreeMap;
use std::fmt::{self, Display, Formatter};
use std::rc::Rc;

/// A list or a map is shared until one of its holders changes it, which then gets a copy.
#[derive(Clone)]
pub enum Value {
    Int(i64),
    Float(f64),
    Bool(bool),
    String(Rc<str>),
    List(Rc<Vec<Value>>),
    Map(Rc<BTreeMap<Key, Value>>),
}

/// The derived order is the language's: ints come before strings.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Key {
    Int(i64),
    String(Rc<str>),
}

impl Key {
    pub fn to_value(&self) -> Value {
        match self {
            Self::Int(int) => Value::Int(*int),
            Self::String(text) => Value::String(text.clone()),
        }
    }
}

impl Value {
    pub fn string(text: impl AsRef<str>) -> Self {
        Self::String(text.as_ref().into())
    }

    pub fn list(elements: impl IntoIterator<Item = Self>) -> Self {
        Self::List(Rc::new(elements.into_iter().collect()))
    }

    pub fn mismatch<T>(&self, wanted: &str) -> Evaluated<T> {
        error(format!("expected {wanted}, found {}", Nested(self)))
    }

    pub fn as_int(&self) -> Evaluated<i64> {
        if let Self::Int(int) = self { Ok(*int) } else { self.mismatch("an int") }
    }

    /// A float, or an int converted to one.
    pub fn as_float(&self) -> Evaluated<f64> {
        if let Self::Float(float) = self { Ok(*float) } else { Ok(self.as_int()? as f64) }
    }

    pub fn as_bool(&self) -> Evaluated<bool> {
        if let Self::Bool(bool) = self { Ok(*bool) } else { self.mismatch("a bool") }
    }

    pub fn as_str(&self) -> Evaluated<&str> {
        if let Self::String(text) = self { Ok(text) } else { self.mismatch("a string") }
    }

    pub fn as_list(&self) -> Evaluated<&[Self]> {
        if let Self::List(list) = self { Ok(list) } else { self.mismatch("a list") }
    }

    pub fn as_list_mut(&mut self) -> Evaluated<&mut Vec<Self>> {
        if let Self::List(list) = self { Ok(Rc::make_mut(list)) } else { self.mismatch("a list") }
    }

    pub fn as_map(&self) -> Evaluated<&BTreeMap<Key, Self>> {
        if let Self::Map(map) = self { Ok(map) } else { self.mismatch("a map") }
    }

    pub fn as_key(&self) -> Evaluated<Key> {
        if let Self::String(text) = self {
            return Ok(Key::String(text.clone()));
        }
        self.as_int().map(Key::Int)
    }

    /// An int from 0 up to but not including `bound`.
    pub fn as_index(&self, bound: usize) -> Evaluated<usize> {
        match usize::try_from(self.as_int()?) {
            Ok(index) if index < bound => Ok(index),
            _ => error(format!("{self} is out of range")),
        }
    }

    pub fn is_number(&self) -> bool {
        matches!(self, Self::Int(_) | Self::Float(_))
    }

    pub fn element(&self, index: &Self) -> Evaluated<&Self> {
        if let Self::Map(map) = self {
            return map.get(&index.as_key()?).map_or_else(|| error("missing key"), Ok);
        }
        let list = self.as_list()?;
        Ok(&list[index.as_index(list.len())?])
    }

    pub fn element_mut(&mut self, index: &Self) -> Evaluated<&mut Self> {
        if let Self::Map(map) = self {
            let value = Rc::make_mut(map).get_mut(&index.as_key()?);
            return value.map_or_else(|| error("missing key"), Ok);
        }
        let list = self.as_list_mut()?;
        let index = index.as_index(list.len())?;
        Ok(&mut list[index])
    }

    /// Replaces an element of a list, or adds or replaces a key of a map.
    pub fn set_element(&mut self, index: &Self, value: Self) -> Evaluated<()> {
        if let Self::Map(map) = self {
            Rc::make_mut(map).insert(index.as_key()?, value);
        } else {
            *self.element_mut(index)? = value;
        }
        Ok(())
    }

    /// What `for` visits: a list's elements, a string's characters or a map's keys.
    pub fn items(&self) -> Evaluated<Vec<Self>> {
        match self {
            Self::List(list) => Ok(list.to_vec()),
            Self::String(text) => Ok(text.chars().map(|c| Self::string(c.to_string())).collect()),
            Self::Map(map) => Ok(map.keys().map(Key::to_value).collect()),
            Self::Int(_) | Self::Float(_) | Self::Bool(_) => self.mismatch("a collection"),
        }
    }

    /// Equality as it is inside lists and maps, where values of different types are just unequal.
    pub fn equals(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Int(a), Self::Int(b)) => a == b,
            (Self::Int(_) | Self::Float(_), _) => self.as_float().ok() == other.as_float().ok(),
            (Self::Bool(a), _) => other.as_bool().is_ok_and(|b| *a == b),
            (Self::String(a), _) => other.as_str().is_ok_and(|b| **a == *b),
            (Self::List(a), _) => other
                .as_list()
                .is_ok_and(|b| a.len() == b.len() && a.iter().zip(b).all(|(a, b)| a.equals(b))),
            (Self::Map(a), _) => other.as_map().is_ok_and(|b| {
                a.keys().eq(b.keys()) && a.values().zip(b.values()).all(|(a, b)| a.equals(b))
            }),
        }
    }

    /// The value as an argument or a result that is declared to have this type.
    pub fn declared_as(self, ty: &Type) -> Evaluated {
        match ty {
            Type::Float => self.as_float().map(Self::Float),
            _ if self.has_type(ty) => Ok(self),
            _ => self.mismatch("the declared type"),
        }
    }

    fn has_type(&self, ty: &Type) -> bool {
        match ty {
            Type::Any => true,
            Type::Int => matches!(self, Self::Int(_)),
            Type::Float => matches!(self, Self::Float(_)),
            Type::Bool => matches!(self, Self::Bool(_)),
            Type::String => matches!(self, Self::String(_)),
            Type::List(element_type) => {
                self.as_list().is_ok_and(|list| list.iter().all(|it| it.has_type(element_type)))
            }
            Type::Map(key_type, value_type) => self.as_map().is_ok_and(|map| {
                map.keys().all(|key| key.to_value().has_type(key_type))
                    && map.values().all(|value| value.has_type(value_type))
            }),
        }
    }

    /// The number of values and bytes of text that a copy with nothing shared would hold.
    pub fn size(&self) -> usize {
        1 + match self {
            Self::Int(_) | Self::Float(_) | Self::Bool(_) => 0,
            Self::String(text) => text.len(),
            Self::List(list) => list.iter().map(Self::size).sum(),
            Self::Map(map) => map.iter().map(|(key, it)| key.to_value().size() + it.size()).sum(),
        }
    }
}

impl Display for Value {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let comma = |index: usize| if index == 0 { "" } else { ", " };
        match self {
            Self::Int(int) => write!(f, "{int}"),
            Self::Float(float) => write!(f, "{float:?}"),
            Self::Bool(bool) => write!(f, "{bool}"),
            Self::String(text) => f.write_str(text),
            Self::List(list) => {
                f.write_str("[")?;
                for (index, element) in list.iter().enumerate() {
                    write!(f, "{}{}", comma(index), Nested(element))?;
                }
                f.write_str("]")
            }
            Self::Map(map) => {
                f.write_str("{")?;
                for (index, (key, value)) in map.iter().enumerate() {
                    write!(f, "{}{}: {}", comma(index), Nested(&key.to_value()), Nested(value))?;
                }
                f.write_str("}")
            }
        }
    }
}

/// A value as it is printed inside a list or a map, where strings are quoted.
struct Nested<'a>(&'a Value);

impl Display for Nested<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Value::String(text) = self.0 else { return self.0.fmt(f) };
        let escapes = [('\\', r"\\"), ('"', "\\\""), ('\n', r"\n"), ('\r', r"\r"), ('\t', r"\t")];
        let escaped = escapes.iter().fold(text.to_string(), |text, (c, to)| text.replace(*c, to));
        write!(f, "\"{escaped}\"")
    }
}
