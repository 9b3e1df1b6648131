//! Works out, ahead of time wherever it can, which variable a name will mean when it is reached.
//!
//! Inside one function that is plain from the order of the statements. An inner function may run
//! later than it is written, so for each declared function this finds the first statement that
//! could call it. A variable declared before that is certain; any other is tested at run time.

use super::{Expr, ExprKind, Stmt};
use crate::frontend::common::nest::Nest;
use crate::hir::{FunctionId, VarId};
use std::collections::{HashMap, HashSet};

pub struct Scope<'a> {
    function: FunctionId,
    pub bindings: HashMap<&'a str, Binding>,
    /// For each declared function, the first statement that could lead to a call of it.
    first_calls: HashMap<&'a str, usize>,
    /// The statement being lowered, counted from 1, and the first at which its functions can run.
    position: usize,
    runs_at: usize,
}

#[derive(Clone, Copy)]
pub struct Binding {
    pub var: VarId,
    /// The first statement that declares it, or 0 for a parameter.
    declared_at: usize,
    /// The function and its number of parameters, if the variable never holds anything else.
    pub function: Option<(FunctionId, usize)>,
    /// A variable that says whether it has been declared, if anything has to ask.
    pub flag: Option<VarId>,
}

/// What a name may mean.
pub struct Meaning {
    /// Variables that may not be declared yet, with their flags, from the innermost out.
    pub doubtful: Vec<(VarId, VarId)>,
    pub certain: Option<Binding>,
}

impl<'a> Scope<'a> {
    /// `assigned` holds every name that is the target of an assignment anywhere.
    pub fn new(
        function: FunctionId,
        params: &[(&'a str, VarId)],
        stmts: &'a [Stmt],
        assigned: &HashSet<&str>,
        nest: &mut Nest,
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
                    .map(|arity| (nest.function(), arity));
                Binding { function: known, ..binding(nest.var(name, function), index + 1) }
            });
        }
        Self { function, bindings, first_calls: first_calls(stmts), position: 0, runs_at: 0 }
    }

    /// Moves on to the statement with this index.
    pub fn advance(&mut self, index: usize, stmt: &Stmt) {
        self.position = index + 1;
        self.runs_at = match declared_function(stmt) {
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

pub fn resolve(
    scopes: &mut [Scope<'_>],
    name: &str,
    function: FunctionId,
    nest: &mut Nest,
) -> Meaning {
    let mut doubtful = Vec::new();
    for scope in scopes.iter_mut().rev() {
        let is_own = scope.function == function;
        let Some(binding) = scope.bindings.get_mut(name) else { continue };
        if binding.declared_at < if is_own { scope.position } else { scope.runs_at } {
            return Meaning { doubtful, certain: Some(*binding) };
        } else if !is_own {
            let flag = *binding
                .flag
                .get_or_insert_with(|| nest.var(&format!("{name}_is_set"), scope.function));
            [flag, binding.var].into_iter().for_each(|var| nest.need_early(var));
            doubtful.push((binding.var, flag));
        }
    }
    Meaning { doubtful, certain: None }
}

fn declared_function(stmt: &Stmt) -> Option<&str> {
    if let Stmt::Let(name, Expr { kind: ExprKind::Function(_), .. }) = stmt {
        Some(name)
    } else {
        None
    }
}

/// Goes by names alone, so it may find a call too early, but never too late.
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
