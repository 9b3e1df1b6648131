//! A plain interpreter of YAP, against which the compiler and its evaluator are both checked.
//!
//! It is written from the language's specification and shares no code with the compiler, not even
//! the parser. It infers no types and optimizes nothing, so it cannot repeat a fault of inference.
//! It diagnoses nothing ahead of time either: every mistake is found when its statement runs.
//!
//! A new kind of value is a variant of `value::Value`, a new construct is a variant in `syntax`,
//! and a new built-in function is a row in `builtins`.

mod builtins;
mod interpreter;
mod lexer;
mod operators;
mod parser;
mod syntax;
mod tests;
mod text;
mod value;
mod world;

use crate::support::Ran;
use std::collections::BTreeSet;
use std::path::Path;

pub use builtins::names as builtin_names;

#[derive(Clone, Copy)]
pub struct Settings {
    /// Whether integer overflow is an error, as under `--overflow trap`.
    pub traps_overflow: bool,
    /// How much work the program may do. An expression costs one step, and a new value its size.
    pub max_steps: usize,
    /// How many elements and bytes of text one value may hold, at all its levels together.
    /// With no limit, values are not measured, and each costs one step.
    pub max_size: Option<usize>,
}

pub struct Outcome {
    /// An error is written as `file:line: error: message`, in words that are not the compiler's.
    pub ran: Ran,
    /// The lines of the main file whose statement or condition succeeded at least once, with no
    /// operand skipped by `and` or `or`. None of them fails whenever it is reached.
    pub succeeded_lines: BTreeSet<usize>,
}

/// Why a program has no outcome.
#[derive(Debug, PartialEq)]
pub enum NoOutcome {
    Syntax(String),
    OverBudget,
}

/// What ends a program before its last statement.
enum Stop {
    /// The innermost expression or statement that sees an error without a location gives it one.
    Error(String, Option<syntax::Location>),
    Exit(i32),
    OverBudget,
}

type Evaluated<T = value::Value> = Result<T, Stop>;

fn error<T>(message: impl Into<String>) -> Evaluated<T> {
    Err(Stop::Error(message.into(), None))
}

/// Runs a program. Its imports are read from disk, relative to `path`; the files that it reads and
/// writes while it runs exist only in memory.
pub fn run(
    path: &Path,
    source: &[u8],
    stdin: &[u8],
    settings: Settings,
) -> Result<Outcome, NoOutcome> {
    // A call of a YAP function is a few calls here, and it costs at least one step.
    let stack_size = (1 << 22) + settings.max_steps.min(interpreter::MAX_DEPTH) * (16 << 10);
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(stack_size).spawn_scoped(scope, || {
            let program = parser::parse(path, source).map_err(NoOutcome::Syntax)?;
            interpreter::run(&program, world::World::new(stdin, settings))
        });
        thread.unwrap().join().unwrap()
    })
}
