//! Rewrites the IR into the shapes that a Rust programmer would write.
//!
//! No pass changes what a program prints, or which error it raises and where. The passes run before
//! `ownership`, so every local is still set by `Stmt::Assign`: there is no `Let` or `Declare` yet.

mod coalesce;
mod constants;
mod element_borrows;
mod fuse_loops;
mod hoist_rows;
mod host;
mod in_place;
mod option_bindings;
mod simplify;
mod unchanged_strings;
mod unlink;
mod unpacking;

use crate::diagnostic::Diagnostic;
use crate::ir::Program;

/// Runs every pass. Returns an error for each exported constant whose evaluation fails, since a
/// Rust `const` cannot report one at run time, and for each opaque record that is made.
pub fn optimize(program: &mut Program) -> Vec<Diagnostic> {
    let mut faults = constants::evaluate(program);
    faults.extend(host::run(program));
    for function in &mut program.functions {
        coalesce::run(function);
        simplify::drop_trailing_returns(&mut function.body);
        simplify::block(&mut function.body);
        // Simplifying drops statements that do nothing, which can leave another `return` last.
        while simplify::drop_trailing_returns(&mut function.body) {
            simplify::block(&mut function.body);
        }
        unpacking::run(function);
        fuse_loops::run(function);
        unlink::run(function);
        option_bindings::run(function, &program.types);
        in_place::block(&mut function.body, &mut function.locals);
        element_borrows::run(function);
        hoist_rows::block(&mut function.body, &mut function.locals);
    }
    unchanged_strings::run(program);
    faults
}
