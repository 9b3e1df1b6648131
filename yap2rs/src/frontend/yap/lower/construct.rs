//! Lowers `Line(...)`, `Tier.Basic` and `Tier.Gold(...)`, which make records and enums.

use super::body::Body;
use crate::diagnostic::{Code, Diagnostic, counted, excerpt};
use crate::frontend::yap::ast;
use crate::hir::{Construct, Expr, ExprKind, Type};
use crate::source::Span;
use crate::types::{Declared, DeclaredKind};
use std::sync::Arc;

impl<'a> Body<'a, '_> {
    /// `Name(args)`, where the name is a type's.
    pub(super) fn record(
        &mut self,
        ty: Arc<Declared>,
        span: Span,
        args: &'a [ast::Expr],
    ) -> ExprKind {
        if ty.kind == DeclaredKind::Record {
            return self.construct(ty, 0, span, args);
        }
        let fault = self.type_as_value(&ty, span);
        self.invalid_call(fault, args)
    }

    /// `Name.case`, with its arguments if parentheses follow.
    pub(super) fn case(
        &mut self,
        ty: Arc<Declared>,
        name: Span,
        span: Span,
        args: Option<&'a [ast::Expr]>,
    ) -> ExprKind {
        let (definition, text) = (&self.globals.definitions[ty.id.0], self.file.text(name));
        let shown = format!("{}.{}", excerpt(&ty.name), excerpt(text));
        let fault = match (definition.case_named(text), args) {
            _ if ty.kind == DeclaredKind::Record => self.type_as_value(&ty, span),
            (None, _) => definition.unknown_case(text, name),
            (Some(case), None) if definition.cases[case].fields.is_empty() => {
                return self.construct(ty, case, span, &[]);
            }
            (Some(case), Some(_)) if definition.cases[case].fields.is_empty() => {
                Diagnostic::new(Code::ArgumentCount, span, format!("`{shown}` has no fields"))
                    .help("leave out the parentheses")
            }
            (Some(case), Some(args)) => return self.construct(ty, case, span, args),
            (Some(case), None) => Diagnostic::new(
                Code::ArgumentCount,
                span,
                format!("`{shown}` has fields, which are not given"),
            )
            .help(format!("write `{}`", self.construct_signature(&ty, case))),
        };
        self.invalid_call(fault, args.unwrap_or_default())
    }

    pub(super) fn type_as_value(&self, ty: &Declared, span: Span) -> Diagnostic {
        Diagnostic::new(
            Code::UndefinedVariable,
            span,
            format!("`{}` is a type, not a value", excerpt(&ty.name)),
        )
        .help(format!("make a value of it, as in `{}`", self.construct_signature(ty, 0)))
    }

    /// Such as `Line(product, cents)` or `Tier.Basic`.
    fn construct_signature(&self, ty: &Declared, case: usize) -> String {
        let case = &self.globals.definitions[ty.id.0].cases[case];
        let fields: Vec<&str> = case
            .fields
            .iter()
            .map(|field| if case.is_tuple() { "_" } else { field.name.as_str() })
            .collect();
        let fields =
            if fields.is_empty() { String::new() } else { format!("({})", fields.join(", ")) };
        excerpt(&match ty.kind {
            DeclaredKind::Record => format!("{}{fields}", ty.name),
            DeclaredKind::Enum | DeclaredKind::FieldlessEnum => {
                format!("{}.{}{fields}", ty.name, case.name)
            }
        })
    }

    fn construct(
        &mut self,
        ty: Arc<Declared>,
        case: usize,
        span: Span,
        args: &'a [ast::Expr],
    ) -> ExprKind {
        let fields = match self.match_arguments(&ty, case, span, args) {
            Ok(fields) => fields,
            Err(fault) => return self.invalid_call(fault, args),
        };
        let mut values: Vec<Expr> = args.iter().map(|arg| self.expr(argument_value(arg))).collect();
        values.resize_with(fields.len(), || Expr { kind: ExprKind::None, span });
        ExprKind::Construct(Box::new(Construct { ty, case, fields }), values)
    }

    /// The field that each argument sets, followed by the fields that are left out and so are `None`.
    fn match_arguments(
        &self,
        ty: &Declared,
        case: usize,
        span: Span,
        args: &[ast::Expr],
    ) -> Result<Vec<usize>, Diagnostic> {
        let definition = &self.globals.definitions[ty.id.0];
        let (declared, name) =
            (&definition.cases[case].fields, excerpt(&definition.cases[case].name));
        let fault = |span: Span, message: String| {
            let help = format!("write `{}`", self.construct_signature(ty, case));
            Diagnostic::new(Code::ArgumentCount, span, message)
                .related(definition.item.span, "declared here")
                .help(help)
        };
        let (mut fields, mut is_set, mut has_named) =
            (Vec::new(), vec![false; declared.len()], false);
        for (position, arg) in args.iter().enumerate() {
            let field = match arg.kind {
                ast::ExprKind::Named(label, _) => {
                    has_named = true;
                    let text = self.file.text(label);
                    definition.cases[case]
                        .field_named(text)
                        .ok_or_else(|| definition.cases[case].unknown_field(text, label))?
                }
                _ if has_named => {
                    let diagnostic = Diagnostic::new(
                        Code::ArgumentCount,
                        arg.span,
                        "an argument without a name cannot follow a named one",
                    );
                    return Err(diagnostic.help("name this one too, or move it ahead"));
                }
                _ if position >= declared.len() => {
                    return Err(fault(
                        span,
                        format!(
                            "`{name}` has {}, but is given {}",
                            counted(declared.len(), "field"),
                            args.len()
                        ),
                    ));
                }
                _ => position,
            };
            if std::mem::replace(&mut is_set[field], true) {
                return Err(fault(
                    arg.span,
                    format!("the field `{}` is given twice", excerpt(&declared[field].name)),
                ));
            }
            fields.push(field);
        }
        let left_out = (0..declared.len()).filter(|&field| !is_set[field]);
        let missing =
            left_out.clone().filter(|&field| !matches!(declared[field].ty, Type::Nullable(_)));
        let missing: Vec<String> =
            missing.map(|field| format!("`{}`", excerpt(&declared[field].name))).collect();
        if !missing.is_empty() {
            return Err(fault(
                span,
                format!("`{name}` is missing a value for {}", missing.join(", ")),
            ));
        }
        Ok(fields.into_iter().chain(left_out).collect())
    }
}

/// The value of an argument, without its name.
pub fn argument_value(arg: &ast::Expr) -> &ast::Expr {
    if let ast::ExprKind::Named(_, value) = &arg.kind { value } else { arg }
}
