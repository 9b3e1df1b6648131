//! Changes in place, and `inout`.
//!
//! An `inout` target is moved out for the call, or for one turn of a loop, and moved back however
//! that ends. Nothing else can see the target meanwhile, so that is the same as borrowing it.

use super::structured::Typed;
use super::{Control, Evaluator, Frame, Outcome, at};
use crate::builtins::Slot;
use crate::builtins::collections::{PUSH, REMOVE};
use crate::ir::{self, Expr, LocalId, Op, Type};
use crate::runtime::common::error::{Result, not_none};
use crate::runtime::copied::lookup::missing_key;
use crate::runtime::copied::value::Value;
use std::sync::Arc;

/// A place whose steps have been evaluated and checked.
pub struct Address {
    root: Option<LocalId>,
    /// Indices and keys. A field is an index, as records and tuples are kept as lists.
    path: Vec<Value>,
}

impl Frame<'_> {
    pub(super) fn at_address(&mut self, address: &Address) -> Option<&mut Value> {
        let Some(Slot::Value(root)) = &mut self.locals[address.root?.0] else { return None };
        address.path.iter().try_fold(root, |base, step| match base {
            Value::Map(map) => Arc::make_mut(map).get_mut(step),
            _ => base.element_mut(step).ok(),
        })
    }
}

impl Evaluator<'_> {
    #[inline(never)]
    pub(super) fn store(
        &mut self,
        value: &Expr,
        place: &Expr,
        frame: &mut Frame<'_>,
    ) -> Outcome<()> {
        let value = self.value(value, frame)?;
        if let Some(place) = frame.peek_mut(place) {
            *place = value;
        } else {
            let address = self.address(place, frame)?;
            frame.put_back(&address, Some(Slot::Value(value)));
        }
        Ok(())
    }

    /// Runs a `Put`, or a built-in that changes a place.
    #[inline(never)]
    pub(super) fn change(
        &mut self,
        op: &Op,
        args: &[Expr],
        expr: &Expr,
        frame: &mut Frame<'_>,
    ) -> Outcome<Option<Slot>> {
        if let Some([list, value]) = expr.args_of(&PUSH)
            && !value.effects.mutates_local
            && let Some(Value::List(_)) = frame.peek(list)
        {
            let value = self.value(value, frame)?;
            if let Some(Value::List(items)) = frame.peek_mut(list) {
                Arc::make_mut(items).push(value);
            }
            return Ok(None);
        }
        let (address, ty) = (self.address(&args[0], frame)?, &args[0].ty);
        let mut operands = self.values(&args[1..], frame)?;
        let Some(place) = frame.at_address(&address) else { return Ok(None) };
        if let Op::Builtin(call) = op {
            if call.builtin == &REMOVE && matches!(ty, Type::Map(..)) {
                at(self.item(place, ty, &operands[0]), expr)?;
            }
            // The built-in has the value for the call, and gives it back even if it fails.
            let mut slots =
                [std::mem::take(place)].into_iter().chain(operands).map(Slot::Value).collect();
            let result = call.overload.evaluate(&mut slots, self.world);
            *place = slots.swap_remove(0).into_value();
            return at(result, expr);
        }
        let (value, key) = (operands.pop().unwrap_or_default(), operands.pop().unwrap_or_default());
        match place {
            Value::Map(map) if !ty.is_dyn() => drop(Arc::make_mut(map).insert(key, value)),
            place => at(place.set_element(&key, value), expr)?,
        }
        Ok(None)
    }

    /// An element of a value of type `ty`.
    pub(super) fn item<'v>(&self, base: &'v Value, ty: &Type, index: &Value) -> Result<&'v Value> {
        match (base, ty) {
            (Value::Map(map), Type::Map(key, _)) if key.is_never_dynamic() => {
                map.get(index).ok_or_else(|| {
                    missing_key(&Typed { value: index, ty: key, program: self.program })
                })
            }
            _ => base.element(index),
        }
    }

    pub(super) fn address(&mut self, place: &Expr, frame: &mut Frame<'_>) -> Outcome<Address> {
        let mut path = Vec::new();
        self.resolve_place(place, &mut path, frame)?;
        Ok(Address { root: place.root(), path })
    }

    /// Evaluates and checks the steps of a place, one after the other, and returns what it holds.
    fn resolve_place(
        &mut self,
        place: &Expr,
        path: &mut Vec<Value>,
        frame: &mut Frame<'_>,
    ) -> Outcome<Value> {
        let Some((op @ (Op::Item | Op::Field(_) | Op::Unwrap), args)) = place.as_op() else {
            return self.value(place, frame);
        };
        let base = self.resolve_place(&args[0], path, frame)?;
        let index = match op {
            Op::Item => self.value(&args[1], frame)?,
            Op::Field(field) => self.field_key(&args[0].ty, *field),
            _ => return at(not_none(base.unless_absent()), place).cloned(),
        };
        // A character of a dynamic string can be read, but is no place.
        let item = if let Value::Str(_) = base {
            Err(base.is_not("a list or a map"))
        } else {
            self.item(&base, &args[0].ty, &index)
        };
        let item = at(item, place)?.clone();
        path.push(index);
        Ok(item)
    }

    /// Runs a `for inout`.
    pub(super) fn inout_loop(&mut self, each: &ir::For, frame: &mut Frame<'_>) -> Outcome<Control> {
        let mut address = self.address(&each.source.args()[0], frame)?;
        let length =
            frame.at_address(&address).map_or(Ok(0), |list| list.as_list().map(<[Value]>::len));
        for index in 0..at(length, &each.source)? {
            address.path.push(Value::Int(index as i64));
            frame.locals[each.local.0] =
                frame.at_address(&address).map(std::mem::take).map(Slot::Value);
            let control = self.interruptible(&each.body, frame);
            let item = frame.locals[each.local.0].take();
            frame.put_back(&address, item);
            address.path.pop();
            match control? {
                Control::Next | Control::Continue => {}
                Control::Break => break,
                control @ (Control::Return | Control::Restart) => return Ok(control),
            }
        }
        Ok(Control::Next)
    }
}

impl Frame<'_> {
    pub(super) fn put_back(&mut self, address: &Address, value: Option<Slot>) {
        if let Some((place, value)) = self.at_address(address).zip(value) {
            *place = value.into_value();
        }
    }
}
