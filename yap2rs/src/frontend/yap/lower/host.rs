//! Declarations with `rust:`, which stand for items of the crate that embeds the program.
//!
//! Outside that crate the path is checked and then ignored, and Rust's numbers are plain ints and
//! floats. A function's `do:` is lowered either way, and `optimize::host` replaces the calls of it.

use super::body::Body;
use super::{Definition, Globals};
use crate::diagnostic::{Code, Diagnostic, excerpt};
use crate::frontend::Target;
use crate::frontend::yap::ast::{self, RustPath, TypeKind};
use crate::frontend::yap::lower::uses::Use;
use crate::hir::{self, Type};
use crate::types::{Host, RustNumber};

impl<'a> Globals<'a> {
    /// Whether the output is a part of the crate that the paths refer to.
    pub(super) fn has_host(&self) -> bool {
        matches!(self.target, Target::Library | Target::Inline)
    }

    /// Checks a path, and returns its text if it is to be used.
    pub(super) fn rust_path(&mut self, module: usize, path: Option<&RustPath>) -> Option<String> {
        let (file, path) = (&self.modules[module].file, path?);
        let names: Vec<&str> = path.iter().map(|&name| file.text(name)).collect();
        let is_misplaced = |&index: &usize| match names[index] {
            "crate" | "self" => index > 0 || names.len() == 1,
            "super" => {
                index + 1 == names.len() || names[..index].iter().any(|name| *name != "super")
            }
            name => name == "_" || name == "Self",
        };
        if let Some(index) = (0..names.len()).find(is_misplaced) {
            let message = format!("`{}` cannot stand here in a Rust path", names[index]);
            let error = Diagnostic::new(Code::BadDeclaration, path[index], message);
            self.diagnostics.push(error.help("write a path such as `crate::shop::Order`"));
        }
        self.has_host().then(|| names.join("::"))
    }

    /// The host type of a parameter that is written `written` and that YAP sees as `seen`.
    pub(super) fn host_type(&self, module: usize, written: &ast::Type, seen: &Type) -> Type {
        let part = |written: &ast::Type, seen: &Type| self.host_type(module, written, seen);
        match (&written.kind, seen) {
            (TypeKind::Named, _) => RustNumber::named(self.modules[module].file.text(written.span))
                .map_or_else(|| seen.clone(), |number| Type::host(Host::Number(number))),
            (TypeKind::List(written), Type::List(item)) => Type::list(part(written, item)),
            (TypeKind::Map(written_key, written), Type::Map(key, value)) => {
                Type::map(part(written_key, key), part(written, value))
            }
            (TypeKind::Tuple(written), Type::Tuple(parts)) => Type::Tuple(
                written
                    .iter()
                    .zip(parts.iter())
                    .map(|(written, seen)| part(written, seen))
                    .collect(),
            ),
            (TypeKind::Nullable(written), Type::Nullable(inner)) => part(written, inner).or_none(),
            _ => seen.clone(),
        }
    }

    /// Lowers a function that has `rust:`. `item` is what it would be without.
    pub(super) fn host_function(
        &mut self,
        Definition { module, node, .. }: Definition<&'a ast::Function>,
        item: hir::Item,
    ) -> hir::Function {
        self.check_host_signature(module, node);
        self.allows_rust_numbers = true;
        let mut function = Body::function(self, module, node);
        self.allows_rust_numbers = false;
        if !node.has_body {
            let message = format!(
                "`{}` is a function of the Rust crate, and has no `do:` to stand in for it here",
                excerpt(&item.name)
            );
            let call =
                hir::Expr { kind: hir::ExprKind::Invalid(message, Vec::new()), span: item.span };
            let kind = if node.result.is_some() {
                hir::StmtKind::Return(Some(call))
            } else {
                hir::StmtKind::Eval(call)
            };
            function.body = vec![hir::Stmt { kind, span: item.span }];
        }
        let written = node.params.iter().map(|param| &param.ty).chain([&node.result]);
        let host_type = |(written, seen): (&Option<ast::Type>, &Option<Type>)| match (written, seen)
        {
            (Some(written), Some(seen)) => self.host_type(module, written, seen),
            _ => Type::Unit,
        };
        let rust_signature =
            written.zip(function.params.iter().chain([&function.result])).map(host_type).collect();
        let rust_path = self.rust_path(module, node.rust.as_ref());
        hir::Function {
            item: hir::Item { rust_path, rust_signature, exported: false, ..item },
            ..function
        }
    }

    fn check_host_signature(&mut self, module: usize, function: &ast::Function) {
        for param in function.params.iter().filter(|param| param.ty.is_none()) {
            let message = "every parameter of a function with `rust:` needs a type";
            let error = Diagnostic::new(Code::BadDeclaration, param.name, message);
            self.diagnostics.push(
                error.help("give the type that the Rust function takes, as in `name: string`"),
            );
        }
        let mut returned = None;
        let mut note = |kind, span| returned = returned.or((kind == Use::Return).then_some(span));
        self.find_uses(module, &mut note, |finder| finder.block(&function.body));
        if let Some(span) = returned.filter(|_| function.result.is_none()) {
            let message = "this returns a value, but the function declares no result";
            let error = Diagnostic::new(Code::BadDeclaration, span, message);
            self.diagnostics
                .push(error.help("a function with `rust:` declares its result, as in `-> int`"));
        }
    }
}
