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
use super::narrowing::{Path, as_stored};
use super::operators::key_type;
use super::overloads::widened_target;
use super::proof::Emptiness;
use super::structured::part_index;
use crate::builtins::strings::CHARACTER;
use crate::builtins::{Builtin, Passing};
use crate::diagnostic::{Code, Diagnostic, Fix, excerpt};
use crate::hir::{self, Kinds, Type};
use crate::ir::{Expr, LocalId, Notation, Op};
use crate::source::Span;

/// What a change in place does to the emptiness of its variable.
#[derive(Clone, Copy)]
pub struct Change {
    /// The emptiness of the value that is stored, or `None` if an element is removed.
    adds: Option<Emptiness>,
    /// Whether the variable itself is the collection that changes, rather than a part of it.
    at_root: bool,
    /// The kinds that the variable itself may have afterwards, besides those that it had.
    kinds: Kinds,
}

impl Change {
    /// What a callee or a loop's body may do.
    pub fn anything(kinds: Kinds) -> Self {
        Self { adds: None, at_root: true, kinds }
    }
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
        self.noting_member(base, index, Self::element)
    }

    fn element(&mut self, base: Expr, index: Expr) -> Expr {
        let (base, index) = (self.require_not_none(base), self.require_not_none(index));
        if let Type::Declared(declared) = base.ty.clone() {
            return self.declared_field(&declared, base, index);
        } else if let Type::Tuple(parts) = base.ty.clone() {
            return self.tuple_part(&parts, base, index);
        } else if base.ty == Type::Date && index.notation == Notation::FieldName {
            return self.date_field(base, index);
        }
        if let Some(fault) = self.bad_index(&base, &index) {
            return self.fault(fault, [base, index]);
        }
        let span = base.span.to(index.span);
        let (args, ty) = match base.ty.clone() {
            Type::Never => return base,
            Type::Str => {
                let index = self.convert(index, &Type::Int);
                return self.builtin(&CHARACTER, hir::Overflow::Wrap, vec![base, index], span);
            }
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
            self.bad_lookup(base, index)
        } else if index.notation == Notation::FieldName
            && base.ty != Type::Never
            && !base.ty.is_none()
        {
            let message = format!(
                "`{}` has no field `{}`",
                base.ty,
                excerpt(index.as_text().unwrap_or_default())
            );
            let error = Diagnostic::new(Code::TypeMismatch, index.span, message);
            let asks_length = matches!(index.as_text(), Some("length" | "len" | "size" | "count"));
            Some(if asks_length && kinds.meets(Kinds::LIST | Kinds::STR) {
                // The dot is just before the name, unless there is a space after it.
                let field = Span { start: index.span.start - 1, ..index.span };
                let fix = Fix::likely(base.span.before(), "len(").and(field, ")");
                let is_plain = base.as_local().is_some() && base.span.end == field.start;
                error.help("write `len(...)`").fix(is_plain.then(|| fix.keeping_meaning(true)))
            } else {
                error.help("only records and maps have fields, and YAP has no methods")
            })
        } else if kinds.meets(Kinds::LIST) {
            self.type_mismatch(index, &Type::Int, "the index of a list")
        } else if kinds.meets(Kinds::STR) {
            self.type_mismatch(index, &Type::Int, "the index of a string")
        } else if base.ty == Type::Never {
            None
        } else {
            let help = match base.ty.is_none() {
                true => "it is `None` on every path; give it a value first",
                false => "only lists, maps, strings and tuples have elements",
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
        self.with_operands(
            [value].into_iter().chain(&target.steps),
            target.root.span,
            |builder, operands| builder.store_operands(target, operands),
        )
    }

    /// The same, given the value and then the steps. An `inout` variable needs no step.
    pub(super) fn store_operands(&mut self, target: &hir::Place, mut operands: Vec<Expr>) -> Expr {
        let (ty, count) = (operands[0].ty.clone(), target.steps.len());
        let kinds = if count == 0 { ty.kinds() } else { Kinds::NONE };
        let change =
            Change { adds: Some(self.emptiness(&operands[0])), at_root: count == 1, kinds };
        if self.widen_target(target, &operands[1..], change, &|held| held.join(&ty)).is_none() {
            self.discard(operands);
            return self.read(target.root);
        }
        if count == 0 {
            let place = as_stored(self.variable(target.root));
            self.note_assignment(target, ty.kinds(), &place.ty);
            return self.store_in(place, operands[0].take());
        }
        let container = self.trial_place(target, &operands[1..count]);
        // The source evaluates the value first, but `Put` evaluates it after the key. Also, Rust
        // lets an argument read the map only in a plain `map.insert(..)`.
        let is_put = matches!(container.ty.without_null(), Type::Map(..) | Type::Dyn(_));
        let is_plain_map =
            container.as_field_path().is_some() && !matches!(container.ty, Type::Nullable(_));
        let [value, .., key] = operands.as_slice() else { unreachable!("the target has a step") };
        let changes_key =
            value.any(&|part| part.changed_local().is_some_and(|local| key.mentions(local)));
        let is_plain_key = is_plain_map
            && key.is_pure()
            && !key.ty.kinds().meets(Kinds::NULL)
            && !key.ty.any(&Type::is_dyn)
            && !changes_key;
        let would_be_reordered = !value.is_pure() && !is_plain_key;
        let value_reads = value.overlaps(&container)
            && (!is_plain_map || value.effects.mutates_local || container.ty.is_dyn());
        let steps_read = operands[1..].iter().any(|step| step.overlaps(&container));
        if steps_read || is_put && (would_be_reordered || value_reads) {
            self.spill_before_change(&mut operands, &container, steps_read);
        }
        let (key, value) = (operands.remove(count), operands.remove(0));
        let container = self.place(target, operands.into_iter());
        let store = self.put(container, key, value);
        let stored = store.operands_of(&Op::Store).map(|args| args[1].ty.clone());
        self.note_assignment(target, ty.kinds(), &stored.unwrap_or_default());
        store
    }

    /// Builds `target op= value`. The value is evaluated first, and the target's steps only once.
    pub(super) fn update(&mut self, read: hir::Access, target: &hir::Place, link: &hir::Link) {
        let store = self.with_operands(
            [&link.operand].into_iter().chain(&target.steps),
            link.span,
            |builder, mut operands| {
                let can_fail =
                    builder.trial_place_at(read, target, &operands[1..]).effects.can_fail;
                let is_early = |(index, operand): &(usize, &Expr)| match index {
                    0 => operand.effects.mutates_local || can_fail && !operand.is_pure(),
                    _ => operand.effects.has_side_effects || operand.effects.mutates_local,
                };
                if let Some((last, _)) = operands.iter().enumerate().rfind(is_early) {
                    operands[..=last].iter_mut().for_each(|operand| builder.spill(operand));
                }
                let old = match target.steps.is_empty() {
                    true => builder.read(read),
                    false => {
                        builder.steps_from(read, target, operands[1..].iter().cloned(), Self::item)
                    }
                };
                let value = builder.apply(old, link, operands[0].take());
                if value.ty == Type::Never || target.steps.is_empty() {
                    builder.set_variable(target.root, value);
                    return never(link.span);
                }
                operands[0] = value;
                builder.store_operands(target, operands)
            },
        );
        self.discard([store]);
    }

    /// Spills the operands that could conflict with a mutable borrow of `place`. Unless `all` is
    /// set, only the first operand is considered.
    fn spill_before_change(&mut self, operands: &mut [Expr], place: &Expr, all: bool) {
        let changes = operands.iter().any(|operand| operand.effects.mutates_local);
        for operand in operands.iter_mut().take(if all { usize::MAX } else { 1 }) {
            if changes || operand.overlaps(place) || !operand.is_pure() {
                self.spill(operand);
            }
        }
    }

    /// Builds the last step of an assignment: a `Put` into a map or a dynamic value, or else a
    /// `Store`.
    fn put(&mut self, container: Expr, key: Expr, value: Expr) -> Expr {
        let (span, container) = (container.span.to(key.span), self.require_not_none(container));
        let (mut key, mut value) = (key, value);
        if key.notation == Notation::FieldName {
            self.note_owner(key.span, &container.ty);
        }
        if let Type::Map(..) | Type::Dyn(_) = container.ty
            && let Some(fault) = self.bad_index(&container, &key)
        {
            return self.fault(fault, [value, container, key]);
        }
        if let Type::Map(held_key, held) = container.ty.clone()
            && self.has_declared_type(&container)
        {
            let fault = self.misfit(&value, &held, || "a value of this map".to_owned(), None);
            if let Some(fault) = fault
                .or_else(|| self.misfit(&key, &held_key, || "a key of this map".to_owned(), None))
            {
                return self.fault(fault, [value, container, key]);
            }
            (value, key) = (self.coerce(value, &held), self.require_not_none(key));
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
                // A step that can only fail comes after the value.
                let (place, stop) = self.capture_statements(|builder| builder.step(container, key));
                if place.ty == Type::Never {
                    self.discard([value]);
                    self.out.extend(stop);
                    return self.require_value(place);
                }
                self.out.extend(stop);
                self.store_in(place, value)
            }
        }
    }

    fn store_in(&mut self, place: Expr, value: Expr) -> Expr {
        let value = match (self.has_declared_type(&place), place.as_op()) {
            (false, _) => self.convert(value, &place.ty),
            (true, Some((Op::Field(field), [base]))) if base.ty.as_declared().is_some() => {
                let record = base
                    .ty
                    .as_declared()
                    .map(|declared| &self.inference.program.types[declared.id.0].cases[0]);
                let what = record.map(|record| {
                    format!(
                        "the field `{}` of `{}`",
                        excerpt(&record.fields[*field].name),
                        excerpt(&record.name)
                    )
                });
                self.conform(value, &place.ty, &what.unwrap_or_default())
            }
            (true, _) => self.conform(value, &place.ty, "the value for this target"),
        };
        let span = place.span;
        if value.ty == Type::Never {
            value
        } else {
            Expr::op(Op::Store, vec![value, place], Type::Unit, span)
        }
    }

    /// Whether the program declares the type of the place, so that a value must be made to fit it.
    /// Any other place is widened to fit the value.
    pub(super) fn has_declared_type(&self, place: &Expr) -> bool {
        match place.base() {
            Some(base) => base.ty.as_declared().is_some() || self.has_declared_type(base),
            None => place.as_local().is_some_and(|local| self.declared_locals.contains(&local)),
        }
    }

    /// Like [`Self::item`], for a step of a target.
    fn step(&mut self, base: Expr, index: Expr) -> Expr {
        let (message, help) = match base.ty.without_null() {
            Type::Str => (
                "a character of a string cannot be changed",
                "set a variable to `chars(text)`, change that, and `join` it",
            ),
            Type::Date => (
                "a part of a date cannot be changed",
                "make another date, as in `date(d.year, d.month, 1)` or `add_months(d, 1)`",
            ),
            _ => return self.item(base, index),
        };
        let diagnostic = Diagnostic::new(Code::TypeMismatch, base.span, message);
        self.fault(diagnostic.help(help), [base, index])
    }

    /// Builds the place that these first steps of the target lead to.
    pub(super) fn place(&mut self, target: &hir::Place, steps: impl Iterator<Item = Expr>) -> Expr {
        self.steps_from(target.root, target, steps, Self::step)
    }

    fn steps_from(
        &mut self,
        root: hir::Access,
        target: &hir::Place,
        steps: impl Iterator<Item = Expr>,
        take: fn(&mut Self, Expr, Expr) -> Expr,
    ) -> Expr {
        let root = self.variable(root);
        steps.enumerate().fold(root, |base, (index, step)| {
            let item = take(self, base, step);
            let item = self.narrow(item, || Path::of_place(target, index + 1));
            self.require_value(item)
        })
    }

    /// Builds a place only to look at it. Any statement that it needs is dropped.
    pub(super) fn trial_place(&mut self, target: &hir::Place, steps: &[Expr]) -> Expr {
        self.trial_place_at(target.root, target, steps)
    }

    fn trial_place_at(&mut self, root: hir::Access, target: &hir::Place, steps: &[Expr]) -> Expr {
        let reported = (self.faults.len(), self.findings.len());
        let (place, _) = self.capture_statements(|builder| {
            builder.steps_from(root, target, steps.iter().cloned(), Self::step)
        });
        self.faults.truncate(reported.0);
        self.findings.truncate(reported.1);
        place
    }

    /// Widens the type of the target's variable so that it can hold the result of the change.
    /// `leaf` maps the old type of the part that `steps` lead to, to its new type. Returns the
    /// variable's local, or `None` if no path sets the variable.
    pub(super) fn widen_target(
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
        let is_declared = self.declared_locals.contains(&LocalId(version.live_range));
        let (steps, leaf): (_, &dyn Fn(&Type) -> Type) =
            if is_declared { (&[][..], &Type::clone) } else { (steps, leaf) };
        let added = VersionFacts { kinds: change.kinds, ..VersionFacts::default() };
        self.add_facts(self.flow.after_change[&target.root.id], &added);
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
            Type::Nullable(inner) => self.widened_along(inner, steps, leaf).or_none(),
            Type::Tuple(parts) => {
                let (index, mut parts) = (part_index(parts, step), parts.to_vec());
                index
                    .into_iter()
                    .for_each(|index| parts[index] = self.widened_along(&parts[index], rest, leaf));
                Type::Tuple(parts.into())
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
            | Type::Decimal
            | Type::Date
            | Type::Bool
            | Type::Str
            | Type::Dyn(_)
            | Type::MaybeUnset(_)
            | Type::Sized(_)
            | Type::Null
            | Type::Declared(_)
            | Type::Array(_)
            | Type::Cell(_)
            | Type::Instance(_)
            | Type::Host(_)
            | Type::IndexedStr
            | Type::Queue(_)
            | Type::Table(_)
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
                kinds: Kinds::NONE,
            };
            // That a key is removed from a map does not prove that the map ever had such keys.
            let widens = stored.is_some() || !builder.is_proving();
            let leaf = |held: &Type| {
                if widens { widened_target(builtin, held, args) } else { held.clone() }
            };
            if builder.widen_target(target, steps, change, &leaf).is_some() {
                let place = builder.trial_place(target, steps);
                // Rust lets the argument of a plain `push` read the list.
                let is_simple = builtin == &crate::builtins::collections::PUSH
                    && place.as_field_path().is_some()
                    && matches!(place.ty, Type::List(_));
                if operands.iter().any(|operand| {
                    operand.overlaps(&place) && (!is_simple || operand.effects.mutates_local)
                }) {
                    builder.spill_before_change(&mut operands, &place, true);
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
