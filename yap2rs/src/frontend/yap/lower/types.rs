//! Records, enums, and the types that a program writes.

use super::{Definition, Globals};
use crate::diagnostic::{Code, Diagnostic, closest, excerpt};
use crate::frontend::yap::ast::{self, Members, StmtKind, TypeKind};
use crate::frontend::yap::imports::Module;
use crate::hir::{self, Kinds, Type};
use crate::source::Span;
use crate::types::{Declared, DeclaredKind, RustNumber, TypeId};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// rustc cannot follow a type that is much deeper than this.
const MAX_DEPTH: usize = 24;

impl<'a> Globals<'a> {
    /// Gives each record and enum its name, so that fields can refer to types that come later.
    pub(super) fn declare_types(&mut self, module: usize) {
        let Module { file, body, .. } = &self.modules[module];
        for (index, stmt) in body.iter().enumerate() {
            let StmtKind::Type(node) = &stmt.kind else { continue };
            if matches!(&node.members, Members::Cases(cases) if cases.is_empty()) {
                // Every case had a syntax error.
                continue;
            }
            let name = file.text(node.name);
            if name == "None" || !name.starts_with(char::is_uppercase) {
                let (message, help) = match name {
                    "None" => ("a type cannot be named `None`", "choose another name".to_owned()),
                    _ => (
                        "the name of a type starts with a capital letter",
                        format!(
                            "write `{}`",
                            excerpt(&heck::ToUpperCamelCase::to_upper_camel_case(name))
                        ),
                    ),
                };
                self.diagnostics
                    .push(Diagnostic::new(Code::BadDeclaration, node.name, message).help(help));
            }
            if let Some(first) = self.type_names.get(name) {
                self.clash("type", name, node.name, self.types[first.id.0].node.name);
                continue;
            }
            let kind = match &node.members {
                Members::Fields(_) => DeclaredKind::Record,
                Members::Cases(cases) if cases.iter().all(|case| case.fields.is_empty()) => {
                    DeclaredKind::FieldlessEnum
                }
                Members::Cases(_) => DeclaredKind::Enum,
            };
            self.type_names.insert(
                name,
                Arc::new(Declared {
                    id: TypeId(self.types.len()),
                    name: name.to_owned(),
                    kind,
                    is_hosts: node.rust.is_some() && self.has_host(),
                }),
            );
            self.types.push(Definition { module, index, node });
        }
    }

    pub(super) fn declared_type(&self, module: usize, name: &str) -> Option<&Arc<Declared>> {
        self.type_names
            .get(name)
            .filter(|ty| self.modules[module].visible.contains(&self.types[ty.id.0].module))
    }

    /// Reports a function or a variable that has the name of a type, on the later of the two.
    pub(super) fn check_not_a_type(&mut self, module: usize, name: Span) {
        let text = self.modules[module].file.text(name);
        let Some(ty) = self.declared_type(module, text).map(|ty| self.types[ty.id.0]) else {
            return;
        };
        let is_type_later = ty.module == module && ty.node.name > name;
        let (later, first) =
            if is_type_later { (ty.node.name, name) } else { (name, ty.node.name) };
        self.clash("name", text, later, first);
    }

    pub(super) fn define_types(&mut self, is_library: bool) {
        for definition in self.types.clone() {
            let Definition { module, node, .. } = definition;
            let Module { file, options, .. } = &self.modules[module];
            self.allows_rust_numbers = node.rust.is_some();
            let cases = match &node.members {
                Members::Fields(fields) => vec![self.case(module, node.name, fields, &[])],
                Members::Cases(cases) => {
                    self.check_distinct(module, "case", cases.iter().map(|case| case.name));
                    for case in
                        cases.iter().filter(|case| matches!(file.text(case.name), "None" | "_"))
                    {
                        let message = format!("a case cannot be named `{}`", file.text(case.name));
                        let help = "as a pattern, that has a meaning of its own; choose another name, such as `Empty`";
                        self.diagnostics.push(
                            Diagnostic::new(Code::BadDeclaration, case.name, message).help(help),
                        );
                    }
                    cases
                        .iter()
                        .map(|case| self.case(module, case.name, &case.fields, &case.comments))
                        .collect()
                }
            };
            self.allows_rust_numbers = false;
            let rust_path = self.rust_path(module, node.rust.as_ref());
            let exported = is_library && rust_path.is_none();
            let item = hir::Item { rust_path, ..self.item(definition, node.name, exported) };
            self.definitions.push(hir::TypeDefinition {
                item,
                declared: self.type_names[file.text(node.name)].clone(),
                cases,
                derives: if node.rust.is_some() { Vec::new() } else { options.derives.clone() },
                derives_span: options.derives_span,
            });
        }
    }

