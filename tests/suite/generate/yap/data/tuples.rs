//! Unpacking, in `set` and in `for`.

use super::comprehensions::Source;
use crate::generate::yap::types::{Fill, Type};
use crate::generate::yap::{Generator, Place};

impl Generator {
    /// A name for a value of this type, or mostly a pattern of names if it is a tuple. Returns the
    /// text and the variables.
    pub(super) fn binding(
        &mut self,
        ty: &Type,
        name: fn(&mut Self) -> String,
    ) -> (String, Vec<Place>) {
        let mut variables = Vec::new();
        (self.add_binding(ty, name, &mut variables), variables)
    }

    fn add_binding(
        &mut self,
        ty: &Type,
        name: fn(&mut Self) -> String,
        variables: &mut Vec<Place>,
    ) -> String {
        if let Type::Tuple(parts) = ty
            && self.out.chance(75)
        {
            let parts: Vec<_> =
                parts.iter().map(|part| self.add_binding(part, name, variables)).collect();
            return format!("({})", parts.join(", "));
        }
        let mut text = name(self);
        if variables.iter().any(|variable| variable.text == text) {
            text = self.numbered_name("v");
        }
        variables.push(Place { text: text.clone(), ty: ty.clone() });
        text
    }

    /// Sets new variables and existing targets from a tuple or a list.
    pub(super) fn unpack(&mut self) {
        let known = self.target(|place| matches!(place.ty, Type::Tuple(_)));
        let (value, parts) = match (known, self.out.below(6)) {
            (Some(Place { text, ty: Type::Tuple(parts) }), 0..=3) => (text, parts),
            (_, 4) => {
                let element = self.random_type(0);
                (self.pattern(&["[T, T]", "repeat(T, 2)"], &element, 1), vec![element; 2])
            }
            _ => {
                let parts = vec![self.random_type(1), self.random_type(0)];
                (self.expr(&Type::Tuple(parts.clone()), 2), parts)
            }
        };
        let (mut targets, mut variables) = (Vec::new(), Vec::new());
        for ty in &parts {
            let old = self.target(|place| place.ty == *ty).filter(|_| self.out.chance(40));
            targets.push(match old {
                Some(old) => old.text,
                None => self.add_binding(ty, Self::unused_name, &mut variables),
            });
        }
        self.set(&format!("({})", targets.join(", ")), &value);
        self.variables.extend(variables);
    }

    pub(super) fn swap(&mut self) {
        let first = self.some_target();
        let second = self.target(|place| place.ty == first.ty && place.text != first.text);
        let (a, b) = (&first.text, &second.unwrap_or_else(|| self.new_target(&first.ty)).text);
        self.set(&format!("({a}, {b})"), &format!("({b}, {a})"));
    }

    pub(super) fn for_with_pattern(&mut self) {
        let source = if self.out.chance(75) {
            self.pairs(Fill::MaybeEmpty, 1)
        } else {
            let item = self.random_type(1);
            Source { text: self.list_comprehension(Fill::MaybeEmpty, &item, 1), item }
        };
        let (pattern, variables) = self.binding(&source.item, Self::unused_name);
        self.out.line(format!("- for: {pattern} in {}", source.text));
        self.loop_body(|this| {
            this.variables.extend(variables.clone());
            if this.out.chance(40) {
                // The loop visits what its source held at the start, even if this changes it.
                let variable = this.out.pick(&this.variables);
                this.change(variable);
            }
            this.print_uses(&variables);
            this.block();
        });
    }

    /// Prints an expression that relies on the type of each place.
    pub(super) fn print_uses(&mut self, places: &[Place]) {
        let uses: Vec<_> = places.iter().map(|place| self.use_of(place)).collect();
        match &uses[..] {
            [] => {}
            [only] => self.print(only),
            _ => self.print(&format!("({})", uses.join(", "))),
        }
    }
}
