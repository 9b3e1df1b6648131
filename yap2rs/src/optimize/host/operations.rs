//! The rule for each operation that makes, reads or changes the host's values.

use super::Rewriter;
use super::values::{builtin, host_value, is_loaded, load, opened, save};
use crate::builtins::codecs::{TO_CSV, TO_JSON};
use crate::builtins::collections::{
    CONTAINS, ENUMERATE, INDEX_OF, ITEMS, KEYS, LAST, LEN, SLICE, VALUES, ZIP,
};
use crate::builtins::declared::{Declaration, HOST_ITEMS, HOST_KEYS, HOST_REMOVE, HOST_VALUES};
use crate::builtins::strings::JOIN;
use crate::builtins::{Builtin, Passing};
use crate::ir::{BuiltinCall, Expr, Item, Op, Type};
use crate::types::Host;
use std::sync::Arc;

impl Rewriter<'_> {
    /// Builds `original` again, with operands that have been rewritten.
    pub(super) fn operation(&mut self, op: Op, mut args: Vec<Expr>, original: &Expr) -> Expr {
        let (span, program) = (original.span, self.program);
        let node = |args: Vec<Expr>, ty: Type| Expr {
            notation: original.notation,
            ..Expr::op(op.clone(), args, ty, span).checked_if(original.is_checked)
        };
        let field_type = |ty: &Type, case: usize, field: usize| {
            program
                .declared(ty)
                .map(|layout| layout.definition.cases[case].fields[field].rust_ty.clone())
        };
        // The first operand as the host holds it, if it is the host's and more than a `View` away.
        let held = args
            .first()
            .filter(|first| first.is(&Op::Load))
            .map(|first| opened(host_value(first.clone())));
        let with_first = |first: Expr, mut args: Vec<Expr>| {
            args[0] = first;
            args
        };
        match (&op, held) {
            (Op::Field(part), Some(tuple)) => {
                let ty = tuple.ty.parts().nth(*part).cloned().unwrap_or_default();
                return load(node(vec![tuple], ty));
            }
            (Op::Field(field), None) => {
                let ty = field_type(&args[0].ty, 0, *field).unwrap_or_else(|| original.ty.clone());
                return load(node(args, ty));
            }
            (Op::CaseField { case, field }, _) => {
                let ty = field_type(&args[0].ty, *case, *field).unwrap_or_default();
                return load(node(args, ty));
            }
            (Op::Unwrap, Some(option)) => {
                let ty = option.ty.without_null().clone();
                return load(node(vec![option], ty));
            }
            (Op::IsNull, Some(option)) => args[0] = option,
            (Op::Item, Some(collection)) => {
                let ty = collection.ty.inner().cloned().unwrap_or_default();
                args[1] = sought_key(args[1].take(), &collection.ty);
                return load(node(with_first(collection, args), ty));
            }
            (Op::Find, Some(map)) if !original.is_checked && can_be_searched(&map.ty) => {
                match map.ty.inner().cloned().filter(Type::has_host_part) {
                    None => args[0] = map,
                    Some(Type::Nullable(_)) => {}
                    Some(value) => {
                        let found = node(with_first(map, args), Type::Nullable(Arc::new(value)));
                        return Expr { ty: original.ty.clone(), ..load(found) };
                    }
                }
            }
            (Op::Store, _) => {
                args[1] = host_value(args[1].take());
                args[0] = save(args[0].take(), &args[1].ty.clone(), span);
            }
            (Op::Put, Some(map)) => {
                for (arg, ty) in args[1..].iter_mut().zip(map.ty.parts()) {
                    *arg = save(arg.take(), ty, span);
                }
                args[0] = map;
            }
            (Op::BorrowMut, _) if is_loaded(&args[0]) => {
                let place = host_value(args[0].take());
                if !place.ty.is_yaps_if_owned() {
                    let borrow = node(vec![place.clone()], place.ty);
                    return Expr::op(Op::Lend, vec![borrow], original.ty.clone(), span).checked();
                }
                args[0] = Expr::op(Op::View, vec![place], original.ty.clone(), span);
            }
            (Op::Construct { case, fields }, _) => {
                if args.is_empty() && original.ty.as_declared().is_some_and(|ty| !ty.is_enum()) {
                    self.refuse_opaque(original);
                }
                for (arg, &field) in args.iter_mut().zip(fields) {
                    let (ty, span) =
                        (field_type(&original.ty, *case, field).unwrap_or_default(), arg.span);
                    *arg = save(arg.take(), &ty, span);
                }
            }
            // A copy would need `Clone`, which printing does not.
            (Op::Format | Op::Print { .. }, _) => {
                for part in
                    args.iter_mut().filter(|part| part.is(&Op::Load) && part.ty.holds_host_item())
                {
                    *part = host_value(part.take());
                }
            }
            (Op::Builtin(call), Some(list))
                if call.builtin == &TO_CSV && list.ty.holds_host_item() =>
            {
                args[0] = list;
            }
            (Op::Builtin(call), Some(_)) if call.builtin == &TO_JSON => {
                args[0] = host_value(args[0].take())
            }
            (Op::Call(id), _) if program[*id].item.rust_path.is_some() => {
                return host_call(&program[*id].item, args, original);
            }
            (Op::Builtin(call), _) if args.iter().any(|arg| arg.is(&Op::Load)) => {
                return match builtin_on_host_values(call, &args, original) {
                    Some(call) => load(call),
                    None => node(args, original.ty.clone()),
                };
            }
            _ => {}
        }
        node(args, original.ty.clone())
    }
}

