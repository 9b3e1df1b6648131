//! Keeps an expansion from troubling the host crate's clippy run.
//!
//! Some of clippy's lints fire even inside another crate's macro. An `allow` for their groups
//! will not do, because it is an error wherever the host has `forbid` for any lint in them. So
//! when clippy only checks a crate, it is given an outline of the generated module instead:
//!
//! ```text
//! expansion                                    outline
//! fn half(n: i64) -> i64 { n / 2 }
//! pub fn fee(n: i64) -> Result<..> { .. }      pub fn fee(n: i64) -> Result<..> { abort() }
//! pub const RATE: i64 = 20;                    pub const RATE: i64 = 20;
//! ```
//!
//! The outline must never run, and `cfg(clippy)` cannot ensure that: `cargo clippy` also builds
//! and runs build scripts and procedural macros, with their dependencies. So the choice depends on
//! what the compiler has been asked to emit, and any doubt gives the whole code.

use proc_macro2::{Delimiter, Group, Literal, Spacing, TokenStream, TokenTree};
use quote::quote;
use std::path::Path;

/// Adapts an expansion to the compiler in whose process the macro is running.
pub fn adapt(expansion: TokenStream) -> TokenStream {
    let args: Vec<String> =
        std::env::args_os().map(|arg| arg.to_string_lossy().into_owned()).collect();
    let program = args.first().and_then(|program| Path::new(program).file_stem());
    if program.is_none_or(|name| name != "clippy-driver") {
        expansion
    } else if emits_no_code(&args) {
        map_modules(expansion, &|items| avoid_default_lints(outline(items, Scope::Public)))
    } else {
        map_modules(expansion, &|items| {
            let items = avoid_default_lints(items);
            // This silences fewer lints than an `allow` of their groups, but it is never an error.
            quote!(#![allow(warnings)] #items)
        })
    }
}

/// Deals with two lints that are on by default and that even an outline can set off: a constant
/// such as 3.14, and a long list of parameters.
fn avoid_default_lints(items: TokenStream) -> TokenStream {
    const MAX_PARAMETERS: usize = 7;
    let mut out = TokenStream::new();
    for item in split_items(items) {
        if item.iter().any(|token| is_word(token, "mod")) {
            // The run-time support has neither.
            out.extend(item);
            continue;
        }
        let mut from_fn = item.iter().skip_while(|token| !is_word(token, "fn"));
        if let Some(TokenTree::Group(parameters)) = from_fn.nth(2)
            && parameters.stream().into_iter().filter(|token| is_punct(token, ':')).count()
                > MAX_PARAMETERS
        {
            out.extend(quote!(#[allow(clippy::too_many_arguments)]));
        }
        out.extend(item.into_iter().map(floats_as_bits));
    }
    out
}

/// Respells each float literal, such as `3.14` or `3.14_f64`, as a call of `f64::from_bits`.
fn floats_as_bits(token: TokenTree) -> TokenStream {
    if let TokenTree::Group(group) = &token {
        let inner = group.stream().into_iter().map(floats_as_bits).collect();
        let mut rewritten = Group::new(group.delimiter(), inner);
        rewritten.set_span(group.span());
        return quote!(#rewritten);
    }
    if let TokenTree::Literal(literal) = &token
        && let text = literal.to_string()
        && text.contains('.')
        && let Ok(value) = text.trim_end_matches("_f64").parse::<f64>()
    {
        let bits = Literal::u64_unsuffixed(value.to_bits());
        return quote!(f64::from_bits(#bits));
    }
    token.into()
}

/// Whether the command line asks for metadata alone, as that of `cargo check` does.
fn emits_no_code(args: &[String]) -> bool {
    let joined = args.iter().filter_map(|arg| arg.strip_prefix("--emit="));
    let separate = args.windows(2).filter(|pair| pair[0] == "--emit").map(|pair| pair[1].as_str());
    let outputs: Vec<&str> = joined.chain(separate).flat_map(|list| list.split(',')).collect();
    let is_metadata =
        |output: &&str| matches!(output.split('=').next(), Some("metadata" | "dep-info"));
    // A file of further arguments might ask for more.
    let has_argument_file = args.iter().any(|arg| arg.starts_with('@'));
    !outputs.is_empty() && outputs.iter().all(is_metadata) && !has_argument_file
}

/// Rewrites the contents of each outermost module.
fn map_modules(tokens: TokenStream, rewrite: &dyn Fn(TokenStream) -> TokenStream) -> TokenStream {
    let mut tokens: Vec<TokenTree> = tokens.into_iter().collect();
    for index in 0..tokens.len() {
        let is_module = index >= 2 && is_word(&tokens[index - 2], "mod");
        map_block(&mut tokens[index], |inner| {
            if is_module { rewrite(inner) } else { map_modules(inner, rewrite) }
        });
    }
    tokens.into_iter().collect()
}

/// Where an item is.
#[derive(Clone, Copy)]
enum Scope {
    /// In the translated program or in an inherent `impl`, whose `pub` items the host can use.
    Public,
    /// In the module of run-time support, from which the host can use only types and traits.
    Support,
    /// In a trait or an implementation of one, where no method can be left out.
    Trait,
}

/// Keeps what the host needs to be type-checked: types, signatures and the values of constants.
fn outline(items: TokenStream, scope: Scope) -> TokenStream {
    const KEYWORDS: [&str; 9] =
        ["_", "fn", "static", "mod", "impl", "trait", "type", "thread_local", "macro_rules"];
    let abort = quote!(::std::process::abort());
    let mut out = TokenStream::new();
    for mut item in split_items(items) {
        // The `static` of a lifetime is no keyword.
        let keyword = (0..item.len())
            .filter(|&index| index == 0 || !is_punct(&item[index - 1], '\''))
            .find_map(|index| KEYWORDS.into_iter().find(|word| is_word(&item[index], word)));
        let is_visible = match scope {
            Scope::Public => item.iter().any(|token| is_word(token, "pub")),
            Scope::Support => false,
            Scope::Trait => true,
        };
        let last = item.len() - 1;
        match keyword {
            // The value of a constant may call it.
            Some("fn") if is_const_fn(&item) => {}
            Some("fn" | "static" | "thread_local") if !is_visible => continue,
            Some("fn") => {
                item.iter_mut()
                    .skip_while(|token| !is_word(token, "fn"))
                    .for_each(ignore_parameters);
                map_block(&mut item[last], |_| abort.clone());
            }
            Some("macro_rules") => map_block(&mut item[last], |rules| {
                let mut rules: Vec<TokenTree> = rules.into_iter().collect();
                rules
                    .iter_mut()
                    .for_each(|token| map_block(token, |items| outline(items, Scope::Support)));
                rules.into_iter().collect()
            }),
            Some("static") => {
                item.truncate(item.iter().position(|token| is_punct(token, '=')).unwrap_or(last));
                item.extend(quote!(= ::std::sync::LazyLock::new(|| #abort);));
            }
            Some("mod") => map_block(&mut item[last], |inner| outline(inner, Scope::Support)),
            Some("impl" | "trait") => {
                let has_trait =
                    item.iter().any(|token| is_word(token, "trait") || is_word(token, "for"));
                let scope = if has_trait { Scope::Trait } else { Scope::Public };
                map_block(&mut item[last], |inner| outline(inner, scope));
            }
            // A `const _` checks the host's items, which would otherwise seem to be unused.
            _ => {}
        }
        out.extend(item);
    }
    out
}

fn is_const_fn(item: &[TokenTree]) -> bool {
    item.windows(2).any(|pair| is_word(&pair[0], "const") && is_word(&pair[1], "fn"))
}

/// Names each parameter `_`, if the token is a list of them. A named one would be unused, and clippy
/// judges its type, such as `&mut Vec<T>`, by what the body does with it.
fn ignore_parameters(token: &mut TokenTree) {
    let TokenTree::Group(group) = token else { return };
    if group.delimiter() != Delimiter::Parenthesis {
        return;
    }
    let mut tokens: Vec<TokenTree> = Vec::new();
    for token in group.stream() {
        let is_colon = matches!(&token, TokenTree::Punct(punct) if punct.as_char() == ':' && punct.spacing() == Spacing::Alone);
        // The second colon of a `::` follows no name.
        if is_colon && tokens.pop_if(|last| matches!(last, TokenTree::Ident(_))).is_some() {
            tokens.pop_if(|last| is_word(last, "mut"));
            tokens.extend(quote!(_));
        }
        tokens.push(token);
    }
    *group = Group::new(Delimiter::Parenthesis, tokens.into_iter().collect());
}

/// Splits tokens into items, each of which ends with a `;`, or with a block that no `;` follows.
fn split_items(tokens: TokenStream) -> Vec<Vec<TokenTree>> {
    let (mut items, mut item) = (Vec::new(), Vec::new());
    let mut tokens = tokens.into_iter().peekable();
    while let Some(token) = tokens.next() {
        let is_block =
            matches!(&token, TokenTree::Group(group) if group.delimiter() == Delimiter::Brace);
        let is_end = is_punct(&token, ';')
            || is_block && !tokens.peek().is_some_and(|next| is_punct(next, ';'));
        item.push(token);
        if is_end {
            items.push(std::mem::take(&mut item));
        }
    }
    items
}

/// Rewrites what is between the braces, if the token is a block.
fn map_block(token: &mut TokenTree, rewrite: impl FnOnce(TokenStream) -> TokenStream) {
    if let TokenTree::Group(group) = token
        && group.delimiter() == Delimiter::Brace
    {
        let span = group.span();
        *group = Group::new(Delimiter::Brace, rewrite(group.stream()));
        group.set_span(span);
    }
}

fn is_word(token: &TokenTree, word: &str) -> bool {
    matches!(token, TokenTree::Ident(name) if name == word)
}

fn is_punct(token: &TokenTree, symbol: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == symbol)
}
