//! The syntax tree of Yo.

use crate::frontend::syntax;
use crate::hir::Trivia;
use crate::source::Span;

pub type Name = (String, Span);

#[derive(Debug)]
pub enum Item {
    Function(Function),
    Type(Name, Vec<Item>),
    Field(Name, TypeName),
    Stmt(Stmt),
}

#[derive(Debug)]
pub struct Function {
    pub name: Name,
    pub params: Vec<(Name, TypeName)>,
    pub result: TypeName,
    pub body: Vec<Stmt>,
    pub comments: Vec<String>,
}

#[derive(Debug)]
pub struct TypeName {
    /// The name, with dots for a nested type, as in `Route.Stop`.
    pub path: String,
    pub dimensions: usize,
    pub span: Span,
}

#[derive(Debug)]
pub enum Stmt {
    Trivia(Trivia),
    Eval(Expr),
    Assign(Expr, Expr),
    Break(Span),
    Continue(Span),
    Return(Option<Expr>, Span),
    Global(Vec<Name>),
    If(Vec<(Expr, Vec<Stmt>)>, Vec<Stmt>),
    While(Expr, Vec<Stmt>),
    Each(Name, Expr, Vec<Stmt>),
    Count { name: Name, from: Expr, is_up: bool, to: Expr, body: Vec<Stmt> },
}

pub type Expr = syntax::Expr<ExprKind>;

#[derive(Debug)]
pub enum ExprKind {
    Int(i32),
    Double(f64),
    Bool(bool),
    String(String),
    Name(String),
    Unary(&'static str, Box<Expr>),
    Binary(&'static str, Box<Expr>, Box<Expr>),
    Array(Vec<Expr>),
    Empty(TypeName),
    Field(Box<Expr>, String),
    /// The array, then an index or the two ends of a slice.
    Index(Vec<Expr>),
    Call(Option<Box<Expr>>, String, Vec<Expr>),
}

impl Expr {
    /// The text of an expression such as `a.b.c`, which may name a type. Any other gives `None`.
    pub fn path(&self) -> Option<String> {
        match &self.kind {
            ExprKind::Name(name) => Some(name.clone()),
            ExprKind::Field(base, name) => Some(format!("{}.{name}", base.path()?)),
            _ => None,
        }
    }
}

pub fn walk(stmts: &[Stmt], visit: &mut impl FnMut(&Stmt)) {
    for stmt in stmts {
        visit(stmt);
        match stmt {
            Stmt::If(arms, otherwise) => arms
                .iter()
                .map(|(_, body)| body)
                .chain([otherwise])
                .for_each(|body| walk(body, visit)),
            Stmt::While(_, body) | Stmt::Each(_, _, body) | Stmt::Count { body, .. } => {
                walk(body, visit)
            }
            Stmt::Trivia(_)
            | Stmt::Eval(_)
            | Stmt::Assign(..)
            | Stmt::Break(_)
            | Stmt::Continue(_)
            | Stmt::Return(..)
            | Stmt::Global(_) => {}
        }
    }
}

/// Whether any of the statements assigns to a variable of this name.
pub fn assigns(stmts: &[Stmt], name: &str) -> bool {
    let mut found = false;
    walk(stmts, &mut |stmt| {
        found |= matches!(stmt, Stmt::Assign(Expr { kind: ExprKind::Name(other), .. }, _) if other == name)
    });
    found
}
