//! Arithmetic and comparisons.

use super::body::Body;
use super::code::{Code, Form, Precedence, punctuation};
use super::facts::{Bounds, bounds, is_empty_literal, needs_type_context};
use super::ident;
use crate::builtins::Spelling;
use crate::builtins::collections::LEN;
use crate::ir::{Arith, Compare, Expr, Op, Overflow, Type};
use crate::runtime::index::{item, method};
use crate::types::Width;
use proc_macro2::Literal;
use quote::{ToTokens, quote};

pub enum Operands<'a> {
    One(&'a Expr),
    Two(&'a Expr, &'a Expr),
}

impl Body<'_, '_> {
    pub(super) fn arith(&mut self, arith: Arith, overflow: Overflow, expr: &Expr) -> Code {
        let (left, right) = (&expr.args()[0], &expr.args()[1]);
        let traps = overflow == Overflow::Trap;
        match (&expr.ty, arith) {
            (Type::List(_), _) => {
                let (list, more) = (self.owned(left, true), self.untyped_expr(right));
                match more.form {
                    Form::Owned | Form::Array => self.call(item::concat, [list, more.operand()]),
                    Form::Place
                    | Form::Ref
                    | Form::MutRef
                    | Form::Slice
                    | Form::StrRef
                    | Form::MutSlice
                    | Form::OptionRef
                    | Form::OptionSlice
                    | Form::Lazy => self.call(item::extended, [list, more.argument()]),
                }
            }
            (Type::Dyn(_), _) => {
                let (left, right) = (self.value(left), self.argument(right));
                self.try_call_method(
                    left,
                    if traps { method::exact_plus } else { method::plus },
                    [right],
                    expr,
                )
            }
            (Type::Number, _) if expr.is_checked => {
                let (left, right) = (self.expr(left), self.value(right));
                let symbol = Code::owned(Literal::character(arith.symbol()).into_token_stream());
                match arith {
                    _ if traps => {
                        self.try_call_method(left, method::exactly, [symbol, right], expr)
                    }
                    Arith::Div => self.try_call_method(left, method::divided_by, [right], expr),
                    Arith::Rem => self.try_call_method(left, method::modulo, [right], expr),
                    Arith::Pow => self.try_call_method(left, method::raised_to, [right], expr),
                    Arith::Add | Arith::Sub | Arith::Mul => {
                        unreachable!("{arith:?} can fail only where overflow traps")
                    }
                }
            }
            (Type::Float, Arith::Rem) => self.support(item::remainder, expr),
            (Type::Float, Arith::Pow) => {
                let (base, exponent) = (self.expr(left), self.value(right));
                base.dot(quote!(powf(#exponent)))
            }
            (Type::Int, Arith::Pow) if expr.is_checked => {
                let operands = [self.value(left), self.value(right)];
                self.try_call(if traps { item::exact_pow } else { item::pow }, operands, expr)
            }
            (Type::Int, _) if !has_plain_operator(arith, expr) => {
                let name = ["add", "sub", "mul", "div", "rem", "pow"][arith as usize];
                self.int_method(name, Operands::Two(left, right), expr)
            }
            _ => {
                let precedence = if matches!(arith, Arith::Add | Arith::Sub) {
                    Precedence::Sum
                } else {
                    Precedence::Product
                };
                let left = self.owned(left, needs_type_context(right));
                Code::infix(left, &arith.symbol().to_string(), precedence, self.value(right))
            }
        }
    }

    /// `wrapping_{name}`, or `checked_{name}` where overflow is an error.
    pub(super) fn int_method(&mut self, name: &str, operands: Operands<'_>, expr: &Expr) -> Code {
        let method =
            ident(&format!("{}_{name}", if expr.is_checked { "checked" } else { "wrapping" }));
        let (receiver, argument) = match operands {
            Operands::One(operand) => (self.expr(operand), None),
            Operands::Two(left, right) => (self.expr(left), Some(self.value(right))),
        };
        let result = receiver.dot(quote!(#method(#argument)));
        if expr.is_checked { self.try_call(item::no_overflow, [result], expr) } else { result }
    }

    pub(super) fn compare(
        &mut self,
        compare: Compare,
        left: &Expr,
        right: &Expr,
        expr: &Expr,
    ) -> Code {
        if let Some(test) = self
            .emptiness(compare, left, right)
            .or_else(|| self.emptiness(compare.mirrored(), right, left))
            .or_else(|| self.divisibility(compare, left, right))
            .or_else(|| self.divisibility(compare, right, left))
        {
            return test;
        }
        let program = self.generator.program;
        if left.ty.is_dyn() && compare.is_equality() {
            let (left, right) = (self.expr(left), self.argument(right));
            let equals = self.try_call_method(left, method::equals, [right], expr);
            return if compare == Compare::Eq { equals } else { Code::prefix(quote!(!), equals) };
        } else if expr.is_checked {
            let [first, second] = [left, right].map(|operand| match self.expr(operand) {
                slice if matches!(slice.form, Form::Slice | Form::MutSlice) => {
                    slice.value(&operand.ty, program).reference()
                }
                other => other.reference(),
            });
            let test = ident(&format!("is_{compare:?}").to_lowercase());
            return self.try_call(
                item::is_ordered,
                [first, Code::owned(quote!(std::cmp::Ordering::#test)), second],
                expr,
            );
        } else if program.borrows_inside_option(&left.ty) {
            return Code::infix(
                self.borrow(left),
                compare.symbol(),
                Precedence::Compare,
                self.borrow(right),
            );
        }
        let is_typed = !left.ty.is_copy() || needs_type_context(left) && needs_type_context(right);
        let (mut first, mut second) =
            (self.expr_typed_if(left, is_typed), self.expr_typed_if(right, !left.ty.is_copy()));
        if left.ty == Type::Str && !compare.is_equality() && first.is_slice() != second.is_slice() {
            (first, second) = (first.str(), second.str());
        }
        // Only equality is defined between a `Vec` and a shared slice.
        let has_mutable_slice = [first.form, second.form].contains(&Form::MutSlice);
        if matches!(left.ty, Type::List(_))
            && (has_mutable_slice
                || !compare.is_equality() && first.is_slice() != second.is_slice())
        {
            (first, second) = (first.whole_slice(), second.whole_slice());
        }
        Code::infix(first.operand(), compare.symbol(), Precedence::Compare, second.operand())
    }

    /// Spells a test that [`bounds`] recognises as `(1..=9).contains(&x)`.
    pub(super) fn range_test(&mut self, expr: &Expr) -> Code {
        let Some(Bounds { subject, low, high, includes_high }) = bounds(expr) else {
            unreachable!("the caller has checked")
        };
        let (low, high, subject) =
            (self.value(low), self.value(high), self.expr(subject).reference());
        let dots = if includes_high { quote!(..=) } else { quote!(..) };
        let test = Code::owned(quote!((#low #dots #high).contains(#subject)));
        if let Some((Op::And, _)) = expr.as_op() { test } else { Code::prefix(quote!(!), test) }
    }

    /// Spells `x % 3 == 0` with `is_multiple_of`, which the unsigned types have.
    fn divisibility(&mut self, compare: Compare, rest: &Expr, zero: &Expr) -> Option<Code> {
        let Some((Op::Builtin(call), [dividend, divisor])) = rest.as_op() else { return None };
        let is_unsigned = matches!(rest.ty, Type::Sized(Width::U8 | Width::U16 | Width::U32));
        let applies = is_unsigned && compare.is_equality() && zero.as_int() == Some(0);
        if !applies || call.spelling() != Spelling::Infix("%") {
            return None;
        }
        let (dividend, divisor) = (self.owned(dividend, true), self.value(divisor));
        let test = dividend.dot(quote!(is_multiple_of(#divisor)));
        Some(if compare == Compare::Eq { test } else { Code::prefix(quote!(!), test) })
    }

    /// Spells `len(x) == 0`, `x == ""` and similar tests with `is_empty`.
    fn emptiness(&mut self, compare: Compare, left: &Expr, right: &Expr) -> Option<Code> {
        let (subject, is_empty) = match (left.args_of(&LEN), compare, right.as_int()) {
            (Some([subject]), Compare::Eq | Compare::Le, Some(0))
            | (Some([subject]), Compare::Lt, Some(1)) => (subject, true),
            (Some([subject]), Compare::Ne | Compare::Gt, Some(0))
            | (Some([subject]), Compare::Ge, Some(1)) => (subject, false),
            (_, Compare::Eq | Compare::Ne, _)
                if is_empty_literal(right) && !matches!(left.ty, Type::Nullable(_)) =>
            {
                (left, compare == Compare::Eq)
            }
            _ => return None,
        };
        let test = (!subject.ty.is_dyn() && !subject.is_substrings())
            .then(|| self.expr(subject).dot(quote!(is_empty())))?;
        Some(if is_empty { test } else { Code::prefix(quote!(!), test) })
    }

    /// Updates a place, as in `x += y`, `s.push_str(t)` or `xs.push(v)`.
    pub(super) fn modify(&mut self, place: Code, arith: Arith, operand: &Expr) -> Code {
        match (&operand.ty, operand.as_op()) {
            (Type::Str, _) => self.append(place, operand),
            (Type::List(_), Some((Op::List, [item]))) => {
                let item = self.value(item);
                place.dot(quote!(push(#item)))
            }
            (Type::List(_), _) => match self.expr(operand) {
                more if matches!(more.form, Form::Owned | Form::Array) => {
                    place.dot(quote!(extend(#more)))
                }
                more => {
                    let more = more.argument();
                    place.dot(quote!(extend_from_slice(#more)))
                }
            },
            (ty, _) => {
                let (target, operand, symbol) =
                    (place.clone().operand(), self.value(operand), arith.symbol().to_string());
                let value = if *ty == Type::Int && !matches!(arith, Arith::Div | Arith::Rem) {
                    let method = ident(&format!("wrapping_{arith:?}").to_lowercase());
                    place.dot(quote!(#method(#operand)))
                } else if *ty == Type::Number {
                    let precedence =
                        if arith == Arith::Mul { Precedence::Product } else { Precedence::Sum };
                    Code::infix(target.clone(), &symbol, precedence, operand)
                } else {
                    let operator = punctuation(&(symbol + "="));
                    return Code::owned(quote!(#target #operator #operand));
                };
                Code::owned(quote!(#target = #value))
            }
        }
    }
}

/// Whether Rust's own operator suits this int arithmetic, which it does where nothing can overflow.
fn has_plain_operator(arith: Arith, expr: &Expr) -> bool {
    let (left, right) = (&expr.args()[0], expr.args()[1].as_int());
    // Clippy objects to `0 * n` and `n + 0`, though not to the methods.
    let is_trivial =
        |operand: &Expr| operand.as_int().is_some_and(|n| n == 0 || n == 1 && arith == Arith::Mul);
    match arith {
        _ if expr.is_checked || left.as_int() == Some(0) => false,
        Arith::Div | Arith::Rem => right.is_some_and(|divisor| divisor.abs_diff(0) > 1),
        Arith::Add | Arith::Sub | Arith::Mul | Arith::Pow => {
            expr.is_in_range && !expr.args().iter().any(is_trivial)
        }
    }
}
