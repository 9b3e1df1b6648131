//! Turns "copy an element out, change it, store it back" into a mutable borrow of the element.
//!
//! ```text
//! before                  after
//! row = grid[i]           row = &mut grid[i]
//! push(row, 1)            push(row, 1)
//! grid[i] = row
//! ```
//!
//! Changes now reach the container early, so nothing may observe it in between. The copy and the
//! store must be in one block, and be the first and the last mention of the local. The statements
//! between them must not jump, mention the container, assign to the local, or change a variable
//! that the index uses.

use crate::ir::{self, Block, Expr, Function, Local, LocalId, Mode, Op, Stmt, UseIndex};

pub fn run(function: &mut Function) {
    let uses = UseIndex::of(function);
    block(&mut function.body, 0, &uses, &mut function.locals);
}

/// Rewrites a block whose first statement has the number `start` in `uses`. Returns the number of
/// the statement after the block.
fn block(stmts: &mut Block, start: usize, uses: &UseIndex, locals: &mut [Local]) -> usize {
    let starts = uses.starts(start, stmts.len());
    let mut removed_stores = Vec::new();
    for first in 0..stmts.len() {
        stmts[first]
            .blocks_mut()
            .fold(starts[first] + 1, |start, inner| block(inner, start, uses, locals));
        let Stmt::Assign(local, value) = &stmts[first] else { continue };
        let entry = entry(value);
        let place = entry.as_ref().unwrap_or(value);
        let (local, mentions) = (*local, &uses.locals[local.0]);
        let is_element = place.height > 0
            && !place.ty.is_copy()
            && !place.effects.has_side_effects
            && !place.effects.mutates_local;
        if is_element
            && mentions.is_changed_in_place
            && mentions.first == starts[first]
            && let Ok(last) = starts[..stmts.len()].binary_search(&mentions.last)
            && last - first <= MAX_DISTANCE
            && stores_back(&stmts[last], local, place)
            && allows_borrow(&stmts[first + 1..last], local, place)
            && let Stmt::Assign(_, place) = &mut stmts[first]
        {
            let (ty, span) = (place.ty.clone(), place.span);
            *place = match entry {
                Some(entry) => Expr::op(
                    Op::BorrowEntry,
                    entry.into_args().into_iter().chain([place.args_mut()[1].take()]).collect(),
                    ty,
                    span,
                ),
                None => Expr::op(Op::BorrowMut, vec![place.take()], ty, span),
            };
            locals[local.0].usage.mode = Mode::BorrowedMut;
            removed_stores.push(last);
        }
    }
    let end = starts[stmts.len()];
    removed_stores.sort_unstable();
    removed_stores.into_iter().rev().for_each(|index| drop(stmts.remove(index)));
    end
}

/// For `get(map, key, default)`, returns `map[key]`, which is where the value is stored back.
fn entry(value: &Expr) -> Option<Expr> {
    let (Op::OrElse, [found, default]) = value.as_op()? else { return None };
    let is_simple_lookup = matches!(found.as_op(), Some((Op::Find, _)))
        && value.is_pure()
        && !default.mentions(found.args()[0].root()?);
    is_simple_lookup
        .then(|| Expr::op(Op::Item, found.args().to_vec(), value.ty.clone(), value.span))
}

/// The most statements from the copy to the store. The limit keeps the pass linear.
const MAX_DISTANCE: usize = 200;

/// Whether the statement is `place = local`.
fn stores_back(stmt: &Stmt, local: LocalId, place: &Expr) -> bool {
    let Stmt::Eval(change) = stmt else { return false };
    match (change.as_op(), place.as_op()) {
        (Some((Op::Store, [value, target])), _) => {
            value.as_local() == Some(local) && target.is_same_as(place)
        }
        (Some((Op::Put, [map, key, value])), Some((Op::Item, [base, index]))) => {
            value.as_local() == Some(local) && map.is_same_as(base) && key.is_same_as(index)
        }
        _ => false,
    }
}

/// Whether `local` can be a mutable borrow of `place` while these statements run.
fn allows_borrow(stmts: &[Stmt], local: LocalId, place: &Expr) -> bool {
    let Some(root) =
        place.root().filter(|&root| !place.mentions(local) && !index_reads_root(place, root))
    else {
        return false;
    };
    let mut is_allowed = true;
    ir::walk(stmts, &mut |stmt| {
        is_allowed &=
            !matches!(stmt, Stmt::Break | Stmt::Continue | Stmt::Restart | Stmt::Return(_));
        is_allowed &= stmt.target().is_none_or(|target| target != local && !place.mentions(target));
        stmt.for_each_local(&mut |other| is_allowed &= other != root);
        is_allowed &= !stmt.exprs().any(|expr| {
            expr.any(&|part| part.changed_local().is_some_and(|changed| place.mentions(changed)))
        });
    });
    is_allowed
}

/// Whether an index in the place reads the container, as in `xs[len(xs) - 1]`. Rust would refuse
/// that, because the container is already borrowed.
fn index_reads_root(place: &Expr, root: LocalId) -> bool {
    place.args().split_first().is_some_and(|(base, steps)| {
        steps.iter().any(|step| step.mentions(root)) || index_reads_root(base, root)
    })
}
