//! Parses declarations, and adds their names to the symbol table as it goes.

use super::ast::Stmt;
use super::lower::Lowering;
use super::parser::Grammar;
use super::symbols::{Function, Name, Storage, is_public};
use super::types::{BYTE, Struct, Type};
use crate::diagnostic::Code;
use crate::frontend::common::cursor::{Parsed, Parser, comments_above, fault};
use crate::frontend::common::scan::Kind;
use crate::hir::Trivia;
use crate::source::Span;
use std::rc::Rc;

/// The length between an array's brackets, or `None` for `[]`.
type Dimension = Option<u32>;

/// A declared name. An array's length is 0 until its initialiser gives it.
struct Declarator {
    name: String,
    span: Span,
    ty: Type,
}

fn duplicate<T>(name: &str, span: Span) -> Parsed<T> {
    fault(
        Code::Duplicate,
        span,
        format!("`{name}` is already defined"),
        "rename one of them, or make the two declarations agree",
    )
}

impl Grammar<'_, '_> {
    pub fn top_level(&mut self) -> Parsed<()> {
        loop {
            let comments = comments_above(&mut self.cursor.trivia(), |trivia| {
                if let Trivia::Comment(text) = trivia { Some(text) } else { None }
            });
            match self.cursor.text(self.cursor.peek()) {
                "var" | "const" => self.declaration(&mut Vec::new())?,
                "struct" => self.structure()?,
                "func" => self.function(Some(comments))?,
                "extern" => self.external()?,
                _ if self.cursor.peek().kind == Kind::End => break,
                _ => {
                    let help = if self.is_type(0) {
                        "write `var` before a variable's type, and `func` before a function's"
                    } else {
                        "the top level holds `var`, `const`, `struct`, `func` and `extern`"
                    };
                    return self.cursor.unexpected("a declaration", help);
                }
            }
        }
        match self
            .forward_references
            .iter()
            .find(|(id, _)| self.program.structs[*id].fields.is_empty())
        {
            Some((id, span)) => fault(
                Code::UnknownType,
                *span,
                format!("unknown type `{}`", self.program.structs[*id].name),
                "define the struct in this unit",
            ),
            None => Ok(()),
        }
    }

    pub fn named_type(&self, name: &str) -> Option<Type> {
        Type::built_in(name).or_else(|| {
            if let Name::Struct(id) = self.program.top_level(self.unit, name)? {
                Some(Type::Struct(id))
            } else {
                None
            }
        })
    }

    fn indirections(&mut self) -> Parsed<usize> {
        if self.cursor.eat("@") { Ok(1 + self.nested(Self::indirections)?) } else { Ok(0) }
    }

    /// Parses a type. That of a field may point to a struct that is defined later.
    pub fn ty(&mut self, is_field: bool) -> Parsed<Type> {
        let pointers = self.indirections()?;
        self.refuse_c_type()?;
        let (name, span) = self.cursor.name("a type")?;
        let base = match self.named_type(&name) {
            Some(ty) => ty,
            None if is_field => {
                let id = self.new_struct(&name, span)?;
                self.forward_references.push((id, span));
                Type::Struct(id)
            }
            None => return self.unknown_type(&name),
        };
        Ok((0..pointers).fold(base, |ty, _| ty.pointer()))
    }

    fn dimension(&mut self) -> Parsed<Option<Dimension>> {
        let span = self.cursor.peek().span;
        if !self.cursor.eat("[") {
            return Ok(None);
        }
        let length =
            (!self.cursor.is("]")).then(|| self.nested(Self::exact_integer)).transpose()?;
        self.cursor.expect("]", "close the bracket")?;
        match length {
            None | Some(1..=65536) => Ok(Some(length.map(|length| length as u32))),
            Some(_) => fault(
                Code::Limit,
                span,
                "an array's length must be from 1 to the limit of 65536",
                "change the length",
            ),
        }
    }

    /// Parses a type that is the operand of `sizeof`.
    pub fn sized_type(&mut self) -> Parsed<Type> {
        let (span, ty) = (self.cursor.peek().span, self.ty(false)?);
        let ty = self
            .dimension()?
            .map_or(ty.clone(), |length| Type::Array(Rc::new(ty), length.unwrap_or(0)));
        self.require_size(&ty, span).map(|()| ty)
    }

