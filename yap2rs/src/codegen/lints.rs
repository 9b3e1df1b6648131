//! The `allow` attributes of the output.
//!
//! Those of rustc's lints that the user's own code sets off, such as a dead store, are allowed on
//! their function. A test for one may be a little wider than the lint, since an `allow` that is not
//! needed does no harm. Clippy's lints are not predicted: a library allows them all, and a program
//! none.

use crate::ir::{self, Compare, Expr, ExprKind, FunctionId, LocalId, Op, Program, Stmt, Type};
use proc_macro2::TokenStream;
use quote::quote;

/// Stands on every item of a library file, to keep it out of its host's clippy run. It cannot be
/// one inner attribute, because `include!` does not accept those.
#[cfg(feature = "api")]
pub const ALLOW_CLIPPY: &str =
    "#[allow(clippy::all, clippy::pedantic, clippy::nursery, clippy::restriction)]";

/// The `allow` attribute, if one is needed, for a function with this body.
pub fn allowed(program: &Program, id: FunctionId, body: &[Stmt], is_embedded: bool) -> TokenStream {
    let function = &program[id];
    // A local that is never read has a `_` before its name instead.
    let has_dead_store = |local: LocalId| {
        let local = &function[local];
        local.usage.has_dead_store && local.usage.is_read && !local.name.starts_with('_')
    };
    let mut has_unused_assignment = function.params.iter().copied().any(has_dead_store);
    ir::walk(body, &mut |stmt| has_unused_assignment |= stmt.target().is_some_and(has_dead_store));
    let mut has_useless_comparison = false;
    ir::walk_exprs(body, &mut |expr| has_useless_comparison |= is_decided_by_type(expr));
    // Embedded code returns an error when it is too deep, so rustc sees a way out.
    let never_ends =
        !is_embedded && function.cycle.is_some() && always_calls(body, id) == Some(true);

    let lints = [
        never_ends.then(|| quote!(unconditional_recursion)),
        has_unused_assignment.then(|| quote!(unused_assignments)),
        has_useless_comparison.then(|| quote!(unused_comparisons)),
    ];
    let lints: Vec<TokenStream> = lints.into_iter().flatten().collect();
    if lints.is_empty() { TokenStream::new() } else { quote!(#[allow(#(#lints),*)]) }
}

/// Whether the range of an integer type decides the comparison, as in `n >= 0` for an unsigned `n`.
fn is_decided_by_type(expr: &Expr) -> bool {
    let Some((Op::Compare(compare), [left, right])) = expr.as_op() else { return false };
    // This tests `x compare literal`.
    let is_decided = |compare: Compare, literal: &Expr| {
        let ExprKind::Int(value) = literal.kind else { return false };
        let (is_least, is_greatest) = if let Type::Sized(width) = literal.ty {
            (width.wrap(value - 1) > value, width.wrap(value + 1) < value)
        } else {
            (value == i64::MIN, value == i64::MAX)
        };
        match compare {
            Compare::Ge | Compare::Lt => is_least,
            Compare::Le | Compare::Gt => is_greatest,
            Compare::Eq | Compare::Ne => false,
        }
    };
    is_decided(*compare, right) || is_decided(compare.mirrored(), left)
}

/// Returns `Some(true)` if every path through the block calls `id`, and `Some(false)` if some path
/// may leave the function first. Returns `None` if what follows the block decides.
fn always_calls(block: &[Stmt], id: FunctionId) -> Option<bool> {
    fn calls(expr: &Expr, id: FunctionId) -> bool {
        let always_evaluated =
            if matches!(expr.as_op(), Some((Op::And | Op::Or | Op::Conditional | Op::Coalesce, _)))
            {
                &expr.args()[..1]
            } else {
                expr.args()
            };
        expr.is_call() && expr.callee() == Some(id)
            || always_evaluated.iter().any(|arg| calls(arg, id))
            || expr
                .operands_of(&Op::Conditional)
                .is_some_and(|args| args[1..].iter().all(|side| calls(side, id)))
    }
    for stmt in block {
        let arms: Vec<Option<bool>> = stmt.blocks().map(|inner| always_calls(inner, id)).collect();
        if stmt.exprs().next().is_some_and(|expr| calls(expr, id)) {
            return Some(true);
        } else if matches!(stmt, Stmt::Return(_) | Stmt::Stop(_)) || arms.contains(&Some(false)) {
            return Some(false);
        } else if matches!(stmt, Stmt::If(..) | Stmt::Match(..) | Stmt::While(None, _))
            && !arms.contains(&None)
        {
            return Some(true);
        }
    }
    None
}
