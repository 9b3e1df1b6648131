//! The steps of a conversion between types that hold a `?`, or a part that is never dynamic.
//!
//! Such values have no dynamic form to pass through, so they are converted part by part. The
//! evaluator and codegen both follow [`Conversion::between`], and so raise the same errors.

use super::{Kinds, Type};

/// The outermost step of a conversion. Each pair is a type and the one that it is converted to.
pub enum Conversion<'a> {
    Nothing,
    /// There is no value to convert, as for the elements of `[]`.
    NoValue,
    /// Fails if the value is `None`, and converts it otherwise.
    Unwrap(&'a Type, &'a Type),
    /// Converts the value, which is never `None`, and makes it a `Some`.
    Wrap(&'a Type, &'a Type),
    /// Converts the value unless it is `None`. The first type may be dynamic, here and below.
    Optional(&'a Type, &'a Type),
    List(&'a Type, &'a Type),
    Map([&'a Type; 2], [&'a Type; 2]),
    Tuple(&'a [Type], &'a [Type]),
    /// Between a string and an indexed one, or between a list and a queue.
    Representation,
    /// Makes a value dynamic, a number an int-or-float, or an int a decimal.
    Widen,
    /// Checks a dynamic value or an int-or-float against a type without any structured part. For a
    /// decimal, it must be an int.
    Narrow,
    /// Fails with this message.
    Impossible(String),
}

impl<'a> Conversion<'a> {
    /// Whether a conversion between these types goes part by part.
    pub fn is_structural(from: &Type, to: &Type) -> bool {
        !to.is_dyn() && (is_structured(from) || is_structured(to))
    }

    pub fn between(from: &'a Type, to: &'a Type) -> Self {
        match (from, to) {
            _ if from.has_layout_of(to) => Self::Nothing,
            (Type::Never, _) => Self::NoValue,
            (Type::IndexedStr | Type::Queue(_), _) | (_, Type::IndexedStr | Type::Queue(_)) => {
                Self::Representation
            }
            (_, Type::Dyn(_)) | (Type::Int | Type::Float, Type::Number) => Self::Widen,
            (Type::Int, Type::Decimal) => Self::Widen,
            (Type::Dyn(_) | Type::Number, Type::Decimal) => Self::Narrow,
            (Type::Nullable(from), Type::Nullable(to)) => Self::Optional(from, to),
            (Type::Dyn(_), Type::Nullable(to)) => Self::Optional(from, to),
            (Type::Nullable(from), _) => Self::Unwrap(from, to),
            (_, Type::Nullable(to)) => Self::Wrap(from, to),
            (Type::Dyn(_), _) if !is_structured(to) => Self::Narrow,
            (Type::Number, Type::Int | Type::Float) => Self::Narrow,
            (Type::List(from), Type::List(to)) => Self::List(from, to),
            (Type::Dyn(_), Type::List(to)) => Self::List(from, to),
            (Type::Map(from_key, from), Type::Map(key, to)) => {
                Self::Map([from_key, from], [key, to])
            }
            (Type::Dyn(_), Type::Map(key, to)) => Self::Map([from, from], [key, to]),
            (Type::Tuple(from), Type::Tuple(to)) if from.len() == to.len() => Self::Tuple(from, to),
            (Type::Dyn(_), _) => {
                Self::Impossible(format!("expected {}, found a dynamic value", to.described()))
            }
            _ => {
                Self::Impossible(format!("expected {}, found {}", to.described(), from.described()))
            }
        }
    }

    /// Whether some value of the first type is not of the second, at any depth.
    pub fn may_fail(from: &Type, to: &Type) -> bool {
        match Conversion::between(from, to) {
            Conversion::Nothing
            | Conversion::NoValue
            | Conversion::Representation
            | Conversion::Widen => false,
            Conversion::Unwrap(..) | Conversion::Narrow | Conversion::Impossible(_) => true,
            _ if from.is_dyn() => true,
            Conversion::Wrap(from, to)
            | Conversion::Optional(from, to)
            | Conversion::List(from, to) => Self::may_fail(from, to),
            Conversion::Map(from, to) => {
                Self::may_fail(from[0], to[0]) || Self::may_fail(from[1], to[1])
            }
            Conversion::Tuple(from, to) => {
                from.iter().zip(to).any(|(from, to)| Self::may_fail(from, to))
            }
        }
    }

    /// The part of `from` that the conversion would make dynamic, though it has no dynamic form,
    /// with the kinds of the dynamic type.
    pub fn never_dynamic_part(from: &'a Type, to: &'a Type) -> Option<(&'a Type, Kinds)> {
        match Self::between(from, to) {
            Self::Widen => from.is_never_dynamic().then(|| (from, to.kinds())),
            Self::Unwrap(from, to)
            | Self::Wrap(from, to)
            | Self::Optional(from, to)
            | Self::List(from, to) => Self::never_dynamic_part(from, to),
            Self::Map(from, to) => {
                from.into_iter().zip(to).find_map(|(from, to)| Self::never_dynamic_part(from, to))
            }
            Self::Tuple(from, to) => {
                from.iter().zip(to).find_map(|(from, to)| Self::never_dynamic_part(from, to))
            }
            Self::Nothing
            | Self::NoValue
            | Self::Representation
            | Self::Narrow
            | Self::Impossible(_) => None,
        }
    }
}

fn is_structured(ty: &Type) -> bool {
    ty.is_never_dynamic() || ty.any(&|part| matches!(part, Type::Nullable(_)))
}
