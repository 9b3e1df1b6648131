//! Arithmetic on plain numbers, where Rust has no operator for it.

use super::error::{Result, error};
use super::text::shortened;

/// Passes on a divisor that is not zero.
#[inline]
pub fn nonzero<T: Default + PartialEq>(divisor: T) -> Result<T> {
    if divisor == T::default() { Err(error("division by zero")) } else { Ok(divisor) }
}

#[inline]
pub fn no_overflow(result: Option<i64>) -> Result<i64> {
    result.ok_or_else(|| error("integer overflow"))
}

#[inline]
pub fn increase(place: &mut i64, amount: i64) {
    *place = place.wrapping_add(amount);
}

#[inline]
pub fn decrease(place: &mut i64, amount: i64) {
    *place = place.wrapping_sub(amount);
}

pub fn pow(base: i64, exponent: i64) -> Result<i64> {
    let (mut result, mut square, mut rest) = (1_i64, base, natural(exponent)?);
    while rest > 0 {
        if rest & 1 == 1 {
            result = result.wrapping_mul(square);
        }
        square = square.wrapping_mul(square);
        rest >>= 1;
    }
    Ok(result)
}

pub fn exact_pow(base: i64, exponent: i64) -> Result<i64> {
    // Beyond 64, only the parity of the exponent matters: the base is 0, 1 or -1, or it overflows.
    let exponent = natural(exponent)?;
    no_overflow(base.checked_pow(exponent.min(64 + exponent % 2) as u32))
}

fn natural(exponent: i64) -> Result<u64> {
    u64::try_from(exponent)
        .map_err(|_| error(format_args!("an int cannot take the negative exponent {exponent}")))
}

/// `a % b`. Whole numbers are divided as ints, which is many times quicker than `fmod`.
#[inline]
pub fn remainder(a: f64, b: f64) -> f64 {
    let (n, divisor) = (a as i64, b as i64);
    let are_whole = n as f64 == a && divisor as f64 == b;
    if are_whole && (1..1 << 62).contains(&n) && divisor > 0 { (n % divisor) as f64 } else { a % b }
}

/// Drops the fraction.
#[inline]
pub fn to_int(x: f64) -> Result<i64> {
    if (i64::MIN as f64..-(i64::MIN as f64)).contains(&x) {
        Ok(x as i64)
    } else {
        Err(error(format_args!("{x:?} does not fit in an int")))
    }
}

pub fn parse_int(text: &str) -> Result<i64> {
    let parsed = text.trim().parse();
    parsed.map_err(|_| error(format_args!("cannot read {} as an int", shortened(text))))
}

pub fn parse_float(text: &str) -> Result<f64> {
    let parsed = text.trim().parse();
    parsed.map_err(|_| error(format_args!("cannot read {} as a float", shortened(text))))
}

pub fn int_or_none(text: &str) -> Option<i64> {
    text.trim().parse().ok()
}

pub fn float_or_none(text: &str) -> Option<f64> {
    text.trim().parse().ok()
}

#[inline]
pub fn shift_left(bits: i64, count: i64) -> Result<i64> {
    shift_count(count).map(|count| bits << count)
}

#[inline]
pub fn shift_right(bits: i64, count: i64) -> Result<i64> {
    shift_count(count).map(|count| bits >> count)
}

#[inline]
fn shift_count(count: i64) -> Result<i64> {
    let fits = (0..64).contains(&count).then_some(count);
    fits.ok_or_else(|| error(format_args!("cannot shift by {count} bits, only by 0 to 63")))
}
