//! Shared data: cells, arrays, instances and closures.

use super::{Evaluator, Frame, Outcome, at};
use crate::builtins::{Overload, Slot};
use crate::ir::{Expr, FunctionId, Op};
use crate::runtime::common::depth::Depth;
use crate::runtime::common::error::Result;
use crate::runtime::shared::array::{Array, present};
use crate::runtime::shared::object::{self, Object};

impl Evaluator<'_> {
    #[inline(never)]
    pub(super) fn shared(&mut self, op: &Op, expr: &Expr, frame: &mut Frame<'_>) -> Outcome<Slot> {
        let args = self.slots(expr.args(), frame)?.into_iter().map(Object::from).collect();
        at(self.on_objects(op, args), expr).map(Slot::from)
    }

    /// Applies an operation on shared data. Cells and instances are both represented as arrays.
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
            Op::New => Ok(Array::from(args).into()),
            Op::Field(field) => parts().read_item(*field as i64),
            Op::LoadShared(field) => parts().read_item(field.unwrap_or(0) as i64),
            Op::StoreShared(field) => {
                parts().assign_item(field.unwrap_or(0) as i64, args[1].clone()).map(Object::from)
            }

            Op::RequireNonNull(message) => {
                present(args.pop().filter(|value| *value != Object::Null), message)
            }
            // `call_value` finds the row by this name, and never runs the body.
            Op::Native(native) => Ok(object::builtin(native.text, native.name.clone(), |_| Ok(()))),
            // The run-time library cannot call back into the evaluator. So the closure's code only
            // returns its captured values and the indices of its program and function, and
            // `call_value` runs that function.
            Op::Closure(id) => {
                let function = &self.program[*id];
                let arity = function.params.len() - args.len();
                args.extend([Object::Int(self.program_index as i64), Object::Int(id.0 as i64)]);
                Ok(object::closure(
                    function.item.text.clone(),
                    arity,
                    Array::from(args),
                    |target, _, _| target.clone().into(),
                ))
            }
            Op::Null => Ok(Object::Null),
            _ => unreachable!("`is_shared` does not accept {op:?}"),
        }
    }

    /// Calls the first operand. If it is not a function, `not_callable` raises the language's
    /// error.
    pub(super) fn call_value(
        &mut self,
        not_callable: &Overload,
        mut operands: Vec<Slot>,
        call: &Expr,
        frame: &Frame<'_>,
    ) -> Outcome<Slot> {
        let Slot::Object(Object::Function(callee)) = operands[0].clone() else {
            return at(not_callable.evaluate(&mut operands, self.world), call)
                .map(Option::unwrap_or_default);
        };
        operands.remove(0);
        let builtin = callee.builtin.as_deref().and_then(self.program.rules.builtin_named);
        if let Some(dynamic) = builtin.and_then(|builtin| builtin.overloads.last()) {
            return at(dynamic.evaluate(&mut operands, self.world), call)
                .map(Option::unwrap_or_default);
        }
        let args: Vec<Object> = operands.into_iter().map(Object::from).collect();
        let Object::Array(target) = at((callee.code)(&args, frame.depth), call)? else {
            unreachable!("a closure says what to run")
        };
        let target = target.with_items(<[Object]>::to_vec);
        let [captured @ .., Object::Int(program_index), Object::Int(id)] = target.as_slice() else {
            unreachable!("a closure names its function")
        };
        let outer = (self.program, self.program_index);
        (self.program, self.program_index) =
            (self.programs[*program_index as usize], *program_index as usize);
        let function = &self.program[FunctionId(*id as usize)];
        let mut inner = Frame { depth: Depth(frame.depth.0 - 1), ..self.frame(function) };
        function
            .params
            .iter()
            .zip(args.iter().chain(captured))
            .for_each(|(param, arg)| inner.locals[param.0] = Some(arg.clone().into()));
        let result = self.run(function, &mut inner);
        (self.program, self.program_index) = outer;
        Ok(result?.unwrap_or(Slot::Object(Object::Null)))
    }
}
