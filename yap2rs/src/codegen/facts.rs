//! Works out what codegen must know about each function before it writes the signature or a call:
//! whether it is reachable, returns a `Result`, counts its recursion depth or needs a large stack.
//!
//! ```text
//! source                        embedded Rust
//! half(n), which cannot fail    fn half(n: i64) -> i64
//! first(xs), which can          fn first(xs: &[i64]) -> Result<i64, Error>
//! walk(n), which recurses       fn walk(n: i64, depth: Recursion) -> Result<i64, Error>
//! ```
//!
//! A definition and its calls agree because both read these facts. `returns_result` and
//! `needs_deep_stack` must also hold for every caller of a function that has them, so they are
//! propagated up the call graph.
//!
//! The file ends with some tests of the shape of an expression that several modules share.

use crate::builtins::Effect;
use crate::builtins::collections::LEN;
use crate::builtins::ordering::{FIRST_KEY, GREATEST_KEY, LAST_KEY, LEAST_KEY};
use crate::frontend::Target;
use crate::ir::{self, Compare, Expr, FunctionId, Mode, Op, Program, Role, Stmt, Type};
use crate::types::TypeId;
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;

/// The weight of a function estimates its stack use: its number of expression nodes, plus the
/// weight of its heaviest callee. Above this weight, a debug build might overflow a small stack.
const MAX_WEIGHT_ON_SMALL_STACK: usize = 4000;

/// What embedded code may use of its caller's stack, which is taken to have 256 KiB. The rest is
/// for the margin of `runtime::host::stack`, for formatting, and for starting a thread.
const CALLERS_STACK: usize = 176 * 1024;
/// The bytes of stack for each unit of weight, in a debug build.
const BYTES_PER_WEIGHT: usize = 32;

#[derive(Default)]
pub struct Facts {
    /// The bytes of the caller's stack that each recursion in embedded code may use.
    pub stack_share: usize,
    pub functions: Vec<FunctionFacts>,
    /// Whether any reachable function may write to standard output.
    pub prints: bool,
    /// Whether `Value` appears in the signature of an entry point.
    pub exports_dynamic: bool,
    /// The declared types that reachable code has values of, and those among them that are keys,
    /// which the error for a missing key prints.
    pub declared_types: BTreeSet<TypeId>,
    pub key_types: BTreeSet<TypeId>,
    /// A tuple type of each length that reachable code has.
    pub tuples: Vec<Type>,
    /// Those of `decimal` and `date` that reachable code has values of.
    pub library_types: Vec<Type>,
    /// Whether reachable code has a dynamic value, and an int-or-float.
    pub has_dynamic: bool,
    pub has_numbers: bool,
}

#[derive(Clone, Default)]
pub struct FunctionFacts {
    /// Whether it is reachable from an entry point.
    pub is_used: bool,
    /// Whether it is an entry point: the top level, or an exported function or constant.
    pub is_entry: bool,
    /// Whether this entry point is called through a wrapper, which clones the borrowed arguments
    /// that it needs to own, or runs it on a large stack.
    pub has_wrapper: bool,
    pub returns_result: bool,
    /// Whether it has a `Depth` parameter.
    pub takes_depth: bool,
    /// Whether it uses that parameter, in a recursive call or a call of a function value.
    pub recurses: bool,
    pub needs_deep_stack: bool,
}

