//! Explains the characters and the numbers that the lexer refuses.

use crate::diagnostic::{Code, Diagnostic, Fix, excerpt, unexpected_character};
use crate::source::SourceFile;
use std::ops::Range;

/// The error for the character at the offset `at`, which starts no token.
pub fn unexpected(file: &SourceFile, at: usize) -> Diagnostic {
    let line = file.line_at(at).1;
    let (before, rest) = (&file.text[line.start..at], &file.text[at..line.end]);
    let c = rest.chars().next().unwrap_or_default();
    let (next, span) = (&rest[c.len_utf8()..], |length: usize| file.span(at..at + length));
    let replace = |length: usize, text: &str| Some(Fix::sure(span(length), text));
    let word_for = |length: usize, word: &str| {
        let space = |is_needed: bool| if is_needed { " " } else { "" };
        let (left, right) =
            (space(!before.ends_with([' ', '(', '['])), space(!rest[length..].starts_with(' ')));
        replace(length, &format!("{left}{word}{right}"))
    };
    let starts_value = before.trim_end().ends_with(':');
    let error = Diagnostic::new(Code::InvalidToken, span(c.len_utf8()), unexpected_character(c));
    let (help, fix) = match c {
        '\t' => {
            // In the margin, only the user knows how wide a tab is.
            let fix = replace(1, " ").filter(|_| !before.trim().is_empty());
            let error = Diagnostic::new(Code::Tab, span(1), "tabs are not allowed");
            return error.help("use spaces instead").fix(fix);
        }
        '\u{a0}' => {
            let error = Diagnostic { message: "no-break space".to_owned(), ..error };
            return error.help("replace it with an ordinary space").fix(replace(2, " "));
        }
        '#' if starts_value && !next.starts_with(' ') => ("text goes in double quotes", None),

        '#' => ("comments start with `//`", replace(1, "//")),
        '/' => {
            ("comments start with `//`, and end with their line", block_comment(file, at..line.end))
        }
        '`' if rest.contains("${") => ("a template is written `$\"total: {n}\"`", None),
        '\'' | '`' => {
            ("write strings in double quotes: `\"text\"`", requoted(file, at..line.end, &[c]))
        }
        '\u{201c}' | '\u{201d}' | '\u{201e}' | '\u{2018}' | '\u{2019}' | '«' | '»' => {
            let closers: &[char] = if matches!(c, '\u{2018}' | '\u{2019}') {
                &['\u{2019}']
            } else {
                &['\u{201c}', '\u{201d}', '«', '»']
            };
            (
                "write strings in straight double quotes: `\"text\"`",
                requoted(file, at..line.end, closers),
            )
        }
        '\u{2010}'..='\u{2015}' | '\u{2212}' | '•' => {
            ("write a plain dash, `-`", replace(c.len_utf8(), "-"))
        }
        '&' if next.starts_with('&') => ("write `and`", word_for(2, "and")),
        '&' if starts_value => ("YAP has no anchors; set a variable, and use its name", None),
        '&' => ("write `and` for bools, or `bit_and(a, b)` for the bits of ints", None),
        '|' if next.starts_with('|') => {
            ("write `or`, or `??` for a default in place of `None`", word_for(2, "or"))
        }
        '|' if starts_value => (NO_BLOCK_TEXT, None),
        '|' => ("write `or` for bools, or `bit_or(a, b)` for the bits of ints", None),
        '^' => ("write `pow(a, b)` for a power, or `bit_xor(a, b)` for the bits of ints", None),
        '~' if starts_value && next.trim().is_empty() => ("write `None`", replace(1, "None")),
        '~' => ("to flip the bits of an int, write `bit_xor(n, -1)`", None),
        '!' if next.starts_with('!') => ("compare the value, as in `n != 0` or `x != None`", None),
        // `not` binds more loosely than `!`, which matters only if an operator follows.
        '!' => (
            "write `not`, or `!=` to compare",
            word_for(1, "not").map(|fix| {
                fix.keeping_meaning(!next.contains(['<', '>', '+', '-', '*', '/', '%', '?']))
            }),
        ),
        ';' if next.trim().is_empty() || next.trim_start().starts_with("//") => {
            ("remove it: a statement ends with its line", replace(1, ""))
        }
        ';' if before.contains("for:") => ("to count, write `- for: i in range(n)`", None),
        ';' => ("put each statement on a line of its own", None),
        '$' => ("a template is `$` directly before a string: `$\"total: {n}\"`", None),
        '\\' if next.trim().is_empty() => {
            ("to continue a line, put the value in parentheses", None)
        }
        '\\' => {
            ("plain strings have no escapes; use a template, as in `$\"say \\\"hi\\\"\"`", None)
        }
        _ if c.is_whitespace() => ("replace it with an ordinary space", replace(c.len_utf8(), " ")),
        _ if c.is_alphanumeric() => {
            ("names are made of ASCII letters, digits and `_`; text goes in double quotes", None)
        }
        _ => ("remove it, or put it inside a string", None),
    };
    let message = if c == '/' { "YAP has no `/* */` comments".to_owned() } else { error.message };
    Diagnostic { message, ..error }.help(help).fix(fix)
}

