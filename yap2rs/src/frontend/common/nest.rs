//! Turns functions that use each other's variables into functions that use only their own.
//!
//! A front end numbers variables across the whole program. Here each function gains a parameter
//! for every outer variable that it, or a function it calls, uses. The variable itself is passed,
//! unless it can change while a function holds it; only then does it live in a cell.

use super::{eval, expr};
use crate::hir::{
    self, Access, Block, Expr, ExprKind, FunctionId, Heap, Place, Stmt, StmtKind, VarId,
};
use crate::source::Span;
use std::collections::{BTreeSet, HashMap};

pub const TOP_LEVEL: FunctionId = FunctionId(usize::MAX);

/// What an assignment does. Until accesses are numbered, this stands in their `id`.
const SETS: usize = 0;
const DECLARES: usize = 1;
const RESERVES: usize = 2;

#[derive(Default)]
pub struct Nest {
    vars: Vec<Var>,
    functions: Vec<Nested>,
}

#[derive(Default)]
struct Var {
    name: String,
    owner: usize,
    is_read: bool,
    /// Whether it must exist from its reservation on, ahead of its declaration.
    is_early: bool,
    is_early_if_shared: bool,
    is_reassigned: bool,
    is_cell: bool,
    declared_at: usize,
}

#[derive(Default)]
pub struct Nested {
    pub item: hir::Item,
    pub params: Vec<VarId>,
    pub body: Block,
}

/// What a function does with variables and functions that are not its own.
#[derive(Default)]
struct Uses {
    captured: BTreeSet<VarId>,
    calls: Vec<usize>,
    /// The closures that it makes, and when.
    closures: Vec<(usize, usize)>,
}

pub fn read(var: VarId, span: Span) -> Expr {
    expr(ExprKind::Var(Access { var, id: 0, span }), span)
}

pub fn assign(var: VarId, value: Expr) -> Stmt {
    store(var, SETS, value)
}

/// Starts a variable. Each time this runs, closures see a new one.
pub fn declare(var: VarId, value: Expr) -> Stmt {
    store(var, DECLARES, value)
}

/// Where the variable starts instead, if something needs it ahead of its declaration.
pub fn reserve(var: VarId, value: Expr) -> Stmt {
    store(var, RESERVES, value)
}

pub fn each(var: VarId, source: Expr, body: Block) -> Stmt {
    let span = source.span;
    Stmt { kind: StmtKind::For(Access { var, id: DECLARES, span }, source, body), span }
}

fn store(var: VarId, id: usize, value: Expr) -> Stmt {
    let span = value.span;
    Stmt {
        kind: StmtKind::Assign(Place { root: Access { var, id, span }, steps: Vec::new() }, value),
        span,
    }
}

impl Nest {
    pub fn function(&mut self) -> FunctionId {
        self.functions.push(Nested::default());
        FunctionId(self.functions.len() - 1)
    }

    pub fn define(&mut self, id: FunctionId, function: Nested) {
        self.functions[id.0] = function;
    }

    pub fn var(&mut self, name: &str, owner: FunctionId) -> VarId {
        self.vars.push(Var { name: name.to_owned(), owner: owner.0, ..Var::default() });
        VarId(self.vars.len() - 1)
    }

    pub fn need_early(&mut self, var: VarId) {
        self.vars[var.0].is_early = true;
    }

    /// The same, if a function turns out to use the variable.
    pub fn need_early_if_shared(&mut self, var: VarId) {
        self.vars[var.0].is_early_if_shared = true;
    }

    pub fn finish(mut self, top_level: Nested, rules: hir::Rules) -> hir::Program {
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
            .map(|(id, function)| self.survey(id, function))
            .collect();
        uses.iter()
            .flat_map(|own| &own.captured)
            .for_each(|var| self.vars[var.0].is_early |= self.vars[var.0].is_early_if_shared);
        self.pass_on_captures(&mut uses);
        for (id, own) in uses.iter().enumerate() {
            for (var, made_at) in own
                .closures
                .iter()
                .flat_map(|&(closure, at)| uses[closure].captured.iter().map(move |var| (var, at)))
            {
                let var = &mut self.vars[var.0];
                var.is_early |= var.owner == id && made_at < var.declared_at;
                var.is_cell |= var.is_reassigned || var.is_early;
            }
        }
        let functions =
            functions.into_iter().enumerate().map(|(id, function)| self.lift(id, function, &uses));
        hir::Program {
            header: Vec::new(),
            constants: Vec::new(),
            functions: functions.collect(),
            rules,
        }
    }

