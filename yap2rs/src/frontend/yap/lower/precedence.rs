//! Warns where the usual precedence of operators would group a chain otherwise than YAP does.

use crate::diagnostic::{Code, Diagnostic};
use crate::frontend::yap::ast::Expr;
use crate::source::{SourceFile, Span};

/// Beyond this many bytes, a chain is too long to rewrite in a help line.
const LONGEST_REWRITE: u32 = 80;

pub fn warning(file: &SourceFile, first: &Expr, rest: &[(Span, Expr)]) -> Option<Diagnostic> {
    let rises = |pair: &&[(Span, Expr)]| rank(file.text(pair[1].0)) > rank(file.text(pair[0].0));
    let [(earlier, _), (later, _)] = rest.windows(2).find(rises)? else { return None };
    let message = format!(
        "`{}` is applied before `{}` here: YAP has no operator precedence",
        file.text(*earlier),
        file.text(*later)
    );
    let whole = first.span.to(rest[rest.len() - 1].1.span);
    let help = if whole.end - whole.start > LONGEST_REWRITE || file.text(whole).contains('\n') {
        "a chain runs from left to right; add parentheses to say which grouping you mean".to_owned()
    } else {
        let links: Vec<_> =
            rest.iter().map(|(op, operand)| (file.text(*op), file.text(operand.span))).collect();
        let first = file.text(first.span);
        format!(
            "write `{}` for the usual grouping, or `{}` to keep this one",
            usual(first, &links),
            as_written(first, &links)
        )
    };
    Some(Diagnostic::new(Code::Precedence, *later, message).help(help))
}

fn rank(operator: &str) -> u8 {
    match operator {
        "*" | "/" | "%" => 3,
        "+" | "-" => 2,
        "<" | "<=" | ">" | ">=" => 1,
        _ => 0,
    }
}

/// Brackets each run of tighter operators that follows a looser one.
fn usual(first: &str, mut links: &[(&str, &str)]) -> String {
    let mut text = first.to_owned();
    while let [(operator, operand), rest @ ..] = links {
        let (tighter, after) =
            rest.split_at(rest.iter().take_while(|(next, _)| rank(next) > rank(operator)).count());
        let right = if tighter.is_empty() {
            (*operand).to_owned()
        } else {
            format!("({})", usual(operand, tighter))
        };
        text = format!("{text} {operator} {right}");
        links = after;
    }
    text
}

/// Brackets what precedes each operator that would usually bind tighter.
fn as_written(first: &str, links: &[(&str, &str)]) -> String {
    let mut previous = u8::MAX;
    links.iter().fold(first.to_owned(), |text, (operator, operand)| {
        let rises = rank(operator) > std::mem::replace(&mut previous, rank(operator));
        if rises {
            format!("({text}) {operator} {operand}")
        } else {
            format!("{text} {operator} {operand}")
        }
    })
}
