//! The grammar of Yeep.

use crate::diagnostic::Code;
use crate::frontend::common::cursor::{Cursor, Parsed, Parser, fault};
use crate::frontend::common::scan::{Kind, Token, unescape};
use crate::frontend::common::script::{Expr, ExprKind, Function, StatementParser, Stmt};
use crate::source::Span;

const LEVELS: [&str; 6] = ["|| or", "&& and", "== !=", "< > <= >=", "+ -", "* / %"];
const ESCAPES: [(u8, u8); 5] =
    [(b'n', b'\n'), (b't', b'\t'), (b'r', b'\r'), (b'"', b'"'), (b'\\', b'\\')];

pub fn parse(cursor: Cursor<'_>) -> Parsed<Vec<Stmt>> {
    Grammar { cursor, is_in_function: false, is_in_loop: false }.file()
}

struct Grammar<'a> {
    cursor: Cursor<'a>,
    is_in_function: bool,
    is_in_loop: bool,
}

impl<'a> Parser<'a> for Grammar<'a> {
    fn cursor(&mut self) -> &mut Cursor<'a> {
        &mut self.cursor
    }
}

impl<'a> StatementParser<'a> for Grammar<'a> {
    const HAS_EMPTY_STATEMENTS: bool = false;

    fn stmt(&mut self) -> Parsed<Stmt> {
        self.refuse_extension()?;
        let token = self.cursor.peek();
        let (word, span) = (self.cursor.text(token), token.span);
        if ["let", "fun", "if", "while", "for", "return", "break", "continue", "print"]
            .contains(&word)
        {
            self.cursor.next();
        }
        let stmt = match word {
            "{" => return self.block().map(Stmt::Block),
            "fun" => return self.function(),
            "if" => return self.if_stmt(span),
            "while" => {
                return Ok(Stmt::While {
                    condition: self.condition()?,
                    step: None,
                    body: self.body(true)?,
                });
            }
            "for" => return self.for_stmt(span),
            "let" => {
                let (name, _) = self.cursor.name("a name")?;
                if self.cursor.is(":") {
                    return unsupported(span, "type annotations");
                }
                self.cursor.expect("=", "a variable needs a first value, such as `null`")?;
                Stmt::Let(name, self.expr()?)
            }
            "return" if !self.is_in_function => {
                return fault(
                    Code::Misplaced,
                    span,
                    "`return` cannot stand outside a function",
                    "remove it",
                );
            }
            "return" => Stmt::Return(if self.cursor.is(";") {
                Expr { kind: ExprKind::Null, span }
            } else {
                self.expr()?
            }),
            "break" | "continue" if !self.is_in_loop => {
                return fault(
                    Code::Misplaced,
                    span,
                    format!("`{word}` cannot stand outside a loop"),
                    "it belongs in a loop of the same function",
                );
            }
            "break" => Stmt::Break(span),
            "continue" => Stmt::Continue(span),
            "print" => Stmt::Print(self.expr()?),
            _ => Stmt::Eval(self.expr()?),
        };
        self.semicolon().map(|()| stmt)
    }
}

