//! The files that the editor has open, which stand in for those on the disk, and their analyses.

use super::positions::Lines;
use super::{Outcome, Refusal, uri};
use crate::analysis::{Analysis, Location};
use crate::frontend::{LANGUAGES, Language};
use crate::pipeline::{Input, Settings};
use crate::source::{Loader, SourceFile, Span};
use lsp_server::ErrorCode;
use lsp_types::{Position, Range, TextDocumentContentChangeEvent, TextDocumentItem, Uri};
use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Mutex;

pub struct Documents<'a> {
    open: Vec<Document>,
    settings: Settings,
    disk: &'a dyn Loader,
    /// The documents whose diagnostics are out of date. The last is the one to check first.
    unpublished: Vec<Uri>,
}

pub struct Document {
    pub uri: Uri,
    pub version: i32,
    pub text: String,
    pub path: PathBuf,
    pub identity: PathBuf,
    pub settings: Settings,
    analysis: Option<Analysis>,
    /// The identities of the files that the latest analysis asked for, whether or not they exist.
    imports: BTreeSet<PathBuf>,
}

impl Document {
    pub fn input(&self) -> Input {
        Input::new(self.path.clone(), self.text.clone().into_bytes())
    }

    /// Gives new text the line ends that the document has.
    pub fn with_line_ends(&self, text: &str) -> String {
        match self.text.find(['\r', '\n']).map(|at| &self.text[at..]) {
            Some(rest) if rest.starts_with("\r\n") => text.replace('\n', "\r\n"),
            Some(rest) if rest.starts_with('\r') => text.replace('\n', "\r"),
            _ => text.to_owned(),
        }
    }
}

/// A path that is the same for every spelling of a file, which need not have been saved.
pub fn identity(path: &Path) -> PathBuf {
    let in_real_folder = || Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?));
    path.canonicalize().ok().or_else(in_real_folder).unwrap_or_else(|| uri::normalised(path))
}

impl<'a> Documents<'a> {
    pub fn new(settings: Settings, disk: &'a dyn Loader) -> Self {
        Self { open: Vec::new(), settings, disk, unpublished: Vec::new() }
    }

    pub fn all(&self) -> &[Document] {
        &self.open
    }

    fn index(&self, uri: &Uri) -> Outcome<usize> {
        let index = self.open.iter().position(|document| document.uri == *uri);
        index.ok_or_else(|| {
            Refusal::new(ErrorCode::InvalidParams, format!("`{}` is not open", uri.as_str()))
        })
    }

    pub fn open(&mut self, TextDocumentItem { uri, language_id, version, text }: TextDocumentItem) {
        // A buffer that has never been saved imports from the working folder.
        let path =
            uri::to_path(&uri).unwrap_or_else(|| uri.as_str().replace(['/', '\\'], "_").into());
        let named =
            || LANGUAGES.iter().find(|language| language.name.eq_ignore_ascii_case(&language_id));
        let settings = Settings {
            language: Language::of(&path).or_else(named).unwrap_or(&LANGUAGES[0]),
            ..self.settings
        };
        let identity = identity(&path);
        self.open.retain(|document| document.uri != uri);
        self.open.push(Document {
            uri,
            version,
            text,
            path,
            identity: identity.clone(),
            settings,
            analysis: None,
            imports: BTreeSet::new(),
        });
        self.outdate(&identity);
    }

    pub fn change(
        &mut self,
        uri: &Uri,
        version: i32,
        changes: Vec<TextDocumentContentChangeEvent>,
    ) -> Outcome<()> {
        let index = self.index(uri)?;
        let document = &mut self.open[index];
        // Many edits come from the end of the text backwards, and each leaves the lines above it alone.
        let (text, mut lines, mut lines_intact) = (&mut document.text, Lines::of_buffer(""), 0);
        for change in changes {
            if change
                .range
                .is_some_and(|range| range.start.line.max(range.end.line) >= lines_intact)
            {
                lines = Lines::of_buffer(text);
            }
            let ends = change.range.map_or([0, text.len()], |range| {
                [range.start, range.end].map(|end| lines.offset(text, end))
            });
            lines_intact = change.range.map_or(0, |_| lines.line_of(ends[0].min(ends[1])) as u32);
            text.replace_range(ends[0].min(ends[1])..ends[0].max(ends[1]), &change.text);
        }
        document.version = version;
        self.outdate(&self.open[index].identity.clone());
        Ok(())
    }

    pub fn close(&mut self, uri: &Uri) -> Outcome<()> {
        let closed = self.open.remove(self.index(uri)?);
        self.unpublished.retain(|other| other != uri);
        self.outdate(&closed.identity);
        Ok(())
    }

    pub fn outdate_importers(&mut self) {
        let imports_others = |document: &&Document| !document.imports.is_empty();
        let importers = Vec::from_iter(
            self.open.iter().filter(imports_others).map(|document| document.identity.clone()),
        );
        importers.iter().for_each(|identity| self.outdate(identity));
    }

