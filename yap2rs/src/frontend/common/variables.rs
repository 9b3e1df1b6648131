//! Builds the reads and writes of variables, in the form that closure conversion expects.
//!
//! Until that pass numbers the accesses, the `id` of a write holds the kind of write.

use super::expr;
use crate::hir::{Access, Block, Expr, ExprKind, Place, Stmt, StmtKind, VarId};
use crate::source::Span;

// The kinds of write.
pub(super) const ASSIGNS: usize = 0;
pub(super) const DECLARES: usize = 1;
pub(super) const RESERVES: usize = 2;

pub fn read(var: VarId, span: Span) -> Expr {
    expr(ExprKind::Var(Access { var, id: 0, span }), span)
}

pub fn assign(var: VarId, value: Expr) -> Stmt {
    store(var, ASSIGNS, value)
}

/// Declares a variable. Each time this runs, later closures capture a new variable.
pub fn declare(var: VarId, value: Expr) -> Stmt {
    store(var, DECLARES, value)
}

/// Marks where a hoisted variable starts, and its value until the declaration runs. The statement
/// is dropped if the variable is not hoisted.
pub fn reserve(var: VarId, value: Expr) -> Stmt {
    store(var, RESERVES, value)
}

pub fn for_loop(var: VarId, source: Expr, body: Block) -> Stmt {
    let span = source.span;
    Stmt {
        kind: StmtKind::For(crate::hir::Loop {
            variable: Access { var, id: DECLARES, span },
            source,
            body,
            is_comprehension: false,
        }),
        span,
    }
}

fn store(var: VarId, id: usize, value: Expr) -> Stmt {
    let span = value.span;
    Stmt {
        kind: StmtKind::Assign(Place { root: Access { var, id, span }, steps: Vec::new() }, value),
        span,
    }
}
