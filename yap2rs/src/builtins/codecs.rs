//! JSON and CSV.

use super::Implementation::Call;
use super::Pattern::{self, Any, Int, List, Str};
use super::library::{ELSEWHERE, library};
use super::{Builtin, Codec, Implementation, Spelling, borrow, overload, rows};

const fn codec(codec: Codec) -> Implementation {
    Call(Spelling::Codec(codec), ELSEWHERE)
}

rows! {
    /// The value in a JSON text: of the given type, or else dynamic.
    FROM_JSON = Builtin::new("from_json", &["text", "[Type]"], &[
        overload(&[borrow(Str)], Any, codec(Codec::FromJson)).fallible(),
    ]).by_type(&FROM_JSON);

    /// As `from_json`, but `None` in place of an error.
    PARSE_JSON = Builtin::new("parse_json", &["text", "[Type]"], &[
        overload(&[borrow(Str)], Any, codec(Codec::ParseJson)),
    ]).by_type(&PARSE_JSON);

    /// The value as JSON: with no spaces, or on several lines with `indent` spaces a level.
    TO_JSON = Builtin::new("to_json", &["value", "[indent]"], &[
        overload(&[borrow(Pattern::ANYTHING)], Str, codec(Codec::ToJson)).fallible(),
        overload(&[borrow(Pattern::ANYTHING), borrow(Int)], Str, codec(Codec::ToJson)).fallible(),
    ]);

    /// The rows of a CSV text: as records of the given type, or else as lists of strings.
    FROM_CSV = Builtin::new("from_csv", &["text", "[Row]"], &[
        overload(&[borrow(Str)], List(&Pattern::STRINGS), library!(separators::csv_cells)).fallible(),
    ]).by_type(&RECORDS_FROM_CSV);

    /// A list of records as CSV with a header, or a list of lists or tuples as CSV without one.
    TO_CSV = Builtin::new("to_csv", &["rows"], &[
        overload(&[borrow(Pattern::LIST)], Str, codec(Codec::ToCsv)).fallible(),
    ]);
}

pub static RECORDS_FROM_CSV: Builtin = Builtin::new(
    "from_csv",
    &["text"],
    &[overload(&[borrow(Str)], Pattern::LIST, codec(Codec::FromCsv)).fallible()],
);