impl Facts {
    pub fn of(program: &Program, target: Target) -> Self {
        let mut facts = Self {
            functions: vec![FunctionFacts::default(); program.functions.len()],
            ..Self::default()
        };
        for id in program.ids() {
            let function = &program[id];
            let has_statements = || function.body.iter().any(|stmt| !stmt.is_trivia());
            let is_entry = match target {
                Target::Tests => program.tests.iter().any(|test| test.function == id),
                Target::Library => {
                    function.item.exported || function.role == Role::TopLevel && has_statements()
                }
                Target::Program | Target::Inline => function.role == Role::TopLevel,
            };
            facts.functions[id.0].is_entry = is_entry;
            let signature =
                function.params.iter().map(|&param| &function[param].ty).chain([&function.result]);
            facts.exports_dynamic |=
                is_entry && signature.into_iter().any(|ty| ty.any(&Type::is_dyn));
        }
        for definition in program.types.iter().map(|ty| &ty.definition) {
            definition.fields().for_each(|field| facts.note_type(&field.ty, false));
            facts.exports_dynamic |= definition.item.exported
                && definition.fields().any(|field| field.ty.any(&Type::is_dyn));
        }
        let calls = facts.visit_reachable(program, target);
        let mut callers = vec![Vec::new(); program.functions.len()];
        for (caller, callees) in &calls {
            callees.iter().for_each(|callee| callers[callee.0].push(*caller));
        }
        facts.propagate_to_callers(&callers, |function| &mut function.needs_deep_stack);
        for id in program.ids().filter(|&id| program[id].role != Role::Constant) {
            let (function, facts) = (&program[id], &mut facts.functions[id.0]);
            let copies = function.params.iter().any(|&param| {
                !function[param].ty.is_copy() && function[param].usage.mode == Mode::Owned
                    || function[param].usage.mode != Mode::BorrowedMut
                        && super::types::is_passed_in_parts(&function[param].ty)
            });
            facts.has_wrapper = facts.is_entry
                && (facts.needs_deep_stack
                    || facts.takes_depth
                    || copies
                    || target == Target::Tests);
            facts.returns_result |=
                target != Target::Program && facts.is_entry && !facts.has_wrapper;
        }
        facts.propagate_to_callers(&callers, |function| &mut function.returns_result);
        facts
    }

    /// Notes the types in `ty`. Unless `is_used`, it is that of a field, whose type may never be used.
    fn note_type(&mut self, ty: &Type, is_used: bool) {
        ty.walk(&mut |part| match part {
            Type::Dyn(_) => self.has_dynamic = true,
            Type::Number => self.has_numbers = true,
            Type::Decimal | Type::Date if is_used && !self.library_types.contains(part) => {
                self.library_types.push(part.clone())
            }
            Type::Declared(declared) if is_used => self.declared_types.extend([declared.id]),
            Type::Map(key, _) if is_used => key.walk(&mut |part| {
                self.key_types.extend(part.as_declared().map(|declared| declared.id))
            }),
            Type::Tuple(parts)
                if is_used
                    && !self.tuples.iter().any(|other| other.parts().count() == parts.len()) =>
            {
                self.tuples.push(Type::Tuple(parts.iter().map(|_| Type::Int).collect()));
            }
            _ => {}
        });
    }

    /// Sets the facts that follow from each reachable function's own body. Returns each of those
    /// functions with its callees.
    fn visit_reachable(
        &mut self,
        program: &Program,
        target: Target,
    ) -> Vec<(FunctionId, Vec<FunctionId>)> {
        let mut calls = Vec::new();
        let mut weights = vec![0; program.functions.len()];
        let mut pending: Vec<_> =
            program.ids().filter(|id| self.functions[id.0].is_entry).map(|id| (id, None)).collect();
        // This is a depth-first search. A function is popped once to scan its body, and again after
        // its callees, to add up its weight.
        while let Some((id, visited)) = pending.pop() {
            if let Some((weight, callees)) = visited {
                let callees: Vec<FunctionId> = callees;
                weights[id.0] =
                    callees.iter().map(|callee| weights[callee.0]).max().unwrap_or(0) + weight;
                self.functions[id.0].needs_deep_stack |= weights[id.0] > MAX_WEIGHT_ON_SMALL_STACK;
                calls.push((id, callees));
            } else if !std::mem::replace(&mut self.functions[id.0].is_used, true) {
                let (mut weight, mut callees, mut can_fail) = (4_usize, Vec::new(), false);
                let (mut recursive_callees, mut calls_values, mut has_nested_data) =
                    (Vec::new(), false, false);
                let locals = program[id].params.iter().map(|&param| &program[id][param].ty);
                locals.chain([&program[id].result]).for_each(|ty| self.note_type(ty, true));
                ir::walk_exprs(&program[id].body, &mut |expr| {
                    weight += 1;
                    self.note_type(&expr.ty, true);
                    // Copying, comparing, printing and dropping all recurse as deeply as a value nests.
                    has_nested_data |= expr
                        .ty
                        .any(&|part| program.declared(part).is_some_and(|ty| ty.is_unbounded));
                    can_fail |= expr.is_checked;
                    callees.extend(expr.callee());
                    recursive_callees.extend(expr.callee().filter(|_| expr.is_call()));
                    calls_values |= expr.calls_value();
                    // Printing and dropping shared data recurse as deeply as it nests.
                    has_nested_data |= program.rules.is_shared(&expr.ty)
                        && (expr.ty.is_dyn()
                            || matches!(expr.ty, Type::Nullable(_)) && expr.ty.record().is_some());
                    self.prints |=
                        matches!(expr.as_op(), Some((Op::Print { .. } | Op::Native(_), _)))
                            || expr
                                .as_builtin()
                                .is_some_and(|call| call.builtin.effect == Effect::Output);
                });
                recursive_callees.retain(|&callee| is_recursion(program, id, callee));
                // Where every call counts, one that leads to no other is checked by its caller alone.
                recursive_callees
                    .iter()
                    .filter(|_| !program.rules.counts_all_calls)
                    .for_each(|callee| self.functions[callee.0].takes_depth = true);
                self.functions[id.0].needs_deep_stack |= has_nested_data
                    && (target == Target::Program || !only_reads_nested_data(program, id));
                if calls_values || !recursive_callees.is_empty() {
                    let own = &mut self.functions[id.0];
                    (own.takes_depth, own.recurses, can_fail) = (true, true, true);
                    // Embedded code moves to a large stack only once it needs one.
                    own.needs_deep_stack |= target == Target::Program;
                }
                self.functions[id.0].returns_result = can_fail && target != Target::Program;
                let next: Vec<_> = callees.iter().map(|&callee| (callee, None)).collect();
                pending.push((id, Some((weight, callees))));
                pending.extend(next);
            }
        }
        let heaviest = weights.into_iter().max().unwrap_or(0).min(MAX_WEIGHT_ON_SMALL_STACK);
        self.stack_share = (CALLERS_STACK - heaviest * BYTES_PER_WEIGHT)
            / nested_recursions(program, &calls).max(1);
        calls
    }

