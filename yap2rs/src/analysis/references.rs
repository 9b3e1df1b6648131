//! Finds and renames a symbol in all the programs that may mention it.

use super::Analysis;
use crate::diagnostic::excerpt;
use crate::frontend::symbols::{Definition, SymbolKind, Target};
use crate::source::{Loader, SourceFile, Span};
use crate::types::Type;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

/// A span with its file, which can be compared with those of another analysis.
#[derive(Clone, Copy)]
pub struct Location<'a> {
    pub identity: &'a Path,
    pub file: &'a SourceFile,
    pub span: Span,
}

/// A file's identity and an offset in it.
type Key<'a> = (&'a Path, usize);

impl<'a> Location<'a> {
    fn key(&self) -> Key<'a> {
        (self.identity, self.file.range(self.span).start)
    }

    fn described(&self) -> String {
        format!("{}:{}", self.file.name, self.file.position(self.span).line)
    }
}

impl Analysis {
    /// The name at a position, if the program defines it.
    pub fn symbol_at(&self, position: u32) -> Option<Span> {
        self.mention_at(position)
            .filter(|mention| !self.resolve(mention).is_empty())
            .map(|mention| mention.span)
    }

    /// Whether other files could mention the symbol at a position.
    pub fn is_shared_at(&self, position: u32) -> bool {
        let is_local = |definition: &&Definition| {
            matches!(
                definition.kind,
                SymbolKind::Parameter | SymbolKind::Variable | SymbolKind::TopLevelVariable
            )
        };
        self.mention_at(position).is_some_and(|mention| !self.resolve(mention).iter().all(is_local))
    }

    /// For each mention, the number of the first that stands for the same thing. A rename must keep this.
    fn resolution(&self) -> Vec<Vec<usize>> {
        let mentions = &self.symbols.mentions;
        let number = |definition: &Definition| {
            mentions.partition_point(|other| other.span < definition.name)
        };
        mentions
            .iter()
            .map(|mention| self.resolve(mention).into_iter().map(number).collect())
            .collect()
    }

    fn errors(&self) -> impl Iterator<Item = &str> {
        self.diagnostics
            .iter()
            .filter(|diagnostic| diagnostic.is_error())
            .map(|error| error.message.as_str())
    }
}

/// A symbol, and the analyses in which to look for it.
pub struct Project<'a> {
    analyses: &'a [Analysis],
    name: &'a str,
    is_member: bool,
    definitions: BTreeSet<Key<'a>>,
}

impl<'a> Project<'a> {
    /// `position` is in the first analysis.
    pub fn new(analyses: &'a [Analysis], position: u32) -> Option<Self> {
        let first = analyses.first()?;
        let definitions = first.resolve(first.mention_at(position)?);
        Some(Self {
            analyses,
            name: first.text(definitions.first()?.name),
            is_member: definitions[0].owner.is_some(),
            definitions: definitions
                .iter()
                .map(|definition| first.location(definition.name).key())
                .collect(),
        })
    }

    pub fn is_definition(&self, location: &Location<'_>) -> bool {
        self.definitions.contains(&location.key())
    }

