//! Checks and lowers expressions.

use super::ast::{Expr, ExprKind};
use super::check::{Checker, MAX_ARRAY_DIMENSIONS, Type, path_of, too_deep};
use super::operations::{ADD, DIVIDE, DOUBLE_TEXT, GET, LENGTH, MEMBER, SLICE, TO_DOUBLE, TO_INT};
use crate::builtins::{convert::STR, io::WRITE};
use crate::diagnostic::Code;
use crate::frontend::common::cursor::{Parsed, fault};
use crate::frontend::common::{
    binary, block_expr, call_builtin, eval, expr, integers, negation, variables,
};
use crate::hir::{self, Arith, Heap, Operator, Overflow, Width};
use crate::source::Span;

type Typed = (hir::Expr, Type);

impl Checker<'_> {
    /// Checks an expression that must have a value.
    pub fn value(&mut self, node: &Expr) -> Parsed<Typed> {
        match self.expr(node)? {
            (_, Type::Void) => fault(
                Code::NoValue,
                node.span,
                "this call returns no value",
                "make it a statement of its own",
            ),
            typed => Ok(typed),
        }
    }

    pub fn expect_type(&mut self, node: &Expr, wanted: &Type) -> Parsed<hir::Expr> {
        match self.expr(node)? {
            (value, ty) if ty == *wanted => Ok(value),
            (_, ty) => fault(
                Code::TypeMismatch,
                node.span,
                format!("expected `{wanted}`, found `{ty}`"),
                CONVERT,
            ),
        }
    }

    /// Checks an expression whose value is discarded.
    pub fn discarded_expr(&mut self, node: &Expr) -> Parsed<hir::Expr> {
        self.discarded_span = Some(node.span);
        self.expr(node).map(|(value, _)| value)
    }

    fn expr(&mut self, node: &Expr) -> Parsed<Typed> {
        let span = self.lines.anchor(node.span);
        Ok(match &node.kind {
            ExprKind::Int(value) => {
                (integers::literal((*value).into(), Width::I32, span), Type::Int)
            }
            ExprKind::Double(value) => (expr(hir::ExprKind::Float(*value), span), Type::Double),
            ExprKind::Bool(value) => (expr(hir::ExprKind::Bool(*value), span), Type::Bool),
            ExprKind::String(text) => (expr(hir::ExprKind::Str(text.clone()), span), Type::String),
            ExprKind::Name(name) => {
                let visible = || self.scopes.iter().rev().chain([&self.globals]);
                let unknown = || {
                    self.unknown(
                        Code::UndefinedVariable,
                        "variable",
                        name,
                        span,
                        visible().flat_map(|scope| scope.keys()).map(String::as_str),
                    )
                };
                let variable = visible().find_map(|scope| scope.get(name)).ok_or_else(unknown)?;
                (variables::read(variable.id, span), variable.ty.clone())
            }
            ExprKind::Unary(symbol, operand) => match (*symbol, self.value(operand)?) {
                ("!", (value, Type::Bool)) => (negation(value), Type::Bool),
                ("-", (hir::Expr { kind: hir::ExprKind::Sized(value, width), .. }, ty)) => {
                    (integers::literal(-value, width, span), ty)
                }
                ("-", (value, Type::Int)) => {
                    (call_builtin(&integers::NEGATE, vec![value], span), Type::Int)
                }
                ("-", (value, Type::Double)) => (
                    expr(hir::ExprKind::Negate(Overflow::Wrap, Box::new(value)), span),
                    Type::Double,
                ),
                (_, (_, ty)) => {
                    return fault(
                        Code::TypeMismatch,
                        span,
                        format!("cannot apply `{symbol}` to `{ty}`"),
                        "`-` takes a number, and `!` a Bool",
                    );
                }
            },
            ExprKind::Binary(symbol, left, right) => {
                operator(symbol, self.value(left)?, self.value(right)?, span)?
            }
            ExprKind::Array(items) => {
                let (first, ty) = self.value(&items[0])?;
                let items = [Ok(first)]
                    .into_iter()
                    .chain(items[1..].iter().map(|item| self.expect_type(item, &ty)))
                    .collect::<Parsed<_>>()?;
                if ty.to_string().matches('[').count() == MAX_ARRAY_DIMENSIONS {
                    return too_deep(span);
                }
                (
                    expr(hir::ExprKind::Heap(Heap::NewArray, items), node.span),
                    Type::Array(Box::new(ty)),
                )
            }
            ExprKind::Empty(ty) => (
                expr(hir::ExprKind::Heap(Heap::NewArray, Vec::new()), node.span),
                self.resolve(ty, false)?,
            ),
            ExprKind::Field(base, name) => {
                let (base, ty) = self.field(base, name, span)?;
                (
                    expr(hir::ExprKind::Heap(Heap::Field(name.clone(), &MEMBER), vec![base]), span),
                    ty,
                )
            }
            ExprKind::Index(parts) => match self.indexing(parts)? {
                (operands, item) if parts.len() == 2 => (call_builtin(&GET, operands, span), item),
                (operands, item) => {
                    (call_builtin(&SLICE, operands, span), Type::Array(Box::new(item)))
                }
            },
            ExprKind::Call(receiver, name, args) => {
                self.call(receiver.as_deref(), name, args, node.span)?
            }
        })
    }

    /// Checks `base.name`. Returns the lowered object and the type of the field.
    pub fn field(&mut self, base: &Expr, name: &str, span: Span) -> Parsed<Typed> {
        let (base, ty) = self.value(base)?;
        let fields = self.fields.get(&ty.to_string()).map_or(&[][..], Vec::as_slice);
        let unknown = || {
            self.unknown(
                Code::UndefinedVariable,
                &format!("field of `{ty}`:"),
                name,
                span,
                fields.iter().map(|((name, _), _)| name.as_str()),
            )
        };
        fields
            .iter()
            .find(|((other, _), _)| other == name)
            .map(|(_, ty)| (base, ty.clone()))
            .ok_or_else(unknown)
    }

    /// Checks an index or a slice. Returns the lowered array and indices, and the element type.
    pub fn indexing(&mut self, parts: &[Expr]) -> Parsed<(Vec<hir::Expr>, Type)> {
        let (array, item) = match self.value(&parts[0])? {
            (array, Type::Array(item)) => (array, item),
            (_, ty) => {
                return fault(
                    Code::TypeMismatch,
                    parts[0].span,
                    format!("cannot index `{ty}`"),
                    "only an array has elements",
                );
            }
        };
        Ok((
            [Ok(array)]
                .into_iter()
                .chain(parts[1..].iter().map(|index| self.expect_type(index, &Type::Int)))
                .collect::<Parsed<_>>()?,
            *item,
        ))
    }

    fn call(
        &mut self,
        receiver: Option<&Expr>,
        name: &str,
        args: &[Expr],
        place: Span,
    ) -> Parsed<Typed> {
        let (span, is_dropped) = (self.lines.anchor(place), self.discarded_span == Some(place));
        let is_variable = |path: &String| {
            self.scopes
                .iter()
                .chain([&self.globals])
                .any(|scope| scope.contains_key(path.split('.').next().unwrap_or_default()))
        };
        // Without a receiver, or after a path that is no variable, the name is a function's or a type's.
        let owner = receiver.map_or(Some(String::new()), |receiver| {
            receiver.path().filter(|path| !is_variable(path) && self.fields.contains_key(path))
        });
        let operands = receiver.filter(|_| owner.is_none()).into_iter().chain(args);
        let (mut values, types): (Vec<_>, Vec<_>) = operands
            .map(|operand| self.value(operand))
            .collect::<Parsed<Vec<_>>>()?
            .into_iter()
            .unzip();
        let class = owner
            .as_ref()
            .map(|owner| path_of(owner, name))
            .filter(|path| self.fields.contains_key(path));
        let path = match (&class, &owner, types.as_slice(), name) {
            (Some(class), ..) => path_of(class, "eval"),
            (_, None, [Type::Array(_)], "length") => {
                return Ok((call_builtin(&LENGTH, values, span), Type::Int));
            }
            (_, None, [array @ Type::Array(item), added], "add") if **item == *added => {
                return Ok((self.add(values, is_dropped, span), array.clone()));
            }
            (_, None, _, _) => path_of(&types[0].to_string(), name),
            (_, Some(owner), ..) if !owner.is_empty() => {
                return Err(self.unknown(
                    Code::UnknownType,
                    "type",
                    &path_of(owner, name),
                    span,
                    [],
                ));
            }
            (_, _, [ty], _) => match conversion(name, ty) {
                Some(result) => return Ok((convert(values.remove(0), ty, &result, span), result)),
                None => name.to_owned(),
            },
            _ => name.to_owned(),
        };
        self.has_called |= self.context.is_none();
        let overloads = self.functions.get(&path).map_or(&[][..], Vec::as_slice);
        if let Some(found) = overloads.iter().find(|signature| signature.params == types) {
            return Ok((expr(hir::ExprKind::Call(found.id, values), span), found.result.clone()));
        }
        let list =
            |types: &[Type]| types.iter().map(Type::to_string).collect::<Vec<_>>().join(", ");
        let is_built_in =
            ["log", "Int", "Double", "Bool", "String", "add", "length"].contains(&name);
        match class {
            Some(class) if overloads.is_empty() && types.is_empty() => {
                Ok((self.new_object(&class, span), Type::Object(class)))
            }
            None if overloads.is_empty() && !is_built_in => Err(self.unknown(
                Code::UnknownFunction,
                if path.contains('.') { "method" } else { "function" },
                &path,
                span,
                self.functions.keys().map(String::as_str),
            )),
            _ => {
                let known: Vec<String> = overloads
                    .iter()
                    .map(|signature| format!("({})", list(&signature.params)))
                    .collect();
                let help = if known.is_empty() {
                    CONVERT.to_owned()
                } else {
                    format!("it takes {}", known.join(" or "))
                };
                fault(
                    Code::TypeMismatch,
                    span,
                    format!("no definition of `{name}` takes ({})", list(&types)),
                    help,
                )
            }
        }
    }

    /// Lowers `array.add(x)`, whose value is the array itself.
    fn add(&mut self, mut operands: Vec<hir::Expr>, is_dropped: bool, span: Span) -> hir::Expr {
        if is_dropped {
            return call_builtin(&ADD, operands, span);
        }
        let array = self.builder.new_var("array'", self.function());
        let saved = variables::declare(
            array,
            std::mem::replace(&mut operands[0], variables::read(array, span)),
        );
        block_expr(
            vec![saved, eval(call_builtin(&ADD, operands, span))],
            variables::read(array, span),
        )
    }
}

