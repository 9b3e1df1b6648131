//! Reads each of YAP's types from a cell, as spreadsheets in different countries write it.

use super::csv_reader::{CsvRow, FromCell};
use super::dates::{calendar_day, date_or_none};
use super::decimals::dec;
use crate::runtime::common::error::Result;
use crate::runtime::common::notation::{decimal_parts, scientific_parts};
use crate::runtime::copied::show::Show;
use jiff::civil::Date;
use jiff::fmt::strtime;
use rust_decimal::Decimal;
use std::borrow::Cow;

impl FromCell for String {
    #[inline]
    fn from_cell(row: &mut CsvRow<'_>) -> Result<Self> {
        Ok(row.written().to_owned())
    }
}

impl<T: FromCell> FromCell for Option<T> {
    #[inline]
    fn from_cell(row: &mut CsvRow<'_>) -> Result<Self> {
        optional_cell(row, T::from_cell)
    }
}

/// White space is `None` too, unless the type takes it, as a string does.
#[inline]
pub fn optional_cell<'a, T>(
    row: &mut CsvRow<'a>,
    read: impl FnOnce(&mut CsvRow<'a>) -> Result<T>,
) -> Result<Option<T>> {
    match row.written() {
        "" => Ok(None),
        cell if cell.trim_start().is_empty() => Ok(read(row).ok()),
        _ => read(row).map(Some),
    }
}

impl FromCell for bool {
    #[inline]
    fn from_cell(row: &mut CsvRow<'_>) -> Result<Self> {
        row.position_among(&["true", "false", "yes", "no", "1", "0"]).map(|index| index % 2 == 0)
    }
}

impl FromCell for i64 {
    #[inline]
    fn from_cell(row: &mut CsvRow<'_>) -> Result<Self> {
        if let Ok(n) = row.written().parse() {
            return Ok(n);
        }
        let parse = |cell: &str, style: usize| plain_number(cell, style)?.parse().ok();
        let styles = ["with commas between thousands", "with points between thousands"];
        row.in_style(styles, parse)?.ok_or_else(|| row.unsuited("an int"))
    }
}

impl FromCell for f64 {
    #[inline]
    fn from_cell(row: &mut CsvRow<'_>) -> Result<Self> {
        fraction_cell(row, "a float", |plain| {
            let is_special = matches!(plain, "NaN" | "inf" | "-inf");
            plain.parse().ok().filter(|x: &f64| x.is_finite() || is_special)
        })
    }
}

#[cfg_attr(false, only_with(Decimals))]
impl FromCell for Decimal {
    #[inline]
    fn from_cell(row: &mut CsvRow<'_>) -> Result<Self> {
        fraction_cell(row, "a decimal", |plain| {
            let parts = decimal_parts(plain).or_else(|| scientific_parts(plain));
            parts.map(|(digits, places)| dec(digits, places))
        })
    }
}

/// Reads a number that may have a fraction. `parse` is given it with a point, and no grouping.
#[inline]
fn fraction_cell<T: PartialEq + Show>(
    row: &mut CsvRow<'_>,
    expected: &str,
    parse: impl Fn(&str) -> Option<T>,
) -> Result<T> {
    let has_commas = row.has_commas();
    let in_style = |cell: &str, style: usize| {
        // Between commas, `1.250` is what a program writes for 1.25.
        let has_plain_point =
            || has_commas && !cell.contains(',') && cell.matches('.').count() == 1;
        let is_word = cell.ends_with(['N', 'f']);
        if style == 1 && (has_plain_point() || is_word) {
            None
        } else {
            parse(&plain_number(cell, style)?)
        }
    };
    let styles = ["with a decimal point", "with a decimal comma"];
    row.in_style(styles, in_style)?.ok_or_else(|| row.unsuited(expected))
}

