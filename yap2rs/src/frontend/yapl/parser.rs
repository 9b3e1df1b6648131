//! The grammar of statements and expressions. Declarations are in their own file.

use super::ast::{Expr, ExprKind, Stmt};

use super::lexer::{Lexeme, Unit};
use super::symbols::{Name, Program};
use super::types::{BYTE, Type};
use crate::diagnostic::Code;
use crate::frontend::common::cursor::{Cursor, Parsed, Parser, fault};
use crate::frontend::common::scan::{Kind, Token, Tokens, unescape};
use crate::source::{Sources, Span};
use std::collections::HashMap;
use std::rc::Rc;

const COMPARISONS: [&str; 6] = ["==", "!=", "<", "<=", ">", ">="];
const ESCAPES: [(u8, u8); 12] = [
    (b'0', 0),
    (b'a', 7),
    (b'b', 8),
    (b'f', 12),
    (b'n', 10),
    (b'r', 13),
    (b't', 9),
    (b'v', 11),
    (b'\\', b'\\'),
    (b'\'', b'\''),
    (b'"', b'"'),
    (b'x', 0),
];

pub struct Grammar<'a, 'p> {
    pub cursor: Cursor<'a>,
    pub lexemes: std::vec::IntoIter<Lexeme>,
    /// Whether the tokens that the cursor has been given end inside a `var` or a `const`.
    pub is_in_declaration: bool,
    /// Whether the cursor's last `,` or `;` is a placeholder for the one that an `#if` will choose.
    pub has_placeholder: bool,
    pub program: &'p mut Program,
    pub unit: usize,
    /// For each open block, the symbols that it declares, by name.
    pub scopes: Vec<HashMap<String, usize>>,
    /// The variables and the calls of the function being parsed.
    pub locals: Vec<usize>,
    pub calls: Vec<String>,
    /// Structs that a field points to ahead of their definition.
    pub forward_references: Vec<(usize, Span)>,
    /// The structs that this unit has defined. Another unit may define one again, identically.
    pub defined: std::collections::HashSet<usize>,
}

pub fn unit(unit: Unit, sources: &Sources, program: &mut Program) -> Parsed<()> {
    let cursor = Cursor::new(
        sources,
        Tokens { code: vec![Token { kind: Kind::End, span: unit.end }], ..Tokens::default() },
    );
    program.private.push(HashMap::new());
    let (scopes, locals, calls, forward_references, defined) = Default::default();
    let mut grammar = Grammar {
        cursor,
        lexemes: unit.lexemes.into_iter(),
        is_in_declaration: false,
        has_placeholder: false,
        unit: program.private.len() - 1,
        program,
        scopes,
        locals,
        calls,
        forward_references,
        defined,
    };
    grammar.refill()?;
    grammar.top_level()
}

impl<'a> Parser<'a> for Grammar<'a, '_> {
    fn cursor(&mut self) -> &mut Cursor<'a> {
        &mut self.cursor
    }
}

impl Grammar<'_, '_> {
    /// Parses a block, whose scope has been opened, and closes the scope.
    pub fn block(&mut self) -> Parsed<Vec<Stmt>> {
        self.boundary("{", "a body stands in braces")?;
        let (mut stmts, mut has_statements) = (Vec::new(), false);
        loop {
            stmts.extend(self.cursor.trivia().into_iter().map(Stmt::Trivia));
            if self.cursor.is("}") {
                self.scopes.pop();
                return self.boundary("}", "").map(|()| stmts);
            } else if self.cursor.peek().kind == Kind::End {
                return self.cursor.unexpected("`}`", "close the block");
            } else if !has_statements && (self.cursor.is("var") || self.cursor.is("const")) {
                self.declaration(&mut stmts)?;
            } else if self.scopes.len() == 1 && self.cursor.text(self.cursor.peek_at(1)) == ":" {
                let (name, span) = self.cursor.name("a label")?;
                self.cursor.next();
                stmts.push(Stmt::Label(name, span));
                has_statements = true;
            } else {
                stmts.extend(self.stmt()?);
                has_statements = true;
            }
        }
    }

    fn body(&mut self) -> Parsed<Vec<Stmt>> {
        if self.cursor.is("{") { self.stmt() } else { self.nested(Self::stmt) }
    }