    /// Every mention, in the order of files and places.
    pub fn references(&self) -> Vec<Location<'a>> {
        let mut found = BTreeMap::new();
        for analysis in self.analyses {
            let is_sought =
                |definition: &Definition| self.is_definition(&analysis.location(definition.name));
            let mentions = analysis
                .symbols
                .mentions
                .iter()
                .filter(|mention| analysis.text(mention.span) == self.name);
            let locations = mentions
                .filter(|mention| analysis.resolve(mention).into_iter().any(is_sought))
                .map(|mention| analysis.location(mention.span));
            found.extend(locations.map(|location| (location.key(), location)));
        }
        found.into_values().collect()
    }

    /// The places to replace with the new name, or why the programs would then mean something else.
    pub fn rename(&self, new_name: &str, loader: &dyn Loader) -> Result<Vec<Location<'a>>, String> {
        if !self.analyses[0]
            .settings
            .language
            .editing
            .as_ref()
            .is_some_and(|editing| (editing.is_name)(new_name))
        {
            return Err(format!("`{}` is not a name", excerpt(new_name)));
        }
        let references = self.references();
        let concerned = Vec::from_iter(self.analyses.iter().filter(|analysis| {
            self.definitions
                .iter()
                .any(|(file, _)| analysis.identities.iter().any(|other| other == file))
        }));
        if let Some(doubt) = self.unresolved(&concerned) {
            return Err(format!(
                "cannot tell whether `{}` at {} is the same name; mend the errors there, or give the value a type",
                self.name,
                doubt.described()
            ));
        }
        if let Some(import) = self.broken_import() {
            return Err(format!(
                "cannot tell whether the program at {} uses this name; mend the error there",
                import.described()
            ));
        } else if let Some(shared) = self.shared_use(&references) {
            return Err(format!(
                "`{}` at {} is also a field or a key of another type",
                self.name,
                shared.described()
            ));
        }
        let mut texts: BTreeMap<&Path, String> = BTreeMap::new();
        for place in references.iter().rev() {
            texts
                .entry(place.identity)
                .or_insert_with(|| place.file.text.clone())
                .replace_range(place.file.range(place.span), new_name);
        }
        let edited = Edited { loader, texts };
        for before in concerned {
            let text =
                edited.texts.get(before.identities[0].as_path()).unwrap_or(&before.file().text);
            let after = Analysis::new(before.input_with(text.clone()), &before.settings, &edited);
            if after.errors().count() > before.errors().count() {
                let error = after
                    .errors()
                    .find(|error| before.errors().all(|old| old != *error))
                    .or(after.errors().next());
                return Err(format!(
                    "that would be an error in {}: {}",
                    before.file().name,
                    error.unwrap_or_default()
                ));
            } else if after.resolution() != before.resolution() {
                return Err(format!(
                    "`{new_name}` already stands for something else in {}",
                    before.file().name
                ));
            }
        }
        Ok(references)
    }

    /// Faulty text that names a file of the programs, and so may be an import of it, in a file that has the name.
    fn broken_import(&self) -> Option<Location<'a>> {
        let files: BTreeSet<_> = self
            .analyses
            .iter()
            .flat_map(|analysis| &analysis.identities)
            .filter_map(|path| path.file_name()?.to_str())
            .collect();
        self.analyses.iter().find_map(|analysis| {
            let is_import =
                |damage: &&Span| files.iter().any(|file| analysis.text(**damage).contains(file));
            let import = analysis.symbols.damage.iter().find(is_import)?;
            words_equal_to(self.name, &analysis.file().text)
                .next()
                .map(|_| analysis.location(*import))
        })
    }

    /// One of the references that some specialisation of its function takes for a member of another type.
    fn shared_use(&self, references: &[Location<'a>]) -> Option<Location<'a>> {
        let keys: BTreeSet<Key<'a>> = references.iter().map(Location::key).collect();
        self.analyses.iter().find_map(|analysis| {
            let is_foreign = |ty: &Type| {
                let member = analysis
                    .definition_of_type(ty.without_null())
                    .and_then(|owner| analysis.find(Some(owner.name), self.name));
                !ty.is_none()
                    && *ty != Type::Never
                    && !member
                        .is_some_and(|member| self.is_definition(&analysis.location(member.name)))
            };
            let owners = analysis
                .typings
                .iter()
                .filter(|typing| !typing.is_made_up)
                .flat_map(|typing| &typing.owners);
            let foreign =
                owners.filter(|(span, ty)| analysis.text(*span) == self.name && is_foreign(ty));
            foreign
                .map(|(span, _)| analysis.location(*span))
                .find(|location| keys.contains(&location.key()))
        })
    }

    /// A place where the name is written and no analysis knows what it stands for. That is in text with
    /// a syntax error, or after a value of unknown type.
    fn unresolved(&self, analyses: &[&'a Analysis]) -> Option<Location<'a>> {
        let (mut doubts, mut known) = (BTreeMap::new(), BTreeSet::new());
        for analysis in analyses {
            for mention in analysis
                .symbols
                .mentions
                .iter()
                .filter(|mention| analysis.text(mention.span) == self.name)
            {
                let location = analysis.location(mention.span);
                if self.is_member
                    && mention.target == Target::Member
                    && !analysis.has_known_owner(mention.span)
                {
                    doubts.insert(location.key(), location);
                } else {
                    known.insert(location.key());
                }
            }
            for &damage in &analysis.symbols.damage {
                let words = words_equal_to(self.name, analysis.text(damage));
                let spans = words
                    .map(|offset| damage.start + offset as u32)
                    .map(|start| Span { start, end: start + self.name.len() as u32 });
                doubts.extend(
                    spans
                        .map(|span| analysis.location(span))
                        .map(|location| (location.key(), location)),
                );
            }
        }
        doubts.into_iter().find(|(key, _)| !known.contains(key)).map(|(_, location)| location)
    }
}

impl Analysis {
    /// Whether the value before a member has a type that was not merely assumed.
    fn has_known_owner(&self, member: Span) -> bool {
        let called = self.typings.iter().filter(|typing| !typing.is_made_up);
        self.owners_at(member).iter().any(|ty| !ty.is_dyn())
            || called
                .flat_map(|typing| &typing.owners)
                .any(|(span, ty)| *span == member && ty.is_dyn())
    }
}

/// The offsets at which the text has the name as a whole word.
fn words_equal_to<'t>(name: &'t str, text: &'t str) -> impl Iterator<Item = usize> + 't {
    let is_in_word = |c: char| c.is_ascii_alphanumeric() || c == '_';
    let is_whole = move |&at: &usize| {
        !text[..at].ends_with(is_in_word) && !text[at + name.len()..].starts_with(is_in_word)
    };
    text.match_indices(name).map(|(at, _)| at).filter(is_whole)
}

/// The files as they would be after a rename.
struct Edited<'a> {
    loader: &'a dyn Loader,
    texts: BTreeMap<&'a Path, String>,
}

impl Loader for Edited<'_> {
    fn load(&self, path: &Path) -> std::io::Result<(PathBuf, Vec<u8>)> {
        let (identity, bytes) = self.loader.load(path)?;
        let bytes =
            self.texts.get(identity.as_path()).map_or(bytes, |text| text.clone().into_bytes());
        Ok((identity, bytes))
    }
}
