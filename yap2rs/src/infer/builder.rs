//! Lowers one body from the HIR to the IR, using the types known so far.
//!
//! This file holds the builder's state, reads of variables and the dispatch on expressions. Its
//! siblings add the methods for statements, calls, operators and so on.
//!
//! Building an expression may emit statements ahead of the one that contains it. Operands must
//! still run from left to right, so the earlier ones are then *spilled* to temporaries:
//!
//! ```text
//! f() + { g(); 1 }    =>    value = f()
//!                           g()
//!                           add(value, 1)
//! ```
//!
//! Operands must therefore be built through [`Builder::with_operands`] or [`Builder::operand`].
//!
//! An operation that can only fail emits a `Stop`, and gives a placeholder of type `Never`.
//! Whatever is built from the placeholder follows the `Stop` in its block, where [`ir::prune`]
//! removes it.

use super::flow::Flow;
use super::narrowing::Path;
use super::proof::Emptiness;
use super::{Built, Inference, Typing, VersionFacts, limit_depth, lints};
use crate::builtins::decimals::ORIGINAL_INT;
use crate::diagnostic::{Code, Diagnostic, excerpt};
use crate::hir::{self, Access, Kinds, Type, VarId};
use crate::ir::{self, Expr, ExprKind, Local, LocalId, Notation, Op, Stmt};
use crate::source::Span;
use rustc_hash::FxHashMap;

/// A taller expression is spilled to a temporary, to bound the recursion of later stages and of
/// rustc.
const MAX_HEIGHT: u16 = 24;

pub struct Builder<'a, 'i> {
    pub(super) inference: &'i mut Inference<'a>,
    pub(super) instance: usize,
    pub(super) flow: &'a Flow,
    pub(super) function: &'a hir::Function,
    /// The live ranges come first, so a live range's index is also its `LocalId`.
    pub(super) locals: Vec<Local>,
    /// The statements of the block being built.
    pub(super) out: ir::Block,
    /// In a proof, where the value of each read of a local may be empty.
    pub(super) read_emptiness: FxHashMap<(LocalId, Span), Emptiness>,
    /// The live ranges and versions whose types this build has read. If one of them widens
    /// afterwards, the build is out of date.
    seen_live_ranges: Vec<bool>,
    seen_versions: Vec<bool>,
    /// The paths that are known not to be `None` here.
    pub(super) not_none: Vec<Path>,
    /// The `inout` locals whose type the program declares, so that it cannot widen.
    pub(super) declared_locals: Vec<LocalId>,
    pub(super) faults: Vec<Diagnostic>,
    pub(super) findings: Vec<Diagnostic>,
    pub(super) callees: Vec<usize>,
    /// The kinds of each expression that a lint asks about.
    pub(super) observed: FxHashMap<Span, Kinds>,
    pub(super) typing: Option<Typing>,
}

impl<'a, 'i> Builder<'a, 'i> {
    pub(super) fn build(inference: &'i mut Inference<'a>, instance: usize) -> Built {
        let source = inference.instances[instance].source;
        let (flow, function) = (inference.flow(source), inference.function(source));
        let mut builder = Self {
            typing: inference.keeps_typings.then(Typing::default),
            inference,
            instance,
            flow,
            function,
            not_none: Vec::new(),
            declared_locals: Vec::new(),
            findings: Vec::new(),
            locals: vec![Local::default(); flow.live_ranges.len()],
            out: Vec::new(),
            read_emptiness: FxHashMap::default(),
            seen_live_ranges: vec![false; flow.live_ranges.len()],
            seen_versions: vec![false; flow.versions.len()],
            faults: Vec::new(),
            callees: Vec::new(),
            observed: lints::subjects(function, flow),
        };
        let params = builder.body(function);
        builder.report_lints();
        for (index, live_range) in flow.live_ranges.iter().enumerate() {
            builder.locals[index].name.clone_from(&function.vars[live_range.var.0]);
            builder.locals[index].var = Some(live_range.var);
            builder.locals[index].outlives_loop = live_range.outlives_loop;
            builder.locals[index].ty = builder.storage(index);
        }
        ir::prune(&mut builder.out);
        let result = builder.result_of(instance);
        let function = ir::Function {
            params,
            result,
            locals: builder.locals,
            body: builder.out,
            ..Default::default()
        };
        Built {
            function,
            faults: builder.faults,
            findings: builder.findings,
            callees: builder.callees,
            typing: builder.typing,
        }
    }

