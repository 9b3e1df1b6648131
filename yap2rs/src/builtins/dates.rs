//! Days of the calendar.

use super::Handwritten::{DateLiteral, DatePart};
use super::Pattern::{Date, Int, Nullable, Str};
use super::Spelling::Handwritten;
use super::evaluate::function;
use super::library::library;
use super::{Builtin, Effect, World, borrow, overload, rows};

/// A method of `DateOps`.
macro_rules! date_method {
    ($name:ident) => {
        library!(dates::DateOps::$name for jiff::civil::Date)
    };
}

rows! {
    /// A day of the calendar, from text that is exactly `YYYY-MM-DD`, or from three ints.
    DATE = Builtin::new("date", &["text_or_year", "[month]", "[day]"], &[
        overload(&[borrow(Str)], Date, library!(dates::parse_date)).fallible(),
        overload(&[borrow(Int), borrow(Int), borrow(Int)], Date, library!(dates::date_of)).fallible(),
    ]);

    /// As `date` of a text, or of one in a format, but `None` for a text that is no such date.
    PARSE_DATE = Builtin::new("parse_date", &["text", "[format]"], &[
        overload(&[borrow(Str)], Nullable(&Date), library!(dates::date_or_none)),
        overload(&[borrow(Str), borrow(Str)], Nullable(&Date), library!(dates::parse_date_as)).fallible(),
    ]);

    /// The date as text in a format, such as `"%d/%m/%Y"`.
    FORMAT_DATE = Builtin::new("format_date", &["date", "format"], &[
        overload(&[borrow(Date), borrow(Str)], Str, library!(dates::format_date)).fallible(),
    ]);

    /// The same day of another month, or that month's last day if it is shorter.
    ADD_MONTHS = Builtin::new("add_months", &["date", "months"], &[
        overload(&[borrow(Date), borrow(Int)], Date, date_method!(add_months)).fallible(),
    ]);

    /// The day that it is in the local time zone.
    TODAY = Builtin::new("today", &[], &[
        overload(&[], Date, function!(today, evaluated_by <dyn World>::today)),
    ]).effect(Effect::Io);
}

/// A call of `date` with literals that make a day of the calendar. The operands are three ints.
pub static LITERAL: Builtin = Builtin::unchecked(
    "date_literal",
    &[overload(
        &[borrow(Int), borrow(Int), borrow(Int)],
        Date,
        library!(Handwritten(DateLiteral), crate::runtime::library::dates::date_of),
    )],
);

pub static ADD_DAYS: Builtin = Builtin::unchecked(
    "add_days",
    &[overload(&[borrow(Date), borrow(Int)], Date, date_method!(add_days)).fallible()],
);

pub static SUB_DAYS: Builtin = Builtin::unchecked(
    "sub_days",
    &[overload(&[borrow(Date), borrow(Int)], Date, date_method!(sub_days)).fallible()],
);

pub static DAYS_SINCE: Builtin = Builtin::unchecked(
    "days_since",
    &[overload(&[borrow(Date), borrow(Date)], Int, date_method!(days_since))],
);

macro_rules! part {
    ($name:ident) => {
        Builtin::unchecked(
            stringify!($name),
            &[overload(
                &[borrow(Date)],
                Int,
                library!(Handwritten(DatePart(stringify!($name))), |date: jiff::civil::Date| {
                    i64::from(date.$name())
                }),
            )],
        )
    };
}

/// What `date.name` reads, by the row's name.
pub static FIELDS: [Builtin; 4] = [
    part!(year),
    part!(month),
    part!(day),
    Builtin::unchecked("weekday", &[overload(&[borrow(Date)], Int, date_method!(weekday_number))]),
];
