//! Reads, converts and passes the host's values. `optimize::host` has said where.

use crate::codegen::body::Body;
use crate::codegen::code::{Code, Form, Precedence};
use crate::codegen::types::is_passed_in_parts;
use crate::ir::{Expr, Op, Type};
use crate::runtime::index::{feature, item, method};
use crate::source::Span;
use crate::types::Host;
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};

impl Body<'_, '_> {
    /// Translates an [`Op::View`] of `held`. What is to be changed is owned, and so needs no view.
    pub(in crate::codegen) fn view(&mut self, held: Code, ty: &Type, is_changed: bool) -> Code {
        match (ty, held.form) {
            (Type::Str | Type::List(_), _) if !is_changed => held.sliced(),
            (_, Form::Owned) => held.with_form(Form::Place),
            _ => held,
        }
    }

    /// Translates an [`Op::Load`].
    pub(in crate::codegen) fn load(&mut self, expr: &Expr) -> Code {
        let held = &expr.args()[0];
        let code = self.expr(held);
        let is_owned = matches!(expr.ty, Type::MaybeUnset(_));
        if !held.ty.is_read_in_place() || held.ty.as_host().is_some() {
            return self.loaded(code, &held.ty, expr.span);
        }
        let inner = held.ty.inner().unwrap_or(&held.ty);
        let option = match code.form {
            Form::OptionRef => code,
            _ if inner.as_rust_number().is_some() => {
                let widened = self.loaded(Code::owned(quote!(n)), inner, expr.span);
                let widen = Code::closure(quote!(n), widened.into_token_stream(), false);
                return code.dot(quote!(map(#widen)));
            }
            _ => code.dot(quote!(as_ref())),
        };
        let value = Code::new(quote!(value), Form::Ref);
        let (value, form) = match inner.as_rust_number() {
            Some(_) => (self.loaded(value, inner, expr.span), Form::Owned),
            None if is_owned => {
                (value.sliced().value(&inner.seen_by_yap(), self.generator.program), Form::Owned)
            }
            None => (value.sliced(), Form::OptionSlice),
        };
        option.dot(quote!(map(|value| #value))).with_form(form)
    }

    /// An owned value of YAP's, from one of the host type `ty` in any form.
    fn loaded(&mut self, held: Code, ty: &Type, span: Span) -> Code {
        match ty.as_rust_number().map(|number| (number, held.clone().operand())) {
            _ if !ty.has_host_part() => held.value(ty, self.generator.program),
            Some((number, value)) if number.is_float() => Code::owned(quote!(f64::from(#value))),
            Some((number, value)) if number.name() == "isize" => value.cast(quote!(i64)),
            Some((number, value)) if !number.can_exceed_int() => {
                Code::owned(quote!(i64::from(#value)))
            }
            Some((_, value)) => {
                let number = self.call(item::widen, [value]);
                self.check(number, span)
            }
            None => {
                let (load, shape) = (self.generator.rt(item::load), self.generator.shape(ty));
                let is_borrowed_inside = held.form == Form::OptionRef;
                let held =
                    if is_borrowed_inside { held.dot(quote!(cloned())) } else { held }.reference();
                self.check(Code::owned(quote!(#load::<#shape, _>(#held))), span)
            }
        }
    }

    /// Translates an [`Op::Save`].
    pub(in crate::codegen) fn save(&mut self, expr: &Expr) -> Code {
        let value = self.value(&expr.args()[0]);
        // A `String` is what the host owns, and a literal takes the type that it is given for.
        if expr.is_checked { self.saved(value, &expr.ty, expr.span) } else { value }
    }

    /// A value of the host type `ty`, from an owned one of YAP's.
    fn saved(&mut self, value: Code, ty: &Type, span: Span) -> Code {
        let result = match (ty.as_rust_number(), self.generator.ty(ty)) {
            _ if !ty.has_host_part() => return value,
            (Some(number), _) if number.is_float() => self.call(item::to_f32, [value]),
            (Some(_), target) => {
                let from_int = self.generator.method(method::from_int);
                Code::owned(quote!(#target::#from_int(#value)))
            }
            (None, target) => {
                let (save, shape) = (self.generator.rt(item::save), self.generator.shape(ty));
                Code::owned(quote!(#save::<#shape, #target>(#value)))
            }
        };
        self.check(result, span)
    }

    /// The elements as YAP sees them, if `list` is the `Load` of a list of numbers.
    pub(in crate::codegen) fn loaded_numbers(&mut self, list: &Expr) -> Option<Code> {
        let held = &list.operands_of(&Op::Load)?[0];
        let item = held.ty.parts().next().filter(|_| matches!(list.ty, Type::List(_)))?;
        let (number, mut numbers) = (item.as_rust_number()?, self.expr(held).sliced());
        let widened = if number.can_exceed_int() {
            numbers = self.try_call(item::all_fit, [numbers], list);
            Code::owned(quote!(n as i64))
        } else {
            self.loaded(Code::owned(quote!(n)), item, list.span)
        };
        Some(numbers.dot(quote!(iter().map(|&n| #widened))))
    }

    /// The position of `wanted`, or -1, if `list` holds the host's strings or integers.
    pub(in crate::codegen) fn host_index_of(&mut self, list: &Expr, wanted: &Expr) -> Option<Code> {
        let is_text = *list.ty.inner()?.as_host()? == Host::Text;
        let operands = [self.argument(list), self.argument(wanted)];
        Some(self.call(if is_text { item::index_of_text } else { item::index_of_int }, operands))
    }

    /// Looks up a key that may not fit, if the keys of the map are one of Rust's integers.
    pub(in crate::codegen) fn find_int(&mut self, map: &Expr, key: &Expr) -> Option<Code> {
        map.ty.parts().next()?.as_rust_number()?;
        let (map, key) = (self.expr(map), self.value(key));
        Some(self.call_method(map, method::find_int, [key]))
    }

    /// Builds `map[key]` for the host's map.
    pub(in crate::codegen) fn host_entry(
        &mut self,
        map: Code,
        entry: &Expr,
        is_changed: bool,
    ) -> Code {
        let key = self.host_key(&entry.args()[1]);
        self.try_call_method(
            map,
            if is_changed { method::value_at_mut } else { method::value_at },
            [key],
            entry,
        )
    }

    /// A key of the host's map, which an error may have to show.
    pub(in crate::codegen) fn host_key(&mut self, key: &Expr) -> Code {
        self.generator.support.want(method::show);
        self.generator.note_shown(&key.ty.seen_by_yap());
        if key.ty.has_host_part() {
            self.generator.support.want(feature::RustNumbers);
        }
        self.untyped_expr(key).reference()
    }

    /// Calls a function of the host, whose `Err` becomes an error at the call.
    pub(in crate::codegen) fn host_call(&mut self, path: &str, call: &Expr) -> Code {
        let is_inout = |arg: &Expr| arg.is(&Op::BorrowMut) || arg.is(&Op::Lend);
        let pass =
            |arg: &Expr| if is_inout(arg) { self.value(arg) } else { self.as_parameter(arg) };
        let args: Vec<Code> = call.args().iter().map(pass).collect();
        let (path, from_host, result) = (
            self.generator.host_path(path),
            self.generator.rt(item::from_host),
            self.generator.ty(&call.ty),
        );
        self.with_lent(call.args(), args, |body, args| {
            body.check(Code::owned(quote!(#from_host::<#result>(#path(#(#args),*)))), call.span)
        })
    }

    /// A value in the type that [`Generator::parameter`](crate::codegen::Generator::parameter) gives.
    fn as_parameter(&mut self, value: &Expr) -> Code {
        let is_number = |ty: &Type| ty.without_null().as_rust_number().is_some();
        if !is_passed_in_parts(&value.ty) && !is_number(&value.ty) {
            return self.argument(value);
        }
        let code = self.expr(value);
        self.parameter_of(code, &value.ty)
    }

    fn parameter_of(&mut self, value: Code, ty: &Type) -> Code {
        match ty {
            _ if ty.without_null().as_rust_number().is_some() => match value.form {
                Form::OptionRef => value.dot(quote!(copied())),
                _ => value.operand(),
            },
            _ if !is_passed_in_parts(ty) => value.borrowed(ty, self.generator.program),
            Type::Tuple(parts) => {
                let part = |(index, part): (usize, &Type)| {
                    let index = Literal::usize_unsuffixed(index);
                    self.parameter_of(Code::new(quote!(parts.#index), Form::Place), part)
                };
                let (parts, whole): (Vec<Code>, _) =
                    (parts.iter().enumerate().map(part).collect(), value.reference());
                Code::owned(quote!(match #whole { parts => (#(#parts),*) }))
                    .binding(Precedence::Struct)
            }
            Type::Nullable(inner) => {
                let option =
                    if value.form == Form::OptionRef { value } else { value.dot(quote!(as_ref())) };
                let inner = self.parameter_of(Code::new(quote!(value), Form::Ref), inner);
                if inner.to_token_stream().to_string() == "value" {
                    option
                } else {
                    option.dot(quote!(map(|value| #inner)))
                }
            }
            _ => value.reference(),
        }
    }

    /// Makes a call with `args`, which are the translations of `operands`. The place of each
    /// [`Op::Lend`] among them is converted for the call, and converted back even after an error.
    pub(in crate::codegen) fn with_lent(
        &mut self,
        operands: &[Expr],
        mut args: Vec<Code>,
        call: impl FnOnce(&mut Self, Vec<Code>) -> Code,
    ) -> Code {
        if !operands.iter().any(|operand| operand.is(&Op::Lend)) {
            return call(self, args);
        }
        let (mut names, mut given) = (Vec::new(), Vec::new());
        let (mut before, mut after) = (TokenStream::new(), TokenStream::new());
        for (operand, arg) in operands.iter().zip(&mut args) {
            let name = self.scoped_name("argument");
            // A variable that holds a `&mut` would be moved into the tuple.
            let is_variable = operand
                .changed_place()
                .or(operand.args().first().and_then(Expr::changed_place))
                .is_some()
                && arg.to_token_stream().into_iter().count() == 1;
            let original = std::mem::replace(arg, Code::owned(quote!(#name)));
            given.push(if is_variable { quote!(&mut *#original) } else { quote!(#original) });
            if let Some([borrow]) = operand.operands_of(&Op::Lend) {
                let (copy, span) = (self.scoped_name("copy"), operand.span);
                let seen = self.loaded(Code::new(quote!(#name), Form::MutRef), &borrow.ty, span);
                let passed = self.saved(seen, &operand.ty, span);
                let changed = self.loaded(Code::owned(quote!(#copy)), &operand.ty, span);
                let kept = self.saved(changed, &borrow.ty, span);
                before.extend(quote!(let mut #copy = #passed;));
                after.extend(quote!(*#name = #kept;));
                *arg = Code::owned(quote!(&mut #copy));
            }
            names.push(name);
        }
        let (result, call) = (self.scoped_name("result"), call(self, args));
        let (form, (call, is_tried)) = (call.form, call.without_try());
        let last = is_tried.then(|| quote!(?));
        let whole = quote!(match (#(#given,)*) { (#(#names,)*) => { #before let #result = #call; #after #result #last } });
        Code::new(whole, form).binding(Precedence::Struct)
    }
}
