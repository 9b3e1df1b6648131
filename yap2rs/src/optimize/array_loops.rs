//! Turns the counting loop that a front end makes for `for x in array` back into a `for`.
//!
//! ```text
//! before                            after
//! items = a                         for x in a.elements() {
//! index = 0                             ...
//! while index < size(items) {       }
//!     x = get!(items, index)
//!     index = index + 1
//!     ...
//! }
//! ```
//!
//! The evaluator runs the first form, since its own `for` visits only lists. Both see the elements
//! that the body adds. The two locals must be mentioned nowhere else.

use crate::builtins::Spelling;
use crate::builtins::collections::ELEMENTS;
use crate::ir::{self, Block, Compare, Expr, For, Function, Op, Stmt, Type, UseIndex};
use crate::runtime::index::method;

pub fn run(function: &mut Function) {
    if function.locals.iter().any(|local| matches!(local.ty, Type::Array(_))) {
        let uses = UseIndex::of(function);
        block(&mut function.body, &uses);
    }
}

fn block(stmts: &mut Block, uses: &UseIndex) {
    for mut stmt in std::mem::take(stmts) {
        stmt.blocks_mut().for_each(|inner| block(inner, uses));
        match as_for(stmts, &stmt, uses) {
            Some(each) => {
                stmts.truncate(stmts.len() - 2);
                stmts.push(Stmt::For(Box::new(each)));
            }
            None => stmts.push(stmt),
        }
    }
}

fn as_for(before: &[Stmt], stmt: &Stmt, uses: &UseIndex) -> Option<For> {
    let (
        [.., Stmt::Assign(items, array), Stmt::Assign(index, zero)],
        Stmt::While(Some(test), body),
    ) = (before, stmt)
    else {
        return None;
    };
    let [Stmt::Assign(local, read), Stmt::Assign(stepped, step), rest @ ..] = body.as_slice()
    else {
        return None;
    };
    let calls = |expr: &Expr, method| {
        expr.as_builtin().is_some_and(|call| call.spelling() == Spelling::Method(method))
            && expr.args()[0].as_local() == Some(*items)
    };
    let [counter, size] = test.operands_of(&Op::Compare(Compare::Lt))? else { return None };
    let is_counting = zero.as_int() == Some(0)
        && [counter, read.args().get(1)?, step.args().first()?]
            .iter()
            .all(|read| read.as_local() == Some(*index))
        && (stepped, step.as_builtin()?.spelling(), step.args().get(1)?.as_int())
            == (index, Spelling::StdMethod("wrapping_add"), Some(1));
    let mut mentions = 1;
    ir::walk(rest, &mut |inner| {
        inner.for_each_local(&mut |other| mentions += usize::from(other == *local))
    });
    let are_private = [(items, 3), (index, 5), (local, mentions)]
        .iter()
        .all(|(local, count)| uses.locals[local.0].count == *count);
    (is_counting && are_private && calls(size, method::size) && calls(read, method::read_item))
        .then(|| {
            let mut source = Expr::builtin(&ELEMENTS, vec![array.clone()], read);
            (source.ty, source.effects.has_side_effects) = (Type::list(read.ty.clone()), true);
            For {
                local: *local,
                source,
                borrows: false,
                is_comprehension: false,
                body: rest.to_vec(),
            }
        })
}
