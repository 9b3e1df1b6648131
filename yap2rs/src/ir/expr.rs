//! Expressions: how they are made and taken apart.

use super::{BuiltinCall, FunctionId, LocalId, Op, Type};
use crate::builtins::{Builtin, Effect};
use crate::source::Span;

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
    /// For a call that gives a reference, the operand that it borrows from. The ownership stage sets it.
    pub lender: Option<u32>,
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
            lender: None,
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

    /// The value before any conversion.
    pub fn unconverted(&self) -> &Self {
        self.operands_of(&Op::Convert).map_or(self, |args| &args[0])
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
