//! How shared data prints: no quotes, floats as in JavaScript, and `...` where it holds itself.

use super::array::{Array, Identity, Null};
use std::collections::HashSet;
use std::fmt;

/// The arrays and tables that are being printed.
pub type Open = HashSet<*const ()>;

pub trait Plain {
    fn write_plainly(&self, f: &mut fmt::Formatter<'_>, open: &mut Open) -> fmt::Result;
}

pub fn plain<T: Plain>(value: &T) -> Plainly<'_, T> {
    Plainly(value)
}

pub struct Plainly<'a, T>(&'a T);

impl<T: Plain> fmt::Display for Plainly<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.write_plainly(f, &mut Open::new())
    }
}

/// The shortest digits that read back as the same float, with no fraction if it is whole.
pub struct NumberText(f64);

pub fn decimal(x: f64) -> NumberText {
    NumberText(x)
}

impl fmt::Display for NumberText {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0.abs() {
            0.0 => f.write_str("0"),
            f64::INFINITY => f.write_str(if self.0 < 0.0 { "-Infinity" } else { "Infinity" }),
            ..1e15 if self.0 as i64 as f64 == self.0 => (self.0 as i64).fmt(f),
            1e21.. => f.write_str(&format!("{:e}", self.0).replace('e', "e+")),
            ..1e-6 => write!(f, "{:e}", self.0),
            _ => write!(f, "{}", self.0),
        }
    }
}

impl Plain for f64 {
    fn write_plainly(&self, f: &mut fmt::Formatter<'_>, _: &mut Open) -> fmt::Result {
        write!(f, "{}", decimal(*self))
    }
}

impl Plain for i64 {
    fn write_plainly(&self, f: &mut fmt::Formatter<'_>, _: &mut Open) -> fmt::Result {
        write!(f, "{self}")
    }
}

impl Plain for bool {
    fn write_plainly(&self, f: &mut fmt::Formatter<'_>, _: &mut Open) -> fmt::Result {
        write!(f, "{self}")
    }
}

impl Plain for String {
    fn write_plainly(&self, f: &mut fmt::Formatter<'_>, _: &mut Open) -> fmt::Result {
        f.write_str(self)
    }
}

impl Plain for Null {
    fn write_plainly(&self, f: &mut fmt::Formatter<'_>, _: &mut Open) -> fmt::Result {
        f.write_str("null")
    }
}

impl<T: Plain> Plain for Option<T> {
    fn write_plainly(&self, f: &mut fmt::Formatter<'_>, open: &mut Open) -> fmt::Result {
        match self {
            Some(value) => value.write_plainly(f, open),
            None => f.write_str("null"),
        }
    }
}

impl<T: Plain> Plain for Array<T> {
    fn write_plainly(&self, f: &mut fmt::Formatter<'_>, open: &mut Open) -> fmt::Result {
        if !open.insert(self.identity()) {
            return f.write_str("[...]");
        }
        f.write_str("[")?;
        self.with_items(|items| {
            items.iter().enumerate().try_for_each(|(index, item)| {
                f.write_str(if index == 0 { "" } else { ", " })?;
                item.write_plainly(f, open)
            })
        })?;
        open.remove(&self.identity());
        f.write_str("]")
    }
}
