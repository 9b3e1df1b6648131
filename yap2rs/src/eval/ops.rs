//! Operators, conversions and changes in place.

use super::{Evaluator, Frame, Outcome, at};
use crate::builtins::Slot;
use crate::ir::{Arith, Compare, Expr, Op, Overflow, Type};
use crate::runtime::common::error::Result;
use crate::runtime::common::integer::nonzero;
use crate::runtime::copied::list::range_of;
use crate::runtime::copied::number::Number;
use crate::runtime::copied::value::Value;
use std::cmp::Ordering;
use std::sync::Arc;

impl Evaluator<'_> {
    pub(super) fn op(
        &mut self,
        op: &Op,
        args: &[Expr],
        expr: &Expr,
        frame: &mut Frame<'_>,
    ) -> Outcome<Option<Value>> {
        let result = match op {
            Op::None => Ok(None),
            Op::OrElse => Ok(self
                .eval(&args[0], frame)?
                .or(self.eval(&args[1], frame)?)
                .map(Slot::into_value)),
            Op::Convert => {
                let value = self.value(&args[0], frame)?;
                check(&value, &expr.ty).map(|()| Some(value))
            }
            Op::And => Ok(Some(Value::Bool(
                self.is_true(&args[0], frame)? && self.is_true(&args[1], frame)?,
            ))),
            Op::Or => Ok(Some(Value::Bool(
                self.is_true(&args[0], frame)? || self.is_true(&args[1], frame)?,
            ))),
            Op::Arith(..) | Op::Compare(_) | Op::Item | Op::Find => {
                let (left, right) = (self.value(&args[0], frame)?, self.value(&args[1], frame)?);
                self.binary(op, left, &right)
            }
            _ => {
                let args = self.values(args, frame)?;
                self.apply(op, args, expr)
            }
        };
        at(result, expr)
    }

    #[inline(never)]
    fn binary(&self, op: &Op, left: Value, right: &Value) -> Result<Option<Value>> {
        let value = match op {
            Op::Arith(Arith::Add, Overflow::Wrap) => left.plus(right)?,
            Op::Arith(Arith::Add, Overflow::Trap) => left.exact_plus(right)?,
            Op::Arith(op, overflow) => {
                arith(*op, *overflow, left.as_number()?, right.as_number()?)?.into()
            }
            Op::Compare(Compare::Eq) => left.equals(right)?.into(),
            Op::Compare(Compare::Ne) => (!left.equals(right)?).into(),
            Op::Compare(Compare::Lt) => left.is_ordered(Ordering::is_lt, right)?.into(),
            Op::Compare(Compare::Le) => left.is_ordered(Ordering::is_le, right)?.into(),
            Op::Compare(Compare::Gt) => left.is_ordered(Ordering::is_gt, right)?.into(),
            Op::Compare(Compare::Ge) => left.is_ordered(Ordering::is_ge, right)?.into(),
            Op::Find => return Ok(left.find_key(right)?.cloned()),
            _ => return Ok(Some(left.element(right)?.clone())),
        };
        if matches!(value, Value::Str(_) | Value::List(_)) {
            self.world.check_size(&value)?;
        }
        Ok(Some(value))
    }

    /// Applies an operation to its evaluated operands. It is not inlined, to keep the stack frames
    /// of a recursion small.
    #[inline(never)]
    fn apply(&mut self, op: &Op, args: Vec<Value>, expr: &Expr) -> Result<Option<Value>> {
        // Records occur only in constants, which are evaluated after records have been chosen. A
        // record is represented as a map.
        let key = |record: &Type, field: usize| {
            Value::from(
                record.record().map_or("", |id| &self.program.records[id.0].fields[field].0),
            )
        };
        Ok(Some(match op {
            Op::Record(fields) => {
                fields.iter().map(|&field| key(&expr.ty, field)).zip(args).collect()
            }
            Op::Field(field) => args[0].element(&key(&expr.args()[0].ty, *field))?.clone(),
            Op::List => Value::List(Arc::new(args)),
            Op::Map => args.chunks(2).map(|entry| (entry[0].clone(), entry[1].clone())).collect(),
            Op::Format => {
                let mut parts = args.into_iter().map(|part| {
                    if let Value::Str(_) = part { part } else { part.to_string().into() }
                });
                let first = parts.next().unwrap_or_default();
                parts.try_fold(first, |text, part| {
                    text.plus(&part).and_then(|text| self.world.check_size(&text).map(|()| text))
                })?
            }
            Op::Fixed(decimals) => {
                format!("{:.*}", usize::from(*decimals), args[0].as_float()?).into()
            }
            Op::Print { newline } => {
                let text: String = args
                    .iter()
                    .map(Value::to_string)
                    .chain(newline.then(|| "\n".to_owned()))
                    .collect();
                self.world.write(text.as_bytes());
                return Ok(None);
            }
            Op::Negate(_) if matches!(args[0], Value::Float(_)) => (-args[0].as_float()?).into(),
            Op::Negate(overflow) => {
                arith(Arith::Mul, *overflow, args[0].as_number()?, Number::Int(-1))?.into()
            }
            Op::NonZero => nonzero(args[0].as_number()?.to_f64()).map(|_| args[0].clone())?,
            Op::Not => (!args[0].as_bool()?).into(),
            Op::ToFloat => args[0].as_number()?.to_f64().into(),
            Op::AsKey => args[0].as_key()?.clone(),
            Op::Members => args[0].members()?.into(),
            Op::Range => {
                range_of(args[0].as_int()?, args[1].as_int()?, args[2].as_int()?, Value::Int)?
                    .into()
            }
            Op::Some
            | Op::None
            | Op::Call(_)
            | Op::Arith(..)
            | Op::Compare(_)
            | Op::And
            | Op::Or
            | Op::Convert
            | Op::RequireSet(_)
            | Op::RequireResult(_)
            | Op::Item
            | Op::Find
            | Op::OrElse
            | Op::Store
            | Op::Put
            | Op::Modify(_)
            | Op::Compound(_)
            | Op::Update(_)
            | Op::Row { .. }
            | Op::BorrowMut
            | Op::BorrowEntry
            | Op::Take
            | Op::Builtin(_)
            | Op::Fail
            | Op::Exit
            | Op::Null
            | Op::IsNull
            | Op::RequireNonNull(_)
            | Op::New
            | Op::LoadShared(_)
            | Op::StoreShared(_)
            | Op::AppendShared(_)
            | Op::Closure(_)
            | Op::Native(_) => {
                unreachable!("{op:?} is handled elsewhere, or only the optimiser makes it")
            }
        }))
    }

    /// Runs an operation that changes a place: a `Store`, a `Put` or a built-in such as `push`.
    #[inline(never)]
    pub(super) fn change(
        &mut self,
        op: &Op,
        args: &[Expr],
        expr: &Expr,
        frame: &mut Frame<'_>,
    ) -> Outcome<Option<Slot>> {
        let (before, rest) = args.split_at(op.changed_operand().unwrap_or_default());
        let mut operands = self.values(before, frame)?;
        let mut path = Vec::new();
        self.resolve_place(&rest[0], &mut path, frame)?;
        operands.extend(self.values(&rest[1..], frame)?);
        let Some(Slot::Value(root)) =
            rest[0].root().and_then(|local| frame.locals[local.0].as_mut())
        else {
            return Ok(None);
        };
        let result = path.iter().try_fold(root, Value::element_mut).and_then(|place| {
            if let Op::Builtin(call) = op {
                // The value is moved out for the call, and moved back even if the call fails.
                let mut slots =
                    [std::mem::take(place)].into_iter().chain(operands).map(Slot::Value).collect();
                let result = call.overload.evaluate(&mut slots, self.world);
                *place = slots.swap_remove(0).into_value();
                return result;
            }
            let value = operands.pop().unwrap_or_default();
            match operands.first() {
                Some(key) => place.set_element(key, value)?,
                None => *place = value,
            }
            Ok(None)
        });
        at(result, expr)
    }

    /// Evaluates and checks the indices of a place in order, adding each to `path`. Returns the
    /// value at the place.
    fn resolve_place(
        &mut self,
        place: &Expr,
        path: &mut Vec<Value>,
        frame: &mut Frame<'_>,
    ) -> Outcome<Value> {
        let Some((Op::Item, [base, index])) = place.as_op() else {
            return self.value(place, frame);
        };
        let (base, index) = (self.resolve_place(base, path, frame)?, self.value(index, frame)?);
        let item = at(base.element(&index), place)?.clone();
        path.push(index);
        Ok(item)
    }
}

