//! Reads and assigns names, whose meaning can depend on which declarations have run.

use super::Lowering;
use crate::builtins::Implementation::Call;
use crate::builtins::evaluate::{Evaluate, evaluate};
use crate::builtins::{Builtin, Effect, Overload, Pattern, Spelling, overload};
use crate::frontend::common::nest::{self};
use crate::frontend::common::rows::REST;
use crate::frontend::common::script::scopes::{self, Meaning};
use crate::frontend::common::script::{Expr, ExprKind};
use crate::frontend::common::{after, branch, eval, expr, failure, operate};
use crate::hir::{self, Block, Heap, VarId};
use crate::runtime::shared::object::{Object, table};
use crate::source::Span;

impl<'a> Lowering<'a> {
    pub(super) fn on_global(
        &self,
        operation: &'static Builtin,
        name: &str,
        value: Option<hir::Expr>,
        span: Span,
    ) -> hir::Expr {
        let globals = self.globals.map(|globals| nest::read(globals, span));
        operate(
            operation,
            globals
                .into_iter()
                .chain([expr(hir::ExprKind::Str(name.to_owned()), span)])
                .chain(value)
                .collect(),
            span,
        )
    }

    pub(super) fn resolve(&mut self, name: &str) -> Meaning {
        scopes::resolve(&mut self.scopes, name, self.function, &mut self.nest)
    }

    /// Does `action` with the variable that the name means now; with none, for a REPL's global.
    fn dispatch(
        &mut self,
        name: &str,
        span: Span,
        otherwise: hir::Stmt,
        action: impl Fn(&Self, Option<VarId>) -> hir::Stmt,
    ) -> hir::Stmt {
        let Meaning { doubtful, certain } = self.resolve(name);
        let last = match (certain, self.globals) {
            (Some(binding), _) => action(self, Some(binding.var)),
            (None, Some(_)) => branch(
                self.on_global(&HAS_GLOBAL, name, None, span),
                vec![action(self, None)],
                vec![otherwise],
            ),
            (None, None) => otherwise,
        };
        doubtful.into_iter().rev().fold(last, |rest, (var, flag)| {
            branch(nest::read(flag, span), vec![action(self, Some(var))], vec![rest])
        })
    }

