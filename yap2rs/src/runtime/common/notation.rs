//! How decimals, dates, date formats and replacements are written.
//!
//! The compiler checks literals with these functions and a program checks computed text, so they
//! need none of the library's crates.

use super::error::{Result, error};

/// The digits as one integer, and how many follow the point: `-1.50` gives `(-150, 2)`. There are
/// none if the text is not a decimal, or needs more than 96 bits or 28 places.
#[inline]
pub fn decimal_parts(text: &str) -> Option<(i128, u32)> {
    let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
    let (mut digits, mut point) = (0_u128, None);
    for (at, byte) in unsigned.bytes().enumerate() {
        match byte {
            b'0'..=b'9' if digits < 1 << 96 => digits = digits * 10 + u128::from(byte - b'0'),
            b'.' if at > 0 && point.is_none() => point = Some(at),
            _ => return None,
        }
    }
    let places = point.map_or(0, |at| unsigned.len() - at - 1);
    let is_whole = !unsigned.is_empty() && (point.is_none() || places > 0);
    let sign = if text.starts_with('-') { -1 } else { 1 };
    (is_whole && digits < 1 << 96 && places <= 28).then(|| (sign * digits as i128, places as u32))
}

/// The parts of a decimal such as `1.5e3`, if it can be held exactly.
pub fn scientific_parts(text: &str) -> Option<(i128, u32)> {
    let (number, exponent) = text.split_once(['e', 'E'])?;
    let (mut digits, places) = decimal_parts(number)?;
    let mut places = i64::from(places) - i64::from(exponent.parse::<i32>().ok()?);
    if digits == 0 {
        return Some((0, 0));
    }
    while places > 28 && digits % 10 == 0 {
        (digits, places) = (digits / 10, places - 1);
    }
    digits = digits.checked_mul(10_i128.checked_pow((-places).max(0).try_into().ok()?)?)?;
    (digits.unsigned_abs() < 1 << 96 && places <= 28).then_some((digits, places.max(0) as u32))
}

/// The three numbers in exactly `YYYY-MM-DD`, which need not be a day of the calendar.
#[inline]
pub fn date_parts(text: &str) -> Option<[i64; 3]> {
    let [a, b, c, d, b'-', e, f, b'-', g, h] = *text.as_bytes() else { return None };
    let number = |digits: &[u8]| {
        let add =
            |sum: i64, &digit: &u8| Some(sum * 10 + i64::from(char::from(digit).to_digit(10)?));
        digits.iter().try_fold(0, add)
    };
    Some([number(&[a, b, c, d])?, number(&[e, f])?, number(&[g, h])?])
}

/// The letter of each directive in a `strftime` format: `d` and `Y` for `%-d %Y`.
pub fn directives(format: &str) -> impl Iterator<Item = Option<char>> + '_ {
    let mut rest = format.chars();
    std::iter::from_fn(move || {
        rest.find(|&c| c == '%')?;
        Some(rest.find(|c| !matches!(c, '_' | '-' | '^' | '#' | '.' | ':' | '0'..='9')))
    })
}

/// Refuses a format that holds anything but the directives for a calendar day.
pub fn check_date_format(format: &str) -> Result<()> {
    let is_for_dates = |letter: char| "AaBbCDdeFGghjmnqtUuVWwxYy%".contains(letter);
    let cause = match directives(format).find(|letter| !letter.is_some_and(is_for_dates)) {
        None => return Ok(()),
        Some(None) => "it ends in the middle of a directive; write `%%` for `%`".to_owned(),
        Some(Some('M')) => "`%M` is for the minutes of a time of day; the month is `%m`".to_owned(),
        Some(Some(letter)) if "cfHIklNPpQRrSsTXZz".contains(letter) => {
            format!("`%{letter}` is for a time of day, which a date does not have")
        }
        Some(Some(letter)) => format!("`%{letter}` is not a directive"),
    };
    Err(error(format_args!("{format:?} is not a format for a date: {cause}")))
}

/// Each `$1`, `$name` and `${name}` in a replacement: where it is, and the group that it names.
pub fn group_references(replacement: &str) -> Vec<(std::ops::Range<usize>, &str)> {
    let (mut references, mut from) = (Vec::new(), 0);
    while let Some(start) = replacement[from..].find('$').map(|offset| from + offset) {
        let rest = &replacement[start + 1..];
        let after_word = rest.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == '_');
        let (name, length) = match rest.strip_prefix('{').and_then(|rest| rest.split_once('}')) {
            Some((name, _)) => (name, name.len() + 2),
            None => (&rest[..rest.len() - after_word.len()], rest.len() - after_word.len()),
        };
        from = start + 1 + length + usize::from(rest.starts_with('$'));
        references.extend((length > 0).then_some((start..from, name)));
    }
    references
}
