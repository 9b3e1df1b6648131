//! Decides which functions give a literal or a box. `lending` finds those that give a reference.
//!
//! ```text
//! source                                    Rust
//! sign(n), which returns literals           fn sign(n: i64) -> &'static str
//! add(node: Node?), which returns node      fn add(node: Option<Box<Node>>) -> Box<Node>
//! ```

use crate::ir::{self, Expr, ExprKind, Function, Op, Program, Returning, Role, Stmt, Type};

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
    } else if is_record
        && program.is_boxed_in_option(&function.result)
        && returns_unwrapped(function)
    {
        Returning::Boxed
    } else {
        Returning::Owned
    }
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
