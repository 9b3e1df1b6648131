//! Lowers reads of names, and assignments. See [`scopes`] for how a name is resolved.

use super::Lowering;
use crate::builtins::Implementation::Call;
use crate::builtins::evaluate::{Evaluate, evaluate};
use crate::builtins::{Builtin, Effect, Overload, Pattern, Spelling, overload};
use crate::frontend::common::rows::REST;
use crate::frontend::common::script::scopes::{self, Resolution};
use crate::frontend::common::script::{Expr, ExprKind};
use crate::frontend::common::variables;
use crate::frontend::common::{block_expr, branch, call_builtin, eval, expr, runtime_error};
use crate::hir::{self, Block, Heap, VarId};
use crate::runtime::shared::object::Object;
use crate::runtime::shared::table::{Key, Table};
use crate::source::Span;

impl<'a> Lowering<'a> {
    /// Applies an operation to the entry for `name` in the REPL's table of globals.
    pub(super) fn global_operation(
        &self,
        operation: &'static Builtin,
        name: &str,
        value: Option<hir::Expr>,
        span: Span,
    ) -> hir::Expr {
        let globals = self.globals.map(|globals| variables::read(globals, span));
        call_builtin(
            operation,
            globals
                .into_iter()
                .chain([expr(hir::ExprKind::Str(name.to_owned()), span)])
                .chain(value)
                .collect(),
            span,
        )
    }

    pub(super) fn resolve(&mut self, name: &str) -> Resolution {
        scopes::resolve(&mut self.scopes, name, self.function, &mut self.builder)
    }

    /// Builds the tests that find which variable a name refers to at run time, and applies `action`
    /// to that variable. `action` is given `None` for a global of the REPL. If nothing of that name
    /// has been declared, `otherwise` runs.
    fn select_variable(
        &mut self,
        name: &str,
        span: Span,
        otherwise: hir::Stmt,
        action: impl Fn(&Self, Option<VarId>) -> hir::Stmt,
    ) -> hir::Stmt {
        let Resolution { maybe_declared, declared } = self.resolve(name);
        let last = match (declared, self.globals) {
            (Some(binding), _) => action(self, Some(binding.var)),
            (None, Some(_)) => branch(
                self.global_operation(&HAS_GLOBAL, name, None, span),
                vec![action(self, None)],
                vec![otherwise],
            ),
            (None, None) => otherwise,
        };
        maybe_declared.into_iter().rev().fold(last, |rest, (var, flag)| {
            branch(variables::read(flag, span), vec![action(self, Some(var))], vec![rest])
        })
    }

    fn undefined(&self, name: &str, span: Span) -> hir::Expr {
        runtime_error(format!("{}{name}", self.dialect.undefined_prefix), Vec::new(), span)
    }

    pub(super) fn read(&mut self, name: &str, span: Span) -> hir::Expr {
        let native = |operation| {
            expr(
                hir::ExprKind::Heap(
                    Heap::Native {
                        text: self.dialect.builtin_text,
                        builtin: operation,
                        name: name.to_owned(),
                    },
                    Vec::new(),
                ),
                span,
            )
        };
        let outermost = (self.dialect.rules.builtin_named)(name)
            .map_or_else(|| self.undefined(name, span), native);
        match self.resolve(name) {
            Resolution { maybe_declared, declared: Some(binding) } if maybe_declared.is_empty() => {
                return variables::read(binding.var, span);
            }
            Resolution { maybe_declared, .. }
                if maybe_declared.is_empty() && self.globals.is_none() =>
            {
                return outermost;
            }
            _ => {}
        }
        let found = self.builder.new_var(&format!("{name}'"), self.function);
        let fetch = |lowering: &Self, var: Option<VarId>| {
            variables::declare(
                found,
                var.map_or_else(
                    || lowering.global_operation(&GET_GLOBAL, name, None, span),
                    |var| variables::read(var, span),
                ),
            )
        };
        block_expr(
            vec![self.select_variable(name, span, variables::declare(found, outermost), fetch)],
            variables::read(found, span),
        )
    }

    fn write(&mut self, name: &str, value: hir::Expr, span: Span, out: &mut Block) {
        if let Resolution { maybe_declared, declared: Some(binding) } = self.resolve(name)
            && maybe_declared.is_empty()
        {
            return out.push(variables::assign(binding.var, value));
        }
        let value = self.temporary(value, out);
        let store = |lowering: &Self, var: Option<VarId>| match var {
            Some(var) => variables::assign(var, variables::read(value, span)),
            None => eval(lowering.global_operation(
                &SET_GLOBAL,
                name,
                Some(variables::read(value, span)),
                span,
            )),
        };
        let error = match (self.dialect.rules.builtin_named)(name) {
            Some(_) => {
                runtime_error(format!("the built-in `{name}` cannot be assigned"), Vec::new(), span)
            }
            None => self.undefined(name, span),
        };
        out.push(self.select_variable(name, span, eval(error), store));
    }

