//! The choice of an expression that uses structured data, and the holes of templates.

use super::patterns;
use crate::generate::yap::Generator;
use crate::generate::yap::types::{Fill, Type};

impl Type {
    /// Whether `<` and `sorted` apply.
    pub(super) fn is_ordered(&self) -> bool {
        let is_ordered_part = |part: &Self| *part == Self::Bool || part.is_ordered();
        match self {
            Self::Int | Self::Float | Self::Number | Self::Str => true,
            Self::List(_, element) => is_ordered_part(element),
            Self::Tuple(parts) => parts.iter().all(is_ordered_part),
            Self::Bool
            | Self::Key
            | Self::Map(..)
            | Self::FixedMap(_)
            | Self::Optional(_)
            | Self::Declared(_)
            | Self::Any => false,
        }
    }

    /// Whether `==` applies to every two values.
    fn is_comparable(&self) -> bool {
        match self {
            Self::Optional(inner) => inner.is_comparable(),
            Self::Tuple(parts) => parts.iter().all(Self::is_comparable),
            other => !matches!(other, Self::Key | Self::Any),
        }
    }
}

impl Generator {
    /// An expression in which operations nest at most `depth` deep, which is not 0.
    pub fn data_operation(&mut self, ty: &Type, depth: usize) -> Option<String> {
        Some(match (self.out.below(12), ty) {
            (0..=2, _) => self.pattern(patterns::SUBJECT, ty, depth),
            (3, _) if ty.is_ordered() => self.pattern(patterns::ORDERED_SUBJECT, ty, depth),
            (4, _) => self.changed_in_passing(ty, depth)?,
            (5..=6, Type::Bool | Type::Str | Type::Int) if self.features.optionals => {
                self.guarded(ty)?
            }
            (7, Type::Bool) => {
                let subject = self.type_such_that(Type::is_ordered);
                self.pattern(patterns::COMPARISON, &subject, depth)
            }
            (8, Type::Bool) => {
                let subject = self.type_such_that(Type::is_comparable);
                self.pattern(patterns::EQUALITY, &subject, depth)
            }
            (9, Type::Bool) if self.features.usual_precedence => {
                self.any_pattern(patterns::USUAL_BOOL, depth)
            }
            (_, Type::Int) => self.any_pattern(patterns::INT, depth),
            (_, Type::Float) => self.any_pattern(patterns::FLOAT, depth),
            (_, Type::Number) => self.any_pattern(patterns::NUMBER, depth),
            (_, Type::Bool) => self.any_pattern(patterns::BOOL, depth),
            (_, Type::Str) => self.any_pattern(patterns::STRING, depth),
            (_, Type::List(Fill::Full, element)) => {
                self.pattern(patterns::FULL_LIST, element, depth)
            }
            (_, Type::List(Fill::MaybeEmpty, element)) => {
                self.pattern(patterns::LIST, element, depth)
            }
            (_, Type::Map(Fill::MaybeEmpty, key, value)) => {
                self.map_comprehension(key, value, depth)
            }
            _ => return None,
        })
    }

    /// A value of this type, or `None`.
    pub fn optional_operation(&mut self, ty: &Type, depth: usize) -> String {
        match ty {
            Type::Int if self.out.chance(30) => self.any_pattern(&["parse_int(S)"], depth),
            Type::Float if self.out.chance(30) => self.any_pattern(&["parse_float(S)"], depth),
            _ => self.pattern(patterns::OPTIONAL, ty, depth),
        }
    }

    /// A hole such as `{total:>8,}`.
    pub fn formatted_hole(&mut self) -> String {
        let (ty, endings): (Type, &[&str]) = match self.out.below(6) {
            0..=1 => (Type::Int, &["", ",", "x", ".1", ",.2f"]),
            2 => (Type::Float, &["", ",", ".0", ".2f", ",.1"]),
            3 => (Type::Number, &["", ",", ".1"]),
            _ => (self.random_type(1), &[""]),
        };
        let mut value = self.expr(&ty, 1);
        if value.contains(['"', '{', ':']) {
            value = if ty == Type::Int { "-1234567" } else { "9876.5" }.to_owned();
        }
        let (alignment, ending) = (self.out.pick(&["", "", "<", ">", "^"]), self.out.pick(endings));
        let may_pad_with_zeros = ty.is_number() && !ending.contains(',');
        let width = match self.out.below(4) {
            0 if may_pad_with_zeros => "07",
            1 if !ending.is_empty() => "",
            _ => self.out.pick(&["1", "6", "13"]),
        };
        format!("{{{value}:{alignment}{width}{ending}}}")
    }

    /// Compares or sorts values that have parts.
    pub(super) fn ordering(&mut self) {
        let first = self.out.pick(&[Type::Int, Type::Number, Type::Float, Type::Bool, Type::Str]);
        let subject = match self.out.below(4) {
            0 => Type::list(Fill::MaybeEmpty, &first),
            _ => Type::Tuple(vec![first, self.type_such_that(Type::is_ordered)]),
        };
        let options = self.out.pick(&[patterns::COMPARISON, patterns::ORDERED_SUBJECT]);
        let value = self.pattern(options, &subject, 1);
        let list = self.pattern(&["sorted([T, T, T])", "max([T, T])", "T == T"], &subject, 1);
        self.print(&format!("({value}, {list})"));
    }
}
