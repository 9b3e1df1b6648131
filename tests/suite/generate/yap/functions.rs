//! Definitions and calls of functions.

use super::types::Type;
use super::{Context, Generator, NAMES, Place};

#[derive(Clone)]
pub struct Function {
    name: String,
    /// Whether a first parameter, `fuel`, bounds the depth of a recursion.
    is_recursive: bool,
    parameters: Vec<Type>,
    result: Option<Type>,
}

impl Generator {
    pub(super) fn function(&mut self, index: usize) {
        let stem = self.out.pick(&["f", "a", "self", "main", "Total", "type"]);
        let mut parameters: Vec<_> = (0..self.out.below(3)).map(|_| self.random_type(2)).collect();
        let searches = self.out.chance(40);
        if searches {
            parameters.insert(0, self.iterable_type());
        }
        let result = match parameters.first() {
            Some(first) if self.out.chance(60) => Some(first.clone()),
            _ => self.out.chance(80).then(|| self.random_type(2)),
        };
        let name = format!("{stem}{}", ["", "_"][index]);
        let function = Function { name, is_recursive: self.out.chance(25), parameters, result };

        let names = &NAMES[self.out.below(NAMES.len() - 3)..];
        self.variables = (names.iter().zip(function.parameters.clone()))
            .map(|(name, ty)| Place { text: (*name).to_owned(), ty })
            .collect();
        self.context = Context::Function { result: function.result.clone() };
        self.header(&function);
        self.out.line("  do:");
        self.out.indent += 4;
        if searches {
            self.search_in(&self.variables[0].clone());
        }
        self.function_body(&function);
        self.out.indent -= 4;
        self.context = Context::TopLevel;
        self.variables.clear();
        self.functions.push(function);
    }

    fn header(&mut self, function: &Function) {
        let percent_typed = self.out.pick(&[0, 0, 50, 100]);
        let fuel = function.is_recursive.then(|| Place { text: "fuel".to_owned(), ty: Type::Int });
        let mut declarations = Vec::new();
        for Place { text, ty } in fuel.into_iter().chain(self.variables.clone()) {
            declarations.push(match self.out.chance(percent_typed) {
                true if self.features.dynamic_values && self.out.chance(30) => {
                    format!("{text}: any")
                }
                true => format!("{text}: {}", ty.spelled()),
                false => text,
            });
        }
        let arrow = match &function.result {
            Some(ty) if self.out.chance(percent_typed) => format!(" -> {}", ty.spelled()),
            _ => String::new(),
        };
        self.out.line(format!("- function: {}({}){arrow}", function.name, declarations.join(", ")));
    }

    fn function_body(&mut self, function: &Function) {
        self.block();
        if function.is_recursive {
            let call = self.call_with_fuel(function, "fuel - 1", 1);
            let word = if function.result.is_some() { "return" } else { "call" };
            self.when("fuel > 0", |this| this.out.line(format!("- {word}: {call}")));
        }
        if self.out.chance(15) {
            let condition = self.expr(&Type::Bool, 1);
            self.when(&condition, |this| this.return_statement(None));
            self.clause("else", |this| this.return_statement(None));
        } else if function.result.is_some() && !self.makes_mistake(10) {
            self.return_statement(None);
        }
    }

    /// The result is `preferred` if its type allows.
    pub(super) fn return_statement(&mut self, preferred: Option<&Place>) {
        let Context::Function { result: Some(ty) } = self.context.clone() else {
            return self.out.line("- return:");
        };
        let value = match preferred {
            Some(place) if place.ty.fits(&ty) => place.text.clone(),
            _ => self.expr(&ty, 1),
        };
        self.out.line(format!("- return: {value}"));
    }

    pub(super) fn call_statement(&mut self, function: &Function) {
        let call = self.call_of(function, 1);
        match function.result.clone() {
            Some(ty) if self.out.chance(90) => {
                let value = self.use_of(&Place { text: call, ty });
                self.print(&value);
            }
            _ => self.call(&call),
        }
    }

    /// A call of one of the program's functions, if one gives this type.
    pub(super) fn call_giving(&mut self, ty: &Type, depth: usize) -> Option<String> {
        let gives = |function: &&Function| function.result.as_ref().is_some_and(|it| it.fits(ty));
        let function = self.functions.iter().rfind(gives)?.clone();
        Some(self.call_of(&function, depth))
    }

    fn call_of(&mut self, function: &Function, depth: usize) -> String {
        let fuel = self.out.below(3).to_string();
        self.call_with_fuel(function, &fuel, depth)
    }

    fn call_with_fuel(&mut self, function: &Function, fuel: &str, depth: usize) -> String {
        let mut arguments = Vec::from_iter(function.is_recursive.then(|| fuel.to_owned()));
        for ty in &function.parameters {
            let ty = if self.makes_mistake(10) { &Type::Any } else { ty };
            arguments.push(match self.out.below(12) {
                0..=2 if self.features.dynamic_values => format!("opaque({})", self.expr(ty, 0)),
                3..=6 => self.plain_literal(ty),
                _ => self.expr(ty, depth),
            });
        }
        format!("{}({})", function.name, arguments.join(", "))
    }
}
