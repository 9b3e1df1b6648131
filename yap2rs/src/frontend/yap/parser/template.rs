//! The inside of a template: escapes and holes.

use super::{Parsed, Parser, Reported};
use crate::diagnostic::Code;
use crate::frontend::yap::ast::Piece;
use crate::frontend::yap::characters::quote_in_hole;
use crate::frontend::yap::lexer::lex_hole;
use crate::frontend::yap::token::Kind;
use crate::hir::{Align, Format};
use crate::source::Span;
use std::ops::Range;

/// No float has more decimals than this that are not zero.
const MOST_DECIMALS: u16 = 1074;

impl Parser<'_> {
    pub(super) fn template(&mut self, span: Span) -> Parsed<Vec<Piece>> {
        let file = self.file;
        let (mut at, end) = (file.range(span).start + 2, file.range(span).end - 1);
        let mut pieces = Vec::new();
        while let Some(first) = file.text[at..end].chars().next() {
            let rest = &file.text[at..end];
            let (c, len) = match rest.as_bytes() {
                [b'{', b'{', ..] | [b'}', b'}', ..] => (first, 2),
                [b'{', ..] => {
                    let Some(close) = rest.find('}') else {
                        return self.bad(
                            at..at + 1,
                            "this `{` is never closed",
                            "close the hole, or write `{{` for a brace",
                        );
                    };
                    pieces.push(self.hole(at + 1..at + close)?);
                    at += close + 1;
                    continue;
                }
                [b'}', ..] => {
                    return self.bad(
                        at..at + 1,
                        "this `}` closes no hole",
                        "write `}}` for a brace",
                    );
                }
                [b'\\', ..] => match escape(rest) {
                    Some(escaped) => escaped,
                    None => {
                        let help =
                            r#"the escapes are `\n`, `\r`, `\t`, `\"`, `\\` and `\u{1F600}`"#;
                        return self.bad(at..at + 1, "unknown escape", help);
                    }
                },
                _ => (first, first.len_utf8()),
            };
            match pieces.last_mut() {
                Some(Piece::Text(text)) => text.push(c),
                _ => pieces.push(Piece::Text(c.into())),
            }
            at += len;
        }
        Ok(pieces)
    }

    fn hole(&mut self, hole: Range<usize>) -> Parsed<Piece> {
        let text = &self.file.text[hole.clone()];
        if let Some(at) = text.find(['"', '\'', '\\', '{']).map(|offset| hole.start + offset) {
            if self.file.text[at..].starts_with('{') {
                let help = "set a variable to the value first, and name that in the hole";
                return self.bad(at..at + 1, "a hole cannot hold a brace", help);
            }
            return self.report(quote_in_hole(self.file, at));
        }
        let (code, format) = text.split_at(text.find(':').unwrap_or(text.len()));
        let parsed = format.strip_prefix(':').map_or(Ok(Format::default()), parse_format);
        let format = match parsed {
            Ok(format) => format,
            Err(help) => {
                return self.bad(hole.start + code.len()..hole.end, "unknown format", &help);
            }
        };
        if code.trim().is_empty() {
            return self.bad(
                hole.start - 1..hole.end + 1,
                "this hole is empty",
                "name a value in it, or write `{{}}` for braces",
            );
        }
        let reported = self.diagnostics.len();
        let tokens = lex_hole(self.file, hole.start..hole.start + code.len(), self.diagnostics);
        if self.diagnostics.len() > reported {
            return Err(Reported);
        }
        let mut inner = Parser {
            nesting: self.nesting,
            has_precedence: self.has_precedence,
            ..Parser::new(self.file, &tokens, &[], self.diagnostics)
        };
        let value = inner.expr()?;
        if inner.peek().kind != Kind::Eof {
            return inner.unexpected("`}`", "a hole holds one expression");
        }
        Ok(Piece::Hole { value, format })
    }

    fn bad<T>(&mut self, range: Range<usize>, message: &str, help: &str) -> Parsed<T> {
        self.fail(Code::BadLiteral, self.file.span(range), message, help)
    }
}

/// Reads `[<>^][0][width][,][.N[f] or x]`. The error is the help to show.
fn parse_format(text: &str) -> Result<Format, String> {
    let mut rest = text;
    let align = [('<', Align::Left), ('>', Align::Right), ('^', Align::Center)]
        .into_iter()
        .find_map(|(mark, align)| eat(&mut rest, mark).then_some(align));
    let pads_with_zeros = eat(&mut rest, '0');
    let width = match take_digits(&mut rest) {
        "" => 0,
        digits => digits.parse().map_err(|_| format!("a width is at most {}", u16::MAX))?,
    };
    let groups_digits = eat(&mut rest, ',');
    let mut decimals = None;
    if eat(&mut rest, '.') {
        let count = take_digits(&mut rest).parse().ok().filter(|&count| count <= MOST_DECIMALS);
        decimals =
            Some(count.ok_or_else(|| format!("write `.N` for N decimals, up to {MOST_DECIMALS}"))?);
        eat(&mut rest, 'f');
    }
    let is_hex = decimals.is_none() && eat(&mut rest, 'x');
    if rest == "%" {
        Err("for a percentage, write `{share * 100:.1}%`".to_owned())
    } else if ["d", "s"].contains(&rest) {
        Err(format!("leave out the `{rest}`, since the value's type says how it prints"))
    } else if text.is_empty() || !rest.is_empty() {
        Err("a format is `[<>^][0][width][,][.N or x]`, as in `{name:<10}` or `{total:>8,.2}`"
            .to_owned())
    } else if groups_digits && (pads_with_zeros || is_hex) {
        Err("`,` cannot go with `0` or `x`".to_owned())
    } else {
        Ok(Format { align, pads_with_zeros, width, groups_digits, decimals, is_hex })
    }
}

fn eat(text: &mut &str, mark: char) -> bool {
    text.strip_prefix(mark).map(|rest| *text = rest).is_some()
}

fn take_digits<'a>(text: &mut &'a str) -> &'a str {
    let digits;
    (digits, *text) = text.split_at(text.bytes().take_while(u8::is_ascii_digit).count());
    digits
}

/// The character and the length of the escape that `text` starts with.
fn escape(text: &str) -> Option<(char, usize)> {
    let c = match text.as_bytes().get(1)? {
        b'n' => '\n',
        b'r' => '\r',
        b't' => '\t',
        b'"' => '"',
        b'\\' => '\\',
        _ => {
            let (digits, _) = text.strip_prefix("\\u{")?.split_once('}')?;
            let code = u32::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'))?;
            return Some((char::from_u32(code)?, digits.len() + 4));
        }
    };
    Some((c, 2))
}
