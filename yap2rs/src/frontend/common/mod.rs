//! What the front ends of the sibling languages share.

pub mod closure_conversion;
pub mod cursor;
#[cfg(any(feature = "yo", feature = "yapl"))]
pub mod integers;

#[cfg(any(feature = "yartbml", feature = "yeep"))]
pub mod rows;
pub mod scan;
#[cfg(any(feature = "yartbml", feature = "yeep"))]
pub mod script;
pub mod variables;
mod visit;

use crate::builtins::Builtin;
use crate::hir::{Expr, ExprKind, Link, Operator, Overflow, Stmt, StmtKind};
use crate::outline::Outline;
use crate::source::Span;

/// Prints a syntax tree for `--emit ast`: its `Debug` form, less the spans and the brackets.
pub fn dump_tree(tree: &impl std::fmt::Debug) -> String {
    let mut out = Outline::default();
    for line in format!("{tree:#?}").lines() {
        let text =
            line.trim().trim_end_matches([',', '(', '[', '{', ' ']).trim_start_matches("kind: ");
        if !text.contains("Span(")
            && text.contains(|c: char| !"])}".contains(c))
            && !["Expr", "Stmt"].contains(&text)
        {
            out.line(" ".repeat((line.len() - line.trim_start().len()) / 4) + text);
        }
    }
    out.finish()
}

pub fn expr(kind: ExprKind, span: Span) -> Expr {
    Expr { kind, span }
}

pub fn call_builtin(builtin: &'static Builtin, operands: Vec<Expr>, span: Span) -> Expr {
    expr(ExprKind::Builtin(builtin, Overflow::Wrap, operands), span)
}

pub fn negation(operand: Expr) -> Expr {
    Expr { span: operand.span, kind: ExprKind::Not(Box::new(operand)) }
}

/// `left operator right`, for an operator that the HIR itself has.
pub fn binary(left: Expr, operator: Operator, right: Expr, span: Span) -> Expr {
    expr(ExprKind::Chain(Box::new(left), vec![Link { operator, span, operand: right }]), span)
}

/// A run-time error, raised after the operands have run.
pub fn runtime_error(message: impl Into<String>, operands: Vec<Expr>, span: Span) -> Expr {
    expr(ExprKind::Invalid(message.into(), operands), span)
}

/// An expression that runs the statements and then gives the value.
pub fn block_expr(stmts: Vec<Stmt>, value: Expr) -> Expr {
    if stmts.is_empty() {
        value
    } else {
        Expr { span: value.span, kind: ExprKind::Block(stmts, Box::new(value)) }
    }
}

pub fn eval(expr: Expr) -> Stmt {
    Stmt { span: expr.span, kind: StmtKind::Eval(expr) }
}

pub fn branch(condition: Expr, then: Vec<Stmt>, otherwise: Vec<Stmt>) -> Stmt {
    Stmt { span: condition.span, kind: StmtKind::If(vec![(condition, then)], otherwise) }
}
