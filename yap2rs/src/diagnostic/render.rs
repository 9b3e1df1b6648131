//! Renders a diagnostic the way rustc does.

use super::{Diagnostic, Severity};
use crate::source::{SourceFile, Sources, Span};
use annotate_snippets::{AnnotationKind, Level, Patch, Renderer, Snippet};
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
    let help = diagnostic.help.as_deref().map(printable);
    let groups = match (help, patched_lines(diagnostic, sources)) {
        (Some(help), Some(lines)) => vec![group, Level::HELP.secondary_title(help).element(lines)],
        (Some(help), None) => vec![group.element(Level::HELP.message(help))],
        (None, _) => vec![group],
    };
    let renderer = if color { Renderer::styled() } else { Renderer::plain() };
    corrections
        .iter()
        .fold(renderer.render(&groups), |text, (wrong, right)| text.replacen(wrong, right, 1))
}

/// The lines of the source with the diagnostic's fix, if it has just one and they are short.
fn patched_lines<'a>(
    diagnostic: &'a Diagnostic,
    sources: &'a Sources,
) -> Option<Snippet<'a, Patch<'a>>> {
    let [fix] = diagnostic.fixes.as_slice() else { return None };
    let (file, whole) = (sources.file(fix.span()), fix.span());
    let (start, end) =
        (file.line_at(file.range(whole).start).1.start, file.line_at(file.range(whole).end).1.end);
    let lines = Some(&file.text[start..end]).filter(|lines| lines.len() <= CONTEXT)?;
    let patches = fix.edits.iter().map(|edit| {
        let range = file.range(edit.span);
        Patch::new(range.start - start..range.end - start, &edit.text)
    });
    Some(Snippet::source(lines).line_start(file.position(whole).line as usize).patches(patches))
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
