//! Decides which parameters a function owns. The rest it borrows.
//!
//! A function owns a parameter that it changes, or that it uses up on every call. One that only
//! some branch uses up is borrowed, and cloned there, so that other calls pay nothing.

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
    let handed_over = handed_over(program);
    let mut has_changed = true;
    while std::mem::take(&mut has_changed) {
        for (id, function) in program.functions.iter().enumerate() {
            if signatures.owns[id].contains(&false) {
                for local in used_up(program, function, &handed_over[id], &signatures) {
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

/// For each function, the parameters whose argument some caller replaces with the result.
fn handed_over(program: &Program) -> Vec<Vec<LocalId>> {
    let mut params = vec![Vec::new(); program.functions.len()];
    for function in &program.functions {
        ir::walk(&function.body, &mut |stmt| {
            let (call, is_target): (_, &dyn Fn(&Expr) -> bool) = match stmt {
                Stmt::Assign(local, call) => (call, &|arg| arg.as_local() == Some(*local)),
                Stmt::Eval(store @ Expr { kind: ExprKind::Op(Op::Store, _), .. }) => {
                    (&store.args()[0], &|arg| arg.is_same_as(&store.args()[1]))
                }
                _ => return,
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

fn used_up(
    program: &Program,
    function: &Function,
    handed_over: &[LocalId],
    signatures: &Signatures,
) -> Vec<LocalId> {
    let mut locals = Vec::new();
    let mut note = |expr: &Expr, or_reused: bool, is_wanted: &dyn Fn(&LocalId) -> bool| {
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
                        .filter(|_| passing == Passing::Own || or_reused && is_extended),
                );
            }
        });
    };
    let simple = function.body.iter().filter(|stmt| stmt.blocks().next().is_none());
    simple.flat_map(Stmt::exprs).for_each(|expr| note(expr, false, &|_| true));
    // What a recursion extends and passes on would otherwise be copied at every level.
    ir::walk_exprs(&function.body, &mut |expr| {
        if function.cycle.is_some()
            && expr.callee().is_some_and(|callee| program[callee].cycle == function.cycle)
        {
            note(expr, true, &|_| true);
        }
    });
    if !handed_over.is_empty() {
        ir::walk(&function.body, &mut |stmt| {
            stmt.exprs().for_each(|expr| note(expr, true, &|local| handed_over.contains(local)))
        });
    }
    let returned = function.body.iter().filter_map(|stmt| {
        if let Stmt::Return(value) = stmt { value.as_ref()?.as_local() } else { None }
    });
    locals.extend(returned.filter(|&local| function[local].ty != Type::Str));
    locals
}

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
