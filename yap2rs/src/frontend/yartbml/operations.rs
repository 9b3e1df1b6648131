//! The rows for YARTBML's operators and built-in functions.

use crate::builtins::Implementation::{Call, Rewrite};
use crate::builtins::Pattern::{self, Any, Bool, Element, First, Int, Nothing, Nullable, Str};
use crate::builtins::Returns::Count;
use crate::builtins::Rewrite::{Constant, Identity, IsNotNull, Negate, Text};
use crate::builtins::evaluate::{evaluate, function, method, std_method};
use crate::builtins::{Builtin, Effect, Operand, Spelling, World, borrow, overload, own};
use crate::frontend::common::rows::{
    self, ANY, ARRAY, BOOL, NULL, Objects, REST, STR, arith, compare,
};
use crate::hir::{Arith, Compare};
use crate::runtime::common::depth::Depth;
use crate::runtime::shared::display::plain;
use crate::runtime::shared::object::Object;
use crate::runtime::yartbml as rt;

const INT: Operand = borrow(Int);

/// An operator on two integers, and nothing else.
macro_rules! on_ints {
    ($symbol:literal, $typed:expr, $dynamic:ident, $result:ident) => {{
        static ROW: Builtin = Builtin::unchecked(
            $symbol,
            &[
                overload(&[INT, INT], $result, $typed),
                overload(&[ANY, ANY], $result, function!(rt::$dynamic))
                    .leading_text($symbol)
                    .fallible(),
            ],
        );
        &ROW
    }};
}

pub fn operator(symbol: &str, operands: usize) -> &'static Builtin {
    match symbol {
        "-" if operands == 1 => &NEGATE,
        "+" => &ADD,
        "-" => on_ints!("-", arith(Arith::Sub), int_arithmetic, Int),
        "*" => on_ints!("*", arith(Arith::Mul), int_arithmetic, Int),
        "/" => on_ints!("/", arith(Arith::Div), int_arithmetic, Int),
        "<" => on_ints!("<", compare(Compare::Lt), int_order, Bool),
        ">" => on_ints!(">", compare(Compare::Gt), int_order, Bool),
        "<=" => on_ints!("<=", compare(Compare::Le), int_order, Bool),
        ">=" => on_ints!(">=", compare(Compare::Ge), int_order, Bool),
        "==" => &EQUAL,
        "[]" => &INDEX,
        "{}" => &HASH,
        "key" => &KEY,
        _ => &CALL,
    }
}

/// The operands are keys and values in turn.
static HASH: Builtin =
    Builtin::unchecked("table", &[overload(&[REST], Any, function!(rt::hash_of))]);

static NEGATE: Builtin = Builtin::unchecked(
    "negate",
    &[
        overload(&[INT], Int, Rewrite(Negate)),
        overload(&[ANY], Int, function!(rt::int_negation)).fallible(),
    ],
);

static ADD: Builtin = Builtin::unchecked(
    "+",
    &[
        overload(&[INT, INT], Int, arith(Arith::Add)),
        overload(&[STR, STR], Str, arith(Arith::Add)),
        overload(&[INT, ANY], Int, function!(rt::add_to_int)).fallible(),
        overload(&[ANY, INT], Int, function!(rt::add_int)).fallible(),
        overload(&[ANY, ANY], Any, function!(rt::add_or_join)).fallible(),
    ],
);

static EQUAL: Builtin = Builtin::unchecked(
    "==",
    &[
        overload(&[INT, INT], Bool, compare(Compare::Eq)),
        rows::EQUAL_STRINGS,
        rows::EQUAL_BOOLS,
        rows::FIRST_IS_NULL,
        rows::SECOND_IS_NULL,
        rows::IDENTICAL,
        overload(
            &[ANY, ANY],
            Bool,
            Call(Spelling::Infix("=="), evaluate!(|a: &Object, b: &Object| a == b)),
        ),
    ],
);

