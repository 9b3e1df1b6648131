//! Turns generated tokens into the syntax tree that `prettyplease` prints.
//!
//! `syn::parse2` alone would give the same tree, but it copies a name each time it looks ahead at
//! it, and on a long program it takes longer than all of `check`. So the common statements, such as
//! `let n = a.b(1) % 2;` and `if n > 0 { ... }`, are built here by moving their tokens into place.
//! Whatever is not recognised goes to `syn`, so codegen may write any Rust without a change here.

mod expr;
#[cfg(test)]
mod tests;

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use syn::parse::Parser;
use syn::{Block, Expr, Stmt};

/// The tokens that are left of one level of nesting.
type Tokens = std::vec::IntoIter<TokenTree>;

pub fn file(stream: TokenStream) -> syn::Result<syn::File> {
    let mut tokens = Vec::from_iter(stream);
    // A function is parsed with an empty body, which is then filled in.
    let is_function = tokens.iter().any(|token| is_word(token, "fn"))
        && matches!(tokens.iter().position(is_braced), Some(at) if at + 1 == tokens.len())
        && !tokens.iter().any(|token| is_punct(token, ';'));
    let body = tokens.pop_if(|_| is_function);
    if body.is_some() {
        tokens.push(Group::new(Delimiter::Brace, TokenStream::new()).into());
    }
    let mut file: syn::File = syn::parse2(tokens.into_iter().collect())?;
    match (body, file.items.as_mut_slice()) {
        (None, _) => {}
        (body, [syn::Item::Fn(function)]) => *function.block = block(body)?,
        (Some(body), _) => return Err(syn::Error::new(body.span(), "expected a function")),
    }
    Ok(file)
}

fn block(braces: Option<TokenTree>) -> syn::Result<Block> {
    let mut tokens = Vec::from_iter(contents(braces)).into_iter();
    let mut stmts = Vec::new();
    while tokens.len() > 0 {
        if is_simple_if(tokens.as_slice()) {
            stmts.push(Stmt::Expr(if_chain(&mut tokens)?, None));
            continue;
        }
        let rest = tokens.as_slice();
        let semicolon = rest.iter().position(|token| is_punct(token, ';'));
        match semicolon.map(|end| &rest[..end]) {
            Some(stmt) if is_simple_let(stmt) => stmts.push(local(&mut tokens)?),
            Some(stmt) if is_simple_expr_stmt(stmt) => stmts.push(expr_stmt(&mut tokens)?),
            _ => {
                // No statement continues past a semicolon.
                let length = semicolon.map_or(rest.len(), |end| end + 1);
                stmts.extend(Block::parse_within.parse2(tokens.by_ref().take(length).collect())?);
            }
        }
    }
    Ok(Block { brace_token: Default::default(), stmts })
}

/// Whether the tokens start with a whole `if` statement whose conditions are all simple.
fn is_simple_if(mut tokens: &[TokenTree]) -> bool {
    loop {
        let [keyword, rest @ ..] = tokens else { return false };
        if !is_word(keyword, "if") {
            return false;
        }
        let Some(body) = rest.iter().position(is_braced) else { return false };
        if !expr::is_simple(&rest[..body]) {
            return false;
        }
        // Punctuation after the last block may continue an expression, as in `if ... {}.f()`.
        let is_end = |after: &[TokenTree]| !matches!(after, [TokenTree::Punct(_), ..]);
        match &rest[body + 1..] {
            [word, last, after @ ..] if is_word(word, "else") && is_braced(last) => {
                return is_end(after);
            }
            [word, next @ ..] if is_word(word, "else") => tokens = next,
            after => return is_end(after),
        }
    }
}

fn if_chain(tokens: &mut Tokens) -> syn::Result<Expr> {
    tokens.next();
    let (cond, then_branch) = (Box::new(expr::simple(tokens)?), block(tokens.next())?);
    let otherwise = if !skip_if(tokens, |token| is_word(token, "else")) {
        None
    } else if tokens.as_slice().first().is_some_and(is_braced) {
        let block = block(tokens.next())?;
        Some(Expr::Block(syn::ExprBlock { attrs: Vec::new(), label: None, block }))
    } else {
        Some(if_chain(tokens)?)
    };
    Ok(Expr::If(syn::ExprIf {
        attrs: Vec::new(),
        if_token: Default::default(),
        cond,
        then_branch,
        else_branch: otherwise.map(|branch| (Default::default(), Box::new(branch))),
    }))
}

