//! A recursive-descent parser of valid YAP. It accepts some invalid programs too.

mod declarations;
mod expressions;
mod statements;

use super::lexer::{Token, Tokens, tokenize};
use super::syntax::{Body, ExprKind, File, Location, Program, StatementKind};
use super::text::decode;
use std::path::Path;

type Parsed<T> = Result<T, String>;

pub fn parse(path: &Path, source: &[u8]) -> Parsed<Program> {
    let mut program = Program::default();
    program.main = parse_file(&mut program, path, source)?;
    Ok(program)
}

/// Adds a file's declarations and constants to the program, and returns its statements.
fn parse_file(program: &mut Program, path: &Path, source: &[u8]) -> Parsed<Body> {
    let tokens = tokenize(&decode(source).map_err(|_| "unknown encoding")?)?;
    let file = program.files.len();
    program.files.push(File {
        path: path.to_owned(),
        has_usual_precedence: false,
        traps_overflow: None,
    });
    let mut parser = Parser { program, file, tokens, position: 0, names_set: Vec::new() };
    let statements = parser.block(None)?;
    if *parser.peek(0) != Token::End {
        return parser.expected("a statement");
    }
    let names_set = parser.names_set;
    for statement in &statements {
        if let StatementKind::Assign { target, value } = &statement.kind
            && let ExprKind::Variable(name) = &target.kind
            && names_set.iter().filter(|other| *other == name).count() == 1
        {
            program.constants.insert(name.clone(), value.clone());
        }
    }
    Ok(Body { statements, locals: names_set.into_iter().collect() })
}

struct Parser<'a> {
    program: &'a mut Program,
    file: usize,
    tokens: Tokens,
    position: usize,
    /// The names set so far in the body that is being parsed, once for each time.
    names_set: Vec<String>,
}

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

    fn string(&mut self) -> Parsed<String> {
        let Token::String(text) = self.advance() else { return self.expected("a string") };
        Ok(text)
    }

    /// Consumes `inout` if it is the marker here, and not a name.
    fn eat_inout(&mut self) -> bool {
        matches!(self.peek(1), Token::Name(name) if name != "in") && self.eat("inout")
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

    /// A line such as `cases:`, and the entries under it. Each is given its indentation.
    fn entries<T>(
        &mut self,
        outer: usize,
        word: &str,
        entry: fn(&mut Self, usize) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let Some(outer) = self.eat_line(Some(outer), word) else { return self.expected(word) };
        self.expect(":")?;
        let mut entries = Vec::new();
        while let Some(indent) = self.eat_line(Some(outer), "-") {
            entries.push(entry(self, indent)?);
        }
        Ok(entries)
    }

    /// Items between commas, up to a closing bracket.
    fn items<T>(
        &mut self,
        close: &str,
        mut item: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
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
