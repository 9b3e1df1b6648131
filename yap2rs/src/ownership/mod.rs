//! Decides, for values that behave as copies, where Rust can borrow or move them instead.
//!
//! It fills in each local's [`Usage`](crate::ir::Usage) and marks the reads that can move. What it
//! decides always passes the borrow checker: where it cannot be sure, the value is cloned.

mod borrows;
mod declare;
mod liveness;
mod params;
mod parts;
mod takes;

use crate::ir::{Expr, Op, Passing, Program};

pub fn decide(program: &mut Program) {
    for function in &mut program.functions {
        declare::run(function);
        parts::cut(function);
    }
    let signatures = params::decide(program);
    for function in &mut program.functions {
        takes::run(function, &signatures);
        let owners = borrows::decide(function, &signatures);
        liveness::run(function, &owners, &signatures);
    }
}

/// How each function takes its arguments and gives its result.
struct Signatures {
    owns: Vec<Vec<bool>>,
    returns_static_str: Vec<bool>,
}

impl Signatures {
    fn passing(&self, op: &Op, index: usize, operand: &Expr) -> Passing {
        match op {
            Op::Call(id) if !self.owns[id.0][index] => Passing::Borrow,
            _ => op.passing(index, operand),
        }
    }
}
