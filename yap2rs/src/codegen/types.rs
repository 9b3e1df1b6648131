//! The Rust type for each type of the IR.

use super::Generator;
use crate::ir::Type;
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};

impl Generator<'_> {
    pub(super) fn ty(&mut self, ty: &Type) -> TokenStream {
        match ty {
            // A list that never has an element needs some element type all the same.
            Type::Int | Type::Never => quote!(i64),
            Type::Unit => quote!(()),
            Type::Float => quote!(f64),
            Type::Bool => quote!(bool),
            Type::Str => quote!(String),
            Type::Number => self.import("Number").into_token_stream(),
            Type::Dyn(_) => self.import("Value").into_token_stream(),
            Type::List(item) => {
                let item = self.ty(item);
                quote!(Vec<#item>)
            }
            Type::Map(key, value) => {
                let (map, key, value) = (self.map_type(), self.ty(key), self.ty(value));
                quote!(#map<#key, #value>)
            }
            Type::Record(id) => {
                self.used_records.insert(*id);
                self.names.records[id.0].to_token_stream()
            }
            Type::Optional(inner) => {
                let inner = self.ty(inner);
                quote!(Option<#inner>)
            }
        }
    }

    /// The type of a borrowed value.
    pub(super) fn borrowed(&mut self, ty: &Type) -> TokenStream {
        let referent = match ty {
            _ if ty.is_copy() => return self.ty(ty),
            Type::Str => quote!(str),
            Type::List(item) => {
                let item = self.ty(item);
                quote!([#item])
            }
            _ => self.ty(ty),
        };
        quote!(&#referent)
    }

    pub(super) fn map_type(&mut self) -> Ident {
        self.support.note_maps();
        // A B-tree is what a Rust caller passes in and gets back, and it withstands chosen keys.
        if self.is_guest() {
            self.std_imports.insert("std::collections::BTreeMap");
            return super::ident("BTreeMap");
        }
        self.import("Map")
    }
}
