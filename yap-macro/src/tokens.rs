//! Flattens the macro's input into words with positions.

use crate::rust_file::{Position, RustFile};
use proc_macro::{Delimiter, Spacing, Span, TokenStream, TokenTree};
use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;

/// rustc finds a token's line, column or file by walking along its line, so asking about every
/// token takes time quadratic in the line's length. Past this column, the file's text is used.
const FAR_COLUMN: usize = 200;

/// A token or a single bracket, with its text and its position in the Rust source.
pub struct Word {
    pub text: String,
    pub span: Span,
    pub file: Rc<str>,
    pub start: Position,
    pub end: Position,
    /// How many brackets are open around it.
    pub depth: usize,
}

/// A word whose position is yet to be found.
pub struct Token {
    pub text: String,
    pub span: Span,
    pub depth: usize,
    /// Whether it is punctuation that touches the next.
    pub is_joint: bool,
}

impl Token {
    fn at(&self, file: Rc<str>, start: Position, end: Position) -> Word {
        Word { text: self.text.clone(), span: self.span, file, start, end, depth: self.depth }
    }

    fn located_by_rustc(&self) -> Word {
        self.at(self.span.file().into(), start(self.span), end(self.span))
    }
}

pub fn start(span: Span) -> Position {
    (span.line(), span.column())
}

pub fn end(span: Span) -> Position {
    start(span.end())
}

/// The text of each `///` comment, by its line. They are the only comments that a macro is given.
pub type DocComments = BTreeMap<usize, String>;

pub fn words(input: TokenStream) -> (Vec<Word>, DocComments) {
    let ((tokens, doc_comments), mut words) = (flatten(input), Vec::new());
    let mut files: HashMap<Rc<str>, RustFile> = HashMap::new();
    while let [token, rest @ ..] = &tokens[words.len()..] {
        let word = token.located_by_rustc();
        let following = if word.end.1 > FAR_COLUMN {
            let file = files.entry(word.file.clone());
            rest_of_line(file.or_insert_with(|| RustFile::holding(word.span)), &word, rest)
        } else {
            Vec::new()
        };
        words.push(word);
        words.extend(following);
    }
    (words, doc_comments)
}

/// Locates as many of `tokens` as are spelled out in the file after `word`, on its line.
fn rest_of_line(file: &RustFile, word: &Word, tokens: &[Token]) -> Vec<Word> {
    let ((line, mut column), mut text) = (word.end, file.from(word.end));
    let locate = |token: &Token| {
        let unspaced = text.trim_start_matches([' ', '\t']);
        let start = column + (text.len() - unspaced.len());
        text = unspaced.strip_prefix(&token.text)?;
        column = start + token.text.chars().count();
        Some(token.at(word.file.clone(), (line, start), (line, column)))
    };
    let found: Vec<Word> = tokens.iter().map_while(locate).collect();
    // Tokens that another macro has put together can match the text by chance.
    if found.last().is_none_or(|last| end(last.span) == last.end) {
        found
    } else {
        tokens[..found.len()].iter().map(Token::located_by_rustc).collect()
    }
}

pub fn flatten(input: TokenStream) -> (Vec<Token>, DocComments) {
    let (mut words, mut doc_comments) = (Vec::new(), DocComments::new());
    let word = |text: &str, span: Span, depth| Token {
        text: text.to_owned(),
        span,
        depth,
        is_joint: false,
    };
    let mut open: Vec<(_, Option<Token>)> = vec![(input.into_iter(), None)];
    while let Some((mut tokens, close)) = open.pop() {
        let depth = open.len();
        let Some(token) = tokens.next() else {
            words.extend(close);
            continue;
        };
        // A doc comment arrives as an attribute. In YAP it is a comment like any other.
        let is_hash = matches!(&token, TokenTree::Punct(hash) if *hash == '#');
        let comment = is_hash
            .then(|| token.span().source_text())
            .flatten()
            .filter(|text| text.starts_with("//"));
        let is_comment = comment.is_some();
        if let Some(text) = comment {
            doc_comments.insert(token.span().line(), text);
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
            _ => {
                let is_joint =
                    matches!(&token, TokenTree::Punct(punct) if punct.spacing() == Spacing::Joint);
                words.push(Token { is_joint, ..word(&token.to_string(), token.span(), depth) });
            }
        }
    }
    (words, doc_comments)
}
