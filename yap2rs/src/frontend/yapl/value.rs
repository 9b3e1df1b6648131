//! What an expression gives once it has been checked.

use super::constants::Constant;
use super::types::Type;
use crate::hir;

/// An integer, a pointer, or the result of a `void` call.
pub enum Value {
    Constant(Constant),
    Computed(hir::Expr, Type),
    /// An HIR bool that stands for 1 or 0 of this type. It is converted only if used as a number.
    Bool(hir::Expr, Type),
}

impl Value {
    pub fn ty(&self) -> &Type {
        let (Self::Constant(Constant { ty, .. }) | Self::Computed(_, ty) | Self::Bool(_, ty)) =
            self;
        ty
    }

    /// Whether it is an untyped 0, which is also the null of every pointer type.
    pub fn is_null(&self) -> bool {
        matches!(self, Self::Constant(Constant { value: 0, ty: Type::Untyped, .. }))
    }
}
