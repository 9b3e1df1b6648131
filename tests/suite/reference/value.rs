//! Values: how they are taken apart, compared and printed.

use super::types::Constructor;
use super::{Evaluated, error};
use std::collections::BTreeMap;
use std::fmt::{self, Display, Formatter};
use std::rc::Rc;

/// A value with parts is shared until one of its holders changes it, which then gets a copy.
#[derive(Clone)]
pub enum Value {
    None,
    Int(i64),
    Float(f64),
    Bool(bool),
    String(Rc<str>),
    List(Rc<Vec<Value>>),
    Map(Rc<BTreeMap<Key, Value>>),
    Tuple(Rc<Vec<Value>>),
    /// A record or a case of an enum, with its fields in the order of their declaration.
    Constructed(Rc<Constructor>, Rc<Vec<Value>>),
}

/// The derived order is the language's: ints come before strings.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Key {
    Int(i64),
    String(Rc<str>),
    Tuple(Vec<Key>),
    Case(Rc<Constructor>),
}

/// A step from a value to one of its parts: `[index]` or `.name`.
pub enum Step<'a> {
    Index(Value),
    Field(&'a str),
}

impl Step<'_> {
    pub fn as_key(&self) -> Evaluated<Key> {
        match self {
            Self::Index(index) => index.as_key(),
            Self::Field(name) => Ok(Key::String((*name).into())),
        }
    }
}

