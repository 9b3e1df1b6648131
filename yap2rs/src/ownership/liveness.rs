//! A backward liveness analysis, which finds the reads that can move, the locals that need `mut`,
//! and the dead stores.
//!
//! ```text
//! before                     after
//! let a = f();               let mut a = f();
//! keep(a.clone());           keep(a.clone());
//! keep(a.clone());           keep(a);            // the last use of this value
//! a = g();                   a = g();
//! ```
//!
//! A read can move only if no path from it uses the value again, either directly or through a local
//! that borrows from it. So a use of a local also makes its owners live, and a borrowed operand
//! stays live until its operation has run. Loops are iterated to a fixed point, which is reached
//! because flags are only ever added at the head of a loop.

use super::Signatures;
use crate::ir::{
    self, DeclaredType, Expr, ExprKind, Function, Local, LocalId, Mode, Op, Passing, Stmt, Type,
};

/// The local itself is needed later, so it must not be moved, though a field of it may be.
const NEEDED: u64 = 1;
/// The value is read later, as rustc's `unused_assignments` lint counts reads: `x += 1` is not one.
const READ: u64 = 2;
/// The local is assigned later, without being declared again first.
const REASSIGNED: u64 = 4;
/// The local's value is used later. Each bit but `NEEDED` stands for one field or element of it.
const LIVE: u64 = !(READ | REASSIGNED);

/// The flags for a use of one field. Fields beyond the bits that there are count as the whole.
fn field_flags(field: usize) -> u64 {
    if field < 60 { NEEDED | 8 << field } else { LIVE }
}

/// The flags for a use of one element of a list, a map or a dynamic value. Keys that are written as
/// literals have a bit each, though two may share one. Any other key may be any of them.
fn key_flags(key: &Expr) -> u64 {
    match &key.unconverted().kind {
        ExprKind::Int(index) => field_flags(index.unsigned_abs() as usize % 60),
        ExprKind::Str(text) => {
            field_flags(text.bytes().fold(0, |hash, byte| (hash * 31 + usize::from(byte)) % 59))
        }
        _ => LIVE,
    }
}

/// The flags above, for each local that the current outermost statement mentions.
type Facts = Vec<u64>;

