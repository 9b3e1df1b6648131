//! A recursive-descent parser of valid YAP. It accepts some invalid programs too.

use super::lexer::{Piece, Token, Tokens, tokenize};
use super::syntax::{
    Body, Call, Expr, ExprKind, Function, Location, Program, Statement, StatementKind, Type,
};
use super::text::decode;
use super::value::Value;
use std::collections::BTreeSet;
use std::path::Path;

type Parsed<T> = Result<T, String>;

const OPERATORS: [&str; 11] = ["+", "-", "*", "/", "%", "==", "!=", "<", "<=", ">", ">="];

pub fn parse(path: &Path, source: &[u8]) -> Parsed<Program> {
    let mut program = Program::default();
    program.main = parse_file(&mut program, path, source)?;
    Ok(program)
}

/// Adds a file's functions and constants to the program, and returns its statements.
fn parse_file(program: &mut Program, path: &Path, source: &[u8]) -> Parsed<Body> {
    let tokens = tokenize(&decode(source).map_err(|_| "unknown encoding")?)?;
    let file = program.files.len();
    program.files.push(path.to_owned());
    let mut parser = Parser { program, file, tokens, position: 0, locals: BTreeSet::new() };
    let body = parser.body(None)?;
    if *parser.peek(0) != Token::End {
        return parser.expected("a statement");
    }
    for statement in &body.statements {
        if let StatementKind::Assign { target, value } = &statement.kind
            && let ExprKind::Variable(name) = &target.kind
        {
            program.constants.entry(name.clone()).or_insert_with(|| value.clone());
        }
    }
    Ok(body)
}

struct Parser<'a> {
    program: &'a mut Program,
    file: usize,
    tokens: Tokens,
    position: usize,
    /// The names set so far in the body that is being parsed.
    locals: BTreeSet<String>,
}

/// Tokens.
impl Parser<'_> {
    fn peek(&self, ahead: usize) -> &Token {
        self.tokens.get(self.position + ahead).map_or(&Token::End, |(token, _)| token)
    }

    fn advance(&mut self) -> Token {
        let token = self.peek(0).clone();
        self.position += usize::from(token != Token::End);
        token
    }

    fn location(&self) -> Location {
        Location { file: self.file, line: self.tokens[self.position].1 }
    }

    fn expected<T>(&self, what: &str) -> Parsed<T> {
        Err(format!("line {}: expected {what} near {:?}", self.location().line, self.peek(0)))
    }

    /// Whether a token is this symbol or word.
    fn is(&self, ahead: usize, text: &str) -> bool {
        let token = self.peek(ahead);
        matches!(token, Token::Symbol(symbol) if *symbol == text)
            || matches!(token, Token::Name(name) if name == text)
    }

    fn eat(&mut self, text: &str) -> bool {
        let is_next = self.is(0, text);
        self.position += usize::from(is_next);
        is_next
    }

    fn expect(&mut self, text: &str) -> Parsed<()> {
        if self.eat(text) { Ok(()) } else { self.expected(text) }
    }

    fn name(&mut self) -> Parsed<String> {
        let Token::Name(name) = self.advance() else { return self.expected("a name") };
        Ok(name)
    }

    /// Consumes the start of a line that begins with `first` and is indented beyond `outer`, and
    /// returns its indentation. The top level has no `outer`.
    fn eat_line(&mut self, outer: Option<usize>, first: &str) -> Option<usize> {
        let Token::LineStart(indent) = *self.peek(0) else { return None };
        (Some(indent) > outer && self.is(1, first)).then(|| {
            self.position += 2;
            indent
        })
    }

    /// Items between commas, up to a closing bracket.
    fn items<T>(&mut self, close: &str, item: fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = Vec::new();
        while !self.eat(close) {
            items.push(item(self)?);
            if !self.is(0, close) {
                self.expect(",")?;
            }
        }
        Ok(items)
    }
}

