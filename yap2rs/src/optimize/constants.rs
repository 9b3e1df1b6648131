//! Makes each constant something that a Rust `const` or `static` can hold.
//!
//! A constant keeps its expression if that cannot fail and Rust accepts it there. Otherwise the
//! evaluator computes it now. If that fails, the constant becomes a function:
//!
//! ```text
//! before              after
//! A = 60 * 60         A = 60 * 60
//! B = 2 ^ 10          B = 1024
//! C = 1 / 0           fn c() { 1 / 0 }, and each read of C calls it
//! ```
//!
//! A constant's error must be raised only if the program reads the constant, which the call
//! ensures. An exported constant has to remain a constant, so its failure is a compile error.

use crate::builtins::{Slot, World, dates, decimals};
use crate::diagnostic::{Code, Diagnostic, excerpt};
use crate::eval::{Evaluator, Stop, take_apart};
use crate::ir::{self, Arith, Expr, ExprKind, Kinds, Op, Program, Role, Stmt, Type};
use crate::runtime::common::error::{Result, error};
use crate::runtime::copied::value::Value;
use crate::source::Span;

/// The limit on the size of a computed constant, in bytes of strings and in values.
const MAX_SIZE: usize = 1 << 22;

/// Rewrites the constants, and returns an error for each exported one that fails.
pub fn evaluate(program: &mut Program) -> Vec<Diagnostic> {
    leave_library_to_run_time(program);
    let mut faults = Vec::new();
    let mut values = Vec::new();
    let mut has_failed = vec![false; program.functions.len()];
    let mut world = ConstantWorld;
    let mut evaluator = Evaluator::new(program, &mut world);
    for id in
        program.ids().filter(|&id| program[id].role == Role::Constant && !program[id].is_computed)
    {
        let ir::Function { item, body, result, .. } = &program[id];
        let mut keeps_expression = !program.is_rust_const(id)
            || matches!(body.as_slice(), [Stmt::Return(Some(value))] if is_const(value));
        ir::walk_exprs(body, &mut |expr| {
            keeps_expression &=
                !expr.is_checked && expr.callee().is_none_or(|other| !has_failed[other.0])
        });
        if keeps_expression {
            continue;
        }
        let too_large = || Box::new(Stop::Error(error("it exceeds the size limit"), item.span));
        let value =
            evaluator.constant(id).map(|slot| slot.map(Slot::into_value).unwrap_or_default());
        match value.and_then(|value| {
            LiteralBuilder { program, span: item.span, budget: MAX_SIZE }
                .of(&value, result)
                .ok_or_else(too_large)
        }) {
            Ok(literal) => values.push((id, literal)),
            Err(stop) => {
                has_failed[id.0] = true;
                if let (Stop::Error(error, span), true) = (*stop, item.exported) {
                    let message =
                        format!("the constant `{}` has no value: {error}", excerpt(&item.name));
                    faults.push(
                        Diagnostic::new(Code::Embedding, span, message)
                            .help("an exported constant is worked out at compile time"),
                    );
                }
            }
        }
    }
    for (id, literal) in values {
        program.functions[id.0].body = vec![Stmt::Return(Some(literal))];
    }
    if has_failed.contains(&true) {
        for (function, _) in
            program.functions.iter_mut().zip(&has_failed).filter(|(_, has_failed)| **has_failed)
        {
            function.role = Role::Function;
        }
        let mut call = |expr: &mut Expr| {
            if let ExprKind::Constant(id) = expr.kind
                && has_failed[id.0]
            {
                *expr = Expr::op(Op::Call(id), Vec::new(), expr.ty.clone(), expr.span);
            } else {
                // A call counts as a side effect of every expression that contains it.
                expr.effects.has_side_effects |=
                    expr.args().iter().any(|arg| arg.effects.has_side_effects);
            }
        };
        for function in &mut program.functions {
            ir::walk_mut(&mut function.body, &mut |stmt| {
                stmt.exprs_mut().for_each(|expr| expr.rewrite(&mut call))
            });
        }
    }
    faults
}

/// Makes a computed constant of each one that does more with a decimal or a date than to write it
/// down, and of each that reads such a constant. The macros have no crate to evaluate them with.
fn leave_library_to_run_time(program: &mut Program) {
    let is_plain =
        |function: &ir::Function| function.role == Role::Constant && !function.is_computed;
    let mut can_fail = vec![false; program.functions.len()];
    // A constant comes after those that it reads.
    for id in program.ids() {
        if !is_plain(&program[id]) {
            continue;
        }
        let (mut has_library, mut reads_computed) = (false, false);
        ir::walk_exprs(&program[id].body, &mut |expr| {
            has_library |= program.reaches(&expr.ty, &Type::is_from_library);
            reads_computed |= expr.callee().is_some_and(|other| program[other].is_computed);
            can_fail[id.0] |=
                expr.is_checked || expr.callee().is_some_and(|other| can_fail[other.0]);
        });
        let is_literal =
            matches!(program[id].body.as_slice(), [Stmt::Return(Some(value))] if is_const(value));
        let is_computed = reads_computed || has_library && (can_fail[id.0] || !is_literal);
        program.functions[id.0].is_computed = is_computed;
        can_fail[id.0] &= is_computed;
    }
    if can_fail.contains(&true) {
        let mut mark = |expr: &mut Expr| {
            expr.effects.can_fail |= matches!(expr.kind, ExprKind::Constant(id) if can_fail[id.0])
                || expr.args().iter().any(|arg| arg.effects.can_fail);
        };
        for function in &mut program.functions {
            ir::walk_mut(&mut function.body, &mut |stmt| {
                stmt.exprs_mut().for_each(|expr| expr.rewrite(&mut mark))
            });
        }
    }
}

