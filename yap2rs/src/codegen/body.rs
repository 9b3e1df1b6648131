//! The state for translating one function: its locals, and how it reports run-time errors.

use super::code::{Code, Form};
use super::names::{self, Case, Names};
use super::{Generator, ident};
use crate::ir::{Expr, Function, FunctionId, LocalId, LocalUses, Mode, UseIndex};
use crate::runtime::index::Symbol;
use crate::runtime::index::method;
use crate::source::Span;
use crate::types::TypeId;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{ToTokens, quote};
use rustc_hash::{FxHashMap, FxHashSet};

pub struct Body<'a, 'g> {
    pub(super) generator: &'g mut Generator<'a>,
    pub(super) id: FunctionId,
    pub(super) function: &'a Function,
    names: Vec<Option<Ident>>,
    /// How each local holds its value. A borrowed local takes the form of its initialiser.
    pub(super) forms: Vec<Form>,
    /// The parameter that counts the depth of a recursion.
    pub(super) depth: Ident,
    /// The parameter that holds the locals shared by the parts of a long body.
    pub(super) state: Ident,
    /// Whether the part being translated has mentioned `state`, and so needs the parameter.
    pub(super) uses_state: bool,
    /// Whether a `Restart` has been printed, so that the outermost loop needs its label.
    pub(super) restarts: bool,
    /// How many loops enclose the current statement.
    pub(super) loops: usize,
    /// The name of the parameter in the closure that is passed to `rt::update`.
    pub(super) slot: Ident,
    /// The names in use, apart from `scoped_names`, which last until the end of a statement.
    taken: Names,
    pub(super) scoped_names: Vec<String>,
    /// The code for nodes that have been translated ahead of their turn, or that a pattern has
    /// given a name. A node is known by its address.
    substitutes: FxHashMap<*const Expr, Code>,
    /// The locals that a pattern has bound, so that their `Let` is not printed.
    pub(super) in_patterns: FxHashSet<LocalId>,
    /// Those of them that hold a `Box` of their value.
    pub(super) boxed_locals: FxHashSet<LocalId>,
    /// The running result that stands in for each list of a comprehension's elements.
    pub(super) accumulators: FxHashMap<LocalId, (Ident, super::accumulate::Accumulator)>,
    /// The locals that stand for a borrow of their array, in the current loop.
    pub(super) lent_arrays: Vec<LocalId>,
    /// The cases that the enclosing arms of `match`es name.
    pub(super) matched_cases: Vec<(TypeId, usize)>,
    uses: std::cell::OnceCell<UseIndex>,
}

impl<'a, 'g> Body<'a, 'g> {
    pub(super) fn new(generator: &'g mut Generator<'a>, id: FunctionId) -> Self {
        let (program, function) = (generator.program, &generator.program[id]);
        let (mut names, mut taken): (_, Names) = names::locals(function, &generator.names);
        if generator.is_method(id) {
            names[function.params[0].0] = Some(ident("self"));
        }
        let mut fresh = |name: &str| ident(&taken.claim(name, Case::Snake));
        let depth =
            fresh(if generator.facts.functions[id.0].recurses { "depth" } else { "_depth" });
        let (state, slot) = (fresh("state"), fresh("held"));
        let form = |local: &crate::ir::Local| match (local.usage.mode, &local.ty) {
            (Mode::Owned | Mode::Substrings | Mode::Row, _) => Form::Place,
            (Mode::BorrowedMut, _) if local.usage.is_slice => Form::MutSlice,
            (Mode::BorrowedMut, _) => Form::MutRef,
            (Mode::Borrowed, ty) => Form::of_borrowed(ty, program),
        };
        Self {
            generator,
            id,
            function,
            names,
            forms: function.locals.iter().map(form).collect(),
            depth,
            state,
            uses_state: false,
            restarts: false,
            loops: 0,
            slot,
            taken,
            scoped_names: Vec::new(),
            substitutes: FxHashMap::default(),
            in_patterns: FxHashSet::default(),
            boxed_locals: FxHashSet::default(),
            accumulators: FxHashMap::default(),
            lent_arrays: Vec::new(),
            matched_cases: Vec::new(),
            uses: std::cell::OnceCell::new(),
        }
    }

    pub(super) fn substitute(&mut self, node: &Expr, code: Code) {
        self.substitutes.insert(node, code);
    }

    pub(super) fn has_substitute(&self, node: &Expr) -> bool {
        self.substitutes.contains_key(&std::ptr::from_ref(node))
    }

    pub(super) fn take_substitute(&mut self, node: &Expr) -> Option<Code> {
        if self.substitutes.is_empty() {
            None
        } else {
            self.substitutes.remove(&std::ptr::from_ref(node))
        }
    }

    pub(super) fn mentions_of(&self, local: LocalId) -> &LocalUses {
        &self.uses.get_or_init(|| UseIndex::of(self.function)).locals[local.0]
    }

    /// Lets `local` go by the name of `heir`, which takes over its value and so needs no `let`.
    pub(super) fn merge_names(&mut self, local: LocalId, heir: LocalId) {
        self.names[local.0] = Some(self.name(heir));
        self.in_patterns.insert(heir);
    }

    /// A name that nothing else in the function has.
    pub(super) fn fresh_name(&mut self, wanted: &str) -> Ident {
        let mut name = self.taken.claim(wanted, Case::Snake);
        while self.scoped_names.contains(&name) {
            name = self.taken.claim(wanted, Case::Snake);
        }
        ident(&name)
    }

