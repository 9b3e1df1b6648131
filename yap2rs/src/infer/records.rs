//! Decides which maps become structs, which are called *records*.
//!
//! The pass is optimistic. Each set of constant keys in a literal is assumed to be a record, until
//! a value with those keys is used in a way that only a map allows. The record is then *demoted*,
//! and inference starts again without it:
//!
//! ```text
//! p = {"x": 1, "y": 2}      a struct with the fields `x` and `y`
//! print p["x"]              reads the field
//! print p[key]              demotes it: every literal with the keys `x` and `y` is a map
//! ```
//!
//! For this to be right, every operation that cannot handle a record must call [`Records::demote`],
//! and the IR of an attempt that demoted anything must be thrown away. The shared structs of
//! [`super::heap`] are kept here too, and are demoted in the same way.

use super::builder::Builder;
use crate::hir::{FunctionId, RecordId, Type};
use crate::ir;
use std::collections::{BTreeSet, HashMap, HashSet};

/// A literal with more keys than this stays a map.
const MAX_FIELDS: usize = 32;
/// Limits on a record's depth and number of fields, counting nested records. A record that contains
/// itself exceeds them.
const MAX_RECORD_DEPTH: usize = 12;
const MAX_NESTED_FIELDS: usize = 512;

/// The identity of a shape. The first part is present for a shared struct, and holds its name and
/// its closure's function, if it has them. The second is the keys, which are sorted unless it is
/// shared.
type ShapeKey = (Option<(Option<String>, Option<FunctionId>)>, Vec<String>);

#[derive(Default)]
pub struct Records {
    is_disabled: bool,
    /// Whether anything could have been a struct. This is tracked even while records are disabled.
    pub has_candidates: bool,
    /// The sets of keys that earlier attempts found to be maps.
    maps: HashSet<ShapeKey>,
    ids: HashMap<ShapeKey, RecordId>,
    shapes: Vec<Shape>,
}

struct Shape {
    record: ir::Record,
    is_map: bool,
    /// The function, if it is a closure.
    function: Option<FunctionId>,
    /// The instances that have seen the types of the fields.
    readers: BTreeSet<usize>,
}

impl Records {
    pub fn disabled() -> Self {
        Self { is_disabled: true, ..Self::default() }
    }

    /// The record for a map literal with these keys, if they can be one.
    pub fn of(&mut self, keys: &[&str]) -> Option<RecordId> {
        let mut sorted: Vec<String> =
            self.are_fields(keys)?.then(|| keys.iter().map(|&key| key.to_owned()).collect())?;
        let fields = sorted.clone();
        sorted.sort();
        self.shape((None, sorted), &fields)
    }

    /// The struct for an instance of a class, a closure or an object literal, if it can have one.
    pub fn of_instance(
        &mut self,
        name: Option<&str>,
        keys: &[String],
        function: Option<FunctionId>,
    ) -> Option<RecordId> {
        self.has_candidates |= function.is_some();
        let is_possible = match (name, function) {
            (None, _) => self.are_fields(&keys.iter().map(String::as_str).collect::<Vec<_>>())?,
            (Some(_), function) => function.is_none() || !self.is_disabled,
        };
        is_possible
            .then(|| self.shape((Some((name.map(str::to_owned), function)), keys.to_vec()), keys))?
    }

    /// Returns `None` if the keys cannot be the names of fields, and otherwise whether records are
    /// enabled.
    fn are_fields(&mut self, keys: &[&str]) -> Option<bool> {
        let is_name = |key: &&str| {
            key.starts_with(|c: char| c.is_ascii_alphabetic())
                && key.chars().all(|c| c.is_ascii_alphanumeric() || "_- ".contains(c))
        };
        let are_distinct =
            || keys.iter().enumerate().all(|(index, key)| !keys[..index].contains(key));
        ((1..=MAX_FIELDS).contains(&keys.len()) && keys.iter().all(is_name) && are_distinct()).then(
            || {
                self.has_candidates = true;
                !self.is_disabled
            },
        )
    }

    /// Finds or creates the record for a key, unless an earlier attempt demoted it.
    fn shape(&mut self, keys: ShapeKey, fields: &[String]) -> Option<RecordId> {
        if self.maps.contains(&keys) {
            return None;
        }
        let (is_shared, (name, function)) = (keys.0.is_some(), keys.0.clone().unwrap_or_default());
        Some(*self.ids.entry(keys).or_insert_with(|| {
            let fields = fields.iter().map(|key| (key.clone(), Type::Never)).collect();
            let record = ir::Record { name, is_shared, fields, changed: BTreeSet::new() };
            self.shapes.push(Shape { record, is_map: false, function, readers: BTreeSet::new() });
            RecordId(self.shapes.len() - 1)
        }))
    }

