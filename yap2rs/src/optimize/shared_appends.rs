//! Lets a string or an array that is kept in shared data grow in place.
//!
//! ```text
//! before                        after
//! o.text = o.text + more        append(o.text, more)
//!
//! o.items = add(o.items, v)     o.items = add(take(o.items), v)
//! rows[i] = rows[i] + more      rows[i] = take(rows[i]) + more
//!
//! o.items = push(o.items, v)    items = o.items
//!                               o.items = []
//!                               o.items = push(items, v)
//! ```
//!
//! `push` copies an array unless it is the only holder, and the place that is about to be overwritten
//! would be a second one. Nothing runs between the two stores, so the empty array is never seen.
//! Where something does run after a `take`, `reach` shows that it cannot look at the place.

use super::in_place::bind_to_temporary;

use super::reach::Reach;
use crate::builtins::{Builtin, Returns, Sharing};
use crate::ir::{self, Block, Expr, ExprKind, Local, Op, Program, Stmt, Type};

pub fn run(program: &mut Program) {
    if program.rules.is_shared(&Type::ANY) || program.records.iter().any(|record| record.is_shared)
    {
        let (stores_text, reach) = (storing_text(program), Reach::of(program));
        for function in &mut program.functions {
            block(&mut function.body, &mut function.locals, &stores_text, &reach);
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

fn block(stmts: &mut Block, locals: &mut Vec<Local>, stores_text: &[bool], reach: &Reach) {
    for mut stmt in std::mem::take(stmts) {
        stmt.blocks_mut().for_each(|inner| block(inner, locals, stores_text, reach));
        stmt.exprs_mut()
            .for_each(|expr| expr.rewrite(&mut |part| _ = test_without_copy(part, reach)));
        if let Stmt::Eval(store) = &mut stmt
            && is_store(store)
        {
            if let Some(append) = append(store, stores_text) {
                *store = append;
            } else if take_argument(store, reach).or_else(|| take_element(store, reach)).is_none() {
                release_before_push(store, stmts, locals);
            }
        }
        stmts.push(stmt);
    }
}

fn has_role(call: &Expr, role: Sharing) -> bool {
    call.as_builtin().is_some_and(|call| call.builtin.sharing == role)
}

/// Whether it stores to a cell or a field, or to an element that its operands are known to name.
fn is_store(store: &Expr) -> bool {
    matches!(store.as_op(), Some((Op::StoreShared(_), _)))
        || has_role(store, Sharing::Stores)
            && (store.args()[0].ty.site().is_some() || store.args()[1].ty == Type::Str)
}

/// Whether the two give the same value, one after the other.
fn is_same_value(a: &Expr, b: &Expr) -> bool {
    let (a, b) = (unchecked(a), unchecked(b));
    a.is_same_as(b) && !a.any(&Expr::is_call)
}

fn unchecked(reference: &Expr) -> &Expr {
    match reference.as_op() {
        Some((Op::RequireNonNull(_), [nullable])) => nullable,
        _ => reference,
    }
}

/// In `cell = f(cell)`, takes the argument out of the cell.
fn take_argument(store: &mut Expr, reach: &Reach) -> Option<()> {
    let ExprKind::Op(Op::StoreShared(field), args) = &mut store.kind else { return None };
    let [cell, value] = args.as_mut_slice() else { return None };
    let call = if value.is(&Op::Some) { &mut value.args_mut()[0] } else { value };
    let (Op::Call(_), arguments) = call.as_op()? else { return None };
    let is_load = |argument: &Expr| {
        matches!(argument.ty.without_null(), Type::Str | Type::Array(_))
            && argument
                .operands_of(&Op::LoadShared(*field))
                .is_some_and(|args| is_same_value(&args[0], cell))
    };
    let index = arguments.iter().position(is_load)?;
    let is_seen = reach.may_see(call, &cell.ty)
        || arguments[..index].iter().any(|earlier| earlier.any(&Expr::is_call))
        || arguments[index + 1..]
            .iter()
            .any(|later| later.any(&|part| reach.may_see(part, &cell.ty)));
    let ExprKind::Op(op, _) = &mut call.args_mut()[index].kind else { return None };
    (!is_seen).then(|| *op = Op::TakeShared(*field))
}

/// In `c[k] = c[k] + text`, takes the string out of the container.
fn take_element(store: &mut Expr, reach: &Reach) -> Option<()> {
    let [container, key, value] = store.args_mut() else { return None };
    let [first, rest @ ..] = value.operands_of(&Op::Format)? else { return None };
    let read = if first.returns(Returns::Display) { first.args().first()? } else { first };
    let take = read.as_builtin()?.overload.text_access?.take;
    let is_taken = reach.element(&container.ty) == Some(&Type::Str)
        && is_same_value(&read.args()[0], container)
        && is_same_value(&read.args()[1], key)
        && !rest.iter().any(|later| later.any(&|part| reach.may_see(part, &container.ty)));
    let taken = access(take, read, Type::Str);
    is_taken.then(|| value.args_mut()[0] = taken)
}

/// Makes `table[k] == null` look for the key, rather than copy its string.
fn test_without_copy(test: &mut Expr, reach: &Reach) -> Option<()> {
    let [read] = test.operands_of(&Op::IsNull)? else { return None };
    let lacks = read.as_builtin()?.overload.text_access?.lacks?;
    let sought = (reach.element(&read.args()[0].ty) == Some(&Type::Str))
        .then(|| access(lacks, read, Type::Bool))?;
    *test = sought;
    Some(())
}

/// A call of another row with the operands of `read`.
fn access(row: &'static Builtin, read: &Expr, ty: Type) -> Expr {
    let mut access = Expr { ty, ..Expr::builtin(row, read.args().to_vec(), read) };
    if let ExprKind::Op(Op::Builtin(call), _) = &mut access.kind {
        (call.uses_shared_data, access.effects.has_side_effects) = (true, true);
    }
    access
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

fn without_some(value: &mut Expr) -> &mut Expr {
    if value.is(&Op::Some) { &mut value.args_mut()[0] } else { value }
}

/// The call of `push` in a value that is stored.
fn push_in(value: &mut Expr) -> Option<&mut Expr> {
    Some(without_some(value))
        .filter(|push| has_role(push, Sharing::Extends) && push.args().len() == 2)
}

fn bind_operands(
    operands: &mut [Expr],
    names: [&str; 2],
    before: &mut Block,
    locals: &mut Vec<Local>,
) {
    for (operand, name) in operands.iter_mut().zip(names) {
        if operand.as_local().is_none() && !operand.is_literal() {
            bind_to_temporary(name, operand, before, locals);
        }
    }
}

/// Empties the place just before the `push`, which is in the stored value or in the statement before.
fn release_before_push(store: &mut Expr, before: &mut Block, locals: &mut Vec<Local>) {
    let [target @ .., value] = store.args_mut() else { return };
    let mut assignment = None;
    if let Some(push) = push_in(value).filter(|push| push.args()[0].effects.has_side_effects) {
        bind_operands(target, ["target", "key"], before, locals);
        bind_operands(push.args_mut(), ["items", "item"], before, locals);
    } else if let Some(Stmt::Assign(local, pushed)) = before.last_mut()
        && unchecked(without_some(value)).as_local() == Some(*local)
        && push_in(pushed).is_some_and(|push| !push.is_checked)
        && target
            .iter()
            .all(|operand| !operand.effects.has_side_effects && !operand.mentions(*local))
    {
        assignment = before.pop();
    } else {
        return;
    }
    if let Some(Stmt::Assign(_, pushed)) = &mut assignment
        && let Some(push) = push_in(pushed)
    {
        bind_operands(push.args_mut(), ["items", "item"], before, locals);
    }
    let mut release = store.clone();
    if let Some(stored) = release.args_mut().last_mut().map(without_some) {
        let is_array = matches!(stored.ty, Type::Array(_));
        *stored = Expr::op(
            if is_array { Op::New } else { Op::Null },
            Vec::new(),
            stored.ty.clone(),
            stored.span,
        );
    }
    before.push(Stmt::Eval(release));
    before.extend(assignment);
}
