//! The syntax tree.

use super::format::Format;
use super::types::{Constructor, Type};
use super::value::Value;
use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;
use std::rc::Rc;

#[derive(Default)]
pub struct Program {
    /// The main file, and then the imported ones.
    pub files: Vec<File>,
    pub main: Body,
    pub functions: BTreeMap<String, Function>,
    /// By the name that makes a value: `Line` for a record, and `Tier.Gold` for a case.
    pub constructors: BTreeMap<String, Rc<Constructor>>,
    /// The definition of each variable that is set once, outside any block. Not all of them are
    /// constants, but a program in which a function reads one of the others does not compile.
    pub constants: BTreeMap<String, Expr>,
    /// The tests of the main file.
    pub tests: Vec<Test>,
}

pub struct File {
    pub path: PathBuf,
    pub has_usual_precedence: bool,
    /// The `overflow` option, if the file gives it.
    pub traps_overflow: Option<bool>,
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
    pub parameters: Vec<Parameter>,
    pub result: Option<Type>,
    pub body: Body,
}

pub struct Parameter {
    pub name: String,
    pub ty: Type,
    pub is_inout: bool,
}

pub struct Test {
    pub name: String,
    /// The text after `fails:`.
    pub expected_error: Option<String>,
    pub body: Body,
}

pub struct Statement {
    pub location: Location,
    pub kind: StatementKind,
}

pub enum StatementKind {
    Print(Expr),
    /// One entry of a `set` block. A target that is a tuple unpacks the value.
    Assign {
        target: Expr,
        value: Expr,
    },
    /// An entry such as `total += 1`.
    Update {
        target: Expr,
        operator: &'static str,
        value: Expr,
    },
    If {
        branches: Vec<(Expr, Vec<Statement>)>,
        otherwise: Vec<Statement>,
    },
    Match {
        subject: Expr,
        arms: Vec<(Vec<Pattern>, Vec<Statement>)>,
    },
    While {
        condition: Expr,
        body: Vec<Statement>,
    },
    For {
        binding: Binding,
        source: Expr,
        body: Vec<Statement>,
    },
    ForInout {
        variable: String,
        target: Expr,
        body: Vec<Statement>,
    },
    Break,
    Continue,
    Return(Option<Expr>),
    Call(Call),
    Assert(Expr),
    /// The first import of a file, which evaluates the constants with these names.
    Import(Vec<String>),
}

/// What a case of a `match` looks for.
pub enum Pattern {
    Wildcard,
    Literal(Value),
    /// A case of an enum, with a name or `_` for each field, or with no names.
    Case(String, Vec<String>),
}

/// The name, or the tuple of names, that a loop, a comprehension or a key gives to each element.
#[derive(Clone)]
pub enum Binding {
    Name(String),
    Tuple(Vec<Binding>),
}

#[derive(Clone)]
pub struct Expr {
    pub location: Location,
    pub kind: ExprKind,
}

#[derive(Clone)]
pub enum ExprKind {
    Literal(Value),
    /// `None` is a variable too, until it turns out that nothing has that name.
    Variable(String),
    List(Vec<Expr>),
    Tuple(Vec<Expr>),
    Map(Vec<(Expr, Expr)>),
    ListComprehension(Box<Expr>, Vec<Clause>),
    MapComprehension(Box<(Expr, Expr)>, Vec<Clause>),
    /// Each piece of text or hole.
    Template(Vec<(Expr, Format)>),
    Index(Box<Expr>, Box<Expr>),
    /// A field of a record, a key of a map, or a case without fields.
    Field(Box<Expr>, String),
    Call(Call),
    Negate(Box<Expr>),
    Not(Box<Expr>),
    And(Box<Expr>, Box<Expr>),
    Or(Box<Expr>, Box<Expr>),
    /// `a ?? b`.
    Default(Box<Expr>, Box<Expr>),
    Conditional {
        condition: Box<Expr>,
        then: Box<Expr>,
        otherwise: Box<Expr>,
    },
    Binary(&'static str, Box<Expr>, Box<Expr>),
}

/// `for binding in source if filter`, in a comprehension.
#[derive(Clone)]
pub struct Clause {
    pub binding: Binding,
    pub source: Expr,
    pub filter: Option<Expr>,
}

/// A call of a function or of a constructor.
#[derive(Clone)]
pub struct Call {
    pub name: String,
    pub arguments: Vec<Expr>,
    /// The arguments such as `cents: 450`, which follow the others.
    pub named: Vec<(String, Expr)>,
    /// A last argument such as `word -> len(word)`.
    pub key: Option<(Binding, Box<Expr>)>,
}
