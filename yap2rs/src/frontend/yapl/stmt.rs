//! Checks and lowers statements.
//!
//! The HIR has no `goto`. A function with labels becomes an endless loop over the sections between
//! its labels, with a variable that holds the number of the section to resume at:
//!
//! ```text
//!     a();                   label = 0
//! again:                     loop {
//!     b();                       if label <= 0 { a() }
//!     if (c) goto again;  =>     if label <= 1 { b(); if c { label = 1; restart } }
//! done:                          d()
//!     d();                       return
//!                            }
//! ```
//!
//! `restart` continues the outermost loop, and the test `<=` lets each section fall through to the
//! next. This is right because the parser allows labels only in a function's outermost block, the
//! variables that the sections share are declared before the loop, and the loop's body ends in a
//! `return`.

use super::ast::{Expr, ExprKind, Stmt};
use super::lower::Lowering;
use super::types::Type;
use super::value::Value;
use crate::diagnostic::Code;
use crate::frontend::common::cursor::{Parsed, fault};
use crate::frontend::common::variables;
use crate::frontend::common::{binary, branch, eval, expr};
use crate::hir::{self, Block, Compare, Operator, StmtKind, Trivia};
use crate::source::Span;

impl Lowering<'_> {
    /// Lowers the body of a function, followed by `end`, its implicit `return`.
    pub(super) fn function_body(
        &mut self,
        stmts: &[Stmt],
        end: hir::Stmt,
        out: &mut Block,
    ) -> Parsed<()> {
        self.labels.clear();
        for stmt in stmts {
            if let Stmt::Label(name, span) = stmt
                && self.labels.insert(name.clone(), self.labels.len() as i64 + 1).is_some()
            {
                return fault(
                    Code::Duplicate,
                    *span,
                    format!("the label `{name}` is already defined"),
                    "rename one of them",
                );
            }
        }
        let (span, label) = (end.span, self.builder.new_var("label'", self.function));
        self.label = Some(label);
        // Inner blocks have been flattened, so only the leading declarations are the function's own.
        let leading =
            stmts.iter().take_while(|stmt| matches!(stmt, Stmt::Declare(..) | Stmt::Trivia(..)));
        let declarations = stmts[..leading.count()]
            .iter()
            .rposition(|stmt| matches!(stmt, Stmt::Declare(..)))
            .map_or(0, |last| last + 1);
        out.extend(self.block(&stmts[..declarations], None)?);
        let mut body = Block::new();
        for (index, section) in
            stmts[declarations..].split(|stmt| matches!(stmt, Stmt::Label(..))).enumerate()
        {
            let name = self
                .labels
                .iter()
                .find(|(_, number)| **number == index as i64)
                .map(|(name, _)| Trivia::Comment(format!(" {name}:")));
            body.extend(name.map(|name| hir::Stmt { kind: StmtKind::Trivia(name), span }));
            let (section, number) =
                (self.block(section, None)?, expr(hir::ExprKind::Int(index as i64), span));
            if index == self.labels.len() {
                body.extend(section);
            } else {
                body.push(branch(
                    binary(
                        variables::read(label, span),
                        Operator::Compare(Compare::Le),
                        number,
                        span,
                    ),
                    section,
                    Vec::new(),
                ));
            }
        }
        body.push(end);
        if self.labels.is_empty() {
            out.extend(body);
        } else {
            out.push(variables::declare(label, expr(hir::ExprKind::Int(0), span)));
            out.push(hir::Stmt {
                kind: StmtKind::While(expr(hir::ExprKind::Bool(true), span), body),
                span,
            });
        }
        Ok(())
    }

    /// Lowers a block. `step` is `None` outside a loop, and inside one it holds the loop's optional
    /// step, which a `continue` must run.
    fn block(&mut self, stmts: &[Stmt], step: Option<Option<&Expr>>) -> Parsed<Block> {
        let mut out = Block::new();
        stmts.iter().try_for_each(|stmt| self.stmt(stmt, step, &mut out))?;
        Ok(out)
    }

    fn stmt(&mut self, stmt: &Stmt, step: Option<Option<&Expr>>, out: &mut Block) -> Parsed<()> {
        let (kind, span) = match stmt {
            Stmt::Trivia(trivia) => (StmtKind::Trivia(trivia.clone()), Span::default()),
            Stmt::Label(..) => return Ok(()),
            Stmt::Declare(id, value, mentions_itself) => {
                return self.declare(*id, value.as_ref(), *mentions_itself, out);
            }
            Stmt::Eval(value) => return self.discard(value, out),
            Stmt::If(condition, then, otherwise) => (
                StmtKind::If(
                    vec![(self.condition(condition)?, self.block(then, step)?)],
                    self.block(otherwise, step)?,
                ),
                condition.span,
            ),
            Stmt::Loop { condition, step, body } => {
                let condition = condition
                    .as_ref()
                    .map_or(Ok(expr(hir::ExprKind::Bool(true), Span::default())), |condition| {
                        self.condition(condition)
                    })?;
                let mut last = Block::new();
                step.iter().try_for_each(|step| self.discard(step, &mut last))?;
                let span = condition.span;
                (
                    StmtKind::While(
                        condition,
                        self.block(body, Some(step.as_ref()))?.into_iter().chain(last).collect(),
                    ),
                    span,
                )
            }
            Stmt::Break(span) | Stmt::Continue(span) if step.is_none() => {
                return fault(
                    Code::Misplaced,
                    *span,
                    "this cannot stand outside a loop",
                    "it belongs in a `while` or a `for`",
                );
            }
            Stmt::Break(span) => (StmtKind::Break, *span),
            Stmt::Continue(span) => step
                .flatten()
                .into_iter()
                .try_for_each(|step| self.discard(step, out))
                .map(|()| (StmtKind::Continue, *span))?,
            Stmt::Goto(name, span) => {
                let Some((label, &number)) = self.label.zip(self.labels.get(name)) else {
                    return fault(
                        Code::UndefinedVariable,
                        *span,
                        format!("undefined label `{name}`"),
                        "a label stands in the outermost block of the same function",
                    );
                };
                out.push(variables::assign(label, expr(hir::ExprKind::Int(number), *span)));
                (StmtKind::Restart, *span)
            }
            Stmt::Return(value, span) => {
                match (value, self.program.functions[self.function.0].result.clone()) {
                    (None, Type::Void) => (StmtKind::Return(None), *span),
                    (None, ty) => {
                        return fault(
                            Code::TypeMismatch,
                            *span,
                            "this `return` needs a value",
                            format!("the function's result is `{}`", self.type_name(&ty)),
                        );
                    }
                    (Some(value), Type::Void) => {
                        return fault(
                            Code::TypeMismatch,
                            value.span,
                            "a `void` function cannot return a value",
                            "write `return;`, or give the function a result type",
                        );
                    }
                    (Some(value), ty) => (
                        StmtKind::Return(Some(
                            self.value(value)
                                .and_then(|found| self.lower_as(found, &ty, value.span))?,
                        )),
                        *span,
                    ),
                }
            }
        };
        out.push(hir::Stmt { kind, span });
        Ok(())
    }

    fn condition(&mut self, condition: &Expr) -> Parsed<hir::Expr> {
        self.value(condition).map(|value| self.lower_condition(value, condition.span))
    }

    fn discard(&mut self, node: &Expr, out: &mut Block) -> Parsed<()> {
        if let ExprKind::Binary("=", target, value) = &node.kind {
            return self.assignment(target, value, false, node.span, out).map(drop);
        }
        if let Value::Computed(value, _) | Value::Bool(value, _) = self.value_or_void(node)? {
            out.push(eval(value));
        }
        Ok(())
    }
}
