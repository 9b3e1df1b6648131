//! Functions, constants, and the entry points through which the program is run.

use super::body::{Body, part_name};
use super::code::{self, Code, Form};
use super::docs::documentation;
use super::names::Case;
use super::{Generator, Item, ident, lints};
use crate::ir::{self, LocalId, Mode, Returning, Role, Stmt, Type};

use super::types::is_passed_in_parts;
use crate::runtime::index::{item, method};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{ToTokens, quote};

impl Generator<'_> {
    /// Translates the reachable items that have this role. Each is passed to `emit` with the
    /// comments that its markers refer to.
    pub(super) fn items(&mut self, role: Role, emit: &mut dyn FnMut(Item, &[String])) {
        let program = self.program;
        let mut ids: Vec<_> = program
            .ids()
            .filter(|&id| program[id].role == role && self.facts.functions[id.0].is_used)
            .map(|id| (self.class_of(id), id))
            .collect();
        ids.sort_by_key(|(class, _)| (class.is_none(), *class));
        for group in ids.chunk_by(|a, b| a.0.is_some() && a.0 == b.0) {
            match (group[0], role) {
                ((Some(class), _), _) => {
                    let (name, members): (_, Vec<_>) = (
                        self.ty(&Type::Record(class)),
                        group.iter().map(|&(_, id)| Body::new(self, id).member()).collect(),
                    );
                    let markers = self.comments.as_mut().map(std::mem::take).unwrap_or_default();
                    emit(quote!(impl #name { #(#members)* }).into(), &markers);
                }
                ((None, id), Role::Constant) => Body::new(self, id).constant(emit),
                ((None, id), Role::Function | Role::TopLevel) => Body::new(self, id).function(emit),
            }
        }
    }

    /// A statement that the printer replaces with a comment or a blank line.
    pub(super) fn marker(&mut self, kind: &str, text: &str) -> TokenStream {
        let Some(comments) = &mut self.comments else { return TokenStream::new() };
        comments.push(text.to_owned());
        let (kind, number) = (ident(kind), Literal::usize_unsuffixed(comments.len() - 1));
        quote!(#kind!(#number);)
    }

    /// Whether the function's first parameter is its `self`.
    pub(super) fn is_method(&self, id: ir::FunctionId) -> bool {
        let function = &self.program[id];
        let class = |&param: &LocalId| {
            if let Type::Instance(id) = function[param].ty {
                self.program.records[id.0].name.as_ref()
            } else {
                None
            }
        };
        function.item.if_no_receiver.is_some()
            && function.params.first().and_then(class) == function.item.class.as_ref()
    }

    /// The struct in whose `impl` the function belongs.
    fn class_of(&self, id: ir::FunctionId) -> Option<ir::RecordId> {
        let class = self.program[id].item.class.as_ref()?;
        self.program
            .records
            .iter()
            .position(|record| record.name.as_ref() == Some(class))
            .map(ir::RecordId)
    }

    /// A call of one of the program's functions: `f(a)`, `Class::f(a)` or `a.f()`.
    pub(super) fn invocation(&mut self, id: ir::FunctionId, mut args: Vec<Code>) -> Code {
        let (name, returning) = (ident(&self.names.functions[id.0]), self.program[id].returning);
        let form = if matches!(returning, Returning::Literal | Returning::Part(_)) {
            Form::of_borrowed(&self.program[id].result, self.program)
        } else {
            Form::Owned
        };
        if self.is_method(id) {
            let receiver = args.remove(0);
            return receiver.dot(quote!(#name(#(#args),*))).with_form(form);
        }
        let class = self.class_of(id).map(|class| self.ty(&Type::Record(class))).into_iter();
        Code::new(quote!(#(#class::)* #name(#(#args),*)), form)
            .in_box(returning == Returning::Boxed)
    }

    /// The argument with which a recursion starts.
    pub(super) fn full_depth(&mut self) -> Code {
        let (depth, limit) =
            (self.depth_type(), code::int(self.program.rules.recursion_limit.into(), false));
        if !self.is_embedded() {
            return Code::owned(quote!(#depth(#limit)));
        }
        let (start, kib) =
            (self.method(method::start), Literal::usize_unsuffixed(self.facts.stack_share / 1024));
        Code::owned(quote!(#depth::#start(#limit, #kib * 1024)))
    }

    fn depth_type(&mut self) -> Ident {
        self.import(if self.is_embedded() { item::Recursion } else { item::Depth })
    }
}

impl Body<'_, '_> {
    /// Passes on an item. If `is_main_item`, the source's comments go above it, unless they have
    /// become the documentation of an export.
    fn emit(
        &mut self,
        tokens: TokenStream,
        is_main_item: bool,
        emit: &mut dyn FnMut(Item, &[String]),
    ) {
        let item = &self.function.item;
        let comments =
            if is_main_item && !item.exported { item.comments.clone() } else { Vec::new() };
        let markers = self.generator.comments.as_mut().map(std::mem::take).unwrap_or_default();
        emit(Item { comments, tokens }, &markers);
    }

    /// The documentation and the `pub` of an embedded entry point. It is empty for any other item.
    fn export(&self) -> TokenStream {
        let (item, file) =
            (&self.function.item, &self.generator.sources.file(self.function.item.span).name);
        if !self.generator.facts.functions[self.id.0].is_entry || !self.generator.is_embedded() {
            return TokenStream::new();
        }
        let fallback = match self.function.role {
            Role::TopLevel => format!("Runs the top-level statements of `{file}`."),
            Role::Function | Role::Constant => format!("`{}` from `{file}`.", item.name),
        };
        let has_comments =
            item.comments.iter().any(|comment| !comment.trim_matches([' ', '\t', '/']).is_empty());
        let lines = documentation(if has_comments {
            &item.comments
        } else {
            std::slice::from_ref(&fallback)
        });
        quote!(#(#[doc = #lines])* pub)
    }

    fn constant(&mut self, emit: &mut dyn FnMut(Item, &[String])) {
        let (ty, name) = (&self.function.result, ident(&self.generator.names.functions[self.id.0]));
        let (allow, export) = (
            lints::allowed(
                self.generator.program,
                self.id,
                &self.function.body,
                self.generator.is_embedded(),
            ),
            self.export(),
        );
        let tokens = match self.function.body.as_slice() {
            [Stmt::Return(Some(value))] if self.generator.program.is_rust_const(self.id) => {
                let ty = if self.generator.program.is_plain_data(ty) {
                    self.generator.ty(ty)
                } else {
                    self.generator.borrowed(ty)
                };
                let code = self.untyped_expr(value);
                let code = match code.form {
                    _ if matches!(value.as_op(), Some((ir::Op::List, []))) => {
                        Code::owned(quote!(&[]))
                    }
                    Form::Array => code.argument(),
                    Form::Owned
                    | Form::Place
                    | Form::Ref
                    | Form::MutRef
                    | Form::Slice
                    | Form::StrRef
                    | Form::MutSlice
                    | Form::OptionRef
                    | Form::OptionSlice
                    | Form::Lazy => code,
                };
                quote!(#allow #export const #name: #ty = #code;)
            }
            body => {
                self.generator.outside_imports.insert("std::sync::LazyLock");
                let (mut ty, value) = (self.generator.ty(ty), self.statements(body));
                if self.returns_result() {
                    let error = self.generator.import(item::Error);
                    ty = quote!(Result<#ty, #error>);
                }
                let make = match body {
                    [Stmt::Return(Some(value))]
                        if matches!(value.as_op(), Some((ir::Op::List | ir::Op::Map, []))) =>
                    {
                        quote!(Default::default)
                    }
                    [Stmt::Return(_)] => {
                        Code::closure(TokenStream::new(), value, false).into_token_stream()
                    }
                    _ => quote!(|| { #value }),
                };
                quote!(#allow #export static #name: LazyLock<#ty> = LazyLock::new(#make);)
            }
        };
        self.emit(tokens, true, emit);
    }

    fn function(&mut self, emit: &mut dyn FnMut(Item, &[String])) {
        if self.generator.facts.functions[self.id.0].has_wrapper {
            let wrapper = self.wrapper();
            self.emit(wrapper, false, emit);
        }
        let function = self.definition(emit);
        self.emit(function, true, emit);
    }

    /// A function inside an `impl`, with its comments.
    fn member(&mut self) -> TokenStream {
        let mut tokens = self.generator.marker("__blank", "");
        tokens.extend(
            self.function
                .item
                .comments
                .iter()
                .map(|comment| self.generator.marker("__comment", comment)),
        );
        tokens.extend(self.definition(&mut |_, _| {}));
        tokens
    }

    /// The `fn` item. If the body is split into parts, those are passed to `emit` first.
    fn definition(&mut self, emit: &mut dyn FnMut(Item, &[String])) -> TokenStream {
        let (function, facts) = (self.function, self.generator.facts.functions[self.id.0].clone());
        let mut params: Vec<TokenStream> =
            function.params.iter().map(|&param| self.param(param)).collect();
        if facts.takes_depth {
            let (depth, ty) = (self.depth.clone(), self.generator.depth_type());
            params.push(quote!(#depth: #ty));
        }
        let is_split = !function.parts.is_empty();
        let mut body = if is_split { self.parts(emit) } else { self.statements(&function.body) };
        if facts.recurses && self.generator.is_embedded() {
            let guard = self.stack_guard();
            body = quote!(#guard #body);
        }
        if function.role == Role::TopLevel
            && !self.generator.is_embedded()
            && self.generator.facts.prints
            && (is_split || !ir::diverges(&function.body))
        {
            // Freeing many small allocations would only delay the end of the process.
            let end = match function.locals.iter().any(|local| {
                local.usage.mode == Mode::Owned && self.generator.program.is_scattered(&local.ty)
            }) {
                true => self.call(item::exit, [code::int(0, false)]),
                false => self.call(item::flush, []),
            };
            body.extend(quote!(#end;));
        }
        let allow = lints::allowed(
            self.generator.program,
            self.id,
            if is_split { &[] } else { &function.body },
            self.generator.is_embedded(),
        );
        let export = (!facts.has_wrapper).then(|| self.export());
        let (name, result) =
            (ident(&self.generator.names.functions[self.id.0]), self.result(facts.returns_result));
        let generics = self.named_lender().map(|_| quote!(<'a>));
        quote!(#allow #export fn #name #generics(#(#params),*) #result { #body })
    }

    /// The parameter that the result borrows from, if Rust cannot tell it from other references.
    fn named_lender(&self) -> Option<LocalId> {
        let Returning::Part(lender) = self.function.returning else { return None };
        let is_other =
            |&param: &LocalId| param != lender && self.function[param].usage.mode != Mode::Owned;
        self.function.params.iter().any(is_other).then_some(lender)
    }

    fn param(&mut self, param: LocalId) -> TokenStream {
        let (pattern, ty) = (self.pattern(param), self.local_type(param));
        let ty = if self.named_lender() == Some(param) { with_lifetime(ty) } else { ty };
        quote!(#pattern: #ty)
    }

    /// The `-> T` of the signature, if it has one.
    fn result(&mut self, is_result: bool) -> TokenStream {
        let ty = match self.function.returning {
            Returning::Owned => self.generator.ty(&self.function.result),
            Returning::Literal => quote!(&'static str),
            Returning::Part(_) => {
                let ty = self.generator.borrowed(&self.function.result);
                if self.named_lender().is_some() { with_lifetime(ty) } else { ty }
            }
            Returning::Boxed => {
                let ty = self.generator.ty(&self.function.result);
                quote!(Box<#ty>)
            }
        };
        if is_result {
            let error = self.generator.import(item::Error);
            quote!(-> Result<#ty, #error>)
        } else if self.function.result == Type::Unit {
            TokenStream::new()
        } else {
            quote!(-> #ty)
        }
    }

    /// The function that outside code calls in place of an entry point. It borrows its arguments,
    /// and supplies the recursion depth and a large stack where those are needed.
    fn wrapper(&mut self) -> TokenStream {
        let (function, facts) = (self.function, self.generator.facts.functions[self.id.0].clone());
        let (mut params, mut args) = (Vec::new(), Vec::new());
        for &param in &function.params {
            let (name, local) = (self.name(param), &function[param]);
            let program = self.generator.program;
            let given = Code::new(quote!(#name), Form::of_borrowed(&local.ty, program));
            let ty = if local.usage.mode == Mode::BorrowedMut {
                self.local_type(param)
            } else {
                self.generator.parameter(&local.ty)
            };
            args.push(match local.usage.mode {
                Mode::Owned => from_parameter(given, &local.ty, program),
                Mode::Borrowed if is_passed_in_parts(&local.ty) => {
                    from_parameter(given, &local.ty, program).borrowed(&local.ty, program)
                }
                _ => given,
            });
            params.push(quote!(#name: #ty));
        }
        args.extend(facts.takes_depth.then(|| self.generator.full_depth()));
        let inner = ident(&self.generator.names.functions[self.id.0]);
        let mut call = Code::owned(quote!(#inner(#(#args),*)));
        if facts.needs_deep_stack && !self.generator.is_embedded() {
            call = self.call(
                item::with_deep_stack,
                [Code::owned(if args.is_empty() { quote!(#inner) } else { quote!(|| #call) })],
            );
        }
        let name = ident(&self.generator.names.wrappers[&self.id.0]);
        let body = match (self.generator.is_embedded(), facts.returns_result) {
            (false, _) => return quote!(fn #name() { #call; }),
            (true, true) => quote!(#call),
            (true, false) if function.result == Type::Unit => {
                if facts.needs_deep_stack {
                    quote!({ #call; Ok(()) })
                } else {
                    quote!(#call; Ok(()))
                }
            }
            (true, false) => call.into_result(),
        };
        let body = if facts.needs_deep_stack { self.preferring_large_stack(&body) } else { body };
        if let Some(test) =
            self.generator.program.tests.iter().find(|test| test.function == self.id)
        {
            let fails =
                test.fails.as_ref().map_or_else(|| quote!(None), |part| quote!(Some(#part)));
            let (finish, error) =
                (self.generator.rt(item::finish_test), self.generator.import(item::Error));
            let attribute = if self.generator.is_macro() {
                quote!(::core::prelude::v1::test)
            } else {
                quote!(test)
            };
            return quote!(#[#attribute] fn #name() { let outcome: Result<(), #error> = { #body }; #finish(outcome, #fails); });
        }
        let (allow, export, result) = (
            lints::allowed(self.generator.program, self.id, &[], true),
            self.export(),
            self.result(true),
        );
        quote!(#allow #export fn #name(#(#params),*) #result { #body })
    }

    /// Emits the parts of a long body and the structs of their shared locals, and returns the calls.
    fn parts(&mut self, emit: &mut dyn FnMut(Item, &[String])) -> TokenStream {
        let (function, state, is_fallible) =
            (self.function, self.state.clone(), self.returns_result());
        let mut shared = vec![Vec::new(); function.parts.len()];
        for (index, local) in function.locals.iter().enumerate() {
            local.usage.shared_by.into_iter().for_each(|part| shared[part].push(LocalId(index)));
        }
        let (mut calls, mut members) = (TokenStream::new(), Vec::new());
        for (part, &start) in function.parts.iter().enumerate() {
            let field = part_name(part);
            if !shared[part].is_empty() {
                let name =
                    ident(&self.generator.names.types.claim(&field.to_string(), Case::Camel));
                let names: Vec<_> = shared[part].iter().map(|&local| self.name(local)).collect();
                let ty = |&local: &LocalId| {
                    if function[local].usage.mode == Mode::Owned {
                        self.local_type(local)
                    } else {
                        quote!(&'static str)
                    }
                };
                let types: Vec<_> = shared[part].iter().map(ty).collect();
                self.emit(
                    quote!(#[derive(Default)] struct #name { #(#names: #types),* }),
                    false,
                    emit,
                );
                members.push(quote!(#field: #name));
            }
            let block = &function.body
                [start..function.parts.get(part + 1).copied().unwrap_or(function.body.len())];
            let (body, name) = (
                self.statements(block),
                ident(&self.generator.names.values.claim(&field.to_string(), Case::Snake)),
            );
            let (param, arg) = std::mem::take(&mut self.uses_state)
                .then(|| (quote!(#state: &mut State), quote!(#state)))
                .unzip();
            let (allow, result) = (
                lints::allowed(
                    self.generator.program,
                    self.id,
                    block,
                    self.generator.is_embedded(),
                ),
                self.result(is_fallible),
            );
            self.emit(
                quote!(#allow #[inline(never)] fn #name(#param) #result { #body }),
                false,
                emit,
            );
            calls.extend(if is_fallible { quote!(#name(#arg)?;) } else { quote!(#name(#arg);) });
        }
        if !members.is_empty() {
            let doc = " The variables that the parts of the program share, by the part that first sets them.";
            self.emit(
                quote!(#[doc = #doc] #[derive(Default)] struct State { #(#members),* }),
                false,
                emit,
            );
            calls = quote!(let #state = &mut State::default(); #calls);
        }
        if is_fallible { quote!(#calls Ok(())) } else { calls }
    }
}

/// An owned value, made from the parameter in which Rust code passes it to an export.
fn from_parameter(given: Code, ty: &Type, program: &ir::Program) -> Code {
    match ty {
        Type::Declared(_) if ty.is_copy() => given.with_form(Form::Ref).value(ty, program),
        Type::Tuple(parts) if is_passed_in_parts(ty) => {
            let parts = parts.iter().enumerate().map(|(index, part)| {
                let index = Literal::usize_unsuffixed(index);
                from_parameter(Code::owned(quote!(#given.#index)), part, program)
            });
            Code::owned(quote!((#(#parts),*)))
        }
        Type::Nullable(inner) if is_passed_in_parts(ty) => {
            let value = from_parameter(Code::owned(quote!(parts)), inner, program);
            let value =
                if program.is_boxed_in_option(inner) { value.boxed(inner, program) } else { value };
            given.dot(quote!(map(|parts| #value)))
        }
        _ => given.with_form(Form::of_borrowed(ty, program)).value(ty, program),
    }
}

/// Gives the lifetime `'a` to the reference in a type such as `&str` or `Option<&Node>`.
fn with_lifetime(ty: TokenStream) -> TokenStream {
    let annotated = |token| match token {
        proc_macro2::TokenTree::Punct(mark) if mark.as_char() == '&' => quote!(&'a),
        other => other.into(),
    };
    ty.into_iter().flat_map(annotated).collect()
}
