//! The typed IR, which the evaluator runs and codegen prints.
//!
//! Every expression has a type and a span. Operands run from left to right. Every conversion is a
//! node and every node that can fail says so, so no later stage decides anything about meaning.
//! A statement that can only fail is a [`Stmt::Stop`], and nothing follows it in its block.

mod conversion;
mod dump;
mod op;
mod place;
mod uses;
mod visit;

pub use crate::builtins::Passing;
pub use crate::hir::{Arith, Compare, Item, Kinds, Overflow, RecordId, Rules, Trivia, Type};
pub use conversion::Conversion;
pub use dump::dump;
pub use op::{BuiltinCall, Native, Op, Padding};
pub use place::paths_overlap;
pub use uses::{LocalUses, UseIndex};
pub use visit::{breaks, diverges, prune, walk, walk_exprs, walk_mut};

use crate::builtins::{Builtin, Effect};
use crate::source::Span;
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
#[derive(Debug, Default)]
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
    /// A `&str` that is a part of its only borrowed parameter.
    Part,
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

#[derive(Debug, Clone)]
pub struct Expr {
    pub kind: ExprKind,
    pub ty: Type,
    pub span: Span,
    /// Whether this node itself, apart from its operands, can raise a run-time error.
    pub is_checked: bool,
    /// Whether it is int arithmetic that is known not to overflow.
    pub is_in_range: bool,
    pub notation: Notation,
    /// What this node and its operands may do besides giving a value.
    pub effects: Effects,
    /// The height of the expression tree, which is 0 for a leaf.
    pub height: u16,
}

/// How the source wrote a literal.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Notation {
    Plain,
    /// An integer, as in `'a'`.
    Character,
    /// An integer, as in `0xFF`.
    Hex,
    /// A string, as in `line.cents`. Only such a string names a field of a declared record.
    FieldName,
    /// A string that is known to be a regular expression, and so can be compiled once.
    Regex,
}

#[derive(Debug, Clone)]
pub enum ExprKind {
    Int(i64),
    Float(f64),
    Bool(bool),
    Str(String),
    /// The flag is set where the value is not needed again, so that it can be moved.
    Local(LocalId, bool),
    Constant(FunctionId),
    Op(Op, Vec<Expr>),
}

#[derive(Debug, Clone, Copy, Default)]
pub struct Effects {
    pub can_fail: bool,
    /// Whether it does I/O, calls a function or uses shared data.
    pub has_side_effects: bool,
    /// Whether it changes a local in place.
    pub mutates_local: bool,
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

    /// The layout of a declared type, or of the one that it may be instead of `None`.
    pub fn declared(&self, ty: &Type) -> Option<&DeclaredType> {
        ty.without_null().as_declared().map(|declared| &self.types[declared.id.0])
    }

    /// Whether the type, or one that it leads to through any fields, passes the test.
    pub fn reaches(&self, ty: &Type, test: &impl Fn(&Type) -> bool) -> bool {
        crate::hir::reached(ty, |id| &self.types[id.0].definition).into_iter().any(test)
    }

    /// Whether a borrowed value of this type is an `Option` of a reference, as in `Option<&str>`.
    pub fn borrows_inside_option(&self, ty: &Type) -> bool {
        matches!(ty, Type::Nullable(_))
            && !ty.is_copy()
            && self.rules.dynamic == crate::hir::Dynamic::Value
    }

    /// Whether the value in an `Option` of this type is in a `Box`.
    pub fn is_boxed_in_option(&self, ty: &Type) -> bool {
        if let Type::Tuple(parts) = ty {
            parts.iter().any(|part| self.is_boxed_in_option(part))
        } else {
            ty.as_declared().is_some_and(|declared| self.types[declared.id.0].is_boxed_in_option)
        }
    }

    /// Whether a constant is a `const` in Rust, rather than a `static` built on first use.
    pub fn is_rust_const(&self, id: FunctionId) -> bool {
        let is_fixed = |ty: &Type| {
            self.is_plain_data(ty)
                && !ty.any(&|part| matches!(part, Type::Never | Type::Number | Type::Record(_)))
        };
        let ty = &self[id].result;
        !self[id].is_computed
            && (is_fixed(ty)
                || *ty == Type::Str
                || matches!(ty, Type::List(item) if is_fixed(item)))
    }

