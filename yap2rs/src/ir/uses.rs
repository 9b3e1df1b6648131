//! Numbers the statements of a function, and notes where each local is mentioned.

use super::{Function, Stmt};
use std::ops::Range;

pub struct UseIndex {
    /// Statements are numbered in preorder. For each, this is the first number after it and its
    /// nested statements.
    pub ends: Vec<usize>,
    pub locals: Vec<LocalUses>,
}

#[derive(Clone, Default)]
pub struct LocalUses {
    pub count: usize,
    pub first: usize,
    pub last: usize,
    /// The statements that mention it, in order.
    statements: Vec<usize>,
    /// The statements that assign to it after its `Let`, or change it in place, in order.
    pub writes: Vec<usize>,
    /// For each of the `writes`, the field of the local to which it keeps, if it keeps to one.
    written_fields: Vec<Option<usize>>,
    pub is_changed_in_place: bool,
}

impl UseIndex {
    pub fn of(function: &Function) -> Self {
        let mut uses =
            Self { ends: Vec::new(), locals: vec![LocalUses::default(); function.locals.len()] };
        uses.block(&function.body);
        uses
    }

    fn block(&mut self, block: &[Stmt]) {
        for stmt in block {
            let at = self.ends.len();
            self.ends.push(at);
            stmt.for_each_local(&mut |local| {
                let mentions = &mut self.locals[local.0];
                mentions.first = if mentions.count == 0 { at } else { mentions.first };
                (mentions.count, mentions.last) = (mentions.count + 1, at);
                mentions.statements.push(at);
            });
            if let Stmt::Assign(local, _) = stmt {
                self.locals[local.0].writes.push(at);
                self.locals[local.0].written_fields.push(None);
            }
            for expr in stmt.exprs().filter(|expr| expr.effects.mutates_local) {
                expr.walk(&mut |part| {
                    if let Some(place) = part.changed_place()
                        && let Some(local) = place.root()
                    {
                        self.locals[local.0]
                            .written_fields
                            .push(place.leading_fields().first().copied());
                        self.locals[local.0].writes.push(at);
                        self.locals[local.0].is_changed_in_place = true;
                    }
                });
            }
            stmt.blocks().for_each(|inner| self.block(inner));
            self.ends[at] = self.ends.len();
        }
    }

    /// The numbers of the `count` statements of the block that starts at `start`, followed by the
    /// first number after the block.
    pub fn starts(&self, start: usize, count: usize) -> Vec<usize> {
        (0..count).fold(vec![start], |mut starts, index| {
            starts.push(self.ends[starts[index]]);
            starts
        })
    }
}

impl LocalUses {
    pub fn is_written_in(&self, statements: Range<usize>) -> bool {
        has_any_in(&self.writes, statements)
    }

    pub fn is_written_only_in_fields(&self) -> bool {
        self.written_fields.iter().all(Option::is_some)
    }

    /// Whether one of the statements may write this field of the local.
    pub fn is_field_written_in(&self, field: usize, statements: Range<usize>) -> bool {
        /// More writes than this are not looked through, which keeps the callers linear.
        const MOST: usize = 200;
        let index = |statement: usize| self.writes.partition_point(|&at| at < statement);
        let fields = self
            .written_fields
            .get(index(statements.start)..index(statements.end))
            .unwrap_or_default();
        fields.len() > MOST
            || fields.iter().any(|written| written.is_none_or(|written| written == field))
    }

    pub fn is_mentioned_in(&self, statements: Range<usize>) -> bool {
        has_any_in(&self.statements, statements)
    }
}

fn has_any_in(sorted: &[usize], range: Range<usize>) -> bool {
    sorted.get(sorted.partition_point(|&at| at < range.start)).is_some_and(|at| range.contains(at))
}
