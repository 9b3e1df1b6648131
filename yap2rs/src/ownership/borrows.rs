//! Decides which locals and loops borrow their value instead of cloning it.
//!
//! ```text
//! before                                  after
//! let row = grid[i].clone();              let row = &grid[i];
//! for name in names.clone() { ... }       for name in &names { ... }
//! ```
//!
//! The locals that a value borrows from are its *owners*. A local can borrow if it is never written
//! after its `Let`, no owner is written up to its last use, and it borrows from no temporary. A
//! loop can borrow if its body writes no owner. `liveness` then keeps the owners from being moved
//! while the borrow is live.
//!
//! A string local that only ever holds literals is a `&'static str`, and may be assigned again.

use super::Signatures;
use super::cursors::{self, Cursor};
use crate::builtins::collections::{CHECK_LENGTH, LEN};
use crate::builtins::{Returns, strings::JOIN};
use crate::ir::{
    self, Block, Expr, ExprKind, Function, Local, LocalId, Mode, Op, Passing, Stmt, Type, UseIndex,
};
use std::ops::Range;

/// Returns, for each local, all the locals that it borrows from. Those in `to_borrow` are known to
/// be done with before the local that they are a part of is written.
pub(super) fn decide(
    function: &mut Function,
    signatures: &Signatures,
    to_borrow: &[LocalId],
) -> Vec<Vec<LocalId>> {
    let count = function.locals.len();
    let uses = UseIndex::of(function);
    let values = ValueUses::of(function, signatures);
    let cursors = cursors::find(function, &uses);
    let mut borrower = Borrower {
        cursors: &cursors,
        to_borrow,
        is_decided: vec![false; count],
        may_move: vec![false; count],
        uses: &uses,
        values,
        signatures,
        locals: &mut function.locals,
        owners: vec![Vec::new(); count],
        is_mutable_borrow: vec![false; count],
        loop_depths: vec![0; count],
        loop_depth: 0,
    };
    for local in 0..count {
        let is_literal =
            borrower.locals[local].ty == Type::Str && borrower.values.only_literals[local];
        if is_literal
            && !uses.locals[local].is_changed_in_place
            && !function.params.contains(&LocalId(local))
        {
            borrower.locals[local].usage.mode = Mode::Borrowed;
        }
    }
    for param in function
        .params
        .iter()
        .filter(|param| borrower.locals[param.0].usage.mode == Mode::Borrowed)
        .copied()
        .collect::<Vec<_>>()
    {
        cursors
            .get(param.0)
            .into_iter()
            .flatten()
            .for_each(|cursor| borrower.borrow_family(cursor, Vec::new()));
    }
    borrower.block(&mut function.body, 0, uses.ends.len());
    borrower.owners
}

/// How the value of each local is produced and used.
struct ValueUses {
    /// Whether every value assigned to the local is `'static`.
    only_literals: Vec<bool>,
    /// How many of its reads would also work on a `Vec<&str>`: a loop, an index, `len` or `join`.
    substring_reads: Vec<usize>,
    /// Whether some operation takes it by value.
    is_consumed: Vec<bool>,
    is_returned: Vec<bool>,
    /// Whether it is assigned to another local, or a field of it is returned or taken by value.
    is_drawn_on: Vec<bool>,
}