    /// Adds the statements of an assignment. Returns its value if `needs_value`, and otherwise
    /// null.
    pub(super) fn assignment(
        &mut self,
        node: &'a Expr,
        needs_value: bool,
        out: &mut Block,
    ) -> hir::Expr {
        let (ExprKind::Assign { target, operator: symbol, value }, span) = (&node.kind, node.span)
        else {
            return self.expr(node);
        };
        let target_operands: &[Expr] = match &target.kind {
            ExprKind::Field(base, _) => std::slice::from_ref(base),
            ExprKind::Operator(_, operands) => operands,
            ExprKind::Name(_) => &[],
            ExprKind::Int(_)
            | ExprKind::Float(_)
            | ExprKind::Bool(_)
            | ExprKind::Str(_)
            | ExprKind::Null
            | ExprKind::Array(_)
            | ExprKind::Object(..)
            | ExprKind::Call(_)
            | ExprKind::Function(_)
            | ExprKind::If(..)
            | ExprKind::Assign { .. } => unreachable!("the parser refuses any other target"),
        };
        // In `a[i] += v`, `a` and `i` are evaluated once, before `v`, so they are saved in
        // temporaries. A name or a literal is simply repeated.
        let is_simple = |step: &Expr| {
            matches!(step.kind, ExprKind::Name(_) | ExprKind::Float(_) | ExprKind::Str(_))
        };
        let is_direct = !needs_value && (symbol.is_none() || target_operands.iter().all(is_simple));
        let mut saved = Vec::new();
        for step in target_operands.iter().filter(|_| !is_direct) {
            let step = self.expr(step);
            saved.push(self.temporary(step, out));
        }
        let place = |lowering: &mut Self| {
            if is_direct {
                lowering.exprs(target_operands)
            } else {
                saved.iter().map(|&var| variables::read(var, span)).collect()
            }
        };
        let (mut result, operator) = (expr(hir::ExprKind::Null, span), self.dialect.operator);
        let mut save = |lowering: &mut Self, value: hir::Expr, out: &mut Block| {
            if !needs_value {
                return value;
            }
            let var = lowering.temporary(value, out);
            result = variables::read(var, span);
            variables::read(var, span)
        };
        let old = symbol.map(|symbol| match &target.kind {
            ExprKind::Name(name) => (symbol, self.read(name, target.span)),
            other => {
                let place = place(self);
                (
                    symbol,
                    self.member_access(
                        target,
                        place,
                        matches!(other, ExprKind::Field(_, name) if name == "length"),
                    ),
                )
            }
        });
        let new = match (old, value.as_ref().map(|value| self.expr(value))) {
            (Some((symbol, old)), None) => {
                let old = save(self, call_builtin(operator("+", 1), vec![old], span), out);
                call_builtin(
                    operator(symbol, 2),
                    vec![old, expr(hir::ExprKind::Float(1.0), span)],
                    span,
                )
            }
            (Some((symbol, old)), Some(value)) => {
                save(self, call_builtin(operator(symbol, 2), vec![old, value], span), out)
            }
            (None, value) => {
                save(self, value.unwrap_or_else(|| expr(hir::ExprKind::Null, span)), out)
            }
        };
        if let ExprKind::Name(name) = &target.kind {
            self.write(name, new, target.span, out);
        } else {
            let operands = place(self).into_iter().chain([new]).collect();
            out.push(eval(self.member_access(target, operands, false)));
        }
        result
    }
}

/// Only the evaluator runs the operations on the REPL's globals, so they have no spelling in Rust.
const fn globals_overload(result: Pattern, evaluate: Evaluate) -> Overload {
    overload(&[REST], result, Call(Spelling::None, evaluate))
}

pub(super) static NEW_GLOBALS: Builtin = Builtin::unchecked(
    "new_globals",
    &[globals_overload(Pattern::Any, evaluate!(|_: &[Object]| Object::Table(Table::default())))],
)
.effect(Effect::Io);

static GET_GLOBAL: Builtin =
    Builtin::unchecked("get_global", &[globals_overload(Pattern::Any, evaluate!(global))])
        .effect(Effect::Io);

static HAS_GLOBAL: Builtin = Builtin::unchecked(
    "has_global",
    &[globals_overload(Pattern::Bool, evaluate!(|args: &[Object]| global(args).is_some()))],
)
.effect(Effect::Io);

pub(super) static SET_GLOBAL: Builtin =
    Builtin::unchecked("set_global", &[globals_overload(Pattern::Any, evaluate!(set_global))])
        .effect(Effect::Io);

fn set_global(args: &[Object]) -> Object {
    if let [Object::Table(globals), Object::Str(name), value] = args {
        globals.enter(Key::Name(name), value.clone());
    }
    Object::Null
}

fn global(args: &[Object]) -> Option<Object> {
    if let [Object::Table(globals), Object::Str(name)] = args {
        globals.look_up(Key::Name(name))
    } else {
        None
    }
}
