//! How values print inside lists and maps.

use super::map::in_order;
use super::number::Number;
use crate::runtime::common::indexed::Text;
use crate::runtime::common::program::Map;
use std::collections::VecDeque;
use std::fmt;

/// A value as it prints inside a list or a map.
pub trait Show {
    fn show(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result;
}

pub fn show<T: Show + ?Sized>(value: &T) -> Shown<'_, T> {
    Shown(value)
}

pub struct Shown<'a, T: ?Sized>(&'a T);

impl<T: Show + ?Sized> fmt::Display for Shown<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.show(f)
    }
}

impl Show for i64 {
    fn show(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self}")
    }
}

impl Show for f64 {
    fn show(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self:?}")
    }
}

impl Show for bool {
    fn show(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self}")
    }
}

impl Show for Number {
    fn show(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self}")
    }
}

impl Show for str {
    fn show(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("\"")?;
        for c in self.chars() {
            match c {
                '"' | '\\' | '\n' | '\r' | '\t' => write!(f, "{}", c.escape_default())?,
                _ => write!(f, "{c}")?,
            }
        }
        f.write_str("\"")
    }
}

impl Show for String {
    fn show(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_str().show(f)
    }
}

impl Show for Text {
    fn show(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.to_str().show(f)
    }
}

#[cfg_attr(false, only_with(Queues))]
impl<T: Show> Show for VecDeque<T> {
    fn show(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter().map(Shown)).finish()
    }
}

impl<T: Show> Show for [T] {
    fn show(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter().map(Shown)).finish()
    }
}

impl<T: Show> Show for Vec<T> {
    fn show(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_slice().show(f)
    }
}

impl<K: Show + Ord, V: Show> Show for Map<K, V> {
    fn show(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let entries = in_order(self).into_iter();
        f.debug_map().entries(entries.map(|(key, value)| (Shown(key), Shown(value)))).finish()
    }
}

impl<T: Show + ?Sized> fmt::Debug for Shown<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.show(f)
    }
}

/// Prints a struct as the map that it stands for.
pub fn show_record(f: &mut fmt::Formatter<'_>, fields: &[(&str, &dyn Show)]) -> fmt::Result {
    f.debug_map().entries(fields.iter().map(|&(key, value)| (Shown(key), Shown(value)))).finish()
}

/// Prints a record, or a case that has fields.
pub fn show_struct(
    f: &mut fmt::Formatter<'_>,
    name: &str,
    fields: &[(&str, &dyn Show)],
) -> fmt::Result {
    f.write_str(name)?;
    for (index, &(field, value)) in fields.iter().enumerate() {
        write!(f, "{}{field}: {}", if index == 0 { "(" } else { ", " }, Shown(value))?;
    }
    f.write_str(")")
}

/// Prints a case whose fields have no names.
pub fn show_case(f: &mut fmt::Formatter<'_>, name: &str, fields: &[&dyn Show]) -> fmt::Result {
    let mut case = f.debug_tuple(name);
    for &field in fields {
        case.field(&Shown(field));
    }
    case.finish()
}

/// A string as it prints inside a list.
pub fn quoted(text: &str) -> String {
    show(text).to_string()
}

#[cfg_attr(false, only_with(Options))]
impl<T: Show> Show for Option<T> {
    fn show(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Some(value) => T::show(value, f),
            None => f.write_str("None"),
        }
    }
}

#[cfg_attr(false, only_with(Options))]
impl<T: Show + ?Sized> Show for &T {
    fn show(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        T::show(self, f)
    }
}

#[cfg_attr(false, only_with(Boxes))]
impl<T: Show> Show for Box<T> {
    fn show(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        T::show(self, f)
    }
}

macro_rules! show_tuple {
    ($($part:ident $index:tt),+) => {
        impl<$($part: Show),+> Show for ($($part,)+) {
            fn show(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_tuple("")$(.field(&Shown(&self.$index)))+.finish()
            }
        }
    };
}

#[cfg_attr(false, only_with(Tuples))]
show_tuple!(A 0, B 1);

#[cfg_attr(false, only_with(Tuples))]
show_tuple!(A 0, B 1, C 2);

#[cfg_attr(false, only_with(LongTuples))]
show_tuple!(A 0, B 1, C 2, D 3);

#[cfg_attr(false, only_with(LongTuples))]
show_tuple!(A 0, B 1, C 2, D 3, E 4);

#[cfg_attr(false, only_with(LongTuples))]
show_tuple!(A 0, B 1, C 2, D 3, E 4, F 5);

#[cfg_attr(false, only_with(LongTuples))]
show_tuple!(A 0, B 1, C 2, D 3, E 4, F 5, G 6);

#[cfg_attr(false, only_with(LongTuples))]
show_tuple!(A 0, B 1, C 2, D 3, E 4, F 5, G 6, H 7);

#[cfg_attr(false, only_with(LongTuples))]
show_tuple!(A 0, B 1, C 2, D 3, E 4, F 5, G 6, H 7, I 8);

#[cfg_attr(false, only_with(LongTuples))]
show_tuple!(A 0, B 1, C 2, D 3, E 4, F 5, G 6, H 7, I 8, J 9);

#[cfg_attr(false, only_with(LongTuples))]
show_tuple!(A 0, B 1, C 2, D 3, E 4, F 5, G 6, H 7, I 8, J 9, K 10);

#[cfg_attr(false, only_with(LongTuples))]
show_tuple!(A 0, B 1, C 2, D 3, E 4, F 5, G 6, H 7, I 8, J 9, K 10, L 11);
