//! Operators, templates, and list and map literals.

use super::builder::{Builder, flattened, into_array, never};
use super::library::{decimal_suffix, float_beside_decimal};
use super::limit_depth;
use crate::builtins::decimals;
use crate::diagnostic::{Code, Diagnostic};
use crate::hir::{self, Arith, Compare, Kinds, Link, Operator, Overflow, Type};
use crate::ir::{Conversion, Expr, ExprKind, Op, Stmt};
use crate::source::Span;
use crate::types::Ordered;

impl Builder<'_, '_> {
    pub(super) fn chain(&mut self, first: &hir::Expr, links: &[Link]) -> Expr {
        if matches!(links[0].operator, Operator::And | Operator::Or) {
            return self.logic_chain(first, links);
        }
        let mut left = self.value(first);
        for link in links {
            left = self.limit_height(left);
            let right = self.operand(std::slice::from_mut(&mut left), &link.operand);
            left = self.apply(left, link, right);
        }
        left
    }

    /// Applies the operator of a link, whose operand has been built as `right`.
    pub(super) fn apply(&mut self, left: Expr, link: &Link, right: Expr) -> Expr {
        match link.operator {
            _ if left.ty == Type::Never || right.ty == Type::Never => never(link.span),
            Operator::Compare(compare) => self.compare(compare, left, right, link.span),
            Operator::Arith(Arith::Div | Arith::Rem, _)
                if is_literal_zero(&link.operand)
                    && left.ty.kinds().meets(Kinds::NUMBER | Kinds::DECIMAL) =>
            {
                let fault = Diagnostic::new(Code::DivisionByZero, link.span, "division by zero");
                self.fault(
                    fault.help("the divisor is the literal 0; divide by something else"),
                    [left],
                )
            }
            Operator::Arith(arith, overflow) => self.arith(arith, overflow, left, right, link.span),
            Operator::And | Operator::Or => {
                unreachable!("a chain with `and` or `or` has no other operator")
            }
        }
    }

    /// Checks that neither operand is `None`.
    fn present(&mut self, left: Expr, right: Expr) -> [Expr; 2] {
        let mut operands = [left, right];
        self.require_operands(&mut operands, |_| true);
        operands
    }

    pub(super) fn arith(
        &mut self,
        arith: Arith,
        overflow: Overflow,
        left: Expr,
        right: Expr,
        span: Span,
    ) -> Expr {
        let joinable = if arith == Arith::Add { Kinds::STR | Kinds::LIST } else { Kinds::NONE };
        let op = Op::Arith(arith, overflow);
        let [left, right] = self.present(left, right);
        if left.ty.is_from_library() || right.ty.is_from_library() {
            return self.library_arith(arith, left, right, span);
        }
        match common_kinds(&left, &right) & (Kinds::NUMBER | joinable) {
            Kinds::NONE => self.mismatch(&arith.symbol().to_string(), left, right, span),
            Kinds::NUMBER if self.may_move_a_date(arith, &left, &right) => {
                let number = self.numeric(arith, overflow, left, right, span);
                Expr { ty: Type::Dyn(Kinds::NUMBER | Kinds::DATE), ..self.dynamic(number) }
            }
            Kinds::NUMBER => self.numeric(arith, overflow, left, right, span),
            Kinds::STR => {
                let [left, right] =
                    into_array(self.coerce_all(vec![left, right], &[Type::Str, Type::Str]));
                concatenate(left, right, span)
            }
            Kinds::LIST if !left.ty.is_dyn() && !right.ty.is_dyn() => {
                let ty = left.ty.join(&right.ty);
                Expr::op(
                    op,
                    self.coerce_all(vec![left, right], &[ty.clone(), ty.clone()]),
                    ty,
                    span,
                )
            }
            kinds => {
                Expr::op(op, vec![self.dynamic(left), self.dynamic(right)], Type::Dyn(kinds), span)
                    .checked()
            }
        }
    }

    fn numeric(
        &mut self,
        arith: Arith,
        overflow: Overflow,
        left: Expr,
        right: Expr,
        span: Span,
    ) -> Expr {
        let divides = matches!(arith, Arith::Div | Arith::Rem);
        // A zero that only folding has made a literal, as in `float(0)`, is checked at run time.
        let is_nonzero =
            right.is_literal() && !matches!(right.kind, ExprKind::Int(0) | ExprKind::Float(0.0));
        let is_safe_divisor = is_nonzero && right.as_int() != Some(-1);
        let ([left, mut right], ty) = self.same_number(left, right);
        if divides && !is_nonzero && ty != Type::Number {
            right = Expr::op(Op::NonZero, vec![right], ty.clone(), span).checked();
        }
        let may_overflow =
            overflow == Overflow::Trap && arith != Arith::Rem && !(divides && is_safe_divisor);
        let can_fail = match ty {
            Type::Float => false,
            Type::Int => {
                may_overflow
                    || arith == Arith::Pow && !matches!(right.as_int(), Some(0..=0xffff_ffff))
            }
            _ => may_overflow || divides || arith == Arith::Pow,
        };
        let overflow =
            if may_overflow && ty != Type::Float { Overflow::Trap } else { Overflow::Wrap };
        Expr::op(Op::Arith(arith, overflow), vec![left, right], ty, span).checked_if(can_fail)
    }

