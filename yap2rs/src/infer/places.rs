//! Builds indexing, assignments to elements, and built-ins that change their first argument.
//!
//! A *place* is a variable followed by indices or keys. Changing one widens the type of the whole
//! variable, and operands that would conflict with the mutable borrow are evaluated first:
//!
//! ```text
//! xs = [1]                  xs: [int or float] = [convert(1)]
//! xs[0] = 0.5         =>    store(convert(0.5), item!(xs, 0))
//!
//! ys[len(ys) - 1] = 0 =>    value = sub(len(ys), 1)
//!                           store(0, item!(ys, value))
//! ```
//!
//! The variable must be widened before it is read, because a converted place would be a copy and
//! the change would be lost. Spilling must keep the source's order of evaluation: an assignment
//! evaluates its value and then its indices, and a built-in its indices and then its arguments.

use super::VersionFacts;
use super::builder::{Builder, never};
use super::operators::key_type;
use super::overloads::widened_target;
use super::proof::Emptiness;
use crate::builtins::{Builtin, Passing};
use crate::diagnostic::{Code, Diagnostic};
use crate::hir::{self, Kinds, Type};
use crate::ir::{Expr, LocalId, Op};
use crate::source::Span;

/// What a change in place does to the emptiness of its variable.
#[derive(Clone, Copy)]
struct Change {
    /// The emptiness of the value that is stored, or `None` if an element is removed.
    adds: Option<Emptiness>,
    /// Whether the variable itself is the collection that changes, rather than a part of it.
    at_root: bool,
}

impl Change {
    fn emptiness_after(self, before: Emptiness) -> Emptiness {
        match self.adds {
            Some(value) => Emptiness { outer: false, inner: before.inner || value.anywhere() },
            None => before | Emptiness { outer: self.at_root, inner: !self.at_root },
        }
    }
}

impl Builder<'_, '_> {
    /// Builds `base[index]`. An error points to the start of the whole expression, as Rust's do.
    pub(super) fn item(&mut self, base: Expr, index: Expr) -> Expr {
        if let Some(fault) = self.bad_index(&base, &index) {
            return self.fault(fault, [base, index]);
        }
        let span = base.span.to(index.span);
        let (args, ty) = match base.ty.clone() {
            Type::Never => return base,
            Type::List(item) => (vec![base, self.convert(index, &Type::Int)], (*item).clone()),
            Type::Map(_, value) => (self.lookup(base, index), (*value).clone()),
            Type::Record(id) => {
                let Some(field) =
                    index.as_text().and_then(|key| self.inference.records.field(id, key))
                else {
                    return self.demote(&base);
                };
                return Expr::op(Op::Field(field), vec![base], self.field_type(id, field), span);
            }
            _ => (vec![base, self.dynamic(index)], Type::ANY),
        };
        Expr::op(Op::Item, args, ty, span).checked()
    }

    /// Marks a record as one that must be a map, and returns a placeholder. The IR of this attempt
    /// will be thrown away.
    pub(super) fn demote(&mut self, record: &Expr) -> Expr {
        self.inference.records.demote(&record.ty);
        never(record.span)
    }

    fn bad_index(&self, base: &Expr, index: &Expr) -> Option<Diagnostic> {
        let kinds = base.ty.kinds();
        if kinds.meets(Kinds::MAP) {
            self.bad_key(index)
        } else if kinds.meets(Kinds::LIST) {
            self.type_mismatch(index, &Type::Int, "the index of a list")
        } else if base.ty == Type::Never {
            None
        } else {
            let help = match kinds.meets(Kinds::STR) {
                true => "set a variable to `chars(text)`, and index that",
                false => "only lists and maps have elements",
            };
            Some(
                Diagnostic::new(
                    Code::TypeMismatch,
                    base.span,
                    format!("cannot index `{}`", base.ty),
                )
                .help(help),
            )
        }
    }

