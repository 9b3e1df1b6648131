//! Arithmetic functions.

use super::Implementation::{Call, Rewrite};
use super::Pattern::{Decimal, Float, Int, Number};
use super::Rewrite::{Chain, Identity, Power};
use super::convert::INT;
use super::evaluate::{evaluate, function, handwritten, method, std_method};
use super::library::library;
use super::{Builtin, Class, Pattern, Spelling, borrow, overload, own, rows};
use crate::runtime::common::integer::{self, no_overflow};
use crate::runtime::copied::number::Number as Num;
use crate::types::Kinds;

/// The overloads of a function that rounds to an int, as this method of `f64` does.
macro_rules! rounding {
    ($method:ident, $($for_decimals:expr),+) => {{
        static TO_WHOLE_FLOAT: Builtin = Builtin::unchecked(
            stringify!($method),
            &[overload(&[borrow(Float)], Float, std_method!(f64::$method))],
        );
        static OVERLOADS: &[super::Overload] = &[
            overload(&[borrow(Int)], Int, Rewrite(Identity)),
            overload(
                &[borrow(Number)],
                Int,
                handwritten!(Rounded(stringify!($method)), |n: Num| n.rounded(f64::$method)),
            )
            .fallible(),
            $($for_decimals,)+
            overload(&[borrow(Float)], Int, Rewrite(Chain(&[&TO_WHOLE_FLOAT, &INT]))),
        ];
        OVERLOADS
    }};
    ($method:ident) => {{
        static TO_WHOLE_DECIMAL: Builtin = Builtin::unchecked(
            stringify!($method),
            &[overload(&[borrow(Decimal)], Decimal, decimal_method!($method))],
        );
        rounding!($method, overload(&[borrow(Decimal)], Int, Rewrite(Chain(&[&TO_WHOLE_DECIMAL, &INT]))))
    }};
}

/// A method of `Decimal` that takes nothing.
macro_rules! decimal_method {
    ($name:ident) => {
        library!(Spelling::StdMethod(stringify!($name)), |x: rust_decimal::Decimal| x.$name())
    };
}

/// The overload of a function that is one of Rust's operators on the bits of two ints.
macro_rules! bitwise {
    ($operator:tt) => {
        &[overload(&[own(Int), own(Int)], Int, Call(
            Spelling::Infix(stringify!($operator)),
            evaluate!(|a: i64, b: i64| a $operator b),
        ))]
    };
}

/// A number that is left as it is, for the operator to convert.
const OPERAND: Pattern = Pattern::Of(&Class { kinds: Kinds::NUMBER, contains: |_| true });

rows! {
    /// The absolute value.
    ABS = Builtin::new("abs", &["x"], &[
        overload(&[borrow(Int)], Int,
            handwritten!(CheckedAbs, |n: i64| no_overflow(n.checked_abs()))).trapping(),
        overload(&[borrow(Int)], Int, std_method!(i64::wrapping_abs)),
        overload(&[borrow(Number)], Number, method!(Num::exact_magnitude)).trapping(),
        overload(&[borrow(Number)], Number, method!(Num::magnitude)),
        overload(&[borrow(Decimal)], Decimal, decimal_method!(abs)),
        overload(&[borrow(Float)], Float, std_method!(f64::abs)),
    ]);

    /// The square root, as a float; `NaN` below zero.
    SQRT = Builtin::new("sqrt", &["x"], &[
        overload(&[borrow(Float)], Float, std_method!(f64::sqrt)),
    ]);

    /// `a` to the power `b`. Two ints give an int, and then `b` must not be negative.
    POW = Builtin::new("pow", &["a", "b"], &[
        overload(&[borrow(OPERAND), borrow(OPERAND)], Number, Rewrite(Power)),
    ]);

    /// The nearest int below or at `x`.
    FLOOR = Builtin::new("floor", &["x"], rounding!(floor));

    /// The nearest int above or at `x`.
    CEIL = Builtin::new("ceil", &["x"], rounding!(ceil));

    /// The nearest int, or for a decimal the nearest with 0 to 28 `places`; halves go away from zero.
    ROUND = Builtin::new("round", &["x", "[places]"], rounding!(
        round,
        overload(&[borrow(Decimal)], Int, library!(decimals::nearest_int)).fallible(),
        overload(&[borrow(Decimal), borrow(Int)], Decimal, library!(decimals::round_to)).fallible()
    ));

    /// `e` to the power `x`.
    EXP = Builtin::new("exp", &["x"], &[overload(&[borrow(Float)], Float, std_method!(f64::exp))]);

    /// The natural logarithm; `-inf` at zero, and `NaN` below.
    LOG = Builtin::new("log", &["x"], &[overload(&[borrow(Float)], Float, std_method!(f64::ln))]);

    /// The sine of an angle in radians.
    SIN = Builtin::new("sin", &["x"], &[overload(&[borrow(Float)], Float, std_method!(f64::sin))]);

    /// The cosine of an angle in radians.
    COS = Builtin::new("cos", &["x"], &[overload(&[borrow(Float)], Float, std_method!(f64::cos))]);

    /// The angle of the point (`x`, `y`), in radians.
    ATAN2 = Builtin::new("atan2", &["y", "x"], &[
        overload(&[borrow(Float), own(Float)], Float, std_method!(f64::atan2)),
    ]);

    /// The bits that both ints have.
    BIT_AND = Builtin::new("bit_and", &["a", "b"], bitwise!(&));

    /// The bits that either int has.
    BIT_OR = Builtin::new("bit_or", &["a", "b"], bitwise!(|));

    /// The bits that exactly one of the ints has.
    BIT_XOR = Builtin::new("bit_xor", &["a", "b"], bitwise!(^));

    /// `a` shifted left by 0 to 63 bits. Bits that are shifted out are lost.
    SHIFT_LEFT = Builtin::new("shift_left", &["a", "count"], &[
        overload(&[borrow(Int), borrow(Int)], Int, function!(integer::shift_left)).fallible(),
    ]);

    /// `a` shifted right by 0 to 63 bits, keeping its sign.
    SHIFT_RIGHT = Builtin::new("shift_right", &["a", "count"], &[
        overload(&[borrow(Int), borrow(Int)], Int, function!(integer::shift_right)).fallible(),
    ]);
}
