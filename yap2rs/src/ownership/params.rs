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
//! pay nothing. `consumed_locals` has the exceptions to that.
//!
//! Only the written parameters must be owned. For the others either choice is correct, because
//! codegen clones where it needs to. Passing an argument by value consumes it in turn, so the pass
//! repeats until no signature changes.

use super::{Signatures, cursors, results};
use crate::builtins::Spelling;
use crate::ir::{self, Expr, Function, LocalId, Mode, Op, Passing, Program, Stmt, Type, UseIndex};
use rustc_hash::FxHashMap;

pub(super) fn decide(program: &Program) -> Signatures {
    let written = |function: &Function| {
        let uses = (!function.params.is_empty()).then(|| UseIndex::of(function));
        let cursors = uses.as_ref().map(|uses| cursors::find(function, uses)).unwrap_or_default();
        let is_written = |param: &LocalId| {
            uses.iter().any(|uses| !uses.locals[param.0].writes.is_empty())
                && cursors.get(param.0).is_none_or(Option::is_none)
        };
        function
            .params
            .iter()
            .map(|param| {
                function[*param].ty.is_copy()
                    || function[*param].usage.mode == Mode::BorrowedMut
                    || is_written(param)
            })
            .collect()
    };
    let must_own: Vec<Vec<bool>> = program.functions.iter().map(written).collect();
    let returning = vec![ir::Returning::Owned; must_own.len()];
    let mut signatures = Signatures { owns: must_own.clone(), must_own, returning };
    let replaced_by_result = replaced_by_result(program);
    let mut has_changed = true;
    while std::mem::take(&mut has_changed) {
        for (id, function) in program.functions.iter().enumerate() {
            if signatures.owns[id].contains(&false) {
                for local in
                    consumed_locals(program, function, &replaced_by_result[id], &signatures)
                {
                    // A type of the host's may lack `Clone`, so it is borrowed for as long as it can be.
                    if let Some(index) = function.params.iter().position(|param| *param == local)
                        && !function[local].ty.holds_host_item()
                    {
                        has_changed |= !std::mem::replace(&mut signatures.owns[id][index], true);
                    }
                }
            }
        }
    }
    signatures
}

/// Gives the parameters their modes, and then decides how the results are given.
pub(super) fn apply(program: &mut Program, signatures: &mut Signatures) {
    for (function, owns) in program.functions.iter_mut().zip(&signatures.owns) {
        set_modes(function, owns);
    }
    choose_slices(program);
    signatures.returning = results::decide(program);
}

pub(super) fn set_modes(function: &mut Function, owns: &[bool]) {
    for (param, _) in function.params.iter().zip(owns).filter(|(_, owns)| !**owns) {
        function.locals[param.0].usage.mode = Mode::Borrowed;
    }
}

/// Makes each `inout` list a slice, unless it is exported or the function needs all of the `Vec`.
fn choose_slices(program: &mut Program) {
    let mut has_changed = false;
    for function in program.functions.iter_mut().filter(|function| !function.item.exported) {
        for param in &function.params {
            let local = &mut function.locals[param.0];
            local.usage.is_slice =
                local.usage.mode == Mode::BorrowedMut && matches!(local.ty, Type::List(_));
            has_changed |= local.usage.is_slice;
        }
    }
    while std::mem::take(&mut has_changed) {
        for id in program.ids() {
            let mut resized = Vec::new();
            ir::walk_exprs(&program[id].body, &mut |expr| match expr.as_op() {
                Some((Op::Call(callee), args)) => {
                    let params =
                        program[*callee].params.iter().map(|&param| &program[*callee][param]);
                    resized.extend(
                        args.iter()
                            .zip(params)
                            .filter(|(_, param)| !param.usage.is_slice)
                            .filter_map(|(arg, _)| arg.changed_place()?.as_local()),
                    );
                }
                Some((Op::Builtin(call), args)) if matches!(call.spelling(), Spelling::Path(_)) => {
                    resized.extend(args.iter().filter_map(|arg| arg.changed_place()?.as_local()))
                }
                Some((Op::Swap | Op::Lend, args)) => {
                    resized.extend(args.iter().filter_map(|arg| arg.changed_place()?.as_local()))
                }
                Some((Op::BorrowMut | Op::SwapItems | Op::Row { .. }, _)) => {}
                _ => resized.extend(expr.changed_place().and_then(Expr::as_local)),
            });
            for local in resized {
                has_changed |=
                    std::mem::take(&mut program.functions[id.0].locals[local.0].usage.is_slice);
            }
        }
    }
}

