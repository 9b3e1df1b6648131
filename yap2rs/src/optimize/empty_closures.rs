//! Removes the function values that capture nothing and are only ever called.
//!
//! ```text
//! before                                  after
//! double = new DoubleClosure {}           apply(xs)
//! apply(xs, double)
//! function apply(xs, f) { double(..) }    function apply(xs) { double(..) }
//! ```
//!
//! The type of such a value names its function, so inference has made each call direct. The value is
//! needed only if something other than an unneeded local or parameter receives it.

use crate::ir::{self, Block, Expr, ExprKind, Local, Op, Program, Stmt, Type};

pub fn run(program: &mut Program) {
    let is_empty = |local: &Local| matches!(local.ty, Type::Instance(id) if program.records[id.0].fields.is_empty());
    // Only in a typed language can a struct with no fields be anything but a closure.
    if program.rules.is_typed || program.records.iter().all(|record| !record.fields.is_empty()) {
        return;
    }
    let mut unneeded: Vec<Vec<bool>> = program
        .functions
        .iter()
        .map(|function| function.locals.iter().map(is_empty).collect())
        .collect();
    while mark_needed(program, &mut unneeded) {}

    let dropped: Vec<Vec<bool>> = program
        .ids()
        .map(|id| program[id].params.iter().map(|param| unneeded[id.0][param.0]).collect())
        .collect();
    for (function, unneeded) in program.functions.iter_mut().zip(&unneeded) {
        function.params.retain(|param| !unneeded[param.0]);
        remove(&mut function.body, unneeded, &dropped);
    }
}

/// Whether nothing is lost if the value is not evaluated.
fn is_idle(value: &Expr) -> bool {
    value.is_pure() || value.is(&Op::New)
}

/// Clears the flag of each local that is read, or that is given a value with an effect. Returns
/// whether it cleared any.
fn mark_needed(program: &Program, unneeded: &mut [Vec<bool>]) -> bool {
    let mut needed = Vec::new();
    for id in program.ids() {
        let mut pending: Vec<&Expr> = Vec::new();
        ir::walk(&program[id].body, &mut |stmt| match stmt {
            Stmt::Assign(local, value) if unneeded[id.0][local.0] && is_idle(value) => {}
            _ => {
                needed.extend(stmt.target().map(|local| (id, local)));
                pending.extend(stmt.exprs());
            }
        });
        while let Some(expr) = pending.pop() {
            needed.extend(expr.as_local().map(|local| (id, local)));
            match expr.as_op() {
                Some((Op::Call(callee), args)) => {
                    for (arg, &param) in args.iter().zip(&program[*callee].params) {
                        if !unneeded[callee.0][param.0] || !is_idle(arg) {
                            needed.push((*callee, param));
                            pending.push(arg);
                        }
                    }
                }
                Some((Op::Closure(callee), args)) => {
                    needed.extend(program[*callee].params.iter().map(|&param| (*callee, param)));
                    pending.extend(args);
                }
                _ => pending.extend(expr.args()),
            }
        }
    }
    needed.into_iter().filter(|(id, local)| std::mem::take(&mut unneeded[id.0][local.0])).count()
        > 0
}

fn remove(block: &mut Block, unneeded: &[bool], dropped: &[Vec<bool>]) {
    block.retain(|stmt| stmt.target().is_none_or(|local| !unneeded[local.0]));
    let mut drop_arguments = |expr: &mut Expr| {
        if let ExprKind::Op(Op::Call(callee), args) = &mut expr.kind {
            let mut is_dropped = dropped[callee.0].iter();
            args.retain(|_| is_dropped.next() != Some(&true));
        }
    };
    for stmt in block {
        stmt.exprs_mut().for_each(|expr| expr.rewrite(&mut drop_arguments));
        stmt.blocks_mut().for_each(|inner| remove(inner, unneeded, dropped));
    }
}
