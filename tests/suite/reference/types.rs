//! Declared types, and the checks that they ask for.

use super::Evaluated;
use super::value::Value;
use std::rc::Rc;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Type {
    /// Written `any`, or not written at all.
    Any,
    Int,
    Float,
    Bool,
    String,
    List(Rc<Type>),
    Map(Rc<Type>, Rc<Type>),
    Tuple(Rc<[Type]>),
    Optional(Rc<Type>),
    /// A record or an enum.
    Named(Rc<str>),
}

/// A record, or one case of an enum. The derived order of an enum's cases is that of `position`.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Constructor {
    pub type_name: String,
    /// Which case of its enum this is. A record has no position.
    pub position: Option<usize>,
    /// The name of the record or of the case.
    pub name: String,
    pub fields: Vec<(String, Type)>,
    /// Whether this is a case of an enum in which no case has fields.
    pub is_key: bool,
}

impl Constructor {
    pub fn field_index(&self, name: &str) -> Option<usize> {
        self.fields.iter().position(|(field, _)| field == name)
    }
}

impl Type {
    /// The value as an argument, a result or a field of this type.
    pub fn convert(&self, value: Value) -> Evaluated {
        match (self.without_none(), &value) {
            (Self::Float, Value::Int(int)) => Ok(Value::Float(*int as f64)),
            _ => self.check(value),
        }
    }

    pub fn check(&self, value: Value) -> Evaluated {
        if self.holds(&value) { Ok(value) } else { value.mismatch("the declared type") }
    }

    /// `T` for `T?`, and any other type as it is.
    pub fn without_none(&self) -> &Self {
        if let Self::Optional(inner) = self { inner } else { self }
    }

    fn holds(&self, value: &Value) -> bool {
        match self {
            Self::Any => true,
            Self::Int => matches!(value, Value::Int(_)),
            Self::Float => matches!(value, Value::Float(_)),
            Self::Bool => matches!(value, Value::Bool(_)),
            Self::String => matches!(value, Value::String(_)),
            Self::List(element) => {
                value.as_list().is_ok_and(|list| list.iter().all(|it| element.holds(it)))
            }
            Self::Map(key_type, value_type) => value.as_map().is_ok_and(|map| {
                map.keys().all(|key| key_type.holds(&key.to_value()))
                    && map.values().all(|value| value_type.holds(value))
            }),
            Self::Tuple(types) => matches!(value, Value::Tuple(parts)
                if parts.len() == types.len()
                    && types.iter().zip(parts.iter()).all(|(ty, part)| ty.holds(part))),
            Self::Optional(inner) => value.is_none() || inner.holds(value),
            Self::Named(name) => matches!(value, Value::Constructed(constructor, _)
                if constructor.type_name == **name),
        }
    }
}
