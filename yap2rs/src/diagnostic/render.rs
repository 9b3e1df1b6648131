//! Renders a diagnostic the way rustc does.

use super::{Diagnostic, Severity};
use crate::source::{SourceFile, Sources, Span};
use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use std::ops::Range;

/// How many bytes of a line are kept on each side of a span's start.
const CONTEXT: usize = 200;

pub fn render(diagnostic: &Diagnostic, sources: &Sources, color: bool) -> String {
    let level = match diagnostic.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
    };
    let title = level.primary_title(&diagnostic.message).id(diagnostic.code.as_str());
    let mut group = annotate_snippets::Group::with_title(title);
    let related = diagnostic.related.map(|(span, label)| (span, Some(label)));
    let mut corrections = Vec::new();
    for (span, label) in [(diagnostic.span, None)].into_iter().chain(related) {
        let file = sources.file(span);
        let (shown, marked) = window(file, span);
        let kind = if label.is_some() { AnnotationKind::Context } else { AnnotationKind::Primary };
        let (path, position) = (file.path.display().to_string(), file.position(span));
        // A snippet works out its own column, which is wrong where the line's start is missing.
        let place = |column: usize| format!("{path}:{}:{column}", position.line);
        corrections.push((
            place(shown[..marked.start].chars().count() + 1),
            place(position.column as usize),
        ));
        let snippet = Snippet::source(shown).path(path).line_start(position.line as usize);
        group = group.element(snippet.annotation(kind.span(marked).label(label)));
    }
    if let Some(help) = &diagnostic.help {
        group = group.element(Level::HELP.message(printable(help)));
    }
    let renderer = if color { Renderer::styled() } else { Renderer::plain() };
    corrections
        .iter()
        .fold(renderer.render(&[group]), |text, (wrong, right)| text.replacen(wrong, right, 1))
}

/// The part of the span's first line to show, and the span within it.
fn window(file: &SourceFile, span: Span) -> (String, Range<usize>) {
    let range = file.range(span);
    let (_, line) = file.line_at(range.start);
    let boundary = |at: usize| (0..=at).rfind(|&at| file.text.is_char_boundary(at)).unwrap_or(0);
    let is_cut = range.start - line.start > CONTEXT;
    let start = if is_cut { boundary(range.start - CONTEXT / 5) } else { line.start };
    let end = boundary(line.end.min(range.start + CONTEXT));
    let before = if is_cut { "..." } else { "" };
    let after = if end < line.end { "..." } else { "" };
    let shift = |at: usize| at.min(end) - start + before.len();
    (format!("{before}{}{after}\n", &file.text[start..end]), shift(range.start)..shift(range.end))
}

/// Help may quote the source, whose control characters must not reach the terminal.
fn printable(text: &str) -> String {
    text.replace(|c: char| c.is_control() && c != '\n', "\u{fffd}")
}