    /// Builds an assignment to an element or a field, such as `grid[y][x]: value`.
    pub(super) fn store(&mut self, target: &hir::Place, value: &hir::Expr) -> Expr {
        let span = target.root.span;
        self.with_operands(
            [value].into_iter().chain(&target.steps),
            span,
            |builder, mut operands| {
                let ty = operands[0].ty.clone();
                let change = Change {
                    adds: Some(builder.emptiness(&operands[0])),
                    at_root: target.steps.len() == 1,
                };
                let Some(local) =
                    builder.widen_target(target, &operands[1..], change, &|held| held.join(&ty))
                else {
                    builder.discard(operands);
                    return builder.read(target.root);
                };
                let (root, last) = (
                    builder.capture_statements(|builder| builder.read(target.root)).0,
                    operands.len() - 1,
                );
                // The source evaluates the value first, but `Put` evaluates it after the key. Also,
                // Rust lets an argument read the map only in a plain `map.insert(..)`.
                let is_simple = last == 1 && root.as_local().is_some();
                let is_put = |ty: &Type| {
                    ty.layers()
                        .any(|ty| matches!(ty, Type::Map(..) | Type::Dyn(_) | Type::Record(_)))
                };
                let is_plain_key = is_simple && operands[1].is_pure() && !operands[1].ty.is_dyn();
                let would_be_reordered = !operands[0].is_pure() && !is_plain_key;
                let value_reads = operands[0].mentions(local)
                    && (!is_simple
                        || operands[0].effects.mutates_local
                        || !matches!(root.ty, Type::Map(..)));
                let steps_read = operands[1..].iter().any(|step| step.mentions(local));
                if steps_read
                    || is_put(&root.ty)
                        && builder.ends_in_put(&root.ty, &operands[1..])
                        && (would_be_reordered || value_reads)
                {
                    builder.spill_before_change(&mut operands, local, steps_read);
                }
                let key = operands.pop().unwrap_or_else(|| never(span));
                let mut operands = operands.into_iter();
                let value = operands.next().unwrap_or_else(|| never(span));
                let container = builder.place(target, operands);
                builder.put(container, key, value)
            },
        )
    }

    /// Whether the last step is into a map or a dynamic value, rather than a list or a record.
    fn ends_in_put(&mut self, ty: &Type, steps: &[Expr]) -> bool {
        let inner = match (ty, steps) {
            (Type::Dyn(_), _) | (Type::Map(..), [_]) => return true,
            (Type::List(inner) | Type::Map(_, inner), [_, _, ..]) => (**inner).clone(),
            (Type::Record(id), [key, _, ..]) => {
                match key.as_text().and_then(|key| self.inference.records.field(*id, key)) {
                    Some(field) => self.field_type(*id, field),
                    None => return false,
                }
            }
            _ => return false,
        };
        self.ends_in_put(&inner, &steps[1..])
    }

    /// Spills the operands that could conflict with a mutable borrow of `local`. Unless `all` is
    /// set, only the first operand is considered.
    fn spill_before_change(&mut self, operands: &mut [Expr], local: LocalId, all: bool) {
        let changes = operands.iter().any(|operand| operand.effects.mutates_local);
        for operand in operands.iter_mut().take(if all { usize::MAX } else { 1 }) {
            if changes || operand.mentions(local) || !operand.is_pure() {
                self.spill(operand);
            }
        }
    }

    /// Builds the last step of an assignment: a `Put` into a map or a dynamic value, or else a
    /// `Store`.
    fn put(&mut self, container: Expr, key: Expr, value: Expr) -> Expr {
        let span = container.span.to(key.span);
        if let Some(fault) = self.bad_index(&container, &key) {
            return self.fault(fault, [value, container, key]);
        }
        match container.ty.clone() {
            Type::Map(held_key, held) => Expr::op(
                Op::Put,
                vec![container, self.key(key, &held_key), self.convert(value, &held)],
                Type::Unit,
                span,
            ),
            Type::Dyn(_) => Expr::op(
                Op::Put,
                vec![container, self.dynamic(key), self.dynamic(value)],
                Type::Unit,
                span,
            )
            .checked(),
            _ => {
                let place = self.item(container, key);
                if place.ty == Type::Never {
                    self.discard([value]);
                    return self.require_value(place);
                }
                Expr::op(Op::Store, vec![self.convert(value, &place.ty), place], Type::Unit, span)
            }
        }
    }

    fn place(&mut self, target: &hir::Place, steps: impl Iterator<Item = Expr>) -> Expr {
        let root = self.read(target.root);
        steps.fold(root, |base, step| {
            let item = self.item(base, step);
            self.require_value(item)
        })
    }