    fn undefined(&self, name: &str, span: Span) -> hir::Expr {
        failure(format!("{}{name}", self.dialect.undefined), Vec::new(), span)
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
            Meaning { doubtful, certain: Some(binding) } if doubtful.is_empty() => {
                return nest::read(binding.var, span);
            }
            Meaning { doubtful, .. } if doubtful.is_empty() && self.globals.is_none() => {
                return outermost;
            }
            _ => {}
        }
        let found = self.nest.var(&format!("{name}'"), self.function);
        let fetch = |lowering: &Self, var: Option<VarId>| {
            nest::declare(
                found,
                var.map_or_else(
                    || lowering.on_global(&GET_GLOBAL, name, None, span),
                    |var| nest::read(var, span),
                ),
            )
        };
        after(
            vec![self.dispatch(name, span, nest::declare(found, outermost), fetch)],
            nest::read(found, span),
        )
    }

    fn write(&mut self, name: &str, value: hir::Expr, span: Span, out: &mut Block) {
        if let Meaning { doubtful, certain: Some(binding) } = self.resolve(name)
            && doubtful.is_empty()
        {
            return out.push(nest::assign(binding.var, value));
        }
        let value = self.temporary(value, out);
        let store = |lowering: &Self, var: Option<VarId>| match var {
            Some(var) => nest::assign(var, nest::read(value, span)),
            None => {
                eval(lowering.on_global(&SET_GLOBAL, name, Some(nest::read(value, span)), span))
            }
        };
        let refusal = match (self.dialect.rules.builtin_named)(name) {
            Some(_) => {
                failure(format!("the built-in `{name}` cannot be assigned"), Vec::new(), span)
            }
            None => self.undefined(name, span),
        };
        out.push(self.dispatch(name, span, eval(refusal), store));
    }

    /// Adds the statements of an assignment, and returns its value if that is wanted.
    pub(super) fn assignment(
        &mut self,
        node: &'a Expr,
        is_wanted: bool,
        out: &mut Block,
    ) -> hir::Expr {
        let (ExprKind::Assign { target, operator: symbol, value }, span) = (&node.kind, node.span)
        else {
            return self.expr(node);
        };
        let steps: &[Expr] = match &target.kind {
            ExprKind::Field(base, _) => std::slice::from_ref(base),
            ExprKind::Operator(_, operands) => operands,
            _ => &[],
        };
        // A step is evaluated once, and ahead of the value. A name or a number can be repeated.
        let is_simple = |step: &Expr| {
            matches!(step.kind, ExprKind::Name(_) | ExprKind::Float(_) | ExprKind::Str(_))
        };
        let is_direct = !is_wanted && (symbol.is_none() || steps.iter().all(is_simple));
        let mut kept = Vec::new();
        for step in steps.iter().filter(|_| !is_direct) {
            let step = self.expr(step);
            kept.push(self.temporary(step, out));
        }
        let place = |lowering: &mut Self| {
            if is_direct {
                lowering.exprs(steps)
            } else {
                kept.iter().map(|&var| nest::read(var, span)).collect()
            }
        };
        let (mut result, operator) = (expr(hir::ExprKind::Null, span), self.dialect.operator);
        let mut keep = |lowering: &mut Self, value: hir::Expr, out: &mut Block| {
            if !is_wanted {
                return value;
            }
            let var = lowering.temporary(value, out);
            result = nest::read(var, span);
            nest::read(var, span)
        };
        let old = symbol.map(|symbol| match &target.kind {
            ExprKind::Name(name) => (symbol, self.read(name, target.span)),
            other => {
                let place = place(self);
                (
                    symbol,
                    self.part(
                        target,
                        place,
                        matches!(other, ExprKind::Field(_, name) if name == "length"),
                    ),
                )
            }
        });
        let new = match (old, value.as_ref().map(|value| self.expr(value))) {
            (Some((symbol, old)), None) => {
                let old = keep(self, operate(operator("+", 1), vec![old], span), out);
                operate(operator(symbol, 2), vec![old, expr(hir::ExprKind::Float(1.0), span)], span)
            }
            (Some((symbol, old)), Some(value)) => {
                keep(self, operate(operator(symbol, 2), vec![old, value], span), out)
            }
            (None, value) => {
                keep(self, value.unwrap_or_else(|| expr(hir::ExprKind::Null, span)), out)
            }
        };
        if let ExprKind::Name(name) = &target.kind {
            self.write(name, new, target.span, out);
        } else {
            let operands = place(self).into_iter().chain([new]).collect();
            out.push(eval(self.part(target, operands, false)));
        }
        result
    }
}

/// The evaluator alone runs the operations on a REPL's table, so they name no support code.
const fn on_globals(result: Pattern, evaluate: Evaluate) -> Overload {
    overload(&[REST], result, Call(Spelling::None, evaluate))
}

pub(super) static NEW_GLOBALS: Builtin =
    Builtin::unchecked("new_globals", &[on_globals(Pattern::Any, evaluate!(table))])
        .effect(Effect::Io);

static GET_GLOBAL: Builtin =
    Builtin::unchecked("get_global", &[on_globals(Pattern::Any, evaluate!(global))])
        .effect(Effect::Io);

static HAS_GLOBAL: Builtin = Builtin::unchecked(
    "has_global",
    &[on_globals(Pattern::Bool, evaluate!(|args: &[Object]| global(args).is_some()))],
)
.effect(Effect::Io);

pub(super) static SET_GLOBAL: Builtin =
    Builtin::unchecked("set_global", &[on_globals(Pattern::Any, evaluate!(set_global))])
        .effect(Effect::Io);

fn set_global(args: &[Object]) -> Object {
    if let [Object::Table(globals), name, value] = args {
        globals.enter(name.clone(), value.clone());
    }
    Object::Null
}

fn global(args: &[Object]) -> Option<Object> {
    if let [Object::Table(globals), name] = args { globals.look_up(name) } else { None }
}
