//! The high-level IR: a program with its names resolved and no trace of its language's syntax.
//!
//! A front end states its language's rules by its choice of operations. Types are not known yet,
//! except those that the program declares.

pub use crate::operator::{Arith, Compare, Operator, Overflow};
pub use crate::types::{Kinds, RecordId, SiteId, Type, Width};

use crate::builtins::Builtin;
use crate::source::Span;

#[derive(Debug)]
pub struct Program {
    /// The comments that open the file.
    pub header: Vec<String>,
    pub constants: Vec<Constant>,
    /// The last one is the top level of the program.
    pub functions: Vec<Function>,
    pub rules: Rules,
}

/// The rules of the source language that apply to the whole program rather than to one operation.
#[derive(Debug, Clone, Copy)]
pub struct Rules {
    /// How many calls deep a recursion may go.
    pub recursion_limit: u32,
    /// Whether every active call counts toward the limit, rather than only the recursive ones.
    pub counts_all_calls: bool,
    /// The run-time type of dynamic values.
    pub dynamic: Dynamic,
    /// Finds a built-in that a program has used as a value, by the name that it was given.
    pub builtin_named: fn(&str) -> Option<&'static Builtin>,
    /// Whether a statement that is sure to fail is a compile error.
    pub reports_faults: bool,
    /// Whether the front end has checked the types, so that no value may become dynamic.
    pub is_typed: bool,
}

/// The run-time types that can hold a value of any kind.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Dynamic {
    /// `Value`, whose lists and maps behave as copies.
    Value,
    /// `Object`, whose arrays, tables and functions are shared.
    Object,
}

