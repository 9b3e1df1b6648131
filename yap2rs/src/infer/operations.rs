//! Operations that a front end has defined by cases.

use super::builder::{Builder, exactly, never};
use crate::hir::{Action, Case, Gives, Kinds, Operation, Operator, Overflow, Takes, Type};
use crate::ir::{Expr, ExprKind, Op, Routine};
use crate::source::Span;

impl Builder<'_, '_> {
    pub(super) fn operation(
        &mut self,
        operation: &'static Operation,
        mut args: Vec<Expr>,
        span: Span,
    ) -> Expr {
        if let Some(message) =
            operation.on_null.filter(|_| operation.cases[0].takes.len() == args.len())
            && !self.require_present(&mut args, message, span)
        {
            return never(span);
        }
        let Some(case) = operation.cases.iter().find(|case| self.suits(case, &args)) else {
            self.discard(args);
            return self.stop("the data is nested more deeply than the limit".to_owned(), span);
        };
        let site = args.first().and_then(|first| first.ty.site());
        for (index, arg) in args.iter_mut().enumerate() {
            match (case.takes(index), site) {
                (Takes::Dynamic | Takes::Rest, _) => *arg = self.dynamic(arg.take()),
                (Takes::Element, Some(site)) => *arg = self.keep(site, arg.take()),
                _ => {}
            }
        }
        match case.action {
            Action::First => args[0].take(),
            Action::Constant(value) => self.known(value, args, span),
            Action::Operator(operator) => self.operator(operator, args, span),
            Action::Negate => self.negate(Overflow::Wrap, args, span),
            Action::Builtin(builtin) => self.builtin(builtin, Overflow::Wrap, args, span),
            Action::Each(each, operator) => {
                // Each conversion looks at its operand only after the later ones have run.
                let is_text = each.cases[0].gives == Gives::Str;
                let is_plain = args[0].ty.is_copy() || is_text && args[0].ty == Type::Str;
                if !is_plain && (args[1].effects.acts || args[1].effects.fails && !is_text) {
                    args.iter_mut().for_each(|arg| self.spill(arg));
                }
                let operands =
                    args.into_iter().map(|arg| self.operation(each, vec![arg], span)).collect();
                self.operator(operator, operands, span)
            }
            Action::Then(first, second) => {
                let operand = self.operation(first, vec![args[0].take()], span);
                self.operation(second, vec![operand], span)
            }
            Action::IsNull(index) => {
                let operand = args[index].take();
                self.discard(args.split_off(index + 1).into_iter().chain(args));
                self.is_null(operand, span)
            }
            Action::IsPresent => {
                Expr::op(Op::Not, vec![self.is_null(args[0].take(), span)], Type::Bool, span)
            }
            _ => self.routine(Routine { operation, case, acts: false }, args, span),
        }
    }

    fn routine(&mut self, routine: Routine, mut args: Vec<Expr>, span: Span) -> Expr {
        let first = args.first().map_or(Type::Never, |first| first.ty.clone());
        let element = first.site().map(|site| self.held(site)).unwrap_or_default();
        let ty = match routine.case.gives {
            Gives::Nothing => Type::Unit,
            Gives::Int => Type::Int,
            Gives::Sized(width) => Type::Sized(width),
            Gives::Float => Type::Float,
            Gives::Bool => Type::Bool,
            Gives::Str => Type::Str,
            Gives::Memory => Type::Memory,
            Gives::First => first,
            Gives::MaybeFirst => first.join(&Type::Null),
            Gives::Element => element.clone(),
            Gives::MaybeElement if element == Type::Never => {
                self.discard(args);
                return Expr::null(span);
            }
            Gives::MaybeElement => element.join(&Type::Null),
            Gives::Dynamic => Type::ANY,
        };
        if routine.case.action == Action::Identical {
            let common = args[0].ty.join(&args[1].ty);
            args = args.into_iter().map(|arg| self.convert(arg, &common)).collect();
        }
        // Shared data can change between any two reads.
        let is_shared = |ty: &Type| !ty.is_copy() && *ty != Type::Str;
        let acts =
            routine.operation.acts || is_shared(&ty) || args.iter().any(|arg| is_shared(&arg.ty));
        Expr::op(Op::Routine(Routine { acts, ..routine }), args, ty, span)
            .checked_if(routine.case.can_fail)
    }