impl ValueUses {
    fn of(function: &Function, signatures: &Signatures) -> Self {
        let count = function.locals.len();
        let mut uses = Self {
            only_literals: vec![true; count],
            substring_reads: vec![0; count],
            is_consumed: vec![false; count],
            is_returned: vec![false; count],
            is_drawn_on: vec![false; count],
        };
        let mut draw_on = |value: &Expr| {
            if let Some(local) = value
                .root()
                .filter(|_| value.is_plain_part() && !value.ty.is_copy() && value.ty != Type::Str)
            {
                uses.is_drawn_on[local.0] = true;
            }
        };
        ir::walk(&function.body, &mut |stmt| {
            if let Stmt::Assign(_, value) | Stmt::Return(Some(value)) = stmt {
                draw_on(value);
            }
            stmt.exprs().for_each(|expr| {
                expr.walk(&mut |part| {
                    let Some((op, args)) = part.as_op() else { return };
                    let is_taken = |(index, arg): &(usize, &Expr)| {
                        arg.base().is_some() && signatures.passing(op, *index, arg) == Passing::Own
                    };
                    args.iter().enumerate().filter(is_taken).for_each(|(_, arg)| draw_on(arg));
                })
            });
        });
        ir::walk(&function.body, &mut |stmt| match stmt {
            Stmt::Let(local, value) | Stmt::Assign(local, value) => {
                uses.only_literals[local.0] &= is_static(value, signatures)
            }
            Stmt::For(each) => {
                uses.only_literals[each.local.0] = false;
                each.source
                    .as_local()
                    .into_iter()
                    .for_each(|list| uses.substring_reads[list.0] += 1);
            }
            Stmt::Trivia(_)
            | Stmt::Declare(_)
            | Stmt::Eval(_)
            | Stmt::If(..)
            | Stmt::Match(..)
            | Stmt::While(..)
            | Stmt::Break
            | Stmt::Continue
            | Stmt::Restart
            | Stmt::Stop(_) => {}
            Stmt::Return(value) => value
                .iter()
                .filter_map(Expr::as_local)
                .for_each(|local| uses.is_returned[local.0] = true),
        });
        ir::walk_exprs(&function.body, &mut |expr| {
            let Some((op, args)) = expr.as_op() else { return };
            for (index, local) in
                args.iter().enumerate().filter_map(|(index, arg)| Some((index, arg.as_local()?)))
            {
                uses.substring_reads[local.0] += usize::from(
                    index == 0
                        && (*op == Op::Item
                            || expr
                                .args_of(&LEN)
                                .or(expr.args_of(&JOIN))
                                .or(expr.args_of(&CHECK_LENGTH))
                                .is_some()),
                );
                uses.is_consumed[local.0] |=
                    signatures.passing(op, index, &args[index]) == Passing::Own;
            }
        });
        uses
    }
}

/// Whether a borrow of the value has the lifetime `'static`.
fn is_static(value: &Expr, signatures: &Signatures) -> bool {
    match value.kind {
        ExprKind::Str(_) | ExprKind::Constant(_) => true,
        ExprKind::Op(Op::Conditional, ref args) => {
            value.ty == Type::Str && args[1..].iter().all(|side| side.as_text().is_some())
        }
        ExprKind::Op(Op::Call(id), _) => signatures.returning[id.0] == ir::Returning::Literal,
        ExprKind::Int(_)
        | ExprKind::Float(_)
        | ExprKind::Bool(_)
        | ExprKind::Local(..)
        | ExprKind::Op(..) => false,
    }
}

struct Borrower<'a> {
    uses: &'a UseIndex,
    cursors: &'a [Option<Cursor>],
    to_borrow: &'a [LocalId],
    /// The locals whose mode has been settled ahead of their `Let`.
    is_decided: Vec<bool>,
    /// The locals that are set to a part of another, which is not needed afterwards.
    may_move: Vec<bool>,
    values: ValueUses,
    signatures: &'a Signatures,
    locals: &'a mut [Local],
    owners: Vec<Vec<LocalId>>,
    is_mutable_borrow: Vec<bool>,
    /// How many loops enclose the declaration of each local.
    loop_depths: Vec<usize>,
    loop_depth: usize,
}