    fn require_size(&self, ty: &Type, span: Span) -> Parsed<()> {
        match ty.size(&self.program.structs) {
            0 if matches!(ty, Type::Array(_, 0)) => fault(
                Code::UnknownType,
                span,
                "this array has no length",
                "write one between the brackets",
            ),
            0 if matches!(ty, Type::Struct(_)) => fault(
                Code::UnknownType,
                span,
                format!("no type `{}` is complete at this point", ty.name(&self.program.structs)),
                "a field holds an integer, a pointer, a block or a struct that is defined above",
            ),
            0 => fault(
                Code::UnknownType,
                span,
                format!("`{}` has no size", ty.name(&self.program.structs)),
                "`void` is only a function's result, or the target of a pointer",
            ),
            65537.. => fault(
                Code::Limit,
                span,
                "this exceeds the limit of 64 KiB of memory",
                "make it smaller",
            ),
            _ => Ok(()),
        }
    }

    fn declarator(&mut self, base: &Type, shared: Option<Dimension>) -> Parsed<Declarator> {
        let ty = (0..self.indirections()?).fold(base.clone(), |ty, _| ty.pointer());
        self.refuse_c_declarator()?;
        let (name, span) = self.cursor.name("a name")?;
        let own = self.dimension()?;
        if own.is_some() && (shared.is_some() || self.cursor.is("[")) {
            return fault(
                Code::UnknownType,
                span,
                "an array has one dimension only",
                "index one long array, as in `a[row * width + column]`",
            );
        }
        match (shared, own) {
            (Some(length), _) | (_, Some(length)) => self.require_size(&ty, span).map(|()| {
                Declarator { name, span, ty: Type::Array(Rc::new(ty), length.unwrap_or(0)) }
            }),
            (None, None) => self.require_size(&ty, span).map(|()| Declarator { name, span, ty }),
        }
    }

    fn declare_name(&mut self, name: &str, span: Span, meaning: Name) -> Parsed<()> {
        if name.starts_with("N_")
            || self.named_type(name).is_some() && !self.scopes.is_empty()
            || Type::built_in(name).is_some()
        {
            return fault(
                Code::Duplicate,
                span,
                format!("the name `{name}` is taken"),
                "a name cannot be a type's, or start with `N_`",
            );
        }
        let is_new = match (self.scopes.last_mut(), meaning) {
            (Some(scope), Name::Symbol(id)) => scope.insert(name.to_owned(), id).is_none(),
            _ => if is_public(name) {
                &mut self.program.public
            } else {
                &mut self.program.private[self.unit]
            }
            .insert(name.to_owned(), meaning)
            .is_none(),
        };
        if is_new { Ok(()) } else { duplicate(name, span) }
    }

    /// Whether a span lies in an earlier unit, whose definitions this one may repeat.
    fn is_of_earlier_unit(&self, span: Span) -> bool {
        !self.cursor.tokens.code.iter().any(|token| token.span == span)
    }

    /// Parses a `var` or `const` declaration.
    pub fn declaration(&mut self, out: &mut Vec<Stmt>) -> Parsed<()> {
        let is_constant = self.cursor.text(self.cursor.peek()) == "const";
        self.cursor.next();
        let (base, shared) = (self.ty(false)?, self.dimension()?);
        loop {
            let declarator = self.declarator(&base, shared)?;
            if is_constant {
                self.constant(declarator)?
            } else {
                self.variable(declarator, out)?
            }
            if !self.eat_boundary(",")? {
                return self.boundary(";", "end the declaration with `;`");
            }
        }
    }

    fn constant(&mut self, Declarator { name, span, mut ty }: Declarator) -> Parsed<()> {
        if matches!(ty, Type::Struct(_) | Type::Block(_)) {
            let message = format!("a constant cannot be a `{}`", ty.name(&self.program.structs));
            let help = "a constant is an integer, a pointer or an array; use `var`";
            return fault(Code::TypeMismatch, span, message, help);
        }
        self.cursor.expect("=", "a constant needs a value")?;
        let values = self.constant_values(&mut ty, span)?;
        if let Some(Name::Symbol(id)) =
            self.program.top_level(self.unit, &name).filter(|_| self.scopes.is_empty())
        {
            let earlier = &self.program.symbols[id];
            let is_same = earlier.is_constant
                && earlier.ty == ty
                && (earlier.values == values
                    || matches!(ty, Type::Pointer(_))
                        && self.program.is_same_string_position(earlier.values[0], values[0]))
                && self.is_of_earlier_unit(earlier.span);
            return if is_same { Ok(()) } else { duplicate(&name, span) };
        }
        let storage =
            if ty.width().is_some() { Storage::None } else { self.program.allocate(&ty, span)? };
        let id = self.program.add(name.clone(), span, ty, storage);
        (self.program.symbols[id].values, self.program.symbols[id].is_constant) = (values, true);
        self.declare_name(&name, span, Name::Symbol(id))
    }

