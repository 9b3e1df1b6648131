//! The grammar of Yo.

use super::ast::{Expr, ExprKind, Function, Item, Stmt, TypeName};
use super::lexer::continuation;
use crate::diagnostic::Code;
use crate::frontend::common::cursor::{Cursor, Parsed, Parser, comments_above, fault};
use crate::frontend::common::scan::{Kind, Token, unescape};
use crate::hir::Trivia;

const LEVELS: [&str; 6] = ["||", "&&", "== !=", "< <= > >=", "+ -", "* / %"];
const ESCAPES: [(u8, u8); 7] = [
    (b'b', 8),
    (b't', b'\t'),
    (b'n', b'\n'),
    (b'r', b'\r'),
    (b'"', b'"'),
    (b'\'', b'\''),
    (b'\\', b'\\'),
];
const BUILT_IN_TYPES: [&str; 3] = ["Int", "Double", "Bool"];

pub fn parse(cursor: Cursor<'_>) -> Parsed<Vec<Item>> {
    Grammar { cursor }.items(false)
}

struct Grammar<'a> {
    cursor: Cursor<'a>,
}

impl<'a> Parser<'a> for Grammar<'a> {
    fn cursor(&mut self) -> &mut Cursor<'a> {
        &mut self.cursor
    }
}

