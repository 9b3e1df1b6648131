//! Matches the types of a call's operands against the patterns in a built-in's row.

use super::limit_depth;
use super::operators::key_type;
use crate::builtins::{Builtin, Overload, Passing, Pattern};
use crate::hir::{Kinds, Type};
use crate::ir::{Expr, Notation};

/// The types that the operands of one call give to the variables `T`, `U` and `K`.
#[derive(Default)]
pub struct Bindings {
    t: Type,
    u: Type,
    k: Type,
}

impl Bindings {
    pub fn of<'t>(overload: &Overload, operands: impl IntoIterator<Item = &'t Type>) -> Self {
        let mut bindings = Self::default();
        for (index, ty) in operands.into_iter().enumerate() {
            bindings.bind(overload.pattern(index), ty);
        }
        bindings
    }

    fn bind(&mut self, pattern: Pattern, given: &Type) {
        match (pattern, given) {
            (Pattern::T | Pattern::Bounded(_), _) => self.t = self.t.join(given),
            (Pattern::U, _) => self.u = self.u.join(given),
            (Pattern::K, _) => {
                self.k = self.k.join(&given.without_null().as_key().unwrap_or_default())
            }
            (Pattern::List(item) | Pattern::KeysOf(item), _) => {
                self.bind(*item, given.inner().unwrap_or(&Type::ANY))
            }
            (Pattern::Map, Type::Map(key, value)) => {
                (self.k, self.t) = (self.k.join(key), self.t.join(value));
            }
            (Pattern::Map, Type::Dyn(_)) => {
                (self.k, self.t) = (self.k.join(&Type::Dyn(Kinds::KEY)), Type::ANY);
            }
            _ => {}
        }
    }

    /// Whether `T` is of the class that the overload needs it to be.
    pub fn are_within_bounds(&self, overload: &Overload) -> bool {
        overload.operands.iter().all(|operand| !matches!(operand.pattern, Pattern::Bounded(class) if !(class.contains)(&self.t)))
    }

    /// The type in which operand `index`, whose type is `given`, is passed.
    pub fn operand(&self, overload: &Overload, index: usize, given: &Type) -> Type {
        match overload.pattern(index) {
            // A value that is stored in a collection gains a level of nesting, so its depth is
            // limited here.
            Pattern::Of(_) if overload.passing(index) == Passing::Own => limit_depth(given.clone()),
            // A list that is always empty is a `Vec<i64>` already, and its type can stay open.
            Pattern::List(Pattern::Int) if given.inner() == Some(&Type::Never) => given.clone(),
            Pattern::List(Pattern::AnyOf(_)) | Pattern::KeysOf(Pattern::AnyOf(_)) => {
                Type::list(Type::Dyn(given.inner().map_or(Kinds::ANY, Type::kinds)))
            }
            pattern => self.instantiate(pattern, given),
        }
    }

    /// The type that a pattern stands for. `given` is the type of the operand itself or, for a
    /// result, of the first operand.
    pub fn instantiate(&self, pattern: Pattern, given: &Type) -> Type {
        match pattern {
            Pattern::Int => Type::Int,
            Pattern::Float => Type::Float,
            Pattern::Number => Type::Number,
            Pattern::Bool => Type::Bool,
            Pattern::Decimal => Type::Decimal,
            Pattern::Date => Type::Date,
            Pattern::Str | Pattern::NonEmptyLiteral | Pattern::Regex => Type::Str,
            Pattern::Null => Type::Null,
            Pattern::Sized(width) => Type::Sized(width),
            Pattern::Memory => Type::Memory,
            Pattern::Nothing => Type::Unit,
            Pattern::Declared(ty) => ty.clone(),
            Pattern::Any | Pattern::Dynamic | Pattern::Rest | Pattern::ForeignKey => Type::ANY,
            Pattern::AnyOf(kinds) => Type::Dyn(kinds),
            Pattern::T | Pattern::Bounded(_) => self.t.clone(),
            Pattern::U => self.u.clone(),
            Pattern::Pair(first, second) => Type::Tuple(
                [self.instantiate(*first, given), self.instantiate(*second, given)].into(),
            ),
            Pattern::Groups => Type::map(self.k.clone(), Type::list(self.t.clone())),
            Pattern::K => self.k.clone(),
            Pattern::List(Pattern::Of(_)) | Pattern::KeysOf(Pattern::Of(_)) => {
                Type::list(given.inner().cloned().unwrap_or(Type::ANY))
            }
            Pattern::List(item) | Pattern::KeysOf(item) => {
                Type::list(self.instantiate(*item, given))
            }
            Pattern::Map => Type::map(self.k.clone(), self.t.clone()),
            Pattern::Nullable(inner) => self.instantiate(*inner, given).join(&Type::Null),
            // The builder knows what an array holds, and passes that as `given`.
            Pattern::Of(_)
            | Pattern::Printable
            | Pattern::Element
            | Pattern::First
            | Pattern::FirstAsGiven => given.clone(),
        }
    }
}

