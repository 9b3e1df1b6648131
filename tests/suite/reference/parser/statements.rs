//! Blocks, and the statements that run.

use super::{Parsed, Parser};
use crate::reference::lexer::Token;
use crate::reference::syntax::{Binding, Body, Expr, ExprKind, Pattern, Statement, StatementKind};
use crate::reference::value::Value;

impl Parser<'_> {
    /// The `do:` of a function or a test.
    pub(super) fn body(&mut self, indent: usize) -> Parsed<Body> {
        let outer = std::mem::take(&mut self.names_set);
        let statements = self.clause(indent, "do")?;
        let locals = std::mem::replace(&mut self.names_set, outer).into_iter().collect();
        Ok(Body { statements, locals })
    }

    pub(super) fn block(&mut self, outer: Option<usize>) -> Parsed<Vec<Statement>> {
        let mut statements = Vec::new();
        while let Some(indent) = self.eat_line(outer, "-") {
            let (location, word) = (self.location(), self.name()?);
            self.expect(":")?;
            match word.as_str() {
                "function" => self.function(indent)?,
                "record" => self.record(indent)?,
                "enum" => self.enumeration(indent)?,
                "test" => self.test(indent)?,
                "options" => self.options(indent)?,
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
            "for" => self.for_loop(indent)?,
            "match" => StatementKind::Match {
                subject: self.expr()?,
                arms: self.entries(indent, "cases", Self::arm)?,
            },
            "assert" => StatementKind::Assert(self.expr()?),
            "import" => StatementKind::Import(self.import()?),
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

    fn for_loop(&mut self, indent: usize) -> Parsed<StatementKind> {
        if self.eat_inout() {
            let variable = self.name()?;
            self.expect("in")?;
            let (target, known) = (self.expr()?, self.names_set.len());
            let body = self.clause(indent, "do")?;
            // The loop's name hides an outer one, so to set it makes no variable of the function.
            let inner = self.names_set.split_off(known);
            self.names_set.extend(inner.into_iter().filter(|name| *name != variable));
            return Ok(StatementKind::ForInout { variable, target, body });
        }
        let binding = self.binding()?;
        self.note_binding(&binding);
        self.expect("in")?;
        Ok(StatementKind::For { binding, source: self.expr()?, body: self.clause(indent, "do")? })
    }

    fn arm(&mut self, indent: usize) -> Parsed<(Vec<Pattern>, Vec<Statement>)> {
        Ok((self.items(":", Self::pattern)?, self.block(Some(indent))?))
    }

    fn pattern(&mut self) -> Parsed<Pattern> {
        let sign = if self.eat("-") { -1 } else { 1 };
        Ok(match self.advance() {
            Token::Int(int) => Pattern::Literal(Value::Int(sign * int)),
            Token::String(text) => Pattern::Literal(Value::string(text)),
            Token::Name(name) => match name.as_str() {
                "_" => Pattern::Wildcard,
                "None" => Pattern::Literal(Value::None),
                "True" | "False" => Pattern::Literal(Value::Bool(name == "True")),
                _ => {
                    let names =
                        if self.eat("(") { self.items(")", Self::name)? } else { Vec::new() };
                    self.names_set.extend(names.iter().filter(|name| *name != "_").cloned());
                    Pattern::Case(name, names)
                }
            },
            _ => return self.expected("a pattern"),
        })
    }

    fn assignment(&mut self) -> Parsed<Statement> {
        let (location, target) = (self.location(), self.postfix()?);
        self.note_target(&target);
        let kind = match ["+=", "-=", "*=", "/=", "%="].into_iter().find(|sign| self.eat(sign)) {
            Some(sign) => {
                StatementKind::Update { target, operator: &sign[..1], value: self.expr()? }
            }
            None => {
                self.expect(":")?;
                StatementKind::Assign { target, value: self.expr()? }
            }
        };
        Ok(Statement { location, kind })
    }

    fn note_target(&mut self, target: &Expr) {
        if let ExprKind::Variable(name) = &target.kind {
            self.names_set.push(name.clone());
        } else if let ExprKind::Tuple(targets) = &target.kind {
            targets.iter().for_each(|target| self.note_target(target));
        }
    }

    fn note_binding(&mut self, binding: &Binding) {
        match binding {
            Binding::Name(name) => self.names_set.push(name.clone()),
            Binding::Tuple(parts) => parts.iter().for_each(|part| self.note_binding(part)),
        }
    }
}
