//! Checks a variable for `None` once, where the program takes it for a record without a test.
//!
//! ```text
//! before                              after
//! pivot = node.right                  pivot = node.right
//! node.right = unwrap!(pivot).left    pivot_2 = unwrap!(pivot)
//! unwrap!(pivot).left = node          node.right = pivot_2.left
//! return pivot                        pivot_2.left = node
//!                                     return some(pivot_2)
//! ```
//!
//! Its fields can then be moved out. The variable must be set once, and the first statement to use
//! it must unwrap it before doing anything else that can fail or be seen.

use crate::ir::{self, Block, Expr, Function, Local, LocalId, Mode, Op, Stmt, Type, UseIndex};

pub fn run(function: &mut Function) {
    let mut checks = vec![0; function.locals.len()];
    ir::walk_exprs(&function.body, &mut |expr| {
        if let Some(local) =
            unwrapped(expr).filter(|_| expr.is_checked && expr.ty.as_declared().is_some())
        {
            checks[local.0] += 1;
        }
    });
    if checks.iter().all(|&count| count < 2) {
        return;
    }
    let (uses, mut assignments) = (UseIndex::of(function), vec![0; checks.len()]);
    function.params.iter().for_each(|param| assignments[param.0] += 1);
    ir::walk(&function.body, &mut |stmt| {
        stmt.target().into_iter().for_each(|local| assignments[local.0] += 1)
    });
    let reads = |local: usize| {
        let is_candidate = checks[local] >= 2
            && assignments[local] == 1
            && function.locals[local].usage.mode == Mode::Owned;
        is_candidate.then(|| {
            uses.locals[local].count - usize::from(!function.params.contains(&LocalId(local)))
        })
    };
    let reads: Vec<Option<usize>> = (0..checks.len()).map(reads).collect();
    let mut is_set = vec![false; reads.len()];
    function.params.iter().for_each(|param| is_set[param.0] = true);
    block(&mut function.body, &reads, &mut function.locals, is_set);
}

fn unwrapped(expr: &Expr) -> Option<LocalId> {
    expr.operands_of(&Op::Unwrap)?[0].as_local()
}

/// `reads` has the number of reads of each candidate. `is_set` marks the locals that have been set
/// since the innermost loop began its round, so that no change to them outlasts it.
fn block(
    stmts: &mut Block,
    reads: &[Option<usize>],
    locals: &mut Vec<Local>,
    mut is_set: Vec<bool>,
) {
    let mut index = 0;
    while index < stmts.len() {
        let head = stmts[index].exprs().next().filter(|_| !matches!(stmts[index], Stmt::While(..)));
        if let Some(check) = head.and_then(first_check).cloned()
            && let Some(local) =
                unwrapped(&check).filter(|local| is_set.get(local.0) == Some(&true))
            && reads[local.0]
                .is_some_and(|count| count == replaceable_reads(&stmts[index..], local))
        {
            let value = Expr::local(LocalId(locals.len()), check.ty.clone(), check.span);
            stmts.insert(index, Stmt::Assign(LocalId(locals.len()), check));
            locals.push(Local { ty: value.ty.clone(), ..locals[local.0].clone() });
            ir::walk_mut(&mut stmts[index + 1..], &mut |stmt| {
                stmt.exprs_mut().for_each(|expr| replace(expr, local, &value))
            });
        } else {
            let stmt = &mut stmts[index];
            let is_loop = matches!(stmt, Stmt::While(..) | Stmt::For(_));
            stmt.blocks_mut().for_each(|inner| {
                block(
                    inner,
                    reads,
                    locals,
                    if is_loop { vec![false; reads.len()] } else { is_set.clone() },
                )
            });
            if let Stmt::Assign(local, _) = stmt {
                is_set[local.0] = true;
            }
        }
        index += 1;
    }
}

/// The first node to run that can fail or be seen, if it is certain to run.
fn first_check(expr: &Expr) -> Option<&Expr> {
    let is_lazy = matches!(expr.as_op()?.0, Op::And | Op::Or | Op::Conditional | Op::Coalesce);
    match expr.args().iter().position(|arg| !arg.is_pure()) {
        Some(index) if is_lazy && index > 0 => None,
        Some(index) => first_check(&expr.args()[index]),
        None => expr.is_checked.then_some(expr),
    }
}

/// How many reads of the local unwrap it, or hand it on whole.
fn replaceable_reads(stmts: &[Stmt], local: LocalId) -> usize {
    let (is_it, mut count) = (|expr: &&Expr| expr.as_local() == Some(local), 0);
    ir::walk(stmts, &mut |stmt| {
        if let Stmt::Return(Some(value)) | Stmt::Assign(_, value) = stmt {
            count += usize::from(is_it(&value));
        }
    });
    ir::walk_exprs(stmts, &mut |expr| match expr.as_op() {
        Some((Op::Unwrap | Op::Call(_) | Op::Construct { .. } | Op::Tuple, args)) => {
            count += args.iter().filter(is_it).count()
        }
        Some((Op::Store, [value, _])) => count += usize::from(is_it(&value)),
        _ => {}
    });
    count
}

fn replace(expr: &mut Expr, local: LocalId, value: &Expr) {
    if unwrapped(expr) == Some(local) {
        *expr = Expr { span: expr.span, ..value.clone() };
    } else if expr.as_local() == Some(local) {
        *expr = Expr::op(Op::Some, vec![value.clone()], Type::or_none(&value.ty), expr.span);
    } else if expr.as_op().is_some() {
        expr.args_mut().iter_mut().for_each(|arg| replace(arg, local, value));
        expr.effects.can_fail =
            expr.is_checked || expr.args().iter().any(|arg| arg.effects.can_fail);
    }
}
