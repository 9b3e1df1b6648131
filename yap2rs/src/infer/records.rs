//! Decides which maps become structs.
//!
//! Each set of constant keys in a literal is taken for a record, until some value with those keys
//! is used in a way that only a map allows. Inference then starts again without that record.

use super::builder::Builder;
use crate::hir::{RecordId, Type};
use crate::ir;
use std::collections::{BTreeSet, HashMap, HashSet};

/// A literal with more keys than this is a table.
const MOST_FIELDS: usize = 32;
/// Bounds on a record with all that it holds. A record that holds itself exceeds them.
const DEEPEST: usize = 12;
const MOST_NESTED_FIELDS: usize = 512;

type Keys = BTreeSet<String>;

#[derive(Default)]
pub struct Records {
    is_disabled: bool,
    pub was_asked: bool,
    /// The sets of keys that earlier attempts found to be maps.
    maps: HashSet<Keys>,
    ids: HashMap<Keys, RecordId>,
    shapes: Vec<Shape>,
}

struct Shape {
    record: ir::Record,
    is_map: bool,
    /// The instances that have seen the types of the fields.
    readers: BTreeSet<usize>,
}

impl Records {
    pub fn disabled() -> Self {
        Self { is_disabled: true, ..Self::default() }
    }

    /// The record for a literal with these keys, if they can be one.
    pub fn of(&mut self, keys: &[&str]) -> Option<RecordId> {
        let is_name = |key: &&str| {
            key.starts_with(|c: char| c.is_ascii_alphabetic())
                && key.chars().all(|c| c.is_ascii_alphanumeric() || "_- ".contains(c))
        };
        if keys.is_empty() || keys.len() > MOST_FIELDS || !keys.iter().all(is_name) {
            return None;
        }
        self.was_asked = true;
        let set: Keys =
            keys.iter().filter(|_| !self.is_disabled).map(|&key| key.to_owned()).collect();
        if set.len() < keys.len() || self.maps.contains(&set) {
            return None;
        }
        Some(*self.ids.entry(set).or_insert_with(|| {
            let record = ir::Record {
                fields: keys.iter().map(|&key| (key.to_owned(), Type::Never)).collect(),
            };
            self.shapes.push(Shape { record, is_map: false, readers: BTreeSet::new() });
            RecordId(self.shapes.len() - 1)
        }))
    }

    pub fn field(&self, id: RecordId, key: &str) -> Option<usize> {
        self.shapes[id.0].record.fields.iter().position(|(name, _)| name == key)
    }

    /// Notes that the outermost record in this type, if there is one, has to be a map.
    pub fn demote(&mut self, ty: &Type) {
        if let Some(id) = ty.record() {
            self.shapes[id.0].is_map = true;
        }
    }

    /// What to start again with, unless every record of this attempt held up.
    pub fn next_attempt(&self) -> Option<Self> {
        let fails =
            |id: RecordId| self.shapes[id.0].is_map || !self.fits(&Type::Record(id), 0, &mut 0);
        let failed: Vec<_> =
            self.ids.iter().filter(|(_, id)| fails(**id)).map(|(keys, _)| keys).collect();
        (!failed.is_empty()).then(|| Self {
            maps: self.maps.iter().chain(failed).cloned().collect(),
            ..Self::default()
        })
    }

    fn fits(&self, ty: &Type, depth: usize, fields: &mut usize) -> bool {
        let (depth, inner) =
            (depth + ty.layers().count(), ty.record().map(|id| &self.shapes[id.0].record.fields));
        *fields += 1;
        depth <= DEEPEST
            && *fields <= MOST_NESTED_FIELDS
            && inner.into_iter().flatten().all(|(_, ty)| self.fits(ty, depth, fields))
    }

    pub fn finish(self) -> Vec<ir::Record> {
        self.shapes.into_iter().map(|shape| shape.record).collect()
    }
}

impl Builder<'_, '_> {
    pub(super) fn field_type(&mut self, id: RecordId, field: usize) -> Type {
        let shape = &mut self.inference.records.shapes[id.0];
        shape.readers.insert(self.instance);
        shape.record.fields[field].1.clone()
    }

    pub(super) fn widen_field(&mut self, id: RecordId, field: usize, ty: &Type) {
        let shape = &mut self.inference.records.shapes[id.0];
        let slot = &mut shape.record.fields[field].1;
        let wider = super::bounded(slot.join(ty));
        if wider != *slot {
            *slot = wider;
            std::mem::take(&mut shape.readers)
                .into_iter()
                .for_each(|reader| self.inference.invalidate(reader));
        }
    }
}
