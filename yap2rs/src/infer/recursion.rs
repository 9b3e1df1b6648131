//! Finds the functions whose calls count toward the limit on recursion.
//!
//! Counting the depth has a cost, so only calls within a *recursion group* do it. A group is a
//! strongly connected component of the call graph that contains a cycle:
//!
//! ```text
//! main -> even <-> odd -> log        the group is {even, odd}
//! ```
//!
//! In a language that counts every active call, the callers and callees of recursive functions join
//! them in a single group, which here adds `main` and `log`.
//!
//! Every cycle that can occur at run time must lie within a group, or its depth would go uncounted.
//! The call graph may therefore have too many edges, but never too few.

use crate::graph::cycles;
use crate::ir::{self, Function, Op, Rules};
use std::collections::HashSet;

/// Builds the call graph. An indirect call may reach any closure, and is assumed to be recursive.
pub fn calls(functions: &[Function]) -> Vec<Vec<usize>> {
    let (mut calls, mut closures, mut dynamic) =
        (vec![Vec::new(); functions.len()], Vec::new(), HashSet::new());
    for (id, function) in functions.iter().enumerate() {
        ir::walk_exprs(&function.body, &mut |expr| match expr.as_op() {
            Some((Op::Call(callee), _)) => calls[id].push(callee.0),
            Some((Op::Closure(callee), _)) => closures.push(callee.0),
            _ => dynamic.extend(expr.calls_value().then_some(id)),
        });
    }
    dynamic.into_iter().for_each(|id| calls[id].extend(closures.iter().chain([&id])));
    calls
}

/// Numbers the recursion groups. A call counts toward the limit if both functions have the same
/// number.
pub fn groups(calls: &[Vec<usize>], rules: Rules) -> Vec<Option<usize>> {
    if rules.counts_all_calls {
        with_callers_and_callees(calls, &cycles(calls))
    } else {
        cycles(calls)
    }
}

/// Puts in a single group every recursive function, and all its direct and indirect callers and
/// callees.
fn with_callers_and_callees(
    callees: &[Vec<usize>],
    cycles: &[Option<usize>],
) -> Vec<Option<usize>> {
    let mut callers = vec![Vec::new(); cycles.len()];
    callees.iter().enumerate().for_each(|(caller, callees)| {
        callees.iter().for_each(|&callee| callers[callee].push(caller))
    });
    let mut groups = vec![None; cycles.len()];
    for edges in [&callers, callees] {
        let mut pending: Vec<usize> =
            (0..cycles.len()).filter(|&function| cycles[function].is_some()).collect();
        let mut seen = HashSet::new();
        while let Some(function) = pending.pop() {
            groups[function] = Some(0);
            pending.extend(edges[function].iter().filter(|&&next| seen.insert(next)));
        }
    }
    groups
}
