//! Prints the host's values by their declared fields.
//!
//! A record of the host's may have a lifetime, so no `impl Show` can name it. It gets a function
//! instead, and whatever holds one is printed through a copy of its structure that is `Show`.

use crate::codegen::code::{Code, Form};
use crate::codegen::{Generator, ident};
use crate::ir::Type;
use crate::runtime::index::{feature, item, method};
use crate::types::{Declared, DeclaredKind, Host};
use heck::ToSnakeCase;
use proc_macro2::{Ident, Literal};
use quote::quote;

/// Whether the type has no `impl Show`, and is printed by a function.
pub fn has_show_function(declared: &Declared) -> bool {
    declared.is_hosts && declared.kind != DeclaredKind::FieldlessEnum
}

impl Generator<'_> {
    pub(in crate::codegen) fn show_function(&self, declared: &Declared) -> Ident {
        let name = self.names.declared[declared.id.0].name.to_string().to_snake_case();
        ident(&self.names.values.unclaimed(&format!("show_{name}"), &[]))
    }

    /// A value that implements `Show` and prints as `value` should. It is `value` itself unless
    /// the type has a part that is the host's.
    pub(in crate::codegen) fn showable(&mut self, value: Code, ty: &Type) -> Code {
        if !ty.has_host_part() && !ty.any(&|part| part.as_declared().is_some_and(has_show_function))
        {
            return value;
        }
        self.support.want(method::show);
        self.support.want(feature::Options);
        let mut part = |name, ty: &Type| self.showable(Code::new(name, Form::Ref), ty);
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
            (Some(Host::List(item)), _) => self.showable(value, &Type::list(item.clone())),
            (_, Type::List(item)) => {
                let item = part(quote!(item), item);
                value.dot(quote!(iter().map(|item| #item).collect::<Vec<_>>()))
            }
            (Some(Host::Map(..)), _) | (_, Type::Map(..)) => {
                let (key, held) = (part(quote!(key), parts[0]), part(quote!(value), parts[1]));
                let (show, entries, map) =
                    (self.rt(item::show_entries), self.rt(item::entries), value.reference());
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
                let (show_by, function, value) =
                    (self.rt(item::show_by), self.show_function(declared), value.argument());
                Code::owned(quote!(#show_by(#function, #value)))
            }
            _ => {
                let shown = parts.iter().enumerate().map(|(index, ty)| {
                    let index = Literal::usize_unsuffixed(index);
                    let place = Code::new(quote!(parts.#index), Form::Place);
                    self.showable(place.argument(), ty)
                });
                let (shown, whole): (Vec<Code>, _) = (shown.collect(), value.reference());
                Code::owned(quote!(match #whole { parts => (#(#shown),*) }))
                    .binding(crate::codegen::code::Precedence::Struct)
            }
        }
    }
}
