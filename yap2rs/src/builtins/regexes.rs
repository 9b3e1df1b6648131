//! Regular expressions, which the language calls patterns.

use super::Handwritten::IsMatch;
use super::Pattern::{self, Bool, Nullable, Regex, Str};
use super::Spelling::Handwritten;
use super::library::library;
use super::{Builtin, borrow, overload, rows};

const STRINGS: Pattern = Pattern::STRINGS;

rows! {
    /// Whether the pattern matches anywhere in the text.
    MATCHES = Builtin::new("matches", &["text", "pattern"], &[
        overload(&[borrow(Str), borrow(Regex)], Bool, library!(
            Handwritten(IsMatch), |text: &str, pattern: &regex::Regex| pattern.is_match(text)
        )),
        overload(&[borrow(Str), borrow(Str)], Bool, library!(patterns::matches_computed)).fallible(),
    ]);

    /// The text of each match, from left to right.
    FIND_ALL = Builtin::new("find_all", &["text", "pattern"], &[
        overload(&[borrow(Str), borrow(Regex)], STRINGS, library!(patterns::find_all)),
        overload(&[borrow(Str), borrow(Str)], STRINGS, library!(patterns::find_all_computed)).fallible(),
    ]);

    /// The first match and then its groups, with `""` for one that took no part; `None` if there is
    /// no match.
    CAPTURES = Builtin::new("captures", &["text", "pattern"], &[
        overload(&[borrow(Str), borrow(Regex)], Nullable(&STRINGS), library!(patterns::captures)),
        overload(&[borrow(Str), borrow(Str)], Nullable(&STRINGS), library!(patterns::captures_computed))
            .fallible(),
    ]);

    /// The text with every match replaced. `$1` and `${name}` stand for groups, and `$$` for `$`.
    REPLACE_ALL = Builtin::new("replace_all", &["text", "pattern", "replacement"], &[
        overload(&[borrow(Str), borrow(Regex), borrow(Str)], Str, library!(patterns::replace_all))
            .fallible(),
        overload(&[borrow(Str), borrow(Str), borrow(Str)], Str, library!(patterns::replace_all_computed))
            .fallible(),
    ]);
}
