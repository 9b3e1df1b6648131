//! The types of the host's own data, where they differ from the Rust types that YAP would choose.
//!
//! A *host type* is a [`Type`] that may have [`Type::Host`] parts. Inference never sees one: to it,
//! a field that is declared `[u32]` is an `[int]`. `optimize::host` brings them into the IR.
//!
//! ```text
//! declared       YAP sees     in a function's signature     as a field
//! u32            int          Host(u32)                     Host(u32)
//! string?        string?      string?                       Host(Text)?
//! [u32]          [int]        [Host(u32)]                   Host(List(Host(u32)))
//! ```

use super::Type;
use std::fmt;
use std::sync::Arc;

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Host {
    Number(RustNumber),
    /// A `String` or a `&str`.
    Text,
    /// A `Vec`, an array or a slice.
    List(Type),
    /// A `HashMap` or a `BTreeMap`.
    Map(Type, Type),
}

/// One of Rust's number types, other than `i64` and `f64`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct RustNumber(&'static str);

impl RustNumber {
    pub fn named(name: &str) -> Option<Self> {
        const NAMES: [&str; 10] =
            ["i8", "i16", "i32", "isize", "u8", "u16", "u32", "u64", "usize", "f32"];
        NAMES.into_iter().find(|known| *known == name).map(Self)
    }

    pub fn name(self) -> &'static str {
        self.0
    }

    pub fn is_float(self) -> bool {
        self.0 == "f32"
    }

    /// Whether it has values that no `int` has.
    pub fn can_exceed_int(self) -> bool {
        matches!(self.0, "u64" | "usize")
    }

    /// Whether it has this value on every platform.
    pub fn holds(self, value: i64) -> bool {
        let bits: u32 = self.0[1..].parse().unwrap_or(16);
        let range = if self.0.starts_with('u') {
            0..1_i128 << bits
        } else {
            -1 << (bits - 1)..1 << (bits - 1)
        };
        !self.is_float() && range.contains(&value.into())
    }
}

impl Type {
    pub fn host(host: Host) -> Self {
        Self::Host(Arc::new(host))
    }

    pub fn as_host(&self) -> Option<&Host> {
        if let Self::Host(host) = self { Some(host) } else { None }
    }

    pub fn as_rust_number(&self) -> Option<RustNumber> {
        if let Some(Host::Number(number)) = self.as_host() { Some(*number) } else { None }
    }

    pub fn has_host_part(&self) -> bool {
        self.any(&|part| matches!(part, Self::Host(_)))
    }

    /// Whether it is or holds a record or an enum that is the host's own.
    pub fn holds_host_item(&self) -> bool {
        self.any(&|part| part.as_declared().is_some_and(|declared| declared.is_hosts))
    }

    /// The type that YAP sees for this host type.
    pub fn seen_by_yap(&self) -> Self {
        match self.as_host() {
            Some(Host::Number(number)) if number.is_float() => Self::Float,
            Some(Host::Number(_)) => Self::Int,
            Some(Host::Text) => Self::Str,
            Some(Host::List(item)) => Self::list(item.seen_by_yap()),
            Some(Host::Map(key, value)) => Self::map(key.seen_by_yap(), value.seen_by_yap()),
            None => match self {
                Self::Map(key, value) => Self::map(key.seen_by_yap(), value.seen_by_yap()),
                _ => self.map_parts(Self::seen_by_yap),
            },
        }
    }

    /// The host type of a field that is declared as a parameter of this type would be. The host
    /// chooses what holds each string, list and map in it.
    pub fn as_host_field(&self) -> Self {
        match self {
            Self::Str => Self::host(Host::Text),
            Self::List(item) => Self::host(Host::List(item.as_host_field())),
            Self::Map(key, value) => {
                Self::host(Host::Map(key.as_host_field(), value.as_host_field()))
            }
            _ => self.map_parts(Self::as_host_field),
        }
    }

    /// Whether this host type, if it is owned, is the very type that YAP would choose.
    pub fn is_yaps_if_owned(&self) -> bool {
        !self.any(&|part| matches!(part.as_host(), Some(Host::Number(_) | Host::Map(..))))
    }

    /// Whether its value can be read with no check and no copy.
    pub fn is_read_in_place(&self) -> bool {
        let inner = if let Self::MaybeUnset(inner) = self { inner } else { self.without_null() };
        match inner.as_host() {
            Some(Host::Number(number)) => !number.can_exceed_int(),
            Some(Host::Text) => true,
            Some(Host::List(item)) => !item.has_host_part(),
            Some(Host::Map(..)) | None => false,
        }
    }
}

/// As it is declared.
impl fmt::Display for Host {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => f.write_str(number.name()),
            Self::Text => f.write_str("string"),
            Self::List(item) => write!(f, "[{item}]"),
            Self::Map(key, value) => write!(f, "{{{key}: {value}}}"),
        }
    }
}
