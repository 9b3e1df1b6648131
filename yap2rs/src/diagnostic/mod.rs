//! Diagnostics as data. `render` turns them into text, and `code` lists their kinds.

mod code;
mod fix;
mod render;

pub use code::Code;
pub use fix::Fix;
pub use render::render;

use crate::source::Span;

/// How many diagnostics are shown; the rest are only counted.
pub const MOST_SHOWN: usize = 50;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
/// Whether a diagnostic stops the compilation.
pub enum Severity {
    /// The program is refused.
    Error,
    /// The program compiles, but probably has a mistake.
    Warning,
}

#[derive(Debug, Clone)]
pub struct Diagnostic {
    pub severity: Severity,
    pub code: Code,
    pub span: Span,
    pub message: String,
    pub help: Option<String>,
    /// Another place that explains this one.
    pub related: Option<(Span, &'static str)>,
    /// The ways to mend it, of which the user picks one. The help describes them.
    pub fixes: Vec<Fix>,
}

impl Diagnostic {
    pub fn new(code: Code, span: Span, message: impl Into<String>) -> Self {
        let severity = code.severity();
        let message = message.into();
        Self { severity, code, span, message, help: None, related: None, fixes: Vec::new() }
    }

    pub fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    pub fn fix(mut self, fix: impl Into<Option<Fix>>) -> Self {
        self.fixes.extend(fix.into());
        self
    }

    /// Offers `meant` in place of the misspelt word that the diagnostic is about.
    pub fn did_you_mean(self, meant: &str) -> Self {
        let fix = Fix::likely(self.span, meant);
        self.help(format!("did you mean `{}`?", excerpt(meant))).fix(fix)
    }

    pub fn related(self, span: Span, label: &'static str) -> Self {
        Self { related: Some((span, label)), ..self }
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}

/// The diagnostics to show, errors in preference to warnings, and how many are left out.
pub fn shown(diagnostics: &[Diagnostic]) -> (Vec<&Diagnostic>, usize) {
    let mut shown: Vec<&Diagnostic> = diagnostics.iter().collect();
    shown.sort_by_key(|diagnostic| diagnostic.severity);
    shown.truncate(MOST_SHOWN);
    shown.sort_by_key(|diagnostic| diagnostic.span.start);
    let left_out = diagnostics.len() - shown.len();
    (shown, left_out)
}

/// The candidate that `name` is most likely a misspelling of.
pub fn closest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let most = (name.len() / 3).max(usize::from(name.len() > 1));
    let distance = |candidate: &str| match candidate.eq_ignore_ascii_case(name) {
        true => 0,
        false => strsim::osa_distance(name, candidate),
    };
    let comparable = |candidate: &&str| {
        *candidate != name && name.len() <= 64 && candidate.len().abs_diff(name.len()) <= most
    };
    let scored =
        candidates.into_iter().filter(comparable).map(|candidate| (distance(candidate), candidate));
    scored.filter(|(distance, _)| *distance <= most).min().map(|(_, candidate)| candidate)
}

/// Shortens the user's text to what a message can quote.
pub fn excerpt(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text.to_owned(),
    }
}

/// Writes a count with its noun: "1 error", "2 errors".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// Names a character by itself if it can be seen, and otherwise by its code.
pub fn unexpected_character(c: char) -> String {
    match c.is_ascii_graphic() || c.is_alphanumeric() || ('\u{2010}'..='\u{2027}').contains(&c) {
        true => format!("unexpected character `{c}`"),
        false => format!("unexpected character U+{:04X}", u32::from(c)),
    }
}
