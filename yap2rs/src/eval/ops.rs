//! Operators and conversions.

use super::structured::{self, Typed};
use super::{Evaluator, Frame, Outcome, at};
use crate::builtins::Slot;
use crate::hir::Align;
use crate::ir::{Arith, Compare, Conversion, Expr, Op, Overflow, Padding, Type};
use crate::runtime::common::error::{Result, not_none};
use crate::runtime::common::formats::zero_padded;
use crate::runtime::common::integer::nonzero;
use crate::runtime::copied::list::range_of;
use crate::runtime::copied::number::Number;
use crate::runtime::copied::order::{self, Order};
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
                let (value, from) = (self.value(&args[0], frame)?, &args[0].ty);
                let is_structural = Conversion::is_structural(from, &expr.ty);
                if is_structural {
                    structured::check(&value, from, &expr.ty)
                } else {
                    check(&value, &expr.ty)
                }
                .map(|()| Some(value))
            }
            Op::Conditional => {
                let side = if self.is_true(&args[0], frame)? { 1 } else { 2 };
                Ok(Some(self.value(&args[side], frame)?))
            }
            Op::Coalesce => match self.value(&args[0], frame)? {
                Value::None => Ok(Some(self.value(&args[1], frame)?)),
                value => Ok(Some(value)),
            },
            Op::And | Op::Or | Op::Not => Ok(Some(Value::Bool(self.is_true(expr, frame)?))),
            Op::Arith(..) | Op::Compare(_) | Op::Item | Op::Find => {
                let (left, right) = (self.value(&args[0], frame)?, self.value(&args[1], frame)?);
                self.binary(op, left, &right, expr)
            }
            _ => {
                let args = self.values(args, frame)?;
                self.apply(op, args, expr)
            }
        };
        at(result, expr)
    }

    /// A conversion to a type that holds decimals, which unlike others changes the value.
    #[inline(never)]
    pub(super) fn convert_to_decimals(
        &mut self,
        operand: &Expr,
        expr: &Expr,
        frame: &mut Frame<'_>,
    ) -> Outcome<Option<Slot>> {
        let Some(value) = self.eval(operand, frame)?.map(Slot::into_value) else { return Ok(None) };
        let (from, to) = match (&operand.ty, &expr.ty) {
            (Type::MaybeUnset(from), Type::MaybeUnset(to)) => (&**from, &**to),
            types => types,
        };
        at(structured::check(&value, from, to), expr)?;
        Ok(Some(Slot::Value(structured::with_decimals(&value, from, to))))
    }

    #[inline(never)]
    fn binary(&self, op: &Op, left: Value, right: &Value, expr: &Expr) -> Result<Option<Value>> {
        let ty = &expr.args()[0].ty;
        let value = match op {
            Op::Arith(Arith::Add, Overflow::Wrap) => left.plus(right)?,
            Op::Arith(Arith::Add, Overflow::Trap) => left.exact_plus(right)?,
            Op::Arith(op, overflow) => {
                arith(*op, *overflow, left.as_number()?, right.as_number()?)?.into()
            }
            Op::Compare(Compare::Eq) => left.equals(right)?.into(),
            Op::Compare(Compare::Ne) => (!left.equals(right)?).into(),
            Op::Compare(Compare::Lt) => is_ordered(&left, Ordering::is_lt, right, ty)?.into(),
            Op::Compare(Compare::Le) => is_ordered(&left, Ordering::is_le, right, ty)?.into(),
            Op::Compare(Compare::Gt) => is_ordered(&left, Ordering::is_gt, right, ty)?.into(),
            Op::Compare(Compare::Ge) => is_ordered(&left, Ordering::is_ge, right, ty)?.into(),
            Op::Find => {
                let has_structured_keys = matches!(ty, Type::Map(key, _) if key.is_never_dynamic());
                let found = if has_structured_keys {
                    left.as_map()?.get(right)
                } else {
                    left.find_key(right)?
                };
                return Ok(found
                    .cloned()
                    .or(matches!(expr.ty, Type::Nullable(_)).then_some(Value::None)));
            }
            _ => return Ok(Some(self.item(&left, ty, right)?.clone())),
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
        let typed = |index: usize, value| Typed {
            value,
            ty: &expr.args()[index].ty,
            program: self.program,
        };
        Ok(Some(match op {
            Op::Record(fields) => {
                fields.iter().map(|&field| self.field_key(&expr.ty, field)).zip(args).collect()
            }
            Op::Field(field) => {
                args[0].element(&self.field_key(&expr.args()[0].ty, *field))?.clone()
            }
            Op::CaseField { field, .. } => args[0].as_list()?[field + 1].clone(),
            Op::Construct { case, fields } => {
                let Type::Declared(declared) = &expr.ty else {
                    unreachable!("only a declared type has cases")
                };
                structured::construct(declared, *case, fields, args)
            }
            Op::Unwrap => not_none(args[0].unless_absent())?.clone(),
            Op::Pad(padding) => padded(&args[0].to_string(), *padding).into(),
            Op::ToFloat if args[0].is_absent() => Value::None,
            Op::List | Op::Tuple => Value::List(Arc::new(args)),
            Op::Map => args.chunks(2).map(|entry| (entry[0].clone(), entry[1].clone())).collect(),
            Op::Format => {
                let mut parts =
                    args.into_iter().zip(expr.args()).map(|(part, source)| match part {
                        Value::Str(_) => part,
                        _ => Typed { value: &part, ty: &source.ty, program: self.program }
                            .to_string()
                            .into(),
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
                    .enumerate()
                    .map(|(index, part)| typed(index, part).to_string())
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

            Op::ToFloat => args[0].as_number()?.to_f64().into(),
            Op::AsKey => args[0].as_key()?.clone(),
            Op::Members => args[0].members()?.into(),
            Op::Range => {
                range_of(args[0].as_int()?, args[1].as_int()?, args[2].as_int()?, Value::Int)?
                    .into()
            }
            Op::Some
            | Op::Conditional
            | Op::Coalesce
            | Op::Swap
            | Op::SwapItems
            | Op::None
            | Op::Call(_)
            | Op::Arith(..)
            | Op::Compare(_)
            | Op::And
            | Op::Or
            | Op::Not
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
            | Op::View
            | Op::Load
            | Op::Save
            | Op::Lend
            | Op::Fail
            | Op::Exit
            | Op::Null
            | Op::IsNull
            | Op::RequireNonNull(_)
            | Op::New
            | Op::LoadShared(_)
            | Op::StoreShared(_)
            | Op::AppendShared(_)
            | Op::TakeShared(_)
            | Op::Closure(_)
            | Op::Native(_) => {
                unreachable!("{op:?} is handled elsewhere, or only the optimiser makes it")
            }
        }))
    }

    /// The index or the key under which a field is kept. Maps that have become records are met only
    /// in constants, which are worked out after the records have been chosen.
    pub(super) fn field_key(&self, ty: &Type, field: usize) -> Value {
        ty.as_record().map_or(Value::Int(field as i64), |id| {
            self.program.records[id.0].fields[field].0.as_str().into()
        })
    }
}

/// Compares two values of type `ty`. Only those with a dynamic part need to be checked.
fn is_ordered(left: &Value, test: fn(Ordering) -> bool, right: &Value, ty: &Type) -> Result<bool> {
    if ty.any(&Type::is_dyn) {
        order::is_ordered(left, test, right)
    } else {
        Ok(left.partial_order(right)?.is_some_and(test))
    }
}

fn padded(text: &str, padding: Padding) -> String {
    let width = usize::from(padding.width);
    match padding.align {
        None => zero_padded(text, padding.width.into()),
        Some(Align::Left) => format!("{text:<width$}"),
        Some(Align::Right) => format!("{text:>width$}"),
        Some(Align::Center) => format!("{text:^width$}"),
    }
}

pub fn arith(op: Arith, overflow: Overflow, left: Number, right: Number) -> Result<Number> {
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
pub fn check(value: &Value, ty: &Type) -> Result<()> {
    match (ty, value) {
        (Type::Int | Type::Decimal | Type::Never, _) => value.as_int().map(drop),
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
            | Type::Date
            | Type::Record(_)
            | Type::Tuple(_)
            | Type::Declared(_)
            | Type::Dyn(_)
            | Type::MaybeUnset(_)
            | Type::Sized(_)
            | Type::Null
            | Type::Nullable(_)
            | Type::Array(_)
            | Type::Cell(_)
            | Type::Instance(_)
            | Type::Host(_)
            | Type::IndexedStr
            | Type::Queue(_)
            | Type::Table(_)
            | Type::Memory,
            _,
        ) => Ok(()),
    }
}
