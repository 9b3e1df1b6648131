//! The calls of the library in which an argument is a type, or a literal that can be checked now.

use super::body::Body;
use crate::builtins::codecs::{FROM_CSV, PARSE_JSON};
use crate::builtins::dates::{self, DATE, FORMAT_DATE, PARSE_DATE};
use crate::builtins::decimals::DECIMAL;
use crate::builtins::{Builtin, Pattern};
use crate::diagnostic::{Code, Diagnostic, excerpt};
use crate::frontend::yap::ast::{self, TypeKind};
use crate::hir::{self, Expr, ExprKind, Kinds, Type};
use crate::runtime::common::notation::{check_date_format, date_parts, decimal_parts};
use crate::source::{SourceFile, Span};
use crate::types::DeclaredKind;
use rustc_hash::FxHashSet;

impl<'a> Body<'a, '_> {
    /// Lowers the call, unless it is to be lowered like any other.
    pub(super) fn library_call(
        &mut self,
        builtin: &'static Builtin,
        args: &'a [ast::Expr],
    ) -> Option<ExprKind> {
        if let (Some(typed), [text, written]) = (builtin.by_type, args) {
            let text = Box::new(self.expr(text));
            return Some(ExprKind::Decode(typed, self.decoded_type(builtin, written), text));
        } else if builtin
            .overloads
            .iter()
            .any(|overload| matches!(overload.pattern(1), Pattern::Regex))
        {
            return Some(ExprKind::Builtin(builtin, self.overflow(), self.regex_arguments(args)));
        } else if let Some(parts) = literal_date(self.file, args).filter(|_| builtin == &DATE) {
            let parts = parts.map(|part| Expr { kind: ExprKind::Int(part), span: args[0].span });
            return Some(ExprKind::Builtin(&dates::LITERAL, self.overflow(), parts.into()));
        }
        if let Some(warning) =
            refused_literal(self.file, builtin, args).filter(|_| !self.expects_failure)
        {
            self.report(warning);
        }
        None
    }

    /// The type of the result of a call whose last argument is the type `written`.
    fn decoded_type(&mut self, builtin: &Builtin, written: &ast::Expr) -> Type {
        let Some(ty) = as_type(written) else {
            let message = format!("the last argument of `{}` must be a type", builtin.name);
            let help =
                "write it as in a declaration, such as `Order`, `[Order]` or `{string: int}`";
            self.report(Diagnostic::new(Code::UnknownType, written.span, message).help(help));
            return Type::ANY;
        };
        let reported = self.globals.diagnostics.len();
        let ty = self.globals.ty(self.module, &ty);
        if self.globals.diagnostics.len() > reported {
            return Type::ANY;
        }
        let types = &self.globals.definitions;
        let fault =
            if builtin == &FROM_CSV { csv_fault(types, &ty) } else { json_fault(types, &ty) };
        if let Some((message, help, field)) = fault {
            let fault = Diagnostic::new(Code::UnknownType, written.span, message).help(help);
            self.report(
                field.into_iter().fold(fault, |fault, span| fault.related(span, "declared here")),
            );
        }
        match builtin {
            _ if builtin == &FROM_CSV => Type::list(ty),
            _ if builtin == &PARSE_JSON => ty.or_none(),
            _ => ty,
        }
    }
}

/// The type that the expression spells, if it spells one.
fn as_type(expr: &ast::Expr) -> Option<ast::Type> {
    let boxed = |part: &ast::Expr| as_type(part).map(Box::new);
    let kind = match &expr.kind {
        ast::ExprKind::Name => TypeKind::Named,
        ast::ExprKind::List(items) if items.len() == 1 => TypeKind::List(boxed(&items[0])?),
        ast::ExprKind::Map(entries) if entries.len() == 1 => {
            TypeKind::Map(boxed(&entries[0].0)?, boxed(&entries[0].1)?)
        }
        ast::ExprKind::Tuple(parts) => {
            TypeKind::Tuple(parts.iter().map(as_type).collect::<Option<_>>()?)
        }
        ast::ExprKind::Optional(inner) => TypeKind::Nullable(boxed(inner)?),
        _ => return None,
    };
    Some(ast::Type { kind, span: expr.span })
}

