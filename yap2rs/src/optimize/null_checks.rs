//! Drops the check that a reference is not null where a test has just shown that.
//!
//! ```text
//! before                                after
//! if not is_null(node) {                if not is_null(node) {
//!     print(require_non_null!(node).x)      print(unwrap(node).x)
//! }                                     }
//! ```
//!
//! `option_bindings` then makes an `if let` of it. Only locals count, which no call can change, and
//! only up to the first statement that assigns them. YAP needs none of this: its inference narrows.

use crate::ir::{self, Expr, ExprKind, LocalId, Op, Stmt};

/// `known` holds the locals that are not null at the start of the block.
pub fn block(stmts: &mut [Stmt], mut known: Vec<LocalId>) {
    for stmt in stmts {
        if matches!(stmt, Stmt::While(..) | Stmt::For(_)) {
            forget_assigned(stmt, &mut known);
        }
        stmt.exprs_mut().for_each(|expr| relax(expr, &known));
        let with = |known: &[LocalId], condition: &Expr, outcome: bool| {
            [known, &tested(condition, outcome)].concat()
        };
        match stmt {
            Stmt::If(arms, otherwise) => {
                let mut failed = known.clone();
                for (condition, body) in arms.iter_mut() {
                    block(body, with(&failed, condition, true));
                    failed.extend(tested(condition, false));
                }
                block(otherwise, failed.clone());
                if arms.iter().all(|(_, body)| ir::diverges(body)) {
                    known = failed;
                }
            }
            Stmt::While(Some(condition), body) => block(body, with(&known, condition, true)),
            _ => stmt.blocks_mut().for_each(|inner| block(inner, known.clone())),
        }
        forget_assigned(stmt, &mut known);
    }
}

fn forget_assigned(stmt: &Stmt, known: &mut Vec<LocalId>) {
    if !known.is_empty() {
        ir::walk(std::slice::from_ref(stmt), &mut |inner| {
            known.retain(|local| inner.target() != Some(*local))
        });
    }
}

/// The locals that are not null if the condition has this outcome.
fn tested(condition: &Expr, outcome: bool) -> Vec<LocalId> {
    let operands = condition.chain_of(if outcome { &Op::And } else { &Op::Or });
    operands.into_iter().filter_map(|test| test.rules_out_none(outcome)?.as_local()).collect()
}

fn relax(expr: &mut Expr, known: &[LocalId]) {
    match &mut expr.kind {
        ExprKind::Op(Op::RequireNonNull(_), args)
            if args[0].as_local().is_some_and(|local| known.contains(&local)) =>
        {
            *expr = Expr::op(Op::Unwrap, std::mem::take(args), expr.ty.clone(), expr.span);
        }
        ExprKind::Op(op @ (Op::And | Op::Or), args) => {
            relax(&mut args[0], known);
            // Only the nearest test is looked at, which keeps a long chain linear.
            let nearest = args[0].operands_of(op).map_or(&args[0], |earlier| &earlier[1]);
            let known = [known, &tested(nearest, *op == Op::And)].concat();
            relax(&mut args[1], &known);
        }
        _ => expr.args_mut().iter_mut().for_each(|arg| relax(arg, known)),
    }
}
