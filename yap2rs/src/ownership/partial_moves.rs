//! Moves a part out of its container, instead of cloning it, when it is about to be overwritten.
//!
//! ```text
//! before                              after
//! grid[i] = g(grid[i].clone());       grid[i] = g(take(&mut grid[i]));
//!
//! let child = get(node, c, {});       let child = node.remove(&c).unwrap_or_default();
//! let grown = add(child);             let grown = add(child);
//! node.insert(c, grown);              node.insert(c, grown);
//! ```
//!
//! This leaves a gap, which nothing may see. So from the read to the store that fills the gap, nothing
//! else may mention the container, change the place's keys, or jump. A field of an owned local needs
//! none of this, since Rust lets it be moved out and assigned again.

use super::Signatures;
use crate::ir::{
    self, Block, DeclaredType, Expr, ExprKind, Function, Local, LocalId, Mode, Op, Passing, Stmt,
    Type, UseIndex,
};

/// The most statements from the read to the store. The limit keeps the pass linear.
const MAX_DISTANCE: usize = 8;

pub(super) fn run(function: &mut Function, signatures: &Signatures, types: &[DeclaredType]) {
    let is_written =
        UseIndex::of(function).locals.iter().map(|uses| !uses.writes.is_empty()).collect();
    Mover { locals: &mut function.locals, is_written, signatures, types }.block(&mut function.body);
}

struct Mover<'a> {
    locals: &'a mut Vec<Local>,
    is_written: Vec<bool>,
    signatures: &'a Signatures,
    types: &'a [DeclaredType],
}

impl Mover<'_> {
    fn block(&mut self, stmts: &mut Block) {
        for mut stmt in std::mem::replace(stmts, Vec::with_capacity(stmts.len())) {
            stmt.blocks_mut().for_each(|inner| self.block(inner));
            if let Stmt::Eval(store) = &mut stmt
                && let Some(place) = self.overwritten(store)
            {
                self.take_before(store, &place, stmts);
            }
            stmts.push(stmt);
        }
    }

    /// The place that a store overwrites, if its old value is worth taking and can be taken.
    fn overwritten(&self, store: &Expr) -> Option<Expr> {
        let (place, has_empty_value) = match store.as_op()? {
            (Op::Store, [value, place]) => {
                (place.clone(), ir::has_empty_value(&value.ty, self.types))
            }
            // An entry can be removed, since a `Put` adds it again.
            (Op::Put, [map, key, value])
                if !value.ty.is_copy() && (map.ty.is_dyn() || !key.ty.is_dyn()) =>
            {
                (
                    Expr::op(
                        Op::Item,
                        vec![map.clone(), key.clone()],
                        value.ty.clone(),
                        store.span,
                    ),
                    true,
                )
            }
            _ => return None,
        };
        let is_owned_field = place.as_field_path().is_some_and(|(local, path)| {
            let usage = &self.locals[local.0].usage;
            path.len() == 1 && usage.mode == Mode::Owned && usage.shared_by.is_none()
        });
        // After an error, the host would find the gap in its own data.
        let is_hosts = place.any(&|part| part.ty.holds_host_item() || part.ty.has_host_part());
        let is_repeatable = !place.effects.has_side_effects && !place.effects.mutates_local;
        (has_empty_value && is_repeatable && !is_hosts && !is_owned_field).then_some(place)
    }

    /// Takes the place where it was last read: in the store's own value, or in a statement before.
    fn take_before(&mut self, store: &mut Expr, place: &Expr, before: &mut Block) {
        let is_put = store.is(&Op::Put);
        let value = &mut store.args_mut()[if is_put { 2 } else { 0 }];
        if value.overlaps(place) {
            if self.take_in(value, place, is_put, true) && is_put {
                // The map cannot be borrowed for the `Put` meanwhile.
                let local = LocalId(self.locals.len());
                self.locals.push(Local::temporary("value", value.ty.clone()));
                let read = Expr::local(local, value.ty.clone(), value.span);
                before.push(Stmt::Let(local, std::mem::replace(value, read)));
            }
            return;
        }
        let changes_key = |expr: &Expr| {
            expr.any(&|part| part.changed_local().is_some_and(|local| place.mentions(local)))
        };
        for stmt in before.iter_mut().rev().filter(|stmt| !stmt.is_trivia()).take(MAX_DISTANCE) {
            let mut is_in_the_way = false;
            ir::walk(std::slice::from_ref(stmt), &mut |inner| {
                is_in_the_way |=
                    matches!(inner, Stmt::Break | Stmt::Continue | Stmt::Restart | Stmt::Return(_))
                        || inner.target().is_some_and(|target| place.mentions(target))
                        || inner.exprs().any(|expr| changes_key(expr) || expr.overlaps(place));
            });
            if let Stmt::Let(local, value) | Stmt::Assign(local, value) = stmt
                && value.overlaps(place)
                && !place.mentions(*local)
                && !changes_key(value)
                && self.locals[local.0].usage.mode == Mode::Owned
            {
                self.take_in(value, place, is_put, self.is_written.get(local.0) == Some(&true));
            }
            if is_in_the_way {
                return;
            }
        }
    }

    /// Takes the place in a value that mentions it once. `is_consumed` is about the value itself.
    fn take_in(&self, value: &mut Expr, place: &Expr, may_remove: bool, is_consumed: bool) -> bool {
        let is_named = |part: &Expr| {
            part.as_local().is_some_and(|local| self.locals[local.0].ends_before_replacement)
        };
        overlapping_mentions(value, place) == 1
            && !value.any(&is_named)
            && self.take(value, place, may_remove, is_consumed)
    }

    fn take(&self, value: &mut Expr, place: &Expr, may_remove: bool, is_consumed: bool) -> bool {
        let is_found = may_remove
            && matches!(value.ty, Type::MaybeUnset(_))
            && value.operands_of(&Op::Find).is_some_and(|args| {
                args.iter().zip(place.args()).all(|(own, other)| own.is_same_as(other))
            });
        if is_found || value.is_same_as(place) {
            if is_consumed {
                let (ty, span) = (value.ty.clone(), value.span);
                *value = Expr::op(Op::Take, vec![value.take()], ty, span);
            }
            return is_consumed;
        }
        let ExprKind::Op(op, operands) = &mut value.kind else { return false };
        let mut is_taken = false;
        for (index, operand) in operands.iter_mut().enumerate() {
            let is_passed = matches!(
                self.signatures.passing(op, index, operand),
                Passing::Own | Passing::Reuse
            );
            is_taken |= match op {
                Op::Call(_)
                | Op::Builtin(_)
                | Op::Some
                | Op::Construct { .. }
                | Op::Tuple
                | Op::List
                | Op::Map
                | Op::Record(_)
                | Op::Arith(..)
                | Op::OrElse
                | Op::Convert
                | Op::RequireResult(_) => self.take(operand, place, may_remove, is_passed),
                Op::Unwrap => self.take(operand, place, may_remove, is_consumed),
                _ => false,
            };
        }
        value.effects.mutates_local |= is_taken;
        is_taken
    }
}

fn overlapping_mentions(value: &Expr, place: &Expr) -> usize {
    match value.as_field_path() {
        Some(_) => usize::from(value.overlaps(place)),
        None => value.args().iter().map(|arg| overlapping_mentions(arg, place)).sum(),
    }
}
