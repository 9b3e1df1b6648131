//! Cuts a very long top level into parts, because rustc's time on one function grows faster than
//! the function does. The locals that several parts use become fields of a struct.

use crate::ir::{self, Function, Mode, Role, Stmt, Type, UseIndex};

/// A body with no more statements than this stays whole.
const LONGEST_WHOLE: usize = 400;
const PART_LENGTH: usize = 100;

pub fn cut(function: &mut Function) {
    let length = |stmts: &[Stmt]| {
        let mut count = 0;
        ir::walk(stmts, &mut |stmt| count += usize::from(!stmt.is_trivia()));
        count
    };
    // A shared local starts with a default value, which these lack.
    let lacks_default =
        |local: &ir::Local| matches!(local.ty, Type::Instance(_) | Type::Cell(_) | Type::Memory);
    let mut must_stay_whole = function.locals.iter().any(lacks_default) || function.cycle.is_some();
    ir::walk(&function.body, &mut |stmt| must_stay_whole |= matches!(stmt, Stmt::Return(_)));
    if function.role != Role::TopLevel
        || !function.params.is_empty()
        || must_stay_whole
        || length(&function.body) <= LONGEST_WHOLE
    {
        return;
    }
    let uses = UseIndex::of(function);
    let starts = uses.starts(0, function.body.len());
    // A part cannot end between a declaration and its statement, or while an element is borrowed.
    let mut joined_until = 0;
    let mut homes = vec![None; function.locals.len()];
    let mut filled = PART_LENGTH;
    for (index, stmt) in function.body.iter().enumerate() {
        if filled >= PART_LENGTH
            && starts[index] >= joined_until
            && !matches!(stmt, Stmt::Trivia(ir::Trivia::Trailing(_)))
            && !ir::diverges(&function.body[..index])
        {
            function.parts.push(index);
            filled = 0;
        }
        let (part, stmts) = (function.parts.len() - 1, std::slice::from_ref(stmt));
        filled += length(stmts);
        joined_until = joined_until.max(match stmt {
            Stmt::Declare(_) => starts[index] + 2,
            Stmt::Let(local, _) if function[*local].usage.mode != Mode::Owned => {
                uses.locals[local.0].last + 1
            }
            _ => 0,
        });
        ir::walk(stmts, &mut |stmt| {
            stmt.for_each_local(&mut |local| {
                let home = *homes[local.0].get_or_insert(part);
                if home != part {
                    function.locals[local.0].usage.shared_by = Some(home);
                }
            });
        });
    }
}
