//! Days of the calendar, in the years 1 to 9999.

use crate::runtime::common::error::{Result, error};
use crate::runtime::common::notation::{check_date_format, date_parts, directives};
use crate::runtime::common::text::shortened;
use crate::runtime::copied::order::Order;
use crate::runtime::copied::show::Show;
use jiff::civil::Date;
use jiff::fmt::strtime;
use jiff::{Span, ZonedDateTime};
use std::cmp::Ordering;
use std::fmt;

#[inline]
pub fn calendar_day([year, month, day]: [i64; 3]) -> Option<Date> {
    let date = Date::new(year.try_into().ok()?, month.try_into().ok()?, day.try_into().ok()?);
    date.ok().filter(|_| year >= 1)
}

pub fn date_of(year: i64, month: i64, day: i64) -> Result<Date> {
    calendar_day([year, month, day])
        .ok_or_else(|| error(format_args!("there is no date {year:04}-{month:02}-{day:02}")))
}

#[inline]
pub fn date_or_none(text: &str) -> Option<Date> {
    calendar_day(date_parts(text)?)
}

pub fn parse_date(text: &str) -> Result<Date> {
    let [year, month, day] = date_parts(text).ok_or_else(|| {
        error(format_args!("cannot read {} as a date, which is YYYY-MM-DD", shortened(text)))
    })?;
    date_of(year, month, day)
}

/// Text that does not fit the format gives `None`, but a format that no text fits is an error.
pub fn parse_date_as(text: &str, format: &str) -> Result<Option<Date>> {
    check_date_format(format)?;
    let Ok(date) = Date::strptime(format, text) else {
        let sample = format_date(Date::constant(2001, 11, 22), format)?;
        return Date::strptime(format, sample).map(|_| None).map_err(|_| {
            error(format_args!("the format {format:?} does not give a year, a month and a day"))
        });
    };
    // The crate would take `26` for the year 26.
    let has_long_year = directives(format).any(|letter| matches!(letter, Some('Y' | 'F' | 'G')));
    let is_short =
        has_long_year && date.year() < 1000 && !text.contains(&format!("{:04}", date.year()));
    Ok((date.year() >= 1 && !is_short).then_some(date))
}

pub fn format_date(date: Date, format: &str) -> Result<String> {
    check_date_format(format)?;
    strtime::format(format, date)
        .map_err(|cause| error(format_args!("cannot write {date} as {format:?}: {cause}")))
}

pub fn today() -> Date {
    ZonedDateTime::now().date()
}

/// Arithmetic in which leaving the calendar is an error, rather than a panic.
pub trait DateOps: Sized {
    fn add_days(self, days: i64) -> Result<Self>;
    fn sub_days(self, days: i64) -> Result<Self>;
    fn add_months(self, months: i64) -> Result<Self>;
    fn days_since(self, earlier: Self) -> i64;
    /// From 1 for Monday to 7 for Sunday.
    fn weekday_number(self) -> i64;
}

impl DateOps for Date {
    fn add_days(self, days: i64) -> Result<Self> {
        moved_by(self, Span::new().try_days(days).ok())
    }

    fn sub_days(self, days: i64) -> Result<Self> {
        moved_by(self, Span::new().try_days(days.saturating_neg()).ok())
    }

    fn add_months(self, months: i64) -> Result<Self> {
        moved_by(self, Span::new().try_months(months).ok())
    }

    fn days_since(self, earlier: Self) -> i64 {
        self.duration_since(earlier).as_hours() / 24
    }

    fn weekday_number(self) -> i64 {
        self.weekday().to_monday_one_offset().into()
    }
}

fn moved_by(date: Date, span: Option<Span>) -> Result<Date> {
    let moved = span.and_then(|span| date.checked_add(span).ok()).filter(|date| date.year() >= 1);
    moved.ok_or_else(|| error("the date is outside the years 1 to 9999"))
}

#[cfg_attr(false, only_with(Dates))]
impl Show for Date {
    fn show(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self}")
    }
}

#[cfg_attr(false, only_with(Dates))]
impl Order for Date {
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
