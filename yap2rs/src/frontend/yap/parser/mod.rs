//! Parses tokens into the syntax tree.
//!
//! After a fault the parser skips to the next statement, so that one run reports every bad line. For an
//! editor, `salvage` first keeps what it can of the statement.
//! This file holds the cursor and the placing of comments; the grammar is in the submodules.

mod declarations;
mod expr;
mod habits;
mod patterns;
mod salvage;
mod stmt;
mod template;

use super::ast::{Block, Stmt, StmtKind};
use super::token::{Kind, Token, Tokens};
use crate::diagnostic::{Code, Diagnostic, Fix, excerpt};
use crate::limits;
use crate::source::{SourceFile, Span};
use salvage::Salvage;
use std::fmt::Display;

/// Parses a file. `diagnostics` holds the lexer's, and a line that has one gets no second.
pub fn parse(file: &SourceFile, tokens: &Tokens, diagnostics: &mut Vec<Diagnostic>) -> Block {
    run(file, tokens, diagnostics, None)
}

/// The same, but it keeps what it can of a faulty statement. The faulty text is added to `damage`.
pub fn parse_what_can_be(
    file: &SourceFile,
    tokens: &Tokens,
    diagnostics: &mut Vec<Diagnostic>,
    damage: &mut Vec<Span>,
) -> Block {
    let mut salvage = Salvage::default();
    let block = run(file, tokens, diagnostics, Some(&mut salvage));
    damage.extend(salvage.damage.into_iter().chain(diagnostics.iter().map(|fault| fault.span)));
    block
}

fn run(
    file: &SourceFile,
    tokens: &Tokens,
    diagnostics: &mut Vec<Diagnostic>,
    salvage: Option<&mut Salvage>,
) -> Block {
    let line = |diagnostic: &Diagnostic| file.line_at(file.range(diagnostic.span).start).0;
    let mut faulty: std::collections::HashSet<usize> = diagnostics.iter().map(line).collect();
    let mut found = Vec::new();
    let block = Parser { salvage, ..Parser::new(file, &tokens.code, &tokens.comments, &mut found) }
        .program();
    diagnostics.extend(found.into_iter().filter(|diagnostic| faulty.insert(line(diagnostic))));
    block
}

/// A fault that has been reported.
struct Reported;

type Parsed<T> = Result<T, Reported>;

struct Parser<'a> {
    file: &'a SourceFile,
    tokens: &'a [Token],
    at: usize,
    /// The comments not yet placed in the tree.
    comments: &'a [Span],
    nesting: usize,
    /// Whether the file's options ask for `precedence: usual`.
    has_precedence: bool,
    diagnostics: &'a mut Vec<Diagnostic>,
    salvage: Option<&'a mut Salvage>,
}

impl<'a> Parser<'a> {
    fn new(
        file: &'a SourceFile,
        tokens: &'a [Token],
        comments: &'a [Span],
        diagnostics: &'a mut Vec<Diagnostic>,
    ) -> Self {
        Self {
            file,
            tokens,
            at: 0,
            comments,
            nesting: 0,
            has_precedence: false,
            diagnostics,
            salvage: None,
        }
    }

    fn peek(&self) -> Token {
        self.peek_at(0)
    }

    fn peek_at(&self, ahead: usize) -> Token {
        self.tokens[(self.at + ahead).min(self.tokens.len() - 1)]
    }

    fn previous(&self) -> Token {
        self.tokens[self.at.saturating_sub(1)]
    }

    fn next(&mut self) -> Token {
        let token = self.peek();
        self.at += usize::from(token.kind != Kind::Eof);
        token
    }

