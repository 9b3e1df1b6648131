//! Finds the lints that the user's own code sets off, such as `x == x`, to allow just those.
//!
//! A test here may be a little wider than the lint: an `allow` that is not needed does no harm.

use super::facts::{bounds, last_statement};
use super::ident;
use crate::hir::{Action, Case};
use crate::ir::{
    self, Arith, Builtin, Compare, Expr, ExprKind, Function, FunctionId, LocalId, Op, Program,
    Routine, Stmt, Type,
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

    fn block(&mut self, block: &[Stmt]) {
        let code: Vec<&Stmt> = block.iter().filter(|stmt| !stmt.is_trivia()).collect();
        for (index, stmt) in code.iter().enumerate() {
            self.neighbours(&code[index..]);
            self.stmt(stmt);
            stmt.target().into_iter().for_each(|local| self.local(local));
            stmt.exprs().for_each(|expr| expr.walk(&mut |part| self.expr(part)));
            stmt.blocks().for_each(|inner| self.block(inner));
        }
    }

    fn neighbours(&mut self, stmts: &[&Stmt]) {
        if let [Stmt::Let(list, empty) | Stmt::Assign(list, empty), Stmt::Eval(next), ..] = stmts {
            let is_empty = matches!(empty.as_op(), Some((Op::List, [])));
            self.allow(
                is_empty && next.changed_local() == Some(*list),
                "clippy::vec_init_then_push",
            );
        }
        if let [first, second, rest @ ..] = stmts
            && let (Some((a, from_a)), Some((b, from_b))) = (self.copy(first), self.copy(second))
        {
            self.allow(from_a == b && from_b == a, "clippy::almost_swapped");
            let third = rest.first().and_then(|third| self.copy(third));
            self.allow(
                from_a == b && third.is_some_and(|(c, from_c)| c == from_b && from_c == a),
                "clippy::manual_swap",
            );
        }
        if let [Stmt::If(first, _), Stmt::If(second, _), ..] = stmts {
            let local = limited(&first[0].1);
            self.allow(local.is_some() && local == limited(&second[0].1), "clippy::manual_clamp");
        }
        if let [Stmt::Declare(locals), Stmt::If(..), ..] = stmts {
            self.allow(
                locals
                    .iter()
                    .map(|&local| self.function[local].ty.layers().count() + 1)
                    .sum::<usize>()
                    > 8,
                "clippy::type_complexity",
            );
        }
    }

    /// The names of the target and the source of a statement that copies one plain place to another.
    fn copy(&self, stmt: &Stmt) -> Option<(String, String)> {
        fn path(function: &Function, place: &Expr) -> Option<String> {
            match place.as_op() {
                Some((Op::Field(field), [base])) => {
                    Some(format!("{}.{field}", path(function, base)?))
                }
                _ => Some(function[place.as_local()?].name.clone()),
            }
        }
        match stmt {
            Stmt::Let(local, value) | Stmt::Assign(local, value) => {
                Some((self.function[*local].name.clone(), path(self.function, value)?))
            }
            Stmt::Eval(store) if matches!(store.as_op(), Some((Op::Store, _))) => Some((
                path(self.function, &store.args()[1])?,
                path(self.function, &store.args()[0])?,
            )),
            _ => None,
        }
    }

    fn stmt(&mut self, stmt: &Stmt) {
        match stmt {
            Stmt::Let(local, value)
                if value.as_text().is_some() && !self.function[*local].usage.is_mutable =>
            {
                self.literals.push(*local)
            }
            Stmt::If(arms, otherwise) => {
                let blocks: Vec<_> = stmt.blocks().collect();
                let is_decided = |block: &&ir::Block| matches!(block.last(), Some(Stmt::If(inner, _)) if is_known(&inner[0].0));
                self.allow(blocks.iter().any(is_decided), "clippy::if_same_then_else");
                self.allow(
                    arms.iter().filter_map(|(_, body)| limited(body)).nth(1).is_some(),
                    "clippy::manual_clamp",
                );
                self.allow(
                    blocks.windows(2).any(|pair| {
                        self.are_alike(pair[0], pair[1])
                            && !(pair[1].is_empty() && std::ptr::eq(pair[1], otherwise))
                    }),
                    "clippy::if_same_then_else",
                );
                let is_bool = |part: &Expr| matches!(part.kind, ExprKind::Bool(_));
                let may_fold = |test: &Expr| is_known(test) || test.any(&is_bool);
                let repeats = |(index, (condition, _)): (usize, &(Expr, _))| {
                    arms[..index].iter().rev().take(64).any(|(other, _)| {
                        other.is_like(condition) || may_fold(other) && may_fold(condition)
                    })
                };
                self.allow(arms.iter().enumerate().any(repeats), "clippy::ifs_same_cond");
                let tests_key = |condition: &Expr| {
                    condition.any(&|part| matches!(part.as_builtin(), Some((Builtin::Contains, [map, key])) if matches!(map.ty, Type::Map(..)) && key.ty.is_copy()))
                };
                let mut puts = false;
                if arms.iter().any(|(condition, _)| tests_key(condition)) {
                    ir::walk_exprs(std::slice::from_ref(stmt), &mut |expr| {
                        puts |= matches!(expr.as_op(), Some((Op::Put, _)))
                    });
                }
                self.allow(puts, "clippy::map_entry");
                let gives_bool = |block: &[Stmt]| matches!(last_statement(block), Some(Stmt::Return(Some(value)) | Stmt::Assign(_, value)) if matches!(value.kind, ExprKind::Bool(_)));
                let is_bare = |block: &[Stmt]| {
                    block.iter().filter(|stmt| !stmt.is_trivia()).count() == 1 && gives_bool(block)
                };
                if is_bare(otherwise) && arms.last().is_some_and(|(_, body)| is_bare(body)) {
                    self.lints.extend(["clippy::needless_bool", "clippy::needless_bool_assign"]);
                }
            }
            Stmt::While(condition, body) => {
                self.allow(
                    condition.is_none() && last_statement(body).is_none(),
                    "clippy::empty_loop",
                );
                let is_fixed = |condition: &Expr| {
                    let is_called = condition.effects.acts || condition.effects.changes;
                    !is_called
                        && !condition.any(&|part| {
                            part.as_local().is_some_and(|local| is_written(body, local))
                        })
                };
                self.allow(
                    condition.as_ref().is_some_and(is_fixed),
                    "clippy::while_immutable_condition",
                );
                self.allow(ir::diverges(body) && !ends_in_continue(body), "clippy::never_loop");
            }
            Stmt::For(each) => {
                self.allow(
                    ir::diverges(&each.body) && !ends_in_continue(&each.body),
                    "clippy::never_loop",
                );
                self.allow(
                    matches!(each.source.as_op(), Some((Op::List, [_]))),
                    "clippy::single_element_loop",
                );
                if let Some((Builtin::Range, [start, end, _])) = each.source.as_builtin() {
                    let is_ordinary = matches!((self.int(start), self.int(end), each.source.args()[2].as_int()), (Some(a), Some(b), Some(step)) if a != b && (a < b) == (step > 0));
                    self.allow(
                        is_known(start) && is_known(end) && !is_ordinary,
                        "clippy::reversed_empty_ranges",
                    );
                    self.allow(
                        [start, end].iter().any(|bound| {
                            bound.as_local().is_some_and(|local| is_written(&each.body, local))
                        }),
                        "clippy::mut_range_bound",
                    );
                }
                let pushes_same = |stmt: &Stmt| match stmt {
                    Stmt::Eval(push) => {
                        matches!(push.as_op(), Some((Op::Builtin(Builtin::Push, _) | Op::Modify(_), [list, item])) if matches!(list.ty, Type::List(_)) && item.height <= 1 && !item.mentions(each.local) && item.is_pure())
                    }
                    _ => false,
                };
                self.allow(
                    !self.function[each.local].usage.is_read && each.body.iter().any(pushes_same),
                    "clippy::same_item_push",
                );
            }
            _ => {}
        }
    }

    fn are_alike(&self, first: &[Stmt], second: &[Stmt]) -> bool {
        let (mut first, mut second) = (
            first.iter().filter(|stmt| !stmt.is_trivia()),
            second.iter().filter(|stmt| !stmt.is_trivia()),
        );
        let same_expr = |a: &Expr, b: &Expr| {
            let (mut left, mut right) = (Vec::new(), Vec::new());
            a.walk(&mut |part| left.push(part));
            b.walk(&mut |part| right.push(part));
            let same_node = |(a, b): (&&Expr, &&Expr)| match (&a.kind, &b.kind) {
                (ExprKind::Local(a, _), ExprKind::Local(b, _)) => {
                    self.function[*a].name == self.function[*b].name
                }
                (ExprKind::Op(op, _), ExprKind::Op(other, _)) => op == other,
                _ => a.is_like(b),
            };
            !a.effects.fails && left.len() == right.len() && left.iter().zip(&right).all(same_node)
        };
        let name = |stmt: &Stmt| {
            stmt.target()
                .filter(|&local| self.function[local].usage.is_read)
                .map(|local| &self.function[local].name)
        };
        let same_stmt = |a: &Stmt, b: &Stmt| {
            std::mem::discriminant(a) == std::mem::discriminant(b)
                && name(a) == name(b)
                && a.exprs().zip(b.exprs()).all(|(a, b)| same_expr(a, b))
                && a.blocks().zip(b.blocks()).all(|(a, b)| self.are_alike(a, b))
        };
        first.all(|a| second.next().is_some_and(|b| same_stmt(a, b))) && second.next().is_none()
    }

    fn expr(&mut self, expr: &Expr) {
        let (op, args) = match &expr.kind {
            ExprKind::Float(value) => {
                return self.allow(is_near_constant(value.abs()), "clippy::approx_constant");
            }
            ExprKind::Op(op, args) => (op, args.as_slice()),
            _ => return,
        };
        let differ = |a: &Expr, b: &Expr| {
            a.is_literal() && b.is_literal()
                || self.int(a).zip(self.int(b)).is_some_and(|(a, b)| a != b)
        };
        let is_same = matches!(args, [a, b] if a.is_like(b) && a.is_pure() || is_known(a) && is_known(b) && !differ(a, b));
        let is_lent_copy = |arg: &Expr| matches!(arg.as_op(), Some((Op::List, [item])) if !item.ty.is_copy() && !item.is_literal() && !matches!(item.kind, ExprKind::Local(_, true)));
        let lends = matches!(
            op,
            Op::Call(_) | Op::Builtin(Builtin::Slice | Builtin::Contains | Builtin::IndexOf, _)
        );
        self.allow(lends && args.iter().any(is_lent_copy), "clippy::cloned_ref_to_slice_refs");
        match op {
            Op::Compare(compare) => {
                let is_empty = |arg: &Expr| {
                    arg.as_text() == Some("") || matches!(arg.as_op(), Some((Op::List, [])))
                };
                self.allow(
                    !compare.is_equality() && args.iter().any(is_empty),
                    "clippy::comparison_to_empty",
                );
                let is_literal = |arg: &Expr| {
                    arg.as_text().is_some()
                        || self.names_literal(arg)
                        || matches!(arg.as_op(), Some((Op::List | Op::Format, _)))
                };
                let is_measured = |arg: &Expr| matches!(arg.as_builtin(), Some((Builtin::Len, [subject])) if is_literal(subject));
                self.allow(
                    args.iter().any(is_measured)
                        || args.iter().all(is_literal) && args.iter().any(is_empty),
                    "clippy::const_is_empty",
                );
                self.allow(is_same && !args[0].ty.is_dyn(), "clippy::eq_op");
                let is_last_index = |arg: &Expr| matches!(arg.as_op(), Some((Op::Arith(Arith::Sub, _), [len, one])) if one.as_int() == Some(1) && len.as_builtin().is_some());
                let greater = usize::from(*compare == Compare::Le);
                self.allow(
                    matches!(compare, Compare::Le | Compare::Ge) && is_last_index(&args[greater]),
                    "clippy::int_plus_one",
                );
                let may_be_negated = |arg: &Expr| {
                    matches!(
                        arg.as_op(),
                        Some((
                            Op::Not | Op::Or | Op::Compare(Compare::Ne | Compare::Gt | Compare::Ge),
                            _
                        ))
                    )
                };
                self.allow(args.iter().any(may_be_negated), "clippy::nonminimal_bool");
                // `n > 0` on an unsigned type says something; `n >= 0` and `n < 0` do not.
                let is_sensible = |arg: &Expr, compare: Compare| {
                    self.int(arg) == Some(0) && compare == Compare::Gt
                };
                if !compare.is_equality()
                    && args
                        .iter()
                        .zip([compare.mirrored(), *compare])
                        .any(|(arg, compare)| self.is_extreme(arg) && !is_sensible(arg, compare))
                {
                    self.lints.extend(["clippy::absurd_extreme_comparisons", "unused_comparisons"]);
                }
                let is_masked = |arg: &Expr| matches!(arg.as_op(), Some((Op::Routine(routine), operands)) if matches!(routine.case.action, Action::Infix("&" | "|" | "^")) && operands.iter().any(is_known));
                if args.iter().any(is_masked)
                    && args.iter().any(|arg| {
                        is_known(arg) && (self.int(arg) != Some(0) || !compare.is_equality())
                    })
                {
                    self.lints.extend(["clippy::bad_bit_mask", "clippy::ineffective_bit_mask"]);
                }
            }
            Op::Arith(arith, _) | Op::Modify(arith)
                if args[0].ty == Type::Float || args[0].ty == Type::Number =>
            {
                self.allow(is_same && matches!(arith, Arith::Sub | Arith::Div), "clippy::eq_op");
                self.allow(
                    *arith == Arith::Mul
                        && args.iter().any(|arg| matches!(arg.kind, ExprKind::Float(-1.0))),
                    "clippy::neg_multiply",
                );
                let repeats = matches!(op, Op::Modify(_))
                    && args[1].args().iter().any(|arg| arg.is_like(&args[0]));
                self.allow(
                    repeats
                        && args[1].as_op().is_some_and(
                            |(inner, _)| matches!(inner, Op::Arith(other, _) if other == arith),
                        ),
                    "clippy::misrefactored_assign_op",
                );
            }
            Op::Arith(Arith::Div | Arith::Rem, _) if is_known(expr) && args[1].is_literal() => {
                self.allow(is_same, "clippy::eq_op");
                let is_smaller = matches!((self.int(&args[0]), args[1].as_int()), (Some(a), Some(b)) if a.abs_diff(0) < b.abs_diff(0));
                self.allow(is_smaller || self.int(&args[0]).is_none(), "clippy::identity_op");
                self.allow(
                    self.int(&args[0]).is_none_or(|dividend| dividend == 0),
                    "clippy::erasing_op",
                );
            }
            Op::Routine(Routine { case: Case { action: Action::Infix(symbol), .. }, .. })
            | Op::Compound(symbol) => self.infix(symbol, args, is_same),
            Op::Routine(Routine { case: Case { action: Action::Count(_), .. }, .. }) => self.allow(
                is_known(&args[0]) || self.names_literal(&args[0]),
                "clippy::const_is_empty",
            ),
            Op::Not if matches!(args[0].as_op(), Some((Op::And | Op::Or, _))) => self.logic(expr),
            Op::Not => self.allow(
                matches!(args[0].as_op(), Some((Op::Compare(_), _))),
                "clippy::neg_cmp_op_on_partial_ord",
            ),
            Op::And | Op::Or if bounds(expr).is_none() => self.logic(expr),
            Op::Builtin(Builtin::Min | Builtin::Max, _) => {
                let is_inner = |arg: &Expr| matches!(arg.as_builtin(), Some((Builtin::Min | Builtin::Max, inner)) if inner.iter().any(is_known));
                if args.iter().any(is_known) && args.iter().any(is_inner) {
                    self.lints.extend(["clippy::manual_clamp", "clippy::min_max"]);
                }
                let is_extreme = |arg: &Expr| matches!(arg.as_int(), Some(i64::MIN | i64::MAX));
                self.allow(
                    args.iter().all(is_known) || args.iter().any(is_extreme),
                    "clippy::unnecessary_min_or_max",
                );
            }
            Op::Builtin(Builtin::Replace, _) => {
                self.allow(args[1].is_like(&args[2]), "clippy::no_effect_replace")
            }
            _ => {}
        }
    }

    fn infix(&mut self, symbol: &str, args: &[Expr], is_same: bool) {
        self.allow(is_same || args.iter().all(is_known) && symbol != "==", "clippy::eq_op");
        self.allow(
            args[1].args().iter().any(|part| part.is_like(&args[0])),
            "clippy::misrefactored_assign_op",
        );
        if args[0].ty == Type::Float {
            return self.allow(args.iter().all(is_known), "clippy::zero_divided_by_zero");
        }
        let is_shift = |arg: &Expr| matches!(arg.as_op(), Some((Op::Routine(routine), _)) if matches!(routine.case.action, Action::Infix("<<" | ">>")));
        self.allow(symbol == "|" && args.iter().all(is_shift), "clippy::manual_rotate");
        let is_ordinary = |arg: &Expr| {
            !is_known(arg)
                || self
                    .int(arg)
                    .is_some_and(|value| !self.is_extreme(arg) && value != 0 && value != -1)
        };
        if !args.iter().all(is_ordinary) || args.iter().all(is_known) {
            self.lints.extend(["clippy::erasing_op", "clippy::identity_op"]);
        }
    }

    /// Whether the value is the least or the greatest of its type, or may be.
    fn is_extreme(&self, expr: &Expr) -> bool {
        match (self.int(expr), &expr.ty) {
            (Some(value), Type::Sized(width)) => {
                width.wrap(value + 1) < value || width.wrap(value - 1) > value
            }
            (None, Type::Sized(_)) => is_known(expr),
            (value, _) => matches!(value, Some(i64::MIN | i64::MAX)),
        }
    }

    fn logic(&mut self, expr: &Expr) {
        fn atoms<'a>(expr: &'a Expr, found: &mut Vec<&'a Expr>, negations: &mut usize) {
            match expr.as_op() {
                Some((op @ (Op::And | Op::Or | Op::Not), args)) if bounds(expr).is_none() => {
                    *negations += usize::from(
                        *op == Op::Not && matches!(args[0].as_op(), Some((Op::And | Op::Or, _))),
                    );
                    args.iter().for_each(|arg| atoms(arg, found, negations));
                }
                _ => found.push(expr),
            }
        }
        let (mut found, mut negated_groups) = (Vec::new(), 0);
        atoms(expr, &mut found, &mut negated_groups);
        let mut is_redundant = found.iter().any(|atom| atom.is_literal());
        for (a, b) in found
            .iter()
            .enumerate()
            .flat_map(|(index, a)| found[..index].iter().map(move |b| (a, b)))
            .filter(|(a, b)| a.is_pure() && b.is_pure())
        {
            let (
                Some((Op::Compare(first), [a, a_bound])),
                Some((Op::Compare(second), [b, b_bound])),
            ) = (a.as_op(), b.as_op())
            else {
                is_redundant |= a.is_like(b);
                continue;
            };
            let ends = |x: &'_ Expr, y: &'_ Expr| {
                if is_known(x) { (y.clone(), true) } else { (x.clone(), is_known(y)) }
            };
            let ((a_subject, a_known), (b_subject, b_known)) = (ends(a, a_bound), ends(b, b_bound));
            if a.is_like(b) && a_bound.is_like(b_bound) || a.is_like(b_bound) && a_bound.is_like(b)
            {
                is_redundant = true;
                self.lints.insert("clippy::double_comparisons");
            }
            if a_known
                && b_known
                && a_subject.is_like(&b_subject)
                && ![first, second].iter().any(|compare| Compare::is_equality(**compare))
            {
                let is_lower = |compare: &Compare, left: &Expr| {
                    matches!(compare, Compare::Gt | Compare::Ge) != is_known(left)
                };
                let (is_first_lower, limit) =
                    (is_lower(first, a), |x: &Expr, y: &Expr| self.int(x).or(self.int(y)));
                let (a_limit, b_limit) = (limit(a, a_bound), limit(b, b_bound));
                let is_ordered =
                    a_limit.zip(b_limit).is_some_and(|(a, b)| a != b && (a < b) == is_first_lower);
                let is_range = is_first_lower != is_lower(second, b);
                self.allow(is_range, "clippy::manual_range_contains");
                self.allow(is_range && !is_ordered, "clippy::impossible_comparisons");
                self.allow(!is_range, "clippy::redundant_comparisons");
            }
        }
        if is_redundant {
            self.lints.extend(["clippy::eq_op", "clippy::overly_complex_bool_expr"]);
        }
        // `!(a && b)` is as short as can be, unless a part of it is negated too.
        let is_negative = |part: &Expr| {
            matches!(
                part.as_op(),
                Some((Op::Not | Op::Compare(Compare::Ne | Compare::Gt | Compare::Ge), _))
            )
        };
        let is_whole = matches!(expr.as_op(), Some((Op::Not, [inner])) if !inner.any(&is_negative));
        self.allow(
            is_redundant || negated_groups > usize::from(is_whole),
            "clippy::nonminimal_bool",
        );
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

/// Whether a literal starts like one of the constants of `std::f64::consts`.
fn is_near_constant(value: f64) -> bool {
    use std::f64::consts::*;
    let known = [
        E,
        FRAC_1_PI,
        FRAC_1_SQRT_2,
        FRAC_2_PI,
        FRAC_2_SQRT_PI,
        FRAC_PI_2,
        FRAC_PI_3,
        FRAC_PI_4,
        FRAC_PI_6,
        FRAC_PI_8,
    ];
    let more = [
        LN_2,
        LN_10,
        LOG2_10,
        LOG2_E,
        LOG10_2,
        LOG10_E,
        PI,
        SQRT_2,
        TAU,
        1.618_033_988_749_895,
        0.577_215_664_901_532_9,
    ];
    let decimals = format!("{value:?}").len() as i32 - 2;
    decimals >= 2
        && known
            .iter()
            .chain(&more)
            .any(|constant| (constant - value).abs() <= 10_f64.powi(-decimals))
}

fn is_written(block: &[Stmt], local: LocalId) -> bool {
    let mut is_written = false;
    ir::walk(block, &mut |stmt| {
        is_written |= stmt.target() == Some(local)
            || stmt.exprs().any(|expr| expr.any(&|part| part.changed_local() == Some(local)))
    });
    is_written
}

/// The variable that a block only sets to a constant number, as one side of a clamp does.
fn limited(block: &[Stmt]) -> Option<LocalId> {
    let mut code = block.iter().filter(|stmt| !stmt.is_trivia());
    match (code.next(), code.next()) {
        (Some(Stmt::Assign(local, limit)), None)
            if is_known(limit) && limit.ty != Type::Bool && limit.ty.is_copy() =>
        {
            Some(*local)
        }
        _ => None,
    }
}

fn ends_in_continue(block: &[Stmt]) -> bool {
    block.iter().any(|stmt| {
        matches!(stmt, Stmt::Continue)
            || matches!(stmt, Stmt::If(..)) && stmt.blocks().any(|inner| ends_in_continue(inner))
    })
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
