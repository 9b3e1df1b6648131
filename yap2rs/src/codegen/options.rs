//! Values that may be `None`: unwrapping them, `??`, and the tests that rule `None` out.
//!
//! `optimize::option_bindings` has named the tested value at the start of the block in which the
//! test holds. The test and that `Let` become one pattern:
//!
//! ```text
//! IR                                          Rust
//! if not is_null(x) { let y = unwrap(x) }     if let Some(y) = &x { }
//! if is_null(x) { return }; let y = unwrap(x) let Some(y) = &x else { return };
//! not is_null(x) and unwrap(x) > 0            x.is_some_and(|x| x > 0)
//! ```
//!
//! Where no such form fits, the `Unwrap` is printed as `unwrap()`, which then cannot panic.

use super::body::Body;
use super::code::{Code, Form, Precedence};
use super::facts::is_empty_literal;
use super::patterns::{Matched, Part, without_borrow};
use crate::ir::{Expr, ExprKind, Mode, Op, Stmt, Type};
use crate::runtime::index::item;
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

/// A condition, split into tests for `None` that a pattern can make, and the rest.
pub struct Tests<'e> {
    /// Each tested place, with the `Let` that names its value.
    named: Vec<(&'e Expr, Part<'e>)>,
    /// The other operands of the `and`, or of the `or` if the pattern is for the condition failing.
    pub others: Vec<&'e Expr>,
    outcome: bool,
}

impl Tests<'_> {
    /// Whether the pattern moves a value, which must then not happen unless the rest holds too.
    pub fn moves(&self) -> bool {
        self.named.iter().any(|(_, part)| part.read.moves())
    }

    /// Whether the pattern binds this name.
    pub fn hides(&self, name: proc_macro2::Ident, body: &Body<'_, '_>) -> bool {
        self.named.iter().filter_map(|(_, part)| part.local).any(|local| body.name(local) == name)
    }

    pub fn is_mentioned_in(&self, stmts: &[Stmt]) -> bool {
        let mut is_mentioned = false;
        let is_root = |local| self.named.iter().any(|(place, _)| place.root() == Some(local));
        crate::ir::walk(stmts, &mut |stmt| {
            stmt.for_each_local(&mut |local| is_mentioned |= is_root(local))
        });
        is_mentioned
    }
}