/// Whether the tokens are `let name = value` or `let mut name = value`, with a simple value.
fn is_simple_let(tokens: &[TokenTree]) -> bool {
    let binding = match tokens {
        [first, second, rest @ ..] if is_word(first, "let") && is_word(second, "mut") => rest,
        [first, rest @ ..] if is_word(first, "let") => rest,
        _ => return false,
    };
    matches!(binding, [name, equals, value @ ..]
        if expr::is_name(name) && is_punct(equals, '=') && expr::is_simple(value))
}

fn local(tokens: &mut Tokens) -> syn::Result<Stmt> {
    tokens.next();
    let mutability = skip_if(tokens, |token| is_word(token, "mut")).then(Default::default);
    let ident = ident(tokens);
    tokens.next();
    let expr = Box::new(expr::simple(tokens)?);
    tokens.next();
    let pattern =
        syn::PatIdent { attrs: Vec::new(), by_ref: None, mutability, ident, subpat: None };
    Ok(Stmt::Local(syn::Local {
        attrs: Vec::new(),
        let_token: Default::default(),
        modifiers: Default::default(),
        pat: syn::Pat::Ident(pattern),
        init: Some(syn::LocalInit { eq_token: Default::default(), expr, diverge: None }),
        semi_token: Default::default(),
    }))
}

/// Whether the tokens are a simple expression, or the assignment of one to another.
fn is_simple_expr_stmt(tokens: &[TokenTree]) -> bool {
    match tokens.iter().position(|token| is_punct(token, '=')) {
        Some(at) if expr::is_simple(&tokens[..at]) && expr::is_simple(&tokens[at + 1..]) => true,
        _ => expr::is_simple(tokens),
    }
}

fn expr_stmt(tokens: &mut Tokens) -> syn::Result<Stmt> {
    let mut expr = expr::simple(tokens)?;
    if skip_if(tokens, |token| is_punct(token, '=')) {
        let (left, right) = (Box::new(expr), Box::new(expr::simple(tokens)?));
        let eq_token = Default::default();
        expr = Expr::Assign(syn::ExprAssign { attrs: Vec::new(), left, eq_token, right });
    }
    tokens.next();
    let semi_token = Some(Default::default());
    Ok(match expr {
        Expr::Macro(syn::ExprMacro { attrs, mac }) => {
            Stmt::Macro(syn::StmtMacro { attrs, mac, semi_token })
        }
        _ => Stmt::Expr(expr, semi_token),
    })
}

/// Takes the next token if it passes the test, and says whether it did.
fn skip_if(tokens: &mut Tokens, test: impl Fn(&TokenTree) -> bool) -> bool {
    tokens.as_slice().first().is_some_and(test) && tokens.next().is_some()
}

fn ident(tokens: &mut Tokens) -> syn::Ident {
    let Some(TokenTree::Ident(ident)) = tokens.next() else {
        unreachable!("the form has been checked")
    };
    ident
}

/// What a group holds. The group is dropped, so that its tokens can be moved rather than copied.
fn contents(group: Option<TokenTree>) -> TokenStream {
    let Some(TokenTree::Group(group)) = group else { unreachable!("the form has been checked") };
    group.stream()
}

fn is_word(token: &TokenTree, word: &str) -> bool {
    matches!(token, TokenTree::Ident(ident) if ident == word)
}

fn is_punct(token: &TokenTree, c: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == c)
}

fn is_group(token: &TokenTree, delimiter: Delimiter) -> bool {
    matches!(token, TokenTree::Group(group) if group.delimiter() == delimiter)
}

fn is_braced(token: &TokenTree) -> bool {
    is_group(token, Delimiter::Brace)
}