/// The number without separators of thousands, and with a decimal point. In style 0 the cell has a
/// decimal point, and in style 1 a decimal comma. Separators in the wrong places give nothing.
#[inline]
fn plain_number(cell: &str, style: usize) -> Option<Cow<'_, str>> {
    let (point, thousands) = if style == 0 { ('.', ',') } else { (',', '.') };
    if cell
        .bytes()
        .all(|b| b.is_ascii_alphanumeric() || b == b'-' || b == b'+' || b == b'.' && style == 0)
    {
        return Some(cell.into());
    }
    let unsigned = cell.strip_prefix(['-', '+', '\u{2212}']).unwrap_or(cell);
    let (whole, fraction) = unsigned.split_at(unsigned.find(point).unwrap_or(unsigned.len()));
    let mut plain = String::from(if cell.starts_with(['-', '\u{2212}']) { "-" } else { "" });
    let separators = [thousands, ' ', '\'', '\u{2019}', '\u{a0}', '\u{202f}'];
    if let Some(separator) = whole.chars().find(|c| separators.contains(c)) {
        // Groups have three digits, or in India two, before the last three.
        let lengths: Vec<usize> = whole.split(separator).map(str::len).collect();
        let [first, middle @ .., 3] = lengths.as_slice() else { return None };
        let has_groups_of =
            |size: usize| (1..=size).contains(first) && middle.iter().all(|&other| other == size);
        plain.extend(whole.split(separator));
        let is_digits = whole.chars().all(|c| c.is_ascii_digit() || c == separator);
        (is_digits && !whole.starts_with('0') && (has_groups_of(3) || has_groups_of(2)))
            .then_some(())?;
    } else {
        plain
            .push_str(Some(whole).filter(|whole| whole.starts_with(|c: char| c.is_ascii_digit()))?);
    }
    if let Some(digits) = fraction.strip_prefix(point) {
        plain.extend([".", digits]);
    }
    Some(plain.into())
}

#[cfg_attr(false, only_with(Dates))]
impl FromCell for Date {
    #[inline]
    fn from_cell(row: &mut CsvRow<'_>) -> Result<Self> {
        if let Some(date) = date_or_none(row.written()) {
            return Ok(date);
        }
        row.in_style(["day first", "month first"], written_date)?.ok_or_else(|| {
            let has_short_year = |parts: [&str; 3]| parts.iter().all(|part| part.len() != 4);
            let is_short = date_fields(row.written().trim()).is_some_and(has_short_year);
            row.unsuited(if is_short { "a date with a year of four digits" } else { "a date" })
        })
    }
}

/// The three numbers or words of a date.
fn date_fields(cell: &str) -> Option<[&str; 3]> {
    let mut parts = cell.split(['/', '-', '.', ' ', ',', '\u{a0}']).filter(|part| !part.is_empty());
    let fields = [parts.next()?, parts.next()?, parts.next()?];
    (parts.next().is_none() && cell.starts_with(char::is_alphanumeric)).then_some(fields)
}

/// The style says whether `03/04/2026` has its day (0) or its month (1) first. Other forms have
/// only one reading.
fn written_date(cell: &str, style: usize) -> Option<Date> {
    let [first, second, third] = date_fields(cell)?;
    let is_word = |part: &str| part.starts_with(char::is_alphabetic);
    let [year, month, day] = match () {
        () if first.len() == 4 && !is_word(first) => [first, second, third],
        () if is_word(first) || style == 1 && !is_word(second) && !cell.contains('.') => {
            [third, first, second]
        }
        () => [third, second, first],
    };
    let number = |part: &str, most: usize| {
        let is_number = part.len() <= most && part.bytes().all(|byte| byte.is_ascii_digit());
        part.parse::<i64>().ok().filter(|_| is_number)
    };
    let named = || {
        let name = if month.eq_ignore_ascii_case("sept") { "sep" } else { month };
        let parsed = strtime::parse("%b", name).or_else(|_| strtime::parse("%B", name));
        parsed.ok()?.month().map(i64::from)
    };
    let year = number(year, 4).filter(|_| year.len() == 4)?;
    calendar_day([year, number(month, 2).or_else(named)?, number(day, 2)?])
}
