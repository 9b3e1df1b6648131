//! Builds simple expressions: literals, paths and macro calls, followed by fields and calls, and
//! joined by binary operators. The arguments of a call may be any expressions.

use super::{Tokens, contents, ident, is_group, is_punct, skip_if};
use proc_macro2::{Delimiter, Spacing, TokenTree};
use syn::parse::Parser;
use syn::punctuated::Punctuated;
use syn::{BinOp, Expr, Token};

/// The words that can start an expression, a pattern or a statement without being a name.
const KEYWORDS: [&str; 22] = [
    "_", "async", "become", "box", "break", "const", "continue", "false", "for", "if", "let",
    "loop", "match", "move", "ref", "return", "static", "true", "try", "unsafe", "while", "yield",
];

pub fn is_name(token: &TokenTree) -> bool {
    matches!(token, TokenTree::Ident(ident) if !KEYWORDS.iter().any(|word| ident == word))
}

/// Whether the tokens are exactly one expression that [`simple`] can build.
pub fn is_simple(mut tokens: &[TokenTree]) -> bool {
    loop {
        let Some(rest) = after_operand(tokens) else { return false };
        match operator(rest) {
            Some(operator) => tokens = &rest[operator.length..],
            None => return rest.is_empty(),
        }
    }
}

/// The tokens that follow the simple operand at the start, if there is one.
fn after_operand(tokens: &[TokenTree]) -> Option<&[TokenTree]> {
    let mut rest = match tokens {
        [TokenTree::Literal(_), rest @ ..] => rest,
        [name, bang, args, rest @ ..] if is_name(name) && is_macro_call(bang, args) => rest,
        [name, rest @ ..] if is_name(name) => {
            let mut rest = rest;
            while starts_with_segment(rest) {
                rest = &rest[3..];
            }
            rest
        }
        _ => return None,
    };
    loop {
        rest = match rest {
            [dot, TokenTree::Ident(name), rest @ ..] if is_punct(dot, '.') && name != "await" => {
                rest
            }
            [args, rest @ ..] if is_parenthesized(args) => rest,
            _ => return Some(rest),
        }
    }
}

/// Builds the expression at the start of the tokens, which [`is_simple`] has accepted.
pub fn simple(tokens: &mut Tokens) -> syn::Result<Expr> {
    binary(tokens, 0)
}

/// Builds an expression whose operators all bind more tightly than `precedence`.
fn binary(tokens: &mut Tokens, precedence: u8) -> syn::Result<Expr> {
    let mut expr = operand(tokens)?;
    while let Some(next) = operator(tokens.as_slice()).filter(|next| next.precedence > precedence) {
        tokens.nth(next.length - 1);
        let (left, right) = (Box::new(expr), Box::new(binary(tokens, next.precedence)?));
        expr = Expr::Binary(syn::ExprBinary { attrs: Vec::new(), left, op: next.op, right });
    }
    Ok(expr)
}

struct Operator {
    op: BinOp,
    precedence: u8,
    /// How many tokens spell it.
    length: usize,
}

/// The binary operator that the tokens start with.
fn operator(tokens: &[TokenTree]) -> Option<Operator> {
    let (first, second) = match tokens {
        [TokenTree::Punct(a), TokenTree::Punct(b), ..] if a.spacing() == Spacing::Joint => {
            (a.as_char(), Some(b.as_char()))
        }
        [TokenTree::Punct(a), ..] => (a.as_char(), None),
        _ => return None,
    };
    let (op, precedence) = match (first, second) {
        ('|', Some('|')) => (BinOp::Or(Default::default()), 1),
        ('&', Some('&')) => (BinOp::And(Default::default()), 2),
        ('=', Some('=')) => (BinOp::Eq(Default::default()), 3),
        ('!', Some('=')) => (BinOp::Ne(Default::default()), 3),
        ('<', Some('=')) => (BinOp::Le(Default::default()), 3),
        ('>', Some('=')) => (BinOp::Ge(Default::default()), 3),
        ('<', None) => (BinOp::Lt(Default::default()), 3),
        ('>', None) => (BinOp::Gt(Default::default()), 3),
        ('+', None) => (BinOp::Add(Default::default()), 4),
        ('-', None) => (BinOp::Sub(Default::default()), 4),
        ('*', None) => (BinOp::Mul(Default::default()), 5),
        ('/', None) => (BinOp::Div(Default::default()), 5),
        ('%', None) => (BinOp::Rem(Default::default()), 5),
        _ => return None,
    };
    Some(Operator { op, precedence, length: 1 + usize::from(second.is_some()) })
}

