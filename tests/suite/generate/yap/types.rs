//! What the generator knows about a value.

use super::Generator;

#[derive(Clone, PartialEq)]
pub enum Type {
    Int,
    Float,
    /// An int or a float.
    Number,
    Bool,
    Str,
    /// An int or a string.
    Key,
    List(Fill, Box<Type>),
    /// The key type is `Int`, `Str` or `Key`.
    Map(Fill, Box<Type>, Box<Type>),
    /// A map with the fixed keys that `fields` gives for this number.
    Record(usize),
    Any,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Fill {
    /// A list that has an element, or a map that has the first of its `sample_keys`.
    Full,
    MaybeEmpty,
}

impl Type {
    pub fn list(fill: Fill, element: &Self) -> Self {
        Self::List(fill, element.clone().into())
    }

    pub fn map(fill: Fill, key: &Self, value: &Self) -> Self {
        Self::Map(fill, key.clone().into(), value.clone().into())
    }

    /// Whether every value of this type is also one of `goal`.
    pub fn fits(&self, goal: &Self) -> bool {
        let fill_fits = |own: &Fill, goal: &Fill| own == goal || *goal == Fill::MaybeEmpty;
        match (self, goal) {
            (_, Self::Any)
            | (Self::Int | Self::Float, Self::Number)
            | (Self::Int | Self::Str, Self::Key) => true,
            (Self::List(fill, element), Self::List(goal_fill, goal_element)) => {
                fill_fits(fill, goal_fill) && element.fits(goal_element)
            }
            (Self::Map(fill, key, value), Self::Map(goal_fill, goal_key, goal_value)) => {
                fill_fits(fill, goal_fill) && key == goal_key && value.fits(goal_value)
            }
            _ => self == goal,
        }
    }

    pub fn is_number(&self) -> bool {
        self.fits(&Self::Number)
    }

    /// Whether `+` applies to two values of this type.
    pub fn can_add(&self) -> bool {
        self.is_number() || matches!(self, Self::Str | Self::List(..))
    }

    /// The type of what `for` visits, if it applies.
    pub fn item(&self) -> Option<Self> {
        if let Self::List(_, item) | Self::Map(_, item, _) = self {
            return Some((**item).clone());
        }
        matches!(self, Self::Str | Self::Record(_)).then_some(Self::Str)
    }

    /// Literals of this key type.
    pub fn sample_keys(&self) -> [&'static str; 3] {
        if *self == Self::Int {
            ["1", "2", "-5"]
        } else if *self == Self::Str {
            ["\"a\"", "\"b\"", "\"1 é\""]
        } else {
            ["1", "\"b\"", "0"]
        }
    }

    /// The closest type that a program can declare.
    pub fn spelled(&self) -> String {
        match self {
            Self::Int => "int".to_owned(),
            Self::Float => "float".to_owned(),
            Self::Bool => "bool".to_owned(),
            Self::Str => "string".to_owned(),
            Self::List(_, element) => format!("[{}]", element.spelled()),
            Self::Map(_, key, value) if **key != Self::Key => {
                format!("{{{}: {}}}", key.spelled(), value.spelled())
            }
            Self::Number | Self::Key | Self::Map(..) | Self::Record(_) | Self::Any => {
                "any".to_owned()
            }
        }
    }
}

pub fn fields(record: usize) -> Vec<(&'static str, Type)> {
    let tags = Type::list(Fill::MaybeEmpty, &Type::Str);
    match record {
        0 => vec![("x", Type::Float), ("y", Type::Int)],
        1 => vec![("name", Type::Str), ("type", Type::Int), ("tags", tags)],
        _ => vec![("at", Type::Record(0)), ("Owner", Type::Record(1)), ("ok", Type::Bool)],
    }
}

impl Generator {
    /// A type in which lists and maps nest at most `depth` deep.
    pub(super) fn random_type(&mut self, depth: usize) -> Type {
        match self.out.below(if depth == 0 { 20 } else { 34 }) {
            0..=6 => Type::Int,
            7..=8 => Type::Float,
            9 => Type::Bool,
            10..=17 => Type::Str,
            18 => Type::Number,
            19 if self.features.dynamic_values => Type::Any,
            19 => Type::Bool,
            20..=22 if self.features.maps => Type::Record(self.out.pick(&[0, 0, 1, 1, 2])),
            _ => {
                let (fill, element) = (self.random_fill(), self.random_type(depth - 1));
                self.collection_of(fill, &element)
            }
        }
    }

    pub(super) fn collection_of(&mut self, fill: Fill, element: &Type) -> Type {
        if !self.features.maps || self.out.chance(50) {
            Type::list(fill, element)
        } else {
            Type::map(fill, &self.random_key_type(), element)
        }
    }

    pub(super) fn random_fill(&mut self) -> Fill {
        self.out.pick(&[Fill::Full, Fill::MaybeEmpty])
    }

    pub(super) fn random_key_type(&mut self) -> Type {
        if self.features.dynamic_values && self.out.chance(50) {
            return Type::Key;
        }
        self.out.pick(&[Type::Str, Type::Str, Type::Int])
    }
}
