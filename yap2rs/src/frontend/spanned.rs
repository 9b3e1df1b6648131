//! The node that every front end builds its expressions from.

use crate::source::Span;

/// A node of a syntax tree, with its place in the source.
#[derive(Debug)]
pub struct Spanned<Kind> {
    pub kind: Kind,
    pub span: Span,
}
