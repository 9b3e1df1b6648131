//! Types, as programs declare them and as inference finds them.

use std::fmt;
use std::ops::{BitAnd, BitOr};
use std::sync::Arc;

/// A set of the kinds that a value can have at run time.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Kinds(u8);

impl Kinds {
    pub const NONE: Self = Self(0);
    pub const INT: Self = Self(1);
    pub const FLOAT: Self = Self(2);
    pub const BOOL: Self = Self(4);
    pub const STR: Self = Self(8);
    pub const LIST: Self = Self(16);
    pub const MAP: Self = Self(32);
    pub const NULL: Self = Self(64);
    /// Anything that is shared rather than copied.
    pub const REFERENCE: Self = Self(128);

    pub const NUMBER: Self = Self::INT.or(Self::FLOAT);
    pub const KEY: Self = Self::INT.or(Self::STR);
    pub const ANY: Self = Self(255);

    const NAMES: [(Self, &str); 8] = [
        (Self::INT, "int"),
        (Self::FLOAT, "float"),
        (Self::BOOL, "bool"),
        (Self::STR, "string"),
        (Self::LIST, "list"),
        (Self::MAP, "map"),
        (Self::NULL, "null"),
        (Self::REFERENCE, "reference"),
    ];

    pub const fn or(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    /// Whether the two sets have a kind in common.
    pub fn meets(self, other: Self) -> bool {
        self & other != Self::NONE
    }

    /// Whether this set is a subset of `other`.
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

/// Identifies a place in the source that allocates shared arrays or cells. All that it allocates
/// has one element type, which [`crate::ir::Program::sites`] holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct SiteId(pub usize);

/// The integer types other than the 64-bit one.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Width {
    U8,
    I16,
    U16,
    I32,
    U32,
}

impl Width {
    /// Truncates a value to this width, as a cast does.
    pub fn wrap(self, value: i64) -> i64 {
        match self {
            Self::U8 => (value as u8).into(),
            Self::I16 => (value as i16).into(),
            Self::U16 => (value as u16).into(),
            Self::I32 => (value as i32).into(),
            Self::U32 => (value as u32).into(),
        }
    }

    pub fn name(self) -> &'static str {
        ["u8", "i16", "u16", "i32", "u32"][self as usize]
    }

    pub fn bits(self) -> u8 {
        [8, 16, 16, 32, 32][self as usize]
    }
}

#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub enum Type {
    /// The type with no values: that of the elements of `[]`, or of an operation that always fails.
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
    /// A dynamic value, which is tagged with its kind at run time. The kind is one of these.
    Dyn(Kinds),
    /// A variable that may be unset, or a result that may be absent.
    MaybeUnset(Arc<Type>),
    /// An integer narrower than 64 bits.
    Sized(Width),
    Null,
    /// Null, or a value of a type that is neither nullable nor dynamic.
    Nullable(Arc<Type>),
    /// A list that is shared rather than copied.
    Array(SiteId),
    /// A variable that closures capture by reference.
    Cell(SiteId),
    /// A shared struct: an object with fixed fields, or a closure of a known function.
    Instance(RecordId),
    /// 64 KiB that are addressed by the byte.
    Memory,
}

impl Type {
    pub const ANY: Self = Self::Dyn(Kinds::ANY);

    pub fn list(item: Self) -> Self {
        Self::List(Arc::new(item))
    }

    pub fn map(key: Self, value: Self) -> Self {
        Self::Map(Arc::new(key), Arc::new(value))
    }

    pub fn maybe_unset(inner: Self) -> Self {
        Self::MaybeUnset(Arc::new(inner))
    }

    /// The most specific type that holds every value of these kinds.
    pub fn of(kinds: Kinds) -> Self {
        match kinds {
            Kinds::NONE => Self::Never,
            Kinds::INT => Self::Int,
            Kinds::FLOAT => Self::Float,
            Kinds::NUMBER => Self::Number,
            Kinds::BOOL => Self::Bool,
            Kinds::STR => Self::Str,
            Kinds::NULL => Self::Null,
            _ => Self::Dyn(kinds),
        }
    }

    pub fn kinds(&self) -> Kinds {
        match self {
            Self::Never | Self::Unit => Kinds::NONE,
            Self::Int | Self::Sized(_) => Kinds::INT,
            Self::Float => Kinds::FLOAT,
            Self::Number => Kinds::NUMBER,
            Self::Bool => Kinds::BOOL,
            Self::Str => Kinds::STR,
            Self::List(_) => Kinds::LIST,
            Self::Map(..) | Self::Record(_) => Kinds::MAP,
            Self::Dyn(kinds) => *kinds,
            Self::MaybeUnset(inner) => inner.kinds(),
            Self::Null => Kinds::NULL,
            Self::Nullable(inner) => inner.kinds() | Kinds::NULL,
            Self::Array(_) | Self::Cell(_) | Self::Instance(_) | Self::Memory => Kinds::REFERENCE,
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
            // Converting the other value to this type merges the two sites.
            (Self::Array(a), Self::Array(b)) => Self::Array(*a.min(b)),
            (Self::Cell(a), Self::Cell(b)) => Self::Cell(*a.min(b)),
            (Self::Null | Self::Nullable(_), _) | (_, Self::Null | Self::Nullable(_)) => {
                match self.without_null().join(other.without_null()) {
                    Self::Dyn(kinds) => Self::Dyn(kinds | Kinds::NULL),
                    ty => Self::Nullable(Arc::new(ty)),
                }
            }
            _ => Self::of(self.kinds() | other.kinds()),
        }
    }

