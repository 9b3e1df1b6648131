//! Checks and lowers statements.

use super::ast::{Expr, ExprKind, Name, Stmt, assigns};
use super::check::{Checker, Type, default_value};
use super::operations::{GET, LENGTH, MEMBER, RANGE, SET};
use crate::diagnostic::Code;
use crate::frontend::common::cursor::{Parsed, fault};
use crate::frontend::common::integers::{arithmetic, literal};
use crate::frontend::common::{binary, branch, call_builtin, eval, expr, variables};
use crate::hir::{self, Block, Compare, Heap, Operator, Overflow, StmtKind, VarId, Width};
use crate::source::Span;

impl Checker<'_> {
    pub fn block(&mut self, stmts: &[Stmt]) -> Parsed<Block> {
        let mut out = Block::new();
        self.scopes.push(Default::default());
        stmts.iter().try_for_each(|stmt| self.stmt(stmt, &mut out))?;
        self.scopes.pop();
        Ok(out)
    }

    pub fn stmt(&mut self, stmt: &Stmt, out: &mut Block) -> Parsed<()> {
        let (kind, span) = match stmt {
            Stmt::Trivia(trivia) => (StmtKind::Trivia(trivia.clone()), Span::default()),
            Stmt::Eval(value) => (StmtKind::Eval(self.discarded_expr(value)?), value.span),
            Stmt::Assign(target, value) => {
                return self.assign(target, value).map(|stmt| out.push(stmt));
            }
            Stmt::Break(span) | Stmt::Continue(span) if self.loops.is_empty() => {
                return fault(
                    Code::Misplaced,
                    *span,
                    "this cannot stand outside a loop",
                    "it belongs in a `while` or a `for`",
                );
            }
            Stmt::Break(span) => (StmtKind::Break, *span),
            Stmt::Continue(span) => {
                out.extend(self.step(*span));
                (StmtKind::Continue, *span)
            }
            Stmt::Return(value, span) => {
                (StmtKind::Return(self.return_value(value.as_ref(), *span, out)?), *span)
            }
            Stmt::Global(names) => return names.iter().try_for_each(|name| self.global(name)),
            Stmt::If(arms, otherwise) => {
                let arms = arms
                    .iter()
                    .map(|(condition, body)| {
                        Ok((self.expect_type(condition, &Type::Bool)?, self.block(body)?))
                    })
                    .collect::<Parsed<Vec<_>>>()?;
                out.extend(
                    arms.into_iter()
                        .rev()
                        .fold(self.block(otherwise)?, |rest, (condition, body)| {
                            vec![branch(condition, body, rest)]
                        }),
                );
                return Ok(());
            }
            Stmt::While(condition, body) => (
                StmtKind::While(
                    self.expect_type(condition, &Type::Bool)?,
                    self.loop_body(None, body)?,
                ),
                condition.span,
            ),
            Stmt::Each(name, source, body) => {
                (self.for_each_loop(name, source, body, out)?, source.span)
            }
            Stmt::Count { name, from, is_up, to, body } => {
                return self.counting_loop(name, [from, to], *is_up, body, out);
            }
        };
        out.push(hir::Stmt { kind, span });
        Ok(())
    }

    fn assign(&mut self, target: &Expr, value: &Expr) -> Parsed<hir::Stmt> {
        let span = self.lines.anchor(target.span);
        match &target.kind {
            ExprKind::Name(name) => {
                match self.scopes.iter().rev().find_map(|scope| scope.get(name)).cloned() {
                    Some(variable) => {
                        Ok(variables::assign(variable.id, self.expect_type(value, &variable.ty)?))
                    }
                    None => {
                        let (value, ty) = self.value(value)?;
                        let var = self.new_variable(name, ty.clone());
                        if self.has_called && self.context.is_none() && self.scopes.len() == 1 {
                            self.reservations.push(variables::reserve(
                                var,
                                default_value(&ty, target.span.after()),
                            ));
                            self.builder.hoist_if_captured(var);
                        }
                        Ok(variables::declare(var, value))
                    }
                }
            }
            ExprKind::Field(base, name) => {
                let (base, ty) = self.field(base, name, span)?;
                Ok(eval(expr(
                    hir::ExprKind::Heap(
                        Heap::Field(name.clone(), &MEMBER),
                        vec![base, self.expect_type(value, &ty)?],
                    ),
                    span,
                )))
            }
            ExprKind::Index(parts) if parts.len() == 2 => {
                let (mut operands, ty) = self.indexing(parts)?;
                operands.push(self.expect_type(value, &ty)?);
                Ok(eval(call_builtin(&SET, operands, span)))
            }
            _ => fault(
                Code::BadTarget,
                span,
                "this cannot be assigned to",
                "the target must be a name, `x[i]` or `x.name`",
            ),
        }
    }

    fn return_value(
        &mut self,
        value: Option<&Expr>,
        span: Span,
        out: &mut Block,
    ) -> Parsed<Option<hir::Expr>> {
        let Some((result, instance)) =
            self.context.as_ref().map(|context| (context.result.clone(), context.instance))
        else {
            return fault(
                Code::Misplaced,
                span,
                "`return` cannot stand outside a function",
                "remove it",
            );
        };
        match value {
            Some(value) if result == Type::Void => {
                out.push(eval(self.expect_type(value, &result)?));
                Ok(None)
            }
            Some(value) => self.expect_type(value, &result).map(Some),
            None if instance.is_some() || result == Type::Void => {
                Ok(instance.map(|instance| variables::read(instance, span)))
            }
            None => fault(
                Code::NoValue,
                span,
                format!("this function must return `{result}`"),
                "give the value after `return`",
            ),
        }
    }

    fn global(&mut self, (name, span): &Name) -> Parsed<()> {
        let global = self.globals.get(name).cloned();
        let visible = self.scopes.iter().rev().find_map(|scope| scope.get(name));
        match global {
            _ if self.context.is_none() => fault(
                Code::Misplaced,
                *span,
                "`global` cannot stand outside a function",
                "remove it",
            ),
            None => Err(self.unknown(
                Code::UndefinedVariable,
                "global",
                name,
                *span,
                self.globals.keys().map(String::as_str),
            )),
            Some(global) if visible.is_some_and(|local| local.id != global.id) => fault(
                Code::Duplicate,
                *span,
                format!("`{name}` is already a local variable"),
                "rename the local one",
            ),
            Some(global) => {
                self.scopes.last_mut().and_then(|scope| scope.insert(name.clone(), global));
                Ok(())
            }
        }
    }

    /// Lowers the body of a loop, followed by the loop's step if it has one.
    fn loop_body(
        &mut self,
        counter: Option<(VarId, &'static str)>,
        body: &[Stmt],
    ) -> Parsed<Block> {
        self.loops.push(counter);
        let mut lowered = self.block(body)?;
        lowered.extend(self.step(Span::default()));
        self.loops.pop();
        Ok(lowered)
    }

    fn step(&self, span: Span) -> Option<hir::Stmt> {
        self.loops.last()?.map(|(counter, symbol)| step_counter(counter, symbol, span))
    }

    /// Lowers `for x in array` to a loop over indices, so that it also visits elements that the
    /// body appends.
    fn for_each_loop(
        &mut self,
        (name, span): &Name,
        source: &Expr,
        body: &[Stmt],
        out: &mut Block,
    ) -> Parsed<StmtKind> {
        let (source, Type::Array(item)) = self.value(source)? else {
            return fault(
                Code::TypeMismatch,
                source.span,
                "only an array can be looped over",
                "to count, write `for i = 0 to n:`",
            );
        };
        let [array, index] =
            ["items'", "index'"].map(|name| self.builder.new_var(name, self.function()));
        out.extend([
            variables::declare(array, source),
            variables::declare(index, literal(0, Width::I32, *span)),
        ]);
        self.scopes.push(Default::default());
        let var = self.new_variable(name, *item);
        let mut lowered = vec![
            variables::declare(
                var,
                call_builtin(
                    &GET,
                    vec![variables::read(array, *span), variables::read(index, *span)],
                    *span,
                ),
            ),
            step_counter(index, "+", *span),
        ];
        lowered.extend(self.loop_body(None, body)?);
        self.scopes.pop();
        let length = call_builtin(&LENGTH, vec![variables::read(array, *span)], *span);
        Ok(StmtKind::While(
            binary(variables::read(index, *span), Operator::Compare(Compare::Lt), length, *span),
            lowered,
        ))
    }

    fn counting_loop(
        &mut self,
        (name, span): &Name,
        [from, to]: [&Expr; 2],
        is_up: bool,
        body: &[Stmt],
        out: &mut Block,
    ) -> Parsed<()> {
        let (first, end) = (self.expect_type(from, &Type::Int)?, self.expect_type(to, &Type::Int)?);
        // The bound is evaluated before every round, so only one that cannot change makes a range.
        let is_fixed = match &to.kind {
            ExprKind::Name(bound) => !assigns(body, bound) && !self.declared_global.contains(bound),
            other => matches!(other, ExprKind::Int(_)),
        };
        self.scopes.push(Default::default());
        let var = self.new_variable(name, Type::Int);
        if is_up && is_fixed && !assigns(body, name) {
            let range =
                expr(hir::ExprKind::Builtin(&RANGE, Overflow::Wrap, vec![first, end]), *span);
            out.push(variables::for_loop(var, range, self.loop_body(None, body)?));
        } else {
            let condition = binary(
                variables::read(var, *span),
                Operator::Compare(if is_up { Compare::Lt } else { Compare::Gt }),
                end,
                *span,
            );
            let body = self.loop_body(Some((var, if is_up { "+" } else { "-" })), body)?;
            out.extend([
                variables::declare(var, first),
                hir::Stmt { kind: StmtKind::While(condition, body), span: *span },
            ]);
        }
        self.scopes.pop();
        Ok(())
    }
}

fn step_counter(counter: VarId, symbol: &str, span: Span) -> hir::Stmt {
    variables::assign(
        counter,
        arithmetic(
            symbol,
            variables::read(counter, span),
            literal(1, Width::I32, span),
            Width::I32,
            span,
        ),
    )
}