    /// Whether the type is `Copy` in Rust. Unlike [`Type::is_copy`], this looks into records.
    pub fn is_plain_data(&self, ty: &Type) -> bool {
        match ty {
            Type::Record(id) => {
                self.records[id.0].fields.iter().all(|(_, ty)| self.is_plain_data(ty))
            }
            Type::Declared(declared) => self.types[declared.id.0].is_plain_data,
            Type::MaybeUnset(_) | Type::Nullable(_) | Type::Tuple(_) => {
                ty.parts().all(|part| self.is_plain_data(part))
            }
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
            | Type::Dyn(_)
            | Type::Sized(_)
            | Type::Null
            | Type::Array(_)
            | Type::Cell(_)
            | Type::Instance(_)
            | Type::Host(_)
            | Type::IndexedStr
            | Type::Queue(_)
            | Type::Table(_)
            | Type::Memory => ty.is_copy(),
        }
    }

    /// Whether a value of the type may be made of very many allocations.
    pub fn is_scattered(&self, ty: &Type) -> bool {
        ty.any(&|part| match part {
            Type::List(item) | Type::Queue(item) | Type::Map(_, item) => {
                !self.is_plain_data(item) && **item != Type::Str
            }
            Type::Dyn(_) => self.rules.dynamic == crate::hir::Dynamic::Value,
            _ => self.declared(part).is_some_and(|declared| declared.is_unbounded),
        })
    }

    /// Whether a value of the type is costly to clone, but can be swapped for one that is not.
    pub fn has_empty_value(&self, ty: &Type) -> bool {
        has_empty_value(ty, &self.types)
    }

    pub fn ids(&self) -> impl Iterator<Item = FunctionId> + use<> {
        (0..self.functions.len()).map(FunctionId)
    }
}