/// For each function, the parameters whose argument some caller overwrites with the result, as in
/// `xs = f(xs)`. That caller can give up its value for free.
fn replaced_by_result(program: &Program) -> Vec<Vec<LocalId>> {
    let mut params = vec![Vec::new(); program.functions.len()];
    for function in &program.functions {
        ir::walk(&function.body, &mut |stmt| {
            let (call, is_target): (_, &dyn Fn(&Expr) -> bool) = if let Stmt::Assign(local, call) =
                stmt
            {
                // The value for a `Put` is often put in a temporary first.
                (call, &|arg| {
                    arg.as_local() == Some(*local) || function[*local].is_temporary && is_entry(arg)
                })
            } else if let Stmt::Eval(put) = stmt
                && let Some((Op::Put, [_, _, call])) = put.as_op()
            {
                (call, &is_entry)
            } else if let Stmt::Eval(store) = stmt
                && let Some((Op::Store, [call, place])) = store.as_op()
            {
                (call, &|arg| arg.is_same_as(place))
            } else {
                return;
            };
            let call = call.operands_of(&Op::Some).map_or(call, |args| &args[0]);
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

/// Whether this is `get(map, key, default)`, which gives a value of its own in any case.
fn is_entry(arg: &Expr) -> bool {
    arg.is(&Op::OrElse)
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
    let (mut locals, origins) = (Vec::new(), origins(function));
    let origin = |part: &Expr| {
        let root = part.root().filter(|_| part.is_plain_part() && !part.ty.is_copy())?;
        Some(origins.get(&root).copied().unwrap_or(root))
    };
    // A part that is taken out and changed would be a copy of all that it holds.
    ir::walk_exprs(&function.body, &mut |expr| {
        locals.extend(expr.changed_local().and_then(|changed| origins.get(&changed)))
    });
    let mut note = |expr: &Expr, counts_appends: bool, is_wanted: &dyn Fn(&LocalId) -> bool| {
        expr.walk(&mut |part| {
            let Some((op, args)) = part.as_op() else { return };
            for (index, arg) in args.iter().enumerate() {
                let passing = signatures.passing(op, index, arg);
                let is_extended = index == 0
                    && matches!(op, Op::Arith(..) | Op::Format)
                    && arg.ty.has_layout_of(&part.ty);
                // Consuming a part is a reason to own the whole only where the caller gives it up.
                let whole = origin(arg).filter(|whole| replaced_by_result.contains(whole));
                locals.extend(
                    whole
                        .or(arg.as_local())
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
    // A cursor has moved on to a part by then, so only that needs a copy.
    let mut returned: Vec<LocalId> =
        returned.filter(|&local| function[local].ty != Type::Str).collect();
    if returned.iter().any(|&local| function[local].ty.without_null().as_declared().is_some()) {
        let cursors = cursors::find(function, &UseIndex::of(function));
        returned.retain(|local| {
            cursors.get(local.0).is_none_or(Option::is_none) || replaced_by_result.contains(local)
        });
    }
    locals.extend(returned);
    locals.extend(threaded(function));
    locals
}

/// For each local that a pattern or a test for `None` takes out of a parameter, that parameter.
fn origins(function: &Function) -> FxHashMap<LocalId, LocalId> {
    let mut origins = FxHashMap::default();
    ir::walk(&function.body, &mut |stmt| {
        if let Stmt::Let(local, value) = stmt
            && matches!(value.as_op(), Some((Op::Unwrap | Op::CaseField { .. }, _)))
            && !value.ty.is_copy()
            && let Some(root) = value.root().filter(|_| value.is_plain_part())
            && let Some(param) =
                origins.get(&root).copied().or(function.params.contains(&root).then_some(root))
        {
            origins.insert(*local, param);
        }
    });
    origins
}

/// The locals that always come back in the result of a recursive function, as `memo` does in
/// `[count, memo]`, though some paths may give a later state of it.
fn threaded(function: &Function) -> Vec<LocalId> {
    if function.cycle.is_none() {
        return Vec::new();
    }
    let is_packed = |value: &&Expr| {
        matches!(
            value.as_op(),
            Some((Op::List | Op::Tuple | Op::Map | Op::Record(_) | Op::Construct { .. }, _))
        )
    };
    let packed: Vec<&Expr> =
        results::returned(function).into_iter().map(Expr::unconverted).filter(is_packed).collect();
    let mut locals = Vec::new();
    for index in 0..packed.first().map_or(0, |first| first.args().len()) {
        let parts = || packed.iter().map(|value| value.args().get(index).map(Expr::unconverted));
        if parts().all(|part| part.and_then(Expr::root).is_some()) {
            locals.extend(parts().filter_map(|part| part?.as_local()));
        }
    }
    locals.retain(|&local| function[local].ty != Type::Str);
    locals
}
