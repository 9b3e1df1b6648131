//! Builds tuples, records and enums, and reads their parts.

use super::builder::{Builder, never};
use super::limit_depth;
use crate::builtins::collections::CHECK_LENGTH;
use crate::diagnostic::{Code, Diagnostic, counted, excerpt};
use crate::hir::{self, Kinds, Overflow, Type};
use crate::ir::{Expr, Notation, Op};
use crate::source::Span;
use crate::types::Declared;

impl Builder<'_, '_> {
    pub(super) fn tuple(&mut self, parts: Vec<Expr>, span: Span) -> Expr {
        let ty = limit_depth(Type::Tuple(parts.iter().map(|part| part.ty.clone()).collect()));
        if ty.is_dyn() {
            let diagnostic = Diagnostic::new(
                Code::Limit,
                span,
                "the type of this tuple exceeds the limit on nesting",
            );
            self.findings.push(
                diagnostic.help("declare a record or an enum for data that holds more of itself"),
            );
            return never(span);
        }
        Expr::op(Op::Tuple, parts, ty, span)
    }

    pub(super) fn construct(
        &mut self,
        construct: &hir::Construct,
        values: Vec<Expr>,
        span: Span,
    ) -> Expr {
        let hir::Construct { ty, case, fields } = construct;
        let declared = &self.inference.program.types[ty.id.0].cases[*case];
        for (value, field) in values.iter().zip(fields.iter().map(|&field| &declared.fields[field]))
        {
            let what =
                || format!("the field `{}` of `{}`", excerpt(&field.name), excerpt(&declared.name));
            if let Some(fault) = self.misfit(value, &field.ty, what, Some(field.span)) {
                return self.fault(fault, values);
            }
        }
        let types: Vec<Type> =
            fields.iter().map(|&field| declared.fields[field].ty.clone()).collect();
        let op = Op::Construct { case: *case, fields: fields.as_slice().into() };
        Expr::op(op, self.coerce_all(values, &types), Type::Declared(ty.clone()), span)
    }

    /// Builds `base.name` or `base[index]`, where `base` is of a declared type.
    pub(super) fn declared_field(&mut self, declared: &Declared, base: Expr, index: Expr) -> Expr {
        let (record, name) =
            (&self.inference.program.types[declared.id.0].cases[0], excerpt(&declared.name));
        let fault = match index.as_text().filter(|_| index.notation == Notation::FieldName) {
            _ if declared.is_enum() => Diagnostic::new(
                Code::TypeMismatch,
                index.span,
                format!("`{name}` is an enum, whose fields only `match` reaches"),
            )
            .help("name the fields in a pattern, as in `- Case(field):`"),
            None => {
                Diagnostic::new(Code::TypeMismatch, base.span, format!("cannot index `{name}`"))
                    .help("a record is not a map; name its field after a dot")
            }
            Some(text) => match record.field_named(text) {
                Some(field) => {
                    let span = base.span.to(index.span);
                    return Expr::op(
                        Op::Field(field),
                        vec![base],
                        record.fields[field].ty.clone(),
                        span,
                    );
                }
                None => record.unknown_field(text, index.span),
            },
        };
        self.fault(fault, [base, index])
    }

    /// Builds `base[index]`, where `base` is a tuple of these parts.
    pub(super) fn tuple_part(&mut self, parts: &[Type], base: Expr, index: Expr) -> Expr {
        if let Some(part) = part_index(parts, &index) {
            let span = base.span.to(index.span);
            return Expr::op(Op::Field(part), vec![base], parts[part].clone(), span);
        }
        let message = match index.as_int() {
            Some(part) => format!("`{}` has no part {part}", base.ty),
            None => "the index of a tuple must be an int literal".to_owned(),
        };
        let help = format!(
            "write a number from 0 to {}; use a list for parts that are picked at run time",
            parts.len() - 1
        );
        self.fault(
            Diagnostic::new(Code::TypeMismatch, index.span, message).help(help),
            [base, index],
        )
    }

    /// Checks that a variable can be unpacked into `count` targets.
    pub(super) fn check_parts(&mut self, whole: Expr, count: usize, span: Span) -> Expr {
        let whole = self.require_not_none(whole);
        match &whole.ty {
            Type::Tuple(parts) if parts.len() == count => {
                whole
                    .as_local()
                    .into_iter()
                    .for_each(|local| self.locals[local.0].is_unpacked = true);
                whole
            }
            // This can be a tuple only in a function that nothing calls.
            Type::Dyn(kinds) if kinds.meets(Kinds::LIST | Kinds::TUPLE) => {
                let list = self.convert(whole, &Type::list(Type::ANY));
                self.builtin(
                    &CHECK_LENGTH,
                    Overflow::Wrap,
                    vec![list, Expr::int(count as i64, span)],
                    span,
                )
            }
            Type::List(_) => self.builtin(
                &CHECK_LENGTH,
                Overflow::Wrap,
                vec![whole, Expr::int(count as i64, span)],
                span,
            ),
            ty => {
                let help = match ty {
                    Type::Tuple(parts) => format!("it has {}", counted(parts.len(), "part")),
                    Type::Str => {
                        "for the keys and values of a map, loop over `items(map)`; to take a string apart, write `split(text)`".to_owned()
                    }
                    _ => "only a tuple or a list can be unpacked".to_owned(),
                };
                let diagnostic = Diagnostic::new(
                    Code::TypeMismatch,
                    span,
                    format!("cannot unpack `{ty}` into {count} targets"),
                );
                self.fault(diagnostic.help(help), [whole])
            }
        }
    }

    /// One part of a variable that has been through [`Self::check_parts`].
    pub(super) fn unpacked_part(
        &mut self,
        whole: Expr,
        index: usize,
        count: usize,
        span: Span,
    ) -> Expr {
        let whole = self.require_not_none(whole);
        match &whole.ty {
            Type::Tuple(parts) if parts.len() != count => never(span),
            ty if !ty.kinds().meets(Kinds::LIST | Kinds::TUPLE) => never(span),
            _ => Expr { span, ..self.item(whole, Expr::int(index as i64, span)) },
        }
    }
}

pub fn part_index(parts: &[Type], index: &Expr) -> Option<usize> {
    usize::try_from(index.as_int()?).ok().filter(|part| *part < parts.len())
}