    fn without_null(&self) -> &Self {
        match self {
            Self::Null => &Self::Never,
            Self::Nullable(inner) => inner,
            Self::Never
            | Self::Unit
            | Self::Int
            | Self::Float
            | Self::Number
            | Self::Bool
            | Self::Str
            | Self::List(_)
            | Self::Map(..)
            | Self::Record(_)
            | Self::Dyn(_)
            | Self::MaybeUnset(_)
            | Self::Sized(_)
            | Self::Array(_)
            | Self::Cell(_)
            | Self::Instance(_)
            | Self::Memory => self,
        }
    }

    /// Replaces each hole in this type with the corresponding part of `hint`. A hole is the `Never`
    /// that an empty literal leaves: `[_]` with the hint `[int]` gives `[int]`.
    pub fn with_holes_from(&self, hint: &Self) -> Self {
        let part = |mine: &Self, hint: &Self| {
            if *mine == Self::Never { hint.clone() } else { mine.with_holes_from(hint) }
        };
        match (self, hint) {
            (Self::List(a), Self::List(b)) => Self::list(part(a, b)),
            (Self::Map(k, a), Self::Map(l, b)) => Self::map(part(k, l), part(a, b)),
            _ => self.clone(),
        }
    }

    /// Whether both types are the same type in Rust, once their sites are merged.
    pub fn has_layout_of(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Dyn(_), Self::Dyn(_))
            | (Self::Array(_), Self::Array(_))
            | (Self::Cell(_), Self::Cell(_)) => true,
            (Self::Nullable(a), Self::Nullable(b)) => a.has_layout_of(b),
            (Self::List(a), Self::List(b)) | (Self::MaybeUnset(a), Self::MaybeUnset(b)) => {
                a.has_layout_of(b)
            }
            (Self::Map(k, a), Self::Map(l, b)) => k.has_layout_of(l) && a.has_layout_of(b),
            _ => self == other,
        }
    }

    /// Whether the type is `Copy` in Rust. A record never counts, since its fields are not known
    /// here.
    pub fn is_copy(&self) -> bool {
        match self {
            Self::Never | Self::Unit | Self::Int | Self::Float | Self::Number | Self::Bool => true,
            Self::Str | Self::List(_) | Self::Map(..) | Self::Record(_) | Self::Dyn(_) => false,
            Self::Sized(_) | Self::Null => true,
            Self::Array(_) | Self::Cell(_) | Self::Instance(_) | Self::Memory => false,
            Self::MaybeUnset(inner) | Self::Nullable(inner) => inner.is_copy(),
        }
    }

    /// Whether a constant of this type is a `const` in Rust, rather than a `static` built on first use.
    pub fn is_rust_const(&self) -> bool {
        let is_scalar =
            |ty: &Self| matches!(ty, Self::Int | Self::Sized(_) | Self::Float | Self::Bool);
        is_scalar(self) || *self == Self::Str || matches!(self, Self::List(item) if is_scalar(item))
    }

    pub fn is_dyn(&self) -> bool {
        matches!(self, Self::Dyn(_))
    }

    /// The type of a list's elements, of a map's values, or of an optional or nullable value.
    pub fn inner(&self) -> Option<&Self> {
        match self {
            Self::List(inner)
            | Self::Map(_, inner)
            | Self::MaybeUnset(inner)
            | Self::Nullable(inner) => Some(inner),
            Self::Never
            | Self::Unit
            | Self::Int
            | Self::Float
            | Self::Number
            | Self::Bool
            | Self::Str
            | Self::Record(_)
            | Self::Dyn(_)
            | Self::Sized(_)
            | Self::Null
            | Self::Array(_)
            | Self::Cell(_)
            | Self::Instance(_)
            | Self::Memory => None,
        }
    }

    /// This type, then the type inside it, and so on.
    pub fn layers(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(Some(self), |ty| ty.inner())
    }

    /// Whether an element type is still unknown, as in the types of `[]` and `[[]]`.
    pub fn has_hole(&self) -> bool {
        self.layers().skip(1).any(|ty| *ty == Self::Never)
    }

    pub fn site(&self) -> Option<SiteId> {
        if let Self::Array(site) | Self::Cell(site) = self { Some(*site) } else { None }
    }

    /// The outermost record or instance in this type, looking through lists, maps and optionals.
    pub fn record(&self) -> Option<RecordId> {
        self.layers().find_map(|ty| {
            if let Self::Record(id) | Self::Instance(id) = ty { Some(*id) } else { None }
        })
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Never => f.write_str("_"),
            Self::Unit => f.write_str("nothing"),
            Self::List(item) => write!(f, "[{item}]"),
            Self::Map(key, value) => write!(f, "{{{key}: {value}}}"),
            Self::MaybeUnset(inner) => write!(f, "{inner}?"),
            Self::Sized(width) => f.write_str(width.name()),
            Self::Nullable(inner) => write!(f, "{inner} or null"),
            Self::Array(_) => f.write_str("array"),
            Self::Cell(_) => f.write_str("cell"),
            Self::Instance(_) => f.write_str("object"),
            Self::Memory => f.write_str("memory"),
            Self::Int
            | Self::Float
            | Self::Number
            | Self::Bool
            | Self::Str
            | Self::Record(_)
            | Self::Dyn(_)
            | Self::Null => self.kinds().fmt(f),
        }
    }
}
