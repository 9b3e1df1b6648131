//! The front ends, each of which lowers one language to the HIR, and the table of languages.

#[cfg(any(feature = "yartbml", feature = "yeep", feature = "yo", feature = "yapl"))]
mod common;
pub mod editing;
pub mod prompt;
pub mod symbols;
mod syntax;
mod yap;
#[cfg(feature = "yapl")]
mod yapl;
#[cfg(feature = "yartbml")]
mod yartbml;
#[cfg(feature = "yeep")]
mod yeep;
#[cfg(feature = "yo")]
mod yo;

use crate::diagnostic::{Code, Diagnostic};
use crate::hir::{self, Overflow};
use crate::limits;
use crate::source::{self, Decoded, LineOrigin, Loader, SourceFile, Sources, Span};
use editing::Editing;
use prompt::Prompt;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use symbols::Symbols;

#[derive(Debug)]
pub struct Language {
    pub name: &'static str,
    pub extension: &'static str,
    /// Returns nothing if a syntax error leaves no program to check. See also [`Context::symbols`].
    pub lower: fn(&mut Context<'_>) -> Option<hir::Program>,
    /// Prints an early stage of the main file.
    pub dump: fn(&mut Context<'_>, Stage) -> String,
    /// Gives the main file in the standard layout, unless it has a syntax error.
    pub format: Option<fn(&mut Context<'_>) -> Option<String>>,
    pub prompt: Option<Prompt>,
    /// Without it, an editor gets only diagnostics.
    pub editing: Option<Editing>,
    /// Whether a file can be a library, and whether several can be linked into one program.
    pub can_export: bool,
    pub can_link: bool,
    pub has_tests: bool,
    /// Whether its diagnostics carry fixes.
    pub offers_fixes: bool,
    /// Whether `--overflow` decides what int arithmetic does, rather than the language.
    pub obeys_overflow: bool,
    /// Whether a CR with no LF after it ends a line, rather than being white space.
    pub lone_cr_ends_line: bool,
}

/// Says that the source is a REPL's entries, of which only the last is to run. There, a function
/// may be defined again.
#[derive(Debug, Clone, Default)]
pub struct Resumption {
    /// Where the last entry starts.
    pub start: u32,
    /// The variables that have values, which become parameters of the top level.
    pub variables: Vec<(String, hir::Type)>,
    /// Whether all the entries are to be one program instead, whose Rust is to be shown.
    pub is_whole: bool,
}

pub static LANGUAGES: &[Language] = &[
    yap::LANGUAGE,
    #[cfg(feature = "yartbml")]
    yartbml::LANGUAGE,
    #[cfg(feature = "yeep")]
    yeep::LANGUAGE,
    #[cfg(feature = "yo")]
    yo::LANGUAGE,
    #[cfg(feature = "yapl")]
    yapl::LANGUAGE,
];

impl Language {
    /// What a language has unless it says otherwise.
    const BASIC: Self = Self {
        name: "",
        extension: "",
        lower: |_| None,
        dump: |_, _| String::new(),
        format: None,
        prompt: None,
        editing: None,
        can_export: false,
        can_link: false,
        has_tests: false,
        offers_fixes: false,
        obeys_overflow: false,
        lone_cr_ends_line: false,
    };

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
    /// The file's tests, for the evaluator or as `#[test]`s.
    Tests,
}

/// What a front end works with.
pub struct Context<'a> {
    pub language: &'static Language,
    pub sources: Sources,
    pub diagnostics: Vec<Diagnostic>,
    /// The warnings that comments silence, each with the span in which it is silenced.
    pub allowed: Vec<(Span, Code)>,
    pub loader: &'a dyn Loader,
    pub target: Target,
    /// Whether no program is made, so that the file may be meant as a library whatever the target.
    pub only_checks: bool,
    pub overflow: Overflow,
    pub resumption: Option<Resumption>,
    /// The other units of the program.
    pub linked: Vec<PathBuf>,
    /// Set for an editor. A language that has [`Editing`] fills it in, and lowers what it can of a
    /// file that has syntax errors.
    pub symbols: Option<Symbols>,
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
        let Decoded { mut text, had_cr_line_ends, fault } = source::decode(bytes);
        if self.language.lone_cr_ends_line && text.contains('\r') {
            text = text.replace('\r', "\n");
        }
        let file = self.sources.add(path, name, text, origins);
        let Some((offset, fault)) = fault else {
            if !self.language.lone_cr_ends_line {
                self.diagnostics.extend(lone_cr_warning(&file, had_cr_line_ends));
            }
            return Some(file);
        };
        let diagnostic = Diagnostic::new(Code::Encoding, file.span(offset..offset), fault);
        self.diagnostics.push(diagnostic.help("save the file as UTF-8"));
        None
    }

    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }
}

/// Points out the first place where an editor and the language may disagree on whether a line ends.
fn lone_cr_warning(file: &SourceFile, had_cr_line_ends: bool) -> Option<Diagnostic> {
    let (offset, message) = if had_cr_line_ends {
        (file.text.find('\n')?, "this file has no line feed, so its carriage returns end its lines")
    } else {
        let is_before_text =
            |&at: &usize| file.text[at + 1..].starts_with(|c| c != '\r' && c != '\n');
        let offset = file.text.match_indices('\r').map(|(at, _)| at).find(is_before_text)?;
        (offset, "this carriage return does not end the line")
    };
    let warning = Diagnostic::new(Code::LoneCarriageReturn, file.span(offset..offset), message);
    Some(warning.help("save the file with LF or CRLF line ends"))
}
