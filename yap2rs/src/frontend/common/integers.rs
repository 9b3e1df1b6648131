//! Wrapping arithmetic on integers of a fixed width. The evaluator wraps each result to its type.

use super::{expr, operate};
use crate::hir::Action::{Cast, Function, Infix, Prefix, Std};
use crate::hir::Takes::{Sized, Whatever};
use crate::hir::{Expr, ExprKind, Gives, Operation, Width, case};
use crate::runtime::common::integer::nonzero;
use crate::runtime::shared::object::Object;
use crate::source::Span;

/// The evaluator's form of an integer or a bool.
pub fn int(value: &Object) -> i64 {
    match value {
        Object::Int(n) => *n,
        other => i64::from(*other == Object::Bool(true)),
    }
}

macro_rules! on_two {
    ($action:expr, |$a:ident, $b:ident| $value:expr) => {{
        static OPERATION: Operation =
            Operation::new(&[case(&[Sized, Sized], $action, Gives::First)], |args| {
                let ($a, $b) = (int(&args[0]), int(&args[1]));
                Ok(Object::Int($value))
            });
        &OPERATION
    }};
}

pub static NEGATE: Operation =
    Operation::new(&[case(&[Sized], Std("wrapping_neg"), Gives::First)], |args| {
        Ok((-int(&args[0])).into())
    });
pub static COMPLEMENT: Operation = Operation::new(
    &[case(&[Sized], Prefix("!"), Gives::First)],
    |args| Ok((!int(&args[0])).into()),
);
static NONZERO: Operation =
    Operation::new(&[case(&[Sized], Function("nonzero"), Gives::First).checked()], |args| {
        nonzero(int(&args[0])).map(Object::from)
    });

pub fn literal(value: i64, width: Width, span: Span) -> Expr {
    expr(ExprKind::Sized(value, width), span)
}

/// One of `+ - * / % & | ^ << >>`, on two integers of this width.
pub fn arithmetic(symbol: &str, left: Expr, mut right: Expr, width: Width, span: Span) -> Expr {
    let known = if let ExprKind::Sized(value, _) = right.kind { Some(value) } else { None };
    // Rust's own operator serves where it can neither fail nor overflow.
    let is_plain = known.is_some_and(|value| {
        if symbol.len() == 2 { (1..width.bits().into()).contains(&value) } else { value > 1 }
    });
    match symbol {
        "/" | "%" if known.is_none_or(|divisor| divisor == 0) => {
            right = operate(&NONZERO, vec![right], span)
        }
        "<<" | ">>" if !is_plain => {
            right = cast(
                cast(right, width, if width == Width::I16 { Width::U16 } else { width }),
                Width::U16,
                Width::U32,
            )
        }
        _ => {}
    }
    let operation: &'static Operation = match (symbol, is_plain) {
        ("+", _) => on_two!(Std("wrapping_add"), |a, b| a + b),
        ("-", _) => on_two!(Std("wrapping_sub"), |a, b| a - b),
        ("*", _) => on_two!(Std("wrapping_mul"), |a, b| a * b),
        ("/", true) => on_two!(Infix("/"), |a, b| a / b),
        ("/", false) => on_two!(Std("wrapping_div"), |a, b| a / b),
        ("%", true) => on_two!(Infix("%"), |a, b| a % b),
        ("%", false) => on_two!(Std("wrapping_rem"), |a, b| a % b),
        ("&", _) => on_two!(Infix("&"), |a, b| a & b),
        ("|", _) => on_two!(Infix("|"), |a, b| a | b),
        ("^", _) => on_two!(Infix("^"), |a, b| a ^ b),
        ("<<", true) => on_two!(Infix("<<"), |a, b| a << b),
        ("<<", false) => on_two!(Std("unbounded_shl"), |a, b| a << b.min(32)),
        (_, true) => on_two!(Infix(">>"), |a, b| a >> b),
        (_, false) => on_two!(Std("unbounded_shr"), |a, b| a >> b.min(32)),
    };
    operate(operation, vec![left, right], span)
}

/// Keeps the low bits, and extends as the old type's sign says.
pub fn cast(value: Expr, from: Width, to: Width) -> Expr {
    match value.kind {
        _ if from == to => value,
        ExprKind::Sized(known, _) => literal(to.wrap(known), to, value.span),
        _ => from_bool(value, to),
    }
}

/// 1 or 0. It casts an integer too.
pub fn from_bool(value: Expr, to: Width) -> Expr {
    macro_rules! to {
        ($($width:ident)*) => {
            match to {
                $(Width::$width => {
                    static OPERATION: Operation =
                        Operation::new(&[case(&[Whatever], Cast, Gives::Sized(Width::$width))], |args| Ok(int(&args[0]).into()));
                    &OPERATION
                })*
            }
        };
    }
    let span = value.span;
    operate(to!(U8 I16 U16 I32 U32), vec![value], span)
}

pub fn comparison(symbol: &str) -> Option<crate::hir::Compare> {
    use crate::hir::Compare::{Eq, Ge, Gt, Le, Lt, Ne};
    [Eq, Ne, Lt, Le, Gt, Ge].into_iter().find(|compare| compare.symbol() == symbol)
}
