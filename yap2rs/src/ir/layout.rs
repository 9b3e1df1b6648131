//! Questions about how a value of some type is held in Rust.

use super::{DeclaredType, FunctionId, Program, Type};

impl Program {
    /// The layout of a declared type, or of the one that it may be instead of `None`.
    pub fn declared(&self, ty: &Type) -> Option<&DeclaredType> {
        ty.without_null().as_declared().map(|declared| &self.types[declared.id.0])
    }

    /// Whether the type, or one that it leads to through any fields, passes the test.
    pub fn reaches(&self, ty: &Type, test: &impl Fn(&Type) -> bool) -> bool {
        crate::hir::reached(ty, |id| &self.types[id.0].definition).into_iter().any(test)
    }

    /// Whether a borrowed value of this type is an `Option` of a reference, as in `Option<&str>`.
    pub fn borrows_inside_option(&self, ty: &Type) -> bool {
        matches!(ty, Type::Nullable(_))
            && !ty.is_copy()
            && self.rules.dynamic == crate::hir::Dynamic::Value
    }

    /// Whether the value in an `Option` of this type is in a `Box`.
    pub fn is_boxed_in_option(&self, ty: &Type) -> bool {
        if let Type::Tuple(parts) = ty {
            parts.iter().any(|part| self.is_boxed_in_option(part))
        } else {
            ty.as_declared().is_some_and(|declared| self.types[declared.id.0].is_boxed_in_option)
        }
    }

    /// Whether a constant is a `const` in Rust, rather than a `static` built on first use.
    pub fn is_rust_const(&self, id: FunctionId) -> bool {
        let is_fixed = |ty: &Type| {
            self.is_plain_data(ty)
                && !ty.any(&|part| matches!(part, Type::Never | Type::Number | Type::Record(_)))
        };
        let ty = &self[id].result;
        !self[id].is_computed
            && (is_fixed(ty)
                || *ty == Type::Str
                || matches!(ty, Type::List(item) if is_fixed(item)))
    }

    /// Whether the type is `Copy` in Rust. Unlike [`Type::is_copy`], this looks into records.
    pub fn is_plain_data(&self, ty: &Type) -> bool {
        match ty {
            Type::Record(id) => {
                self.records[id.0].fields.iter().all(|(_, ty)| self.is_plain_data(ty))
            }
            Type::Declared(declared) => self.types[declared.id.0].is_plain_data,
            Type::MaybeUnset(_) | Type::Nullable(_) | Type::Tuple(_) => {
                ty.parts().all(|part| self.is_plain_data(part))
            }
            Type::Never
            | Type::Unit
            | Type::Int
            | Type::Float
            | Type::Number
            | Type::Decimal
            | Type::Date
            | Type::Bool
            | Type::Str
            | Type::List(_)
            | Type::Map(..)
            | Type::Dyn(_)
            | Type::Sized(_)
            | Type::Null
            | Type::Array(_)
            | Type::Cell(_)
            | Type::Instance(_)
            | Type::Host(_)
            | Type::IndexedStr
            | Type::Queue(_)
            | Type::Table(_)
            | Type::Memory => ty.is_copy(),
        }
    }

    /// Whether a value of the type may be made of very many allocations.
    pub fn is_scattered(&self, ty: &Type) -> bool {
        ty.any(&|part| match part {
            Type::List(item) | Type::Queue(item) | Type::Map(_, item) => {
                !self.is_plain_data(item) && **item != Type::Str
            }
            Type::Dyn(_) => self.rules.dynamic == crate::hir::Dynamic::Value,
            _ => self.declared(part).is_some_and(|declared| declared.is_unbounded),
        })
    }
}

/// Whether a value of the type is costly to clone, but can be swapped for one that is not.
pub fn has_empty_value(ty: &Type, types: &[DeclaredType]) -> bool {
    let has_bare_case = ty.as_declared().is_some_and(|declared| {
        let DeclaredType { definition, is_plain_data, .. } = &types[declared.id.0];
        !is_plain_data
            && declared.is_enum()
            && definition.cases.iter().any(|case| case.fields.is_empty())
    });
    let is_optional = matches!(ty, Type::Nullable(_)) && !ty.is_copy();
    let is_collection = matches!(
        ty,
        Type::Str
            | Type::IndexedStr
            | Type::List(_)
            | Type::Queue(_)
            | Type::Map(..)
            | Type::Dyn(_)
    );
    is_collection || has_bare_case || is_optional
}
