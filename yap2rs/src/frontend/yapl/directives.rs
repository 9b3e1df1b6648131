//! Feeds the parser its tokens a stretch at a time, so that `#if` sees the constants declared so far.
//!
//! A stretch ends at a boundary: a `;`, `{`, `}`, or a `,` outside parentheses. The directives after
//! it are obeyed only when the parser takes it, by which time the names before it are declared.
//!
//! A constant's value can also end at a directive:
//!
//! ```text
//! const int A = 1
//! #if A
//!     , B = 2
//! #endif
//!     ;
//! ```
//!
//! Whichever way this `#if` goes, a `,` or a `;` comes next. The parser is shown one of them as a
//! stand-in, so that it finishes `A`, and the `#if` is obeyed when it tries to take that token.

use super::lexer::Piece;
use super::parser::Grammar;
use crate::frontend::common::cursor::{Cursor, Parsed};
use crate::frontend::common::scan::{Kind, Token, Tokens};
use crate::source::{Sources, Span};

impl Grammar<'_, '_> {
    /// Adds the tokens up to the next boundary, which is taken with [`Self::boundary`].
    pub fn refill(&mut self) -> Parsed<()> {
        // Directives are not put off twice, so that each call makes progress.
        let mut may_put_off = !std::mem::take(&mut self.has_stand_in);
        let mut open_parentheses = 0_usize;
        let mut end = self
            .cursor
            .tokens
            .code
            .pop()
            .unwrap_or(Token { kind: Kind::End, span: Span::default() });
        loop {
            if let pieces @ [Piece::If(..), ..] = self.pieces.as_slice()
                && std::mem::take(&mut may_put_off)
                && self.is_in_declaration
                && open_parentheses == 0
                && let Some(separator) = certain_separator(pieces, self.cursor.sources)
            {
                self.cursor.tokens.code.push(separator);
                self.has_stand_in = true;
                break;
            }
            let Some(piece) = self.pieces.next() else { break };
            match piece {
                Piece::Token(token) => {
                    self.cursor.tokens.code.push(token);
                    may_put_off = true;
                    let text = self.cursor.text(token);
                    match text {
                        "var" | "const" => self.is_in_declaration = true,
                        ";" => self.is_in_declaration = false,
                        "(" => open_parentheses += 1,
                        ")" => open_parentheses = open_parentheses.saturating_sub(1),
                        _ => {}
                    }
                    if [";", "{", "}"].contains(&text) || text == "," && open_parentheses == 0 {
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

    /// Takes a boundary, which must come after the names before it are declared.
    pub fn boundary(&mut self, symbol: &str, help: &str) -> Parsed<()> {
        self.replace_stand_in()?;
        self.cursor.expect(symbol, help)?;
        self.refill()
    }

    pub fn eat_boundary(&mut self, symbol: &str) -> Parsed<bool> {
        self.replace_stand_in()?;
        if self.cursor.eat(symbol) { self.refill().map(|()| true) } else { Ok(false) }
    }

    /// Obeys the directives that were put off, once the parser has reached their stand-in.
    fn replace_stand_in(&mut self) -> Parsed<()> {
        // The stand-in comes just before the token that marks the end.
        if self.has_stand_in && self.cursor.at + 2 == self.cursor.tokens.code.len() {
            self.cursor.tokens.code.remove(self.cursor.at);
            self.refill()?;
        }
        Ok(())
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

/// A `,` or `;` that may be the first token of the pieces, if no choice of branches gives any other.
fn certain_separator(pieces: &[Piece], sources: &Sources) -> Option<Token> {
    let mut separator = None;
    // Whether some choice of branches comes this far without a token.
    let mut is_first = true;
    // The same for the way round the current branch of each open `#if`, and how many are true.
    let (mut bypasses, mut open_bypasses) = (Vec::new(), 0);
    for piece in pieces {
        match piece {
            Piece::Token(token) if is_first => {
                if ![",", ";"].contains(&sources.text(token.span)) {
                    return None;
                }
                (separator, is_first) = (separator.or(Some(*token)), false);
            }
            Piece::If(..) => {
                bypasses.push(is_first);
                open_bypasses += usize::from(is_first);
            }
            Piece::Else(_) => {
                let enters = bypasses.pop().unwrap_or(false);
                bypasses.push(is_first);
                open_bypasses = open_bypasses + usize::from(is_first) - usize::from(enters);
                is_first = enters;
            }
            Piece::EndIf(_) => {
                let bypass = bypasses.pop().unwrap_or(false);
                open_bypasses -= usize::from(bypass);
                is_first |= bypass;
            }
            Piece::Token(_)
            | Piece::Comment(..)
            | Piece::Line(..)
            | Piece::Report(_)
            | Piece::Unpaired(_) => {}
        }
        if !is_first && open_bypasses == 0 {
            return separator;
        }
    }
    None
}
