//! The rows for Yeep's operators.

use crate::builtins::Implementation::Rewrite;
use crate::builtins::Pattern::{self, Any, Bool, Element, Float, Nothing, Nullable, Str};
use crate::builtins::Returns::{Count, Display, Slice};
use crate::builtins::Rewrite::{Chain, Coerced, Constant, Identity, IsNotNull, Negate, Text};
use crate::builtins::Spelling::Method;
use crate::builtins::evaluate::{function, method, std_method};
use crate::builtins::{
    Builtin, Class, Effect, Implementation, Operand, Overload, Sharing, borrow, overload, own,
};
use crate::frontend::common::rows::{
    self, ANY, ARRAY, BOOL, NULL, Objects, REST, STR, arith, compare,
};
use crate::hir::{Arith, Compare, Operator, Overflow};
use crate::runtime::common::depth::Depth;
use crate::runtime::common::error::Result;
use crate::runtime::index::method;
use crate::runtime::shared::display;
use crate::runtime::shared::object::Object;
use crate::runtime::yeep::{builtins, objects, operators as rt};
use crate::types::{Kinds, Type};

pub const FLOAT: Operand = borrow(Float);
pub const UNCONVERTED: Operand = borrow(Pattern::ANYTHING);

const TABLE: Operand = borrow(Pattern::TABLE);
const NULLABLE_TABLE: Operand = borrow(Pattern::Of(&Class {
    kinds: Kinds::REFERENCE.or(Kinds::NULL),
    contains: |ty| matches!(ty.without_null(), Type::Table(_)),
}));
const NULLABLE_ARRAY: Operand = borrow(Pattern::Of(&Class {
    kinds: Kinds::REFERENCE.or(Kinds::NULL),
    contains: |ty| matches!(ty.without_null(), Type::Array(_)),
}));
/// A number that may be null, as one from a table may. Null counts as 0.
const NULLABLE_FLOAT: Operand = borrow(Pattern::Of(&Class {
    kinds: Kinds::FLOAT.or(Kinds::NULL),
    contains: |ty| *ty == Type::Null || *ty.without_null() == Type::Float,
}));

/// The operands are names and values in turn.
static OBJECT: Builtin =
    Builtin::unchecked("table", &[overload(&[REST], Any, function!(objects::object_of))]);

/// Applies `coercion` to both operands, and then the operator.
const fn coerced(coercion: &'static Builtin, arith: Arith) -> Implementation {
    Rewrite(Coerced(coercion, Operator::Arith(arith, Overflow::Wrap)))
}

macro_rules! arithmetic {
    ($arith:ident) => {{
        static ROW: Builtin = Builtin::unchecked(
            stringify!($arith),
            &[overload(&[UNCONVERTED, UNCONVERTED], Float, coerced(&NUMBER, Arith::$arith))],
        );
        &ROW
    }};
}

macro_rules! ordering {
    ($symbol:literal, $compare:ident) => {{
        static ROW: Builtin = Builtin::unchecked(
            $symbol,
            &[
                overload(&[FLOAT, FLOAT], Bool, compare(Compare::$compare)),
                overload(&[STR, STR], Bool, compare(Compare::$compare)),
                overload(&[ANY, ANY], Bool, function!(rt::loose_order))
                    .leading_text($symbol)
                    .fallible(),
            ],
        );
        &ROW
    }};
}

pub fn operator(symbol: &str, operands: usize) -> &'static Builtin {
    match symbol {
        "+" if operands == 1 => &NUMBER,
        "-" if operands == 1 => &MINUS,
        "+" => &ADD,
        "-" => arithmetic!(Sub),
        "*" => arithmetic!(Mul),
        "/" => arithmetic!(Div),
        "%" => arithmetic!(Rem),
        "**" => arithmetic!(Pow),
        "<" => ordering!("<", Lt),
        ">" => ordering!(">", Gt),
        "<=" => ordering!("<=", Le),
        ">=" => ordering!(">=", Ge),
        "==" => &EQUAL,
        "[]" => &GET,
        "[]=" | ".=" => &SET,
        "." => &FIELD,
        ".length" => &LENGTH_FIELD,
        "{}" => &OBJECT,
        _ => &CALL,
    }
}

