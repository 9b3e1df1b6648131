//! Answers an editor's questions by position, whether or not the program has errors.
//!
//! An [`Analysis`] is of one file and all that it imports. It joins the names that the front end has
//! resolved with the types that inference has found. It does no I/O, and knows nothing of LSP.
//! Positions are in the numbering of [`Span`].

mod completion;
mod describe;
mod diagnostics;
mod hints;
mod outline;
mod references;
mod signature;

pub use completion::{Completion, CompletionKind};
pub use describe::Docs;
pub use hints::Hint;
pub use outline::OutlineEntry;
pub use references::{Location, Project};
pub use signature::Signature;

use crate::builtins::Builtin;
use crate::diagnostic::Diagnostic;
use crate::frontend::symbols::{Definition, Mention, SymbolKind, Symbols, Target};
use crate::pipeline::{self, Input, Settings, Survey, Typing};
use crate::source::{Loader, SourceFile, Sources, Span};
use crate::types::Type;
use rustc_hash::FxHashMap;
use std::path::{Path, PathBuf};
use std::sync::Mutex;

pub struct Analysis {
    pub sources: Sources,
    /// Those that are about the main file. See [`Self::diagnostics_of_main_file`].
    pub diagnostics: Vec<Diagnostic>,
    settings: Settings,
    /// For each file, the path that the loader gives for every spelling of it.
    identities: Vec<PathBuf>,
    /// The definitions and the mentions are in the order of their places, one for each name.
    symbols: Symbols,
    typings: Vec<Typing>,
    /// The types that a variable or a member has at each mention, one for each instance that differs.
    types: FxHashMap<Span, Vec<Type>>,
    /// The same for [`Typing::owners`].
    owners: FxHashMap<Span, Vec<Type>>,
    /// Each type by its name, and each member by its owner and its name.
    named: FxHashMap<(Option<Span>, String), Span>,
}

impl Analysis {
    pub fn new(input: Input, settings: &Settings, loader: &dyn Loader) -> Self {
        Self::probing(input, settings, loader, None)
    }

    fn probing(input: Input, settings: &Settings, loader: &dyn Loader, probe: Option<u32>) -> Self {
        let (loader, settings) = (
            Recording { loader, seen: Mutex::default() },
            Settings { only_checks: true, ..*settings },
        );
        let (compilation, Survey { mut symbols, typings }) =
            pipeline::survey(input, &settings, &loader, probe);
        // A constant that only the top level reads is one of its variables too.
        symbols.definitions.sort_by_key(|definition| (definition.name, definition.kind));
        symbols.definitions.dedup_by_key(|definition| definition.name);
        symbols.mentions.sort_by_key(|mention| {
            (mention.span, !matches!(mention.target, Target::Variable { .. }))
        });
        symbols.mentions.dedup_by_key(|mention| mention.span);
        let mut analysis = Self {
            identities: compilation
                .sources
                .files()
                .map(|file| loader.identity(&file.path))
                .collect(),
            sources: compilation.sources,
            diagnostics: Vec::new(),
            settings,
            symbols,
            typings,
            types: FxHashMap::default(),
            owners: FxHashMap::default(),
            named: FxHashMap::default(),
        };
        analysis.symbols.comments.sort_unstable();
        analysis.build_tables();
        analysis.diagnostics = analysis.diagnostics_of_main_file(compilation.diagnostics);
        analysis
    }

    fn build_tables(&mut self) {
        let add = |table: &mut FxHashMap<Span, Vec<Type>>, span: Span, ty: &Type| {
            let types = table.entry(span).or_default();
            if *ty != Type::Never && !types.contains(ty) {
                types.push(ty.clone());
            }
        };
        let (mut types, mut owners) = Default::default();
        for typing in &self.typings {
            for (access, ty) in &typing.variables {
                // A variable that the compiler has made up may have the span of one in the source.
                let mention = self
                    .mention_at(access.span.start)
                    .filter(|mention| mention.span == access.span);
                if mention.is_some_and(|mention| matches!(mention.target, Target::Variable { var, .. } if var == access.var)) {
                    add(&mut types, access.span, ty);
                }
            }
            typing
                .params
                .iter()
                .chain(&typing.members)
                .for_each(|(span, ty)| add(&mut types, *span, ty));
            typing.owners.iter().for_each(|(span, ty)| add(&mut owners, *span, ty.without_null()));
            if self.definition(typing.item).is_some_and(|item| item.kind == SymbolKind::Constant) {
                add(&mut types, typing.item, &typing.result);
            }
        }
        (self.types, self.owners) = (types, owners);
        let is_named = |definition: &&Definition| {
            definition.owner.is_some()
                || matches!(definition.kind, SymbolKind::Record | SymbolKind::Enum)
        };
        let entry = |definition: &Definition| {
            ((definition.owner, self.text(definition.name).to_owned()), definition.name)
        };
        self.named = self.symbols.definitions.iter().filter(is_named).map(entry).collect();
    }

