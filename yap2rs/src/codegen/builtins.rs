//! Calls of built-ins, each translated as its row in the table of built-ins says.

use super::body::Body;
use super::code::{Code, Form, Precedence, punctuation};
use super::facts::needs_type_context;
use super::ident;
use super::places::text_key;
use crate::builtins::{Effect, Passing, Pattern, Returns, Spelling};
use crate::ir::{BuiltinCall, Expr, Op, Type};
use crate::runtime::index::{Symbol, item, method};
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};

impl Body<'_, '_> {
    /// The call as a value of the node's type.
    pub(super) fn builtin(&mut self, call: &BuiltinCall, expr: &Expr) -> Code {
        if let Some(streaming) =
            call.overload.streaming.filter(|_| expr.args()[0].returns(Returns::Pairs))
        {
            let pairs = self.owned_pairs(&expr.args()[0]);
            return self.consume(pairs, streaming, expr, true);
        }
        if let Some(streaming) = call.overload.streaming
            && let Some(numbers) = self.loaded_numbers(&expr.args()[0])
        {
            return self.consume(numbers, streaming, expr, true);
        }
        match call.overload.returns {
            Returns::Pairs => self.owned_pairs(expr).dot(quote!(collect::<Vec<_>>())),
            Returns::Owned => self.flattened_element(call, expr),
            Returns::Reference => self.raw_call(call, expr).with_form(Form::Ref),
            Returns::Slice => self.raw_call(call, expr).with_form(Form::Slice),
            Returns::Substrings => {
                self.raw_call(call, expr).dot(quote!(map(String::from).collect::<Vec<_>>()))
            }
            Returns::Count if expr.ty == Type::Bool => self.has_any(call, expr, true),
            Returns::Count if expr.args()[0].is_substrings() => self
                .substrings(&expr.args()[0])
                .dot(quote!(count()))
                .cast(self.generator.ty(&expr.ty)),
            Returns::Count => self.raw_call(call, expr).cast(self.generator.ty(&expr.ty)),
            Returns::Char | Returns::Display => self.raw_call(call, expr).dot(quote!(to_string())),
        }
    }

