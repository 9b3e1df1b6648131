//! Walks the syntax tree.

use super::builtins::{self, Action};
use super::syntax::{
    Body, Call, Expr, ExprKind, Function, Location, Program, Statement, StatementKind, Type,
};
use super::value::Value;
use super::world::World;
use super::{Evaluated, NoOutcome, Outcome, Stop, error, operators};
use crate::support::Ran;
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

/// How deep calls may nest.
pub const MAX_DEPTH: usize = 150_000;

pub fn run(program: &Program, world: World) -> Result<Outcome, NoOutcome> {
    let mut interpreter = Interpreter {
        program,
        world,
        frame: Frame::new(&program.main, None),
        callers: Vec::new(),
        succeeded_lines: BTreeSet::new(),
    };
    let (status, stderr) = match interpreter.block(&program.main.statements) {
        Ok(_) => (0, String::new()),
        Err(Stop::Exit(status)) => (status, String::new()),
        Err(Stop::Error(message, location)) => {
            let Location { file, line } = location.unwrap();
            (1, format!("{}:{line}: error: {message}\n", program.files[file].display()))
        }
        Err(Stop::OverBudget) => return Err(NoOutcome::OverBudget),
    };
    let ran = Ran { status: Some(status), stdout: interpreter.world.stdout, stderr };
    Ok(Outcome { ran, succeeded_lines: interpreter.succeeded_lines })
}

struct Interpreter<'a> {
    program: &'a Program,
    world: World,
    frame: Frame<'a>,
    callers: Vec<Frame<'a>>,
    succeeded_lines: BTreeSet<usize>,
}

/// The state of the top level, or of one call of a function.
struct Frame<'a> {
    locals: &'a BTreeSet<String>,
    result_type: Option<&'a Type>,
    variables: BTreeMap<&'a str, Value>,
    /// Whether `and` or `or` has skipped an operand in the current line.
    skipped_operand: bool,
}

impl<'a> Frame<'a> {
    fn new(body: &'a Body, result_type: Option<&'a Type>) -> Self {
        Self {
            locals: &body.locals,
            result_type,
            variables: BTreeMap::new(),
            skipped_operand: false,
        }
    }
}

/// Where control goes after a statement.
enum Flow {
    Next,
    Break,
    Continue,
    Return(Option<Value>),
}

/// A target whose indices have been evaluated.
struct Place<'a> {
    variable: &'a str,
    indices: Vec<Value>,
}

fn located<T>(mut result: Evaluated<T>, location: Location) -> Evaluated<T> {
    if let Err(Stop::Error(_, at)) = &mut result {
        at.get_or_insert(location);
    }
    result
}

/// Statements.
impl<'a> Interpreter<'a> {
    fn block(&mut self, statements: &'a [Statement]) -> Evaluated<Flow> {
        self.world.spend(1)?;
        for statement in statements {
            let flow = self.statement(statement)?;
            if !matches!(flow, Flow::Next) {
                return Ok(flow);
            }
        }
        Ok(Flow::Next)
    }

    /// Does the work of one line, not counting the blocks under it, and records its success.
    fn line<T>(
        &mut self,
        location: Location,
        work: impl FnOnce(&mut Self) -> Evaluated<T>,
    ) -> Evaluated<T> {
        self.frame.skipped_operand = false;
        let result = located(work(self), location);
        if result.is_ok() && location.file == 0 && !self.frame.skipped_operand {
            self.succeeded_lines.insert(location.line);
        }
        result
    }

    fn statement(&mut self, statement: &'a Statement) -> Evaluated<Flow> {
        let location = statement.location;
        match &statement.kind {
            StatementKind::Print(value) => self.line(location, |this| {
                let text = format!("{}\n", this.evaluate(value)?);
                this.world.write(&text).map(|()| Flow::Next)
            }),
            StatementKind::Assign { target, value } => {
                self.line(location, |this| this.assign(target, value).map(|()| Flow::Next))
            }
            StatementKind::Call(call) => {
                self.line(location, |this| this.call(call).map(|_| Flow::Next))
            }
            StatementKind::If { branches, otherwise } => self.branch(branches, otherwise),
            StatementKind::While { condition, body } => {
                self.repeat(body, |this| this.condition(condition))
            }
            StatementKind::For { variable, source, body } => {
                let mut items = self.line(location, |this| this.items(source))?;
                self.repeat(body, |this| {
                    let item = items.next();
                    Ok(item.map(|item| this.frame.variables.insert(variable, item)).is_some())
                })
            }
            StatementKind::Break => Ok(Flow::Break),
            StatementKind::Continue => Ok(Flow::Continue),
            StatementKind::Return(value) => {
                self.line(location, |this| this.result(value.as_ref()).map(Flow::Return))
            }
        }
    }