    /// A name that hides nothing, for use within the current statement.
    pub(super) fn scoped_name(&mut self, wanted: &str) -> Ident {
        self.scoped_names.push(self.taken.unclaimed(wanted, &self.scoped_names));
        ident(&self.scoped_names[self.scoped_names.len() - 1])
    }

    pub(super) fn name(&self, local: LocalId) -> Ident {
        self.names[local.0]
            .clone()
            .unwrap_or_else(|| unreachable!("every local that is mentioned has been declared"))
    }

    /// The local as it is bound: `name` or `mut name`.
    pub(super) fn pattern(&self, local: LocalId) -> TokenStream {
        let name = self.name(local);
        let usage = &self.function[local].usage;
        if usage.is_mutable && usage.mode != Mode::BorrowedMut {
            quote!(mut #name)
        } else {
            quote!(#name)
        }
    }

    /// A mention of a local. `moves` says that this is the last use of its value.
    pub(super) fn local(&mut self, local: LocalId, moves: bool) -> Code {
        let name = self.name(local);
        // A closure may have only a reference to the local, and then cannot move it.
        let moves =
            moves && !self.function[local].ty.is_copy() && self.forms[local.0] == Form::Place;
        let Some(part) = self.function[local].usage.shared_by else {
            return Code::new(
                name.into_token_stream(),
                if moves { Form::Owned } else { self.forms[local.0] },
            )
            .in_box(self.boxed_locals.contains(&local));
        };
        self.uses_state = true;
        let (state, part) = (&self.state, part_name(part));
        match moves {
            true => Code::owned(quote!(std::mem::take(&mut #state.#part.#name))),
            false => Code::new(quote!(#state.#part.#name), self.forms[local.0]),
        }
    }

    pub(super) fn local_type(&mut self, local: LocalId) -> TokenStream {
        let local = &self.function[local];
        match local.usage.mode {
            Mode::Owned => self.generator.ty(&local.ty),
            Mode::Borrowed => self.generator.borrowed(&local.ty),
            Mode::Substrings => quote!(Vec<&str>),
            Mode::Row => quote!(_),
            Mode::BorrowedMut => {
                let ty = self.generator.ty(local
                    .ty
                    .inner()
                    .filter(|_| local.usage.is_slice)
                    .unwrap_or(&local.ty));
                if local.usage.is_slice { quote!(&mut [#ty]) } else { quote!(&mut #ty) }
            }
        }
    }

    pub(super) fn returns_result(&self) -> bool {
        self.generator.facts.functions[self.id.0].returns_result
    }

    /// Whether the expression is a list of `&str`.
    pub(super) fn holds_substrings(&self, expr: &Expr) -> bool {
        expr.is_substrings()
            || expr
                .as_local()
                .is_some_and(|local| self.function[local].usage.mode == Mode::Substrings)
    }

    /// The arguments `line, column` for an error at `span`. For an imported file they start with
    /// the file's name, and the flag is set.
    pub(super) fn location(&self, span: Span) -> (TokenStream, bool) {
        let file = self.generator.sources.file(span);
        let position = file.position(span);
        let (line, column) =
            (Literal::u32_unsuffixed(position.line), Literal::u32_unsuffixed(position.column));
        let name = &file.name;
        if file.start == 0 {
            (quote!(#line, #column), false)
        } else {
            (quote!(#name, #line, #column), true)
        }
    }

    /// Unwraps a `Result` from the run-time library. On an error, a program exits and embedded code
    /// returns, and both report `span`.
    pub(super) fn check(&mut self, result: Code, span: Span) -> Code {
        let (location, has_file) = self.location(span);
        let is_embedded = self.generator.is_embedded();
        let method = self.generator.method(match (is_embedded, has_file) {
            (true, false) => method::at,
            (true, true) => method::at_in,
            (false, false) => method::or_exit,
            (false, true) => method::or_exit_in,
        });
        let located = result.dot(quote!(#method(#location)));
        if is_embedded { located.tried() } else { located }
    }

    /// Calls a support function.
    pub(super) fn call(&mut self, function: Symbol, args: impl IntoIterator<Item = Code>) -> Code {
        let (function, args) = (self.generator.rt(function), args.into_iter());
        Code::owned(quote!(#function(#(#args),*)))
    }

    /// Calls a support method.
    pub(super) fn call_method(
        &mut self,
        receiver: Code,
        method: Symbol,
        args: impl IntoIterator<Item = Code>,
    ) -> Code {
        let (method, args) = (self.generator.method(method), args.into_iter());
        receiver.dot(quote!(#method(#(#args),*)))
    }

    /// Calls a support function that can fail.
    pub(super) fn try_call(
        &mut self,
        function: Symbol,
        args: impl IntoIterator<Item = Code>,
        at: &Expr,
    ) -> Code {
        let result = self.call(function, args);
        self.check(result, at.span)
    }

    /// Calls a support method that can fail.
    pub(super) fn try_call_method(
        &mut self,
        receiver: Code,
        method: Symbol,
        args: impl IntoIterator<Item = Code>,
        at: &Expr,
    ) -> Code {
        let result = self.call_method(receiver, method, args);
        self.check(result, at.span)
    }
}

/// The name of a part of a long top level, and of its field in `State`.
pub fn part_name(part: usize) -> Ident {
    ident(&format!("part_{}", part + 1))
}