    fn text(&self, token: Token) -> &'a str {
        self.file.text(token.span)
    }

    /// Whether the next token is this word or this punctuation.
    fn is(&self, text: &str) -> bool {
        self.text(self.peek()) == text
    }

    fn eat(&mut self, text: &str) -> bool {
        let found = self.is(text);
        self.at += usize::from(found);
        found
    }

    fn eat_kind(&mut self, kind: Kind) -> bool {
        let found = self.peek().kind == kind;
        self.at += usize::from(found);
        found
    }

    fn expect(&mut self, text: &str, help: impl Display) -> Parsed<Span> {
        if self.is(text) {
            Ok(self.next().span)
        } else {
            self.unexpected(&format!("`{text}`"), help)
        }
    }

    fn expect_name(&mut self, what: &str) -> Parsed<Span> {
        match self.peek().kind {
            Kind::Identifier => Ok(self.next().span),
            Kind::Keyword => {
                let word = self.text(self.peek());
                self.unexpected(
                    what,
                    format_args!("`{word}` is reserved; choose another name, such as `{word}_`"),
                )
            }
            _ => self.unexpected(what, "a name is made of letters, digits and `_`"),
        }
    }

    fn unexpected<T>(&mut self, expected: &str, help: impl Display) -> Parsed<T> {
        self.unexpected_with_fix(expected, help, None)
    }

    fn unexpected_with_fix<T>(
        &mut self,
        expected: &str,
        help: impl Display,
        fix: Option<Fix>,
    ) -> Parsed<T> {
        let token = self.peek();
        let (span, found) = match token.kind {
            Kind::Error => return Err(Reported),
            Kind::Newline => (self.previous().span.after(), "the end of the line".to_owned()),
            Kind::Eof | Kind::Dedent => (self.last_code().after(), "nothing more".to_owned()),
            Kind::Indent => (self.peek_at(1).span, "an indented line".to_owned()),
            Kind::Keyword => (token.span, format!("the keyword `{}`", self.text(token))),
            _ => (token.span, format!("`{}`", excerpt(self.text(token)))),
        };
        let error = Diagnostic::new(
            Code::UnexpectedToken,
            span,
            format!("expected {expected}, found {found}"),
        );
        self.report(error.help(help.to_string()).fix(fix))
    }

    fn last_code(&self) -> Span {
        let is_code =
            |token: &&Token| !matches!(token.kind, Kind::Newline | Kind::Indent | Kind::Dedent);
        self.tokens[..self.at].iter().rfind(is_code).map_or(self.peek().span, |token| token.span)
    }

    fn fail<T>(
        &mut self,
        code: Code,
        span: Span,
        message: impl Into<String>,
        help: impl Display,
    ) -> Parsed<T> {
        self.report(Diagnostic::new(code, span, message).help(help.to_string()))
    }

    fn report<T>(&mut self, error: Diagnostic) -> Parsed<T> {
        self.diagnostics.push(error);
        Err(Reported)
    }

    /// Runs `parse` one level deeper.
    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let outer = self.nesting;
        let parsed = self.descend().and_then(|()| parse(self));
        self.nesting = outer;
        parsed
    }

    fn descend(&mut self) -> Parsed<()> {
        self.nesting += 1;
        if self.nesting <= limits::NESTING {
            return Ok(());
        }
        self.diagnostics.push(limits::too_deep(self.previous().span));
        Err(Reported)
    }

    /// Skips what is left of a statement that started at token `start`, with its indented lines.
    fn recover(&mut self, start: usize) {
        self.skip_statement(start);
        self.note_damage(start);
    }

    fn skip_statement(&mut self, start: usize) {
        self.at = start;
        let mut depth = 0_usize;
        loop {
            match self.next().kind {
                Kind::Eof => return,
                Kind::Indent => depth += 1,
                Kind::Dedent if depth > 1 => depth -= 1,
                Kind::Dedent => return,
                Kind::Newline if depth == 0 && self.peek().kind != Kind::Indent => return,
                _ => {}
            }
        }
    }

    /// The column, from 0, of something that only white space precedes on its line.
    fn column(&self, span: Span) -> usize {
        let before = &self.file.text[..self.file.range(span).start];
        before.len() - before.trim_end_matches([' ', '\t']).len()
    }

    /// Places the comments before the next token for as long as they start at `column` or beyond.
    /// Returns whether there were any.
    fn place_comments(&mut self, block: &mut Block, column: usize) -> bool {
        let (before, end) = (self.comments.len(), self.peek().span.start);
        while let [span, rest @ ..] = self.comments
            && span.start < end
            && (self.column(*span) >= column || !self.starts_line(*span))
        {
            self.place_blank(block, *span);
            block.push(Stmt { kind: StmtKind::Comment { trailing: false }, span: *span });
            self.comments = rest;
        }
        self.comments.len() < before
    }

    /// Adds a one-line statement that has been parsed up to its `Newline`, with its comments.
    fn place_line(&mut self, block: &mut Block, stmt: Stmt) {
        let (code_end, line_end) = (self.last_code().end, self.previous().span.end);
        let count = self.comments.iter().take_while(|span| span.start < line_end).count();
        let (mine, rest) = self.comments.split_at(count);
        self.comments = rest;
        let (inside, after) = mine.split_at(mine.partition_point(|span| span.start < code_end));
        let comment =
            |trailing| move |&span: &Span| Stmt { kind: StmtKind::Comment { trailing }, span };
        block.extend(inside.iter().map(comment(false)));
        block.push(stmt);
        block.extend(after.iter().map(comment(true)));
    }

    fn starts_line(&self, span: Span) -> bool {
        let start = self.file.range(span).start - self.column(span);
        start == 0 || self.file.text[..start].ends_with('\n')
    }

    /// Keeps the blank line, if there is one, above the line that starts at `span`.
    fn place_blank(&self, block: &mut Block, span: Span) {
        let above = self.file.text[..self.file.range(span).start].trim_end_matches([' ', '\t']);
        let is_blank = above
            .strip_suffix('\n')
            .is_some_and(|rest| rest.trim_end_matches([' ', '\t']).ends_with('\n'));
        if is_blank && block.last().is_some_and(|last| !matches!(last.kind, StmtKind::Blank)) {
            block.push(Stmt { kind: StmtKind::Blank, span });
        }
    }
}
