//! Expressions.

use super::{Parsed, Parser};
use crate::diagnostic::{Code, excerpt};
use crate::frontend::yap::ast::{Expr, ExprKind};
use crate::frontend::yap::token::Kind;
use crate::limits;
use crate::source::Span;

impl Parser<'_> {
    pub(super) fn expr(&mut self) -> Parsed<Expr> {
        self.chain(
            |parser| parser.is("or"),
            |parser| parser.chain(|parser| parser.is("and"), Self::negation),
        )
    }

    fn chain(
        &mut self,
        at_operator: fn(&Self) -> bool,
        operand: fn(&mut Self) -> Parsed<Expr>,
    ) -> Parsed<Expr> {
        let first = operand(self)?;
        let mut rest = Vec::new();
        while at_operator(self) {
            let operator = self.next().span;
            if rest.len() + 1 == limits::CHAIN_OPERANDS {
                self.diagnostics.push(limits::too_long(operator));
                return Err(super::Reported);
            }
            rest.reserve_exact(usize::from(rest.is_empty()));
            rest.push((operator, operand(self)?));
        }
        if rest.is_empty() {
            return Ok(first);
        }
        Ok(self.ending_here(first.span, ExprKind::Chain(Box::new(first), rest)))
    }

    fn negation(&mut self) -> Parsed<Expr> {
        if self.at_not() {
            let start = self.next().span;
            let operand = self.nested(Self::negation)?;
            return Ok(self.ending_here(start, ExprKind::Not(Box::new(operand))));
        }
        self.chain(|parser| parser.peek().kind == Kind::Operator, Self::unary)
    }

    fn at_not(&self) -> bool {
        self.is("not") && self.peek_at(1).kind.starts_operand()
    }

    fn unary(&mut self) -> Parsed<Expr> {
        if self.is("-") {
            let start = self.next().span;
            let operand = self.nested(Self::unary)?;
            return Ok(self.ending_here(start, ExprKind::Negate(Box::new(operand))));
        }
        let primary = self.primary()?;
        self.steps(primary)
    }

    /// Parses any `[index]` and `.key` steps after `base`.
    pub(super) fn steps(&mut self, base: Expr) -> Parsed<Expr> {
        if !self.is("[") && !self.is(".") {
            return Ok(base);
        }
        let start = base.span;
        let is_index = self.next().kind == Kind::Open;
        self.nested(|parser| {
            let kind = if is_index {
                let index = parser.expr()?;
                let help = if parser.is(":") {
                    "write `slice(list, start, end)`"
                } else {
                    "close the index"
                };
                parser.expect("]", help)?;
                ExprKind::Index(Box::new(base), Box::new(index))
            } else {
                ExprKind::Field(Box::new(base), parser.key()?)
            };
            parser.steps(parser.ending_here(start, kind))
        })
    }

    fn key(&mut self) -> Parsed<Span> {
        if !matches!(self.peek().kind, Kind::Identifier | Kind::Keyword) {
            return self.unexpected("a key", "write `map.key`, or `list[0]` for an element");
        }
        let key = self.next();
        if self.is("(") {
            let help = format!(
                "pass the value as the first argument: `{}(value, ...)`",
                excerpt(self.text(key))
            );
            return self.fail(Code::UnexpectedToken, key.span, "YAP has no methods", help);
        }
        Ok(key.span)
    }

    fn primary(&mut self) -> Parsed<Expr> {
        let token = self.peek();
        let kind = match (token.kind, self.text(token)) {
            (Kind::Open, bracket) => {
                self.next();
                let kind = self.nested(|parser| parser.bracketed(bracket))?;
                return Ok(self.ending_here(token.span, kind));
            }
            (Kind::Identifier, _) if self.at_not() => {
                return self.unexpected("a value", "put `not` and its operand in parentheses");
            }
            (Kind::Identifier, _) if self.text(self.peek_at(1)) == "(" => {
                self.at += 2;
                let args = self.nested(|parser| parser.separated(")", Self::expr))?;
                return Ok(self.ending_here(token.span, ExprKind::Call(token.span, args)));
            }
            (Kind::Identifier, _) => ExprKind::Name,
            (Kind::Keyword, "True") => ExprKind::Bool(true),
            (Kind::Keyword, "False") => ExprKind::Bool(false),
            (Kind::String, _) => ExprKind::String,
            (Kind::Template, _) => ExprKind::Template(self.template(token.span)?),
            (Kind::Int, digits) => match digits.parse() {
                Ok(value) => ExprKind::Int(value),
                Err(_) => {
                    let help = format!("the largest int is {}; add `.0` for a float", i64::MAX);
                    return self.fail(
                        Code::BadLiteral,
                        token.span,
                        "this number is too large for an int",
                        help,
                    );
                }
            },
            (Kind::Float, digits) => match digits.parse::<f64>() {
                Ok(value) if value.is_finite() => ExprKind::Float(value),
                _ => {
                    let help = "the largest float is about 1.8e308";
                    return self.fail(
                        Code::BadLiteral,
                        token.span,
                        "this number is too large for a float",
                        help,
                    );
                }
            },
            (Kind::Dot, _) => {
                return self
                    .unexpected("a value", "a float has digits on both sides of the point: `0.5`");
            }
            (Kind::Equals, _) => {
                return self.unexpected(
                    "a value",
                    "the comparisons are `==`, `!=`, `<`, `<=`, `>` and `>=`",
                );
            }
            (_, "*") if self.text(self.previous()) == "*" => {
                return self.unexpected("a value", "write `pow(a, b)`");
            }
            _ => {
                return self.unexpected(
                    "a value",
                    "write a number, a string in double quotes, `True`, `False` or a name",
                );
            }
        };
        self.next();
        Ok(Expr { kind, span: token.span })
    }

    fn bracketed(&mut self, bracket: &str) -> Parsed<ExprKind> {
        match bracket {
            "[" => self.separated("]", Self::expr).map(ExprKind::List),
            "{" => self.separated("}", Self::entry).map(ExprKind::Map),
            _ => {
                let inner = self.expr()?;
                let help =
                    if self.is("=") { "write `==` to compare" } else { "close the parenthesis" };
                self.expect(")", help).map(|_| ExprKind::Group(Box::new(inner)))
            }
        }
    }

    fn entry(&mut self) -> Parsed<(Expr, Expr)> {
        let key = self.expr()?;
        self.expect(":", "a map is written `{\"key\": value}`")?;
        Ok((key, self.expr()?))
    }

    /// Parses items separated by commas, up to and including `close`.
    pub(super) fn separated<T>(
        &mut self,
        close: &str,
        item: fn(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let mut items = Vec::new();
        while !self.eat(close) {
            items.push(item(self)?);
            if !self.eat(",") && !self.is(close) {
                let help = if self.is("=") {
                    "write `==` to compare"
                } else {
                    "separate items with commas"
                };
                return self.unexpected(&format!("`,` or `{close}`"), help);
            }
        }
        Ok(items)
    }

    fn ending_here(&self, start: Span, kind: ExprKind) -> Expr {
        Expr { kind, span: start.to(self.previous().span) }
    }
}
