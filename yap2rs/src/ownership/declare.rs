//! Declares each local in the innermost block that holds all its mentions, just before the
//! statement with the first.
//!
//! ```text
//! before                             after
//! a = 1                              let a = 1
//!                                    let b
//! if c { b = 2 } else { b = 3 }      if c { b = 2 } else { b = 3 }
//! print(a + b)                       print(a + b)
//! ```
//!
//! Rust requires a local to be assigned before every read. Inference ensures that, by giving the
//! type `MaybeUnset` to any local that a read may find unset. Such a local starts as `None` in the
//! outermost block, so that it keeps its value from one iteration of a loop to the next.

use crate::ir::{Block, Expr, Function, Local, LocalId, Op, Stmt, Type, UseIndex};
use crate::source::Span;

pub fn run(function: &mut Function) {
    // A loop variable that is read after its loop has two locals. The one inside the loop keeps the
    // plain name, and the other becomes `last_name`.
    function
        .locals
        .iter_mut()
        .filter(|local| local.outlives_loop)
        .for_each(|local| local.name.insert_str(0, "last_"));
    let uses = UseIndex::of(function);
    let mut is_declared = vec![false; function.locals.len()];
    function.params.iter().for_each(|param| is_declared[param.0] = true);
    let mut placer = Placer {
        uses: &uses,
        locals: &function.locals,
        is_declared,
        open_blocks: Vec::new(),
        next: 0,
    };
    placer.block(&mut function.body);
}

struct Placer<'a> {
    uses: &'a UseIndex,
    locals: &'a [Local],
    is_declared: Vec<bool>,
    /// For each enclosing block, the number of the statement after it, and the locals to declare
    /// before its current statement.
    open_blocks: Vec<(usize, Vec<LocalId>)>,
    /// The number, in `uses`, of the next statement to visit.
    next: usize,
}

impl Placer<'_> {
    fn block(&mut self, block: &mut Block) {
        let end = block.iter().fold(self.next, |at, _| self.uses.ends[at]);
        self.open_blocks.push((end, Vec::new()));
        for mut stmt in std::mem::replace(block, Vec::with_capacity(block.len())) {
            self.next += 1;
            if let Stmt::For(each) = &stmt {
                self.is_declared[each.local.0] = true;
            }
            stmt.for_each_local(&mut |local| self.mention(local));
            stmt.blocks_mut().for_each(|inner| self.block(inner));
            let mut to_declare = self
                .open_blocks
                .last_mut()
                .map(|(_, to_declare)| std::mem::take(to_declare))
                .unwrap_or_default();
            let stmt = match stmt {
                Stmt::Assign(local, value)
                    if to_declare.contains(&local) && !value.mentions(local) =>
                {
                    to_declare.retain(|other| *other != local);
                    Stmt::Let(local, value)
                }
                // `for item in xs { let x = item; ... }` becomes `for x in xs { ... }`.
                Stmt::For(mut each) => {
                    if let Some(Stmt::Let(local, item)) = each.body.first()
                        && item.as_local() == Some(each.local)
                        && self.locals[each.local.0].is_temporary
                    {
                        each.local = *local;
                        each.body.remove(0);
                    }
                    Stmt::For(each)
                }
                other => other,
            };
            self.declare(to_declare, block);
            block.push(stmt);
        }
        self.open_blocks.pop();
    }

    /// At the first mention of a local, chooses the block that declares it.
    fn mention(&mut self, local: LocalId) {
        if std::mem::replace(&mut self.is_declared[local.0], true) {
            return;
        }
        // Declaring such a local inside a loop would reset it to `None` on each iteration.
        let may_be_unset = matches!(self.locals[local.0].ty, Type::MaybeUnset(_));
        let last = self.uses.locals[local.0].last;
        let depth = if may_be_unset {
            0
        } else {
            self.open_blocks.iter().rposition(|(end, _)| last < *end).unwrap_or(0)
        };
        self.open_blocks[depth].1.push(local);
    }

    /// Appends the declarations of these locals to the block.
    fn declare(&self, locals: Vec<LocalId>, block: &mut Block) {
        let (maybe_unset, plain): (Vec<_>, Vec<_>) = locals
            .into_iter()
            .partition(|local| matches!(self.locals[local.0].ty, Type::MaybeUnset(_)));
        for local in maybe_unset {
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
