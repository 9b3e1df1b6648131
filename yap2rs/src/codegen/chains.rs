//! Spells the loops that come from comprehensions and keys as iterator chains and closures.
//!
//! ```text
//! IR                                        Rust
//! let items = []                            xs.iter()
//! for x in xs {                                 .filter(|&&x| x > 0)
//!     if x > 0 { push(items, f(x)) }            .map(|&x| f(x))
//! }                                             .fold(0, i64::wrapping_add)
//! let sum = sum(items)
//! ```
//!
//! Ownership has been decided for the loop, so a closure may only read what is outside it. It also
//! cannot return an error from the function, as embedded code does. Any other loop stays a loop, and
//! `accumulate` may then spare it the list.

use super::body::Body;
use super::code::{Code, Form, Precedence};
use super::loops::{Items, reference_to};
use super::patterns::Matched;
use super::stmt::Tail;
use crate::builtins::collections::PUSH;
use crate::builtins::{Pattern, Streaming};
use crate::ir::{self, Expr, ExprKind, For, LocalId, Mode, Op, Stmt, Type};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

/// More clauses read better as loops, and rustc takes very long over deeply nested `flat_map`s.
const MOST_CLAUSES: usize = 3;

/// The value that some statements leave in a local.
pub struct Computed {
    pub local: LocalId,
    pub code: Code,
    /// How many statements it stands for, and how many mentions of the local they have.
    pub statements: usize,
    pub mentions: usize,
}

/// One `for` of a comprehension.
struct Clause<'e> {
    each: &'e For,
    /// A test that can be a closure of its own.
    filter: Option<&'e Expr>,
    /// The statements for an item that passes.
    body: &'e [Stmt],
}

