//! Takes the first or the last key of a map without listing and sorting the others.
//!
//! ```text
//! before                         after
//! keys(m)[0]                     first_key(m)
//! values(m)[0]                   m[first_key(m)]
//! for k in m { return k }        if len(m) > 0 { return first_key(m) }
//! ```
//!
//! The errors for an empty map are those for an empty list. A map that would be mentioned twice must be
//! a variable or a field of one.

use crate::builtins::collections::{ITEMS, KEYS, LAST, LEN, VALUES};
use crate::builtins::ordering::{FIRST_KEY, GREATEST_KEY, LAST_KEY, LEAST_KEY, MAX, MIN, SORTED};
use crate::builtins::{Builtin, Pattern};
use crate::ir::{BuiltinCall, Compare, Expr, ExprKind, For, Op, Stmt, Type, walk};
use crate::source::Span;

/// Rewrites one node, whose operands have been rewritten.
pub fn node(expr: &mut Expr) {
    let ExprKind::Op(op, args) = &mut expr.kind else { return };
    match (op, args.as_mut_slice()) {
        (Op::Item, [keys, first]) if first.as_int() == Some(0) && is_keys_of_map(keys) => {
            *expr = Expr::builtin(&FIRST_KEY, keys.take().into_args(), expr);
        }
        (Op::Item, [list, first]) if first.as_int() == Some(0) => {
            if let Some(entry) = entry_at_end(list, &FIRST_KEY, expr.span) {
                *expr = entry;
            }
        }
        (Op::Builtin(call), [list]) if call.builtin == &LAST && !is_keys_of_map(list) => {
            if let Some(entry) = entry_at_end(list, &LAST_KEY, expr.span) {
                *expr = entry;
            }
        }
        (Op::Builtin(call), [keys]) if is_keys_of_map(keys) && call.builtin != &LEN => {
            let ends = [(&MIN, &LEAST_KEY), (&MAX, &GREATEST_KEY), (&LAST, &LAST_KEY)];
            if let Some((_, end)) = ends.into_iter().find(|(of_list, _)| *of_list == call.builtin) {
                *expr = Expr::builtin(end, keys.take().into_args(), expr);
            } else if call.builtin == &SORTED {
                *expr = keys.take();
            }
        }
        _ => {}
    }
}

/// Whether this is `keys(m)`, for a map whose keys are of one type.
fn is_keys_of_map(keys: &Expr) -> bool {
    keys.args_of(&KEYS).is_some_and(|args| has_uniform_keys(&args[0]))
}

fn has_uniform_keys(map: &Expr) -> bool {
    matches!(&map.ty, Type::Map(key, _) if !key.any(&Type::is_dyn)) && !map.is(&Op::View)
}

/// The element at one end of `values(m)` or of `items(m)`, found by the key that `end` gives.
fn entry_at_end(list: &Expr, end: &'static Builtin, span: Span) -> Option<Expr> {
    let [map] = list.args_of(&VALUES).or(list.args_of(&ITEMS))? else { return None };
    let Type::Map(key_type, value_type) = &map.ty else { return None };
    if !has_uniform_keys(map) || map.as_field_path().is_none() || map.ty.has_host_part() {
        return None;
    }
    let key =
        Expr { ty: (**key_type).clone(), span, ..Expr::builtin(end, vec![map.clone()], list) };
    let value =
        Expr::op(Op::Item, vec![map.clone(), key.clone()], (**value_type).clone(), span).checked();
    Some(match list.args_of(&ITEMS) {
        Some(_) => Expr::op(Op::Tuple, vec![key, value], list.ty.inner()?.clone(), span),
        None => value,
    })
}

/// Whether it is a loop over the keys of a map that ends in its first round, at the end of its body.
pub fn visits_only_first_key(each: &For) -> bool {
    let Some((last, others)) = each.body.split_last() else { return false };
    let mut jumps = false;
    walk(others, &mut |stmt| jumps |= matches!(stmt, Stmt::Break | Stmt::Continue | Stmt::Restart));
    matches!(last, Stmt::Break | Stmt::Return(_))
        && !jumps
        && is_keys_of_map(&each.source)
        && each.source.args()[0].as_field_path().is_some()
}

/// The `if` for such a loop.
pub fn with_first_key(For { local, source, mut body, .. }: For) -> Stmt {
    let (map, span) = (source.args()[0].clone(), source.span);
    let of_maps = LEN.overloads.iter().find(|overload| matches!(overload.pattern(0), Pattern::Map));
    let call = BuiltinCall {
        builtin: &LEN,
        overload: of_maps.unwrap_or(&LEN.overloads[0]),
        uses_shared_data: false,
    };
    let length = Expr::op(Op::Builtin(call), vec![map.clone()], Type::Int, span);
    let key = Expr {
        ty: source.ty.inner().cloned().unwrap_or_default(),
        ..Expr::builtin(&FIRST_KEY, vec![map], &source)
    };
    body.pop_if(|last| matches!(last, Stmt::Break));
    let mut reads = 0;
    walk(&body, &mut |stmt| stmt.for_each_local(&mut |other| reads += usize::from(other == local)));
    match body.first_mut() {
        Some(Stmt::Assign(_, item)) if item.as_local() == Some(local) && reads == 1 => *item = key,
        _ => body.insert(0, Stmt::Assign(local, key)),
    }
    Stmt::If(
        vec![(
            Expr::op(Op::Compare(Compare::Gt), vec![length, Expr::int(0, span)], Type::Bool, span),
            body,
        )],
        Vec::new(),
    )
}
