//! Feeds the parser its tokens a batch at a time, so that `#if` sees the constants declared so far.
//!
//! A batch ends at a boundary: a `;`, `{`, `}`, or a `,` outside parentheses. The directives after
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
//! placeholder, so that it finishes `A`, and the `#if` is obeyed when it tries to take that token.

use super::lexer::Lexeme;
use super::parser::Grammar;
use crate::frontend::common::cursor::{Cursor, Parsed};
use crate::frontend::common::scan::{Kind, Token, Tokens};
use crate::source::{Sources, Span};

impl Grammar<'_, '_> {
    /// Adds the tokens up to the next boundary, which is taken with [`Self::boundary`].
    pub fn refill(&mut self) -> Parsed<()> {
        // Directives are not deferred twice, so that each call makes progress.
        let mut may_defer = !std::mem::take(&mut self.has_placeholder);
        let mut open_parentheses = 0_usize;
        let mut end = self
            .cursor
            .tokens
            .code
            .pop()
            .unwrap_or(Token { kind: Kind::End, span: Span::default() });
        loop {
            if let lexemes @ [Lexeme::If(..), ..] = self.lexemes.as_slice()
                && std::mem::take(&mut may_defer)
                && self.is_in_declaration
                && open_parentheses == 0
                && let Some(separator) = unavoidable_separator(lexemes, self.cursor.sources)
            {
                self.cursor.tokens.code.push(separator);
                self.has_placeholder = true;
                break;
            }
            let Some(lexeme) = self.lexemes.next() else { break };
            match lexeme {
                Lexeme::Token(token) => {
                    self.cursor.tokens.code.push(token);
                    may_defer = true;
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
                Lexeme::Comment(span, text) => self.cursor.tokens.comments.push((span, text)),
                Lexeme::If(_, condition) => {
                    if !self.evaluate_condition(condition)? {
                        self.skip()?;
                    }
                }
                Lexeme::Else(_) => self.skip()?,
                Lexeme::Unpaired(fault) => return Err(fault.into()),
                Lexeme::EndIf(_) => {}
                Lexeme::Line(span, number) => self.cursor.sources.file(span).renumber(span, number),
                Lexeme::Report(message) if !message.is_error() => {
                    self.program.warnings.push(message)
                }
                Lexeme::Report(fault) => {
                    (end, self.cursor.tokens.fault) =
                        (Token { kind: Kind::Fault, span: fault.span }, Some(fault));
                    break;
                }
            }
        }
        self.cursor.tokens.code.push(end);
        Ok(())
    }

    /// Consumes a boundary token and obeys the directives after it. The caller must already have
    /// declared the names before it.
    pub fn boundary(&mut self, symbol: &str, help: &str) -> Parsed<()> {
        self.replace_placeholder()?;
        self.cursor.expect(symbol, help)?;
        self.refill()
    }

    pub fn eat_boundary(&mut self, symbol: &str) -> Parsed<bool> {
        self.replace_placeholder()?;
        if self.cursor.eat(symbol) { self.refill().map(|()| true) } else { Ok(false) }
    }

    /// Obeys the directives that were deferred, once the parser has reached their placeholder.
    fn replace_placeholder(&mut self) -> Parsed<()> {
        // The placeholder comes just before the token that marks the end.
        if self.has_placeholder && self.cursor.at + 2 == self.cursor.tokens.code.len() {
            self.cursor.tokens.code.remove(self.cursor.at);
            self.refill()?;
        }
        Ok(())
    }

    fn evaluate_condition(&mut self, condition: Tokens) -> Parsed<bool> {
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
        for lexeme in &mut self.lexemes {
            match lexeme {
                Lexeme::If(..) => depth += 1,
                Lexeme::Else(_) | Lexeme::EndIf(_) if depth == 0 => break,
                Lexeme::EndIf(_) => depth -= 1,
                Lexeme::Unpaired(fault) => return Err(fault.into()),
                Lexeme::Token(_)
                | Lexeme::Comment(..)
                | Lexeme::Else(_)
                | Lexeme::Line(..)
                | Lexeme::Report(_) => {}
            }
        }
        Ok(())
    }
}

/// If the first token is a `,` or a `;` whichever way each `#if` goes, returns one such token.
fn unavoidable_separator(lexemes: &[Lexeme], sources: &Sources) -> Option<Token> {
    let mut separator = None;
    // Whether some choice of branches comes this far without a token.
    let mut is_first = true;
    // For each open `#if`, whether a path that avoids its current branch has met no token yet; and
    // the number of them for which that is true.
    let (mut bypasses, mut open_bypasses) = (Vec::new(), 0);
    for lexeme in lexemes {
        match lexeme {
            Lexeme::Token(token) if is_first => {
                if ![",", ";"].contains(&sources.text(token.span)) {
                    return None;
                }
                (separator, is_first) = (separator.or(Some(*token)), false);
            }
            Lexeme::If(..) => {
                bypasses.push(is_first);
                open_bypasses += usize::from(is_first);
            }
            Lexeme::Else(_) => {
                let enters = bypasses.pop().unwrap_or(false);
                bypasses.push(is_first);
                open_bypasses = open_bypasses + usize::from(is_first) - usize::from(enters);
                is_first = enters;
            }
            Lexeme::EndIf(_) => {
                let bypass = bypasses.pop().unwrap_or(false);
                open_bypasses -= usize::from(bypass);
                is_first |= bypass;
            }
            Lexeme::Token(_)
            | Lexeme::Comment(..)
            | Lexeme::Line(..)
            | Lexeme::Report(_)
            | Lexeme::Unpaired(_) => {}
        }
        if !is_first && open_bypasses == 0 {
            return separator;
        }
    }
    None
}