    fn suits(&mut self, case: &Case, args: &[Expr]) -> bool {
        let is_variadic = case.takes.last() == Some(&Takes::Rest);
        let has_count =
            args.len() == case.takes.len() || is_variadic && args.len() + 1 >= case.takes.len();
        let is_comparable =
            || case.action != Action::Identical || !args[0].ty.join(&args[1].ty).is_dyn();
        has_count
            && args.iter().enumerate().all(|(index, arg)| self.is_taken(case.takes(index), &arg.ty))
            && is_comparable()
    }

    fn is_taken(&mut self, takes: Takes, ty: &Type) -> bool {
        let is_reference = |ty: &Type| matches!(ty, Type::Array(_) | Type::Instance(_));
        match takes {
            Takes::Int => *ty == Type::Int,
            Takes::Sized => matches!(ty, Type::Sized(_)),
            Takes::Float => *ty == Type::Float,
            Takes::Bool => *ty == Type::Bool,
            Takes::Str => *ty == Type::Str,
            Takes::Null => *ty == Type::Null,
            Takes::Array => matches!(ty, Type::Array(_)),
            Takes::MaybeInstance => ty.record().is_some(),
            Takes::MaybeReference => ty.layers().any(is_reference),
            Takes::Typed => !ty.is_dyn(),
            Takes::Printable => {
                let layers: Vec<Type> = self
                    .inference
                    .sites
                    .layers(ty)
                    .take(8 * super::DEEPEST_TYPE)
                    .cloned()
                    .collect();
                layers.iter().filter_map(Type::site).for_each(|site| drop(self.held(site)));
                !layers.iter().any(|ty| matches!(ty, Type::Instance(_)))
            }
            Takes::Element | Takes::Whatever | Takes::Dynamic | Takes::Rest => true,
        }
    }

    fn operator(&mut self, operator: Operator, operands: Vec<Expr>, span: Span) -> Expr {
        let [left, right] = exactly(operands);
        match operator {
            Operator::Arith(arith, overflow) => self.arith(arith, overflow, left, right, span),
            Operator::Compare(compare) => self.compare(compare, left, right, span),
            Operator::And | Operator::Or => unreachable!("no operation can skip an operand"),
        }
    }

    fn known(&mut self, value: bool, operands: Vec<Expr>, span: Span) -> Expr {
        self.discard(operands);
        Expr::leaf(ExprKind::Bool(value), Type::Bool, span)
    }

    fn is_null(&mut self, operand: Expr, span: Span) -> Expr {
        match operand.ty {
            Type::Nullable(_) => Expr::op(Op::IsNull, vec![operand], Type::Bool, span),
            _ => self.known(operand.ty.kinds() == Kinds::NULL, vec![operand], span),
        }
    }

    /// Checks that the first operand is not null, once the others have run. Returns whether it can pass.
    pub(super) fn require_present(
        &mut self,
        args: &mut Vec<Expr>,
        message: &str,
        span: Span,
    ) -> bool {
        match args.first().map(|first| first.ty.clone()) {
            Some(Type::Null) => {
                self.discard(std::mem::take(args));
                self.stop(message.to_owned(), span);
                return false;
            }
            Some(Type::Nullable(ty)) => {
                if let Some(last) = args
                    .iter()
                    .rposition(|arg| arg.effects.fails || arg.any(&Expr::is_call))
                    .filter(|&last| last > 0)
                {
                    args[..=last].iter_mut().for_each(|arg| self.spill(arg));
                }
                args[0] = Expr::op(
                    Op::Present(message.into()),
                    vec![args[0].take()],
                    (*ty).clone(),
                    span,
                )
                .checked();
            }
            _ => {}
        }
        true
    }
}
