//! Lets a function that returns a part of a parameter lend it, and treats its calls as borrows.
//!
//! ```text
//! source                                    Rust
//! peek(scanner), which returns text[at]     fn peek(scanner: &Scanner) -> &str
//! edges(g, name), which returns g[name]     fn edges<'a>(g: &'a Graph, name: &str) -> &'a [Edge]
//! find(teams), which returns one or None    fn find(teams: &[Team]) -> Option<&Team>
//! ```
//!
//! Which locals are references is known once a body has been through `borrows`, and that depends on
//! which of its calls lend. So callees are decided before their callers, and no recursive function lends.

use super::results::returned;
use crate::ir::{
    self, Expr, Function, FunctionId, LocalId, Mode, Op, Program, Returning, Role, Type,
};

/// Every function, after those that it calls, unless they call it back.
pub(super) fn callees_first(program: &Program) -> Vec<FunctionId> {
    let (mut order, mut is_seen) = (Vec::new(), vec![false; program.functions.len()]);
    let mut pending: Vec<(FunctionId, bool)> = program.ids().map(|id| (id, false)).collect();
    while let Some((id, is_ready)) = pending.pop() {
        if is_ready {
            order.push(id);
        } else if !std::mem::replace(&mut is_seen[id.0], true) {
            pending.push((id, true));
            ir::walk_exprs(&program[id].body, &mut |expr| {
                pending.extend(expr.callee().map(|callee| (callee, false)))
            });
        }
    }
    order
}

/// The borrowed parameter of which every result is a part.
pub(super) fn lender(function: &Function, program: &Program) -> Option<LocalId> {
    let is_large = match function.result.without_null() {
        Type::Str => function.result == Type::Str,
        Type::List(_) | Type::Map(..) | Type::Record(_) | Type::Declared(_) => {
            !program.is_plain_data(&function.result)
                && !program.has_host_items()
                && !program.rules.is_shared(&Type::ANY)
        }
        _ => false,
    };
    let mode = |param: &&LocalId, mode: Mode| function[**param].usage.mode == mode;
    let lent = function.params.iter().filter(|param| mode(param, Mode::Borrowed));
    let is_private = function.role == Role::Function
        && !function.item.exported
        && function.item.rust_path.is_none();
    if !is_large
        || !is_private
        || function.returning == Returning::Literal
        || function.cycle.is_some()
        || function.params.iter().any(|param| mode(&param, Mode::BorrowedMut))
        || function.item.class.is_some() && lent.clone().count() > 1
    {
        return None;
    }
    let values = returned(function);
    lent.copied().find(|&lender| {
        let references = references_into(function, lender);
        values.iter().all(|value| is_part(value, &references))
    })
}

/// For each local, whether it only ever refers to the parameter or to parts of it.
fn references_into(function: &Function, param: LocalId) -> Vec<bool> {
    let mut references: Vec<bool> =
        function.locals.iter().map(|local| local.usage.mode == Mode::Borrowed).collect();
    function.params.iter().for_each(|other| references[other.0] = *other == param);
    let mut has_changed = true;
    while std::mem::take(&mut has_changed) {
        ir::walk(&function.body, &mut |stmt| {
            if let Some((local, value)) = stmt.target().zip(stmt.exprs().next())
                && references[local.0]
                && !is_part(value, &references)
            {
                (references[local.0], has_changed) = (false, true);
            }
        });
    }
    references
}

fn is_part(value: &Expr, references: &[bool]) -> bool {
    match value.as_op() {
        Some((Op::Null, _)) => return true,
        Some((Op::Some, [inner])) => {
            return matches!(value.ty, Type::Nullable(_)) && is_part(inner, references);
        }
        _ => {}
    }
    let mut is_lent = value.can_be_borrowed()
        && !value.any(&|part| part.is_lazy_list() || part.ty.has_host_part());
    value.for_each_root(&mut |root| {
        is_lent &=
            root.as_local().is_some_and(|local| references[local.0]) || root.as_text().is_some()
    });
    is_lent
}

/// Notes in each call of a function that lends which operand its result borrows from. `lenders` has
/// that index for each function. The result is copied if its own expression changes that operand.
pub(super) fn mark_calls(function: &mut Function, lenders: &[Option<u32>]) {
    let Function { body, params, .. } = function;
    let lender = |call: &Expr| {
        if let Some((Op::Call(callee), _)) = call.as_op() { lenders[callee.0] } else { None }
    };
    ir::walk_mut(body, &mut |stmt| {
        for expr in stmt.exprs_mut().filter(|expr| expr.any(&|part| lender(part).is_some())) {
            expr.rewrite(&mut |part| part.lender = lender(part));
            // A store has a value of its own before it touches its place.
            let (expr, mut changed) = (
                if expr.is(&Op::Store) { expr.args_mut() } else { std::slice::from_mut(expr) },
                Vec::new(),
            );
            expr.iter()
                .for_each(|expr| expr.walk(&mut |part| changed.extend(part.changed_local())));
            // A local that is not a parameter may turn out to be a reference to any of them.
            let is_disturbed = |read: &Expr| {
                read.as_local().is_some_and(|local| {
                    changed.contains(&local) || !changed.is_empty() && !params.contains(&local)
                })
            };
            let mut copy = |part: &mut Expr| {
                if part.lender.is_some_and(|index| part.args()[index as usize].any(&is_disturbed)) {
                    let (ty, span) = (part.ty.clone(), part.span);
                    *part = Expr::op(
                        if ty == Type::Str { Op::Format } else { Op::Convert },
                        vec![part.take()],
                        ty,
                        span,
                    );
                }
            };
            expr.iter_mut().for_each(|expr| expr.rewrite(&mut copy));
        }
    });
}
