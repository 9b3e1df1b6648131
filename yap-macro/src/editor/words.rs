//! The macro's tokens, with what an editor reveals of where they were written.

use crate::tokens;
use proc_macro::{Span, TokenStream};
use std::ops::Range;

/// A token or a single bracket.
pub struct Word {
    pub text: String,
    /// How many brackets are open around it. A closing bracket counts its own.
    pub depth: usize,
    /// Whether it is punctuation that touches the next, as the `<` of `<=` does.
    pub is_joint: bool,
    pub place: Option<Place>,
}

#[derive(Debug, PartialEq)]
pub struct Place {
    /// Names the Rust item and the macro expansion that the word comes from.
    pub origin: String,
    /// Counted from the start of that item.
    pub bytes: Range<usize>,
}

impl Place {
    /// Reads a span as rust-analyzer prints it. That form is no promise, so places are only hints.
    pub fn parse(span: &str) -> Option<Self> {
        let (bytes, origin) = span.strip_prefix("SpanData { range: ")?.split_once(", ")?;
        let (start, end) = bytes.split_once("..")?;
        Some(Self { origin: origin.to_owned(), bytes: start.parse().ok()?..end.parse().ok()? })
    }
}

impl Word {
    /// Its bytes, if they are counted from the same point as those of `other`.
    pub fn bytes_beside(&self, other: &Self) -> Option<Range<usize>> {
        let (place, other) = (self.place.as_ref()?, other.place.as_ref()?);
        (place.origin == other.origin).then(|| place.bytes.clone())
    }

    /// The number of bytes between the end of `previous` and this word.
    pub fn gap_after(&self, previous: &Self) -> Option<usize> {
        self.bytes_beside(previous)?.start.checked_sub(previous.place.as_ref()?.bytes.end)
    }
}

/// Whether it is known that `macro_rules!` has substituted none of the words.
pub fn share_an_origin(words: &[Word]) -> bool {
    words.iter().all(|word| word.bytes_beside(&words[0]).is_some())
}

/// The words, and the span of each.
pub fn read(input: TokenStream) -> (Vec<Word>, Vec<Span>) {
    let (mut words, mut spans) = (Vec::new(), Vec::new());
    let mut tokens = tokens::flatten(input).0.into_iter();
    while let Some(tokens::Token { text, span, depth, is_joint }) = tokens.next() {
        // With no source text to go by, a doc comment is still `#[doc = "..."]`.
        if text == "#" && tokens.as_slice().iter().take(3).any(|token| token.text == "doc") {
            tokens.find(|token| token.text == "]");
            continue;
        }
        words.push(Word { text, depth, is_joint, place: Place::parse(&format!("{span:?}")) });
        spans.push(span);
    }
    (words, spans)
}
