//! Merges a comprehension with the loop that it feeds, so that no list is built.
//!
//! ```text
//! before                            after
//! items = []                        for x in xs {
//! for x in xs {                         if x > 0 {
//!     if x > 0 { push(items, -x) }          item = -x
//! }                                         print(item)
//! for item in items {                   }
//!     print(item)                   }
//! }
//! ```
//!
//! The two loops then take turns, so the comprehension must be unable to fail or to do anything
//! that can be seen, and the body must not write what the comprehension reads. A `break` would
//! leave only the innermost clause, so a body that has one is merged only with a single clause.

use crate::builtins::collections::PUSH;
use crate::ir::{self, Block, For, Function, Local, LocalId, Op, Stmt};

pub fn run(function: &mut Function) {
    block(&mut function.body, &function.locals);
}

fn block(stmts: &mut Block, locals: &[Local]) {
    for mut stmt in std::mem::replace(stmts, Vec::with_capacity(stmts.len())) {
        stmt.blocks_mut().for_each(|inner| block(inner, locals));
        // In a comprehension that is fed by another, the empty result is made after the other's list.
        let skipped = usize::from(
            matches!(stmts.last(), Some(Stmt::Assign(_, empty)) if empty.operands_of(&Op::List).is_some_and(<[_]>::is_empty)),
        );
        let end = stmts.len() - skipped;
        match (&stmts[..end], stmt) {
            ([.., Stmt::Assign(list, _), producer @ Stmt::For(first)], Stmt::For(consumer))
                if first.is_comprehension
                    && locals[list.0].is_temporary
                    && consumer.source.as_local() == Some(*list)
                    && can_fuse(producer, *list, &consumer, locals) =>
            {
                let (list, mut fused) = (*list, stmts.remove(end - 1));
                stmts.remove(end - 2);
                splice(&mut fused, list, *consumer);
                stmts.push(fused);
            }
            (_, stmt) => stmts.push(stmt),
        }
    }
}

fn can_fuse(producer: &Stmt, list: LocalId, consumer: &For, locals: &[Local]) -> bool {
    let (mut is_invisible, mut clauses, mut pushes, mut read) = (true, 0, 0, Vec::new());
    ir::walk(std::slice::from_ref(producer), &mut |stmt| {
        let is_outermost = std::ptr::eq(stmt, producer);
        clauses += usize::from(matches!(stmt, Stmt::For(_)));
        pushes += usize::from(pushed_value(stmt, list).is_some());
        // The first source is evaluated before any turn, as it was.
        for expr in pushed_value(stmt, list)
            .into_iter()
            .chain(stmt.exprs().filter(|_| pushed_value(stmt, list).is_none() && !is_outermost))
        {
            is_invisible &= expr.is_pure();
            expr.walk(&mut |part| read.extend(part.as_local()));
        }
    });
    // Live ranges of one variable may have been merged, so it is enough to compare locals.
    let mut is_undisturbed = consumer.body.len() < 1000 && !locals[consumer.local.0].ty.has_hole();
    ir::walk(&consumer.body, &mut |stmt| {
        is_undisturbed &= stmt.target().is_none_or(|target| !read.contains(&target))
    });
    ir::walk_exprs(&consumer.body, &mut |part| {
        is_undisturbed &= part.changed_local().is_none_or(|changed| !read.contains(&changed))
    });
    is_invisible && is_undisturbed && pushes == 1 && (clauses == 1 || !ir::breaks(&consumer.body))
}

fn pushed_value(stmt: &Stmt, list: LocalId) -> Option<&ir::Expr> {
    let Stmt::Eval(push) = stmt else { return None };
    push.args_of(&PUSH).filter(|args| args[0].as_local() == Some(list)).map(|args| &args[1])
}

/// Puts the consumer's body in place of the `push`, which is the last statement at every level.
fn splice(stmt: &mut Stmt, list: LocalId, mut consumer: For) {
    if let Stmt::For(each) = stmt {
        each.is_comprehension = consumer.is_comprehension;
    }
    let Some(body) = stmt.blocks_mut().next() else { return };
    let Some(value) = body.last().and_then(|last| pushed_value(last, list)).cloned() else {
        return body.last_mut().into_iter().next().map_or((), |last| splice(last, list, consumer));
    };
    body.pop();
    match consumer.body.first_mut() {
        Some(Stmt::Assign(_, item)) if item.as_local() == Some(consumer.local) => *item = value,
        _ => body.push(Stmt::Assign(consumer.local, value)),
    }
    body.append(&mut consumer.body);
}
