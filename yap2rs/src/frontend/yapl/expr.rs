//! Checks and lowers operators.

use super::ast::{Expr, ExprKind};
use super::constants::{Constant, not_constant};
use super::lower::Lowering;
use super::type_errors::pointer_operand;
use super::types::{INT, Type, WORD};
use super::value::Value;
use crate::diagnostic::{Code, Diagnostic};
use crate::frontend::common::cursor::{Parsed, fault};
use crate::frontend::common::integers::{self, arithmetic, comparison, literal};
use crate::frontend::common::{binary, block_expr, call_builtin, expr, negation};
use crate::hir::{self, Compare, Operator, Width};
use crate::source::Span;

impl Lowering<'_> {
    pub fn value(&mut self, node: &Expr) -> Parsed<Value> {
        match self.value_or_void(node)? {
            value if *value.ty() == Type::Void => fault(
                Code::NoValue,
                node.span,
                "this gives no value",
                "make it a statement of its own",
            ),
            value => Ok(value),
        }
    }

    pub fn value_or_void(&mut self, node: &Expr) -> Parsed<Value> {
        let span = node.span;
        let size = |size: u32| Ok(Value::Constant(Constant::new(size.into(), Type::Untyped)));
        match &node.kind {
            ExprKind::Number(value) => size((*value).into()),
            ExprKind::Character(byte) => Ok(Value::Constant(Constant {
                is_character: true,
                ..Constant::new((*byte).into(), Type::Untyped)
            })),
            ExprKind::SizeOf(ty) => size(ty.size(&self.program.structs)),
            ExprKind::Unary("sizeof", operand) => {
                size(self.type_of(operand)?.size(&self.program.structs))
            }
            ExprKind::Unary("&", operand) => {
                self.place(operand).and_then(|place| self.address_of(place, span))
            }
            ExprKind::Unary(symbol @ ("-" | "~" | "!"), operand) => {
                self.value(operand).and_then(|operand| self.unary(symbol, operand, span))
            }
            ExprKind::Binary("=", target, value) => {
                let mut out = Vec::new();
                let (value, ty) = self.assignment(target, value, true, span, &mut out)?;
                Ok(Value::Computed(block_expr(out, value), ty))
            }
            ExprKind::Binary(symbol, left, right) => {
                let (left, right) = (self.value(left)?, self.value(right)?);
                self.binary(symbol, left, right, span)
            }
            ExprKind::Cast(ty, operand) => {
                self.value(operand).and_then(|operand| self.cast(operand, ty, span))
            }
            ExprKind::Call(name, args) => self.call(name, args, span),
            ExprKind::Symbol(_)
            | ExprKind::Unary(..)
            | ExprKind::Index(..)
            | ExprKind::Field(..) => self.place(node).and_then(|place| self.load(place, span)),
        }
    }

    /// Converts a constant to the type `ty`, or reports that it does not fit.
    pub fn fit(&self, constant: &Constant, ty: &Type, span: Span) -> Parsed<i64> {
        let is_null = constant.ty == Type::Untyped && constant.value == 0;
        let is_compatible =
            constant.ty == *ty || is_null || constant.ty == Type::Untyped && ty.is_integer();
        let Some(width) = ty.width().filter(|_| is_compatible) else {
            return self.mismatch(&constant.ty, ty, span);
        };
        let wrapped = width.wrap(constant.value as i64);
        if constant.wraps || constant.value == wrapped.into() {
            return Ok(wrapped);
        }
        let name = self.type_name(ty);
        fault(
            Code::Limit,
            span,
            format!("the constant {} is beyond the limit of `{name}`", constant.value),
            format!("write `{name}(...)` around it to wrap it"),
        )
    }

    fn require_constant(&mut self, node: &Expr) -> Parsed<Constant> {
        match self.value(node)? {
            Value::Constant(constant) => Ok(constant),
            Value::Computed(..) | Value::Bool(..) => not_constant(node.span),
        }
    }

    pub fn constant_of(&mut self, node: &Expr, ty: &Type) -> Parsed<i64> {
        self.require_constant(node).and_then(|constant| self.fit(&constant, ty, node.span))
    }

    pub fn exact_integer(&mut self, node: &Expr) -> Parsed<i128> {
        let constant = self.require_constant(node)?;
        if constant.ty.is_integer() {
            Ok(constant.value)
        } else {
            self.mismatch(&constant.ty, &Type::Untyped, node.span)
        }
    }

    /// Lowers a value that must have the type `ty`. Only an untyped constant is converted.
    pub fn lower_as(&mut self, value: Value, ty: &Type, span: Span) -> Parsed<hir::Expr> {
        match (value, ty.width()) {
            (Value::Constant(constant), Some(width)) => {
                let value = self.fit(&constant, ty, span)?;
                if constant.is_character {
                    return Ok(crate::frontend::common::expr(
                        hir::ExprKind::Character(value as u8, width),
                        span,
                    ));
                }
                Ok(constant.name.map_or_else(
                    || literal(value, width, span),
                    |name| self.named_constant(name, value, width, span),
                ))
            }
            (Value::Computed(value, found), Some(_)) if found == *ty => Ok(value),
            (Value::Bool(value, found), Some(width)) if found == *ty => {
                Ok(integers::from_bool(value, width))
            }
            (value, _) => self.mismatch(value.ty(), ty, span),
        }
    }

    /// Lowers a value at the type that it has.
    pub fn lower_value(&mut self, value: Value, span: Span) -> Parsed<hir::Expr> {
        let ty = value.ty().clone();
        self.lower_as(value, &ty, span)
    }

    pub fn lower_condition(&mut self, value: Value, span: Span) -> hir::Expr {
        match value {
            Value::Constant(constant) => expr(hir::ExprKind::Bool(constant.value != 0), span),
            Value::Bool(holds, _) => holds,
            Value::Computed(value, ty) => binary(
                value,
                Operator::Compare(Compare::Ne),
                literal(0, ty.width().unwrap_or(Width::U16), span),
                span,
            ),
        }
    }

    fn unary(&mut self, symbol: &str, operand: Value, span: Span) -> Parsed<Value> {
        let ty = operand.ty().clone();
        match operand {
            Value::Constant(constant) if ty.is_integer() => {
                constant.unary(symbol, span).map(Value::Constant)
            }
            _ if symbol == "!" => Ok(Value::Bool(
                negation(self.lower_condition(operand, span)),
                if ty.is_integer() { ty } else { INT },
            )),
            _ if !ty.is_integer() => pointer_operand(symbol, span),
            Value::Constant(_) | Value::Computed(..) | Value::Bool(..) => Ok(Value::Computed(
                call_builtin(
                    if symbol == "-" { &integers::NEGATE } else { &integers::COMPLEMENT },
                    vec![self.lower_value(operand, span)?],
                    span,
                ),
                ty,
            )),
        }
    }

    fn binary(&mut self, symbol: &str, left: Value, right: Value, span: Span) -> Parsed<Value> {
        let (first, second) = (left.ty().clone(), right.ty().clone());
        let is_logic = matches!(symbol, "&&" | "||");
        let ty = if first == Type::Untyped { second.clone() } else { first.clone() };
        match (&left, &right, symbol) {
            (Value::Constant(a), Value::Constant(b), _)
                if first.is_integer() && second.is_integer() =>
            {
                let agree = is_logic || second == ty || second == Type::Untyped;
                if agree {
                    a.binary(symbol, b, ty, span).map(Value::Constant)
                } else {
                    self.mismatch(&second, &first, span)
                }
            }
            _ if is_logic => Ok(Value::Bool(
                binary(
                    self.lower_condition(left, span),
                    if symbol == "&&" { Operator::And } else { Operator::Or },
                    self.lower_condition(right, span),
                    span,
                ),
                INT,
            )),
            (_, _, "+" | "-")
                if first.is_integer() != second.is_integer()
                    && (symbol == "+" || second.is_integer()) =>
            {
                let pointer = if first.is_integer() { second } else { first };
                self.offset(left, symbol, right, pointer, span)
            }
            (_, _, "+") if !ty.is_integer() => fault(
                Code::TypeMismatch,
                span,
                "cannot add two pointers",
                "add a number of bytes to one of them",
            ),
            // An untyped 0 is the null pointer here.
            (_, _, "-") if first.is_integer() && !second.is_integer() && !left.is_null() => fault(
                Code::TypeMismatch,
                span,
                "cannot subtract a pointer from an integer",
                "write `@` before it for the value that it points to, or put the pointer first",
            ),
            _ if !(first.is_integer() && second.is_integer())
                && symbol != "-"
                && comparison(symbol).is_none() =>
            {
                pointer_operand(symbol, span)
            }
            _ => {
                let (left, right, width) = (
                    self.lower_as(left, &ty, span)?,
                    self.lower_as(right, &ty, span)?,
                    ty.width().unwrap_or(Width::U16),
                );
                match comparison(symbol) {
                    Some(compare) => {
                        Ok(Value::Bool(binary(left, Operator::Compare(compare), right, span), INT))
                    }
                    // The difference of two pointers is a distance.
                    None => Ok(Value::Computed(
                        arithmetic(symbol, left, right, width, span),
                        if ty.is_integer() { ty } else { WORD },
                    )),
                }
            }
        }
    }

    /// Converts an integer or a pointer to a `uint16`, for arithmetic on addresses.
    pub fn as_word(&mut self, value: Value, span: Span) -> Parsed<Value> {
        let ty = value.ty().clone();
        match value {
            Value::Constant(constant)
                if ty == Type::Untyped
                    && !constant.wraps
                    && !(-32768..=65535).contains(&constant.value) =>
            {
                self.fit(&constant, &WORD, span).map(|_| Value::Constant(constant))
            }
            Value::Constant(constant) => {
                let value = if ty == Type::Untyped {
                    constant.value as i64
                } else {
                    self.fit(&constant, &ty, span)?
                };
                Ok(Value::Constant(Constant {
                    name: constant.name.filter(|_| ty.width() == WORD.width()),
                    ..Constant::new(Width::U16.wrap(value).into(), WORD)
                }))
            }
            Value::Computed(..) | Value::Bool(..) => Ok(Value::Computed(
                integers::cast(
                    self.lower_value(value, span)?,
                    ty.width().unwrap_or(Width::U16),
                    Width::U16,
                ),
                WORD,
            )),
        }
    }

    /// Arithmetic on addresses, whose result has the type `ty`.
    pub fn offset(
        &mut self,
        left: Value,
        symbol: &str,
        right: Value,
        ty: Type,
        span: Span,
    ) -> Parsed<Value> {
        Ok(match (self.as_word(left, span)?, self.as_word(right, span)?) {
            (Value::Constant(a), Value::Constant(b))
                if self.is_constant_required || a.name.is_none() || b.value == 0 =>
            {
                let (exact, name) = (
                    a.binary(symbol, &b, WORD, span)?.value,
                    a.name.filter(|_| b.value == 0 && symbol != "*"),
                );
                Value::Constant(Constant {
                    name,
                    ..Constant::new(Width::U16.wrap(exact as i64).into(), ty)
                })
            }
            (left, Value::Constant(b)) if b.value == (symbol == "*").into() => {
                Value::Computed(self.lower_value(left, span)?, ty)
            }
            (left, right) => Value::Computed(
                arithmetic(
                    symbol,
                    self.lower_value(left, span)?,
                    self.lower_value(right, span)?,
                    Width::U16,
                    span,
                ),
                ty,
            ),
        })
    }

    fn cast(&mut self, operand: Value, ty: &Type, span: Span) -> Parsed<Value> {
        let Some(width) = ty.width() else {
            return fault(
                Code::TypeMismatch,
                span,
                format!("nothing can be cast to `{}`", self.type_name(ty)),
                "only integers and pointers convert",
            );
        };
        let from = operand.ty().clone();
        if ty.is_integer() && !from.is_integer() {
            let warning =
                Diagnostic::new(Code::PointerToInteger, span, "a pointer is cast to an integer");
            self.program.warnings.push(
                warning
                    .help("exact addresses are unspecified; subtract two pointers for a distance"),
            );
        }
        Ok(match operand {
            Value::Constant(constant) if from.is_integer() || !ty.is_integer() => {
                let name = constant.name.filter(|_| from.width() == ty.width());
                Value::Constant(Constant {
                    name,
                    wraps: constant.wraps,
                    ..Constant::new(width.wrap(constant.value as i64).into(), ty.clone())
                })
            }
            Value::Bool(holds, _) if ty.is_integer() => Value::Bool(holds, ty.clone()),
            Value::Constant(_) | Value::Computed(..) | Value::Bool(..) => Value::Computed(
                integers::cast(
                    self.lower_value(operand, span)?,
                    from.width().unwrap_or(width),
                    width,
                ),
                ty.clone(),
            ),
        })
    }
}
