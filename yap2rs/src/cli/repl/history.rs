//! The entries so far, both as they were typed and as the compiler is given them.
//!
//! The two differ by what each [`Reading`] inserts: `6 * 7` is compiled as `- print: 6 * 7`. Errors
//! are found in the source, and shown in the typed text.

use crate::diagnostic::Diagnostic;
use crate::frontend::prompt::Reading;
use crate::source::{Sources, Span};
use std::ops::Range;

#[derive(Clone, Default)]
pub struct History {
    pub source: String,
    typed: String,
    /// The parts of `source` that were not typed.
    inserted: Vec<Range<u32>>,
}

impl History {
    pub fn with(&self, entry: &str, Reading { offset, inserted }: Reading) -> Self {
        let mut longer = self.clone();
        if !inserted.is_empty() {
            let start = (self.source.len() + offset) as u32;
            longer.inserted.push(start..start + inserted.len() as u32);
        }
        longer.source.extend([&entry[..offset], inserted, &entry[offset..]]);
        longer.typed += entry;
        longer
    }

    /// The files of a compilation of the source, with the typed text in place of that source.
    pub fn typed_sources(&self, compiled: &Sources) -> Sources {
        let mut sources = Sources::default();
        for file in compiled.files() {
            let text = if file.start == 0 { &self.typed } else { &file.text };
            sources.add(file.path.clone(), file.name.clone(), text.clone(), Vec::new());
        }
        sources
    }

    /// Where a span of the compiled files lies in [`Self::typed_sources`].
    pub fn typed_span(&self, span: Span) -> Span {
        let typed_offset = |offset: u32| {
            let before = |part: &Range<u32>| offset.clamp(part.start, part.end) - part.start;
            offset - self.inserted.iter().map(before).sum::<u32>()
        };
        Span { start: typed_offset(span.start), end: typed_offset(span.end) }
    }

    pub fn typed_diagnostic(&self, mut diagnostic: Diagnostic) -> Diagnostic {
        // A fix cannot edit what was not typed.
        let is_inserted = |span: Span| {
            self.inserted.iter().any(|part| span.start < part.end && part.start < span.end)
        };
        diagnostic.fixes.retain(|fix| !is_inserted(fix.span()));
        for edit in diagnostic.fixes.iter_mut().flat_map(|fix| &mut fix.edits) {
            edit.span = self.typed_span(edit.span);
        }
        Diagnostic {
            span: self.typed_span(diagnostic.span),
            related: diagnostic.related.map(|(span, label)| (self.typed_span(span), label)),
            ..diagnostic
        }
    }
}
