//! The operations of the IR, and how each takes its operands.

use super::{Arith, Builtin, Compare, Expr, ExprKind, FunctionId, LocalId, Overflow, Type};
use crate::hir::{Action, Case, Operation, Takes};

/// What a node means. The types of its operands say which Rust suits it.
///
/// A *place* is a local under any number of `Item`, `Field` and `Need` nodes.
#[derive(Debug, Clone, PartialEq)]
pub enum Op {
    List,
    /// Keys and values in turn.
    Map,
    /// The index of the field that each operand sets.
    Record(Box<[usize]>),
    Some,
    None,
    /// The texts of the operands, joined.
    Format,
    /// The text of a float with this many decimals.
    Fixed(u16),
    /// Writes the texts of the operands.
    Print {
        newline: bool,
    },
    Call(FunctionId),

    /// On two operands of one type. An int or float divisor has been through `NonZero`.
    Arith(Arith, Overflow),
    Negate(Overflow),
    NonZero,
    Compare(Compare),
    Not,
    And,
    Or,

    /// Changes the representation of a value to the node's type, and never the value.
    Convert,
    ToFloat,
    /// Passes on a dynamic value that can be a key.
    AsKey,
    /// The value of the optional variable of this name.
    Need(Box<str>),
    /// The optional result of the function of this name.
    Returned(Box<str>),

    /// An element of a list or a value of a map.
    Item,
    Field(usize),
    /// A copy of a map's value, as an optional.
    Find,
    OrElse,
    /// What a loop over a dynamic value visits.
    Members,

    /// `[value, place]`: the value is evaluated first.
    Store,
    /// `[place, key, value]`: sets a key of a map, or an element of a dynamic value.
    Put,
    /// `[place, operand]`: `place = place op operand`, done in place.
    Modify(Arith),
    /// The same, for a routine that is this Rust operator.
    Compound(&'static str),
    /// `[place, key, initial, operand]`: `Modify` on a map's value, which starts as `initial`.
    Update(Arith),
    /// `[grid, index]`: a row whose absence is an error only when one of its items is used.
    Row {
        is_changed: bool,
    },
    /// `[place]`: the place itself, for a local through which it is changed.
    Lend,
    /// `[place, key, default]`: the same for a map's value, which is added if it is missing.
    LendEntry,
    /// `[place]`: the value of a place that is not read again before it is stored to.
    Take,

    /// The operands have the types that the built-in needs, and a changed one is a place.
    Builtin(Builtin, Overflow),

    /// Null, in the node's type.
    Null,
    IsNull,
    /// A nullable value that is not null, or else this error.
    Present(Box<str>),
    /// Makes a cell, an array or an instance, as the node's type says.
    New,
    /// `[cell]`, or `[instance]` for a field that changes.
    Load(Option<usize>),
    /// The same, with the new value as a second operand.
    Save(Option<usize>),
    /// A dynamic function. The operands are the last arguments of each of its calls.
    Closure(FunctionId),
    Native(Native),
    Routine(Routine),
}

/// A case of an operation that a front end has defined.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Routine {
    pub operation: &'static Operation,
    pub case: &'static Case,
    /// Whether it does I/O, or reads or changes shared data.
    pub acts: bool,
}

/// A built-in function as a dynamic value.
#[derive(Debug, Clone, PartialEq)]
pub struct Native {
    pub name: String,
    pub text: &'static str,
    pub operation: &'static Operation,
}

impl Routine {
    /// Whether it calls its first operand, and so takes the depth of the recursion too.
    pub fn is_call(&self) -> bool {
        self.case.takes == [Takes::Dynamic, Takes::Rest]
    }
}

impl Native {
    /// The support function of the operation's last case.
    pub fn function(&self) -> &'static str {
        if let Some(Case { action: Action::Function(name), .. }) = self.operation.cases.last() {
            name
        } else {
            ""
        }
    }
}

/// How an operation takes an operand.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Passing {
    /// It needs a value of its own.
    Own,
    /// It takes over the value's memory if the value is not needed again, and otherwise copies.
    Reuse,
    Borrow,
    /// The operand is a place, which it changes.
    Change,
}

impl Op {
    pub fn builtin(builtin: Builtin) -> Self {
        Self::Builtin(builtin, Overflow::Wrap)
    }

    pub fn acts(&self) -> bool {
        use Builtin::{AppendFile, FileExists, HasInput, Input, ReadFile, WriteFile};
        matches!(
            self,
            Self::Print { .. }
                | Self::Call(_)
                | Self::New
                | Self::Load(_)
                | Self::Save(_)
                | Self::Closure(_)
                | Self::Routine(Routine { acts: true, .. })
                | Self::Builtin(
                    HasInput | Input | ReadFile | WriteFile | AppendFile | FileExists,
                    _
                )
        )
    }