    /// Drops the analyses that have read a file, or one in a folder: its own and those of its importers.
    pub fn outdate(&mut self, identity: &Path) {
        for document in &mut self.open {
            let is_itself = document.identity == identity;
            if is_itself || document.imports.iter().any(|import| import.starts_with(identity)) {
                document.analysis = None;
                self.unpublished.retain(|other| *other != document.uri);
                self.unpublished.insert(
                    if is_itself { self.unpublished.len() } else { 0 },
                    document.uri.clone(),
                );
            }
        }
    }

    pub fn has_unpublished(&self) -> bool {
        !self.unpublished.is_empty()
    }

    pub fn next_unpublished(&mut self) -> Option<Uri> {
        self.unpublished.pop()
    }

    /// A document with an analysis of its present text.
    pub fn view(&mut self, uri: &Uri) -> Outcome<View<'_>> {
        let index = self.index(uri)?;
        let analysis = match self.open[index].analysis.take() {
            Some(analysis) => analysis,
            None => {
                let (loader, document) = (self.loader(), &self.open[index]);
                let analysis = Analysis::new(document.input(), &document.settings, &loader);
                let mut imports = loader.asked_for.into_inner().unwrap_or_default();
                imports.remove(&document.identity);
                self.open[index].imports = imports;
                analysis
            }
        };
        self.open[index].analysis = Some(analysis);
        let document = &self.open[index];
        let Some(analysis) = &document.analysis else { unreachable!("it has just been set") };
        Ok(View { document, analysis, documents: self, lines: RefCell::default() })
    }

    pub fn loader(&self) -> Overlay<'_> {
        Overlay {
            buffers: self
                .open
                .iter()
                .map(|document| (&*document.identity, &*document.text))
                .collect(),
            disk: self.disk,
            asked_for: Mutex::default(),
        }
    }
}

/// Loads a file from its buffer if it is open, and otherwise from the disk.
pub struct Overlay<'a> {
    buffers: BTreeMap<&'a Path, &'a str>,
    disk: &'a dyn Loader,
    asked_for: Mutex<BTreeSet<PathBuf>>,
}

impl Loader for Overlay<'_> {
    fn load(&self, path: &Path) -> io::Result<(PathBuf, Vec<u8>)> {
        let identity = identity(path);
        if let Ok(mut asked_for) = self.asked_for.lock() {
            asked_for.insert(identity.clone());
        }
        match self.buffers.get(identity.as_path()) {
            Some(text) => Ok((identity, text.as_bytes().to_vec())),
            None => self.disk.load(path),
        }
    }
}

/// One document and its analysis, with the conversions between their places and the client's.
pub struct View<'a> {
    pub document: &'a Document,
    pub analysis: &'a Analysis,
    pub documents: &'a Documents<'a>,
    /// The lines of each file that has been asked about, by its identity.
    lines: RefCell<BTreeMap<PathBuf, Lines>>,
}

impl View<'_> {
    fn opened(&self, identity: &Path) -> Option<&Document> {
        [self.document]
            .into_iter()
            .chain(&self.documents.open)
            .find(|document| document.identity == identity)
    }

    fn with_lines<T>(
        &self,
        identity: &Path,
        file: &SourceFile,
        convert: impl FnOnce(&Lines) -> T,
    ) -> T {
        let of_file =
            || Lines::of_source(&file.text, self.opened(identity).map(|document| &*document.text));
        convert(self.lines.borrow_mut().entry(identity.to_owned()).or_insert_with(of_file))
    }

    /// The position in the analysis that a position in the document stands for.
    pub fn offset(&self, position: Position) -> u32 {
        let file = self.analysis.file();
        self.with_lines(&self.document.identity, file, |lines| lines.offset(&file.text, position))
            as u32
    }

    pub fn span(&self, range: Range) -> Span {
        Span { start: self.offset(range.start), end: self.offset(range.end) }
    }

    pub fn range(&self, span: Span) -> Range {
        self.range_of(&self.analysis.location(span))
    }

    pub fn range_of(&self, &Location { identity, file, span }: &Location<'_>) -> Range {
        let bytes = file.range(span);
        self.with_lines(identity, file, |lines| {
            Range::new(
                lines.position(&file.text, bytes.start),
                lines.position(&file.text, bytes.end),
            )
        })
    }

    /// The client knows an open file by its own URI, and any other best by the path that led to it,
    /// rather than by one with the symbolic links resolved.
    pub fn location(&self, location: &Location<'_>) -> Option<lsp_types::Location> {
        let uri =
            self.opened(location.identity).map(|document| document.uri.clone()).or_else(|| {
                let spelled = Some(uri::normalised(&location.file.path))
                    .filter(|path| path.is_absolute() && identity(path) == location.identity);
                uri::from_path(spelled.as_deref().unwrap_or(location.identity))
            });
        Some(lsp_types::Location::new(uri?, self.range_of(location)))
    }
}
