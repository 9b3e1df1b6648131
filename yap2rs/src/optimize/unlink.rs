//! Takes an optional part out of the value that it is about to replace, instead of copying it.
//!
//! ```text
//! before                              after
//! *head = first.next.clone();         *head = first.next.take();
//! ```
//!
//! The copy would be of all the rest of a list or a tree. The `None` that is left behind is never
//! seen, because the store drops what holds it. A field of an owned local is left alone, since
//! Rust can move out of that.

use crate::ir::{self, Expr, ExprKind, Function, Mode, Op, Stmt, Type};

pub fn run(function: &mut Function) {
    let locals = &function.locals;
    ir::walk_mut(&mut function.body, &mut |stmt| {
        let Stmt::Eval(Expr { kind: ExprKind::Op(Op::Store, args), .. }) = stmt else { return };
        let [value, place] = args.as_mut_slice() else { return };
        let is_inside = || {
            std::iter::successors(value.base(), |part| part.base())
                .any(|whole| whole.is_same_as(place))
        };
        let can_move = || {
            place.as_field_path().is_some_and(|(root, path)| {
                path.len() == 1 && locals[root.0].usage.mode == Mode::Owned
            })
        };
        if matches!(value.ty, Type::Nullable(_))
            && !value.ty.is_copy()
            && value.is_plain_part()
            && is_inside()
            && !value.any(&|part| matches!(part.as_op(), Some((Op::CaseField { .. }, _))))
            && !can_move()
        {
            let (ty, span) = (value.ty.clone(), value.span);
            *value = Expr::op(Op::Take, vec![value.take()], ty, span);
        }
    });
}
