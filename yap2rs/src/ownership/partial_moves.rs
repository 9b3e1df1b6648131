//! Moves a field or an element out of its container with `std::mem::take`, instead of cloning it.
//!
//! ```text
//! before                             after
//! let result = f();                  let mut result = f();
//! xs = result.xs.clone();            xs = take(&mut result.xs);
//!
//! grid[i] = g(grid[i].clone());      grid[i] = g(take(&mut grid[i]));
//! ```
//!
//! This leaves an empty string, list or map behind, which nothing may read. In the first form, the
//! rest of the block uses the record only through its other fields. In the second, the operand is
//! the only mention of the container in the new value, and the store then fills the gap.

use super::Signatures;
use crate::ir::{self, Expr, ExprKind, Function, Op, Passing, Stmt, Type};

pub(super) fn run(function: &mut Function, signatures: &Signatures) {
    if function.locals.iter().any(|local| matches!(local.ty, Type::Record(_))) {
        take_result_fields(&mut function.body, &function.locals);
    }
    take_overwritten_operands(function, signatures);
}

/// Rewrites `xs = result.xs` after `result = f()`, which is how a function returns several values.
fn take_result_fields(block: &mut [Stmt], locals: &[ir::Local]) {
    /// How many statements to search in each direction. The limit keeps the pass linear.
    const MAX_DISTANCE: usize = 100;
    for index in 0..block.len() {
        block[index].blocks_mut().for_each(|inner| take_result_fields(inner, locals));
        let (before, rest) = block.split_at_mut(index);
        let [Stmt::Assign(_, part), after @ ..] = rest else { continue };
        let Some((Op::Field(_), [record])) =
            part.as_op().filter(|_| has_default(&part.ty) && after.len() <= MAX_DISTANCE)
        else {
            continue;
        };
        let is_call_result = |local| {
            before.iter().rev().take(MAX_DISTANCE).any(|stmt| matches!(stmt, Stmt::Let(other, value) if *other == local && value.is_call()))
        };
        let Some(record) = record
            .as_local()
            .filter(|&local| is_call_result(local) && locals[local.0].usage.shared_by.is_none())
        else {
            continue;
        };
        let (mut mentions, mut of_other_fields) = (0, 0);
        ir::walk(after, &mut |stmt| {
            stmt.for_each_local(&mut |local| mentions += usize::from(local == record))
        });
        ir::walk_exprs(after, &mut |expr| {
            of_other_fields += usize::from(
                matches!(expr.as_op(), Some((Op::Field(_), [base])) if base.as_local() == Some(record))
                    && !expr.is_same_as(part),
            );
        });
        if mentions == of_other_fields {
            *part = taken(part);
        }
    }
}

/// Whether `take` is worthwhile for the type: it is costly to clone and has an empty default.
fn has_default(ty: &Type) -> bool {
    matches!(ty, Type::Str | Type::List(_) | Type::Map(..))
}

fn taken(place: &mut Expr) -> Expr {
    let (ty, span) = (place.ty.clone(), place.span);
    Expr::op(Op::Take, vec![place.take()], ty, span)
}

/// Lets `grid[i] = f(grid[i])` move the element into `f`, as `xs = f(xs)` does with a variable.
fn take_overwritten_operands(function: &mut Function, signatures: &Signatures) {
    ir::walk_mut(&mut function.body, &mut |stmt| {
        let Stmt::Eval(Expr { kind: ExprKind::Op(Op::Store, args), .. }) = stmt else { return };
        let [value, place] = args.as_mut_slice() else { return };
        let Some(root) =
            place.root().filter(|_| has_default(&place.ty) && !place.effects.has_side_effects)
        else {
            return;
        };
        let mut mentions = 0;
        value.walk(&mut |part| mentions += usize::from(part.as_local() == Some(root)));
        let ExprKind::Op(op @ (Op::Call(_) | Op::Builtin(..)), operands) = &mut value.kind else {
            return;
        };
        for (index, operand) in operands
            .iter_mut()
            .enumerate()
            .filter(|(_, operand)| mentions == 1 && operand.is_same_as(place))
        {
            if matches!(signatures.passing(op, index, operand), Passing::Own | Passing::Reuse) {
                *operand = taken(operand);
            }
        }
    });
}
