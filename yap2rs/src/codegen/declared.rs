//! The structs and enums for the types that the program declares, and the values made of them.

use super::body::Body;
use super::code::{Code, Precedence};
use super::docs::documentation;
use super::embed::allow_in_clippy;
use super::host::{Printer, has_show_function};
use super::names::{Case, Names};
use super::{Generator, Item, ident};
use crate::frontend::Target;
use crate::hir::{self, std_trait};
use crate::ir::{DeclaredType, Expr, Type};
use crate::runtime::index::{feature, item, method};
use crate::types::{Declared, DeclaredKind, TypeId};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use std::collections::BTreeSet;

impl Generator<'_> {
    /// The declared types that are used or exported, each with its `impl`s.
    pub(super) fn declared_types(&mut self) -> Vec<Item> {
        let program = self.program;
        let exported = program
            .types
            .iter()
            .filter(|ty| ty.definition.item.exported)
            .map(|ty| ty.definition.declared.id);
        self.displayed_types.extend(exported);
        // The checks of the host's items name every type in their declarations.
        let mut named_by_host: BTreeSet<TypeId> =
            program.types.iter().flat_map(|ty| ty.host_types.clone()).collect();
        for ty in program
            .functions
            .iter()
            .filter(|function| function.item.rust_path.is_some())
            .flat_map(|function| &function.item.rust_signature)
        {
            ty.walk(&mut |part| {
                named_by_host.extend(part.as_declared().map(|declared| declared.id))
            });
        }
        // These get a `Debug` that prints as `Show` does.
        let holds_host_types = |id: &TypeId| {
            !program.types[id.0].host_types.is_empty()
                && !program.types[id.0].definition.declared.is_hosts
        };
        let used = self.with_field_types(&self.facts.declared_types | &named_by_host);
        self.shown_types.extend(used.into_iter().filter(holds_host_types));
        let mut shown = &self.shown_types | &self.displayed_types;
        if !self.facts.key_types.is_empty()
            && self.support.needs(item::missing_key, self.is_embedded())
        {
            shown.extend(&self.facts.key_types);
        }
        let shown = self.with_field_types(shown);
        let mut items = Vec::new();
        for id in self.with_field_types(&(&self.facts.declared_types | &shown) | &named_by_host) {
            let ty = &program.types[id.0];
            if !ty.definition.declared.is_hosts {
                items.push(self.type_definition(ty));
                items.extend(self.conditional_impls(ty).into_iter().map(Item::from));
            }
            items.extend(shown.contains(&id).then(|| self.show_impl(ty).into()));
            if self.displayed_types.contains(&id) {
                let name = &self.names.declared[id.0].name;
                let method = quote!(
                    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                        rt::Show::show(self, f)
                    }
                );
                items.push(quote!(impl std::fmt::Display for #name { #method }).into());
            }
        }
        items
    }

    /// These types, and all that their fields lead to.
    fn with_field_types(&self, mut ids: BTreeSet<TypeId>) -> BTreeSet<TypeId> {
        let mut pending: Vec<TypeId> = ids.iter().copied().collect();
        while let Some(id) = pending.pop() {
            for field in self.program.types[id.0].definition.fields() {
                field.ty.walk(&mut |part| {
                    pending.extend(
                        part.as_declared().map(|declared| declared.id).filter(|id| ids.insert(*id)),
                    )
                });
            }
        }
        ids
    }

    fn type_definition(&mut self, ty: &DeclaredType) -> Item {
        let hir::TypeDefinition { item, declared, cases, .. } = &ty.definition;
        let (names, file) =
            (self.names.declared[declared.id.0].clone(), &self.sources.file(item.span).name);
        // What is exported is always documented, for the hosts that deny `missing_docs`.
        let docs = |comments: &[String], fallback: String| {
            let has_comments =
                comments.iter().any(|comment| !comment.trim_matches([' ', '\t', '/']).is_empty());
            let lines = if has_comments {
                documentation(comments)
            } else if item.exported {
                documentation(&[fallback])
            } else {
                Vec::new()
            };
            quote!(#(#[doc = #lines])*)
        };
        let public = self.is_embedded().then(|| quote!(pub));
        let mut bodies = Vec::new();
        for (index, case) in cases.iter().enumerate() {
            let mut fields = Vec::new();
            for (number, field) in case.fields.iter().enumerate() {
                let (docs, name, own) = (
                    docs(&field.comments, format!("The field `{}`.", field.name)),
                    &names.fields[index][number],
                    self.ty(&field.ty),
                );
                let public = public.as_ref().filter(|_| !declared.is_enum());
                let own = if ty.boxed_fields.contains(&(index, number)) {
                    quote!(Box<#own>)
                } else {
                    own
                };
                fields.push(if case.is_tuple() { own } else { quote!(#docs #public #name: #own) });
            }
            let (docs, name) =
                (docs(&case.comments, format!("The case `{}`.", case.name)), &names.cases[index]);
            bodies.push(match (declared.is_enum(), fields.is_empty()) {
                (false, _) => quote!(#(#fields),*),
                (true, true) => quote!(#docs #name),
                (true, false) if case.is_tuple() => quote!(#docs #name(#(#fields),*)),
                (true, false) => quote!(#docs #name { #(#fields),* }),
            });
        }
        let is_all_built =
            (0..cases.len()).all(|case| self.built_cases.contains(&(declared.id, case)));
        let is_in_macro = self.comments.is_none();
        let allow = match item.exported {
            true if is_in_macro => Some(allow_in_clippy(if declared.is_enum() {
                "exhaustive_enums"
            } else {
                "exhaustive_structs"
            })),
            true => None,
            false => (!is_all_built).then(|| quote!(#[allow(dead_code)])),
        };
        let (name, derives, keyword) = (
            &names.name,
            self.derives(ty),
            if declared.is_enum() { quote!(enum) } else { quote!(struct) },
        );
        let own_docs =
            item.exported.then(|| docs(&item.comments, format!("`{}` from `{file}`.", item.name)));
        Item {
            comments: if item.exported { Vec::new() } else { item.comments.clone() },
            tokens: match derives.as_slice() {
                [] => quote!(#own_docs #allow #public #keyword #name { #(#bodies),* }),
                _ => {
                    quote!(#own_docs #allow #[derive(#(#derives),*)] #public #keyword #name { #(#bodies),* })
                }
            },
        }
    }

    fn derives(&self, ty: &DeclaredType) -> Vec<TokenStream> {
        let mut paths = vec!["Debug", "Clone"];
        paths.extend(ty.is_plain_data.then_some("Copy"));
        paths.push("PartialEq");
        if ty.definition.declared.kind == DeclaredKind::FieldlessEnum {
            paths.extend(["Eq", "PartialOrd", "Ord", "Hash"]);
        } else if self.target == Target::Library && self.can_be_eq(ty) {
            paths.push("Eq");
        }
        // A program is built by rustc alone, so it has no crate from which to take any other derive.
        for path in ty.definition.derives.iter().filter_map(|path| {
            std_trait(path)
                .or(matches!(self.target, Target::Library | Target::Inline).then_some(path))
        }) {
            if !paths.contains(&path) {
                paths.push(path);
            }
        }
        paths.retain(|path| {
            ty.host_types.is_empty() || !["Debug", "Clone", "PartialEq"].contains(path)
        });
        paths.into_iter().map(|path| path.parse().unwrap_or_default()).collect()
    }

    /// Whether no field leads to a float, or to one of the host's types.
    fn can_be_eq(&self, ty: &DeclaredType) -> bool {
        let reached = self.with_field_types(BTreeSet::from([ty.definition.declared.id]));
        let mut fields = reached.iter().flat_map(|id| self.program.types[id.0].definition.fields());
        ty.host_types.is_empty()
            && !fields.any(|field| field.ty.any(&|part| *part == Type::Float || part.is_dyn()))
    }

    /// `Debug`, `Clone` and `PartialEq` for a type that holds the host's. A derive would be an error
    /// unless those have the trait. A bound with `for<'a>` is one only where the trait is used.
    fn conditional_impls(&mut self, ty: &DeclaredType) -> Vec<TokenStream> {
        if ty.host_types.is_empty() {
            return Vec::new();
        }
        let hir::TypeDefinition { declared, cases, .. } = &ty.definition;
        let names = &self.names.declared[declared.id.0];
        let (mut clones, mut comparisons) = (Vec::new(), Vec::new());
        for (index, case) in cases.iter().enumerate() {
            let (path, fields) = (self.case_path(declared, index), &names.fields[index]);
            let with = |values: Vec<TokenStream>| {
                let named =
                    |(field, value)| if case.is_tuple() { value } else { quote!(#field: #value) };
                let fields =
                    case_fields(case, &fields.iter().zip(values).map(named).collect::<Vec<_>>());
                quote!(#path #fields)
            };
            let [mine, others] = ["a", "b"].map(|side| {
                (0..fields.len())
                    .map(|number| ident(&format!("{side}{number}")).into_token_stream())
                    .collect::<Vec<_>>()
            });
            let (own, other) = (with(mine.clone()), with(others.clone()));
            let copy = with(mine.iter().map(|field| quote!(Clone::clone(#field))).collect());
            let equal =
                if fields.is_empty() { quote!(true) } else { quote!(#(#mine == #others)&&*) };
            clones.push(quote!(#own => #copy,));
            comparisons.push(quote!((#own, #other) => #equal,));
        }
        comparisons.extend((cases.len() > 1).then(|| quote!(_ => false,)));
        let hosts: Vec<_> =
            ty.host_types.iter().map(|id| &self.names.declared[id.0].name).collect();
        let name = &names.name;
        vec![
            quote!(impl std::fmt::Debug for #name {
                fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result { rt::Show::show(self, f) }
            }),
            quote!(impl Clone for #name where #(for<'a> #hosts: Clone),* {
                fn clone(&self) -> Self { match self { #(#clones)* } }
            }),
            quote!(impl PartialEq for #name where #(for<'a> #hosts: PartialEq),* {
                fn eq(&self, other: &Self) -> bool { match (self, other) { #(#comparisons)* } }
            }),
        ]
    }

    fn show_impl(&mut self, ty: &DeclaredType) -> TokenStream {
        let hir::TypeDefinition { declared, cases, .. } = &ty.definition;
        let names = self.names.declared[declared.id.0].clone();
        self.support.want(method::show);
        ty.definition.fields().for_each(|field| self.want_impls_for(&field.ty));
        if !ty.boxed_fields.is_empty() {
            self.support.want(feature::Boxes);
        }
        let mut taken = Names::default();
        names
            .fields
            .iter()
            .flatten()
            .filter(|_| declared.is_enum())
            .for_each(|field| drop(taken.claim(&field.to_string(), Case::Snake)));
        let f = ident(&taken.claim("f", Case::Snake));
        let mut arms = Vec::new();
        let is_function = has_show_function(declared);
        let (name, subject) = (
            &names.name,
            if is_function { ident(&taken.claim("value", Case::Snake)) } else { ident("self") },
        );
        for (index, (case, fields)) in cases.iter().zip(&names.fields).enumerate() {
            let (text, labels) = (&case.name, case.fields.iter().map(|field| &field.name));
            let values = self.printable_fields(ty, index, &subject, Printer::Show);
            let call = match (declared.is_enum(), fields.is_empty()) {
                (true, true) => quote!(#f.write_str(#text)),
                (false, true) => quote!(write!(#f, "{}()", #text)),
                _ if case.is_tuple() => {
                    let show = self.rt(item::show_case);
                    quote!(#show(#f, #text, &[#(#values),*]))
                }
                _ => {
                    let show = self.rt(item::show_struct);
                    quote!(#show(#f, #text, &[#((#labels, #values)),*]))
                }
            };
            let (owner, case_name) =
                (if is_function { name.clone() } else { ident("Self") }, &names.cases[index]);
            let fields = case_fields(case, fields);
            arms.push(if declared.is_enum() {
                quote!(#owner::#case_name #fields => #call)
            } else {
                call
            });
        }
        let body = if declared.is_enum() {
            quote!(match #subject { #(#arms,)* })
        } else {
            quote!(#(#arms)*)
        };
        let rest = quote!(#f: &mut std::fmt::Formatter<'_>);
        if is_function {
            let subject =
                if ty.definition.fields().next().is_none() { ident("_value") } else { subject };
            let function = self.printing_function(declared, Printer::Show);
            return quote!(fn #function(#subject: &#name, #rest) -> std::fmt::Result { #body });
        }
        quote!(impl rt::Show for #name { fn show(&self, #rest) -> std::fmt::Result { #body } })
    }

    /// Includes the run-time library's `impl`s for the options, tuples, decimals and dates in a type,
    /// for whichever of its traits are needed.
    pub(super) fn want_impls_for(&mut self, ty: &Type) {
        ty.walk(&mut |part| match part {
            Type::Nullable(inner) => {
                self.support.want(feature::Options);
                if self.program.is_boxed_in_option(inner) {
                    self.support.want(feature::Boxes);
                }
            }
            Type::Tuple(parts) => self.support.want(if parts.len() <= 3 {
                feature::Tuples
            } else {
                feature::LongTuples
            }),
            other => self.want_library_impls(other),
        });
    }

    /// The path of a record, or of a case of an enum.
    pub(super) fn case_path(&self, declared: &Declared, case: usize) -> TokenStream {
        let names = &self.names.declared[declared.id.0];
        let (name, case) = (&names.name, &names.cases[case]);
        if declared.is_enum() { quote!(#name::#case) } else { quote!(#name) }
    }
}

impl Body<'_, '_> {
    /// Translates an [`Op::Construct`](crate::ir::Op::Construct).
    pub(super) fn construct(
        &mut self,
        ty: &Type,
        case: usize,
        fields: &[usize],
        values: &[Expr],
    ) -> Code {
        let Some(layout) = self.generator.program.declared(ty) else {
            unreachable!("only a declared type has cases")
        };
        let declared = &layout.definition.declared;
        // rustc does not count a value that can only be made once there is one.
        if !self.matched_cases.contains(&(declared.id, case)) {
            self.generator.built_cases.insert((declared.id, case));
        }
        let path = self.generator.case_path(declared, case);
        if declared.is_enum() && fields.is_empty() {
            return Code::owned(path);
        }
        let field = |(&field, value): (&usize, &Expr)| {
            let value = if layout.boxed_fields.contains(&(case, field)) {
                self.boxed(value, false)
            } else {
                self.value(value)
            };
            match layout.definition.cases[case].is_tuple() {
                true => value.into_token_stream(),
                false => field_init(
                    &self.generator.names.declared[declared.id.0].fields[case][field],
                    value.into_token_stream(),
                ),
            }
        };
        let fields: Vec<TokenStream> = fields.iter().zip(values).map(field).collect();
        if layout.definition.cases[case].is_tuple() {
            return Code::owned(quote!(#path(#(#fields),*)));
        }
        Code::owned(quote!(#path { #(#fields),* })).binding(Precedence::Struct)
    }

    /// An owned `Box` of the value.
    pub(super) fn boxed(&mut self, value: &Expr, is_typed: bool) -> Code {
        let code = if value.root().is_some() || value.is_call() {
            self.expr(value)
        } else {
            self.owned(value, is_typed)
        };
        code.boxed(&value.ty, self.generator.program)
    }
}

/// What follows the path of a case in a pattern or a literal that has all its fields.
pub fn case_fields(case: &hir::Case, fields: &[impl ToTokens]) -> TokenStream {
    match fields {
        [] => TokenStream::new(),
        _ if case.is_tuple() => quote!((#(#fields),*)),
        _ => quote!({ #(#fields),* }),
    }
}

/// `field: value` in a struct literal or a pattern, or just `field` if the value has that name.
pub fn field_init(field: &proc_macro2::Ident, value: TokenStream) -> TokenStream {
    let words: Vec<String> =
        value.clone().into_iter().take(3).map(|token| token.to_string()).collect();
    match words.as_slice() {
        [name] if field == name => value,
        [mode, name] if field == name && (mode == "mut" || mode == "ref") => value,
        _ => quote!(#field: #value),
    }
}
