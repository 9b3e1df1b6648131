//! Warns where the usual precedence of operators would group a chain otherwise than YAP does.

use crate::diagnostic::{Code, Diagnostic, Fix};
use crate::frontend::yap::ast::Expr;
use crate::source::{SourceFile, Span};

/// Beyond this many bytes, a chain is too long to rewrite in a help line.
const LONGEST_REWRITE: u32 = 80;

const OPTION: &str = "for the usual precedence in the whole file, start it with `- options:` and `- precedence: usual`";

/// The rank of `<`, `<=`, `>` and `>=`. Those of arithmetic are higher, and that of `==` is lower.
const ORDER: u8 = 1;

pub fn warning(file: &SourceFile, first: &Expr, rest: &[(Span, Expr)]) -> Option<Diagnostic> {
    let rises = |pair: &&[(Span, Expr)]| rank(file.text(pair[1].0)) > rank(file.text(pair[0].0));
    let [(earlier, _), (later, _)] = rest.windows(2).find(rises)? else { return None };
    let message = format!(
        "`{}` is applied before `{}` here: YAP has no operator precedence",
        file.text(*earlier),
        file.text(*later)
    );
    let whole = first.span.to(rest[rest.len() - 1].1.span);
    let warning = Diagnostic::new(Code::Precedence, *later, message);
    if whole.end - whole.start > LONGEST_REWRITE || file.text(whole).contains('\n') {
        return Some(warning.help(format!(
            "a chain runs from left to right; add parentheses to say which grouping you mean\n{OPTION}"
        )));
    }
    let links: Vec<_> =
        rest.iter().map(|(op, operand)| (file.text(*op), file.text(operand.span))).collect();
    let [usual, as_written] = [usual, as_written].map(|group| group(file.text(first.span), &links));

    // A comparison gives a bool, which only `==` and `!=` take. So a grouping that applies any other
    // operator to one is a type error, and is not offered.
    let ranks = || links.iter().map(|(operator, _)| rank(operator));
    let is_valid_as_written =
        ranks().skip_while(|&rank| rank > ORDER).skip(1).all(|rank| rank < ORDER);
    let comparisons: Vec<u8> = ranks().filter(|&rank| rank <= ORDER).collect();
    let is_valid_as_usual = comparisons.windows(2).all(|pair| pair != [ORDER, ORDER]);
    Some(match (is_valid_as_written, is_valid_as_usual) {
        (true, _) => warning
            .help(format!("write `{usual}` for the usual grouping, or `{as_written}` to keep this one\n{OPTION}"))
            .fix(Fix::likely(whole, usual))
            .fix(Fix::likely(whole, as_written)),
        (false, true) => warning
            .help(format!("write `{usual}`\n{OPTION}"))
            .fix(Fix::likely(whole, usual).keeping_meaning(comparisons.len() == 1)),
        (false, false) => warning.help("comparisons do not chain; join them with `and`"),
    })
}

fn rank(operator: &str) -> u8 {
    match operator {
        "*" | "/" | "%" => 3,
        "+" | "-" => 2,
        "<" | "<=" | ">" | ">=" => ORDER,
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
