//! Tests for null, and checks that a value is not null.

use super::builder::Builder;
use crate::hir::{Kinds, Type};
use crate::ir::{Expr, Op};
use crate::source::Span;

impl Builder<'_, '_> {
    pub(super) fn is_null(&mut self, operand: Expr, span: Span) -> Expr {
        if let Type::Nullable(_) = operand.ty {
            Expr::op(Op::IsNull, vec![operand], Type::Bool, span)
        } else {
            self.constant_bool(operand.ty.kinds() == Kinds::NULL, vec![operand], span)
        }
    }

    /// Emits a check that the first operand is not null, which takes effect after the other
    /// operands have run. Returns false if it is always null.
    pub(super) fn require_non_null(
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
                    .rposition(|arg| arg.effects.can_fail || arg.any(&Expr::is_call))
                    .filter(|&last| last > 0)
                {
                    args[..=last].iter_mut().for_each(|arg| self.spill(arg));
                }
                args[0] = Expr::op(
                    Op::RequireNonNull(message.into()),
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