/// Statements.
impl Parser<'_> {
    fn body(&mut self, function_indent: Option<usize>) -> Parsed<Body> {
        let outer_locals = std::mem::take(&mut self.locals);
        let statements = match function_indent {
            Some(indent) => self.clause(indent, "do")?,
            None => self.block(None)?,
        };
        Ok(Body { statements, locals: std::mem::replace(&mut self.locals, outer_locals) })
    }

    fn block(&mut self, outer: Option<usize>) -> Parsed<Vec<Statement>> {
        let mut statements = Vec::new();
        while let Some(indent) = self.eat_line(outer, "-") {
            let (location, word) = (self.location(), self.name()?);
            self.expect(":")?;
            match word.as_str() {
                "function" => self.function(indent)?,
                "import" => self.import()?,
                "set" => {
                    while self.eat_line(Some(indent), "-").is_some() {
                        statements.push(self.assignment()?);
                    }
                }
                _ => statements.push(Statement { location, kind: self.statement(&word, indent)? }),
            }
        }
        Ok(statements)
    }

    /// A line such as `do:`, and the block under it.
    fn clause(&mut self, outer: usize, word: &str) -> Parsed<Vec<Statement>> {
        self.optional_clause(outer, word)?.map_or_else(|| self.expected(word), Ok)
    }

    fn optional_clause(&mut self, outer: usize, word: &str) -> Parsed<Option<Vec<Statement>>> {
        let Some(indent) = self.eat_line(Some(outer), word) else { return Ok(None) };
        self.expect(":")?;
        self.block(Some(indent)).map(Some)
    }

    fn statement(&mut self, word: &str, indent: usize) -> Parsed<StatementKind> {
        Ok(match word {
            "print" => StatementKind::Print(self.expr()?),
            "if" => {
                let mut branches = vec![(self.expr()?, self.clause(indent, "then")?)];
                while self.eat_line(Some(indent), "elif").is_some() {
                    self.expect(":")?;
                    branches.push((self.expr()?, self.clause(indent, "then")?));
                }
                let otherwise = self.optional_clause(indent, "else")?.unwrap_or_default();
                StatementKind::If { branches, otherwise }
            }
            "while" => {
                StatementKind::While { condition: self.expr()?, body: self.clause(indent, "do")? }
            }
            "for" => {
                let variable = self.name()?;
                self.locals.insert(variable.clone());
                self.expect("in")?;
                let source = self.expr()?;
                StatementKind::For { variable, source, body: self.clause(indent, "do")? }
            }
            "break" => StatementKind::Break,
            "continue" => StatementKind::Continue,
            "return" if matches!(self.peek(0), Token::LineStart(_) | Token::End) => {
                StatementKind::Return(None)
            }
            "return" => StatementKind::Return(Some(self.expr()?)),
            "call" => {
                let ExprKind::Call(call) = self.expr()?.kind else {
                    return self.expected("a call");
                };
                StatementKind::Call(call)
            }
            _ => return self.expected("a statement"),
        })
    }

    fn assignment(&mut self) -> Parsed<Statement> {
        let (location, target) = (self.location(), self.postfix()?);
        if let ExprKind::Variable(name) = &target.kind {
            self.locals.insert(name.clone());
        }
        self.expect(":")?;
        Ok(Statement { location, kind: StatementKind::Assign { target, value: self.expr()? } })
    }

    fn function(&mut self, indent: usize) -> Parsed<()> {
        let (location, name) = (self.location(), self.name()?);
        self.expect("(")?;
        let parameters = self.items(")", |parser| {
            Ok((parser.name()?, if parser.eat(":") { parser.ty()? } else { Type::Any }))
        })?;
        let result = if self.eat("->") { Some(self.ty()?) } else { None };
        let mut body = self.body(Some(indent))?;
        body.locals.extend(parameters.iter().map(|(name, _)| name.clone()));
        self.program.functions.insert(name, Function { location, parameters, result, body });
        Ok(())
    }

    fn ty(&mut self) -> Parsed<Type> {
        if self.eat("[") {
            let element = self.ty()?;
            self.expect("]")?;
            return Ok(Type::List(element.into()));
        }
        if self.eat("{") {
            let key = self.ty()?;
            self.expect(":")?;
            let value = self.ty()?;
            self.expect("}")?;
            return Ok(Type::Map(key.into(), value.into()));
        }
        match self.name()?.as_str() {
            "any" => Ok(Type::Any),
            "int" => Ok(Type::Int),
            "float" => Ok(Type::Float),
            "bool" => Ok(Type::Bool),
            "string" => Ok(Type::String),
            _ => self.expected("a type"),
        }
    }

    fn import(&mut self) -> Parsed<()> {
        let Token::String(relative) = self.advance() else { return self.expected("a path") };
        let path = self.program.files[self.file].with_file_name(relative);
        let path = path.canonicalize().map_err(|error| error.to_string())?;
        if !self.program.files.contains(&path) {
            let source = std::fs::read(&path).map_err(|error| error.to_string())?;
            parse_file(self.program, &path, &source)?;
        }
        Ok(())
    }
}