    /// Sets a flag on every direct or indirect caller of a function that has it.
    fn propagate_to_callers(
        &mut self,
        callers: &[Vec<FunctionId>],
        flag: fn(&mut FunctionFacts) -> &mut bool,
    ) {
        let mut pending: Vec<usize> =
            (0..callers.len()).filter(|&id| *flag(&mut self.functions[id])).collect();
        while let Some(id) = pending.pop() {
            let callers = callers[id].iter().map(|caller| caller.0);
            pending.extend(
                callers
                    .filter(|&caller| !std::mem::replace(flag(&mut self.functions[caller]), true)),
            );
        }
    }
}

/// How many recursions can be under way at once, each inside another. `calls` lists callees first,
/// except within a recursion.
fn nested_recursions(program: &Program, calls: &[(FunctionId, Vec<FunctionId>)]) -> usize {
    let group = |id: FunctionId| program[id].cycle.unwrap_or(id.0 + usize::MAX / 2);
    let mut heights: FxHashMap<usize, usize> = FxHashMap::default();
    for (id, callees) in calls {
        let others =
            callees.iter().map(|&callee| group(callee)).filter(|&other| other != group(*id));
        let below = others.filter_map(|other| heights.get(&other).copied()).max().unwrap_or(0);
        let height = heights.entry(group(*id)).or_default();
        *height = (*height).max(below + usize::from(program[*id].cycle.is_some()));
    }
    heights.into_values().max().unwrap_or(0)
}

/// Whether the function only follows references into its values of recursive types, and so never
/// copies, compares, prints or drops one.
fn only_reads_nested_data(program: &Program, id: FunctionId) -> bool {
    let is_nested =
        |ty: &Type| ty.any(&|part| program.declared(part).is_some_and(|ty| ty.is_unbounded));
    let function = &program[id];
    let mut only_reads = !is_nested(&function.result);
    let mut note_local = |local: ir::LocalId| {
        only_reads &= !is_nested(&function[local].ty) || function[local].usage.mode != Mode::Owned
    };
    function.params.iter().copied().for_each(&mut note_local);
    ir::walk(&function.body, &mut |stmt| {
        stmt.for_each_local(&mut note_local);
    });
    ir::walk(&function.body, &mut |stmt| {
        only_reads &=
            !matches!(stmt, Stmt::For(each) if !each.borrows && is_nested(&each.source.ty));
    });
    ir::walk_exprs(&function.body, &mut |expr| {
        let Some((op, args)) = expr.as_op() else { return };
        // A callee that owns its parameter asks for the large stack itself.
        let follows = expr.base().is_some()
            || matches!(op, Op::Call(_) | Op::IsNull | Op::Null | Op::BorrowMut)
            || expr.args_of(&LEN).is_some();
        only_reads &= follows || !args.iter().chain([expr]).any(|part| is_nested(&part.ty));
    });
    only_reads
}

