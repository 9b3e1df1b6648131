//! Improves on the signatures from `params` by trying them out.
//!
//! ```text
//! source                             before                     after
//! vm: step(load(vm))                 fn load(vm: &Vm) -> Vm     fn load(vm: Vm) -> Vm
//! find(env), which walks up `env`    fn find(env: Env)          fn find(env: &Env)
//! ```
//!
//! A function that would copy a parameter, or a part of one, should own it if every caller can hand
//! it over for nothing. Only liveness can tell that, and liveness depends on the signatures. So all
//! such parameters are first taken to be owned, and copies of the functions concerned go through the
//! later passes. A parameter is borrowed after all if some call has to clone it, or if nothing is
//! moved out of it. That can cost other calls their moves, so the trial is repeated.
//!
//! Every outcome is correct, since codegen clones where it needs to.

use super::{Signatures, decide_body, params};
use crate::builtins::Sharing;
use crate::ir::{self, Expr, ExprKind, Function, LocalId, Mode, Op, Passing, Program, Stmt, Type};
use rustc_hash::FxHashMap;

/// The limit keeps the pass linear. It is the length of the chains of calls that are seen through.
const MAX_TRIALS: usize = 8;

pub(super) fn improve(program: &Program, signatures: &mut Signatures) {
    // A type of the host's may lack `Clone`, and `params` takes care over those.
    if program.has_host_items() {
        return;
    }
    // The caller of a closure keeps its arguments, and so does the wrapper of an exported function.
    let mut is_open: Vec<bool> = program
        .functions
        .iter()
        .map(|function| !function.item.exported && function.item.rust_path.is_none())
        .collect();
    for function in &program.functions {
        ir::walk_exprs(&function.body, &mut |expr| {
            if let Some((Op::Closure(id), _)) = expr.as_op() {
                is_open[id.0] = false;
            }
        });
    }
    let settled = signatures.owns.clone();
    own_copied_params(program, signatures, &is_open, &settled);
    let is_doubtful = |signatures: &Signatures, id: usize, index: usize| {
        let (function, owns) = (&program.functions[id], signatures.owns[id][index]);
        owns && is_open[id]
            && !signatures.must_own[id][index]
            && (!settled[id][index]
                || is_worth_moving(&function[function.params[index]].ty, program))
    };
    let mut is_stale: Vec<bool> = program
        .ids()
        .map(|id| (0..program[id].params.len()).any(|index| is_doubtful(signatures, id.0, index)))
        .collect();
    let mut is_called: Vec<bool> =
        signatures.owns.iter().zip(&settled).map(|(owns, settled)| owns != settled).collect();
    for _ in 0..MAX_TRIALS {
        let mut refused = Vec::new();
        for (id, function) in program.functions.iter().enumerate() {
            if !is_stale[id] && !calls_any(function, &is_called) {
                continue;
            }
            let mut trial = function.clone();
            params::set_modes(&mut trial, &signatures.owns[id]);
            decide_body(&mut trial, signatures, &program.types);
            let unmoved = (0..trial.params.len())
                .filter(|&index| !is_moved_from(&trial, trial.params[index]));
            refused.extend(unmoved.map(|index| (id, index)));
            ir::walk_exprs(&trial.body, &mut |expr| {
                if let Some((Op::Call(callee), args)) = expr.as_op() {
                    let cloned = (0..args.len())
                        .filter(|&index| !settled[callee.0][index] && !is_free(&args[index]));
                    refused.extend(cloned.map(|index| (callee.0, index)));
                }
            });
        }
        refused.retain(|&(id, index)| is_doubtful(signatures, id, index));
        if refused.is_empty() {
            return;
        }
        is_stale.fill(false);
        refused
            .iter()
            .for_each(|&(id, index)| (signatures.owns[id][index], is_stale[id]) = (false, true));
        is_called.clone_from(&is_stale);
    }
    signatures.owns = settled;
}

fn calls_any(function: &Function, callees: &[bool]) -> bool {
    let mut calls = false;
    ir::walk_exprs(&function.body, &mut |expr| {
        calls |= expr.callee().is_some_and(|id| callees[id.0])
    });
    calls
}

/// Whether a copy can be costly. Most strings are short, and to own one the caller must allocate it.
/// Of shared data only an array counts, since `push` copies one that has another holder.
fn is_worth_moving(ty: &Type, program: &Program) -> bool {
    if program.rules.is_shared(&Type::ANY) {
        return matches!(ty, Type::Array(_));
    }
    !program.is_plain_data(ty) && !matches!(ty.without_null(), Type::Str | Type::IndexedStr)
}

