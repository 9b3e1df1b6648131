//! Chooses how a string or a list is held by how it is used.
//!
//! ```text
//! use                                     becomes
//! `s[i]`, `slice` or `len`, repeatedly    `rt::Text`, which knows where its characters start
//! `p.rest: slice(p.rest, 1, n)`           `rt::Text`, whose parts share its characters
//! `remove(xs, 0)`, `insert(xs, 0, v)`     `VecDeque`
//! ```
//!
//! What changes is the type of a *slot*: a local, a function's result or a field, or the elements or
//! tuple parts of one. Wherever a value passes between two representations, a conversion is added, so any choice
//! is right, except that a place which is changed must keep the type that the change needs. The
//! choice, which `survey` makes, aims never to convert where the program did less than linear work.
//!
//! Both `survey` and `rewrite` learn what a node does with its operands from [`Use`] and [`Source`].

mod classes;
mod rewrite;
mod survey;

use crate::builtins::collections::{
    CONTAINS, INSERT, KEEP_RANGE, KEYS, LAST, LEN, POP, PREPEND, PUSH, REMOVE, SLICE,
};
use crate::builtins::{Pattern, Returns, Spelling};
use crate::ir::{
    self, Arith, Expr, ExprKind, Function, FunctionId, LocalId, Op, Program, RecordId, Role, Type,
};
use crate::types::TypeId;

