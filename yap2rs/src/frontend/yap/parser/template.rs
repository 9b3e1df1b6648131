//! The inside of a template: escapes and holes.

use super::{Parsed, Parser, Reported};
use crate::diagnostic::Code;
use crate::frontend::yap::ast::Piece;
use crate::frontend::yap::lexer::lex_hole;
use crate::frontend::yap::token::Kind;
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
                            "close the hole, or write `{{` for a brace; a hole cannot hold a quote, so write `map.key`",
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
        if let Some(offset) = text.find(['"', '\\', '{']) {
            let at = hole.start + offset;
            let help = "write `map.key`, or set a variable first and name it here";
            return self.bad(at..at + 1, "a hole cannot hold a quote or a brace", help);
        }
        let (code, format) = text.split_at(text.find(':').unwrap_or(text.len()));
        let digits = format.strip_prefix(":.").filter(|digits| !digits.starts_with('+'));
        let decimals =
            digits.and_then(|digits| digits.parse().ok()).filter(|&n| n <= MOST_DECIMALS);
        if decimals.is_none() && !format.is_empty() {
            let help = format!("the only format is `:.N`, for N decimals up to {MOST_DECIMALS}");
            return self.bad(hole.start + code.len()..hole.end, "unknown format", &help);
        } else if code.trim().is_empty() {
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
            ..Parser::new(self.file, &tokens, &[], self.diagnostics)
        };
        let value = inner.expr()?;
        if inner.peek().kind != Kind::Eof {
            return inner.unexpected("`}`", "a hole holds one expression");
        }
        Ok(Piece::Hole { value, decimals })
    }

    fn bad<T>(&mut self, range: Range<usize>, message: &str, help: &str) -> Parsed<T> {
        self.fail(Code::BadLiteral, self.file.span(range), message, help)
    }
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
