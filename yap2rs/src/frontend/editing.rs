//! What a front end tells an editor about the text around the cursor, which need not parse.

use crate::source::{SourceFile, Span};

#[derive(Debug)]
pub struct Editing {
    /// What may be written where the word with this span is.
    pub situation: fn(&SourceFile, Span) -> (Situation, Lead),
    /// What would close the brackets and the template that are left open at a position, if they are never closed.
    pub closers: fn(&SourceFile, u32) -> String,
    /// The calls whose parentheses are open at a position, innermost first.
    pub open_calls: fn(&SourceFile, u32) -> Vec<OpenCall>,
    pub is_name: fn(&str) -> bool,
    /// Whether a syntax error here may have cost a declaration, or a part of one that others depend on.
    pub may_spoil_declaration: fn(&SourceFile, Span) -> bool,
    /// The words that can stand in an expression without being defined.
    pub value_words: &'static [&'static str],
    pub type_words: &'static [&'static str],
}

pub enum Situation {
    /// A comment, a string, or a name that is being made up.
    Nothing,
    /// One of these.
    Fixed(Vec<&'static Snippet>),
    Value,
    /// What is assigned to.
    Target,
    Type,
    /// A word after a dot.
    Member,
    /// A pattern of the `match` whose keyword has this span.
    Pattern(Span),
}

/// What must change just before the word, as a statement needs a dash and a clause must have none.
#[derive(Default)]
pub struct Lead {
    /// How many bytes are to be removed.
    pub spare: u32,
    pub missing: &'static str,
}

pub struct Snippet {
    pub word: &'static str,
    /// What follows the word, in the notation of LSP: `$1` is the first place for the cursor.
    pub rest: &'static str,
}

pub struct OpenCall {
    pub name: Span,
    /// The `Tier` of `Tier.Gold(`.
    pub qualifier: Option<Span>,
    /// The index of the argument that is being written, and its name if it has one.
    pub argument: usize,
    pub label: Option<Span>,
}
