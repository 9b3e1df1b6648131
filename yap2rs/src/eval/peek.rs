//! Reaches a simple place, such as `grid[y][x + 1].mass`, by reference and with no allocation.
//!
//! Nothing here has an effect or reports an error. Where a place is not simple, or an index is out
//! of range, the answer is `None`, and the caller evaluates the same node in the general way.

use super::Frame;
use crate::builtins::Slot;
use crate::ir::{Arith, Expr, ExprKind, LocalId, Op, Type};
use crate::runtime::copied::list::position;
use crate::runtime::copied::value::Value;
use std::sync::Arc;

impl Frame<'_> {
    /// The value of an int literal, or of a local that holds an int.
    #[inline(always)]
    pub(super) fn int_leaf(&self, expr: &Expr) -> Option<i64> {
        match expr.kind {
            ExprKind::Int(n) => Some(n),
            ExprKind::Local(local, _) => match self.locals[local.0] {
                Some(Slot::Value(Value::Int(n))) => Some(n),
                _ => None,
            },
            _ => None,
        }
    }

    #[inline(always)]
    pub(super) fn set_int(&mut self, local: LocalId, value: i64) {
        match &mut self.locals[local.0] {
            Some(Slot::Value(Value::Int(old))) => *old = value,
            slot @ None => std::mem::forget(slot.replace(Slot::Value(Value::Int(value)))),
            slot => *slot = Some(Slot::Value(Value::Int(value))),
        }
    }

    #[inline(always)]
    pub(super) fn peek(&self, place: &Expr) -> Option<&Value> {
        let ExprKind::Local(local, _) = place.kind else { return self.peek_part(place) };
        if let Some(Slot::Value(value)) = &self.locals[local.0] { Some(value) } else { None }
    }

    fn peek_part(&self, place: &Expr) -> Option<&Value> {
        let (base, index) = self.step(place)?;
        if let Value::List(parts) = self.peek(base)? { parts.get(index) } else { None }
    }

    pub(super) fn peek_mut(&mut self, place: &Expr) -> Option<&mut Value> {
        if let Some(local) = place.as_local() {
            let Some(Slot::Value(value)) = &mut self.locals[local.0] else { return None };
            return Some(value);
        }
        let (base, index) = self.step(place)?;
        let Value::List(parts) = self.peek_mut(base)? else { return None };
        Arc::make_mut(parts).get_mut(index)
    }

    /// The place of which this one is a part, and its index in the list that stands for that.
    #[inline(always)]
    fn step<'e>(&self, place: &'e Expr) -> Option<(&'e Expr, usize)> {
        match place.as_op()? {
            (Op::Item, [list, index]) if matches!(list.ty, Type::List(_)) => {
                Some((list, position(self.index(index)?)))
            }
            (Op::Field(field), [base]) => Some((base, *field)),
            (Op::CaseField { field, .. }, [base]) => Some((base, field + 1)),
            _ => None,
        }
    }

    #[inline(always)]
    fn index(&self, index: &Expr) -> Option<i64> {
        self.int_leaf(index).or_else(|| self.computed_index(index))
    }

    fn computed_index(&self, index: &Expr) -> Option<i64> {
        match index.as_op()? {
            (Op::Arith(Arith::Add, _), [a, b]) => self.index(a)?.checked_add(self.index(b)?),
            (Op::Arith(Arith::Sub, _), [a, b]) => self.index(a)?.checked_sub(self.index(b)?),
            (Op::Arith(Arith::Mul, _), [a, b]) => self.index(a)?.checked_mul(self.index(b)?),
            _ => {
                if let Value::Int(n) = self.peek_part(index)? {
                    Some(*n)
                } else {
                    None
                }
            }
        }
    }
}
