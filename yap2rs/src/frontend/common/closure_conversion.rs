//! Closure conversion: turns functions that use each other's variables into HIR functions, which
//! use only their own. All four sibling languages build their programs through it.
//!
//! A front end numbers its variables across the whole program, and gives each an owning function.
//! Here a function gains a parameter for every outer variable that it captures, either directly or
//! through a function that it calls or makes a closure of:
//!
//! ```text
//! let step = 2;                       step = 2
//! let total = 0;                      total = NewCell(0)
//! fun add() { total += step; }   =>   fn add(step, total) { Set(total, Get(total) + step) }
//! add();                              add(step, total)
//! ```
//!
//! Passing a copy is right only if the variable cannot change while the copy is held. A variable
//! therefore lives in a shared cell if a function other than its owner assigns to it, or if a
//! closure captures it and it is reassigned or is needed before its declaration. Otherwise a direct
//! call needs no cell, since the owner is suspended until the call returns.
//!
//! The front end must build every read and write with [`super::variables`], and must reserve each
//! variable that can be needed before its declaration.

use super::variables::{ASSIGNS, DECLARES, RESERVES, declare, read};
use super::visit::{Node, visit};
use super::{eval, expr};
use crate::hir::{self, Block, Expr, ExprKind, FunctionId, Heap, Place, Stmt, StmtKind, VarId};
use std::collections::{BTreeSet, HashMap};

/// Stands for the top level, whose real id is not known until every function has been added.
pub const TOP_LEVEL: FunctionId = FunctionId(usize::MAX);

/// Collects the functions and variables of a program. [`Self::finish`] converts them to the HIR.
#[derive(Default)]
pub struct ProgramBuilder {
    vars: Vec<Var>,
    functions: Vec<NestedFunction>,
}

#[derive(Default)]
struct Var {
    name: String,
    owner: usize,
    is_read: bool,
    /// Whether it is needed before its declaration, and so must start at its reservation.
    is_hoisted: bool,
    /// Whether it is to be hoisted if any other function captures it.
    hoist_if_captured: bool,
    is_reassigned: bool,
    is_cell: bool,
    /// The position of its declaration, in the order in which its owner's nodes are visited.
    declared_at: usize,
}

/// A function before conversion, whose body may use the variables of other functions.
#[derive(Default)]
pub struct NestedFunction {
    pub item: hir::Item,
    pub params: Vec<VarId>,
    pub body: Block,
}

/// What a function does with variables and functions that are not its own.
#[derive(Default)]
struct Uses {
    captured: BTreeSet<VarId>,
    calls: Vec<usize>,
    /// The function of each closure that it makes, and the position at which it makes it.
    closures: Vec<(usize, usize)>,
}

impl ProgramBuilder {
    pub fn new_function(&mut self) -> FunctionId {
        self.functions.push(NestedFunction::default());
        FunctionId(self.functions.len() - 1)
    }

    pub fn define(&mut self, id: FunctionId, function: NestedFunction) {
        self.functions[id.0] = function;
    }

    pub fn new_var(&mut self, name: &str, owner: FunctionId) -> VarId {
        self.vars.push(Var { name: name.to_owned(), owner: owner.0, ..Var::default() });
        VarId(self.vars.len() - 1)
    }

    /// Makes the variable start at its reservation rather than at its declaration.
    pub fn hoist(&mut self, var: VarId) {
        self.vars[var.0].is_hoisted = true;
    }

    /// Hoists the variable if a function other than its owner turns out to use it.
    pub fn hoist_if_captured(&mut self, var: VarId) {
        self.vars[var.0].hoist_if_captured = true;
    }

    pub fn finish(mut self, top_level: NestedFunction, rules: hir::Rules) -> hir::Program {
        let main = self.functions.len();
        self.functions.push(top_level);
        self.vars.iter_mut().for_each(|var| var.owner = var.owner.min(main));
        let mut functions = std::mem::take(&mut self.functions);
        for function in &mut functions {
            visit(&mut function.body, &mut |node| {
                if let Node::Expr(Expr { kind: ExprKind::Var(access), .. }) = node {
                    self.vars[access.var.0].is_read = true;
                }
            });
        }
        let mut uses: Vec<Uses> = functions
            .iter_mut()
            .enumerate()
            .map(|(id, function)| self.find_uses(id, function))
            .collect();
        uses.iter()
            .flat_map(|own| &own.captured)
            .for_each(|var| self.vars[var.0].is_hoisted |= self.vars[var.0].hoist_if_captured);
        self.propagate_captures(&mut uses);
        for (id, own) in uses.iter().enumerate() {
            for (var, made_at) in own
                .closures
                .iter()
                .flat_map(|&(closure, at)| uses[closure].captured.iter().map(move |var| (var, at)))
            {
                let var = &mut self.vars[var.0];
                var.is_hoisted |= var.owner == id && made_at < var.declared_at;
                var.is_cell |= var.is_reassigned || var.is_hoisted;
            }
        }
        let functions =
            functions.into_iter().enumerate().map(|(id, function)| self.lift(id, function, &uses));
        hir::Program {
            header: Vec::new(),
            types: Vec::new(),
            tests: Vec::new(),
            constants: Vec::new(),
            functions: functions.collect(),
            rules,
        }
    }

