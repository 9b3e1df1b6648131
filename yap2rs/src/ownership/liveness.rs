//! Walks each function backwards to find the reads that can move, the locals that need `mut`, and
//! the stores that nothing reads.

use super::Signatures;
use crate::ir::{self, Expr, ExprKind, Function, Local, LocalId, Mode, Op, Passing, Stmt};

/// Further on, the local's value is used, so it must not be moved.
const NEEDED: u8 = 1;
/// Further on, it is read in the sense of rustc's lints, to which `x += 1` is no read.
const READ: u8 = 2;
/// Further on, it is assigned before it starts anew.
const SET_AGAIN: u8 = 4;

/// The facts for each of the locals that one outermost statement mentions.
type Facts = Vec<u8>;

pub(super) fn run(function: &mut Function, owners: &[Vec<LocalId>], signatures: &Signatures) {
    let count = function.locals.len();
    let mut after = vec![0; count];
    let mut walker = Walker {
        locals: &mut function.locals,
        owners,
        signatures,
        slots: vec![usize::MAX; count],
        facts: Facts::new(),
        heads: Vec::new(),
        next_loop: 0,
        exits: Vec::new(),
        pinned: Vec::new(),
        is_settled: true,
        dead_stores: Vec::new(),
    };
    // Each outermost statement is solved by itself, so that a long body costs no more than its length.
    for stmt in function.body.iter_mut().rev() {
        let mentioned = walker.enter(stmt);
        loop {
            walker.facts = mentioned.iter().map(|local| after[local.0]).collect();
            (walker.next_loop, walker.is_settled) = (0, true);
            walker.dead_stores.clear();
            walker.stmt(stmt);
            if walker.is_settled {
                break;
            }
        }
        walker
            .dead_stores
            .drain(..)
            .for_each(|local| walker.locals[local.0].usage.has_dead_store = true);
        for (local, facts) in mentioned.iter().zip(&walker.facts) {
            (after[local.0], walker.slots[local.0]) = (*facts, usize::MAX);
        }
    }
    for param in &function.params {
        let usage = &mut function.locals[param.0].usage;
        usage.is_mutable |= after[param.0] & SET_AGAIN != 0;
        usage.has_dead_store |= after[param.0] & READ == 0;
    }
}

struct Walker<'a> {
    locals: &'a mut [Local],
    owners: &'a [Vec<LocalId>],
    signatures: &'a Signatures,
    /// Where each local stands in `facts`.
    slots: Vec<usize>,
    facts: Facts,
    /// The facts at the head of each loop, as the walk before this one found them.
    heads: Vec<Facts>,
    next_loop: usize,
    /// For each open loop, its number and the facts after it.
    exits: Vec<(usize, Facts)>,
    /// The locals that the iterator of an open loop borrows until it is dropped. Even a `return`
    /// or a `break` inside the loop cannot move them.
    pinned: Vec<LocalId>,
    is_settled: bool,
    dead_stores: Vec<LocalId>,
}

