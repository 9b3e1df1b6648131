//! Statements and blocks.

use super::body::Body;
use super::chains::{Computed, is_short_circuit};
use super::code::{self, Code, Form};
use super::facts::{last_statement, needs_type_context};
use crate::builtins::collections::{CHECK_LENGTH, PUSH};
use crate::ir::{self, Block, Expr, LocalId, Mode, Op, Returning, Stmt, Trivia, Type};
use crate::runtime::index::{item, method};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

/// What becomes the tail expression of a Rust block, and so its value.
#[derive(Clone, Copy, PartialEq)]
pub enum Tail {
    Nothing,
    /// The value of a final `return`.
    Return,
    /// The value of a final assignment to this local.
    Assign(LocalId),
    /// The element that a comprehension adds. If it is optional, it is `None` where none is added.
    Element {
        is_optional: bool,
    },
}

impl Body<'_, '_> {
    pub(super) fn block(&mut self, block: &[Stmt], tail: Tail) -> TokenStream {
        let last = block.iter().rposition(|stmt| !stmt.is_trivia());
        let mut out = TokenStream::new();
        let mut index = 0;
        while let Some(stmt) = block.get(index) {
            let scoped_names = self.scoped_names.len();
            let merged = self.merged(&block[index..]);
            let is_returned = tail != Tail::Nothing
                && last
                    .and_then(|last| tail_value(&block[last]))
                    .is_some_and(|value| value.as_local() == stmt.target());
            index += merged.as_ref().map_or(0, |(_, more)| *more);
            let tokens = merged.map(|(tokens, _)| tokens).unwrap_or_else(|| {
                self.stmt(stmt, if Some(index) == last { tail } else { Tail::Nothing }, is_returned)
            });
            self.scoped_names.truncate(scoped_names);
            // Nothing may follow a tail expression, so the comments after it are moved above it.
            let is_value = Some(index) == last && tail != Tail::Nothing;
            index += 1;
            let trailing = match block.get(index) {
                Some(Stmt::Trivia(Trivia::Trailing(text)))
                    if !stmt.is_trivia() && !tokens.is_empty() =>
                {
                    self.generator.marker("__trailing", text)
                }
                _ => TokenStream::new(),
            };
            index += usize::from(!trailing.is_empty());
            if is_value {
                out.extend(
                    block[index..].iter().map(|trivia| self.stmt(trivia, Tail::Nothing, false)),
                );
                index = block.len();
            }
            out.extend([trailing, tokens]);
        }
        out
    }

    /// Translates the first statement, if it reads best as one with those that follow it. Returns
    /// the code, and how many more statements it stands for.
    fn merged(&mut self, stmts: &[Stmt]) -> Option<(TokenStream, usize)> {
        let function = self.function;
        match stmts {
            [Stmt::Let(local, _), ..] if self.in_patterns.contains(local) => {
                Some((TokenStream::new(), 0))
            }
            [Stmt::Let(local, _), ..] if function[*local].usage.shared_by.is_some() => None,
            [Stmt::Declare(_), Stmt::If(..), ..] if is_short_circuit(stmts, function) => {
                let computed = self.short_circuit(&stmts[1]);
                Some((self.keep(computed, stmts.get(2)), 1))
            }
            [Stmt::Eval(call), rest @ ..] => {
                Some((self.accumulate(call).or_else(|| self.list_unpacking(call, rest))?, 0))
            }
            [Stmt::Let(local, value), Stmt::Eval(check), ..]
                if function[*local].usage.mode == Mode::Borrowed
                    && value.root().is_some()
                    && check
                        .args_of(&CHECK_LENGTH)
                        .is_some_and(|args| args[0].as_local() == Some(*local)) =>
            {
                let list = self.expr(value);
                self.substitute(&check.args()[0], list);
                Some((TokenStream::new(), 0))
            }
            [Stmt::Declare(locals), next, ..] => Some((self.value_of_branches(locals, next)?, 1)),
            [Stmt::Let(local, value), rest @ ..] if function[*local].is_unpacked => {
                Some(self.unpacking(*local, value, rest))
            }
            [Stmt::Let(local, value), Stmt::Match(subject, _), ..]
                if subject.as_local() == Some(*local) && function[*local].is_temporary =>
            {
                let code = if function[*local].usage.mode == Mode::Owned {
                    self.owned(value, true)
                } else {
                    self.expr(value)
                };
                self.substitute(subject, code);
                Some((TokenStream::new(), 0))
            }
            [Stmt::Let(..), Stmt::For(_), ..] => {
                let Some(computed) = self.chain(stmts) else {
                    return self.accumulation(stmts).or_else(|| {
                        self.name_after_heir(stmts);
                        None
                    });
                };
                let more = computed.statements - 1;
                Some((self.keep(computed, stmts.get(more + 1)), more))
            }
            [Stmt::If(arms, otherwise), rest @ ..] if otherwise.is_empty() => {
                Some((self.let_else(arms, rest)?, 0))
            }
            _ => None,
        }
    }

