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
use super::library::{decimal_suffix, float_beside_decimal};
use super::narrowing::as_stored;
use super::proof::Purpose;
use crate::builtins::collections::REPEAT;
use crate::diagnostic::{Code, Diagnostic};
use crate::hir::{Dynamic, Kinds, Type};
use crate::ir::{Conversion, Expr, ExprKind, Op};
use crate::source::Span;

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
        if self.refuse_dynamic(&expr.ty, to, span) {
            return Expr::op(Op::Convert, vec![expr], to.clone(), span);
        }
        let takes_none = to.kinds().meets(Kinds::NULL);
        match (&expr.ty, to) {
            (Type::Int | Type::Number | Type::Dyn(_), Type::Decimal) => {
                return self.int_to_decimal(expr);
            }
            (Type::Nullable(_), _) if expr.is(&Op::Null) && (takes_none || to.is_dyn()) => {
                return Expr::op(
                    Op::Null,
                    Vec::new(),
                    if to.is_dyn() { Type::Dyn(Kinds::NULL) } else { to.clone() },
                    span,
                );
            }
            (Type::Nullable(inner), _) if **inner != Type::Never && !takes_none && !to.is_dyn() => {
                let value = self.require_not_none(expr);
                return self.convert(value, to);
            }
            (_, Type::Nullable(_))
                if expr.narrowed_value().is_some_and(|stored| stored.ty.has_layout_of(to)) =>
            {
                return as_stored(expr);
            }
            (Type::Nullable(_) | Type::Dyn(_), _) => {}
            (_, Type::Nullable(inner)) => {
                return Expr::op(Op::Some, vec![self.convert(expr, inner)], to.clone(), span);
            }
            _ => {}
        }
        // A literal is rebuilt in the new type, and two widenings collapse into one. A check may
        // move into a literal only if it then sees the same values at the same time. That is not so
        // in general: `repeat(v, 0)` holds no `v`, a later key replaces an earlier one, and later
        // elements may have effects.
        let is_plain_list = matches!(expr.as_op(), Some((Op::List | Op::Tuple, items)) if items.iter().skip(1).all(Expr::is_pure));
        let can_move_in = is_plain_list || !may_fail(&expr.ty, to);
        let is_repeat = expr.args_of(&REPEAT).is_some();
        match (&mut expr.kind, to) {
            (ExprKind::Op(Op::Convert, args), _) if !is_checked && !args[0].ty.is_dyn() => {
                return self.convert(args[0].take(), to);
            }
            (ExprKind::Op(Op::Some, args), _) => return self.convert(args[0].take(), to),
            (ExprKind::Op(Op::Tuple, args), Type::Tuple(parts))
                if can_move_in && args.len() == parts.len() =>
            {
                let parts = args
                    .iter_mut()
                    .zip(parts.iter())
                    .map(|(arg, part)| self.convert(arg.take(), part));
                return Expr::op(Op::Tuple, parts.collect(), to.clone(), span);
            }
            (ExprKind::Op(Op::Conditional, args), _) if !to.is_dyn() => {
                let operands = vec![
                    args[0].take(),
                    self.convert(args[1].take(), to),
                    self.convert(args[2].take(), to),
                ];
                return Expr::op(Op::Conditional, operands, to.clone(), span);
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
        if filled != expr.ty && self.inference.purpose == Purpose::Representation {
            self.fill(&expr, &filled);
        }
        if !filled.has_layout_of(to) || !self.is_variable(&expr) {
            self.inference.records.demote(&expr.ty);
            self.inference.records.demote(to);
        }
        if Conversion::is_structural(&expr.ty, to) {
            let can_fail = Conversion::may_fail(&expr.ty, to);
            return Expr::op(Op::Convert, vec![expr], to.clone(), span).checked_if(can_fail);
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

    /// Reports a conversion that would make a tuple, a record or an enum dynamic, and returns
    /// whether it is one. It also notes a conversion that may make `None` dynamic.
    pub(super) fn refuse_dynamic(&mut self, from: &Type, to: &Type, span: Span) -> bool {
        if from.any(&|part| matches!(part, Type::Nullable(_))) && to.any(&Type::is_dyn) {
            self.inference.note_dynamic_none();
        }
        let refused = Conversion::never_dynamic_part(from, to);
        self.findings.extend(refused.map(|(part, kinds)| never_dynamic(part, kinds, span)));
        refused.is_some()
    }

    fn is_shared_or_nullable(&self, ty: &Type) -> bool {
        let rules = self.inference.program.rules;
        rules.is_shared(ty)
            || *ty == Type::Null
            || rules.dynamic == Dynamic::Object && matches!(ty, Type::Nullable(_))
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
            ExprKind::Op(Op::RequireSet(_) | Op::RequireResult(_) | Op::Unwrap, args) => {
                self.fill(&args[0], ty)
            }
            ExprKind::Op(op @ (Op::Item | Op::Field(_)), args) => match (op, &args[0].ty) {
                (Op::Field(field), Type::Record(id)) => self.widen_field(*id, *field, ty),
                (Op::Field(field), Type::Tuple(parts)) => {
                    let mut parts = parts.to_vec();
                    parts[*field] = ty.clone();
                    self.fill(&args[0], &Type::Tuple(parts.into()))
                }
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
        if *to.without_null() != Type::Float || !expr.ty.kinds().meets(Kinds::INT) {
            return self.convert(expr, to);
        }
        let (span, number) = (expr.span, Type::of(expr.ty.kinds() & Kinds::NUMBER));
        if *to != Type::Float && expr.ty.kinds().meets(Kinds::NULL) {
            return Expr::op(
                Op::ToFloat,
                vec![self.convert(expr, &number.or_none())],
                to.clone(),
                span,
            );
        } else if *to != Type::Float {
            return Expr::op(Op::Some, vec![self.coerce(expr, &Type::Float)], to.clone(), span);
        }
        if let Some(value) = expr.as_int() {
            return Expr::leaf(ExprKind::Float(value as f64), Type::Float, span);
        }
        Expr::op(Op::ToFloat, vec![self.convert(expr, &number)], Type::Float, span)
    }

    /// Coerces each operand to its type. The checks must appear to run after all the operands, so
    /// operands are spilled if a check would otherwise precede a later side effect.
    pub(super) fn coerce_all(&mut self, mut operands: Vec<Expr>, types: &[Type]) -> Vec<Expr> {
        let is_checked = |(operand, ty): (&Expr, &Type)| {
            let is_converted =
                *ty.without_null() == Type::Float && operand.ty.kinds().is_within(Kinds::NUMBER);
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
        let is_converted =
            *declared.without_null() == Type::Float && expr.ty.kinds().meets(Kinds::INT);
        if is_converted || may_fit(&expr.ty, declared) {
            return None;
        }
        let holds = |ty: &Type, part: Type| ty.any(&|other| *other == part);
        let help = match (declared.without_null(), &expr.ty) {
            (_, ty) if ty.is_none() => "only a type with `?`, such as `int?`, takes `None`",
            (Type::Declared(_), Type::Map(..)) => {
                "a map is not a record; call the record's name with its fields"
            }
            (Type::Str, _) => "convert it with `str(...)`",
            _ if holds(declared, Type::Decimal) && holds(&expr.ty, Type::Float) => {
                &float_beside_decimal(expr, expr)
            }
            (Type::Decimal, Type::Str) => "convert it with `decimal(...)`",
            (Type::Date, Type::Str) => "convert it with `date(...)`",
            (Type::Int, Type::Decimal) => "convert it with `round(...)` or `int(...)`",
            (Type::Float, Type::Decimal) => "convert it with `float(...)`",
            (Type::Int, Type::Float | Type::Str) => "convert it with `int(...)`",
            (Type::Float, Type::Str) => "convert it with `float(...)`",
            (Type::Tuple(_), _) if holds(&expr.ty, Type::Int) && holds(declared, Type::Float) => {
                "ints are not converted inside a tuple; write `1.0` for `1`"
            }
            _ if holds(&expr.ty, Type::Int) && holds(declared, Type::Float) => {
                "ints are not converted inside a list or a map; write `1.0` for `1`"
            }
            _ => "give a value of that type",
        };
        let message = format!("{what} must be `{declared}`, not `{}`", expr.ty);
        let fix = decimal_suffix(expr).filter(|_| *declared.without_null() == Type::Decimal);
        Some(Diagnostic::new(Code::TypeMismatch, expr.span, message).help(help).fix(fix))
    }

    /// The fault to raise if the value can never have the type that is declared for `what`.
    pub(super) fn misfit(
        &mut self,
        value: &Expr,
        declared: &Type,
        what: impl FnOnce() -> String,
        declared_at: Option<Span>,
    ) -> Option<Diagnostic> {
        let fault =
            (value.ty != *declared).then(|| self.type_mismatch(value, declared, &what()))??;
        let fault =
            declared_at.into_iter().fold(fault, |fault, span| fault.related(span, "declared here"));
        self.unavoidable_fault(fault, value, declared)
    }

    /// Checks a value against the type that is declared for `what`, and converts it.
    pub(super) fn conform(&mut self, value: Expr, declared: &Type, what: &str) -> Expr {
        match self.misfit(&value, declared, || what.to_owned(), None) {
            Some(fault) => self.fault(fault, [value]),
            None => self.coerce(value, declared),
        }
    }

    /// Converts a value to a bool, or reports a fault about `what` if it can never be one.
    pub(super) fn require_bool(&mut self, expr: Expr, code: Code, what: &str) -> Expr {
        if may_fit(&expr.ty, &Type::Bool) {
            return self.convert(expr, &Type::Bool);
        }
        let help = match expr.ty {
            _ if expr.is_literal() && what.contains("`or`") => {
                "repeat the comparison, as in `n == 1 or n == 2`; for a default, write `value ?? default`"
            }
            Type::Int | Type::Float | Type::Number => "compare it, as in `n != 0`",
            Type::Nullable(_) => "compare it, as in `x != None`",
            Type::Dyn(_) | Type::Declared(_) | Type::Tuple(_) => "compare it with `==`",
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
        (Type::Tuple(parts), Type::Tuple(wanted)) => {
            parts.len() == wanted.len()
                && parts.iter().zip(wanted.iter()).all(|(part, wanted)| may_fit(part, wanted))
        }
        (Type::Declared(declared), Type::Declared(wanted)) => declared == wanted,
        (Type::Int | Type::Number | Type::Dyn(_), _) if *wanted.without_null() == Type::Decimal => {
            ty.kinds().meets(Kinds::INT | wanted.kinds())
        }
        (Type::Dyn(_), _) | (_, Type::Dyn(_)) => ty.kinds().meets(wanted.kinds()),
        (_, Type::Nullable(wanted)) => may_fit(ty.without_null(), wanted),
        (Type::Nullable(inner), _) => !ty.is_none() && may_fit(inner, wanted),
        _ => ty.kinds().meets(wanted.kinds()),
    }
}

fn never_dynamic(ty: &Type, kinds: Kinds, span: Span) -> Diagnostic {
    let others = kinds.without(ty.kinds() | Kinds::NULL);
    let message = match others {
        _ if kinds == Kinds::ANY => format!("a value of type `{ty}` cannot be used as `any`"),
        Kinds::NONE => format!("a value of type `{ty}` cannot be mixed with one of another type"),
        _ => format!("a value of type `{ty}` cannot be mixed with `{others}`"),
    };
    let help = match ty.find_map(&|part| part.is_from_library().then_some(part)) {
        Some(Type::Decimal) if others.meets(Kinds::FLOAT) && others.is_within(Kinds::NUMBER) => {
            "a float is not exact; write a `d` after its digits, as in `0.5d`"
        }
        Some(_) => {
            "decimals and dates are never dynamic; keep values of several types in a record or a tuple"
        }
        None => {
            "records, enums and tuples are never dynamic; declare an enum with a case for each kind of value"
        }
    };
    Diagnostic::new(Code::NeverDynamic, span, message).help(help)
}

/// Whether some value of the first type is not of the second, at any depth.
fn may_fail(from: &Type, to: &Type) -> bool {
    match (from, to) {
        _ if Conversion::is_structural(from, to) => Conversion::may_fail(from, to),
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