    /// The type of the values of a live range, on which this build now depends.
    pub(super) fn range_type(&mut self, live_range: usize) -> Type {
        self.seen_live_ranges[live_range] = true;
        self.inference.instances[self.instance].live_ranges[live_range].clone()
    }

    /// The type of the live range's local, which is optional if a read may find it unset.
    pub(super) fn storage(&mut self, live_range: usize) -> Type {
        let ty = self.range_type(live_range);
        if self.flow.live_ranges[live_range].may_be_unset { Type::maybe_unset(ty) } else { ty }
    }

    /// Joins `ty` into the type of a live range, and schedules a rebuild if the old type was read.
    pub(super) fn widen_range(&mut self, live_range: usize, ty: &Type) {
        let slot = &mut self.inference.instances[self.instance].live_ranges[live_range];
        let wider = limit_depth(slot.join(ty));
        if wider != *slot {
            *slot = wider;
            if self.seen_live_ranges[live_range] {
                self.inference.invalidate(self.instance);
            }
        }
    }

    /// Notes that a version holds values of this type.
    pub(super) fn define(&mut self, version: usize, ty: &Type, emptiness: Emptiness) {
        self.widen_range(self.flow.versions[version].live_range, ty);
        let exact = if self.is_proving() { ty.clone() } else { Type::Never };
        self.add_facts(version, &VersionFacts { kinds: ty.kinds(), ty: exact, emptiness });
    }

    pub(super) fn add_facts(&mut self, version: usize, added: &VersionFacts) {
        self.inference.widen_version(self.instance, version, added, &self.seen_versions);
    }

    /// The facts of a version, on which this build now depends.
    pub(super) fn version_facts(&mut self, version: usize) -> VersionFacts {
        self.seen_versions[version] = true;
        self.inference.instances[self.instance].versions[version].clone()
    }

    /// The variable as messages name it, without the mark of a name that is local to a loop.
    pub(super) fn variable_name(&self, var: VarId) -> String {
        excerpt(self.function.vars[var.0].trim_end_matches('\''))
    }

    /// Builds a read of a variable. One that can only be `None` here gives the literal.
    pub(super) fn read(&mut self, access: Access) -> Expr {
        let value = self.variable(access);
        // An int becomes a decimal only where the two meet, though they share a local before that.
        if value.ty == Type::Decimal
            && self.version_facts(self.flow.accesses[access.id]).kinds == Kinds::INT
        {
            return self.builtin(&ORIGINAL_INT, hir::Overflow::Wrap, vec![value], access.span);
        }
        let is_always_none = value.as_local().is_some()
            && self.can_be_none(&value.ty)
            && self.version_facts(self.flow.accesses[access.id]).kinds == Kinds::NULL;
        if is_always_none { Expr::none(access.span) } else { value }
    }

    /// Whether the type has YAP's `None` in it, as opposed to the null of a sibling language.
    fn can_be_none(&self, ty: &Type) -> bool {
        ty.kinds().meets(Kinds::NULL) && self.inference.program.rules.dynamic == hir::Dynamic::Value
    }

    /// Builds a variable as a place, which is narrowed if it is known not to be `None`.
    pub(super) fn variable(&mut self, access: Access) -> Expr {
        let value = self.narrowed_variable(access);
        self.note_read(access, &value.ty);
        value
    }

    fn narrowed_variable(&mut self, access: Access) -> Expr {
        let value = self.stored_value(access);
        let is_ruled_out =
            !self.not_none.is_empty() && self.not_none.contains(&Path::of_variable(access.var));
        if !self.can_be_none(&value.ty) {
            return value;
        }
        match self.version_facts(self.flow.accesses[access.id]).kinds {
            Kinds::NULL if is_ruled_out => self.stop("unreachable".to_owned(), access.span),
            kinds if is_ruled_out || !kinds.meets(Kinds::NULL) => self.not_none_by_now(value),
            _ => value,
        }
    }

