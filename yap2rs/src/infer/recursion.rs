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

/// Numbers the strongly connected components that contain a cycle, by an iterative form of Tarjan's
/// algorithm.
pub fn cycles(calls: &[Vec<usize>]) -> Vec<Option<usize>> {
    let count = calls.len();
    let mut cycles = vec![None; count];
    // The low-link of each function: zero before it is visited, and `usize::MAX` once its component
    // is known.
    let mut low = vec![0; count];
    let mut stack = Vec::new();
    for start in 0..count {
        let mut path = vec![(start, 0, 0)];
        while let Some((function, next, mut position)) = path.pop() {
            if next == 0 {
                if low[function] != 0 {
                    continue;
                }
                stack.push(function);
                (position, low[function]) = (stack.len(), stack.len());
            }
            let callees = &calls[function];
            if let Some(callee) = callees.get(next) {
                path.extend([(function, next + 1, position), (*callee, 0, 0)]);
                continue;
            }
            low[function] = callees.iter().fold(position, |least, callee| least.min(low[*callee]));
            if low[function] == position {
                let group = stack.split_off(position - 1);
                let is_cycle = group.len() > 1 || callees.contains(&function);
                for member in group {
                    (low[member], cycles[member]) = (usize::MAX, is_cycle.then_some(function));
                }
            }
        }
    }
    cycles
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
