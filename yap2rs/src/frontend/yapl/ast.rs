//! The bodies of functions, with their variables and types resolved.

use super::types::Type;
use crate::frontend::syntax;
use crate::hir::Trivia;
use crate::source::Span;

#[derive(Debug)]
pub enum Stmt {
    Trivia(Trivia),
    /// The symbol of a local variable, its initialiser, and whether the initialiser mentions the
    /// variable itself.
    Declare(usize, Option<Expr>, bool),
    Eval(Expr),
    If(Expr, Vec<Stmt>, Vec<Stmt>),
    Loop {
        condition: Option<Expr>,
        step: Option<Expr>,
        body: Vec<Stmt>,
    },
    Break(Span),
    Continue(Span),
    Label(String, Span),
    Goto(String, Span),
    Return(Option<Expr>, Span),
}

pub type Expr = syntax::Expr<ExprKind>;

#[derive(Debug)]
pub enum ExprKind {
    Number(u16),
    Character(u8),
    /// The index of a variable, a constant or a string.
    Symbol(usize),
    Unary(&'static str, Box<Expr>),
    Binary(&'static str, Box<Expr>, Box<Expr>),
    Cast(Type, Box<Expr>),
    SizeOf(Type),
    Index(Box<Expr>, Box<Expr>),
    Field(Box<Expr>, String),
    Call(String, Vec<Expr>),
}
