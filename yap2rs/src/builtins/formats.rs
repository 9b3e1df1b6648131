//! Rows that programs cannot call by name. Inference builds the formats of a template from them.

use super::Pattern::{Bool, Dynamic, Int, Str};
use super::evaluate::{function, method};
use super::{Builtin, borrow, overload};
use crate::runtime::common::formats;
use crate::runtime::copied::value::Value;

pub static GROUPED: Builtin =
    Builtin::unchecked("grouped", &[overload(&[borrow(Str)], Str, function!(formats::grouped))]);

pub static HEX: Builtin =
    Builtin::unchecked("hex", &[overload(&[borrow(Int)], Str, function!(formats::hex))]);

pub static ZERO_PADDED: Builtin = Builtin::unchecked(
    "zero_padded",
    &[overload(&[borrow(Str), borrow(Int)], Str, function!(formats::zero_padded))],
);

pub static ALIGNED: Builtin = Builtin::unchecked(
    "aligned",
    &[overload(&[borrow(Str), borrow(Int), borrow(Bool)], Str, function!(formats::aligned))],
);

pub static IS_NUMBER: Builtin = Builtin::unchecked(
    "is_number",
    &[overload(&[borrow(Dynamic)], Bool, method!(Value::is_number))],
);
