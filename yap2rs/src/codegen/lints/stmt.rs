//! The lints of statements, and of neighbouring ones.

use super::{Linter, is_known};
use crate::codegen::facts::last_statement;
use crate::ir::{self, Builtin, Expr, ExprKind, Function, LocalId, Op, Stmt, Type};

impl Linter<'_> {
    pub(super) fn block(&mut self, block: &[Stmt]) {
        let code: Vec<&Stmt> = block.iter().filter(|stmt| !stmt.is_trivia()).collect();
        for (index, stmt) in code.iter().enumerate() {
            self.neighbours(&code[index..]);
            self.stmt(stmt);
            stmt.target().into_iter().for_each(|local| self.local(local));
            stmt.exprs().for_each(|expr| expr.walk(&mut |part| self.expr(part)));
            stmt.blocks().for_each(|inner| self.block(inner));
        }
    }

    fn neighbours(&mut self, stmts: &[&Stmt]) {
        if let [Stmt::Let(list, empty) | Stmt::Assign(list, empty), Stmt::Eval(next), ..] = stmts {
            let is_empty = matches!(empty.as_op(), Some((Op::List, [])));
            self.allow(
                is_empty && next.changed_local() == Some(*list),
                "clippy::vec_init_then_push",
            );
        }
        if let [first, second, rest @ ..] = stmts
            && let (Some((a, from_a)), Some((b, from_b))) = (self.copy(first), self.copy(second))
        {
            self.allow(from_a == b && from_b == a, "clippy::almost_swapped");
            let third = rest.first().and_then(|third| self.copy(third));
            self.allow(
                from_a == b && third.is_some_and(|(c, from_c)| c == from_b && from_c == a),
                "clippy::manual_swap",
            );
        }
        if let [Stmt::If(first, _), Stmt::If(second, _), ..] = stmts {
            let local = limited(&first[0].1);
            self.allow(local.is_some() && local == limited(&second[0].1), "clippy::manual_clamp");
        }
        if let [Stmt::Declare(locals), Stmt::If(..), ..] = stmts {
            self.allow(
                locals
                    .iter()
                    .map(|&local| self.function[local].ty.layers().count() + 1)
                    .sum::<usize>()
                    > 8,
                "clippy::type_complexity",
            );
        }
    }

    /// The names of the target and the source of a statement that copies one plain place to another.
    fn copy(&self, stmt: &Stmt) -> Option<(String, String)> {
        fn path(function: &Function, place: &Expr) -> Option<String> {
            match place.as_op() {
                Some((Op::Field(field), [base])) => {
                    Some(format!("{}.{field}", path(function, base)?))
                }
                _ => Some(function[place.as_local()?].name.clone()),
            }
        }
        match stmt {
            Stmt::Let(local, value) | Stmt::Assign(local, value) => {
                Some((self.function[*local].name.clone(), path(self.function, value)?))
            }
            Stmt::Eval(store) if matches!(store.as_op(), Some((Op::Store, _))) => Some((
                path(self.function, &store.args()[1])?,
                path(self.function, &store.args()[0])?,
            )),
            _ => None,
        }
    }

    pub(super) fn stmt(&mut self, stmt: &Stmt) {
        match stmt {
            Stmt::Let(local, value)
                if value.as_text().is_some() && !self.function[*local].usage.is_mutable =>
            {
                self.literals.push(*local)
            }
            Stmt::If(arms, otherwise) => {
                let blocks: Vec<_> = stmt.blocks().collect();
                let is_decided = |block: &&ir::Block| matches!(block.last(), Some(Stmt::If(inner, _)) if is_known(&inner[0].0));
                self.allow(blocks.iter().any(is_decided), "clippy::if_same_then_else");
                self.allow(
                    arms.iter().filter_map(|(_, body)| limited(body)).nth(1).is_some(),
                    "clippy::manual_clamp",
                );
                self.allow(
                    blocks.windows(2).any(|pair| {
                        self.are_alike(pair[0], pair[1])
                            && !(pair[1].is_empty() && std::ptr::eq(pair[1], otherwise))
                    }),
                    "clippy::if_same_then_else",
                );
                let is_bool = |part: &Expr| matches!(part.kind, ExprKind::Bool(_));
                let may_fold = |test: &Expr| is_known(test) || test.any(&is_bool);
                let repeats = |(index, (condition, _)): (usize, &(Expr, _))| {
                    arms[..index].iter().rev().take(64).any(|(other, _)| {
                        other.is_like(condition) || may_fold(other) && may_fold(condition)
                    })
                };
                self.allow(arms.iter().enumerate().any(repeats), "clippy::ifs_same_cond");
                let tests_key = |condition: &Expr| {
                    condition.any(&|part| matches!(part.as_builtin(), Some((Builtin::Contains, [map, key])) if matches!(map.ty, Type::Map(..)) && key.ty.is_copy()))
                };
                let mut puts = false;
                if arms.iter().any(|(condition, _)| tests_key(condition)) {
                    ir::walk_exprs(std::slice::from_ref(stmt), &mut |expr| {
                        puts |= matches!(expr.as_op(), Some((Op::Put, _)))
                    });
                }
                self.allow(puts, "clippy::map_entry");
                let gives_bool = |block: &[Stmt]| matches!(last_statement(block), Some(Stmt::Return(Some(value)) | Stmt::Assign(_, value)) if matches!(value.kind, ExprKind::Bool(_)));
                let is_bare = |block: &[Stmt]| {
                    block.iter().filter(|stmt| !stmt.is_trivia()).count() == 1 && gives_bool(block)
                };
                if is_bare(otherwise) && arms.last().is_some_and(|(_, body)| is_bare(body)) {
                    self.lints.extend(["clippy::needless_bool", "clippy::needless_bool_assign"]);
                }
            }
            Stmt::While(condition, body) => {
                self.allow(
                    condition.is_none() && last_statement(body).is_none(),
                    "clippy::empty_loop",
                );
                let is_fixed = |condition: &Expr| {
                    let is_called = condition.effects.acts || condition.effects.changes;
                    !is_called
                        && !condition.any(&|part| {
                            part.as_local().is_some_and(|local| is_written(body, local))
                        })
                };
                self.allow(
                    condition.as_ref().is_some_and(is_fixed),
                    "clippy::while_immutable_condition",
                );
                self.allow(ir::diverges(body) && !ends_in_continue(body), "clippy::never_loop");
            }
            Stmt::For(each) => {
                self.allow(
                    ir::diverges(&each.body) && !ends_in_continue(&each.body),
                    "clippy::never_loop",
                );
                self.allow(
                    matches!(each.source.as_op(), Some((Op::List, [_]))),
                    "clippy::single_element_loop",
                );
                if let Some((Builtin::Range, [start, end, _])) = each.source.as_builtin() {
                    let is_ordinary = matches!((self.int(start), self.int(end), each.source.args()[2].as_int()), (Some(a), Some(b), Some(step)) if a != b && (a < b) == (step > 0));
                    self.allow(
                        is_known(start) && is_known(end) && !is_ordinary,
                        "clippy::reversed_empty_ranges",
                    );
                    self.allow(
                        [start, end].iter().any(|bound| {
                            bound.as_local().is_some_and(|local| is_written(&each.body, local))
                        }),
                        "clippy::mut_range_bound",
                    );
                }
                let pushes_same = |stmt: &Stmt| match stmt {
                    Stmt::Eval(push) => {
                        matches!(push.as_op(), Some((Op::Builtin(Builtin::Push, _) | Op::Modify(_), [list, item])) if matches!(list.ty, Type::List(_)) && item.height <= 1 && !item.mentions(each.local) && item.is_pure())
                    }
                    _ => false,
                };
                self.allow(
                    !self.function[each.local].usage.is_read && each.body.iter().any(pushes_same),
                    "clippy::same_item_push",
                );
            }
            _ => {}
        }
    }

    fn are_alike(&self, first: &[Stmt], second: &[Stmt]) -> bool {
        let (mut first, mut second) = (
            first.iter().filter(|stmt| !stmt.is_trivia()),
            second.iter().filter(|stmt| !stmt.is_trivia()),
        );
        let same_expr = |a: &Expr, b: &Expr| {
            let (mut left, mut right) = (Vec::new(), Vec::new());
            a.walk(&mut |part| left.push(part));
            b.walk(&mut |part| right.push(part));
            let same_node = |(a, b): (&&Expr, &&Expr)| match (&a.kind, &b.kind) {
                (ExprKind::Local(a, _), ExprKind::Local(b, _)) => {
                    self.function[*a].name == self.function[*b].name
                }
                (ExprKind::Op(op, _), ExprKind::Op(other, _)) => op == other,
                _ => a.is_like(b),
            };
            !a.effects.fails && left.len() == right.len() && left.iter().zip(&right).all(same_node)
        };
        let name = |stmt: &Stmt| {
            stmt.target()
                .filter(|&local| self.function[local].usage.is_read)
                .map(|local| &self.function[local].name)
        };
        let is_idle = |stmt: &Stmt| {
            matches!(stmt, Stmt::Let(_, value) if value.is_pure()) && name(stmt).is_none()
        };
        let same_stmt = |a: &Stmt, b: &Stmt| {
            std::mem::discriminant(a) == std::mem::discriminant(b)
                && name(a) == name(b)
                && (is_idle(a) && is_idle(b)
                    || a.exprs().zip(b.exprs()).all(|(a, b)| same_expr(a, b)))
                && a.blocks().zip(b.blocks()).all(|(a, b)| self.are_alike(a, b))
        };
        first.all(|a| second.next().is_some_and(|b| same_stmt(a, b))) && second.next().is_none()
    }
}

fn is_written(block: &[Stmt], local: LocalId) -> bool {
    let mut is_written = false;
    ir::walk(block, &mut |stmt| {
        is_written |= stmt.target() == Some(local)
            || stmt.exprs().any(|expr| expr.any(&|part| part.changed_local() == Some(local)))
    });
    is_written
}

/// The variable that a block only sets to a constant number, as one side of a clamp does.
fn limited(block: &[Stmt]) -> Option<LocalId> {
    let mut code = block.iter().filter(|stmt| !stmt.is_trivia());
    match (code.next(), code.next()) {
        (Some(Stmt::Assign(local, limit)), None)
            if is_known(limit) && limit.ty != Type::Bool && limit.ty.is_copy() =>
        {
            Some(*local)
        }
        _ => None,
    }
}

fn ends_in_continue(block: &[Stmt]) -> bool {
    block.iter().any(|stmt| {
        matches!(stmt, Stmt::Continue)
            || matches!(stmt, Stmt::If(..)) && stmt.blocks().any(|inner| ends_in_continue(inner))
    })
}
