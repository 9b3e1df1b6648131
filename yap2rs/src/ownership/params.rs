//! Decides which parameters a function takes by value. It borrows the rest.
//!
//! ```text
//! source                                  Rust
//! total(xs), which only reads xs          fn total(xs: &[i64])
//! padded(xs), which pushes to xs          fn padded(mut xs: Vec<i64>)
//! ```
//!
//! A function owns a parameter that is `Copy`, that it writes, or that it consumes on every call.
//! If only some branch consumes the parameter, it is borrowed and cloned there, so that other calls
//! pay nothing. `consumed_locals` has two exceptions to that.
//!
//! Only the written parameters must be owned. For the others either choice is correct, because
//! codegen clones where it needs to. Passing an argument by value consumes it in turn, so the pass
//! repeats until no signature changes.

use super::Signatures;
use crate::ir::{
    self, Expr, ExprKind, Function, LocalId, Mode, Op, Passing, Program, Role, Stmt, Type, UseIndex,
};

pub(super) fn decide(program: &mut Program) -> Signatures {
    let written = |function: &Function| {
        let uses = (!function.params.is_empty()).then(|| UseIndex::of(function));
        let is_written =
            |param: &LocalId| uses.iter().any(|uses| !uses.locals[param.0].writes.is_empty());
        function
            .params
            .iter()
            .map(|param| function[*param].ty.is_copy() || is_written(param))
            .collect()
    };
    let mut signatures = Signatures {
        owns: program.functions.iter().map(written).collect(),
        returns_static_str: program.functions.iter().map(returns_literals).collect(),
    };
    let replaced_by_result = replaced_by_result(program);
    let mut has_changed = true;
    while std::mem::take(&mut has_changed) {
        for (id, function) in program.functions.iter().enumerate() {
            if signatures.owns[id].contains(&false) {
                for local in
                    consumed_locals(program, function, &replaced_by_result[id], &signatures)
                {
                    if let Some(index) = function.params.iter().position(|param| *param == local) {
                        has_changed |= !std::mem::replace(&mut signatures.owns[id][index], true);
                    }
                }
            }
        }
    }
    for (id, function) in program.functions.iter_mut().enumerate() {
        function.returns_static_str = signatures.returns_static_str[id];
        for (param, _) in
            function.params.iter().zip(&signatures.owns[id]).filter(|(_, owns)| !**owns)
        {
            function.locals[param.0].usage.mode = Mode::Borrowed;
        }
    }
    signatures
}

/// For each function, the parameters whose argument some caller overwrites with the result, as in
/// `xs = f(xs)`. That caller can give up its value for free.
fn replaced_by_result(program: &Program) -> Vec<Vec<LocalId>> {
    let mut params = vec![Vec::new(); program.functions.len()];
    for function in &program.functions {
        ir::walk(&function.body, &mut |stmt| {
            let (call, is_target): (_, &dyn Fn(&Expr) -> bool) =
                if let Stmt::Assign(local, call) = stmt {
                    (call, &|arg| arg.as_local() == Some(*local))
                } else if let Stmt::Eval(store) = stmt
                    && let Some((Op::Store, [call, place])) = store.as_op()
                {
                    (call, &|arg| arg.is_same_as(place))
                } else {
                    return;
                };
            if let Some((Op::Call(id), args)) = call.as_op() {
                params[id.0].extend(
                    program[*id]
                        .params
                        .iter()
                        .zip(args)
                        .filter(|(_, arg)| is_target(arg))
                        .map(|(param, _)| *param),
                );
            }
        });
    }
    params
}

/// The locals that the function should own if they are parameters. These are the ones that it
/// consumes or returns outside any branch or loop. Inside one, a local also counts if it is
/// consumed or appended to in a recursive call, or if it is among `replaced_by_result`.
fn consumed_locals(
    program: &Program,
    function: &Function,
    replaced_by_result: &[LocalId],
    signatures: &Signatures,
) -> Vec<LocalId> {
    let mut locals = Vec::new();
    let mut note = |expr: &Expr, counts_appends: bool, is_wanted: &dyn Fn(&LocalId) -> bool| {
        expr.walk(&mut |part| {
            let Some((op, args)) = part.as_op() else { return };
            for (index, arg) in args.iter().enumerate() {
                let passing = signatures.passing(op, index, arg);
                let is_extended = index == 0
                    && matches!(op, Op::Arith(..) | Op::Format)
                    && arg.ty.has_layout_of(&part.ty);
                locals.extend(
                    arg.as_local()
                        .filter(is_wanted)
                        .filter(|_| passing == Passing::Own || counts_appends && is_extended),
                );
            }
        });
    };
    let unconditional = function.body.iter().filter(|stmt| stmt.blocks().next().is_none());
    unconditional.flat_map(Stmt::exprs).for_each(|expr| note(expr, false, &|_| true));
    // A list or string that a recursion extends and passes on would be copied at every level.
    ir::walk_exprs(&function.body, &mut |expr| {
        if function.cycle.is_some()
            && expr.callee().is_some_and(|callee| program[callee].cycle == function.cycle)
        {
            note(expr, true, &|_| true);
        }
    });
    if !replaced_by_result.is_empty() {
        ir::walk(&function.body, &mut |stmt| {
            stmt.exprs()
                .for_each(|expr| note(expr, true, &|local| replaced_by_result.contains(local)))
        });
    }
    let returned = function.body.iter().filter_map(|stmt| {
        if let Stmt::Return(value) = stmt { value.as_ref()?.as_local() } else { None }
    });
    locals.extend(returned.filter(|&local| function[local].ty != Type::Str));
    locals
}

/// Whether the function can return `&'static str`. An exported one always returns `String`.
fn returns_literals(function: &Function) -> bool {
    let mut only_literals =
        function.result == Type::Str && function.role == Role::Function && !function.item.exported;
    ir::walk(&function.body, &mut |stmt| {
        if let Stmt::Return(Some(value)) = stmt {
            only_literals &= matches!(value.kind, ExprKind::Str(_) | ExprKind::Constant(_));
        }
    });
    only_literals
}
