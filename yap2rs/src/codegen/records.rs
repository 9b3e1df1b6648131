//! The structs that stand for records.

use super::{Generator, Item};
use crate::ir::{RecordId, Type};
use crate::runtime::index::item;
use quote::quote;
use std::collections::BTreeSet;

impl Generator<'_> {
    /// The structs for the records that have been mentioned, and for those that they hold.
    pub(super) fn records(&mut self) -> Vec<Item> {
        let program = self.program;
        let with_inner = |mut ids: BTreeSet<RecordId>| {
            let mut pending: Vec<RecordId> = ids.iter().copied().collect();
            while let Some(id) = pending.pop() {
                let inner = program.records[id.0]
                    .fields
                    .iter()
                    .filter_map(|(_, ty)| program.layers(ty).find_map(Type::record));
                pending.extend(inner.filter(|inner| ids.insert(*inner)));
            }
            ids
        };
        let shown = with_inner(self.shown_records.clone());
        let is_default = !program[program.top_level()].parts.is_empty();
        let mut items = Vec::new();
        for id in with_inner(&self.used_records | &shown) {
            let fields = &program.records[id.0].fields;
            let (name, names) = (self.ty(&Type::Record(id)), self.names.fields[id.0].clone());
            if program.records[id.0].is_shared {
                items.push(self.shared_struct(id));
                continue;
            }
            let types: Vec<_> = fields.iter().map(|(_, ty)| self.ty(ty)).collect();
            let default = is_default.then(|| quote!(Default,));
            let copy = program.is_plain_data(&Type::Record(id)).then(|| quote!(Copy,));
            let allow = (!self.built_records.contains(&id)).then(|| quote!(#[allow(dead_code)]));
            items.push(quote!(#allow #[derive(Debug, #default Clone, #copy PartialEq)] struct #name { #(#names: #types),* }).into());
            if shown.contains(&id) {
                let mut entries: Vec<_> = fields.iter().map(|(key, _)| key).zip(&names).collect();
                entries.sort_by_key(|(key, _)| *key);
                let entries = entries.into_iter().map(|(key, field)| quote!((#key, &self.#field)));
                let show = self.rt(item::show_record);
                let method = quote!(fn show(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result { #show(f, &[#(#entries),*]) });
                items.push(quote!(impl rt::Show for #name { #method }).into());
            }
        }
        items
    }

    fn shared_struct(&mut self, id: RecordId) -> Item {
        let record = &self.program.records[id.0];
        let (name, names) = (self.ty(&Type::Record(id)), self.names.fields[id.0].clone());
        let ty = |(index, (_, ty)): (usize, &(String, Type))| {
            if record.changed.contains(&index) { self.cell(ty) } else { self.ty(ty) }
        };
        let types: Vec<_> = record.fields.iter().enumerate().map(ty).collect();
        let is_all_used = self.built_records.contains(&id)
            && (0..types.len()).all(|field| self.used_fields.contains(&(id, field)));
        let unused = (!is_all_used).then(|| quote!(#[allow(dead_code)]));
        quote!(#unused struct #name { #(#names: #types),* }).into()
    }
}