    /// Widens the type of the target's variable so that it can hold the result of the change.
    /// `leaf` maps the old type of the part that `steps` lead to, to its new type. Returns the
    /// variable's local, or `None` if no path sets the variable.
    fn widen_target(
        &mut self,
        target: &hir::Place,
        steps: &[Expr],
        change: Change,
        leaf: &dyn Fn(&Type) -> Type,
    ) -> Option<LocalId> {
        let before = self.flow.accesses[target.root.id];
        let version = &self.flow.versions[before];
        if !version.may_be_set {
            return None;
        }
        if self.is_proving() {
            let facts = self.version_facts(before);
            let (after, widened) = (
                self.flow.after_change[&target.root.id],
                self.widened_along(&facts.ty, steps, leaf),
            );
            self.widen_range(version.live_range, &widened);
            let added = VersionFacts {
                kinds: facts.kinds,
                ty: widened,
                emptiness: change.emptiness_after(facts.emptiness),
            };
            self.add_facts(after, &added);
        } else {
            let ty =
                self.inference.instances[self.instance].live_ranges[version.live_range].clone();
            let widened = self.widened_along(&ty, steps, leaf);
            self.widen_range(version.live_range, &widened);
        }
        Some(LocalId(version.live_range))
    }

    /// Returns `ty` with `leaf` applied to the part that `steps` lead to. A record's field is
    /// widened in the record's definition instead.
    fn widened_along(&mut self, ty: &Type, steps: &[Expr], leaf: &dyn Fn(&Type) -> Type) -> Type {
        let [step, rest @ ..] = steps else { return leaf(ty) };
        match ty {
            // An empty list has no element to change, and an empty map no value to step into.
            Type::List(item) if self.is_proving() && **item == Type::Never => ty.clone(),
            Type::Map(_, value)
                if self.is_proving() && **value == Type::Never && !rest.is_empty() =>
            {
                ty.clone()
            }
            Type::List(item) => Type::list(self.widened_along(item, rest, leaf)),
            Type::Map(key, value) => {
                Type::map(key.join(&key_type(step)), self.widened_along(value, rest, leaf))
            }
            Type::Record(id) => {
                if let Some(field) =
                    step.as_text().and_then(|key| self.inference.records.field(*id, key))
                {
                    let held = self.field_type(*id, field);
                    let widened = self.widened_along(&held, rest, leaf);
                    self.widen_field(*id, field, &widened);
                }
                ty.clone()
            }
            Type::Never
            | Type::Unit
            | Type::Int
            | Type::Float
            | Type::Number
            | Type::Bool
            | Type::Str
            | Type::Dyn(_)
            | Type::MaybeUnset(_)
            | Type::Sized(_)
            | Type::Null
            | Type::Nullable(_)
            | Type::Array(_)
            | Type::Cell(_)
            | Type::Instance(_)
            | Type::Memory => ty.clone(),
        }
    }

    /// Builds a call of a built-in that changes its first argument, such as `push`.
    pub(super) fn change(
        &mut self,
        builtin: &'static Builtin,
        target: &hir::Place,
        args: &[hir::Expr],
        span: Span,
    ) -> Expr {
        self.with_operands(target.steps.iter().chain(args), span, |builder, mut operands| {
            let (steps, args) = operands.split_at(target.steps.len());
            let is_stored = |index: &usize| {
                builtin.overloads.iter().any(|overload| overload.passing(index + 1) == Passing::Own)
            };
            let stored = (0..args.len()).find(is_stored).map(|index| &args[index]);
            let change = Change {
                adds: stored.map(|value| builder.emptiness(value)),
                at_root: steps.is_empty(),
            };
            // That a key is removed from a map does not prove that the map ever had such keys.
            let widens = stored.is_some() || !builder.is_proving();
            let leaf = |held: &Type| {
                if widens { widened_target(builtin, held, args) } else { held.clone() }
            };
            if let Some(local) = builder.widen_target(target, steps, change, &leaf) {
                // Rust lets the argument of a plain `push` read the list.
                let is_simple = builtin == &crate::builtins::collections::PUSH
                    && steps.is_empty()
                    && matches!(builder.storage(local.0), Type::List(_));
                if operands.iter().any(|operand| {
                    operand.mentions(local) && (!is_simple || operand.effects.mutates_local)
                }) {
                    builder.spill_before_change(&mut operands, local, true);
                }
            }
            let args = operands.split_off(target.steps.len());
            let place = builder.place(target, operands.into_iter());
            if place.ty == Type::Never {
                return place;
            }
            builder.builtin(
                builtin,
                hir::Overflow::Wrap,
                [place].into_iter().chain(args).collect(),
                span,
            )
        })
    }
}
