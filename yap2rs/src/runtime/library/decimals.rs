//! Exact decimals.

use crate::runtime::common::error::{Result, error};
use crate::runtime::common::notation::decimal_parts;
use crate::runtime::common::text::shortened;
use crate::runtime::copied::order::Order;
use crate::runtime::copied::show::Show;
use crate::runtime::copied::value::Value;
use rust_decimal::{Decimal, RoundingStrategy};
use std::cmp::Ordering;
use std::fmt;

/// The decimal with these digits, of which `places` follow the point: `dec(1999, 2)` is 19.99.
pub const fn dec(digits: i128, places: u32) -> Decimal {
    let bits = digits.unsigned_abs();
    Decimal::from_parts(bits as u32, (bits >> 32) as u32, (bits >> 64) as u32, digits < 0, places)
}

/// Arithmetic in which overflow and a zero divisor are errors, rather than panics.
pub trait DecimalOps: Sized {
    fn try_add(self, other: Self) -> Result<Self>;
    fn try_sub(self, other: Self) -> Result<Self>;
    fn try_mul(self, other: Self) -> Result<Self>;
    fn try_div(self, other: Self) -> Result<Self>;
    fn try_rem(self, other: Self) -> Result<Self>;
}

impl DecimalOps for Decimal {
    #[inline]
    fn try_add(self, other: Self) -> Result<Self> {
        self.checked_add(other).ok_or_else(|| error("decimal overflow"))
    }

    #[inline]
    fn try_sub(self, other: Self) -> Result<Self> {
        self.checked_sub(other).ok_or_else(|| error("decimal overflow"))
    }

    #[inline]
    fn try_mul(self, other: Self) -> Result<Self> {
        self.checked_mul(other).ok_or_else(|| error("decimal overflow"))
    }

    fn try_div(self, other: Self) -> Result<Self> {
        let cause = if other.is_zero() { "division by zero" } else { "decimal overflow" };
        self.checked_div(other).ok_or_else(|| error(cause))
    }

    fn try_rem(self, other: Self) -> Result<Self> {
        let cause = if other.is_zero() { "division by zero" } else { "decimal overflow" };
        self.checked_rem(other).ok_or_else(|| error(cause))
    }
}

pub fn sum_decimals(list: &[Decimal]) -> Result<Decimal> {
    total_of_decimals(list.iter().copied())
}

/// It takes every number, whose effects come before any overflow.
pub fn total_of_decimals(numbers: impl Iterator<Item = Decimal>) -> Result<Decimal> {
    let mut sum = Some(Decimal::ZERO);
    numbers.for_each(|x| sum = sum.and_then(|sum| sum.checked_add(x)));
    sum.ok_or_else(|| error("decimal overflow"))
}

#[inline]
pub fn decimal_or_none(text: &str) -> Option<Decimal> {
    decimal_parts(text.trim()).map(|(digits, places)| dec(digits, places))
}

pub fn parse_decimal(text: &str) -> Result<Decimal> {
    decimal_or_none(text)
        .ok_or_else(|| error(format_args!("cannot read {} as a decimal", shortened(text))))
}

pub fn dynamic_decimal(value: &Value) -> Result<Decimal> {
    match value {
        Value::Int(n) => Ok((*n).into()),
        Value::Str(text) => parse_decimal(text),
        _ => Err(value.is_not("an int or a string")),
    }
}

/// Halves go away from zero, whereas the crate's own `round` goes to even.
pub fn round_to(x: Decimal, places: i64) -> Result<Decimal> {
    if !(0..=28).contains(&places) {
        return Err(error(format_args!("cannot round to {places} places, only to 0 to 28")));
    }
    Ok(x.round_dp_with_strategy(places as u32, RoundingStrategy::MidpointAwayFromZero))
}

pub fn nearest_int(x: Decimal) -> Result<i64> {
    round_to(x, 0).and_then(decimal_to_int)
}

/// Drops the fraction.
pub fn decimal_to_int(x: Decimal) -> Result<i64> {
    let whole = x.trunc().normalize();
    i64::try_from(whole.mantissa())
        .map_err(|_| error(format_args!("{whole} does not fit in an int")))
}

/// For a decimal that has only ever been given an int.
pub fn original_int(x: Decimal) -> i64 {
    x.normalize().mantissa() as i64
}

/// The nearest float. The crate's own conversion can miss that by a bit.
pub fn decimal_to_float(x: Decimal) -> f64 {
    x.normalize().to_string().parse().unwrap_or(f64::NAN)
}

/// The text with exactly this many places. The crate's own `{:.2}` truncates.
pub fn with_places(x: Decimal, places: i64) -> String {
    let rounded = round_to(x, places).unwrap_or(x).normalize();
    let point = if rounded.scale() == 0 && places > 0 { "." } else { "" };
    format!("{rounded}{point}{}", "0".repeat(places as usize - rounded.scale() as usize))
}

#[cfg_attr(false, only_with(Decimals))]
impl Show for Decimal {
    fn show(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.normalize())
    }
}

#[cfg_attr(false, only_with(Decimals))]
impl Order for Decimal {
    fn check_order(&self, _: bool) -> Result<()> {
        Ok(())
    }

    fn order(&self, other: &Self) -> Ordering {
        self.cmp(other)
    }

    fn partial_order(&self, other: &Self) -> Result<Option<Ordering>> {
        Ok(self.partial_cmp(other))
    }
}
