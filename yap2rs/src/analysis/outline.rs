//! The declarations of the main file, as a tree.

use super::Analysis;
use crate::frontend::symbols::{Definition, SymbolKind};
use crate::source::Span;
use rustc_hash::FxHashMap;

pub struct OutlineEntry {
    pub name: String,
    pub kind: SymbolKind,
    /// Its parameters or its type.
    pub detail: String,
    pub name_span: Span,
    pub whole: Span,
    pub members: Vec<OutlineEntry>,
}

impl Analysis {
    pub fn outline(&self) -> Vec<OutlineEntry> {
        let is_listed = |definition: &&Definition| {
            self.is_in_main_file(definition.name)
                && !matches!(definition.kind, SymbolKind::Parameter | SymbolKind::Variable)
        };
        // A member comes after its owner, so going backwards finds each owner's members complete.
        let mut by_owner: FxHashMap<Option<Span>, Vec<OutlineEntry>> = FxHashMap::default();
        for definition in self.symbols.definitions.iter().filter(is_listed).rev() {
            let (name, mut members) = (
                self.text(definition.name),
                by_owner.remove(&Some(definition.name)).unwrap_or_default(),
            );
            members.reverse();
            let detail = match (definition.kind, self.types_at(definition.name)) {
                (SymbolKind::Record | SymbolKind::Test, _) => String::new(),
                (SymbolKind::Constant | SymbolKind::TopLevelVariable, [ty, ..]) => ty.to_string(),
                _ => self.as_written(definition)[name.len()..].trim_start_matches(": ").to_owned(),
            };
            let whole =
                members.iter().fold(definition.whole, |whole, member| whole.to(member.whole));
            let entry = OutlineEntry {
                name: name.to_owned(),
                kind: definition.kind,
                detail,
                name_span: definition.name,
                whole,
                members,
            };
            by_owner.entry(definition.owner).or_default().push(entry);
        }
        by_owner.remove(&None).unwrap_or_default().into_iter().rev().collect()
    }
}