    fn case(
        &mut self,
        module: usize,
        name: Span,
        fields: &[ast::Field],
        comments: &[Span],
    ) -> hir::Case {
        let file = &self.modules[module].file;
        let texts = |comments: &[Span]| {
            comments.iter().map(|&span| file.text(span)[2..].to_owned()).collect()
        };
        self.check_distinct(module, "field", fields.iter().filter_map(|field| field.name));
        let is_hosts = self.allows_rust_numbers && self.has_host();
        let field = |(index, field): (usize, &ast::Field)| {
            let ty = self.ty(module, &field.ty);
            hir::Field {
                name: field
                    .name
                    .map_or_else(|| index.to_string(), |name| file.text(name).to_owned()),
                span: field.name.unwrap_or(field.ty.span),
                rust_ty: if is_hosts {
                    self.host_type(module, &field.ty, &ty).as_host_field()
                } else {
                    ty.clone()
                },
                ty,
                comments: texts(&field.comments),
            }
        };
        let fields = fields.iter().enumerate().map(field).collect();
        hir::Case { name: file.text(name).to_owned(), fields, comments: texts(comments) }
    }

    fn check_distinct(&mut self, module: usize, what: &str, names: impl Iterator<Item = Span>) {
        let (file, mut seen) = (&self.modules[module].file, FxHashMap::default());
        for name in names {
            if let Some(first) = seen.insert(file.text(name), name) {
                self.clash(what, file.text(name), name, first);
            }
        }
    }

    pub(super) fn ty(&mut self, module: usize, ty: &ast::Type) -> Type {
        let lowered = match &ty.kind {
            TypeKind::Named => return self.named_type(module, ty.span),
            TypeKind::List(item) => Type::list(self.part_type(module, item)),
            TypeKind::Map(key, value) => {
                Type::map(self.key_type(module, key), self.part_type(module, value))
            }
            TypeKind::Tuple(parts) => {
                Type::Tuple(parts.iter().map(|part| self.part_type(module, part)).collect())
            }
            TypeKind::Nullable(inner) => self.ty(module, inner).join(&Type::none()),
        };
        if lowered.depth() > MAX_DEPTH && lowered.is_never_dynamic() {
            let diagnostic = Diagnostic::new(
                Code::Limit,
                ty.span,
                format!("this type exceeds the limit of {MAX_DEPTH} levels"),
            );
            self.diagnostics.push(diagnostic.help("declare a record for the inner part"));
            return Type::ANY;
        }
        lowered
    }

    /// What lies deeper than [`MAX_DEPTH`] is dynamic, and goes unchecked.
    fn part_type(&mut self, module: usize, ty: &ast::Type) -> Type {
        let ty = self.ty(module, ty);
        if ty.depth() > MAX_DEPTH { Type::Dyn(ty.kinds()) } else { ty }
    }

    fn key_type(&mut self, module: usize, key: &ast::Type) -> Type {
        let ty = self.ty(module, key);
        if let Some(key) = ty.as_key() {
            return key;
        }
        let diagnostic =
            Diagnostic::new(Code::UnknownType, key.span, format!("a key cannot be of type `{ty}`"));
        let help = "keys are `int`, `string`, `any` for both, `date`, tuples of keys, or enums without fields";
        self.diagnostics.push(diagnostic.help(help));
        Type::Dyn(Kinds::KEY)
    }

    fn named_type(&mut self, module: usize, span: Span) -> Type {
        let name = self.modules[module].file.text(span);
        self.note_type(module, span);
        if let Some(declared) = self.declared_type(module, name) {
            return Type::Declared(declared.clone());
        }
        let rust_number = match name {
            "i64" => Some(Type::Int),
            "f64" => Some(Type::Float),
            _ => RustNumber::named(name)
                .map(|number| if number.is_float() { Type::Float } else { Type::Int }),
        };
        if let Some(ty) = rust_number {
            if !self.allows_rust_numbers {
                let message = format!("`{name}` is a type only in a declaration with `rust:`");
                self.diagnostics.push(
                    Diagnostic::new(Code::UnknownType, span, message).did_you_mean(&ty.to_string()),
                );
            }
            return ty;
        }
        let meant = match name {
            "int" => return Type::Int,
            "float" => return Type::Float,
            "decimal" => return Type::Decimal,
            "date" => return Type::Date,
            "bool" => return Type::Bool,
            "string" => return Type::Str,
            "any" => return Type::ANY,
            "str" | "text" => Some("string"),
            "integer" => Some("int"),
            "double" | "number" => Some("float"),
            "boolean" => Some("bool"),
            "list" => Some("[any]"),
            "map" | "dict" => Some("{string: any}"),
            _ => closest(
                name,
                ["int", "float", "decimal", "date", "bool", "string", "any"]
                    .into_iter()
                    .chain(self.type_names.keys().copied()),
            ),
        };
        let error =
            Diagnostic::new(Code::UnknownType, span, format!("unknown type `{}`", excerpt(name)));
        self.diagnostics.push(match (meant, name) {
            (Some(meant), _) => error.did_you_mean(meant),
            (None, "None" | "void") => error.help("leave out `->` for no result, or write `T?` for a value that may be `None`"),
            (None, _) => error.help(
                "the types are `int`, `float`, `decimal`, `date`, `bool`, `string`, `any`, `[T]`, `{K: V}`, `(A, B)`, `T?`, \
                 and the records and enums that the file declares or imports",
            ),
        });
        Type::ANY
    }
}
