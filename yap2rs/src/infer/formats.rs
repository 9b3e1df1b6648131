//! Builds templates. What Rust's own formats can do becomes `Fixed` and `Pad`, and the rest is
//! left to the run-time library.

use super::builder::{Builder, never};
use super::operators::text_of;
use crate::builtins::Builtin;
use crate::builtins::decimals::WITH_PLACES;
use crate::builtins::formats::{ALIGNED, GROUPED, HEX, IS_NUMBER, ZERO_PADDED};
use crate::hir::{self, Align, Format, Kinds, Overflow, Type};
use crate::ir::{Expr, Op, Padding};
use crate::source::Span;

impl Builder<'_, '_> {
    pub(super) fn template(&mut self, parts: &[(hir::Expr, Format)], span: Span) -> Expr {
        let mut built: Vec<Expr> = Vec::new();
        for (part, format) in parts {
            let text = self.build_after(&mut built, |builder| {
                let value = builder.value(part);
                builder.hole(value, *format)
            });
            built.push(text);
        }
        if built.iter().any(|part| part.ty == Type::Never) {
            never(span)
        } else {
            text_of(built, span)
        }
    }

    fn hole(&mut self, value: Expr, format: Format) -> Expr {
        let span = value.span;
        let is_decimal = *value.ty.without_null() == Type::Decimal;
        let is_numeric =
            format.decimals.is_some() || format.pads_with_zeros || format.groups_digits;
        let value = match format {
            Format { is_hex: true, .. } => {
                self.conform(value, &Type::Int, "a value in hexadecimal")
            }
            _ if is_decimal && is_numeric => self.require_not_none(value),
            Format { decimals: Some(_), .. } => {
                self.conform(value, &Type::Float, "a value with decimals")
            }
            _ if format.pads_with_zeros || format.groups_digits => {
                let number = Some(Type::of(value.ty.kinds() & Kinds::NUMBER))
                    .filter(|ty| *ty != Type::Never);
                self.conform(
                    value,
                    &number.unwrap_or(Type::Number),
                    "a value with `0` or `,` in its format",
                )
            }
            _ => value,
        };
        if value.ty == Type::Never {
            return value;
        }
        let (kinds, mut text) = (value.ty.kinds(), value);
        if format.is_hex {
            text = self.format_call(&HEX, vec![text], span);
        } else if let Some(places) = format.decimals.filter(|_| is_decimal) {
            text = self.format_call(&WITH_PLACES, vec![text, Expr::int(places.into(), span)], span);
        } else if let Some(decimals) = format.decimals {
            text = Expr::op(Op::Fixed(decimals), vec![text], Type::Str, span);
        }
        if format.groups_digits {
            text = self.format_call(&GROUPED, vec![text_of(vec![text], span)], span);
        }
        let width = Expr::int(format.width.into(), span);
        let align = match format.align {
            _ if format.width == 0 => return text,
            _ if format.pads_with_zeros
                && (format.is_hex || is_decimal || text.ty == Type::Number) =>
            {
                return self.format_call(
                    &ZERO_PADDED,
                    vec![text_of(vec![text], span), width],
                    span,
                );
            }
            _ if format.pads_with_zeros => None,
            Some(align) => Some(align),
            None if kinds.is_within(Kinds::NUMBER | Kinds::DECIMAL) => Some(Align::Right),
            None if !kinds.meets(Kinds::NUMBER) && !is_decimal => Some(Align::Left),
            None => {
                self.make_repeatable(&mut text);
                let is_number = self.is_number(text.clone());
                return self.format_call(
                    &ALIGNED,
                    vec![text_of(vec![text], span), width, is_number],
                    span,
                );
            }
        };
        if !matches!(text.ty, Type::Str | Type::Bool | Type::Int | Type::Float) {
            text = text_of(vec![text], span);
        }
        Expr::op(Op::Pad(Padding { align, width: format.width }), vec![text], Type::Str, span)
    }

    /// Tests a value that is dynamic, or else a number that may be `None`.
    fn is_number(&mut self, value: Expr) -> Expr {
        let span = value.span;
        if value.ty.is_dyn() {
            self.format_call(&IS_NUMBER, vec![value], span)
        } else {
            Expr::op(Op::Not, vec![self.is_none(value, span)], Type::Bool, span)
        }
    }

    fn format_call(&mut self, builtin: &'static Builtin, args: Vec<Expr>, span: Span) -> Expr {
        self.builtin(builtin, Overflow::Wrap, args, span)
    }
}
