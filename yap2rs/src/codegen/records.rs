//! The structs that stand for records.

use super::{Generator, Item};
use crate::ir::{Program, RecordId, Type};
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
                let inner =
                    program.records[id.0].fields.iter().flat_map(|(_, ty)| records_in(program, ty));
                pending.extend(inner.filter(|inner| ids.insert(*inner)));
            }
            ids
        };
        let shown = with_inner(self.shown_records.clone());
        // The locals that the parts of a long top level share start with their defaults.
        let top_level = &program[program.top_level()];
        let shared = top_level.locals.iter().filter(|local| local.usage.shared_by.is_some());
        let with_default =
            with_inner(shared.flat_map(|local| records_in(program, &local.ty)).collect());
        let mut items = Vec::new();
        for id in with_inner(&self.used_records | &shown) {
            let fields = &program.records[id.0].fields;
            let (name, names) = (self.ty(&Type::Record(id)), self.names.fields[id.0].clone());
            if program.records[id.0].is_shared {
                items.push(self.shared_struct(id));
                continue;
            }
            let types: Vec<_> = fields.iter().map(|(_, ty)| self.ty(ty)).collect();
            let default = with_default.contains(&id).then(|| quote!(Default,));
            let copy = program.is_plain_data(&Type::Record(id)).then(|| quote!(Copy,));
            let allow = (!self.built_records.contains(&id)).then(|| quote!(#[allow(dead_code)]));
            items.push(quote!(#allow #[derive(Debug, #default Clone, #copy PartialEq)] struct #name { #(#names: #types),* }).into());
            if shown.contains(&id) {
                fields.iter().for_each(|(_, ty)| self.note_shown(ty));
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

    /// Notes that a value of this type is printed with the run-time library's `Show`.
    pub(super) fn note_shown(&mut self, ty: &Type) {
        self.want_impls_for(ty);
        ty.walk(&mut |part| {
            self.shown_records.extend(part.as_record());
            self.shown_types.extend(part.as_declared().map(|declared| declared.id));
            if let Type::Map(..) = part {
                self.support.note_maps();
            }
        });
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

/// The records in a type, and in the arrays and cells that it has.
fn records_in(program: &Program, ty: &Type) -> Vec<RecordId> {
    let mut ids = Vec::new();
    ty.walk(&mut |part| {
        ids.extend(part.as_record());
        ids.extend(
            part.site().into_iter().flat_map(|site| records_in(program, &program.sites[site.0])),
        );
    });
    ids
}
