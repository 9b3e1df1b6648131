//! Operations that a front end defines by a table of cases.
//!
//! Inference takes the first case that suits the types of the operands, so the last must suit all
//! that can occur. The evaluator ignores the cases that call support code, and calls `run`.

use super::{Builtin, Operator, Width};
use crate::runtime::common::error::Result;
use crate::runtime::shared::object::Object;

pub struct Operation {
    pub cases: &'static [Case],
    /// The error if the first operand is null, where that is always one.
    pub on_null: Option<&'static str>,
    /// Whether it does I/O.
    pub acts: bool,
    pub run: fn(&[Object]) -> Result<Object>,
}

#[derive(Debug, PartialEq)]
pub struct Case {
    pub takes: &'static [Takes],
    pub action: Action,
    pub gives: Gives,
    pub can_fail: bool,
    /// A string to pass ahead of the operands.
    pub tag: Option<&'static str>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Takes {
    Int,
    Sized,
    Float,
    Bool,
    Str,
    Null,
    Array,
    /// An array, an instance or a closure whose type is known, or null.
    MaybeReference,
    /// An instance or a closure, or null.
    MaybeInstance,
    /// A value to keep in the array that is the first operand.
    Element,
    /// Anything whose type is known.
    Typed,
    /// Anything that can be printed without being made dynamic.
    Printable,
    /// Anything, as it is.
    Whatever,
    /// Anything, made dynamic.
    Dynamic,
    /// All the remaining operands, made dynamic and passed as one slice.
    Rest,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Gives {
    Nothing,
    Int,
    Sized(Width),
    Float,
    Bool,
    Str,
    Memory,
    /// The type of the first operand.
    First,
    MaybeFirst,
    /// An element of the array that is the first operand.
    Element,
    MaybeElement,
    Dynamic,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Action {
    /// The first operand, as it is.
    First,
    Constant(bool),
    Operator(Operator),
    Negate,
    Builtin(Builtin),
    /// Applies another operation to each operand, and then the operator.
    Each(&'static Operation, Operator),
    /// Applies two operations in turn to the first operand.
    Then(&'static Operation, &'static Operation),
    /// Whether the operand with this index is null.
    IsNull(usize),
    IsPresent,
    /// Whether two references are one. It suits only those that have a type in common.
    Identical,
    /// A support function, a support method, or a method of `std`.
    Function(&'static str),
    Method(&'static str),
    Std(&'static str),
    /// A support method that takes its receiver by value.
    Consume(&'static str),
    /// A support function whose result displays as the text.
    Display(&'static str),
    /// A support method, or one of `std`, that gives a `usize`.
    Count(&'static str),
    Infix(&'static str),
    Prefix(&'static str),
    Cast,
}

impl Operation {
    pub const fn new(cases: &'static [Case], run: fn(&[Object]) -> Result<Object>) -> Self {
        Self { cases, on_null: None, acts: false, run }
    }

    pub const fn on_null(self, message: &'static str) -> Self {
        Self { on_null: Some(message), ..self }
    }

    pub const fn acting(self) -> Self {
        Self { acts: true, ..self }
    }
}

/// Operations refer to each other, so printing their cases might never end.
impl std::fmt::Debug for Operation {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("Operation")
    }
}

impl PartialEq for Operation {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

pub const fn case(takes: &'static [Takes], action: Action, gives: Gives) -> Case {
    Case { takes, action, gives, can_fail: false, tag: None }
}

impl Case {
    pub const fn checked(self) -> Self {
        Self { can_fail: true, ..self }
    }

    pub const fn tagged(self, tag: &'static str) -> Self {
        Self { tag: Some(tag), ..self }
    }

    pub fn takes(&self, index: usize) -> Takes {
        self.takes.get(index).copied().unwrap_or(Takes::Rest)
    }
}
