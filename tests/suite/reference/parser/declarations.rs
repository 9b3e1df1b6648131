//! The statements that add to the program and do not run, and the types that they mention.

use super::{Parsed, Parser, parse_file};
use crate::reference::syntax::{ExprKind, Function, Parameter, StatementKind, Test};
use crate::reference::types::{Constructor, Type};

impl Parser<'_> {
    pub(super) fn options(&mut self, indent: usize) -> Parsed<()> {
        while self.eat_line(Some(indent), "-").is_some() {
            let option = self.name()?;
            self.expect(":")?;
            let value = if option == "derive" { self.string()? } else { self.name()? };
            let file = &mut self.program.files[self.file];
            match option.as_str() {
                "precedence" => file.has_usual_precedence = value == "usual",
                "overflow" => file.traps_overflow = Some(value == "trap"),
                "derive" => {}
                _ => return self.expected("an option"),
            }
        }
        Ok(())
    }

    /// Returns the names of the constants that the import adds, in the order of their statements.
    pub(super) fn import(&mut self) -> Parsed<Vec<String>> {
        let relative = self.string()?;
        let path = self.program.files[self.file].path.with_file_name(relative);
        let path = path.canonicalize().map_err(|error| error.to_string())?;
        let mut constants = Vec::new();
        if self.program.files.iter().all(|file| file.path != path) {
            let source = std::fs::read(&path).map_err(|error| error.to_string())?;
            for statement in parse_file(self.program, &path, &source)?.statements {
                if let StatementKind::Import(names) = statement.kind {
                    constants.extend(names);
                } else if let StatementKind::Assign { target, .. } = statement.kind
                    && let ExprKind::Variable(name) = target.kind
                {
                    constants.push(name);
                }
            }
        }
        Ok(constants)
    }

    pub(super) fn function(&mut self, indent: usize) -> Parsed<()> {
        let (location, name) = (self.location(), self.name()?);
        self.expect("(")?;
        let parameters = self.items(")", |parser| {
            let (is_inout, name) = (parser.eat_inout(), parser.name()?);
            let ty = if parser.eat(":") { parser.ty()? } else { Type::Any };
            Ok(Parameter { name, ty, is_inout })
        })?;
        let result = if self.eat("->") { Some(self.ty()?) } else { None };
        let mut body = self.body(indent)?;
        body.locals.extend(parameters.iter().map(|parameter| parameter.name.clone()));
        self.program.functions.insert(name, Function { location, parameters, result, body });
        Ok(())
    }

    pub(super) fn test(&mut self, indent: usize) -> Parsed<()> {
        let name = self.string()?;
        let mut expected_error = None;
        if self.eat_line(Some(indent), "fails").is_some() {
            self.expect(":")?;
            expected_error = Some(self.string()?);
        }
        let body = self.body(indent)?;
        if self.file == 0 {
            self.program.tests.push(Test { name, expected_error, body });
        }
        Ok(())
    }

    pub(super) fn record(&mut self, indent: usize) -> Parsed<()> {
        let name = self.name()?;
        let fields = self.entries(indent, "fields", |parser, _| parser.field())?;
        let record = Constructor {
            type_name: name.clone(),
            position: None,
            name: name.clone(),
            fields,
            is_key: false,
        };
        self.program.constructors.insert(name, record.into());
        Ok(())
    }

    pub(super) fn enumeration(&mut self, indent: usize) -> Parsed<()> {
        let type_name = self.name()?;
        let cases = self.entries(indent, "cases", |parser, _| {
            let name = parser.name()?;
            Ok((name, if parser.eat("(") { parser.items(")", Self::field)? } else { Vec::new() }))
        })?;
        let is_key = cases.iter().all(|(_, fields)| fields.is_empty());
        for (position, (name, fields)) in cases.into_iter().enumerate() {
            let path = format!("{type_name}.{name}");
            let case = Constructor {
                type_name: type_name.clone(),
                position: Some(position),
                name,
                fields,
                is_key,
            };
            self.program.constructors.insert(path, case.into());
        }
        Ok(())
    }

    fn field(&mut self) -> Parsed<(String, Type)> {
        let name = self.name()?;
        self.expect(":")?;
        Ok((name, self.ty()?))
    }

    fn ty(&mut self) -> Parsed<Type> {
        let ty = if self.eat("[") {
            let element = self.ty()?;
            self.expect("]")?;
            Type::List(element.into())
        } else if self.eat("{") {
            let key = self.ty()?;
            self.expect(":")?;
            let value = self.ty()?;
            self.expect("}")?;
            Type::Map(key.into(), value.into())
        } else if self.eat("(") {
            Type::Tuple(self.items(")", Self::ty)?.into())
        } else {
            match self.name()?.as_str() {
                "any" => Type::Any,
                "int" => Type::Int,
                "float" => Type::Float,
                "bool" => Type::Bool,
                "string" => Type::String,
                name => Type::Named(name.into()),
            }
        };
        Ok(if self.eat("?") { Type::Optional(ty.into()) } else { ty })
    }
}
