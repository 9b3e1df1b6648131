//! Builds calls with `inout` arguments, and `for inout` loops.
//!
//! The target is borrowed mutably, so it must have the very type of the parameter. A variable is
//! widened to that type. Where that is not possible, as for a part of a dynamic value,
//! the value is copied in and out:
//!
//! ```text
//! bump(counts[k])      =>    bump(borrow_mut(item!(counts, k)))
//!
//! bump(data.count)     =>    value = convert!(item!(data, "count"))
//!                            bump(borrow_mut(value))
//!                            put!(data, "count", convert(value))
//! ```
//!
//! A target's value is taken when the call starts. So the arguments that read what is borrowed, or
//! whose effects must come before a target's checks, are evaluated ahead of the call.

use super::builder::{Builder, never};
use super::calls::erase_kinds;
use super::convert::may_fit;
use super::narrowing::as_stored;
use super::places::Change;
use super::proof::Emptiness;
use crate::diagnostic::{Code, Diagnostic, excerpt};
use crate::hir::{self, Access, Kinds, Place, Type, VarId, Write};
use crate::ir::{self, Conversion, Expr, For, LocalId, Mode, Op, Stmt};
use crate::source::Span;

/// The argument for an `inout` parameter.
struct Target<'h> {
    index: usize,
    source: &'h Place,
    /// Where its steps are among the operands of the call.
    steps: std::ops::Range<usize>,
    place: Expr,
}

impl Target<'_> {
    /// The type of the place, even where a test has ruled `None` out.
    fn stored_type(&self) -> Type {
        as_stored(self.place.clone()).ty
    }

    fn can_be_borrowed_as(&self, param: &Type) -> bool {
        let stored = self.stored_type();
        stored.has_layout_of(param) || stored.without_null().has_layout_of(param)
    }
}

impl Builder<'_, '_> {
    /// Builds a call that has `inout` arguments. `is_used` says whether it must give a value.
    pub(super) fn inout_call(
        &mut self,
        id: hir::FunctionId,
        args: &[hir::Expr],
        span: Span,
        is_used: bool,
    ) -> Expr {
        let operands = args
            .iter()
            .flat_map(|arg| target_of(arg).map_or(std::slice::from_ref(arg), |place| &place.steps));
        self.with_operands(operands, span, |builder, operands| {
            let (mut targets, mut plain, mut next) = (Vec::new(), Vec::new(), 0);
            for (index, arg) in args.iter().enumerate() {
                let Some(source) = target_of(arg) else {
                    plain.push(next);
                    next += 1;
                    continue;
                };
                let steps = next..next + source.steps.len();
                next = steps.end;
                let place = builder.trial_place(source, &operands[steps.clone()]);
                if place.ty == Type::Never {
                    builder.discard(operands.clone());
                    return builder.place(source, operands[steps].iter().cloned());
                }
                targets.push(Target { index, source, steps, place });
            }
            builder.check_overlap(&targets);
            let call = builder.call_with_targets(id, operands, &plain, &targets, span, is_used);
            targets.iter().for_each(|target| {
                builder.note_write(Write::Argument(target.source, id, target.index))
            });
            call
        })
    }