impl Rules {
    /// Whether copies of a value of this type can see each other's changes.
    pub fn is_shared(&self, ty: &Type) -> bool {
        match ty {
            Type::Array(_) | Type::Cell(_) | Type::Instance(_) | Type::Memory => true,
            Type::Dyn(_) => self.dynamic == Dynamic::Object,
            Type::Nullable(inner) | Type::MaybeUnset(inner) => self.is_shared(inner),
            Type::Never
            | Type::Unit
            | Type::Int
            | Type::Float
            | Type::Number
            | Type::Bool
            | Type::Str
            | Type::List(_)
            | Type::Map(..)
            | Type::Record(_)
            | Type::Sized(_)
            | Type::Null => false,
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FunctionId(pub usize);

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct ConstantId(pub usize);

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct VarId(pub usize);

/// What a function and a constant have in common.
#[derive(Debug, Clone, Default)]
pub struct Item {
    pub name: String,
    pub span: Span,
    pub comments: Vec<String>,
    pub exported: bool,
    /// The text that is printed for the function when it is used as a value.
    pub text: String,
    /// The class in whose `impl` a function belongs.
    pub class: Option<String>,
    /// For a method, the error if its first argument is null.
    pub if_no_receiver: Option<&'static str>,
}

#[derive(Debug)]
pub struct Constant {
    pub item: Item,
    /// The value, which mentions no variable, no function and no later constant.
    pub value: Expr,
}

#[derive(Debug, Default)]
pub struct Function {
    pub item: Item,
    /// The declared types of the first variables, which are the parameters.
    pub params: Vec<Option<Type>>,
    pub param_spans: Vec<Span>,
    pub result: Option<Type>,
    pub vars: Vec<String>,
    /// How many [`Access`]es the body holds.
    pub accesses: usize,
    /// The functions that the body calls, if the front end can tell. Where functions are values,
    /// only inference can.
    pub callees: Option<Vec<FunctionId>>,
    pub body: Block,
}

pub type Block = Vec<Stmt>;

#[derive(Debug)]
pub struct Stmt {
    pub kind: StmtKind,
    pub span: Span,
}

/// Comments and blank lines of the source, which the generated Rust keeps.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Trivia {
    Comment(String),
    /// A comment that ends the line of the statement before it.
    Trailing(String),
    Blank,
}

#[derive(Debug)]
pub enum StmtKind {
    Trivia(Trivia),
    Assign(Place, Expr),
    /// Marks where a constant is defined. An error in computing its value is raised here.
    Define(ConstantId),
    Eval(Expr),
    /// Only the first condition may set a variable.
    If(Vec<(Expr, Block)>, Block),
    While(Expr, Block),
    For(Access, Expr, Block),
    Break,
    Continue,
    /// Continues the outermost loop, which must be an endless loop at the top of the function's
    /// body.
    Restart,
    Return(Option<Expr>),
}

/// One mention of a variable. Mentions are numbered within their function.
#[derive(Debug, Clone, Copy)]
pub struct Access {
    pub var: VarId,
    pub id: usize,
    pub span: Span,
}

/// The target of an assignment: a variable, followed by any indices and keys, as in `grid[y][x]`.
#[derive(Debug)]
pub struct Place {
    pub root: Access,
    pub steps: Vec<Expr>,
}

#[derive(Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum ExprKind {
    Int(i64),
    Float(f64),
    Bool(bool),
    Str(String),
    Var(Access),
    Constant(ConstantId),
    /// The text of each value, with a number of decimals where one is given.
    Template(Vec<(Expr, Option<u16>)>),
    List(Vec<Expr>),
    /// Keys and values in turn.
    Map(Vec<Expr>),
    Negate(Overflow, Box<Expr>),
    Not(Box<Expr>),
    /// Binary operators, applied from left to right. The list is flat so that a long chain does not
    /// make a deep tree.
    Chain(Box<Expr>, Vec<Link>),
    Index(Box<Expr>, Box<Expr>),
    Call(FunctionId, Vec<Expr>),
    Builtin(&'static Builtin, Overflow, Vec<Expr>),
    /// A built-in that changes its first argument in place.
    Change(&'static Builtin, Box<Place>, Vec<Expr>),
    Print(Box<Expr>),
    /// Evaluates the operands, then fails with this message. The front end has reported it.
    Invalid(String, Vec<Expr>),
    Sized(i64, Width),
    /// An integer that was written as a character.
    Character(u8, Width),
    Null,
    /// Runs the statements, then gives the value.
    Block(Block, Box<Expr>),
    Heap(Heap, Vec<Expr>),
}

/// Operations on shared data. The built-in that some of them carry is the fallback that is called
/// when the object or the callee is dynamic.
#[derive(Debug, Clone, PartialEq)]
pub enum Heap {
    /// Allocates the cell of a captured variable. The number identifies the variable.
    NewCell(usize),
    /// Reads a cell. The operands are `[cell]`.
    Get,
    /// Writes a cell. The operands are `[cell, value]`.
    Set,
    NewArray,
    /// Allocates an object, whose fields are the operands. An instance of a class is never dynamic.
    NewObject {
        class: Option<String>,
        keys: Vec<String>,
        general: &'static Builtin,
    },
    /// Reads a field with the operands `[object]`, and sets it with `[object, value]`.
    Field(String, &'static Builtin),
    /// Makes a closure. The operands are the captured values, which become the last arguments of
    /// each call.
    Closure(FunctionId),
    /// Calls a function value. The operands are `[callee, arguments...]`.
    Call(&'static Builtin),
    /// A built-in as a value, and how it prints.
    Native {
        name: String,
        text: &'static str,
        builtin: &'static Builtin,
    },
}

/// One operator of an [`ExprKind::Chain`], with its right operand.
#[derive(Debug)]
pub struct Link {
    pub operator: Operator,
    pub span: Span,
    pub operand: Expr,
}

impl Program {
    pub fn main(&self) -> FunctionId {
        FunctionId(self.functions.len() - 1)
    }
}

impl Expr {
    /// Visits the operands in the order of evaluation, but not the statements of a block.
    pub fn for_each_operand<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        match &self.kind {
            ExprKind::Int(_) | ExprKind::Float(_) | ExprKind::Bool(_) | ExprKind::Str(_) => {}
            ExprKind::Var(_)
            | ExprKind::Constant(_)
            | ExprKind::Sized(..)
            | ExprKind::Character(..)
            | ExprKind::Null => {}
            ExprKind::Block(_, value) => visit(value),
            ExprKind::Template(parts) => parts.iter().for_each(|(part, _)| visit(part)),
            ExprKind::List(items)
            | ExprKind::Map(items)
            | ExprKind::Call(_, items)
            | ExprKind::Builtin(_, _, items)
            | ExprKind::Heap(_, items)
            | ExprKind::Invalid(_, items) => items.iter().for_each(visit),
            ExprKind::Negate(_, inner) | ExprKind::Not(inner) | ExprKind::Print(inner) => {
                visit(inner)
            }
            ExprKind::Chain(first, links) => {
                visit(first);
                links.iter().for_each(|link| visit(&link.operand));
            }
            ExprKind::Index(base, index) => {
                visit(base);
                visit(index);
            }
            ExprKind::Change(_, place, args) => place.steps.iter().chain(args).for_each(visit),
        }
    }
}
