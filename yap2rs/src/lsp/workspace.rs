//! Finds the programs that may mention a symbol: a file does not know who imports it.

use super::documents::{View, identity};
use crate::analysis::Analysis;
use crate::disk;
use crate::frontend::Language;
use crate::pipeline::Input;
use crate::source::{self, Loader};
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

impl View<'_> {
    /// A new analysis of this document, and if the symbol at the position could be mentioned elsewhere,
    /// of each other file that imports anything. Those are looked for among the open documents, under
    /// `folders`, and beside this document and the definition.
    pub fn programs_around(&self, position: u32, folders: &[PathBuf]) -> Vec<Analysis> {
        let (loader, settings) = (self.documents.loader(), &self.document.settings);
        let mut analyses = vec![Analysis::new(self.document.input(), settings, &loader)];
        if !self.analysis.is_shared_at(position) {
            return analyses;
        }
        let definitions = self.analysis.definitions_at(position);
        let beside = definitions
            .iter()
            .map(|location| location.identity)
            .chain([&*self.document.identity])
            .filter_map(Path::parent);
        let searches = folders
            .iter()
            .map(|folder| (&**folder, usize::MAX))
            .chain(beside.map(|folder| (folder, 1)));
        let is_same_language = |language: &Language| language.name == settings.language.name;
        let on_disk = searches
            .flat_map(|(folder, depth)| disk::walk(folder, depth).filter_map(Result::ok))
            .filter(|path| Language::of(path).is_some_and(is_same_language));
        let open = self
            .documents
            .all()
            .iter()
            .filter(|document| is_same_language(document.settings.language));
        let mut seen = BTreeSet::from([self.document.identity.clone()]);
        for path in open
            .map(|document| document.path.clone())
            .chain(on_disk)
            .filter(|path| seen.insert(identity(path)))
        {
            if let Ok((_, bytes)) = loader.load(&path)
                && source::decode(bytes.clone()).text.contains("import")
            {
                analyses.push(Analysis::new(Input::new(path, bytes), settings, &loader));
            }
        }
        analyses
    }
}