/// Expressions, from the loosest binding to the tightest.
impl Parser<'_> {
    fn expr(&mut self) -> Parsed<Expr> {
        let mut left = self.and()?;
        while self.eat("or") {
            let location = left.location;
            left = Expr { location, kind: ExprKind::Or(left.into(), self.and()?.into()) };
        }
        Ok(left)
    }

    fn and(&mut self) -> Parsed<Expr> {
        let mut left = self.not()?;
        while self.eat("and") {
            let location = left.location;
            left = Expr { location, kind: ExprKind::And(left.into(), self.not()?.into()) };
        }
        Ok(left)
    }

    fn not(&mut self) -> Parsed<Expr> {
        let precedes_operand =
            !matches!(self.peek(1), Token::Symbol(_) | Token::LineStart(_) | Token::End)
                || matches!(self.peek(1), Token::Symbol("(" | "[" | "{"));
        if precedes_operand && self.eat("not") {
            return Ok(Expr { location: self.location(), kind: ExprKind::Not(self.not()?.into()) });
        }
        self.chain()
    }

    fn chain(&mut self) -> Parsed<Expr> {
        let mut left = self.unary()?;
        while let Some(operator) = OPERATORS.into_iter().find(|operator| self.eat(operator)) {
            let location = self.location();
            let kind = ExprKind::Binary(operator, left.into(), self.unary()?.into());
            left = Expr { location, kind };
        }
        Ok(left)
    }

    fn unary(&mut self) -> Parsed<Expr> {
        let location = self.location();
        if self.eat("-") {
            return Ok(Expr { location, kind: ExprKind::Negate(self.unary()?.into()) });
        }
        self.postfix()
    }

    fn postfix(&mut self) -> Parsed<Expr> {
        let mut base = self.primary()?;
        loop {
            let location = self.location();
            let index = if self.eat(".") {
                Expr { location, kind: ExprKind::Literal(Value::string(self.name()?)) }
            } else if self.eat("[") {
                let index = self.expr()?;
                self.expect("]")?;
                index
            } else {
                return Ok(base);
            };
            base = Expr { location, kind: ExprKind::Index(base.into(), index.into()) };
        }
    }

    fn primary(&mut self) -> Parsed<Expr> {
        let location = self.location();
        let kind = match self.advance() {
            Token::Int(int) => ExprKind::Literal(Value::Int(int)),
            Token::Float(float) => ExprKind::Literal(Value::Float(float)),
            Token::String(text) => ExprKind::Literal(Value::string(text)),
            Token::Template(pieces) => ExprKind::Template(
                pieces.into_iter().map(|piece| self.piece(piece)).collect::<Parsed<_>>()?,
            ),
            Token::Name(name) if name == "True" => ExprKind::Literal(Value::Bool(true)),
            Token::Name(name) if name == "False" => ExprKind::Literal(Value::Bool(false)),
            Token::Name(name) if self.eat("(") => {
                ExprKind::Call(Call { name, arguments: self.items(")", Self::expr)? })
            }
            Token::Name(name) => ExprKind::Variable(name),
            Token::Symbol("(") => {
                let inner = self.expr()?;
                self.expect(")")?;
                return Ok(inner);
            }
            Token::Symbol("[") => ExprKind::List(self.items("]", Self::expr)?),
            Token::Symbol("{") => ExprKind::Map(self.items("}", |parser| {
                let key = parser.expr()?;
                parser.expect(":")?;
                Ok((key, parser.expr()?))
            })?),
            Token::Symbol(_) | Token::LineStart(_) | Token::End => return self.expected("a value"),
        };
        Ok(Expr { location, kind })
    }

    fn piece(&mut self, piece: Piece) -> Parsed<(Expr, Option<usize>)> {
        match piece {
            Piece::Text(text) => {
                let kind = ExprKind::Literal(Value::string(text));
                Ok((Expr { location: self.location(), kind }, None))
            }
            Piece::Hole { tokens, decimals } => {
                let (file, locals) = (self.file, BTreeSet::new());
                let mut inner = Parser { program: self.program, file, tokens, position: 0, locals };
                Ok((inner.expr()?, decimals))
            }
        }
    }
}
