//! What YARTBML's operators and built-ins do, for each type of operand.

use crate::hir::Action::{
    Constant, Consume, Count, Display, First, Function, Identical, Infix, IsNull, IsPresent,
    Method, Negate,
};
use crate::hir::Takes::{
    Array, Bool, Dynamic, Element, Int, MaybeReference, Null, Printable, Rest, Str, Typed,
};
use crate::hir::{Action, Arith, Builtin, Compare, Gives, Operation, Operator, Overflow, case};
use crate::runtime::common::depth::Depth;
use crate::runtime::shared::display::plain;
use crate::runtime::shared::object::{Object, table};
use crate::runtime::yartbml as rt;

const fn arith(arith: Arith) -> Action {
    Action::Operator(Operator::Arith(arith, Overflow::Wrap))
}

const fn compare(compare: Compare) -> Action {
    Action::Operator(Operator::Compare(compare))
}

/// An operator on two integers, and nothing else.
macro_rules! on_ints {
    ($symbol:literal, $action:expr, $function:ident, $gives:ident) => {{
        static OPERATION: Operation = Operation::new(
            &[
                case(&[Int, Int], $action, Gives::$gives),
                case(&[Dynamic, Dynamic], Function(stringify!($function)), Gives::$gives)
                    .tagged($symbol)
                    .checked(),
            ],
            |args| rt::$function($symbol, &args[0], &args[1]).map(Object::from),
        );
        &OPERATION
    }};
}

pub fn operator(symbol: &str, operands: usize) -> &'static Operation {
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

static NEGATE: Operation = Operation::new(
    &[
        case(&[Int], Negate, Gives::Int),
        case(&[Dynamic], Function("int_negation"), Gives::Int).checked(),
    ],
    |args| rt::int_negation(&args[0]).map(Object::from),
);

static ADD: Operation = Operation::new(
    &[
        case(&[Int, Int], arith(Arith::Add), Gives::Int),
        case(&[Str, Str], arith(Arith::Add), Gives::Str),
        case(&[Int, Dynamic], Function("add_to_int"), Gives::Int).checked(),
        case(&[Dynamic, Int], Function("add_int"), Gives::Int).checked(),
        case(&[Dynamic, Dynamic], Function("add_or_join"), Gives::Dynamic).checked(),
    ],
    |args| rt::add_or_join(&args[0], &args[1]),
);

static EQUAL: Operation = Operation::new(
    &[
        case(&[Int, Int], compare(Compare::Eq), Gives::Bool),
        case(&[Str, Str], compare(Compare::Eq), Gives::Bool),
        case(&[Bool, Bool], compare(Compare::Eq), Gives::Bool),
        case(&[Typed, Null], IsNull(0), Gives::Bool),
        case(&[Null, Typed], IsNull(1), Gives::Bool),
        case(&[MaybeReference, MaybeReference], Identical, Gives::Bool),
        case(&[Dynamic, Dynamic], Infix("=="), Gives::Bool),
    ],
    |args| Ok((args[0] == args[1]).into()),
);

static INDEX: Operation = Operation::new(
    &[
        case(&[Array, Int], Method("try_read"), Gives::MaybeElement),
        case(&[Dynamic, Dynamic], Function("index_or_null"), Gives::Dynamic).checked(),
    ],
    |args| rt::index_or_null(&args[0], &args[1]),
)
.on_null("index operator not supported: NULL");

static HASH: Operation =
    Operation::new(&[case(&[Rest], Function("table"), Gives::Dynamic)], |args| Ok(table(args)));

static KEY: Operation = Operation::new(
    &[
        case(&[Int], First, Gives::Int),
        case(&[Str], First, Gives::Str),
        case(&[Dynamic], Function("hash_key"), Gives::Dynamic).checked(),
    ],
    |args| rt::hash_key(&args[0]),
);

static CALL: Operation = Operation::new(
    &[case(&[Dynamic, Rest], Function("apply"), Gives::Dynamic).checked()],
    |args| rt::apply(&args[0], &[], Depth(0)),
)
.on_null("not a function: NULL");

pub static TRUTH: Operation = Operation::new(
    &[
        case(&[Bool], First, Gives::Bool),
        case(&[Null], Constant(false), Gives::Bool),
        case(&[Int], Constant(true), Gives::Bool),
        case(&[Str], Constant(true), Gives::Bool),
        case(&[MaybeReference], IsPresent, Gives::Bool),
        case(&[Dynamic], Function("holds"), Gives::Bool),
    ],
    |args| Ok(rt::holds(&args[0]).into()),
);

pub static TEXT: Operation = Operation::new(
    &[
        case(&[Str], First, Gives::Str),
        case(&[Int], Action::Builtin(Builtin::Str), Gives::Str),
        case(&[Bool], Action::Builtin(Builtin::Str), Gives::Str),
        case(&[Printable], Display("plain"), Gives::Str),
        case(&[Dynamic], Display("plain"), Gives::Str),
    ],
    |args| Ok(plain(&args[0]).to_string().into()),
);

/// A built-in on an array.
macro_rules! on_array {
    ($name:literal, $takes:expr, $action:expr, $gives:ident, $function:ident) => {{
        static OPERATION: Operation = Operation::new(
            &[
                case($takes, $action, Gives::$gives),
                case(&[Rest], Function(stringify!($function)), Gives::Dynamic).checked(),
            ],
            rt::$function,
        )
        .on_null(concat!("argument to `", $name, "` must be ARRAY, got NULL"));
        &OPERATION
    }};
}

pub fn builtin(name: &str) -> Option<&'static Operation> {
    static PUTS: Operation =
        Operation::new(&[case(&[Rest], Function("puts"), Gives::Nothing).checked()], |args| {
            rt::puts(args).map(Object::from)
        })
        .acting();
    static LEN: Operation = Operation::new(
        &[
            case(&[Str], Count("len"), Gives::Int),
            case(&[Array], Count("size"), Gives::Int),
            case(&[Rest], Function("len_of"), Gives::Int).checked(),
        ],
        |args| rt::len_of(args).map(Object::from),
    )
    .on_null("argument to `len` not supported, got NULL");
    Some(match name {
        "puts" => &PUTS,
        "len" => &LEN,
        "first" => on_array!("first", &[Array], Method("first_item"), MaybeElement, first_of),
        "last" => on_array!("last", &[Array], Method("last_item"), MaybeElement, last_of),
        "rest" => on_array!("rest", &[Array], Method("all_but_first"), MaybeFirst, rest_of),
        "push" => on_array!("push", &[Array, Element], Consume("with_last"), First, pushed_onto),
        _ => return None,
    })
}
