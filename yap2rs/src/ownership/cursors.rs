//! Finds the locals that walk through a structure, and so can be references however often they are
//! assigned.
//!
//! ```text
//! before                                    after
//! let mut node = tree.clone();              let mut node = tree.as_deref();
//! while let Some(current) = node {          while let Some(current) = node {
//!     node = current.left;                      node = current.left.as_deref();
//! }                                         }
//! ```
//!
//! A string or a list that is cut down, as by `rest = slice(rest, 1, len(rest))`, is one too.
//!
//! Every value that such a *cursor* is given must be a part of its old value, of a local that is
//! declared after it and is itself such a part, or of an *owner*, which is declared before it. None
//! of these may be changed in place. The caller checks that no owner is written meanwhile.

use crate::builtins::Returns;
use crate::ir::{self, Expr, Function, LocalId, Mode, Op, Stmt, Type, UseIndex};

/// A cursor with more relatives than this stays owned, which keeps the analysis linear.
const MAX_LOCALS: usize = 32;

pub struct Cursor {
    /// The cursor, and the later locals that lead back to it. All must be references.
    pub family: Vec<LocalId>,
    pub owners: Vec<LocalId>,
}

/// The cursors of a function, by local.
pub fn find(function: &Function, uses: &UseIndex) -> Vec<Option<Cursor>> {
    let mut is_cut_down = vec![false; function.locals.len()];
    ir::walk(&function.body, &mut |stmt| {
        if let Stmt::Assign(local, value) = stmt {
            is_cut_down[local.0] |= value.sliced_local() == Some(*local);
        }
    });
    let is_candidate = |local: usize| {
        !uses.locals[local].writes.is_empty()
            && (is_cut_down[local]
                || function.locals[local].ty.without_null().as_declared().is_some())
            && !function.locals[local].ty.is_copy()
    };
    if !(0..function.locals.len()).any(is_candidate) {
        return Vec::new();
    }
    let is_hosts = |local: LocalId| function[local].ty.holds_host_item();
    // For each local, the locals that its values are parts of, unless it is given a new value.
    let mut sources: Vec<Option<Vec<LocalId>>> = vec![Some(Vec::new()); function.locals.len()];
    ir::walk(&function.body, &mut |stmt| match stmt {
        Stmt::Let(local, value) | Stmt::Assign(local, value) => {
            sources[local.0].take_if(|roots| !collect_roots(value, roots));
        }
        // A type of the host's may lack `Clone`, so more trouble is taken to borrow it.
        Stmt::For(each) => {
            let is_unwritten = uses.locals[each.local.0].writes.is_empty();
            let list = each.source.root().filter(|_| is_hosts(each.local) && is_unwritten);
            sources[each.local.0] = list.map(|list| vec![list]);
        }
        Stmt::Declare(locals) => locals
            .iter()
            .filter(|local| !is_hosts(**local))
            .for_each(|local| sources[local.0] = None),
        _ => {}
    });
    let cursor = |start: usize| {
        let is_param = |local: LocalId| function.params.contains(&local);
        let mut cursor = Cursor { family: vec![LocalId(start)], owners: Vec::new() };
        let mut next = 0;
        while let Some(&member) = cursor.family.get(next) {
            let local = &function[member];
            let can_borrow = local.usage.mode != Mode::BorrowedMut
                && local.usage.shared_by.is_none()
                && !matches!(local.ty, Type::MaybeUnset(_));
            if !can_borrow
                || uses.locals[member.0].is_changed_in_place
                || cursor.family.len() + cursor.owners.len() > MAX_LOCALS
            {
                return None;
            }
            for &source in sources[member.0].as_ref()? {
                let is_earlier = source.0 != start
                    && (is_param(source)
                        || !is_param(LocalId(start))
                            && uses.locals[source.0].first < uses.locals[start].first);
                let group = if is_earlier { &mut cursor.owners } else { &mut cursor.family };
                if !group.contains(&source) {
                    group.push(source);
                }
            }
            next += 1;
        }
        // Two parameters have unrelated lifetimes.
        (!is_param(LocalId(start)) || cursor.owners.is_empty()).then_some(cursor)
    };
    (0..function.locals.len()).map(|local| is_candidate(local).then(|| cursor(local))?).collect()
}

/// Adds the locals of which the value is a part, and returns whether it is nothing but such a part.
fn collect_roots(value: &Expr, roots: &mut Vec<LocalId>) -> bool {
    match value.as_op() {
        Some((Op::Null, _)) => true,
        Some((_, [whole, ..])) if value.returns(Returns::Slice) => collect_roots(whole, roots),
        None if value.as_text().is_some() => true,
        Some((Op::Some, [inner])) => collect_roots(inner, roots),
        Some((Op::Conditional, [_, then, otherwise])) => {
            collect_roots(then, roots) && collect_roots(otherwise, roots)
        }
        Some((Op::Find, [map, _])) => !value.is_checked && collect_roots(map, roots),
        _ => {
            roots.extend(value.root());
            value.root().is_some()
        }
    }
}
