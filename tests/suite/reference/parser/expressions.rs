//! Expressions, from the loosest binding to the tightest.

use super::{Parsed, Parser};
use crate::reference::format::Format;
use crate::reference::lexer::{Piece, Token};
use crate::reference::syntax::{Binding, Call, Clause, Expr, ExprKind};
use crate::reference::value::Value;

/// Each level of precedence, from the loosest, with its operators.
type Levels = &'static [&'static [&'static str]];

const FLAT: Levels = &[&["==", "!=", "<", "<=", ">", ">=", "+", "-", "*", "/", "%"]];
const USUAL: Levels = &[&["==", "!=", "<", "<=", ">", ">="], &["+", "-"], &["*", "/", "%"]];

impl Parser<'_> {
    pub(super) fn expr(&mut self) -> Parsed<Expr> {
        let then = self.or()?;
        if !self.eat("if") {
            return Ok(then);
        }
        let (location, condition) = (then.location, self.or()?.into());
        self.expect("else")?;
        let kind =
            ExprKind::Conditional { condition, then: then.into(), otherwise: self.expr()?.into() };
        Ok(Expr { location, kind })
    }

    fn or(&mut self) -> Parsed<Expr> {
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
        if precedes_operand && !self.is(1, "if") && !self.is(1, "else") && self.eat("not") {
            return Ok(Expr { location: self.location(), kind: ExprKind::Not(self.not()?.into()) });
        }
        self.chain(if self.program.files[self.file].has_usual_precedence { USUAL } else { FLAT })
    }

    fn chain(&mut self, levels: Levels) -> Parsed<Expr> {
        let [operators, tighter @ ..] = levels else { return self.default() };
        let mut left = self.chain(tighter)?;
        while let Some(operator) = operators.iter().find(|operator| self.eat(operator)) {
            let location = self.location();
            let kind = ExprKind::Binary(operator, left.into(), self.chain(tighter)?.into());
            left = Expr { location, kind };
        }
        Ok(left)
    }

    fn default(&mut self) -> Parsed<Expr> {
        let mut left = self.unary()?;
        while self.eat("??") {
            let location = left.location;
            left = Expr { location, kind: ExprKind::Default(left.into(), self.unary()?.into()) };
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

    pub(super) fn postfix(&mut self) -> Parsed<Expr> {
        let mut base = self.primary()?;
        loop {
            let location = self.location();
            let kind = if self.eat(".") {
                ExprKind::Field(base.into(), self.name()?)
            } else if self.eat("[") {
                let index = self.expr()?;
                self.expect("]")?;
                ExprKind::Index(base.into(), index.into())
            } else {
                return Ok(base);
            };
            base = Expr { location, kind };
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
            Token::Name(name) if self.is(0, "(") => self.call(name)?,
            Token::Name(name) if self.is(0, ".") && self.is(2, "(") => {
                self.expect(".")?;
                let case = self.name()?;
                self.call(format!("{name}.{case}"))?
            }
            Token::Name(name) => ExprKind::Variable(name),
            Token::Symbol("(") => match <[Expr; 1]>::try_from(self.items(")", Self::expr)?) {
                Ok([inner]) => return Ok(inner),
                Err(parts) => ExprKind::Tuple(parts),
            },
            Token::Symbol("[") => {
                self.collection("]", Self::expr, ExprKind::List, ExprKind::ListComprehension)?
            }
            Token::Symbol("{") => {
                self.collection("}", Self::map_entry, ExprKind::Map, ExprKind::MapComprehension)?
            }
            Token::Symbol(_) | Token::LineStart(_) | Token::End => return self.expected("a value"),
        };
        Ok(Expr { location, kind })
    }

    /// The rest of a list or a map, which is a literal or a comprehension.
    fn collection<T>(
        &mut self,
        close: &str,
        item: fn(&mut Self) -> Parsed<T>,
        literal: fn(Vec<T>) -> ExprKind,
        comprehension: fn(Box<T>, Vec<Clause>) -> ExprKind,
    ) -> Parsed<ExprKind> {
        let mut clauses = Vec::new();
        let mut items = self.items(close, |parser| {
            let item = item(parser)?;
            while parser.eat("for") {
                clauses.push(parser.comprehension_clause()?);
            }
            Ok(item)
        })?;
        Ok(if clauses.is_empty() {
            literal(items)
        } else {
            comprehension(items.remove(0).into(), clauses)
        })
    }

    fn map_entry(&mut self) -> Parsed<(Expr, Expr)> {
        let key = self.expr()?;
        self.expect(":")?;
        Ok((key, self.expr()?))
    }

    fn comprehension_clause(&mut self) -> Parsed<Clause> {
        let binding = self.binding()?;
        self.expect("in")?;
        let source = self.or()?;
        Ok(Clause { binding, source, filter: if self.eat("if") { Some(self.or()?) } else { None } })
    }

    pub(super) fn binding(&mut self) -> Parsed<Binding> {
        if self.eat("(") {
            return self.items(")", Self::binding).map(Binding::Tuple);
        }
        self.name().map(Binding::Name)
    }

    fn call(&mut self, name: String) -> Parsed<ExprKind> {
        let mut call = Call { name, arguments: Vec::new(), named: Vec::new(), key: None };
        self.expect("(")?;
        self.items(")", |parser| {
            let start = parser.position;
            match parser.binding() {
                Ok(binding) if parser.eat("->") => {
                    call.key = Some((binding, parser.expr()?.into()))
                }
                Ok(Binding::Name(name)) if parser.eat(":") => {
                    call.named.push((name, parser.expr()?))
                }
                Ok(_) | Err(_) => {
                    parser.position = start;
                    call.arguments.push(parser.expr()?);
                }
            }
            Ok(())
        })?;
        Ok(ExprKind::Call(call))
    }

    fn piece(&mut self, piece: Piece) -> Parsed<(Expr, Format)> {
        match piece {
            Piece::Text(text) => {
                let kind = ExprKind::Literal(Value::string(text));
                Ok((Expr { location: self.location(), kind }, Format::default()))
            }
            Piece::Hole { tokens, format } => {
                let (file, names_set) = (self.file, Vec::new());
                let mut inner =
                    Parser { program: self.program, file, tokens, position: 0, names_set };
                Ok((inner.expr()?, format))
            }
        }
    }
}
