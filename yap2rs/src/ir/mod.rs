//! The typed IR, which the evaluator runs and codegen prints.
//!
//! Every expression has a type and a span. Operands run from left to right. Every conversion is a
//! node and every node that can fail says so, so no later stage decides anything about meaning.
//! A statement that can only fail is a [`Stmt::Stop`], and nothing follows it in its block.

mod conversion;
mod dump;
mod expr;
mod layout;
mod op;
mod place;
mod uses;
mod visit;

pub use crate::builtins::Passing;
pub use crate::hir::{Arith, Compare, Item, Kinds, Overflow, RecordId, Rules, Trivia, Type};
pub use conversion::Conversion;
pub use dump::dump;
pub use expr::{Expr, ExprKind, Notation};
pub use layout::has_empty_value;
pub use op::{BuiltinCall, Native, Op, Padding};
pub use place::paths_overlap;
pub use uses::{LocalUses, UseIndex};
pub use visit::{breaks, diverges, prune, walk, walk_exprs, walk_mut};

use std::ops::Index;

#[derive(Debug)]
pub struct Program {
    pub header: Vec<String>,
    pub records: Vec<Record>,
    /// The records and enums that the source declares, by their `TypeId`.
    pub types: Vec<DeclaredType>,
    /// Empty, unless the program was checked in order to run its tests.
    pub tests: Vec<Test>,
    /// Constants, then functions in source order, then the top level.
    pub functions: Vec<Function>,
    /// What the arrays or cells of each site hold.
    pub sites: Vec<Type>,
    /// For each site, the one that stands for all those whose values can meet its own.
    pub site_roots: Vec<crate::types::SiteId>,
    pub rules: Rules,
}

#[derive(Debug)]
pub struct Test {
    pub name: String,
    /// A part of the message of the run-time error that the test expects, if it expects one.
    pub fails: Option<String>,
    pub function: FunctionId,
}

/// A record or an enum, and how it is laid out in Rust.
#[derive(Debug)]
pub struct DeclaredType {
    pub definition: crate::hir::TypeDefinition,
    /// Whether it is `Copy`.
    pub is_plain_data: bool,
    /// Whether a value can be of any depth, because the type or one that it holds is recursive.
    pub is_unbounded: bool,
    /// Whether `T?` is `Option<Box<T>>`, as it is everywhere if the type recurs through a `?`.
    pub is_boxed_in_option: bool,
    /// The type itself if it is the host's, and otherwise the host's types that it holds at any depth.
    pub host_types: std::collections::BTreeSet<crate::types::TypeId>,
    /// The fields of an enum that are a `Box`, as pairs of a case and a field.
    pub boxed_fields: std::collections::BTreeSet<(usize, usize)>,
}

