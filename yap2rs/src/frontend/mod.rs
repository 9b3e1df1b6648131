//! The front ends, each of which lowers one language to the HIR, and the table of languages.

pub mod yap;

use crate::diagnostic::{Code, Diagnostic};
use crate::hir::{self, Overflow};
use crate::limits;
use crate::source::{self, LineOrigin, Loader, SourceFile, Sources};
use std::path::{Path, PathBuf};
use std::sync::Arc;

#[derive(Debug)]
pub struct Language {
    pub name: &'static str,
    pub extension: &'static str,
    /// Returns nothing if a syntax error leaves no program to check.
    pub lower: fn(&mut Context<'_>) -> Option<hir::Program>,
    /// Prints an early stage of the main file.
    pub dump: fn(&mut Context<'_>, Stage) -> String,
    /// Gives the main file in the standard layout, unless it has a syntax error.
    pub format: Option<fn(&mut Context<'_>) -> Option<String>>,
    pub prompt: Option<Prompt>,
}

/// How a language is typed at the REPL.
#[derive(Debug, Clone, Copy)]
pub struct Prompt {
    pub entry: fn(&str) -> Entry,
    /// The source that an entry may stand for. The first that compiles is run.
    pub readings: fn(&str) -> Vec<String>,
}

/// Whether the lines typed so far make an entry.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Entry {
    Complete,
    Unfinished,
    /// It goes on for as long as lines are indented.
    Block,
}

/// Says that the source is a REPL's entries, of which only the last is to run. There, a function
/// may be defined again.
#[derive(Debug, Clone, Default)]
pub struct Resumption {
    /// Where the last entry starts.
    pub start: u32,
    /// The variables that have values, which become parameters of the top level.
    pub variables: Vec<String>,
}

pub static LANGUAGES: &[Language] = &[yap::LANGUAGE];

impl Language {
    pub fn of(path: &Path) -> Option<&'static Self> {
        let extension = path.extension()?;
        LANGUAGES.iter().find(|language| extension.eq_ignore_ascii_case(language.extension))
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Stage {
    Tokens,
    Ast,
}

/// What the source is compiled into.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Target {
    /// A Rust program with a `main`.
    #[default]
    Program,
    /// Rust items for another crate to call.
    Library,
    /// A Rust expression.
    Inline,
}

/// What a front end works with.
pub struct Context<'a> {
    pub sources: Sources,
    pub diagnostics: Vec<Diagnostic>,
    pub loader: &'a dyn Loader,
    pub target: Target,
    pub overflow: Overflow,
    pub resumption: Option<Resumption>,
}

impl Context<'_> {
    /// Decodes and adds a file. Returns nothing, having said why, if it cannot be read as text.
    pub fn add_file(
        &mut self,
        path: PathBuf,
        name: String,
        bytes: Vec<u8>,
        origins: Vec<LineOrigin>,
    ) -> Option<Arc<SourceFile>> {
        if self.sources.size() + bytes.len() > limits::SOURCE_BYTES {
            let file = self.sources.add(path, name, String::new(), origins);
            let message =
                format!("the source exceeds the limit of {} MiB", limits::SOURCE_BYTES >> 20);
            let diagnostic = Diagnostic::new(Code::Limit, file.span(0..0), message);
            self.diagnostics
                .push(diagnostic.help("keep data in a file of its own, and read it at run time"));
            return None;
        }
        let decoded = source::decode(bytes);
        let file = self.sources.add(path, name, decoded.text, origins);
        let Some((offset, fault)) = decoded.fault else { return Some(file) };
        let diagnostic = Diagnostic::new(Code::Encoding, file.span(offset..offset), fault);
        self.diagnostics.push(diagnostic.help("save the file as UTF-8"));
        None
    }

    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }
}
