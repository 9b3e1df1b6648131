//! The grammar of YARTBML.

use super::render;
use crate::diagnostic::Code;
use crate::frontend::common::cursor::{Cursor, Parsed, Parser, fault};
use crate::frontend::common::scan::Kind;
use crate::frontend::common::script::{Expr, ExprKind, Function, StatementParser, Stmt};

const LEVELS: [&str; 4] = ["== !=", "< > <= >=", "+ -", "* /"];

pub fn parse(cursor: Cursor<'_>) -> Parsed<Vec<Stmt>> {
    Grammar { cursor, pending_operand: None }.file()
}

struct Grammar<'a> {
    cursor: Cursor<'a>,
    /// The first operand of the next expression, if it has been parsed already.
    pending_operand: Option<Expr>,
}

impl<'a> Parser<'a> for Grammar<'a> {
    fn cursor(&mut self) -> &mut Cursor<'a> {
        &mut self.cursor
    }
}

impl<'a> StatementParser<'a> for Grammar<'a> {
    const HAS_EMPTY_STATEMENTS: bool = true;

    fn stmt(&mut self) -> Parsed<Stmt> {
        let stmt = if self.cursor.eat("let") {
            let (name, _) = self.cursor.name("a name")?;
            self.cursor.expect("=", "write `let name = value;`")?;
            Stmt::Let(name, self.expr_ending_at_line("fn")?)
        } else if self.cursor.eat("return") {
            Stmt::Return(self.expr()?)
        } else {
            Stmt::Eval(self.expr_ending_at_line("if")?)
        };
        let cursor = &mut self.cursor;
        if cursor.text(cursor.previous()) == "}"
            || cursor.is("}")
            || cursor.peek().kind == Kind::End
            || cursor.starts_line()
            || cursor.eat(";")
        {
            return Ok(stmt);
        }
        cursor.unexpected(
            "`;`",
            if cursor.is("=") {
                "there is no assignment; write `let name = value;` again"
            } else if cursor.is("{") {
                "only `if` and `fn` take a block; there are no loops, so repeat by recursion"
            } else {
                "put `;` between two statements on a line"
            },
        )
    }
}

impl Grammar<'_> {
    /// Parses an expression. If it starts with `keyword`, which is `fn` or `if`, then a `(`, `[` or
    /// `-` on a line after that construct's last `}` starts a new statement instead of continuing
    /// this one.
    fn expr_ending_at_line(&mut self, keyword: &str) -> Parsed<Expr> {
        if !self.cursor.is(keyword) {
            return self.expr();
        }
        let first = self.primary()?;
        if self.cursor.starts_line() && ["(", "[", "-"].iter().any(|symbol| self.cursor.is(symbol))
        {
            return Ok(first);
        }
        self.pending_operand = Some(first);
        self.expr()
    }

    fn expr(&mut self) -> Parsed<Expr> {
        self.binary(&LEVELS, Self::unary, |_, left, symbol, span, right| {
            Ok(Expr::operator(symbol, vec![left, right], span))
        })
    }

    fn unary(&mut self) -> Parsed<Expr> {
        if let Some(first) = self.pending_operand.take() {
            return self.postfix(first);
        }
        let Some(symbol) = ["-", "!"].into_iter().find(|symbol| self.cursor.is(symbol)) else {
            let first = self.primary()?;
            return self.postfix(first);
        };
        let span = self.cursor.next().span;
        Ok(Expr::operator(symbol, vec![self.nested(Self::unary)?], span))
    }

    fn postfix(&mut self, base: Expr) -> Parsed<Expr> {
        let span = self.cursor.peek().span;
        let kind = if self.cursor.eat("(") {
            ExprKind::Call([base].into_iter().chain(self.separated(")", Self::expr)?).collect())
        } else if self.cursor.eat("[") {
            ExprKind::Operator("[]", vec![base, self.enclosed("]")?])
        } else {
            return Ok(base);
        };
        self.nested(|grammar| grammar.postfix(Expr { kind, span }))
    }

    fn enclosed(&mut self, close: &str) -> Parsed<Expr> {
        let inner = self.nested(Self::expr)?;
        self.cursor.expect(close, "close the bracket").map(|_| inner)
    }

    fn block(&mut self) -> Parsed<Vec<Stmt>> {
        self.braced_stmts(if self.cursor.is("if") {
            "there is no `else if`; write `else { if ... }`"
        } else {
            "a body stands in braces"
        })
    }

    fn primary(&mut self) -> Parsed<Expr> {
        let token = self.cursor.peek();
        let (text, span) = (self.cursor.text(token), token.span);
        if !matches!(token.kind, Kind::Name | Kind::Number | Kind::String)
            && !["true", "false", "(", "[", "{", "fn", "if"].contains(&text)
        {
            return self.cursor.unexpected(
                "a value",
                "write a number, a string, a name, an array, a hash, an `if` or a `fn`",
            );
        }
        self.cursor.next();
        let kind = match (token.kind, text) {
            (Kind::Name, _) => ExprKind::Name(text.to_owned()),
            (Kind::String, _) => ExprKind::Str(text.trim_matches('"').to_owned()),
            (Kind::Number, _) => match text.parse() {
                Ok(value) => ExprKind::Int(value),
                Err(_) => {
                    return fault(
                        Code::BadLiteral,
                        span,
                        "this integer is too large",
                        format!("the largest is {}", i64::MAX),
                    );
                }
            },
            (_, "(") => return self.enclosed(")"),
            (_, "[") => ExprKind::Array(self.separated("]", Self::expr)?),
            (_, "{") => ExprKind::Operator("{}", self.nested(Self::entries)?),
            (_, "fn") => {
                self.cursor.expect("(", "write `fn(parameters) { body }`")?;
                let params = self.separated(")", |grammar| {
                    grammar.cursor.name("a parameter").map(|(name, _)| name)
                })?;
                let body = self.block()?;
                let text = render::function(&params, &body, self.cursor.sources);
                ExprKind::Function(Box::new(Function { params, body, text, comments: Vec::new() }))
            }
            (_, "if") => {
                self.cursor.expect("(", "a condition stands in parentheses")?;
                let (condition, then) = (self.enclosed(")")?, self.block()?);
                ExprKind::If(
                    Box::new(condition),
                    then,
                    if self.cursor.eat("else") { Some(self.block()?) } else { None },
                )
            }
            _ => ExprKind::Bool(text == "true"),
        };
        Ok(Expr { kind, span })
    }

    /// Parses the entries of a hash into keys and values, alternating. Each key is wrapped in a
    /// check that it is hashable, which runs before its value is evaluated.
    fn entries(&mut self) -> Parsed<Vec<Expr>> {
        let mut entries = Vec::new();
        while !self.cursor.eat("}") {
            let span = self.cursor.peek().span;
            entries.push(Expr::operator("key", vec![self.expr()?], span));
            self.cursor
                .expect(":", "a hash is written `{key: value}`; a `{` here never opens a block")?;
            entries.push(self.expr()?);
            if !self.cursor.is("}") {
                self.cursor.expect(",", "separate the entries with commas")?;
            }
        }
        Ok(entries)
    }
}
