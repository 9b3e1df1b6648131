//! Source files, and positions in them.

mod decode;

pub use decode::{Decoded, decode};

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock};

/// A range of bytes. Files are laid end to end, so a span also identifies its file.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl std::fmt::Debug for Span {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Span({}..{})", self.start, self.end)
    }
}

impl Span {
    pub fn to(self, other: Self) -> Self {
        Self { start: self.start.min(other.start), end: self.end.max(other.end) }
    }

    /// The empty span where this one starts.
    pub fn before(self) -> Self {
        Self { start: self.start, end: self.start }
    }

    /// What lies between the end of this span and the start of a later one.
    pub fn until(self, later: Self) -> Self {
        Self { start: self.end, end: later.start }
    }

    pub fn contains(self, other: Self) -> bool {
        self.start <= other.start && other.end <= self.end
    }

    /// The empty span where this one ends.
    pub fn after(self) -> Self {
        Self { start: self.end, end: self.end }
    }
}

/// A line and a column, both counted from 1. Columns count characters.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Position {
    pub line: u32,
    pub column: u32,
}

/// Where a line of embedded source stands in the Rust file that holds it.
#[derive(Debug, Clone, Copy)]
pub struct LineOrigin {
    /// The line in the Rust file.
    pub line: u32,
    /// What to add to a column.
    pub shift: i32,
}

/// Gives the compiler, which does no I/O itself, the files that a program imports.
pub trait Loader: Sync {
    /// Returns a path that is the same for every spelling of this file, and the file's bytes.
    fn load(&self, path: &Path) -> std::io::Result<(PathBuf, Vec<u8>)>;
}

#[derive(Debug)]
pub struct SourceFile {
    /// The path in diagnostics, and the base of the file's imports.
    pub path: PathBuf,
    /// The name in run-time errors, which holds no detail of the machine that compiled it.
    pub name: String,
    pub text: String,
    /// The offset of the file's first byte, in the numbering that spans use.
    pub start: u32,
    pub origins: Vec<LineOrigin>,
    line_starts: OnceLock<Vec<u32>>,
    /// For each `#line` directive, the index of its line and the number that it gives that line.
    renumbered: Mutex<Vec<(usize, u32)>>,
}

impl SourceFile {
    pub fn span(&self, range: Range<usize>) -> Span {
        Span { start: self.start + range.start as u32, end: self.start + range.end as u32 }
    }

    pub fn range(&self, span: Span) -> Range<usize> {
        (span.start - self.start) as usize..(span.end - self.start) as usize
    }

    pub fn text(&self, span: Span) -> &str {
        &self.text[self.range(span)]
    }

    /// The index and the bytes, less the line break, of the line that holds `offset`.
    pub fn line_at(&self, offset: usize) -> (usize, Range<usize>) {
        let starts = self.line_starts.get_or_init(|| {
            let breaks = self.text.match_indices('\n').map(|(at, _)| at as u32 + 1);
            std::iter::once(0).chain(breaks).collect()
        });
        let index = starts.partition_point(|&start| start as usize <= offset) - 1;
        let end = starts.get(index + 1).map_or(self.text.len(), |&next| next as usize - 1);
        (index, starts[index] as usize..end)
    }

    pub fn position(&self, span: Span) -> Position {
        let offset = self.range(span).start;
        let (index, line) = self.line_at(offset);
        let column = self.text[line.start..offset].chars().count() as u32 + 1;
        match self.origins.get(index) {
            Some(origin) => {
                Position { line: origin.line, column: column.saturating_add_signed(origin.shift) }
            }
            None => {
                let latest =
                    self.renumbered.lock().ok().and_then(|lines| {
                        lines.iter().rfind(|(first, _)| *first <= index).copied()
                    });
                let (first, number) = latest.unwrap_or((0, 1));
                Position { line: number.saturating_add((index - first) as u32), column }
            }
        }
    }

    /// Gives the line that holds `span` this number, and those after it the next ones.
    pub fn renumber(&self, span: Span, number: u32) {
        if let Ok(mut lines) = self.renumbered.lock() {
            lines.push((self.line_at(self.range(span).start).0, number));
        }
    }
}

/// Every file of one compilation. The first is the main file.
#[derive(Debug, Default)]
pub struct Sources {
    files: Vec<Arc<SourceFile>>,
}

impl Sources {
    /// Adds a file whose lines all end in LF, as [`decode()`] leaves them.
    pub fn add(
        &mut self,
        path: PathBuf,
        name: String,
        text: String,
        origins: Vec<LineOrigin>,
    ) -> Arc<SourceFile> {
        let start = self.size() as u32;
        let file = SourceFile {
            path,
            name,
            text,
            start,
            origins,
            line_starts: OnceLock::new(),
            renumbered: Mutex::default(),
        };
        let file = Arc::new(file);
        self.files.push(file.clone());
        file
    }

    /// The total size of the files. Each counts one extra byte, so that a span at the end of a file
    /// is not taken for the start of the next.
    pub fn size(&self) -> usize {
        self.files.last().map_or(0, |file| file.start as usize + file.text.len() + 1)
    }

    /// A copy whose diagnostics name each file as run-time errors do.
    pub fn with_names_as_paths(&self) -> Self {
        let mut copy = Self::default();
        for SourceFile { name, text, origins, .. } in self.files() {
            copy.add(name.into(), name.clone(), text.clone(), origins.clone());
        }
        copy
    }

    pub fn files(&self) -> impl Iterator<Item = &SourceFile> {
        self.files.iter().map(|file| &**file)
    }

    pub fn main(&self) -> &Arc<SourceFile> {
        &self.files[0]
    }

    pub fn file(&self, span: Span) -> &SourceFile {
        &self.files[self.files.partition_point(|file| file.start <= span.start) - 1]
    }

    pub fn text(&self, span: Span) -> &str {
        self.file(span).text(span)
    }
}
