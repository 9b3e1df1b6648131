//! Expressions other than calls.

use super::places::bind;
use super::{Frame, Interpreter, Variable, located};
use crate::reference::format::Format;
use crate::reference::syntax::{Binding, Call, Clause, Expr, ExprKind, Location};
use crate::reference::types::Type;
use crate::reference::value::{Key, Step, Value};
use crate::reference::{Evaluated, builtins, error, operators};
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

impl<'a> Interpreter<'a> {
    pub(super) fn evaluate(&mut self, expr: &'a Expr) -> Evaluated {
        let location = expr.location;
        let result = match &expr.kind {
            ExprKind::Literal(value) => Ok(value.clone()),
            ExprKind::Variable(name) => self.variable(name),
            ExprKind::List(elements) => self.evaluate_all(elements).map(Value::list),
            ExprKind::Tuple(parts) => self.evaluate_all(parts).map(Value::tuple),
            ExprKind::Map(entries) => self.map(entries),
            ExprKind::ListComprehension(element, clauses) => {
                self.comprehension(clauses, |this| this.evaluate(element)).map(Value::list)
            }
            ExprKind::MapComprehension(entry, clauses) => self
                .comprehension(clauses, |this| this.entry(entry))
                .map(|entries| Value::Map(Rc::new(entries.into_iter().collect()))),
            ExprKind::Template(pieces) => self.template(pieces),
            ExprKind::Index(base, index) => self.index(base, index),
            ExprKind::Field(base, name) => self.field(base, name),
            ExprKind::Call(call) => self
                .call(call, location)
                .and_then(|result| result.map_or_else(|| error("the call gave no value"), Ok)),
            ExprKind::Negate(operand) => self
                .evaluate(operand)
                .and_then(|value| operators::negate(self.world_at(location), &value)),
            ExprKind::Not(operand) => {
                self.evaluate(operand).and_then(|value| Ok(Value::Bool(!value.as_bool()?)))
            }
            ExprKind::And(left, right) => self.short_circuit(false, left, right),
            ExprKind::Or(left, right) => self.short_circuit(true, left, right),
            ExprKind::Default(left, right) => self.default(left, right),
            ExprKind::Conditional { condition, then, otherwise } => {
                self.conditional(condition, then, otherwise)
            }
            ExprKind::Binary(operator, left, right) => self.binary(operator, left, right, location),
        };
        let value = located(result, location)?;
        if matches!(expr.kind, ExprKind::Variable(_) | ExprKind::Index(..) | ExprKind::Field(..)) {
            self.world.spend(1)?;
        } else {
            self.world.spend_on(&value)?;
        }
        Ok(value)
    }

    pub(super) fn evaluate_all(&mut self, exprs: &'a [Expr]) -> Evaluated<Vec<Value>> {
        exprs.iter().map(|expr| self.evaluate(expr)).collect()
    }

    fn variable(&mut self, name: &'a str) -> Evaluated {
        if let Some(variable) = self.frame.variable(name) {
            return Ok(variable.value.clone());
        }
        if self.frame.locals.contains(name) {
            return error(format!("{name} is not set"));
        }
        self.constant(name)
    }

    /// A function may read a constant before the top level has reached its definition. The top level
    /// then evaluates it again, which cannot be seen, because a definition has no effects.
    pub(super) fn constant(&mut self, name: &'a str) -> Evaluated {
        static NO_LOCALS: BTreeSet<String> = BTreeSet::new();
        if let Some(value) = self.constants.get(name) {
            return Ok(value.clone());
        }
        let Some(definition) = self.program.constants.get(name) else {
            return if name == "None" {
                Ok(Value::None)
            } else {
                error(format!("{name} is not defined"))
            };
        };
        self.enter(Frame::new(&NO_LOCALS, None))?;
        let value = self.evaluate(definition)?;
        self.leave();
        self.constants.insert(name, value.clone());
        Ok(value)
    }

    fn map(&mut self, entries: &'a [(Expr, Expr)]) -> Evaluated {
        let entries = entries.iter().map(|entry| self.entry(entry));
        Ok(Value::Map(Rc::new(entries.collect::<Evaluated<BTreeMap<_, _>>>()?)))
    }

    fn entry(&mut self, (key, value): &'a (Expr, Expr)) -> Evaluated<(Key, Value)> {
        Ok((self.evaluate(key)?.as_key()?, self.evaluate(value)?))
    }

