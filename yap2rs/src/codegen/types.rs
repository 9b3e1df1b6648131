//! The Rust type for each type of the IR.

use super::Generator;
use crate::ir::Type;
use crate::runtime::index::{feature, item};
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};

impl Generator<'_> {
    pub(super) fn ty(&mut self, ty: &Type) -> TokenStream {
        match ty {
            // `Never` is the element type of a list that stays empty, for which any Rust type will
            // do.
            Type::Int | Type::Never => quote!(i64),
            Type::Unit => quote!(()),
            Type::Float => quote!(f64),
            Type::Decimal | Type::Date => self.library_type(ty),
            Type::Bool => quote!(bool),
            Type::Str => quote!(String),
            Type::Number => self.import(item::Number).into_token_stream(),
            Type::Dyn(_) if self.program.rules.is_shared(ty) => {
                self.import(item::Object).into_token_stream()
            }
            Type::Dyn(_) => self.import(item::Value).into_token_stream(),
            Type::Host(host) => Self::host_type(host),
            Type::Sized(width) => super::ident(width.name()).into_token_stream(),
            Type::Null => self.import(item::Null).into_token_stream(),
            #[cfg(feature = "yapl")]
            Type::Memory => self.import(item::Memory).into_token_stream(),
            #[cfg(not(feature = "yapl"))]
            Type::Memory => unreachable!("only YAPL has a memory"),
            Type::Array(site) => {
                let (array, item) =
                    (self.import(item::Array), self.ty(&self.program.sites[site.0]));
                quote!(#array<#item>)
            }
            Type::Table(site) => {
                let (table, item) =
                    (self.import(item::Table), self.ty(&self.program.sites[site.0]));
                quote!(#table<#item>)
            }
            Type::IndexedStr => self.rt(item::Text),
            Type::Queue(item) => {
                let (queue, item) = (self.queue_type(), self.ty(item));
                quote!(#queue<#item>)
            }
            Type::Cell(site) => {
                self.outside_imports.insert("std::rc::Rc");
                let cell = self.cell(&self.program.sites[site.0]);
                quote!(Rc<#cell>)
            }
            Type::Instance(id) => {
                self.outside_imports.insert("std::rc::Rc");
                let name = self.ty(&Type::Record(*id));
                quote!(Rc<#name>)
            }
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
            Type::Declared(declared) => self.names.declared[declared.id.0].name.to_token_stream(),
            Type::Tuple(parts) => {
                let parts: Vec<TokenStream> = parts.iter().map(|part| self.ty(part)).collect();
                quote!((#(#parts),*))
            }
            Type::Nullable(inner) if self.program.is_boxed_in_option(inner) => {
                let inner = self.ty(inner);
                quote!(Option<Box<#inner>>)
            }
            Type::MaybeUnset(inner) | Type::Nullable(inner) => {
                let inner = self.ty(inner);
                quote!(Option<#inner>)
            }
        }
    }

    /// The type that lets a value be changed through a shared reference.
    pub(super) fn cell(&mut self, ty: &Type) -> TokenStream {
        let (cell, ty) = (self.cell_name(ty), self.ty(ty));
        quote!(#cell<#ty>)
    }

    /// `Cell` for a `Copy` type, and the run-time library's `Slot` for any other.
    pub(super) fn cell_name(&mut self, ty: &Type) -> Ident {
        if !ty.is_copy() {
            return self.import(item::Slot);
        }
        self.outside_imports.insert("std::cell::Cell");
        super::ident("Cell")
    }

    /// The type of a borrowed value.
    pub(super) fn borrowed(&mut self, ty: &Type) -> TokenStream {
        let referent = match ty {
            _ if ty.is_copy() => return self.ty(ty),
            Type::Nullable(inner) if self.program.borrows_inside_option(ty) => {
                let inner = self.borrowed(inner);
                return quote!(Option<#inner>);
            }
            Type::Str => quote!(str),
            Type::List(item) => {
                let item = self.ty(item);
                quote!([#item])
            }
            Type::Never
            | Type::Unit
            | Type::Int
            | Type::Float
            | Type::Number
            | Type::Decimal
            | Type::Date
            | Type::Bool
            | Type::Map(..)
            | Type::Record(_)
            | Type::Tuple(_)
            | Type::Declared(_)
            | Type::Dyn(_)
            | Type::MaybeUnset(_)
            | Type::Sized(_)
            | Type::Null
            | Type::Nullable(_)
            | Type::Array(_)
            | Type::Cell(_)
            | Type::Instance(_)
            | Type::Host(_)
            | Type::IndexedStr
            | Type::Queue(_)
            | Type::Table(_)
            | Type::Memory => self.ty(ty),
        };
        quote!(&#referent)
    }

    /// The type in which a value is passed to an export, or to a function of the host. It is the
    /// borrowed type, except that a tuple is borrowed part by part and every enum is borrowed.
    pub(super) fn parameter(&mut self, ty: &Type) -> TokenStream {
        if ty.without_null().as_rust_number().is_some() {
            return self.ty(ty);
        } else if !is_passed_in_parts(ty) {
            return self.borrowed(ty);
        }
        let parts: Vec<TokenStream> = ty.parts().map(|part| self.parameter(part)).collect();
        match ty {
            Type::Tuple(_) => quote!((#(#parts),*)),
            Type::Nullable(_) => quote!(Option<#(#parts)*>),
            _ => {
                let ty = self.ty(ty);
                quote!(&#ty)
            }
        }
    }

    pub(super) fn queue_type(&mut self) -> TokenStream {
        self.support.want(feature::Queues);
        self.crate_type("std::collections::VecDeque")
    }

    pub(super) fn map_type(&mut self) -> Ident {
        self.support.note_maps();
        // Rust callers pass and receive `BTreeMap`s, which also cannot be slowed by colliding keys.
        if self.is_embedded() {
            self.outside_imports.insert("std::collections::BTreeMap");
            return super::ident("BTreeMap");
        }
        self.import(item::Map)
    }
}

/// Whether [`Generator::parameter`] is another type than [`Generator::borrowed`].
pub fn is_passed_in_parts(ty: &Type) -> bool {
    match ty.without_null() {
        Type::Tuple(parts) => !ty.is_copy() || parts.iter().any(is_passed_in_parts),
        inner => inner.as_declared().is_some() && inner.is_copy(),
    }
}
