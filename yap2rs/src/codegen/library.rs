//! Decimals, dates and literal patterns, and the crates that the output comes to need.

use super::body::Body;
use super::code::{self, Code, Form};
use super::names::Case;
use super::{Generator, Item, ident};
use crate::crates::{Crate, Crates};
use crate::ir::{Expr, Type};
use crate::runtime::common::notation::decimal_parts;
use crate::runtime::index::{feature, item};
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};

impl Generator<'_> {
    /// The Rust type for a decimal or a date.
    pub(super) fn library_type(&mut self, ty: &Type) -> TokenStream {
        self.want_impls_for(ty);
        self.crate_type(if *ty == Type::Date {
            "jiff::civil::Date"
        } else {
            "rust_decimal::Decimal"
        })
    }

    /// Imports a type, or spells out its path if one of the user's types has its name.
    pub(super) fn crate_type(&mut self, path: &'static str) -> TokenStream {
        self.crates.extend(Crate::of_path(path));
        let name = path.rsplit("::").next().unwrap_or(path);
        let own = self.names.declared.iter().map(|names| &names.name).chain(&self.names.records);
        if own.into_iter().any(|own| own == name) {
            let names = path.split("::").map(ident);
            return quote!(#(#names)::*);
        }
        self.outside_imports.insert(path);
        ident(name).into_token_stream()
    }

    /// Includes the run-time library's `impl`s for the type, if it is a decimal or a date.
    pub(super) fn want_library_impls(&mut self, ty: &Type) {
        match ty {
            Type::Decimal => self.support.want(feature::Decimals),
            Type::Date => self.support.want(feature::Dates),
            _ => {}
        }
    }

    /// The crates that all the code so far needs.
    pub(super) fn needed_crates(&self) -> Crates {
        &self.crates | &self.support.crates(self.is_embedded())
    }

    /// A `static` for each literal pattern.
    pub(super) fn pattern_statics(&mut self) -> Vec<Item> {
        let mut items = Vec::new();
        for (pattern, name) in std::mem::take(&mut self.patterns) {
            self.outside_imports.insert("std::sync::LazyLock");
            let (regex, compile) =
                (self.crate_type("regex::Regex"), self.rt(item::literal_pattern));
            let pattern = raw_string(&pattern);
            items.push(
                quote!(static #name: LazyLock<#regex> = LazyLock::new(|| #compile(#pattern));)
                    .into(),
            );
        }
        items
    }
}

/// `r"\d+"`, unless the text has something that is clearer or safer as an escape.
fn raw_string(text: &str) -> TokenStream {
    let is_plain = |c: char| c == ' ' || c != '"' && (c.is_ascii_graphic() || c.is_alphanumeric());
    let raw = (text.contains('\\') && text.chars().all(is_plain))
        .then(|| format!("r\"{text}\"").parse().ok());
    raw.flatten().unwrap_or_else(|| Literal::string(text).into_token_stream())
}

impl Body<'_, '_> {
    /// The `static` that holds a literal pattern.
    pub(super) fn compiled_pattern(&mut self, literal: &Expr) -> Code {
        let (generator, text) = (&mut *self.generator, literal.as_text().unwrap_or_default());
        let known = generator.patterns.iter().find(|(pattern, _)| pattern == text);
        let name = known.map(|(_, name)| name.clone()).unwrap_or_else(|| {
            let name = ident(&generator.names.values.claim("PATTERN", Case::Shouting));
            generator.patterns.push((text.to_owned(), name.clone()));
            name
        });
        Code::new(name.into_token_stream(), Form::Lazy)
    }

    pub(super) fn decimal_literal(&mut self, text: &Expr) -> Code {
        let (digits, places) = text.as_text().and_then(decimal_parts).unwrap_or_default();
        let literal =
            |number: i128| Code::owned(Literal::i128_unsuffixed(number).into_token_stream());
        let digits =
            i64::try_from(digits).ok().filter(|small| small.unsigned_abs() < 1 << 62).map_or_else(
                || match digits {
                    ..0 => Code::prefix(quote!(-), literal(-digits)),
                    _ => literal(digits),
                },
                |small| code::int(small, false),
            );
        self.call(item::dec, [digits, literal(places.into())])
    }

    pub(super) fn date_literal(&mut self, parts: &[Expr]) -> Code {
        let (date, parts) = (
            self.generator.ty(&Type::Date),
            Vec::from_iter(parts.iter().map(|part| self.value(part))),
        );
        Code::owned(quote!(#date::constant(#(#parts),*)))
    }

    pub(super) fn decimal_from(&mut self, int: Code) -> Code {
        let decimal = self.generator.ty(&Type::Decimal);
        Code::owned(quote!(#decimal::from(#int)))
    }
}
