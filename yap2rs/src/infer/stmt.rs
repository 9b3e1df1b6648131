//! Statements.

use super::builder::{Builder, never};
use super::narrowing::{Branches, Path};
use super::proof::Emptiness;
use super::{Source, limit_depth};
use crate::builtins::{collections::KEYS, strings::CHARS};
use crate::diagnostic::{Code, Diagnostic, excerpt};
use crate::hir::{self, Access, Kinds, StmtKind, Type, Write};
use crate::ir::{
    Block, Expr, ExprKind, For, Local, LocalId, Mode, Op, Stmt, breaks, diverges, prune,
};
use crate::source::Span;

impl Builder<'_, '_> {
    /// Builds a function's body and returns its parameters.
    pub(super) fn body(&mut self, function: &hir::Function) -> Vec<LocalId> {
        let params = (0..function.params.len()).map(|index| self.param(function, index)).collect();
        function.body.iter().for_each(|stmt| self.stmt(stmt));
        if self.flow.reaches_end {
            self.reach_end(function);
        }
        params
    }

    /// Returns the local for a parameter. If the body widens the variable to another Rust type, the
    /// parameter is a separate local, which is converted on entry.
    fn param(&mut self, function: &hir::Function, index: usize) -> LocalId {
        let key = self.inference.instances[self.instance].key[index].clone();
        self.define(index, &key, Emptiness::default());
        let live_range = self.flow.versions[index].live_range;
        let storage = self.range_type(live_range);
        let ty =
            if function.is_inout(index) { storage.clone() } else { key.with_holes_from(&storage) };
        if function.is_inout(index) {
            self.locals[live_range].usage.mode = Mode::BorrowedMut;
            let is_declared = function.params[index].is_some()
                || self.inference.instances[self.instance].pinned.contains(&index);
            self.declared_locals.extend(is_declared.then_some(LocalId(live_range)));
        }
        if self.inference.instances[self.instance].params[index] != ty {
            self.inference.instances[self.instance].params[index] = ty.clone();
            self.inference.invalidate_readers(self.instance);
        }
        if ty.has_layout_of(&storage) {
            self.inference.merge_sites(&ty, &storage);
            return LocalId(live_range);
        }
        self.locals.push(Local {
            name: function.vars[index].clone(),
            ty: ty.clone(),
            ..Local::default()
        });
        let param = LocalId(self.locals.len() - 1);
        self.assign(index, Expr::local(param, ty, function.param_spans[index]));
        param
    }

    /// Handles control reaching the end of the body without a `return`.
    fn reach_end(&mut self, function: &hir::Function) {
        let hir::Item { name, span, .. } = &function.item;
        let Some(declared) = &function.result else {
            if self.result_of(self.instance) != Type::Unit {
                self.return_value(None, *span);
            }
            return;
        };
        let message = format!("`{}` ends without returning its `{declared}`", excerpt(name));
        if self.flow.returns_value {
            self.stop(message, *span);
        } else {
            self.fault(
                Diagnostic::new(Code::NoValue, *span, message)
                    .help("add `- return: value`, or remove the result type"),
                [],
            );
        }
    }

    /// Builds a nested block. `start` may emit statements at its beginning.
    fn block(
        &mut self,
        branches: &mut Branches,
        ruled_out: Vec<Path>,
        block: &hir::Block,
        start: impl FnOnce(&mut Self),
    ) -> Block {
        let build = |builder: &mut Self| {
            builder.out.reserve_exact(block.len());
            start(builder);
            block.iter().for_each(|stmt| builder.stmt(stmt));
        };
        self.branch(branches, ruled_out, build).1
    }

    /// Builds the body of a `for`.
    pub(super) fn loop_body(
        &mut self,
        variable: Access,
        body: &hir::Block,
        start: impl FnOnce(&mut Self),
    ) -> Block {
        self.note_write(Write::Bind(variable));
        self.enter_loop(None, body);
        self.block(&mut Branches::default(), Vec::new(), body, start)
    }

