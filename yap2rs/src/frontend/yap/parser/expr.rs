//! Expressions.

use super::{Parsed, Parser};
use crate::diagnostic::Code;
use crate::frontend::yap::ast::{Clause, Comprehension, Expr, ExprKind};
use crate::frontend::yap::token::Kind;
use crate::limits;
use crate::runtime::common::notation::decimal_parts;
use crate::source::Span;

impl Parser<'_> {
    pub(super) fn expr(&mut self) -> Parsed<Expr> {
        let then = self.disjunction()?;
        if !self.eat("if") {
            return Ok(then);
        }
        self.nested(|parser| {
            let condition = parser.disjunction()?;
            if !parser.eat("else") {
                return parser
                    .unexpected_after_value("`else`", "write `value if condition else other`");
            }
            let (start, otherwise) = (then.span, parser.expr()?);
            Ok(parser
                .ending_here(start, ExprKind::Conditional(Box::new([condition, then, otherwise]))))
        })
    }

    fn disjunction(&mut self) -> Parsed<Expr> {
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
        if self.has_precedence {
            return self.comparison();
        }
        self.chain(|parser| parser.peek().kind == Kind::Operator, Self::coalescing)
    }

    /// The operators under `precedence: usual`.
    fn comparison(&mut self) -> Parsed<Expr> {
        let at_comparison = |parser: &Self| parser.peek().kind == Kind::Operator;
        let compared = self.chain(at_comparison, Self::sum)?;
        if let ExprKind::Chain(_, links) = &compared.kind
            && let [_, (second, _), ..] = links[..]
            && self.file.text(second).contains(['<', '>', '='])
        {
            let help = "join two comparisons with `and`, as in `a < b and b < c`, or put the first in parentheses";
            return self.fail(Code::UnexpectedToken, second, "comparisons do not chain", help);
        }
        Ok(compared)
    }

    fn sum(&mut self) -> Parsed<Expr> {
        self.chain(
            |parser| parser.is("+") || parser.is("-"),
            |parser| {
                parser.chain(
                    |parser| parser.is("*") || parser.is("/") || parser.is("%"),
                    Self::coalescing,
                )
            },
        )
    }

    fn coalescing(&mut self) -> Parsed<Expr> {
        let value = self.unary()?;
        if !self.eat_kind(Kind::Coalesce) {
            return Ok(value);
        }
        let (start, default) = (value.span, self.nested(Self::coalescing)?);
        Ok(self.ending_here(start, ExprKind::Coalesce(Box::new(value), Box::new(default))))
    }

    fn at_not(&self) -> bool {
        self.is("not") && self.peek_at(1).starts_operand(self.file)
    }

    pub(super) fn unary(&mut self) -> Parsed<Expr> {
        if self.is("-") {
            let start = self.next().span;
            let operand = self.nested(Self::unary)?;
            return Ok(self.ending_here(start, ExprKind::Negate(Box::new(operand))));
        }
        let primary = self.primary()?;
        let ends_type = matches!(self.peek_at(1).kind, Kind::Close | Kind::Comma);
        if ends_type && self.eat_kind(Kind::Question) {
            return Ok(self.ending_here(primary.span, ExprKind::Optional(Box::new(primary))));
        }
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
            } else if parser.at_case_call(&base) {
                let case = parser.next().span;
                parser.next();
                ExprKind::CaseCall(base.span, case, parser.separated(")", Self::argument)?)
            } else {
                ExprKind::Field(Box::new(base), parser.key(start)?)
            };
            parser.steps(parser.ending_here(start, kind))
        })
    }

    /// Whether the `Gold(` of `Tier.Gold(10)` comes next. The name of a type starts with a capital.
    fn at_case_call(&self, base: &Expr) -> bool {
        matches!(base.kind, ExprKind::Name)
            && self.file.text(base.span).starts_with(char::is_uppercase)
            && self.peek().kind == Kind::Identifier
            && self.text(self.peek_at(1)) == "("
    }

    /// A value, `name: value` or `pattern -> value`.
    fn argument(&mut self) -> Parsed<Expr> {
        let start = self.peek();
        if start.kind == Kind::Identifier && self.peek_at(1).kind == Kind::Colon {
            self.at += 2;
            let value = Box::new(self.expr()?);
            return Ok(self.ending_here(start.span, ExprKind::Named(start.span, value)));
        }
        let value = self.expr()?;
        if !self.eat_kind(Kind::Arrow) {
            return Ok(value);
        }
        let mut other = None;
        value.for_each_target(&mut |target| {
            other = other.or((!matches!(target.kind, ExprKind::Name)).then_some(target.span));
        });
        if let Some(span) = other {
            let help = "write `item -> value`, or `(a, b) -> value`";
            return self.fail(Code::UnexpectedToken, span, "expected a name before `->`", help);
        }
        let key = Box::new(self.expr()?);
        Ok(self.ending_here(start.span, ExprKind::Key(Box::new(value), key)))
    }

    /// Parses the word after `base` and its dot.
    fn key(&mut self, base: Span) -> Parsed<Span> {
        if self.is(".") {
            let dots = self.previous().span.to(self.peek().span);
            let help =
                "write `range(start, end)`, or `slice(list, start, end)`; both stop before the end";
            return self.fail(Code::UnexpectedToken, dots, "YAP has no `..`", help);
        } else if !matches!(self.peek().kind, Kind::Identifier | Kind::Keyword) {
            return self.unexpected("a key", "write `map.key`, or `list[0]` for an element");
        }
        let key = self.next();
        if self.is("(") {
            return self.method_call(base, key);
        }
        Ok(key.span)
    }

    pub(super) fn primary(&mut self) -> Parsed<Expr> {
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
                let args = self.nested(|parser| parser.separated(")", Self::argument))?;
                return Ok(self.ending_here(token.span, ExprKind::Call(token.span, args)));
            }
            (Kind::Identifier, _) => ExprKind::Name,
            (Kind::Keyword, "True") => ExprKind::Bool(true),
            (Kind::Keyword, "False") => ExprKind::Bool(false),
            (Kind::String, _) => ExprKind::String,
            (Kind::Template, _) => ExprKind::Template(self.template(token.span)?),
            (Kind::Int, digits) => match parse_int(digits) {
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
            (Kind::Float, digits) => match digits.replace('_', "").parse::<f64>() {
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
            (Kind::Decimal, written) => {
                let digits = written.replace(['_', 'd'], "");
                if decimal_parts(&digits).is_none() {
                    let help = "a decimal has at most 28 places, and 28 or 29 digits in all";
                    return self.fail(
                        Code::BadLiteral,
                        token.span,
                        "this decimal has too many digits",
                        help,
                    );
                }
                ExprKind::Decimal(digits)
            }
            _ => return self.missing_value(),
        };
        self.next();
        Ok(Expr { kind, span: token.span })
    }

    fn bracketed(&mut self, bracket: &str) -> Parsed<ExprKind> {
        match bracket {
            "[" if self.eat("]") => Ok(ExprKind::List(Vec::new())),
            "{" if self.eat("}") => Ok(ExprKind::Map(Vec::new())),
            "[" => match self.expr()? {
                value if self.is("for") => self.comprehension(None, value, "]"),
                first => self.separated_after(first, "]", Self::expr).map(ExprKind::List),
            },
            "{" => match self.entry()? {
                (key, value) if self.is("for") => self.comprehension(Some(key), value, "}"),
                first => self.separated_after(first, "}", Self::entry).map(ExprKind::Map),
            },
            _ => {
                let inner = self.expr()?;
                if self.is(",") {
                    return self.tuple_after(inner, Self::expr).map(ExprKind::Tuple);
                }
                let help = match self.text(self.peek()) {
                    "=" => "write `==` to compare",
                    "for" => "a comprehension goes in square brackets",
                    _ => "close the parenthesis",
                };
                if !self.eat(")") {
                    return self.unexpected_after_value("`)`", help);
                }
                Ok(ExprKind::Group(Box::new(inner)))
            }
        }
    }

    /// Parses the rest of a tuple of values, targets or types, up to and including its `)`.
    pub(super) fn tuple_after<T>(
        &mut self,
        first: T,
        part: fn(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let parts = self.separated_after(first, ")", part)?;
        let close = self.previous().span;
        if parts.len() < 2 {
            let help = "for one value, leave out the parentheses and the comma";
            return self.fail(Code::UnexpectedToken, close, "a tuple has two or more parts", help);
        } else if parts.len() > limits::TUPLE_PARTS {
            let message = format!("this tuple exceeds the limit of {} parts", limits::TUPLE_PARTS);
            return self.fail(Code::Limit, close, message, "declare a record, or use a list");
        }
        Ok(parts)
    }

    fn comprehension(&mut self, key: Option<Expr>, value: Expr, close: &str) -> Parsed<ExprKind> {
        let mut clauses = Vec::new();
        // Each clause is a loop inside the one before it, so it counts as a level of nesting.
        while self.eat("for") {
            self.descend()?;
            let pattern = self.names()?;
            self.expect("in", "write `[value for item in items]`")?;
            let source = self.disjunction()?;
            let condition = if self.eat("if") { Some(self.disjunction()?) } else { None };
            clauses.push(Clause { pattern, source, condition });
        }
        let help = match self.text(self.peek()) {
            "else" => {
                "to choose between values, put the conditional first: `[a if c else b for ...]`"
            }
            "if" => "join the conditions with `and`",
            _ => "a comprehension is written `[value for item in items if condition]`",
        };
        if !self.eat(close) {
            return self.unexpected_after_value(&format!("`{close}`"), help);
        }
        Ok(ExprKind::Comprehension(Box::new(Comprehension { key, value, clauses })))
    }

    fn entry(&mut self) -> Parsed<(Expr, Expr)> {
        let key = self.expr()?;
        self.expect(
            ":",
            "a map is written `{\"key\": value}`, and a list `[a, b]`; YAP has no sets",
        )?;
        Ok((key, self.expr()?))
    }

    /// Parses items separated by commas, up to and including `close`.
    pub(super) fn separated<T>(
        &mut self,
        close: &str,
        item: fn(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        if self.eat(close) {
            return Ok(Vec::new());
        }
        let first = item(self)?;
        self.separated_after(first, close, item)
    }

    fn separated_after<T>(
        &mut self,
        first: T,
        close: &str,
        item: fn(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let mut items = vec![first];
        loop {
            if !self.eat(",") && !self.is(close) {
                let help = match self.text(self.peek()) {
                    "=" => "write `==` to compare, or `field: value` to name a field",
                    "for" => "a comprehension goes in square brackets of its own",
                    "->" => "a key is the last argument of `sorted`, `min`, `max` or `group`",
                    _ => "separate items with commas",
                };
                return self.unexpected_after_value(&format!("`,` or `{close}`"), help);
            } else if self.eat(close) {
                return Ok(items);
            }
            items.push(item(self)?);
        }
    }

    pub(super) fn ending_here(&self, start: Span, kind: ExprKind) -> Expr {
        Expr { kind, span: start.to(self.previous().span) }
    }
}

fn parse_int(literal: &str) -> Result<i64, std::num::ParseIntError> {
    match literal.strip_prefix("0x") {
        Some(hex) => i64::from_str_radix(&hex.replace('_', ""), 16),
        None if literal.contains('_') => literal.replace('_', "").parse(),
        None => literal.parse(),
    }
}