impl Borrower<'_> {
    /// Visits a block whose first statement has the number `start` in `uses`. Returns the number of
    /// the statement after the block. `next` is that of the statement that runs after it.
    fn block(&mut self, block: &mut Block, start: usize, next: usize) -> usize {
        let starts = self.uses.starts(start, block.len());
        self.choose_moved_parts(block, &starts, next);
        for (stmt, &at) in block.iter_mut().zip(&starts) {
            match stmt {
                Stmt::Declare(locals) => {
                    for local in locals {
                        self.loop_depths[local.0] = self.loop_depth;
                        if let Some(Some(cursor)) = self.cursors.get(local.0) {
                            self.visit_cursor(cursor, at..starts[starts.len() - 1]);
                        }
                    }
                }
                Stmt::Let(local, value) => {
                    let last = self.uses.locals[local.0].last;
                    // A borrow lasts to the end of the statement of this block that holds the last
                    // use, since that use may be inside a loop.
                    let next = starts.partition_point(|&start| start <= last);
                    let end = starts[next.min(starts.len() - 1)];
                    match self.cursors.get(local.0) {
                        Some(Some(cursor)) => {
                            self.visit_cursor(cursor, at..starts[starts.len() - 1])
                        }
                        _ => self.visit_let(*local, value, at, end),
                    }
                }
                Stmt::For(each) => self.visit_for(each, at),
                Stmt::Trivia(_)
                | Stmt::Assign(..)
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
            let is_loop = usize::from(matches!(stmt, Stmt::For(_) | Stmt::While(..)));
            self.loop_depth += is_loop;
            stmt.blocks_mut()
                .fold(at + 1, |start, inner| self.block(inner, start, self.uses.ends[at]));
            self.loop_depth -= is_loop;
        }
        starts[block.len()]
    }

    /// Finds the runs of `Let`s that take apart an owned local which is not needed afterwards, and
    /// leaves their locals owned, so that the parts can move. One borrowed part would keep the
    /// others from moving.
    fn choose_moved_parts(&mut self, block: &Block, starts: &[usize], next: usize) {
        let part_of = |stmt: &Stmt| match stmt {
            Stmt::Let(local, value) if value.base().is_some() && value.is_plain_part() => {
                Some((*local, value.root()?))
            }
            _ => None,
        };
        let (leaves, mut index) = (ir::diverges(block) && !ir::breaks(block), 0);
        for run in
            block.chunk_by(|a, b| part_of(a).zip(part_of(b)).is_some_and(|(a, b)| a.1 == b.1))
        {
            index += run.len();
            let Some((_, whole)) = part_of(&run[0]) else { continue };
            let (mentions, end) = (&self.uses.locals[whole.0], starts[block.len()]);
            let is_local_to_block = mentions.first >= starts[0];
            let is_left_alone = !mentions.is_mentioned_in(starts[index]..end)
                || end - starts[index] <= MAX_LOOKAHEAD
                    && matches!(run, [Stmt::Let(_, part)] if part.ty.without_null().as_declared().is_some() && !is_mentioned(part, &block[index..]));
            let is_dead = is_left_alone
                && (is_local_to_block
                    || leaves
                    || mentions.last < next && self.loop_depths[whole.0] == self.loop_depth);
            let parts = run.iter().filter_map(part_of).map(|(part, _)| part.0);
            let is_wanted = |part: usize| {
                !self.locals[part].ty.is_copy()
                    && (self.values.is_consumed[part]
                        || self.values.is_returned[part]
                        || self.values.is_drawn_on[part]
                        || !self.uses.locals[part].writes.is_empty())
            };
            if is_dead && (self.locals[whole.0].is_unpacked || parts.clone().any(is_wanted)) {
                parts.for_each(|part| self.may_move[part] = true);
            }
        }
    }

    /// Lets a cursor borrow, unless one of the statements writes something that it walks through.
    fn visit_cursor(&mut self, cursor: &Cursor, statements: Range<usize>) {
        let local = cursor.family[0];
        self.loop_depths[local.0] = self.loop_depth;
        let mut owners: Vec<LocalId> = cursor
            .owners
            .iter()
            .flat_map(|owner| self.owners[owner.0].iter().chain([owner]))
            .copied()
            .collect();
        owners.sort_unstable();
        owners.dedup();
        let is_written = |owner: &LocalId| {
            self.uses.locals[owner.0].is_written_in(statements.clone())
                || self.is_mutable_borrow[owner.0]
        };
        if !self.is_decided[local.0] && owners.len() <= MAX_OWNERS && !owners.iter().any(is_written)
        {
            self.borrow_family(cursor, owners);
        }
    }

    fn borrow_family(&mut self, cursor: &Cursor, owners: Vec<LocalId>) {
        for member in &cursor.family {
            (self.locals[member.0].usage.mode, self.is_decided[member.0]) = (Mode::Borrowed, true);
            self.owners[member.0].clone_from(&owners);
        }
    }

    /// Decides whether `let local = value` borrows. The borrow would span the statements `at..end`.
    fn visit_let(&mut self, local: LocalId, value: &Expr, at: usize, end: usize) {
        self.loop_depths[local.0] = self.loop_depth;
        if matches!(self.locals[local.0].usage.mode, Mode::Row | Mode::BorrowedMut) {
            self.is_mutable_borrow[local.0] = value.changed_local().is_some();
            let owner = value.args()[0].root().into_iter();
            self.owners[local.0] = owner
                .flat_map(|owner| self.owners[owner.0].iter().copied().chain([owner]))
                .collect();
            return;
        }
        let mentions = &self.uses.locals[local.0];
        let is_substrings = value.is_substrings();
        let is_owned_part =
            value.root().is_some_and(|root| self.locals[root.0].usage.mode == Mode::Owned);
        let exempt = value.root().filter(|_| self.to_borrow.contains(&local));
        if self.is_decided[local.0]
            || self.may_move[local.0] && is_owned_part && exempt.is_none()
            || value.returns(Returns::Pairs)
        {
            return;
        }
        // A pattern that is matched by reference gives references to its `Copy` parts too.
        let is_in_pattern = value.base().is_some_and(|whole| {
            let is_unpacked =
                whole.as_local().is_some_and(|whole| self.locals[whole.0].is_unpacked);
            !whole.ty.is_copy()
                && (is_unpacked || matches!(value.as_op(), Some((Op::CaseField { .. }, _))))
        });
        // An element that is passed on may be taken rather than cloned, if its local owns it.
        let is_passed_on = self.values.is_consumed[local.0] || self.values.is_returned[local.0];
        let may_be_taken = is_owned_part
            && is_passed_on
            && !is_in_pattern
            && value.operands_of(&Op::Item).is_some_and(|args| {
                args[0].as_local().is_some()
                    && (args[0].ty.is_dyn() || args[1].is_literal())
                    && value.ty != Type::Str
            });
        let is_candidate = (!value.ty.is_copy() || is_in_pattern)
            && !may_be_taken
            && !matches!(value.ty, Type::MaybeUnset(_))
            && mentions.writes.is_empty();
        if !is_candidate
            || self.locals[local.0].usage.shared_by.is_some()
            || self.can_move(value, at)
        {
            return;
        }
        // A borrow taken through a `&mut` keeps that `&mut` live, and meanwhile the owner of the
        // `&mut` cannot even be read.
        let has_conflict = |owner: &LocalId| {
            let is_used = |owner: &LocalId| self.uses.locals[owner.0].is_mentioned_in(at..end);
            self.is_mutable_borrow[owner.0] && self.owners[owner.0].iter().any(is_used)
        };
        if let Some((owners, false)) = self.owners_of(value, at..end, exempt)
            && !owners.iter().any(has_conflict)
            && (!is_substrings || self.values.substring_reads[local.0] + 1 == mentions.count)
        {
            self.locals[local.0].usage.mode =
                if is_substrings { Mode::Substrings } else { Mode::Borrowed };
            self.owners[local.0] = owners;
        }
    }

    /// Decides whether the loop at statement `at` borrows its list, and its variable each element.
    fn visit_for(&mut self, each: &mut ir::For, at: usize) {
        let (local, source) = (each.local, &each.source);
        self.loop_depths[local.0] = self.loop_depth + 1;
        if let Some(list) = source.changed_local() {
            self.is_mutable_borrow[local.0] = true;
            self.owners[local.0] = self.owners[list.0].iter().copied().chain([list]).collect();
            return;
        }
        let is_copy = self.locals[local.0].ty.is_copy();
        let is_written = !self.uses.locals[local.0].writes.is_empty();
        let are_literals = matches!(source.as_op(), Some((Op::List, items)) if items.iter().all(|item| item.as_text().is_some()));
        let is_fresh_list = source.as_op().is_some() && source.borrowed_operands().is_empty();
        let needs_owned_items = !is_copy && (is_written || self.values.is_consumed[local.0]);
        if is_fresh_list && (is_written || !are_literals)
            || needs_owned_items && self.can_move(source, at) && !self.is_decided[local.0]
        {
            return;
        }
        // A temporary in the head of a `for` lasts as long as the loop.
        let Some((owners, _)) = self.owners_of(source, at + 1..self.uses.ends[at], None) else {
            return;
        };
        each.borrows = true;
        self.owners[local.0] = owners;
        if !is_copy && !is_written {
            self.locals[local.0].usage.mode = Mode::Borrowed;
        }
    }

    /// Whether the value is an owned local that is certainly not needed after statement `at`.
    fn can_move(&self, value: &Expr, at: usize) -> bool {
        let value = if let Some((Op::RequireNonNull(_), [nullable])) = value.as_op() {
            nullable
        } else {
            value
        };
        value.as_local().is_some_and(|local| {
            let is_last = self.uses.locals[local.0].last == at
                && self.loop_depths[local.0] == self.loop_depth;
            is_last && self.locals[local.0].usage.mode == Mode::Owned
        })
    }

    /// Returns the owners of a value, and whether it also borrows from a temporary. Returns `None`
    /// if one of the statements writes an owner other than `exempt`, or if there are too many owners.
    fn owners_of(
        &self,
        value: &Expr,
        statements: Range<usize>,
        exempt: Option<LocalId>,
    ) -> Option<(Vec<LocalId>, bool)> {
        let (mut owners, mut has_temporary) = (Vec::new(), false);
        // A borrow of one field is not disturbed by writes to the others, nor is one that was taken
        // from a cursor by its moving on.
        let field = value.root().zip(value.leading_fields().first().copied());
        let is_reference = |local: &LocalId| self.is_decided[local.0];
        let mut note = |root: &Expr| match root.as_local() {
            Some(local) => owners.extend(self.owners[local.0].iter().chain([&local])),
            None => has_temporary |= !is_static(root, self.signatures),
        };
        value.for_each_root(&mut note);
        // In `split(s)[0]`, the substrings are collected into a temporary list.
        has_temporary |= value.borrowed_operands().iter().any(is_from_lazy_list);
        owners.sort_unstable();
        owners.dedup();
        let is_written = |local: &LocalId| match field {
            _ if is_reference(local) || exempt == Some(*local) => false,
            Some((root, field)) if root == *local => {
                self.uses.locals[local.0].is_field_written_in(field, statements.clone())
            }
            _ => self.uses.locals[local.0].is_written_in(statements.clone()),
        };
        (owners.len() <= MAX_OWNERS && !owners.iter().any(is_written))
            .then_some((owners, has_temporary))
    }
}

/// Whether the statements mention the field that holds this part, or all of its local.
fn is_mentioned(part: &Expr, stmts: &[Stmt]) -> bool {
    let mut is_mentioned = false;
    ir::walk(stmts, &mut |stmt| is_mentioned |= stmt.exprs().any(|expr| expr.overlaps(part)));
    is_mentioned
}

/// The most statements to search for that, which keeps the analysis linear.
const MAX_LOOKAHEAD: usize = 50;

/// A value with more owners than this is cloned, which keeps the analysis linear.
const MAX_OWNERS: usize = 16;

fn is_from_lazy_list(expr: &Expr) -> bool {
    expr.is_lazy_list() || expr.borrowed_operands().iter().any(is_from_lazy_list)
}