    /// Runs `build`, and returns the statements that it emits instead of adding them to the block.
    pub(super) fn capture_statements<T>(
        &mut self,
        build: impl FnOnce(&mut Self) -> T,
    ) -> (T, Block) {
        let outer = std::mem::take(&mut self.out);
        let result = build(self);
        (result, std::mem::replace(&mut self.out, outer))
    }

    pub(super) fn stmt(&mut self, stmt: &hir::Stmt) {
        match &stmt.kind {
            StmtKind::Trivia(trivia) => self.out.push(Stmt::Trivia(trivia.clone())),
            // An implicit initial value, which has an empty span, is left out if nothing reads it.
            StmtKind::Assign(place, value)
                if value.span.start == value.span.end
                    && matches!(value.kind, hir::ExprKind::Sized(..) | hir::ExprKind::Null)
                    && !self.flow.versions[self.flow.accesses[place.root.id]].is_read => {}
            StmtKind::Assign(place, value) if place.steps.is_empty() => {
                let value = self.value(value);
                self.set_variable(place.root, value);
            }
            StmtKind::Assign(place, value) => {
                let store = self.store(place, value);
                self.discard([store]);
            }
            StmtKind::Update { read, place, link } => self.update(*read, place, link),
            StmtKind::Match(subject, arms) => self.match_statement(subject, arms, stmt.span),
            StmtKind::ForInOut { variable, list, body } => self.inout_loop(*variable, list, body),
            StmtKind::Define(id) => {
                let constant = self.constant(*id, stmt.span);
                self.out.push(Stmt::Eval(constant));
            }
            StmtKind::Eval(expr) => {
                let built = self.expr(expr);
                // Checking that a tuple has its parts takes no code.
                if built.as_local().is_none() {
                    self.out.push(Stmt::Eval(built));
                }
            }
            StmtKind::If(arms, otherwise) => self.branches(arms, otherwise),
            StmtKind::While(condition, body) => self.repeat_loop(condition, body),
            StmtKind::For(each) => self.for_loop(each),
            StmtKind::Break => self.out.push(Stmt::Break),
            StmtKind::Restart => self.out.push(Stmt::Restart),
            StmtKind::Continue => self.out.push(Stmt::Continue),
            StmtKind::Return(value) => self.return_value(value.as_ref(), stmt.span),
        }
    }

    /// Builds `variable: value`.
    pub(super) fn set_variable(&mut self, root: Access, value: Expr) {
        let place = hir::Place { root, steps: Vec::new() };
        if value.ty == Type::Never {
            self.require_value(value);
        } else if self.flow.is_inout[root.var.0] {
            let store = self.store_operands(&place, vec![value]);
            self.discard([store]);
        } else {
            let version = self.flow.accesses[root.id];
            let kinds = value.ty.kinds();
            self.note_set(root);
            self.assign(version, value);
            let stored = self.range_type(self.flow.versions[version].live_range);
            self.note_assignment(&place, kinds, &stored);
        }
    }

    /// Updates what is known about `None`, now that a place of type `ty` has a value of these kinds.
    pub(super) fn note_assignment(&mut self, place: &hir::Place, kinds: Kinds, ty: &Type) {
        self.note_write(Write::Assign(place));
        if matches!(ty, Type::Nullable(_)) && !kinds.meets(Kinds::NULL) {
            self.rule_out_none(Path::of_place(place, place.steps.len()));
        }
    }

    fn assign(&mut self, version: usize, value: Expr) {
        if value.ty == Type::Never {
            return;
        }
        self.define(version, &value.ty, self.emptiness(&value));
        let live_range = self.flow.versions[version].live_range;
        let ty = self.range_type(live_range);
        let mut value = self.convert(value, &ty);
        if self.flow.live_ranges[live_range].may_be_unset {
            let span = value.span;
            value = Expr::op(Op::Some, vec![value], Type::maybe_unset(ty), span);
        }
        self.out.push(Stmt::Assign(LocalId(live_range), value));
    }

    /// Returns the condition and the statements that must run before it.
    fn condition(&mut self, condition: &hir::Expr) -> (Expr, Block) {
        self.capture_statements(|builder| {
            let value = builder.value(condition);
            builder.require_bool(value, Code::InvalidCondition, "a condition")
        })
    }

