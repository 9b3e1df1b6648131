//! Hoists the lookup of a row of a nested list out of an innermost loop that changes data in place.
//!
//! ```text
//! before                        after
//! for j in 0..n {               grid_i = rt::row_mut(&mut grid, i)
//!     grid[i][j] = 0            for j in 0..n {
//! }                                 grid_i[j] = 0
//!                               }
//! ```
//!
//! LLVM cannot do this itself, because it must assume that a store to an element may change the
//! length of a row.
//!
//! The loop must not assign to the grid or change the index. If it changes the grid, it must use
//! the grid only through this one row, which is borrowed mutably. The hoisted lookup never fails: a
//! missing row is an error only when one of its elements is used, so every error stays where it
//! was.

use super::in_place::bind_to_temporary;
use crate::ir::{self, Block, Expr, ExprKind, Local, LocalId, Mode, Op, Stmt, Type};

/// A loop with more rows than this is left alone.
const MAX_ROWS: usize = 8;

pub fn block(stmts: &mut Block, locals: &mut Vec<Local>) {
    for mut stmt in std::mem::replace(stmts, Vec::with_capacity(stmts.len())) {
        stmt.blocks_mut().for_each(|inner| block(inner, locals));
        if matches!(&stmt, Stmt::For(each) if !each.is_comprehension)
            || matches!(stmt, Stmt::While(..))
        {
            hoist(&mut stmt, stmts, locals);
        }
        stmts.push(stmt);
    }
}

/// Hoists rows out of the loop `stmt`, appending their lookups to `before`.
fn hoist(stmt: &mut Stmt, before: &mut Block, locals: &mut Vec<Local>) {
    let (mut loops, mut assigned, mut changed) = (0, Vec::new(), Vec::new());
    ir::walk(std::slice::from_ref(stmt), &mut |inner| {
        loops += usize::from(matches!(inner, Stmt::For(_) | Stmt::While(..)));
        assigned.extend(inner.target());
    });
    // The hoisted lookup runs before the source of a `for`, so the source must change nothing.
    if loops > 1 || matches!(stmt, Stmt::For(each) if each.source.effects.mutates_local) {
        return;
    }
    let (mut rows, mut mentions): (Vec<(Expr, usize)>, Vec<LocalId>) = Default::default();
    for_each_repeated(stmt, &mut |expr| {
        expr.walk(&mut |part| {
            changed.extend(part.changed_local());
            mentions.extend(part.as_local());
            let Some(row) = row_of(part).filter(|_| rows.len() <= MAX_ROWS) else { return };
            match rows.iter_mut().find(|(other, _)| other.is_same_as(row)) {
                Some((_, uses)) => *uses += 1,
                None => rows.push((row.clone(), 1)),
            }
        });
    });
    let varies = |part: &Expr| {
        // An unchecked `Unwrap` may rely on a test inside the loop.
        part.is(&Op::Unwrap)
            || part
                .as_local()
                .is_some_and(|local| assigned.contains(&local) || changed.contains(&local))
    };
    if changed.is_empty() || rows.len() > MAX_ROWS {
        return;
    }
    for (row, uses) in rows {
        let Some(grid) =
            row.root().filter(|grid| !assigned.contains(grid) && !row.args()[1].any(&varies))
        else {
            continue;
        };
        let is_changed = changed.contains(&grid);
        if is_changed
            && (uses < mentions.iter().filter(|local| **local == grid).count()
                || !move_grid_out_of_loop_head(grid, stmt, before, locals))
        {
            continue;
        }
        let index = row.args()[1].as_local().map_or("row", |index| &locals[index.0].name);
        let mut local =
            Local::temporary(&format!("{}_{index}", locals[grid.0].name), row.ty.clone());
        local.usage.mode = Mode::Row;
        let read = Expr::local(LocalId(locals.len()), row.ty.clone(), row.span);
        before.push(Stmt::Assign(
            LocalId(locals.len()),
            Expr::op(Op::Row { is_changed }, row.args().to_vec(), row.ty.clone(), row.span),
        ));
        locals.push(local);
        for_each_repeated(stmt, &mut |expr| {
            expr.rewrite(&mut |part| {
                if row_of(part).is_some_and(|other| other.is_same_as(&row)) {
                    part.args_mut()[0] = read.clone();
                }
            });
        });
    }
}

/// For `grid[i][j]`, returns `grid[i]`, if `grid` is a local list of lists and both indices are
/// pure.
fn row_of(cell: &Expr) -> Option<&Expr> {
    let (Op::Item, [row, column]) = cell.as_op()? else { return None };
    let (Op::Item, [grid, index]) = row.as_op()? else { return None };
    let are_lists = matches!((&grid.ty, &row.ty), (Type::List(_), Type::List(_)));
    (are_lists && matches!(grid.kind, ExprKind::Local(..)) && index.is_pure() && column.is_pure())
        .then_some(row)
}

/// Visits the expressions that a loop evaluates on each iteration.
fn for_each_repeated(stmt: &mut Stmt, visit: &mut impl FnMut(&mut Expr)) {
    let stmts = if let Stmt::For(each) = stmt {
        each.body.as_mut_slice()
    } else {
        std::slice::from_mut(stmt)
    };
    ir::walk_mut(stmts, &mut |inner| inner.exprs_mut().for_each(&mut *visit));
}

/// Moves a bound such as `len(grid[i])` out of the head of a `for` into a temporary, so that it is
/// read before the row is borrowed. Returns `false` if the head still mentions the grid.
fn move_grid_out_of_loop_head(
    grid: LocalId,
    stmt: &mut Stmt,
    before: &mut Block,
    locals: &mut Vec<Local>,
) -> bool {
    let Stmt::For(each) = stmt else { return true };
    if each.source.as_range().is_some_and(|[start, _, step]| start.is_pure() && step.is_pure())
        && each.source.args()[1].mentions(grid)
    {
        bind_to_temporary("end", &mut each.source.args_mut()[1], before, locals);
    }
    !each.source.mentions(grid)
}
