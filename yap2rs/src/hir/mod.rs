//! The high-level IR: a program with its names resolved and no trace of its language's syntax.
//!
//! A front end states its language's rules by its choice of operations. Types are not known yet,
//! except those that the program declares.

mod definitions;
mod format;
mod visit;

pub use crate::operator::{Arith, Compare, Operator, Overflow};
pub use crate::types::{Kinds, RecordId, SiteId, Type, Width};
pub use definitions::{Case, Field, TypeDefinition, listed, reached, std_trait};
pub use format::{Align, Format};
pub use visit::{Write, for_each_write};

use crate::builtins::Builtin;
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::types::Declared;
use std::sync::Arc;

#[derive(Debug)]
pub struct Program {
    /// The comments that open the file.
    pub header: Vec<String>,
    pub types: Vec<TypeDefinition>,
    pub constants: Vec<Constant>,
    /// The last one is the top level of the program.
    pub functions: Vec<Function>,
    pub tests: Vec<Test>,
    pub rules: Rules,
}

#[derive(Debug, Clone)]
pub struct Test {
    pub name: String,
    /// A part of the message of the run-time error that the test expects, if it expects one.
    pub fails: Option<String>,
    pub function: FunctionId,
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
            Type::Array(_) | Type::Cell(_) | Type::Table(_) | Type::Instance(_) | Type::Memory => {
                true
            }
            Type::Dyn(_) => self.dynamic == Dynamic::Object,
            Type::Nullable(inner) | Type::MaybeUnset(inner) => self.is_shared(inner),
            Type::Never
            | Type::Unit
            | Type::Int
            | Type::Float
            | Type::Number
            | Type::Decimal
            | Type::Date
            | Type::Bool
            | Type::Str
            | Type::List(_)
            | Type::Map(..)
            | Type::Record(_)
            | Type::Tuple(_)
            | Type::Declared(_)
            | Type::Sized(_)
            | Type::Host(_)
            | Type::IndexedStr
            | Type::Queue(_)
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
    /// The path of the host's item that this stands for, if the program is embedded.
    pub rust_path: Option<String>,
    /// For such a function, the host types of its parameters and then of its result.
    pub rust_signature: Vec<Type>,
}

#[derive(Debug)]
pub struct Constant {
    /// A function without parameters that returns the value.
    pub body: Function,
    /// Whether the value takes a call or a loop, and so is worked out at run time.
    pub is_computed: bool,
}

impl Constant {
    pub fn plain(item: Item, value: Expr) -> Self {
        let body = vec![Stmt { span: value.span, kind: StmtKind::Return(Some(value)) }];
        Self { body: Function { item, body, ..Function::default() }, is_computed: false }
    }
}

#[derive(Debug, Default)]
pub struct Function {
    pub item: Item,
    /// The declared types of the first variables, which are the parameters.
    pub params: Vec<Option<Type>>,
    pub param_spans: Vec<Span>,
    /// Which of the parameters are `inout`. It may be empty if none is.
    pub inout: Vec<bool>,
    pub result: Option<Type>,
    pub vars: Vec<String>,
    /// How many [`Access`]es the body holds.
    pub accesses: usize,
    /// The functions that the body calls, if the front end can tell. Where functions are values,
    /// only inference can.
    pub callees: Option<Vec<FunctionId>>,
    pub body: Block,
    pub lints: Vec<Lint>,
}

/// A warning that depends on types, and so is left to inference to report. For instance, `xs[-1]`
/// is a mistake unless `xs` is a map.
#[derive(Debug)]
pub struct Lint {
    pub warning: Diagnostic,
    /// It is reported if, in some instance, each of these has only values of its kinds, or `None`.
    pub conditions: Vec<(Subject, Kinds)>,
}

#[derive(Debug, Clone, Copy)]
pub enum Subject {
    /// The expression with this span.
    Expr(Span),
    /// A variable, over the whole body.
    Variable(VarId),
    Constant(ConstantId),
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
    /// `place op= operand`. `read` is the mention through which the old value is read.
    Update {
        read: Access,
        place: Place,
        link: Link,
    },
    /// Marks where a constant is defined. An error in computing its value is raised here.
    Define(ConstantId),
    Eval(Expr),
    /// Only the first condition may set a variable that is read outside it.
    If(Vec<(Expr, Block)>, Block),
    While(Expr, Block),
    Match(Expr, Vec<Arm>),
    For(Loop),
    /// A loop whose variable stands for each element of the list in turn.
    ForInOut {
        variable: Access,
        list: Place,
        body: Block,
    },
    Break,
    Continue,
    /// Continues the outermost loop, which must be an endless loop at the top of the function's
    /// body.
    Restart,
    Return(Option<Expr>),
}

#[derive(Debug)]
pub struct Loop {
    pub variable: Access,
    pub source: Expr,
    pub body: Block,
    /// Whether it is a clause of a comprehension, or computes the keys for a call such as `sorted`.
    pub is_comprehension: bool,
}

#[derive(Debug)]
pub struct Arm {
    pub patterns: Vec<Pattern>,
    pub body: Block,
}

#[derive(Debug)]
pub struct Pattern {
    pub kind: PatternKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum PatternKind {
    /// The name of a case and, if they are listed, a variable or `_` for each of its fields.
    Case(String, Option<Vec<Option<Access>>>),
    Int(i64),
    Str(String),
    Bool(bool),
    None,
    Wildcard,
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
    /// An int that was written in hexadecimal.
    Hex(i64),
    Float(f64),
    Bool(bool),
    Str(String),
    /// A string literal that has been found to be a regular expression.
    Regex(String),
    Var(Access),
    Constant(ConstantId),
    /// YAP's absent value.
    None,
    /// The texts of the values, each in its format.
    Template(Vec<(Expr, Format)>),
    Tuple(Vec<Expr>),
    /// Makes a record, or a value of an enum.
    Construct(Box<Construct>, Vec<Expr>),
    /// The `name` in `base.name`, as an index: a field of a record, or a key of a map.
    FieldName(String),
    /// A condition, the value if it holds, and the value if it does not.
    Conditional(Box<[Expr; 3]>),
    /// `value ?? default`.
    Coalesce(Box<Expr>, Box<Expr>),
    /// The argument for an `inout` parameter.
    InOut(Box<Place>),
    /// The value, which must be fit to be a key of a map.
    MapKey(Box<Expr>),
    /// Checks that a variable can be unpacked into this many targets.
    CheckParts(Box<Expr>, usize),
    /// One part of a variable that has passed that check.
    Part {
        whole: Box<Expr>,
        index: usize,
        count: usize,
    },
    /// Runs the statements, which leave the value in a variable that nothing else mentions.
    Computed(Block, Access),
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
    /// A built-in that reads a text into a value of this type, as in `from_json(text, [Order])`.
    Decode(&'static Builtin, Type, Box<Expr>),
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

#[derive(Debug)]
pub struct Construct {
    pub ty: Arc<Declared>,
    pub case: usize,
    /// The index of the field that each operand sets.
    pub fields: Vec<usize>,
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

impl Function {
    pub fn is_inout(&self, param: usize) -> bool {
        self.inout.get(param) == Some(&true)
    }
}