    /// Converts two operands that can be numbers to a common type, and returns them with that type.
    pub(super) fn same_number(&mut self, left: Expr, right: Expr) -> ([Expr; 2], Type) {
        let ty = match (left.ty.kinds() & Kinds::NUMBER, right.ty.kinds() & Kinds::NUMBER) {
            (Kinds::FLOAT, _) | (_, Kinds::FLOAT) => Type::Float,
            (left, right) => Type::of(left | right),
        };
        (into_array(self.coerce_all(vec![left, right], &[ty.clone(), ty.clone()])), ty)
    }

    pub(super) fn compare(
        &mut self,
        compare: Compare,
        left: Expr,
        right: Expr,
        span: Span,
    ) -> Expr {
        let is_equality = compare.is_equality();
        if is_equality && (left.ty.is_none() || right.ty.is_none()) {
            return self.compare_with_none(compare, left, right, span);
        }
        let [left, right] = if is_equality { [left, right] } else { self.present(left, right) };
        let may_be_none = |ty: &Type| {
            ty.kinds().meets(Kinds::NULL) && (!ty.is_dyn() || self.inference.has_dynamic_none)
        };
        let takes_none = is_equality && (may_be_none(&left.ty) || may_be_none(&right.ty));
        let comparable = if is_equality { Kinds::ANY.without(Kinds::NULL) } else { Kinds::ORDERED };
        let ty = match common_kinds(&left, &right) & comparable {
            _ if left.ty.is_never_dynamic() || right.ty.is_never_dynamic() => {
                match structured_comparison(compare, &left.ty, &right.ty) {
                    Some(ty) => ty,
                    None => return self.cannot_compare(compare, left, right, span),
                }
            }
            _ if takes_none && (left.ty.is_dyn() || right.ty.is_dyn()) => Type::ANY,
            _ if matches!(left.ty, Type::Sized(_)) => left.ty.clone(),
            Kinds::NONE => return self.cannot_compare(compare, left, right, span),
            _ if takes_none => left.ty.join(&right.ty),
            Kinds::NUMBER => {
                return Expr::op(
                    Op::Compare(compare),
                    self.same_number(left, right).0.into(),
                    Type::Bool,
                    span,
                );
            }
            kinds @ (Kinds::STR | Kinds::BOOL) => Type::of(kinds),
            _ => left.ty.join(&right.ty),
        };
        // Two lists with a part that has no order are in order only if that part is absent.
        let ty = if !is_equality && ty.ordered() == Ordered::No { Type::ANY } else { ty };
        let can_fail = ty.is_dyn() || !is_equality && ty.ordered() == Ordered::IfChecked;
        Expr::op(
            Op::Compare(compare),
            self.coerce_all(vec![left, right], &[ty.clone(), ty]),
            Type::Bool,
            span,
        )
        .checked_if(can_fail)
    }

    /// Builds `==` or `!=`, where one operand can only be `None`.
    fn compare_with_none(
        &mut self,
        compare: Compare,
        mut left: Expr,
        mut right: Expr,
        span: Span,
    ) -> Expr {
        if !left.is_pure() && !right.is_pure() {
            self.spill(&mut left);
            self.spill(&mut right);
        }
        let (value, none) = if right.ty.is_none() { (left, right) } else { (right, left) };
        self.discard([none]);
        let test = self.is_none(value, span);
        if compare == Compare::Eq { test } else { Expr::op(Op::Not, vec![test], Type::Bool, span) }
    }

    /// Records the fault of comparing two types that do not suit. `None` suits every type, so the
    /// emitted code fails only if neither operand is that.
    fn cannot_compare(&mut self, compare: Compare, left: Expr, right: Expr, span: Span) -> Expr {
        if !compare.is_equality() || !(left.ty.kinds() | right.ty.kinds()).meets(Kinds::NULL) {
            return self.mismatch(compare.symbol(), left, right, span);
        }
        let [left, right] = [left, right].map(|mut operand| {
            self.make_repeatable(&mut operand);
            operand
        });
        let tests = vec![self.is_none(left.clone(), span), self.is_none(right.clone(), span)];
        let not = |test: Expr| Expr::op(Op::Not, vec![test], Type::Bool, span);
        let (_, stop) = self
            .capture_statements(|builder| builder.mismatch(compare.symbol(), left, right, span));
        let either = Expr::op(Op::Or, tests.clone(), Type::Bool, span);
        self.out.push(Stmt::If(vec![(not(either), stop)], Vec::new()));
        let both = Expr::op(Op::And, tests, Type::Bool, span);
        if compare == Compare::Eq { both } else { not(both) }
    }

