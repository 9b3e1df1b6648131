//! What values are matched against and unpacked into: the arms of a `match`, targets and names.

use super::{Parsed, Parser};
use crate::diagnostic::Code;
use crate::frontend::yap::ast::{Arm, Block, Expr, ExprKind, Pattern, StmtKind};
use crate::frontend::yap::token::Kind;

impl Parser<'_> {
    /// A variable with any steps, or a tuple of targets.
    pub(super) fn target(&mut self) -> Parsed<Expr> {
        if self.is("(") {
            return self.tuple_of(Self::target);
        }
        let name = self.expect_name("a variable name")?;
        self.steps(Expr { kind: ExprKind::Name, span: name })
    }

    /// A name, or a tuple of such patterns.
    pub(super) fn names(&mut self) -> Parsed<Expr> {
        if self.is("(") {
            return self.tuple_of(Self::names);
        }
        let span = self.expect_name("a variable name")?;
        if self.is(",")
            && self.peek_at(1).kind == Kind::Identifier
            && self.text(self.peek_at(2)) == "in"
        {
            return self.unexpected("`in`", "put the names in parentheses: `(a, b) in pairs`");
        }
        Ok(Expr { kind: ExprKind::Name, span })
    }

    fn tuple_of(&mut self, part: fn(&mut Self) -> Parsed<Expr>) -> Parsed<Expr> {
        let start = self.next().span;
        let parts = self.nested(|parser| {
            let first = part(parser)?;
            parser.tuple_after(first, part)
        })?;
        Ok(self.ending_here(start, ExprKind::Tuple(parts)))
    }

    pub(super) fn match_statement(&mut self) -> Parsed<StmtKind> {
        let subject = self.expr()?;
        self.open_clauses("cases", "match")?;
        let arms = self.list_clause("cases", Self::arm)?;
        self.close_clauses("the next statement")?;
        Ok(StmtKind::Match { subject, arms })
    }

    pub(super) fn arm(&mut self) -> Parsed<Arm> {
        let dash = self.previous().span;
        let mut patterns = vec![self.pattern()?];
        while self.eat(",") {
            patterns.push(self.pattern()?);
        }
        let help = match self.text(self.peek()) {
            "or" => "separate the patterns with commas",
            "if" => "a pattern has no condition; put an `if` in its block",
            _ => "write the pattern, a colon, and the statements indented under it",
        };
        self.expect(":", help)?;
        if !self.eat_kind(Kind::Newline) {
            return self.unexpected(
                "the end of the line",
                "indent the statements on lines under the pattern",
            );
        }
        let mut body = Block::new();
        if self.peek().kind == Kind::Indent {
            self.indented_statements(&mut body)?;
        } else {
            self.place_comments(&mut body, self.column(dash) + 1);
        }
        Ok(Arm { patterns, body })
    }

    fn pattern(&mut self) -> Parsed<Pattern> {
        let (start, help) =
            (self.peek(), "a pattern is a case, an int, a string, `True`, `False`, `None` or `_`");
        match (start.kind, self.text(start)) {
            (Kind::Identifier, _) => self.case_pattern(),
            (Kind::Int | Kind::String, _) | (Kind::Keyword, "True" | "False") => {
                self.primary().map(Pattern::Literal)
            }
            (Kind::Operator, "-") if self.peek_at(1).kind == Kind::Int => {
                self.next();
                let magnitude = Box::new(self.primary()?);
                Ok(Pattern::Literal(self.ending_here(start.span, ExprKind::Negate(magnitude))))
            }
            (Kind::Keyword, "else") => {
                self.unexpected("a pattern", "write `- _:` for every other value")
            }
            _ => self.unexpected("a pattern", help),
        }
    }

    fn case_pattern(&mut self) -> Parsed<Pattern> {
        let name = self.next().span;
        if self.is(".") {
            let help = format!("write only `{}`", self.text(self.peek_at(1)));
            return self.fail(
                Code::UnexpectedToken,
                name,
                "a pattern names a case without its type",
                help,
            );
        }
        let binding = |parser: &mut Self| match parser.peek().kind {
            Kind::Identifier if parser.text(parser.peek_at(1)) != "(" => Ok(parser.next().span),
            _ => parser.unexpected(
                "a name or `_`",
                "patterns do not nest; name the field, and test it in the block",
            ),
        };
        let bindings = if self.eat("(") { Some(self.separated(")", binding)?) } else { None };
        Ok(Pattern::Name(name, bindings))
    }
}
