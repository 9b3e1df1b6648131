//! Evaluates expressions of type `int`, `float` and `bool` without wrapping their values in slots.
//!
//! These are the commonest nodes, and their static types say which arithmetic applies. Each method
//! takes the nodes that it knows, and leaves the rest to [`Evaluator::general`].

use super::{Evaluator, Frame, Outcome, Returned, at, ops};
use crate::builtins::Slot;
use crate::builtins::collections::LEN;
use crate::ir::{Arith, Compare, Expr, ExprKind, FunctionId, Op, Overflow, Type};
use crate::runtime::common::integer::nonzero;
use crate::runtime::copied::number::Number;
use crate::runtime::copied::value::Value;

impl Evaluator<'_> {
    #[inline(always)]
    pub(super) fn int(&mut self, expr: &Expr, frame: &mut Frame<'_>) -> Outcome<i64> {
        match frame.int_leaf(expr) {
            Some(n) => Ok(n),
            None => self.int_operation(expr, frame),
        }
    }

    fn int_operation(&mut self, expr: &Expr, frame: &mut Frame<'_>) -> Outcome<i64> {
        match expr.as_op() {
            Some((&Op::Arith(arith, overflow), [left, right])) => {
                let (a, b) = (self.int(left, frame)?, self.int(right, frame)?);
                let exact = match arith {
                    Arith::Add => a.checked_add(b),
                    Arith::Sub => a.checked_sub(b),
                    Arith::Mul => a.checked_mul(b),
                    Arith::Div => a.checked_div(b),
                    Arith::Rem => a.checked_rem(b),
                    Arith::Pow => None,
                };
                let Some(exact) = exact else { return inexact(arith, overflow, [a, b], expr) };
                return Ok(exact);
            }
            Some((&Op::Call(id), args)) if !expr.effects.mutates_local => {
                return self.int_call(id, args, expr, frame);
            }
            Some((Op::NonZero, [divisor])) => return at(nonzero(self.int(divisor, frame)?), expr),
            Some((Op::Builtin(call), [list])) if call.builtin == &LEN => {
                if let Some(Value::List(list)) = frame.peek(list) {
                    return Ok(list.len() as i64);
                }
            }
            _ => {
                if let Some(Value::Int(n)) = frame.peek(expr) {
                    return Ok(*n);
                }
            }
        }
        Ok(if let Some(Slot::Value(Value::Int(n))) = self.general(expr, frame)? { n } else { 0 })
    }

    #[inline(never)]
    fn int_call(
        &mut self,
        id: FunctionId,
        args: &[Expr],
        call: &Expr,
        frame: &mut Frame<'_>,
    ) -> Outcome<i64> {
        let Returned { int, other } = self.call(id, args, call, frame)?;
        Ok(int.or_else(|| other?.into_value().as_int().ok()).unwrap_or_default())
    }

    pub(super) fn float(&mut self, expr: &Expr, frame: &mut Frame<'_>) -> Outcome<f64> {
        match (&expr.kind, expr.args()) {
            (ExprKind::Float(x), _) => return Ok(*x),
            (ExprKind::Op(Op::Arith(arith, _), _), [left, right]) => {
                let (a, b) = (self.float(left, frame)?, self.float(right, frame)?);
                return Ok(match arith {
                    Arith::Add => a + b,
                    Arith::Sub => a - b,
                    Arith::Mul => a * b,
                    Arith::Div => a / b,
                    Arith::Rem => a % b,
                    Arith::Pow => a.powf(b),
                });
            }
            (ExprKind::Op(Op::NonZero, _), [divisor]) => {
                return at(nonzero(self.float(divisor, frame)?), expr);
            }
            (ExprKind::Op(Op::ToFloat, _), [n]) if matches!(n.ty, Type::Int) => {
                return Ok(self.int(n, frame)? as f64);
            }
            _ => {}
        }
        if let Some(Value::Float(x)) = frame.peek(expr) {
            return Ok(*x);
        }
        Ok(if let Some(Slot::Value(Value::Float(x))) = self.general(expr, frame)? {
            x
        } else {
            0.0
        })
    }

    pub(super) fn is_true(&mut self, expr: &Expr, frame: &mut Frame<'_>) -> Outcome<bool> {
        match expr.as_op() {
            Some((&Op::Compare(compare), [left, right])) => match left.ty {
                Type::Int | Type::Sized(_) => {
                    return Ok(holds(self.int(left, frame)?, compare, self.int(right, frame)?));
                }
                Type::Float => {
                    return Ok(holds(self.float(left, frame)?, compare, self.float(right, frame)?));
                }
                _ => {}
            },
            Some((Op::And, [a, b])) => {
                return Ok(self.is_true(a, frame)? && self.is_true(b, frame)?);
            }
            Some((Op::Or, [a, b])) => return Ok(self.is_true(a, frame)? || self.is_true(b, frame)?),
            Some((Op::Not, [a])) => return Ok(!self.is_true(a, frame)?),
            _ => {
                if let Some(Value::Bool(value)) = frame.peek(expr) {
                    return Ok(*value);
                }
            }
        }
        Ok(matches!(self.general(expr, frame)?, Some(Slot::Value(Value::Bool(true)))))
    }
}

/// Arithmetic that wraps, fails or raises to a power.
#[inline(never)]
fn inexact(arith: Arith, overflow: Overflow, [a, b]: [i64; 2], expr: &Expr) -> Outcome<i64> {
    at(ops::arith(arith, overflow, Number::Int(a), Number::Int(b)).and_then(Number::only_int), expr)
}

#[inline(always)]
fn holds<T: PartialOrd>(a: T, compare: Compare, b: T) -> bool {
    match compare {
        Compare::Eq => a == b,
        Compare::Ne => a != b,
        Compare::Lt => a < b,
        Compare::Le => a <= b,
        Compare::Gt => a > b,
        Compare::Ge => a >= b,
    }
}