impl Grammar<'_> {
    fn at_block_end(&self) -> bool {
        matches!(self.cursor.peek().kind, Kind::Dedent | Kind::End)
    }

    /// Whether the line starts with this word and ends in `:`, which makes some names keywords.
    fn is_header(&self, word: &str) -> bool {
        let line = self.cursor.tokens.code[self.cursor.at..]
            .iter()
            .take_while(|token| token.kind != Kind::Newline);
        self.cursor.is(word) && line.last().is_some_and(|last| self.cursor.text(*last) == ":")
    }

    fn items(&mut self, is_in_type: bool) -> Parsed<Vec<Item>> {
        let mut items = Vec::new();
        loop {
            items.extend(
                self.cursor.trivia().into_iter().map(|trivia| Item::Stmt(Stmt::Trivia(trivia))),
            );
            let item = if self.at_block_end() {
                return Ok(items);
            } else if self.cursor.eat("func") {
                let comments = comments_above(&mut items, |item| {
                    if let Item::Stmt(Stmt::Trivia(Trivia::Comment(text))) = item {
                        Some(text)
                    } else {
                        None
                    }
                });
                Item::Function(self.function(comments)?)
            } else if self.cursor.is("struct") || self.is_header("type") {
                self.cursor.next();
                Item::Type(
                    self.cursor.name("the type's name")?,
                    self.indented(|grammar| grammar.items(true))?,
                )
            } else if is_in_type {
                let (name, ty) = self.typed_name("a field, a function or a type")?;
                self.end_of_line().map(|()| Item::Field(name, ty))?
            } else {
                Item::Stmt(self.stmt()?)
            };
            items.push(item);
        }
    }

    fn typed_name(&mut self, what: &str) -> Parsed<(super::ast::Name, TypeName)> {
        let name = self.cursor.name(what)?;
        self.cursor.expect(":", "write `name: Type`")?;
        Ok((name, self.type_name()?))
    }

    fn function(&mut self, comments: Vec<String>) -> Parsed<Function> {
        let name = if self.cursor.is("eval") {
            ("eval".to_owned(), self.cursor.next().span)
        } else {
            self.cursor.name("the function's name")?
        };
        self.cursor.expect("(", "write `func name(a: Type) -> Type:`")?;
        let params = self.separated(")", |grammar| grammar.typed_name("a parameter"))?;
        self.cursor.expect("->", "every function states its result, which may be `Void`")?;
        Ok(Function { name, params, result: self.type_name()?, body: self.block()?, comments })
    }

    fn type_name(&mut self) -> Parsed<TypeName> {
        let token = self.cursor.peek();
        let mut path = self.cursor.text(token).to_owned();
        if !BUILT_IN_TYPES.iter().any(|name| self.cursor.eat(name)) {
            self.cursor.name("a type")?;
            while self.cursor.eat(".") {
                path = format!("{path}.{}", self.cursor.name("a type")?.0);
            }
        }
        Ok(TypeName { path, dimensions: self.dimensions()?, span: token.span })
    }

    fn dimensions(&mut self) -> Parsed<usize> {
        if !self.cursor.eat("[") {
            return Ok(0);
        }
        self.cursor.expect("]", "an array type is written `Type[]`")?;
        Ok(1 + self.nested(Self::dimensions)?)
    }

    fn end_of_line(&mut self) -> Parsed<()> {
        if self.cursor.peek().kind != Kind::Newline {
            return self
                .cursor
                .unexpected("the end of the line", "each statement has a line of its own");
        }
        self.cursor.next();
        Ok(())
    }

    fn indented<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let colon = self.cursor.expect(":", "a line that opens a block ends in `:`")?;
        self.end_of_line()?;
        if self.cursor.next().kind != Kind::Indent {
            return fault(
                Code::Indentation,
                colon,
                "no block follows this line",
                "indent at least one line under it",
            );
        }
        let parsed = self.nested(parse)?;
        self.cursor.next();
        Ok(parsed)
    }

    fn block(&mut self) -> Parsed<Vec<Stmt>> {
        self.indented(|grammar| {
            let mut stmts = Vec::new();
            loop {
                stmts.extend(grammar.cursor.trivia().into_iter().map(Stmt::Trivia));
                if grammar.at_block_end() {
                    return Ok(stmts);
                }
                stmts.push(grammar.stmt()?);
            }
        })
    }

    fn stmt(&mut self) -> Parsed<Stmt> {
        let token = self.cursor.peek();
        let word = self.cursor.text(token);
        self.cursor.at += usize::from(
            ["break", "continue", "return", "global", "if", "while", "for"].contains(&word),
        );
        let stmt = match word {
            "break" => Stmt::Break(token.span),
            "continue" => Stmt::Continue(token.span),
            "return" => Stmt::Return(
                (self.cursor.peek().kind != Kind::Newline).then(|| self.expr()).transpose()?,
                token.span,
            ),
            "global" => {
                let mut names = vec![self.cursor.name("a variable")?];
                while self.cursor.eat(",") {
                    names.push(self.cursor.name("a variable")?);
                }
                Stmt::Global(names)
            }
            "if" => return self.if_stmt(),
            "while" => return Ok(Stmt::While(self.expr()?, self.block()?)),
            "for" => return self.for_stmt(),
            "func" | "struct" => {
                return fault(
                    Code::Misplaced,
                    token.span,
                    format!("`{word}` cannot stand inside a block"),
                    "move it to the top level",
                );
            }
            _ => match (self.expr()?, self.cursor.eat("=")) {
                (value, false) => Stmt::Eval(value),
                (target, true) => Stmt::Assign(target, self.expr()?),
            },
        };
        self.end_of_line().map(|()| stmt)
    }

    fn if_stmt(&mut self) -> Parsed<Stmt> {
        let mut arms = vec![(self.expr()?, self.block()?)];
        loop {
            if self.is_header("elif") {
                self.cursor.next();
            } else if !self.cursor.eat("else") {
                return Ok(Stmt::If(arms, Vec::new()));
            } else if !self.cursor.eat("if") {
                return Ok(Stmt::If(arms, self.block()?));
            }
            arms.push((self.expr()?, self.block()?));
        }
    }

    fn for_stmt(&mut self) -> Parsed<Stmt> {
        let name = self.cursor.name("the loop's variable")?;
        if self.cursor.eat("in") {
            return Ok(Stmt::Each(name, self.expr()?, self.block()?));
        }
        let help = "write `for x in array:`, or `for i = first to end:`";
        self.cursor.expect("=", help)?;
        let (from, is_up) = (self.expr()?, !self.cursor.eat("downto"));
        if is_up {
            self.cursor.expect("to", help)?;
        }
        Ok(Stmt::Count { name, from, is_up, to: self.expr()?, body: self.block()? })
    }

    fn expr(&mut self) -> Parsed<Expr> {
        self.binary(&LEVELS, Self::unary, |_, left, symbol, span, right| {
            Ok(Expr { kind: ExprKind::Binary(symbol, Box::new(left), Box::new(right)), span })
        })
    }

    fn unary(&mut self) -> Parsed<Expr> {
        let span = self.cursor.peek().span;
        match ["-", "!"].into_iter().find(|symbol| self.cursor.eat(symbol)) {
            Some(symbol) => Ok(Expr {
                kind: ExprKind::Unary(symbol, Box::new(self.nested(Self::unary)?)),
                span,
            }),
            None => self.primary().and_then(|first| self.postfix(first)),
        }
    }

    fn postfix(&mut self, base: Expr) -> Parsed<Expr> {
        let mut span = self.cursor.peek().span;
        let kind = if self.cursor.eat(".") {
            let name;
            (name, span) = self.cursor.name("a field or a method")?;
            if self.cursor.eat("(") {
                ExprKind::Call(Some(Box::new(base)), name, self.separated(")", Self::expr)?)
            } else {
                ExprKind::Field(Box::new(base), name)
            }
        } else if let Some(path) = (self.cursor.is("[")
            && self.cursor.text(self.cursor.peek_at(1)) == "]")
            .then(|| base.path())
            .flatten()
        {
            let ty = TypeName { path, dimensions: self.dimensions()?, span: base.span };
            let help = "an empty array is written `Type[]()`";
            self.cursor
                .expect("(", help)
                .and_then(|_| self.cursor.expect(")", help))
                .map(|_| ExprKind::Empty(ty))?
        } else if self.cursor.eat("[") {
            let mut parts = vec![base, self.nested(Self::expr)?];
            if self.cursor.eat(":") {
                parts.push(self.nested(Self::expr)?);
            }
            self.cursor.expect("]", "close the bracket").map(|_| ExprKind::Index(parts))?
        } else {
            return Ok(base);
        };
        self.nested(|grammar| grammar.postfix(Expr { kind, span }))
    }

    fn primary(&mut self) -> Parsed<Expr> {
        let (token, next) = (self.cursor.peek(), self.cursor.text(self.cursor.peek_at(1)));
        let (text, span) = (self.cursor.text(token), token.span);
        let is_type = BUILT_IN_TYPES.contains(&text)
            && (next == "(" || next == "[" && self.cursor.text(self.cursor.peek_at(2)) == "]");
        let is_name = token.kind == Kind::Name || is_type || text == "log" && next == "(";
        if !is_name
            && !matches!(token.kind, Kind::Number | Kind::String)
            && !["true", "false", "(", "["].contains(&text)
        {
            let help = if token.kind == Kind::Keyword {
                "this word is reserved"
            } else {
                "write a number, a string, a name or an array"
            };
            return self.cursor.unexpected("a value", help);
        }
        self.cursor.next();
        let kind = match (token.kind, text) {
            _ if is_name && self.cursor.eat("(") => {
                ExprKind::Call(None, text.to_owned(), self.separated(")", Self::expr)?)
            }
            _ if is_name => ExprKind::Name(text.to_owned()),
            (Kind::String, _) => ExprKind::String(self.string(token)?),
            (Kind::Number, _) if text.contains('.') => {
                ExprKind::Double(text.parse().unwrap_or_default())
            }
            (Kind::Number, _) => ExprKind::Int(text.parse().or_else(|_| {
                fault(Code::BadLiteral, span, "this Int is too large", "the largest is 2147483647")
            })?),
            (_, "(") => {
                let inner = self.nested(Self::expr)?;
                return self
                    .cursor
                    .expect(")", "close the parenthesis; a long line is continued with `\\`")
                    .map(|_| inner);
            }
            (_, "[") if self.cursor.is("]") => {
                return self.cursor.unexpected("a value", "an empty array is written `Type[]()`");
            }
            (_, "[") => ExprKind::Array(self.separated("]", Self::expr)?),
            _ => ExprKind::Bool(text == "true"),
        };
        Ok(Expr { kind, span })
    }

    fn string(&self, token: Token) -> Parsed<String> {
        let (mut rest, mut joined) = (self.cursor.text(token), String::new());
        while let Some(at) = rest.find('\\') {
            let (skipped, pair) = (
                continuation(&rest[at..]),
                rest[at..].chars().take(2).map(char::len_utf8).sum::<usize>(),
            );
            joined += &rest[..if skipped > 0 { at } else { at + pair }];
            rest = &rest[at + skipped.max(pair)..];
        }
        let bytes = unescape(&(joined + rest), &ESCAPES)
            .map_err(|lex_error| lex_error.at(token.span.start))?;
        Ok(String::from_utf8_lossy(&bytes).into_owned())
    }
}
