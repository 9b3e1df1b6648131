//! What a `for` loop or an iterator chain visits, and the pattern for each item.

use super::body::Body;
use super::code::{self, Code, Form, Precedence};
use super::facts::needs_type_context;
use super::patterns::{Matched, Mentioned};
use crate::builtins::collections::ELEMENTS;
use crate::builtins::{Handwritten, Returns, Spelling};
use crate::ir::{Expr, For, Mode, Op, Type};
use crate::runtime::index::{feature, item, method};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

/// How a pattern reaches each item of a loop.
#[derive(Clone, Copy, PartialEq)]
pub enum Items {
    Whole(Matched),
    /// The item is a pair that is made for the loop, as by `zip`.
    Pairs([Matched; 2]),
}

impl Body<'_, '_> {
    pub(super) fn for_loop(&mut self, each: &For) -> TokenStream {
        let (mut source, items) = self.loop_source(each, false);
        let mut pattern = self.item_pattern(each, items, None);
        // The pattern can take each `&str` out of a list of them, which then needs no `copied()`.
        if items == Items::Whole(Matched::Reference(Form::Slice))
            && each.source.as_local().is_some()
        {
            (source, pattern) = (self.expr(&each.source).reference(), quote!(&#pattern));
        }
        let body = self.loop_body(&each.body);
        quote!(for #pattern in #source { #body })
    }

    pub(super) fn item_pattern(
        &mut self,
        each: &For,
        items: Items,
        mentioned: Mentioned<'_>,
    ) -> TokenStream {
        let pattern = match items {
            Items::Pairs(parts) => {
                Some(self.tuple_pattern(each.local, &parts, &each.body, mentioned))
            }
            Items::Whole(matched) => self.local_pattern(each.local, matched, &each.body, mentioned),
        };
        // A loop keeps the name of a variable that is never read, which then starts with `_`.
        pattern.unwrap_or_else(|| {
            if mentioned.is_some() { quote!(_) } else { self.pattern(each.local) }
        })
    }

    /// What the loop iterates over. It is an `Iterator` if `as_iterator`, and may otherwise be
    /// anything that `for` takes.
    pub(super) fn loop_source(&mut self, each: &For, as_iterator: bool) -> (Code, Items) {
        let (local, source) = (&self.function[each.local], &each.source);
        let is_borrowed = local.usage.mode == Mode::Borrowed;
        let into_iterator =
            |items: Code| if as_iterator { items.dot(quote!(into_iter())) } else { items };
        let (items, matched) = if let Some(bounds) = source.as_range() {
            (self.range(bounds, source), Matched::Temporary)
        } else if let Some([list]) = source.operands_of(&Op::BorrowMut) {
            let mut items = self.place(list, true);
            if list.ty.is_dyn() {
                items = self
                    .try_call_method(items, method::as_list_mut, [], source)
                    .with_form(Form::Ref);
            }
            let is_variable = matches!(items.form, Form::MutRef | Form::MutSlice);
            (
                if is_variable { items.dot(quote!(iter_mut())) } else { items.mutable_reference() },
                Matched::Reference(Form::MutRef),
            )
        } else if let Some([array]) = source.args_of(&ELEMENTS).filter(|_| !as_iterator) {
            self.generator.support.want(feature::ArrayLoops);
            (self.expr(array).reference(), Matched::Temporary)
        } else if !each.borrows {
            let list = self.expr(source);
            (
                into_iterator(if list.form == Form::Array {
                    list
                } else if list.form == Form::MutSlice {
                    // Clippy takes `to_vec` for needless here, though the body changes the list.
                    let list = list.reference();
                    Code::owned(quote!(Vec::from(#list)))
                } else {
                    list.value(&source.ty, self.generator.program)
                }),
                Matched::Temporary,
            )
        } else if source.returns(Returns::Pairs)
            && local.is_unpacked
            && self.parts_are_only_read(each)
        {
            let (pairs, parts) = self.pairs(source, as_iterator);
            return (pairs, Items::Pairs(parts));
        } else if source.returns(Returns::Pairs) {
            (self.owned_pairs(source), Matched::Temporary)
        } else if self.holds_substrings(source) {
            let pieces = self.substrings(source);
            if is_borrowed {
                (pieces, Matched::Reference(Form::Slice))
            } else {
                (pieces.dot(quote!(map(String::from))), Matched::Temporary)
            }
        } else if let Some(literals) = self.literal_strings(source) {
            (into_iterator(literals), Matched::Reference(Form::Slice))
        } else if is_borrowed || local.ty.is_copy() && !local.usage.is_mutable {
            let list = self.expr(source);
            (
                if as_iterator { list.dot(quote!(iter())) } else { list.reference() },
                reference_to(&local.ty),
            )
        } else {
            (
                self.expr(source).dot(if local.ty.is_copy() {
                    quote!(iter().copied())
                } else {
                    quote!(iter().cloned())
                }),
                Matched::Temporary,
            )
        };
        (items, Items::Whole(matched))
    }

    /// Whether the loop takes nothing from its item by moving, so that references to its parts do.
    fn parts_are_only_read(&self, each: &For) -> bool {
        let local = &self.function[each.local];
        local.ty.is_copy() || local.usage.mode == Mode::Borrowed
    }

    /// The items of `enumerate`, `zip` or `items`, and how a pattern reaches their two parts.
    fn pairs(&mut self, expr: &Expr, as_iterator: bool) -> (Code, [Matched; 2]) {
        let Some(call) = expr.as_builtin() else { unreachable!("only a built-in gives pairs") };
        let mut list = |list: &Expr, as_iterator: bool| {
            if list.is_substrings() {
                return (self.substrings(list), Matched::Reference(Form::Slice));
            }
            let items = self.expr(list);
            (
                if as_iterator { items.dot(quote!(iter())) } else { items.reference() },
                reference_to(list.ty.inner().unwrap_or(&Type::ANY)),
            )
        };
        let (first, second) = match (call.spelling(), expr.args()) {
            (Spelling::Handwritten(Handwritten::Enumerate), [items]) => {
                ((Code::owned(quote!((0_i64..))), Matched::Temporary), list(items, false))
            }
            (Spelling::Handwritten(Handwritten::Zip), [first, second]) => {
                (list(first, true), list(second, false))
            }
            (_, map) => {
                let (entries, mut parts) =
                    (self.raw_call(call, expr), map[0].ty.parts().map(reference_to));
                let parts = std::array::from_fn(|_| parts.next().unwrap_or(Matched::Temporary));
                return (
                    if as_iterator { entries.dot(quote!(into_iter())) } else { entries },
                    parts,
                );
            }
        };
        let other = second.0;
        (first.0.dot(quote!(zip(#other))), [first.1, second.1])
    }

    /// The same, as an iterator of owned tuples.
    pub(super) fn owned_pairs(&mut self, expr: &Expr) -> Code {
        let (pairs, parts) = self.pairs(expr, true);
        let types = expr.ty.inner().into_iter().flat_map(Type::parts);
        let owned = [quote!(a), quote!(b)].into_iter().zip(parts).zip(types).map(
            |((name, matched), ty)| {
                let form = match matched {
                    Matched::Temporary | Matched::Place => Form::Owned,
                    Matched::Reference(form) => form,
                    Matched::ReferenceToCopy => Form::Ref,
                };
                Code::new(name, form).value(ty, self.generator.program)
            },
        );
        pairs.dot(quote!(map(|(a, b)| (#(#owned),*))))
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
                let (all, count) = (
                    Code::owned(quote!(#from..#to)).binding(Precedence::Struct),
                    Literal::i64_unsuffixed(step),
                );
                if step == 1 { all } else { all.dot(quote!(step_by(#count))) }
            }
            (Some(-1), Some(end)) if end < i64::MAX => {
                let (from, to) =
                    (code::int(end + 1, false), self.owned(start, true).at_least(Precedence::Sum));
                Code::owned(quote!((#from..=#to).rev()))
            }
            _ => self.support(if range.is_checked { item::steps } else { item::count_by }, range),
        }
    }
}

/// How a pattern reaches a value of this type that it is given a reference to.
pub fn reference_to(ty: &Type) -> Matched {
    if ty.is_copy() { Matched::ReferenceToCopy } else { Matched::Reference(Form::Ref) }
}