static NUMBER: Builtin = Builtin::unchecked(
    "number",
    &[
        overload(&[FLOAT], Float, Rewrite(Identity)),
        overload(&[NULL], Float, Rewrite(Chain(&[&ANY_NUMBER]))),
        overload(
            &[NULLABLE_FLOAT],
            Float,
            std_method!(unwrap_or_default, evaluated_by rt::to_number),
        ),
        overload(&[ANY], Float, function!(rt::to_number)).fallible(),
    ],
);

static ANY_NUMBER: Builtin =
    Builtin::unchecked("number", &[overload(&[ANY], Float, function!(rt::to_number)).fallible()]);

static MINUS: Builtin = Builtin::unchecked(
    "negate",
    &[
        overload(&[FLOAT], Float, Rewrite(Negate)),
        overload(&[UNCONVERTED], Float, Rewrite(Chain(&[&NUMBER, &MINUS]))),
    ],
);

static ADD: Builtin = Builtin::unchecked(
    "+",
    &[
        overload(&[FLOAT, FLOAT], Float, arith(Arith::Add)),
        overload(&[NULLABLE_FLOAT, NULLABLE_FLOAT], Float, coerced(&NUMBER, Arith::Add)),
        overload(&[STR, UNCONVERTED], Str, coerced(&TEXT, Arith::Add)),
        overload(&[UNCONVERTED, STR], Str, coerced(&TEXT, Arith::Add)),
        overload(&[ANY, ANY], Any, function!(rt::loose_add)).fallible(),
    ],
);

static EQUAL: Builtin = Builtin::unchecked(
    "==",
    &[
        overload(&[FLOAT, FLOAT], Bool, compare(Compare::Eq)),
        rows::EQUAL_STRINGS,
        rows::EQUAL_BOOLS,
        rows::FIRST_IS_NULL,
        rows::SECOND_IS_NULL,
        rows::IDENTICAL,
        overload(&[ANY, ANY], Bool, function!(rt::loosely_equal)),
    ],
);

static GET: Builtin = Builtin::unchecked(
    "get",
    &[
        overload(&[ARRAY, FLOAT], Element, method!(Objects::read_at))
            .fallible()
            .text_access(&TAKE_AT, None),
        overload(&[STR, FLOAT], Str, function!(rt::char_at))
            .fallible()
            .returning(Slice)
            .specialised(Method(method::char_number)),
        overload(
            &[TABLE, FLOAT],
            Nullable(&Element),
            method!(get_number, evaluated_by rt::get_index),
        )
        .text_access(&TAKE_NUMBER, Some(&LACKS_NUMBER)),
        TABLE_FIELD,
        overload(&[TABLE, ANY], Nullable(&Element), method!(get_any, evaluated_by rt::get_index))
            .fallible(),
        overload(&[ANY, STR], Any, function!(rt::get_by_text)).fallible(),
        overload(&[ANY, ANY], Any, function!(rt::get_index)).fallible(),
    ],
)
.on_null("null has no elements");

static SET: Builtin = Builtin::unchecked(
    "set",
    &[
        overload(&[ARRAY, FLOAT, own(Element)], Nothing, method!(Objects::write_at)).fallible(),
        overload(
            &[TABLE, FLOAT, own(Element)],
            Nothing,
            method!(set_number, evaluated_by rt::set_index),
        ),
        overload(
            &[TABLE, STR, own(Element)],
            Nothing,
            method!(set_name, evaluated_by rt::set_index),
        ),
        overload(
            &[TABLE, ANY, own(Element)],
            Nothing,
            method!(set_any, evaluated_by rt::set_index),
        )
        .fallible(),
        overload(&[ANY, STR, own(Any)], Nothing, function!(rt::set_field)).fallible(),
        overload(&[ANY, ANY, ANY], Nothing, function!(rt::set_index)).fallible(),
    ],
)
.on_null("cannot set a field or an element of null")
.sharing(Sharing::Stores);