fn arith(op: Arith, overflow: Overflow, left: Number, right: Number) -> Result<Number> {
    match op {
        Arith::Rem => left.modulo(right),
        _ if overflow == Overflow::Trap => left.exactly(op.symbol(), right),
        Arith::Add => Ok(left + right),
        Arith::Sub => Ok(left - right),
        Arith::Mul => Ok(left * right),
        Arith::Div => left.divided_by(right),
        Arith::Pow => left.raised_to(right),
    }
}

/// Fails as the conversion of a dynamic value to this type would.
fn check(value: &Value, ty: &Type) -> Result<()> {
    match (ty, value) {
        (Type::Int | Type::Never, _) => value.as_int().map(drop),
        (Type::Float, _) => value.as_float().map(drop),
        (Type::Number, _) => value.as_number().map(drop),
        (Type::Bool, _) => value.as_bool().map(drop),
        (Type::Str, _) => value.as_text().map(drop),
        (Type::List(ty), Value::List(items)) => items.iter().try_for_each(|item| check(item, ty)),
        (Type::List(_), _) => Err(value.is_not("a list")),
        (Type::Map(key_type, ty), Value::Map(map)) => {
            map.iter().try_for_each(|(key, value)| check(key, key_type).and(check(value, ty)))
        }
        (Type::Map(..), _) => Err(value.is_not("a map")),
        (
            Type::Unit
            | Type::Record(_)
            | Type::Dyn(_)
            | Type::MaybeUnset(_)
            | Type::Sized(_)
            | Type::Null
            | Type::Nullable(_)
            | Type::Array(_)
            | Type::Cell(_)
            | Type::Instance(_)
            | Type::Memory,
            _,
        ) => Ok(()),
    }
}