    pub fn file(&self) -> &SourceFile {
        self.sources.main()
    }

    /// Whether the main file only declares things, and so is best shown as a Rust library.
    pub fn is_library(&self) -> bool {
        self.symbols.is_library
    }

    fn text(&self, span: Span) -> &str {
        self.sources.text(span)
    }

    fn is_in_main_file(&self, span: Span) -> bool {
        span.start as usize <= self.file().text.len()
    }

    /// The name that the position is in or just after.
    fn mention_at(&self, position: u32) -> Option<&Mention> {
        let mentions = &self.symbols.mentions;
        mentions[..mentions.partition_point(|mention| mention.span.start <= position)]
            .last()
            .filter(|mention| position <= mention.span.end)
    }

    fn definition(&self, symbol: Span) -> Option<&Definition> {
        let definitions = &self.symbols.definitions;
        definitions
            .binary_search_by_key(&symbol, |definition| definition.name)
            .ok()
            .map(|index| &definitions[index])
    }

    /// The type with this name, or with an owner, that member of it.
    fn find(&self, owner: Option<Span>, name: &str) -> Option<&Definition> {
        self.definition(*self.named.get(&(owner, name.to_owned()))?)
    }

    fn members(&self, owner: Span) -> impl Iterator<Item = &Definition> {
        self.symbols.definitions.iter().filter(move |member| member.owner == Some(owner))
    }

    fn definition_of_type(&self, ty: &Type) -> Option<&Definition> {
        self.find(None, &ty.as_declared()?.name)
    }

    fn types_at(&self, span: Span) -> &[Type] {
        self.types.get(&span).map_or(&[], Vec::as_slice)
    }

    fn owners_at(&self, span: Span) -> &[Type] {
        self.owners.get(&span).map_or(&[], Vec::as_slice)
    }

    /// What a name stands for. In an untyped function, `x.size` may be a field of several records.
    fn resolve(&self, mention: &Mention) -> Vec<&Definition> {
        let member = |owner: Span| self.find(Some(owner), self.text(mention.span));
        match mention.target {
            Target::Symbol(symbol) | Target::Variable { symbol, .. } => {
                Vec::from_iter(self.definition(symbol))
            }
            Target::MemberOf(owner) => Vec::from_iter(member(owner)),
            Target::Member => self
                .owners_at(mention.span)
                .iter()
                .filter_map(|ty| member(self.definition_of_type(ty)?.name))
                .collect(),
            Target::Builtin(_) => Vec::new(),
        }
    }

    /// Where the name or the import at a position leads.
    pub fn definitions_at(&self, position: u32) -> Vec<Location<'_>> {
        let import = self
            .symbols
            .imports
            .iter()
            .filter(|(path, _)| (path.start..=path.end).contains(&position));
        let symbols =
            self.mention_at(position).into_iter().flat_map(|mention| self.resolve(mention));
        symbols
            .map(|definition| definition.name)
            .chain(import.map(|(_, file)| *file))
            .map(|span| self.location(span))
            .collect()
    }

    pub fn location(&self, span: Span) -> Location<'_> {
        let file = self.sources.file(span);
        let index = self.sources.files().take_while(|other| other.start < file.start).count();
        Location { identity: &self.identities[index], file, span }
    }

    /// The main file as an input, with other text.
    fn input_with(&self, text: String) -> Input {
        Input::new(self.file().path.clone(), text.into_bytes())
    }
}

/// What a call runs.
#[derive(Clone, Copy)]
enum Callee<'a> {
    /// A function, a record or a case.
    Defined(&'a Definition),
    Builtin(&'static Builtin),
}

/// A loader that remembers the identity of each file that it has loaded.
struct Recording<'a> {
    loader: &'a dyn Loader,
    seen: Mutex<FxHashMap<PathBuf, PathBuf>>,
}

impl Loader for Recording<'_> {
    fn load(&self, path: &Path) -> std::io::Result<(PathBuf, Vec<u8>)> {
        let (identity, bytes) = self.loader.load(path)?;
        if let Ok(mut seen) = self.seen.lock() {
            seen.insert(path.to_owned(), identity.clone());
        }
        Ok((identity, bytes))
    }
}

impl Recording<'_> {
    fn identity(&self, path: &Path) -> PathBuf {
        let seen = self.seen.lock().ok().and_then(|seen| seen.get(path).cloned());
        seen.or_else(|| Some(self.loader.load(path).ok()?.0)).unwrap_or_else(|| path.to_owned())
    }
}