/// Whether the Rust for this expression is allowed in a `const` item.
fn is_const(expr: &Expr) -> bool {
    let are_scalars = |args: &[Expr]| {
        args.iter()
            .all(|arg| matches!(arg.ty, Type::Int | Type::Float | Type::Bool) && is_const(arg))
    };
    match expr.as_op() {
        None => true,
        Some((Op::Builtin(call), _)) => {
            [&decimals::LITERAL, &dates::LITERAL].contains(&call.builtin)
        }
        Some((Op::Arith(Arith::Pow, _), _)) => false,
        Some((Op::List | Op::Tuple | Op::Construct { .. } | Op::Some | Op::Null, args)) => {
            args.iter().all(|arg| {
                is_const(arg)
                    && (arg.ty.is_copy() || arg.ty.is_never_dynamic())
                    && arg.ty != Type::Number
            })
        }
        Some((
            Op::Arith(..)
            | Op::Negate(_)
            | Op::Compare(_)
            | Op::Not
            | Op::And
            | Op::Or
            | Op::ToFloat,
            args,
        )) => are_scalars(args),
        Some(_) => false,
    }
}

/// Turns a computed value back into an expression.
struct LiteralBuilder<'a> {
    program: &'a Program,
    span: Span,
    /// How many more values and bytes of strings the expression may hold.
    budget: usize,
}

impl LiteralBuilder<'_> {
    /// Returns a literal of type `ty`, or `None` if the value is too large.
    fn of(&mut self, value: &Value, ty: &Type) -> Option<Expr> {
        self.budget = self.budget.checked_sub(1 + value.as_text().map_or(0, str::len))?;
        let span = self.span;
        let plain = match (value, ty) {
            (Value::None, _) => Expr::op(Op::Null, Vec::new(), ty.clone(), span),
            (_, Type::Nullable(inner)) => {
                Expr::op(Op::Some, vec![self.of(value, inner)?], ty.clone(), span)
            }
            (Value::List(values), Type::Tuple(parts)) => {
                let parts =
                    values.iter().zip(parts.iter()).map(|(value, part)| self.of(value, part));
                Expr::op(Op::Tuple, parts.collect::<Option<_>>()?, ty.clone(), span)
            }
            (_, Type::Declared(declared)) => {
                let (case, values) = take_apart(declared, value);
                let fields = &self.program.types[declared.id.0].definition.cases[case].fields;
                let values =
                    values.iter().zip(fields).map(|(value, field)| self.of(value, &field.ty));
                Expr::op(
                    Op::Construct { case, fields: (0..fields.len()).collect() },
                    values.collect::<Option<_>>()?,
                    ty.clone(),
                    span,
                )
            }
            (Value::Int(value), _) => Expr::int(*value, span),
            (Value::Float(value), _) => Expr::leaf(ExprKind::Float(*value), Type::Float, span),
            (Value::Bool(value), _) => Expr::leaf(ExprKind::Bool(*value), Type::Bool, span),
            (Value::Str(text), _) => Expr::text(text.to_string(), span),
            (Value::List(items), _) => {
                let item = ty.inner().unwrap_or(&Type::ANY);
                let items =
                    items.iter().map(|value| self.of(value, item)).collect::<Option<_>>()?;
                Expr::op(Op::List, items, Type::list(item.clone()), span)
            }
            (Value::Map(map), Type::Record(id)) => {
                let fields = &self.program.records[id.0].fields;
                let values =
                    fields.iter().map(|(name, ty)| self.of(map.get(&name.as_str().into())?, ty));
                Expr::op(
                    Op::Record((0..fields.len()).collect()),
                    values.collect::<Option<_>>()?,
                    ty.clone(),
                    span,
                )
            }
            (Value::Map(map), _) => {
                let key = if let Type::Map(key, _) = ty { key } else { &Type::Dyn(Kinds::KEY) };
                let item = ty.inner().unwrap_or(&Type::ANY);
                let entries = map
                    .iter()
                    .flat_map(|(k, v)| [(k, key), (v, item)])
                    .map(|(value, ty)| self.of(value, ty));
                Expr::op(
                    Op::Map,
                    entries.collect::<Option<_>>()?,
                    Type::map(key.clone(), item.clone()),
                    span,
                )
            }
        };
        Some(if plain.ty == *ty {
            plain
        } else {
            Expr::op(Op::Convert, vec![plain], ty.clone(), span)
        })
    }
}

/// The environment in which constants are evaluated. It has no I/O, and limits the size of values.
struct ConstantWorld;

impl World for ConstantWorld {
    fn check_size(&self, value: &Value) -> Result<()> {
        let size = value.as_text().map_or_else(|_| value.length().unwrap_or(0) as usize, str::len);
        if size > MAX_SIZE { Err(error("it exceeds the size limit")) } else { Ok(()) }
    }
}
