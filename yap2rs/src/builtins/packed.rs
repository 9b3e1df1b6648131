//! How the evaluator keeps decimals and dates in plain [`Value`]s, which have no variant for them:
//!
//! ```text
//! -12.5d        [0, -12, -50_000_000_000_000, 0]     the whole part and 28 places, in halves
//! 2026-01-31    20260131
//! ```
//!
//! Equal values are packed alike, and packed values are in the order of those that they stand for.
//! So comparing, sorting and keys need nothing new.

use crate::runtime::copied::value::Value;

/// What one half of the whole part or of the places counts up to.
const HALF: i64 = 10_i64.pow(14);

/// Packs `digits / 10^places`.
pub fn decimal(digits: i128, places: u32) -> Value {
    let unit = 10_i128.pow(places);
    let halves = |n: i128| [n / i128::from(HALF), n % i128::from(HALF)].map(|half| half as i64);
    [halves(digits / unit), halves(digits % unit * 10_i128.pow(28 - places))].concat().into()
}

/// The digits and the places, without trailing zeros.
pub fn decimal_parts(value: &Value) -> (i128, u32) {
    let Ok(&[Value::Int(high), Value::Int(low), Value::Int(first), Value::Int(second)]) =
        value.as_list()
    else {
        unreachable!("the value has the type `decimal`")
    };
    let join = |high: i128, low: i64, places: u32| high * 10_i128.pow(places) + i128::from(low);
    let whole = join(high.into(), low, 14);
    let (before, mut last, earlier_places) =
        if second == 0 { (whole, first, 0) } else { (join(whole, first, 14), second, 14) };
    let mut places = 14;
    while places > 0 && last % 10 == 0 {
        (last, places) = (last / 10, places - 1);
    }
    (join(before, last, places), earlier_places + places)
}

pub fn decimal_text(value: &Value) -> String {
    let (digits, places) = decimal_parts(value);
    let mut text = format!("{:01$}", digits.unsigned_abs(), places as usize + 1);
    if places > 0 {
        text.insert(text.len() - places as usize, '.');
    }
    if digits < 0 { format!("-{text}") } else { text }
}

pub fn date([year, month, day]: [i64; 3]) -> Value {
    Value::Int(year * 10_000 + month * 100 + day)
}

pub fn date_parts(value: &Value) -> [i64; 3] {
    let packed = value.as_int().unwrap_or_default();
    [packed / 10_000, packed / 100 % 100, packed % 100]
}

pub fn date_text(value: &Value) -> String {
    let [year, month, day] = date_parts(value);
    format!("{year:04}-{month:02}-{day:02}")
}

#[cfg(test)]
mod tests {
    use super::{decimal, decimal_parts, decimal_text};

    #[test]
    fn decimals_keep_their_value_and_their_order() {
        let most = (1 << 96) - 1;
        let rising = [
            (-most, 0),
            (-most, 28),
            (-15, 1),
            (-1, 28),
            (0, 0),
            (1, 28),
            (1, 14),
            (1, 0),
            (most, 14),
            (most, 0),
        ];
        for (digits, places) in rising {
            assert_eq!(decimal_parts(&decimal(digits, places)), (digits, places));
        }
        assert!(rising.map(|(digits, places)| decimal(digits, places)).is_sorted_by(|a, b| a < b));
        assert_eq!(decimal(1500, 3), decimal(15, 1));
        assert_eq!(
            [decimal_text(&decimal(-50, 3)), decimal_text(&decimal(1200, 1))],
            ["-0.05", "120"]
        );
    }
}
