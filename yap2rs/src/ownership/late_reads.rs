//! Removes the reads that come after the place where a local could have been moved.
//!
//! ```text
//! before                                     after
//! s = visit(s, s.dist[u] + 1)                let value = s.dist[u] + 1
//!                                            s = visit(s, value)
//!
//! match a {                                  match a {
//!     Node(l, r) => if c { f(l) } else { a }     Node(l, r) => if c { f(l) } else { Node(l, r) }
//! }                                          }
//! ```
//!
//! In the first, an operand runs early. The operands before it that can fail or be seen do so too, in
//! their order. In the second, the whole is made again from its parts, so that the pattern can move
//! them out of it.

use super::Signatures;
use crate::builtins::Sharing;
use crate::ir::{
    self, Block, DeclaredType, Expr, ExprKind, Function, Local, LocalId, Mode, Op, Passing, Stmt,
    UseIndex,
};

pub(super) fn run(function: &mut Function, signatures: &Signatures, types: &[DeclaredType]) {
    let uses = UseIndex::of(function);
    let mut pass = Pass { locals: &mut function.locals, uses: &uses, signatures, types, next: 0 };
    pass.block(&mut function.body);
}

struct Pass<'a> {
    locals: &'a mut Vec<Local>,
    uses: &'a UseIndex,
    signatures: &'a Signatures,
    types: &'a [DeclaredType],
    /// The number, in `uses`, of the next statement to visit.
    next: usize,
}

