//! Removes the tuple from an unpacking of a tuple literal, so that its parts need not be copied.
//!
//! ```text
//! before                      after
//! parts = (xs[j], xs[i])      swap_items(xs, j, i)
//! xs[i] = parts.0
//! xs[j] = parts.1
//!
//! parts = (head, 0)           node = head
//! node = parts.0              count = 0
//! count = parts.1
//! ```
//!
//! In the first form, the places must be two elements of one list, with pure indices, or two parts
//! that Rust can borrow together. A bad index is then reported at the first element, whichever of
//! the two it is. In the second, no part may read a variable that is set before it.

use crate::ir::{self, Block, Expr, Function, Op, Stmt, Type};

pub fn run(function: &mut Function) {
    if function.locals.iter().any(|local| local.is_unpacked) {
        block(&mut function.body, &mut function.locals);
    }
}

fn block(stmts: &mut Block, locals: &mut [ir::Local]) {
    (0..stmts.len()).for_each(|index| keep_in_options(&mut stmts[index..], locals));
    for mut stmt in std::mem::take(stmts) {
        stmt.blocks_mut().for_each(|inner| block(inner, locals));
        stmts.push(stmt);
        if let Some(swap) = stmts.last_chunk().and_then(|last| as_swap(last, locals)) {
            stmts.truncate(stmts.len() - 3);
            stmts.push(Stmt::Eval(swap));
        } else {
            assign_in_turn(stmts, locals);
        }
    }
}

/// Where the statements start by unpacking a tuple literal, leaves in its option each part that a
/// test has taken out of one only for its target to put it back.
fn keep_in_options(stmts: &mut [Stmt], locals: &mut [ir::Local]) {
    let [Stmt::Assign(whole, tuple), rest @ ..] = stmts else { return };
    if !locals[whole.0].is_unpacked || !tuple.is(&Op::Tuple) {
        return;
    }
    let (whole, count) = (*whole, tuple.args().len());
    // With a statement for each part, these are all the mentions of the tuple.
    let is_set_from = |(index, stmt): (usize, &Stmt)| {
        stmt.exprs()
            .any(|expr| expr.any(&|part| part.as_field_path() == Some((whole, vec![index]))))
    };
    let Some(assignments) =
        rest.get_mut(..count).filter(|stmts| stmts.iter().enumerate().all(is_set_from))
    else {
        return;
    };
    for (index, stmt) in assignments.iter_mut().enumerate() {
        let Some(expr) = stmt.exprs_mut().next() else { continue };
        let value = if expr.is(&Op::Store) { &mut expr.args_mut()[0] } else { expr };
        let is_rewrapped = value
            .operands_of(&Op::Some)
            .is_some_and(|part| part[0].as_field_path() == Some((whole, vec![index])));
        let part = &mut tuple.args_mut()[index];
        if is_rewrapped && part.narrowed_value().is_some_and(|option| option.ty == value.ty) {
            *part = part.args_mut()[0].take();
            *value = Expr { ty: part.ty.clone(), ..value.args_mut()[0].take() };
        }
    }
    tuple.ty = Type::Tuple(tuple.args().iter().map(|part| part.ty.clone()).collect());
    locals[whole.0].ty = tuple.ty.clone();
    for expr in assignments.iter_mut().flat_map(Stmt::exprs_mut) {
        expr.rewrite(&mut |part| {
            if part.as_local() == Some(whole) {
                part.ty = tuple.ty.clone();
            }
        });
    }
}

/// Rewrites the unpacking that ends the statements, if it only sets variables.
fn assign_in_turn(stmts: &mut Block, locals: &[ir::Local]) -> Option<()> {
    let Some(Stmt::Assign(_, last)) = stmts.last() else { return None };
    let (whole, _) = last.as_field_path().filter(|(whole, _)| locals[whole.0].is_unpacked)?;
    let start = stmts.len().checked_sub(locals[whole.0].ty.parts().count() + 1)?;
    let [Stmt::Assign(local, tuple), assignments @ ..] = &stmts[start..] else { return None };
    let parts = tuple.operands_of(&Op::Tuple).filter(|_| *local == whole)?;
    let assignment = |(index, stmt): (usize, &Stmt)| match stmt {
        Stmt::Assign(target, part)
            if part.as_field_path() == Some((whole, vec![index]))
                && !parts[index + 1..].iter().any(|later| later.mentions(*target)) =>
        {
            Some(Stmt::Assign(*target, parts[index].clone()))
        }
        _ => None,
    };
    let assignments: Block =
        assignments.iter().enumerate().map(assignment).collect::<Option<_>>()?;
    stmts.truncate(start);
    // An assignment of a variable to itself does nothing, and rustc warns of it.
    stmts.extend(assignments.into_iter().filter(
        |stmt| !matches!(stmt, Stmt::Assign(target, value) if value.as_local() == Some(*target)),
    ));
    Some(())
}

fn as_swap(stmts: &[Stmt; 3], locals: &[ir::Local]) -> Option<Expr> {
    let [Stmt::Assign(whole, tuple), Stmt::Eval(first), Stmt::Eval(second)] = stmts else {
        return None;
    };
    let [a, b] = tuple.operands_of(&Op::Tuple).filter(|_| locals[whole.0].is_unpacked)? else {
        return None;
    };
    let stores = |store: &Expr, part: usize, place: &Expr| matches!(store.operands_of(&Op::Store), Some([value, target]) if value.as_field_path() == Some((*whole, vec![part])) && target.is_same_as(place));
    if !stores(first, 0, b)
        || !stores(second, 1, a)
        || tuple.effects.has_side_effects
        || tuple.effects.mutates_local
    {
        return None;
    }
    if let (Some([list, i]), Some([other, j])) =
        (a.operands_of(&Op::Item), b.operands_of(&Op::Item))
        && list.is_same_as(other)
    {
        let are_plain = matches!(list.ty, Type::List(_))
            && [i, j].iter().all(|index| index.is_pure() && !index.overlaps(list));
        return are_plain.then(|| {
            Expr::op(Op::SwapItems, vec![list.clone(), i.clone(), j.clone()], Type::Unit, a.span)
                .checked()
        });
    }
    let borrow =
        |place: &Expr| Expr::op(Op::BorrowMut, vec![place.clone()], place.ty.clone(), place.span);
    (!a.overlaps(b) && !b.overlaps(a))
        .then(|| Expr::op(Op::Swap, vec![borrow(a), borrow(b)], Type::Unit, a.span))
}