impl Grammar<'_> {
    fn block(&mut self) -> Parsed<Vec<Stmt>> {
        self.braced_stmts("a function's body stands in braces")
    }

    /// The body of a branch or a loop, which is a scope with braces or without.
    fn body(&mut self, is_loop: bool) -> Parsed<Vec<Stmt>> {
        let outer = self.is_in_loop;
        self.is_in_loop |= is_loop;
        let body = if self.cursor.is("{") {
            self.block()
        } else {
            self.nested(Self::stmt).map(|stmt| vec![stmt])
        };
        self.is_in_loop = outer;
        body
    }

    /// Expects a `;`. A missing one is reported just after the previous token, not at the next.
    fn semicolon(&mut self) -> Parsed<()> {
        let (gap, next) = (self.cursor.previous().span.after(), self.cursor.peek().kind);
        let help = match self.cursor.text(self.cursor.previous()) {
            "var" | "const" => "a variable is declared with `let`",
            "function" | "fn" | "def" | "func" => "a function is declared with `fun`",
            _ => "end the statement with `;`",
        };
        self.cursor.expect(";", help).map(drop).map_err(|mut missing| {
            missing.span = if next == Kind::Fault { missing.span } else { gap };
            missing
        })
    }

    fn refuse_extension(&self) -> Parsed<()> {
        let (first, next) = (self.cursor.peek(), self.cursor.peek_at(1));
        match (self.cursor.text(first), next.kind, self.cursor.text(next)) {
            ("class", Kind::Name, _) => unsupported(first.span, "classes (`class`)"),
            ("import", Kind::Name | Kind::String, _) | ("import", _, "{") => {
                unsupported(first.span, "modules (`import`)")
            }
            ("try", _, "{") => unsupported(first.span, "exceptions (`try`)"),
            ("match", Kind::Name | Kind::Number | Kind::String, _)
            | ("match", _, "true" | "false") => unsupported(first.span, "patterns (`match`)"),
            _ => Ok(()),
        }
    }

    fn function(&mut self) -> Parsed<Stmt> {
        let (name, span) = self.cursor.name("the function's name")?;
        self.cursor.expect("(", "write `fun name(parameters) { body }`")?;
        let params = self
            .separated(")", |grammar| grammar.cursor.name("a parameter").map(|(name, _)| name))?;
        let outer = (
            std::mem::replace(&mut self.is_in_function, true),
            std::mem::take(&mut self.is_in_loop),
        );
        let function = Function {
            params,
            body: self.block()?,
            text: format!("<fun {name}>"),
            comments: Vec::new(),
        };
        (self.is_in_function, self.is_in_loop) = outer;
        Ok(Stmt::Let(name, Expr { kind: ExprKind::Function(Box::new(function)), span }))
    }

    fn condition(&mut self) -> Parsed<Expr> {
        self.cursor.expect("(", "a condition stands in parentheses")?;
        self.enclosed(")")
    }

    /// Parses an `if`. A chain of `else if` does not look nested, so it counts against the limit on
    /// operands rather than the limit on nesting.
    fn if_stmt(&mut self, span: Span) -> Parsed<Stmt> {
        let (mut arms, mut otherwise) = (vec![(self.condition()?, self.body(false)?)], None);
        while otherwise.is_none() && self.cursor.eat("else") {
            if arms.len() == crate::limits::CHAIN_OPERANDS {
                return Err(Box::new(crate::limits::too_long(span)));
            } else if self.cursor.eat("if") {
                arms.push((self.condition()?, self.body(false)?));
            } else {
                otherwise = Some(self.body(false)?);
            }
        }
        let wrap_in_if = |otherwise, (condition, then)| {
            Some(vec![Stmt::Eval(Expr {
                kind: ExprKind::If(Box::new(condition), then, otherwise),
                span,
            })])
        };
        Ok(arms
            .into_iter()
            .rev()
            .fold(otherwise, wrap_in_if)
            .and_then(|mut stmts| stmts.pop())
            .unwrap_or(Stmt::Block(Vec::new())))
    }

    fn for_stmt(&mut self, span: Span) -> Parsed<Stmt> {
        self.cursor.expect("(", "write `for (start; condition; step)`")?;
        let mut stmts = Vec::new();
        if self.cursor.is("let") {
            stmts.push(self.stmt()?);
        } else {
            stmts.extend(self.optional(";")?.map(Stmt::Eval));
            self.semicolon()?;
        }
        let condition = self.optional(";")?.unwrap_or(Expr { kind: ExprKind::Bool(true), span });
        self.semicolon()?;
        let step = self.optional(")")?;
        self.cursor.expect(")", "the head of a `for` has exactly two semicolons")?;
        stmts.push(Stmt::While { condition, step, body: self.body(true)? });
        Ok(Stmt::Block(stmts))
    }

    fn optional(&mut self, end: &str) -> Parsed<Option<Expr>> {
        (!self.cursor.is(end)).then(|| self.expr()).transpose()
    }

    fn expr(&mut self) -> Parsed<Expr> {
        let target = self.binary(&LEVELS, Self::power, |_, left, symbol, span, right| {
            Ok(Expr::operator(as_symbol(symbol), vec![left, right], span))
        })?;
        let Some(symbol) =
            ["=", "+=", "-=", "*=", "/=", "%="].into_iter().find(|symbol| self.cursor.is(symbol))
        else {
            return Ok(target);
        };
        let (target, span) = self.target(target)?;
        let (operator, value) = (
            symbol.strip_suffix('=').filter(|operator| !operator.is_empty()),
            self.nested(Self::expr)?,
        );
        Ok(Expr { kind: ExprKind::Assign { target, operator, value: Some(Box::new(value)) }, span })
    }

    /// Consumes an assignment operator, and checks that `target` can be assigned to.
    fn target(&mut self, target: Expr) -> Parsed<(Box<Expr>, Span)> {
        let span = self.cursor.next().span;
        match target.kind {
            ExprKind::Name(_) | ExprKind::Field(..) | ExprKind::Operator("[]", _) => {
                Ok((Box::new(target), span))
            }
            _ => fault(
                Code::BadTarget,
                span,
                "this cannot be assigned to",
                "the target must be a name, `x[i]` or `x.name`",
            ),
        }
    }

    fn power(&mut self) -> Parsed<Expr> {
        let (base, span) = (self.unary()?, self.cursor.peek().span);
        if self.cursor.eat("**") {
            Ok(Expr::operator("**", vec![base, self.nested(Self::power)?], span))
        } else {
            Ok(base)
        }
    }

    fn unary(&mut self) -> Parsed<Expr> {
        let Some(symbol) = ["!", "not", "-", "+"].into_iter().find(|symbol| self.cursor.is(symbol))
        else {
            let first = self.primary()?;
            return self.postfix(first);
        };
        let span = self.cursor.next().span;
        Ok(Expr::operator(as_symbol(symbol), vec![self.nested(Self::unary)?], span))
    }

    fn postfix(&mut self, base: Expr) -> Parsed<Expr> {
        let span = self.cursor.peek().span;
        let kind = if self.cursor.eat("(") {
            ExprKind::Call([base].into_iter().chain(self.separated(")", Self::expr)?).collect())
        } else if self.cursor.eat("[") {
            ExprKind::Operator("[]", vec![base, self.enclosed("]")?])
        } else if self.cursor.eat(".") {
            ExprKind::Field(Box::new(base), self.cursor.name("the name of a field")?.0)
        } else if let Some(symbol) = ["++", "--"].into_iter().find(|symbol| self.cursor.is(symbol))
        {
            ExprKind::Assign {
                target: self.target(base)?.0,
                operator: Some(&symbol[..1]),
                value: None,
            }
        } else {
            return Ok(base);
        };
        self.nested(|grammar| grammar.postfix(Expr { kind, span }))
    }

    fn enclosed(&mut self, close: &str) -> Parsed<Expr> {
        let inner = self.nested(Self::expr)?;
        self.cursor
            .expect(
                close,
                if self.cursor.is(",") {
                    "there is one value here; join several with `+`"
                } else {
                    "close the bracket"
                },
            )
            .map(|_| inner)
    }

    fn primary(&mut self) -> Parsed<Expr> {
        let token = self.cursor.peek();
        let (text, span) = (self.cursor.text(token), token.span);
        if !matches!(token.kind, Kind::Name | Kind::Number | Kind::String)
            && !["true", "false", "null", "nil", "(", "[", "{"].contains(&text)
        {
            let help = match text {
                "fun" => {
                    "a function has a name; declare it with `fun name(...)`, then use the name"
                }
                "++" | "--" => "this operator follows its target, as in `i++`",
                _ => "write a number, a string, a name, an array or an object",
            };
            return self.cursor.unexpected("a value", help);
        }
        self.cursor.next();
        let kind = match (token.kind, text) {
            (Kind::Name, _) => ExprKind::Name(text.to_owned()),
            (Kind::String, _) => ExprKind::Str(self.string(token)?),
            (Kind::Number, _) => ExprKind::Float(text.parse().unwrap_or_default()),
            (_, "(") => return self.enclosed(")"),
            (_, "[") => ExprKind::Array(self.separated("]", Self::expr)?),
            (_, "{") => {
                let (keys, values) = self.separated("}", Self::property)?.into_iter().unzip();
                ExprKind::Object(keys, values)
            }
            (_, "true" | "false") => ExprKind::Bool(text == "true"),
            _ => ExprKind::Null,
        };
        Ok(Expr { kind, span })
    }

    fn property(&mut self) -> Parsed<(String, Expr)> {
        let token = self.cursor.peek();
        let key = if token.kind == Kind::String {
            self.string(token)?
        } else {
            self.cursor.name("a key")?.0
        };
        self.cursor.at += usize::from(token.kind == Kind::String);
        self.cursor.expect(":", "an object is written `{key: value}`")?;
        Ok((key, self.expr()?))
    }

    fn string(&self, token: Token) -> Parsed<String> {
        let bytes = unescape(self.cursor.text(token), &ESCAPES)
            .map_err(|lex_error| lex_error.at(token.span.start))?;
        Ok(String::from_utf8_lossy(&bytes).into_owned())
    }
}

fn as_symbol(operator: &'static str) -> &'static str {
    [("and", "&&"), ("or", "||"), ("not", "!")]
        .iter()
        .find(|(word, _)| *word == operator)
        .map_or(operator, |(_, symbol)| symbol)
}

fn unsupported<T>(span: Span, feature: &str) -> Parsed<T> {
    fault(
        Code::Unsupported,
        span,
        format!("{feature} are unsupported"),
        "Yeep's grammar lists this as a future extension",
    )
}