    fn variable(
        &mut self,
        Declarator { name, span, mut ty }: Declarator,
        out: &mut Vec<Stmt>,
    ) -> Parsed<()> {
        let (is_local, has_value) = (!self.scopes.is_empty(), self.cursor.eat("="));
        // A variable is in scope in its own initialiser, unless it is an array that takes its
        // length from that initialiser.
        let early = (has_value && matches!(ty, Type::Array(_, 0)))
            .then(|| self.constant_values(&mut ty, span))
            .transpose()?;
        self.require_size(&ty, span)?;
        let id = if is_local {
            self.local(Declarator { name, span, ty: ty.clone() })?
        } else {
            self.global(&name, span, &ty, true)?
        };
        let is_computed = is_local && !matches!(ty, Type::Array(..));
        let value = (has_value && is_computed).then(|| self.expr()).transpose()?;
        if has_value && !is_computed {
            self.program.symbols[id].values =
                early.map_or_else(|| self.constant_values(&mut ty, span), Ok)?;
        }
        out.push(Stmt::Declare(id, value, self.program.symbols[id].mentions > 0));
        Ok(())
    }

    fn local(&mut self, Declarator { name, span, ty }: Declarator) -> Parsed<usize> {
        let id = self.program.add(name.clone(), span, ty, Storage::Local);
        self.locals.push(id);
        self.declare_name(&name, span, Name::Symbol(id)).map(|()| id)
    }

    /// The first declaration of a variable, `extern` or not, gives it its address.
    fn global(&mut self, name: &str, span: Span, ty: &Type, is_definition: bool) -> Parsed<usize> {
        if let Some(Name::Symbol(id)) = self.program.top_level(self.unit, name) {
            let earlier = &mut self.program.symbols[id];
            if earlier.ty != *ty && !(is_definition && earlier.is_defined) {
                let [was, is] = [&earlier.ty, ty].map(|ty| ty.name(&self.program.structs));
                let message = format!("`{name}` is declared as `{was}`, and here as `{is}`");
                return fault(Code::Duplicate, span, message, "make the two declarations agree");
            }
            let clashes = earlier.is_constant
                || is_definition && std::mem::replace(&mut earlier.is_defined, true);
            return if clashes { duplicate(name, span) } else { Ok(id) };
        }
        let storage = self.program.allocate(ty, span)?;
        let id = self.program.add(name.to_owned(), span, ty.clone(), storage);
        self.program.symbols[id].is_defined = is_definition;
        self.declare_name(name, span, Name::Symbol(id)).map(|()| id)
    }

    /// Parses a constant initialiser. If `ty` is an array of unknown length, this sets the length.
    fn constant_values(&mut self, ty: &mut Type, span: Span) -> Parsed<Vec<i64>> {
        let Type::Array(item, length) = ty else { return Ok(vec![self.constant_of_type(ty)?]) };
        let has_braces = self.eat_boundary("{")?;
        let (token, mut values) = (self.cursor.peek(), Vec::new());
        let is_text = token.kind == Kind::String
            && **item == BYTE
            && ["}", ";", ","].contains(&self.cursor.text(self.cursor.peek_at(1)));
        if is_text {
            values.extend(self.bytes(token)?.into_iter().chain([0]).map(i64::from));
            self.cursor.next();
        } else if !has_braces {
            return self.cursor.unexpected("`{`", "an array's values stand in braces");
        }
        while !is_text && (values.is_empty() || self.eat_boundary(",")?) {
            values.push(self.constant_of_type(item)?);
        }
        if has_braces {
            self.boundary("}", "separate the values with commas")?;
        }
        *length = if *length == 0 { values.len() as u32 } else { *length };
        if values.len() > *length as usize {
            return fault(
                Code::TypeMismatch,
                span,
                format!("{} values do not fit in an array of {length}", values.len()),
                "a string's NUL counts too",
            );
        }
        Ok(values)
    }

    fn constant_of_type(&mut self, ty: &Type) -> Parsed<i64> {
        let value = self.expr()?;
        Lowering::for_constants(self.program).constant_of(&value, ty)
    }

    pub fn exact_integer(&mut self) -> Parsed<i128> {
        let value = self.expr()?;
        Lowering::for_constants(self.program).exact_integer(&value)
    }

    fn new_struct(&mut self, name: &str, span: Span) -> Parsed<usize> {
        self.program.structs.push(Struct {
            name: name.to_owned(),
            fields: Vec::new(),
            size: 0,
            alignment: 2,
        });
        self.declare_name(name, span, Name::Struct(self.program.structs.len() - 1))
            .map(|()| self.program.structs.len() - 1)
    }