/// Whether the pattern takes an operand of this type without converting it to another kind.
///
/// `checked` holds the kinds that the operand can have once it has passed the row's check. With
/// them `abs(v)` takes the overload for ints, if `v` is an int or a string.
pub fn suits(
    pattern: Pattern,
    operand: &Expr,
    ty: &Type,
    checked: Option<Kinds>,
    first: &Type,
) -> bool {
    let is = |plain: Type| *ty == plain || checked == Some(plain.kinds());
    match pattern {
        Pattern::Int => is(Type::Int),
        Pattern::Float => is(Type::Float),
        Pattern::Number => is(Type::Int) || is(Type::Number),
        Pattern::Decimal => *ty == Type::Decimal,
        Pattern::Date => *ty == Type::Date,
        Pattern::Regex => operand.notation == Notation::Regex,
        Pattern::Bool => is(Type::Bool),
        Pattern::Str => is(Type::Str),
        Pattern::Null => *ty == Type::Null,
        Pattern::Sized(width) => *ty == Type::Sized(width),
        Pattern::Memory => *ty == Type::Memory,
        Pattern::Declared(declared) => ty == declared,
        Pattern::Dynamic => ty.is_dyn(),
        Pattern::Of(class) => (class.contains)(ty),
        Pattern::Bounded(class) => ty.kinds().meets(class.kinds),
        Pattern::NonEmptyLiteral => operand.as_text().is_some_and(|text| !text.is_empty()),
        Pattern::ForeignKey => {
            matches!(first, Type::Map(key, _) if **key != Type::Never && !key.is_dyn() && **key != key_type(operand) && !key.is_never_dynamic() && !ty.is_never_dynamic())
        }
        Pattern::List(pattern) | Pattern::KeysOf(pattern) => {
            matches!(ty, Type::List(item) if **item == Type::Never || suits(*pattern, operand, item, None, first))
        }
        Pattern::Map => matches!(ty, Type::Map(..)),
        Pattern::Any
        | Pattern::AnyOf(_)
        | Pattern::Rest
        | Pattern::T
        | Pattern::U
        | Pattern::K
        | Pattern::Element => true,
        // The builder decides this one, since it depends on what arrays hold.
        Pattern::Printable => true,
        Pattern::Nothing
        | Pattern::Pair(..)
        | Pattern::Groups
        | Pattern::Nullable(_)
        | Pattern::First
        | Pattern::FirstAsGiven => false,
    }
}

/// The type that a collection must have so that a built-in can change it with these arguments:
/// `push` of a float turns `[int]` into `[int or float]`.
pub fn widened_target(builtin: &Builtin, target: &Type, args: &[Expr]) -> Type {
    if let Type::Nullable(_) = target {
        return target.map_parts(|inner| widened_target(builtin, inner, args));
    }
    let takes_target = |overload: &&Overload| {
        matches!(
            (overload.pattern(0), target),
            (Pattern::List(_), Type::List(_)) | (Pattern::Map, Type::Map(..))
        )
    };
    builtin.overloads.iter().find(takes_target).map_or_else(
        || target.clone(),
        |overload| {
            let operands = [target].into_iter().chain(args.iter().map(|arg| &arg.ty));
            Bindings::of(overload, operands).instantiate(overload.pattern(0), target)
        },
    )
}
