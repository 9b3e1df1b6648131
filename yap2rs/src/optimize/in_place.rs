//! Finds the assignments that can change their target in place, and the strings whose pieces
//! could be borrowed if the string had a name.

use crate::builtins::Spelling;
use crate::ir::{Arith, Block, Expr, ExprKind, Local, LocalId, Op, Stmt, Type};

pub fn block(stmts: &mut Block, locals: &mut Vec<Local>) {
    let mut rewriter = Rewriter { out: Vec::with_capacity(stmts.len()), locals };
    for mut stmt in std::mem::take(stmts) {
        stmt.blocks_mut().for_each(|inner| block(inner, rewriter.locals));
        let rewritten = match &mut stmt {
            Stmt::Assign(local, value) => rewriter.assign(*local, value),
            Stmt::Eval(change) => rewriter.change(change),
            _ => None,
        };
        rewriter.out.push(rewritten.map_or(stmt, Stmt::Eval));
    }
    *stmts = rewriter.out;
}

struct Rewriter<'a> {
    out: Block,
    locals: &'a mut Vec<Local>,
}

impl Rewriter<'_> {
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
        self.modify(value, &is_target)
    }

    fn change(&mut self, change: &mut Expr) -> Option<Expr> {
        let span = change.span;
        let ExprKind::Op(op, args) = &mut change.kind else { return None };
        match (op, args.as_mut_slice()) {
            (Op::StoreShared(field), [cell, value]) => {
                let added = appended(*field, cell, value)?;
                Some(Expr::op(Op::AppendShared(*field), vec![cell.take(), added], Type::Unit, span))
            }
            (Op::Store, [value, place]) if is_repeatable(place) => {
                self.modify(value, &|expr| expr.is_same_as(place))
            }
            (Op::Put, [map, key, value])
                if !map.ty.is_dyn() && is_repeatable(map) && key.is_pure() =>
            {
                let is_entry = |expr: &Expr| matches!(expr.args(), [other, other_key] if other.is_same_as(map) && other_key.is_same_as(key));
                let first = value.args().first()?;
                match first.as_op()? {
                    // The key is there, or reading it has failed, so there is no need to copy it.
                    (Op::Item, _) if is_entry(first) && !value.effects.mutates_local => {
                        let place = first.clone();
                        let modified = self.modify(value, &|expr| expr.is_same_as(&place));
                        modified.or_else(|| {
                            Some(Expr::op(Op::Store, vec![value.take(), place], Type::Unit, span))
                        })
                    }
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
                        let (arith, mut first, mut operand) = split(value)?;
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

    /// Turns `place op operand` into a change of the place, where Rust has one.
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
            (Op::Arith(arith, _), Type::Float) => *arith != Arith::Pow,
            (Op::Arith(..), Type::List(_)) | (Op::Format, _) => !rest.is_empty() && place.ty == ty,
            _ => false,
        };
        let root = place.root().filter(|_| has_operator && is_place(place))?;
        // Rust evaluates the operand of a float `+=` first. A list being pushed to may be read meanwhile.
        let is_push = place.as_local().is_some()
            && matches!(rest[0].as_op(), Some((Op::List, _)))
            && ty != Type::Str;
        let needs_name = !ty.is_copy() && !is_push && rest.iter().any(|part| part.mentions(root));
        if (needs_name || ty == Type::Float) && !place.is_pure() && !rest.iter().all(Expr::is_pure)
        {
            return None;
        }
        let (arith, place, mut operand) = split(value)?;
        if needs_name {
            bind_to_temporary("more", &mut operand, &mut self.out, self.locals);
        }
        Some(Expr::op(Op::Modify(arith), vec![place, operand], Type::Unit, span))
    }
}

/// What storing `value` in a cell, or in a field of an instance, adds to the string that is there,
/// if it only adds to it. A call among the added parts might change the cell first.
fn appended(field: Option<usize>, cell: &Expr, value: &Expr) -> Option<Expr> {
    let Some((Op::Format, [first, rest @ ..])) = value.as_op() else { return None };
    let Some((Op::LoadShared(read), [source])) = first.as_op() else { return None };
    let is_same_cell =
        *read == field && cell.as_local().is_some() && source.as_local() == cell.as_local();
    if !is_same_cell
        || first.ty != Type::Str
        || rest.is_empty()
        || rest.iter().any(|part| part.any(&Expr::is_call))
    {
        return None;
    }
    Some(match rest {
        [only] if only.ty == Type::Str => only.clone(),
        _ => Expr::op(Op::Format, rest.to_vec(), Type::Str, value.span),
    })
}

/// Evaluates an expression into a new temporary, at the end of `before`.
pub fn bind_to_temporary(name: &str, expr: &mut Expr, before: &mut Block, locals: &mut Vec<Local>) {
    let local = LocalId(locals.len());
    locals.push(Local::temporary(name, expr.ty.clone()));
    let read = Expr::local(local, expr.ty.clone(), expr.span);
    before.push(Stmt::Assign(local, std::mem::replace(expr, read)));
}

/// Whether naming a place once comes to the same as naming it twice.
fn is_repeatable(place: &Expr) -> bool {
    !place.effects.has_side_effects && !place.effects.mutates_local
}

/// Takes `first op operand` apart. The operand of a text is all its other parts.
fn split(value: &mut Expr) -> Option<(Arith, Expr, Expr)> {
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
