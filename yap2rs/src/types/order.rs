//! Which types have an order, and which can be keys.

use super::{DeclaredKind, Kinds, Type};

/// How far the values of a type are ordered. A list or a tuple is like the worst of its parts.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Ordered {
    Totally,
    ButForNan,
    /// It has a dynamic part, so two values may turn out to have no order.
    IfChecked,
    No,
}

impl Type {
    pub fn ordered(&self) -> Ordered {
        if *self == Self::Bool { Ordered::No } else { self.ordered_as_part() }
    }

    /// Inside a list or a tuple, bools have an order too.
    fn ordered_as_part(&self) -> Ordered {
        match self {
            Self::Never | Self::Int | Self::Sized(_) | Self::Bool | Self::Str => Ordered::Totally,
            Self::Decimal | Self::Date => Ordered::Totally,
            Self::Float | Self::Number => Ordered::ButForNan,
            Self::Dyn(_) => Ordered::IfChecked,
            Self::List(_) | Self::Tuple(_) => {
                self.parts().map(Self::ordered_as_part).max().unwrap_or(Ordered::Totally)
            }
            Self::Unit
            | Self::Map(..)
            | Self::Record(_)
            | Self::Declared(_)
            | Self::MaybeUnset(_)
            | Self::Null
            | Self::Nullable(_)
            | Self::Array(_)
            | Self::Cell(_)
            | Self::Instance(_)
            | Self::Host(_)
            | Self::IndexedStr
            | Self::Queue(_)
            | Self::Table(_)
            | Self::Memory => Ordered::No,
        }
    }

    /// The type that a value has once it has been accepted as a key, if it can be.
    pub fn as_key(&self) -> Option<Self> {
        match self {
            Self::Never | Self::Date => Some(self.clone()),
            Self::Tuple(parts) => {
                parts.iter().map(Self::as_key).collect::<Option<_>>().map(Self::Tuple)
            }
            Self::Declared(declared) => {
                (declared.kind == DeclaredKind::FieldlessEnum).then(|| self.clone())
            }
            Self::Nullable(_) => None,
            _ => Some(Self::of(self.kinds() & Kinds::KEY)).filter(|key| *key != Self::Never),
        }
    }
}
