//! Keeps what an editor can use of a statement that has a syntax error.
//!
//! The statement is read a second time, after its error has been reported. Its first line gives the
//! names that it defines and the operands that it mentions, and its indented lines are parsed as usual:
//!
//! ```text
//! source                              tree
//! - total: price * (1 +               total: broken(price, 1)
//! - function: fee(order, rate         function fee(order, rate), with its body
//! - print: order.total order          if broken(order.total, order) {}
//! ```
//!
//! The parser then goes on from the same token as it does without this, so the errors are the same.

use super::stmt::Item;
use super::{Parsed, Parser};
use crate::frontend::yap::ast::{
    Block, Expr, ExprKind, Function, Members, Param, Stmt, StmtKind, Test, TypeDefinition,
};
use crate::frontend::yap::token::{Kind, STATEMENTS};
use crate::source::Span;
use rustc_hash::FxHashSet;

#[derive(Default)]
pub struct Salvage {
    pub damage: Vec<Span>,
    /// The first tokens of the faulty statements. One that is met again, in the second reading of a
    /// statement around it, is not tried again, which would double the time at each level.
    failed: FxHashSet<usize>,
}

impl Parser<'_> {
    pub(super) fn is_known_to_fail(&self) -> bool {
        self.salvage.as_ref().is_some_and(|salvage| salvage.failed.contains(&self.at))
    }

    /// Notes that the tokens from `start` to here were not understood.
    pub(super) fn note_damage(&mut self, start: usize) {
        let span = self.tokens[start].span.to(self.previous().span);
        self.salvage.iter_mut().for_each(|salvage| salvage.damage.push(span));
    }

    /// Adds what can be made of the item that starts at token `start`, and moves past it.
    pub(super) fn salvage_item(&mut self, start: usize, block: &mut Block, item: Item) {
        self.salvage.iter_mut().for_each(|salvage| _ = salvage.failed.insert(start));
        let (reported, comments) = (self.diagnostics.len(), std::mem::take(&mut self.comments));
        self.at = start;
        if self.peek().kind == Kind::Indent {
            self.indented_lines(block, item);
        } else {
            self.skip_line();
            self.note_damage(start);
            self.at = start;
            self.eat_kind(Kind::Dash);
            let span = self.peek().span;
            let kind = match item {
                Item::Statement => self.broken_statement(block),
                Item::Assignment | Item::Input => Some(self.broken_assignment()),
            };
            block.extend(kind.map(|kind| Stmt { kind, span }));
        }
        self.diagnostics.truncate(reported);
        self.comments = comments;
        self.skip_statement(start);
    }

    /// Runs `parse`, and goes back if it fails.
    fn attempt<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Option<T> {
        let start = self.at;
        parse(self).inspect_err(|_| self.at = start).ok()
    }

    fn at_line_end(&self) -> bool {
        matches!(self.peek().kind, Kind::Newline | Kind::Indent | Kind::Dedent | Kind::Eof)
    }

    fn skip_line(&mut self) {
        while !self.at_line_end() {
            self.next();
        }
        self.eat_kind(Kind::Newline);
    }

    /// The rest of the line, as an expression if it is one.
    fn rest_of_line(&mut self) -> Expr {
        self.attempt(|parser| parser.expr().and_then(|value| parser.end_of_line().map(|()| value)))
            .unwrap_or_else(|| self.fragments())
    }

    /// The operands in the rest of the line.
    fn fragments(&mut self) -> Expr {
        let (start, mut found) = (self.peek().span, Vec::new());
        while !self.at_line_end() {
            let (token, follows_dot) = (self.peek(), self.previous().kind == Kind::Dot);
            if let Some(operand) = (token.starts_operand(self.file) && !follows_dot)
                .then(|| self.attempt(Self::unary))
                .flatten()
            {
                found.push(operand);
                continue;
            }
            self.next();
            if token.kind == Kind::Identifier && !follows_dot {
                let kind = if self.is("(") {
                    ExprKind::Call(token.span, Vec::new())
                } else {
                    ExprKind::Name
                };
                found.push(Expr { kind, span: token.span });
            }
        }
        self.eat_kind(Kind::Newline);
        Expr { kind: ExprKind::Broken(found), span: start.to(self.previous().span) }
    }

    /// A statement that only mentions the operands of `value`, and may run `body`.
    fn mentioning(value: Expr, body: Block) -> StmtKind {
        let value = match value.kind {
            ExprKind::Broken(_) => value,
            _ => Expr { span: value.span, kind: ExprKind::Broken(vec![value]) },
        };
        StmtKind::If { arms: vec![(value, body)], otherwise: Block::new() }
    }

    fn broken_assignment(&mut self) -> StmtKind {
        let start = self.at;
        let mut sets_variables = !self.at_line_end();
        let target = self.attempt(Self::target);
        target.iter().for_each(|target| {
            target
                .for_each_target(&mut |part| sets_variables &= matches!(part.kind, ExprKind::Name))
        });
        match target.filter(|_| sets_variables && self.peek().kind != Kind::Update) {
            Some(target) => {
                self.at += usize::from(matches!(self.peek().kind, Kind::Colon | Kind::Equals));
                StmtKind::Assign { target, operator: None, value: self.rest_of_line() }
            }
            None => {
                self.at = start;
                Self::mentioning(self.fragments(), Block::new())
            }
        }
    }

    /// Returns the statement, unless it adds its parts to `block` or nothing of it is of use.
    fn broken_statement(&mut self, block: &mut Block) -> Option<StmtKind> {
        let word = self.text(self.peek());
        if !STATEMENTS.contains(&word) {
            return Some(Self::mentioning(self.fragments(), self.body()));
        }
        self.next();
        self.eat(":");
        Some(match word {
            "set" => {
                if !self.at_line_end() {
                    let span = self.peek().span;
                    block.push(Stmt { kind: self.broken_assignment(), span });
                }
                self.eat_kind(Kind::Newline);
                self.indented_lines(block, Item::Assignment);
                return None;
            }
            "function" => StmtKind::Function(Box::new(self.broken_function()?)),
            "record" | "enum" => StmtKind::Type(Box::new(self.broken_type(word)?)),
            "test" => {
                let name = Some(self.peek()).filter(|name| name.kind == Kind::String)?.span;
                self.skip_line();
                let body = self.body();
                StmtKind::Test(Box::new(Test {
                    name,
                    fails: None,
                    whole: name.to(self.last_code()),
                    body,
                }))
            }
            "for" => {
                self.eat_inout();
                let Some(pattern) = self.attempt(Self::names) else {
                    return Some(Self::mentioning(self.fragments(), self.body()));
                };
                self.eat("in");
                StmtKind::For {
                    pattern,
                    is_inout: false,
                    source: self.rest_of_line(),
                    body: self.body(),
                }
            }
            "while" => StmtKind::While(self.rest_of_line(), self.body()),
            "if" => StmtKind::If {
                arms: vec![(self.rest_of_line(), self.body())],
                otherwise: Block::new(),
            },
            "match" => {
                StmtKind::Match { subject: self.rest_of_line(), arms: self.listed(Self::arm) }
            }
            "return" => StmtKind::Return(Some(self.fragments())),
            "import" | "options" | "use" => return None,
            _ => Self::mentioning(self.fragments(), self.body()),
        })
    }

    fn broken_function(&mut self) -> Option<Function> {
        let name = self.attempt(|parser| parser.expect_name("a name"))?;
        let (mut params, mut result, mut params_end) = (Vec::new(), None, name.end);
        while !self.at_line_end() {
            let token = self.next();
            match (token.kind, self.text(token)) {
                (Kind::Arrow, _) => result = self.attempt(Self::ty),
                (_, ")") => params_end = token.span.end,
                (_, "(" | ",") if params_end == name.end && !self.is("do") => {
                    let untyped = |parser: &mut Self| {
                        let is_inout = parser.eat_inout();
                        parser.expect_name("a name").map(|name| Param { name, ty: None, is_inout })
                    };
                    params.extend(self.attempt(Self::parameter).or_else(|| self.attempt(untyped)));
                }
                _ => {}
            }
        }
        self.skip_line();
        let body = self.body();
        Some(Function {
            name,
            whole: name.to(self.last_code()),
            params,
            params_end,
            result,
            rust: None,
            has_body: true,
            body,
        })
    }

    fn broken_type(&mut self, keyword: &str) -> Option<TypeDefinition> {
        let name = self.attempt(|parser| parser.expect_name("a name"))?;
        self.skip_line();
        let members = match keyword {
            "record" => Members::Fields(self.listed(Self::field_line)),
            _ => Members::Cases(self.listed(Self::case)),
        };
        Some(TypeDefinition { name, whole: name.to(self.last_code()), rust: None, members })
    }

    /// The statements among the indented lines, under whatever clauses they stand.
    fn body(&mut self) -> Block {
        let mut block = Block::new();
        self.indented_lines(&mut block, Item::Statement);
        block
    }

    fn indented_lines(&mut self, block: &mut Block, item: Item) {
        self.each_indented_line(&mut |parser| match parser.peek().kind {
            Kind::Dash
                if parser.peek_at(2).kind != Kind::Colon
                    || !is_clause(parser.text(parser.peek_at(1))) =>
            {
                parser.item(block, item)
            }
            _ => {
                let (start, span) = (parser.at, parser.peek().span);
                parser.eat_kind(Kind::Dash);
                parser.at += usize::from(is_clause(parser.text(parser.peek())));
                block.push(Stmt { kind: Self::mentioning(parser.fragments(), Block::new()), span });
                parser.note_damage(start);
            }
        });
    }

    /// The items after the dashes among the indented lines, less those that have an error.
    fn listed<T>(&mut self, item: fn(&mut Self) -> Parsed<T>) -> Vec<T> {
        let mut items = Vec::new();
        self.each_indented_line(&mut |parser| {
            let start = parser.at;
            if !parser.eat_kind(Kind::Dash) {
                parser.skip_line();
            } else if let Ok(parsed) = item(parser) {
                items.push(parsed);
            } else {
                parser.recover(start);
            }
        });
        items
    }

    /// Calls `line` at the start of each indented line that the calls before it have left.
    fn each_indented_line(&mut self, line: &mut dyn FnMut(&mut Self)) {
        let start = self.at;
        if !self.eat_kind(Kind::Indent) {
            return;
        }
        let read = self.nested(|parser| {
            while !matches!(parser.peek().kind, Kind::Dedent | Kind::Eof) {
                match parser.peek().kind {
                    Kind::Indent => parser.each_indented_line(line),
                    _ => line(parser),
                }
            }
            parser.next();
            Ok(())
        });
        if read.is_err() {
            self.recover(start);
        }
    }
}

fn is_clause(word: &str) -> bool {
    matches!(word, "do" | "then" | "elif" | "else" | "fails" | "rust")
}