impl Pass<'_> {
    fn block(&mut self, stmts: &mut Block) {
        for mut stmt in std::mem::replace(stmts, Vec::with_capacity(stmts.len())) {
            let at = self.next;
            self.next += 1;
            // A comprehension is printed as a chain of closures only while it keeps its shape.
            if matches!(&stmt, Stmt::For(each) if each.is_comprehension) {
                self.next = self.uses.ends[at];
            } else {
                stmt.blocks_mut().for_each(|inner| self.block(inner));
            }
            let (uses, target) = (self.uses, stmt.target());
            let is_last = |local: LocalId| uses.locals[local.0].last == at || target == Some(local);
            match &mut stmt {
                Stmt::Return(Some(value)) => self.hoist(value, &|_| true, stmts),
                Stmt::Let(local, value) if self.locals[local.0].is_unpacked => {
                    self.hoist(value, &|_| true, stmts)
                }
                Stmt::Let(_, value) | Stmt::Assign(_, value) => self.hoist(value, &is_last, stmts),
                Stmt::Match(subject, arms) => {
                    arms.iter_mut().for_each(|arm| _ = self.rebuild(subject, arm))
                }
                _ => {}
            }
            stmts.push(stmt);
        }
    }

    fn is_movable(&self, local: LocalId) -> bool {
        let Local { ty, usage, .. } = &self.locals[local.0];
        let is_small = ty.is_copy()
            || *ty == ir::Type::Str
            || ty.as_declared().is_some_and(|declared| self.types[declared.id.0].is_plain_data);
        usage.mode == Mode::Owned
            && usage.shared_by.is_none()
            && !is_small
            && local.0 < self.uses.locals.len()
    }

    /// Runs early the operands of a call that read what an operand before them could move.
    fn hoist(&mut self, value: &mut Expr, is_last: &dyn Fn(LocalId) -> bool, before: &mut Block) {
        let mutates = value.effects.mutates_local;
        let ExprKind::Op(op, args) = &mut value.kind else { return };
        if matches!(op, Op::Some | Op::Convert | Op::RequireResult(_)) {
            return self.hoist(&mut args[0], is_last, before);
        }
        let extends = matches!(op, Op::Builtin(call) if call.builtin.sharing == Sharing::Extends);
        if mutates || !extends && !matches!(op, Op::Call(_) | Op::Construct { .. } | Op::Tuple) {
            return;
        }
        let could_move = |index: usize| {
            let arg: &Expr = &args[index];
            self.signatures.passing(op, index, arg) == Passing::Own
                && arg.is_plain_part()
                && !arg.ty.is_copy()
                && arg.root().is_some_and(|root| self.is_movable(root) && is_last(root))
        };
        let is_late = |index: usize| {
            let is_own_value = extends || args[index].ty.is_copy() || args[index].is_call();
            is_own_value
                && (0..index)
                    .any(|earlier| could_move(earlier) && args[index].overlaps(&args[earlier]))
        };
        let late: Vec<bool> = (0..args.len()).map(is_late).collect();
        let count = late.iter().rposition(|&is_late| is_late).map_or(0, |last| last + 1);
        for (arg, _) in
            args[..count].iter_mut().zip(late).filter(|(arg, is_late)| *is_late || !arg.is_pure())
        {
            let read = Expr::local(LocalId(self.locals.len()), arg.ty.clone(), arg.span);
            before
                .push(Stmt::Let(LocalId(self.locals.len()), std::mem::replace(arg, read.clone())));
            self.locals.push(Local::temporary("value", read.ty));
        }
    }

    /// Makes the subject again wherever the arm hands it on, if the arm does nothing else with it and
    /// hands on some of its parts too.
    fn rebuild(&self, subject: &Expr, arm: &mut ir::Arm) -> Option<()> {
        let whole = subject.as_local().filter(|&local| {
            self.is_movable(local) && self.uses.locals[local.0].writes.is_empty()
        })?;
        let (&[ir::Pattern::Case(case)], declared) =
            (arm.patterns.as_slice(), subject.ty.as_declared()?)
        else {
            return None;
        };
        let count = self.types[declared.id.0].definition.cases[case].fields.len();
        let part = |(field, stmt): (usize, &Stmt)| match stmt {
            Stmt::Let(local, value)
                if value.is(&Op::CaseField { case, field })
                    && self.uses.locals[local.0].writes.is_empty() =>
            {
                Some(Expr::local(*local, value.ty.clone(), value.span))
            }
            _ => None,
        };
        let (bindings, rest) = arm.body.split_at_mut_checked(count)?;
        let parts: Vec<Expr> = bindings.iter().enumerate().map(part).collect::<Option<_>>()?;
        let mut mentions = 0;
        ir::walk_exprs(rest, &mut |expr| mentions += usize::from(expr.as_local() == Some(whole)));
        let is_handed_on = |part: &Expr| {
            !part.ty.is_copy()
                && part.as_local().is_some_and(|local| self.handovers(rest, local) > 0)
        };
        if mentions != self.handovers(rest, whole) || !parts.iter().any(is_handed_on) {
            return None;
        }
        let mut remake = |expr: &mut Expr| {
            if expr.as_local() == Some(whole) {
                *expr = Expr::op(
                    Op::Construct { case, fields: (0..count).collect() },
                    parts.clone(),
                    subject.ty.clone(),
                    expr.span,
                );
            }
        };
        ir::walk_mut(rest, &mut |stmt| stmt.exprs_mut().for_each(|expr| expr.rewrite(&mut remake)));
        Some(())
    }

    /// How often the statements return the local or pass it by value.
    fn handovers(&self, stmts: &[Stmt], local: LocalId) -> usize {
        let mut count = 0;
        ir::walk(stmts, &mut |stmt| {
            count += usize::from(
                matches!(stmt, Stmt::Return(Some(value)) if value.as_local() == Some(local)),
            )
        });
        ir::walk_exprs(stmts, &mut |expr| {
            let Some((op, args)) = expr.as_op() else { return };
            let is_passed = |(index, arg): &(usize, &Expr)| {
                arg.as_local() == Some(local)
                    && self.signatures.passing(op, *index, arg) == Passing::Own
            };
            count += args.iter().enumerate().filter(is_passed).count();
        });
        count
    }
}
