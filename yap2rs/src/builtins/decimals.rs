//! Exact decimals. `abs`, `round`, `sum` and the like have overloads for them in their own rows.

use super::Handwritten::{DecimalFromInt, DecimalLiteral};
use super::Implementation::Rewrite;
use super::Pattern::{Decimal, Dynamic, Int, Nullable, Str};
use super::Rewrite::Identity;
use super::Spelling::{Handwritten, Prefix};
use super::library::library;
use super::{Builtin, borrow, overload, rows};
use crate::operator::Arith;

rows! {
    /// A decimal from an int, or from text: a sign, digits, and a point with digits, trimmed.
    DECIMAL = Builtin::new("decimal", &["value"], &[
        overload(&[borrow(Dynamic)], Decimal, library!(decimals::dynamic_decimal)).fallible(),
        overload(&[borrow(Decimal)], Decimal, Rewrite(Identity)),
        overload(&[borrow(Int)], Decimal, Rewrite(super::Rewrite::Chain(&[&FROM_INT]))),
        overload(&[borrow(Str)], Decimal, library!(decimals::parse_decimal)).fallible(),
    ]);

    /// As `decimal` of a text, but `None` for one that it refuses.
    PARSE_DECIMAL = Builtin::new("parse_decimal", &["text"], &[
        overload(&[borrow(Str)], Nullable(&Decimal), library!(decimals::decimal_or_none)),
    ]);
}

/// `19.99d`. The operand is a string literal that `decimal` would take.
pub static LITERAL: Builtin = Builtin::unchecked(
    "decimal_literal",
    &[overload(
        &[borrow(Str)],
        Decimal,
        library!(Handwritten(DecimalLiteral), crate::runtime::library::decimals::parse_decimal),
    )],
);

pub static FROM_INT: Builtin = Builtin::unchecked(
    "decimal_from_int",
    &[overload(
        &[borrow(Int)],
        Decimal,
        library!(Handwritten(DecimalFromInt), |n: i64| rust_decimal::Decimal::from(n)),
    )],
);

/// Undoes [`FROM_INT`].
pub static ORIGINAL_INT: Builtin = Builtin::unchecked(
    "original_int",
    &[overload(&[borrow(Decimal)], Int, library!(decimals::original_int))],
);

/// The text for a hole such as `{price:.2}`.
pub static WITH_PLACES: Builtin = Builtin::unchecked(
    "with_places",
    &[overload(&[borrow(Decimal), borrow(Int)], Str, library!(decimals::with_places))],
);

pub static NEGATE: Builtin = Builtin::unchecked(
    "negate",
    &[overload(&[borrow(Decimal)], Decimal, library!(Prefix("-"), |x: rust_decimal::Decimal| -x))],
);

/// The row for an operator on two decimals, if they have it.
pub fn operator(arith: Arith) -> Option<&'static Builtin> {
    macro_rules! row {
        ($method:ident) => {{
            static ROW: Builtin = Builtin::unchecked(
                stringify!($method),
                &[overload(
                    &[borrow(Decimal), borrow(Decimal)],
                    Decimal,
            library!(decimals::DecimalOps::$method for rust_decimal::Decimal),
                )
                .fallible()],
            );
            Some(&ROW)
        }};
    }
    match arith {
        Arith::Add => row!(try_add),
        Arith::Sub => row!(try_sub),
        Arith::Mul => row!(try_mul),
        Arith::Div => row!(try_div),
        Arith::Rem => row!(try_rem),
        Arith::Pow => None,
    }
}
