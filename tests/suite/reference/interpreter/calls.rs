//! Calls of functions, constructors and built-ins.

use super::places::Place;
use super::{Flow, Frame, Interpreter, MAX_DEPTH, Variable, located};
use crate::reference::builtins::{self, Action};
use crate::reference::syntax::{Binding, Call, Expr, Function, Location};
use crate::reference::types::{Constructor, Type};
use crate::reference::value::Value;
use crate::reference::{Evaluated, error};
use std::rc::Rc;

/// An argument that has had its turn.
enum Argument<'a> {
    Plain(Value),
    Inout(Place<'a>),
}

/// The name of each `inout` parameter of a call, with its target.
type Targets<'a> = Vec<(&'a str, Place<'a>)>;

impl<'a> Interpreter<'a> {
    pub(super) fn call(&mut self, call: &'a Call, location: Location) -> Evaluated<Option<Value>> {
        let constructor = self.program.constructors.get(&call.name);
        match (constructor, self.program.functions.get(&call.name), &call.key) {
            (Some(constructor), _, None) => self.construct(constructor, call).map(Some),
            _ if !call.named.is_empty() => error("only a constructor takes named arguments"),
            (None, Some(function), None) => self.call_function(function, &call.arguments),
            (None, None, None) => self.call_builtin(call, location),
            (None, None, Some((binding, key))) => self.call_keyed(call, binding, key).map(Some),
            (_, _, Some(_)) => error("only a built-in takes a key"),
        }
    }

    pub(super) fn enter(&mut self, frame: Frame<'a>) -> Evaluated<()> {
        if self.callers.len() == MAX_DEPTH {
            return error("the recursion is too deep");
        }
        self.callers.push(std::mem::replace(&mut self.frame, frame));
        Ok(())
    }

    /// Goes back to the caller, and returns the frame that has ended.
    pub(super) fn leave(&mut self) -> Frame<'a> {
        std::mem::replace(&mut self.frame, self.callers.pop().unwrap())
    }

    fn call_function(
        &mut self,
        function: &'a Function,
        arguments: &'a [Expr],
    ) -> Evaluated<Option<Value>> {
        let targets = self.start_call(function, arguments)?;
        let result = match self.block(&function.body.statements)? {
            Flow::Return(value) => value,
            Flow::Next | Flow::Break | Flow::Continue => {
                located(self.result(None), function.location)?
            }
        };
        self.finish_call(targets).map(|()| result)
    }

    fn start_call(&mut self, function: &'a Function, exprs: &'a [Expr]) -> Evaluated<Targets<'a>> {
        if exprs.len() != function.parameters.len() {
            return self.evaluate_all(exprs).and(error("wrong number of arguments"));
        }
        let mut arguments = Vec::new();
        for (parameter, expr) in function.parameters.iter().zip(exprs) {
            arguments.push(if parameter.is_inout {
                Argument::Inout(self.unchecked_place(expr)?)
            } else {
                Argument::Plain(self.evaluate(expr)?)
            });
        }
        let mut frame = Frame::new(&function.body.locals, function.result.as_ref());
        let mut targets = Targets::new();
        for (parameter, argument) in function.parameters.iter().zip(arguments) {
            let variable = match argument {
                Argument::Plain(value) => {
                    Variable { value: parameter.ty.convert(value)?, ty: Type::Any }
                }
                Argument::Inout(place) => {
                    let variable = self.take(&place, &parameter.ty)?;
                    targets.push((&parameter.name, place));
                    variable
                }
            };
            frame.variables.insert(&parameter.name, variable);
        }
        self.enter(frame).map(|()| targets)
    }

    fn finish_call(&mut self, targets: Targets<'a>) -> Evaluated<()> {
        let mut variables = self.leave().variables;
        targets
            .iter()
            .try_for_each(|(name, place)| self.store(place, variables.remove(name).unwrap().value))
    }

    fn construct(&mut self, constructor: &Rc<Constructor>, call: &'a Call) -> Evaluated {
        let mut given: Vec<_> = self.evaluate_all(&call.arguments)?.into_iter().map(Some).collect();
        let has_too_many = given.len() > constructor.fields.len();
        given.resize(constructor.fields.len(), None);
        for (name, expr) in &call.named {
            let value = self.evaluate(expr)?;
            match constructor.field_index(name) {
                Some(index) if given[index].is_none() => given[index] = Some(value),
                _ => return error(format!("the field {name} is unknown, or given twice")),
            }
        }
        if has_too_many {
            return error("too many arguments");
        }
        let fields = constructor.fields.iter().zip(given).map(|((name, ty), value)| match value {
            Some(value) => ty.convert(value),
            None if matches!(ty, Type::Optional(_)) => Ok(Value::None),
            None => error(format!("the field {name} is missing")),
        });
        Ok(Value::Constructed(constructor.clone(), Rc::new(fields.collect::<Evaluated<_>>()?)))
    }

    fn call_builtin(
        &mut self,
        Call { name, arguments, .. }: &'a Call,
        location: Location,
    ) -> Evaluated<Option<Value>> {
        // The arguments of a call that cannot be made are still evaluated first.
        let action = builtins::find(name, arguments.len())
            .or_else(|stop| self.evaluate_all(arguments).and(Err(stop)))?;
        match action {
            Action::Function(function) => {
                let values = self.evaluate_all(arguments)?;
                function(self.world_at(location), &values).map(Some)
            }
            Action::Procedure(procedure) => {
                let values = self.evaluate_all(arguments)?;
                procedure(&mut self.world, &values).map(|()| None)
            }
            Action::InPlace(change) => {
                let place = self.existing_place(&arguments[0])?;
                let values = self.evaluate_all(&arguments[1..])?;
                values.iter().try_for_each(|value| self.world.spend_on(value))?;
                let (target, element_type) = self.list_at(&place)?;
                change(target, &element_type, &values)
            }
        }
    }

    fn call_keyed(&mut self, call: &'a Call, binding: &'a Binding, key: &'a Expr) -> Evaluated {
        let function = builtins::find_keyed(&call.name)?;
        let [list] = &self.evaluate_all(&call.arguments)?[..] else {
            return error("wrong number of arguments");
        };
        let (elements, mut keys) = (list.as_list()?, Vec::new());
        for element in elements {
            keys.push(self.with_binding(binding, element.clone(), |this| this.evaluate(key))?);
        }
        self.frame.skipped_operand |= keys.is_empty();
        function(elements, &keys)
    }
}
