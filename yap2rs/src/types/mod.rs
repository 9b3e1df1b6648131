//! Types, as programs declare them and as inference finds them.

mod host;
mod kinds;
mod order;
mod visit;

pub use host::{Host, RustNumber};
pub use kinds::Kinds;
pub use order::Ordered;

use std::fmt;
use std::sync::Arc;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct RecordId(pub usize);

/// The index of a record or an enum in [`crate::hir::Program::types`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct TypeId(pub usize);

/// A record or an enum that the program declares. Its fields are in its
/// [`TypeDefinition`](crate::hir::TypeDefinition).
#[derive(Debug, PartialEq, Eq, Hash)]
pub struct Declared {
    pub id: TypeId,
    pub name: String,
    pub kind: DeclaredKind,
    /// Whether it is a type of the crate that embeds the program, so that none of its traits is known.
    pub is_hosts: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum DeclaredKind {
    Record,
    Enum,
    /// An enum whose cases have no fields. It is `Copy`, and can be a key.
    FieldlessEnum,
}

impl Declared {
    pub fn is_enum(&self) -> bool {
        self.kind != DeclaredKind::Record
    }
}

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
    /// An exact decimal. An int that meets one is converted.
    Decimal,
    Date,
    Bool,
    Str,
    List(Arc<Type>),
    Map(Arc<Type>, Arc<Type>),
    /// A string that knows where its characters start. Only `optimize::representations` makes one.
    IndexedStr,
    /// A list that can lose its first element at no cost. The same pass makes it.
    Queue(Arc<Type>),
    /// A map that is only ever used with one set of constant keys, and so becomes a struct. A record
    /// that the program declares is [`Self::Declared`].
    Record(RecordId),
    Tuple(Arc<[Type]>),
    Declared(Arc<Declared>),
    /// A dynamic value, which is tagged with its kind at run time. The kind is one of these.
    Dyn(Kinds),
    /// A variable that may be unset, or a result that may be absent.
    MaybeUnset(Arc<Type>),
    /// An integer narrower than 64 bits.
    Sized(Width),
    /// The null of a sibling language. YAP's `None` has the type [`Self::none`].
    Null,
    /// Null, or a value of a type that is neither nullable nor dynamic. In YAP it is written `T?`.
    Nullable(Arc<Type>),
    /// A list that is shared rather than copied.
    Array(SiteId),
    /// A shared object whose keys are computed. Its values have one type.
    Table(SiteId),
    /// A variable that closures capture by reference.
    Cell(SiteId),
    /// A shared struct: an object with fixed fields, or a closure of a known function.
    Instance(RecordId),
    /// 64 KiB that are addressed by the byte.
    Memory,
    /// Data of the crate that embeds the program, in a Rust type of that crate's choosing.
    Host(Arc<Host>),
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

    /// The type of YAP's `None`, which like that of `[]` has a hole for a later use to fill.
    pub fn none() -> Self {
        Self::Nullable(Arc::new(Self::Never))
    }

    pub fn is_none(&self) -> bool {
        matches!(self, Self::Nullable(inner) if **inner == Self::Never)
    }

    /// The type `T?`.
    pub fn or_none(&self) -> Self {
        self.join(&Self::none())
    }

    /// The most specific type that holds every value of these kinds.
    pub fn of(kinds: Kinds) -> Self {
        match kinds {
            Kinds::NONE => Self::Never,
            Kinds::INT => Self::Int,
            Kinds::FLOAT => Self::Float,
            Kinds::NUMBER => Self::Number,
            Kinds::DECIMAL | Kinds::EXACT => Self::Decimal,
            Kinds::DATE => Self::Date,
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
            Self::Decimal => Kinds::DECIMAL,
            Self::Date => Kinds::DATE,
            Self::Bool => Kinds::BOOL,
            Self::Str | Self::IndexedStr => Kinds::STR,
            Self::List(_) | Self::Queue(_) => Kinds::LIST,
            Self::Map(..) | Self::Record(_) => Kinds::MAP,
            Self::Tuple(_) => Kinds::TUPLE,
            Self::Declared(declared) if declared.is_enum() => Kinds::ENUM,
            Self::Declared(_) => Kinds::RECORD,
            Self::Dyn(kinds) => *kinds,
            Self::MaybeUnset(inner) => inner.kinds(),
            Self::Null => Kinds::NULL,
            Self::Nullable(inner) => inner.kinds() | Kinds::NULL,
            Self::Array(_) | Self::Cell(_) | Self::Table(_) | Self::Instance(_) | Self::Memory => {
                Kinds::REFERENCE
            }
            Self::Host(_) => self.seen_by_yap().kinds(),
        }
    }