    fn stmt(&mut self) -> Parsed<Vec<Stmt>> {
        let token = self.cursor.peek();
        let (word, span) = (self.cursor.text(token), token.span);
        self.cursor.at += usize::from(
            ["if", "while", "for", "break", "continue", "goto", "return"].contains(&word),
        );
        let stmt = match word {
            "{" => {
                self.scopes.push(HashMap::new());
                return self.nested(Self::block);
            }
            "if" => {
                let (condition, then) = (self.parenthesized()?, self.body()?);
                let otherwise = if !self.cursor.eat("else") {
                    Vec::new()
                } else if self.cursor.is("if") {
                    self.stmt()?
                } else {
                    self.body()?
                };
                return Ok(vec![Stmt::If(condition, then, otherwise)]);
            }
            "while" => {
                return Ok(vec![Stmt::Loop {
                    condition: Some(self.parenthesized()?),
                    step: None,
                    body: self.body()?,
                }]);
            }
            "for" => return self.for_stmt(),
            "var" | "const" => {
                return fault(
                    Code::Misplaced,
                    span,
                    "a declaration cannot follow a statement",
                    "move it to the start of its block",
                );
            }
            "break" => Some(Stmt::Break(span)),
            "continue" => Some(Stmt::Continue(span)),
            "goto" => {
                Some(self.cursor.name("a label").map(|(label, span)| Stmt::Goto(label, span))?)
            }
            "return" => Some(Stmt::Return(self.optional(";")?, span)),
            _ if self.cursor.text(self.cursor.peek_at(1)) == ":" => {
                return fault(
                    Code::Misplaced,
                    span,
                    "a label cannot stand here",
                    "labels belong directly in a function's outermost block",
                );
            }
            _ => self.optional(";")?.map(Stmt::Eval),
        };
        self.boundary(";", "end the statement with `;`").map(|()| stmt.into_iter().collect())
    }

    fn for_stmt(&mut self) -> Parsed<Vec<Stmt>> {
        let help = "write `for (start; condition; step)`";
        self.cursor.expect("(", help)?;
        let start = self.optional(";")?.map(Stmt::Eval);
        self.boundary(";", help)?;
        let condition = self.optional(";")?;
        self.boundary(";", help)?;
        let step = self.optional(")")?;
        self.cursor.expect(")", help)?;
        Ok(start.into_iter().chain([Stmt::Loop { condition, step, body: self.body()? }]).collect())
    }

    fn optional(&mut self, end: &str) -> Parsed<Option<Expr>> {
        (!self.cursor.is(end)).then(|| self.expr()).transpose()
    }

    fn parenthesized(&mut self) -> Parsed<Expr> {
        self.cursor.expect("(", "this stands in parentheses")?;
        let inner = self.nested(Self::expr)?;
        self.cursor.expect(")", "close the parenthesis").map(|_| inner)
    }

    pub fn expr(&mut self) -> Parsed<Expr> {
        let (target, span) =
            (self.binary(&["||", "&&"], Self::comparison, Self::join)?, self.cursor.peek().span);
        if !self.cursor.eat("=") {
            return Ok(target);
        }
        let value = self.nested(Self::expr)?;
        self.join(target, "=", span, value)
    }

    fn join(&mut self, left: Expr, symbol: &'static str, span: Span, right: Expr) -> Parsed<Expr> {
        Ok(Expr { kind: ExprKind::Binary(symbol, Box::new(left), Box::new(right)), span })
    }

    fn comparison(&mut self) -> Parsed<Expr> {
        let sum = |grammar: &mut Self| {
            grammar.binary(&["+ - | ^", "* / % & << >>"], Self::unary, Self::join)
        };
        let (left, span) = (sum(self)?, self.cursor.peek().span);
        let Some(symbol) = COMPARISONS.into_iter().find(|symbol| self.cursor.eat(symbol)) else {
            return Ok(left);
        };
        let right = sum(self)?;
        if COMPARISONS.iter().any(|symbol| self.cursor.is(symbol)) {
            return fault(
                Code::UnexpectedToken,
                self.cursor.peek().span,
                "comparisons cannot be chained",
                "put one in parentheses, or join them with `&&`",
            );
        }
        self.join(left, symbol, span, right)
    }

    /// Whether a type starts `ahead` tokens from here.
    pub fn is_type(&self, ahead: usize) -> bool {
        let name = (ahead..ahead + 300)
            .map(|ahead| self.cursor.text(self.cursor.peek_at(ahead)))
            .find(|text| *text != "@");
        name.is_some_and(|name| self.named_type(name).is_some())
    }

    fn unary(&mut self) -> Parsed<Expr> {
        let span = self.cursor.peek().span;
        if self.is_type(0) {
            let ty = self.ty(false)?;
            if !self.cursor.is("(") {
                return self.missing_cast_operand(&ty.name(&self.program.structs));
            }
            let kind = ExprKind::Cast(ty, Box::new(self.parenthesized()?));
            return self.postfix(Expr { kind, span });
        }
        let Some(symbol) =
            ["@", "&", "-", "~", "!", "sizeof"].into_iter().find(|symbol| self.cursor.eat(symbol))
        else {
            return self.primary().and_then(|first| self.postfix(first));
        };
        let after_type = || {
            (1..300)
                .find(|&ahead| self.cursor.text(self.cursor.peek_at(ahead)) != "@")
                .map(|name| self.cursor.text(self.cursor.peek_at(name + 1)))
        };
        if symbol == "sizeof" && self.cursor.is("(") && self.is_type(1) && after_type() != Some("(")
        {
            self.cursor.next();
            let ty = self.sized_type()?;
            return self
                .cursor
                .expect(")", "close the parenthesis")
                .map(|_| Expr { kind: ExprKind::SizeOf(ty), span });
        }
        let operand = self.nested(Self::unary)?;
        if let ExprKind::Symbol(id) = operand.kind {
            let variable = &mut self.program.symbols[id];
            variable.is_in_memory |=
                symbol == "&" || symbol == "@" && !matches!(variable.ty, Type::Pointer(_));
        }
        Ok(Expr { kind: ExprKind::Unary(symbol, Box::new(operand)), span })
    }

