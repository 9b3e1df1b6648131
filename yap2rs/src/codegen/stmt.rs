//! Statements and blocks.

use super::body::Body;
use super::code::{self, Code, Form, Precedence};
use super::facts::{last_statement, needs_type_context};
use crate::ir::{self, Block, Expr, For, LocalId, Mode, Op, Stmt, Trivia, Type};
use crate::runtime::index::{item, method};
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};

/// What becomes the tail expression of a Rust block, and so its value.
#[derive(Clone, Copy, PartialEq)]
pub enum Tail {
    Nothing,
    /// The value of a final `return`.
    Return,
    /// The value of a final assignment to this local.
    Assign(LocalId),
}

impl Body<'_, '_> {
    pub(super) fn block(&mut self, block: &[Stmt], tail: Tail) -> TokenStream {
        let last = block.iter().rposition(|stmt| !stmt.is_trivia());
        let mut out = TokenStream::new();
        let mut index = 0;
        while let Some(stmt) = block.get(index) {
            let next = block.get(index + 1);
            let merged = if let (Stmt::Declare(locals), Some(next)) = (stmt, next) {
                self.value_of_branches(locals, next)
            } else {
                None
            };
            let is_returned = tail != Tail::Nothing
                && matches!(last.map(|last| &block[last]), Some(Stmt::Return(Some(value)) | Stmt::Assign(_, value)) if value.as_local() == stmt.target());
            index += usize::from(merged.is_some());
            let tokens = merged.unwrap_or_else(|| {
                self.stmt(stmt, if Some(index) == last { tail } else { Tail::Nothing }, is_returned)
            });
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

    /// Translates one statement. `is_returned` says that the block ends by returning or assigning
    /// the local that this statement sets.
    fn stmt(&mut self, stmt: &Stmt, tail: Tail, is_returned: bool) -> TokenStream {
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
                    self.untyped_expr(value)
                };
                if tail == Tail::Assign(*local) {
                    return value.into_token_stream();
                }
                let local = self.local(*local, false);
                quote!(#local = #value;)
            }
            Stmt::Eval(expr) => {
                let (code, is_statement) = (
                    self.expr(expr),
                    expr.as_op().is_some_and(|(op, _)| {
                        op.has_side_effects()
                            && (expr.ty == Type::Unit || expr.is_call() || expr.is_checked)
                            || op.mutates_local()
                    }),
                );
                if is_statement { quote!(#code;) } else { quote!(let _ = #code;) }
            }
            Stmt::If(arms, otherwise) => self.branches(arms, otherwise, tail),
            Stmt::While(condition, body) => {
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
            Stmt::For(each) => self.each(each),
            Stmt::Break => quote!(break;),
            Stmt::Restart if self.loops > 1 => {
                self.restarts = true;
                quote!(continue 'dispatch;)
            }
            Stmt::Continue | Stmt::Restart => quote!(continue;),
            Stmt::Return(value) => {
                let value = value.as_ref().map(|value| {
                    if self.function.returns_static_str {
                        self.untyped_expr(value)
                    } else {
                        self.value(value)
                    }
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

    fn loop_body(&mut self, body: &Block) -> TokenStream {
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
        let (pattern, mode) = (self.pattern(local), self.function[local].usage.mode);
        let is_collected = value.is_substrings();
        let code = match mode {
            Mode::Owned if is_collected => {
                self.substrings(value).dot(quote!(map(String::from).collect()))
            }
            Mode::Owned => self.value(value),
            Mode::Substrings => self.substrings(value).dot(quote!(collect())),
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
        let (&[local], Stmt::If(arms, otherwise)) = (locals, stmt) else { return None };
        let mut mentions = 0;
        ir::walk(std::slice::from_ref(stmt), &mut |stmt| {
            stmt.for_each_local(&mut |other| mentions += usize::from(other == local))
        });
        if final_assignments(stmt, local)? != mentions
            || self.function[local].usage.shared_by.is_some()
        {
            return None;
        }
        let (pattern, value) =
            (self.pattern(local), self.branches(arms, otherwise, Tail::Assign(local)));
        let ty = self.local_type(local);
        Some(quote!(let #pattern: #ty = #value;))
    }

    fn branches(&mut self, arms: &[(Expr, Block)], otherwise: &Block, tail: Tail) -> TokenStream {
        let mut out = TokenStream::new();
        for (index, (condition, body)) in arms.iter().enumerate() {
            let (condition, body) = (self.value(condition), self.block(body, tail));
            out.extend(if index == 0 {
                quote!(if #condition { #body })
            } else {
                quote!(else if #condition { #body })
            });
        }
        let otherwise = self.block(otherwise, tail);
        out.extend((!otherwise.is_empty()).then(|| quote!(else { #otherwise })));
        out
    }

    /// Translates a `for` loop.
    fn each(&mut self, each: &For) -> TokenStream {
        let (local, source) = (&self.function[each.local], &each.source);
        let (mut pattern, is_borrowed) =
            (self.pattern(each.local), local.usage.mode == Mode::Borrowed);
        let items = if let Some(bounds) = source.as_range() {
            self.range(bounds, source)
        } else if !each.borrows {
            let list = self.expr(source);
            if list.form == Form::Array {
                list
            } else {
                list.value(&source.ty, self.generator.program)
            }
        } else if self.holds_substrings(source) {
            let pieces = self.substrings(source);
            if is_borrowed { pieces } else { pieces.dot(quote!(map(String::from))) }
        } else if let Some(literals) = self.literal_strings(source) {
            literals
        } else if is_borrowed {
            self.forms[each.local.0] = Form::Ref;
            self.expr(source).reference()
        } else if local.ty.is_copy() && !local.usage.is_mutable {
            pattern = quote!(&#pattern);
            self.expr(source).reference()
        } else {
            self.expr(source).dot(if local.ty.is_copy() {
                quote!(iter().copied())
            } else {
                quote!(iter().cloned())
            })
        };
        let body = self.loop_body(&each.body);
        quote!(for #pattern in #items { #body })
    }

    /// The iterator for `[start, end, step]`, which is a Rust range if the step allows.
    fn range(&mut self, bounds: &[Expr], range: &Expr) -> Code {
        let (start, end) = (&bounds[0], &bounds[1]);
        match (bounds[2].as_int(), end.as_int()) {
            (Some(step @ 1..=0x7fff_ffff), _) => {
                let (from, to) = (
                    self.value(start).at_least(Precedence::Sum),
                    self.owned(end, needs_type_context(start)).at_least(Precedence::Sum),
                );
                let step = Literal::i64_unsuffixed(step);
                Code::owned(if bounds[2].as_int() == Some(1) {
                    quote!(#from..#to)
                } else {
                    quote!((#from..#to).step_by(#step))
                })
            }
            (Some(-1), Some(end)) if end < i64::MAX => {
                let (from, to) =
                    (code::int(end + 1, false), self.owned(start, true).at_least(Precedence::Sum));
                Code::owned(quote!((#from..=#to).rev()))
            }
            _ => self.support(if range.is_checked { item::steps } else { item::count_by }, range),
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
        Stmt::If(..) => {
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
