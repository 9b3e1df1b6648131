//! Names a function's locals, and decides where one may shadow another.

use super::{Case, GlobalNames, Names};
use crate::codegen::ident;
use crate::ir::{self, Function, LocalId, Stmt};
use proc_macro2::Ident;
use rustc_hash::{FxHashMap, FxHashSet};

/// Names the locals of a function, and also returns the names that are then taken. Locals that were
/// split from one variable share its name, unless one would shadow another that is still in use.
pub fn locals(function: &Function, globals: &GlobalNames) -> (Vec<Option<Ident>>, Names) {
    let mut names = Names::default();
    ir::walk_exprs(&function.body, &mut |expr| {
        names.taken.extend(expr.callee().map(|callee| globals.functions[callee.0].clone()))
    });
    let mut scopes = Scopes::new(function);
    function.params.iter().for_each(|&param| scopes.declare(param));
    scopes.block(&function.body);
    let wanted = |local: LocalId| {
        let local = &function[local];
        // A variable that is local to a loop can shadow one outside it, as any other can.
        let name = local.name.trim_end_matches('\'');
        if local.usage.is_read || name.starts_with('_') {
            name.to_owned()
        } else {
            // The `'` keeps this apart from a variable that the user has called `_name`: two
            // parameters, or two names in a pattern, cannot shadow each other.
            format!("_{name}'")
        }
    };
    let mut rust = vec![None; function.locals.len()];
    for is_temporary in [false, true] {
        let group: Vec<LocalId> = scopes
            .declared
            .iter()
            .copied()
            .filter(|&local| function[local].is_temporary == is_temporary)
            .collect();
        let spellings: Vec<String> = group.iter().map(|&local| wanted(local)).collect();
        let mut seen = FxHashSet::default();
        let distinct: Vec<&str> =
            spellings.iter().map(String::as_str).filter(|name| seen.insert(*name)).collect();
        let claimed = names.claim_all(&distinct, Case::Snake);
        let mut shared: FxHashMap<&str, (Ident, bool)> =
            distinct.into_iter().zip(claimed.iter().map(|name| (ident(name), false))).collect();
        for (local, spelling) in group.iter().zip(&spellings) {
            let Some((name, is_field)) = shared.get_mut(spelling.as_str()) else { continue };
            let is_second_field =
                function[*local].usage.shared_by.is_some() && std::mem::replace(is_field, true);
            rust[local.0] = Some(if scopes.shadows_live_local[local.0] || is_second_field {
                ident(&names.claim(spelling, Case::Snake))
            } else {
                name.clone()
            });
        }
    }
    (rust, names)
}

/// Walks the scopes of a function to find the locals that cannot shadow an earlier one.
struct Scopes<'a> {
    function: &'a Function,
    declared: Vec<LocalId>,
    in_scope: Vec<LocalId>,
    by_name: FxHashMap<(&'a str, bool, bool), Vec<LocalId>>,
    shadows_live_local: Vec<bool>,
}

impl<'a> Scopes<'a> {
    fn new(function: &'a Function) -> Self {
        Self {
            function,
            declared: Vec::new(),
            in_scope: Vec::new(),
            by_name: FxHashMap::default(),
            shadows_live_local: vec![false; function.locals.len()],
        }
    }

    /// The locals in scope that want the same Rust name as this one, outermost first.
    fn with_same_name(&mut self, local: LocalId) -> &mut Vec<LocalId> {
        let local = &self.function[local];
        let gets_underscore = !local.usage.is_read && !local.name.starts_with('_');
        self.by_name
            .entry((local.name.trim_end_matches('\''), gets_underscore, local.is_temporary))
            .or_default()
    }

    fn declare(&mut self, local: LocalId) {
        self.declared.push(local);
        if self.function[local].usage.shared_by.is_none() {
            self.in_scope.push(local);
            self.with_same_name(local).push(local);
        }
    }

    /// Records a use of a local. Any later local of the same name that is in scope needs another
    /// name.
    fn mention(&mut self, local: LocalId) {
        if self.shadows_live_local[local.0] || self.function[local].usage.shared_by.is_some() {
            return;
        }
        let with_same_name = self.with_same_name(local);
        let after = with_same_name
            .iter()
            .rposition(|other| *other == local)
            .map_or(with_same_name.len(), |at| at + 1);
        for other in with_same_name.split_off(after) {
            self.shadows_live_local[other.0] = true;
        }
    }

    fn block(&mut self, block: &[Stmt]) {
        let outer = self.in_scope.len();
        for stmt in block {
            let before = self.in_scope.len();
            stmt.exprs().for_each(|expr| {
                expr.walk(&mut |part| {
                    part.as_local().into_iter().for_each(|local| self.mention(local))
                })
            });
            match stmt {
                Stmt::Declare(locals) => locals.iter().for_each(|&local| self.declare(local)),
                Stmt::Assign(local, _) => self.mention(*local),
                Stmt::Let(local, _) => self.declare(*local),
                Stmt::For(each) => self.declare(each.local),
                Stmt::Trivia(_)
                | Stmt::Eval(_)
                | Stmt::If(..)
                | Stmt::Match(..)
                | Stmt::While(..)
                | Stmt::Break
                | Stmt::Continue
                | Stmt::Restart
                | Stmt::Return(_)
                | Stmt::Stop(_) => {}
            }
            stmt.blocks().for_each(|inner| self.block(inner));
            if let Stmt::For(_) = stmt {
                self.leave(before);
            }
        }
        self.leave(outer);
    }

    fn leave(&mut self, outer: usize) {
        for local in self.in_scope.split_off(outer).into_iter().rev() {
            self.with_same_name(local).pop_if(|last| *last == local);
        }
    }
}
