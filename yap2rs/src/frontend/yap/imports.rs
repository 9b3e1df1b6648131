//! Parses the main file and, once each, the files that it imports.

use super::ast::{Block, StmtKind};
use super::options::Options;
use super::{allow, lexer, parser};
use crate::diagnostic::{Code, Diagnostic, excerpt};
use crate::frontend::Context;
use crate::limits;
use crate::source::{SourceFile, Span};
use std::collections::{BTreeSet, HashMap};
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub struct Module {
    pub file: Arc<SourceFile>,
    pub body: Block,
    /// In order, less those that allow warnings.
    pub comments: Vec<Span>,
    pub options: Options,
    /// The modules whose names this one sees: itself and all that it imports, directly or not.
    pub visible: BTreeSet<usize>,
}

/// Returns each module after those that it imports, so the main file comes last.
pub fn load(context: &mut Context<'_>) -> Vec<Module> {
    let main = context.sources.main().clone();
    let mut importer = Importer { context, modules: Vec::new(), known: HashMap::new(), depth: 0 };
    importer.module(main);
    importer.modules
}

struct Importer<'a, 'b> {
    context: &'a mut Context<'b>,
    modules: Vec<Module>,
    /// The module of each file met so far, or nothing while its imports are being loaded.
    known: HashMap<PathBuf, Option<usize>>,
    depth: usize,
}

impl Importer<'_, '_> {
    fn module(&mut self, file: Arc<SourceFile>) -> usize {
        let mut diagnostics = Vec::new();
        let mut tokens = lexer::lex(&file, &mut diagnostics);
        self.context.allowed.extend(allow::take(&file, &mut tokens));
        let body = match &mut self.context.symbols {
            Some(symbols) => {
                symbols.comments.extend(&tokens.comments);
                parser::parse_what_can_be(&file, &tokens, &mut diagnostics, &mut symbols.damage)
            }
            None => parser::parse(&file, &tokens, &mut diagnostics),
        };
        self.context.diagnostics.append(&mut diagnostics);
        let mut visible = BTreeSet::new();
        for stmt in &body {
            if let StmtKind::Import(path) = stmt.kind
                && let Some(module) = self.import(&file, path)
            {
                visible.extend(&self.modules[module].visible);
                if let Some(symbols) = &mut self.context.symbols {
                    symbols.imports.push((path, self.modules[module].file.span(0..0)));
                }
            }
        }
        visible.insert(self.modules.len());
        let options = Options::read(&file, &body, self.context);
        self.modules.push(Module { file, body, comments: tokens.comments, options, visible });
        self.modules.len() - 1
    }

    fn import(&mut self, from: &SourceFile, span: Span) -> Option<usize> {
        if self.known.is_empty()
            && let Ok((main, _)) = self.context.loader.load(&from.path)
        {
            self.known.insert(main, None);
        }
        let written = from.text(span).trim_matches('"');
        let beside = |path: &Path| path.parent().unwrap_or(path).join(written);
        let path = beside(&from.path);
        let (code, message, help) = match self.context.loader.load(&path) {
            Err(cause) => {
                let message = format!("cannot import `{}`: {cause}", excerpt(written));
                (Code::Import, message, "the path is relative to the importing file")
            }
            Ok((identity, bytes)) => match self.known.get(&identity) {
                Some(Some(module)) => return Some(*module),
                Some(None) => {
                    let message = format!("importing `{}` here forms a cycle", excerpt(written));
                    (Code::Import, message, "move what both files need into a third")
                }
                None if self.depth == limits::NESTING => {
                    let message = format!("imports exceed the limit of {} levels", limits::NESTING);
                    (Code::Limit, message, "import these files side by side, not one from another")
                }
                None => {
                    // Inline source is named after its Rust file, but imports from the crate's folder.
                    let name = if from.origins.is_empty() {
                        beside(Path::new(&from.name))
                    } else {
                        written.into()
                    };
                    let name = name.display().to_string();
                    let file = self.context.add_file(path, name, bytes, Vec::new())?;
                    self.known.insert(identity.clone(), None);
                    self.depth += 1;
                    let module = self.module(file);
                    self.depth -= 1;
                    self.known.insert(identity, Some(module));
                    return Some(module);
                }
            },
        };
        self.context.diagnostics.push(Diagnostic::new(code, span, message).help(help));
        None
    }
}
