//! Merges the specialisations of a function that would be the same in Rust.
//!
//! ```text
//! size(xs: [_])   { len(xs) }     both are  fn size(xs: &[i64]) -> i64
//! size(xs: [int]) { len(xs) }
//! ```
//!
//! Specialisations are first taken to be equal if they have one source, and are then told apart by
//! their code until nothing changes. So two that differ only in calling themselves are merged too.
//! Calls go to the first of each group, and codegen prints no function that is not called.

use crate::ir::{self, Expr, ExprKind, Function, FunctionId, Op, Program, Role, Stmt, Type};
use rustc_hash::FxHashMap;
use std::fmt::Write;

pub fn run(program: &mut Program) {
    let source = |function: &Function| (function.item.span, function.item.exported, function.cycle);
    let mut first = FxHashMap::default();
    let mut chosen: Vec<FunctionId> = program
        .ids()
        .map(|id| {
            if program[id].role == Role::Function {
                *first.entry(source(&program[id])).or_insert(id)
            } else {
                id
            }
        })
        .collect();
    let mut candidates: Vec<FunctionId> =
        program.ids().filter(|id| chosen[id.0] != *id).flat_map(|id| [chosen[id.0], id]).collect();
    candidates.sort_unstable();
    candidates.dedup();
    loop {
        let (mut first, mut refined) = (FxHashMap::default(), chosen.clone());
        for &id in &candidates {
            refined[id.0] =
                *first.entry((chosen[id.0], fingerprint(&program[id], &chosen))).or_insert(id);
        }
        if std::mem::replace(&mut chosen, refined) == chosen {
            break;
        }
    }
    if program.ids().all(|id| chosen[id.0] == id) {
        return;
    }
    let mut redirect = |expr: &mut Expr| {
        if let ExprKind::Op(Op::Call(id) | Op::Closure(id), _) = &mut expr.kind {
            *id = chosen[id.0];
        }
    };
    for function in &mut program.functions {
        ir::walk_mut(&mut function.body, &mut |stmt| {
            stmt.exprs_mut().for_each(|expr| expr.rewrite(&mut redirect))
        });
    }
}

/// A type as Rust sees it.
fn layout(ty: &Type) -> Type {
    match ty {
        Type::Never => Type::Int,
        Type::Dyn(_) => Type::ANY,
        Type::Map(key, value) => Type::map(layout(key), layout(value)),
        _ => ty.map_parts(layout),
    }
}

/// A text that two functions share only if they have the same signature and do the same.
fn fingerprint(function: &Function, chosen: &[FunctionId]) -> String {
    let locals =
        Vec::from_iter(function.locals.iter().map(|local| (layout(&local.ty), local.usage.mode)));
    let mut text = format!("{locals:?} {:?} {:?}", function.params, layout(&function.result));
    ir::walk(&function.body, &mut |stmt| {
        let lengths = Vec::from_iter(stmt.blocks().map(Vec::len));
        write!(text, ";{:?} {:?} {lengths:?}", std::mem::discriminant(stmt), stmt.target()).ok();
        if let Stmt::Match(_, arms) = stmt {
            write!(text, "{:?}", Vec::from_iter(arms.iter().map(|arm| &arm.patterns))).ok();
        }
        let mut note = |expr: &Expr| {
            match &expr.kind {
                ExprKind::Op(Op::Call(id), _) => write!(text, "call {:?}", chosen[id.0]),
                ExprKind::Op(Op::Builtin(call), _) => write!(text, "{:p}", call.overload),
                ExprKind::Op(op, _) => write!(text, "{op:?}"),
                leaf => write!(text, "{leaf:?}"),
            }
            .ok();
            write!(
                text,
                "{:?},",
                (layout(&expr.ty), expr.args().len(), expr.is_checked, expr.span)
            )
            .ok();
        };
        stmt.exprs().for_each(|expr| expr.walk(&mut note));
    });
    text
}