    fn template(&mut self, pieces: &'a [(Expr, Format)]) -> Evaluated {
        let texts = pieces.iter().map(|(piece, format)| format.apply(&self.evaluate(piece)?));
        texts.collect::<Evaluated<String>>().map(Value::string)
    }

    fn index(&mut self, base: &'a Expr, index: &'a Expr) -> Evaluated {
        self.evaluate(base)?.part(&Step::Index(self.evaluate(index)?))
    }

    fn field(&mut self, base: &'a Expr, name: &str) -> Evaluated {
        if let ExprKind::Variable(type_name) = &base.kind
            && let Some(case) = self.program.constructors.get(&format!("{type_name}.{name}"))
            && case.fields.is_empty()
        {
            return Ok(Value::Constructed(case.clone(), Rc::default()));
        }
        self.evaluate(base)?.part(&Step::Field(name))
    }

    /// `and` or `or`. The right operand is skipped if the left one is `decisive`.
    fn short_circuit(&mut self, decisive: bool, left: &'a Expr, right: &'a Expr) -> Evaluated {
        if self.evaluate(left)?.as_bool()? == decisive {
            self.frame.skipped_operand = true;
            return Ok(Value::Bool(decisive));
        }
        self.evaluate(right)?.as_bool().map(Value::Bool)
    }

    fn default(&mut self, left: &'a Expr, right: &'a Expr) -> Evaluated {
        let left = self.evaluate(left)?;
        if left.is_none() {
            return self.evaluate(right);
        }
        self.frame.skipped_operand = true;
        Ok(left)
    }

    fn conditional(
        &mut self,
        condition: &'a Expr,
        then: &'a Expr,
        otherwise: &'a Expr,
    ) -> Evaluated {
        self.frame.skipped_operand = true;
        let chosen = if self.evaluate(condition)?.as_bool()? { then } else { otherwise };
        self.evaluate(chosen)
    }

    fn binary(
        &mut self,
        operator: &str,
        left: &'a Expr,
        right: &'a Expr,
        location: Location,
    ) -> Evaluated {
        let (left, right) = (self.evaluate(left)?, self.evaluate(right)?);
        operators::binary(self.world_at(location), operator, &left, &right)
    }

    /// What a `for` visits. A call of `range` builds no list here.
    pub(super) fn items(&mut self, source: &'a Expr) -> Evaluated<Box<dyn Iterator<Item = Value>>> {
        if let ExprKind::Call(Call { name, arguments, .. }) = &source.kind
            && name == "range"
            && !self.program.functions.contains_key(name)
        {
            return Ok(Box::new(builtins::range(&self.evaluate_all(arguments)?)?));
        }
        Ok(Box::new(self.evaluate(source)?.items()?.into_iter()))
    }

    fn comprehension<T>(
        &mut self,
        clauses: &'a [Clause],
        element: impl Fn(&mut Self) -> Evaluated<T>,
    ) -> Evaluated<Vec<T>> {
        let mut results = Vec::new();
        self.visit(clauses, &mut |this| element(this).map(|result| results.push(result)))?;
        self.frame.skipped_operand |= results.is_empty();
        Ok(results)
    }

    /// Calls `innermost` for each combination of items that passes the filters.
    fn visit(
        &mut self,
        clauses: &'a [Clause],
        innermost: &mut dyn FnMut(&mut Self) -> Evaluated<()>,
    ) -> Evaluated<()> {
        let [Clause { binding, source, filter }, inner @ ..] = clauses else {
            return innermost(self);
        };
        for item in self.items(source)? {
            self.with_binding(binding, item, |this| match filter {
                Some(filter) if !this.evaluate(filter)?.as_bool()? => Ok(()),
                _ => this.visit(inner, innermost),
            })?;
        }
        Ok(())
    }

    /// Does some work with names that hide those outside, and that end with it.
    pub(super) fn with_binding<T>(
        &mut self,
        binding: &'a Binding,
        value: Value,
        work: impl FnOnce(&mut Self) -> Evaluated<T>,
    ) -> Evaluated<T> {
        self.world.spend(1)?;
        let outer_count = self.frame.scoped.len();
        bind(binding, value, &mut |name, value| {
            self.frame.scoped.push((name, Variable { value, ty: Type::Any }));
            Ok(())
        })?;
        let result = work(self)?;
        self.frame.scoped.truncate(outer_count);
        Ok(result)
    }
}
