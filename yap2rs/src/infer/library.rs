//! The typing rules of decimals, dates, JSON and CSV. Each operation becomes a call of its row.
//!
//! ```text
//! price * 3      =>    try_mul!(price, decimal_literal("3"))
//! due - today()  =>    days_since(due, today())
//! due.year       =>    year(due)
//! ```

use super::builder::Builder;
use super::convert::may_fit;
use crate::builtins::codecs::{FROM_JSON, PARSE_JSON, TO_CSV, TO_JSON};
use crate::builtins::numbers::ROUND;
use crate::builtins::{Builtin, Overload, dates, decimals};
use crate::diagnostic::{Code, Diagnostic, Fix, closest, excerpt};
use crate::hir::{Arith, Kinds, Overflow, Type, TypeDefinition};
use crate::ir::{Expr, ExprKind};
use crate::source::Span;
use crate::types::DeclaredKind;

impl Builder<'_, '_> {
    fn row(&mut self, row: &'static Builtin, args: Vec<Expr>, span: Span) -> Expr {
        self.builtin(row, Overflow::Wrap, args, span)
    }

    /// Builds arithmetic in which an operand is a decimal or a date.
    pub(super) fn library_arith(
        &mut self,
        arith: Arith,
        mut left: Expr,
        right: Expr,
        span: Span,
    ) -> Expr {
        let fits =
            |first: &Type, second: &Type| may_fit(&left.ty, first) && may_fit(&right.ty, second);
        let (row, types) = match (arith, decimals::operator(arith)) {
            (_, Some(row)) if fits(&Type::Decimal, &Type::Decimal) => {
                (row, [Type::Decimal, Type::Decimal])
            }
            (Arith::Add, _) if fits(&Type::Date, &Type::Int) => {
                (&dates::ADD_DAYS, [Type::Date, Type::Int])
            }
            (Arith::Sub, _) if fits(&Type::Date, &Type::Int) => {
                let is_unknown =
                    self.inference.instances[self.instance].is_made_up && right.ty.is_dyn();
                if is_unknown {
                    return self.unknown_difference(left, right, span);
                }
                (&dates::SUB_DAYS, [Type::Date, Type::Int])
            }
            (Arith::Sub, _) if fits(&Type::Date, &Type::Date) => {
                (&dates::DAYS_SINCE, [Type::Date, Type::Date])
            }
            (Arith::Add, _) if fits(&Type::Int, &Type::Date) => {
                if !left.is_pure() || right.effects.mutates_local {
                    self.force_spill(&mut left);
                }
                return self.library_arith(arith, right, left, span);
            }
            _ => return self.mismatch(&arith.symbol().to_string(), left, right, span),
        };
        let operands = self.coerce_all(vec![left, right], &types);
        self.row(row, operands, span)
    }

    /// `date - x`, where nothing calls the function, so that `x` may be an int or a date.
    fn unknown_difference(&mut self, date: Expr, other: Expr, span: Span) -> Expr {
        let operands = self.coerce_all(vec![date, other], &[Type::Date, Type::Date]);
        let days = self.row(&dates::DAYS_SINCE, operands, span);
        Expr { ty: Type::Dyn(Kinds::INT | Kinds::DATE), ..self.dynamic(days) }
    }

    /// Whether this may be arithmetic on a date, in a function that nothing calls. A number as its
    /// result would make a fault of passing that on as a date.
    pub(super) fn may_move_a_date(&self, arith: Arith, left: &Expr, right: &Expr) -> bool {
        self.inference.instances[self.instance].is_made_up
            && matches!(arith, Arith::Add | Arith::Sub)
            && (left.ty.kinds() | right.ty.kinds()).meets(Kinds::DATE)
    }

    fn decimal_literal(&mut self, text: String, span: Span) -> Expr {
        self.row(&decimals::LITERAL, vec![Expr::text(text, span)], span)
    }

    /// Converts an int, or a value that is checked to be one.
    pub(super) fn int_to_decimal(&mut self, value: Expr) -> Expr {
        let span = value.span;
        if let Some(literal) = value.as_int() {
            return self.decimal_literal(literal.to_string(), span);
        } else if value.args_of(&decimals::ORIGINAL_INT).is_some() {
            return value.into_args().remove(0);
        }
        let int = self.convert(value, &Type::Int);
        self.row(&decimals::FROM_INT, vec![int], span)
    }

    pub(super) fn negate_decimal(&mut self, operand: Expr, span: Span) -> Expr {
        match operand.args_of(&decimals::LITERAL).and_then(|args| args[0].as_text()) {
            Some(text) if !text.starts_with('-') => self.decimal_literal(format!("-{text}"), span),
            _ => {
                let operand = self.require_not_none(operand);
                self.row(&decimals::NEGATE, vec![operand], span)
            }
        }
    }

    /// Builds `date.name`.
    pub(super) fn date_field(&mut self, date: Expr, name: Expr) -> Expr {
        let text = name.as_text().unwrap_or_default();
        if let Some(row) = dates::FIELDS.iter().find(|row| row.name == text) {
            let span = date.span.to(name.span);
            return self.row(row, vec![date], span);
        }
        let message = format!("a date has no field `{}`", excerpt(text));
        let fault = Diagnostic::new(Code::UnknownMember, name.span, message);
        let fault = match closest(text, dates::FIELDS.iter().map(|row| row.name)) {
            Some(meant) => fault.did_you_mean(meant),
            None => fault.help("its fields are `year`, `month`, `day` and `weekday`"),
        };
        self.fault(fault, [date])
    }