static INDEX: Builtin = Builtin::unchecked(
    "index",
    &[
        overload(&[ARRAY, INT], Nullable(&Element), method!(Objects::try_read)),
        overload(&[ANY, ANY], Any, function!(rt::index_or_null)).fallible(),
    ],
)
.on_null("index operator not supported: NULL");

static KEY: Builtin = Builtin::unchecked(
    "key",
    &[
        overload(&[INT], Int, Rewrite(Identity)),
        overload(&[STR], Str, Rewrite(Identity)),
        overload(&[ANY], Any, function!(rt::hash_key)).fallible(),
    ],
);

/// A call of a dynamic value. The evaluator makes calls itself, and uses this row only to raise the
/// error for a callee that is not a function.
static CALL: Builtin = Builtin::unchecked(
    "call",
    &[overload(
        &[ANY, REST],
        Any,
        function!(apply, evaluated_by |callee: &Object| rt::apply(callee, &[], Depth(0))),
    )
    .fallible()],
)
.effect(Effect::CallsOperand)
.on_null("not a function: NULL");

pub static TRUTH: Builtin = Builtin::unchecked(
    "truth",
    &[
        overload(&[BOOL], Bool, Rewrite(Identity)),
        overload(&[NULL], Bool, Rewrite(Constant(false))),
        overload(&[INT], Bool, Rewrite(Constant(true))),
        overload(&[STR], Bool, Rewrite(Constant(true))),
        overload(&[borrow(Pattern::REFERENCE)], Bool, Rewrite(IsNotNull)),
        overload(&[ANY], Bool, function!(rt::holds)),
    ],
);

pub static TEXT: Builtin = Builtin::unchecked(
    "text",
    &[
        overload(&[STR], Str, Rewrite(Identity)),
        overload(&[INT], Str, Rewrite(Text)),
        overload(&[BOOL], Str, Rewrite(Text)),
        rows::TYPED_TEXT,
        rows::DYNAMIC_TEXT,
    ],
);

/// A function on an array: a method where the array's type is known, and otherwise `$dynamic`.
macro_rules! on_array {
    ($name:literal, $operands:expr, $result:expr, $method:ident, $dynamic:ident) => {{
        static ROW: Builtin = Builtin::unchecked(
            $name,
            &[
                overload($operands, $result, method!(Objects::$method)),
                overload(&[REST], Any, function!(rt::$dynamic)).fallible(),
            ],
        )
        .on_null(concat!("argument to `", $name, "` must be ARRAY, got NULL"));
        &ROW
    }};
}

static PUTS: Builtin = Builtin::unchecked(
    "puts",
    &[overload(&[REST], Nothing, function!(puts, evaluated_by puts)).fallible()],
)
.effect(Effect::Output);

fn puts(world: &mut dyn World, values: &[Object]) {
    values.iter().for_each(|value| world.write(format!("{}\n", plain(value)).as_bytes()));
}

static LEN: Builtin = Builtin::unchecked(
    "len",
    &[
        overload(&[STR], Int, std_method!(str::len)).returning(Count),
        overload(&[ARRAY], Int, method!(Objects::size)).returning(Count),
        overload(&[REST], Int, function!(rt::len_of)).fallible(),
    ],
)
.on_null("argument to `len` not supported, got NULL");

pub fn builtin(name: &str) -> Option<&'static Builtin> {
    Some(match name {
        "puts" => &PUTS,
        "len" => &LEN,
        "first" => on_array!("first", &[ARRAY], Nullable(&Element), first_item, first_of),
        "last" => on_array!("last", &[ARRAY], Nullable(&Element), last_item, last_of),
        "rest" => on_array!("rest", &[ARRAY], Nullable(&First), all_but_first, rest_of),
        "push" => {
            on_array!(
                "push",
                &[own(Pattern::ARRAY), own(Element)],
                First,
                followed_with,
                pushed_onto
            )
        }
        _ => return None,
    })
}
