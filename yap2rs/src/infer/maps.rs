//! The keys of maps, and searches for them.

use super::builder::{Builder, into_array};
use super::operators::key_type;
use crate::diagnostic::{Code, Diagnostic};
use crate::hir::{Kinds, Type};
use crate::ir::{Expr, Op};
use crate::source::Span;

impl Builder<'_, '_> {
    pub(super) fn bad_key(&self, key: &Expr) -> Option<Diagnostic> {
        let message = || format!("a key must be `int` or `string`, not `{}`", key.ty);
        let fault = || {
            Diagnostic::new(Code::TypeMismatch, key.span, message())
                .help("convert it with `str(...)` or `int(...)`")
        };
        (!key.ty.kinds().meets(Kinds::KEY)).then(fault)
    }

    /// Converts a key to the key type of a map that is to hold it.
    pub(super) fn key(&mut self, key: Expr, ty: &Type) -> Expr {
        let (span, needs_check) = (key.span, ty.is_dyn() && !key.ty.kinds().is_within(Kinds::KEY));
        let key = self.convert(key, ty);
        if needs_check {
            Expr::op(Op::AsKey, vec![key], Type::Dyn(Kinds::KEY), span).checked()
        } else {
            key
        }
    }

    /// Converts the operands of a lookup in a map. A key that may not have the map's key type is
    /// made dynamic.
    pub(super) fn lookup(&mut self, map: Expr, key: Expr) -> Vec<Expr> {
        let Type::Map(held, value) = map.ty.clone() else { return vec![map, self.dynamic(key)] };
        let wanted = key_type(&key);
        if *held == Type::Never {
            vec![
                self.convert(map, &Type::map(wanted.clone(), (*value).clone())),
                self.key(key, &wanted),
            ]
        } else if held.is_dyn() || *held == wanted {
            vec![map, self.key(key, &held)]
        } else {
            vec![map, self.dynamic(key)]
        }
    }

    /// Builds `get(map, key, default)`.
    pub(super) fn get_or(&mut self, args: Vec<Expr>, span: Span) -> Expr {
        let [map, key, default] = into_array(args);
        if let Type::Record(_) = map.ty {
            return self.demote(&map);
        }
        let held = map.ty.inner().cloned().unwrap_or(Type::ANY);
        let ty = held.join(&default.ty);
        // Where the values are lists that are still empty, or there are none, the default tells their type.
        let (map, held) = match map.ty.clone() {
            Type::Map(key_type, _)
                if *key_type != Type::Never && held.with_holes_from(&ty) != held =>
            {
                (
                    self.convert(map, &Type::map((*key_type).clone(), held.with_holes_from(&ty))),
                    held.with_holes_from(&ty),
                )
            }
            _ => (map, held),
        };
        if held == Type::Never {
            // The map is always empty, but a key that is neither an int nor a string is still an
            // error.
            let mut operands = [map, key, default];
            if !operands[1].ty.kinds().is_within(Kinds::KEY) && !operands[2].is_pure() {
                operands.iter_mut().for_each(|operand| self.spill(operand));
            }
            let [map, key, default] = operands;
            let key_type = key_type(&key);
            let key = self.key(key, &key_type);
            self.discard([map, key]);
            return default;
        }
        let args = self.lookup(map, key);
        let can_fail = args[0].ty.is_dyn() || has_foreign_key(&args);
        let mut found =
            Expr::op(Op::Find, args, Type::maybe_unset(held.clone()), span).checked_if(can_fail);
        let common_type = if held.has_layout_of(&ty) || ty == Type::Number {
            ty.clone()
        } else {
            Type::Dyn(ty.kinds())
        };
        if !held.has_layout_of(&common_type) {
            self.inference.records.demote(&held);
            found =
                Expr::op(Op::Convert, vec![found], Type::maybe_unset(common_type.clone()), span);
        }
        let either = Expr::op(
            Op::OrElse,
            vec![found, self.convert(default, &common_type)],
            common_type,
            span,
        );
        self.convert(either, &ty)
    }
}

/// Whether a dynamic key is looked up in a map whose keys are not dynamic.
fn has_foreign_key(args: &[Expr]) -> bool {
    matches!(&args[0].ty, Type::Map(key, _) if !key.is_dyn()) && args[1].ty.is_dyn()
}