/// Why a type cannot be read: the message, the help, and the declaration that is to blame.
type Fault = (String, &'static str, Option<Span>);

fn json_fault(types: &[hir::TypeDefinition], ty: &Type) -> Option<Fault> {
    hir::reached(ty, |id| &types[id.0]).into_iter().find_map(|part| match part {
        Type::Map(key, _) if matches!(**key, Type::Tuple(_)) => Some((
            format!("`{part}` cannot be read from JSON, whose keys are text"),
            "a key can be a string, an int, a date or an enum without fields",
            None,
        )),
        Type::Declared(declared) if declared.is_hosts && !declared.is_enum() => {
            types[declared.id.0].fields().next().is_none().then(|| no_fields(&types[declared.id.0]))
        }
        _ => None,
    })
}

fn no_fields(record: &hir::TypeDefinition) -> Fault {
    let message = format!("`{}` declares no fields to read", excerpt(&record.declared.name));
    (message, "declare its fields", Some(record.item.span))
}

fn csv_fault(types: &[hir::TypeDefinition], ty: &Type) -> Option<Fault> {
    let Some(record) = ty.as_declared().filter(|declared| !declared.is_enum()) else {
        let help = match ty {
            Type::List(_) => "name the record alone; the result is a list of it",
            _ => {
                "declare a record with a field for each column, or leave the type out to get strings"
            }
        };
        return Some((format!("a row of CSV is read into a record, not `{ty}`"), help, None));
    };
    let (record, mut headers) = (&types[record.id.0], FxHashSet::default());
    let scalars = Kinds::NUMBER | Kinds::LIBRARY | Kinds::BOOL | Kinds::STR;
    let fault = record.fields().find_map(|field| {
        let (ty, name) = (field.ty.without_null(), excerpt(&field.name));
        let is_case = ty.as_declared().is_some_and(|ty| ty.kind == DeclaredKind::FieldlessEnum);
        let (message, help) = if !is_case && !ty.kinds().is_within(scalars) {
            (
                format!("the field `{name}` is `{}`, which a cell of CSV cannot hold", field.ty),
                "a cell holds an int, a float, a decimal, a bool, a string, a date or an enum without fields",
            )
        } else if !headers.insert(field.name.replace('_', "").to_lowercase()) {
            (
                format!("the field `{name}` would be read from the same column as an earlier one"),
                "letter case and underscores do not count in a header; rename one of them",
            )
        } else {
            return None;
        };
        Some((message, help, Some(field.span)))
    });
    fault.or_else(|| headers.is_empty().then(|| no_fields(record)))
}

/// The text of a string, or of a template without holes.
pub fn literal_text<'a>(file: &'a SourceFile, expr: &'a ast::Expr) -> Option<&'a str> {
    match &expr.ungrouped().kind {
        ast::ExprKind::String => Some(file.text(expr.ungrouped().span).trim_matches('"')),
        ast::ExprKind::Template(pieces) => match pieces.as_slice() {
            [ast::Piece::Text(text)] => Some(text),
            _ => None,
        },
        _ => None,
    }
}

/// The numbers that literal arguments of `date` give, which need not be a day of the calendar.
fn literal_parts(file: &SourceFile, args: &[ast::Expr]) -> Option<[i64; 3]> {
    let int = |arg: &ast::Expr| if let ast::ExprKind::Int(n) = arg.kind { Some(n) } else { None };
    match args {
        [text] => date_parts(literal_text(file, text)?),
        [year, month, day] => Some([int(year)?, int(month)?, int(day)?]),
        _ => None,
    }
}

/// The same, if they are one. The macros have no `jiff` to ask.
fn literal_date(file: &SourceFile, args: &[ast::Expr]) -> Option<[i64; 3]> {
    literal_parts(file, args).filter(|&[year, month, day]| {
        let days = match month {
            2 => 28 + i64::from(year % 4 == 0 && (year % 100 != 0 || year % 400 == 0)),
            4 | 6 | 9 | 11 => 30,
            _ => 31,
        };
        (1..=9999).contains(&year) && (1..=12).contains(&month) && (1..=days).contains(&day)
    })
}

/// Finds the name in each call such as `date("2026-01-31")`.
pub fn find_literal_dates(file: &SourceFile, expr: &ast::Expr, found: &mut FxHashSet<Span>) {
    if let ast::ExprKind::Call(name, args) = &expr.kind
        && file.text(*name) == DATE.name
        && literal_date(file, args).is_some()
    {
        found.insert(*name);
    }
    expr.for_each_child(&mut |child| find_literal_dates(file, child, found));
}

/// The warning for a literal that the call is sure to refuse. A good date has been dealt with.
fn refused_literal(file: &SourceFile, builtin: &Builtin, args: &[ast::Expr]) -> Option<Diagnostic> {
    let (first, last) = (args.first()?, args.last()?);
    let (span, cause, help) = if builtin == &DATE && literal_parts(file, args).is_some() {
        (
            first.span.to(last.span),
            "there is no such date".to_owned(),
            "check the month and the day",
        )
    } else if builtin == &DATE && args.len() == 1 && literal_text(file, first).is_some() {
        let help = "write `YYYY-MM-DD`, or give a format to `parse_date`";
        (first.span, "this text is not a date".to_owned(), help)
    } else if builtin == &DECIMAL && decimal_parts(literal_text(file, first)?.trim()).is_none() {
        let help = "write a sign, digits, and a point with digits, as in `-19.99`";
        (first.span, "this text is not a decimal".to_owned(), help)
    } else if [&FORMAT_DATE, &PARSE_DATE].contains(&builtin) && args.len() == 2 {
        let cause = check_date_format(literal_text(file, last)?).err()?.to_string();
        (last.span, cause, "`%Y` is the year, `%m` the month and `%d` the day")
    } else {
        return None;
    };
    Some(
        Diagnostic::new(Code::RefusedLiteral, span, format!("this call always fails: {cause}"))
            .help(help),
    )
}