    fn structure(&mut self) -> Parsed<()> {
        self.cursor.next();
        let (name, span) = self.cursor.name("the struct's name")?;
        let id = if let Some(Type::Struct(id)) = self.named_type(&name) {
            id
        } else {
            self.new_struct(&name, span)?
        };
        let mut defined = Struct { name: name.clone(), fields: Vec::new(), size: 0, alignment: 2 };
        self.boundary("{", "the fields stand in braces")?;
        while defined.fields.is_empty() || !self.cursor.is("}") {
            let (base, shared) = (self.ty(true)?, self.dimension()?);
            loop {
                let Declarator { name, span, ty } = self.declarator(&base, shared)?;
                self.require_size(&ty, span)?;
                if defined.fields.iter().any(|(other, ..)| *other == name) {
                    return duplicate(&name, span);
                }
                let alignment = ty.alignment(&self.program.structs);
                let offset = defined.size.next_multiple_of(alignment);
                (defined.size, defined.alignment) = (
                    (offset + ty.size(&self.program.structs)).min(1 << 20),
                    defined.alignment.max(alignment),
                );
                defined.fields.push((name, ty, offset));
                if !self.eat_boundary(",")? {
                    break;
                }
            }
            self.boundary(";", "end the field with `;`")?;
        }
        defined.size = defined.size.next_multiple_of(defined.alignment);
        let earlier = std::mem::replace(&mut self.program.structs[id], defined);
        if !self.defined.insert(id)
            || !earlier.fields.is_empty() && earlier != self.program.structs[id]
        {
            return duplicate(&name, span);
        }
        self.boundary("}", "")?;
        self.eat_boundary(";").map(drop)
    }

    fn external(&mut self) -> Parsed<()> {
        self.cursor.next();
        if self.cursor.is("func") {
            self.function(None)?;
        } else {
            let (base, shared) = (self.ty(false)?, self.dimension()?);
            let Declarator { name, span, ty } = self.declarator(&base, shared)?;
            require_public(&name, span)?;
            self.require_size(&ty, span)?;
            self.global(&name, span, &ty, false)?;
        }
        self.boundary(";", "end the declaration with `;`")
    }

    /// Parses a function. `comments` is `Some` for a definition, and `None` for an `extern`
    /// declaration.
    fn function(&mut self, comments: Option<Vec<String>>) -> Parsed<()> {
        self.cursor.next();
        let (result, (name, span)) = (self.ty(false)?, self.cursor.name("the function's name")?);
        self.cursor.expect("(", "write `func type name(parameters)`")?;
        let params = self.separated(")", |grammar| {
            grammar.ty(false).and_then(|ty| grammar.declarator(&ty, None))
        })?;
        let not_scalar =
            params.iter().find(|param| param.ty.width().is_none()).map(|param| param.span);
        if let Some(span) =
            not_scalar.or((result.width().is_none() && result != Type::Void).then_some(span))
        {
            return fault(
                Code::TypeMismatch,
                span,
                "only integers and pointers are passed and returned",
                "pass a pointer to it",
            );
        }
        let param_types = params.iter().map(|param| param.ty.clone()).collect();
        let (locals, calls) = Default::default();
        let head = Function {
            name: name.clone(),
            span,
            unit: self.unit,
            param_types,
            result,
            locals,
            calls,
            body: None,
            comments: Vec::new(),
        };
        let id = match self
            .program
            .function(self.unit, &name)
            .map(|id| (id, &self.program.functions[id]))
        {
            Some((id, earlier))
                if (&earlier.param_types, &earlier.result) == (&head.param_types, &head.result)
                    && (earlier.body.is_none() || comments.is_none()) =>
            {
                id
            }
            _ => {
                self.declare_name(&name, span, Name::Function(self.program.functions.len()))?;
                self.program.functions.push(head);
                self.program.functions.len() - 1
            }
        };
        let Some(comments) = comments else { return require_public(&name, span) };
        if self.cursor.is(";") {
            let help =
                "a function can be called from above its definition, so it needs no prototype";
            return self.cursor.unexpected("`{`", help);
        }
        self.scopes.push(Default::default());
        params.into_iter().try_for_each(|param| self.local(param).map(drop))?;
        let body = Some(self.block()?);
        let function = &mut self.program.functions[id];
        (function.body, function.comments, function.span, function.unit) =
            (body, comments, span, self.unit);
        (function.locals, function.calls) =
            (std::mem::take(&mut self.locals), std::mem::take(&mut self.calls));
        Ok(())
    }
}

fn require_public(name: &str, span: Span) -> Parsed<()> {
    if is_public(name) {
        Ok(())
    } else {
        fault(
            Code::Misplaced,
            span,
            "`extern` needs a capitalised name",
            "a lower-case name is private to its unit",
        )
    }
}
