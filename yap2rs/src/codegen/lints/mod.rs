//! Finds the lints that the user's own code sets off, such as `x == x`, to allow just those.
//!
//! A test here may be a little wider than the lint: an `allow` that is not needed does no harm.

mod expr;
mod stmt;

use super::ident;
use crate::hir::Action;
use crate::ir::{
    self, Arith, Expr, ExprKind, Function, FunctionId, LocalId, Op, Program, Stmt, Type,
};
use proc_macro2::TokenStream;
use quote::quote;
use std::collections::BTreeSet;

/// The `allow` attribute, if one is needed, for a function with this body.
pub fn allowed(program: &Program, id: FunctionId, body: &[Stmt], is_guest: bool) -> TokenStream {
    let mut linter =
        Linter { program, function: &program[id], lints: BTreeSet::new(), literals: Vec::new() };
    linter.signature(id, body, is_guest);
    linter.block(body);
    attribute(linter.lints)
}

pub fn for_types<'a>(program: &Program, mut types: impl Iterator<Item = &'a Type>) -> TokenStream {
    attribute(types.any(|ty| is_complex(program, ty)).then_some("clippy::type_complexity"))
}

fn attribute(lints: impl IntoIterator<Item = &'static str>) -> TokenStream {
    let paths: Vec<TokenStream> = lints
        .into_iter()
        .map(|lint| lint.split("::").map(ident))
        .map(|path| quote!(#(#path)::*))
        .collect();
    if paths.is_empty() { TokenStream::new() } else { quote!(#[allow(#(#paths),*)]) }
}

fn is_complex(program: &Program, ty: &Type) -> bool {
    program
        .layers(ty)
        .map(|ty| 1 + usize::from(matches!(ty, Type::Map(..) | Type::Cell(_) | Type::Instance(_))))
        .sum::<usize>()
        > 4
}

struct Linter<'a> {
    program: &'a Program,
    function: &'a Function,
    lints: BTreeSet<&'static str>,
    /// The locals that start as a string literal.
    literals: Vec<LocalId>,
}

impl Linter<'_> {
    fn allow(&mut self, applies: bool, lint: &'static str) {
        if applies {
            self.lints.insert(lint);
        }
    }

    fn names_literal(&self, expr: &Expr) -> bool {
        expr.as_local().is_some_and(|local| self.literals.contains(&local))
    }

    /// The value of an int literal, or of a constant that is one.
    fn int(&self, expr: &Expr) -> Option<i64> {
        let ExprKind::Constant(id) = expr.kind else { return expr.as_int() };
        if let [Stmt::Return(Some(value))] = self.program[id].body.as_slice() {
            value.as_int()
        } else {
            None
        }
    }

    fn signature(&mut self, id: FunctionId, body: &[Stmt], is_guest: bool) {
        let function = self.function;
        self.allow(
            function.params.len() + usize::from(function.cycle.is_some()) > 7,
            "clippy::too_many_arguments",
        );
        self.allow(is_complex(self.program, &function.result), "clippy::type_complexity");
        let name = heck::ToSnakeCase::to_snake_case(function.item.name.as_str());
        let has_convention = name == "new"
            || ["as_", "from_", "into_", "is_", "to_"]
                .iter()
                .any(|prefix| name.starts_with(prefix));
        self.allow(
            function.item.if_no_receiver.is_some() && has_convention,
            "clippy::wrong_self_convention",
        );
        self.allow(
            function.item.if_no_receiver.is_some() && name == "new",
            "clippy::new_ret_no_self",
        );
        function.params.iter().for_each(|&param| self.local(param));
        let has_unread = function
            .params
            .iter()
            .any(|&param| !function[param].usage.is_read || function[param].name.starts_with('_'));
        let mut calls_deeper = false;
        ir::walk_exprs(body, &mut |expr| calls_deeper |= expr.callee() == Some(id));
        let stems: BTreeSet<String> = function
            .params
            .iter()
            .map(|&param| function[param].name.to_lowercase().replace('_', ""))
            .collect();
        self.allow(
            has_unread && stems.len() < function.params.len()
                || function.cycle.is_some() && stems.contains("depth") && !calls_deeper,
            "clippy::duplicate_underscore_argument",
        );
        if function.cycle.is_none() {
            return;
        }
        self.allow(!is_guest && always_calls(body, id) == Some(true), "unconditional_recursion");
        for (index, &param) in function.params.iter().enumerate() {
            let (mut all, mut passed_on) = (0, 0);
            ir::walk_exprs(body, &mut |expr| {
                all += usize::from(expr.as_local() == Some(param));
                if expr.is_call() && expr.callee() == Some(id) {
                    expr.args()[index]
                        .walk(&mut |part| passed_on += usize::from(part.as_local() == Some(param)));
                }
            });
            self.allow(all > 0 && all <= passed_on, "clippy::only_used_in_recursion");
        }
    }

    fn local(&mut self, local: LocalId) {
        let local = &self.function[local];
        self.allow(
            local.usage.has_dead_store && local.usage.is_read && !local.name.starts_with('_'),
            "unused_assignments",
        );
        self.allow(
            ["foo", "baz", "quux"].contains(&local.name.to_lowercase().trim_end_matches('_')),
            "clippy::disallowed_names",
        );
        self.allow(is_complex(self.program, &local.ty), "clippy::type_complexity");
    }
}

/// Whether clippy can work out the value.
fn is_known(expr: &Expr) -> bool {
    let is_plain = |part: &Expr| match part.as_op() {
        Some((Op::Arith(arith, _), _)) => {
            part.ty != Type::Int || matches!(arith, Arith::Div | Arith::Rem)
        }
        Some((Op::Routine(routine), _)) => {
            matches!(routine.case.action, Action::Infix(_) | Action::Prefix(_))
        }
        Some((op, _)) => {
            matches!(op, Op::Compare(_) | Op::Not | Op::And | Op::Or | Op::Negate(_) | Op::Format)
        }
        None => part.as_local().is_none(),
    };
    matches!(expr.as_op(), Some((Op::And | Op::Or, [first, _])) if is_known(first))
        || !expr.any(&|part| !is_plain(part))
}

/// Whether every path through the block calls `id` before it returns, or nothing if some path
/// reaches the end of the block having done neither.
fn always_calls(block: &[Stmt], id: FunctionId) -> Option<bool> {
    fn calls(expr: &Expr, id: FunctionId) -> bool {
        let sure = if matches!(expr.as_op(), Some((Op::And | Op::Or, _))) {
            &expr.args()[..1]
        } else {
            expr.args()
        };
        expr.is_call() && expr.callee() == Some(id) || sure.iter().any(|arg| calls(arg, id))
    }
    for stmt in block {
        let arms: Vec<Option<bool>> = stmt.blocks().map(|inner| always_calls(inner, id)).collect();
        if stmt.exprs().next().is_some_and(|expr| calls(expr, id)) {
            return Some(true);
        } else if matches!(stmt, Stmt::Return(_) | Stmt::Stop(_)) || arms.contains(&Some(false)) {
            return Some(false);
        } else if matches!(stmt, Stmt::If(..) | Stmt::While(None, _)) && !arms.contains(&None) {
            return Some(true);
        }
    }
    None
}