    /// The value that a variable holds. It is checked if the variable may be unset, and is a fault
    /// if no path sets it.
    fn stored_value(&mut self, access: Access) -> Expr {
        // In a proof, the target of a change in place has the type that it has after the change, as
        // it does in the generated Rust.
        // An `inout` argument is read before its change is known.
        let changed = self.is_proving().then(|| self.flow.after_change.get(&access.id)).flatten();
        let changed =
            changed.copied().filter(|&after| self.version_facts(after).kinds != Kinds::NONE);
        let index = changed.unwrap_or(self.flow.accesses[access.id]);
        let version = &self.flow.versions[self.flow.accesses[access.id]];
        let name = self.function.vars[access.var.0].as_str();
        let unset = || format!("variable `{}` is not set", excerpt(name));
        if !version.may_be_set {
            let outer = &self.inference.program.functions[self.inference.program.main().0];
            let help = match !std::ptr::eq(self.function, outer)
                && outer.vars.iter().any(|var| var == name)
            {
                true => {
                    "a name that a function sets is its own throughout; pass the outer value in, and return the new one"
                }
                false => {
                    "no path to this statement sets it; set it earlier, outside any branch that ends before here"
                }
            };
            return self.fault(
                Diagnostic::new(Code::UndefinedVariable, access.span, unset()).help(help),
                [],
            );
        }
        let VersionFacts { kinds, ty: exact, emptiness } = self.version_facts(index);
        if emptiness.anywhere() {
            self.read_emptiness.insert((LocalId(version.live_range), access.span), emptiness);
        }
        let ty = match self.range_type(version.live_range) {
            _ if kinds == Kinds::NONE => return self.stop(unset(), access.span),
            _ if self.is_proving() => exact,
            Type::Dyn(_) => Type::Dyn(kinds),
            ty => ty,
        };
        if !self.flow.live_ranges[version.live_range].may_be_unset {
            return Expr::local(LocalId(version.live_range), ty, access.span);
        }
        let storage = if self.is_proving() {
            Type::maybe_unset(ty.clone())
        } else {
            self.storage(version.live_range)
        };
        let local = Expr::local(LocalId(version.live_range), storage, access.span);
        Expr::op(Op::RequireSet(name.into()), vec![local], ty, access.span).checked()
    }

    /// Builds an expression whose value is used.
    pub(super) fn value(&mut self, expr: &hir::Expr) -> Expr {
        let built = match &expr.kind {
            hir::ExprKind::Call(id, args) if has_targets(args) => {
                self.inout_call(*id, args, expr.span, true)
            }
            _ => self.expr(expr),
        };
        let built = self.require_value(built);
        if let Some(kinds) = self.observed.get_mut(&expr.span) {
            *kinds = built.ty.kinds();
        }
        self.limit_height(built)
    }

