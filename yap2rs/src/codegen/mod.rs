//! Translates the typed IR to Rust tokens.
//!
//! ```text
//! IR                                  Rust
//! Let(x, Item(xs, i)), checked        let x = *xs.item(i).or_exit(3, 9);      in a program
//!                                     let x = *xs.item(i).at(3, 9)?;          when embedded
//! ```
//!
//! [`Generator`] holds what the whole output shares, [`body::Body`] translates one function, and
//! [`code::Code`] is one translated expression. `print` lays the items out as a file, and `embed`
//! wraps them for a macro.
//!
//! Codegen reports no errors: every IR program that has been through `ownership` has a translation.
//! The output must compile without warnings, so it may hold no unused import, struct or run-time
//! item. The generator records each of those as it is mentioned, and emits them after all functions
//! are translated. Code must therefore not be generated and then thrown away.

mod accumulate;
mod body;
mod builtins;
mod chains;
mod code;
mod codecs;
mod convert;
mod declared;
mod docs;
mod embed;
mod expr;
mod facts;
mod handwritten;
mod heap;
mod host;
mod items;
mod lent_arrays;
mod library;
mod lints;
mod loops;
mod names;
mod operators;
mod options;
mod patterns;
mod places;
#[cfg(feature = "api")]
mod print;
mod records;
mod stmt;
mod support;
#[cfg(feature = "api")]
mod syntax;
mod text;
mod types;

pub use embed::{expression, module};
pub use names::{host_variable, renamed_exports};
#[cfg(feature = "api")]
pub use print::{GENERATED_MARK, source};

#[cfg(feature = "cli")]
pub use docs::documentation;

use crate::crates::Crates;
use crate::frontend::Target;
use crate::ir::{Program, RecordId};
use crate::runtime::index::{Symbol, item, method};
use crate::source::Sources;
use crate::types::TypeId;
use facts::Facts;
use names::GlobalNames;
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use std::collections::BTreeSet;
use support::Support;

/// The module that holds the `#[test]`s of a library.
const TEST_MODULE: &str = "yap_tests";

/// The state that the translations of all functions share.
struct Generator<'a> {
    program: &'a Program,
    sources: &'a Sources,
    target: Target,
    facts: Facts,
    names: GlobalNames,
    support: Support,
    /// The names that the `use rt::{...}` line imports.
    imports: BTreeSet<&'static str>,
    /// The full paths to import from `std` and from other crates.
    outside_imports: BTreeSet<&'static str>,
    /// The crates that code outside `rt` names.
    crates: Crates,
    /// Each literal pattern, with the name of its `static`.
    patterns: Vec<(String, Ident)>,
    codecs: codecs::Codecs,
    /// The records whose type is named, those that are constructed, and those that are printed.
    used_records: BTreeSet<RecordId>,
    built_records: BTreeSet<RecordId>,
    shown_records: BTreeSet<RecordId>,
    used_fields: BTreeSet<(RecordId, usize)>,
    /// The cases of declared types that are constructed, the types that are printed inside another
    /// value, and those that are printed on their own.
    built_cases: BTreeSet<(TypeId, usize)>,
    shown_types: BTreeSet<TypeId>,
    displayed_types: BTreeSet<TypeId>,
    /// The comments of the current item. Tokens cannot hold comments, so they hold markers that
    /// index this list. It is `None` for a macro, whose expansion has no comments.
    comments: Option<Vec<String>>,
}

/// Rust, as tokens or as text, with the crates that it needs.
pub struct Generated<T> {
    pub rust: T,
    pub crates: Crates,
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
        let (facts, mut support) = (Facts::of(program, target), Support::default());
        support.has_sorted_maps = facts::takes_end_keys(program);
        Self {
            program,
            sources,
            target,
            names: GlobalNames::of(program, &facts, target),
            facts,
            support,
            imports: BTreeSet::new(),
            outside_imports: BTreeSet::new(),
            crates: Crates::new(),
            patterns: Vec::new(),
            codecs: codecs::Codecs::default(),
            used_records: BTreeSet::new(),
            built_records: BTreeSet::new(),
            shown_records: BTreeSet::new(),
            used_fields: BTreeSet::new(),
            built_cases: BTreeSet::new(),
            shown_types: BTreeSet::new(),
            displayed_types: BTreeSet::new(),
            comments: keeps_comments.then(Vec::new),
        }
    }

    /// Whether the code runs inside someone else's program, and so returns its errors.
    fn is_embedded(&self) -> bool {
        self.target != Target::Program
    }

    fn is_macro(&self) -> bool {
        self.comments.is_none()
    }

    /// Includes the methods that the host may call on an `Error` or a `Value`, whether or not the
    /// program does, and returns their paths.
    fn want_public_methods(&mut self) -> Vec<TokenStream> {
        let mut methods = Vec::new();
        if self.facts.exports_dynamic && matches!(self.target, Target::Library | Target::Inline) {
            methods.extend([method::as_int, method::as_float, method::as_bool, method::as_text]);
            methods.extend([method::as_list, method::as_map, method::get_key]);
            // This brings the conversion from a map.
            self.support.want(item::Map);
            self.import(item::Value);
            self.import(item::Error);
        }
        if self.imports.contains("Error") && matches!(self.target, Target::Library | Target::Inline)
        {
            methods.extend([method::message, method::file, method::line, method::column]);
        }
        let path = |method: Symbol| {
            let (owner, name) =
                (method.owner().map(|owner| ident(owner.name())), self.method(method));
            quote!(#owner::#name)
        };
        methods.into_iter().map(path).collect()
    }

    /// Includes a run-time function in the output, and returns its path.
    fn rt(&mut self, function: Symbol) -> TokenStream {
        self.support.want(function);
        let name = ident(function.name());
        quote!(rt::#name)
    }

    /// Includes a run-time method, imports its trait if it has one, and returns its name.
    fn method(&mut self, method: Symbol) -> Ident {
        self.imports.extend(self.support.want_method(method).map(Symbol::name));
        ident(method.name())
    }

    /// Includes and imports a run-time type, and returns its name.
    fn import(&mut self, ty: Symbol) -> Ident {
        self.support.want(ty);
        self.imports.insert(ty.name());
        ident(ty.name())
    }

    /// The patterns, the types and the `impl`s that the functions need, which must have been translated.
    fn type_definitions(&mut self) -> Vec<Item> {
        for ty in [self.facts.tuples.clone(), self.facts.library_types.clone()].concat() {
            self.want_impls_for(&ty);
        }
        let (patterns, codecs, records) =
            (self.pattern_statics(), self.codec_impls(), self.records());
        [patterns, self.declared_types(), records, codecs].into_iter().flatten().collect()
    }

    /// The `use` lines for all that has been generated.
    fn use_lines(&self) -> TokenStream {
        let std = self
            .outside_imports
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
