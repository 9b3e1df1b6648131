//! The form of the macros that takes one string literal.

use crate::layout::SpanMap;
use crate::tokens;
use proc_macro::{Delimiter, Span, TokenStream, TokenTree};
use yap2rs::expand::{Inline, LineOrigin};

/// The value of the input, if it is a single string literal.
pub fn string(input: &TokenStream) -> Option<(String, Span)> {
    let mut tokens = input.clone().into_iter();
    let (token, rest) =
        (tokens.next()?, tokens.take(2).map(|token| token.to_string()).collect::<String>());
    match token {
        _ if !rest.is_empty() && rest != "," => None,
        TokenTree::Group(group) if group.delimiter() == Delimiter::None => string(&group.stream()),
        TokenTree::Literal(literal) => {
            Some((litrs::StringLit::parse(literal.to_string()).ok()?.into_value(), literal.span()))
        }
        _ => None,
    }
}

/// The program in a string, less the indentation that all its code shares.
pub fn source(value: &str, span: Span) -> (Inline, SpanMap) {
    let margin = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
    let code = value
        .split('\n')
        .filter(|line| !line.trim().is_empty() && !line.trim_start().starts_with("//"));
    let first = code.clone().next().unwrap_or_default();
    let first_margin = &first[..margin(first)];
    let shared =
        |line: &str| line.bytes().zip(first_margin.bytes()).take_while(|(a, b)| a == b).count();
    let indent = code.map(shared).min().unwrap_or(0);
    let lines: Vec<&str> =
        value.split('\n').map(|line| &line[margin(line).min(indent)..]).collect();
    let (line, column) = tokens::start(span);
    // If escapes such as `\n` change the number of lines, every line is reported at the literal's
    // start.
    let is_verbatim = lines.len() == 1 + span.end().line() - line;
    let opening = span.source_text().and_then(|text| text.find('"')).unwrap_or(0);
    let origin = |index: usize| match index {
        1.. if is_verbatim => LineOrigin { line: (line + index) as u32, shift: indent as i32 },
        _ => LineOrigin { line: line as u32, shift: (column + opening + indent) as i32 },
    };
    let inline = Inline {
        text: lines.join("\n"),
        file: span.file(),
        origins: (0..lines.len()).map(origin).collect(),
        has_tokens: false,
    };
    (inline, SpanMap { whole: span, tokens: Vec::new() })
}