    pub(super) fn mismatch(&mut self, symbol: &str, left: Expr, right: Expr, span: Span) -> Expr {
        let either =
            |kinds: Kinds| left.ty.kinds().is_within(kinds) || right.ty.kinds().is_within(kinds);
        let follows_comparison = matches!(left.as_op(), Some((Op::Compare(_), _)));
        let help = match symbol {
            _ if follows_comparison => {
                "a chain runs from left to right, so the left side is a comparison; use parentheses or `and`"
            }
            _ if either(Kinds::NULL) => "it is `None` on every path; give it a value first",
            _ if either(Kinds::DECIMAL) && either(Kinds::NUMBER) => {
                &float_beside_decimal(&left, &right)
            }
            "+" | "-" | "*" | "/" | "%" if either(Kinds::DATE) && !either(Kinds::STR) => {
                "a date moves by an int of days, with `+` or `-`, and `a - b` is the days between two"
            }
            "==" | "!=" | "<" | "<=" | ">" | ">=" | "-"
                if either(Kinds::DATE) && either(Kinds::STR) =>
            {
                "make a date of the text, as in `date(\"2026-01-31\")`"
            }
            "==" | "!=" | "<" | "<=" | ">" | ">="
                if either(Kinds::DECIMAL) || either(Kinds::DATE) =>
            {
                "a decimal compares with a decimal or an int, and a date with a date"
            }
            "+" if either(Kinds::TUPLE) && !either(Kinds::LIST) => {
                "tuples cannot be joined; write a new one, or use lists"
            }
            "+" if either(Kinds::LIST) => "to add one element, put it in a list: `items + [item]`",
            "+" if either(Kinds::STR) => {
                "convert the other side with `str(...)`, or use a template: `$\"n = {n}\"`"
            }
            "+" => "`+` takes two numbers, two strings or two lists",
            "*" if either(Kinds::STR) => {
                "to repeat text, write `repeat_text(text, count)`; to read a number from it, `int(text)`"
            }
            "*" if either(Kinds::LIST) => {
                "for a list of equal elements, write `repeat(value, count)`"
            }
            "%" if left.ty == Type::Str => {
                "to put values in text, write a template: `$\"n = {n}\"`"
            }
            "==" | "!=" if left.ty.is_never_dynamic() || right.ty.is_never_dynamic() => {
                "records, enums, tuples, decimals and dates compare only with their own type"
            }
            "==" | "!=" => {
                "only values of one kind compare; convert one side with `str(...)` or `int(...)`"
            }
            "<" | "<=" | ">" | ">=" => {
                "only numbers, strings, and lists and tuples of them have an order"
            }
            _ => "this operator takes two numbers; `int(...)` and `float(...)` read them from text",
        };
        let message = format!("cannot apply `{symbol}` to `{}` and `{}`", left.ty, right.ty);
        let fix = either(Kinds::DECIMAL).then(|| decimal_suffix(&left).or(decimal_suffix(&right)));
        let fault =
            Diagnostic::new(Code::TypeMismatch, span, message).help(help).fix(fix.flatten());
        self.fault(fault, [left, right])
    }

    pub(super) fn negate(&mut self, overflow: Overflow, operands: Vec<Expr>, span: Span) -> Expr {
        let [operand] = into_array(operands);
        let ty = Type::of(operand.ty.kinds() & Kinds::NUMBER);
        match operand.kind {
            ExprKind::Int(value) => Expr::int(value.wrapping_neg(), span),
            ExprKind::Float(value) => Expr::leaf(ExprKind::Float(-value), ty, span),
            _ if *operand.ty.without_null() == Type::Decimal => self.negate_decimal(operand, span),
            _ if ty == Type::Never => {
                let help = if operand.ty == Type::Bool {
                    "write `not` to negate a bool"
                } else {
                    "`-` takes a number"
                };
                let diagnostic = Diagnostic::new(
                    Code::TypeMismatch,
                    span,
                    format!("cannot apply `-` to `{}`", operand.ty),
                );
                self.fault(diagnostic.help(help), [operand])
            }
            _ if ty == Type::Number && overflow == Overflow::Trap => {
                self.numeric(Arith::Mul, overflow, operand, Expr::int(-1, span), span)
            }
            _ => {
                let can_fail = overflow == Overflow::Trap && ty == Type::Int;
                Expr::op(Op::Negate(overflow), vec![self.convert(operand, &ty)], ty, span)
                    .checked_if(can_fail)
            }
        }
    }

