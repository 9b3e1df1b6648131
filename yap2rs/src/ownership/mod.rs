//! Decides where Rust can borrow or move a value that the source language copies.
//!
//! It declares each local, fills in its [`Usage`](crate::ir::Usage), and marks the reads that can
//! move. Codegen clones wherever an owned value is needed and the read is not marked. The result
//! must always pass the borrow checker, so a pass that is unsure leaves the clone.
//!
//! The order of the passes matters. `declare` adds the `Let` statements that the others look for,
//! `params` and `handover` fix the signatures that calls depend on, and `liveness` must know what `borrows` has
//! borrowed.

mod borrows;
mod cursors;
mod declare;
mod handover;
mod late_reads;
mod lending;
mod liveness;
mod params;
mod partial_moves;
mod parts;
mod results;

use crate::ir::{self, Expr, Function, LocalId, Mode, Op, Passing, Program, Stmt};

pub fn decide(program: &mut Program) {
    for function in &mut program.functions {
        declare::run(function);
        parts::split(function);
    }
    let mut signatures = params::decide(program);
    handover::improve(program, &mut signatures);
    params::apply(program, &mut signatures);
    let mut lenders = vec![None; program.functions.len()];
    for id in lending::callees_first(program) {
        lending::mark_calls(&mut program.functions[id.0], &lenders);
        decide_body(&mut program.functions[id.0], &signatures, &program.types);
        if let Some(lender) = lending::lender(&program[id], program) {
            lenders[id.0] = program[id]
                .params
                .iter()
                .position(|&param| param == lender)
                .map(|index| index as u32);
            program.functions[id.0].returning = ir::Returning::Part(lender);
        }
    }
}

fn decide_body(function: &mut Function, signatures: &Signatures, types: &[ir::DeclaredType]) {
    late_reads::run(function, signatures, types);
    partial_moves::run(function, signatures, types);
    borrow_and_move(function, signatures, types);
}

/// Decides the borrows and the moves. The value in an option that is about to be replaced is best
/// moved out, and only liveness tells whether it can be. If not, a second try borrows it.
fn borrow_and_move(function: &mut Function, signatures: &Signatures, types: &[ir::DeclaredType]) {
    let decide = |function: &mut Function, to_borrow: &[LocalId]| {
        let owners = borrows::decide(function, signatures, to_borrow);
        liveness::run(function, &owners, signatures, types);
    };
    let may_retry = function.locals.iter().any(|local| local.ends_before_replacement);
    let undecided = may_retry.then(|| (function.locals.clone(), function.body.clone()));
    decide(function, &[]);
    let Some(undecided) = undecided else { return };
    let mut cloned = Vec::new();
    ir::walk(&function.body, &mut |stmt| {
        if let Stmt::Let(local, value) = stmt
            && function[*local].ends_before_replacement
            && function[*local].usage.mode == Mode::Owned
            && !value.moves()
        {
            cloned.push(*local);
        }
    });
    if !cloned.is_empty() {
        (function.locals, function.body) = undecided;
        decide(function, &cloned);
    }
}

/// How each function takes its arguments and gives its result.
struct Signatures {
    /// For each function and parameter, whether it has to be passed by value.
    must_own: Vec<Vec<bool>>,
    /// For each function and parameter, whether the argument is passed by value.
    owns: Vec<Vec<bool>>,
    returning: Vec<ir::Returning>,
}

impl Signatures {
    /// Like [`Op::passing`], but it also knows the parameters of the program's own functions.
    fn passing(&self, op: &Op, index: usize, operand: &Expr) -> Passing {
        let callee_borrows = matches!(op, Op::Call(id) if !self.owns[id.0][index]);
        if callee_borrows { Passing::Borrow } else { op.passing(index, operand) }
    }
}