const CONVERT: &str = "nothing converts by itself; use `Int(...)`, `Double(...)` or `String(...)`";

/// The result of `log` or of a conversion, if it takes this type.
fn conversion(name: &str, ty: &Type) -> Option<Type> {
    let is_convertible = matches!(ty, Type::Int | Type::Double | Type::String);
    match name {
        "log" if is_convertible || *ty == Type::Bool => Some(Type::Void),
        "Bool" if *ty == Type::Bool => Some(Type::Bool),
        _ => [Type::Int, Type::Double, Type::String]
            .into_iter()
            .find(|result| is_convertible && result.to_string() == name),
    }
}

fn convert(value: hir::Expr, from: &Type, to: &Type, span: Span) -> hir::Expr {
    let builtin =
        |builtin, value| expr(hir::ExprKind::Builtin(builtin, Overflow::Wrap, vec![value]), span);
    match (from, to) {
        _ if from == to => value,
        (_, Type::Int) => call_builtin(&TO_INT, vec![value], span),
        (_, Type::Double) => match value.kind {
            hir::ExprKind::Sized(known, _) => expr(hir::ExprKind::Float(known as f64), span),
            _ => call_builtin(&TO_DOUBLE, vec![value], span),
        },
        (_, Type::Void) => builtin(&WRITE, convert(value, from, &Type::String, span)),
        (Type::Double, _) => call_builtin(&DOUBLE_TEXT, vec![value], span),
        (Type::Bool, _) => builtin(&STR, integers::from_bool(value, Width::I32)),
        _ => builtin(&STR, value),
    }
}

