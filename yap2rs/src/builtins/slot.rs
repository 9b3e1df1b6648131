//! What the evaluator keeps in a local.

use crate::runtime::copied::value::Value;
use crate::runtime::shared::array::Array;
use crate::runtime::shared::object::Object;

/// Scalars, strings and data that is copied are values. Null and shared data are objects.
#[derive(Clone)]
pub enum Slot {
    Value(Value),
    Object(Object),
    /// The bytes of a 16-bit machine.
    #[cfg(feature = "yapl")]
    Memory(crate::runtime::yapl::Memory),
}

impl Default for Slot {
    fn default() -> Self {
        Self::Value(Value::None)
    }
}

impl From<Object> for Slot {
    fn from(object: Object) -> Self {
        Self::Value(match object {
            Object::Null => Value::None,
            Object::Bool(b) => b.into(),
            Object::Int(n) => n.into(),
            Object::Float(x) => x.into(),
            Object::Str(text) => (*text).into(),
            _ => return Self::Object(object),
        })
    }
}

impl From<Slot> for Object {
    fn from(slot: Slot) -> Self {
        match &slot {
            Slot::Object(object) => object.clone(),
            Slot::Value(Value::Bool(b)) => (*b).into(),
            Slot::Value(Value::Int(n)) => (*n).into(),
            Slot::Value(Value::Float(x)) => (*x).into(),
            Slot::Value(Value::Str(text)) => text.as_str().into(),
            Slot::Value(Value::List(items)) => Array::from(
                items.iter().map(|item| Slot::Value(item.clone()).into()).collect::<Vec<Self>>(),
            )
            .into(),
            Slot::Value(Value::None | Value::Map(_)) => Self::Null,
            #[cfg(feature = "yapl")]
            Slot::Memory(_) => unreachable!("the memory is passed to functions, and never stored"),
        }
    }
}

impl Slot {
    /// Lends the value as an object, which the slot holds from then on.
    pub fn as_object(&mut self) -> &Object {
        if !matches!(self, Self::Object(_)) {
            *self = Self::Object(std::mem::take(self).into());
        }
        match self {
            Self::Object(object) => object,
            _ => unreachable!("it has just been converted"),
        }
    }
    pub fn into_value(self) -> Value {
        if let Self::Value(value) = self { value } else { Value::default() }
    }
}
