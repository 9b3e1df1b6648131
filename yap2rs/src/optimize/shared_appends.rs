//! Lets a string or an array that is kept in shared data grow in place.
//!
//! ```text
//! before                        after
//! o.text = o.text + more        append(o.text, more)
//!
//! o.items = push(o.items, v)    items = o.items
//!                               o.items = []
//!                               o.items = push(items, v)
//! ```
//!
//! `push` copies an array unless it is the only holder, and the place that is about to be overwritten
//! would be a second one. Nothing runs between the two stores, so the empty array is never seen.

use super::in_place::bind_to_temporary;

use crate::ir::{self, Block, Expr, ExprKind, Local, Op, Program, Stmt, Type};

pub fn run(program: &mut Program) {
    if program.rules.is_shared(&Type::ANY) || program.records.iter().any(|record| record.is_shared)
    {
        let stores_text = storing_text(program);
        for function in &mut program.functions {
            block(&mut function.body, &mut function.locals, &stores_text);
        }
    }
}

/// For each function, whether a call of it may change a shared string.
fn storing_text(program: &Program) -> Vec<bool> {
    let (mut stores, mut has_changed) = (vec![false; program.functions.len()], true);
    while std::mem::take(&mut has_changed) {
        for id in program.ids() {
            let mut may_store = false;
            ir::walk_exprs(&program[id].body, &mut |expr| {
                may_store |= may_store_text(expr, &stores)
            });
            has_changed |= may_store != std::mem::replace(&mut stores[id.0], may_store);
        }
    }
    stores
}

fn may_store_text(expr: &Expr, stores_text: &[bool]) -> bool {
    match expr.as_op() {
        Some((Op::StoreShared(_), [_, value])) => value.ty == Type::Str,
        Some((Op::Call(callee), _)) => stores_text[callee.0],
        _ => expr.calls_value(),
    }
}

fn block(stmts: &mut Block, locals: &mut Vec<Local>, stores_text: &[bool]) {
    for mut stmt in std::mem::take(stmts) {
        stmt.blocks_mut().for_each(|inner| block(inner, locals, stores_text));
        if let Stmt::Eval(store) = &mut stmt {
            match append(store, stores_text) {
                Some(append) => *store = append,
                None => release_before_push(store, stmts, locals),
            }
        }
        stmts.push(stmt);
    }
}

/// The append for `cell = cell + text`, if nothing in the text can change the cell.
fn append(store: &Expr, stores_text: &[bool]) -> Option<Expr> {
    let (Op::StoreShared(field), [cell, value]) = store.as_op()? else { return None };
    let [first, rest @ ..] = value.operands_of(&Op::Format)? else { return None };
    let is_same_cell = first.operands_of(&Op::LoadShared(*field))?[0].is_same_as(cell)
        && !cell.any(&Expr::is_call);
    if !is_same_cell
        || first.ty != Type::Str
        || rest.is_empty()
        || value.any(&|part| may_store_text(part, stores_text))
    {
        return None;
    }
    let added = match rest {
        [only] if only.ty == Type::Str => only.clone(),
        _ => Expr::op(Op::Format, rest.to_vec(), Type::Str, value.span),
    };
    Some(Expr::op(Op::AppendShared(*field), vec![cell.clone(), added], Type::Unit, store.span))
}

/// The call of `push` in a value that is stored.
fn push_in(value: &mut Expr) -> Option<&mut Expr> {
    let push = if value.is(&Op::Some) { &mut value.args_mut()[0] } else { value };
    push.as_builtin()
        .is_some_and(|call| call.builtin.name == "push" && call.overload.fixed_operands() == 2)
        .then_some(push)
}

fn release_before_push(store: &mut Expr, before: &mut Block, locals: &mut Vec<Local>) {
    let is_store = matches!(store.as_op(), Some((Op::StoreShared(_), _)))
        || store.as_builtin().is_some_and(|call| {
            call.builtin.name == "set"
                && (store.args()[0].ty.site().is_some() || store.args()[1].ty == Type::Str)
        });
    let [target @ .., value] = store.args_mut() else { return };
    let Some(push) =
        push_in(value).filter(|push| is_store && push.args()[0].effects.has_side_effects)
    else {
        return;
    };
    let operands = target
        .iter_mut()
        .zip(["target", "key"])
        .chain(push.args_mut().iter_mut().zip(["items", "item"]));
    for (operand, name) in operands.filter(|(operand, _)| {
        !matches!(operand.kind, ExprKind::Local(..)) && !operand.is_literal()
    }) {
        bind_to_temporary(name, operand, before, locals);
    }
    let mut release = store.clone();
    if let Some(push) = release.args_mut().last_mut().and_then(push_in) {
        *push = Expr::op(
            if push.ty.is_dyn() { Op::Null } else { Op::New },
            Vec::new(),
            push.ty.clone(),
            push.span,
        );
    }
    before.push(Stmt::Eval(release));
}
