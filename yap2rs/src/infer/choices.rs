//! Builds the expressions that evaluate only some of their operands: `and`, `or`, conditionals and
//! `??`. If such an operand needs statements, the whole becomes an `if` that sets a temporary.

use super::builder::{Builder, never};
use super::limit_depth;
use super::narrowing::{Branches, as_stored};
use crate::diagnostic::Code;
use crate::hir::{self, Kinds, Link, Operator, Type};
use crate::ir::{self, Block, Expr, Op, Stmt};
use crate::source::Span;

impl Builder<'_, '_> {
    /// Builds a chain of `and`s, or of `or`s.
    pub(super) fn logic_chain(&mut self, first: &hir::Expr, links: &[Link]) -> Expr {
        let (mut left, mut previous) = (self.value(first), (first, links[0].operator));
        let known = self.not_none.clone();
        for link in links {
            if link.operator == previous.1 {
                self.rule_out_none(self.ruled_out_by(previous.0, link.operator == Operator::And));
            } else {
                self.not_none.retain(|path| known.contains(path));
            }
            left = self.limit_height(left);
            left = self.logic(left, link);
            previous = (&link.operand, link.operator);
        }
        self.not_none.retain(|path| known.contains(path));
        left
    }

    fn logic(&mut self, left: Expr, link: &Link) -> Expr {
        let (op, what) = match link.operator == Operator::And {
            true => (Op::And, "an operand of `and`"),
            false => (Op::Or, "an operand of `or`"),
        };
        let left = self.require_bool(left, Code::TypeMismatch, what);
        let (right, mut before) = self.capture_statements(|builder| {
            let right = builder.value(&link.operand);
            builder.require_bool(right, Code::TypeMismatch, what)
        });
        if before.is_empty() {
            return Expr::op(op, vec![left, right], Type::Bool, link.span);
        }
        // The statements of the right operand may run only if the left one does not decide.
        let local = self.temporary("holds", Type::Bool);
        let result = Expr::local(local, Type::Bool, link.span);
        let is_undecided = |left: Expr| {
            if op == Op::And { left } else { Expr::op(Op::Not, vec![left], Type::Bool, link.span) }
        };
        let has_comprehension =
            before.iter().any(|stmt| matches!(stmt, Stmt::For(each) if each.is_comprehension));
        before.push(Stmt::Assign(local, right));
        ir::prune(&mut before);
        // Codegen can turn this shape back into `&&` or `||`.
        if has_comprehension {
            let decided = Expr::leaf(ir::ExprKind::Bool(op == Op::Or), Type::Bool, link.span);
            self.out.push(Stmt::If(
                vec![(is_undecided(left), before)],
                vec![Stmt::Assign(local, decided)],
            ));
            return result;
        }
        self.out.extend([
            Stmt::Assign(local, left),
            Stmt::If(vec![(is_undecided(result.clone()), before)], Vec::new()),
        ]);
        result
    }

    pub(super) fn conditional(
        &mut self,
        [condition, then, otherwise]: &[hir::Expr; 3],
        span: Span,
    ) -> Expr {
        let test = self.value(condition);
        let test = self.require_bool(test, Code::InvalidCondition, "a condition");
        let mut branches = Branches::default();
        let sides = [(then, true), (otherwise, false)].map(|(side, outcome)| {
            self.branch(&mut branches, self.ruled_out_by(condition, outcome), |builder| {
                builder.value(side)
            })
        });
        self.rejoin(branches);
        // A variable that has no type is an element of an empty list, so this is never reached. In
        // `x if c else None`, the `None` that would be left of the type proves nothing.
        let has_no_value = |(side, (value, _)): (&hir::Expr, &(Expr, Block))| {
            let hir::ExprKind::Var(access) = side.kind else { return false };
            let version = &self.flow.versions[self.flow.accesses[access.id]];
            value.ty == Type::Never
                && !self.flow.live_ranges[version.live_range].may_be_unset
                && version.may_be_set
        };
        if self.is_proving() && [then, otherwise].into_iter().zip(&sides).any(has_no_value) {
            return never(span);
        }
        self.choose(test, sides, span)
    }

    /// Builds the choice between two values, each with the statements that compute it.
    pub(super) fn choose(&mut self, test: Expr, sides: [(Expr, Block); 2], span: Span) -> Expr {
        let ty = limit_depth(sides[0].0.ty.join(&sides[1].0.ty));
        let [then, otherwise] = sides.map(|(value, before)| (self.convert(value, &ty), before));
        if then.1.is_empty() && otherwise.1.is_empty() && ty != Type::Never {
            return Expr::op(Op::Conditional, vec![test, then.0, otherwise.0], ty, span);
        }
        let (local, emptiness) = (
            self.temporary("value", ty.clone()),
            self.emptiness(&then.0) | self.emptiness(&otherwise.0),
        );
        self.read_emptiness.extend(emptiness.anywhere().then_some(((local, span), emptiness)));
        let [then, otherwise] = [then, otherwise].map(|(value, mut block)| {
            block.push(Stmt::Assign(local, value));
            ir::prune(&mut block);
            block
        });
        self.out.push(Stmt::If(vec![(test, then)], otherwise));
        if ty == Type::Never { never(span) } else { Expr::local(local, ty, span) }
    }

    /// Builds `value ?? default`.
    pub(super) fn coalesce(&mut self, value: &hir::Expr, default: &hir::Expr, span: Span) -> Expr {
        let mut value = self.value(value);
        let (default, mut before) = self.capture_statements(|builder| builder.value(default));
        if !value.ty.kinds().meets(Kinds::NULL) {
            return value;
        } else if value.ty.kinds() == Kinds::NULL {
            self.discard([value]);
            self.out.append(&mut before);
            return default;
        }
        let ty = limit_depth(value.ty.without_null().join(&default.ty));
        if ty.is_dyn() || !before.is_empty() {
            self.make_repeatable(&mut value);
            let (test, present) = (self.is_none(value.clone(), span), self.not_none_by_now(value));
            return self.choose(test, [(default, before), (present, Block::new())], span);
        }
        // Later stages know many ways to improve `get(map, key, default)`.
        if value.is(&Op::Find)
            && default.is_pure()
            && default.ty.kinds() == value.ty.without_null().kinds()
        {
            return self.get_or(value.into_args().into_iter().chain([default]).collect(), span);
        }
        let operands = vec![self.convert(value, &ty.or_none()), self.convert(default, &ty)];
        Expr::op(Op::Coalesce, operands, ty, span)
    }

    /// Builds `value == None`.
    pub(super) fn is_none(&mut self, value: Expr, span: Span) -> Expr {
        let value = as_stored(value);
        if value.ty.is_dyn() {
            self.inference.note_dynamic_none();
        }
        if value.ty.kinds().meets(Kinds::NULL) && !value.is(&Op::Null) {
            Expr::op(Op::IsNull, vec![value], Type::Bool, span)
        } else {
            self.constant_bool(value.is(&Op::Null), vec![value], span)
        }
    }
}