fn operand(tokens: &mut Tokens) -> syn::Result<Expr> {
    let mut expr = match tokens.next() {
        Some(TokenTree::Literal(literal)) => {
            Expr::Lit(syn::ExprLit { attrs: Vec::new(), lit: syn::Lit::new(literal) })
        }
        Some(TokenTree::Ident(name)) => path_or_macro(name, tokens),
        _ => unreachable!("the form has been checked"),
    };
    loop {
        let (attrs, dot_token, paren_token) = Default::default();
        let member = skip_if(tokens, |token| is_punct(token, '.')).then(|| ident(tokens));
        let is_call = tokens.as_slice().first().is_some_and(is_parenthesized);
        let args = is_call.then(|| arguments(tokens.next())).transpose()?;
        expr = match (member, args) {
            (None, None) => return Ok(expr),
            (None, Some(args)) => {
                Expr::Call(syn::ExprCall { attrs, func: Box::new(expr), paren_token, args })
            }
            (Some(field), None) => {
                let (base, member) = (Box::new(expr), field.into());
                Expr::Field(syn::ExprField { attrs, base, dot_token, member })
            }
            (Some(method), Some(args)) => Expr::MethodCall(syn::ExprMethodCall {
                attrs,
                receiver: Box::new(expr),
                dot_token,
                method,
                turbofish: None,
                paren_token,
                args,
            }),
        };
    }
}

fn path_or_macro(name: syn::Ident, tokens: &mut Tokens) -> Expr {
    let mut path = syn::Path::from(name);
    if matches!(tokens.as_slice(), [bang, args, ..] if is_macro_call(bang, args)) {
        let mac = syn::Macro {
            path,
            bang_token: Default::default(),
            delimiter: syn::MacroDelimiter::Paren(Default::default()),
            tokens: contents(tokens.nth(1)),
        };
        return Expr::Macro(syn::ExprMacro { attrs: Vec::new(), mac });
    }
    while starts_with_segment(tokens.as_slice()) {
        tokens.nth(1);
        path.segments.push(ident(tokens).into());
    }
    Expr::Path(syn::ExprPath { attrs: Vec::new(), qself: None, path })
}

fn arguments(parentheses: Option<TokenTree>) -> syn::Result<Punctuated<Expr, Token![,]>> {
    let tokens = Vec::from_iter(contents(parentheses));
    if !tokens.is_empty() && !tokens.split(|token| is_punct(token, ',')).all(is_simple) {
        return Punctuated::parse_terminated.parse2(tokens.into_iter().collect());
    }
    let (mut tokens, mut args) = (tokens.into_iter(), Punctuated::new());
    while tokens.len() > 0 {
        args.push(simple(&mut tokens)?);
        tokens.next();
    }
    Ok(args)
}

/// Whether the tokens start with `::name`.
fn starts_with_segment(tokens: &[TokenTree]) -> bool {
    matches!(tokens, [a, b, TokenTree::Ident(_), ..] if is_punct(a, ':') && is_punct(b, ':'))
}

fn is_macro_call(bang: &TokenTree, args: &TokenTree) -> bool {
    is_punct(bang, '!') && is_parenthesized(args)
}

fn is_parenthesized(token: &TokenTree) -> bool {
    is_group(token, Delimiter::Parenthesis)
}