    fn postfix(&mut self, mut base: Expr) -> Parsed<Expr> {
        let span = self.cursor.peek().span;
        let kind = if self.cursor.eat("[") {
            let index = self.nested(Self::expr)?;
            self.cursor
                .expect("]", "close the bracket")
                .map(|_| ExprKind::Index(Box::new(base), Box::new(index)))?
        } else if matches!(base.kind, ExprKind::Number(_)) && self.cursor.is(".") {
            return fault(
                Code::BadLiteral,
                span,
                "a number cannot have a fraction",
                "YAPL has only integers",
            );
        } else if let Some(symbol) = [".", "->"].into_iter().find(|symbol| self.cursor.eat(symbol))
        {
            if symbol == "->" {
                base = Expr { kind: ExprKind::Unary(symbol, Box::new(base)), span };
            }
            ExprKind::Field(Box::new(base), self.cursor.name("the name of a field")?.0)
        } else {
            return Ok(base);
        };
        self.nested(|grammar| grammar.postfix(Expr { kind, span }))
    }

    fn primary(&mut self) -> Parsed<Expr> {
        let token = self.cursor.peek();
        let (text, span) = (self.cursor.text(token), token.span);
        let kind = match token.kind {
            _ if text == "(" => return self.parenthesized(),
            Kind::Name if self.cursor.text(self.cursor.peek_at(1)) == "(" => {
                if let Some(symbol) = self.symbol(text) {
                    return self.not_a_function(symbol);
                }
                self.cursor.at += 2;
                self.calls.push(text.to_owned());
                return Ok(Expr {
                    kind: ExprKind::Call(text.to_owned(), self.separated(")", Self::expr)?),
                    span,
                });
            }
            Kind::Name => ExprKind::Symbol(self.resolve_variable(text, span)?),
            Kind::Number => ExprKind::Number(number(text, span)?),
            Kind::Character => match self.bytes(token)?.as_slice() {
                [byte] => ExprKind::Character(*byte),
                _ => {
                    return fault(
                        Code::BadLiteral,
                        span,
                        "a char literal holds one byte",
                        "write a string in double quotes",
                    );
                }
            },
            Kind::String => {
                let bytes = self.bytes(token)?;
                let ty = Type::Array(Rc::new(BYTE), bytes.len() as u32 + 1);
                let storage = self.program.allocate(&ty, span)?;
                let id = self.program.add(String::new(), span, ty, storage);
                (self.program.symbols[id].values, self.program.symbols[id].is_constant) =
                    (bytes.into_iter().map(i64::from).collect(), true);
                ExprKind::Symbol(id)
            }
            _ => return self.missing_value(),
        };
        self.cursor.next();
        Ok(Expr { kind, span })
    }

    fn symbol(&self, name: &str) -> Option<usize> {
        let global = || {
            if let Some(Name::Symbol(id)) = self.program.top_level(self.unit, name) {
                Some(id)
            } else {
                None
            }
        };
        self.scopes.iter().rev().find_map(|scope| scope.get(name).copied()).or_else(global)
    }

    fn resolve_variable(&mut self, name: &str, span: Span) -> Parsed<usize> {
        let Some(id) = self.symbol(name) else {
            return self.undefined_variable(name, span);
        };
        self.program.symbols[id].mentions += 1;
        Ok(id)
    }

    pub fn bytes(&self, token: Token) -> Parsed<Vec<u8>> {
        match self.cursor.text(token) {
            "#file" => Ok(self
                .cursor
                .sources
                .file(token.span)
                .path
                .file_name()
                .unwrap_or_default()
                .as_encoded_bytes()
                .to_vec()),
            quoted => unescape(quoted, &ESCAPES)
                .map_err(|lex_error| Box::new(lex_error.at(token.span.start))),
        }
    }
}

fn number(text: &str, span: Span) -> Parsed<u16> {
    let (digits, radix) = match text.as_bytes() {
        [b'0', b'x' | b'X', ..] => (&text[2..], 16),
        [b'0', b'b' | b'B', ..] => (&text[2..], 2),
        [b'0', b'o' | b'O', ..] => (&text[2..], 8),
        [b'0', ..] => (text, 8),
        _ => (text, 10),
    };
    match u16::from_str_radix(&digits.replace('_', ""), radix) {
        Ok(value) if !digits.ends_with('_') && !digits.contains("__") => Ok(value),
        _ => fault(
            Code::BadLiteral,
            span,
            "this is not a valid 16-bit number",
            "the limit is 65535, and a leading 0 means octal",
        ),
    }
}
