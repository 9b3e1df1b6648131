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
    /// The key type is `Int`, `Str`, `Key`, a tuple of keys or an enum without fields.
    Map(Fill, Box<Type>, Box<Type>),
    /// A map with the fixed keys that `fields` gives for this number.
    FixedMap(usize),
    /// The inner type is neither optional nor `Any`.
    Optional(Box<Type>),
    Tuple(Vec<Type>),
    /// A record or an enum.
    Declared(&'static str),
    /// Anything that may be dynamic.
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

    pub fn optional(&self) -> Self {
        if matches!(self, Self::Optional(_) | Self::Any) {
            self.clone()
        } else {
            Self::Optional(self.clone().into())
        }
    }

    /// The types that this one is written with, such as the key and the value of a map.
    fn inner_types(&self) -> Vec<&Self> {
        match self {
            Self::List(_, inner) | Self::Optional(inner) => vec![inner],
            Self::Map(_, key, value) => vec![key, value],
            Self::Tuple(parts) => parts.iter().collect(),
            Self::Int
            | Self::Float
            | Self::Number
            | Self::Bool
            | Self::Str
            | Self::Key
            | Self::FixedMap(_)
            | Self::Declared(_)
            | Self::Any => Vec::new(),
        }
    }

    /// Whether it holds a record, an enum or a tuple, which must never meet a value of another type.
    pub fn is_never_dynamic(&self) -> bool {
        matches!(self, Self::Tuple(_) | Self::Declared(_))
            || self.inner_types().into_iter().any(Self::is_never_dynamic)
    }

    pub fn has_optional(&self) -> bool {
        matches!(self, Self::Optional(_)) || self.inner_types().into_iter().any(Self::has_optional)
    }

    /// Whether a program can declare this type without `any`.
    pub fn is_exact(&self) -> bool {
        !matches!(self, Self::Number | Self::Key | Self::FixedMap(_) | Self::Any)
            && self.inner_types().into_iter().all(Self::is_exact)
    }

    /// Whether every value of this type is also one of `goal`.
    pub fn fits(&self, goal: &Self) -> bool {
        let fill_fits = |own: &Fill, goal: &Fill| own == goal || *goal == Fill::MaybeEmpty;
        match (self, goal) {
            (_, Self::Any) => !self.is_never_dynamic(),
            (Self::Optional(inner), Self::Optional(goal)) => inner.fits(goal),
            (_, Self::Optional(goal)) => self.fits(goal),
            (Self::Tuple(parts), Self::Tuple(goals)) => {
                parts.len() == goals.len()
                    && parts.iter().zip(goals).all(|(part, goal)| part.fits(goal))
            }
            (Self::Int | Self::Float, Self::Number) | (Self::Int | Self::Str, Self::Key) => true,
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
        matches!(self, Self::Str | Self::FixedMap(_)).then_some(Self::Str)
    }

    /// The closest type that a program can declare, if there is one.
    pub fn spelled(&self) -> Option<String> {
        Some(match self {
            Self::Int => "int".to_owned(),
            Self::Float => "float".to_owned(),
            Self::Bool => "bool".to_owned(),
            Self::Str => "string".to_owned(),
            Self::List(_, element) => format!("[{}]", element.spelled()?),
            Self::Map(_, key, value) if **key != Self::Key => {
                format!("{{{}: {}}}", key.spelled()?, value.spelled()?)
            }
            Self::Optional(inner) => match inner.spelled()? {
                any if any == "any" => any,
                inner => format!("{inner}?"),
            },
            Self::Tuple(parts) => {
                format!(
                    "({})",
                    parts.iter().map(Self::spelled).collect::<Option<Vec<_>>>()?.join(", ")
                )
            }
            Self::Declared(name) => (*name).to_owned(),
            Self::Map(..) if self.is_never_dynamic() => return None,
            Self::Number | Self::Key | Self::Map(..) | Self::FixedMap(_) | Self::Any => {
                "any".to_owned()
            }
        })
    }
}

pub fn fields(shape: usize) -> Vec<(&'static str, Type)> {
    let tags = Type::list(Fill::MaybeEmpty, &Type::Str);
    match shape {
        0 => vec![("x", Type::Float), ("y", Type::Int)],
        1 => vec![("name", Type::Str), ("type", Type::Int), ("tags", tags)],
        _ => vec![("at", Type::FixedMap(0)), ("Owner", Type::FixedMap(1)), ("ok", Type::Bool)],
    }
}

impl Generator {
    /// A type in which lists and maps nest at most `depth` deep.
    pub(super) fn random_type(&mut self, depth: usize) -> Type {
        if self.features.data
            && self.out.chance(35)
            && let Some(ty) = self.data_type(depth)
        {
            return ty;
        }
        match self.out.below(if depth == 0 { 20 } else { 34 }) {
            0..=6 => Type::Int,
            7..=8 => Type::Float,
            9 => Type::Bool,
            10..=17 => Type::Str,
            18 => Type::Number,
            19 if self.features.dynamic_values => Type::Any,
            19 => Type::Bool,
            20..=22 if self.features.maps => Type::FixedMap(self.out.pick(&[0, 0, 1, 1, 2])),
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

    /// Literals of a key type. They differ, unless it is an enum with few cases.
    pub(super) fn sample_keys(&self, ty: &Type) -> [String; 3] {
        std::array::from_fn(|index| match ty {
            Type::Int => ["1", "2", "-5"][index].to_owned(),
            Type::Str => ["\"a\"", "\"b\"", "\"1 é\""][index].to_owned(),
            Type::Tuple(parts) => {
                let parts: Vec<_> =
                    parts.iter().map(|part| self.sample_keys(part)[index].clone()).collect();
                format!("({})", parts.join(", "))
            }
            Type::Declared(name) => {
                let cases = &self.declaration(name).cases;
                format!("{name}.{}", cases[(index + 1) % cases.len()].name)
            }
            _ => ["1", "\"b\"", "0"][index].to_owned(),
        })
    }

    pub(super) fn random_key_type(&mut self) -> Type {
        if self.features.data
            && self.out.chance(40)
            && let Some(ty) = self.data_key_type()
        {
            return ty;
        }
        if self.features.dynamic_values && self.out.chance(50) {
            return Type::Key;
        }
        self.out.pick(&[Type::Str, Type::Str, Type::Int])
    }
}
