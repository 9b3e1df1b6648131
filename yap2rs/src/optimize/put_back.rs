//! Turns "copy an element out, change it, put it back" into a mutable borrow of the element.

use crate::ir::{self, Block, Expr, Function, Local, LocalId, Mode, Op, Stmt, UseIndex};

pub fn run(function: &mut Function) {
    let uses = UseIndex::of(function);
    block(&mut function.body, 0, &uses, &mut function.locals);
}

/// Returns the number of the statement after the block.
fn block(stmts: &mut Block, start: usize, uses: &UseIndex, locals: &mut [Local]) -> usize {
    let starts = uses.starts(start, stmts.len());
    let mut dropped = Vec::new();
    for first in 0..stmts.len() {
        stmts[first]
            .blocks_mut()
            .fold(starts[first] + 1, |start, inner| block(inner, start, uses, locals));
        let Stmt::Assign(local, value) = &stmts[first] else { continue };
        let entry = entry(value);
        let place = entry.as_ref().unwrap_or(value);
        let (local, mentions) = (*local, &uses.locals[local.0]);
        let is_part = place.height > 0
            && !place.ty.is_copy()
            && !place.effects.has_side_effects
            && !place.effects.mutates_local;
        if is_part
            && mentions.is_changed_in_place
            && mentions.first == starts[first]
            && let Ok(last) = starts[..stmts.len()].binary_search(&mentions.last)
            && last - first <= LONGEST
            && puts_back(&stmts[last], local, place)
            && leaves_alone(&stmts[first + 1..last], local, place)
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
            dropped.push(last);
        }
    }
    let end = starts[stmts.len()];
    dropped.sort_unstable();
    dropped.into_iter().rev().for_each(|index| drop(stmts.remove(index)));
    end
}

/// The `map[key]` of `get(map, key, default)`.
fn entry(value: &Expr) -> Option<Expr> {
    let (Op::OrElse, [found, default]) = value.as_op()? else { return None };
    let is_plain = matches!(found.as_op(), Some((Op::Find, _)))
        && value.is_pure()
        && !default.mentions(found.args()[0].root()?);
    is_plain.then(|| Expr::op(Op::Item, found.args().to_vec(), value.ty.clone(), value.span))
}

/// How many statements may stand between taking and putting back, which keeps the search linear.
const LONGEST: usize = 200;

fn puts_back(stmt: &Stmt, local: LocalId, place: &Expr) -> bool {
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

/// Whether the statements run to their end, and touch neither the container nor the way into it.
fn leaves_alone(stmts: &[Stmt], local: LocalId, place: &Expr) -> bool {
    let Some(root) =
        place.root().filter(|&root| !place.mentions(local) && !reads_on_the_way(place, root))
    else {
        return false;
    };
    let mut is_clear = true;
    ir::walk(stmts, &mut |stmt| {
        is_clear &= !matches!(stmt, Stmt::Break | Stmt::Continue | Stmt::Restart | Stmt::Return(_));
        is_clear &= stmt.target().is_none_or(|target| target != local && !place.mentions(target));
        stmt.for_each_local(&mut |other| is_clear &= other != root);
        is_clear &= !stmt.exprs().any(|expr| {
            expr.any(&|part| part.changed_local().is_some_and(|changed| place.mentions(changed)))
        });
    });
    is_clear
}

/// Whether an index in the place reads the container, which is borrowed by then.
fn reads_on_the_way(place: &Expr, root: LocalId) -> bool {
    place.args().split_first().is_some_and(|(base, steps)| {
        steps.iter().any(|step| step.mentions(root)) || reads_on_the_way(base, root)
    })
}