    /// Builds an expression, which may give no value.
    pub(super) fn expr(&mut self, expr: &hir::Expr) -> Expr {
        let span = expr.span;
        match &expr.kind {
            hir::ExprKind::Int(value) => Expr::int(*value, span),
            hir::ExprKind::Float(value) => Expr::leaf(ExprKind::Float(*value), Type::Float, span),
            hir::ExprKind::Bool(value) => Expr::leaf(ExprKind::Bool(*value), Type::Bool, span),
            hir::ExprKind::Str(text) => Expr::text(text.clone(), span),
            hir::ExprKind::Var(access) => self.read(*access),
            hir::ExprKind::Hex(value) => {
                Expr { notation: Notation::Hex, ..Expr::int(*value, span) }
            }
            hir::ExprKind::FieldName(name) => {
                Expr { notation: Notation::FieldName, ..Expr::text(name.clone(), span) }
            }
            hir::ExprKind::Regex(text) => {
                Expr { notation: Notation::Regex, ..Expr::text(text.clone(), span) }
            }
            hir::ExprKind::Decode(builtin, ty, text) => {
                self.with_operands([&**text], span, |builder, text| {
                    builder.decode(builtin, ty, text, span)
                })
            }
            hir::ExprKind::None => Expr::none(span),
            hir::ExprKind::Constant(id) => {
                let value = self.constant(*id, span);
                self.narrow(value, || Path::of(expr))
            }
            hir::ExprKind::Tuple(parts) => {
                self.with_operands(parts, span, |builder, parts| builder.tuple(parts, span))
            }
            hir::ExprKind::Construct(construct, values) => {
                self.with_operands(values, span, |builder, values| {
                    builder.construct(construct, values, span)
                })
            }
            hir::ExprKind::Conditional(parts) => self.conditional(parts, span),
            hir::ExprKind::Coalesce(value, default) => self.coalesce(value, default, span),
            hir::ExprKind::MapKey(key) => self
                .with_operands([&**key], span, |builder, mut key| builder.new_key(key[0].take())),
            hir::ExprKind::CheckParts(whole, count) => {
                self.with_operands([&**whole], span, |builder, mut whole| {
                    builder.check_parts(whole[0].take(), *count, span)
                })
            }
            hir::ExprKind::Part { whole, index, count } => {
                self.with_operands([&**whole], span, |builder, mut whole| {
                    builder.unpacked_part(whole[0].take(), *index, *count, span)
                })
            }
            hir::ExprKind::Computed(stmts, result) => {
                stmts.iter().for_each(|stmt| self.stmt(stmt));
                let value = self.read(*result);
                value.root().into_iter().for_each(|local| self.locals[local.0].is_temporary = true);
                value
            }
            hir::ExprKind::InOut(_) => unreachable!("a target is built with its call"),
            hir::ExprKind::Call(id, args) if has_targets(args) => {
                self.inout_call(*id, args, span, false)
            }
            hir::ExprKind::Template(parts) => self.template(parts, span),
            hir::ExprKind::List(items) => {
                self.with_operands(items, span, |builder, items| builder.list(items, span))
            }
            hir::ExprKind::Map(entries) => {
                self.with_operands(entries, span, |builder, entries| builder.map(entries, span))
            }
            hir::ExprKind::Negate(overflow, operand) => {
                self.with_operands([&**operand], span, |builder, operands| {
                    builder.negate(*overflow, operands, span)
                })
            }
            hir::ExprKind::Not(operand) => {
                let operand = self.value(operand);
                Expr::op(
                    Op::Not,
                    vec![self.require_bool(operand, Code::TypeMismatch, "the operand of `not`")],
                    Type::Bool,
                    span,
                )
            }
            hir::ExprKind::Chain(first, links) => self.chain(first, links),
            hir::ExprKind::Index(base, index) => {
                self.with_operands([&**base, index], span, |builder, operands| {
                    let [base, index] = into_array(operands);
                    let item = builder.item(base, index);
                    builder.narrow(item, || Path::of(expr))
                })
            }
            hir::ExprKind::Call(id, args) => {
                self.with_operands(args, span, |builder, args| builder.call(*id, args, span))
            }
            hir::ExprKind::Builtin(builtin, overflow, args) => {
                self.with_operands(args, span, |builder, args| {
                    builder.builtin(builtin, *overflow, args, span)
                })
            }
            hir::ExprKind::Change(builtin, place, args) => self.change(builtin, place, args, span),
            hir::ExprKind::Print(value) => self.with_operands([&**value], span, |_, value| {
                Expr::op(Op::Print { newline: true }, flattened(value), Type::Unit, span)
            }),
            hir::ExprKind::Sized(value, width) => {
                Expr::leaf(ExprKind::Int(*value), Type::Sized(*width), span)
            }
            hir::ExprKind::Character(byte, width) => Expr {
                notation: Notation::Character,
                ..Expr::leaf(ExprKind::Int((*byte).into()), Type::Sized(*width), span)
            },
            hir::ExprKind::Null => Expr::null(span),
            hir::ExprKind::Block(stmts, value) => {
                stmts.iter().for_each(|stmt| self.stmt(stmt));
                self.expr(value)
            }
            hir::ExprKind::Heap(heap, args) => {
                self.with_operands(args, span, |builder, args| builder.heap(heap, args, span))
            }
            hir::ExprKind::Invalid(message, operands) => {
                self.with_operands(operands, span, |builder, operands| {
                    builder.discard(operands);
                    builder.stop(message.clone(), span)
                })
            }
        }
    }

