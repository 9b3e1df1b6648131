//! The keys of maps, and searches for them.

use super::builder::{Builder, into_array};
use super::operators::key_type;
use crate::diagnostic::{Code, Diagnostic};
use crate::hir::{Kinds, Type};
use crate::ir::{Conversion, Expr, Op};
use crate::source::Span;

impl Builder<'_, '_> {
    pub(super) fn bad_key(&self, key: &Expr) -> Option<Diagnostic> {
        let help = match key.ty.without_null() {
            Type::Tuple(_) => "every part of a tuple must be a key itself",
            Type::Decimal => "use its text, `str(...)`, or an int such as `round(price * 100)`",
            Type::Declared(_) => "use one of its fields, or a tuple of them",
            _ => "convert it with `str(...)` or `int(...)`",
        };
        let message = || {
            format!(
                "a key must be an int, a string, a date, a tuple of keys or an enum without fields, not `{}`",
                key.ty
            )
        };
        (key_type(key) == Type::Never)
            .then(|| Diagnostic::new(Code::TypeMismatch, key.span, message()).help(help))
    }

    /// Like [`Self::bad_key`], for a search of this map. Only ints and strings can be sought among
    /// keys of another type.
    pub(super) fn bad_lookup(&self, map: &Expr, key: &Expr) -> Option<Diagnostic> {
        let held = if let Type::Map(held, _) = &map.ty { held } else { &Type::Never };
        let is_structured =
            *held != Type::Never && (held.is_never_dynamic() || key.ty.is_never_dynamic());
        self.bad_key(key).or_else(|| {
            is_structured.then(|| self.type_mismatch(key, held, "a key of this map"))?
        })
    }

    /// Checks a value that is to be a key of a map that does not exist yet.
    pub(super) fn new_key(&mut self, key: Expr) -> Expr {
        match self.bad_key(&key) {
            Some(fault) => self.fault(fault, [key]),
            None => {
                let ty = key_type(&key);
                self.key(key, &ty)
            }
        }
    }

    /// Converts a key to the key type of a map that is to hold it.
    pub(super) fn key(&mut self, key: Expr, ty: &Type) -> Expr {
        let mut key = self.require_not_none(key);
        if let (Type::Tuple(own), Type::Tuple(parts)) = (key.ty.clone(), ty)
            && own.len() == parts.len()
            && ty.any(&Type::is_dyn)
        {
            let span = key.span;
            let values = if key.is(&Op::Tuple) {
                key.into_args()
            } else {
                self.make_repeatable(&mut key);
                own.iter()
                    .enumerate()
                    .map(|(index, part)| {
                        Expr::op(Op::Field(index), vec![key.clone()], part.clone(), span)
                    })
                    .collect()
            };
            let values =
                values.into_iter().zip(parts.iter()).map(|(value, part)| self.key(value, part));
            return Expr::op(Op::Tuple, values.collect(), ty.clone(), span);
        }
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
        } else if held.is_dyn() || *held == wanted || held.is_never_dynamic() && key.ty.is_dyn() {
            vec![map, self.key(key, &held)]
        } else if held.is_never_dynamic() {
            let both = held.join(&wanted);
            vec![
                self.convert(map, &Type::map(both.clone(), (*value).clone())),
                self.key(key, &both),
            ]
        } else {
            vec![map, self.dynamic(key)]
        }
    }

    /// Builds `get(map, key, default)`.
    pub(super) fn get_or(&mut self, mut args: Vec<Expr>, span: Span) -> Expr {
        if let Some(fault) = self.bad_lookup(&args[0], &args[1]) {
            return self.fault(fault, args);
        }
        args.resize(3, Expr::none(span));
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
        if default.is(&Op::Null) && ty.without_null() == &held && !held.is_dyn() {
            return Expr::op(Op::Find, args, ty, span).checked_if(can_fail);
        }
        let mut found =
            Expr::op(Op::Find, args, Type::maybe_unset(held.clone()), span).checked_if(can_fail);
        let common_type = if held.has_layout_of(&ty)
            || ty == Type::Number
            || Conversion::is_structural(&held, &ty)
        {
            ty.clone()
        } else {
            Type::Dyn(ty.kinds())
        };
        if !held.has_layout_of(&common_type) {
            self.inference.records.demote(&held);
            self.refuse_dynamic(&held, &common_type, span);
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
