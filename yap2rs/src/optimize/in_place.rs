//! Turns an assignment that computes a new value from the old one into an update in place.
//!
//! ```text
//! before                         after
//! s = s + t                      s.push_str(t)
//! xs = xs + [v]                  xs.push(v)
//! xs = [v] + xs                  xs.push_front(v), in a loop
//! m[k] = get(m, k, 0) + 1        rt::update(&mut m, k, 0, ...)
//! ```
//!
//! The update evaluates its target once instead of twice, so the target must have no side effects.
//! It also borrows the target mutably, so an operand that reads the same variable is usually moved
//! into a temporary first. A rewrite is skipped if it could change which of two errors comes first,
//! or if the operation itself can fail.
//!
//! The pass also names the string in `words = split(f())`, so that `ownership` can let the
//! substrings borrow from it.

use crate::builtins::Spelling;
use crate::builtins::collections::PREPEND;
use crate::ir::{Arith, Block, Expr, ExprKind, Function, Local, LocalId, Op, Stmt, Type};

pub fn run(function: &mut Function) {
    block(&mut function.body, &mut function.locals, false);
}

fn block(stmts: &mut Block, locals: &mut Vec<Local>, is_in_loop: bool) {
    let mut rewriter = Rewriter { out: Vec::with_capacity(stmts.len()), locals, is_in_loop };
    for mut stmt in std::mem::take(stmts) {
        let repeats = is_in_loop || matches!(stmt, Stmt::While(..) | Stmt::For(_));
        stmt.blocks_mut().for_each(|inner| block(inner, rewriter.locals, repeats));
        let rewritten = if let Stmt::Assign(local, value) = &mut stmt {
            rewriter.assign(*local, value)
        } else if let Stmt::Eval(store) = &mut stmt {
            rewriter.store(store)
        } else {
            None
        };
        rewriter.out.push(rewritten.map_or(stmt, Stmt::Eval));
    }
    *stmts = rewriter.out;
}

struct Rewriter<'a> {
    /// The statements so far. A rewrite adds its temporaries here, ahead of its own statement.
    out: Block,
    locals: &'a mut Vec<Local>,
    is_in_loop: bool,
}

