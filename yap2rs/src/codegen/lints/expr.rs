//! The lints of expressions.

use super::{Linter, is_known};
use crate::codegen::facts::bounds;
use crate::hir::{Action, Case, Width};
use crate::ir::{Arith, Builtin, Compare, Expr, ExprKind, Op, Routine, Type};

impl Linter<'_> {
    pub(super) fn expr(&mut self, expr: &Expr) {
        let (op, args) = match &expr.kind {
            ExprKind::Float(value) => {
                return self.allow(is_near_constant(value.abs()), "clippy::approx_constant");
            }
            ExprKind::Op(op, args) => (op, args.as_slice()),
            _ => return,
        };
        let differ = |a: &Expr, b: &Expr| {
            a.is_literal() && b.is_literal()
                || self.int(a).zip(self.int(b)).is_some_and(|(a, b)| a != b)
        };
        let is_same = matches!(args, [a, b] if a.is_like(b) && a.is_pure() || is_known(a) && is_known(b) && !differ(a, b));
        let is_lent_copy = |arg: &Expr| matches!(arg.as_op(), Some((Op::List, [item])) if !item.ty.is_copy() && !item.is_literal() && !matches!(item.kind, ExprKind::Local(_, true)));
        let lends = matches!(
            op,
            Op::Call(_) | Op::Builtin(Builtin::Slice | Builtin::Contains | Builtin::IndexOf, _)
        );
        self.allow(lends && args.iter().any(is_lent_copy), "clippy::cloned_ref_to_slice_refs");
        match op {
            Op::Compare(compare) => {
                let is_empty = |arg: &Expr| {
                    arg.as_text() == Some("") || matches!(arg.as_op(), Some((Op::List, [])))
                };
                self.allow(
                    !compare.is_equality() && args.iter().any(is_empty),
                    "clippy::comparison_to_empty",
                );
                let is_literal = |arg: &Expr| {
                    arg.as_text().is_some()
                        || self.names_literal(arg)
                        || matches!(arg.as_op(), Some((Op::List | Op::Format, _)))
                };
                let is_measured = |arg: &Expr| matches!(arg.as_builtin(), Some((Builtin::Len, [subject])) if is_literal(subject));
                self.allow(
                    args.iter().any(is_measured)
                        || args.iter().all(is_literal) && args.iter().any(is_empty),
                    "clippy::const_is_empty",
                );
                self.allow(is_same && !args[0].ty.is_dyn(), "clippy::eq_op");
                let is_last_index = |arg: &Expr| matches!(arg.as_op(), Some((Op::Arith(Arith::Sub, _), [len, one])) if one.as_int() == Some(1) && len.as_builtin().is_some());
                let greater = usize::from(*compare == Compare::Le);
                self.allow(
                    matches!(compare, Compare::Le | Compare::Ge) && is_last_index(&args[greater]),
                    "clippy::int_plus_one",
                );
                let may_be_negated = |arg: &Expr| {
                    matches!(
                        arg.as_op(),
                        Some((
                            Op::Not | Op::Or | Op::Compare(Compare::Ne | Compare::Gt | Compare::Ge),
                            _
                        ))
                    )
                };
                self.allow(args.iter().any(may_be_negated), "clippy::nonminimal_bool");
                // `n > 0` on an unsigned type says something; `n >= 0` and `n < 0` do not.
                let is_sensible = |arg: &Expr, compare: Compare| {
                    self.int(arg) == Some(0) && compare == Compare::Gt
                };
                if !compare.is_equality()
                    && args
                        .iter()
                        .zip([compare.mirrored(), *compare])
                        .any(|(arg, compare)| self.is_extreme(arg) && !is_sensible(arg, compare))
                {
                    self.lints.extend(["clippy::absurd_extreme_comparisons", "unused_comparisons"]);
                }
                let is_masked = |arg: &Expr| matches!(arg.as_op(), Some((Op::Routine(routine), operands)) if matches!(routine.case.action, Action::Infix("&" | "|" | "^")) && operands.iter().any(is_known));
                if args.iter().any(is_masked)
                    && args.iter().any(|arg| {
                        is_known(arg) && (self.int(arg) != Some(0) || !compare.is_equality())
                    })
                {
                    self.lints.extend(["clippy::bad_bit_mask", "clippy::ineffective_bit_mask"]);
                }
            }
            Op::Arith(arith, _) | Op::Modify(arith)
                if args[0].ty == Type::Float || args[0].ty == Type::Number =>
            {
                self.allow(is_same && matches!(arith, Arith::Sub | Arith::Div), "clippy::eq_op");
                self.allow(
                    *arith == Arith::Mul
                        && args.iter().any(|arg| matches!(arg.kind, ExprKind::Float(-1.0))),
                    "clippy::neg_multiply",
                );
                let repeats = matches!(op, Op::Modify(_))
                    && args[1].args().iter().any(|arg| arg.is_like(&args[0]));
                self.allow(
                    repeats
                        && args[1].as_op().is_some_and(
                            |(inner, _)| matches!(inner, Op::Arith(other, _) if other == arith),
                        ),
                    "clippy::misrefactored_assign_op",
                );
            }
            Op::Arith(Arith::Div | Arith::Rem, _) if is_known(expr) && args[1].is_literal() => {
                self.allow(is_same, "clippy::eq_op");
                let is_smaller = matches!((self.int(&args[0]), args[1].as_int()), (Some(a), Some(b)) if a.abs_diff(0) < b.abs_diff(0));
                self.allow(is_smaller || self.int(&args[0]).is_none(), "clippy::identity_op");
                self.allow(
                    self.int(&args[0]).is_none_or(|dividend| dividend == 0),
                    "clippy::erasing_op",
                );
            }
            Op::Routine(Routine { case: Case { action: Action::Infix(symbol), .. }, .. })
            | Op::Compound(symbol) => self.infix(symbol, args, is_same),
            Op::Routine(Routine { case: Case { action: Action::Count(_), .. }, .. }) => self.allow(
                is_known(&args[0]) || self.names_literal(&args[0]),
                "clippy::const_is_empty",
            ),
            Op::Not if matches!(args[0].as_op(), Some((Op::And | Op::Or, _))) => self.logic(expr),
            Op::Not => self.allow(
                matches!(args[0].as_op(), Some((Op::Compare(_), _))),
                "clippy::neg_cmp_op_on_partial_ord",
            ),
            Op::And | Op::Or => match bounds(expr) {
                Some(bounds) => self.allow(
                    bounds.low.is_character && bounds.low.ty == Type::Sized(Width::U8),
                    "clippy::manual_is_ascii_check",
                ),
                None => self.logic(expr),
            },
            Op::Builtin(Builtin::Min | Builtin::Max, _) => {
                let is_inner = |arg: &Expr| matches!(arg.as_builtin(), Some((Builtin::Min | Builtin::Max, inner)) if inner.iter().any(is_known));
                if args.iter().any(is_known) && args.iter().any(is_inner) {
                    self.lints.extend(["clippy::manual_clamp", "clippy::min_max"]);
                }
                let is_extreme = |arg: &Expr| matches!(arg.as_int(), Some(i64::MIN | i64::MAX));
                self.allow(
                    args.iter().all(is_known) || args.iter().any(is_extreme),
                    "clippy::unnecessary_min_or_max",
                );
            }
            Op::Builtin(Builtin::Replace, _) => {
                self.allow(args[1].is_like(&args[2]), "clippy::no_effect_replace")
            }
            _ => {}
        }
    }

    fn infix(&mut self, symbol: &str, args: &[Expr], is_same: bool) {
        self.allow(is_same || args.iter().all(is_known) && symbol != "==", "clippy::eq_op");
        self.allow(
            args[1].args().iter().any(|part| part.is_like(&args[0])),
            "clippy::misrefactored_assign_op",
        );
        if args[0].ty == Type::Float {
            return self.allow(args.iter().all(is_known), "clippy::zero_divided_by_zero");
        }
        let is_shift = |arg: &Expr| matches!(arg.as_op(), Some((Op::Routine(routine), _)) if matches!(routine.case.action, Action::Infix("<<" | ">>")));
        self.allow(symbol == "|" && args.iter().all(is_shift), "clippy::manual_rotate");
        let is_ordinary = |arg: &Expr| {
            !is_known(arg)
                || self
                    .int(arg)
                    .is_some_and(|value| !self.is_extreme(arg) && value != 0 && value != -1)
        };
        if !args.iter().all(is_ordinary) || args.iter().all(is_known) {
            self.lints.extend(["clippy::erasing_op", "clippy::identity_op"]);
        }
    }

    /// Whether the value is the least or the greatest of its type, or may be.
    fn is_extreme(&self, expr: &Expr) -> bool {
        match (self.int(expr), &expr.ty) {
            (Some(value), Type::Sized(width)) => {
                width.wrap(value + 1) < value || width.wrap(value - 1) > value
            }
            (None, Type::Sized(_)) => is_known(expr),
            (value, _) => matches!(value, Some(i64::MIN | i64::MAX)),
        }
    }

    fn logic(&mut self, expr: &Expr) {
        fn atoms<'a>(expr: &'a Expr, found: &mut Vec<&'a Expr>, negations: &mut usize) {
            match expr.as_op() {
                Some((op @ (Op::And | Op::Or | Op::Not), args)) if bounds(expr).is_none() => {
                    *negations += usize::from(
                        *op == Op::Not && matches!(args[0].as_op(), Some((Op::And | Op::Or, _))),
                    );
                    args.iter().for_each(|arg| atoms(arg, found, negations));
                }
                _ => found.push(expr),
            }
        }
        let (mut found, mut negated_groups) = (Vec::new(), 0);
        atoms(expr, &mut found, &mut negated_groups);
        let mut is_redundant = found.iter().any(|atom| atom.is_literal());
        for (a, b) in found
            .iter()
            .enumerate()
            .flat_map(|(index, a)| found[..index].iter().map(move |b| (a, b)))
            .filter(|(a, b)| a.is_pure() && b.is_pure())
        {
            let (
                Some((Op::Compare(first), [a, a_bound])),
                Some((Op::Compare(second), [b, b_bound])),
            ) = (a.as_op(), b.as_op())
            else {
                is_redundant |= a.is_like(b);
                continue;
            };
            let ends = |x: &'_ Expr, y: &'_ Expr| {
                if is_known(x) { (y.clone(), true) } else { (x.clone(), is_known(y)) }
            };
            let ((a_subject, a_known), (b_subject, b_known)) = (ends(a, a_bound), ends(b, b_bound));
            if a.is_like(b) && a_bound.is_like(b_bound) || a.is_like(b_bound) && a_bound.is_like(b)
            {
                is_redundant = true;
                self.lints.insert("clippy::double_comparisons");
            }
            if a_known
                && b_known
                && a_subject.is_like(&b_subject)
                && ![first, second].iter().any(|compare| Compare::is_equality(**compare))
            {
                let is_lower = |compare: &Compare, left: &Expr| {
                    matches!(compare, Compare::Gt | Compare::Ge) != is_known(left)
                };
                let (is_first_lower, limit) =
                    (is_lower(first, a), |x: &Expr, y: &Expr| self.int(x).or(self.int(y)));
                let (a_limit, b_limit) = (limit(a, a_bound), limit(b, b_bound));
                let is_ordered =
                    a_limit.zip(b_limit).is_some_and(|(a, b)| a != b && (a < b) == is_first_lower);
                let is_range = is_first_lower != is_lower(second, b);
                self.allow(is_range, "clippy::manual_range_contains");
                self.allow(is_range && !is_ordered, "clippy::impossible_comparisons");
                self.allow(!is_range, "clippy::redundant_comparisons");
            }
        }
        if is_redundant {
            self.lints.extend(["clippy::eq_op", "clippy::overly_complex_bool_expr"]);
        }
        // `!(a && b)` is as short as can be, unless a part of it is negated too.
        let is_negative = |part: &Expr| {
            matches!(
                part.as_op(),
                Some((Op::Not | Op::Compare(Compare::Ne | Compare::Gt | Compare::Ge), _))
            )
        };
        let is_decided = |atom: &&Expr| matches!(atom.as_op(), Some((Op::Compare(_), args)) if args.iter().all(is_known));
        let is_whole = matches!(expr.as_op(), Some((Op::Not, [inner])) if !inner.any(&is_negative));
        self.allow(
            is_redundant || found.iter().any(is_decided) || negated_groups > usize::from(is_whole),
            "clippy::nonminimal_bool",
        );
    }
}

/// Whether a literal starts like one of the constants of `std::f64::consts`.
fn is_near_constant(value: f64) -> bool {
    use std::f64::consts::*;
    let known = [
        E,
        FRAC_1_PI,
        FRAC_1_SQRT_2,
        FRAC_2_PI,
        FRAC_2_SQRT_PI,
        FRAC_PI_2,
        FRAC_PI_3,
        FRAC_PI_4,
        FRAC_PI_6,
        FRAC_PI_8,
    ];
    let more = [
        LN_2,
        LN_10,
        LOG2_10,
        LOG2_E,
        LOG10_2,
        LOG10_E,
        PI,
        SQRT_2,
        TAU,
        1.618_033_988_749_895,
        0.577_215_664_901_532_9,
    ];
    let decimals = format!("{value:?}").len() as i32 - 2;
    decimals >= 2
        && known
            .iter()
            .chain(&more)
            .any(|constant| (constant - value).abs() <= 10_f64.powi(-decimals))
}
