//! Makes a plain parameter of an `inout` string that its function never changes.
//!
//! ```text
//! before                           after
//! fn size(text: &mut String)       fn size(text: &str)
//! size(&mut name)                  size(&name)
//! ```
//!
//! Clippy refuses the first form, and no one would write the `&mut str` that it suggests. Nothing
//! else can change a target during its call, so reading it is the same as borrowing it. An export
//! keeps its signature.

use crate::ir::{self, Expr, ExprKind, FunctionId, Mode, Op, Program, Type, UseIndex};

pub fn run(program: &mut Program) {
    loop {
        // A function that only passes its string on is found in the round after its callee.
        let unchanged: Vec<Vec<usize>> =
            program.ids().map(|id| unchanged_params(program, id)).collect();
        if unchanged.iter().all(Vec::is_empty) {
            return;
        }
        let mut pass_plainly = |expr: &mut Expr| {
            if let ExprKind::Op(Op::Call(callee), args) = &mut expr.kind {
                unchanged[callee.0]
                    .iter()
                    .for_each(|&index| args[index] = args[index].args_mut()[0].take());
            }
        };
        for (function, indices) in program.functions.iter_mut().zip(&unchanged) {
            for &index in indices {
                function.locals[function.params[index].0].usage.mode = Mode::Owned;
            }
            ir::walk_mut(&mut function.body, &mut |stmt| {
                stmt.exprs_mut().for_each(|expr| expr.rewrite(&mut pass_plainly))
            });
        }
    }
}

/// The indices of the parameters to rewrite.
fn unchanged_params(program: &Program, id: FunctionId) -> Vec<usize> {
    let function = &program[id];
    let uses = std::cell::LazyCell::new(|| UseIndex::of(function));
    let is_unchanged = |index: &usize| {
        let param = function.params[*index];
        function[param].usage.mode == Mode::BorrowedMut
            && function[param].ty == Type::Str
            && !function.item.exported
            && uses.locals[param.0].writes.is_empty()
    };
    (0..function.params.len()).filter(is_unchanged).collect()
}
