//! Finds the programs that may mention a symbol: a file does not know who imports it.

use super::documents::View;
use crate::analysis::Analysis;
use crate::disk;
use crate::frontend::Language;
use crate::pipeline::Input;
use crate::source::{self, Loader};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

impl View<'_> {
    /// A new analysis of this document, and if the symbol at the position could be mentioned elsewhere,
    /// of each file that may import the definition, directly or not. Those are looked for among the open documents, under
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
        let mut files: BTreeMap<PathBuf, Candidate> = BTreeMap::new();
        for path in open.map(|document| document.path.clone()).chain(on_disk) {
            let Ok((identity, bytes)) = loader.load(&path) else { continue };
            let name = file_name(&path);
            files
                .entry(identity)
                .or_insert_with(|| Candidate {
                    path,
                    names: Vec::new(),
                    text: source::decode(bytes).text,
                })
                .names
                .push(name);
        }
        let mut sought =
            Vec::from_iter(definitions.iter().map(|location| file_name(location.identity)));
        let defines =
            |identity: &Path| definitions.iter().any(|location| location.identity == identity);
        let mut importers = Vec::new();
        while let Some(name) = sought.pop() {
            let (found, rest): (BTreeMap<_, _>, _) = files
                .into_iter()
                .partition(|(identity, file)| defines(identity) || file.text.contains(&name));
            sought.extend(found.values().flat_map(|file| file.names.clone()));
            importers.extend(
                found.into_iter().filter(|(identity, _)| *identity != self.document.identity),
            );
            files = rest;
        }
        let analyse = |(_, file): (PathBuf, Candidate)| {
            Analysis::new(Input::new(file.path, file.text.into_bytes()), settings, &loader)
        };
        analyses.extend(importers.into_iter().map(analyse));
        analyses
    }
}

/// A file that imports another only if its text has one of that one's names.
struct Candidate {
    path: PathBuf,
    /// There are several if it is reached through symbolic links.
    names: Vec<String>,
    text: String,
}

fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}
