//! Functions, records, enums, tests, options, and the types in them.

use super::{Parsed, Parser};
use crate::diagnostic::Fix;
use crate::frontend::yap::ast::{
    Case, Field, Function, Members, Param, RustPath, Setting, Test, Type, TypeDefinition, TypeKind,
};
use crate::frontend::yap::token::Kind;
use crate::source::Span;

const TYPES: &str = "the types are `int`, `float`, `bool`, `string`, `any`, `[T]`, `{K: V}`, `(A, B)`, `T?`, records and enums";

impl Parser<'_> {
    pub(super) fn function(&mut self) -> Parsed<Function> {
        let name = self.expect_name("a function name")?;
        self.expect("(", "write `- function: name(parameters)`")?;
        let params = self.separated(")", Self::parameter)?;
        let params_end = self.previous().span.end;
        if self.is(":") && self.peek_at(1).kind != Kind::Newline {
            let fix = Fix::likely(self.peek().span, " ->");
            return self.unexpected_with_fix(
                "`->`",
                "the type of the result follows `->`",
                Some(fix),
            );
        }
        let result = if self.eat("->") { Some(self.ty()?) } else { None };
        self.open_clauses("do", "function")?;
        let rust = self.rust_path()?;
        let has_body = rust.is_none() || self.peek().kind != Kind::Dedent;
        let body = if has_body { self.clause("do")? } else { Vec::new() };
        self.close_declaration("do")?;
        Ok(Function {
            name,
            whole: name.to(self.last_code()),
            params,
            params_end,
            result,
            rust,
            has_body,
            body,
        })
    }

    pub(super) fn parameter(&mut self) -> Parsed<Param> {
        let is_inout = self.eat_inout();
        let name = self.expect_name("a parameter name")?;
        let ty = if self.eat(":") { Some(self.parameter_type()?) } else { None };
        if self.is("=") {
            let help =
                "a parameter has no default; pass `None` for it, and write `name ?? default`";
            return self.unexpected("`,` or `)`", help);
        }
        Ok(Param { name, ty, is_inout })
    }

    /// Parses the line `rust: crate::shop::Order`, if it is there.
    fn rust_path(&mut self) -> Parsed<Option<RustPath>> {
        let help = "write the path of a Rust item, as in `rust: crate::shop::Order`";
        if !self.eat("rust") {
            return Ok(None);
        }
        self.expect(":", help)?;
        let mut path = Vec::new();
        loop {
            if !matches!(self.peek().kind, Kind::Identifier | Kind::Keyword) {
                return self.unexpected("a name", help);
            }
            path.push(self.next().span);
            if self.eat_kind(Kind::Newline) {
                return Ok(Some(path));
            } else if self.is("<") {
                let help = "a path has no lifetime and no type arguments; for a generic type, name an alias";
                return self.unexpected("the end of the line", help);
            } else if !(self.eat(":") && self.eat(":")) {
                return self.unexpected("`::`", help);
            }
        }
    }

    /// Ends a declaration whose last clause is `clause`.
    fn close_declaration(&mut self, clause: &str) -> Parsed<()> {
        if self.is("rust") {
            return self.unexpected(
                "the next statement",
                format_args!("`rust:` goes once, before `{clause}:`"),
            );
        }
        self.close_clauses("the next statement")
    }

    fn parameter_type(&mut self) -> Parsed<Type> {
        if self.is("inout") && matches!(self.peek_at(1).kind, Kind::Identifier | Kind::Open) {
            return self.unexpected("a type", "`inout` goes before the name: `inout items: [int]`");
        }
        self.ty()
    }

    pub(super) fn eat_inout(&mut self) -> bool {
        self.peek_at(1).can_follow_inout(self.file) && self.eat("inout")
    }

    pub(super) fn test(&mut self) -> Parsed<Test> {
        let name =
            self.string("the name of the test in quotes", "write `- test: \"what it shows\"`")?;
        self.open_clauses("do", "test")?;
        let mut fails = None;
        if self.eat("fails") {
            let help = "write `fails: \"part of the message\"`";
            self.expect(":", help)?;
            fails = Some(self.string("a text in quotes", help)?);
            self.end_of_line()?;
        }
        let body = self.clause("do")?;
        if self.is("fails") {
            return self.unexpected("the next statement", "`fails:` goes before `do:`");
        }
        self.close_clauses("the next statement")?;
        Ok(Test { name, fails, whole: name.to(self.last_code()), body })
    }

    fn string(&mut self, expected: &str, help: &str) -> Parsed<Span> {
        if self.peek().kind == Kind::String {
            Ok(self.next().span)
        } else {
            self.unexpected(expected, help)
        }
    }

    pub(super) fn options(&mut self) -> Parsed<Vec<Setting>> {
        let settings = self.list("options", |parser| {
            let help = "write `- name: value`, as in `- precedence: usual`";
            let name = parser.expect_name("the name of an option")?;
            parser.expect(":", help)?;
            if !matches!(parser.peek().kind, Kind::Identifier | Kind::String) {
                return parser.unexpected("a word or a string", help);
            }
            let value = parser.next().span;
            parser.end_of_line().map(|()| Setting { name, value })
        })?;
        for setting in
            settings.iter().filter(|setting| self.file.text(setting.name) == "precedence")
        {
            self.has_precedence = self.file.text(setting.value) == "usual";
        }
        Ok(settings)
    }

    /// `keyword` is `record` or `enum`.
    pub(super) fn type_definition(&mut self, keyword: &str) -> Parsed<TypeDefinition> {
        let name = self.expect_name("the name of a type")?;
        let clause = if keyword == "record" { "fields" } else { "cases" };
        self.open_clauses(clause, keyword)?;
        let rust = self.rust_path()?;
        let members = match keyword {
            "record" if rust.is_some() && self.peek().kind == Kind::Dedent => {
                Members::Fields(Vec::new())
            }
            "record" => Members::Fields(self.list_clause(clause, Self::field_line)?),
            _ => Members::Cases(self.list_clause(clause, Self::case)?),
        };
        self.close_declaration(clause)?;
        Ok(TypeDefinition { name, whole: name.to(self.last_code()), rust, members })
    }

    pub(super) fn field_line(&mut self) -> Parsed<Field> {
        let field = self.field()?;
        self.end_of_line()?;
        Ok(Field { comments: self.take_comments(), ..field })
    }

    fn field(&mut self) -> Parsed<Field> {
        let name = self.expect_name("the name of a field")?;
        self.expect(":", "a field has a name and a type: `cents: int`")?;
        Ok(Field { name: Some(name), ty: self.ty()?, comments: Vec::new() })
    }

    fn unnamed_field(&mut self) -> Parsed<Field> {
        if self.peek_at(1).kind == Kind::Colon && self.peek().kind != Kind::Open {
            return self.unexpected("a type", "name every field of a case, or none");
        }
        Ok(Field { name: None, ty: self.ty()?, comments: Vec::new() })
    }

    pub(super) fn case(&mut self) -> Parsed<Case> {
        let name = self.expect_name("the name of a case")?;
        let mut fields = Vec::new();
        if self.eat("(") {
            if self.is(")") {
                return self.unexpected("a field", "a case without fields has no parentheses");
            }
            let has_names = self.peek_at(1).kind == Kind::Colon;
            fields =
                self.separated(")", if has_names { Self::field } else { Self::unnamed_field })?;
        } else if self.is(":") {
            return self.unexpected(
                "the end of the line",
                "write `- Basic`, or with fields `- Gold(percent: int)`",
            );
        }
        self.end_of_line()?;
        Ok(Case { name, fields, comments: self.take_comments() })
    }

    /// The comments that have not been placed, up to the end of the line that has just been parsed.
    fn take_comments(&mut self) -> Vec<Span> {
        let line_end = self.previous().span.end;
        let (taken, rest) =
            self.comments.split_at(self.comments.partition_point(|span| span.start < line_end));
        self.comments = rest;
        taken.to_vec()
    }

    pub(super) fn ty(&mut self) -> Parsed<Type> {
        let start = self.peek().span;
        let kind = if self.eat("[") {
            let item = self.nested(Self::ty)?;
            self.expect("]", TYPES)?;
            TypeKind::List(Box::new(item))
        } else if self.eat("{") {
            let key = self.nested(Self::ty)?;
            self.expect(":", TYPES)?;
            let value = self.nested(Self::ty)?;
            self.expect("}", TYPES)?;
            TypeKind::Map(Box::new(key), Box::new(value))
        } else if self.eat("(") {
            TypeKind::Tuple(self.nested(|parser| {
                let first = parser.ty()?;
                parser.tuple_after(first, Self::ty)
            })?)
        } else if self.eat_kind(Kind::Identifier) {
            TypeKind::Named
        } else {
            return self.unexpected("a type", TYPES);
        };
        let ty = Type { kind, span: start.to(self.previous().span) };
        let is_nullable = self.eat_kind(Kind::Question);
        if matches!(self.peek().kind, Kind::Question | Kind::Coalesce) {
            return self.unexpected(
                "the end of the type",
                "one `?` is enough: a value is `None` or it is not",
            );
        }
        let span = start.to(self.previous().span);
        Ok(if is_nullable { Type { kind: TypeKind::Nullable(Box::new(ty)), span } } else { ty })
    }
}
