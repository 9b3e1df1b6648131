//! Conversions between the representations of a value.

use super::body::Body;
use super::code::{Code, Form, Precedence};
use crate::ir::{Conversion, Expr, Op, Type};
use crate::runtime::index::{feature, item, method};
use crate::source::Span;
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};

impl Body<'_, '_> {
    pub(super) fn convert(&mut self, operand: &Expr, expr: &Expr) -> Code {
        match (&operand.ty, &expr.ty) {
            (Type::MaybeUnset(from), Type::MaybeUnset(to)) => {
                let found = self.value(operand);
                let converted = self.converted(Code::owned(quote!(value)), from, to, expr.span);
                let convert = Code::closure(quote!(value), converted.into_token_stream(), false);
                found.dot(quote!(map(#convert)))
            }
            (Type::IndexedStr, _) => {
                let text = self.expr(operand);
                self.characters_of(text)
            }
            (Type::List(_), Type::Queue(_)) if operand.is(&Op::List) => {
                let (queue, items) = (self.generator.queue_type(), self.expr(operand));
                Code::owned(match operand.ty.inner().filter(|_| operand.args().is_empty()) {
                    Some(item) => {
                        let item = self.generator.ty(item);
                        quote!(#queue::<#item>::new())
                    }
                    None => quote!(#queue::from(#items)),
                })
            }
            (Type::Dyn(_), Type::Str) => {
                self.unary(operand, method::as_text, expr).with_form(Form::Slice)
            }
            _ if expr.is_view_of_operand() => {
                self.unary(operand, method::as_list, expr).with_form(Form::Slice)
            }
            (from, to) => {
                let value = self.expr_typed_if(
                    operand,
                    !from.is_copy()
                        || Conversion::is_structural(from, to)
                        || matches!(from, Type::Number | Type::Nullable(_)),
                );
                self.converted(value, from, to, expr.span)
            }
        }
    }

    /// An owned value of type `to`, made from a value of type `from` in any form.
    fn converted(&mut self, value: Code, from: &Type, to: &Type, span: Span) -> Code {
        let program = self.generator.program;
        // A sibling language converts only to `Object`, which may look like any other type here.
        let conversion = if program.rules.is_shared(to) {
            Conversion::Widen
        } else {
            Conversion::between(from, to)
        };
        match conversion {
            Conversion::Nothing => value.value(from, program),
            Conversion::NoValue => {
                let (never, ty) = (self.generator.rt(item::never), self.generator.ty(to));
                let value = value.operand();
                Code::owned(quote!(#never::<#ty>(#value)))
            }
            Conversion::Representation => {
                let name = match to {
                    Type::Str => return self.characters_of(value).value(to, program),
                    Type::IndexedStr => self.generator.rt(item::Text),
                    Type::Queue(_) => self.generator.queue_type(),
                    _ => quote!(Vec),
                };
                let is_lent = value.is_slice() && *from == Type::Str;
                let value = if is_lent { value.operand() } else { value.value(from, program) };
                Code::owned(quote!(#name::from(#value)))
            }
            Conversion::Widen if *to == Type::Decimal => self.decimal_from(value.operand()),
            Conversion::Narrow if *to == Type::Decimal => {
                let int = self.narrowed(value, from, &Type::Int, span);
                self.decimal_from(int)
            }
            Conversion::Widen => self.widened(value, from, to),
            Conversion::Narrow => self.narrowed(value, from, to, span),
            Conversion::Impossible(message) => {
                let (mismatch, ty, value) =
                    (self.generator.rt(item::mismatch), self.generator.ty(to), value.reference());
                self.check(Code::owned(quote!(#mismatch::<#ty>(#value, #message))), span)
            }
            Conversion::Unwrap(inner, to) => {
                let present = self.call(item::not_none, [value.value(from, program)]);
                let present = self.check(present, span).in_box(program.is_boxed_in_option(inner));
                self.converted(present, inner, to, span)
            }
            Conversion::Wrap(from, inner) => {
                let value = self.in_option(value, from, inner, span);
                Code::owned(quote!(Some(#value)))
            }
            Conversion::Optional(inner, wanted) => {
                let (option, name) = match from.is_dyn() {
                    true => (
                        self.call_method(value, method::unless_absent, []),
                        Code::new(quote!(value), Form::Ref),
                    ),
                    false => (
                        value.value(from, program),
                        Code::owned(quote!(value)).in_box(program.is_boxed_in_option(inner)),
                    ),
                };
                let converted = self.in_option(name, inner, wanted, span);
                if self.generator.is_embedded() && Conversion::may_fail(inner, wanted) {
                    return Code::owned(
                        quote!(match #option { Some(value) => Some(#converted), None => None }),
                    )
                    .binding(Precedence::Struct);
                }
                let convert = Code::closure(quote!(value), converted.into_token_stream(), false);
                option.dot(quote!(map(#convert)))
            }
            Conversion::List(item, wanted) => {
                let (items, form) = self.elements(value, from, method::as_list, span);
                let converted = self.converted(Code::new(quote!(item), form), item, wanted, span);
                self.collected(
                    items,
                    quote!(item),
                    converted,
                    Conversion::may_fail(item, wanted),
                    to,
                )
            }
            Conversion::Map(parts, wanted) => {
                let (entries, form) = self.elements(value, from, method::as_map, span);
                let key = self.converted(Code::new(quote!(key), form), parts[0], wanted[0], span);
                let value =
                    self.converted(Code::new(quote!(value), form), parts[1], wanted[1], span);
                let can_fail = parts
                    .iter()
                    .zip(wanted)
                    .any(|(part, wanted)| Conversion::may_fail(part, wanted));
                self.collected(
                    entries,
                    quote!((key, value)),
                    Code::owned(quote!((#key, #value))),
                    can_fail,
                    to,
                )
            }
            Conversion::Tuple(parts, wanted) => {
                let whole = value.value(from, program);
                let is_name = whole.to_token_stream().into_iter().count() == 1
                    && whole.to_token_stream().to_string().starts_with(char::is_alphabetic);
                let name = if is_name { whole.to_token_stream() } else { quote!(parts) };
                let part = |(index, (part, wanted)): (usize, (&Type, &Type))| {
                    let index = Literal::usize_unsuffixed(index);
                    self.converted(Code::owned(quote!(#name.#index)), part, wanted, span)
                };
                let parts: Vec<Code> = parts.iter().zip(wanted).enumerate().map(part).collect();
                match is_name {
                    true => Code::owned(quote!((#(#parts),*))),
                    false => Code::owned(quote!({ let parts = #whole; (#(#parts),*) }))
                        .binding(Precedence::Struct),
                }
            }
        }
    }

    /// The `&str` in an `rt::Text`.
    fn characters_of(&mut self, text: Code) -> Code {
        self.call_method(text, method::to_str, []).with_form(Form::Slice)
    }

    /// Converts a value that is to go into a `Some`.
    fn in_option(&mut self, value: Code, from: &Type, to: &Type, span: Span) -> Code {
        let converted = self.converted(value, from, to, span);
        if self.generator.program.is_boxed_in_option(to) {
            converted.boxed(to, self.generator.program)
        } else {
            converted
        }
    }

    /// An iterator over a collection, and the form of what it gives. `view` looks into a dynamic one.
    fn elements(
        &mut self,
        value: Code,
        ty: &Type,
        view: crate::runtime::index::Symbol,
        span: Span,
    ) -> (Code, Form) {
        if ty.is_dyn() {
            let collection = self.call_method(value, view, []);
            (self.check(collection, span).dot(quote!(iter())), Form::Ref)
        } else if matches!(value.form, Form::Owned | Form::Array) {
            (value.value(ty, self.generator.program).dot(quote!(into_iter())), Form::Owned)
        } else {
            (value.dot(quote!(iter())), Form::Ref)
        }
    }

    fn collected(
        &mut self,
        items: Code,
        params: TokenStream,
        item: Code,
        can_fail: bool,
        ty: &Type,
    ) -> Code {
        let ty = self.generator.ty(ty);
        if can_fail && self.generator.is_embedded() {
            let (item, error) = (item.into_result(), self.generator.import(item::Error));
            return items
                .dot(quote!(map(|#params| #item).collect::<Result<#ty, #error>>()))
                .tried();
        }
        let convert = Code::closure(params, item.into_token_stream(), false);
        items.dot(quote!(map(#convert).collect::<#ty>()))
    }

    /// Converts a value to a more general type, as `Value::from` does.
    fn widened(&mut self, value: Code, from: &Type, to: &Type) -> Code {
        let value = if value.is_slice() && *from == Type::Str {
            value.operand()
        } else {
            value.value(from, self.generator.program)
        };
        if !self.generator.program.rules.is_shared(to)
            && from.any(&|part| matches!(part, Type::Nullable(_)))
        {
            self.generator.support.want(feature::DynamicNone);
        }
        let name = self.generator.ty(to);
        Code::owned(match (from, to) {
            (Type::Int, Type::Number) => quote!(#name::Int(#value)),
            (_, Type::Number) => quote!(#name::Float(#value)),
            _ => quote!(#name::from(#value)),
        })
    }

    /// Checks a dynamic value, or an int-or-float, against a type.
    fn narrowed(&mut self, value: Code, from: &Type, to: &Type, span: Span) -> Code {
        let method = match (from, to) {
            (Type::Number, Type::Int) => method::only_int,
            (Type::Number, _) => method::only_float,
            (_, Type::Int) => method::as_int,
            (_, Type::Float) => method::as_float,
            (_, Type::Number) => method::as_number,
            (_, Type::Bool) => method::as_bool,
            _ => {
                let (method, to) = (self.generator.method(method::convert), self.generator.ty(to));
                return self.check(value.dot(quote!(#method::<#to>())), span);
            }
        };
        let result = self.call_method(value, method, []);
        self.check(result, span)
    }

    /// Translates an [`Op::ToFloat`](crate::ir::Op::ToFloat).
    pub(super) fn float_of(&mut self, number: &Expr, expr: &Expr) -> Code {
        match (&number.ty, number.ty.without_null()) {
            (Type::Int, _) => self.value(number).cast(quote!(f64)),
            (Type::Nullable(_), Type::Int) => self.expr(number).dot(quote!(map(|n| n as f64))),
            (Type::Nullable(_), _) => {
                let (ty, method) =
                    (self.generator.ty(&Type::Number), self.generator.method(method::to_f64));
                self.expr(number).dot(quote!(map(#ty::#method)))
            }
            _ => self.unary(number, method::to_f64, expr),
        }
    }
}
