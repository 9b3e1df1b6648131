//! Yo's numbers: 32-bit ints, and floats as C prints them.

use crate::runtime::common::error::{Result, error};
use crate::runtime::common::text::shortened;

/// C's `%g`: six significant digits, and no trailing zeros.
pub fn general(x: f64) -> String {
    let scientific = format!("{x:.5e}");
    let Some((mantissa, Ok(exponent))) =
        scientific.split_once('e').map(|(mantissa, exponent)| (mantissa, exponent.parse::<i32>()))
    else {
        return scientific.to_lowercase();
    };
    let trimmed = |digits: &str| {
        if digits.contains('.') {
            digits.trim_end_matches('0').trim_end_matches('.').to_owned()
        } else {
            digits.to_owned()
        }
    };
    match exponent {
        -4..=5 => trimmed(&format!("{x:.*}", (5 - exponent) as usize)),
        _ => format!("{}e{exponent:+03}", trimmed(mantissa)),
    }
}

/// Drops the fraction.
pub fn to_i32(x: f64) -> Result<i32> {
    let fits = (f64::from(i32::MIN)..=f64::from(i32::MAX)).contains(&x.trunc());
    fits.then_some(x as i32).ok_or_else(|| error(format_args!("{x:?} does not fit in an Int")))
}

pub fn parse_i32(text: &str) -> Result<i32> {
    text.parse().map_err(|_| error(format_args!("cannot read {} as an Int", shortened(text))))
}

/// Takes digits with at most one point, which a digit must follow.
pub fn parse_plain_float(text: &str) -> Result<f64> {
    let is_plain = text.bytes().all(|byte| byte.is_ascii_digit() || b"+-.".contains(&byte))
        && !text.ends_with('.');
    let parsed = text.parse().ok().filter(|_| is_plain);
    parsed.ok_or_else(|| error(format_args!("cannot read {} as a Double", shortened(text))))
}
