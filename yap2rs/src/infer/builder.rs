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
use super::proof::Emptiness;
use super::{Built, Inference, Source, VersionFacts, limit_depth};
use crate::diagnostic::{Code, Diagnostic, excerpt};
use crate::hir::{self, Access, Kinds, Type};
use crate::ir::{self, Expr, ExprKind, Local, LocalId, Op, Stmt};
use crate::source::Span;
use rustc_hash::FxHashMap;

/// A taller expression is spilled to a temporary, to bound the recursion of later stages and of
/// rustc.
const MAX_HEIGHT: u16 = 24;

pub struct Builder<'a, 'i> {
    pub(super) inference: &'i mut Inference<'a>,
    pub(super) instance: usize,
    pub(super) flow: &'a Flow,
    /// The function being built, or `None` for the value of a constant.
    pub(super) function: Option<&'a hir::Function>,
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
    pub(super) faults: Vec<Diagnostic>,
    pub(super) callees: Vec<usize>,
}

impl<'a, 'i> Builder<'a, 'i> {
    pub(super) fn build(inference: &'i mut Inference<'a>, instance: usize) -> Built {
        let (source, program) = (inference.instances[instance].source, inference.program);
        let flow = inference.flow(source);
        let mut builder = Self {
            inference,
            instance,
            flow,
            function: if let Source::Function(id) = source {
                Some(&program.functions[id.0])
            } else {
                None
            },
            locals: vec![Local::default(); flow.live_ranges.len()],
            out: Vec::new(),
            read_emptiness: FxHashMap::default(),
            seen_live_ranges: vec![false; flow.live_ranges.len()],
            seen_versions: vec![false; flow.versions.len()],
            faults: Vec::new(),
            callees: Vec::new(),
        };
        let params = match source {
            Source::Function(id) => builder.body(&program.functions[id.0]),
            Source::Constant(index) => {
                builder.return_value(Some(&program.constants[index].value), Span::default());
                Vec::new()
            }
        };
        for (index, live_range) in flow.live_ranges.iter().enumerate() {
            let name = builder.function.map_or("", |function| &function.vars[live_range.var.0]);
            builder.locals[index].name = name.to_owned();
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
        Built { function, faults: builder.faults, callees: builder.callees }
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

    /// Builds a read of a variable. It is checked if the variable may be unset, and is a fault if
    /// no path sets it.
    pub(super) fn read(&mut self, access: Access) -> Expr {
        // In a proof, the target of a change in place has the type that it has after the change, as
        // it does in the generated Rust.
        let changed = self.is_proving().then(|| self.flow.after_change.get(&access.id)).flatten();
        let index = changed.copied().unwrap_or(self.flow.accesses[access.id]);
        let version = &self.flow.versions[self.flow.accesses[access.id]];
        let name = self.function.map_or("", |function| &function.vars[access.var.0]);
        let unset = || format!("variable `{}` is not set", excerpt(name));
        if !version.may_be_set {
            let outer = &self.inference.program.functions[self.inference.program.main().0];
            let help = match self.function.is_some_and(|function| !std::ptr::eq(function, outer))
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
        let built = self.expr(expr);
        let built = self.require_value(built);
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
            hir::ExprKind::Constant(id) => self.constant(*id, span),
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
                    builder.item(base, index)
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
                is_character: true,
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
        let mark = self.out.len();
        let value = self.value(operand);
        let disturbs = |part: &Expr| {
            part.changed_local()
                .is_some_and(|local| earlier.iter().any(|other| other.mentions(local)))
        };
        if self.out.len() > mark || value.effects.mutates_local && value.any(&disturbs) {
            let later = self.out.split_off(mark);
            let mut assigned = Vec::new();
            ir::walk(&later, &mut |stmt| assigned.extend(stmt.target()));
            // Compare source variables, since the live ranges of one may later be merged into one
            // local.
            let live_ranges = &self.flow.live_ranges;
            let var = |local: LocalId| {
                live_ranges.get(local.0).map(|live_range| live_range.var).ok_or(local)
            };
            let assigned: Vec<_> = assigned.into_iter().map(var).collect();
            for other in earlier {
                match other.as_local() {
                    Some(local) if assigned.contains(&var(local)) => self.force_spill(other),
                    _ => self.spill(other),
                }
            }
            self.out.extend(later);
        }
        value
    }

    /// Evaluates an expression now, into a temporary. Literals, constants, temporaries and locals
    /// of a `Copy` type are left alone, since no change in place can alter them.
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

    fn force_spill(&mut self, expr: &mut Expr) {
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
pub fn flattened(parts: Vec<Expr>) -> Vec<Expr> {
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
