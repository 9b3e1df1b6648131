//! Builds the nodes that lead from the host's values to YAP's and back.

use crate::builtins::Builtin;
use crate::builtins::declared::{HOST_KEYS, HOST_VALUES};
use crate::ir::{BuiltinCall, Expr, ExprKind, Op, Type};
use crate::source::Span;
use crate::types::Host;

/// What YAP sees in a value that may have a host type.
pub fn load(value: Expr) -> Expr {
    if !value.ty.has_host_part() {
        return value;
    }
    let (ty, span, is_in_place) = (value.ty.seen_by_yap(), value.span, value.ty.is_read_in_place());
    let is_view = is_in_place && matches!(ty, Type::Str | Type::List(_));
    Expr::op(if is_view { Op::View } else { Op::Load }, vec![value], ty, span)
        .checked_if(!is_in_place)
}

/// Undoes [`load`].
pub fn host_value(value: Expr) -> Expr {
    if is_loaded(&value) { value.into_args().remove(0) } else { value }
}

pub fn is_loaded(value: &Expr) -> bool {
    value.is(&Op::Load) || value.is(&Op::View)
}

/// The host's list or map as one whose elements can be reached. Any other value stays as it is.
pub fn opened(value: Expr) -> Expr {
    let ty = match value.ty.as_host() {
        Some(Host::List(item)) => Type::list(item.clone()),
        Some(Host::Map(key, value)) => Type::map(key.clone(), value.clone()),
        Some(Host::Number(_) | Host::Text) | None => return value,
    };
    let span = value.span;
    Expr::op(Op::View, vec![value], ty, span)
}

/// Converts one of YAP's values to a host type. An error is reported at `span`.
pub fn save(value: Expr, ty: &Type, span: Span) -> Expr {
    if !ty.has_host_part() {
        return value;
    }
    let always_fits = match (ty.without_null().as_host(), &value.kind) {
        (Some(Host::Text), _) | (_, ExprKind::Op(Op::Null, _)) => true,
        (Some(Host::Number(number)), ExprKind::Int(literal)) => number.holds(*literal),
        _ => false,
    };
    Expr::op(Op::Save, vec![value], ty.clone(), span).checked_if(!always_fits)
}

/// A call of a row that has one overload.
pub fn builtin(builtin: &'static Builtin, args: Vec<Expr>, ty: Type, span: Span) -> Expr {
    let call = BuiltinCall { builtin, overload: &builtin.overloads[0], uses_shared_data: false };
    Expr::op(Op::Builtin(call), args, ty, span).checked_if(call.overload.can_fail)
}

/// If this lists the keys or the values of the host's map, which part of each entry that is.
pub fn part_of_entries(list: &Expr) -> Option<usize> {
    [&HOST_KEYS, &HOST_VALUES].into_iter().position(|row| list.args_of(row).is_some())
}
