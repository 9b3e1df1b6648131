//! Lets a row name a function of `runtime::library`, which is compiled only for the evaluator.
//!
//! The macros and the build-script helper write the Rust for such a call without building the crate
//! that it needs. They never evaluate one: see `optimize::constants`.

/// A function of `runtime::library`, as in `library!(decimals::round_to)`, or any spelling with the
/// function that evaluates it.
macro_rules! library {
    ($module:ident::$name:ident) => {
        $crate::builtins::library::library!(
            $crate::builtins::Spelling::Function($crate::runtime::index::item::$name),
            $crate::runtime::library::$module::$name
        )
    };
    ($module:ident::$owner:ident::$name:ident for $ty:ty) => {
        $crate::builtins::library::library!(
            $crate::builtins::Spelling::Method($crate::runtime::index::method::$name),
            <$ty as $crate::runtime::library::$module::$owner>::$name
        )
    };
    ($spelling:expr, $function:expr) => {
        $crate::builtins::Implementation::Call($spelling, {
            #[cfg(feature = "library")]
            const EVALUATE: $crate::builtins::evaluate::Evaluate =
                $crate::builtins::evaluate::evaluate!($function);
            #[cfg(not(feature = "library"))]
            const EVALUATE: $crate::builtins::evaluate::Evaluate =
                $crate::builtins::library::ELSEWHERE;
            EVALUATE
        })
    };
}

pub(crate) use library;

/// For a call that the evaluator does not make through its row.
pub const ELSEWHERE: super::evaluate::Evaluate =
    |_| Err(crate::runtime::common::error::error("this cannot be evaluated here"));

#[cfg(feature = "library")]
mod conversions {
    use crate::builtins::evaluate::{FromOperands, IntoSlot, Operands};
    use crate::builtins::{Slot, packed};
    use crate::runtime::common::error::Result;
    use crate::runtime::copied::value::{FromValue, Value};
    use crate::runtime::library::{dates, decimals, patterns};
    use jiff::civil::Date;
    use regex::Regex;
    use rust_decimal::Decimal;

    impl FromValue for Decimal {
        fn from_value(value: &Value) -> Result<Self> {
            let (digits, places) = packed::decimal_parts(value);
            Ok(decimals::dec(digits, places))
        }
    }

    impl From<Decimal> for Value {
        fn from(x: Decimal) -> Self {
            packed::decimal(x.mantissa(), x.scale())
        }
    }

    impl FromValue for Date {
        fn from_value(value: &Value) -> Result<Self> {
            let [year, month, day] = packed::date_parts(value);
            dates::date_of(year, month, day)
        }
    }

    impl From<Date> for Value {
        fn from(date: Date) -> Self {
            packed::date([date.year().into(), date.month().into(), date.day().into()])
        }
    }

    macro_rules! as_value {
        ($($ty:ty),*) => {$(
            impl FromOperands<'_> for $ty {
                fn take(operands: &mut Operands<'_>) -> Result<Self> {
                    <&Value>::take(operands)?.convert()
                }
            }
        )*};
    }

    as_value!(Decimal, Date);

    impl<'a> FromOperands<'a> for &'a [Decimal] {
        fn take(operands: &mut Operands<'a>) -> Result<Self> {
            Vec::take(operands).map(|list| operands.lend(list).as_slice())
        }
    }

    impl<'a> FromOperands<'a> for &'a Regex {
        fn take(operands: &mut Operands<'a>) -> Result<Self> {
            let compile = |pattern: &str| Ok(patterns::literal_pattern(pattern));
            let compiled = patterns::cached_pattern(<&str>::take(operands)?, compile)?;
            Ok(operands.lend(compiled).as_ref())
        }
    }

    macro_rules! into_slot {
        ($($ty:ty),*) => {$(
            impl IntoSlot<()> for $ty {
                fn into_slot(self) -> Result<Option<Slot>> {
                    Ok(Some(Slot::Value(self.into())))
                }
            }
        )*};
    }

    into_slot!(Decimal, Date, Option<Decimal>, Option<Date>, Option<Vec<String>>);
}
