//! Keeps a string or a list from being copied each time that it is cut down to a slice of itself.
//!
//! ```text
//! before                           after
//! rest = input()                   whole = input()
//! while rest != "" {               rest = whole
//!     rest = slice(rest, 1, n)     while rest != "" {
//! }                                    rest = slice(rest, 1, n)
//!                                  }
//!
//! push(queue, x)                   push(queue, x)
//! queue = slice(queue, 1, n)       keep_range(queue, 1, n)
//! ```
//!
//! In the first, `ownership::cursors` then makes `rest` a reference. That cannot be done for a list
//! that also changes in place or is a field, so such a list is cut in place.

use super::in_place::bind_to_temporary;
use crate::builtins::collections::{KEEP_RANGE, SLICE};
use crate::ir::{self, Block, Expr, Function, Local, LocalId, Op, Stmt, Type, UseIndex};

pub fn run(function: &mut Function) {
    let mut has_slice = false;
    ir::walk_exprs(&function.body, &mut |expr| {
        has_slice |= expr.returns(crate::builtins::Returns::Slice)
    });
    if !has_slice {
        return;
    }
    // For each local, whether a loop cuts it down, and how often it is given a new value.
    let count = function.locals.len();
    let (mut needs_owner, mut new_values) = (vec![false; count], vec![0; count]);
    ir::walk(&function.body, &mut |stmt| match stmt {
        Stmt::Assign(local, value) if value.sliced_local() != Some(*local) => {
            new_values[local.0] += 1
        }
        Stmt::While(_, body) => ir::walk(body, &mut |inner| {
            if let Stmt::Assign(local, value) = inner {
                needs_owner[local.0] |= value.sliced_local() == Some(*local);
            }
        }),
        _ => {}
    });
    let uses = UseIndex::of(function);
    for (local, needs_owner) in needs_owner.iter_mut().enumerate() {
        *needs_owner &= new_values[local] == 1 && !uses.locals[local].is_changed_in_place;
    }
    block(&mut function.body, &needs_owner, &uses, &mut function.locals);
}

fn block(stmts: &mut Block, needs_owner: &[bool], uses: &UseIndex, locals: &mut Vec<Local>) {
    for mut stmt in std::mem::take(stmts) {
        stmt.blocks_mut().for_each(|inner| block(inner, needs_owner, uses, locals));
        if let Some(cut) = cut_in_place(&stmt, |local| uses.locals[local.0].is_changed_in_place) {
            stmt = Stmt::Eval(cut);
        } else if let Stmt::Assign(local, value) = &mut stmt
            && needs_owner[local.0]
            && value.sliced_local().or(value.root()).is_none()
            && !value.is_literal()
        {
            bind_to_temporary("whole", value, stmts, locals);
        }
        stmts.push(stmt);
    }
}

fn cut_in_place(stmt: &Stmt, is_changed: impl Fn(LocalId) -> bool) -> Option<Expr> {
    let value = match stmt {
        Stmt::Assign(local, value)
            if is_changed(*local) && value.args().first()?.as_local() == Some(*local) =>
        {
            value
        }
        Stmt::Eval(store) => {
            let [value, place] = store.operands_of(&Op::Store)? else { return None };
            Some(value).filter(|_| {
                place.as_field_path().is_some()
                    && value.args().first().is_some_and(|list| list.is_same_as(place))
            })?
        }
        _ => return None,
    };
    let args = value
        .args_of(&SLICE)
        .filter(|args| matches!(args[0].ty, Type::List(_)) && !value.effects.mutates_local)?;
    Some(Expr { ty: Type::Unit, ..Expr::builtin(&KEEP_RANGE, args.to_vec(), value) })
}