impl Walker<'_> {
    /// Gives a slot to each local that matters to the statement, and returns those locals.
    fn enter(&mut self, stmt: &Stmt) -> Vec<LocalId> {
        self.heads.clear();
        let mut mentioned = Vec::new();
        let mut note = |local: LocalId| {
            for &local in self.owners[local.0].iter().chain([&local]) {
                if self.slots[local.0] == usize::MAX {
                    self.slots[local.0] = mentioned.len();
                    mentioned.push(local);
                }
            }
        };
        ir::walk(std::slice::from_ref(stmt), &mut |stmt| match stmt {
            Stmt::Declare(locals) => locals.iter().copied().for_each(&mut note),
            _ => stmt.for_each_local(&mut note),
        });
        mentioned
    }

    fn block(&mut self, block: &mut [Stmt]) {
        block.iter_mut().rev().for_each(|stmt| self.stmt(stmt));
    }

    fn stmt(&mut self, stmt: &mut Stmt) {
        match stmt {
            Stmt::Trivia(_) => {}
            Stmt::Declare(locals) => {
                locals.iter().for_each(|local| self.facts[self.slots[local.0]] = 0)
            }
            Stmt::Let(local, value) => self.assign(*local, value, 0),
            Stmt::Assign(local, value) => self.assign(*local, value, SET_AGAIN),
            Stmt::Eval(expr) => self.expr(expr, Passing::Borrow),
            Stmt::Return(None) => self.facts.fill(0),
            Stmt::Return(Some(value)) | Stmt::Stop(value) => {
                self.facts.fill(0);
                self.expr(value, Passing::Own);
            }
            Stmt::Break => {
                self.exits.last().into_iter().for_each(|(_, exit)| self.facts.clone_from(exit))
            }
            Stmt::Continue => self
                .exits
                .last()
                .into_iter()
                .for_each(|(number, _)| self.facts.clone_from(&self.heads[*number])),
            Stmt::Restart => self.facts.clone_from(&self.heads[self.exits[0].0]),
            Stmt::If(arms, otherwise) => {
                let after = self.facts.clone();
                self.block(otherwise);
                for (condition, body) in arms.iter_mut().rev() {
                    let rest = std::mem::replace(&mut self.facts, after.clone());
                    self.block(body);
                    self.merge(&rest);
                    self.expr(condition, Passing::Borrow);
                }
            }
            Stmt::While(condition, body) => self.repeat(body, |walker, exit| {
                if let Some(condition) = condition {
                    walker.merge(exit);
                    walker.expr(condition, Passing::Borrow);
                }
            }),
            Stmt::For(each) => {
                let (local, owners, outer_pins) = (each.local, self.owners, self.pinned.len());
                // The borrow checker knows that an iterator over a slice has no destructor. The
                // pieces of a string come from an `impl Iterator`, which might have one.
                if each.source.is_substrings() {
                    self.pinned.extend(&owners[local.0]);
                }
                self.repeat(&mut each.body, |walker, exit| {
                    walker.store(local, 0);
                    walker.merge(exit);
                    owners[local.0].iter().for_each(|&owner| walker.need(owner));
                });
                self.pinned.truncate(outer_pins);
                self.expr(
                    &mut each.source,
                    if each.borrows { Passing::Borrow } else { Passing::Own },
                );
            }
        }
    }

    fn repeat(&mut self, body: &mut [Stmt], head: impl FnOnce(&mut Self, &Facts)) {
        let number = self.next_loop;
        self.next_loop += 1;
        if number == self.heads.len() {
            self.heads.push(vec![0; self.facts.len()]);
        }
        self.exits.push((number, std::mem::replace(&mut self.facts, self.heads[number].clone())));
        self.block(body);
        let exit = self.exits.pop().map(|(_, exit)| exit).unwrap_or_default();
        head(self, &exit);
        self.is_settled &= self.heads[number] == self.facts;
        self.heads[number].clone_from(&self.facts);
    }

    fn merge(&mut self, other: &Facts) {
        self.facts.iter_mut().zip(other).for_each(|(facts, other)| *facts |= other);
    }

    fn assign(&mut self, local: LocalId, value: &mut Expr, before: u8) {
        self.store(local, before);
        self.expr(
            value,
            if self.locals[local.0].usage.mode == Mode::Owned {
                Passing::Own
            } else {
                Passing::Borrow
            },
        );
    }

    fn store(&mut self, local: LocalId, before: u8) {
        let after = std::mem::replace(&mut self.facts[self.slots[local.0]], before);
        self.locals[local.0].usage.is_mutable |= after & SET_AGAIN != 0;
        self.dead_stores.extend((after & READ == 0).then_some(local));
    }

    fn need(&mut self, local: LocalId) {
        for local in self.owners[local.0].iter().chain([&local]) {
            self.facts[self.slots[local.0]] |= NEEDED;
        }
    }

    fn expr(&mut self, expr: &mut Expr, passing: Passing) {
        let changed = expr.changed_local();
        let (op, args) = match &mut expr.kind {
            ExprKind::Local(local, moves) => {
                let (slot, usage) = (self.slots[local.0], &mut self.locals[local.0].usage);
                let is_wanted =
                    matches!(passing, Passing::Own | Passing::Reuse) && usage.mode == Mode::Owned;
                *moves =
                    is_wanted && self.facts[slot] & NEEDED == 0 && !self.pinned.contains(local);
                usage.is_read = true;
                self.facts[slot] |= READ;
                return self.need(*local);
            }
            ExprKind::Op(op, args) => (op, args),
            _ => return,
        };
        let passings: Vec<Passing> =
            (0..args.len()).map(|index| self.passing(op, index, args)).collect();
        // What an operand borrows stays borrowed until the operation itself has run.
        for (arg, _) in args
            .iter()
            .zip(&passings)
            .filter(|(_, passing)| matches!(passing, Passing::Borrow | Passing::Change))
        {
            arg.for_each_root(&mut |root| {
                root.as_local().into_iter().for_each(|local| self.need(local))
            });
        }
        let is_read_later =
            changed.is_some_and(|local| self.facts[self.slots[local.0]] & READ != 0);
        for (arg, passing) in args.iter_mut().zip(passings).rev() {
            let is_plain_store = passing == Passing::Change
                && is_part_of_local(arg)
                && changed.is_some_and(|local| self.locals[local.0].usage.mode == Mode::Owned)
                && (*op == Op::Store || arg.ty.is_copy());
            match changed.filter(|_| is_plain_store) {
                Some(local) => self.dead_stores.extend((!is_read_later).then_some(local)),
                None => self.expr(arg, passing),
            }
        }
        changed.into_iter().for_each(|local| self.locals[local.0].usage.is_mutable = true);
    }

    fn passing(&self, op: &Op, index: usize, args: &[Expr]) -> Passing {
        let passing = self.signatures.passing(op, index, &args[index]);
        if *op != Op::Format || index > 0 {
            return passing;
        }
        // A text borrows its first part too, unless it can take it over and append the others.
        let uses = |local: LocalId, part: &Expr| {
            part.as_local()
                .is_some_and(|other| other == local || self.owners[other.0].contains(&local))
        };
        match args[0].as_local() {
            Some(local) if !args[1..].iter().any(|arg| arg.any(&|part| uses(local, part))) => {
                passing
            }
            _ => Passing::Borrow,
        }
    }
}

/// Whether a place is a local or a field of one, which Rust reaches with no call.
fn is_part_of_local(place: &Expr) -> bool {
    match place.as_op() {
        Some((Op::Field(_), [base])) => is_part_of_local(base),
        _ => place.as_local().is_some(),
    }
}
