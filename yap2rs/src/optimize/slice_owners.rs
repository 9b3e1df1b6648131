//! Gives an owner to a string or a list that a loop cuts down, so that the cuts can be borrowed.
//!
//! ```text
//! before                           after
//! rest = input()                   whole = input()
//! while rest != "" {               rest = whole
//!     rest = slice(rest, 1, n)     while rest != "" {
//! }                                    rest = slice(rest, 1, n)
//!                                  }
//! ```
//!
//! `ownership::cursors` then makes `rest` a reference. This pass changes no meaning.

use super::in_place::bind_to_temporary;
use crate::ir::{self, Block, Function, Local, Stmt, UseIndex};

pub fn run(function: &mut Function) {
    // For each local, whether a loop cuts it down, and how often it is given a new value.
    let (mut is_cut, mut new_values) =
        (vec![false; function.locals.len()], vec![0; function.locals.len()]);
    ir::walk(&function.body, &mut |stmt| match stmt {
        Stmt::Assign(local, value) if value.sliced_local() != Some(*local) => {
            new_values[local.0] += 1
        }
        Stmt::While(_, body) => ir::walk(body, &mut |inner| {
            if let Stmt::Assign(local, value) = inner {
                is_cut[local.0] |= value.sliced_local() == Some(*local);
            }
        }),
        _ => {}
    });
    if is_cut.contains(&true) {
        let uses = UseIndex::of(function);
        for (local, is_cut) in is_cut.iter_mut().enumerate() {
            *is_cut &= new_values[local] == 1 && !uses.locals[local].is_changed_in_place;
        }
        block(&mut function.body, &is_cut, &mut function.locals);
    }
}

fn block(stmts: &mut Block, is_cut: &[bool], locals: &mut Vec<Local>) {
    for mut stmt in std::mem::take(stmts) {
        stmt.blocks_mut().for_each(|inner| block(inner, is_cut, locals));
        if let Stmt::Assign(local, value) = &mut stmt
            && is_cut[local.0]
            && value.sliced_local().or(value.root()).is_none()
            && !value.is_literal()
        {
            bind_to_temporary("whole", value, stmts, locals);
        }
        stmts.push(stmt);
    }
}
