//! The rows for the operations of Yo that the HIR lacks.

use crate::builtins::Implementation::{Call, Rewrite};
use crate::builtins::Pattern::{self, Element, First, Float, List, Nothing, Str};
use crate::builtins::evaluate::{evaluate, function, method};
use crate::builtins::{Builtin, Operand, Returns, Sharing, Spelling, borrow, overload, own};
use crate::frontend::common::integers::CAST;
use crate::hir::Width;
use crate::runtime::index::method;
use crate::runtime::shared::array::Array;
use crate::runtime::shared::object::Object;
use crate::runtime::yo as rt;

/// The type in which the evaluator holds every array.
type Objects = Array<Object>;

const I32: Pattern = Pattern::Sized(Width::I32);
const INT: Operand = borrow(Pattern::ANY_SIZED);
const ARRAY: Operand = borrow(Pattern::ARRAY);

pub static DIVIDE: Builtin = Builtin::unchecked(
    "/",
    &[overload(
        &[borrow(Float), borrow(Float)],
        Float,
        Call(Spelling::Infix("/"), evaluate!(|a: f64, b: f64| a / b)),
    )],
);

pub static DOUBLE_TEXT: Builtin =
    Builtin::unchecked("text", &[overload(&[borrow(Float)], Str, function!(rt::general))]);

pub static TO_INT: Builtin = Builtin::unchecked(
    "Int",
    &[
        overload(&[borrow(Float)], I32, function!(rt::to_i32)).fallible(),
        overload(&[borrow(Str)], I32, function!(rt::parse_i32)).fallible(),
    ],
);

pub static TO_DOUBLE: Builtin = Builtin::unchecked(
    "Double",
    &[
        overload(&[INT], Float, CAST),
        overload(&[borrow(Str)], Float, function!(rt::parse_plain_float)).fallible(),
    ],
);

pub static RANGE: Builtin = Builtin::unchecked(
    "range",
    &[overload(&[INT, INT], List(&First), Rewrite(crate::builtins::Rewrite::Range))],
);

pub static LENGTH: Builtin = Builtin::unchecked(
    "length",
    &[overload(&[ARRAY], I32, method!(Objects::size))
        .returning(Returns::Count)
        .specialised(Spelling::StdMethod("len"))],
);

pub static ADD: Builtin = Builtin::unchecked(
    "add",
    &[overload(&[ARRAY, own(Element)], Nothing, method!(Objects::add_last))],
);

pub static GET: Builtin = Builtin::unchecked(
    "get",
    &[overload(
        &[ARRAY, INT],
        Element,
        method!(read_item, evaluated_by |array: &Objects, index: i64| array.read_item(index)),
    )
    .fallible()
    .specialised(Spelling::Method(method::read_lent))
    .text_access(&TAKE, None)],
);

static TAKE: Builtin = Builtin::unchecked(
    "take",
    &[overload(
        &[ARRAY, INT],
        Element,
        method!(take_item, evaluated_by |array: &Objects, index: i64| array.take_item(index)),
    )
    .fallible()],
)
.sharing(Sharing::Takes);

pub static SET: Builtin = Builtin::unchecked(
    "set",
    &[overload(
        &[ARRAY, INT, own(Element)],
        Nothing,
        method!(assign_item, evaluated_by |array: &Objects, index: i64, value: Object| {
            array.assign_item(index, value)
        }),
    )
    .fallible()
    .specialised(Spelling::Method(method::assign_lent))],
)
.sharing(Sharing::Stores);

pub static SLICE: Builtin = Builtin::unchecked(
    "slice",
    &[overload(&[ARRAY, INT, INT], First, method!(Objects::copy_of)).fallible()],
);

/// The type of an object is always known, so a member needs no overload for dynamic values.
pub static MEMBER: Builtin = Builtin::unchecked("member", &[]).on_null("use of an unset reference");
