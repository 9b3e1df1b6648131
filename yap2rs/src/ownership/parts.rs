//! Splits a very long top level into several functions, called parts, because the time that rustc
//! takes for a function grows faster than its length.
//!
//! ```text
//! before                 after
//! fn main() {            fn main() {
//!     let a = 1;             let state = &mut State::default();
//!     ...                    part_1(state);      // state.part_1.a = 1; ...
//!     print(a);              part_2(state);      // ... print(state.part_1.a);
//! }                      }
//! ```
//!
//! This pass only chooses the boundaries and marks the locals that several parts use. Codegen makes
//! those locals fields of a struct. A field starts with its default value, so a body stays whole if
//! one of its locals has no default. It also stays whole if it has a `return`, which would leave
//! only the part, or if it has parameters or is recursive.

use crate::ir::{self, Function, Mode, Role, Stmt, Type, UseIndex};

/// A body with no more statements than this stays whole.
const MAX_UNSPLIT_LENGTH: usize = 400;
/// A part ends at the first possible boundary after this many statements.
const PART_LENGTH: usize = 100;

pub fn split(function: &mut Function) {
    let length = |stmts: &[Stmt]| {
        let mut count = 0;
        ir::walk(stmts, &mut |stmt| count += usize::from(!stmt.is_trivia()));
        count
    };
    // These types do not implement `Default`.
    let lacks_default = |local: &ir::Local| {
        local.ty.any(&|ty| matches!(ty, Type::Declared(_)))
            || matches!(local.ty, Type::Instance(_) | Type::Cell(_) | Type::Memory)
    };
    let mut must_stay_whole = function.locals.iter().any(lacks_default) || function.cycle.is_some();
    ir::walk(&function.body, &mut |stmt| must_stay_whole |= matches!(stmt, Stmt::Return(_)));
    if function.role != Role::TopLevel
        || !function.params.is_empty()
        || must_stay_whole
        || length(&function.body) <= MAX_UNSPLIT_LENGTH
    {
        return;
    }
    let uses = UseIndex::of(function);
    let starts = uses.starts(0, function.body.len());
    // The first statement at which a part may start. There can be no boundary between a declaration
    // and the statement after it, or while an element is borrowed.
    let mut next_boundary = 0;
    let mut first_parts = vec![None; function.locals.len()];
    let mut part_length = PART_LENGTH;
    for (index, stmt) in function.body.iter().enumerate() {
        if part_length >= PART_LENGTH
            && starts[index] >= next_boundary
            && !matches!(stmt, Stmt::Trivia(ir::Trivia::Trailing(_)))
            && !ir::diverges(&function.body[..index])
        {
            function.parts.push(index);
            part_length = 0;
        }
        let (part, stmts) = (function.parts.len() - 1, std::slice::from_ref(stmt));
        part_length += length(stmts);
        if let Stmt::Declare(_) = stmt {
            next_boundary = next_boundary.max(starts[index] + 2);
        } else if let Stmt::Let(local, _) = stmt
            && (function[*local].usage.mode != Mode::Owned || function[*local].is_unpacked)
        {
            next_boundary = next_boundary.max(uses.locals[local.0].last + 1);
        }
        ir::walk(stmts, &mut |stmt| {
            stmt.for_each_local(&mut |local| {
                let first_part = *first_parts[local.0].get_or_insert(part);
                if first_part != part {
                    function.locals[local.0].usage.shared_by = Some(first_part);
                }
            });
        });
    }
}
