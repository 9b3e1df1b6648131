//! Moves a field or an element out of its container with `std::mem::take`, instead of cloning it.
//!
//! ```text
//! before                             after
//! grid[i] = g(grid[i].clone());      grid[i] = g(take(&mut grid[i]));
//! ```
//!
//! This leaves an empty value behind, which nothing may read. So the operand must be the only
//! mention of the place in the new value, and the store then fills the gap. A field of an owned
//! local needs none of this, since Rust lets it be moved out and assigned again.

use super::Signatures;
use crate::ir::{self, DeclaredType, Expr, ExprKind, Function, Mode, Op, Passing, Stmt, Type};

pub(super) fn run(function: &mut Function, signatures: &Signatures, types: &[DeclaredType]) {
    let locals = &function.locals;
    ir::walk_mut(&mut function.body, &mut |stmt| {
        let Stmt::Eval(Expr { kind: ExprKind::Op(Op::Store, args), .. }) = stmt else { return };
        let [value, place] = args.as_mut_slice() else { return };
        let is_owned_field = place.as_field_path().is_some_and(|(local, path)| {
            path.len() == 1
                && locals[local.0].usage.mode == Mode::Owned
                && locals[local.0].usage.shared_by.is_none()
        });
        // After an error, the host would find the empty value in its own field.
        let is_hosts = place.any(&|part| part.ty.holds_host_item());
        if has_empty_value(&place.ty, types)
            && !is_hosts
            && !place.effects.has_side_effects
            && !is_owned_field
            && overlapping_mentions(value, place) == 1
            && !value.any(&|part| {
                part.as_local().is_some_and(|local| locals[local.0].ends_before_replacement)
            })
        {
            take_operand(value, place, signatures);
        }
    });
}

/// Whether `take` is worthwhile for the type: it is costly to clone, and has a value that is not.
fn has_empty_value(ty: &Type, types: &[DeclaredType]) -> bool {
    let has_bare_case = ty.as_declared().is_some_and(|declared| {
        let DeclaredType { definition, is_plain_data, .. } = &types[declared.id.0];
        !is_plain_data
            && declared.is_enum()
            && definition.cases.iter().any(|case| case.fields.is_empty())
    });
    let is_optional = matches!(ty, Type::Nullable(_)) && !ty.is_copy();
    matches!(ty, Type::Str | Type::List(_) | Type::Map(..)) || has_bare_case || is_optional
}

fn overlapping_mentions(value: &Expr, place: &Expr) -> usize {
    match value.as_field_path() {
        Some(_) => usize::from(value.overlaps(place)),
        None => value.args().iter().map(|arg| overlapping_mentions(arg, place)).sum(),
    }
}

/// Takes the place where it is an operand that is passed by value.
fn take_operand(value: &mut Expr, place: &Expr, signatures: &Signatures) {
    let ExprKind::Op(
        op @ (Op::Call(_) | Op::Builtin(..) | Op::Some | Op::Construct { .. }),
        operands,
    ) = &mut value.kind
    else {
        return;
    };
    for (index, operand) in operands.iter_mut().enumerate() {
        if !operand.is_same_as(place) {
            take_operand(operand, place, signatures);
        } else if matches!(signatures.passing(op, index, operand), Passing::Own | Passing::Reuse) {
            *operand = Expr::op(Op::Take, vec![operand.take()], place.ty.clone(), place.span);
        }
        value.effects.mutates_local |= operand.effects.mutates_local;
    }
}