    /// Builds the operands of an operation and, if they all give values, the operation.
    pub(super) fn with_operands<'e>(
        &mut self,
        operands: impl IntoIterator<Item = &'e hir::Expr>,
        span: Span,
        operation: impl FnOnce(&mut Self, Vec<Expr>) -> Expr,
    ) -> Expr {
        let operands = operands.into_iter();
        let mut built = Vec::with_capacity(operands.size_hint().0);
        for operand in operands {
            let next = self.operand(&mut built, operand);
            built.push(next);
        }
        if built.iter().any(|operand| operand.ty == Type::Never) {
            never(span)
        } else {
            operation(self, built)
        }
    }

    /// Builds an operand. If it emits statements, or changes a local that an `earlier` operand
    /// reads, the earlier operands are spilled first so that they still run before it.
    pub(super) fn operand(&mut self, earlier: &mut [Expr], operand: &hir::Expr) -> Expr {
        self.build_after(earlier, |builder| builder.value(operand))
    }

    /// Like [`Self::operand`], for an operand that `build` makes.
    pub(super) fn build_after(
        &mut self,
        earlier: &mut [Expr],
        build: impl FnOnce(&mut Self) -> Expr,
    ) -> Expr {
        let mark = self.out.len();
        let value = build(self);
        if earlier.is_empty() || self.out.len() == mark && !value.effects.mutates_local {
            return value;
        }
        let later = self.out.split_off(mark);
        // Compare source variables, since the live ranges of one may later be merged into one local.
        let (live_ranges, rules) = (&self.flow.live_ranges, self.inference.program.rules);
        let var =
            |local: LocalId| live_ranges.get(local.0).map(|live_range| live_range.var).ok_or(local);
        let mut written = Vec::new();
        ir::walk(&later, &mut |stmt| written.extend(stmt.target().map(var)));
        ir::walk_exprs(&later, &mut |part| written.extend(part.changed_local().map(var)));
        value.walk(&mut |part| written.extend(part.changed_local().map(var)));
        let is_disturbed = |other: &Expr| {
            other.any(&|part| part.as_local().is_some_and(|local| written.contains(&var(local))))
        };
        if !later.is_empty() || earlier.iter().any(is_disturbed) {
            for other in earlier.iter_mut().filter(|other| other.ty != Type::Never) {
                if is_disturbed(other) {
                    self.force_spill(other);
                } else if !other.is_pure() || other.any(&|part| rules.is_shared(&part.ty)) {
                    self.spill(other);
                }
            }
        }
        self.out.extend(later);
        value
    }

    /// Spills an expression that is to be evaluated more than once, unless that costs nothing.
    pub(super) fn make_repeatable(&mut self, expr: &mut Expr) {
        if !expr.is_plain_part() {
            self.force_spill(expr);
        }
    }

    /// Evaluates an expression now, into a temporary. Literals, constants, temporaries and locals
    /// of a `Copy` type are left alone.
    pub(super) fn spill(&mut self, expr: &mut Expr) {
        let is_settled = match expr.kind {
            ExprKind::Local(local, _) => expr.ty.is_copy() || self.locals[local.0].is_temporary,
            ExprKind::Op(Op::Null, _) => true,
            ExprKind::Op(..) => expr.ty == Type::Never,
            ExprKind::Int(_)
            | ExprKind::Float(_)
            | ExprKind::Bool(_)
            | ExprKind::Str(_)
            | ExprKind::Constant(_) => true,
        };
        if !is_settled {
            self.force_spill(expr);
        }
    }

    pub(super) fn force_spill(&mut self, expr: &mut Expr) {
        let local = self.temporary("value", expr.ty.clone());
        let emptiness = self.emptiness(expr);
        if emptiness.anywhere() {
            self.read_emptiness.insert((local, expr.span), emptiness);
        }
        let read = Expr::local(local, expr.ty.clone(), expr.span);
        self.out.push(Stmt::Assign(local, std::mem::replace(expr, read)));
    }

    pub(super) fn limit_height(&mut self, mut expr: Expr) -> Expr {
        if expr.height > MAX_HEIGHT {
            self.spill(&mut expr);
        }
        expr
    }

    pub(super) fn temporary(&mut self, name: &str, ty: Type) -> LocalId {
        self.locals.push(Local::temporary(name, ty));
        LocalId(self.locals.len() - 1)
    }

    /// Evaluates expressions for their effects alone.
    pub(super) fn discard(&mut self, exprs: impl IntoIterator<Item = Expr>) {
        self.out.extend(exprs.into_iter().filter(|expr| !expr.is_pure()).map(Stmt::Eval));
    }

    /// Records a fault: an operation that fails whenever it is reached. The emitted code evaluates
    /// the operands and then raises the same error.
    pub(super) fn fault(
        &mut self,
        diagnostic: Diagnostic,
        operands: impl IntoIterator<Item = Expr>,
    ) -> Expr {
        self.discard(operands);
        let placeholder = self.stop(diagnostic.message.clone(), diagnostic.span);
        self.faults.push(diagnostic);
        placeholder
    }

    /// Emits a run-time error without recording a fault, and returns a placeholder.
    pub(super) fn stop(&mut self, message: String, span: Span) -> Expr {
        self.diverge(Op::Fail, Expr::text(message, span), span)
    }
}

