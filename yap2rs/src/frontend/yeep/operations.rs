//! What Yeep's operators do, for each type of operand.

use crate::hir::Action::{
    Constant, Count, Display, Each, First, Function, Identical, IsNull, IsPresent, Method, Negate,
    Then,
};
use crate::hir::Takes::{
    Array, Bool, Dynamic, Element, Float, MaybeInstance, MaybeReference, Null, Printable, Rest,
    Str, Typed, Whatever,
};
use crate::hir::{Action, Arith, Builtin, Compare, Gives, Operation, Operator, Overflow, case};
use crate::runtime::common::depth::Depth;
use crate::runtime::common::error::Result;
use crate::runtime::shared::display::plain;
use crate::runtime::shared::object::{Object, table};
use crate::runtime::yeep::builtins::any_length;
use crate::runtime::yeep::operators as rt;

const fn arith(arith: Arith) -> Operator {
    Operator::Arith(arith, Overflow::Wrap)
}

const fn compare(compare: Compare) -> Action {
    Action::Operator(Operator::Compare(compare))
}

/// For an operation whose every case is made of others.
fn composed(_: &[Object]) -> Result<Object> {
    Ok(Object::Null)
}

macro_rules! arithmetic {
    ($arith:ident) => {{
        static OPERATION: Operation = Operation::new(
            &[case(&[Whatever, Whatever], Each(&NUMBER, arith(Arith::$arith)), Gives::Float)],
            composed,
        );
        &OPERATION
    }};
}

macro_rules! ordering {
    ($symbol:literal, $compare:ident) => {{
        static OPERATION: Operation = Operation::new(
            &[
                case(&[Float, Float], compare(Compare::$compare), Gives::Bool),
                case(&[Str, Str], compare(Compare::$compare), Gives::Bool),
                case(&[Dynamic, Dynamic], Function("loose_order"), Gives::Bool)
                    .tagged($symbol)
                    .checked(),
            ],
            |args| rt::loose_order($symbol, &args[0], &args[1]).map(Object::from),
        );
        &OPERATION
    }};
}

pub fn operator(symbol: &str, operands: usize) -> &'static Operation {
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

static NUMBER: Operation = Operation::new(
    &[
        case(&[Float], First, Gives::Float),
        case(&[Dynamic], Function("to_number"), Gives::Float).checked(),
    ],
    |args| rt::to_number(&args[0]).map(Object::from),
);

static MINUS: Operation = Operation::new(
    &[case(&[Float], Negate, Gives::Float), case(&[Whatever], Then(&NUMBER, &MINUS), Gives::Float)],
    composed,
);

static ADD: Operation = Operation::new(
    &[
        case(&[Float, Float], Action::Operator(arith(Arith::Add)), Gives::Float),
        case(&[Str, Whatever], Each(&TEXT, arith(Arith::Add)), Gives::Str),
        case(&[Whatever, Str], Each(&TEXT, arith(Arith::Add)), Gives::Str),
        case(&[Dynamic, Dynamic], Function("loose_add"), Gives::Dynamic).checked(),
    ],
    |args| rt::loose_add(&args[0], &args[1]),
);

static EQUAL: Operation = Operation::new(
    &[
        case(&[Float, Float], compare(Compare::Eq), Gives::Bool),
        case(&[Str, Str], compare(Compare::Eq), Gives::Bool),
        case(&[Bool, Bool], compare(Compare::Eq), Gives::Bool),
        case(&[Typed, Null], IsNull(0), Gives::Bool),
        case(&[Null, Typed], IsNull(1), Gives::Bool),
        case(&[MaybeReference, MaybeReference], Identical, Gives::Bool),
        case(&[Dynamic, Dynamic], Function("loosely_equal"), Gives::Bool),
    ],
    |args| Ok(rt::loosely_equal(&args[0], &args[1]).into()),
);

static GET: Operation = Operation::new(
    &[
        case(&[Array, Float], Method("read_at"), Gives::Element).checked(),
        case(&[Str, Float], Function("char_at"), Gives::Str).checked(),
        case(&[Dynamic, Dynamic], Function("get_index"), Gives::Dynamic).checked(),
    ],
    |args| rt::get_index(&args[0], &args[1]),
)
.on_null("null has no elements");

static SET: Operation = Operation::new(
    &[
        case(&[Array, Float, Element], Method("write_at"), Gives::Nothing).checked(),
        case(&[Dynamic, Dynamic, Dynamic], Function("set_index"), Gives::Nothing).checked(),
    ],
    |args| rt::set_index(&args[0], &args[1], &args[2]).map(Object::from),
)
.on_null("cannot set a field or an element of null");

fn field(args: &[Object]) -> Result<Object> {
    rt::get_field(&args[0], &plain(&args[1]).to_string())
}

const ANY_FIELD: crate::hir::Case =
    case(&[Dynamic, Str], Function("get_field"), Gives::Dynamic).checked();

static FIELD: Operation = Operation::new(&[ANY_FIELD], field).on_null("null has no fields");

/// The built-in `length`, which `.length` of a string also uses.
pub static LENGTH: Operation = Operation::new(
    &[
        case(&[Str], Function("char_count"), Gives::Float),
        case(&[Array], Count("size"), Gives::Float),
        case(&[Rest], Function("any_length"), Gives::Float).checked(),
    ],
    |args| any_length(args).map(Object::from),
);

static LENGTH_FIELD: Operation = Operation::new(
    &[
        case(&[Array, Str], Count("size"), Gives::Float),
        case(&[Str, Str], Then(&ITSELF, &LENGTH), Gives::Float),
        ANY_FIELD,
    ],
    field,
)
.on_null("null has no fields");

static ITSELF: Operation = Operation::new(&[case(&[Whatever], First, Gives::First)], composed);

static OBJECT: Operation =
    Operation::new(&[case(&[Rest], Function("table"), Gives::Dynamic)], |args| Ok(table(args)));

static CALL: Operation = Operation::new(
    &[case(&[Dynamic, Rest], Function("invoke"), Gives::Dynamic).checked()],
    |args| rt::invoke(&args[0], &[], Depth(0)),
)
.on_null("null is not a function");

pub static TRUTH: Operation = Operation::new(
    &[
        case(&[Bool], First, Gives::Bool),
        case(&[Null], Constant(false), Gives::Bool),
        case(&[Float], Function("is_nonzero"), Gives::Bool),
        case(&[Str], Count("len"), Gives::Bool),
        case(&[Array], Count("size"), Gives::Bool),
        case(&[MaybeInstance], IsPresent, Gives::Bool),
        case(&[Dynamic], Function("truthy"), Gives::Bool),
    ],
    |args| Ok(rt::truthy(&args[0]).into()),
);

pub static TEXT: Operation = Operation::new(
    &[
        case(&[Str], First, Gives::Str),
        case(&[Bool], Action::Builtin(Builtin::Str), Gives::Str),
        case(&[Float], Display("decimal"), Gives::Str),
        case(&[Printable], Display("plain"), Gives::Str),
        case(&[Dynamic], Display("plain"), Gives::Str),
    ],
    |args| Ok(plain(&args[0]).to_string().into()),
);