    /// `plain` holds the position among `operands` of each argument that is not a target.
    fn call_with_targets(
        &mut self,
        id: hir::FunctionId,
        mut operands: Vec<Expr>,
        plain: &[usize],
        targets: &[Target<'_>],
        span: Span,
        is_used: bool,
    ) -> Expr {
        let function = &self.inference.program.functions[id.0];
        let in_order = |values: Vec<Expr>, places: Vec<Expr>| {
            let mut args = values;
            targets.iter().zip(places).for_each(|(target, place)| args.insert(target.index, place));
            args
        };
        let mut faults = targets.iter().filter_map(|target| self.unsuitable(target, function));
        if let Some(fault) = faults.next() {
            return self.fault(fault, operands);
        }
        let trial = in_order(
            plain.iter().map(|&at| operands[at].clone()).collect(),
            targets
                .iter()
                .map(|target| Expr { ty: erase_kinds(&target.place.ty), ..target.place.clone() })
                .collect(),
        );
        let instance = match self.instance_for_targets(id, trial, targets, span) {
            Ok(instance) => instance,
            Err(fault) => return self.fault(fault, operands),
        };
        let (result, params) =
            (self.result_of(instance), self.inference.instances[instance].params.clone());
        let mut is_copied = Vec::new();
        for (number, target) in targets.iter().enumerate() {
            let param = &params[target.index];
            let change =
                Change::anything(if target.steps.is_empty() { param.kinds() } else { Kinds::NONE });
            self.widen_target(target.source, &operands[target.steps.clone()], change, &|held| {
                held.join(param)
            });
            is_copied.push(
                !target.can_be_borrowed_as(param)
                    || targets[..number]
                        .iter()
                        .any(|earlier| target.place.overlaps(&earlier.place)),
            );
        }
        self.spill_arguments(&mut operands, targets, &params, is_copied.contains(&true));

        let types: Vec<Type> = (0..params.len())
            .filter(|&index| !function.is_inout(index))
            .map(|index| params[index].clone())
            .collect();
        let values =
            self.coerce_all(plain.iter().map(|&at| operands[at].clone()).collect(), &types);
        let (mut borrows, mut copies) = (Vec::new(), Vec::new());
        for (target, is_copied) in targets.iter().zip(is_copied) {
            let (param, steps) = (&params[target.index], &operands[target.steps.clone()]);
            let place = self.place(target.source, steps.iter().cloned());
            let mut place = if param.kinds().meets(Kinds::NULL) {
                as_stored(place)
            } else {
                self.require_not_none(place)
            };
            let span = place.span;
            if is_copied {
                let (copy, value) =
                    (self.temporary("value", param.clone()), self.convert(place, param));
                self.out.push(Stmt::Assign(copy, value));
                place = Expr::local(copy, param.clone(), span);
                copies.push((
                    target.source,
                    [place.clone()].into_iter().chain(steps.iter().cloned()).collect(),
                ));
            }
            borrows.push(Expr::op(Op::BorrowMut, vec![place], param.clone(), span));
        }
        let mut call =
            Expr::op(Op::Call(ir::FunctionId(instance)), in_order(values, borrows), result, span);
        if copies.is_empty() {
            return call;
        } else if is_used {
            call = self.require_value(call);
            self.spill(&mut call);
        } else {
            self.out.push(Stmt::Eval(std::mem::replace(&mut call, never(span))));
        }
        for (target, operands) in copies {
            let store = self.store_operands(target, operands);
            self.discard([store]);
        }
        call
    }

    /// Chooses the callee's instance. If it would widen an untyped parameter whose target has a
    /// declared type, another is made, which checks and converts what it stores there.
    fn instance_for_targets(
        &mut self,
        id: hir::FunctionId,
        mut args: Vec<Expr>,
        targets: &[Target<'_>],
        span: Span,
    ) -> Result<usize, Diagnostic> {
        let (declared, mut pinned) = (&self.inference.program.functions[id.0].params, Vec::new());
        loop {
            let instance = self.callee_instance(id, &args, &pinned, span)?;
            // This makes the caller a reader of the parameters.
            self.result_of(instance);
            let params = &self.inference.instances[instance].params;
            let is_widened = |target: &&Target<'_>| {
                declared[target.index].is_none()
                    && !pinned.contains(&target.index)
                    && self.has_declared_type(&target.place)
                    && !target.can_be_borrowed_as(&params[target.index])
            };
            let Some(target) = targets.iter().find(is_widened) else { return Ok(instance) };
            self.callees.pop();
            args[target.index].ty = target.stored_type();
            pinned.push(target.index);
        }
    }

    /// The fault, if the target cannot have the type that its parameter declares.
    fn unsuitable(&self, target: &Target<'_>, function: &hir::Function) -> Option<Diagnostic> {
        let (declared, stored) = (function.params[target.index].as_ref()?, target.stored_type());
        let takes_all =
            !self.has_declared_type(&target.place) || !Conversion::may_fail(declared, &stored);
        if may_fit(&stored, declared) && takes_all {
            return None;
        }
        let (name, callee) = (excerpt(&function.vars[target.index]), excerpt(&function.item.name));
        let message = format!(
            "the target for `inout {name}` of `{callee}` must be `{declared}`, not `{stored}`"
        );
        let diagnostic = Diagnostic::new(Code::TypeMismatch, target.place.span, message);
        Some(
            diagnostic
                .related(function.param_spans[target.index], "declared here")
                .help("a target is changed where it is, so it cannot be converted"),
        )
    }

    /// Evaluates ahead of the call the operands that cannot stand beside its borrows, and all
    /// that come before them.
    fn spill_arguments(
        &mut self,
        operands: &mut [Expr],
        targets: &[Target<'_>],
        params: &[Type],
        has_copies: bool,
    ) {
        let is_borrowed = |at: usize, operand: &Expr| {
            // A `Copy` value that is read before the borrow starts is no obstacle.
            targets.iter().any(|target| {
                operand.overlaps(&target.place)
                    && (at >= target.steps.start || !operand.ty.is_copy() || has_copies)
            })
        };
        let follows_check = |at: usize| {
            targets.iter().any(|target| {
                let is_unwrapped = target.place.ty.kinds().meets(Kinds::NULL)
                    && !params[target.index].kinds().meets(Kinds::NULL);
                at >= target.steps.end && (target.place.effects.can_fail || is_unwrapped)
            })
        };
        let is_early = |(at, operand): &(usize, &Expr)| {
            is_borrowed(*at, operand) || !operand.is_pure() && (has_copies || follows_check(*at))
        };
        let Some((last, _)) = operands.iter().enumerate().rfind(is_early) else { return };
        for at in 0..=last {
            let is_changed_later =
                || operands[at + 1..=last].iter().any(|later| later.effects.mutates_local);
            if !operands[at].is_pure()
                || is_borrowed(at, &operands[at])
                || !operands[at].is_literal() && is_changed_later()
            {
                self.force_spill(&mut operands[at]);
            }
        }
    }

    fn check_overlap(&mut self, targets: &[Target<'_>]) {
        for (number, target) in targets.iter().enumerate() {
            let fields = record_fields(&target.place).0;
            let overlaps = |earlier: &&Target<'_>| {
                earlier.source.root.var == target.source.root.var
                    && ir::paths_overlap(&record_fields(&earlier.place).0, &fields)
            };
            if let Some(earlier) = targets[..number].iter().find(overlaps) {
                let name = self.variable_name(target.source.root.var);
                let diagnostic = Diagnostic::new(
                    Code::Overlap,
                    target.place.span,
                    format!("two `inout` arguments may change the same part of `{name}`"),
                );
                let help = "two targets in one variable must part at different fields of a record; pass the whole variable once, with the indices";
                self.findings
                    .push(diagnostic.related(earlier.place.span, "this is the other").help(help));
            }
        }
    }

    pub(super) fn inout_loop(&mut self, variable: Access, list: &Place, body: &hir::Block) {
        let live_range = self.flow.versions[self.flow.accesses[variable.id]].live_range;
        let source = self.with_operands(&list.steps, list.root.span, |builder, mut steps| {
            let item = builder.range_type(live_range);
            let leaf = |held: &Type| {
                if let Type::List(_) = held.without_null() {
                    held.join(&Type::list(item.clone()))
                } else {
                    held.clone()
                }
            };
            if let Some(local) =
                builder.widen_target(list, &steps, Change::anything(Kinds::NONE), &leaf)
                && steps.iter().any(|step| step.mentions(local) || !step.is_pure())
            {
                steps.iter_mut().for_each(|step| builder.spill(step));
            }
            let place = builder.place(list, steps.into_iter());
            builder.require_not_none(place)
        });
        let (span, is_dynamic) = (source.span, source.ty.is_dyn());
        let item = match &source.ty {
            Type::Never => return,
            Type::List(item) => (**item).clone(),
            Type::Dyn(kinds) if kinds.meets(Kinds::LIST) => Type::ANY,
            ty => {
                let diagnostic = Diagnostic::new(
                    Code::TypeMismatch,
                    span,
                    format!("`for: inout` takes a list, not `{ty}`"),
                );
                self.fault(
                    diagnostic.help(
                        "to change the values of a map, loop over its keys and set `map[key]`",
                    ),
                    [source],
                );
                return;
            }
        };
        self.define(self.flow.accesses[variable.id], &item, Emptiness { outer: true, inner: true });
        self.note_set(variable);
        self.locals[live_range].usage.mode = Mode::BorrowedMut;
        if self.has_declared_type(&source) {
            self.declared_locals.push(LocalId(live_range));
        }
        let body = self.loop_body(variable, body, |_| {});
        self.check_list_is_left_alone(list.root.var, &source, &body);
        if item == Type::Never {
            return self.discard([source]);
        }
        let source =
            Expr::op(Op::BorrowMut, vec![source], Type::list(item), span).checked_if(is_dynamic);
        self.out.push(Stmt::For(Box::new(For {
            local: LocalId(live_range),
            source,
            borrows: true,
            is_comprehension: false,
            body,
        })));
    }

    /// Reports a mention of the list's variable in the body of a `for inout`.
    fn check_list_is_left_alone(&mut self, var: VarId, list: &Expr, body: &[Stmt]) {
        fn find(expr: &Expr, is_list: &dyn Fn(LocalId) -> bool, fields: &[usize]) -> Option<Span> {
            match (record_fields(expr), expr.root()) {
                ((path, true), Some(root)) => {
                    (is_list(root) && ir::paths_overlap(&path, fields)).then_some(expr.span)
                }
                _ => expr.args().iter().find_map(|arg| find(arg, is_list, fields)),
            }
        }
        let is_list = |local: LocalId| {
            self.flow.live_ranges.get(local.0).is_some_and(|live_range| live_range.var == var)
        };
        let (fields, mut mention) = (record_fields(list).0, None);
        ir::walk(body, &mut |stmt| {
            let assigned = stmt.exprs().next().filter(|_| stmt.target().is_some_and(is_list));
            mention = mention.or_else(|| {
                stmt.exprs()
                    .find_map(|expr| find(expr, &is_list, &fields))
                    .or(assigned.map(|value| value.span))
            });
        });
        if let Some(span) = mention {
            let message = format!(
                "`{}` is mentioned while `for: inout` is changing it",
                self.variable_name(var)
            );
            let help = "work out what you need before the loop, or loop over `range(len(list))` and index the list";
            self.findings.push(
                Diagnostic::new(Code::Overlap, span, message)
                    .related(list.span, "the loop takes the list here")
                    .help(help),
            );
        }
    }
}

pub fn target_of(arg: &hir::Expr) -> Option<&Place> {
    if let hir::ExprKind::InOut(place) = &arg.kind { Some(place) } else { None }
}

/// The fields of declared records with which a place starts, and whether they are all its steps.
fn record_fields(place: &Expr) -> (Vec<usize>, bool) {
    let Some(base) = place.base() else { return (Vec::new(), true) };
    let (mut fields, is_whole) = record_fields(base);
    match place.as_op() {
        Some((Op::Field(field), _)) if is_whole && base.ty.as_declared().is_some() => {
            fields.push(*field)
        }
        Some((Op::Unwrap | Op::RequireSet(_), _)) => {}
        _ => return (fields, false),
    }
    (fields, is_whole)
}