impl Inference<'_> {
    /// Adds to the facts of a version, and of the versions that it flows into. The instance is
    /// rebuilt if one that changes is marked in `seen`, or lies beyond the end of `seen`.
    pub(super) fn widen_version(
        &mut self,
        instance: usize,
        version: usize,
        added: &VersionFacts,
        seen: &[bool],
    ) {
        let flow = self.flow(self.instances[instance].source);
        let mut pending = Vec::new();
        let mut next = Some((version, added.emptiness));
        while let Some((version, emptiness)) = next {
            let facts = &mut self.instances[instance].versions[version];
            let wider = VersionFacts {
                kinds: facts.kinds | added.kinds,
                ty: limit_depth(facts.ty.join(&added.ty)),
                emptiness: facts.emptiness | emptiness,
            };
            if wider != *facts {
                *facts = wider;
                // Emptiness does not flow into a change in place, which computes its own.
                pending.extend(flow.versions[version].outputs.iter().map(|&output| {
                    let is_change = flow.versions[output].is_change;
                    (output, if is_change { Emptiness::default() } else { emptiness })
                }));
                if seen.get(version).is_none_or(|seen| *seen) {
                    self.invalidate(instance);
                }
            }
            next = pending.pop();
        }
    }
}

fn has_targets(args: &[hir::Expr]) -> bool {
    args.iter().any(|arg| super::inout::target_of(arg).is_some())
}

/// The placeholder for the value of an expression that never finishes.
pub fn never(span: Span) -> Expr {
    Expr::leaf(ExprKind::Int(0), Type::Never, span)
}

/// The operands of an operation whose number of operands is fixed.
pub fn into_array<const N: usize>(operands: Vec<Expr>) -> [Expr; N] {
    let mut operands = operands.into_iter();
    std::array::from_fn(|_| operands.next().unwrap_or_else(|| never(Span::default())))
}

/// The parts of a formatted string, with nested `Format` nodes spliced in and empty literals
/// dropped.
pub fn flattened(mut parts: Vec<Expr>) -> Vec<Expr> {
    // On its own a string prints without quotes, which it would have inside an `Option`.
    for part in parts
        .iter_mut()
        .filter(|part| matches!(&part.ty, Type::Nullable(inner) if **inner == Type::Str))
    {
        let span = part.span;
        *part = Expr::op(
            Op::Coalesce,
            vec![part.take(), Expr::text("None".to_owned(), span)],
            Type::Str,
            span,
        );
    }
    for part in parts.iter_mut().filter(|part| part.is(&Op::Null) && part.ty.is_none()) {
        *part = Expr::text("None".to_owned(), part.span);
    }
    if !parts
        .iter()
        .any(|part| matches!(part.kind, ExprKind::Op(Op::Format, _)) || part.as_text() == Some(""))
    {
        return parts;
    }
    let splice = |part: Expr| {
        if matches!(part.kind, ExprKind::Op(Op::Format, _)) { part.into_args() } else { vec![part] }
    };
    parts.into_iter().flat_map(splice).filter(|part| part.as_text() != Some("")).collect()
}
