//! Converts between types, and checks values against the types that a program declares.
//!
//! Every change of representation is explicit in the IR. A `!` marks a run-time check:
//!
//! ```text
//! n: int       to any              convert(n)
//! v: any       to int              convert!(v)
//! [1, 2]       to [int or float]   [convert(1), convert(2)]
//! xs: [_]      to [int]            nothing in the next build, where `xs` is an `[int]`
//! ```
//!
//! A conversion never changes a value; only [`Builder::coerce`] turns an int into a float. It must
//! not copy shared data, since the copy would miss later changes, so the sites are merged or
//! widened instead. A record cannot be converted either, and is demoted to a map.

use super::builder::Builder;
use crate::builtins::collections::REPEAT;
use crate::diagnostic::{Code, Diagnostic};
use crate::hir::{Kinds, Type};
use crate::ir::{Expr, ExprKind, Op};

impl Builder<'_, '_> {
    /// Gives a value the representation of `to`, with a check if it may not have that type.
    pub(super) fn convert(&mut self, mut expr: Expr, to: &Type) -> Expr {
        if expr.ty == Type::Never || expr.ty.has_layout_of(to) {
            self.inference.merge_sites(&expr.ty, to);
            return expr;
        } else if [&expr.ty, to].into_iter().any(|ty| self.is_shared_or_nullable(ty)) {
            return self.widen_shared(expr, to);
        }
        let (span, is_checked) = (expr.span, expr.is_checked);
        // A literal is rebuilt in the new type, and two widenings collapse into one. A check may
        // move into a literal only if it then sees the same values at the same time. That is not so
        // in general: `repeat(v, 0)` holds no `v`, a later key replaces an earlier one, and later
        // elements may have effects.
        let is_plain_list = matches!(expr.as_op(), Some((Op::List, items)) if items.iter().skip(1).all(Expr::is_pure));
        let can_move_in = is_plain_list || !may_fail(&expr.ty, to);
        let is_repeat = expr.args_of(&REPEAT).is_some();
        match (&mut expr.kind, to) {
            (ExprKind::Op(Op::Convert, args), _) if !is_checked && !args[0].ty.is_dyn() => {
                return self.convert(args[0].take(), to);
            }
            (ExprKind::Op(Op::List, args), Type::List(item)) if can_move_in => {
                let items = args.iter_mut().map(|arg| self.convert(arg.take(), item)).collect();
                return Expr::op(Op::List, items, to.clone(), span);
            }
            (ExprKind::Op(_, args), Type::List(item)) if can_move_in && is_repeat => {
                args[0] = self.convert(args[0].take(), item);
                let repeat =
                    self.builtin(&REPEAT, crate::hir::Overflow::Wrap, std::mem::take(args), span);
                return Expr { ty: to.clone(), ..repeat };
            }
            (ExprKind::Op(Op::Map, args), Type::Map(key, value)) if can_move_in => {
                let args = args
                    .iter_mut()
                    .zip([key, value].into_iter().cycle())
                    .map(|(arg, ty)| self.convert(arg.take(), ty));
                return Expr::op(Op::Map, args.collect(), to.clone(), span);
            }
            _ => {}
        }
        let filled = expr.ty.with_holes_from(to);
        if filled != expr.ty && !self.is_proving() {
            self.fill(&expr, &filled);
        }
        if !filled.has_layout_of(to) || !self.is_variable(&expr) {
            self.inference.records.demote(&expr.ty);
            self.inference.records.demote(to);
        }
        let is_direct = expr.ty.is_dyn()
            || to.is_dyn()
            || (expr.ty.kinds() | to.kinds()).is_within(Kinds::NUMBER)
                && [&expr.ty, to].contains(&&Type::Number);
        if !is_direct {
            let kinds = expr.ty.kinds();
            expr = Expr::op(Op::Convert, vec![expr], Type::Dyn(kinds), span);
        }
        let ty = if to.is_dyn() { Type::Dyn(expr.ty.kinds()) } else { to.clone() };
        let can_fail = is_narrowing(&expr.ty, to);
        Expr::op(Op::Convert, vec![expr], ty, span).checked_if(can_fail)
    }

    fn is_shared_or_nullable(&self, ty: &Type) -> bool {
        self.inference.program.rules.is_shared(ty) || matches!(ty, Type::Null | Type::Nullable(_))
    }

    /// Converts to or from a shared or nullable type. Shared data cannot be copied into another
    /// type, so it only ever becomes nullable or dynamic.
    fn widen_shared(&mut self, expr: Expr, to: &Type) -> Expr {
        let span = expr.span;
        match to {
            _ if expr.ty == Type::Null => Expr::op(Op::Null, Vec::new(), to.clone(), span),
            Type::Nullable(inner) => {
                Expr::op(Op::Some, vec![self.convert(expr, inner)], to.clone(), span)
            }
            _ => {
                self.make_dynamic(&expr.ty);
                Expr::op(Op::Convert, vec![expr], to.clone(), span)
            }
        }
    }

    pub(super) fn dynamic(&mut self, expr: Expr) -> Expr {
        self.convert(expr, &Type::ANY)
    }

    /// Propagates the type that a use needs back to the variable, result or field that `expr`
    /// reads, to fill the holes that an empty list or map left there.
    fn fill(&mut self, expr: &Expr, ty: &Type) {
        match &expr.kind {
            ExprKind::Local(local, _) if local.0 < self.flow.live_ranges.len() => {
                self.widen_range(local.0, ty)
            }
            ExprKind::Constant(id) | ExprKind::Op(Op::Call(id), _) => self.widen_result(id.0, ty),
            ExprKind::Op(Op::RequireSet(_) | Op::RequireResult(_), args) => self.fill(&args[0], ty),
            ExprKind::Op(op @ (Op::Item | Op::Field(_)), args) => match (op, &args[0].ty) {
                (Op::Field(field), Type::Record(id)) => self.widen_field(*id, *field, ty),
                (_, Type::List(_)) => self.fill(&args[0], &Type::list(ty.clone())),
                (_, Type::Map(key, _)) => {
                    self.fill(&args[0], &Type::map((**key).clone(), ty.clone()))
                }
                _ => {}
            },
            _ => {}
        }
    }

