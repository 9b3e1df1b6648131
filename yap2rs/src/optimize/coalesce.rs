//! Joins locals that come of one variable and have one type, where their stretches of the program
//! interleave. They are never live together, and apart they would need two names.

use crate::ir::{self, ExprKind, Function, LocalId, Stmt, Type, UseIndex};
use rustc_hash::FxHashMap;

pub fn run(function: &mut Function) {
    let uses = UseIndex::of(function);
    let is_fit = |(local, mentions): (&ir::Local, &ir::LocalUses)| {
        let is_read = mentions.count > mentions.writes.len();
        is_read
            && local.var.is_some()
            && !local.outlives_loop
            && !matches!(local.ty, Type::MaybeUnset(_))
    };
    let mut can_join: Vec<bool> = function.locals.iter().zip(&uses.locals).map(is_fit).collect();
    function.params.iter().for_each(|param| can_join[param.0] = false);
    ir::walk(&function.body, &mut |stmt| {
        if let Stmt::For(each) = stmt
            && let Some(Stmt::Assign(variable, _)) = each.body.first()
        {
            can_join[variable.0] = false;
        }
    });
    let mut order: Vec<usize> = (0..can_join.len()).filter(|&local| can_join[local]).collect();
    order.sort_by_key(|&local| uses.locals[local].first);
    let mut joined = FxHashMap::default();
    let mut open: FxHashMap<(_, &Type), (usize, usize)> = FxHashMap::default();
    for local in order {
        let (mentions, key) =
            (&uses.locals[local], (function.locals[local].var, &function.locals[local].ty));
        let (into, last) = open
            .get(&key)
            .copied()
            .filter(|(_, last)| *last > mentions.first)
            .unwrap_or((local, 0));
        open.insert(key, (into, last.max(mentions.last)));
        joined.extend((into != local).then_some((LocalId(local), LocalId(into))));
    }
    if joined.is_empty() {
        return;
    }
    let rename = |local: &mut LocalId| *local = joined.get(local).copied().unwrap_or(*local);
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
