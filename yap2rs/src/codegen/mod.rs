//! Prints the typed IR as Rust tokens. It has no errors to report: every IR program has a Rust one.

mod body;
mod builtins;
mod code;
mod docs;
mod embed;
mod expr;
mod facts;
mod handwritten;
mod heap;
mod items;
mod lints;
mod names;
mod operators;
#[cfg(feature = "api")]
mod print;
mod records;
mod stmt;
mod support;
mod text;
mod types;

pub use embed::{expression, module};
pub use names::host_variable;
#[cfg(feature = "api")]
pub use print::{GENERATED_MARK, source};

use crate::frontend::Target;
use crate::ir::{Program, RecordId};
use crate::runtime::index::Symbol;
use crate::source::Sources;
use facts::Facts;
use names::GlobalNames;
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use std::collections::BTreeSet;
use support::Support;

/// What is shared by the code of all functions.
struct Generator<'a> {
    program: &'a Program,
    sources: &'a Sources,
    target: Target,
    facts: Facts,
    names: GlobalNames,
    support: Support,
    /// The names that the `use rt::{...}` line brings in, and those from `std`.
    imports: BTreeSet<&'static str>,
    std_imports: BTreeSet<&'static str>,
    used_records: BTreeSet<RecordId>,
    built_records: BTreeSet<RecordId>,
    shown_records: BTreeSet<RecordId>,
    used_fields: BTreeSet<(RecordId, usize)>,
    /// Tokens cannot hold comments, so markers refer to this list. A macro has no use for them.
    comments: Option<Vec<String>>,
}

/// An item, with the comments to print above it.
struct Item {
    comments: Vec<String>,
    tokens: TokenStream,
}

impl From<TokenStream> for Item {
    fn from(tokens: TokenStream) -> Self {
        Self { comments: Vec::new(), tokens }
    }
}

impl<'a> Generator<'a> {
    fn new(
        program: &'a Program,
        sources: &'a Sources,
        target: Target,
        keeps_comments: bool,
    ) -> Self {
        let facts = Facts::of(program, target);
        Self {
            program,
            sources,
            target,
            names: GlobalNames::of(program, &facts, target),
            facts,
            support: Support::default(),
            imports: BTreeSet::new(),
            std_imports: BTreeSet::new(),
            used_records: BTreeSet::new(),
            built_records: BTreeSet::new(),
            shown_records: BTreeSet::new(),
            used_fields: BTreeSet::new(),
            comments: keeps_comments.then(Vec::new),
        }
    }

    /// Whether the code runs inside someone else's program, and so returns its errors.
    fn is_embedded(&self) -> bool {
        self.target != Target::Program
    }

    /// The path of a support function.
    fn rt(&mut self, function: Symbol) -> TokenStream {
        self.support.want(function);
        let name = ident(function.name());
        quote!(rt::#name)
    }

    /// The name of a support method, whose trait, if it has one, is then in scope.
    fn method(&mut self, method: Symbol) -> Ident {
        self.imports.extend(self.support.want_method(method).map(Symbol::name));
        ident(method.name())
    }

    /// The name of a support type, which is then in scope.
    fn import(&mut self, ty: Symbol) -> Ident {
        self.support.want(ty);
        self.imports.insert(ty.name());
        ident(ty.name())
    }

    /// The `use` lines for all that has been generated.
    fn use_lines(&self) -> TokenStream {
        let std = self
            .std_imports
            .iter()
            .map(|path| path.split("::").map(ident))
            .map(|path| quote!(use #(#path)::*;));
        let is_public = |name: &&str| {
            self.target == Target::Library
                && (*name == "Error" || *name == "Value" && self.facts.exports_dynamic)
        };
        let (public, private): (Vec<&str>, Vec<&str>) =
            self.imports.iter().copied().partition(is_public);
        let line = |visibility: TokenStream, names: Vec<&str>| match names
            .into_iter()
            .map(ident)
            .collect::<Vec<_>>()
            .as_slice()
        {
            [] => TokenStream::new(),
            [name] => quote!(#visibility use rt::#name;),
            names => quote!(#visibility use rt::{#(#names),*};),
        };
        let (private, public) = (line(TokenStream::new(), private), line(quote!(pub), public));
        quote!(#private #public #(#std)*)
    }

    /// The body of the `rt` module, which is empty if nothing is needed.
    fn support_text(&self) -> String {
        self.support.text(self.is_embedded(), &self.sources.main().name)
    }
}

fn ident(name: &str) -> Ident {
    match name.strip_prefix("r#") {
        Some(keyword) => Ident::new_raw(keyword, Span::call_site()),
        None => Ident::new(name, Span::call_site()),
    }
}