    pub(super) fn list(&mut self, items: Vec<Expr>, span: Span) -> Expr {
        let item = limit_depth(items.iter().fold(Type::Never, |ty, item| ty.join(&item.ty)));
        let items = items.into_iter().map(|value| self.convert(value, &item)).collect();
        Expr::op(Op::List, items, Type::list(item), span)
    }

    pub(super) fn map(&mut self, entries: Vec<Expr>, span: Span) -> Expr {
        let names: Option<Vec<&str>> = entries.iter().step_by(2).map(Expr::as_text).collect();
        if let Some(names) = names
            && let Some(id) = self.inference.records.of(&names)
        {
            let fields: Box<[usize]> =
                names.iter().filter_map(|name| self.inference.records.field(id, name)).collect();
            let values = entries
                .into_iter()
                .skip(1)
                .step_by(2)
                .zip(&fields)
                .map(|(value, &field)| self.convert_for_field(id, field, value));
            let values = values.collect();
            return Expr::op(Op::Record(fields), values, Type::Record(id), span);
        }
        if let Some(fault) = entries.iter().step_by(2).find_map(|key| self.bad_key(key)) {
            return self.fault(fault, entries);
        }
        let key = entries.iter().step_by(2).fold(Type::Never, |ty, key| ty.join(&key_type(key)));
        let value = limit_depth(
            entries.iter().skip(1).step_by(2).fold(Type::Never, |ty, value| ty.join(&value.ty)),
        );
        let entry = |(index, entry)| {
            if index % 2 == 0 { self.key(entry, &key) } else { self.convert(entry, &value) }
        };
        Expr::op(
            Op::Map,
            entries.into_iter().enumerate().map(entry).collect(),
            Type::map(key, value),
            span,
        )
    }
}

fn is_literal_zero(divisor: &hir::Expr) -> bool {
    match &divisor.kind {
        hir::ExprKind::Negate(_, operand) => is_literal_zero(operand),
        hir::ExprKind::Hex(value) => *value == 0,
        hir::ExprKind::Builtin(row, _, args) if *row == &decimals::LITERAL => {
            matches!(&args[0].kind, hir::ExprKind::Str(text) if text.trim_matches(['0', '.']).is_empty())
        }
        kind => matches!(kind, hir::ExprKind::Int(0) | hir::ExprKind::Float(0.0)),
    }
}

/// The type that a value has once it has been accepted as a key.
pub fn key_type(key: &Expr) -> Type {
    key.ty.without_null().as_key().unwrap_or_default()
}

/// The type in which two values are compared, where one of them has no dynamic form.
fn structured_comparison(compare: Compare, left: &Type, right: &Type) -> Option<Type> {
    let ty = match (left, right) {
        (Type::Dyn(_), other) | (other, Type::Dyn(_)) if compare.is_equality() => other.or_none(),
        (Type::Dyn(_), other) | (other, Type::Dyn(_)) => other.clone(),
        _ => left.join(right),
    };
    let can_mix =
        [left, right].into_iter().all(|own| Conversion::never_dynamic_part(own, &ty).is_none());
    (can_mix && (compare.is_equality() || ty.ordered() != Ordered::No)).then_some(ty)
}

/// The texts of the parts, joined.
pub fn text_of(parts: Vec<Expr>, span: Span) -> Expr {
    let mut parts = flattened(parts);
    match parts.as_mut_slice() {
        [] => Expr::text(String::new(), span),
        [part] if part.ty == Type::Str && !matches!(part.as_op(), Some((Op::Fixed(_), _))) => {
            part.take()
        }
        _ => Expr::op(Op::Format, parts, Type::Str, span),
    }
}

/// Concatenates two strings. An existing `Format` node is extended in place, so that a long chain
/// takes linear time to build.
fn concatenate(mut left: Expr, right: Expr, span: Span) -> Expr {
    /// Well below the 65,535 arguments that `format!` allows.
    const MAX_PARTS: usize = 256;
    if !matches!(left.as_op(), Some((Op::Format, _))) {
        return text_of(vec![left, right], span);
    }
    for part in flattened(vec![right]) {
        left.add_operand_effects(&part);
        if let ExprKind::Op(_, parts) = &mut left.kind {
            parts.push(part);
        }
    }
    if left.args().len() > MAX_PARTS {
        left.height = u16::MAX;
    }
    left
}

/// The kinds that the two operands have in common. Int and float count as one kind.
fn common_kinds(left: &Expr, right: &Expr) -> Kinds {
    let kinds = |expr: &Expr| {
        expr.ty.kinds()
            | if expr.ty.kinds().meets(Kinds::NUMBER) { Kinds::NUMBER } else { Kinds::NONE }
    };
    kinds(left) & kinds(right)
}
