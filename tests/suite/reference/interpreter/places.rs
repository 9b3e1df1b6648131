//! Targets: finding them, their declared types, and storing into them.
//!
//! `inout` moves a value out of its target and stores it back afterwards. Nothing can tell this from
//! a reference, because no other code may use the target meanwhile and an error ends the run.

use super::{Interpreter, Variable};
use crate::reference::syntax::{Binding, Expr, ExprKind};
use crate::reference::types::Type;
use crate::reference::value::{Step, Value};
use crate::reference::{Evaluated, error, operators};

/// A target whose indices have been evaluated.
pub struct Place<'a> {
    variable: &'a str,
    pub steps: Vec<Step<'a>>,
}

/// Unpacks a value, and gives each name with its part to `set`.
pub fn bind<'a>(
    binding: &'a Binding,
    value: Value,
    set: &mut impl FnMut(&'a str, Value) -> Evaluated<()>,
) -> Evaluated<()> {
    match binding {
        Binding::Name(name) => set(name, value),
        Binding::Tuple(bindings) => (bindings.iter().zip(value.unpack(bindings.len())?))
            .try_for_each(|(binding, part)| bind(binding, part.clone(), set)),
    }
}

impl<'a> Interpreter<'a> {
    pub(super) fn assign(&mut self, target: &'a Expr, value: Value) -> Evaluated<()> {
        if let ExprKind::Tuple(targets) = &target.kind {
            return (targets.iter().zip(value.unpack(targets.len())?))
                .try_for_each(|(target, part)| self.assign(target, part.clone()));
        }
        let place = self.place(target, Self::existing_place)?;
        if !place.steps.is_empty() {
            self.world.spend_on(&value)?;
        }
        self.store(&place, value)
    }

    /// `target += value` and its like.
    pub(super) fn update(
        &mut self,
        target: &'a Expr,
        operator: &str,
        value: &'a Expr,
    ) -> Evaluated<()> {
        let (value, place) = (self.evaluate(value)?, self.existing_place(target)?);
        let old = self.value_at(&place)?.clone();
        let new = operators::binary(self.world_at(target.location), operator, &old, &value)?;
        self.world.spend_on(&new)?;
        self.store(&place, new)
    }

    /// Steps are taken from left to right, so a missing one fails before anything after it runs.
    pub(super) fn existing_place(&mut self, target: &'a Expr) -> Evaluated<Place<'a>> {
        let place = self.place(target, Self::existing_place)?;
        self.value_at(&place)?;
        Ok(place)
    }

    /// The steps of an `inout` argument are not checked until the call starts.
    pub(super) fn unchecked_place(&mut self, target: &'a Expr) -> Evaluated<Place<'a>> {
        self.place(target, Self::unchecked_place)
    }

    /// Evaluates a target's last step, after `find_base` has done the others.
    fn place(
        &mut self,
        target: &'a Expr,
        find_base: fn(&mut Self, &'a Expr) -> Evaluated<Place<'a>>,
    ) -> Evaluated<Place<'a>> {
        let (mut place, step) = match &target.kind {
            ExprKind::Variable(variable) => return Ok(Place { variable, steps: Vec::new() }),
            ExprKind::Field(base, name) => (find_base(self, base)?, Step::Field(name)),
            ExprKind::Index(base, index) => {
                (find_base(self, base)?, Step::Index(self.evaluate(index)?))
            }
            _ => return error("not a target"),
        };
        place.steps.push(step);
        Ok(place)
    }

    pub(super) fn value_at(&mut self, place: &Place<'a>) -> Evaluated<&mut Value> {
        Ok(self.follow(place.variable, &place.steps)?.0)
    }

    /// The value that some steps lead to, and the type that is declared for it.
    fn follow(&mut self, name: &str, steps: &[Step]) -> Evaluated<(&mut Value, Type)> {
        let Some(Variable { value, ty }) = self.frame.variable(name) else {
            return error(format!("{name} is not set"));
        };
        steps.iter().try_fold((value, ty.clone()), |(whole, ty), step| {
            let ty = part_type(whole, &ty, step)?;
            Ok((whole.part_mut(step)?, ty))
        })
    }

    /// The value at a place, and the type that is declared for its elements if it is a list.
    pub(super) fn list_at(&mut self, place: &Place<'a>) -> Evaluated<(&mut Value, Type)> {
        let (list, ty) = self.follow(place.variable, &place.steps)?;
        let element =
            if let Type::List(element) = ty.without_none() { element } else { &Type::Any };
        Ok((list, element.clone()))
    }

    pub(super) fn store(&mut self, place: &Place<'a>, value: Value) -> Evaluated<()> {
        let Some((last, steps)) = place.steps.split_last() else {
            return self.frame.set(place.variable, value);
        };
        let (whole, ty) = self.follow(place.variable, steps)?;
        let value = part_type(whole, &ty, last)?.convert(value)?;
        whole.set_part(last, value)
    }

    /// Moves a value out for an `inout` variable. If the variable has no type of its own, it has
    /// the target's.
    pub(super) fn take(&mut self, place: &Place<'a>, own_type: &Type) -> Evaluated<Variable> {
        let (value, target_type) = self.follow(place.variable, &place.steps)?;
        let value = own_type.check(std::mem::replace(value, Value::None))?;
        Ok(Variable {
            value,
            ty: if *own_type == Type::Any { target_type } else { own_type.clone() },
        })
    }
}

/// The declared type of a part of `whole`, which is declared as `ty`. A map's key is checked too.
fn part_type(whole: &Value, ty: &Type, step: &Step) -> Evaluated<Type> {
    Ok(match (whole, ty.without_none()) {
        (Value::Constructed(record, _), _) => record.fields[whole.position(step)?].1.clone(),
        (_, Type::Tuple(parts)) => parts[whole.position(step)?].clone(),
        (_, Type::List(element)) => (**element).clone(),
        (_, Type::Map(key, value)) => {
            key.check(step.as_key()?.to_value())?;
            (**value).clone()
        }
        _ => Type::Any,
    })
}
