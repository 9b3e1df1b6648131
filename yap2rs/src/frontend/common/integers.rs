//! Wrapping arithmetic on integers of a fixed width. The evaluator works in 64 bits, and wraps each
//! result to its type.

use super::{call_builtin, expr};
use crate::builtins::Implementation::Call;
use crate::builtins::Pattern::First;
use crate::builtins::evaluate::{evaluate, function, std_method};
use crate::builtins::{Builtin, Implementation, Operand, Pattern, Spelling, borrow, overload};
use crate::hir::{Expr, ExprKind, Width};
use crate::runtime::common::integer;
use crate::runtime::copied::value::Value;
use crate::source::Span;

const INTEGER: Operand = borrow(Pattern::ANY_SIZED);

/// Rust's `as`. The evaluator has nothing to do, since it wraps every result to the type of its
/// node.
pub const CAST: Implementation = Call(Spelling::Cast, evaluate!(|value: Value| value));

/// The row for a binary operation, given as the name of an integer method or as a Rust operator.
macro_rules! binary_row {
    ($method:ident) => {
        binary_row!(stringify!($method), std_method!(i64::$method))
    };
    ($operator:tt) => {
        binary_row!(stringify!($operator), Call(Spelling::Infix(stringify!($operator)), evaluate!(|a: i64, b: i64| a $operator b)))
    };
    ($name:expr, $implementation:expr) => {{
        static ROW: Builtin = Builtin::unchecked($name, &[overload(&[INTEGER, INTEGER], First, $implementation)]);
        &ROW
    }};
}

pub static NEGATE: Builtin =
    Builtin::unchecked("negate", &[overload(&[INTEGER], First, std_method!(i64::wrapping_neg))]);

pub static COMPLEMENT: Builtin = Builtin::unchecked(
    "complement",
    &[overload(&[INTEGER], First, Call(Spelling::Prefix("!"), evaluate!(|n: i64| !n)))],
);

static NONZERO: Builtin = Builtin::unchecked(
    "nonzero",
    &[overload(&[INTEGER], First, function!(integer::nonzero<i64>)).fallible()],
);

pub fn literal(value: i64, width: Width, span: Span) -> Expr {
    expr(ExprKind::Sized(value, width), span)
}

/// One of `+ - * / % & | ^ << >>`, on two integers of this width.
pub fn arithmetic(symbol: &str, left: Expr, mut right: Expr, width: Width, span: Span) -> Expr {
    let known = if let ExprKind::Sized(value, _) = right.kind { Some(value) } else { None };
    // Rust's own operator serves where it can neither fail nor overflow.
    let can_use_operator = known.is_some_and(|value| {
        if symbol.len() == 2 { (1..width.bits().into()).contains(&value) } else { value > 1 }
    });
    match symbol {
        "/" | "%" if known.is_none_or(|divisor| divisor == 0) => {
            right = call_builtin(&NONZERO, vec![right], span)
        }
        "<<" | ">>" if !can_use_operator => {
            right = cast(
                cast(right, width, if width == Width::I16 { Width::U16 } else { width }),
                Width::U16,
                Width::U32,
            )
        }
        _ => {}
    }
    let operation: &'static Builtin = match (symbol, can_use_operator) {
        ("+", _) => binary_row!(wrapping_add),
        ("-", _) => binary_row!(wrapping_sub),
        ("*", _) => binary_row!(wrapping_mul),
        ("/", true) => binary_row!(/),
        ("/", false) => binary_row!(wrapping_div),
        ("%", true) => binary_row!(%),
        ("%", false) => binary_row!(wrapping_rem),
        ("&", _) => binary_row!(&),
        ("|", _) => binary_row!(|),
        ("^", _) => binary_row!(^),
        ("<<", true) => binary_row!(<<),
        ("<<", false) => binary_row!(unbounded_shl),
        (_, true) => binary_row!(>>),
        (_, false) => binary_row!(unbounded_shr),
    };
    call_builtin(operation, vec![left, right], span)
}

/// Converts between widths as `as` does: it truncates, or extends by the signedness of `from`.
pub fn cast(value: Expr, from: Width, to: Width) -> Expr {
    match value.kind {
        _ if from == to => value,
        ExprKind::Sized(known, _) => literal(to.wrap(known), to, value.span),
        _ => cast_at_run_time(value, to),
    }
}

/// Converts a bool to 1 or 0.
pub fn from_bool(value: Expr, to: Width) -> Expr {
    cast_at_run_time(value, to)
}

fn cast_at_run_time(value: Expr, to: Width) -> Expr {
    macro_rules! to {
        ($($width:ident)*) => {
            match to {
                $(Width::$width => {
                    static ROW: Builtin =
                    Builtin::unchecked("cast", &[overload(&[borrow(Pattern::ANYTHING)], Pattern::Sized(Width::$width), CAST)]);
                &ROW
                })*
            }
        };
    }
    let span = value.span;
    call_builtin(to!(U8 I16 U16 I32 U32), vec![value], span)
}

pub fn comparison(symbol: &str) -> Option<crate::hir::Compare> {
    use crate::hir::Compare::{Eq, Ge, Gt, Le, Lt, Ne};
    [Eq, Ne, Lt, Le, Gt, Ge].into_iter().find(|compare| compare.symbol() == symbol)
}
