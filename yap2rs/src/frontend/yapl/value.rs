//! What an expression gives once it has been checked.

use super::constants::Constant;
use super::types::Type;
use crate::hir;

/// An integer or a pointer, or the nothing that a `void` call gives.
pub enum Value {
    Constant(Constant),
    Computed(hir::Expr, Type),
    /// A bool that stands for 1 or 0 of this type.
    Truth(hir::Expr, Type),
}

impl Value {
    pub fn ty(&self) -> &Type {
        let (Self::Constant(Constant { ty, .. }) | Self::Computed(_, ty) | Self::Truth(_, ty)) =
            self;
        ty
    }

    /// Whether it is an untyped 0, which is also the null of every pointer type.
    pub fn is_null(&self) -> bool {
        matches!(self, Self::Constant(Constant { value: 0, ty: Type::Untyped, .. }))
    }
}