pub const NO_BLOCK_TEXT: &str =
    "YAP has no block text; write a template with `\\n`, as in `$\"one\\ntwo\"`";

/// Puts the string that starts `rest_of_line` in double quotes, if it can hold the same text there.
fn requoted(file: &SourceFile, rest_of_line: Range<usize>, closers: &[char]) -> Option<Fix> {
    let mut chars = file.text[rest_of_line.clone()].char_indices();
    let opener = chars.next()?.1;
    let (end, closer) = chars.find(|(_, c)| closers.contains(c) || matches!(c, '"' | '\\'))?;
    let quote = |at: usize, c: char| {
        file.span(rest_of_line.start + at..rest_of_line.start + at + c.len_utf8())
    };
    let is_doubled = chars.next().is_some_and(|(_, c)| c == closer || c.is_alphanumeric());
    (closers.contains(&closer) && !is_doubled)
        .then(|| Fix::sure(quote(0, opener), "\"").and(quote(end, closer), "\""))
}

/// Turns a `/* */` that is all the rest of its line into a `//`.
fn block_comment(file: &SourceFile, rest_of_line: Range<usize>) -> Option<Fix> {
    let text = file.text[rest_of_line.clone()].trim_end().strip_prefix("/*")?.strip_suffix("*/")?;
    (!text.contains("*/"))
        .then(|| Fix::sure(file.span(rest_of_line), format!("//{}", text.trim_end())))
}

/// The error for a run of digits, letters and points, whose first `valid` bytes are a number.
pub fn bad_number(file: &SourceFile, run: Range<usize>, valid: usize) -> Diagnostic {
    let (text, span) = (&file.text[run.clone()], file.span(run));
    let (number, rest) = text.split_at(valid);
    let error =
        Diagnostic::new(Code::InvalidToken, span, format!("`{}` is not a number", excerpt(text)));
    let float = "a float has digits on both sides of one point, as in `1.0` or `2.5e3`";
    match rest.as_bytes() {
        [b'.', b'.', ..] => {
            let range = format!("range({number}, {})", rest.trim_start_matches('.'));
            let fix = (!rest.ends_with('.')).then(|| Fix::likely(span, &range));
            let shown =
                if fix.is_some() { excerpt(&range) } else { "range(start, end)".to_owned() };
            Diagnostic { message: "YAP has no `..`".to_owned(), ..error }
                .help(format!("write `{shown}`, which stops before its end"))
                .fix(fix)
        }
        [b'.', b'0'..=b'9', ..] => {
            error.help("a number has one point at most; text goes in double quotes")
        }
        [b'.'] if !number.contains('.') => error.help(float).fix(Fix::sure(span.after(), "0")),
        [b'e' | b'E', digits @ ..]
            if !number.contains(['.', 'x']) && digits.iter().all(u8::is_ascii_digit) =>
        {
            error.help(float).fix(
                Fix::likely(span, format!("{number}.0{rest}")).keeping_meaning(!digits.is_empty()),
            )
        }
        [b'.', ..] | [b'e' | b'E'] => error.help(float),
        _ => error.help(
            "numbers are written `42`, `1_000` or `0xFF`, and a name cannot start with a digit",
        ),
    }
}

/// The error for the quote at the offset `at`, which stands in a hole of a template.
pub fn quote_in_hole(file: &SourceFile, at: usize) -> Diagnostic {
    let error =
        Diagnostic::new(Code::BadLiteral, file.span(at..at + 1), "a hole cannot hold a quote");
    let is_quote = |c: char| matches!(c, '"' | '\'' | '\\');
    let inside = file.text[at..].trim_start_matches(is_quote);
    let (key, after) =
        inside.split_at(inside.find(|c: char| !c.is_ascii_alphanumeric() && c != '_').unwrap_or(0));
    let closed = after.trim_start_matches(is_quote).strip_prefix(']');
    match closed.filter(|_| file.text[..at].ends_with('[') && key.starts_with(char::is_alphabetic))
    {
        Some(rest) => error
            .help(format!("write `.{}` for the key", excerpt(key)))
            .fix(Fix::sure(file.span(at - 1..file.text.len() - rest.len()), format!(".{key}"))),
        None => error.help("set a variable to the value first, and name that in the hole"),
    }
}