    fn condition(&mut self, condition: &'a Expr) -> Evaluated<bool> {
        self.line(condition.location, |this| this.evaluate(condition)?.as_bool())
    }

    fn branch(
        &mut self,
        branches: &'a [(Expr, Vec<Statement>)],
        otherwise: &'a [Statement],
    ) -> Evaluated<Flow> {
        for (condition, block) in branches {
            if self.condition(condition)? {
                return self.block(block);
            }
        }
        self.block(otherwise)
    }

    /// Runs a loop's body for as long as `advance` gives true.
    fn repeat(
        &mut self,
        body: &'a [Statement],
        mut advance: impl FnMut(&mut Self) -> Evaluated<bool>,
    ) -> Evaluated<Flow> {
        while advance(self)? {
            match self.block(body)? {
                Flow::Next | Flow::Continue => {}
                Flow::Break => break,
                flow @ Flow::Return(_) => return Ok(flow),
            }
        }
        Ok(Flow::Next)
    }

    /// What a `for` loop visits. A call of `range` builds no list here.
    fn items(&mut self, source: &'a Expr) -> Evaluated<Box<dyn Iterator<Item = Value>>> {
        if let ExprKind::Call(Call { name, arguments }) = &source.kind
            && name == "range"
            && !self.program.functions.contains_key(name)
        {
            return Ok(Box::new(builtins::range(&self.evaluate_all(arguments)?)?));
        }
        Ok(Box::new(self.evaluate(source)?.items()?.into_iter()))
    }

    fn result(&mut self, value: Option<&'a Expr>) -> Evaluated<Option<Value>> {
        match (value, self.frame.result_type) {
            (Some(value), ty) => {
                self.evaluate(value)?.declared_as(ty.unwrap_or(&Type::Any)).map(Some)
            }
            (None, Some(_)) => error("the function declares a result and gives none"),
            (None, None) => Ok(None),
        }
    }

    fn assign(&mut self, target: &'a Expr, value: &'a Expr) -> Evaluated<()> {
        let value = self.evaluate(value)?;
        if let ExprKind::Variable(name) = &target.kind {
            self.frame.variables.insert(name, value);
            return Ok(());
        }
        self.world.spend_on(&value)?;
        let mut place = self.place(target)?;
        let last = place.indices.pop().unwrap();
        self.value_at(&place)?.set_element(&last, value)
    }