impl Key {
    pub fn to_value(&self) -> Value {
        match self {
            Self::Int(int) => Value::Int(*int),
            Self::String(text) => Value::String(text.clone()),
            Self::Tuple(parts) => Value::tuple(parts.iter().map(Self::to_value)),
            Self::Case(constructor) => Value::Constructed(constructor.clone(), Rc::default()),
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

    pub fn tuple(parts: impl IntoIterator<Item = Self>) -> Self {
        Self::Tuple(Rc::new(parts.into_iter().collect()))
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
        match self {
            Self::String(text) => Ok(Key::String(text.clone())),
            Self::Tuple(parts) => {
                parts.iter().map(Self::as_key).collect::<Evaluated<_>>().map(Key::Tuple)
            }
            Self::Constructed(case, _) if case.is_key => Ok(Key::Case(case.clone())),
            int => int.as_int().map(Key::Int),
        }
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

    pub fn is_none(&self) -> bool {
        matches!(self, Self::None)
    }

    /// What `type_of` gives.
    pub fn type_name(&self) -> &str {
        match self {
            Self::None => "None",
            Self::Int(_) => "int",
            Self::Float(_) => "float",
            Self::Bool(_) => "bool",
            Self::String(_) => "string",
            Self::List(_) => "list",
            Self::Map(_) => "map",
            Self::Tuple(_) => "tuple",
            Self::Constructed(constructor, _) => &constructor.type_name,
        }
    }

    /// Where a step leads among the parts of a list, a tuple or a record.
    pub fn position(&self, step: &Step) -> Evaluated<usize> {
        match (self, step) {
            (Self::List(parts) | Self::Tuple(parts), Step::Index(index)) => {
                index.as_index(parts.len())
            }
            (Self::Constructed(record, _), Step::Field(name)) if record.position.is_none() => {
                record.field_index(name).map_or_else(|| error("unknown field"), Ok)
            }
            _ => error(format!("a value of type {} has no such part", self.type_name())),
        }
    }

    pub fn part(&self, step: &Step) -> Evaluated {
        match (self, step) {
            (Self::Map(map), _) => {
                map.get(&step.as_key()?).cloned().map_or_else(|| error("missing key"), Ok)
            }
            (Self::String(_), Step::Index(_)) => Self::list(self.items()?).part(step),
            (Self::List(parts) | Self::Tuple(parts) | Self::Constructed(_, parts), _) => {
                Ok(parts[self.position(step)?].clone())
            }
            _ => self.mismatch("a value with parts"),
        }
    }

    pub fn part_mut(&mut self, step: &Step) -> Evaluated<&mut Self> {
        if let Self::Map(map) = self {
            let value = Rc::make_mut(map).get_mut(&step.as_key()?);
            return value.map_or_else(|| error("missing key"), Ok);
        }
        let position = self.position(step)?;
        let (Self::List(parts) | Self::Tuple(parts) | Self::Constructed(_, parts)) = self else {
            unreachable!("no other value has a position");
        };
        Ok(&mut Rc::make_mut(parts)[position])
    }

    /// Replaces a part, or adds a key to a map.
    pub fn set_part(&mut self, step: &Step, value: Self) -> Evaluated<()> {
        if let Self::Map(map) = self {
            Rc::make_mut(map).insert(step.as_key()?, value);
        } else {
            *self.part_mut(step)? = value;
        }
        Ok(())
    }

    /// The parts of a tuple or a list that must have this many.
    pub fn unpack(&self, count: usize) -> Evaluated<&[Self]> {
        match self {
            Self::List(parts) | Self::Tuple(parts) if parts.len() == count => Ok(parts),
            _ => self.mismatch(&format!("{count} parts")),
        }
    }

    /// What `for` visits: a list's elements, a string's characters or a map's keys.
    pub fn items(&self) -> Evaluated<Vec<Self>> {
        match self {
            Self::List(list) => Ok(list.to_vec()),
            Self::String(text) => Ok(text.chars().map(|c| Self::string(c.to_string())).collect()),
            Self::Map(map) => Ok(map.keys().map(Key::to_value).collect()),
            Self::None
            | Self::Int(_)
            | Self::Float(_)
            | Self::Bool(_)
            | Self::Tuple(_)
            | Self::Constructed(..) => self.mismatch("a collection"),
        }
    }

    /// Equality as it is between parts, where values of different types are just unequal.
    pub fn equals(&self, other: &Self) -> bool {
        let all_equal = |a: &[Self], b: &[Self]| {
            a.len() == b.len() && a.iter().zip(b).all(|(a, b)| a.equals(b))
        };
        match (self, other) {
            (Self::None, Self::None) => true,
            (Self::Int(a), Self::Int(b)) => a == b,
            (Self::Int(_) | Self::Float(_), Self::Int(_) | Self::Float(_)) => {
                self.as_float().ok() == other.as_float().ok()
            }
            (Self::Bool(a), Self::Bool(b)) => a == b,
            (Self::String(a), Self::String(b)) => a == b,
            (Self::List(a), Self::List(b)) | (Self::Tuple(a), Self::Tuple(b)) => all_equal(a, b),
            (Self::Map(a), Self::Map(b)) => {
                a.keys().eq(b.keys()) && a.values().zip(b.values()).all(|(a, b)| a.equals(b))
            }
            (Self::Constructed(a, a_fields), Self::Constructed(b, b_fields)) => {
                a == b && all_equal(a_fields, b_fields)
            }
            _ => false,
        }
    }

    /// The number of values and bytes of text that a copy with nothing shared would hold.
    pub fn size(&self) -> usize {
        1 + match self {
            Self::None | Self::Int(_) | Self::Float(_) | Self::Bool(_) => 0,
            Self::String(text) => text.len(),
            Self::List(parts) | Self::Tuple(parts) | Self::Constructed(_, parts) => {
                parts.iter().map(Self::size).sum()
            }
            Self::Map(map) => map.iter().map(|(key, it)| key.to_value().size() + it.size()).sum(),
        }
    }
}

impl Display for Value {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let comma = |index: usize| if index == 0 { "" } else { ", " };
        match self {
            Self::None => f.write_str("None"),
            Self::Int(int) => write!(f, "{int}"),
            Self::Float(float) => write!(f, "{float:?}"),
            Self::Bool(bool) => write!(f, "{bool}"),
            Self::String(text) => f.write_str(text),
            Self::List(parts) | Self::Tuple(parts) => {
                let (open, close) =
                    if matches!(self, Self::List(_)) { ("[", "]") } else { ("(", ")") };
                f.write_str(open)?;
                for (index, part) in parts.iter().enumerate() {
                    write!(f, "{}{}", comma(index), Nested(part))?;
                }
                f.write_str(close)
            }
            Self::Constructed(case, values) if values.is_empty() && case.position.is_some() => {
                f.write_str(&case.name)
            }
            Self::Constructed(constructor, values) => {
                write!(f, "{}(", constructor.name)?;
                for (index, (name, _)) in constructor.fields.iter().enumerate() {
                    write!(f, "{}{name}: {}", comma(index), Nested(&values[index]))?;
                }
                f.write_str(")")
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

/// A value as it is printed inside another, where strings are quoted.
struct Nested<'a>(&'a Value);

impl Display for Nested<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Value::String(text) = self.0 else { return self.0.fmt(f) };
        let escapes = [('\\', r"\\"), ('"', "\\\""), ('\n', r"\n"), ('\r', r"\r"), ('\t', r"\t")];
        let escaped = escapes.iter().fold(text.to_string(), |text, (c, to)| text.replace(*c, to));
        write!(f, "\"{escaped}\"")
    }
}
