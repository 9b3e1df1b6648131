//! Passes the Rust variables that a macro lists under `use` to the program's `run`.
//!
//! This code stands outside the generated module, among the host's own names. A mismatch is
//! reported at the variable's name. `runtime::host::inputs` explains the choice of method.

use crate::codegen::Generator;
use crate::codegen::types::is_passed_in_parts;
use crate::ir::{Mode, Type};
use crate::runtime::index::{item, method};
use proc_macro2::{Group, Ident, Literal, Span, TokenStream, TokenTree};
use quote::{format_ident, quote, quote_spanned};

impl Generator<'_> {
    /// The call of `run`. Each input has its variable, and the place where the YAP names it.
    pub(in crate::codegen) fn run_with(
        &mut self,
        inputs: &[(Ident, crate::source::Span)],
    ) -> TokenStream {
        let main = &self.program[self.program.top_level()];
        let (mut reads, mut changes, mut args) = (TokenStream::new(), Vec::new(), Vec::new());
        for (index, (&param, (name, place))) in main.params.iter().zip(inputs).enumerate() {
            let (ty, span) = (&main[param].ty, Span::call_site().located_at(name.span()));
            let (input, is_inout) =
                (format_ident!("__yap_input_{index}"), main[param].usage.mode == Mode::BorrowedMut);
            let given = match ty {
                _ if is_inout => {
                    self.support.want_with_methods(item::Lend);
                    quote_spanned!(span=> #name.lent_to_yap())
                }
                Type::List(_) => quote_spanned!(span=> &#name[..]),
                _ => quote_spanned!(span=> &#name),
            };
            if !has_several_rust_types(ty) {
                args.push(if is_inout { given } else { parameter(ty, &quote!(#name), span) });
                continue;
            }
            let (shape, wanted) =
                (located(self.shape(ty), span), located(self.wanted(ty, !is_inout), span));
            let (file, position) =
                (self.sources.file(*place), self.sources.file(*place).position(*place));
            let (file, line, column) = (&file.name, position.line, position.column);
            self.support.want(item::Error);
            self.support.want(method::locate);
            let locate = quote!(|error| rt::Error::locate(error, #file, #line, #column));
            if is_inout {
                [item::Given, item::ChangeCopy]
                    .into_iter()
                    .for_each(|ty| self.support.want_with_methods(ty));
                changes.push((
                    quote_spanned!(span=> rt::Given::<_, #wanted>::of(#given).change::<#shape, _, _>),
                    input.clone(),
                    locate,
                ));
                args.push(quote!(#input));
            } else {
                [item::Given, item::ReadThrough, item::ReadCopy]
                    .into_iter()
                    .for_each(|ty| self.support.want_with_methods(ty));
                reads.extend(quote_spanned! {span=>
                    let #input = rt::Given::<_, #wanted>::of(#given).read::<#shape>().map_err(#locate)?;
                    let #input: &#wanted = &#input;
                });
                args.push(parameter(ty, &quote!((*#input)), span));
            }
        }
        let run = quote!(__yap::run(#(#args),*));
        let run = changes
            .into_iter()
            .fold(run, |run, (change, input, locate)| quote!(#change(|#input| #run, #locate)));
        let traits = [item::Lend, item::ReadThrough, item::ReadCopy, item::ChangeCopy];
        let traits: Vec<Ident> = traits
            .into_iter()
            .filter(|name| self.support.is_wanted(*name))
            .map(|name| format_ident!("{}", name.name()))
            .collect();
        if traits.is_empty() {
            return run;
        }
        let run = if reads.is_empty() {
            run
        } else {
            quote!((|| -> ::core::result::Result<_, rt::Error> { #reads #run })())
        };
        quote!({
            extern crate std;
            use ::std::{option::Option, primitive::{bool, f64, i64}, string::String, vec::Vec};
            use __yap::rt::{self, #(#traits as _),*};
            #run
        })
    }

    /// The Rust type that the rules need, with `_` for each type that is only the host's to name.
    fn wanted(&mut self, ty: &Type, is_borrowed: bool) -> TokenStream {
        let parts: Vec<TokenStream> = ty.parts().map(|part| self.wanted(part, false)).collect();
        match ty {
            Type::Int | Type::Float | Type::Bool | Type::Str => self.ty(ty),
            Type::List(_) if is_borrowed => quote!([#(#parts)*]),
            Type::List(_) => quote!(Vec<#(#parts)*>),
            Type::Map(..) => quote!(std::collections::BTreeMap<#(#parts),*>),
            Type::Tuple(_) => quote!((#(#parts),*)),
            Type::Nullable(_) => quote!(Option<#(#parts)*>),
            _ => quote!(_),
        }
    }
}

/// The same tokens at another place, since rustc blames a mismatch on the type that was asked for.
fn located(tokens: TokenStream, span: Span) -> TokenStream {
    let locate = |mut token: TokenTree| {
        if let TokenTree::Group(group) = &token {
            token = Group::new(group.delimiter(), located(group.stream(), span)).into();
        }
        token.set_span(span);
        token
    };
    tokens.into_iter().map(locate).collect()
}

/// Whether a variable may have to be converted, as one for `int` or for `[string]` may.
fn has_several_rust_types(ty: &Type) -> bool {
    let varies = |part: &Type| match part {
        Type::List(item) => item.any(&|inner| matches!(inner, Type::Str | Type::List(_))),
        _ => matches!(part, Type::Int | Type::Float | Type::Map(..)),
    };
    ty.any(&varies)
}

/// The parameter for a place that holds a value of this type.
fn parameter(ty: &Type, place: &TokenStream, span: Span) -> TokenStream {
    // The variable may be a reference.
    let copied = |path: TokenStream| {
        let path = located(path, span);
        quote_spanned!(span=> { let __yap_input: &#path = &#place; *__yap_input })
    };
    match ty {
        Type::Bool => copied(quote!(::core::primitive::bool)),
        Type::Decimal => copied(quote!(::rust_decimal::Decimal)),
        Type::Date => copied(quote!(::jiff::civil::Date)),
        Type::List(_) => quote_spanned!(span=> &#place[..]),
        _ if ty.is_copy() => quote_spanned!(span=> #place),
        Type::Nullable(inner) => {
            let value = match **inner {
                Type::Str | Type::List(_) => quote!(&value[..]),
                _ if is_passed_in_parts(inner) => parameter(inner, &quote!((*value)), span),
                _ => quote!(value),
            };
            quote_spanned!(span=> #place.as_ref().map(|value| #value))
        }
        Type::Tuple(parts) => {
            let part = |(index, part): (usize, &Type)| {
                let index = Literal::usize_unsuffixed(index);
                parameter(part, &quote!(#place.#index), span)
            };
            let parts = parts.iter().enumerate().map(part);
            quote!((#(#parts),*))
        }
        _ => quote_spanned!(span=> &#place),
    }
}