/// Whether the program may ask for a map's least or greatest key many times, as it does of a
/// priority queue. Its maps are then kept in order.
pub fn takes_end_keys(program: &Program) -> bool {
    let (rows, mut takes) = ([&FIRST_KEY, &LAST_KEY, &LEAST_KEY, &GREATEST_KEY], false);
    for function in &program.functions {
        let may_repeat =
            |stmt: &&Stmt| function.role == Role::Function || stmt.blocks().next().is_some();
        for stmt in function.body.iter().filter(may_repeat) {
            ir::walk_exprs(std::slice::from_ref(stmt), &mut |expr| {
                takes |= expr.as_builtin().is_some_and(|call| rows.contains(&call.builtin))
            });
        }
    }
    takes
}

/// Whether a call counts toward the limit on recursion.
pub fn is_recursion(program: &Program, caller: FunctionId, callee: FunctionId) -> bool {
    program[caller].cycle.is_some() && program[caller].cycle == program[callee].cycle
}

/// The last statement of a block that is not a comment or a blank line.
pub fn last_statement(block: &[Stmt]) -> Option<&Stmt> {
    block.iter().rfind(|stmt| !stmt.is_trivia())
}

/// Whether Rust needs the context to infer the expression's type, as it does for `1` or `[]`.
pub fn needs_type_context(expr: &Expr) -> bool {
    match &expr.kind {
        ir::ExprKind::Int(_) | ir::ExprKind::Float(_) => true,
        ir::ExprKind::Op(Op::List | Op::Map | Op::None | Op::Null, _) => true,
        ir::ExprKind::Op(Op::Some | Op::Tuple, args) => args.iter().any(needs_type_context),
        ir::ExprKind::Op(Op::Conditional, args) => args[1..].iter().all(needs_type_context),
        ir::ExprKind::Bool(_)
        | ir::ExprKind::Str(_)
        | ir::ExprKind::Local(..)
        | ir::ExprKind::Constant(_)
        | ir::ExprKind::Op(..) => false,
    }
}

/// A range with constant ends, and the variable that is tested against it.
pub struct Bounds<'a> {
    pub subject: &'a Expr,
    pub low: &'a Expr,
    pub high: &'a Expr,
    pub includes_high: bool,
}

/// Recognises `x >= 1 and x <= 9` and `x < 1 or x > 9`.
pub fn bounds(expr: &Expr) -> Option<Bounds<'_>> {
    let (op @ (Op::And | Op::Or), [first, second]) = expr.as_op()? else { return None };
    let side = |test| {
        let (Op::Compare(compare), [left, right]) = Expr::as_op(test)? else { return None };
        let (subject, compare, bound) = if left.as_local().is_some() {
            (left, *compare, right)
        } else {
            (right, compare.mirrored(), left)
        };
        // NaN is neither inside a range nor below or above it, so floats have only the `and` form.
        let is_supported = subject.ty == Type::Int || subject.ty == Type::Float && *op == Op::And;
        let is_constant = bound.height == 0 && bound.as_local().is_none();
        (is_supported && is_constant).then_some((
            subject.as_local()?,
            subject,
            if *op == Op::And { compare } else { compare.negated() },
            bound,
        ))
    };
    let (first, second) = (side(first)?, side(second)?);
    let ((local, subject, from, low), (other, _, to, high)) =
        if first.2 == Compare::Ge { (first, second) } else { (second, first) };
    let is_empty = matches!((low.as_int(), high.as_int()), (Some(low), Some(high)) if low >= high);
    let is_range = local == other
        && from == Compare::Ge
        && matches!(to, Compare::Le | Compare::Lt)
        && !is_empty;
    is_range.then_some(Bounds { subject, low, high, includes_high: to == Compare::Le })
}

pub fn is_empty_literal(expr: &Expr) -> bool {
    expr.as_text() == Some("") || matches!(expr.as_op(), Some((Op::List | Op::Map, [])))
}
