//! Types, as programs declare them and as inference finds them.

use std::fmt;
use std::ops::{BitAnd, BitOr};
use std::sync::Arc;

/// A set of the kinds that a value can have at run time.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Kinds(u16);

impl Kinds {
    pub const NONE: Self = Self(0);
    pub const INT: Self = Self(1);
    pub const FLOAT: Self = Self(2);
    pub const BOOL: Self = Self(4);
    pub const STR: Self = Self(8);
    pub const LIST: Self = Self(16);
    pub const MAP: Self = Self(32);
    pub const NUMBER: Self = Self::INT.or(Self::FLOAT);
    pub const KEY: Self = Self::INT.or(Self::STR);
    pub const ANY: Self = Self(63);

    const NAMES: [(Self, &str); 6] = [
        (Self::INT, "int"),
        (Self::FLOAT, "float"),
        (Self::BOOL, "bool"),
        (Self::STR, "string"),
        (Self::LIST, "list"),
        (Self::MAP, "map"),
    ];

    pub const fn or(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn meets(self, other: Self) -> bool {
        self & other != Self::NONE
    }

    pub fn is_within(self, other: Self) -> bool {
        self & other == self
    }
}

impl BitOr for Kinds {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        self.or(other)
    }
}

impl BitAnd for Kinds {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl fmt::Display for Kinds {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if Self::ANY.is_within(*self) {
            return f.write_str("any");
        }
        let names = Self::NAMES.iter().filter(|(kind, _)| self.meets(*kind)).map(|(_, name)| *name);
        f.write_str(&names.collect::<Vec<_>>().join(" or "))
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct RecordId(pub usize);

#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub enum Type {
    /// No value gets here: the elements of `[]`, or the result of an operation that always fails.
    #[default]
    Never,
    /// The result of an operation that is run only for its effect.
    Unit,
    Int,
    Float,
    /// An int on some paths and a float on others.
    Number,
    Bool,
    Str,
    List(Arc<Type>),
    Map(Arc<Type>, Arc<Type>),
    /// A map that is only ever used with one set of constant keys.
    Record(RecordId),
    /// A value that carries its kind, which is one of these.
    Dyn(Kinds),
    /// A variable that may be unset, or a result that may be absent.
    Optional(Arc<Type>),
}

impl Type {
    pub const ANY: Self = Self::Dyn(Kinds::ANY);

    pub fn list(item: Self) -> Self {
        Self::List(Arc::new(item))
    }

    pub fn map(key: Self, value: Self) -> Self {
        Self::Map(Arc::new(key), Arc::new(value))
    }

    pub fn optional(inner: Self) -> Self {
        Self::Optional(Arc::new(inner))
    }

    /// The plainest type that holds every value of these kinds.
    pub fn of(kinds: Kinds) -> Self {
        match kinds {
            Kinds::NONE => Self::Never,
            Kinds::INT => Self::Int,
            Kinds::FLOAT => Self::Float,
            Kinds::NUMBER => Self::Number,
            Kinds::BOOL => Self::Bool,
            Kinds::STR => Self::Str,
            _ => Self::Dyn(kinds),
        }
    }

    pub fn kinds(&self) -> Kinds {
        match self {
            Self::Never | Self::Unit => Kinds::NONE,
            Self::Int => Kinds::INT,
            Self::Float => Kinds::FLOAT,
            Self::Number => Kinds::NUMBER,
            Self::Bool => Kinds::BOOL,
            Self::Str => Kinds::STR,
            Self::List(_) => Kinds::LIST,
            Self::Map(..) | Self::Record(_) => Kinds::MAP,
            Self::Dyn(kinds) => *kinds,
            Self::Optional(inner) => inner.kinds(),
        }
    }

    /// The least type that holds the values of both.
    pub fn join(&self, other: &Self) -> Self {
        match (self, other) {
            (Self::Never, ty) | (ty, Self::Never) => ty.clone(),
            _ if self == other => self.clone(),
            (Self::List(a), Self::List(b)) => Self::list(a.join(b)),
            (Self::Map(k, a), Self::Map(l, b)) => Self::map(k.join(l), a.join(b)),
            (Self::Dyn(_), _) | (_, Self::Dyn(_)) => Self::Dyn(self.kinds() | other.kinds()),
            _ => Self::of(self.kinds() | other.kinds()),
        }
    }

    /// Fills the holes that empty literals left in this type with the same parts of `hint`.
    pub fn filled(&self, hint: &Self) -> Self {
        let part = |mine: &Self, hint: &Self| {
            if *mine == Self::Never { hint.clone() } else { mine.filled(hint) }
        };
        match (self, hint) {
            (Self::List(a), Self::List(b)) => Self::list(part(a, b)),
            (Self::Map(k, a), Self::Map(l, b)) => Self::map(part(k, l), part(a, b)),
            _ => self.clone(),
        }
    }

    /// Whether both have one type in Rust.
    pub fn has_layout_of(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Dyn(_), Self::Dyn(_)) => true,
            (Self::List(a), Self::List(b)) | (Self::Optional(a), Self::Optional(b)) => {
                a.has_layout_of(b)
            }
            (Self::Map(k, a), Self::Map(l, b)) => k.has_layout_of(l) && a.has_layout_of(b),
            _ => self == other,
        }
    }

    pub fn is_copy(&self) -> bool {
        match self {
            Self::Never | Self::Unit | Self::Int | Self::Float | Self::Number | Self::Bool => true,
            Self::Str | Self::List(_) | Self::Map(..) | Self::Record(_) | Self::Dyn(_) => false,
            Self::Optional(inner) => inner.is_copy(),
        }
    }

    pub fn is_dyn(&self) -> bool {
        matches!(self, Self::Dyn(_))
    }

    /// The type of a list's elements, a map's values or what an optional holds.
    pub fn inner(&self) -> Option<&Self> {
        match self {
            Self::List(inner) | Self::Map(_, inner) | Self::Optional(inner) => Some(inner),
            _ => None,
        }
    }

    /// This type, then the type inside it, and so on.
    pub fn layers(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(Some(self), |ty| ty.inner())
    }

    pub fn has_hole(&self) -> bool {
        self.layers().skip(1).any(|ty| *ty == Self::Never)
    }

    pub fn record(&self) -> Option<RecordId> {
        self.layers().find_map(|ty| if let Self::Record(id) = ty { Some(*id) } else { None })
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Never => f.write_str("_"),
            Self::Unit => f.write_str("nothing"),
            Self::List(item) => write!(f, "[{item}]"),
            Self::Map(key, value) => write!(f, "{{{key}: {value}}}"),
            Self::Optional(inner) => write!(f, "{inner}?"),
            _ => self.kinds().fmt(f),
        }
    }
}
