//! Rewrites the IR into the shapes that a Rust programmer would write.
//!
//! No pass changes what a program prints, or which error it raises and where. The passes run before
//! `ownership`, so every local is still set by `Stmt::Assign`: there is no `Let` or `Declare` yet.

mod array_loops;
mod coalesce;
mod constants;
mod cuts;
mod duplicates;
mod element_borrows;
mod empty_closures;
mod end_keys;
mod float_sums;
mod fuse_loops;
mod hoist_rows;
mod host;
mod in_place;
mod null_checks;
mod option_bindings;
mod ranges;
mod reach;
mod representations;
mod shared_appends;
mod simplify;
mod tested_fields;
mod unchanged_strings;
mod unlink;
mod unpacking;
mod unwrap_once;

use crate::diagnostic::Diagnostic;
use crate::ir::{Program, Type};

/// Runs every pass. Returns an error for each exported constant whose evaluation fails, since a
/// Rust `const` cannot report one at run time, and for each opaque record that is made.
pub fn optimize(program: &mut Program) -> Vec<Diagnostic> {
    let mut faults = constants::evaluate(program);
    faults.extend(host::run(program));
    empty_closures::run(program);
    shared_appends::run(program);
    duplicates::run(program);
    for function in &mut program.functions {
        array_loops::run(function);
        coalesce::run(function);
        float_sums::run(function);
        unwrap_once::run(function);
        simplify::drop_trailing_returns(&mut function.body);
        simplify::block(&mut function.body);
        // Simplifying drops statements that do nothing, which can leave another `return` last.
        while simplify::drop_trailing_returns(&mut function.body) {
            simplify::block(&mut function.body);
        }
        unpacking::run(function);
        fuse_loops::run(function);
        unlink::run(function);
        if program.rules.is_shared(&Type::ANY) {
            null_checks::block(&mut function.body, Vec::new());
        }

        option_bindings::run(function, &program.types);
        tested_fields::run(function);
        in_place::run(function);
        cuts::run(function);
    }
    representations::choose(program);
    for function in &mut program.functions {
        element_borrows::run(function);
        hoist_rows::block(&mut function.body, &mut function.locals);
        ranges::run(function);
        // With fewer checks whose order matters, more assignments can become updates.
        in_place::run(function);
    }
    unchanged_strings::run(program);
    faults
}