    /// The least type that holds the values of both.
    pub fn join(&self, other: &Self) -> Self {
        match (self, other) {
            (Self::Never, ty) | (ty, Self::Never) => ty.clone(),
            _ if self == other => self.clone(),
            (Self::List(a), Self::List(b)) => Self::list(a.join(b)),
            (Self::Map(k, a), Self::Map(l, b)) => Self::map(k.join(l), a.join(b)),
            (Self::Tuple(a), Self::Tuple(b)) if a.len() == b.len() => {
                Self::Tuple(a.iter().zip(b.iter()).map(|(a, b)| a.join(b)).collect())
            }
            (Self::Dyn(_), _) | (_, Self::Dyn(_)) => Self::Dyn(self.kinds() | other.kinds()),
            // Converting the other value to this type merges the two sites.
            (Self::Array(a), Self::Array(b)) => Self::Array(*a.min(b)),
            (Self::Cell(a), Self::Cell(b)) => Self::Cell(*a.min(b)),
            (Self::Table(a), Self::Table(b)) => Self::Table(*a.min(b)),
            (Self::Null | Self::Nullable(_), _) | (_, Self::Null | Self::Nullable(_)) => {
                match self.without_null().join(other.without_null()) {
                    Self::Dyn(kinds) => Self::Dyn(kinds | Kinds::NULL),
                    ty => Self::Nullable(Arc::new(ty)),
                }
            }
            _ => Self::of(self.kinds() | other.kinds()),
        }
    }

    /// `T` for `T?`, and any other type as it is.
    pub fn without_null(&self) -> &Self {
        if let Self::Nullable(inner) = self {
            inner
        } else if *self == Self::Null {
            &Self::Never
        } else {
            self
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
            (Self::Tuple(a), Self::Tuple(b)) if a.len() == b.len() => {
                Self::Tuple(a.iter().zip(b.iter()).map(|(a, b)| part(a, b)).collect())
            }
            (Self::Nullable(a), Self::Nullable(b)) => Self::Nullable(Arc::new(part(a, b))),
            (Self::Nullable(a), _) => Self::Nullable(Arc::new(a.with_holes_from(hint))),
            (_, Self::Nullable(b)) => self.with_holes_from(b),
            _ => self.clone(),
        }
    }

