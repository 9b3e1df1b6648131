//! Rewrites the IR into the shapes that a Rust programmer would write. Meaning never changes.

mod coalesce;
mod constants;
mod in_place;
mod put_back;
mod rows;
mod tidy;

use crate::diagnostic::Diagnostic;
use crate::ir::Program;

/// Returns the faults of exported constants, which have no run time to fail in.
pub fn optimize(program: &mut Program) -> Vec<Diagnostic> {
    let faults = constants::settle(program);
    for function in &mut program.functions {
        coalesce::run(function);
        tidy::drop_last_returns(&mut function.body);
        tidy::block(&mut function.body);
        // Tidying drops statements that do nothing, which can leave another `return` last.
        while tidy::drop_last_returns(&mut function.body) {
            tidy::block(&mut function.body);
        }
        in_place::block(&mut function.body, &mut function.locals);
        put_back::run(function);
        rows::block(&mut function.body, &mut function.locals);
    }
    faults
}