pub fn choose(program: &mut Program) {
    let mut may_gain = false;
    for function in &program.functions {
        ir::walk_exprs(&function.body, &mut |expr| {
            may_gain |= reading(expr).is_some() || shifts(expr) || is_cut(expr)
        });
    }
    if may_gain {
        let types = survey::run(program);
        rewrite::run(program, &types);
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Slot {
    Local(FunctionId, LocalId),
    Result(FunctionId),
    Field(TypeId, usize),
    RecordField(RecordId, usize),
}

/// Where the value of a node is kept.
enum Source {
    Slot(Slot),
    /// It is the first operand.
    Operand,
    /// It is an element of the first operand.
    Element,
    /// It is the part with this index of the first operand, which is a tuple.
    Part(usize),
    /// It is a tuple of the operands.
    Tuple,
    /// It is made for the occasion, or is kept where no choice is made.
    Other,
}

/// What a node does with one of its operands.
enum Use {
    /// It takes the operand in any representation.
    AsItIs,
    /// It passes it for the parameter with this index.
    Argument(FunctionId, usize),
    Into(Slot),
    /// It makes it an element of the first operand.
    IntoElement,
    /// It assigns it to the second operand.
    Stored,
    /// It exchanges it with the other operand.
    Exchanged,
    /// It needs the plain value, and takes time in line with its whole size anyway.
    Whole,
    /// It needs the plain value, and may take no time.
    Plain,
    /// It changes the operand in a way that needs the plain type.
    Changed,
}

/// How much of a string's layout a read needs to know.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Reading {
    #[default]
    Nothing,
    Length,
    Position,
}

/// How the node reads the string that is its first operand, if an indexed string would serve it.
fn reading(expr: &Expr) -> Option<Reading> {
    expr.as_builtin()?.overload.specialised?;
    let (_, positions) =
        expr.args().split_first().filter(|(text, _)| text.ty.kinds() == ir::Kinds::STR)?;
    Some(match positions {
        [] if expr.ty == Type::Bool => Reading::Nothing,
        [] => Reading::Length,
        _ if positions.iter().all(Expr::is_literal) => Reading::Nothing,
        _ => Reading::Position,
    })
}

/// Whether the node moves every element of its list.
fn shifts(expr: &Expr) -> bool {
    let args = expr.args_of(&REMOVE).or(expr.args_of(&INSERT));
    args.is_some_and(|args| matches!(args[0].ty, Type::List(_)) && args[1].as_int() == Some(0))
        || expr.args_of(&KEEP_RANGE).is_some_and(|args| args[1].as_int() != Some(0))
        || expr.args_of(&PREPEND).is_some()
}

/// Whether the node gives a stretch of a string, as `slice` and `trim` do. A character is no stretch.
fn is_cut(expr: &Expr) -> bool {
    let is_character = expr.args().len() == 2 && reading(expr).is_some();
    expr.returns(Returns::Slice) && expr.ty == Type::Str && !is_character
}

fn is_collection(ty: &Type) -> bool {
    matches!(ty, Type::List(_) | Type::Queue(_) | Type::Map(..))
}

/// Whether the node is a built-in that works on a collection of any elements, without a look at them.
fn ignores_elements(expr: &Expr) -> bool {
    expr.as_builtin().is_some_and(|call| {
        let first = || &expr.args()[0].ty;
        [&LEN, &LAST, &PUSH, &PREPEND, &POP, &INSERT, &REMOVE, &KEEP_RANGE, &KEYS]
            .contains(&call.builtin)
            && is_collection(first())
            || call.builtin == &CONTAINS && matches!(first(), Type::Map(..))
    })
}

fn field_slot(record: &Type, field: usize) -> Option<Slot> {
    match record {
        Type::Declared(declared) if !declared.is_enum() => Some(Slot::Field(declared.id, field)),
        _ => record.as_record().map(|id| Slot::RecordField(id, field)),
    }
}

fn source(expr: &Expr, function: FunctionId) -> Source {
    match (&expr.kind, expr.args()) {
        (ExprKind::Local(local, _), _) => Source::Slot(Slot::Local(function, *local)),
        (ExprKind::Constant(id) | ExprKind::Op(Op::Call(id), _), _) => {
            Source::Slot(Slot::Result(*id))
        }
        (ExprKind::Op(Op::Tuple, _), _) => Source::Tuple,
        (ExprKind::Op(Op::Field(part), _), [base]) if matches!(base.ty, Type::Tuple(_)) => {
            Source::Part(*part)
        }
        (ExprKind::Op(Op::Field(field), _), [base]) => {
            field_slot(&base.ty, *field).map_or(Source::Other, Source::Slot)
        }
        (ExprKind::Op(Op::BorrowMut, _), _) => Source::Operand,
        (ExprKind::Op(Op::Item, _), [base, _]) if is_collection(&base.ty) => Source::Element,
        (ExprKind::Op(Op::Builtin(call), _), _)
            if ignores_elements(expr) && matches!(call.overload.result, Pattern::T) =>
        {
            Source::Element
        }
        _ => Source::Other,
    }
}

fn use_of(expr: &Expr, index: usize) -> Use {
    let Some((op, args)) = expr.as_op() else { return Use::Plain };
    let into_field = |field: usize| field_slot(&expr.ty, field).map_or(Use::Plain, Use::Into);
    let is_empty = |other: &Expr| {
        other.as_text() == Some("") || other.operands_of(&Op::List).is_some_and(<[_]>::is_empty)
    };
    match (op, index) {
        (Op::Call(callee), _) => Use::Argument(*callee, index),
        (Op::Construct { fields, .. } | Op::Record(fields), _) => into_field(fields[index]),
        (Op::New, _) => into_field(index),
        (Op::Swap, _) => Use::Exchanged,
        (Op::Tuple, _) => Use::AsItIs,
        (Op::Field(_), _) if matches!(args[0].ty, Type::Tuple(_)) => Use::AsItIs,
        _ if args[index].is(&Op::BorrowMut) => Use::Changed,
        (Op::Store, 0) => Use::Stored,
        (Op::Store | Op::BorrowMut, _) | (Op::Modify(Arith::Add), 0) => Use::AsItIs,
        (Op::Item | Op::Put, 0) if is_collection(&args[0].ty) => Use::AsItIs,
        (Op::Put, 2) if is_collection(&args[0].ty) => Use::IntoElement,
        (Op::Compare(compare), _) if compare.is_equality() && is_empty(&args[1 - index]) => {
            Use::AsItIs
        }
        (Op::Builtin(_), 0) if ignores_elements(expr) || reading(expr).is_some() => Use::AsItIs,
        (Op::Builtin(call), _)
            if ignores_elements(expr) && matches!(call.overload.pattern(index), Pattern::T) =>
        {
            Use::IntoElement
        }
        _ if op.changed_operand() == Some(index) => Use::Changed,
        (Op::Builtin(call), 0)
            if call.builtin == &CONTAINS && matches!(args[0].ty, Type::Queue(_)) =>
        {
            Use::AsItIs
        }
        (Op::Builtin(call), _)
            if call.builtin != &SLICE && !matches!(call.spelling(), Spelling::Path(_)) =>
        {
            Use::Whole
        }
        (Op::Format | Op::Print { .. }, _) => Use::Whole,
        _ => Use::Plain,
    }
}

/// Whether Rust code outside the program, or a dynamic call, depends on the function's signature.
fn fixed_signatures(program: &Program) -> Vec<bool> {
    let is_fixed = |function: &Function| {
        function.item.exported
            || function.item.rust_path.is_some()
            || function.role == Role::TopLevel
    };
    let mut fixed: Vec<bool> = program.functions.iter().map(is_fixed).collect();
    for function in &program.functions {
        ir::walk_exprs(&function.body, &mut |expr| {
            if let Some((Op::Closure(id), _)) = expr.as_op() {
                fixed[id.0] = true;
            }
        });
    }
    fixed
}