impl Body<'_, '_> {
    /// Translates the comprehension at the start of `stmts`, with the call that it feeds.
    pub(super) fn chain(&mut self, stmts: &[Stmt]) -> Option<Computed> {
        let [Stmt::Let(result, empty), Stmt::For(each), rest @ ..] = stmts else { return None };
        let is_empty = matches!(empty.as_op(), Some((Op::List | Op::Map, [])))
            && self.function[*result].usage.shared_by.is_none();
        if !is_empty
            || !each.is_comprehension
            || self.mentions_of(*result).count > 3
            || !self.fits_in_closures(each, *result)
        {
            return None;
        }
        let consumer = match rest.first() {
            Some(Stmt::Let(local, call))
                if call.as_builtin().is_some()
                    && self.function[*local].usage.shared_by.is_none() =>
            {
                Some((*local, call))
            }
            _ => None,
        };
        if let Some((local, call)) = consumer
            && let Some(code) = self
                .keyed_call(each, *result, call)
                .or_else(|| self.streamed_call(each, *result, call))
        {
            return Some(Computed { local, code, statements: 3, mentions: 1 });
        }

        let collection = if let Type::Map(..) = empty.ty {
            let map = self.generator.map_type();
            quote!(#map<_, _>)
        } else {
            quote!(Vec<_>)
        };
        let code = self.whole_chain(each, *result, "map", |_, items| {
            items.dot(quote!(collect::<#collection>()))
        });
        Some(Computed { local: *result, code, statements: 2, mentions: 2 })
    }

    /// For a comprehension that stays a loop and is then put in a variable, lets the loop fill that
    /// variable directly.
    pub(super) fn name_after_heir(&mut self, stmts: &[Stmt]) {
        let [Stmt::Let(result, _), each @ Stmt::For(_), Stmt::Let(heir, value), ..] = stmts else {
            return;
        };
        let can_share = self.function[*result].is_temporary
            && value.as_local() == Some(*result)
            && value.moves()
            && self.can_declare_before(*heir, each);
        if can_share && self.function[*result].usage.is_mutable && !self.function[*heir].is_unpacked
        {
            self.merge_names(*result, *heir);
        }
    }

    /// Whether a local that is set after the loop can be declared before it, to be filled by it. Its
    /// name must not hide one that the loop uses.
    pub(super) fn can_declare_before(&self, local: LocalId, each: &Stmt) -> bool {
        let usage = &self.function[local].usage;
        let mut can_declare = usage.is_read && usage.shared_by.is_none();
        ir::walk(std::slice::from_ref(each), &mut |stmt| {
            stmt.for_each_local(&mut |other| {
                can_declare = can_declare && self.name(other) != self.name(local)
            })
        });
        can_declare
    }

    /// Translates the `if` that [`is_short_circuit`] has recognised, as `&&` or `||`.
    pub(super) fn short_circuit(&mut self, stmt: &Stmt) -> Computed {
        let Stmt::If(arms, otherwise) = stmt else { unreachable!("the caller has checked") };
        let ([(test, body)], [Stmt::Assign(local, decided)]) =
            (arms.as_slice(), otherwise.as_slice())
        else {
            unreachable!("the caller has checked")
        };
        let (symbol, precedence, left) = match (&decided.kind, test.operands_of(&Op::Not)) {
            (ExprKind::Bool(false), _) => ("&&", Precedence::And, self.value(test)),
            (_, Some([left])) => ("||", Precedence::Or, self.value(left)),
            _ => ("||", Precedence::Or, Code::prefix(quote!(!), self.value(test))),
        };
        let right = self.closure_body(body, Tail::Assign(*local));
        let is_loose = body.last().is_some_and(|last| last.exprs().any(|value| value.is(&Op::Or)));
        let right =
            Code::owned(right).binding(if is_loose { Precedence::Or } else { Precedence::Compare });
        Computed {
            local: *local,
            code: Code::infix(left, symbol, precedence, right),
            statements: 2,
            mentions: 2,
        }
    }

    fn fits_in_closures(&self, each: &For, result: LocalId) -> bool {
        let (mut inside, mut fits) = (vec![each.local, result], true);
        ir::walk(&each.body, &mut |stmt| match stmt {
            Stmt::Let(local, _) => inside.push(*local),
            Stmt::For(inner) => inside.push(inner.local),
            Stmt::Declare(locals) => inside.extend(locals),
            Stmt::Assign(local, _) => fits &= inside.contains(local),
            Stmt::Stop(_) | Stmt::Return(_) | Stmt::Break | Stmt::Continue | Stmt::Restart => {
                fits = false
            }
            Stmt::Trivia(_) | Stmt::Eval(_) | Stmt::If(..) | Stmt::Match(..) | Stmt::While(..) => {}
        });
        ir::walk_exprs(&each.body, &mut |node| {
            let taken = if let ExprKind::Local(local, true) = node.kind {
                Some(local).filter(|_| !node.ty.is_copy())
            } else {
                node.changed_local()
            };
            fits &= !self.is_tried(node) && taken.is_none_or(|local| inside.contains(&local));
            fits &=
                node.as_local().is_none_or(|local| self.function[local].usage.shared_by.is_none());
        });

        fits && !each.source.effects.mutates_local && self.has_chain_shape(each, result, 1)
    }

    /// Whether every clause ends in the next one or in adding an element, perhaps under an `if`.
    /// `depth` counts the clauses so far, with this one.
    fn has_chain_shape(&self, each: &For, result: LocalId, depth: usize) -> bool {
        let clause = self.clause(each);
        let bound = || {
            each.body[..self.pattern_length(each)]
                .iter()
                .filter_map(Stmt::target)
                .chain([each.local])
        };
        let mut outlives_closure = true;
        each.source.for_each_root(&mut |root| {
            outlives_closure &= root.as_local().is_some()
                || root.is_literal()
                || matches!(root.kind, ExprKind::Constant(_))
        });

        let is_bound_by_pattern = bound().all(|local| !self.function[local].usage.is_mutable)
            && bound()
                .filter(|&local| self.function[local].is_unpacked)
                .all(|whole| !mentions(&each.body[self.pattern_length(each)..], whole));
        if !is_bound_by_pattern
            || depth > MOST_CLAUSES
            || depth > 1 && each.borrows && !outlives_closure
        {
            return false;
        }
        match clause.body {
            // The inner closures capture this clause's variables with `move`, and run many times.
            [Stmt::For(inner)] => {
                let can_be_shared = |local: LocalId| {
                    self.function[local].ty.is_copy()
                        || self.function[local].usage.mode == Mode::Borrowed
                };
                let makes_items = each.borrows
                    && each.source.is_lazy_list()
                    && !each.source.is_substrings()
                    && !self.function[each.local].is_unpacked;
                bound().all(can_be_shared)
                    && (!makes_items || self.function[each.local].ty.is_copy())
                    && self.has_chain_shape(inner, result, depth + 1)
            }
            body => adds_at_end(body, result),
        }
    }

    /// How many statements at the start of the loop's body only take its item apart.
    fn pattern_length(&self, each: &For) -> usize {
        let mut wholes = vec![each.local];
        let is_part = |stmt: &&Stmt| {
            let Stmt::Let(local, part) = stmt else { return false };
            let whole = part.as_field_path().filter(|(whole, path)| {
                path.len() == 1 && self.function[*whole].is_unpacked && wholes.contains(whole)
            });
            wholes.push(*local);
            whole.is_some()
        };
        each.body.iter().take_while(is_part).count()
    }

    fn clause<'e>(&self, each: &'e For) -> Clause<'e> {
        match &each.body[self.pattern_length(each)..] {
            [Stmt::If(arms, otherwise)]
                if otherwise.is_empty()
                    && arms.len() == 1
                    && self.find_tests(&arms[0].0, true, &arms[0].1).is_none() =>
            {
                Clause { each, filter: Some(&arms[0].0), body: &arms[0].1 }
            }
            body => Clause { each, filter: None, body },
        }
    }

    /// The iterator of the elements. `last` is the method that takes the closure for an element,
    /// where there is a single clause, or is `count`, which takes none.
    fn iterator(&mut self, each: &For, last: &str, is_nested: bool) -> Code {
        let (clause, capture) = (self.clause(each), is_nested.then(|| quote!(move)));
        let (mut iterator, items) = self.loop_source(each, true);
        let closure =
            |params: TokenStream, body: TokenStream, is_coerced: bool| match Code::closure(
                params, body, is_coerced,
            )
            .into_token_stream()
            {
                closure if closure.to_string().starts_with('|') => quote!(#capture #closure),
                function => function,
            };
        if let Some(test) = clause.filter {
            let mut mentioned = Vec::new();
            test.walk(&mut |node| mentioned.extend(node.as_local()));
            let is_owned = items == Items::Whole(Matched::Temporary)
                && !self.function[each.local].ty.is_copy();
            let pattern = self.item_pattern(
                each,
                if is_owned { Items::Whole(Matched::Reference(Form::Ref)) } else { items },
                Some(&mentioned),
            );
            let pattern =
                if is_owned || pattern.to_string() == "_" { pattern } else { quote!(&#pattern) };
            let test =
                closure(pattern, self.value(test).into_token_stream(), self.is_coerced(each.local));
            iterator = iterator.dot(quote!(filter(#test)));
        }
        if last == "count" {
            return iterator.dot(quote!(count())).cast(quote!(i64));
        }
        let is_mapped = last == "map";
        if let (true, [Stmt::Eval(push)], Items::Whole(matched)) = (is_mapped, clause.body, items)
            && push.args_of(&PUSH).is_some_and(|args| args[1].as_local() == Some(each.local))
        {
            return match matched {
                Matched::Temporary | Matched::Place => iterator,
                Matched::Reference(Form::Slice) => iterator.dot(quote!(map(String::from))),
                _ if self.generator.program.is_plain_data(&self.function[each.local].ty) => {
                    iterator.dot(quote!(copied()))
                }
                _ => iterator.dot(quote!(cloned())),
            };
        }
        let pattern = self.item_pattern(clause.each, items, Some(&mentioned_in(clause.body)));
        let (method, body) = match clause.body {
            [Stmt::For(inner)] => {
                (quote!(flat_map), self.iterator(inner, "map", true).into_token_stream())
            }
            [Stmt::If(arms, _)]
                if keeps_present_values(&arms[0]).is_some_and(|option| option.ty.is_copy()) =>
            {
                (quote!(filter_map), self.value(&arms[0].0.args()[0].args()[0]).into_token_stream())
            }
            body if matches!(body.last(), Some(Stmt::If(..))) => {
                (quote!(filter_map), self.closure_body(body, Tail::Element { is_optional: true }))
            }
            body => (
                super::ident(last).into_token_stream(),
                self.closure_body(body, Tail::Element { is_optional: false }),
            ),
        };
        let step = closure(pattern, body, self.is_coerced(each.local));
        iterator.dot(quote!(#method(#step)))
    }

    /// The whole chain. The closures of inner clauses take what they use with `move`, so the owned
    /// locals among those are first replaced by references.
    fn whole_chain(
        &mut self,
        each: &For,
        result: LocalId,
        last: &str,
        finish: impl FnOnce(&mut Self, Code) -> Code,
    ) -> Code {
        let mut shared = Vec::new();
        if let [Stmt::For(inner)] = self.clause(each).body {
            let mut own = vec![each.local, result];
            ir::walk(&each.body, &mut |stmt| own.extend(stmt.target()));
            shared = mentioned_in(&inner.body);
            shared.sort_unstable();
            shared.dedup();
            shared.retain(|local| {
                !own.contains(local)
                    && matches!(self.forms[local.0], Form::Place | Form::MutRef | Form::MutSlice)
            });
            shared.retain(|&local| {
                !self.function[local].ty.is_copy() || self.forms[local.0] != Form::Place
            });
        }
        let before: Vec<(Form, bool)> = shared
            .iter()
            .map(|local| (self.forms[local.0], self.boxed_locals.contains(local)))
            .collect();
        let mut borrows = TokenStream::new();
        for &local in &shared {
            let (name, reference) = (self.name(local), self.local(local, false).reference());
            borrows.extend(quote!(let #name = #reference;));
            self.forms[local.0] = reference.form;
            self.boxed_locals.remove(&local);
        }
        let iterator = self.iterator(each, last, false);
        let code = finish(self, iterator);
        for (local, (form, is_boxed)) in shared.into_iter().zip(before) {
            self.forms[local.0] = form;
            self.boxed_locals.extend(is_boxed.then_some(local));
        }
        if borrows.is_empty() {
            code
        } else {
            Code::owned(quote!({ #borrows #code })).binding(Precedence::Struct)
        }
    }

    fn closure_body(&mut self, stmts: &[Stmt], tail: Tail) -> TokenStream {
        let body = self.block(stmts, tail);
        // A statement that is not printed leaves no `;` or block behind.
        let is_expression = !body
            .clone()
            .into_iter()
            .any(|token| token.to_string() == ";" || token.to_string() == "for")
            && !stmts[..stmts.len() - 1]
                .iter()
                .any(|stmt| matches!(stmt, Stmt::If(..) | Stmt::Match(..) | Stmt::While(..)));
        if is_expression { body } else { quote!({ #body }) }
    }

    /// Whether passing the local to a function turns it into another type of reference.
    fn is_coerced(&self, local: LocalId) -> bool {
        self.forms[local.0] == Form::Ref
            && matches!(self.function[local].ty, Type::Str | Type::List(_))
    }

    /// Translates a call such as `sorted(list, keys)` with a closure, if the loop computes its keys.
    fn keyed_call(&mut self, each: &For, keys: LocalId, call: &Expr) -> Option<Code> {
        let (builtin, [list, operand]) = (call.as_builtin()?, call.args()) else { return None };
        let takes_keys = matches!(builtin.overload.pattern(1), Pattern::KeysOf(_))
            && operand.as_local() == Some(keys);
        let body = &each.body[self.pattern_length(each)..];
        if !takes_keys || !each.source.is_same_as(list) || !each.borrows {
            return None;
        }
        let mentioned = mentioned_in(body);
        let is_borrowed = |local: &LocalId| {
            self.function[*local].usage.mode != Mode::Owned
                && !self.function.params.contains(local)
                && !sets(each, *local)
        };
        if list.moves()
            && mentioned.iter().any(|local| list.root() == Some(*local) || is_borrowed(local))
        {
            let copy = self.expr(list).with_form(Form::Place);
            self.substitute(list, copy);
        }
        let pattern = self.item_pattern(
            each,
            Items::Whole(reference_to(&self.function[each.local].ty)),
            Some(&mentioned),
        );
        let key = Code::closure(
            pattern,
            self.closure_body(body, Tail::Element { is_optional: false }),
            self.is_coerced(each.local),
        );
        self.substitute(operand, key);
        Some(self.builtin(builtin, call))
    }

    /// Translates a call such as `sum(items)` so that it takes the elements as they come.
    fn streamed_call(&mut self, each: &For, items: LocalId, call: &Expr) -> Option<Code> {
        let (streaming, [list, others @ ..]) =
            (call.as_builtin()?.overload.streaming?, call.args())
        else {
            return None;
        };
        if list.as_local() != Some(items)
            || !others.iter().all(|other| other.is_pure() && !other.any(&Expr::moves))
            || each.source.any(&Expr::moves) && !others.iter().all(Expr::is_literal)
        {
            return None;
        }
        let mut is_pure = true;
        ir::walk_exprs(&each.body, &mut |node| {
            is_pure &= !node.effects.can_fail && !node.effects.has_side_effects
        });
        let is_single = matches!(self.clause(each).body.last(), Some(Stmt::Eval(_)));
        let is_one = |push: &Expr| {
            push.args_of(&PUSH).is_some_and(|args| matches!(args[1].kind, ExprKind::Int(1)))
        };
        let counts = matches!(self.clause(each), Clause { filter: Some(_), body: [Stmt::Eval(push)], .. } if is_one(push));
        Some(match streaming {
            Streaming::WrappingSum if counts => {
                self.whole_chain(each, items, "count", |_, count| count)
            }
            Streaming::Search(name) if is_pure && is_single => {
                self.whole_chain(each, items, name, |_, search| search)
            }
            _ => self.whole_chain(each, items, "map", |body, iterator| {
                body.consume(iterator, streaming, call, is_pure)
            }),
        })
    }

    /// Passes an iterator to a built-in in place of its first operand. It may be left unfinished
    /// only if `can_stop_early`.
    pub(super) fn consume(
        &mut self,
        iterator: Code,
        streaming: Streaming,
        call: &Expr,
        can_stop_early: bool,
    ) -> Code {
        match streaming {
            Streaming::WrappingSum => iterator.dot(quote!(fold(0, i64::wrapping_add))),
            Streaming::Search(name) if can_stop_early => {
                let search = super::ident(name);
                iterator.dot(quote!(#search(|holds| holds)))
            }
            Streaming::Search("any") => iterator.dot(quote!(fold(false, |any, holds| any | holds))),
            Streaming::Search(_) => iterator.dot(quote!(fold(true, |all, holds| all & holds))),
            Streaming::Function(function) => {
                let operands: Vec<Code> = [iterator]
                    .into_iter()
                    .chain(call.args()[1..].iter().map(|other| self.argument(other)))
                    .collect();
                let result = self.call(function, operands);
                if call.is_checked { self.check(result, call.span) } else { result }
            }
        }
    }

    /// The element that a comprehension's last statement adds: a value, or a key and a value.
    pub(super) fn element(&mut self, addition: &Expr) -> Code {
        let parts: Vec<Code> =
            addition.args()[1..].iter().map(|part| self.owned(part, true)).collect();
        if let [value] = parts.as_slice() {
            value.clone()
        } else {
            Code::owned(quote!((#(#parts),*)))
        }
    }
}

/// Whether the statements are an `and` or an `or` whose right operand has a comprehension, and needs
/// no name for a value that the left one has tested.
pub fn is_short_circuit(stmts: &[Stmt], function: &ir::Function) -> bool {
    let [Stmt::Declare(locals), Stmt::If(arms, otherwise), ..] = stmts else { return false };
    let ([(_, body)], [Stmt::Assign(local, decided)]) = (arms.as_slice(), otherwise.as_slice())
    else {
        return false;
    };
    let (Some(Stmt::Let(_, first)), Some(Stmt::Assign(..))) = (body.first(), body.last()) else {
        return false;
    };
    locals == &[*local]
        && function[*local].is_temporary
        && function[*local].usage.shared_by.is_none()
        && matches!(decided.kind, ExprKind::Bool(_))
        && super::patterns::without_borrow(first).narrowed_value().is_none()
        && body.iter().any(|stmt| matches!(stmt, Stmt::For(each) if each.is_comprehension))
}

/// The option, if the arm is that of `[x for ... if x != None]`.
fn keeps_present_values((test, body): &(Expr, ir::Block)) -> Option<&Expr> {
    let [Stmt::Let(local, value), Stmt::Eval(push)] = body.as_slice() else { return None };
    let option = test.operands_of(&Op::Not)?[0].operands_of(&Op::IsNull)?.first()?;
    (value.narrowed_value()?.is_same_as(option)
        && push.args_of(&PUSH)?[1].as_local() == Some(*local))
    .then_some(option)
}

/// Whether the block ends by adding an element to `result`, perhaps under `if`s without an `else`.
fn adds_at_end(stmts: &[Stmt], result: LocalId) -> bool {
    match stmts.last() {
        Some(Stmt::Eval(add)) => {
            (add.args_of(&PUSH).is_some() || add.is(&Op::Put))
                && !add.is_checked
                && add.args()[0].as_local() == Some(result)
        }
        Some(Stmt::If(arms, otherwise)) => {
            otherwise.is_empty()
                && matches!(arms.as_slice(), [(_, body)] if adds_at_end(body, result))
        }
        _ => false,
    }
}

fn mentioned_in(stmts: &[Stmt]) -> Vec<LocalId> {
    let mut mentioned = Vec::new();
    ir::walk_exprs(stmts, &mut |node| mentioned.extend(node.as_local()));
    mentioned
}

fn mentions(stmts: &[Stmt], local: LocalId) -> bool {
    mentioned_in(stmts).contains(&local)
}

/// Whether the local is the loop's own.
fn sets(each: &For, local: LocalId) -> bool {
    let mut sets = each.local == local;
    ir::walk(&each.body, &mut |stmt| sets |= stmt.target() == Some(local));
    sets
}
