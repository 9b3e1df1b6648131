//! Records and enums, and the choice of the other types of structured data.

use super::structures::STRUCTURES;
use crate::generate::NAMES;
use crate::generate::yap::Generator;
use crate::generate::yap::types::{Fill, Type};

/// Most of these are also names in Rust's prelude or in the support code. None is a variable's.
const TYPE_NAMES: [&str; 13] = [
    "Point", "Item", "Value", "Option", "String", "Box", "Vec", "Result", "Error", "Number", "Key",
    "Ok", "My_type",
];

const CASE_NAMES: [&str; 10] =
    ["Red", "Dot", "Some", "Self", "Ok", "Big_one", "BigOne", "Box", "Leaf", "X"];

pub type Field = (&'static str, Type);

#[derive(Clone)]
pub struct Declaration {
    pub name: &'static str,
    /// A record has one case, whose name is empty. An enum's first case does not hold the enum.
    pub cases: Vec<Case>,
}

#[derive(Clone)]
pub struct Case {
    pub name: &'static str,
    pub fields: Vec<Field>,
}

impl Declaration {
    pub fn record(name: &'static str, fields: Vec<Field>) -> Self {
        Self { name, cases: vec![Case { name: "", fields }] }
    }

    pub fn record_fields(&self) -> Option<&[Field]> {
        self.cases[0].name.is_empty().then_some(&self.cases[0].fields)
    }

    fn is_key(&self) -> bool {
        self.cases.iter().all(|case| case.fields.is_empty())
    }
}

impl Generator {
    pub fn declaration(&self, name: &str) -> &Declaration {
        self.declarations.iter().find(|declaration| declaration.name == name).unwrap()
    }

    pub fn choose_declarations(&mut self) {
        if self.out.chance(22) {
            let structure = &STRUCTURES[self.out.below(STRUCTURES.len())];
            let value_type = self.out.pick(&[Type::Int, Type::Str]);
            self.declarations.push((structure.declaration)(value_type.clone()));
            self.structure = Some((structure, value_type));
            return;
        }
        let names = &TYPE_NAMES[self.out.below(TYPE_NAMES.len() - 1)..];
        for name in &names[..self.out.pick(&[0, 0, 1, 1, 1, 2])] {
            let declaration = self.random_declaration(name);
            self.declarations.push(declaration);
        }
        // If the second type holds the first, this makes the two recur through each other.
        if let [first, second] = &mut self.declarations[..]
            && !first.is_key()
            && self.out.chance(30)
        {
            first
                .cases
                .last_mut()
                .unwrap()
                .fields
                .push(("other", Type::Declared(second.name).optional()));
        }
    }

    fn random_declaration(&mut self, name: &'static str) -> Declaration {
        let own = Type::Declared(name);
        let mut recursions =
            vec![own.optional(), own.optional(), Type::list(Fill::MaybeEmpty, &own)];
        recursions.extend(
            self.features.tuples.then(|| Type::Tuple(vec![Type::Int, own.clone()]).optional()),
        );
        recursions
            .extend(self.features.maps.then(|| Type::map(Fill::MaybeEmpty, &Type::Str, &own)));
        let mut declaration = if self.out.chance(55) {
            let count = self.out.pick(&[1, 2, 2, 3]);
            Declaration::record(name, self.random_fields(count))
        } else {
            let names = &CASE_NAMES[self.out.below(CASE_NAMES.len() - 2)..];
            let most_fields = self.out.pick(&[0, 2, 2]);
            let cases = names[..self.out.pick(&[1, 2, 2, 3, 3])].iter().map(|name| {
                let count = self.out.below(most_fields + 1);
                Case { name, fields: self.random_fields(count) }
            });
            Declaration { name, cases: cases.collect() }
        };
        if declaration.cases.len() > 1 {
            recursions.extend([own.clone(), own.clone(), Type::Tuple(vec![own, Type::Str])]);
        }
        if self.out.chance(25) {
            declaration.cases.last_mut().unwrap().fields.push(("rest", self.out.pick(&recursions)));
        }
        declaration
    }

    fn random_fields(&mut self, count: usize) -> Vec<Field> {
        let names = &NAMES[self.out.below(NAMES.len() - count)..];
        let is_declarable = |ty: &Type| ty.is_exact() || *ty == Type::Any;
        names[..count].iter().map(|name| (*name, self.type_such_that(is_declarable))).collect()
    }

    pub(super) fn type_such_that(&mut self, suits: impl Fn(&Type) -> bool) -> Type {
        std::iter::repeat_with(|| self.random_type(1)).find(suits).unwrap()
    }

    pub fn write_declarations(&mut self) {
        let spelled = |(name, ty): &Field| format!("{name}: {}", ty.spelled().unwrap());
        for declaration in &self.declarations {
            if let Some(fields) = declaration.record_fields() {
                self.out.line(format!("- record: {}\n  fields:", declaration.name));
                fields.iter().for_each(|field| self.out.line(format!("    - {}", spelled(field))));
                continue;
            }
            self.out.line(format!("- enum: {}\n  cases:", declaration.name));
            for Case { name, fields } in &declaration.cases {
                let fields: Vec<_> = fields.iter().map(spelled).collect();
                self.out.line(format!("    - {}", with_arguments(name, &fields)));
            }
        }
    }

    /// A record, an enum, a tuple or an optional type, if the program may have one.
    pub fn data_type(&mut self, depth: usize) -> Option<Type> {
        let inner = |this: &mut Self| match depth {
            0 => this.out.pick(&[
                Type::Int,
                Type::Int,
                Type::Str,
                Type::Str,
                Type::Float,
                Type::Bool,
            ]),
            _ => this.random_type(depth - 1),
        };
        match self.out.below(7) {
            0..=2 if !self.declarations.is_empty() => {
                let ty = Type::Declared(self.out.pick(&self.declarations).name);
                Some(if self.features.optionals && self.out.chance(20) {
                    ty.optional()
                } else {
                    ty
                })
            }
            3..=4 if self.features.optionals => Some(inner(self).optional()),
            5..=6 if self.features.tuples => {
                Some(Type::Tuple((0..self.out.pick(&[2, 2, 2, 3])).map(|_| inner(self)).collect()))
            }
            _ => None,
        }
    }

    pub fn data_key_type(&mut self) -> Option<Type> {
        let enums = self.declarations.iter().filter(|declaration| declaration.is_key());
        let mut options: Vec<_> =
            enums.map(|declaration| Type::Declared(declaration.name)).collect();
        if self.features.tuples {
            let first = options.first().cloned().unwrap_or(Type::Int);
            options
                .extend([Type::Str, Type::Int].map(|last| Type::Tuple(vec![first.clone(), last])));
        }
        (!options.is_empty()).then(|| self.out.pick(&options))
    }

    /// Whether a value must now be as small as its type allows, so that a recursive one ends.
    pub fn is_deep_in_constructors(&self) -> bool {
        self.constructor_depth > 1
    }

    /// A call of a constructor, whose arguments `argument` writes.
    pub fn construction(
        &mut self,
        type_name: &str,
        argument: &dyn Fn(&mut Self, &Type) -> String,
    ) -> String {
        let cases = self.declaration(type_name).cases.clone();
        let case =
            if self.is_deep_in_constructors() { cases[0].clone() } else { self.out.pick(&cases) };
        let mut fields = case.fields;
        let positional =
            if self.out.chance(60) { fields.len() } else { self.out.below(fields.len() + 1) };
        self.out.random.shuffle(&mut fields[positional..]);
        let mut arguments = Vec::new();
        self.constructor_depth += 1;
        for (index, (name, ty)) in fields.iter().enumerate() {
            let may_be_left_out = matches!(ty, Type::Optional(_))
                && (index >= positional || index + 1 == fields.len());
            if may_be_left_out && self.out.chance(40) {
                continue;
            }
            let is_converted = ty.optional() == Type::Float.optional() && self.out.chance(30);
            let value = argument(self, if is_converted { &Type::Int } else { ty });
            arguments.push(if index < positional { value } else { format!("{name}: {value}") });
        }
        self.constructor_depth -= 1;
        let dot = if case.name.is_empty() { "" } else { "." };
        let path = format!("{type_name}{dot}{}", case.name);
        if fields.is_empty() { path } else { format!("{path}({})", arguments.join(", ")) }
    }
}

/// `name(a, b)`, or the name alone if there are no arguments.
pub fn with_arguments(name: &str, arguments: &[String]) -> String {
    if arguments.is_empty() { name.to_owned() } else { format!("{name}({})", arguments.join(", ")) }
}
