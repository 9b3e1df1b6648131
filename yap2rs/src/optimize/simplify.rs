//! Simplifies conditions and branches, and removes statements that do nothing.
//!
//! ```text
//! before                                   after
//! not (a == b)                             a != b
//! if a { if b { f() } }                    if a and b { f() }
//! if c { } else { f() }                    if not c { f() }
//! if c { x = true } else { x = false }     x = c
//! contains(keys(m), k)                     contains(m, k)
//! ```
//!
//! Whatever can fail or has an effect must still be evaluated, in the same order and under the same
//! conditions. Only pure expressions are dropped.

use super::end_keys;
use crate::builtins::collections::{CONTAINS, KEYS, LEN, SLICE};
use crate::builtins::strings::{SPLIT, TEXT_FROM, TRIM};
use crate::builtins::{Overload, Pattern};
use crate::ir::{Block, Compare, Expr, ExprKind, Kinds, Op, Stmt, Type, prune};

pub fn block(stmts: &mut Block) {
    for mut stmt in std::mem::replace(stmts, Vec::with_capacity(stmts.len())) {
        stmt.exprs_mut().for_each(|expr| expr.rewrite(&mut simplify_node));
        stmt.blocks_mut().for_each(block);
        match stmt {
            Stmt::Eval(expr) => keep_effects(expr, stmts),
            Stmt::Assign(local, value) if value.as_local() == Some(local) => {}
            Stmt::If(arms, otherwise) => branches(arms, otherwise, stmts),
            Stmt::For(each) if end_keys::visits_only_first_key(&each) => {
                stmts.push(end_keys::with_first_key(*each))
            }
            Stmt::While(Some(condition), body)
                if matches!(condition.kind, ExprKind::Bool(true)) =>
            {
                stmts.push(Stmt::While(None, body))
            }
            Stmt::Trivia(_)
            | Stmt::Declare(_)
            | Stmt::Let(..)
            | Stmt::Assign(..)
            | Stmt::Match(..)
            | Stmt::While(..)
            | Stmt::For(_)
            | Stmt::Break
            | Stmt::Continue
            | Stmt::Restart
            | Stmt::Return(_)
            | Stmt::Stop(_) => stmts.push(stmt),
        }
    }
    prune(stmts);
}

/// Removes each `return` without a value that is the last thing the function does. Returns whether
/// it removed any.
pub fn drop_trailing_returns(block: &mut Block) -> bool {
    let Some(last) = block.iter().rposition(|stmt| !stmt.is_trivia()) else { return false };
    let mut has_dropped = false;
    if let Stmt::Return(None) = block[last] {
        block.remove(last);
        drop_trailing_returns(block);
        has_dropped = true;
    } else if let Stmt::If(..) | Stmt::Match(..) = block[last] {
        for arm in block[last].blocks_mut() {
            has_dropped |= drop_trailing_returns(arm);
        }
    }
    has_dropped
}

/// Appends to `out` the parts of an unused expression that can fail or have an effect.
fn keep_effects(expr: Expr, out: &mut Block) {
    match expr.as_op() {
        _ if expr.is_pure() => {}
        Some((Op::Store, [value, place])) if value.is_same_as(place) && place.is_pure() => {}
        Some((Op::And | Op::Or | Op::Conditional | Op::Coalesce, _)) => out.push(Stmt::Eval(expr)),
        Some((op, _)) if !expr.is_checked && !op.mutates_local() && !op.has_side_effects() => {
            expr.into_args().into_iter().for_each(|arg| keep_effects(arg, out))
        }
        _ => out.push(Stmt::Eval(expr)),
    }
}

