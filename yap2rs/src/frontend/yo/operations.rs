//! The operations of Yo that the HIR lacks.

use crate::frontend::common::integers::int;
use crate::hir::Action::{Cast, Count, Function, Infix, Method};
use crate::hir::Takes::{Array, Element, Float, Sized, Str};
use crate::hir::{Gives, Operation, Width, case};
use crate::runtime::shared::array as shared;
use crate::runtime::shared::display::plain;
use crate::runtime::shared::object::Object;
use crate::runtime::yo as rt;

const INT: Gives = Gives::Sized(Width::I32);

fn float(value: &Object) -> f64 {
    if let Object::Float(x) = value { *x } else { int(value) as f64 }
}

fn array(args: &[Object]) -> shared::Array<Object> {
    if let Object::Array(array) = &args[0] { array.clone() } else { shared::Array::default() }
}

pub static DIVIDE: Operation =
    Operation::new(&[case(&[Float, Float], Infix("/"), Gives::Float)], |args| {
        Ok((float(&args[0]) / float(&args[1])).into())
    });

pub static DOUBLE_TEXT: Operation =
    Operation::new(&[case(&[Float], Function("general"), Gives::Str)], |args| {
        Ok(rt::general(float(&args[0])).into())
    });

pub static TO_INT: Operation = Operation::new(
    &[
        case(&[Float], Function("to_i32"), INT).checked(),
        case(&[Str], Function("parse_i32"), INT).checked(),
    ],
    |args| {
        if let Object::Str(text) = &args[0] {
            rt::parse_i32(text)
        } else {
            rt::to_i32(float(&args[0]))
        }
        .map(|n| i64::from(n).into())
    },
);

pub static TO_DOUBLE: Operation = Operation::new(
    &[
        case(&[Sized], Cast, Gives::Float),
        case(&[Str], Function("parse_plain_float"), Gives::Float).checked(),
    ],
    |args| {
        if let Object::Int(n) = args[0] {
            Ok(n as f64)
        } else {
            rt::parse_plain_float(&plain(&args[0]).to_string())
        }
        .map(Object::from)
    },
);

pub static LENGTH: Operation = Operation::new(&[case(&[Array], Count("size"), INT)], |args| {
    Ok((array(args).size() as i64).into())
});

pub static ADD: Operation =
    Operation::new(&[case(&[Array, Element], Method("add_last"), Gives::Nothing)], |args| {
        array(args).add_last(args[1].clone());
        Ok(Object::Null)
    });

pub static GET: Operation = Operation::new(
    &[case(&[Array, Sized], Method("read_item"), Gives::Element).checked()],
    |args| array(args).read_item(int(&args[1])),
);

pub static SET: Operation = Operation::new(
    &[case(&[Array, Sized, Element], Method("assign_item"), Gives::Nothing).checked()],
    |args| array(args).assign_item(int(&args[1]), args[2].clone()).map(Object::from),
);

pub static SLICE: Operation = Operation::new(
    &[case(&[Array, Sized, Sized], Method("copy_of"), Gives::First).checked()],
    |args| array(args).copy_of(int(&args[1]) as i32, int(&args[2]) as i32).map(Object::from),
);

/// An object's type is always known, so this has no cases.
pub static MEMBER: Operation =
    Operation::new(&[], |_| Ok(Object::Null)).on_null("use of an unset reference");