impl Body<'_, '_> {
    /// Finds the tests in a condition whose values are named at the start of `stmts`, which run
    /// when the condition has this outcome.
    pub(super) fn find_tests<'e>(
        &self,
        condition: &'e Expr,
        outcome: bool,
        stmts: &'e [Stmt],
    ) -> Option<Tests<'e>> {
        let name = |stmt: &'e Stmt| match stmt {
            Stmt::Let(local, value) if self.function[*local].usage.shared_by.is_none() => {
                let read = without_borrow(value);
                Some((
                    read.narrowed_value()?,
                    Part { read, local: Some(*local), rest: &[], is_boxed: false },
                ))
            }
            _ => None,
        };
        let mut names: Vec<(&Expr, Part<'_>)> = stmts.iter().map_while(name).collect();
        if names.is_empty() || condition.effects.mutates_local {
            return None;
        }
        let mut tests = Tests { named: Vec::new(), others: Vec::new(), outcome };
        for (index, operand) in
            condition.chain_of(if outcome { &Op::And } else { &Op::Or }).into_iter().enumerate()
        {
            // The pattern comes first, so nothing that it overtakes may have an effect, or be what
            // makes its place safe to read.
            let can_go_first = |place: &&Expr| {
                tests.others.iter().all(|other| other.is_pure())
                    && (index == 0 || place.as_field_path().is_some())
            };
            let place = operand.rules_out_none(outcome).filter(can_go_first);
            match place.and_then(|place| {
                Some((place, names.iter().position(|(named, _)| named.is_same_as(place))?))
            }) {
                Some((place, at)) => tests.named.push((place, names.remove(at).1)),
                None => tests.others.push(operand),
            }
        }
        let can_move =
            matches!(tests.named.as_slice(), [(place, _)] if place.as_field_path().is_some());
        let is_clear = tests.named.iter().all(|&(place, part)| {
            let Some(local) = part.local else { return false };
            let is_exclusive =
                self.function[local].usage.mode == Mode::BorrowedMut || part.read.moves();
            let clashes = |read: &Expr| {
                read.as_local().is_some_and(|other| {
                    self.name(other) == self.name(local)
                        || is_exclusive && place.root() == Some(other)
                })
            };
            let overtakes = names.iter().any(|(other, _)| {
                other.any(&|read| read.as_local() != Some(local) && clashes(read))
            });
            !overtakes
                && !tests
                    .others
                    .iter()
                    .any(|other| any_outside_unwraps(other, &tests.named, &clashes))
        });
        (!tests.named.is_empty() && is_clear && (can_move || !tests.moves())).then_some(tests)
    }

    /// The pattern for the tests and what it is matched with. The rest of the condition can then be
    /// translated, and uses the pattern's names.
    pub(super) fn tests_pattern(&mut self, tests: &Tests<'_>) -> (TokenStream, TokenStream) {
        let (mut patterns, mut subjects) = (Vec::new(), Vec::new());
        for &(place, part) in &tests.named {
            let Some(local) = part.local else { continue };
            let is_boxed =
                self.generator.program.is_boxed_in_option(&part.read.ty) && part.read.moves();
            let (subject, matched) = if self.function[local].usage.mode == Mode::BorrowedMut {
                let option = self.place(place, true);
                let is_boxed = self.generator.program.is_boxed_in_option(&part.read.ty);
                let subject = if is_boxed || option.form == Form::MutRef && tests.named.len() > 1 {
                    mutable_option(option, is_boxed)
                } else {
                    option.mutable_reference()
                };
                (subject, Matched::Reference(Form::MutRef))
            } else if part.read.moves() {
                (self.expr(place).operand(), Matched::Temporary)
            } else {
                self.option_to_match(place, false)
            };
            let pattern = self
                .part_pattern(Part { is_boxed, ..part }, matched, None)
                .unwrap_or_else(|| quote!(_));
            let (name, form) = (
                self.name(local),
                if let Matched::Reference(form) = matched { form } else { Form::Place },
            );
            self.name_unwraps(
                place,
                &tests.others,
                &Code::new(quote!(#name), form).in_box(is_boxed),
            );
            patterns.push(quote!(Some(#pattern)));
            subjects.push(subject);
        }
        if patterns.len() == 1 {
            (quote!(#(#patterns)*), quote!(#(#subjects)*))
        } else {
            (quote!((#(#patterns),*)), quote!((#(#subjects),*)))
        }
    }

    /// The rest of the condition, which is true when the whole has the outcome of the tests, or
    /// when it does not if `is_failure`.
    pub(super) fn other_tests(&mut self, tests: &Tests<'_>, is_failure: bool) -> Code {
        let rest = self.logic(if tests.outcome { &Op::And } else { &Op::Or }, &tests.others);
        if tests.outcome == is_failure { Code::prefix(quote!(!), rest) } else { rest }
    }

    /// An option to read, and how a `Some` pattern reaches its value. A receiver must be an `Option`
    /// itself, where a pattern could do with a reference to one.
    fn option_to_match(&mut self, place: &Expr, is_receiver: bool) -> (Code, Matched) {
        let (program, option) = (self.generator.program, self.expr(place));
        let option = match option.form {
            _ if place.ty.is_copy() => {
                return (if is_receiver { option } else { option.operand() }, Matched::Temporary);
            }
            Form::OptionRef | Form::OptionSlice => option,
            _ if is_receiver && !program.borrows_inside_option(&place.ty) => {
                option.dot(quote!(as_ref()))
            }
            _ if is_receiver || program.is_boxed_in_option(place.ty.without_null()) => {
                option.borrowed(&place.ty, program)
            }
            _ => option.reference(),
        };
        let form = if option.form == Form::OptionSlice { Form::Slice } else { Form::Ref };
        (option, Matched::Reference(form))
    }

    fn name_unwraps(&mut self, place: &Expr, scope: &[&Expr], name: &Code) {
        for expr in scope {
            expr.walk(&mut |node| {
                if unwraps(node, place) {
                    self.substitute(node, name.clone());
                }
            });
        }
    }

    /// Names the value of a tested place within some expressions, if they read it and nothing in
    /// them is in the way. Returns the option, the name, and whether a call would coerce the name.
    fn name_within(
        &mut self,
        place: &Expr,
        scope: &[&Expr],
        is_closure: bool,
    ) -> Option<(Code, TokenStream, bool)> {
        let any = |test: &dyn Fn(&Expr) -> bool| scope.iter().any(|expr| expr.any(&test));
        let is_in_the_way = |node: &Expr| {
            node.effects.mutates_local
                || matches!(node.kind, ExprKind::Local(local, true) if !node.ty.is_copy() && (is_closure || place.root() == Some(local)))
                || is_closure && self.is_tried(node)
        };
        if !place.is_plain_part() || !any(&|node| unwraps(node, place)) || any(&is_in_the_way) {
            return None;
        }
        let is_read_whole =
            |local| scope.iter().any(|expr| reads_outside_unwraps(expr, place, local));
        let name = match place.as_local().filter(|&local| {
            !is_read_whole(local) && self.function[local].usage.shared_by.is_none()
        }) {
            Some(local) => self.name(local),
            None => self
                .scoped_name(place.last_name(&self.function.locals, &self.generator.program.types)),
        };
        let (option, matched) = self.option_to_match(place, is_closure);
        let form = if let Matched::Reference(form) = matched { form } else { Form::Place };
        self.name_unwraps(place, scope, &Code::new(quote!(#name), form));
        Some((
            option,
            quote!(#name),
            form == Form::Ref && matches!(place.ty.without_null(), Type::Str | Type::List(_)),
        ))
    }

    /// Translates a chain of `and`s or of `or`s.
    pub(super) fn logic(&mut self, op: &Op, operands: &[&Expr]) -> Code {
        let is_and = *op == Op::And;
        let (symbol, precedence, method) = if is_and {
            ("&&", Precedence::And, quote!(is_some_and))
        } else {
            ("||", Precedence::Or, quote!(is_none_or))
        };
        let mut parts = Vec::new();
        for (index, operand) in operands.iter().enumerate() {
            let rest = &operands[index + 1..];
            if let Some((option, name, is_coerced)) =
                operand.rules_out_none(is_and).and_then(|place| self.name_within(place, rest, true))
            {
                let test =
                    Code::closure(name, self.logic(op, rest).into_token_stream(), is_coerced);
                parts.push(option.dot(quote!(#method(#test))));
                break;
            }
            parts.push(self.value(operand));
        }
        parts
            .into_iter()
            .reduce(|left, right| Code::infix(left, symbol, precedence, right))
            .unwrap_or_else(|| Code::owned(quote!(#is_and)))
    }

    /// Translates a conditional. `side` translates each of its two values.
    pub(super) fn conditional(
        &mut self,
        args: &[Expr],
        side: &mut dyn FnMut(&mut Self, &Expr) -> Code,
    ) -> Code {
        let [condition, then, otherwise] = args else {
            unreachable!("a conditional has three operands")
        };
        let named = [(true, then, otherwise), (false, otherwise, then)].into_iter().find_map(
            |(outcome, present, absent)| {
                let (option, name, _) =
                    self.name_within(condition.rules_out_none(outcome)?, &[present], false)?;
                Some((quote!(let Some(#name) = #option), present, absent))
            },
        );
        let (test, then, otherwise) =
            named.unwrap_or_else(|| (self.value(condition).into_token_stream(), then, otherwise));
        let (then, rest) = (side(self, then), side(self, otherwise));
        let is_chained = rest
            .to_token_stream()
            .into_iter()
            .next()
            .is_some_and(|first| first.to_string() == "if");
        let code = if is_chained {
            quote!(if #test { #then } else #rest)
        } else {
            quote!(if #test { #then } else { #rest })
        };
        Code::new(code, then.form).binding(Precedence::Struct)
    }

    /// Translates `value ?? default`.
    pub(super) fn coalesce(&mut self, expr: &Expr, is_borrowed: bool) -> Code {
        let (program, [value, default]) = (self.generator.program, expr.args()) else {
            unreachable!("`??` has two operands")
        };
        let is_optional = matches!(expr.ty, Type::Nullable(_));
        if is_borrowed {
            let (value, default) = (self.borrow(value), self.borrow(default));
            return value
                .dot(if is_optional { quote!(or(#default)) } else { quote!(unwrap_or(#default)) })
                .with_form(default.form);
        }
        let is_boxed = !is_optional && program.is_boxed_in_option(&expr.ty);
        let option = if value.ty.is_copy() { self.expr(value) } else { self.owned(value, true) };
        if is_empty_literal(default) {
            return option.dot(quote!(unwrap_or_default()));
        }
        let is_cheap = default.is_pure()
            && (default.ty.is_copy()
                || default.as_local().is_some() && default.moves()
                || matches!(default.as_op(), Some((Op::Construct { .. }, []))));
        let (needs_match, fallback) =
            (is_boxed || default.any(&|node| self.is_tried(node)), self.value(default));
        if needs_match {
            let (present, option) = (
                Code::owned(quote!(value)).in_box(is_boxed).value(&expr.ty, program),
                option.value(&value.ty, program),
            );
            let present = if is_optional { quote!(Some(value)) } else { quote!(#present) };
            return Code::owned(
                quote!(match #option { Some(value) => #present, None => #fallback }),
            )
            .binding(Precedence::Struct);
        }
        let lazy = Code::closure(TokenStream::new(), fallback.to_token_stream(), false);
        option.dot(match (is_optional, is_cheap) {
            (true, true) => quote!(or(#fallback)),
            (true, false) => quote!(or_else(#lazy)),
            (false, true) => quote!(unwrap_or(#fallback)),
            (false, false) => quote!(unwrap_or_else(#lazy)),
        })
    }

    /// Translates an [`Op::Unwrap`] of `option`, as a place that is borrowed mutably if `is_changed`.
    pub(super) fn unwrap(&mut self, option: Code, expr: &Expr, is_changed: bool) -> Code {
        let is_boxed = self.generator.program.is_boxed_in_option(&expr.ty);
        let (option, form) = match option.form {
            _ if is_changed => (mutable_option(option, is_boxed), Form::Ref),
            _ if expr.ty.is_copy() => {
                (if expr.is_checked { option.operand() } else { option }, Form::Owned)
            }
            Form::Owned => (option, Form::Owned),
            Form::OptionRef => (option, Form::Ref),
            Form::OptionSlice => (option, Form::Slice),
            _ => (
                option.dot(if is_boxed { quote!(as_deref()) } else { quote!(as_ref()) }),
                Form::Ref,
            ),
        };
        let value = if expr.is_checked {
            self.try_call(item::not_none, [option], expr)
        } else {
            option.dot(quote!(unwrap()))
        };
        value.with_form(form).in_box(is_boxed && form == Form::Owned)
    }
}

/// An `Option<&mut T>`.
fn mutable_option(option: Code, is_boxed: bool) -> Code {
    option.dot(if is_boxed { quote!(as_deref_mut()) } else { quote!(as_mut()) })
}

fn unwraps(node: &Expr, place: &Expr) -> bool {
    node.operands_of(&Op::Unwrap).is_some_and(|value| value[0].is_same_as(place))
}

fn reads_outside_unwraps(expr: &Expr, place: &Expr, local: crate::ir::LocalId) -> bool {
    !unwraps(expr, place)
        && (expr.as_local() == Some(local)
            || expr.args().iter().any(|arg| reads_outside_unwraps(arg, place, local)))
}

/// Whether a node passes the test, leaving out the unwraps of the named places.
fn any_outside_unwraps(
    expr: &Expr,
    named: &[(&Expr, Part<'_>)],
    test: &dyn Fn(&Expr) -> bool,
) -> bool {
    !named.iter().any(|(place, _)| unwraps(expr, place))
        && (test(expr) || expr.args().iter().any(|arg| any_outside_unwraps(arg, named, test)))
}
