//! `inout` arguments and loops.

use crate::generate::yap::types::{Fill, Type};
use crate::generate::yap::{Generator, Place};

impl Generator {
    /// Sets a new variable, and returns a place of this type: the variable, or a part of it.
    pub fn new_target(&mut self, ty: &Type) -> Place {
        let (whole, step) = match self.out.below(8) {
            0 => (Type::list(Fill::Full, ty), "[0]"),
            1 if self.features.maps => (Type::map(Fill::Full, &Type::Str, ty), ".a"),
            2 if self.features.tuples => (Type::Tuple(vec![Type::Str, ty.clone()]), "[1]"),
            _ => (ty.clone(), ""),
        };
        let (value, name) = (self.expr(&whole, 1), self.unused_name());
        self.set(&name, &value);
        self.bind(&name, whole);
        Place { text: name + step, ty: ty.clone() }
    }

    pub(super) fn some_target(&mut self) -> Place {
        self.target(|_| true).unwrap_or_else(|| {
            let ty = self.random_type(1);
            self.new_target(&ty)
        })
    }

    /// Changes a target in the middle of an expression, which tests the order of evaluation.
    pub(super) fn changed_in_passing(&mut self, ty: &Type, depth: usize) -> Option<String> {
        let (target, value) =
            (self.target(|place| place.ty == *ty)?.text, self.expr(ty, depth - 1));
        let function = if *ty == Type::Int && self.out.chance(70) { "bump" } else { "replaced" };
        Some(format!("{function}({target}, {value})"))
    }

    pub(super) fn inout_call(&mut self) {
        let target = self.some_target();
        let Place { text, ty } = &target;
        // A plain argument is a copy, even if it is the target itself.
        let value = if self.out.chance(30) { text.clone() } else { self.expr(ty, 1) };
        match (ty, self.out.below(4)) {
            (_, 0) => {
                let other = self.target(|place| place.ty == *ty && place.root() != target.root());
                let other = other.unwrap_or_else(|| self.new_target(ty));
                self.call(&format!("exchange({text}, {})", other.text));
            }
            (Type::List(..), 1..=2) => self.call(&format!("extend_by({text}, {value})")),
            (Type::Int, 1..=2) => self.print(&format!("{text} + bump({text}, {value}) + {text}")),
            (Type::Optional(inner), 1) if **inner == Type::Int => {
                self.call(&format!("tally({text}, 2)"))
            }
            (Type::Optional(_), 1..=2) => self.print(&format!("take_from({text})")),
            _ => self.print(&format!("({text}, replaced({text}, {value}), {text})")),
        }
    }

    /// Writes a statement that only a record's fields allow, if it has the fields for one.
    pub(super) fn use_fields(&mut self, record: &Place, type_name: &str) -> bool {
        let (fields, can_part) = (self.fields_of(record, type_name), self.has_only_fields(record));
        let (mut statements, int) = (Vec::new(), self.expr(&Type::Int, 1));
        for (index, Place { text, ty }) in fields.iter().enumerate() {
            if ty.optional() == Type::Float.optional() {
                statements.push(format!("- set:\n  - {text}: {int}"));
                statements.push(format!("- print: replaced({text}, {int})"));
            }
            if matches!(ty, Type::List(_, element) if **element == Type::Float) {
                statements.push(format!("- call: push({text}, {int})"));
                statements.push(format!("- call: extend_by({text}, [{int}])"));
            }
            if *ty == record.ty.optional() {
                let step = text.rsplit('.').next().unwrap();
                let walk = format!(
                    "- while: @ != None\n  do:\n    - print: @\n    - set:\n      - @: @.{step}"
                );
                statements.push(format!("- set:\n  - @: {}\n{walk}", record.text));
            }
            for other in fields[..index].iter().filter(|other| can_part && other.ty == *ty) {
                statements.push(format!("- call: exchange({text}, {})", other.text));
            }
        }
        if statements.is_empty() {
            return false;
        }
        let statement = self.out.pick(&statements);
        self.write_script(&statement);
        self.print(&record.text);
        true
    }

    /// Whether every step of the place is a field of a record, as two targets in it need.
    fn has_only_fields(&self, place: &Place) -> bool {
        let mut places = self.variables.clone();
        while let Some(Place { text, ty }) = places.pop() {
            if text == place.text {
                return true;
            } else if let (Type::Declared(name), true) = (&ty, place.text.starts_with(&text)) {
                places.extend(self.fields_of(&Place { text, ty: ty.clone() }, name));
            }
        }
        false
    }

    fn fields_of(&self, record: &Place, type_name: &str) -> Vec<Place> {
        let fields = self.declaration(type_name).record_fields().unwrap_or_default().iter();
        fields
            .map(|(name, ty)| Place { text: format!("{}.{name}", record.text), ty: ty.clone() })
            .collect()
    }

    pub(super) fn inout_loop(&mut self) {
        let known = self.target(|place| matches!(place.ty, Type::List(..)));
        let list = known.unwrap_or_else(|| {
            let element = self.random_type(1);
            self.new_target(&Type::list(Fill::Full, &element))
        });
        // The body may mention the list's variable only through the other fields of a record.
        let mut visible = Vec::new();
        for variable in self.variables.iter().filter(|variable| variable.text == list.root()) {
            if let Type::Declared(type_name) = variable.ty {
                let on_the_way = list.text.split(['.', '[']).take(2).collect::<Vec<_>>().join(".");
                visible.extend(
                    self.fields_of(variable, type_name)
                        .into_iter()
                        .filter(|it| it.text != on_the_way),
                );
            }
        }
        let outer = self.variables.clone();
        self.variables.retain(|variable| variable.root() != list.root());
        self.hidden_names.push(list.root().to_owned());
        let element = Place { text: self.random_name(), ty: list.ty.item().unwrap() };
        visible.push(element.clone());
        self.out.line(format!("- for: inout {} in {}", element.text, list.text));
        self.seeing(&visible, |this| {
            this.loop_body(|this| {
                this.change(element);
                this.block();
            });
        });
        self.hidden_names.pop();
        self.variables = outer;
        self.print(&list.text);
    }
}
