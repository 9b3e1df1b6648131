//! Decides how each function gives its result.
//!
//! ```text
//! source                                    Rust
//! sign(n), which returns literals           fn sign(n: i64) -> &'static str
//! peek(scanner), which returns text[at]     fn peek(scanner: &Scanner) -> &str
//! edges(g, name), which returns g[name]     fn edges<'a>(g: &'a Graph, name: &str) -> &'a [Edge]
//! add(node: Node?), which returns node      fn add(node: Option<Box<Node>>) -> Box<Node>
//! ```
//!
//! The other passes take a call for a temporary, so they keep a borrowed result in no local. It is
//! enough, then, that its own expression leaves the argument alone; if not, the result is copied.

use crate::ir::{
    self, Expr, ExprKind, Function, LocalId, Mode, Op, Program, Returning, Role, Stmt, Type,
};

/// Runs once the modes of the parameters are known.
pub(super) fn decide(program: &mut Program) -> Vec<Returning> {
    let chosen: Vec<Returning> =
        program.functions.iter().map(|function| returning(function, program)).collect();
    program
        .functions
        .iter_mut()
        .zip(&chosen)
        .for_each(|(function, returning)| function.returning = *returning);
    chosen
}

pub(super) fn returned(function: &Function) -> Vec<&Expr> {
    let mut values = Vec::new();
    ir::walk(&function.body, &mut |stmt| {
        if let Stmt::Return(Some(value)) = stmt {
            values.push(value);
        }
    });
    values
}

fn returning(function: &Function, program: &Program) -> Returning {
    if function.role != Role::Function
        || function.item.exported
        || function.item.rust_path.is_some()
    {
        return Returning::Owned;
    }
    let is_fixed = |value: &Expr| matches!(value.kind, ExprKind::Str(_) | ExprKind::Constant(_));
    let is_record = function.result.as_declared().is_some_and(|declared| !declared.is_enum())
        && !program.has_host_items();
    if function.result == Type::Str && returned(function).into_iter().all(is_fixed) {
        Returning::Literal
    } else if let Some(lender) = lender(function, program) {
        Returning::Part(lender)
    } else if is_record
        && program.is_boxed_in_option(&function.result)
        && returns_unwrapped(function)
    {
        Returning::Boxed
    } else {
        Returning::Owned
    }
}

/// The borrowed parameter of which every result is a part.
fn lender(function: &Function, program: &Program) -> Option<LocalId> {
    let is_collection =
        matches!(function.result, Type::List(_) | Type::Map(..)) && !program.has_host_items();
    let lent =
        function.params.iter().filter(|&&param| function[param].usage.mode == Mode::Borrowed);
    let changes =
        function.params.iter().any(|&param| function[param].usage.mode == Mode::BorrowedMut);
    if function.result != Type::Str && !is_collection
        || function.cycle.is_some()
        || changes
        || function.item.class.is_some() && lent.clone().count() > 1
    {
        return None;
    }
    let is_part = |value: &Expr, lender: LocalId| {
        let mut is_lent = value.can_be_borrowed()
            && !value.any(&|part| part.is_lazy_list() || part.ty.has_host_part());
        value.for_each_root(&mut |root| {
            is_lent &= root.as_local() == Some(lender) || root.as_text().is_some()
        });
        is_lent
    };
    let values = returned(function);
    lent.copied().find(|&lender| values.iter().all(|value| is_part(value, lender)))
}

fn returns_unwrapped(function: &Function) -> bool {
    let mut unwrapped = Vec::new();
    ir::walk(&function.body, &mut |stmt| {
        if let Stmt::Let(local, value) = stmt
            && value.is(&Op::Unwrap)
        {
            unwrapped.push(*local);
        }
    });
    returned(function).iter().any(|value| {
        value.is(&Op::Unwrap) || value.as_local().is_some_and(|local| unwrapped.contains(&local))
    })
}

/// Copies each borrowed result whose argument might be changed or moved while it is in use.
pub(super) fn copy_disturbed(function: &mut Function, returning: &[Returning]) {
    if !returning.iter().any(|returning| matches!(returning, Returning::Part(_))) {
        return;
    }
    let Function { body, locals, params, .. } = function;
    let is_lent = |part: &Expr| matches!(part.as_op(), Some((Op::Call(callee), _)) if matches!(returning[callee.0], Returning::Part(_)));
    ir::walk_mut(body, &mut |stmt| {
        // What the source of a loop borrows is in use throughout its body.
        let is_loop = matches!(stmt, Stmt::For(_));
        for expr in stmt.exprs_mut().filter(|expr| expr.any(&is_lent)) {
            let mut lasts = false;
            expr.for_each_root(&mut |root| lasts |= is_loop && is_lent(root));
            // A store has a value of its own before it touches its place.
            let expr = if expr.is(&Op::Store) { &mut expr.args_mut()[0] } else { expr };
            let mut disturbed = Vec::new();
            expr.walk(&mut |part| {
                disturbed.extend(part.changed_local().or(part.as_local().filter(|_| part.moves())))
            });
            // A reference in a local may lead to any of them.
            let is_disturbed = |local: LocalId| {
                disturbed.contains(&local)
                    || !disturbed.is_empty()
                        && locals[local.0].usage.mode != Mode::Owned
                        && !params.contains(&local)
            };
            expr.rewrite(&mut |part| {
                if is_lent(part)
                    && (lasts
                        || part
                            .args()
                            .iter()
                            .any(|arg| arg.any(&|read| read.as_local().is_some_and(is_disturbed))))
                {
                    let (ty, span) = (part.ty.clone(), part.span);
                    *part = Expr::op(
                        if ty == Type::Str { Op::Format } else { Op::Convert },
                        vec![part.take()],
                        ty,
                        span,
                    );
                }
            });
        }
    });
}