/// [`Program::has_empty_value`], for a pass that is changing the program's functions.
pub fn has_empty_value(ty: &Type, types: &[DeclaredType]) -> bool {
    let has_bare_case = ty.as_declared().is_some_and(|declared| {
        let DeclaredType { definition, is_plain_data, .. } = &types[declared.id.0];
        !is_plain_data
            && declared.is_enum()
            && definition.cases.iter().any(|case| case.fields.is_empty())
    });
    let is_optional = matches!(ty, Type::Nullable(_)) && !ty.is_copy();
    let is_collection = matches!(
        ty,
        Type::Str
            | Type::IndexedStr
            | Type::List(_)
            | Type::Queue(_)
            | Type::Map(..)
            | Type::Dyn(_)
    );
    is_collection || has_bare_case || is_optional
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

impl Expr {
    pub fn leaf(kind: ExprKind, ty: Type, span: Span) -> Self {
        Self {
            kind,
            ty,
            span,
            is_checked: false,
            is_in_range: false,
            notation: Notation::Plain,
            effects: Effects::default(),
            height: 0,
        }
    }

    pub fn local(id: LocalId, ty: Type, span: Span) -> Self {
        Self::leaf(ExprKind::Local(id, false), ty, span)
    }

    pub fn int(value: i64, span: Span) -> Self {
        Self::leaf(ExprKind::Int(value), Type::Int, span)
    }

    pub fn null(span: Span) -> Self {
        Self::op(Op::Null, Vec::new(), Type::Null, span)
    }

    /// YAP's `None`.
    pub fn none(span: Span) -> Self {
        Self::op(Op::Null, Vec::new(), Type::none(), span)
    }

    pub fn text(text: String, span: Span) -> Self {
        Self::leaf(ExprKind::Str(text), Type::Str, span)
    }

    pub fn op(op: Op, args: Vec<Self>, ty: Type, span: Span) -> Self {
        let effects = Effects {
            can_fail: false,
            has_side_effects: op.has_side_effects(),
            mutates_local: op.mutates_local(),
        };
        let mut expr = Self { effects, ..Self::leaf(ExprKind::Op(op, Vec::new()), ty, span) };
        args.iter().for_each(|arg| expr.add_operand_effects(arg));
        if let ExprKind::Op(_, slot) = &mut expr.kind {
            *slot = args;
        }
        expr
    }

    /// Accounts for `arg` as one of this node's operands.
    pub fn add_operand_effects(&mut self, arg: &Self) {
        self.effects.can_fail |= arg.effects.can_fail;
        self.effects.has_side_effects |= arg.effects.has_side_effects;
        self.effects.mutates_local |= arg.effects.mutates_local;
        self.height = self.height.max(arg.height.saturating_add(1));
    }

    pub fn checked(self) -> Self {
        self.checked_if(true)
    }

    /// Marks this node as one that can raise a run-time error, if `can_fail` is true.
    pub fn checked_if(mut self, can_fail: bool) -> Self {
        self.is_checked |= can_fail;
        self.effects.can_fail |= can_fail;
        self
    }

    /// Takes the expression out, leaving a placeholder.
    pub fn take(&mut self) -> Self {
        std::mem::replace(self, Self::int(0, self.span))
    }

    pub fn is_pure(&self) -> bool {
        !(self.effects.can_fail || self.effects.has_side_effects || self.effects.mutates_local)
    }

    pub fn is_literal(&self) -> bool {
        matches!(
            self.kind,
            ExprKind::Int(_) | ExprKind::Float(_) | ExprKind::Bool(_) | ExprKind::Str(_)
        )
    }

    /// Whether this node itself calls a function of the program, directly or through a value.
    pub fn is_call(&self) -> bool {
        matches!(self.as_op(), Some((Op::Call(_), _))) || self.calls_value()
    }

    /// Whether this node is an indirect call, of a dynamic function value.
    pub fn calls_value(&self) -> bool {
        self.as_builtin().is_some_and(|call| call.builtin.effect == Effect::CallsOperand)
    }

    /// The operands, if this node is that operation.
    pub fn operands_of(&self, op: &Op) -> Option<&[Self]> {
        self.as_op().filter(|(own, _)| *own == op).map(|(_, args)| args)
    }

    pub fn is(&self, op: &Op) -> bool {
        self.operands_of(op).is_some()
    }

    pub fn as_local(&self) -> Option<LocalId> {
        if let ExprKind::Local(id, _) = self.kind { Some(id) } else { None }
    }

    pub fn as_int(&self) -> Option<i64> {
        if let ExprKind::Int(value) = self.kind { Some(value) } else { None }
    }

    pub fn as_text(&self) -> Option<&str> {
        if let ExprKind::Str(text) = &self.kind { Some(text) } else { None }
    }

    pub fn as_op(&self) -> Option<(&Op, &[Self])> {
        if let ExprKind::Op(op, args) = &self.kind { Some((op, args)) } else { None }
    }

    pub fn as_builtin(&self) -> Option<&BuiltinCall> {
        if let ExprKind::Op(Op::Builtin(call), _) = &self.kind { Some(call) } else { None }
    }

    /// The operands, if this node is a call of that built-in.
    pub fn args_of(&self, builtin: &Builtin) -> Option<&[Self]> {
        self.as_builtin().filter(|call| call.builtin == builtin).map(|_| self.args())
    }

    /// The start, the end and the step, if this node is a range.
    pub fn as_range(&self) -> Option<&[Self; 3]> {
        if let Some((Op::Range, bounds)) = self.as_op() { bounds.try_into().ok() } else { None }
    }

    pub fn args(&self) -> &[Self] {
        self.as_op().map_or(&[], |(_, args)| args)
    }

    pub fn args_mut(&mut self) -> &mut [Self] {
        if let ExprKind::Op(_, args) = &mut self.kind { args } else { &mut [] }
    }

    pub fn into_args(self) -> Vec<Self> {
        if let ExprKind::Op(_, args) = self.kind { args } else { Vec::new() }
    }

    /// Whether the two expressions are structurally equal, ignoring spans and types.
    pub fn is_same_as(&self, other: &Self) -> bool {
        match (&self.kind, &other.kind) {
            (ExprKind::Int(a), ExprKind::Int(b)) => a == b,
            (ExprKind::Float(a), ExprKind::Float(b)) => a.to_bits() == b.to_bits(),
            (ExprKind::Bool(a), ExprKind::Bool(b)) => a == b,
            (ExprKind::Str(a), ExprKind::Str(b)) => a == b,
            (ExprKind::Local(a, _), ExprKind::Local(b, _)) => a == b,
            (ExprKind::Constant(a), ExprKind::Constant(b)) => a == b,
            (ExprKind::Op(op, a), ExprKind::Op(other_op, b)) => {
                op == other_op
                    && a.len() == b.len()
                    && a.iter().zip(b).all(|(a, b)| a.is_same_as(b))
            }
            (
                ExprKind::Int(_)
                | ExprKind::Float(_)
                | ExprKind::Bool(_)
                | ExprKind::Str(_)
                | ExprKind::Local(..)
                | ExprKind::Constant(_)
                | ExprKind::Op(..),
                _,
            ) => false,
        }
    }
}