    /// Finds what a function uses directly, and notes how it writes to each variable. It also
    /// removes the closures that are never read.
    fn find_uses(&mut self, id: usize, function: &mut NestedFunction) -> Uses {
        let (mut uses, mut position) = (Uses::default(), 0);
        // A function that is only ever called by name needs no closure.
        let is_unread_closure = |stmt: &Stmt| match &stmt.kind {
            StmtKind::Assign(place, value) => {
                matches!(value.kind, ExprKind::Heap(Heap::Closure(_), _))
                    && !self.vars[place.root.var.0].is_read
            }
            _ => false,
        };
        visit(&mut function.body, &mut |node| {
            if let Node::Block(block) = node {
                block.retain(|stmt| !is_unread_closure(stmt));
            }
        });
        visit(&mut function.body, &mut |node| {
            position += 1;
            match node {
                Node::Write(access) => {
                    let var = &mut self.vars[access.var.0];
                    var.is_reassigned |= access.id == ASSIGNS;
                    var.is_cell |= var.owner != id;
                    var.declared_at =
                        if access.id == DECLARES { position } else { var.declared_at };
                    uses.captured.insert(access.var);
                }
                Node::Expr(expr) => match &expr.kind {
                    ExprKind::Var(access) => uses.captured.extend([access.var]),
                    ExprKind::Call(callee, _) => uses.calls.push(callee.0),
                    ExprKind::Heap(Heap::Closure(closure), _) => {
                        uses.closures.push((closure.0, position))
                    }
                    _ => {}
                },
                Node::Block(_) => {}
            }
        });
        uses.captured.retain(|var| self.vars[var.0].owner != id);
        uses
    }

    /// Adds each function's captures to those of the functions that call it or make a closure of
    /// it, stopping at the variable's owner.
    fn propagate_captures(&self, uses: &mut [Uses]) {
        let mut users = vec![BTreeSet::new(); uses.len()];
        for (id, own) in uses.iter().enumerate() {
            own.calls
                .iter()
                .chain(own.closures.iter().map(|(closure, _)| closure))
                .for_each(|&used| users[used].extend([id]));
        }
        let mut pending: Vec<(usize, VarId)> = uses
            .iter()
            .enumerate()
            .flat_map(|(id, own)| own.captured.iter().map(move |&var| (id, var)))
            .collect();
        while let Some((id, var)) = pending.pop() {
            let users = users[id]
                .iter()
                .filter(|&&user| user != self.vars[var.0].owner && uses[user].captured.insert(var));
            pending.extend(users.map(|&user| (user, var)));
        }
    }

    /// Rewrites a function to use cells and pass its callees' captures, and then renumbers its
    /// variables from 0, parameters first.
    fn lift(
        &self,
        id: usize,
        NestedFunction { item, params, mut body }: NestedFunction,
        uses: &[Uses],
    ) -> hir::Function {
        let new_cell = |var: VarId, value: Expr| Expr {
            span: value.span,
            kind: ExprKind::Heap(Heap::NewCell(var.0), vec![value]),
        };
        visit(&mut body, &mut |node| match node {
            Node::Block(block) => {
                block.retain(|stmt| !matches!(&stmt.kind, StmtKind::Assign(place, _) if place.root.id == RESERVES && !self.vars[place.root.var.0].is_hoisted));
                for stmt in block {
                    let StmtKind::Assign(Place { root, .. }, value) = &mut stmt.kind else {
                        continue;
                    };
                    let var = &self.vars[root.var.0];
                    if var.is_cell {
                        let value = std::mem::replace(value, expr(ExprKind::Null, root.span));
                        let creates_cell = if var.is_hoisted { RESERVES } else { DECLARES };
                        *stmt = match root.id == creates_cell {
                            true => declare(root.var, new_cell(root.var, value)),
                            false => eval(expr(
                                ExprKind::Heap(Heap::Set, vec![read(root.var, root.span), value]),
                                root.span,
                            )),
                        };
                    }
                }
            }
            Node::Expr(Expr { kind, span }) => match kind {
                ExprKind::Var(access) if self.vars[access.var.0].is_cell => {
                    *kind = ExprKind::Heap(Heap::Get, vec![read(access.var, *span)])
                }
                ExprKind::Call(callee, args) | ExprKind::Heap(Heap::Closure(callee), args) => {
                    args.extend(uses[callee.0].captured.iter().map(|&var| read(var, *span)));
                }
                _ => {}
            },
            Node::Write(_) => {}
        });
        body.splice(
            ..0,
            params
                .iter()
                .filter(|param| self.vars[param.0].is_cell)
                .map(|&param| declare(param, new_cell(param, read(param, item.span)))),
        );
        let mut own: Vec<VarId> =
            params.into_iter().chain(uses[id].captured.iter().copied()).collect();
        let mut numbers: HashMap<VarId, VarId> =
            own.iter().enumerate().map(|(number, &var)| (var, VarId(number))).collect();
        let (count, mut accesses) = (own.len(), 0);
        visit(&mut body, &mut |node| {
            if let Node::Write(access) | Node::Expr(Expr { kind: ExprKind::Var(access), .. }) = node
            {
                access.var = *numbers.entry(access.var).or_insert_with(|| {
                    own.push(access.var);
                    VarId(own.len() - 1)
                });
                (access.id, accesses) = (accesses, accesses + 1);
            }
        });
        let vars = own.iter().map(|var| self.vars[var.0].name.clone()).collect();
        hir::Function {
            params: vec![None; count],
            param_spans: vec![item.span; count],
            item,
            vars,
            accesses,
            body,
            ..Default::default()
        }
    }
}
