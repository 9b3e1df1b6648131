//! Edits of the source that would mend what a diagnostic reports.

use crate::source::Span;

#[derive(Debug, Clone)]
pub struct Fix {
    /// In the order of their places, which do not overlap.
    pub edits: Vec<Edit>,
    /// Whether `yap2rs fix` may apply it unasked. Such a fix either leaves a working program doing
    /// what it did, or respells a mistake that can mean only one thing, as `true` can.
    pub keeps_meaning: bool,
}

/// Replaces a span, which is empty for an insertion.
#[derive(Debug, Clone)]
pub struct Edit {
    pub span: Span,
    pub text: String,
}

impl Fix {
    /// A fix that needs no review.
    pub fn sure(span: Span, text: impl Into<String>) -> Self {
        Self { keeps_meaning: true, ..Self::likely(span, text) }
    }

    /// A fix that changes what the program does, or that guesses what was meant.
    pub fn likely(span: Span, text: impl Into<String>) -> Self {
        Self { edits: vec![Edit { span, text: text.into() }], keeps_meaning: false }
    }

    /// Adds an edit after the others.
    pub fn and(mut self, span: Span, text: impl Into<String>) -> Self {
        self.edits.push(Edit { span, text: text.into() });
        self
    }

    /// A likely fix that makes `span` the argument of a call of `function`.
    pub fn wrapping(span: Span, function: &str) -> Self {
        Self::likely(span.before(), format!("{function}(")).and(span.after(), ")")
    }

    pub fn keeping_meaning(self, keeps_meaning: bool) -> Self {
        Self { keeps_meaning, ..self }
    }

    /// From the start of the first edit to the end of the last.
    pub fn span(&self) -> Span {
        self.edits.iter().map(|edit| edit.span).reduce(Span::to).unwrap_or_default()
    }
}