static TAKE_AT: Builtin = Builtin::unchecked(
    "take",
    &[overload(&[ARRAY, FLOAT], Str, method!(Objects::take_at)).fallible()],
)
.sharing(Sharing::Takes);
static TAKE_NAME: Builtin = Builtin::unchecked(
    "take",
    &[overload(&[TABLE, STR], Str, method!(take_name, evaluated_by text_at))],
)
.sharing(Sharing::Takes);
static TAKE_NUMBER: Builtin = Builtin::unchecked(
    "take",
    &[overload(&[TABLE, FLOAT], Str, method!(take_number, evaluated_by text_at))],
)
.sharing(Sharing::Takes);

static LACKS_NAME: Builtin = Builtin::unchecked(
    "lacks",
    &[overload(&[TABLE, STR], Bool, method!(lacks_name, evaluated_by lacks))],
);
static LACKS_NUMBER: Builtin = Builtin::unchecked(
    "lacks",
    &[overload(&[TABLE, FLOAT], Bool, method!(lacks_number, evaluated_by lacks))],
);

fn lacks(table: &Object, key: &Object) -> Result<bool> {
    Ok(matches!(rt::get_index(table, key)?, Object::Null))
}

fn text_at(table: &Object, key: &Object) -> Result<String> {
    Ok(display::plain(&rt::get_index(table, key)?).to_string())
}

const TABLE_FIELD: Overload =
    overload(&[TABLE, STR], Nullable(&Element), method!(get_name, evaluated_by rt::get_index))
        .text_access(&TAKE_NAME, Some(&LACKS_NAME));
const ANY_FIELD: Overload = overload(&[ANY, STR], Any, function!(rt::get_field)).fallible();

static FIELD: Builtin =
    Builtin::unchecked("field", &[TABLE_FIELD, ANY_FIELD]).on_null("null has no fields");

/// The built-in `length`, which `.length` also uses.
pub static LENGTH: Builtin = Builtin::unchecked(
    "length",
    &[
        overload(&[STR], Float, function!(rt::char_count))
            .returning(Count)
            .specialised(Method(method::chars_len)),
        overload(&[ARRAY], Float, method!(Objects::size)).returning(Count),
        overload(&[REST], Float, function!(builtins::any_length)).fallible(),
    ],
)
.on_null("expected a string or an array, found a value of type null");

static LENGTH_FIELD: Builtin = Builtin::unchecked(
    "field",
    &[
        overload(&[ARRAY, STR], Float, Rewrite(Chain(&[&LENGTH]))),
        overload(&[STR, STR], Float, Rewrite(Chain(&[&LENGTH]))),
        TABLE_FIELD,
        ANY_FIELD,
    ],
)
.on_null("null has no fields");

/// A call of a dynamic value. The evaluator makes calls itself, and uses this row only to raise the
/// error for a callee that is not a function.
static CALL: Builtin = Builtin::unchecked(
    "call",
    &[overload(
        &[ANY, REST],
        Any,
        function!(invoke, evaluated_by |callee: &Object| rt::invoke(callee, &[], Depth(0))),
    )
    .fallible()],
)
.effect(Effect::CallsOperand)
.on_null("null is not a function");

pub static TRUTH: Builtin = Builtin::unchecked(
    "truth",
    &[
        overload(&[BOOL], Bool, Rewrite(Identity)),
        overload(&[NULL], Bool, Rewrite(Constant(false))),
        overload(&[FLOAT], Bool, function!(rt::is_nonzero)),
        overload(&[STR], Bool, std_method!(str::len)).returning(Count),
        overload(&[ARRAY], Bool, method!(Objects::size)).returning(Count),
        overload(&[borrow(Pattern::INSTANCE)], Bool, Rewrite(IsNotNull)),
        overload(&[NULLABLE_TABLE], Bool, Rewrite(IsNotNull)),
        overload(&[NULLABLE_FLOAT], Bool, Rewrite(Chain(&[&NUMBER, &TRUTH]))),
        overload(&[NULLABLE_ARRAY], Bool, function!(has_items, evaluated_by rt::truthy)),
        overload(&[ANY], Bool, function!(rt::truthy)),
    ],
);

pub static TEXT: Builtin = Builtin::unchecked(
    "text",
    &[
        overload(&[STR], Str, Rewrite(Identity)),
        overload(&[BOOL], Str, Rewrite(Text)),
        overload(&[FLOAT], Str, function!(display::decimal)).returning(Display),
        rows::TYPED_TEXT,
        rows::DYNAMIC_TEXT,
    ],
);
