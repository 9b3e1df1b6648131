//! Starts each local in the innermost block that holds all its mentions, just ahead of the first.

use crate::ir::{Block, Expr, Function, Local, LocalId, Op, Stmt, Type, UseIndex};
use crate::source::Span;

pub fn run(function: &mut Function) {
    // Inside its loop, the variable is a local of its own, which keeps the plain name.
    function
        .locals
        .iter_mut()
        .filter(|local| local.outlives_loop)
        .for_each(|local| local.name.insert_str(0, "last_"));
    let uses = UseIndex::of(function);
    let mut is_started = vec![false; function.locals.len()];
    function.params.iter().for_each(|param| is_started[param.0] = true);
    let mut placer =
        Placer { uses: &uses, locals: &function.locals, is_started, open: Vec::new(), next: 0 };
    placer.block(&mut function.body);
}

struct Placer<'a> {
    uses: &'a UseIndex,
    locals: &'a [Local],
    is_started: Vec<bool>,
    /// For each open block, where it ends and the locals to start ahead of its current statement.
    open: Vec<(usize, Vec<LocalId>)>,
    next: usize,
}

impl Placer<'_> {
    fn block(&mut self, block: &mut Block) {
        let end = block.iter().fold(self.next, |at, _| self.uses.ends[at]);
        self.open.push((end, Vec::new()));
        for mut stmt in std::mem::replace(block, Vec::with_capacity(block.len())) {
            self.next += 1;
            if let Stmt::For(each) = &stmt {
                self.is_started[each.local.0] = true;
            }
            stmt.for_each_local(&mut |local| self.mention(local));
            stmt.blocks_mut().for_each(|inner| self.block(inner));
            let mut starting = self
                .open
                .last_mut()
                .map(|(_, starting)| std::mem::take(starting))
                .unwrap_or_default();
            let stmt = match stmt {
                Stmt::Assign(local, value)
                    if starting.contains(&local) && !value.mentions(local) =>
                {
                    starting.retain(|other| *other != local);
                    Stmt::Let(local, value)
                }
                Stmt::For(mut each) => {
                    if let Some(Stmt::Let(local, item)) = each.body.first()
                        && item.as_local() == Some(each.local)
                    {
                        each.local = *local;
                        each.body.remove(0);
                    }
                    Stmt::For(each)
                }
                other => other,
            };
            self.start(starting, block);
            block.push(stmt);
        }
        self.open.pop();
    }

    fn mention(&mut self, local: LocalId) {
        if std::mem::replace(&mut self.is_started[local.0], true) {
            return;
        }
        // An optional is unset only at the start, so it must not start anew in each round of a loop.
        let may_be_unset = matches!(self.locals[local.0].ty, Type::MaybeUnset(_));
        let last = self.uses.locals[local.0].last;
        let depth = if may_be_unset {
            0
        } else {
            self.open.iter().rposition(|(end, _)| last < *end).unwrap_or(0)
        };
        self.open[depth].1.push(local);
    }

    fn start(&self, locals: Vec<LocalId>, block: &mut Block) {
        let (optional, plain): (Vec<_>, Vec<_>) = locals
            .into_iter()
            .partition(|local| matches!(self.locals[local.0].ty, Type::MaybeUnset(_)));
        for local in optional {
            block.push(Stmt::Let(
                local,
                Expr::op(Op::None, Vec::new(), self.locals[local.0].ty.clone(), Span::default()),
            ));
        }
        if !plain.is_empty() {
            block.push(Stmt::Declare(plain));
        }
    }
}
