//! The operands and overloads that YARTBML and Yeep share in their rows of built-ins.

use crate::builtins::Implementation::{self, Rewrite};
use crate::builtins::Rewrite::{IsNull, Operator};
use crate::builtins::evaluate::{function, handwritten};
use crate::builtins::{Operand, Overload, Pattern, Returns, borrow, overload, own};
use crate::hir::{self, Arith, Compare, Overflow};
use crate::runtime::shared::array::Array;
use crate::runtime::shared::display;
use crate::runtime::shared::object::Object;

/// The type in which the evaluator holds every array.
pub type Objects = Array<Object>;

pub const ANY: Operand = borrow(Pattern::Any);
pub const ARRAY: Operand = borrow(Pattern::ARRAY);
pub const BOOL: Operand = borrow(Pattern::Bool);
pub const NULL: Operand = borrow(Pattern::Null);
pub const STR: Operand = borrow(Pattern::Str);
pub const REST: Operand = own(Pattern::Rest);

pub const fn arith(arith: Arith) -> Implementation {
    Rewrite(Operator(hir::Operator::Arith(arith, Overflow::Wrap)))
}

pub const fn compare(compare: Compare) -> Implementation {
    Rewrite(Operator(hir::Operator::Compare(compare)))
}

pub const EQUAL_STRINGS: Overload = overload(&[STR, STR], Pattern::Bool, compare(Compare::Eq));
pub const EQUAL_BOOLS: Overload = overload(&[BOOL, BOOL], Pattern::Bool, compare(Compare::Eq));
pub const FIRST_IS_NULL: Overload =
    overload(&[borrow(Pattern::NOT_DYNAMIC), NULL], Pattern::Bool, Rewrite(IsNull(0)));
pub const SECOND_IS_NULL: Overload =
    overload(&[NULL, borrow(Pattern::NOT_DYNAMIC)], Pattern::Bool, Rewrite(IsNull(1)));

/// Compares two references by identity. The evaluator holds instances as arrays, whose `==` does
/// that.
pub const IDENTICAL: Overload = overload(
    &[borrow(Pattern::REFERENCE), borrow(Pattern::REFERENCE)],
    Pattern::Bool,
    handwritten!(Identical, |a: &Object, b: &Object| a == b),
);

pub const TYPED_TEXT: Overload =
    overload(&[borrow(Pattern::Printable)], Pattern::Str, function!(display::plain<Object>))
        .returning(Returns::Display);
pub const DYNAMIC_TEXT: Overload =
    overload(&[ANY], Pattern::Str, function!(display::plain<Object>)).returning(Returns::Display);
