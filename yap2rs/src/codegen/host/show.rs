//! Prints the host's values by their declared fields, as `print` or as `to_json` does.
//!
//! A record of the host's may have a lifetime, so no `impl Show` can name it. It gets a function
//! instead, and whatever holds one is printed through a copy of its structure that is `Show`. The same
//! goes for `ToJson`.

use crate::codegen::code::{Code, Form};
use crate::codegen::{Generator, ident};
use crate::hir::{Field, TypeDefinition};
use crate::ir::{DeclaredType, Type};
use crate::runtime::index::{feature, item, method};
use crate::types::{Declared, DeclaredKind, Host};
use heck::ToSnakeCase;
use proc_macro2::{Ident, Literal};
use quote::quote;

/// Whether the type has no `impl Show`, and is printed by a function.
pub fn has_show_function(declared: &Declared) -> bool {
    declared.is_hosts && declared.kind != DeclaredKind::FieldlessEnum
}

/// The trait through which a value is turned into text.
#[derive(Clone, Copy, PartialEq)]
pub enum Printer {
    Show,
    Json,
}

impl Generator<'_> {
    pub(in crate::codegen) fn printing_function(
        &self,
        declared: &Declared,
        printer: Printer,
    ) -> Ident {
        let name = self.names.declared[declared.id.0].name.to_string().to_snake_case();
        let verb = if printer == Printer::Show { "show" } else { "json_of" };
        ident(&self.names.values.unclaimed(&format!("{verb}_{name}"), &[]))
    }

    /// A reference that [`Self::printable`] gives for each field of a case. Those of a record are read
    /// from `subject`, and those of an enum have been named by a pattern.
    pub(in crate::codegen) fn printable_fields(
        &mut self,
        ty: &DeclaredType,
        case: usize,
        subject: &Ident,
        printer: Printer,
    ) -> Vec<Code> {
        let TypeDefinition { declared, cases, .. } = &ty.definition;
        let names = self.names.declared[declared.id.0].fields[case].clone();
        let printable = |(name, field): (&Ident, &Field)| {
            let value = match declared.is_enum() {
                true => Code::new(quote!(#name), Form::Ref),
                false => Code::new(quote!(#subject.#name), Form::Place),
            };
            self.printable(value, &field.rust_ty, printer).argument()
        };
        names.iter().zip(&cases[case].fields).map(printable).collect()
    }

    /// A value that implements the trait and prints as `value` should. It is `value` itself unless
    /// the type has a part that is the host's.
    pub(in crate::codegen) fn printable(
        &mut self,
        value: Code,
        ty: &Type,
        printer: Printer,
    ) -> Code {
        if !ty.has_host_part() && !ty.any(&|part| part.as_declared().is_some_and(has_show_function))
        {
            return value;
        }
        let (of_entries, by_function) = match printer {
            Printer::Show => (item::show_entries, item::show_by),
            Printer::Json => (item::json_entries, item::json_by),
        };
        if printer == Printer::Show {
            self.support.want(method::show);
        }
        self.support.want(feature::Options);
        let mut part = |name, ty: &Type| self.printable(Code::new(name, Form::Ref), ty, printer);
        let parts: Vec<&Type> = ty.parts().collect();
        match (ty.as_host(), ty) {
            (Some(Host::Number(number)), _) if number.is_float() => {
                let number = value.operand();
                Code::owned(quote!(f64::from(#number)))
            }
            (Some(Host::Number(_)), _) => {
                self.support.want(feature::RustNumbers);
                value
            }
            (Some(Host::Text), _) => {
                Code::owned(quote::ToTokens::into_token_stream(value.sliced()))
            }
            (Some(Host::List(item)), _) => {
                self.printable(value, &Type::list(item.clone()), printer)
            }
            (_, Type::List(item)) => {
                let item = part(quote!(item), item);
                value.dot(quote!(iter().map(|item| #item).collect::<Vec<_>>()))
            }
            (Some(Host::Map(..)), _) | (_, Type::Map(..)) => {
                let (key, held) = (part(quote!(key), parts[0]), part(quote!(value), parts[1]));
                let (show, entries, map) =
                    (self.rt(of_entries), self.rt(item::entries), value.reference());
                Code::owned(
                    quote!(#show(#entries(#map).into_iter().map(|(key, value)| (#key, #held)))),
                )
            }
            (_, Type::Nullable(inner)) => {
                let present = part(quote!(value), inner);
                let option = if matches!(value.form, Form::OptionRef | Form::OptionSlice) {
                    value
                } else {
                    value.dot(quote!(as_ref()))
                };
                option.dot(quote!(map(|value| #present)))
            }
            (_, Type::Declared(declared)) => {
                let (show_by, function, value) = (
                    self.rt(by_function),
                    self.printing_function(declared, printer),
                    value.argument(),
                );
                Code::owned(quote!(#show_by(#function, #value)))
            }
            _ => {
                let shown = parts.iter().enumerate().map(|(index, ty)| {
                    let index = Literal::usize_unsuffixed(index);
                    let place = Code::new(quote!(parts.#index), Form::Place);
                    self.printable(place.argument(), ty, printer)
                });
                let (shown, whole): (Vec<Code>, _) = (shown.collect(), value.reference());
                Code::owned(quote!(match #whole { parts => (#(#shown),*) }))
                    .binding(crate::codegen::code::Precedence::Struct)
            }
        }
    }
}