#[derive(Debug, Clone, Default)]
pub struct Record {
    /// The name that the program gives it, if it gives one.
    pub name: Option<String>,
    pub is_shared: bool,
    /// The fields of a shared record that are assigned after construction, and so need a cell.
    pub changed: std::collections::BTreeSet<usize>,
    pub fields: Vec<(String, Type)>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FunctionId(pub usize);

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct LocalId(pub usize);

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Role {
    #[default]
    Function,
    /// The body returns the constant's value.
    Constant,
    TopLevel,
}

/// One specialisation of a source function.
#[derive(Debug, Clone, Default)]
pub struct Function {
    pub item: Item,
    pub role: Role,
    /// Whether it is a constant whose value takes a call or a loop, and so is worked out at run time.
    pub is_computed: bool,
    pub params: Vec<LocalId>,
    pub result: Type,
    pub locals: Vec<Local>,
    pub body: Block,
    /// The function's recursion group, if it is in one. Calls within a group count toward the
    /// recursion limit.
    pub cycle: Option<usize>,
    /// How it gives its result, which the ownership stage decides.
    pub returning: Returning,
    /// The index of the first statement of each part, if a very long body is split into several
    /// Rust functions.
    pub parts: Vec<usize>,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Returning {
    #[default]
    Owned,
    /// A `&'static str`: every result is a literal.
    Literal,
    /// A reference to a part of this parameter, which is borrowed.
    Part(LocalId),
    /// A `Box`, since it takes the value out of one and its callers put it back in one.
    Boxed,
}

/// A variable of the generated Rust: a live range of a source variable, a parameter or a temporary.
#[derive(Debug, Clone, Default)]
pub struct Local {
    pub name: String,
    pub ty: Type,
    /// Whether the compiler introduced it. A temporary is never changed after it has been read.
    pub is_temporary: bool,
    /// The source variable of which this is a live range. The name cannot tell, since several
    /// variables may have the same name.
    pub var: Option<crate::hir::VarId>,
    /// Whether it keeps the last value of a `for` loop's variable, for reads after the loop.
    pub outlives_loop: bool,
    /// Whether it holds a tuple only so that the next statements can take its parts.
    pub is_unpacked: bool,
    /// Whether it names the value in an option, and is not used once that is replaced. It can then
    /// borrow the value even in the statement that replaces it.
    pub ends_before_replacement: bool,
    pub usage: Usage,
}

/// What the ownership stage finds out about a local.
#[derive(Debug, Clone, Default)]
pub struct Usage {
    pub mode: Mode,
    pub is_mutable: bool,
    pub is_read: bool,
    /// Whether it is an `inout` list whose length never changes, and so is a `&mut [T]`.
    pub is_slice: bool,
    /// Whether a value that is stored in it can go unread.
    pub has_dead_store: bool,
    /// In a body that is split into [`Function::parts`], the part that declares the local, if a
    /// later part uses it too.
    pub shared_by: Option<usize>,
}

/// Whether a local owns its value or borrows it.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Mode {
    #[default]
    Owned,
    Borrowed,
    /// An owned list of borrowed strings.
    Substrings,
    /// The optimiser has initialised it with an [`Op::Row`].
    Row,
    /// It is `inout`, or the optimiser has initialised it with a mutable borrow. It is never
    /// assigned again: an [`Op::Store`] changes what it refers to.
    BorrowedMut,
}

pub type Block = Vec<Stmt>;

#[derive(Debug, Clone)]
pub enum Stmt {
    Trivia(Trivia),
    /// Declares locals that are assigned further down. The ownership stage adds these and each
    /// `Let`.
    Declare(Vec<LocalId>),
    Let(LocalId, Expr),
    Assign(LocalId, Expr),
    Eval(Expr),
    If(Vec<(Expr, Block)>, Block),
    /// The arms cover every value, and each is the first to fit some value. An arm starts by
    /// setting its variables, from [`Op::CaseField`]s of the subject.
    Match(Expr, Vec<Arm>),
    /// Without a condition, it loops until a jump.
    While(Option<Expr>, Block),
    For(Box<For>),
    Break,
    Continue,
    /// Continues the outermost loop.
    Restart,
    Return(Option<Expr>),
    /// Ends the run with a [`Op::Fail`] or an [`Op::Exit`].
    Stop(Expr),
}

#[derive(Debug, Clone)]
pub struct Arm {
    /// With none, the arm fits everything.
    pub patterns: Vec<Pattern>,
    pub body: Block,
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Pattern {
    Case(usize),
    Int(i64),
    Str(String),
    Bool(bool),
    None,
}

#[derive(Debug, Clone)]
pub struct For {
    pub local: LocalId,
    /// The list to iterate over.
    pub source: Expr,
    /// Whether the loop borrows its source, rather than taking a copy of its own.
    pub borrows: bool,
    /// Whether it comes from a comprehension or a key, and so reads best as an iterator chain.
    pub is_comprehension: bool,
    pub body: Block,
}

impl Program {
    pub fn top_level(&self) -> FunctionId {
        FunctionId(self.functions.len() - 1)
    }

    /// Whether it uses a type or a function of the crate that embeds it.
    pub fn has_host_items(&self) -> bool {
        let types = self.types.iter().map(|ty| &ty.definition.item);
        types
            .chain(self.functions.iter().map(|function| &function.item))
            .any(|item| item.rust_path.is_some())
    }

    pub fn ids(&self) -> impl Iterator<Item = FunctionId> + use<> {
        (0..self.functions.len()).map(FunctionId)
    }
}

impl Index<FunctionId> for Program {
    type Output = Function;

    fn index(&self, id: FunctionId) -> &Function {
        &self.functions[id.0]
    }
}

impl Index<LocalId> for Function {
    type Output = Local;

    fn index(&self, id: LocalId) -> &Local {
        &self.locals[id.0]
    }
}

impl Local {
    pub fn temporary(name: &str, ty: Type) -> Self {
        Self { name: name.to_owned(), ty, is_temporary: true, ..Self::default() }
    }
}