/// Applies the peephole rules to one node, whose operands are already simplified.
fn simplify_node(expr: &mut Expr) {
    end_keys::node(expr);
    let ExprKind::Op(op, args) = &mut expr.kind else { return };
    match (op, args.as_mut_slice()) {
        (Op::Not, [operand]) => *expr = negated(operand.take()),
        (Op::Compare(compare), [left, right]) if left.ty == Type::Bool => {
            let (literal, other) = if left.is_literal() { (left, right) } else { (right, left) };
            if let ExprKind::Bool(literal) = literal.kind {
                *expr = if literal == (*compare == Compare::Eq) {
                    other.take()
                } else {
                    negated(other.take())
                };
            }
        }
        // `contains(keys(m), k)` is `contains(m, k)`, and the same for `len`.
        (Op::Builtin(call), [keys, rest @ ..])
            if [&CONTAINS, &LEN].contains(&call.builtin) && keys.args_of(&KEYS).is_some()
                && !keys.is_checked
                // A list of keys can be searched for any value, and a map only for a key.
                && rest.iter().all(|key| !key.effects.mutates_local && key.ty.kinds().is_within(Kinds::KEY) && !key.ty.is_never_dynamic()) =>
        {
            let is_for_maps = |overload: &&Overload| {
                matches!(overload.pattern(0), Pattern::Map) && !overload.can_fail
            };
            if let Some(overload) = call.builtin.overloads.iter().find(is_for_maps) {
                (call.overload, *keys) = (overload, keys.args_mut()[0].take());
            }
        }
        // `slice(s, n, len(s))` need not count the characters.
        (Op::Builtin(call), [text, start, end])
            if call.builtin == &SLICE
                && text.ty == Type::Str
                && text.is_pure()
                && start.is_literal()
                && end.args_of(&LEN).is_some_and(|args| args[0].is_same_as(text)) =>
        {
            let args = vec![text.take(), start.take()];
            *expr = Expr::builtin(&TEXT_FROM, args, expr);
        }
        // Splitting at white space ignores it at both ends, so `split(trim(s))` is `split(s)`.
        (Op::Builtin(call), [text]) if call.builtin == &SPLIT && text.args_of(&TRIM).is_some() => {
            *text = text.args_mut()[0].take()
        }
        _ => {}
    }
}

/// Returns the opposite of a condition, without a `not` where possible.
pub fn negated(mut condition: Expr) -> Expr {
    match &mut condition.kind {
        ExprKind::Bool(value) => *value = !*value,
        ExprKind::Op(Op::Not, args) => return args[0].take(),
        // Floats are excluded, because `not a < b` and `a >= b` differ if an operand is NaN.
        ExprKind::Op(Op::Compare(compare), args)
            if compare.is_equality()
                || matches!(args[0].ty, Type::Int | Type::Sized(_) | Type::Str) =>
        {
            *compare = compare.negated();
        }
        _ => {
            let span = condition.span;
            return Expr::op(Op::Not, vec![condition], Type::Bool, span);
        }
    }
    condition
}

/// Appends a simplified `if` to `out`. It flattens `else { if ... }`, removes empty arms from the
/// end, and merges a nested `if` into the last condition.
fn branches(mut arms: Vec<(Expr, Block)>, mut otherwise: Block, out: &mut Block) {
    if let [Stmt::If(more, rest)] = otherwise.as_mut_slice() {
        arms.append(more);
        otherwise = std::mem::take(rest);
    }
    while let Some((condition, body)) = arms.pop() {
        if !body.is_empty() {
            arms.push((condition, body));
            break;
        } else if otherwise.is_empty() {
            keep_effects(condition, &mut otherwise);
            if !otherwise.is_empty() {
                break;
            }
        } else {
            arms.push((negated(condition), std::mem::take(&mut otherwise)));
            break;
        }
    }
    let Some((condition, body)) = arms.last_mut() else { return out.append(&mut otherwise) };
    match (body.as_mut_slice(), otherwise.as_slice()) {
        ([Stmt::If(inner, rest)], []) if inner.len() == 1 && rest.is_empty() => {
            let (second, inner_body) = inner.remove(0);
            let span = second.span;
            *condition = Expr::op(Op::And, vec![condition.take(), second], Type::Bool, span);
            *body = inner_body;
        }
        ([yes], [no]) => {
            if let Some(merged) = merge_bools(condition, yes, no) {
                arms.pop();
                return branches(arms, vec![merged], out);
            }
        }
        _ => {}
    }
    out.push(Stmt::If(arms, otherwise));
}

/// Turns `if c { x = true } else { x = false }` into `x = c`, and the same for `return`.
fn merge_bools(condition: &mut Expr, yes: &Stmt, no: &Stmt) -> Option<Stmt> {
    let (target, first, second) = match (yes, no) {
        (Stmt::Return(Some(first)), Stmt::Return(Some(second))) => (None, first, second),
        (Stmt::Assign(local, first), Stmt::Assign(other, second)) if local == other => {
            (Some(*local), first, second)
        }
        _ => return None,
    };
    let value = match (&first.kind, &second.kind) {
        (ExprKind::Bool(true), ExprKind::Bool(false)) => condition.take(),
        (ExprKind::Bool(false), ExprKind::Bool(true)) => negated(condition.take()),
        _ => return None,
    };
    Some(match target {
        Some(local) => Stmt::Assign(local, value),
        None => Stmt::Return(Some(value)),
    })
}