    /// Declares the local for a chain's value, unless the next statement starts by reading it for
    /// the only time, and so can have the chain in its place.
    fn keep(&mut self, computed: Computed, next: Option<&Stmt>) -> TokenStream {
        let Computed { local, mut code, mentions, .. } = computed;
        let (function, program) = (self.function, self.generator.program);
        if function[local].usage.mode == Mode::Owned {
            code = code.value(&function[local].ty, program);
        }
        let first = next.and_then(|next| {
            let value = next.exprs().next().filter(|_| !matches!(next, Stmt::While(..) | Stmt::Match(..)))?;
            let value = match value.as_op() {
                Some((Op::Store, [stored, _])) => stored,
                Some((_, [list, added])) if value.args_of(&PUSH).is_some() && list.as_local().is_some_and(|list| list != local) => added,
                _ => value,
            };
            // A borrow that is kept must not be taken from a temporary.
            let is_kept = matches!(next, Stmt::Let(target, _) | Stmt::Assign(target, _) if function[*target].usage.mode != Mode::Owned);
            // Freeing a map of many parts when its loop ends can take longer than the loop.
            let is_large = matches!((next, &function[local].ty), (Stmt::For(_), ty @ Type::Map(..)) if program.is_scattered(ty));
            let is_safe = !is_large && !value.effects.mutates_local && (!is_kept || code.form == Form::Ref && value.as_local().is_some());
            std::iter::successors(Some(value), |node| node.args().first().filter(|_| !matches!(node.as_op(), Some((Op::Format | Op::Print { .. }, _)))))
                .last()
                .filter(|leaf| is_safe && leaf.as_local() == Some(local) && (code.form == Form::Owned || std::ptr::eq(*leaf, value)))
        });
        if let Some(read) = first.filter(|_| self.mentions_of(local).count == mentions + 1) {
            self.substitute(read, code);
            return TokenStream::new();
        } else if self.mentions_of(local).count == mentions {
            return quote!(let _ = #code;);
        }
        let name = self.name(local);
        self.forms[local.0] = if code.form == Form::Owned { Form::Place } else { code.form };
        quote!(let #name = #code;)
    }

    /// Spells an `if` that leaves for `None`, and the `Let` after it, as `let ... else`.
    fn let_else(&mut self, arms: &[(Expr, Block)], rest: &[Stmt]) -> Option<TokenStream> {
        let [(condition, body)] = arms else { return None };
        let tests = self.find_tests(condition, false, rest).filter(|_| ir::diverges(body))?;
        // For the rest of the condition the body is printed again, so it must be short and not
        // care what the pattern has taken or hidden.
        let mut is_plain = matches!(
            body.as_slice(),
            [Stmt::Break | Stmt::Continue | Stmt::Return(_) | Stmt::Stop(_)]
        );
        ir::walk_exprs(body, &mut |node| {
            is_plain &= node.as_local().is_none_or(|local| !tests.hides(self.name(local), self))
        });
        if !tests.others.is_empty() && (!is_plain || tests.is_mentioned_in(body)) {
            return None;
        }
        let leave = self.block(body, Tail::Nothing);
        let (pattern, subject) = self.tests_pattern(&tests);
        let others = (!tests.others.is_empty()).then(|| self.other_tests(&tests, true)).into_iter();
        Some(quote!(let #pattern = #subject else { #leave }; #(if #others { #leave })*))
    }

    /// Translates one statement. `is_returned` says that the block ends by returning or assigning
    /// the local that this statement sets.
    pub(super) fn stmt(&mut self, stmt: &Stmt, tail: Tail, is_returned: bool) -> TokenStream {
        if let Some(tokens) = self.with_lent_arrays(stmt) {
            return tokens;
        }
        match stmt {
            Stmt::Trivia(Trivia::Comment(text) | Trivia::Trailing(text)) => {
                self.generator.marker("__comment", text)
            }
            Stmt::Trivia(Trivia::Blank) => self.generator.marker("__blank", ""),
            Stmt::Declare(locals) => self.declare(locals),
            Stmt::Let(local, value) if self.function[*local].usage.shared_by.is_none() => {
                self.start(*local, value, is_returned)
            }
            Stmt::Let(local, value) | Stmt::Assign(local, value) => {
                let value = if self.function[*local].usage.mode == Mode::Owned {
                    self.value(value)
                } else {
                    self.borrow(value)
                };
                if tail == Tail::Assign(*local) {
                    return value.into_token_stream();
                }
                let local = self.local(*local, false);
                quote!(#local = #value;)
            }
            Stmt::Eval(addition) if matches!(tail, Tail::Element { .. }) => {
                let element = self.element(addition);
                if tail == (Tail::Element { is_optional: true }) {
                    quote!(Some(#element))
                } else {
                    element.into_token_stream()
                }
            }
            Stmt::Eval(Expr { kind: ir::ExprKind::Constant(id), .. })
                if !self.generator.facts.functions[id.0].returns_result =>
            {
                let name = super::ident(&self.generator.names.functions[id.0]);
                quote!(LazyLock::force(&#name);)
            }
            Stmt::Eval(expr) => {
                let (code, is_statement) = (
                    self.expr(expr),
                    expr.as_op().is_some_and(|(op, _)| {
                        op.has_side_effects()
                            && (expr.ty == Type::Unit || expr.is_call() || expr.is_checked)
                            || op.mutates_local()
                            || *op == Op::Swap
                            || expr.ty == Type::Unit
                    }),
                );
                if is_statement { quote!(#code;) } else { quote!(let _ = #code;) }
            }
            Stmt::If(arms, otherwise) => self.branches(arms, otherwise, tail),
            Stmt::Match(subject, arms) => self.match_statement(subject, arms, tail),
            Stmt::While(condition, body) => {
                if let Some(tests) =
                    condition.as_ref().and_then(|condition| self.find_tests(condition, true, body))
                    && (tests.others.is_empty() || !tests.moves())
                {
                    let (pattern, subject) = self.tests_pattern(&tests);
                    let is_over = (!tests.others.is_empty())
                        .then(|| self.other_tests(&tests, true))
                        .into_iter();
                    let body = self.loop_body(body);
                    return quote!(while let #pattern = #subject { #(if #is_over { break; })* #body });
                }
                let (condition, body) = (
                    condition.as_ref().map(|condition| self.value(condition)),
                    self.loop_body(body),
                );
                let label = (self.loops == 0 && std::mem::take(&mut self.restarts))
                    .then(|| quote!('dispatch:));
                condition.map_or_else(
                    || quote!(#label loop { #body }),
                    |condition| quote!(while #condition { #body }),
                )
            }
            Stmt::For(each) => self.for_loop(each),
            Stmt::Break => quote!(break;),
            Stmt::Restart if self.loops > 1 => {
                self.restarts = true;
                quote!(continue 'dispatch;)
            }
            Stmt::Continue | Stmt::Restart => quote!(continue;),
            Stmt::Return(value) => {
                let value = value.as_ref().map(|value| match self.function.returning {
                    Returning::Owned => self.value(value),
                    Returning::Literal => self.untyped_expr(value).str(),
                    Returning::Part(_) => self.borrow(value),
                    Returning::Boxed => self.boxed(value, false),
                });
                leave(
                    if self.returns_result() {
                        value.map_or_else(|| quote!(Ok(())), Code::into_result)
                    } else {
                        quote!(#value)
                    },
                    tail,
                )
            }
            Stmt::Stop(stop) => self.stop(stop, tail),
        }
    }

    pub(super) fn loop_body(&mut self, body: &Block) -> TokenStream {
        self.loops += 1;
        let tokens = self.block(body, Tail::Nothing);
        self.loops -= 1;
        tokens
    }

    fn declare(&mut self, locals: &[LocalId]) -> TokenStream {
        let locals: Vec<LocalId> = locals
            .iter()
            .copied()
            .filter(|&local| self.function[local].usage.shared_by.is_none())
            .collect();
        let patterns: Vec<TokenStream> = locals.iter().map(|&local| self.pattern(local)).collect();
        let types: Vec<TokenStream> = locals.iter().map(|&local| self.local_type(local)).collect();
        match locals.len() {
            0 => TokenStream::new(),
            1 => quote!(let #(#patterns)*: #(#types)*;),
            _ => quote!(let (#(#patterns),*): (#(#types),*);),
        }
    }

    /// Translates a `Let`.
    fn start(&mut self, local: LocalId, value: &Expr, is_returned: bool) -> TokenStream {
        let (pattern, usage) = (self.pattern(local), &self.function[local].usage);
        let mode = if usage.mode == Mode::Borrowed && value.ty.is_copy() {
            Mode::Owned
        } else {
            usage.mode
        };
        let is_collected = value.is_substrings();
        let code = match mode {
            Mode::Owned if is_collected => {
                self.substrings(value).dot(quote!(map(String::from).collect()))
            }
            Mode::Owned => self.value(value),
            Mode::Substrings => self.substrings(value).dot(quote!(collect())),
            Mode::Borrowed
                if usage.is_mutable || self.generator.program.borrows_inside_option(&value.ty) =>
            {
                self.borrow(value)
            }
            Mode::Borrowed => self.untyped_expr(value).reference(),
            Mode::Row | Mode::BorrowedMut => self.expr(value),
        };
        // With its type stated, a variable that is returned at once passes `clippy::let_and_return`.
        let states_type = is_returned && mode == Mode::Owned;
        let is_same_name =
            value.as_local().is_some_and(|other| self.name(other) == self.name(local));
        let ty = (needs_type_context(value) || is_collected || states_type || is_same_name)
            .then(|| self.local_type(local));
        if mode == Mode::Borrowed && ty.is_none() {
            self.forms[local.0] = code.form;
        }
        let ty = ty.into_iter();
        quote!(let #pattern #(: #ty)* = #code;)
    }

    /// Spells `let x; if c { x = 1; } else { x = 2; }` as `let x = if c { 1 } else { 2 };`.
    fn value_of_branches(&mut self, locals: &[LocalId], stmt: &Stmt) -> Option<TokenStream> {
        let (&[local], Stmt::If(..) | Stmt::Match(..)) = (locals, stmt) else { return None };
        let mut mentions = 0;
        ir::walk(std::slice::from_ref(stmt), &mut |stmt| {
            stmt.for_each_local(&mut |other| mentions += usize::from(other == local))
        });
        if final_assignments(stmt, local)? != mentions
            || self.function[local].usage.shared_by.is_some()
        {
            return None;
        }
        let (pattern, value) = (self.pattern(local), self.stmt(stmt, Tail::Assign(local), false));
        let ty = self.local_type(local);
        Some(quote!(let #pattern: #ty = #value;))
    }

    fn branches(&mut self, arms: &[(Expr, Block)], otherwise: &Block, tail: Tail) -> TokenStream {
        let mut out = TokenStream::new();
        for (index, (condition, body)) in arms.iter().enumerate() {
            let (keyword, later) = ((index > 0).then(|| quote!(else)), &arms[index + 1..]);
            let when_true = self.find_tests(condition, true, body);
            let when_false = self
                .find_tests(condition, false, otherwise)
                .filter(|_| later.is_empty() && when_true.is_none());
            let is_last = later.is_empty()
                && otherwise.is_empty()
                && tail != (Tail::Element { is_optional: true });
            let (tests, present, absent) = match (when_true, when_false) {
                (Some(tests), _) => (tests, body, None),
                (None, Some(tests)) => (tests, otherwise, Some(body)),
                (None, None) => {
                    let (condition, body) = (self.value(condition), self.block(body, tail));
                    out.extend(quote!(#keyword if #condition { #body }));
                    continue;
                }
            };
            let (pattern, subject) = self.tests_pattern(&tests);
            let guard = (!tests.others.is_empty()).then(|| self.other_tests(&tests, false));
            let present = self.block(present, tail);
            match (guard, absent) {
                (None, None) => {
                    out.extend(quote!(#keyword if let #pattern = #subject { #present }))
                }
                (Some(guard), None) if is_last && !tests.moves() => out
                    .extend(quote!(#keyword if let #pattern = #subject { if #guard { #present } })),
                (None, Some(absent)) => {
                    let absent = self.block(absent, tail);
                    let absent = (!absent.is_empty()).then(|| quote!(else { #absent }));
                    return quote!(#out #keyword if let #pattern = #subject { #present } #absent);
                }
                (Some(guard), absent) => {
                    let absent = match absent {
                        None if !later.is_empty() => self.branches(later, otherwise, tail),
                        _ => self.otherwise(absent.unwrap_or(otherwise), tail),
                    };
                    let choice = quote!(match #subject { #pattern if #guard => { #present } _ => { #absent } });
                    return if index == 0 { choice } else { quote!(#out else { #choice }) };
                }
            }
        }
        let otherwise = self.otherwise(otherwise, tail);
        out.extend((!otherwise.is_empty()).then(|| quote!(else { #otherwise })));
        out
    }

    fn otherwise(&mut self, block: &Block, tail: Tail) -> TokenStream {
        if tail == (Tail::Element { is_optional: true }) {
            quote!(None)
        } else {
            self.block(block, tail)
        }
    }

    /// Translates a statement that exits or raises an error.
    fn stop(&mut self, stop: &Expr, tail: Tail) -> TokenStream {
        let operand = &stop.args()[0];
        let (location, has_file) = self.location(stop.span);
        if let Some((Op::Exit, _)) = stop.as_op() {
            let status = match operand.as_int() {
                Some(status @ 0..=255) => code::int(status, false),
                _ => self.support(item::exit_status, stop),
            };
            let exit = self.call(item::exit, [status]);
            return quote!(#exit;);
        }
        let message = self.expr(operand);
        let message = if matches!(message.form, Form::Place | Form::Lazy) {
            message.reference()
        } else {
            message
        };
        if self.generator.is_embedded() {
            let (error, at) = (
                self.call(item::error, [message]),
                self.generator.method(if has_file { method::at_in } else { method::at }),
            );
            return leave(quote!(Err(#error).#at(#location)), tail);
        }
        let args = [message, Code::owned(location)];
        let stop = self.call(if has_file { item::stop_in } else { item::stop }, args);
        quote!(#stop;)
    }

    /// The statements of a function, and the value that ends it.
    pub(super) fn statements(&mut self, block: &[Stmt]) -> TokenStream {
        if ir::diverges(block) {
            return self.block(block, Tail::Return);
        }
        let (body, is_unit) =
            (self.block(block, Tail::Nothing), self.function.result == Type::Unit);
        if self.returns_result() && is_unit { quote!(#body Ok(())) } else { body }
    }
}

/// The value that the statement gives its block, if it is printed as the tail expression.
fn tail_value(stmt: &Stmt) -> Option<&Expr> {
    if let Stmt::Eval(addition) = stmt {
        addition.args_of(&PUSH).map(|args| &args[1])
    } else if let Stmt::Return(Some(value)) | Stmt::Assign(_, value) = stmt {
        Some(value)
    } else {
        None
    }
}

/// Returns a value from the function, without the `return` if it is in tail position.
fn leave(value: TokenStream, tail: Tail) -> TokenStream {
    if tail == Tail::Return { value } else { quote!(return #value;) }
}

/// Counts the assignments to `local` that end the paths through `stmt`. Returns `None` if some path
/// ends in neither such an assignment nor a jump.
fn final_assignments(stmt: &Stmt, local: LocalId) -> Option<usize> {
    match stmt {
        Stmt::Assign(target, value)
            if *target == local && !matches!(value.as_op(), Some((Op::None, _))) =>
        {
            Some(1)
        }
        Stmt::If(..) | Stmt::Match(..) => {
            stmt.blocks().map(|block| final_assignments(last_statement(block)?, local)).sum()
        }
        Stmt::Trivia(_)
        | Stmt::Declare(_)
        | Stmt::Let(..)
        | Stmt::Assign(..)
        | Stmt::Eval(_)
        | Stmt::While(..)
        | Stmt::For(_)
        | Stmt::Break
        | Stmt::Continue
        | Stmt::Restart
        | Stmt::Return(_)
        | Stmt::Stop(_) => stmt.diverges().then_some(0),
    }
}
