//! Calls of built-ins. Each row holds its own call; this file only supplies the operands.

use super::{Evaluator, Frame, Outcome, at};
use crate::builtins::{Effect, Slot};
use crate::ir::{BuiltinCall, Expr, Type};
use crate::runtime::copied::value::Value;

impl Evaluator<'_> {
    #[inline(never)]
    pub(super) fn builtin(
        &mut self,
        call: &BuiltinCall,
        expr: &Expr,
        frame: &mut Frame<'_>,
    ) -> Outcome<Option<Slot>> {
        let mut operands = self.slots(expr.args(), frame)?;
        if call.builtin.effect == Effect::CallsOperand {
            return self.call_value(call.overload, operands, expr, frame).map(Some);
        }
        #[cfg(feature = "library")]
        if let crate::builtins::Spelling::Codec(codec) = call.spelling() {
            let operands: Vec<Value> = operands.into_iter().map(Slot::into_value).collect();
            return at(super::codecs::run(codec, &operands, expr, self.program), expr)
                .map(|value| Some(Slot::Value(value)));
        }
        let result = at(call.overload.evaluate(&mut operands, self.world), expr)?;
        operands.clear();
        self.spare_operands.push(operands);
        Ok(result.map(|result| with_type(result, &expr.ty)))
    }

    /// Evaluates operands, which may be shared data.
    pub(super) fn slots(&mut self, exprs: &[Expr], frame: &mut Frame<'_>) -> Outcome<Vec<Slot>> {
        // A plain loop takes far less of the stack in a debug build than `collect` does.
        let mut slots = self.spare_operands.pop().unwrap_or_default();
        for expr in exprs {
            slots.push(self.eval(expr, frame)?.unwrap_or_default());
        }
        Ok(slots)
    }
}

/// Does what the cast or the test around the call does in compiled code. Integers of every width
/// are worked out in 64 bits, and a count is an int.
fn with_type(result: Slot, ty: &Type) -> Slot {
    Slot::Value(match (&result, ty) {
        (Slot::Value(Value::Int(n)), Type::Sized(width)) => Value::Int(width.wrap(*n)),
        (Slot::Value(Value::Bool(b)), Type::Sized(_)) => Value::Int((*b).into()),
        (Slot::Value(Value::Int(n)), Type::Float) => Value::Float(*n as f64),
        (Slot::Value(Value::Int(count)), Type::Bool) => Value::Bool(*count > 0),
        _ => return result,
    })
}