    /// Whether an object that is no struct gets a type for its values. The evaluator, which runs the
    /// IR that has no records, knows only dynamic objects.
    pub fn has_typed_tables(&mut self) -> bool {
        self.has_candidates = true;
        !self.is_disabled
    }

    pub fn closure(&self, id: RecordId) -> Option<FunctionId> {
        self.shapes[id.0].function
    }

    pub fn field_count(&self, id: RecordId) -> usize {
        self.shapes[id.0].record.fields.len()
    }

    pub fn is_changed(&self, id: RecordId, field: usize) -> bool {
        self.shapes[id.0].record.changed.contains(&field)
    }

    pub fn field(&self, id: RecordId, key: &str) -> Option<usize> {
        self.shapes[id.0].record.fields.iter().position(|(name, _)| name == key)
    }

    /// Notes that the outermost record in this type, if there is one, has to be a map.
    pub fn demote(&mut self, ty: &Type) {
        ty.walk(&mut |part| {
            part.as_record().into_iter().for_each(|id| self.shapes[id.0].is_map = true)
        });
    }

    /// The state for the next attempt, or `None` if no record of this one has to be demoted.
    pub fn next_attempt(&self) -> Option<Self> {
        let fails = |id: RecordId| {
            self.shapes[id.0].is_map
                || !self.shapes[id.0].record.is_shared
                    && (!self.is_within_limits(&Type::Record(id), 0, &mut 0)
                        || self.mixes_decimals(id))
        };
        let failed: Vec<_> =
            self.ids.iter().filter(|(_, id)| fails(**id)).map(|(keys, _)| keys).collect();
        (!failed.is_empty()).then(|| Self {
            maps: self.maps.iter().chain(failed).cloned().collect(),
            ..Self::default()
        })
    }

    /// Whether the record holds both decimals and ints. In a map, the ints would become decimals.
    fn mixes_decimals(&self, id: RecordId) -> bool {
        let (mut pending, mut has_decimal, mut has_int) = (vec![id], false, false);
        while let Some(id) = pending.pop() {
            for (_, ty) in &self.shapes[id.0].record.fields {
                ty.walk(&mut |part| {
                    has_decimal |= *part == Type::Decimal;
                    has_int |= matches!(part, Type::Int | Type::Number | Type::Dyn(_));
                    pending.extend(part.as_record());
                });
            }
        }
        has_decimal && has_int
    }

    fn is_within_limits(&self, ty: &Type, depth: usize, fields: &mut usize) -> bool {
        let (depth, mut inner) = (depth + ty.depth(), Vec::new());
        ty.walk(&mut |part| {
            inner.extend(part.as_record().map(|id| &self.shapes[id.0].record.fields))
        });
        *fields += 1;
        depth <= MAX_RECORD_DEPTH
            && *fields <= MAX_NESTED_FIELDS
            && inner.into_iter().flatten().all(|(_, ty)| self.is_within_limits(ty, depth, fields))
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

    /// Converts a value that is to be kept in the field.
    pub(super) fn convert_for_field(
        &mut self,
        id: RecordId,
        field: usize,
        value: ir::Expr,
    ) -> ir::Expr {
        self.widen_field(id, field, &value.ty);
        let ty = self.field_type(id, field);
        self.convert(value, &ty)
    }

    /// Records that a field of a shared struct is assigned after construction, which changes how it
    /// is read.
    pub(super) fn note_change(&mut self, id: RecordId, field: usize) {
        let shape = &mut self.inference.records.shapes[id.0];
        if shape.record.changed.insert(field) {
            std::mem::take(&mut shape.readers)
                .into_iter()
                .for_each(|reader| self.inference.invalidate(reader));
        }
    }

    pub(super) fn widen_field(&mut self, id: RecordId, field: usize, ty: &Type) {
        let shape = &mut self.inference.records.shapes[id.0];
        let slot = &mut shape.record.fields[field].1;
        let wider = super::limit_depth(slot.join(ty));
        if wider != *slot {
            *slot = wider;
            std::mem::take(&mut shape.readers)
                .into_iter()
                .for_each(|reader| self.inference.invalidate(reader));
        }
    }
}
