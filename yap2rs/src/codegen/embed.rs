//! Wraps the tokens for a macro's expansion in a module that none of the host crate's names affect.

use super::{Generated, Generator, ident};
use crate::frontend::Target;
use crate::ir::{Program, Role};
use crate::runtime::index::item;
use crate::source::{Sources, Span};
use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use quote::quote;

/// The macros that generated code and its support call.
const STD_MACROS: [&str; 12] = [
    "panic",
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
pub fn expression(
    program: &Program,
    sources: &Sources,
    inputs: &[(Ident, Span)],
) -> Generated<TokenStream> {
    let mut generator = Generator::new(program, sources, Target::Inline, false);
    let run = generator.run_with(inputs);
    let module = generator.module(&ident("__yap"), TokenStream::new());
    Generated { rust: quote!({ #module #run }), crates: generator.needed_crates() }
}

/// Items that export the program's functions and constants, and run the `tests`, if it has any.
pub fn module(
    program: &Program,
    tests: Option<&Program>,
    sources: &Sources,
    name: &Ident,
) -> Generated<TokenStream> {
    // The tests' crates are not counted, since they may be `dev-dependencies`.
    let tests = tests.map(|tests| {
        let module = Generator::new(tests, sources, Target::Tests, false)
            .module(&ident(super::TEST_MODULE), TokenStream::new());
        quote!(#[cfg(test)] #module)
    });
    let mut generator = Generator::new(program, sources, Target::Library, false);
    let (module, allow) = (generator.module(name, quote!(#tests)), allow_in_clippy("pub_use"));
    let rust = quote!(#allow #module #allow pub use self::#name::*;);
    Generated { rust, crates: generator.needed_crates() }
}

impl Generator<'_> {
    /// The module of all the program's items, with `more` at its end.
    fn module(&mut self, name: &Ident, more: TokenStream) -> TokenStream {
        let mut items: TokenStream =
            self.host_checks().into_iter().map(|item| item.tokens).collect();
        for role in [Role::Constant, Role::Function, Role::TopLevel] {
            self.items(role, &mut |item, _| items.extend(item.tokens));
        }
        items.extend(self.type_definitions().into_iter().map(|item| item.tokens));
        self.want_public_methods();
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
        let visibility = (self.target == Target::Inline).then(|| quote!(pub(super)));
        let allow_given =
            self.support.is_wanted(item::Given).then(|| allow_in_clippy("same_name_method"));
        let support =
            quote!(#allow_error #allow_value #allow_given #visibility mod rt { #prelude #support });
        let items = isolated_from_host(quote!(#prelude #uses #items #support));
        quote!(#[doc(hidden)] mod #name { #items #more })
    }
}

/// Allows a lint that objects to the public interface itself, which clippy has to see. Use it only
/// where the lint is sure to fire, because it is an error in a host that forbids the lint.
pub(super) fn allow_in_clippy(lint: &str) -> TokenStream {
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
