//! A parser's place in the tokens. These parsers stop at the first fault.

use super::scan::{Kind, Token, Tokens};
use crate::diagnostic::{Code, Diagnostic, excerpt};
use crate::hir::Trivia;
use crate::limits;
use crate::source::{Sources, Span};

pub type Parsed<T> = Result<T, Box<Diagnostic>>;

pub fn fault<T>(
    code: Code,
    span: Span,
    message: impl Into<String>,
    help: impl Into<String>,
) -> Parsed<T> {
    Err(Box::new(Diagnostic::new(code, span, message).help(help)))
}

pub struct Cursor<'a> {
    pub sources: &'a Sources,
    pub tokens: Tokens,
    pub at: usize,
    /// How many comments [`Self::trivia`] has returned.
    comments_taken: usize,
    nesting: usize,
}

/// The parts of recursive descent that every sibling's parser shares.
pub trait Parser<'a>: Sized {
    fn cursor(&mut self) -> &mut Cursor<'a>;

    /// Runs `parse` one level deeper, and enforces the limit on nesting.
    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let cursor = self.cursor();
        cursor.nesting += 1;
        if cursor.nesting > limits::NESTING {
            return Err(Box::new(limits::too_deep(cursor.previous().span)));
        }
        let parsed = parse(self);
        self.cursor().nesting -= 1;
        parsed
    }

    /// Parses binary operators that group to the left. `levels` runs from the loosest to the
    /// tightest, and each lists its operators with spaces between them.
    fn binary<T>(
        &mut self,
        levels: &[&'static str],
        operand: fn(&mut Self) -> Parsed<T>,
        join: fn(&mut Self, T, &'static str, Span, T) -> Parsed<T>,
    ) -> Parsed<T> {
        let [level, tighter @ ..] = levels else { return operand(self) };
        let mut left = self.binary(tighter, operand, join)?;
        for count in 2.. {
            let cursor = self.cursor();
            let Some(operator) = level.split(' ').find(|operator| cursor.is(operator)) else {
                break;
            };
            let span = cursor.next().span;
            if count > limits::CHAIN_OPERANDS {
                return Err(Box::new(limits::too_long(span)));
            }
            let right = self.binary(tighter, operand, join)?;
            left = join(self, left, operator, span, right)?;
        }
        Ok(left)
    }

    /// Parses items with commas between them, up to and including `close`.
    fn separated<T>(
        &mut self,
        close: &str,
        mut item: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        self.nested(|parser| {
            let mut items = Vec::new();
            while items.is_empty() && !parser.cursor().is(close)
                || !items.is_empty() && parser.cursor().eat(",")
            {
                items.push(item(parser)?);
            }
            parser
                .cursor()
                .expect(close, "separate the items with commas, and close the bracket")
                .map(|_| items)
        })
    }
}

impl<'a> Cursor<'a> {
    pub fn new(sources: &'a Sources, tokens: Tokens) -> Self {
        Self { sources, tokens, at: 0, comments_taken: 0, nesting: 0 }
    }

    pub fn peek(&self) -> Token {
        self.peek_at(0)
    }

    pub fn peek_at(&self, ahead: usize) -> Token {
        self.tokens.code[(self.at + ahead).min(self.tokens.code.len() - 1)]
    }

    pub fn previous(&self) -> Token {
        self.tokens.code[self.at.saturating_sub(1)]
    }

    pub fn next(&mut self) -> Token {
        let token = self.peek();
        self.at += usize::from(self.at + 1 < self.tokens.code.len());
        token
    }

    pub fn text(&self, token: Token) -> &'a str {
        self.sources.text(token.span)
    }

    pub fn is(&self, text: &str) -> bool {
        self.text(self.peek()) == text
    }

    pub fn eat(&mut self, text: &str) -> bool {
        self.is(text) && self.next().kind != Kind::End
    }

    /// Whether a line break lies between the previous token and the next.
    pub fn starts_line(&self) -> bool {
        self.sources
            .text(Span {
                start: self.previous().span.end,
                end: self.peek().span.start.max(self.previous().span.end),
            })
            .contains('\n')
    }

    pub fn expect(&mut self, text: &str, help: &str) -> Parsed<Span> {
        if self.is(text) {
            Ok(self.next().span)
        } else {
            self.unexpected(&format!("`{text}`"), help)
        }
    }

    pub fn name(&mut self, what: &str) -> Parsed<(String, Span)> {
        match self.peek().kind {
            Kind::Name => Ok((self.text(self.peek()).to_owned(), self.next().span)),
            Kind::Keyword => self.unexpected(what, "this word is reserved; choose another name"),
            _ => self.unexpected(what, "a name is made of letters, digits and `_`"),
        }
    }

    pub fn unexpected<T>(&self, expected: &str, help: &str) -> Parsed<T> {
        let token = self.peek();
        let found = match (token.kind, &self.tokens.fault) {
            (Kind::Fault, Some(fault)) => return Err(Box::new(fault.clone())),
            (Kind::End, _) => "the end of the file".to_owned(),
            (Kind::Newline, _) => "the end of the line".to_owned(),
            (Kind::Indent, _) => "an indented line".to_owned(),
            (Kind::Dedent, _) => "the end of the block".to_owned(),
            _ => format!("`{}`", excerpt(self.text(token))),
        };
        fault(
            Code::UnexpectedToken,
            token.span,
            format!("expected {expected}, found {found}"),
            help,
        )
    }

    /// The comments and the blank line between the previous token and the next.
    pub fn trivia(&mut self) -> Vec<Trivia> {
        let is_code = |token: &&Token| token.span.start < token.span.end;
        let (next, previous) = (self.peek(), self.tokens.code[..self.at].iter().rfind(is_code));
        let limit = if next.kind == Kind::End { u32::MAX } else { next.span.start };
        let file = self.sources.file(next.span);
        let mut end = previous
            .map(|token| token.span.end)
            .filter(|&end| end >= file.start && end <= next.span.start);
        let breaks = |end: Option<u32>, start: u32| {
            end.filter(|&end| end <= start)
                .map(|end| file.text(Span { start: end, end: start }).matches('\n').count())
        };
        let mut trivia = Vec::new();
        while let Some((span, text)) =
            self.tokens.comments.get(self.comments_taken).filter(|(span, _)| span.start < limit)
        {
            let gap = breaks(end, span.start.min(file.start + file.text.len() as u32));
            trivia.extend(gap.filter(|&count| count > 1).map(|_| Trivia::Blank));
            trivia.push(if gap == Some(0) && trivia.is_empty() {
                Trivia::Trailing(text.clone())
            } else {
                Trivia::Comment(text.clone())
            });
            (end, self.comments_taken) =
                (Some(span.start).filter(|&start| start >= file.start), self.comments_taken + 1);
        }
        trivia
            .extend(breaks(end, next.span.start).filter(|&count| count > 1).map(|_| Trivia::Blank));
        trivia
    }
}

/// Removes the comments at the end of `items` and returns them, for the definition that comes next.
pub fn comments_above<T>(
    items: &mut Vec<T>,
    as_comment: impl Fn(&T) -> Option<&String>,
) -> Vec<String> {
    let count = items.iter().rev().map_while(&as_comment).count();
    items.split_off(items.len() - count).iter().filter_map(as_comment).cloned().collect()
}