    fn branches(&mut self, arms: &[(hir::Expr, hir::Block)], otherwise: &hir::Block) {
        let (mut built, mut branches) = (Vec::new(), Branches::default());
        for (condition, body) in arms {
            let test = self.condition(condition);
            built.push((
                test,
                self.block(&mut branches, self.ruled_out_by(condition, true), body, |_| {}),
            ));
            self.rule_out_none(self.ruled_out_by(condition, false));
        }
        let mut rest = self.block(&mut branches, Vec::new(), otherwise, |_| {});
        self.rejoin(branches);
        // An arm whose condition needs statements starts a new `if` in the `else` of those before it.
        let mut run = Vec::new();
        for (index, ((condition, mut before), body)) in built.into_iter().enumerate().rev() {
            run.push((condition, body));
            if index == 0 || !before.is_empty() {
                run.reverse();
                before.push(Stmt::If(std::mem::take(&mut run), rest));
                prune(&mut before);
                rest = before;
            }
        }
        self.out.append(&mut rest);
    }

    fn repeat_loop(&mut self, condition: &hir::Expr, body: &hir::Block) {
        self.enter_loop(Some(condition), body);
        let (test, mut before) = self.condition(condition);
        let mut body =
            self.block(&mut Branches::default(), self.ruled_out_by(condition, true), body, |_| {});
        if !breaks(&body) {
            self.rule_out_none(self.ruled_out_by(condition, false));
        }
        if before.is_empty() {
            return self.out.push(Stmt::While(
                Some(test).filter(|test| !matches!(test.kind, ExprKind::Bool(true))),
                body,
            ));
        }
        let is_over = Expr::op(Op::Not, vec![test], Type::Bool, condition.span);
        before.push(Stmt::If(vec![(is_over, vec![Stmt::Break])], Vec::new()));
        before.append(&mut body);
        prune(&mut before);
        self.out.push(Stmt::While(None, before));
    }

    fn for_loop(&mut self, each: &hir::Loop) {
        // The empty result of a comprehension stays next to its loop, after what the source needs.
        let is_empty_result = |stmt: &mut Stmt| {
            each.is_comprehension
                && matches!(stmt, Stmt::Assign(_, empty) if matches!(empty.as_op(), Some((Op::List | Op::Map, []))))
        };
        let result = self.out.pop_if(is_empty_result);
        let (access, source) = (each.variable, self.value(&each.source));
        self.out.extend(result);
        let source = self.require_not_none(source);
        let emptiness = self.element_emptiness(&source);
        let source = self.loop_items(source);
        let ty = source.ty.inner().cloned().unwrap_or_default();
        let local = self.temporary("item", ty.clone());
        if emptiness.anywhere() {
            self.read_emptiness.insert((local, access.span), emptiness);
        }
        let body = self.loop_body(access, &each.body, |builder| {
            let version = builder.flow.accesses[access.id];
            builder.set_variable(access, Expr::local(local, ty.clone(), access.span));
            if let Some(&after) = builder
                .flow
                .after_loop
                .get(&access.id)
                .filter(|&&after| builder.flow.versions[after].is_read)
            {
                let live_range = builder.flow.versions[version].live_range;
                let item =
                    Expr::local(LocalId(live_range), builder.range_type(live_range), access.span);
                if emptiness.anywhere() {
                    builder.read_emptiness.insert((LocalId(live_range), access.span), emptiness);
                }
                builder.assign(after, item);
            }
        });
        if ty == Type::Never {
            self.discard([source]);
        } else {
            self.out.push(Stmt::For(Box::new(For {
                local,
                source,
                borrows: false,
                is_comprehension: each.is_comprehension,
                body,
            })));
        }
    }

