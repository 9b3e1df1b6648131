//! Blocks, branches and loops.

use super::places::bind;
use super::{Flow, Interpreter, located};
use crate::reference::syntax::{Binding, Expr, Location, Pattern, Statement, StatementKind};
use crate::reference::types::Type;
use crate::reference::value::{Step, Value};
use crate::reference::{Evaluated, error};

impl<'a> Interpreter<'a> {
    pub(super) fn block(&mut self, statements: &'a [Statement]) -> Evaluated<Flow> {
        self.world.spend(1)?;
        for statement in statements {
            let flow = located(self.statement(statement), statement.location)?;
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
            StatementKind::Assign { target, value } => self.line(location, |this| {
                let value = this.evaluate(value)?;
                this.assign(target, value).map(|()| Flow::Next)
            }),
            StatementKind::Update { target, operator, value } => self
                .line(location, |this| this.update(target, operator, value).map(|()| Flow::Next)),
            StatementKind::Call(call) => {
                self.line(location, |this| this.call(call, location).map(|_| Flow::Next))
            }
            StatementKind::Assert(condition) => self.line(location, |this| {
                if this.evaluate(condition)?.as_bool()? {
                    Ok(Flow::Next)
                } else {
                    error("assertion failed")
                }
            }),
            StatementKind::Import(constants) => constants
                .iter()
                .try_for_each(|name| self.constant(name).map(drop))
                .map(|()| Flow::Next),
            StatementKind::If { branches, otherwise } => self.branch(branches, otherwise),
            StatementKind::Match { subject, arms } => self.match_arms(subject, arms),
            StatementKind::While { condition, body } => self.repeat(|this| {
                if this.condition(condition)? { this.block(body) } else { Ok(Flow::Break) }
            }),
            StatementKind::For { binding, source, body } => self.for_each(binding, source, body),
            StatementKind::ForInout { variable, target, body } => {
                self.for_each_inout(variable, target, body)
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

    fn match_arms(
        &mut self,
        subject: &'a Expr,
        arms: &'a [(Vec<Pattern>, Vec<Statement>)],
    ) -> Evaluated<Flow> {
        let subject = self.line(subject.location, |this| this.evaluate(subject))?;
        for (patterns, block) in arms {
            for pattern in patterns {
                if self.fits(pattern, &subject)? {
                    return self.block(block);
                }
            }
        }
        error("no case fits")
    }

    /// Whether a pattern fits a value. If it does, its names are set.
    fn fits(&mut self, pattern: &'a Pattern, subject: &Value) -> Evaluated<bool> {
        match (pattern, subject) {
            (Pattern::Wildcard, _) => Ok(true),
            (Pattern::Literal(literal), _) => Ok(literal.equals(subject)),
            (Pattern::Case(name, names), Value::Constructed(case, fields))
                if case.name == *name =>
            {
                for (name, field) in
                    names.iter().zip(fields.iter()).filter(|(name, _)| *name != "_")
                {
                    self.frame.set(name, field.clone())?;
                }
                Ok(true)
            }
            (Pattern::Case(..), _) => Ok(false),
        }
    }

    /// Runs the rounds of a loop until one breaks or returns.
    fn repeat(&mut self, mut round: impl FnMut(&mut Self) -> Evaluated<Flow>) -> Evaluated<Flow> {
        loop {
            match round(self)? {
                Flow::Next | Flow::Continue => {}
                Flow::Break => return Ok(Flow::Next),
                flow @ Flow::Return(_) => return Ok(flow),
            }
        }
    }

    fn for_each(
        &mut self,
        binding: &'a Binding,
        source: &'a Expr,
        body: &'a [Statement],
    ) -> Evaluated<Flow> {
        let mut items = self.line(source.location, |this| {
            // Whether the items can be unpacked is not known yet.
            this.frame.skipped_operand = matches!(binding, Binding::Tuple(_));
            this.items(source)
        })?;
        self.repeat(|this| {
            let Some(item) = items.next() else { return Ok(Flow::Break) };
            bind(binding, item, &mut |name, value| this.frame.set(name, value))?;
            this.block(body)
        })
    }

    fn for_each_inout(
        &mut self,
        name: &'a str,
        target: &'a Expr,
        body: &'a [Statement],
    ) -> Evaluated<Flow> {
        let (mut place, mut indices) = self.line(target.location, |this| {
            let place = this.existing_place(target)?;
            let length = this.value_at(&place)?.as_list()?.len();
            Ok((place, 0..length as i64))
        })?;
        self.repeat(|this| {
            let Some(index) = indices.next() else { return Ok(Flow::Break) };
            place.steps.push(Step::Index(Value::Int(index)));
            let element = this.take(&place, &Type::Any)?;
            this.frame.scoped.push((name, element));
            let flow = this.block(body)?;
            let (_, element) = this.frame.scoped.pop().unwrap();
            this.store(&place, element.value)?;
            place.steps.pop();
            Ok(flow)
        })
    }

    pub(super) fn result(&mut self, value: Option<&'a Expr>) -> Evaluated<Option<Value>> {
        match (value, self.frame.result_type) {
            (Some(value), ty) => ty.unwrap_or(&Type::Any).convert(self.evaluate(value)?).map(Some),
            (None, Some(_)) => error("the function declares a result and gives none"),
            (None, None) => Ok(None),
        }
    }
}