    /// Builds a call that reads a text into a value of the given type.
    pub(super) fn decode(
        &mut self,
        row: &'static Builtin,
        ty: &Type,
        text: Vec<Expr>,
        span: Span,
    ) -> Expr {
        let call = self.row(row, text, span);
        if call.ty == Type::Never { call } else { Expr { ty: ty.clone(), ..call } }
    }

    /// Checks and converts the operands of a built-in, where its row cannot say how.
    pub(super) fn library_operands(
        &mut self,
        row: &Builtin,
        args: &mut [Expr],
    ) -> Result<(), Diagnostic> {
        if [&FROM_JSON, &PARSE_JSON].contains(&row) {
            self.inference.note_dynamic_none();
        } else if [&TO_JSON, &TO_CSV].contains(&row) {
            // A struct does not know the keys of the map that it stands for.
            self.inference.records.demote(&args[0].ty);
        }
        if row == &TO_CSV {
            return self.csv_rows(&mut args[0]);
        }
        // One decimal among the operands makes decimals of the others, as in `max(price, 5)`.
        let has_decimal = |overload: &&Overload| {
            let holds = |(index, arg): (usize, &Expr)| {
                let wanted = overload.pattern(index).of_decimals();
                wanted.is_some_and(|wanted| {
                    arg.ty.any(&|part| *part == Type::Decimal) && may_fit(&arg.ty, &wanted)
                })
            };
            overload.takes_count(args.len()) && args.iter().enumerate().any(holds)
        };
        let Some(overload) = row.overloads.iter().find(has_decimal) else { return Ok(()) };
        let (count, mut types) = (args.len(), Vec::new());
        for (index, arg) in args.iter().enumerate() {
            types.push(overload.pattern(index).of_decimals().unwrap_or_else(|| arg.ty.clone()));
            let what =
                || format!("the argument `{}` of `{}`", row.param_name(index, count), row.name);
            self.misfit(arg, &types[index], what, None).map_or(Ok(()), Err)?;
        }
        let converted = self.coerce_all(args.iter_mut().map(Expr::take).collect(), &types);
        args.iter_mut().zip(converted).for_each(|(arg, converted)| *arg = converted);
        Ok(())
    }

    /// Checks that each row is a record, a tuple or a list of what a cell can hold.
    fn csv_rows(&mut self, rows: &mut Expr) -> Result<(), Diagnostic> {
        let types: &[TypeDefinition] = &self.inference.program.types;
        let row = match rows.ty.without_null() {
            Type::List(row) => (**row).clone(),
            Type::Dyn(_) => Type::ANY,
            _ => return Ok(()),
        };
        let cells: Vec<&Type> = match &row {
            Type::Dyn(_) | Type::Never => {
                let cell = if row == Type::Never { Type::Never } else { Type::ANY };
                *rows = self.convert(rows.take(), &Type::list(Type::list(cell)));
                return Ok(());
            }
            Type::List(_) | Type::Tuple(_) => row.parts().collect(),
            Type::Declared(record) if !record.is_enum() => {
                types[record.id.0].fields().map(|field| &field.ty).collect()
            }
            _ => {
                let message = format!("a row of CSV cannot be `{row}`");
                let help = "give a list of records, of tuples or of lists";
                return Err(Diagnostic::new(Code::TypeMismatch, rows.span, message).help(help));
            }
        };
        let is_unfit = |ty: &&&Type| !ty.is_dyn() && !is_cell(ty);
        cells.iter().find(is_unfit).map_or(Ok(()), |ty| {
            let message = format!("a cell of CSV cannot hold `{ty}`");
            let help =
                "make a record for the rows, with text in its place, as from `join` or `to_json`";
            Err(Diagnostic::new(Code::TypeMismatch, rows.span, message).help(help))
        })
    }
}

fn is_cell(ty: &Type) -> bool {
    let scalars = Kinds::NUMBER | Kinds::LIBRARY | Kinds::BOOL | Kinds::STR | Kinds::NULL;
    let declared = ty.without_null().as_declared();
    ty.kinds().is_within(scalars)
        || declared.is_some_and(|ty| ty.kind == DeclaredKind::FieldlessEnum)
}

/// The digits of a float literal that a `d` would make a decimal.
fn float_digits(value: &Expr) -> Option<String> {
    let ExprKind::Float(float) = value.kind else { return None };
    Some(format!("{float:?}")).filter(|digits| !digits.contains('e'))
}

pub fn decimal_suffix(value: &Expr) -> Option<Fix> {
    float_digits(value).map(|digits| Fix::likely(value.span, format!("{digits}d")))
}

/// The help for a float that stands where a decimal is wanted. It is one of the two values.
pub fn float_beside_decimal(first: &Expr, second: &Expr) -> String {
    match float_digits(first).or(float_digits(second)) {
        Some(digits) => format!("a float is not exact; write `{digits}d` for a decimal"),
        None => "a float is not exact; write decimals with a `d`, as in `1.21d`, or convert the decimal with `float(...)`".to_owned(),
    }
}

/// The help for an argument that has the wrong type, where a decimal or a date is involved.
pub fn argument_help(builtin: &Builtin, given: &Type, wanted: &Type) -> Option<&'static str> {
    Some(match (given, wanted.kinds()) {
        (Type::Float, Kinds::EXACT) if builtin == &ROUND => {
            "only a decimal, such as `2.675d`, is rounded to places; to show a float so, write `$\"{x:.2}\"`"
        }
        (Type::Float, kinds) if kinds.meets(Kinds::DECIMAL) => {
            "a float is not exact; write a `d` after a literal, or go through text, as in `decimal($\"{x:.2}\")`"
        }
        (Type::Decimal, kinds) if kinds.meets(Kinds::FLOAT) => "convert it with `float(...)`",
        (Type::Str, Kinds::DATE) => "convert it with `date(...)`",
        _ => return None,
    })
}
