//! Conversions between numbers and text.

use super::Implementation::Rewrite;
use super::Pattern::{self, Decimal, Dynamic, Float, Int, Nullable, Number, Str};
use super::Rewrite::{Identity, Text, TypeName};
use super::evaluate::{function, handwritten, method};
use super::library::library;
use super::{Builtin, borrow, overload, rows};
use crate::runtime::common::integer;
use crate::runtime::copied::number::Number as Num;
use crate::runtime::copied::show;
use crate::runtime::copied::value::Value;

rows! {
    /// The text that `print` shows.
    STR = Builtin::new("str", &["value"], &[
        overload(&[borrow(Pattern::ANYTHING)], Str, Rewrite(Text)),
    ]);

    /// An int from a number (toward zero) or from digits, which may have a sign and white
    /// space around them.
    INT = Builtin::new("int", &["value"], &[
        overload(&[borrow(Dynamic)], Int, method!(Value::read_int)).fallible(),
        overload(&[borrow(Int)], Int, Rewrite(Identity)),
        overload(&[borrow(Number)], Int,
            handwritten!(Rounded("trunc"), |n: Num| n.rounded(f64::trunc))).fallible(),
        overload(&[borrow(Float)], Int, function!(integer::to_int)).fallible(),
        overload(&[borrow(Decimal)], Int, library!(decimals::decimal_to_int)).fallible(),
        overload(&[borrow(Str)], Int, function!(integer::parse_int)).fallible(),
    ]);

    /// A float from a number or from text.
    FLOAT = Builtin::new("float", &["value"], &[
        overload(&[borrow(Pattern::Of(&NUMERIC))], Float,
            Rewrite(super::Rewrite::Chain(&[&TO_FLOAT]))),
        overload(&[borrow(Dynamic)], Float, method!(Value::read_float)).fallible(),
        overload(&[borrow(Decimal)], Float, library!(decimals::decimal_to_float)),
        overload(&[borrow(Str)], Float, function!(integer::parse_float)).fallible(),
    ]);

    /// As `int` of a text, but `None` for one that it refuses.
    PARSE_INT = Builtin::new("parse_int", &["text"], &[
        overload(&[borrow(Str)], Nullable(&Int), function!(integer::int_or_none)),
    ]);

    /// As `float` of a text, but `None` for one that it refuses.
    PARSE_FLOAT = Builtin::new("parse_float", &["text"], &[
        overload(&[borrow(Str)], Nullable(&Float), function!(integer::float_or_none)),
    ]);

    /// `"int"`, `"float"`, `"decimal"`, `"date"`, `"bool"`, `"string"`, `"list"`, `"map"`, `"tuple"`,
    /// `"None"`, or the name of a record or an enum.
    TYPE_OF = Builtin::new("type_of", &["value"], &[
        overload(&[borrow(Dynamic)], Str, method!(Value::type_name)),
        overload(&[borrow(Pattern::Of(&INT_OR_FLOAT))], Str, method!(Num::number_type_name)),
        overload(&[borrow(Pattern::ANYTHING)], Str, Rewrite(TypeName)),
    ]);
}

/// The text of a value as it prints inside a list, where a string is quoted.
pub static QUOTED: Builtin = Builtin::unchecked(
    "quoted",
    &[
        overload(&[borrow(Str)], Str, function!(show::quoted)),
        overload(&[borrow(Pattern::ANYTHING)], Str, Rewrite(Text)),
    ],
);

const INT_OR_FLOAT: super::Class = super::Class {
    kinds: crate::types::Kinds::NUMBER,
    contains: |ty| *ty == crate::types::Type::Number,
};

const NUMERIC: super::Class = super::Class {
    kinds: crate::types::Kinds::NUMBER,
    contains: |ty| ty.kinds().is_within(crate::types::Kinds::NUMBER),
};

/// The conversion that any operand of type `float` gets.
static TO_FLOAT: Builtin =
    Builtin::new("float", &["value"], &[overload(&[borrow(Float)], Float, Rewrite(Identity))]);