    /// Whether both types are the same type in Rust, once their sites are merged.
    pub fn has_layout_of(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Dyn(_), Self::Dyn(_))
            | (Self::Array(_), Self::Array(_))
            | (Self::Table(_), Self::Table(_))
            | (Self::Cell(_), Self::Cell(_)) => true,
            (Self::Nullable(a), Self::Nullable(b)) => a.has_layout_of(b),
            (Self::List(a), Self::List(b)) | (Self::MaybeUnset(a), Self::MaybeUnset(b)) => {
                a.has_layout_of(b)
            }
            (Self::Map(k, a), Self::Map(l, b)) => k.has_layout_of(l) && a.has_layout_of(b),
            (Self::Tuple(a), Self::Tuple(b)) => {
                a.len() == b.len() && a.iter().zip(b.iter()).all(|(a, b)| a.has_layout_of(b))
            }
            _ => self == other,
        }
    }

    /// Whether the type is `Copy` in Rust. A record or an enum with fields never counts, since its
    /// fields are not known here.
    pub fn is_copy(&self) -> bool {
        match self {
            Self::Never | Self::Unit | Self::Int | Self::Float | Self::Number | Self::Bool => true,
            Self::Str | Self::List(_) | Self::Map(..) | Self::Record(_) | Self::Dyn(_) => false,
            Self::Decimal | Self::Date | Self::Sized(_) | Self::Null => true,
            Self::Tuple(parts) => parts.iter().all(Self::is_copy),
            Self::Declared(declared) => {
                declared.kind == DeclaredKind::FieldlessEnum && !declared.is_hosts
            }
            Self::Host(_) | Self::IndexedStr | Self::Queue(_) | Self::Table(_) => false,
            Self::Array(_) | Self::Cell(_) | Self::Instance(_) | Self::Memory => false,
            Self::MaybeUnset(inner) | Self::Nullable(inner) => inner.is_copy(),
        }
    }

    pub fn is_dyn(&self) -> bool {
        matches!(self, Self::Dyn(_))
    }

    /// The type of a list's elements, of a map's values, or of an optional or nullable value.
    pub fn inner(&self) -> Option<&Self> {
        match self {
            Self::List(inner)
            | Self::Queue(inner)
            | Self::Map(_, inner)
            | Self::MaybeUnset(inner)
            | Self::Nullable(inner) => Some(inner),
            Self::Never
            | Self::Unit
            | Self::Int
            | Self::Float
            | Self::Number
            | Self::Decimal
            | Self::Date
            | Self::Bool
            | Self::Str
            | Self::Record(_)
            | Self::Dyn(_)
            | Self::Sized(_)
            | Self::Null
            | Self::Array(_)
            | Self::Cell(_)
            | Self::Instance(_)
            | Self::Tuple(_)
            | Self::Declared(_)
            | Self::Host(_)
            | Self::IndexedStr
            | Self::Table(_)
            | Self::Memory => None,
        }
    }

    pub fn as_declared(&self) -> Option<&Declared> {
        if let Self::Declared(declared) = self { Some(declared) } else { None }
    }

    /// How a run-time error names a value of this type, as in "expected a list, found None".
    pub fn described(&self) -> String {
        match self.without_null() {
            Self::Declared(declared) => format!("a value of type {}", declared.name),
            Self::Tuple(parts) => format!("a tuple of {}", parts.len()),
            Self::Never | Self::Int => "an int".to_owned(),
            Self::Number => "a number".to_owned(),
            ty => format!("a {}", ty.kinds()),
        }
    }

    pub fn site(&self) -> Option<SiteId> {
        if let Self::Array(site) | Self::Table(site) | Self::Cell(site) = self {
            Some(*site)
        } else {
            None
        }
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Never => f.write_str("_"),
            Self::Unit => f.write_str("nothing"),
            Self::List(item) => write!(f, "[{item}]"),
            Self::Map(key, value) => write!(f, "{{{key}: {value}}}"),
            Self::Tuple(parts) => {
                write!(f, "({})", Vec::from_iter(parts.iter().map(Self::to_string)).join(", "))
            }
            Self::Declared(declared) => f.write_str(&declared.name),
            Self::MaybeUnset(inner) => write!(f, "{inner} or unset"),
            Self::Sized(width) => f.write_str(width.name()),
            Self::Null => f.write_str("null"),
            Self::Nullable(_) if self.is_none() => f.write_str("None"),
            Self::Nullable(inner) if **inner == Self::Number => write!(f, "{inner} or None"),
            Self::Nullable(inner) => write!(f, "{inner}?"),
            Self::Array(_) => f.write_str("array"),
            Self::Cell(_) => f.write_str("cell"),
            Self::Instance(_) | Self::Table(_) => f.write_str("object"),
            Self::Memory => f.write_str("memory"),
            Self::IndexedStr => f.write_str("indexed string"),
            Self::Queue(item) => write!(f, "queue of {item}"),
            Self::Host(host) => host.fmt(f),
            Self::Int
            | Self::Float
            | Self::Number
            | Self::Decimal
            | Self::Date
            | Self::Bool
            | Self::Str
            | Self::Record(_)
            | Self::Dyn(_) => self.kinds().fmt(f),
        }
    }
}
