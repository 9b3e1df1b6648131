//! The kinds of values, such as "int" and "list", and sets of them.

use std::fmt;
use std::ops::{BitAnd, BitOr};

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
    pub const NULL: Self = Self(64);
    /// Anything that is shared rather than copied.
    pub const REFERENCE: Self = Self(128);
    pub const TUPLE: Self = Self(256);
    pub const RECORD: Self = Self(512);
    pub const ENUM: Self = Self(1024);

    pub const DECIMAL: Self = Self(2048);
    pub const DATE: Self = Self(4096);
    pub const NUMBER: Self = Self::INT.or(Self::FLOAT);
    /// The kinds that a decimal can be made of.
    pub const EXACT: Self = Self::INT.or(Self::DECIMAL);
    /// The kinds whose Rust types belong to other crates.
    pub const LIBRARY: Self = Self::DECIMAL.or(Self::DATE);
    /// The kinds of the keys of a dynamic map.
    pub const KEY: Self = Self::INT.or(Self::STR);
    pub const ANY_KEY: Self = Self::KEY.or(Self::TUPLE).or(Self::ENUM).or(Self::DATE);
    /// The kinds that `<` may compare.
    pub const ORDERED: Self =
        Self::NUMBER.or(Self::STR).or(Self::LIST).or(Self::TUPLE).or(Self::LIBRARY);
    /// No dynamic value is a tuple, a record, an enum, a decimal or a date. They are included so that
    /// a function that nothing calls can be checked with parameters that might be anything.
    pub const ANY: Self = Self(8191);
    const PLAIN: Self = Self(63);

    const NAMES: [(Self, &str); 13] = [
        (Self::INT, "int"),
        (Self::FLOAT, "float"),
        (Self::DECIMAL, "decimal"),
        (Self::DATE, "date"),
        (Self::BOOL, "bool"),
        (Self::STR, "string"),
        (Self::LIST, "list"),
        (Self::MAP, "map"),
        (Self::TUPLE, "tuple"),
        (Self::RECORD, "record"),
        (Self::ENUM, "enum"),
        (Self::NULL, "None"),
        (Self::REFERENCE, "reference"),
    ];

    pub const fn or(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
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
        if Self::PLAIN.is_within(*self) {
            return f.write_str("any");
        }
        let names = Self::NAMES.iter().filter(|(kind, _)| self.meets(*kind)).map(|(_, name)| *name);
        f.write_str(&names.collect::<Vec<_>>().join(" or "))
    }
}