    /// The list that a loop over `source` visits.
    fn loop_items(&mut self, source: Expr) -> Expr {
        let span = source.span;
        match &source.ty {
            // No list is built, so only a step of 0 can fail.
            _ if source
                .as_range()
                .and_then(|[_, _, step]| step.as_int())
                .is_some_and(|step| step != 0) =>
            {
                let ty = source.ty.clone();
                Expr::op(Op::Range, source.into_args(), ty, span)
            }
            Type::Never | Type::List(_) => source,
            Type::Str => self.builtin(&CHARS, hir::Overflow::Wrap, vec![source], span),
            Type::Map(..) | Type::Record(_) => {
                self.builtin(&KEYS, hir::Overflow::Wrap, vec![source], span)
            }
            Type::Dyn(kinds) if kinds.meets(Kinds::STR | Kinds::LIST | Kinds::MAP) => {
                Expr::op(Op::Members, vec![source], Type::list(Type::ANY), span).checked()
            }
            ty => {
                let help = if *ty == Type::Int {
                    "to count, write `range(n)`"
                } else {
                    "`for` visits a list, a string or a map"
                };
                self.fault(
                    Diagnostic::new(Code::TypeMismatch, span, format!("cannot loop over `{ty}`"))
                        .help(help),
                    [source],
                )
            }
        }
    }

    pub(super) fn return_value(&mut self, value: Option<&hir::Expr>, span: Span) {
        let declared = self.function.result.as_ref();
        let value = match (value.map(|value| self.value(value)), declared) {
            (Some(value), _)
                if value.ty == Type::Never || declared.is_none() && diverges(&self.out) =>
            {
                return;
            }
            (Some(value), Some(declared)) => self.conform(value, declared, "the result"),
            (None, Some(declared)) => {
                let diagnostic = Diagnostic::new(
                    Code::NoValue,
                    span,
                    format!("this function must return `{declared}`"),
                );
                self.fault(diagnostic.help("give the value after `- return:`"), [])
            }
            (Some(mut value), None) => {
                // The Rust code around an inline program cannot use an int-or-float, so it gets a
                // float.
                let is_inline = self.inference.instances[self.instance].source
                    == Source::Function(self.inference.program.main());
                if is_inline && value.ty == Type::Number {
                    value = self.coerce(value, &Type::Float);
                }
                self.widen_result(self.instance, &value.ty);
                self.widen_result_emptiness(self.emptiness(&value));
                let ty = self.inference.instances[self.instance].result.clone();
                self.convert(value, &ty)
            }
            (None, None) => never(span),
        };
        let result = self.result_of(self.instance);
        if result == Type::Unit {
            self.discard([value]);
            return self.out.push(Stmt::Return(None));
        }
        self.out.push(Stmt::Return(match result {
            Type::MaybeUnset(_) if value.ty == Type::Never => {
                Some(Expr::op(Op::None, Vec::new(), result, span))
            }
            Type::MaybeUnset(_) => Some(Expr::op(Op::Some, vec![value], result, span)),
            _ => Some(value),
        }));
    }

    fn widen_result_emptiness(&mut self, added: Emptiness) {
        let known = &mut self.inference.instances[self.instance].result_emptiness;
        if *known | added != *known {
            *known = *known | added;
            self.inference.invalidate_readers(self.instance);
        }
    }

    pub(super) fn widen_result(&mut self, instance: usize, ty: &Type) {
        let program = self.inference.program;
        let is_exported = match self.inference.instances[instance].source {
            Source::Function(id) if program.functions[id.0].result.is_some() => return,
            Source::Function(id) => program.functions[id.0].item.exported || id == program.main(),
            Source::Constant(index) => program.constants[index].body.item.exported,
        };
        let mut wider = limit_depth(self.inference.instances[instance].result.join(ty));
        if is_exported {
            self.inference.records.demote(&wider);
            wider = exported_type(&wider);
        }
        if wider != self.inference.instances[instance].result {
            self.inference.instances[instance].result = wider;
            self.inference.invalidate_readers(instance);
        }
    }
}

/// The type that Rust callers see, in which an int-or-float is a dynamic value like any other
/// mixture.
fn exported_type(ty: &Type) -> Type {
    if *ty == Type::Number { Type::Dyn(Kinds::NUMBER) } else { ty.map_parts(exported_type) }
}
