//! The formats of a template's holes that Rust's own format strings lack.

/// Puts a comma between every three digits before the point: `-1234.5` becomes `-1,234.5`.
pub fn grouped(number: &str) -> String {
    let start = usize::from(number.starts_with('-'));
    let end = start + number[start..].bytes().take_while(u8::is_ascii_digit).count();
    let mut text = number.to_owned();
    for position in (start + 1..end).rev().skip(2).step_by(3) {
        text.insert(position, ',');
    }
    text
}

/// Lower-case hex, with a sign rather than in two's complement.
pub fn hex(n: i64) -> String {
    format!("{}{:x}", if n < 0 { "-" } else { "" }, n.unsigned_abs())
}

/// Pads a number with zeros after its sign.
pub fn zero_padded(number: &str, width: i64) -> String {
    let (sign, digits) = number.split_at(usize::from(number.starts_with('-')));
    let zeros = (width as usize).saturating_sub(number.len());
    format!("{sign}{}{digits}", "0".repeat(zeros))
}

/// Pads a number on the left, and any other text on the right.
pub fn aligned(text: &str, width: i64, is_number: bool) -> String {
    let width = width as usize;
    if is_number { format!("{text:>width$}") } else { format!("{text:<width$}") }
}