/// Takes every parameter to be owned if it or a part of it is consumed on some path.
fn own_copied_params(
    program: &Program,
    signatures: &mut Signatures,
    is_open: &[bool],
    settled: &[Vec<bool>],
) {
    let origins: Vec<_> = program.functions.iter().map(origins).collect();
    let mut has_changed = true;
    while std::mem::take(&mut has_changed) {
        for (id, function) in program.functions.iter().enumerate() {
            if is_open[id] && signatures.owns[id].contains(&false) {
                for local in consumed(program, function, signatures, settled) {
                    if let Some(&index) = origins[id].get(&local) {
                        has_changed |= !std::mem::replace(&mut signatures.owns[id][index], true);
                    }
                }
            }
        }
    }
}

/// The local of which the value is a part that could be moved out.
fn whole_of(value: &Expr) -> Option<LocalId> {
    match value.as_op() {
        Some((
            Op::Field(_) | Op::CaseField { .. } | Op::Unwrap | Op::Some | Op::Convert,
            [whole],
        )) => whole_of(whole),
        Some((Op::Item, [whole, key])) if key.unconverted().is_literal() => whole_of(whole),
        _ => value.as_local(),
    }
}

/// For each parameter, and each local that is set to a part of one, the index of that parameter.
/// So is one that replaces it, as the second `acc` does in `acc = f(acc)`.
fn origins(function: &Function) -> FxHashMap<LocalId, usize> {
    let mut origins: FxHashMap<LocalId, usize> = function.params.iter().copied().zip(0..).collect();
    ir::walk(&function.body, &mut |stmt| {
        let (Stmt::Let(local, value) | Stmt::Assign(local, value)) = stmt else { return };
        let is_same_variable = |old: &LocalId| {
            function[*old].var.is_some() && function[*old].var == function[*local].var
        };
        let replaced = || {
            value
                .args()
                .iter()
                .filter_map(Expr::as_local)
                .find(is_same_variable)
                .filter(|_| value.is_call())
        };
        if let Some(&index) =
            whole_of(value).or_else(replaced).and_then(|whole| origins.get(&whole))
        {
            origins.entry(*local).or_insert(index);
        }
    });
    origins
}

/// The locals that are changed in place, or of which something costly is passed on or extended.
fn consumed(
    program: &Program,
    function: &Function,
    signatures: &Signatures,
    settled: &[Vec<bool>],
) -> Vec<LocalId> {
    let is_shared = program.rules.is_shared(&Type::ANY);
    let costly = |value: &Expr| {
        whole_of(value).filter(|_| is_worth_moving(&value.unconverted().ty, program))
    };
    let mut locals = Vec::from_iter(
        super::results::returned(function).into_iter().filter(|_| !is_shared).filter_map(costly),
    );
    ir::walk_exprs(&function.body, &mut |expr| {
        let Some((op, args)) = expr.as_op() else { return };
        locals.extend(
            expr.changed_local().filter(|&local| is_worth_moving(&function[local].ty, program)),
        );
        for (index, arg) in args.iter().enumerate() {
            match (op, signatures.passing(op, index, arg)) {
                (Op::Some | Op::Convert, _) | (_, Passing::Borrow | Passing::Change) => {}
                // These languages have no `inout`, so a helper appends to a string and returns it.
                (Op::Format, _) if is_shared => {
                    locals.extend(
                        arg.as_local()
                            .filter(|_| arg.ty == Type::Str && function.result == Type::Str),
                    );
                }
                (Op::Format, _) => {
                    locals.extend(arg.base().and(whole_of(arg)).filter(|_| arg.ty == Type::Str))
                }
                (Op::Call(callee), _) if is_shared && !settled[callee.0][index] => {
                    locals.extend(arg.as_local())
                }
                (Op::Builtin(call), _) if is_shared && call.builtin.sharing == Sharing::Extends => {
                    // In `push(f(items), v)`, the result of `f` may well be `items`.
                    let passed = if arg.is_call() { arg.args() } else { std::slice::from_ref(arg) };
                    locals.extend(passed.iter().filter_map(costly));
                }
                _ if is_shared => {}
                _ => locals.extend(costly(arg)),
            }
        }
    });
    locals
}

/// Whether passing the argument by value copies nothing that lending it would not.
fn is_free(arg: &Expr) -> bool {
    match (&arg.kind, arg.args()) {
        (ExprKind::Op(Op::Some | Op::Coalesce, _), sides)
        | (ExprKind::Op(Op::Conditional, _), [_, sides @ ..]) => sides.iter().all(is_free),
        (ExprKind::Op(..), _) if arg.borrowed_operands().is_empty() => true,
        _ => arg.moves() || arg.ty.is_copy() || arg.as_text() == Some(""),
    }
}

fn is_moved_from(function: &Function, param: LocalId) -> bool {
    let mut is_moved =
        function[param].usage.mode != Mode::Owned || function[param].usage.is_mutable;
    ir::walk_exprs(&function.body, &mut |expr| {
        is_moved |= matches!(expr.kind, ExprKind::Local(local, true) if local == param);
    });
    is_moved
}
