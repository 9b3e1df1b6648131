//! The lists of statements that make up a file and a block, with the comments between them.

use super::{Expr, ExprKind, Stmt};
use crate::frontend::common::cursor::{Parsed, Parser, comments_above};
use crate::frontend::common::scan::Kind;
use crate::hir::Trivia;

/// Given a parser of one statement, provides the parsers of blocks and files.
pub trait StatementParser<'a>: Parser<'a> {
    /// Whether a `;` may stand where a statement would.
    const HAS_EMPTY_STATEMENTS: bool;

    fn stmt(&mut self) -> Parsed<Stmt>;

    /// Parses a whole file.
    fn file(mut self) -> Parsed<Vec<Stmt>> {
        let stmts = self.stmts()?;
        if self.cursor().peek().kind == Kind::End {
            Ok(stmts)
        } else {
            self.cursor().unexpected("a statement", "this bracket closes nothing")
        }
    }

    /// Parses statements in braces. `help` goes with the error for a missing `{`.
    fn braced_stmts(&mut self, help: &str) -> Parsed<Vec<Stmt>> {
        self.cursor().expect("{", help)?;
        let stmts = self.nested(Self::stmts)?;
        self.cursor().expect("}", "close the block")?;
        Ok(stmts)
    }

    /// Parses statements up to a `}` or the end of the file.
    fn stmts(&mut self) -> Parsed<Vec<Stmt>> {
        let mut stmts = Vec::new();
        loop {
            let cursor = self.cursor();
            stmts.extend(cursor.trivia().into_iter().map(Stmt::Trivia));
            if cursor.is("}") || cursor.peek().kind == Kind::End {
                return Ok(stmts);
            }
            if !(Self::HAS_EMPTY_STATEMENTS && cursor.eat(";")) {
                append(&mut stmts, self.stmt()?);
            }
        }
    }
}

/// Adds a statement to a block. The comments directly above a function move into the function.
fn append(block: &mut Vec<Stmt>, mut stmt: Stmt) {
    if let Stmt::Let(_, Expr { kind: ExprKind::Function(function), .. }) = &mut stmt {
        function.comments = comments_above(block, |stmt| {
            if let Stmt::Trivia(Trivia::Comment(text)) = stmt { Some(text) } else { None }
        });
    }
    block.push(stmt);
}
