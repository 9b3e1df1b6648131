//! What embedded code has because it works on the items and the data of its host.
//!
//! - `checks` has rustc compare each declaration that has `rust:` with its item.
//! - `values` reads, converts and passes the host's values.
//! - `show` prints them.
//! - `inputs` takes the variables that a macro lists under `use`.
//! - `stack` keeps a recursion within its caller's stack.

mod checks;
mod inputs;
mod show;
mod stack;
mod values;

pub use show::{Printer, has_show_function};

use super::Generator;
use super::names::host_variable;
use crate::ir::Type;
use crate::runtime::index::item;
use crate::types::Host;
use proc_macro2::{Span, TokenStream};
use quote::quote;

impl Generator<'_> {
    /// The path of one of the host's items, as the generated code must spell it.
    pub(super) fn host_path(&self, path: &str) -> TokenStream {
        // A macro's code is in a module of its own, one level below where the path was written.
        let path = match path.split_once("::") {
            _ if !self.is_macro() => path.to_owned(),
            Some(("self", rest)) => format!("super::{rest}"),
            Some(("super", _)) | None => format!("super::{path}"),
            Some(_) => path.to_owned(),
        };
        let names = path.split("::").map(|name| host_variable(name, Span::call_site()));
        quote!(#(#names)::*)
    }

    /// The shape, as `runtime::host` calls it, with which to load or save a value of this type.
    pub(super) fn shape(&mut self, ty: &Type) -> TokenStream {
        let parts: Vec<TokenStream> = ty.parts().map(|part| self.shape(part)).collect();
        self.want_impls_for(&ty.map_parts(|_| Type::Int));
        match ty.seen_by_yap() {
            Type::Int => quote!(i64),
            Type::Float => quote!(f64),
            Type::Str => quote!(String),
            Type::List(_) => quote!(Vec<#(#parts)*>),
            Type::Map(..) => quote!(std::collections::BTreeMap<#(#parts),*>),
            Type::Tuple(_) => quote!((#(#parts),*)),
            Type::Nullable(_) | Type::MaybeUnset(_) => quote!(Option<#(#parts)*>),
            _ => {
                let same = self.rt(item::Same);
                quote!(#same<_>)
            }
        }
    }

    /// The Rust type for a [`Type::Host`]. Only a number's is known.
    pub(super) fn host_type(host: &Host) -> TokenStream {
        match host {
            Host::Number(number) => {
                let name = super::ident(number.name());
                quote!(#name)
            }
            Host::Text | Host::List(_) | Host::Map(..) => quote!(_),
        }
    }
}