    pub fn changes(&self) -> bool {
        self.changed_operand().is_some()
    }

    pub fn changed_operand(&self) -> Option<usize> {
        match self {
            Self::Store => Some(1),
            Self::Put
            | Self::Modify(_)
            | Self::Compound(_)
            | Self::Update(_)
            | Self::Row { is_changed: true }
            | Self::Lend
            | Self::LendEntry
            | Self::Take => Some(0),
            Self::Builtin(builtin, _) if builtin.changes_in_place() => Some(0),
            _ => None,
        }
    }

    /// How operand `index` is taken. For a `Call`, the callee's parameter decides instead.
    pub fn passing(&self, index: usize, operand: &Expr) -> Passing {
        if self.changed_operand() == Some(index) {
            return Passing::Change;
        }
        let is_list = matches!(operand.ty, Type::List(_));
        match (self, index) {
            (Self::List | Self::Map | Self::Record(_) | Self::Some | Self::Returned(_), _)
            | (Self::OrElse | Self::Store | Self::Call(_), _)
            | (
                Self::Put | Self::Update(_) | Self::LendEntry | Self::Builtin(Builtin::Insert, _),
                2,
            )
            | (Self::Builtin(Builtin::Push, _), 1)
            | (Self::Builtin(Builtin::Repeat, _), 0) => Passing::Own,
            (Self::New | Self::Closure(_), _) | (Self::Save(_), 1) => Passing::Own,
            (Self::Routine(routine), _)
                if matches!(routine.case.takes(index), Takes::Element | Takes::Rest) =>
            {
                Passing::Own
            }
            (Self::Routine(routine), 0) if matches!(routine.case.action, Action::Consume(_)) => {
                Passing::Own
            }
            (Self::Put, 1) if !operand.ty.is_dyn() => Passing::Own,
            (Self::Convert, _) if !operand.ty.is_dyn() => Passing::Reuse,
            (
                Self::Arith(..)
                | Self::Format
                | Self::Builtin(Builtin::Sorted | Builtin::Reversed, _),
                0,
            ) => Passing::Reuse,
            (Self::Arith(..) | Self::Modify(_) | Self::Update(_), _) if is_list => Passing::Reuse,
            _ => Passing::Borrow,
        }
    }
}

impl Expr {
    /// The operands that this node's value may borrow from, rather than being a value of its own.
    pub fn lenders(&self) -> &[Self] {
        let Some((op, args)) = self.as_op() else { return &[] };
        match op {
            Op::Builtin(Builtin::Split, _) => args,
            Op::Item
            | Op::Field(_)
            | Op::Need(_)
            | Op::Present(_)
            | Op::AsKey
            | Op::Row { .. }
            | Op::Lend
            | Op::LendEntry
            | Op::Find => &args[..1],
            Op::Builtin(Builtin::Trim | Builtin::Lines | Builtin::Chars, _) => &args[..1],
            Op::Builtin(Builtin::Slice, _) if !self.ty.is_dyn() => &args[..1],
            Op::OrElse if self.is_list_or_empty() => &args[..1],
            Op::Convert if self.ty == Type::Str => args,
            _ => &[],
        }
    }

    /// Whether this is `get(map, key, [])`, which can borrow the list that it finds.
    pub fn is_list_or_empty(&self) -> bool {
        let Some((Op::OrElse, [found, default])) = self.as_op() else { return false };
        matches!((found.as_op(), default.as_op()), (Some((Op::Find, _)), Some((Op::List, []))))
    }

    /// Whether the value is a list of pieces of a string, which can be visited without building it.
    pub fn is_pieces(&self) -> bool {
        matches!(self.as_builtin(), Some((Builtin::Split | Builtin::Lines | Builtin::Chars, _)))
    }

    /// Visits the leaves that this value borrows from, or the node itself if it borrows nothing.
    pub fn for_each_root<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        match self.lenders() {
            [] => visit(self),
            lenders => lenders.iter().for_each(|lender| lender.for_each_root(visit)),
        }
    }

    /// The local at the start of a place.
    pub fn root(&self) -> Option<LocalId> {
        match &self.kind {
            ExprKind::Op(Op::Item | Op::Field(_) | Op::Need(_), args) => args[0].root(),
            _ => self.as_local(),
        }
    }

    /// The local that this very node changes in place.
    pub fn changed_local(&self) -> Option<LocalId> {
        let (op, args) = self.as_op()?;
        args[op.changed_operand()?].root()
    }
}
