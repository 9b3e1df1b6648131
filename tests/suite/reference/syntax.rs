//! The syntax tree.

use super::value::Value;
use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

#[derive(Default)]
pub struct Program {
    /// The main file, and then the imported ones.
    pub files: Vec<PathBuf>,
    pub main: Body,
    pub functions: BTreeMap<String, Function>,
    /// The first value given to each variable outside any block. Only constants are looked up
    /// here, because a program in which a function reads another variable does not compile.
    pub constants: BTreeMap<String, Expr>,
}

#[derive(Clone, Copy)]
pub struct Location {
    /// An index into `Program::files`.
    pub file: usize,
    pub line: usize,
}

#[derive(Default)]
pub struct Body {
    pub statements: Vec<Statement>,
    /// The parameters and every name that the body sets. Any other name is a constant.
    pub locals: BTreeSet<String>,
}

pub struct Function {
    pub location: Location,
    pub parameters: Vec<(String, Type)>,
    pub result: Option<Type>,
    pub body: Body,
}

pub enum Type {
    Any,
    Int,
    Float,
    Bool,
    String,
    List(Box<Type>),
    Map(Box<Type>, Box<Type>),
}

pub struct Statement {
    pub location: Location,
    pub kind: StatementKind,
}

pub enum StatementKind {
    Print(Expr),
    /// One entry of a `set` block.
    Assign {
        target: Expr,
        value: Expr,
    },
    If {
        branches: Vec<(Expr, Vec<Statement>)>,
        otherwise: Vec<Statement>,
    },
    While {
        condition: Expr,
        body: Vec<Statement>,
    },
    For {
        variable: String,
        source: Expr,
        body: Vec<Statement>,
    },
    Break,
    Continue,
    Return(Option<Expr>),
    Call(Call),
}

#[derive(Clone)]
pub struct Expr {
    pub location: Location,
    pub kind: ExprKind,
}

#[derive(Clone)]
pub enum ExprKind {
    Literal(Value),
    Variable(String),
    List(Vec<Expr>),
    Map(Vec<(Expr, Expr)>),
    /// Each piece of text or hole, with its number of decimals if it asks for one.
    Template(Vec<(Expr, Option<usize>)>),
    Index(Box<Expr>, Box<Expr>),
    Call(Call),
    Negate(Box<Expr>),
    Not(Box<Expr>),
    And(Box<Expr>, Box<Expr>),
    Or(Box<Expr>, Box<Expr>),
    Binary(&'static str, Box<Expr>, Box<Expr>),
}

#[derive(Clone)]
pub struct Call {
    pub name: String,
    pub arguments: Vec<Expr>,
}