/// A call of a built-in with the host's own list or map, if it can take that.
fn builtin_on_host_values(call: &BuiltinCall, args: &[Expr], original: &Expr) -> Option<Expr> {
    let is = |row: &Builtin| call.builtin == row;
    let takes_second = is(&ZIP);
    let unload =
        |(index, arg): (usize, &Expr)| match arg.is(&Op::Load) && (index == 0 || takes_second) {
            true => opened(host_value(arg.clone())),
            false => arg.clone(),
        };
    let mut args: Vec<Expr> = args.iter().enumerate().map(unload).collect();
    let (span, collection) = (original.span, args[0].ty.clone());
    let (item, is_map) = (collection.inner()?.clone(), matches!(collection, Type::Map(..)));
    let is_hosts = args.iter().any(|arg| arg.is(&Op::View) || arg.ty.has_host_part());
    let list_of = |parts: Vec<Type>| Type::list(Type::Tuple(parts.into()));
    let ty = match collection {
        Type::List(_) | Type::Map(..) if is_hosts => match () {
            () if is(&LEN) || is(&JOIN) => original.ty.clone(),
            () if is(&CONTAINS) && is_map => {
                (!original.is_checked && can_be_searched(&collection)).then_some(Type::Bool)?
            }
            () if is(&CONTAINS) || is(&INDEX_OF) => {
                is_searchable(&item).then(|| original.ty.clone())?
            }
            () if is(&LAST) => item,
            () if is(&SLICE) => collection,
            () if is(&ENUMERATE) => list_of(vec![Type::Int, item]),
            () if is(&ZIP) => list_of(vec![item, args[1].ty.inner()?.clone()]),
            () if is(&ITEMS) => {
                return Some(builtin(
                    &HOST_ITEMS,
                    args,
                    list_of(collection.parts().cloned().collect()),
                    span,
                ));
            }
            () if is(&KEYS) => {
                return Some(builtin(
                    &HOST_KEYS,
                    args,
                    Type::list(collection.parts().next()?.clone()),
                    span,
                ));
            }
            () if is(&VALUES) => return Some(builtin(&HOST_VALUES, args, Type::list(item), span)),
            () if call.builtin.changes_in_place() => {
                for (index, arg) in args.iter_mut().enumerate().skip(1) {
                    *arg = match call.overload.passing(index) {
                        Passing::Own => save(arg.take(), &item, span),
                        _ => sought_key(arg.take(), &collection),
                    };
                }
                if is_map {
                    return Some(builtin(&HOST_REMOVE, args, item, span));
                }
                if original.ty == Type::Unit { Type::Unit } else { item }
            }
            () => return None,
        },
        _ => return None,
    };
    Some(Expr::op(Op::Builtin(*call), args, ty, span).checked_if(original.is_checked))
}

/// Whether codegen can search a list of these for one of YAP's values.
fn is_searchable(item: &Type) -> bool {
    item.as_host() == Some(&Host::Text)
        || item.as_rust_number().is_some_and(|number| !number.is_float())
}

/// Whether codegen can tell that this map lacks a key, even one that does not fit its type.
fn can_be_searched(map: &Type) -> bool {
    map.parts().next().is_some_and(|key| key.as_host().is_some() || !key.has_host_part())
}

/// An index or a key that the collection must have, in the type that it is looked up by.
fn sought_key(mut key: Expr, collection: &Type) -> Expr {
    let Type::Map(held, _) = collection else { return key };
    let (span, seen) = (key.span, held.seen_by_yap());
    if key.ty.is_dyn() && !seen.is_dyn() {
        key = Expr::op(Op::Convert, vec![key], seen, span).checked();
    }
    if held.as_host() == Some(&Host::Text) { key } else { save(key, held, span) }
}

fn host_call(item: &Item, args: Vec<Expr>, original: &Expr) -> Expr {
    let (mut params, span) = (item.rust_signature.clone(), original.span);
    let result = params.pop().unwrap_or(Type::Unit);
    let pass = |(arg, param): (Expr, &Type)| {
        let arg_span = arg.span;
        let is_inout = arg.is(&Op::BorrowMut) || arg.is(&Op::Lend);
        // What the host holds in the very type that it takes needs no conversion.
        let is_as_held = |held: &Expr| {
            held.ty == param.as_host_field() && param.parts().all(|part| part.as_host().is_some())
        };
        match arg.as_op() {
            Some((Op::Load | Op::Lend, [held])) if held.ty == *param => arg.into_args().remove(0),
            Some((Op::Load, [held])) if matches!(param, Type::List(_)) && is_as_held(held) => {
                opened(host_value(arg))
            }
            Some((Op::Lend, _)) => Expr { ty: param.clone(), ..arg },
            _ if is_inout && param.has_host_part() => {
                Expr::op(Op::Lend, vec![arg], param.clone(), arg_span).checked()
            }
            _ if is_inout => arg,
            _ => save(arg, param, arg_span),
        }
    };
    let args = args.into_iter().zip(&params).map(pass).collect();
    let path = item.rust_path.clone().unwrap_or_default();
    let row = Declaration { name: item.name.clone(), params, result: result.clone(), path }.row();
    load(builtin(row, args, result, span))
}