    fn survey(&mut self, id: usize, function: &mut Nested) -> Uses {
        let (mut uses, mut clock) = (Uses::default(), 0);
        // A function that is only ever called by its name needs no value.
        let is_needless = |stmt: &Stmt| match &stmt.kind {
            StmtKind::Assign(place, value) => {
                matches!(value.kind, ExprKind::Heap(Heap::Closure(_), _))
                    && !self.vars[place.root.var.0].is_read
            }
            _ => false,
        };
        visit(&mut function.body, &mut |node| {
            if let Node::Block(block) = node {
                block.retain(|stmt| !is_needless(stmt));
            }
        });
        visit(&mut function.body, &mut |node| {
            clock += 1;
            match node {
                Node::Set(access) => {
                    let var = &mut self.vars[access.var.0];
                    var.is_reassigned |= access.id == SETS;
                    var.is_cell |= var.owner != id;
                    var.declared_at = if access.id == DECLARES { clock } else { var.declared_at };
                    uses.captured.insert(access.var);
                }
                Node::Expr(expr) => match &expr.kind {
                    ExprKind::Var(access) => uses.captured.extend([access.var]),
                    ExprKind::Call(callee, _) => uses.calls.push(callee.0),
                    ExprKind::Heap(Heap::Closure(closure), _) => {
                        uses.closures.push((closure.0, clock))
                    }
                    _ => {}
                },
                Node::Block(_) => {}
            }
        });
        uses.captured.retain(|var| self.vars[var.0].owner != id);
        uses
    }

    fn pass_on_captures(&self, uses: &mut [Uses]) {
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

    fn lift(
        &self,
        id: usize,
        Nested { item, params, mut body }: Nested,
        uses: &[Uses],
    ) -> hir::Function {
        let new_cell = |var: VarId, value: Expr| Expr {
            span: value.span,
            kind: ExprKind::Heap(Heap::NewCell(var.0), vec![value]),
        };
        visit(&mut body, &mut |node| match node {
            Node::Block(block) => {
                block.retain(|stmt| !matches!(&stmt.kind, StmtKind::Assign(place, _) if place.root.id == RESERVES && !self.vars[place.root.var.0].is_early));
                for stmt in block {
                    let StmtKind::Assign(Place { root, .. }, value) = &mut stmt.kind else {
                        continue;
                    };
                    let var = &self.vars[root.var.0];
                    if var.is_cell {
                        let value = std::mem::replace(value, expr(ExprKind::Null, root.span));
                        *stmt = match root.id == if var.is_early { RESERVES } else { DECLARES } {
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
            Node::Set(_) => {}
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
            if let Node::Set(access) | Node::Expr(Expr { kind: ExprKind::Var(access), .. }) = node {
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

pub enum Node<'a> {
    Block(&'a mut Block),
    Expr(&'a mut Expr),
    /// The target of an assignment or of a `for`.
    Set(&'a mut Access),
}

/// Visits everything in the order in which it runs, and each node after its parts.
pub fn visit(block: &mut Block, each: &mut impl FnMut(Node<'_>)) {
    for stmt in block.iter_mut() {
        match &mut stmt.kind {
            StmtKind::Assign(place, value) => {
                visit_expr(value, each);
                each(Node::Set(&mut place.root));
            }
            StmtKind::Eval(value) | StmtKind::Return(Some(value)) => visit_expr(value, each),
            StmtKind::If(arms, otherwise) => {
                for (condition, body) in arms {
                    visit_expr(condition, each);
                    visit(body, each);
                }
                visit(otherwise, each);
            }
            StmtKind::While(value, body) => {
                visit_expr(value, each);
                visit(body, each);
            }
            StmtKind::For(access, source, body) => {
                visit_expr(source, each);
                each(Node::Set(access));
                visit(body, each);
            }
            StmtKind::Trivia(_) | StmtKind::Define(_) | StmtKind::Return(None) => {}
            StmtKind::Break | StmtKind::Continue | StmtKind::Restart => {}
        }
    }
    each(Node::Block(block));
}

fn visit_expr(node: &mut Expr, each: &mut impl FnMut(Node<'_>)) {
    match &mut node.kind {
        ExprKind::Block(block, value) => {
            visit(block, each);
            visit_expr(value, each);
        }
        ExprKind::Chain(first, links) => {
            visit_expr(first, each);
            links.iter_mut().for_each(|link| visit_expr(&mut link.operand, each));
        }
        ExprKind::Not(operand) | ExprKind::Negate(_, operand) | ExprKind::Print(operand) => {
            visit_expr(operand, each)
        }
        ExprKind::Call(_, args)
        | ExprKind::Builtin(_, _, args)
        | ExprKind::Invalid(_, args)
        | ExprKind::Heap(_, args) => {
            args.iter_mut().for_each(|arg| visit_expr(arg, each));
        }
        // These front ends make no other node that has parts.
        _ => {}
    }
    each(Node::Expr(node));
}
