//! Functions on strings.

use super::Pattern::{self, Bool, Int, NonEmptyLiteral, Str};
use super::Returns::{Char, Slice, Substrings};
use super::evaluate::{function, handwritten, method, std_method};
use super::{Builtin, Spelling, Streaming, borrow, overload, rows};
use crate::runtime::common::error::Result;
use crate::runtime::common::text;
use crate::runtime::copied::value::Value;
use crate::runtime::index::{item, method};

const STRINGS: Pattern = Pattern::STRINGS;

rows! {
    /// The pieces between runs of white space, or between separators, which must not be empty.
    /// With `most`, which is 1 or more, the last piece holds the rest of the text.
    SPLIT = Builtin::new("split", &["text", "[separator]", "[most]"], &[
        overload(&[borrow(Str), borrow(Str), borrow(Int)], STRINGS, function!(text::split_at_most))
            .fallible().returning(Substrings),
        overload(&[borrow(Str)], STRINGS, std_method!(str::split_whitespace)).returning(Substrings),
        overload(&[borrow(Str), borrow(NonEmptyLiteral)], STRINGS, std_method!(str::split<&str>))
            .returning(Substrings),
        overload(&[borrow(Str), borrow(Str)], STRINGS, function!(text::split))
            .fallible().returning(Substrings),
    ]);

    /// One string from a list of strings.
    JOIN = Builtin::new("join", &["strings", "separator"], &[
        overload(&[borrow(STRINGS), borrow(Str)], Str, handwritten!(Join, <[String]>::join::<&str>))
            .streaming(Streaming::Function(item::joined)),
    ]);

    /// The lines, without their LF or CRLF. In a text with no LF, they end in CR.
    LINES = Builtin::new("lines", &["text"], &[
        overload(&[borrow(Str)], STRINGS, function!(text::lines)).returning(Substrings),
    ]);

    /// A list with a string for each character.
    CHARS = Builtin::new("chars", &["text"], &[
        overload(&[borrow(Str)], STRINGS, function!(text::chars)).returning(Substrings),
    ]);

    /// The text without white space at either end.
    TRIM = Builtin::new("trim", &["text"], &[
        overload(&[borrow(Str)], Str, std_method!(str::trim)).returning(Slice),
    ]);

    /// The text in upper case.
    UPPER = Builtin::new("upper", &["text"], &[
        overload(&[borrow(Str)], Str, std_method!(str::to_uppercase)),
    ]);

    /// The text in lower case.
    LOWER = Builtin::new("lower", &["text"], &[
        overload(&[borrow(Str)], Str, std_method!(str::to_lowercase)),
    ]);

    /// The text with every `old` replaced.
    REPLACE = Builtin::new("replace", &["text", "old", "new"], &[
        overload(&[borrow(Str), borrow(Str), borrow(Str)], Str, std_method!(str::replace<&str>)),
    ]);

    /// Whether the text starts with `prefix`.
    STARTS_WITH = Builtin::new("starts_with", &["text", "prefix"], &[
        overload(&[borrow(Str), borrow(Str)], Bool, std_method!(str::starts_with<&str>)),
    ]);

    /// Whether the text ends with `suffix`.
    ENDS_WITH = Builtin::new("ends_with", &["text", "suffix"], &[
        overload(&[borrow(Str), borrow(Str)], Bool, std_method!(str::ends_with<&str>)),
    ]);

    /// Whether the text is not empty and holds only ASCII digits.
    IS_DIGIT = Builtin::new("is_digit", &["text"], &[
        overload(&[borrow(Str)], Bool, function!(text::is_digit)),
    ]);

    /// Whether the text is not empty and holds only letters, of any script.
    IS_LETTER = Builtin::new("is_letter", &["text"], &[
        overload(&[borrow(Str)], Bool, function!(text::is_letter)),
    ]);

    /// Whether the text is not empty and holds only white space.
    IS_SPACE = Builtin::new("is_space", &["text"], &[
        overload(&[borrow(Str)], Bool, function!(text::is_space)),
    ]);

    /// The text `count` times over.
    REPEAT_TEXT = Builtin::new("repeat_text", &["text", "count"], &[
        overload(&[borrow(Str), borrow(Int)], Str, function!(text::repeat_text)).fallible(),
    ]);

    /// The text after enough spaces to make it `width` characters long.
    PAD_LEFT = Builtin::new("pad_left", &["text", "width"], &[
        overload(&[borrow(Str), borrow(Int)], Str, function!(text::pad_left)).fallible(),
    ]);

    /// As `pad_left`, with the spaces after the text.
    PAD_RIGHT = Builtin::new("pad_right", &["text", "width"], &[
        overload(&[borrow(Str), borrow(Int)], Str, function!(text::pad_right)).fallible(),
    ]);

    /// The Unicode code of a string of one character.
    ORD = Builtin::new("ord", &["character"], &[
        overload(&[borrow(Str)], Int, function!(text::ord)).fallible(),
    ]);

    /// The character with this Unicode code.
    CHR = Builtin::new("chr", &["code"], &[
        overload(&[borrow(Int)], Str, function!(text::chr)).fallible().returning(Char),
    ]);
}

/// `text[index]`.
pub static CHARACTER: Builtin = Builtin::unchecked(
    "character",
    &[overload(&[borrow(Str), borrow(Int)], Str, function!(character, evaluated_by character))
        .fallible()
        .returning(Slice)
        .specialised(Spelling::Method(method::character_at))],
);

/// A dynamic string finds its characters without walking to them.
fn character(text: &Value, index: &Value) -> Result<Value> {
    text.element(index).cloned()
}

/// `slice(text, start, len(text))`.
pub static TEXT_FROM: Builtin = Builtin::unchecked(
    "text_from",
    &[overload(&[borrow(Str), borrow(Int)], Str, function!(text::text_from))
        .fallible()
        .returning(Slice)],
);

/// The second operand, which is a part of the first, as an indexed string that shares its characters.
pub static SHARING: Builtin = Builtin::unchecked(
    "sharing",
    &[overload(
        &[borrow(Str), borrow(Str)],
        Str,
        method!(sharing, evaluated_by |_: &str, part: &str| part.to_owned()),
    )],
);
