//! Merges locals that were split from one source variable, when they have the same type and their
//! mentions interleave.
//!
//! Inference gives unrelated assignments to a variable separate locals. Where one is mentioned
//! between two mentions of another, they could need two names in Rust:
//!
//! ```text
//! before                               after
//! x_1 = 1                              x = 1
//! if c { x_2 = 2; return x_2 }         if c { x = 2; return x }
//! print(x_1)                           print(x)
//! ```
//!
//! This is right because the source variable holds one value at a time, so two of its locals are
//! never live together. Parameters, loop variables, locals that may be unset and locals that are
//! never read are left alone, because each is declared in a way of its own.

use crate::ir::{self, ExprKind, Function, LocalId, Stmt, Type, UseIndex};
use rustc_hash::FxHashMap;

pub fn run(function: &mut Function) {
    let uses = UseIndex::of(function);
    let is_candidate = |(local, mentions): (&ir::Local, &ir::LocalUses)| {
        let is_read = mentions.count > mentions.writes.len();
        is_read
            && local.var.is_some()
            && !local.outlives_loop
            && local.usage.mode == ir::Mode::Owned
            && !matches!(local.ty, Type::MaybeUnset(_))
    };
    let mut can_merge: Vec<bool> =
        function.locals.iter().zip(&uses.locals).map(is_candidate).collect();
    function.params.iter().for_each(|param| can_merge[param.0] = false);
    ir::walk(&function.body, &mut |stmt| {
        if let Stmt::For(each) = stmt
            && let Some(Stmt::Assign(variable, _)) = each.body.first()
        {
            can_merge[variable.0] = false;
        }
    });
    let mut order: Vec<usize> = (0..can_merge.len()).filter(|&local| can_merge[local]).collect();
    order.sort_by_key(|&local| uses.locals[local].first);
    let mut merged_into = FxHashMap::default();
    // For each variable and type: the local that others merge into, and the group's last mention.
    let mut latest_group: FxHashMap<(_, &Type), (usize, usize)> = FxHashMap::default();
    for local in order {
        let (mentions, key) =
            (&uses.locals[local], (function.locals[local].var, &function.locals[local].ty));
        let (into, last) = latest_group
            .get(&key)
            .copied()
            .filter(|(_, last)| *last > mentions.first)
            .unwrap_or((local, 0));
        latest_group.insert(key, (into, last.max(mentions.last)));
        merged_into.extend((into != local).then_some((LocalId(local), LocalId(into))));
    }
    if merged_into.is_empty() {
        return;
    }
    let rename = |local: &mut LocalId| *local = merged_into.get(local).copied().unwrap_or(*local);
    ir::walk_mut(&mut function.body, &mut |stmt| {
        for expr in stmt.exprs_mut() {
            expr.rewrite(&mut |part| {
                if let ExprKind::Local(local, _) = &mut part.kind {
                    rename(local);
                }
            });
        }
        if let Stmt::Assign(local, _) = stmt {
            rename(local);
        }
    });
}