pub(super) fn run(
    function: &mut Function,
    owners: &[Vec<LocalId>],
    signatures: &Signatures,
    types: &[DeclaredType],
) {
    let count = function.locals.len();
    let mut after = vec![0; count];
    let mut walker = Walker {
        locals: &mut function.locals,
        owners,
        signatures,
        types,
        comprehensions: 0,
        slots: vec![usize::MAX; count],
        facts: Facts::new(),
        loop_heads: Vec::new(),
        next_loop: 0,
        loop_exits: Vec::new(),
        pinned: Vec::new(),
        has_converged: true,
        dead_stores: Vec::new(),
    };
    // Each outermost statement is solved separately, over only the locals that it mentions. That
    // keeps the time for a long body linear.
    for stmt in function.body.iter_mut().rev() {
        let mentioned = walker.enter(stmt);
        loop {
            walker.facts = mentioned.iter().map(|local| after[local.0]).collect();
            (walker.next_loop, walker.has_converged) = (0, true);
            walker.dead_stores.clear();
            walker.stmt(stmt);
            if walker.has_converged {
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
    take_moved_elements(function);
    for param in &function.params {
        let usage = &mut function.locals[param.0].usage;
        usage.is_mutable |= after[param.0] & REASSIGNED != 0;
        usage.has_dead_store |= after[param.0] & READ == 0;
    }
}

/// Rust cannot move an element out of its collection, so one that is marked to move is taken.
fn take_moved_elements(function: &mut Function) {
    let mut take = |expr: &mut Expr| {
        if let ExprKind::Op(Op::Item, args) = &mut expr.kind
            && let ExprKind::Local(local, moves @ true) = &mut args[0].kind
        {
            (*moves, function.locals[local.0].usage.is_mutable) = (false, true);
            let (ty, span) = (expr.ty.clone(), expr.span);
            *expr = Expr::op(Op::Take, vec![expr.take()], ty, span);
        }
        expr.effects.mutates_local |= expr.args().iter().any(|arg| arg.effects.mutates_local);
    };
    ir::walk_mut(&mut function.body, &mut |stmt| {
        stmt.exprs_mut().for_each(|expr| expr.rewrite(&mut take))
    });
}

struct Walker<'a> {
    types: &'a [DeclaredType],
    /// How many comprehensions enclose the statement. They become closures, which take no element.
    comprehensions: usize,
    locals: &'a mut [Local],
    owners: &'a [Vec<LocalId>],
    signatures: &'a Signatures,
    /// The index of each local in `facts`, or `usize::MAX` if it has none.
    slots: Vec<usize>,
    facts: Facts,
    /// The facts at the head of each loop, as the previous walk found them.
    loop_heads: Vec<Facts>,
    next_loop: usize,
    /// For each enclosing loop, its index in `loop_heads` and the facts after it.
    loop_exits: Vec<(usize, Facts)>,
    /// The locals that the iterator of an enclosing loop borrows until it is dropped. They cannot
    /// be moved even on a path that leaves the loop.
    pinned: Vec<LocalId>,
    /// Whether this walk has left every entry of `loop_heads` unchanged.
    has_converged: bool,
    dead_stores: Vec<LocalId>,
}

impl Walker<'_> {
    /// Gives a slot to each local that matters to the statement, and returns those locals.
    fn enter(&mut self, stmt: &Stmt) -> Vec<LocalId> {
        self.loop_heads.clear();
        let mut mentioned = Vec::new();
        let mut note = |local: LocalId| {
            for &local in self.owners[local.0].iter().chain([&local]) {
                if self.slots[local.0] == usize::MAX {
                    self.slots[local.0] = mentioned.len();
                    mentioned.push(local);
                }
            }
        };
        ir::walk(std::slice::from_ref(stmt), &mut |stmt| {
            if let Stmt::Declare(locals) = stmt {
                locals.iter().copied().for_each(&mut note);
            }
            stmt.for_each_local(&mut note);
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
            Stmt::Assign(local, value) => self.assign(*local, value, REASSIGNED),
            Stmt::Eval(expr) => self.expr(expr, Passing::Borrow),
            Stmt::Return(None) => self.facts.fill(0),
            Stmt::Return(Some(value)) | Stmt::Stop(value) => {
                self.facts.fill(0);
                self.expr(value, Passing::Own);
            }
            Stmt::Break => {
                self.loop_exits.last().into_iter().for_each(|(_, exit)| self.facts.clone_from(exit))
            }
            Stmt::Continue => self
                .loop_exits
                .last()
                .into_iter()
                .for_each(|(number, _)| self.facts.clone_from(&self.loop_heads[*number])),
            Stmt::Restart => self.facts.clone_from(&self.loop_heads[self.loop_exits[0].0]),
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
            Stmt::Match(subject, arms) => {
                let after = std::mem::take(&mut self.facts);
                let mut in_any_arm = vec![0; after.len()];
                for arm in arms.iter_mut().rev() {
                    self.facts.clone_from(&after);
                    self.block(&mut arm.body);
                    self.merge(&in_any_arm);
                    in_any_arm.clone_from(&self.facts);
                }
                self.expr(subject, Passing::Borrow);
            }
            Stmt::While(condition, body) => self.visit_loop(body, |walker, exit| {
                if let Some(condition) = condition {
                    walker.merge(exit);
                    walker.expr(condition, Passing::Borrow);
                }
            }),
            Stmt::For(each) => {
                let (local, owners, outer_pins) = (each.local, self.owners, self.pinned.len());
                // The borrow checker knows that an iterator over a slice has no destructor. The
                // pieces of a string come from an `impl Iterator`, which might have one.
                if each.source.is_lazy_list() {
                    self.pinned.extend(&owners[local.0]);
                }
                self.comprehensions += usize::from(each.is_comprehension);
                self.visit_loop(&mut each.body, |walker, exit| {
                    walker.store(local, 0);
                    walker.merge(exit);
                    owners[local.0].iter().for_each(|&owner| walker.mark_live(owner));
                });
                self.comprehensions -= usize::from(each.is_comprehension);
                self.pinned.truncate(outer_pins);
                self.expr(
                    &mut each.source,
                    if each.borrows { Passing::Borrow } else { Passing::Own },
                );
            }
        }
    }

    /// Walks a loop once. `head` applies what runs before each iteration, and is given the facts
    /// that hold after the loop.
    fn visit_loop(&mut self, body: &mut [Stmt], head: impl FnOnce(&mut Self, &Facts)) {
        let number = self.next_loop;
        self.next_loop += 1;
        if number == self.loop_heads.len() {
            self.loop_heads.push(vec![0; self.facts.len()]);
        }
        self.loop_exits
            .push((number, std::mem::replace(&mut self.facts, self.loop_heads[number].clone())));
        self.block(body);
        let exit = self.loop_exits.pop().map(|(_, exit)| exit).unwrap_or_default();
        head(self, &exit);
        self.has_converged &= self.loop_heads[number] == self.facts;
        self.loop_heads[number].clone_from(&self.facts);
    }

    fn merge(&mut self, other: &Facts) {
        self.facts.iter_mut().zip(other).for_each(|(facts, other)| *facts |= other);
    }

    fn assign(&mut self, local: LocalId, value: &mut Expr, before: u64) {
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

    /// Records a store to a local. `before` is the local's flags just before the store.
    fn store(&mut self, local: LocalId, before: u64) {
        let after = std::mem::replace(&mut self.facts[self.slots[local.0]], before);
        self.locals[local.0].usage.is_mutable |= after & REASSIGNED != 0;
        self.dead_stores.extend((after & READ == 0).then_some(local));
    }

    /// Makes a local live, along with the locals that it borrows from.
    fn mark_live(&mut self, local: LocalId) {
        for local in self.owners[local.0].iter().chain([&local]) {
            self.facts[self.slots[local.0]] |= LIVE;
        }
    }

    /// Records a use of a field of a local, or of a part of such a field. The part can move if that
    /// field is not used again.
    fn part(&mut self, mut expr: &mut Expr, local: LocalId, field: usize, passing: Passing) {
        let (slot, usage) = (self.slots[local.0], &mut self.locals[local.0].usage);
        let wants_value = matches!(passing, Passing::Own | Passing::Reuse)
            && !expr.ty.is_copy()
            && usage.mode == Mode::Owned
            && usage.shared_by.is_none();
        let is_dead =
            self.facts[slot] & field_flags(field) & !NEEDED == 0 && !self.pinned.contains(&local);
        usage.is_read = true;
        while expr.as_local().is_none() {
            expr = &mut expr.args_mut()[0];
        }
        expr.kind = ExprKind::Local(local, wants_value && is_dead);
        self.facts[slot] |= READ;
        self.mark_field_live(local, field);
    }

    /// The local, if the node reads an element that could be taken out of one.
    fn owner_of_element(&self, expr: &Expr) -> Option<LocalId> {
        let [whole, key] = expr.operands_of(&Op::Item)? else { return None };
        let local = whole.as_local()?;
        let Local { ty, usage, is_unpacked, is_temporary, .. } = &self.locals[local.0];
        // Codegen relies on a temporary not being changed once it has been read.
        let is_owned =
            usage.mode == Mode::Owned && usage.shared_by.is_none() && !is_unpacked && !is_temporary;
        let is_plain =
            !ty.has_host_part() && (ty.is_dyn() || !key.ty.is_dyn()) && !key.mentions(local);
        (is_owned && is_plain).then_some(local)
    }

    /// Records a read of an element, which can move if that element is not used again.
    fn element(&mut self, expr: &mut Expr, local: LocalId, passing: Passing) {
        let is_removable = matches!(expr.args()[0].ty, Type::Map(..)) && !expr.ty.is_copy();
        let is_worthwhile = ir::has_empty_value(&expr.ty, self.types)
            || is_removable && self.types_own_memory(&expr.ty);
        let (slot, flags) = (self.slots[local.0], key_flags(&expr.args()[1]));
        let moves = matches!(passing, Passing::Own | Passing::Reuse)
            && is_worthwhile
            && expr.ty != Type::Str
            && self.facts[slot] & flags & !NEEDED == 0
            && !self.pinned.contains(&local)
            && self.comprehensions == 0;
        self.facts[slot] |= flags | READ;
        self.locals[local.0].usage.is_read = true;
        expr.args_mut()[0].kind = ExprKind::Local(local, moves);
        self.expr(&mut expr.args_mut()[1], Passing::Borrow);
    }

    fn types_own_memory(&self, ty: &Type) -> bool {
        ty.as_declared().is_none_or(|declared| !self.types[declared.id.0].is_plain_data)
    }

    fn mark_field_live(&mut self, local: LocalId, field: usize) {
        self.facts[self.slots[local.0]] |= field_flags(field);
        self.owners[local.0].iter().for_each(|owner| self.facts[self.slots[owner.0]] |= LIVE);
    }

    /// Keeps what the value borrows from live. While one element is borrowed, none can be taken.
    fn mark_lenders_live(&mut self, value: &Expr) {
        if let Some(local) = self.owner_of_element(value) {
            self.facts[self.slots[local.0]] |= key_flags(&value.args()[1]);
            return self.pinned.push(local);
        }
        match (first_field(value), value.as_local()) {
            (Some((local, field)), _) => self.mark_field_live(local, field),
            (None, Some(local)) => self.mark_live(local),
            (None, None) => {
                value.borrowed_operands().iter().for_each(|lender| self.mark_lenders_live(lender))
            }
        }
    }

    fn expr(&mut self, expr: &mut Expr, passing: Passing) {
        if let Some((local, field)) = first_field(expr) {
            return self.part(expr, local, field, passing);
        }
        if let Some(local) = self.owner_of_element(expr).filter(|_| passing != Passing::Change) {
            return self.element(expr, local, passing);
        }
        let (changed, outer_pins) = (expr.changed_local(), self.pinned.len());
        // These give their operand, or a part of it, and so take it as they are taken.
        let inherited = if matches!(passing, Passing::Own | Passing::Reuse) && !expr.ty.is_copy() {
            passing
        } else {
            Passing::Borrow
        };
        let (op, args) = match &mut expr.kind {
            ExprKind::Local(local, moves) => {
                let (slot, usage) = (self.slots[local.0], &mut self.locals[local.0].usage);
                let wants_value =
                    matches!(passing, Passing::Own | Passing::Reuse) && usage.mode == Mode::Owned;
                *moves =
                    wants_value && self.facts[slot] & LIVE == 0 && !self.pinned.contains(local);
                usage.is_read = true;
                self.facts[slot] |= READ;
                return self.mark_live(*local);
            }
            ExprKind::Op(op, args) => (op, args),
            ExprKind::Int(_)
            | ExprKind::Float(_)
            | ExprKind::Bool(_)
            | ExprKind::Str(_)
            | ExprKind::Constant(_) => return,
        };
        match (&*op, args.as_mut_slice()) {
            (Op::Conditional, [condition, then, otherwise]) => {
                let after = self.facts.clone();
                self.expr(otherwise, inherited);
                let other_side = std::mem::replace(&mut self.facts, after);
                self.expr(then, inherited);
                self.merge(&other_side);
                return self.expr(condition, Passing::Borrow);
            }
            (Op::Unwrap | Op::RequireNonNull(_), [value]) => return self.expr(value, inherited),
            // Rust lets a field of an owned local be assigned after it has been moved out.
            (Op::Store, [value, place]) if self.is_owned_field(place) && !place.ty.is_copy() => {
                let Some((local, field)) = first_field(place) else { return };
                let facts = &mut self.facts[self.slots[local.0]];
                self.dead_stores.extend((*facts & READ == 0).then_some(local));
                *facts = if field_flags(field) == LIVE {
                    *facts | LIVE
                } else {
                    *facts & !field_flags(field) | NEEDED
                };
                self.locals[local.0].usage.is_mutable = true;
                self.expr(value, Passing::Own);
                return;
            }
            _ => {}
        }
        let passing =
            |index| if *op == Op::Coalesce { inherited } else { self.passing(op, index, args) };
        let passings: Vec<Passing> = (0..args.len()).map(passing).collect();
        // What an operand borrows stays borrowed until the operation itself has run.
        for (arg, _) in args.iter().zip(&passings).filter(|(arg, passing)| {
            matches!(passing, Passing::Borrow | Passing::Change) || arg.is(&Op::BorrowMut)
        }) {
            self.mark_lenders_live(arg);
        }
        let is_read_later =
            changed.is_some_and(|local| self.facts[self.slots[local.0]] & READ != 0);
        for (arg, passing) in args.iter_mut().zip(passings).rev() {
            // rustc does not count a store to a local or to its field as a read of the local.
            let is_plain_store = passing == Passing::Change
                && is_part_of_local(arg)
                && changed.is_some_and(|local| self.locals[local.0].usage.mode == Mode::Owned)
                && (*op == Op::Store || arg.ty.is_copy());
            match changed.filter(|_| is_plain_store) {
                Some(local) => self.dead_stores.extend((!is_read_later).then_some(local)),
                None => self.expr(arg, passing),
            }
        }
        self.pinned.truncate(outer_pins);
        changed.into_iter().for_each(|local| self.locals[local.0].usage.is_mutable = true);
    }

    fn is_owned_field(&self, place: &Expr) -> bool {
        place
            .base()
            .and_then(Expr::as_local)
            .is_some_and(|local| self.locals[local.0].usage.mode == Mode::Owned)
            && first_field(place).is_some()
    }

    fn passing(&self, op: &Op, index: usize, args: &[Expr]) -> Passing {
        let passing = self.signatures.passing(op, index, &args[index]);
        if *op != Op::Format || index > 0 {
            return passing;
        }
        let uses = |local: LocalId, part: &Expr| {
            part.as_local()
                .is_some_and(|other| other == local || self.owners[other.0].contains(&local))
        };
        // Concatenation can append to its first part only if no later part reads that string.
        let is_read_again =
            |local: LocalId| args[1..].iter().any(|arg| arg.any(&|part| uses(local, part)));
        match args[0].as_field_path() {
            Some((local, path))
                if (path.is_empty() || args[0].ty == Type::Str) && !is_read_again(local) =>
            {
                passing
            }
            _ => Passing::Borrow,
        }
    }
}

/// For a part that Rust can move out of a local, the local and the first field that leads to it.
fn first_field(part: &Expr) -> Option<(LocalId, usize)> {
    let (op, [base]) = part.as_op()? else { return None };
    let is_movable = !matches!(base.ty, Type::Instance(_) | Type::Nullable(_));
    match (op, base.as_local()) {
        (Op::Field(field) | Op::CaseField { field, .. }, Some(local)) if is_movable => {
            Some((local, *field))
        }
        // A pattern can move a field out only if what is matched is a place in Rust too.
        (Op::CaseField { .. }, None) if is_movable && base.as_field_path().is_some() => {
            first_field(base)
        }
        (Op::Field(_), None) if is_movable => first_field(base),
        (Op::Unwrap, None) => first_field(base),
        _ => None,
    }
}

/// Whether a place is a local or a field of one, as opposed to an element, which takes a call.
fn is_part_of_local(place: &Expr) -> bool {
    match place.as_op() {
        Some((Op::Field(_), [base])) => is_part_of_local(base),
        _ => place.as_local().is_some(),
    }
}
