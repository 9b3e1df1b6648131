//! What the syntax trees of all the languages share.

use crate::source::Span;

/// An expression of some language, with its place in the source.
#[derive(Debug)]
pub struct Expr<Kind> {
    pub kind: Kind,
    pub span: Span,
}
