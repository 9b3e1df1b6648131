//! The syntax tree of YAP. Names are spans, and operator chains stay flat.

use crate::frontend::syntax;
use crate::source::Span;

pub type Block = Vec<Stmt>;

#[derive(Debug)]
pub struct Stmt {
    pub kind: StmtKind,
    /// The statement's keyword, an assignment's target, or a whole comment.
    pub span: Span,
}

#[derive(Debug)]
pub enum StmtKind {
    /// A trailing comment ends the line of the statement before it.
    Comment {
        trailing: bool,
    },
    Blank,
    Print(Expr),
    /// One line of a `set` block. The block itself has no meaning.
    Assign {
        target: Expr,
        value: Expr,
    },
    If {
        arms: Vec<(Expr, Block)>,
        otherwise: Block,
    },
    While(Expr, Block),
    For {
        name: Span,
        source: Expr,
        body: Block,
    },
    Break,
    Continue,
    Function(Box<Function>),
    Return(Option<Expr>),
    Call(Expr),
    Import(Span),
    /// One line of a `use` block.
    Use(Param),
}

#[derive(Debug)]
pub struct Function {
    pub name: Span,
    pub params: Vec<Param>,
    pub result: Option<Type>,
    pub body: Block,
}

#[derive(Debug)]
pub struct Param {
    pub name: Span,
    pub ty: Option<Type>,
}

#[derive(Debug)]
pub enum Type {
    Named(Span),
    List(Box<Type>),
    Map(Span, Box<Type>),
}

pub type Expr = syntax::Expr<ExprKind>;

#[derive(Debug)]
pub enum ExprKind {
    Int(i64),
    Float(f64),
    Bool(bool),
    /// The text is the span less its quotes.
    String,
    Template(Vec<Piece>),
    Name,
    List(Vec<Expr>),
    Map(Vec<(Expr, Expr)>),
    Negate(Box<Expr>),
    Not(Box<Expr>),
    /// Operands and the operators between them, applied from left to right.
    Chain(Box<Expr>, Vec<(Span, Expr)>),
    Index(Box<Expr>, Box<Expr>),
    Field(Box<Expr>, Span),
    Call(Span, Vec<Expr>),
    Group(Box<Expr>),
}

#[derive(Debug)]
pub enum Piece {
    Text(String),
    Hole { value: Expr, decimals: Option<u16> },
}

impl Stmt {
    pub fn is_trivia(&self) -> bool {
        matches!(self.kind, StmtKind::Comment { .. } | StmtKind::Blank)
    }

    /// Visits this statement and those nested in it, but not the body of a function.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        visit(self);
        let mut block = |block: &'a Block| block.iter().for_each(|stmt| stmt.walk(visit));
        match &self.kind {
            StmtKind::If { arms, otherwise } => {
                arms.iter().for_each(|(_, body)| block(body));
                block(otherwise);
            }
            StmtKind::While(_, body) | StmtKind::For { body, .. } => block(body),
            _ => {}
        }
    }

    /// Visits the statement's own expressions and all their parts.
    pub fn walk_exprs<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        match &self.kind {
            StmtKind::Print(expr)
            | StmtKind::Call(expr)
            | StmtKind::While(expr, _)
            | StmtKind::For { source: expr, .. }
            | StmtKind::Return(Some(expr)) => expr.walk(visit),
            StmtKind::Assign { target, value } => {
                target.walk(visit);
                value.walk(visit);
            }
            StmtKind::If { arms, .. } => {
                arms.iter().for_each(|(condition, _)| condition.walk(visit))
            }
            _ => {}
        }
    }
}

impl Expr {
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        visit(self);
        self.for_each_child(&mut |child| child.walk(visit));
    }

    pub fn for_each_child<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        match &self.kind {
            ExprKind::Int(_)
            | ExprKind::Float(_)
            | ExprKind::Bool(_)
            | ExprKind::String
            | ExprKind::Name => {}
            ExprKind::Template(pieces) => {
                for piece in pieces {
                    if let Piece::Hole { value, .. } = piece {
                        visit(value);
                    }
                }
            }
            ExprKind::List(items) | ExprKind::Call(_, items) => items.iter().for_each(visit),
            ExprKind::Map(entries) => {
                entries.iter().flat_map(|(key, value)| [key, value]).for_each(visit)
            }
            ExprKind::Negate(inner)
            | ExprKind::Not(inner)
            | ExprKind::Group(inner)
            | ExprKind::Field(inner, _) => {
                visit(inner);
            }
            ExprKind::Chain(first, rest) => {
                visit(first);
                rest.iter().for_each(|(_, operand)| visit(operand));
            }
            ExprKind::Index(base, index) => {
                visit(base);
                visit(index);
            }
        }
    }

    /// The variable at the start of a target such as `grid[y][x]` or `order.total`.
    pub fn root(&self) -> Option<Span> {
        match &self.kind {
            ExprKind::Name => Some(self.span),
            ExprKind::Index(base, _) | ExprKind::Field(base, _) => base.root(),
            _ => None,
        }
    }
}
