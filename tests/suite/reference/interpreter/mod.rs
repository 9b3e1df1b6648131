//! Walks the syntax tree.

mod calls;
mod expressions;
mod places;
mod statements;

use super::syntax::{Location, Program, Test};
use super::types::Type;
use super::value::Value;
use super::world::World;
use super::{Evaluated, NoOutcome, Outcome, Stop};
use crate::support::Ran;
use std::collections::{BTreeMap, BTreeSet};

/// How deep calls may nest.
pub const MAX_DEPTH: usize = 150_000;

pub fn run(program: &Program, world: World) -> Result<Outcome, NoOutcome> {
    let mut interpreter = Interpreter::new(program, world, &program.main.locals);
    let ending = interpreter.block(&program.main.statements);
    let World { stdout, mut stderr, .. } = interpreter.world;
    let status = match ending {
        Ok(_) => 0,
        Err(Stop::Exit(status)) => status,
        Err(Stop::Error(message, location)) => {
            let Location { file, line } = location.unwrap();
            stderr += &format!("{}:{line}: error: {message}\n", program.files[file].path.display());
            1
        }
        Err(Stop::OverBudget) => return Err(NoOutcome::OverBudget),
    };
    let ran = Ran { status: Some(status), stdout, stderr };
    Ok(Outcome { ran, succeeded_lines: interpreter.succeeded_lines })
}

/// Whether a test passes. One that calls `exit` or exceeds the budget has no verdict.
pub fn passes(program: &Program, test: &Test, world: World) -> Option<bool> {
    match Interpreter::new(program, world, &test.body.locals).block(&test.body.statements) {
        Ok(_) => Some(test.expected_error.is_none()),
        Err(Stop::Error(message, _)) => {
            Some(test.expected_error.as_ref().is_some_and(|text| message.contains(text)))
        }
        Err(Stop::Exit(_) | Stop::OverBudget) => None,
    }
}

struct Interpreter<'a> {
    program: &'a Program,
    world: World,
    frame: Frame<'a>,
    callers: Vec<Frame<'a>>,
    /// The constants that have been read or imported so far.
    constants: BTreeMap<&'a str, Value>,
    succeeded_lines: BTreeSet<usize>,
}

/// The state of the top level, of a test, or of one call of a function.
struct Frame<'a> {
    locals: &'a BTreeSet<String>,
    result_type: Option<&'a Type>,
    variables: BTreeMap<&'a str, Variable>,
    /// The variables of comprehensions, keys and `inout` loops. Each hides all before it.
    scoped: Vec<(&'a str, Variable)>,
    /// Whether a part of the current line has been skipped, as by `and` or a conditional.
    skipped_operand: bool,
}

struct Variable {
    value: Value,
    /// What the variable must hold. Only an `inout` one has another type than `Any`.
    ty: Type,
}

/// Where control goes after a statement.
enum Flow {
    Next,
    Break,
    Continue,
    Return(Option<Value>),
}

impl<'a> Interpreter<'a> {
    fn new(program: &'a Program, world: World, locals: &'a BTreeSet<String>) -> Self {
        Self {
            program,
            world,
            frame: Frame::new(locals, None),
            callers: Vec::new(),
            constants: BTreeMap::new(),
            succeeded_lines: BTreeSet::new(),
        }
    }

    /// The world under the options of the file in which an operation is written.
    fn world_at(&mut self, location: Location) -> &mut World {
        self.world.in_file(&self.program.files[location.file])
    }
}

impl<'a> Frame<'a> {
    fn new(locals: &'a BTreeSet<String>, result_type: Option<&'a Type>) -> Self {
        Self {
            locals,
            result_type,
            variables: BTreeMap::new(),
            scoped: Vec::new(),
            skipped_operand: false,
        }
    }

    fn variable(&mut self, name: &str) -> Option<&mut Variable> {
        let scoped = self.scoped.iter_mut().rfind(|(other, _)| *other == name);
        scoped.map(|(_, variable)| variable).or(self.variables.get_mut(name))
    }

    fn set(&mut self, name: &'a str, value: Value) -> Evaluated<()> {
        if let Some(variable) = self.variable(name) {
            variable.value = variable.ty.convert(value)?;
        } else {
            self.variables.insert(name, Variable { value, ty: Type::Any });
        }
        Ok(())
    }
}

fn located<T>(mut result: Evaluated<T>, location: Location) -> Evaluated<T> {
    if let Err(Stop::Error(_, at)) = &mut result {
        at.get_or_insert(location);
    }
    result
}