    fn place(&mut self, target: &'a Expr) -> Evaluated<Place<'a>> {
        if let ExprKind::Variable(variable) = &target.kind {
            return Ok(Place { variable, indices: Vec::new() });
        }
        let ExprKind::Index(base, index) = &target.kind else { return error("not a target") };
        let mut place = self.existing_place(base)?;
        place.indices.push(self.evaluate(index)?);
        Ok(place)
    }

    /// Steps are taken from left to right, so a missing one fails before anything after it runs.
    fn existing_place(&mut self, target: &'a Expr) -> Evaluated<Place<'a>> {
        let place = self.place(target)?;
        self.value_at(&place)?;
        Ok(place)
    }

    fn value_at(&mut self, place: &Place<'a>) -> Evaluated<&mut Value> {
        let Some(variable) = self.frame.variables.get_mut(place.variable) else {
            return error(format!("{} is not set", place.variable));
        };
        place.indices.iter().try_fold(variable, Value::element_mut)
    }
}

/// Expressions.
impl<'a> Interpreter<'a> {
    fn evaluate(&mut self, expr: &'a Expr) -> Evaluated {
        let result = match &expr.kind {
            ExprKind::Literal(value) => Ok(value.clone()),
            ExprKind::Variable(name) => self.variable(name),
            ExprKind::List(elements) => self.evaluate_all(elements).map(Value::list),
            ExprKind::Map(entries) => self.map(entries),
            ExprKind::Template(pieces) => self.template(pieces),
            ExprKind::Index(base, index) => self.index(base, index),
            ExprKind::Call(call) => self
                .call(call)
                .and_then(|result| result.map_or_else(|| error("the call gave no value"), Ok)),
            ExprKind::Negate(operand) => {
                self.evaluate(operand).and_then(|value| operators::negate(&self.world, &value))
            }
            ExprKind::Not(operand) => {
                self.evaluate(operand).and_then(|value| Ok(Value::Bool(!value.as_bool()?)))
            }
            ExprKind::And(left, right) => self.short_circuit(false, left, right),
            ExprKind::Or(left, right) => self.short_circuit(true, left, right),
            ExprKind::Binary(operator, left, right) => self.binary(operator, left, right),
        };
        let value = located(result, expr.location)?;
        let is_new = !matches!(expr.kind, ExprKind::Variable(_) | ExprKind::Index(..));
        if is_new {
            self.world.spend_on(&value)?
        } else {
            self.world.spend(1)?
        }
        Ok(value)
    }

    fn evaluate_all(&mut self, exprs: &'a [Expr]) -> Evaluated<Vec<Value>> {
        exprs.iter().map(|expr| self.evaluate(expr)).collect()
    }

    fn variable(&mut self, name: &str) -> Evaluated {
        if self.frame.locals.contains(name) {
            let value = self.frame.variables.get(name).cloned();
            return value.map_or_else(|| error(format!("{name} is not set")), Ok);
        }
        // A function may read a constant before the top level has reached its definition.
        static NO_LOCALS: BTreeSet<String> = BTreeSet::new();
        let Some(definition) = self.program.constants.get(name) else {
            return error(format!("{name} is not defined"));
        };
        let locals = std::mem::replace(&mut self.frame.locals, &NO_LOCALS);
        let value = self.evaluate(definition);
        self.frame.locals = locals;
        value
    }

    fn map(&mut self, entries: &'a [(Expr, Expr)]) -> Evaluated {
        let mut map = BTreeMap::new();
        for (key, value) in entries {
            map.insert(self.evaluate(key)?.as_key()?, self.evaluate(value)?);
        }
        Ok(Value::Map(Rc::new(map)))
    }

    fn template(&mut self, pieces: &'a [(Expr, Option<usize>)]) -> Evaluated {
        let mut text = String::new();
        for (piece, decimals) in pieces {
            let value = self.evaluate(piece)?;
            text += &match decimals {
                Some(decimals) => format!("{:.decimals$}", value.as_float()?),
                None => value.to_string(),
            };
        }
        Ok(Value::string(text))
    }

    fn index(&mut self, base: &'a Expr, index: &'a Expr) -> Evaluated {
        self.evaluate(base)?.element(&self.evaluate(index)?).cloned()
    }

    /// `and` or `or`. The right operand is skipped if the left one is `decisive`.
    fn short_circuit(&mut self, decisive: bool, left: &'a Expr, right: &'a Expr) -> Evaluated {
        if self.evaluate(left)?.as_bool()? == decisive {
            self.frame.skipped_operand = true;
            return Ok(Value::Bool(decisive));
        }
        self.evaluate(right)?.as_bool().map(Value::Bool)
    }

    fn binary(&mut self, operator: &str, left: &'a Expr, right: &'a Expr) -> Evaluated {
        let (left, right) = (self.evaluate(left)?, self.evaluate(right)?);
        operators::binary(&self.world, operator, &left, &right)
    }
}

/// Calls.
impl<'a> Interpreter<'a> {
    fn call(&mut self, call: &'a Call) -> Evaluated<Option<Value>> {
        match self.program.functions.get(&call.name) {
            Some(function) => self.call_function(function, &call.arguments),
            None => self.call_builtin(call),
        }
    }

    fn call_function(
        &mut self,
        function: &'a Function,
        arguments: &'a [Expr],
    ) -> Evaluated<Option<Value>> {
        let frame = self.bind_arguments(function, arguments)?;
        if self.callers.len() == MAX_DEPTH {
            return error("the recursion is too deep");
        }
        self.callers.push(std::mem::replace(&mut self.frame, frame));
        let result = match self.block(&function.body.statements)? {
            Flow::Return(value) => value,
            Flow::Next | Flow::Break | Flow::Continue => {
                located(self.result(None), function.location)?
            }
        };
        self.frame = self.callers.pop().unwrap();
        Ok(result)
    }

    fn bind_arguments(
        &mut self,
        function: &'a Function,
        arguments: &'a [Expr],
    ) -> Evaluated<Frame<'a>> {
        let values = self.evaluate_all(arguments)?;
        if values.len() != function.parameters.len() {
            return error("wrong number of arguments");
        }
        let mut frame = Frame::new(&function.body, function.result.as_ref());
        for ((name, ty), value) in function.parameters.iter().zip(values) {
            frame.variables.insert(name, value.declared_as(ty)?);
        }
        Ok(frame)
    }

    fn call_builtin(&mut self, Call { name, arguments }: &'a Call) -> Evaluated<Option<Value>> {
        // The arguments of a call that cannot be made are still evaluated first.
        let action = builtins::find(name, arguments.len())
            .or_else(|stop| self.evaluate_all(arguments).and(Err(stop)))?;
        match action {
            Action::Function(function) => {
                let values = self.evaluate_all(arguments)?;
                function(&mut self.world, &values).map(Some)
            }
            Action::Procedure(procedure) => {
                let values = self.evaluate_all(arguments)?;
                procedure(&mut self.world, &values).map(|()| None)
            }
            Action::InPlace(change) => {
                let place = self.existing_place(&arguments[0])?;
                let values = self.evaluate_all(&arguments[1..])?;
                values.iter().try_for_each(|value| self.world.spend_on(value))?;
                change(self.value_at(&place)?, &values)
            }
        }
    }
}
