//! A plain interpreter of YAP, against which the compiler and its evaluator are both checked.
//!
//! It is written from the language's specification and shares no code with the compiler, not even
//! the parser. It infers no types and optimizes nothing, so it cannot repeat a fault of inference.
//! It diagnoses nothing ahead of time either: every mistake is found when its statement runs.
//!
//! A new kind of value is a variant of `value::Value`, a new construct is a variant in `syntax`,
//! and a new built-in function is a row in `builtins`.

mod builtins;
mod format;
mod interpreter;
mod lexer;
mod operators;
mod order;
mod parser;
mod syntax;
mod tests;
mod text;
mod types;
mod value;
mod world;

use crate::support::Ran;
use std::collections::BTreeSet;
use std::path::Path;

pub use builtins::names as builtin_names;

#[derive(Clone, Copy)]
pub struct Settings {
    /// Whether integer overflow is an error in the files that do not say, as under `--overflow trap`.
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
    /// part of it skipped, as by `and` or a conditional. None of them fails whenever it is reached.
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
    with_program(path, source, settings, |program| {
        interpreter::run(program, world::World::new(stdin, settings))
    })
}

/// Runs each test of a program with no input, and returns its name and whether it passed. A test
/// that calls `exit` or exceeds the budget is left out. Only the messages of `fail` are the
/// compiler's, so `fails:` can look for no other.
pub fn run_tests(
    path: &Path,
    source: &[u8],
    settings: Settings,
) -> Result<Vec<(String, bool)>, NoOutcome> {
    with_program(path, source, settings, |program| {
        let verdicts = program.tests.iter().filter_map(|test| {
            let passed = interpreter::passes(program, test, world::World::new(b"", settings))?;
            Some((test.name.clone(), passed))
        });
        Ok(verdicts.collect())
    })
}

/// Parses a program and works on it, on a stack that is large enough for its recursions.
fn with_program<T: Send>(
    path: &Path,
    source: &[u8],
    settings: Settings,
    work: impl FnOnce(&syntax::Program) -> Result<T, NoOutcome> + Send,
) -> Result<T, NoOutcome> {
    // A call of a YAP function is a few calls here, and it costs at least one step.
    let stack_size = (1 << 22) + settings.max_steps.min(interpreter::MAX_DEPTH) * (24 << 10);
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new()
            .stack_size(stack_size)
            .spawn_scoped(scope, || work(&parser::parse(path, source).map_err(NoOutcome::Syntax)?));
        thread.unwrap().join().unwrap()
    })
}
