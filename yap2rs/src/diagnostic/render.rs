//! Renders a diagnostic the way rustc does.

use super::{Diagnostic, Severity};
use crate::source::{SourceFile, Sources, Span};
use annotate_snippets::{AnnotationKind, Level, Origin, Renderer, Snippet};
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
    for (span, label) in [(diagnostic.span, None)].into_iter().chain(related) {
        let file = sources.file(span);
        let (shown, marked, is_cut) = window(file, span);
        let kind = if label.is_some() { AnnotationKind::Context } else { AnnotationKind::Primary };
        let position = file.position(span);
        let path = file.path.display().to_string();
        let snippet = Snippet::source(shown)
            .line_start(position.line as usize)
            .annotation(kind.span(marked).label(label));
        // A snippet works out its own column, which is wrong once the line's start is missing.
        group = if is_cut || !file.origins.is_empty() {
            let origin = Origin::path(path).line(position.line as usize);
            group.element(origin.char_column(position.column as usize)).element(snippet)
        } else {
            group.element(snippet.path(path))
        };
    }
    if let Some(help) = &diagnostic.help {
        group = group.element(Level::HELP.message(printable(help)));
    }
    let renderer = if color { Renderer::styled() } else { Renderer::plain() };
    renderer.render(&[group])
}

/// The part of the span's first line to show, the span within it, and whether its start is cut.
fn window(file: &SourceFile, span: Span) -> (String, Range<usize>, bool) {
    let range = file.range(span);
    let (_, line) = file.line_at(range.start);
    let boundary = |at: usize| (0..=at).rfind(|&at| file.text.is_char_boundary(at)).unwrap_or(0);
    let is_cut = range.start - line.start > CONTEXT;
    let start = if is_cut { boundary(range.start - CONTEXT / 5) } else { line.start };
    let end = boundary(line.end.min(range.start + CONTEXT));
    let before = if is_cut { "..." } else { "" };
    let after = if end < line.end { "..." } else { "" };
    let shift = |at: usize| at.min(end) - start + before.len();
    (
        format!("{before}{}{after}\n", &file.text[start..end]),
        shift(range.start)..shift(range.end),
        is_cut,
    )
}

/// Help may quote the source, whose control characters must not reach the terminal.
fn printable(text: &str) -> String {
    text.replace(|c: char| c.is_control() && c != '\n', "\u{fffd}")
}
