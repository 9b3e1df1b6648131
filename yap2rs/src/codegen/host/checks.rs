//! Has rustc compare each declaration that has `rust:` with the host's item.
//!
//! The checks come before all other items, so that a mismatch is rustc's first error. They are
//! constants that nothing reads, and cost nothing at run time. Each field has a trait of its own,
//! because only a trait can give rustc a message to show:
//!
//! ```text
//! const _: fn(&Order) = |value| {
//!     declared_trait!(Fits, "quote.yap:9: the field `counts` of `Order` is declared ...");
//!     Declared::<Vec<rt::Same<u32>>>::check(&value.counts);
//! };
//! ```

use crate::codegen::declared::case_fields;
use crate::codegen::names::{Case, Names};
use crate::codegen::{Generator, Item, ident};
use crate::hir;
use crate::ir::{DeclaredType, Function, Mode, Type};
use crate::runtime::index::{Symbol, item};
use crate::source::Span;
use crate::types::Host;
use proc_macro2::TokenStream;
use quote::quote;

impl Generator<'_> {
    /// The imports of the host's types, and the checks of its types and functions.
    pub(in crate::codegen) fn host_checks(&mut self) -> Vec<Item> {
        let program = self.program;
        let types = || {
            program.types.iter().filter_map(|ty| Some((ty, ty.definition.item.rust_path.as_ref()?)))
        };
        let import = |(ty, path): (&DeclaredType, &String)| {
            let (name, full) =
                (&self.names.declared[ty.definition.declared.id.0].name, self.host_path(path));
            if path.rsplit("::").next().is_some_and(|last| name == last) {
                quote!(use #full;)
            } else {
                quote!(use #full as #name;)
            }
        };
        let mut items = vec![Item::from(types().map(import).collect::<TokenStream>())];

        for (ty, _) in types() {
            items.push(self.check_item(&ty.definition.item, |generator| generator.type_check(ty)));
        }
        // A function may have several instances.
        let mut seen = std::collections::HashSet::new();
        let is_new = |function: &&Function| {
            function.item.rust_path.is_some() && seen.insert(function.item.span)
        };
        for function in program.functions.iter().filter(is_new) {
            items.push(
                self.check_item(&function.item, |generator| generator.function_check(function)),
            );
        }
        if [item::Fits, item::Returned].into_iter().any(|bound| self.support.is_wanted(bound)) {
            items.insert(1, self.trait_macro().into());
        }
        items
    }

    /// The macro that defines a trait with a message, which every type with the given bound has.
    fn trait_macro(&self) -> TokenStream {
        // The user's types are in scope, and may have any of these names.
        let [declared, s, t] =
            ["Declared", "S", "T"].map(|name| self.names.types.unclaimed_type(name));
        quote! {
            macro_rules! declared_trait {
                ($bound:ident, $message:tt) => {
                    #[diagnostic::on_unimplemented(message = $message, label = "the declaration does not fit")]
                    trait #declared<#s> {
                        fn check(&self) {}
                    }
                    #[diagnostic::do_not_recommend]
                    impl<#s, #t: rt::$bound<#s>> #declared<#s> for #t {}
                };
            }
        }
    }

    fn check_item(
        &mut self,
        item: &hir::Item,
        check: impl FnOnce(&mut Self) -> TokenStream,
    ) -> Item {
        let comment =
            format!(" Checks that `{}` is as {} declares it.", item.name, self.place_of(item.span));
        Item { comments: vec![comment], tokens: check(self) }
    }

    fn place_of(&self, span: Span) -> String {
        let file = self.sources.file(span);
        format!("{}:{}", file.name, file.position(span).line)
    }

    fn type_check(&mut self, ty: &DeclaredType) -> TokenStream {
        let hir::TypeDefinition { declared, cases, .. } = &ty.definition;
        let names = self.names.declared[declared.id.0].clone();
        let mut arms = Vec::new();
        for (index, case) in cases.iter().enumerate() {
            let owner = if declared.is_enum() {
                format!("{}.{}", declared.name, case.name)
            } else {
                case.name.clone()
            };
            let (mut checks, mut bound) = (TokenStream::new(), Vec::new());
            for (number, field) in case.fields.iter().enumerate() {
                let name = &names.fields[index][number];
                let is_boxed = ty.boxed_fields.contains(&(index, number));
                let shape = match is_boxed {
                    true => self.exactly(&field.ty, true),
                    false => self.declared_shape(&field.rust_ty),
                };
                let message = format!(
                    "the field `{}` of `{owner}` is declared `{}`{}",
                    field.name,
                    field.rust_ty,
                    if is_boxed { ", which needs a `Box` as it is recursive" } else { "" }
                );
                let value = if declared.is_enum() { quote!(#name) } else { quote!(&value.#name) };
                checks.extend(self.assertion(field.span, &message, item::Fits, &shape, &value));
                bound.push(name);
            }
            let (path, fields) = (self.case_path(declared, index), case_fields(case, &bound));
            arms.push(if declared.is_enum() {
                quote!(#path #fields => { #checks })
            } else {
                checks
            });
        }
        let name = &names.name;
        match (declared.is_enum(), arms[0].is_empty()) {
            (true, _) => quote!(const _: fn(&#name) = |value| match value { #(#arms)* };),
            (false, true) => quote!(const _: fn(&#name) = |_| {};),
            (false, false) => quote!(const _: fn(&#name) = |value| { #(#arms)* };),
        }
    }

    fn function_check(&mut self, function: &Function) -> TokenStream {
        let hir::Item { name, span, rust_path, rust_signature, .. } = &function.item;
        let Some((result, params)) = rust_signature.split_last() else { return TokenStream::new() };
        let ty = |(ty, &param)| match function[param].usage.mode {
            Mode::BorrowedMut => {
                let ty = self.ty(ty);
                quote!(&mut #ty)
            }
            _ => self.parameter(ty),
        };
        let types: Vec<TokenStream> = params.iter().zip(&function.params).map(ty).collect();
        let mut taken = Names::default();
        let name_of = |&param| ident(&taken.claim(&function[param].name, Case::Snake));
        let names: Vec<_> = function.params.iter().map(name_of).collect();
        let (path, shape) =
            (self.host_path(rust_path.as_deref().unwrap_or_default()), self.ty(result));
        let message = match result {
            Type::Unit => format!("`{name}` is declared with no result"),
            _ => format!("the result of `{name}` is declared `{result}`"),
        };
        let check =
            self.assertion(*span, &message, item::Returned, &shape, &quote!(&#path(#(#names),*)));
        quote!(const _: fn(#(#types),*) = |#(#names),*| #check;)
    }

    /// A block that rustc refuses, with this message, unless the type behind the reference `value`
    /// implements `bound<shape>`.
    fn assertion(
        &mut self,
        span: Span,
        message: &str,
        bound: Symbol,
        shape: &TokenStream,
        value: &TokenStream,
    ) -> TokenStream {
        let text =
            format!("{}: {message}", self.place_of(span)).replace('{', "{{").replace('}', "}}");
        let message = format!("{text}, but in Rust it is `{{Self}}`");
        self.support.want(bound);
        let (bound, declared) = (ident(bound.name()), self.names.types.unclaimed_type("Declared"));
        let place = self.marker("__trailing", &format!(" {}", self.place_of(span)));
        quote!({
            declared_trait!(#bound, #message);
            #place
            #declared::<#shape>::check(#value);
        })
    }

    /// The shape of the Rust types that fit a field of this host type.
    fn declared_shape(&mut self, ty: &Type) -> TokenStream {
        if !ty
            .any(&|part| matches!(part.as_host(), Some(Host::Text | Host::List(_) | Host::Map(..))))
        {
            return self.exactly(ty, false);
        }
        self.want_impls_for(&ty.map_parts(|_| Type::Int));
        let parts: Vec<TokenStream> = ty.parts().map(|part| self.declared_shape(part)).collect();
        match (ty.as_host(), ty) {
            (Some(Host::List(_)), _) => quote!(Vec<#(#parts)*>),
            (Some(Host::Map(..)), _) => quote!(std::collections::BTreeMap<#(#parts),*>),
            (Some(Host::Text | Host::Number(_)), _) => quote!(String),
            (None, Type::Tuple(_)) => quote!((#(#parts),*)),
            (None, _) => quote!(Option<#(#parts)*>),
        }
    }

    fn exactly(&mut self, ty: &Type, is_boxed: bool) -> TokenStream {
        let (same, ty) = (self.rt(item::Same), self.ty(ty));
        if is_boxed { quote!(#same<Box<#ty>>) } else { quote!(#same<#ty>) }
    }
}
