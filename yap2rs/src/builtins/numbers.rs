//! Arithmetic functions.

use super::Implementation::Rewrite;
use super::Pattern::{Float, Int, Number};
use super::Rewrite::{Chain, Identity, Power};
use super::convert::INT;
use super::evaluate::{handwritten, method, std_method};
use super::{Builtin, Class, Pattern, borrow, overload, own, rows};
use crate::runtime::common::integer::no_overflow;
use crate::runtime::copied::number::Number as Num;
use crate::types::Kinds;

/// The overloads of a function that rounds to an int, as this method of `f64` does.
macro_rules! rounding {
    ($method:ident) => {{
        static TO_WHOLE_FLOAT: Builtin = Builtin::unchecked(
            stringify!($method),
            &[overload(&[borrow(Float)], Float, std_method!(f64::$method))],
        );
        static OVERLOADS: [super::Overload; 3] = [
            overload(&[borrow(Int)], Int, Rewrite(Identity)),
            overload(
                &[borrow(Number)],
                Int,
                handwritten!(Rounded(stringify!($method)), |n: Num| n.rounded(f64::$method)),
            )
            .fallible(),
            overload(&[borrow(Float)], Int, Rewrite(Chain(&[&TO_WHOLE_FLOAT, &INT]))),
        ];
        &OVERLOADS
    }};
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
        overload(&[borrow(Float)], Float, std_method!(f64::abs)),
    ]);

    /// The lesser; a float if either is.
    MIN = Builtin::new("min", &["a", "b"], &[
        overload(&[own(Int), own(Int)], Int, std_method!(i64::min)),
        overload(&[borrow(Number), own(Number)], Number, method!(Num::lesser)),
        overload(&[own(Float), own(Float)], Float, std_method!(f64::min)),
    ]);

    /// The greater; a float if either is.
    MAX = Builtin::new("max", &["a", "b"], &[
        overload(&[own(Int), own(Int)], Int, std_method!(i64::max)),
        overload(&[borrow(Number), own(Number)], Number, method!(Num::greater)),
        overload(&[own(Float), own(Float)], Float, std_method!(f64::max)),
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

    /// The nearest int; halves go away from zero.
    ROUND = Builtin::new("round", &["x"], rounding!(round));
}
