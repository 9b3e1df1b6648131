//! Lets `grid[i]: f(grid[i])` hand the element itself to `f`, as `xs: f(xs)` does with a variable.

use super::Signatures;
use crate::ir::{self, Expr, ExprKind, Function, Op, Passing, Stmt, Type};

pub(super) fn run(function: &mut Function, signatures: &Signatures) {
    ir::walk_mut(&mut function.body, &mut |stmt| {
        let Stmt::Eval(Expr { kind: ExprKind::Op(Op::Store, args), .. }) = stmt else { return };
        let [value, place] = args.as_mut_slice() else { return };
        let Some(root) = place.root().filter(|_| {
            matches!(place.ty, Type::Str | Type::List(_) | Type::Map(..)) && !place.effects.acts
        }) else {
            return;
        };
        let mut mentions = 0;
        value.walk(&mut |part| mentions += usize::from(part.as_local() == Some(root)));
        let ExprKind::Op(op @ (Op::Call(_) | Op::Builtin(..)), operands) = &mut value.kind else {
            return;
        };
        for (index, operand) in operands
            .iter_mut()
            .enumerate()
            .filter(|(_, operand)| mentions == 1 && operand.is_like(place))
        {
            if matches!(signatures.passing(op, index, operand), Passing::Own | Passing::Reuse) {
                *operand = Expr::op(Op::Take, vec![operand.take()], place.ty.clone(), place.span);
            }
        }
    });
}
