//! Traversals of a type. None looks into a declared type, whose fields may lead back to it.

use super::{Host, RecordId, Type};
use std::sync::Arc;

impl Type {
    /// The types directly inside this one.
    pub fn parts(&self) -> impl Iterator<Item = &Self> {
        let (key, rest): (Option<&Self>, &[Self]) = match self {
            Self::List(inner)
            | Self::Queue(inner)
            | Self::MaybeUnset(inner)
            | Self::Nullable(inner) => (None, std::slice::from_ref(inner)),
            Self::Map(key, value) => (Some(key), std::slice::from_ref(value)),
            Self::Tuple(parts) => (None, parts),
            Self::Host(host) => match &**host {
                Host::Number(_) | Host::Text => (None, &[]),
                Host::List(item) => (None, std::slice::from_ref(item)),
                Host::Map(key, value) => (Some(key), std::slice::from_ref(value)),
            },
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
            | Self::Declared(_)
            | Self::Dyn(_)
            | Self::Sized(_)
            | Self::Null
            | Self::Array(_)
            | Self::Cell(_)
            | Self::Instance(_)
            | Self::IndexedStr
            | Self::Table(_)
            | Self::Memory => (None, &[]),
        };
        key.into_iter().chain(rest)
    }

    /// The same type with each of its [`Self::parts`] replaced, except for the key of a map and the
    /// parts of a [`Self::Host`].
    pub fn map_parts(&self, mut replace: impl FnMut(&Self) -> Self) -> Self {
        match self {
            Self::List(item) => Self::list(replace(item)),
            Self::Queue(item) => Self::Queue(Arc::new(replace(item))),
            Self::Map(key, value) => Self::Map(key.clone(), Arc::new(replace(value))),
            Self::MaybeUnset(inner) => Self::maybe_unset(replace(inner)),
            Self::Nullable(inner) => replace(inner).or_none(),
            Self::Tuple(parts) => Self::Tuple(parts.iter().map(replace).collect()),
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
            | Self::Declared(_)
            | Self::Dyn(_)
            | Self::Sized(_)
            | Self::Null
            | Self::Array(_)
            | Self::Cell(_)
            | Self::Instance(_)
            | Self::Host(_)
            | Self::IndexedStr
            | Self::Table(_)
            | Self::Memory => self.clone(),
        }
    }

    /// Visits this type, and then every type inside it.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        visit(self);
        self.parts().for_each(|part| part.walk(visit));
    }

    /// The first answer that `find` gives, in the order of [`Self::walk`].
    pub fn find_map<'a, T>(&'a self, find: &impl Fn(&'a Self) -> Option<T>) -> Option<T> {
        find(self).or_else(|| self.parts().find_map(|part| part.find_map(find)))
    }

    /// Whether this type, or one inside it, passes the test.
    pub fn any(&self, test: &impl Fn(&Self) -> bool) -> bool {
        test(self) || self.parts().any(|part| part.any(test))
    }

    /// How many levels the type has: 1 for `int`, and 3 for `[(int, bool)]`.
    pub fn depth(&self) -> usize {
        1 + self.parts().map(Self::depth).max().unwrap_or(0)
    }

    /// Whether an element type is still unknown, as in the types of `[]`, `[[]]` and `None`.
    pub fn has_hole(&self) -> bool {
        self.parts().any(|part| part.any(&|ty| *ty == Self::Never))
    }

    /// Whether it is or holds a tuple, a record, an enum, a decimal or a date, which have no dynamic form.
    pub fn is_never_dynamic(&self) -> bool {
        self.any(&|ty| matches!(ty, Self::Tuple(_) | Self::Declared(_)) || ty.is_from_library())
    }

    /// Whether it is a decimal or a date.
    pub fn is_from_library(&self) -> bool {
        matches!(self, Self::Decimal | Self::Date)
    }

    /// The first [`Self::Record`] or [`Self::Instance`] in this type.
    pub fn record(&self) -> Option<RecordId> {
        self.find_map(&Self::as_record)
    }

    pub fn as_record(&self) -> Option<RecordId> {
        if let Self::Record(id) | Self::Instance(id) = self { Some(*id) } else { None }
    }
}
