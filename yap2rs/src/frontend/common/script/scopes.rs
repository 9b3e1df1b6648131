//! Resolves names, at compile time wherever that is possible.
//!
//! A name refers to the innermost variable whose declaration has run. Within one function, the
//! order of the statements decides that. An inner function, though, runs later than it is written,
//! so the answer can differ from call to call. Such a variable gets a flag that is tested at run
//! time:
//!
//! ```text
//! let x = 1;
//! {                              x_is_set = false
//!     fun f() { print x; }  =>   fn f() { print(if x_is_set { inner x } else { outer x }) }
//!     f();                       f()
//!     let x = 2;                 inner x = 2; x_is_set = true
//!     f();                       f()
//! }
//! ```
//!
//! To avoid most flags, [`first_calls`] finds the first statement that could call each declared
//! function. A variable declared before that statement needs no flag: without the first `f()`
//! above, `x` is simply the inner one. This is right as long as that estimate is never too late,
//! which holds because a declared function cannot run before some other statement has mentioned its
//! name, directly or through other declared functions.

use super::{Expr, ExprKind, Stmt};
use crate::frontend::common::closure_conversion::ProgramBuilder;
use crate::hir::{FunctionId, VarId};
use std::collections::{HashMap, HashSet};

pub struct Scope<'a> {
    function: FunctionId,
    pub bindings: HashMap<&'a str, Binding>,
    /// For each declared function, the first statement that could lead to a call of it.
    first_calls: HashMap<&'a str, usize>,
    /// The number of the statement being lowered, counted from 1.
    position: usize,
    /// The number of the first statement that could call a function written in the current one.
    earliest_call: usize,
}

#[derive(Clone, Copy)]
pub struct Binding {
    pub var: VarId,
    /// The number of the first statement that declares it, or 0 for a parameter.
    declared_at: usize,
    /// The function and its number of parameters, if the variable never holds anything else.
    pub function: Option<(FunctionId, usize)>,
    /// The flag that is set once the declaration has run, if any use has to test that.
    pub flag: Option<VarId>,
}

/// The variables that a name may refer to.
pub struct Resolution {
    /// Variables that may not be declared yet, with their flags, from the innermost out.
    pub maybe_declared: Vec<(VarId, VarId)>,
    /// The innermost variable that is sure to be declared. It applies if none of the flags is set.
    pub declared: Option<Binding>,
}

impl<'a> Scope<'a> {
    /// `assigned` holds every name that is the target of an assignment anywhere.
    pub fn new(
        function: FunctionId,
        params: &[(&'a str, VarId)],
        stmts: &'a [Stmt],
        assigned: &HashSet<&str>,
        builder: &mut ProgramBuilder,
    ) -> Self {
        let binding = |var, declared_at| Binding { var, declared_at, function: None, flag: None };
        let mut bindings: HashMap<&str, Binding> =
            params.iter().map(|&(name, var)| (name, binding(var, 0))).collect();
        for (index, stmt) in stmts.iter().enumerate() {
            let Stmt::Let(name, value) = stmt else { continue };
            bindings.entry(name).and_modify(|again| again.function = None).or_insert_with(|| {
                let arity = if let ExprKind::Function(function) = &value.kind {
                    Some(function.params.len())
                } else {
                    None
                };
                let known = arity
                    .filter(|_| !assigned.contains(name.as_str()))
                    .map(|arity| (builder.new_function(), arity));
                Binding { function: known, ..binding(builder.new_var(name, function), index + 1) }
            });
        }
        Self { function, bindings, first_calls: first_calls(stmts), position: 0, earliest_call: 0 }
    }

    /// Moves on to the statement with this index.
    pub fn advance(&mut self, index: usize, stmt: &Stmt) {
        self.position = index + 1;
        self.earliest_call = match declared_function(stmt) {
            Some(name) => {
                self.first_calls.get(name).map_or(usize::MAX, |&first| first.max(self.position + 1))
            }
            None => self.position,
        };
    }

    pub fn is_declared(&self, binding: Binding) -> bool {
        binding.declared_at < self.position
    }
}

/// Resolves a name that `function` uses, and creates the flags that the use has to test.
pub fn resolve(
    scopes: &mut [Scope<'_>],
    name: &str,
    function: FunctionId,
    builder: &mut ProgramBuilder,
) -> Resolution {
    let mut maybe_declared = Vec::new();
    for scope in scopes.iter_mut().rev() {
        let is_own = scope.function == function;
        let Some(binding) = scope.bindings.get_mut(name) else { continue };
        if binding.declared_at < if is_own { scope.position } else { scope.earliest_call } {
            return Resolution { maybe_declared, declared: Some(*binding) };
        } else if !is_own {
            let flag = *binding
                .flag
                .get_or_insert_with(|| builder.new_var(&format!("{name}_is_set"), scope.function));
            [flag, binding.var].into_iter().for_each(|var| builder.hoist(var));
            maybe_declared.push((binding.var, flag));
        }
    }
    Resolution { maybe_declared, declared: None }
}

fn declared_function(stmt: &Stmt) -> Option<&str> {
    if let Stmt::Let(name, Expr { kind: ExprKind::Function(_), .. }) = stmt {
        Some(name)
    } else {
        None
    }
}

/// Finds the first statement that could call each declared function. Any mention of the name counts
/// as a call, so the result may be too early but is never too late.
fn first_calls(stmts: &[Stmt]) -> HashMap<&str, usize> {
    let mut bodies: HashMap<&str, Vec<&Stmt>> = HashMap::new();
    stmts
        .iter()
        .filter_map(|stmt| Some((declared_function(stmt)?, stmt)))
        .for_each(|(name, stmt)| bodies.entry(name).or_default().push(stmt));
    let mut first = HashMap::new();
    for (index, stmt) in
        stmts.iter().enumerate().filter(|(_, stmt)| declared_function(stmt).is_none())
    {
        let mut pending = vec![stmt];
        while let Some(next) = pending.pop().filter(|_| !bodies.is_empty()) {
            next.walk(&mut |expr| {
                if let ExprKind::Name(name) = &expr.kind
                    && let Some((name, declarations)) = bodies.remove_entry(name.as_str())
                {
                    first.insert(name, index + 1);
                    pending.extend(declarations);
                }
            });
        }
    }
    first
}
