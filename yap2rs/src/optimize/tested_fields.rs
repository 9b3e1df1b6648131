//! Tests a field for `None` where it is, rather than in a variable that serves only that test.
//!
//! ```text
//! before                                 after
//! pivot = tree.right
//! if is_null(pivot) { return tree }      if is_null(tree.right) { return tree }
//! pivot_2 = unwrap(pivot)                pivot_2 = unwrap(tree.right)
//! ```
//!
//! The same is done without the `if`, where the `unwrap` is checked. The field can then be moved out
//! on the path where `tree` is not needed whole. The statements must follow each other and hold every
//! mention of the variable.

use crate::ir::{self, Block, Expr, Function, Local, Op, Stmt, UseIndex};

pub fn run(function: &mut Function) {
    if function.locals.iter().any(|local| local.ty.without_null().as_declared().is_some()) {
        let uses = UseIndex::of(function);
        block(&mut function.body, &uses, &mut function.locals);
    }
}

fn block(stmts: &mut Block, uses: &UseIndex, locals: &mut [Local]) {
    for mut stmt in std::mem::take(stmts) {
        stmt.blocks_mut().for_each(|inner| block(inner, uses, locals));
        stmts.push(stmt);
        if let Some(index) = [2, 3].into_iter().find_map(|count| {
            let start = stmts.len().checked_sub(count)?;
            read_in_place(&mut stmts[start..], uses, locals).map(|()| start)
        }) {
            stmts.remove(index);
        }
    }
}

/// Rewrites the statements after the first, if that makes the first needless.
fn read_in_place(stmts: &mut [Stmt], uses: &UseIndex, locals: &mut [Local]) -> Option<()> {
    let count = stmts.len();
    let [Stmt::Assign(local, field), tests @ .., Stmt::Assign(name, unwrap)] = stmts else {
        return None;
    };
    let reads_it = |node: &Expr, op: &Op| {
        node.operands_of(op).is_some_and(|args| args[0].as_local() == Some(*local))
    };
    let is_own_field = field.as_field_path().is_some_and(|(_, path)| path.len() == 1)
        && field.ty.without_null().as_declared().is_some()
        && !field.args()[0].ty.has_host_part()
        && !field.args()[0].ty.holds_host_item();
    if !is_own_field || uses.locals.get(local.0)?.count != count || !reads_it(unwrap, &Op::Unwrap) {
        return None;
    }
    match tests {
        [] if unwrap.is_checked => {}
        [Stmt::If(arms, otherwise)] if otherwise.is_empty() && !unwrap.is_checked => {
            match arms.as_mut_slice() {
                [(test, body)] if ir::diverges(body) && reads_it(test, &Op::IsNull) => {
                    test.args_mut()[0] = field.clone()
                }
                _ => return None,
            }
        }
        _ => return None,
    }
    unwrap.args_mut()[0] = field.clone();
    // That was true of the variable, but the field may be replaced while the name is in use.
    locals[name.0].ends_before_replacement = false;
    Some(())
}
