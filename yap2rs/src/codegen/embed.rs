//! Wraps the tokens for a macro's expansion in a module that none of the host crate's names affect.

use super::types::is_passed_in_parts;
use super::{Generator, ident};
use crate::frontend::Target;
use crate::ir::{Program, Role, Type};
use crate::source::Sources;
use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use quote::{quote, quote_spanned};

/// The macros that generated code and its support call.
const STD_MACROS: [&str; 11] = [
    "unreachable",
    "eprintln",
    "format",
    "format_args",
    "matches",
    "print",
    "println",
    "thread_local",
    "vec",
    "write",
    "writeln",
];

/// An expression of type `Result` that runs the program on the given variables.
pub fn expression(program: &Program, sources: &Sources, inputs: &[Ident]) -> TokenStream {
    let mut generator = Generator::new(program, sources, Target::Inline, false);
    let main = &program[program.top_level()];
    let args: Vec<TokenStream> = main
        .params
        .iter()
        .zip(inputs)
        .map(|(&param, name)| generator.input(&main[param].ty, name))
        .collect();
    let module = generator.module(&ident("__yap"));
    quote!({ #module __yap::run(#(#args),*) })
}

/// Items that export the program's functions and constants.
pub fn module(program: &Program, sources: &Sources, name: &Ident) -> TokenStream {
    let module = Generator::new(program, sources, Target::Library, false).module(name);
    let allow = allow_in_clippy("pub_use");
    quote!(#allow #module #allow pub use self::#name::*;)
}

impl Generator<'_> {
    /// Borrows a Rust variable as a parameter of this type. A mismatch is reported at its name.
    fn input(&mut self, ty: &Type, name: &Ident) -> TokenStream {
        self.input_at(ty, quote!(#name), name.span())
    }

    /// The same for `name`, which is the variable or a part of it.
    fn input_at(&mut self, ty: &Type, name: TokenStream, span: proc_macro2::Span) -> TokenStream {
        let hygienic = proc_macro2::Span::call_site().located_at(span);
        match ty {
            Type::Int | Type::Float | Type::Bool => {
                let ty = self.ty(ty);
                quote_spanned!(hygienic=> { let __yap_input: &::core::primitive::#ty = &#name; *__yap_input })
            }
            Type::List(item) if **item == Type::Str => {
                self.method(crate::runtime::index::method::strings);
                quote_spanned!(hygienic=> &__yap::Text::strings(&#name[..]))
            }
            Type::List(_) => quote_spanned!(hygienic=> &#name[..]),
            _ if ty.is_copy() => quote_spanned!(hygienic=> #name),
            Type::Nullable(inner) if **inner == Type::Str => {
                quote_spanned!(hygienic=> #name.as_ref().map(|text| &text[..]))
            }
            Type::Nullable(inner) if !is_passed_in_parts(ty) => {
                let view =
                    if let Type::List(_) = **inner { quote!(&value[..]) } else { quote!(value) };
                quote_spanned!(hygienic=> #name.as_ref().map(|value| #view))
            }
            Type::Nullable(inner) => {
                let parts = self.input_at(inner, quote!((*parts)), span);
                quote_spanned!(hygienic=> #name.as_ref().map(|parts| #parts))
            }
            Type::Tuple(parts) => {
                let part = |(index, part): (usize, &Type)| {
                    let index = proc_macro2::Literal::usize_unsuffixed(index);
                    self.input_at(part, quote!(#name.#index), span)
                };
                let parts: Vec<TokenStream> = parts.iter().enumerate().map(part).collect();
                quote!((#(#parts),*))
            }
            Type::Never
            | Type::Unit
            | Type::Number
            | Type::Str
            | Type::Map(..)
            | Type::Record(_)
            | Type::Dyn(_)
            | Type::MaybeUnset(_)
            | Type::Sized(_)
            | Type::Null
            | Type::Declared(_)
            | Type::Array(_)
            | Type::Cell(_)
            | Type::Instance(_)
            | Type::Memory => quote_spanned!(hygienic=> &#name),
        }
    }

    fn module(&mut self, name: &Ident) -> TokenStream {
        let mut items = TokenStream::new();
        for role in [Role::Constant, Role::Function, Role::TopLevel] {
            self.items(role, &mut |item, _| items.extend(item.tokens));
        }
        items.extend(self.type_definitions().into_iter().map(|item| item.tokens));
        let text = self.imports.remove("Text").then(|| {
            quote!(
                pub(super) use self::rt::Text;
            )
        });
        let (uses, support) =
            (self.use_lines(), self.support_text().parse::<TokenStream>().unwrap_or_default());
        let prelude = quote!(
            extern crate std;
            use self::std::prelude::rust_2021::*;
        );
        let exports_value = self.target == Target::Library && self.facts.exports_dynamic;
        let allow_error =
            self.imports.contains("Error").then(|| allow_in_clippy("error_impl_error"));
        let allow_value = exports_value.then(|| allow_in_clippy("exhaustive_enums"));
        let support = quote!(#allow_error #allow_value mod rt { #prelude #support });
        isolated_from_host(
            quote!(#[doc(hidden)] mod #name { #prelude #uses #text #items #support }),
        )
    }
}

/// Allows a lint that objects to the public interface itself, which clippy has to see. Use it only
/// where the lint is sure to fire, because it is an error in a host that forbids the lint.
fn allow_in_clippy(lint: &str) -> TokenStream {
    let lint = ident(lint);
    quote!(#[cfg_attr(clippy, allow(clippy::#lint))])
}

/// Gives the standard macros their full paths, since the host's macros are visible inside a module.
/// It also removes each `allow`: rustc's lints skip the expansion of another crate's macro, and a
/// `forbid` in the host would make the `allow` an error.
fn isolated_from_host(tokens: TokenStream) -> TokenStream {
    let mut out = Vec::new();
    let mut tokens = tokens.into_iter().peekable();
    while let Some(token) = tokens.next() {
        let is_allow = |group: &Group| matches!(group.stream().into_iter().next(), Some(TokenTree::Ident(word)) if word == "allow");
        match (token, tokens.peek()) {
            (TokenTree::Group(group), _) => {
                let mut inner = Group::new(group.delimiter(), isolated_from_host(group.stream()));
                inner.set_span(group.span());
                out.push(inner.into());
            }
            (TokenTree::Punct(hash), Some(TokenTree::Group(group)))
                if hash.as_char() == '#' && is_allow(group) =>
            {
                tokens.next();
            }
            (TokenTree::Ident(name), Some(TokenTree::Punct(bang)))
                if bang.as_char() == '!'
                    && bang.spacing() == proc_macro2::Spacing::Alone
                    && STD_MACROS.iter().any(|known| name == known) =>
            {
                out.extend(quote!(::std::#name));
            }
            (token, _) => out.push(token),
        }
    }
    out.into_iter().collect()
}
