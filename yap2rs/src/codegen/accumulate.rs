//! Keeps a running result for a comprehension that has to stay a loop, so that no list is built.
//!
//! ```text
//! IR                                        Rust
//! let items = []                            let mut total: i64 = 0;
//! for x in xs { push(items, f(x)) }         for &x in xs {
//! let total = sum(items)                        total = total.wrapping_add(f(x)?);
//!                                           }
//! ```

use super::body::Body;
use super::code::{Code, Form};
use super::stmt::Tail;
use crate::builtins::Streaming;
use crate::builtins::collections::{PUSH, SUM};
use crate::ir::{self, Expr, Stmt, Type};
use crate::runtime::index::item;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

/// How the elements are combined.
#[derive(Clone, Copy)]
pub enum Accumulator {
    WrappingSum,
    /// An overflow is reported only after the last element, whose effects come first.
    ExactSum,
    /// The sum of no floats is the int 0, so it starts as `None`.
    FloatSum,
    /// The same, where the sum is used as a float.
    FloatTotal,
    Any,
    All,
}

impl Accumulator {
    fn of(call: &Expr) -> Option<Self> {
        let summed = || call.args_of(&SUM)?[0].ty.inner();
        Some(match call.as_builtin()?.overload.streaming? {
            Streaming::WrappingSum => Self::WrappingSum,
            Streaming::Search("any") => Self::Any,
            Streaming::Search(_) => Self::All,
            Streaming::Function(item::float_total) => Self::FloatTotal,
            Streaming::Function(_) if *summed()? == Type::Int => Self::ExactSum,
            Streaming::Function(_) if *summed()? == Type::Float => Self::FloatSum,
            Streaming::Function(_) => return None,
        })
    }

    fn declaration(self, name: &Ident) -> TokenStream {
        match self {
            Self::WrappingSum => quote!(let mut #name: i64 = 0;),
            Self::ExactSum => quote!(let mut #name: Option<i64> = Some(0);),
            Self::FloatSum => quote!(let mut #name: Option<f64> = None;),
            Self::FloatTotal => quote!(let mut #name: f64 = 0.0;),
            Self::Any => quote!(let mut #name = false;),
            Self::All => quote!(let mut #name = true;),
        }
    }
}

impl Body<'_, '_> {
    /// Translates the comprehension at the start of `stmts`, if it feeds a call that needs no list.
    /// Returns the code, and how many more statements it stands for.
    pub(super) fn accumulation(&mut self, stmts: &[Stmt]) -> Option<(TokenStream, usize)> {
        let [Stmt::Let(list, empty), looping @ Stmt::For(each), Stmt::Let(local, call), ..] = stmts
        else {
            return None;
        };
        let (function, accumulator) = (self.function, Accumulator::of(call)?);
        let mut pushes = 0;
        ir::walk(&each.body, &mut |stmt| {
            let Stmt::Eval(push) = stmt else { return };
            let args = push.args_of(&PUSH).filter(|_| !push.is_checked);
            pushes += usize::from(args.is_some_and(|args| args[0].as_local() == Some(*list)));
        });
        if !each.is_comprehension
            || !empty.operands_of(&ir::Op::List)?.is_empty()
            || call.args()[0].as_local() != Some(*list)
            || (pushes, self.mentions_of(*list).count) != (1, 3)
            || function[*list].usage.shared_by.is_some()
        {
            return None;
        }

        let is_result = !matches!(accumulator, Accumulator::ExactSum | Accumulator::FloatSum)
            && self.can_declare_before(*local, looping);
        let name = if is_result { self.name(*local) } else { self.fresh_name("so_far") };
        self.accumulators.insert(*list, (name.clone(), accumulator));
        let (declaration, looping) =
            (accumulator.declaration(&name), self.stmt(looping, Tail::Nothing, false));
        let so_far = Code::owned(quote!(#name));
        let result = match accumulator {
            _ if is_result => {
                self.forms[local.0] = Form::Place;
                return Some((quote!(#declaration #looping), 2));
            }
            Accumulator::ExactSum => self.try_call(item::no_overflow, [so_far], call),
            Accumulator::FloatSum => {
                self.call(item::total_of_floats, [so_far.dot(quote!(into_iter()))])
            }
            Accumulator::WrappingSum
            | Accumulator::FloatTotal
            | Accumulator::Any
            | Accumulator::All => so_far,
        };
        self.substitute(call, result);
        Some((quote!(#declaration #looping), 1))
    }

    /// Translates a `push`, if it adds to a list that [`Self::accumulation`] has replaced.
    pub(super) fn accumulate(&mut self, push: &Expr) -> Option<TokenStream> {
        let [list, element] = push.args_of(&PUSH)? else { return None };
        let (name, accumulator) = self.accumulators.get(&list.as_local()?)?.clone();
        let element = self.value(element);
        Some(match accumulator {
            Accumulator::WrappingSum => quote!(#name = #name.wrapping_add(#element);),
            Accumulator::ExactSum => {
                let term = self.scoped_name("term");
                quote! {
                    let #term = #element;
                    #name = #name.and_then(|#name| #name.checked_add(#term));
                }
            }
            Accumulator::FloatSum => quote!(*#name.get_or_insert(0.0) += #element;),
            Accumulator::FloatTotal => quote!(#name += #element;),
            Accumulator::Any => quote!(#name |= #element;),
            Accumulator::All => quote!(#name &= #element;),
        })
    }
}
