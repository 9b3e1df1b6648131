//! Flattens the macro's input into words with positions.

use proc_macro::{Delimiter, Span, TokenStream, TokenTree};

/// A line and a column, both counted from 1.
pub type Position = (usize, usize);

pub struct Word {
    pub text: String,
    pub span: Span,
    pub start: Position,
    pub end: Position,
    /// How many brackets are open around it.
    pub depth: usize,
}

pub fn start(span: Span) -> Position {
    (span.line(), span.column())
}

pub fn end(span: Span) -> Position {
    start(span.end())
}

/// Whether the caller is an editor that answers 1 for every line and column, and knows no file.
pub fn lack_positions(input: &TokenStream) -> bool {
    let call = Span::call_site();
    let spans = input.clone().into_iter().map(|token| token.span()).chain([call]);
    spans.flat_map(|span| [start(span), end(span)]).all(|position| position <= (1, 1))
        && call.local_file().is_none()
}

pub fn flatten(input: TokenStream) -> Vec<Word> {
    let mut words = Vec::new();
    let word = |text: &str, span: Span, depth| Word {
        text: text.to_owned(),
        span,
        start: start(span),
        end: end(span),
        depth,
    };
    let mut open: Vec<(_, Option<Word>)> = vec![(input.into_iter(), None)];
    while let Some((mut tokens, close)) = open.pop() {
        let depth = open.len();
        let Some(token) = tokens.next() else {
            words.extend(close);
            continue;
        };
        // A doc comment arrives as an attribute. In YAP it is a comment like any other.
        let is_comment = matches!(&token, TokenTree::Punct(hash) if *hash == '#')
            && token.span().source_text().is_some_and(|text| text.starts_with("//"));
        if is_comment {
            tokens.find(|token| matches!(token, TokenTree::Group(_)));
        }
        open.push((tokens, close));
        match token {
            _ if is_comment => {}
            TokenTree::Group(group) => {
                let inner: Vec<TokenTree> = group.stream().into_iter().collect();
                let (first, last) = (group.span_open(), group.span_close());
                let brackets = match (group.delimiter(), inner.as_slice()) {
                    (Delimiter::Parenthesis, _) => Some((("(", first), (")", last))),
                    (Delimiter::Bracket, _) => Some((("[", first), ("]", last))),
                    (Delimiter::Brace, _) => Some((("{", first), ("}", last))),
                    // A forwarded `$e:expr` is one operand, as it would be in Rust.
                    (Delimiter::None, [first, .., last]) => {
                        Some((("(", first.span()), (")", last.span())))
                    }
                    (Delimiter::None, _) => None,
                };
                let (opening, closing) = brackets
                    .map(|((a, a_span), (b, b_span))| {
                        (word(a, a_span, depth), word(b, b_span, depth + 1))
                    })
                    .unzip();
                words.extend(opening);
                open.push((group.stream().into_iter(), closing));
            }
            _ => words.push(word(&token.to_string(), token.span(), depth)),
        }
    }
    words
}
