//! Shared data, and the operations that front ends define.

use super::{Frame, Machine, Outcome, Slot, at};
use crate::ir::{Expr, FunctionId, Op, Type};
use crate::runtime::common::depth::Depth;
use crate::runtime::common::error::Result;
use crate::runtime::shared::array::{Array, present};
use crate::runtime::shared::object::{self, Object};

impl Machine<'_> {
    #[inline(never)]
    pub(super) fn shared(&mut self, op: &Op, expr: &Expr, frame: &mut Frame<'_>) -> Outcome<Slot> {
        // A plain loop takes far less of the stack in a debug build than `collect` does.
        let mut args = Vec::with_capacity(expr.args().len());
        for arg in expr.args() {
            args.push(self.optional(arg, frame)?.map(Object::from).unwrap_or_default());
        }
        let result = match op {
            Op::Routine(routine) if routine.is_call() => {
                return self.call_value(routine.operation.run, args, expr, frame);
            }
            _ => self.on_objects(op, args),
        };
        Ok(match (at(result, expr)?, &expr.ty) {
            (Object::Int(value), Type::Sized(width)) => Object::Int(width.wrap(value)),
            (object, _) => object,
        }
        .into())
    }

    /// A cell and an instance are both kept as an array.
    #[inline(never)]
    fn on_objects(&self, op: &Op, mut args: Vec<Object>) -> Result<Object> {
        let parts = || {
            if let Some(Object::Array(parts)) = args.first() {
                parts.clone()
            } else {
                Array::default()
            }
        };
        match op {
            Op::Routine(routine) => (routine.operation.run)(&args),
            Op::New => Ok(Array::from(args).into()),
            Op::Field(field) => parts().read_item(*field as i64),
            Op::Load(field) => parts().read_item(field.unwrap_or(0) as i64),
            Op::Save(field) => {
                parts().assign_item(field.unwrap_or(0) as i64, args[1].clone()).map(Object::from)
            }
            Op::IsNull => Ok((args[0] == Object::Null).into()),
            Op::Present(message) => {
                present(args.pop().filter(|value| *value != Object::Null), message)
            }
            Op::Native(native) => {
                Ok(object::builtin(native.text, native.name.clone(), native.operation.run))
            }
            // The support code cannot call back into the evaluator, so calling it only says what to run.
            Op::Closure(id) => {
                let function = &self.program[*id];
                let arity = function.params.len() - args.len();
                args.extend([Object::Int(self.number as i64), Object::Int(id.0 as i64)]);
                Ok(object::closure(
                    function.item.text.clone(),
                    arity,
                    Array::from(args),
                    |target, _, _| target.clone().into(),
                ))
            }
            _ => Ok(Object::Null),
        }
    }

    /// `refuse` gives the error for a callee that is no function.
    fn call_value(
        &mut self,
        refuse: fn(&[Object]) -> Result<Object>,
        mut args: Vec<Object>,
        call: &Expr,
        frame: &Frame<'_>,
    ) -> Outcome<Slot> {
        let Object::Function(callee) = args[0].clone() else {
            return at(refuse(&args), call).map(Slot::from);
        };
        args.remove(0);
        let target = match at((callee.code)(&args, frame.depth), call)? {
            Object::Array(target) if callee.builtin.is_none() => target.as_ref().borrow().clone(),
            result => return Ok(result.into()),
        };
        let [captured @ .., Object::Int(number), Object::Int(id)] = target.as_slice() else {
            unreachable!("a closure names its function")
        };
        let outer = (self.program, self.number);
        (self.program, self.number) = (self.programs[*number as usize], *number as usize);
        let function = &self.program[FunctionId(*id as usize)];
        let mut inner = Frame { depth: Depth(frame.depth.0 - 1), ..self.frame(function) };
        function
            .params
            .iter()
            .zip(args.iter().chain(captured))
            .for_each(|(param, arg)| inner.locals[param.0] = Some(arg.clone().into()));
        let result = self.run(function, &mut inner);
        (self.program, self.number) = outer;
        Ok(result?.unwrap_or(Slot::Object(Object::Null)))
    }
}
