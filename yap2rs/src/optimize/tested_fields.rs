//! Tests a field for `None` where it is, rather than in a variable that serves only that test.
//!
//! ```text
//! before                                 after
//! pivot = tree.right
//! if is_null(pivot) { return tree }      if is_null(tree.right) { return tree }
//! pivot_2 = unwrap(pivot)                pivot_2 = unwrap(tree.right)
//! ```
//!
//! The field can then be moved out on the path where `tree` is not needed whole. The three
//! statements must follow each other and hold every mention of the variable.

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
        if let [
            ..,
            Stmt::Assign(local, field),
            Stmt::If(arms, otherwise),
            Stmt::Assign(name, unwrap),
        ] = stmts.as_mut_slice()
            && let [(test, body)] = arms.as_mut_slice()
            && otherwise.is_empty()
            && ir::diverges(body)
            && uses.locals[local.0].count == 3
            && field.as_field_path().is_some_and(|(_, path)| path.len() == 1)
            && field.ty.without_null().as_declared().is_some()
            && !field.args()[0].ty.has_host_part()
            && !field.args()[0].ty.holds_host_item()
            && test.operands_of(&Op::IsNull).is_some_and(|args| args[0].as_local() == Some(*local))
            && unwrap.narrowed_value().and_then(Expr::as_local) == Some(*local)
        {
            test.args_mut()[0] = field.clone();
            unwrap.args_mut()[0] = field.clone();
            // That was true of the variable, but the field may be replaced while the name is in use.
            locals[name.0].ends_before_replacement = false;
            stmts.remove(stmts.len() - 3);
        }
    }
}
