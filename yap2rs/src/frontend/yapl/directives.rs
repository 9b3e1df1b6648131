//! Feeds the parser its tokens a stretch at a time, so that `#if` sees the constants declared so far.

use super::lexer::Piece;
use super::parser::Grammar;
use crate::frontend::common::cursor::{Cursor, Parsed};
use crate::frontend::common::scan::{Kind, Token, Tokens};
use crate::source::Span;

impl Grammar<'_, '_> {
    /// Adds the tokens up to the next `;`, `{` or `}`. Each is taken with [`Self::boundary`].
    pub fn refill(&mut self) -> Parsed<()> {
        let mut end = self
            .cursor
            .tokens
            .code
            .pop()
            .unwrap_or(Token { kind: Kind::End, span: Span::default() });
        while let Some(piece) = self.pieces.next() {
            match piece {
                Piece::Token(token) => {
                    self.cursor.tokens.code.push(token);
                    if [";", "{", "}"].contains(&self.cursor.text(token)) {
                        break;
                    }
                }
                Piece::Comment(span, text) => self.cursor.tokens.comments.push((span, text)),
                Piece::If(_, condition) => {
                    if !self.holds(condition)? {
                        self.skip()?;
                    }
                }
                Piece::Else(_) => self.skip()?,
                Piece::Unpaired(fault) => return Err(fault.into()),
                Piece::EndIf(_) => {}
                Piece::Line(span, number) => self.cursor.sources.file(span).renumber(span, number),
                Piece::Report(message) if !message.is_error() => {
                    self.program.warnings.push(message)
                }
                Piece::Report(fault) => {
                    (end, self.cursor.tokens.fault) =
                        (Token { kind: Kind::Fault, span: fault.span }, Some(fault));
                    break;
                }
            }
        }
        self.cursor.tokens.code.push(end);
        Ok(())
    }

    /// Takes one of `;`, `{` and `}`, which must come after the names before it are declared.
    pub fn boundary(&mut self, symbol: &str, help: &str) -> Parsed<()> {
        self.cursor.expect(symbol, help)?;
        self.refill()
    }

    pub fn eat_boundary(&mut self, symbol: &str) -> Parsed<bool> {
        if self.cursor.eat(symbol) { self.refill().map(|()| true) } else { Ok(false) }
    }

    fn holds(&mut self, condition: Tokens) -> Parsed<bool> {
        let inner = Cursor::new(self.cursor.sources, condition);
        let outer = std::mem::replace(&mut self.cursor, inner);
        let holds = self.exact_integer().and_then(|value| match self.cursor.peek().kind {
            Kind::Newline => Ok(value != 0),
            _ => {
                self.cursor.unexpected("the end of the line", "`#if` takes one constant expression")
            }
        });
        self.cursor = outer;
        holds
    }

    /// Skips past the `#else` or the `#endif` of the current condition.
    fn skip(&mut self) -> Parsed<()> {
        let mut depth = 0;
        for piece in &mut self.pieces {
            match piece {
                Piece::If(..) => depth += 1,
                Piece::Else(_) | Piece::EndIf(_) if depth == 0 => break,
                Piece::EndIf(_) => depth -= 1,
                Piece::Unpaired(fault) => return Err(fault.into()),
                _ => {}
            }
        }
        Ok(())
    }
}