    /// Whether [`Self::fill`] reaches a variable, a result or a field, so that the next build needs
    /// no conversion.
    fn is_variable(&self, expr: &Expr) -> bool {
        match &expr.kind {
            ExprKind::Local(local, _) => local.0 < self.flow.live_ranges.len(),
            ExprKind::Constant(_) | ExprKind::Op(Op::Call(_) | Op::Field(_), _) => true,
            ExprKind::Op(Op::RequireSet(_) | Op::RequireResult(_) | Op::Item, args) => {
                self.is_variable(&args[0])
            }
            _ => false,
        }
    }

    /// Like [`Self::convert`], but an int is also accepted for a float.
    pub(super) fn coerce(&mut self, expr: Expr, to: &Type) -> Expr {
        if *to != Type::Float || !expr.ty.kinds().meets(Kinds::INT) {
            return self.convert(expr, to);
        }
        let span = expr.span;
        if let Some(value) = expr.as_int() {
            return Expr::leaf(ExprKind::Float(value as f64), Type::Float, span);
        }
        let number = Type::of(expr.ty.kinds() & Kinds::NUMBER);
        Expr::op(Op::ToFloat, vec![self.convert(expr, &number)], Type::Float, span)
    }

    /// Coerces each operand to its type. The checks must appear to run after all the operands, so
    /// operands are spilled if a check would otherwise precede a later side effect.
    pub(super) fn coerce_all(&mut self, mut operands: Vec<Expr>, types: &[Type]) -> Vec<Expr> {
        let is_checked = |(operand, ty): (&Expr, &Type)| {
            let is_converted = *ty == Type::Float && operand.ty.kinds().is_within(Kinds::NUMBER);
            !is_converted && may_fail(&operand.ty, ty)
        };
        if let Some(first) = operands.iter().zip(types).position(is_checked)
            && let Some(last) = operands
                .iter()
                .rposition(|operand| operand.effects.has_side_effects)
                .filter(|&last| last > first)
        {
            operands[..=last].iter_mut().for_each(|operand| self.spill(operand));
        }
        operands.into_iter().zip(types).map(|(operand, ty)| self.coerce(operand, ty)).collect()
    }

    /// The error to report if the value is not of the declared type.
    pub(super) fn type_mismatch(
        &self,
        expr: &Expr,
        declared: &Type,
        what: &str,
    ) -> Option<Diagnostic> {
        let is_converted = *declared == Type::Float && expr.ty.kinds().meets(Kinds::INT);
        if is_converted || may_fit(&expr.ty, declared) {
            return None;
        }
        let help = match (declared, &expr.ty) {
            (Type::Str, _) => "convert it with `str(...)`",
            (Type::Int, Type::Float | Type::Str) => "convert it with `int(...)`",
            (Type::Float, Type::Str) => "convert it with `float(...)`",
            _ if expr.ty.layers().last() == Some(&Type::Int)
                && declared.layers().last() == Some(&Type::Float) =>
            {
                "ints are not converted inside a list or a map; write `1.0` for `1`"
            }
            _ => "give a value of that type",
        };
        let message = format!("{what} must be `{declared}`, not `{}`", expr.ty);
        Some(Diagnostic::new(Code::TypeMismatch, expr.span, message).help(help))
    }

    /// Converts a value to a bool, or reports a fault about `what` if it can never be one.
    pub(super) fn require_bool(&mut self, expr: Expr, code: Code, what: &str) -> Expr {
        if may_fit(&expr.ty, &Type::Bool) {
            return self.convert(expr, &Type::Bool);
        }
        let help = match expr.ty {
            Type::Int | Type::Float | Type::Number => "compare it, as in `n != 0`",
            Type::Dyn(_) => "compare it with `==`",
            _ => "compare it, as in `len(x) > 0`",
        };
        let diagnostic =
            Diagnostic::new(code, expr.span, format!("{what} must be `bool`, not `{}`", expr.ty));
        self.fault(diagnostic.help(help), [expr])
    }
}

/// Whether a value of type `ty` can have the wanted type, other than by being an empty collection.
pub fn may_fit(ty: &Type, wanted: &Type) -> bool {
    match (ty, wanted) {
        (Type::Never, _) => true,
        (Type::List(item), Type::List(wanted)) => may_fit(item, wanted),
        (Type::Map(key, value), Type::Map(wanted_key, wanted)) => {
            may_fit(key, wanted_key) && may_fit(value, wanted)
        }
        _ => ty.kinds().meets(wanted.kinds()),
    }
}

/// Whether some value of the first type is not of the second, at any depth.
fn may_fail(from: &Type, to: &Type) -> bool {
    match (from, to) {
        (Type::Never, _) | (_, Type::Dyn(_)) => false,
        (Type::Dyn(_), _) => true,
        (Type::List(from), Type::List(to)) => may_fail(from, to),
        (Type::Map(from_key, from), Type::Map(to_key, to)) => {
            may_fail(from_key, to_key) || may_fail(from, to)
        }
        _ => !from.kinds().is_within(to.kinds()),
    }
}

/// Whether a single `Convert` between these types needs a run-time check.
fn is_narrowing(from: &Type, to: &Type) -> bool {
    !to.is_dyn() && (from.is_dyn() || *from == Type::Number)
}
