//! Reads the tokens of macros as ordinary Rust, so that their references can be resolved too.

use proc_macro2::{Group, Ident, Punct, Spacing, TokenStream, TokenTree};
use syn::parse::Parser;

/// Parses tokens as statements, the last of which may lack its semicolon.
pub fn statements(mut tokens: TokenStream) -> syn::Result<Vec<syn::Stmt>> {
    tokens.extend([TokenTree::from(Punct::new(';', Spacing::Alone))]);
    syn::Block::parse_within.parse2(tokens)
}

/// What the rules of a `macro_rules!` expand to, with the spans of the definition.
pub fn sample_expansion(definition: &syn::Macro) -> syn::Result<Vec<syn::Stmt>> {
    let bodies = definition.tokens.clone().into_iter().filter_map(|token| match token {
        TokenTree::Group(group) => Some(group.stream()),
        _ => None,
    });
    let mut expansion = Vec::new();
    // The groups are matchers and transcribers in turn.
    for transcriber in bodies.skip(1).step_by(2) {
        expansion.extend(statements(without_metavariables(transcriber))?);
    }
    Ok(expansion)
}

/// Writes each repetition once and each metavariable as a name: `($($T,)+)` becomes `(__T,)`.
fn without_metavariables(tokens: TokenStream) -> TokenStream {
    let is_one_of = |token: &TokenTree, marks: &str| matches!(token, TokenTree::Punct(mark) if marks.contains(mark.as_char()));
    let mut output = TokenStream::new();
    let mut tokens = tokens.into_iter().peekable();
    while let Some(token) = tokens.next() {
        let follows_dollar = is_one_of(&token, "$");
        match if follows_dollar { tokens.next() } else { Some(token) } {
            Some(TokenTree::Ident(name)) if follows_dollar => {
                output.extend([TokenTree::from(Ident::new(&format!("__{name}"), name.span()))]);
            }
            Some(TokenTree::Group(repeated)) if follows_dollar => {
                output.extend(without_metavariables(repeated.stream()));
                // Skip the separator and the operator. In `$(...)+*`, the `+` is the separator.
                tokens.find(|token| is_one_of(token, "*+?"));
                tokens.next_if(|token| is_one_of(token, "*+"));
            }
            Some(TokenTree::Group(group)) => {
                let mut plain =
                    Group::new(group.delimiter(), without_metavariables(group.stream()));
                plain.set_span(group.span());
                output.extend([TokenTree::from(plain)]);
            }
            other => output.extend(other),
        }
    }
    output
}

/// Every identifier among the tokens, at any depth.
pub fn identifiers(tokens: TokenStream) -> Vec<String> {
    let within = |token| match token {
        TokenTree::Ident(name) => vec![name.to_string()],
        TokenTree::Group(group) => identifiers(group.stream()),
        TokenTree::Punct(_) | TokenTree::Literal(_) => Vec::new(),
    };
    tokens.into_iter().flat_map(within).collect()
}
