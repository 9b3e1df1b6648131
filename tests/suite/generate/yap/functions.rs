//! Definitions and calls of functions.

use super::types::Type;
use super::{Context, Generator, NAMES, Place};

#[derive(Clone)]
pub struct Function {
    name: String,
    /// Whether a first parameter, `fuel`, bounds the depth of a recursion.
    is_recursive: bool,
    parameters: Vec<Parameter>,
    result: Option<Type>,
}

#[derive(Clone)]
struct Parameter {
    ty: Type,
    is_inout: bool,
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
        let mut parameter =
            |ty| Parameter { ty, is_inout: self.features.data && self.out.chance(35) };
        let parameters = parameters.into_iter().map(&mut parameter).collect();
        let function = Function { name, is_recursive: self.out.chance(25), parameters, result };

        let names = &NAMES[self.out.below(NAMES.len() - 3)..];
        self.variables = (names.iter().zip(function.parameters.clone()))
            .map(|(name, Parameter { ty, .. })| Place { text: (*name).to_owned(), ty })
            .collect();
        self.context = Context::Function { result: function.result.clone() };
        self.header(&function);
        self.out.line("  do:");
        self.out.indent += 4;
        // The caller relies on the type of an `inout` parameter.
        self.keeps_types = function.parameters.iter().any(|parameter| parameter.is_inout);
        for (parameter, variable) in function.parameters.iter().zip(self.variables.clone()) {
            if parameter.is_inout && self.out.chance(80) {
                self.change(variable);
            }
        }
        if searches {
            self.search_in(&self.variables[0].clone());
        }
        self.function_body(&function);
        self.keeps_types = false;
        self.out.indent -= 4;
        self.context = Context::TopLevel;
        self.variables.clear();
        self.functions.push(function);
    }

    fn header(&mut self, function: &Function) {
        let percent_typed = self.out.pick(&[0, if self.features.data { 100 } else { 0 }, 50, 100]);
        let mut declarations = Vec::new();
        if function.is_recursive {
            declarations.push(format!("fuel{}", self.annotation(&Type::Int, ": ", percent_typed)));
        }
        for (Place { text, ty }, parameter) in
            self.variables.clone().iter().zip(&function.parameters)
        {
            let may_be_any = self.features.dynamic_values && !ty.is_never_dynamic();
            let (marker, annotation) = match parameter.is_inout {
                true if ty.is_exact() => ("inout ", self.annotation(ty, ": ", percent_typed)),
                true => ("inout ", String::new()),
                false if may_be_any && self.out.chance(30) => {
                    ("", self.annotation(&Type::Any, ": ", percent_typed))
                }
                false => ("", self.annotation(ty, ": ", percent_typed)),
            };
            declarations.push(format!("{marker}{text}{annotation}"));
        }
        let arrow = function
            .result
            .as_ref()
            .map(|ty| self.annotation(ty, " -> ", percent_typed))
            .unwrap_or_default();
        self.out.line(format!("- function: {}({}){arrow}", function.name, declarations.join(", ")));
    }

    fn annotation(&mut self, ty: &Type, sign: &str, percent: usize) -> String {
        let spelled = ty.spelled().filter(|_| self.out.chance(percent));
        spelled.map(|ty| format!("{sign}{ty}")).unwrap_or_default()
    }

    fn function_body(&mut self, function: &Function) {
        self.block();
        if function.is_recursive
            && let Some(call) = self.call_with_fuel(function, "fuel - 1", 1)
        {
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
        let call = loop {
            if let Some(call) = self.call_of(function, 1) {
                break call;
            }
            for parameter in function.parameters.iter().filter(|parameter| parameter.is_inout) {
                self.new_target(&parameter.ty);
            }
        };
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
        self.call_of(&function, depth)
    }

    /// There is no call if an `inout` parameter finds no target.
    fn call_of(&mut self, function: &Function, depth: usize) -> Option<String> {
        let fuel = self.out.below(3).to_string();
        self.call_with_fuel(function, &fuel, depth)
    }

    fn call_with_fuel(&mut self, function: &Function, fuel: &str, depth: usize) -> Option<String> {
        let mut arguments = Vec::from_iter(function.is_recursive.then(|| fuel.to_owned()));
        let mut targets: Vec<Place> = Vec::new();
        for Parameter { ty, is_inout } in &function.parameters {
            if *is_inout {
                let is_apart = |place: &Place| targets.iter().all(|it| it.root() != place.root());
                let target = self.target(|place| place.ty == *ty && is_apart(place))?;
                arguments.push(target.text.clone());
                targets.push(target);
                continue;
            }
            let ty =
                if self.features.wrong_types && self.makes_mistake(10) { &Type::Any } else { ty };
            arguments.push(match self.out.below(12) {
                0..=2 if self.features.dynamic_values && !ty.is_never_dynamic() => {
                    format!("opaque({})", self.expr(ty, 0))
                }
                3..=6 => self.plain_literal(ty),
                _ => self.expr(ty, depth),
            });
        }
        Some(format!("{}({})", function.name, arguments.join(", ")))
    }
}
