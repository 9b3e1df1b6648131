//! Conversions between numbers and text.

use super::Implementation::Rewrite;
use super::Pattern::{self, Dynamic, Float, Int, Number, Str};
use super::Rewrite::{Identity, Text};
use super::evaluate::{function, handwritten, method};
use super::{Builtin, borrow, overload, rows};
use crate::runtime::common::integer;
use crate::runtime::copied::number;
use crate::runtime::copied::value::Value;

rows! {
    /// The text that `print` shows.
    STR = Builtin::new("str", &["value"], &[
        overload(&[borrow(Pattern::ANYTHING)], Str, Rewrite(Text)),
    ]);

    /// An int from a float (toward zero) or from decimal text, which may have a sign and white
    /// space around it.
    INT = Builtin::new("int", &["value"], &[
        overload(&[borrow(Dynamic)], Int, method!(Value::read_int)).fallible(),
        overload(&[borrow(Int)], Int, Rewrite(Identity)),
        overload(&[borrow(Number)], Int,
            handwritten!(Rounded("trunc"), |n: number::Number| n.rounded(f64::trunc))).fallible(),
        overload(&[borrow(Float)], Int, function!(integer::to_int)).fallible(),
        overload(&[borrow(Str)], Int, function!(integer::parse_int)).fallible(),
    ]);

    /// A float from a number or from text.
    FLOAT = Builtin::new("float", &["value"], &[
        overload(&[borrow(Pattern::Of(&NUMERIC))], Float,
            Rewrite(super::Rewrite::Chain(&[&TO_FLOAT]))),
        overload(&[borrow(Dynamic)], Float, method!(Value::read_float)).fallible(),
        overload(&[borrow(Str)], Float, function!(integer::parse_float)).fallible(),
    ]);
}

const NUMERIC: super::Class = super::Class {
    kinds: crate::types::Kinds::NUMBER,
    contains: |ty| ty.kinds().is_within(crate::types::Kinds::NUMBER),
};

/// The conversion that any operand of type `float` gets.
static TO_FLOAT: Builtin =
    Builtin::new("float", &["value"], &[overload(&[borrow(Float)], Float, Rewrite(Identity))]);