impl Rewriter<'_> {
    /// Returns the update that replaces `local = value`, if there is one.
    fn assign(&mut self, local: LocalId, value: &mut Expr) -> Option<Expr> {
        if value.is_substrings()
            && matches!(value.args()[0].as_op(), Some((op, _)) if op.has_side_effects() || value.args()[0].borrowed_operands().is_empty())
        {
            bind_to_temporary("text", &mut value.args_mut()[0], &mut self.out, self.locals);
        }
        let value =
            if let Some((Op::Some, _)) = value.as_op() { &mut value.args_mut()[0] } else { value };
        if let ExprKind::Op(Op::Builtin(call), args) = &mut value.kind
            && let Spelling::Infix(symbol) = call.spelling()
            && symbol != "=="
        {
            if "&|^".contains(symbol) && args[1].as_local() == Some(local) {
                args.swap(0, 1);
            }
            return (args[0].as_local() == Some(local)).then(|| {
                Expr::op(Op::Compound(symbol), std::mem::take(args), Type::Unit, value.span)
            });
        }
        let is_target = |expr: &Expr| match expr.as_op() {
            Some((Op::RequireSet(_), [inner])) => inner.as_local() == Some(local),
            _ => expr.as_local() == Some(local),
        };
        self.modify(value, &is_target).or_else(|| self.prepend(local, value))
    }

    /// Turns `[item] + local` into an insertion at the front, which a queue makes in constant time.
    fn prepend(&mut self, local: LocalId, value: &mut Expr) -> Option<Expr> {
        let (Op::Arith(Arith::Add, _), [first, list]) = value.as_op()? else { return None };
        let [item] = first.operands_of(&Op::List)? else { return None };
        let is_in_place = self.is_in_loop
            && list.as_local() == Some(local)
            && matches!(list.ty, Type::List(_))
            && list.ty == value.ty
            && list.ty.inner() == Some(&item.ty)
            && self.locals[local.0].ty == list.ty;
        if !is_in_place || value.effects.mutates_local {
            return None;
        }
        let (mut item, list) = (item.clone(), list.clone());
        if item.mentions(local) {
            bind_to_temporary("first", &mut item, &mut self.out, self.locals);
        }
        Some(Expr { ty: Type::Unit, ..Expr::builtin(&PREPEND, vec![list, item], value) })
    }

    /// Returns the update that replaces a store to an element, a field or a cell, if there is one.
    fn store(&mut self, store: &mut Expr) -> Option<Expr> {
        let span = store.span;
        let ExprKind::Op(op, args) = &mut store.kind else { return None };
        match (op, args.as_mut_slice()) {
            (Op::Store, [value, place]) if is_repeatable(place) => {
                self.modify(value, &|expr| expr.is_same_as(place))
            }
            (Op::Put, [map, key, value])
                if !map.ty.is_dyn() && is_repeatable(map) && key.is_pure() =>
            {
                let is_entry = |expr: &Expr| matches!(expr.args(), [other, other_key] if other.is_same_as(map) && other_key.is_same_as(key));
                let first = value.args().first()?;
                match first.as_op()? {
                    // In `m[k] = m[k] + v` the read fails unless the key exists, so the store never
                    // inserts and needs no copy of the key.
                    (Op::Item, _) if is_entry(first) && !value.effects.mutates_local => {
                        let place = first.clone();
                        let modified = self.modify(value, &|expr| expr.is_same_as(&place));
                        modified.or_else(|| {
                            Some(Expr::op(Op::Store, vec![value.take(), place], Type::Unit, span))
                        })
                    }
                    // This is `m[k] = get(m, k, initial) + v`.
                    (Op::OrElse, [found, initial])
                        if matches!(found.as_op(), Some((Op::Find, _)))
                            && is_entry(found)
                            && first.is_pure() =>
                    {
                        let root = map.root().filter(|&root| {
                            !initial.mentions(root)
                                && !value.is_checked
                                && !value.effects.mutates_local
                        })?;
                        let (arith, mut first, mut operand) = split_operation(value)?;
                        if !operand.is_pure() || operand.mentions(root) {
                            bind_to_temporary("value", &mut operand, &mut self.out, self.locals);
                        }
                        let args =
                            vec![map.take(), key.take(), first.args_mut()[1].take(), operand];
                        Some(Expr::op(Op::Update(arith), args, Type::Unit, span))
                    }
                    _ => None,
                }
            }
            _ => None,
        }
    }

    /// Turns `place op operand` into `place op= operand`, for the types and operators that have
    /// such a form. `is_place` recognises the target of the assignment.
    fn modify(&mut self, value: &mut Expr, is_place: &dyn Fn(&Expr) -> bool) -> Option<Expr> {
        let (span, ty) = (value.span, value.ty.clone());
        if value.effects.mutates_local && !ty.is_copy() || value.is_checked {
            return None;
        }
        if let ExprKind::Op(Op::Arith(Arith::Add | Arith::Mul, _), args) = &mut value.kind
            && ty == Type::Float
            && !is_place(&args[0])
            && is_place(&args[1])
            && args[1].is_pure()
        {
            args.swap(0, 1);
        }
        let (op, [place, rest @ ..]) = value.as_op()? else { return None };
        let has_operator = match (op, &ty) {
            (Op::Arith(Arith::Div | Arith::Rem, _), Type::Int) => {
                rest[0].as_int().is_some_and(|divisor| divisor.abs_diff(0) > 1)
            }
            (Op::Arith(Arith::Add | Arith::Sub, _), Type::Int) => {
                place.effects.can_fail && place.root().is_some_and(|root| !rest[0].mentions(root))
            }
            (Op::Arith(arith, _), Type::Float) => !matches!(arith, Arith::Pow | Arith::Rem),
            (Op::Arith(..), Type::List(_)) | (Op::Format, _) => !rest.is_empty() && place.ty == ty,
            _ => false,
        };
        let root = place.root().filter(|_| has_operator && is_place(place))?;
        // `xs.push(xs.len())` passes the borrow checker, so a push needs no temporary.
        let is_push = place.as_local().is_some()
            && matches!(rest[0].as_op(), Some((Op::List, _)))
            && ty != Type::Str;
        let needs_temporary =
            !ty.is_copy() && !is_push && rest.iter().any(|part| part.mentions(root));
        // A temporary is evaluated before the place, and so is the operand of Rust's `+=` on
        // floats. That order is only safe if one of the two is pure.
        if (needs_temporary || ty == Type::Float)
            && !place.is_pure()
            && !rest.iter().all(Expr::is_pure)
        {
            return None;
        }
        let (arith, place, mut operand) = split_operation(value)?;
        if needs_temporary {
            bind_to_temporary("more", &mut operand, &mut self.out, self.locals);
        }
        Some(Expr::op(Op::Modify(arith), vec![place, operand], Type::Unit, span))
    }
}

/// Appends `temporary = expr` to `before`, and replaces `expr` with a read of the temporary.
pub fn bind_to_temporary(name: &str, expr: &mut Expr, before: &mut Block, locals: &mut Vec<Local>) {
    let local = LocalId(locals.len());
    locals.push(Local::temporary(name, expr.ty.clone()));
    let read = Expr::local(local, expr.ty.clone(), expr.span);
    before.push(Stmt::Assign(local, std::mem::replace(expr, read)));
}

/// Whether evaluating a place once has the same effect as evaluating it twice.
fn is_repeatable(place: &Expr) -> bool {
    !place.effects.has_side_effects && !place.effects.mutates_local
}

/// Takes `first op operand` apart. In a string concatenation, the operand is all that follows the
/// first part.
fn split_operation(value: &mut Expr) -> Option<(Arith, Expr, Expr)> {
    let (arith, span) = match value.as_op()? {
        (Op::Arith(arith @ (Arith::Add | Arith::Sub | Arith::Mul), _), _) => (*arith, value.span),
        (Op::Arith(arith @ (Arith::Div | Arith::Rem), _), [first, _]) if first.root().is_some() => {
            (*arith, value.span)
        }
        (Op::Format, [first, _, ..]) if first.ty == Type::Str => (Arith::Add, value.span),
        _ => return None,
    };
    let is_text = value.ty == Type::Str;
    let mut rest = value.take().into_args();
    let first = rest.remove(0);
    let is_single = !is_text
        || matches!(rest.as_slice(), [part] if part.ty == Type::Str && !matches!(part.as_op(), Some((Op::Fixed(_), _))));
    Some((
        arith,
        first,
        if is_single { rest.remove(0) } else { Expr::op(Op::Format, rest, Type::Str, span) },
    ))
}
