//! The rows for Yeep's operators.

use crate::builtins::Implementation::Rewrite;
use crate::builtins::Pattern::{self, Any, Bool, Element, Float, Nothing, Str};
use crate::builtins::Returns::{Count, Display};
use crate::builtins::Rewrite::{Chain, Coerced, Constant, Identity, IsNotNull, Negate, Text};
use crate::builtins::evaluate::{function, method, std_method};
use crate::builtins::{Builtin, Effect, Implementation, Operand, Overload, borrow, overload, own};
use crate::frontend::common::rows::{
    self, ANY, ARRAY, BOOL, NULL, Objects, REST, STR, TABLE, arith, compare,
};
use crate::hir::{Arith, Compare, Operator, Overflow};
use crate::runtime::common::depth::Depth;
use crate::runtime::shared::display;
use crate::runtime::shared::object::Object;
use crate::runtime::yeep::{builtins, operators as rt};

pub const FLOAT: Operand = borrow(Float);
pub const UNCONVERTED: Operand = borrow(Pattern::ANYTHING);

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
        "{}" => &TABLE,
        _ => &CALL,
    }
}

static NUMBER: Builtin = Builtin::unchecked(
    "number",
    &[
        overload(&[FLOAT], Float, Rewrite(Identity)),
        overload(&[ANY], Float, function!(rt::to_number)).fallible(),
    ],
);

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
        overload(&[ARRAY, FLOAT], Element, method!(Objects::read_at)).fallible(),
        overload(&[STR, FLOAT], Str, function!(rt::char_at)).fallible(),
        overload(&[ANY, ANY], Any, function!(rt::get_index)).fallible(),
    ],
)
.on_null("null has no elements");

static SET: Builtin = Builtin::unchecked(
    "set",
    &[
        overload(&[ARRAY, FLOAT, own(Element)], Nothing, method!(Objects::write_at)).fallible(),
        overload(&[ANY, ANY, ANY], Nothing, function!(rt::set_index)).fallible(),
    ],
)
.on_null("cannot set a field or an element of null");

const ANY_FIELD: Overload = overload(&[ANY, STR], Any, function!(rt::get_field)).fallible();

static FIELD: Builtin = Builtin::unchecked("field", &[ANY_FIELD]).on_null("null has no fields");

/// The built-in `length`, which `.length` also uses.
pub static LENGTH: Builtin = Builtin::unchecked(
    "length",
    &[
        overload(&[STR], Float, function!(rt::char_count)),
        overload(&[ARRAY], Float, method!(Objects::size)).returning(Count),
        overload(&[REST], Float, function!(builtins::any_length)).fallible(),
    ],
);

static LENGTH_FIELD: Builtin = Builtin::unchecked(
    "field",
    &[
        overload(&[ARRAY, STR], Float, Rewrite(Chain(&[&LENGTH]))),
        overload(&[STR, STR], Float, Rewrite(Chain(&[&LENGTH]))),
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