fn operator(symbol: &str, (left, ty): Typed, (right, other): Typed, span: Span) -> Parsed<Typed> {
    let arith = [Arith::Add, Arith::Sub, Arith::Mul]
        .into_iter()
        .find(|arith| symbol.starts_with(arith.symbol()));
    let (operator, result) =
        match (Some(&ty).filter(|_| ty == other), integers::comparison(symbol), arith) {
            (Some(Type::Int | Type::Double), Some(compare), _) => {
                (Operator::Compare(compare), Type::Bool)
            }
            (Some(Type::Bool | Type::String), Some(compare), _) if compare.is_equality() => {
                (Operator::Compare(compare), Type::Bool)
            }
            (Some(Type::Bool), ..) if symbol == "&&" => (Operator::And, ty),
            (Some(Type::Bool), ..) if symbol == "||" => (Operator::Or, ty),
            (Some(Type::Int), ..) if symbol.len() == 1 => {
                return Ok((integers::arithmetic(symbol, left, right, Width::I32, span), ty));
            }
            (Some(Type::Double), ..) if symbol == "/" => {
                return Ok((call_builtin(&DIVIDE, vec![left, right], span), ty));
            }
            (Some(Type::Double), _, Some(arith))
            | (Some(Type::String), _, Some(arith @ Arith::Add)) => {
                (Operator::Arith(arith, Overflow::Wrap), ty)
            }
            _ => {
                let help = if ty == other { "this type has no such operator" } else { CONVERT };
                return fault(
                    Code::TypeMismatch,
                    span,
                    format!("cannot apply `{symbol}` to `{ty}` and `{other}`"),
                    help,
                );
            }
        };
    Ok((binary(left, operator, right, span), result))
}
