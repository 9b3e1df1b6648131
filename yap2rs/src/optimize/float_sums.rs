//! Gives a sum of floats the type `float`, where it is only ever used as one.
//!
//! ```text
//! before                           after
//! total: int or float = sum(xs)    total: float = float_sum(xs)
//! print(to_float(total) / 2.0)     print(total / 2.0)
//! ```
//!
//! The sum of no floats is the int 0, which only a use that does not convert it can tell from 0.0.

use crate::builtins::collections::{FLOAT_SUM, SUM};
use crate::ir::{self, Expr, Function, Op, Stmt, Type};

pub fn run(function: &mut Function) {
    let (mut has_sum, mut other_uses) = (false, vec![0_isize; function.locals.len()]);
    function.params.iter().for_each(|param| other_uses[param.0] += 1);
    ir::walk(&function.body, &mut |stmt| {
        stmt.for_each_local(&mut |local| other_uses[local.0] += 1);
        if let Stmt::Assign(local, value) = stmt {
            other_uses[local.0] -= isize::from(is_sum(value));
        }
    });
    ir::walk_exprs(&function.body, &mut |expr| {
        has_sum |= is_sum(expr);
        expr.operands_of(&Op::ToFloat)
            .and_then(|args| args[0].as_local())
            .into_iter()
            .for_each(|local| other_uses[local.0] -= 1);
    });
    if !has_sum {
        return;
    }
    let is_float: Vec<bool> = function
        .locals
        .iter()
        .zip(other_uses)
        .map(|(local, others)| local.ty == Type::Number && others == 0)
        .collect();
    function
        .locals
        .iter_mut()
        .zip(&is_float)
        .filter(|(_, is_float)| **is_float)
        .for_each(|(local, _)| local.ty = Type::Float);
    ir::walk_mut(&mut function.body, &mut |stmt| {
        if let Stmt::Assign(local, sum) = stmt
            && is_float[local.0]
        {
            make_float(sum);
        }
        let mut drop_conversion = |expr: &mut Expr| {
            let Some([number]) = expr.operands_of(&Op::ToFloat) else { return };
            if is_sum(number) || number.as_local().is_some_and(|local| is_float[local.0]) {
                *expr = expr.args_mut()[0].take();
                make_float(expr);
            }
        };
        stmt.exprs_mut().for_each(|expr| expr.rewrite(&mut drop_conversion));
    });
}

fn is_sum(expr: &Expr) -> bool {
    expr.args_of(&SUM).is_some_and(|args| args[0].ty.inner() == Some(&Type::Float))
}

fn make_float(number: &mut Expr) {
    number.ty = Type::Float;
    if is_sum(number) {
        let list = vec![number.args_mut()[0].take()];
        *number = Expr::builtin(&FLOAT_SUM, list, number);
    }
}