    /// The call with its error check, before its result is converted to the node's type. For
    /// example, `len` still gives a `usize`.
    pub(super) fn raw_call(&mut self, call: &BuiltinCall, expr: &Expr) -> Code {
        let args = expr.args();
        let is_specialised = args.first().is_some_and(|first| {
            matches!(first.ty, Type::IndexedStr | Type::Queue(_))
                || first.as_local().is_some_and(|local| self.lent_arrays.contains(&local))
        });
        let code =
            match call.overload.specialised.filter(|_| is_specialised).unwrap_or(call.spelling()) {
                Spelling::Function(function) => {
                    let mut operands = self.operands(call, args, 0);
                    if call.builtin.effect == Effect::CallsOperand {
                        operands.push(Code::owned(self.depth.to_token_stream()));
                    }
                    self.call(function, operands)
                }
                Spelling::Method(method::has) if text_key(&args[1]).is_some() => {
                    let (receiver, text) =
                        (self.expr(&args[0]), text_key(&args[1]).map(|text| self.argument(text)));
                    self.call_method(receiver, method::has_text, text)
                }
                Spelling::Method(method::remove_at) => {
                    let (map, key) = (self.receiver(call, args), self.host_key(&args[1]));
                    self.call_method(map, method::remove_at, [key])
                }
                Spelling::Method(method) => {
                    let (receiver, rest) =
                        (self.receiver(call, args), self.operands(call, args, 1));
                    self.call_method(receiver, method, rest)
                }
                Spelling::StdMethod(name) => {
                    let (receiver, method, rest) =
                        (self.receiver(call, args), ident(name), self.operands(call, args, 1));
                    receiver.dot(quote!(#method(#(#rest),*)))
                }
                Spelling::Path(path) => return self.host_call(path, expr),
                Spelling::Infix(operator) => self.infix(operator, &args[0], &args[1]),
                Spelling::Prefix(operator) => {
                    Code::prefix(punctuation(operator), self.owned(&args[0], true))
                }
                Spelling::Cast => self.owned(&args[0], true).cast(self.generator.ty(&expr.ty)),
                Spelling::Handwritten(spelling) => return self.handwritten(spelling, expr),
                Spelling::Codec(codec) => self.codec(codec, expr),
                Spelling::None => unreachable!("{call:?} never reaches codegen"),
            };
        if expr.is_checked { self.check(code, expr.span) } else { code }
    }

    /// A call that returns an owned value. One that looks in an array returns an `Option` of the
    /// element. If the element can itself be null, the two kinds of null are merged.
    fn flattened_element(&mut self, call: &BuiltinCall, expr: &Expr) -> Code {
        let code = self.raw_call(call, expr);
        let is_search = matches!(call.overload.result, Pattern::Nullable(Pattern::Element));
        let site = expr.args().first().and_then(|array| array.ty.site()).filter(|_| is_search);
        match site.map(|site| &self.generator.program.sites[site.0]) {
            Some(Type::Nullable(_)) => code.dot(quote!(flatten())),
            Some(Type::Dyn(_) | Type::Null) => code.dot(quote!(unwrap_or_default())),
            _ => code,
        }
    }

    fn receiver(&mut self, call: &BuiltinCall, args: &[Expr]) -> Code {
        match call.overload.passing(0) {
            Passing::Own | Passing::Reuse => self.owned(&args[0], true),
            Passing::Borrow => self.expr(&args[0]),
            Passing::Change => self.place(&args[0], true),
        }
    }

    /// The arguments of the Rust call, for all but the first `skip` operands.
    fn operands(&mut self, call: &BuiltinCall, args: &[Expr], skip: usize) -> Vec<Code> {
        let (overload, fixed) = (call.overload, call.overload.fixed_operands());
        let mut operands: Vec<Code> = overload.leading_text.map(Code::text).into_iter().collect();
        for (index, arg) in args.iter().enumerate().take(fixed).skip(skip) {
            // A generic function infers its types from the first operand, so that must state its
            // own.
            let is_generic = index == 0
                && matches!(
                    overload.pattern(0),
                    Pattern::Of(_) | Pattern::List(_) | Pattern::T | Pattern::Bounded(_)
                );
            operands.push(match (overload.passing(index), overload.pattern(index)) {
                (Passing::Change, _) => self.place(arg, true).mutable_reference(),
                (_, Pattern::KeysOf(_)) => self.take_substitute(arg).unwrap_or_else(|| {
                    let keys = self.owned(arg, true);
                    self.call(item::in_turn, [keys])
                }),
                (Passing::Own | Passing::Reuse, _) => self.owned(arg, is_generic),
                (Passing::Borrow, Pattern::T | Pattern::K) => self.generic_reference(arg),
                (Passing::Borrow, Pattern::Printable | Pattern::Any)
                    if overload.returns == Returns::Display =>
                {
                    self.expr(arg).reference()
                }
                // The methods of `str` take what they search for as a generic `Pattern`.
                (Passing::Borrow, Pattern::Str)
                    if index == 1 && matches!(call.spelling(), Spelling::StdMethod(_)) =>
                {
                    self.untyped_expr(arg).reference()
                }
                (Passing::Borrow, Pattern::Regex) => self.compiled_pattern(arg).argument(),
                (Passing::Borrow, Pattern::NonEmptyLiteral) => {
                    single_character(arg).unwrap_or_else(|| self.argument(arg))
                }
                (Passing::Borrow, _) if arg.ty.is_copy() => self.owned(arg, is_generic),
                (Passing::Borrow, _) => self.expr_typed_if(arg, index == 0).argument(),
            });
        }
        if fixed < overload.operands.len() {
            operands.push(Code::owned(self.rest(&args[fixed..])));
        }
        operands
    }

    /// A reference for a generic parameter. An empty literal in it states its type, which Rust
    /// could not infer there.
    pub(super) fn generic_reference(&mut self, arg: &Expr) -> Code {
        let value = self.expr_typed_if(
            arg,
            arg.any(&|part| super::facts::is_empty_literal(part) || part.is(&Op::Null)),
        );
        let is_borrowed_inside = matches!(value.form, Form::OptionRef | Form::OptionSlice);
        if is_borrowed_inside {
            value.value(&arg.ty, self.generator.program).reference()
        } else {
            value.reference()
        }
    }

    /// The operands of a `Pattern::Rest`, as one slice.
    fn rest(&mut self, args: &[Expr]) -> TokenStream {
        if let [only] = args
            && only.root().is_some()
        {
            let only = self.argument(only);
            return quote!(std::slice::from_ref(#only));
        }
        let values: Vec<Code> = args.iter().map(|arg| self.value(arg)).collect();
        quote!(&[#(#values),*])
    }

    fn infix(&mut self, operator: &str, left: &Expr, right: &Expr) -> Code {
        let (left, right) = if left.ty.is_dyn() {
            (self.expr(left).operand(), self.expr(right).operand())
        } else {
            (self.owned(left, needs_type_context(right)), self.value(right))
        };
        match operator {
            "==" => Code::infix(left, operator, Precedence::Compare, right),
            "/" | "%" => Code::infix(left, operator, Precedence::Product, right),
            // Readers differ on how bit operators bind, so their operands are always bracketed.
            _ => Code::infix(
                left.at_least(Precedence::Prefix),
                operator,
                Precedence::Bits,
                right.at_least(Precedence::Prefix),
            ),
        }
    }

    /// Tests whether a counting call such as `len` gives more than zero, or zero if not `expected`.
    pub(super) fn has_any(&mut self, count: &BuiltinCall, expr: &Expr, expected: bool) -> Code {
        if matches!(expr.args()[0].ty, Type::Str | Type::IndexedStr) {
            let test = self.expr(&expr.args()[0]).dot(quote!(is_empty()));
            return if expected { Code::prefix(quote!(!), test) } else { test };
        }
        let symbol = if expected { ">" } else { "==" };
        Code::infix(self.raw_call(count, expr), symbol, Precedence::Compare, Code::owned(quote!(0)))
    }

    /// Calls a run-time function with the operands of a node, which are all `Copy`.
    pub(super) fn support(&mut self, function: Symbol, expr: &Expr) -> Code {
        let args: Vec<Code> = expr.args().iter().map(|arg| self.value(arg)).collect();
        if expr.is_checked {
            self.try_call(function, args, expr)
        } else {
            self.call(function, args)
        }
    }

    /// An iterator of `&str`, for a call that gives substrings or a local that holds them.
    pub(super) fn substrings(&mut self, expr: &Expr) -> Code {
        match expr.as_builtin() {
            Some(call) => self.raw_call(call, expr),
            None => self.expr(expr).dot(quote!(iter().copied())),
        }
    }
}

/// A `char` literal, if the expression is a string literal of one character.
pub fn single_character(expr: &Expr) -> Option<Code> {
    let mut characters = expr.as_text()?.chars();
    let first = characters.next().filter(|_| characters.next().is_none())?;
    Some(Code::owned(Literal::character(first).into_token_stream()))
}
