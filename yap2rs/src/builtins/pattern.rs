//! The types in a row, which may stand for many types of the program.

use crate::types::{Kinds, Type, Width};

/// The type of an operand or of a result.
#[derive(Clone, Copy)]
pub enum Pattern {
    Int,
    Float,
    /// An int on some paths and a float on others. It also takes a plain int.
    Number,
    /// A decimal. An int is converted for it.
    Decimal,
    Date,
    Bool,
    Str,
    Null,
    Sized(Width),
    Memory,
    /// No value. For results only.
    Nothing,
    /// A type that a program has declared.
    Declared(&'static Type),

    /// Any value, which is made dynamic.
    Any,
    /// The same, for a value of one of these kinds.
    AnyOf(Kinds),
    /// A value that is dynamic already.
    Dynamic,
    /// All the remaining operands, made dynamic and passed as one slice.
    Rest,
    /// Any type of a class, which is passed as it is.
    Of(&'static Class),
    /// Anything that can be printed without being made dynamic.
    Printable,
    /// A string literal that is not empty. One of a single character is passed as a `char`.
    NonEmptyLiteral,
    /// A string literal that is a regular expression. It is passed as a compiled `&Regex`.
    Regex,
    /// A type variable. It stands for the join of all that the operands give for it, so
    /// `contains([1], 1.5)` searches a list of numbers.
    T,
    /// The same, where the join must be of this class.
    Bounded(&'static Class),
    /// A second type variable.
    U,
    /// A third, for the keys of a map.
    K,
    /// A list with a key for each element of the first operand, of a type that this pattern takes.
    /// The run-time item takes a function that gives the key of an element.
    KeysOf(&'static Pattern),
    Pair(&'static Pattern, &'static Pattern),
    /// A map from `K` to lists of `T`. For results only.
    Groups,
    /// A key that may not have the key type of the map before it, and so is made dynamic.
    ForeignKey,
    List(&'static Pattern),
    /// A map from `K` to `T`.
    Map,
    /// What the shared array or table that is the first operand holds.
    Element,
    Nullable(&'static Pattern),
    /// The type in which the first operand is passed. For results only.
    First,
    /// The same, converted back to the type that the first operand had. For results only.
    FirstAsGiven,
}

/// A set of types.
pub struct Class {
    /// The kinds of all its types, for messages.
    pub kinds: Kinds,
    pub contains: fn(&Type) -> bool,
}

impl Pattern {
    pub const LIST: Self = Self::List(&Self::T);
    pub const STRINGS: Self = Self::List(&Self::Str);
    /// Any value, as it is.
    pub const ANYTHING: Self = Self::Of(&Class { kinds: Kinds::ANY, contains: |_| true });
    pub const NOT_DYNAMIC: Self =
        Self::Of(&Class { kinds: Kinds::ANY, contains: |ty| !ty.is_dyn() });
    pub const ANY_SIZED: Self =
        Self::Of(&Class { kinds: Kinds::INT, contains: |ty| matches!(ty, Type::Sized(_)) });
    pub const ARRAY: Self =
        Self::Of(&Class { kinds: Kinds::REFERENCE, contains: |ty| matches!(ty, Type::Array(_)) });
    pub const TABLE: Self =
        Self::Of(&Class { kinds: Kinds::REFERENCE, contains: |ty| matches!(ty, Type::Table(_)) });
    /// An instance or a closure, which may be null.
    pub const INSTANCE: Self =
        Self::Of(&Class { kinds: Kinds::REFERENCE, contains: |ty| ty.record().is_some() });
    /// An array, a table, an instance or a closure, which may be null.
    pub const REFERENCE: Self = Self::Of(&Class {
        kinds: Kinds::REFERENCE,
        contains: |ty| {
            ty.any(&|ty| matches!(ty, Type::Array(_) | Type::Table(_) | Type::Instance(_)))
        },
    });

    /// The type that it stands for, if that is a decimal or a list of them.
    pub fn of_decimals(self) -> Option<Type> {
        match self {
            Self::Decimal => Some(Type::Decimal),
            Self::List(item) => item.of_decimals().map(Type::list),
            _ => None,
        }
    }

    /// The widest type that the pattern takes, as an error message names it.
    pub fn widest(self) -> Type {
        match self {
            Self::Int => Type::Int,
            // An int is converted for a float.
            Self::Float | Self::Number => Type::Number,
            Self::Bool => Type::Bool,
            Self::Decimal => Type::Dyn(Kinds::EXACT),
            Self::Date => Type::Date,
            Self::Str | Self::NonEmptyLiteral | Self::Regex => Type::Str,
            Self::Null => Type::Null,
            Self::Sized(width) => Type::Sized(width),
            Self::Memory => Type::Memory,
            Self::Nothing => Type::Unit,
            Self::Declared(Type::Float) => Type::Number,
            Self::Declared(ty) => ty.clone(),
            Self::AnyOf(kinds) => Type::Dyn(kinds),
            Self::Of(class) | Self::Bounded(class) => Type::of(class.kinds),
            Self::K | Self::ForeignKey => Type::Dyn(Kinds::ANY_KEY),
            Self::Pair(..) => Type::Dyn(Kinds::TUPLE),
            Self::List(item) | Self::KeysOf(item) => match item.widest() {
                Type::ANY => Type::Dyn(Kinds::LIST),
                item => Type::list(item),
            },
            Self::Map | Self::Groups => Type::Dyn(Kinds::MAP),
            Self::Nullable(inner) => inner.widest().join(&Type::none()),
            Self::Any
            | Self::Dynamic
            | Self::Rest
            | Self::Printable
            | Self::T
            | Self::U
            | Self::Element
            | Self::First
            | Self::FirstAsGiven => Type::ANY,
        }
    }
}

#[derive(Clone, Copy)]
pub struct Operand {
    pub pattern: Pattern,
    pub passing: Passing,
}

/// How an operation takes an operand.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Passing {
    /// It needs a value of its own.
    Own,
    /// It takes over the value's memory if the value is not needed again, and otherwise copies.
    Reuse,
    /// By reference, or by value if the type is `Copy`.
    Borrow,
    /// The operand is a place, which it changes.
    Change,
}

pub const fn own(pattern: Pattern) -> Operand {
    Operand { pattern, passing: Passing::Own }
}

pub const fn reuse(pattern: Pattern) -> Operand {
    Operand { pattern, passing: Passing::Reuse }
}

pub const fn borrow(pattern: Pattern) -> Operand {
    Operand { pattern, passing: Passing::Borrow }
}

pub const fn change(pattern: Pattern) -> Operand {
    Operand { pattern, passing: Passing::Change }
}
