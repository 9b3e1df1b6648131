//! Places, such as `grid[y][x]`, and the operations that look in them or change them.

use super::body::Body;
use super::code::{Code, Form, Precedence};
use super::ident;
use crate::ir::{Arith, Expr, Mode, Op, RecordId, Type};
use crate::runtime::index::{Symbol, item, method};
use quote::{ToTokens, quote};

impl Body<'_, '_> {
    /// A variable, or an element or field of one. It is borrowed mutably if `is_changed`.
    pub(super) fn place(&mut self, expr: &Expr, is_changed: bool) -> Code {
        if let Some(code) = self.take_substitute(expr) {
            return code;
        }
        let (op, args) = match expr.as_op() {
            Some((
                op @ (Op::RequireSet(_) | Op::Item | Op::Field(_) | Op::Unwrap | Op::View),
                args,
            )) => (op, args),
            _ => return self.expr(expr),
        };
        let base = if args[0].is_substrings() {
            self.substrings(&args[0]).dot(quote!(collect::<Vec<_>>()))
        } else {
            self.place(&args[0], is_changed)
        };
        let either = |read: Symbol, change: Symbol| if is_changed { change } else { read };
        let part = match (op, &args[0].ty) {
            (Op::RequireSet(name), _) if expr.ty.is_copy() && !is_changed => {
                return self.try_call(item::need, [base, Code::text(name)], expr);
            }
            (Op::RequireSet(name), _) => {
                let borrow = ident(if is_changed { "as_mut" } else { "as_ref" });
                self.try_call(item::need, [base.dot(quote!(#borrow())), Code::text(name)], expr)
            }
            (Op::Field(field), Type::Record(id) | Type::Instance(id)) => {
                let form = if base.form == Form::Owned && matches!(args[0].ty, Type::Record(_)) {
                    Form::Owned
                } else {
                    Form::Place
                };
                return self.field(base, *id, *field).with_form(form);
            }
            (Op::Field(field), ty) => {
                let name = match ty.as_declared() {
                    Some(declared) => self.generator.names.declared[declared.id.0].fields[0]
                        [*field]
                        .to_token_stream(),
                    None => proc_macro2::Literal::usize_unsuffixed(*field).into_token_stream(),
                };
                let form = if base.form == Form::Owned { Form::Owned } else { Form::Place };
                return base.dot(name).with_form(form);
            }
            (Op::Unwrap, _) => return self.unwrap(base, expr, is_changed),
            (Op::View, _) => return self.view(base, &expr.ty, is_changed),
            (_, Type::Map(..)) if args[0].is(&Op::View) => self.host_entry(base, expr, is_changed),
            (_, Type::Dyn(_)) if !is_changed && text_key(&args[1]).is_some() => {
                let key = text_key(&args[1]).map(|key| self.argument(key));
                self.try_call_method(base, method::named, key, expr)
            }
            (_, Type::List(_)) if !expr.is_checked => {
                let (list, index) = (
                    base.at_least(Precedence::Postfix),
                    self.owned(&args[1], true).cast(quote!(usize)),
                );
                let form = if self.holds_substrings(&args[0]) { Form::Slice } else { Form::Place };
                return Code::new(quote!(#list[#index]), form);
            }
            (_, Type::List(_) | Type::Queue(_)) => {
                let index = self.value(&args[1]);
                let is_row = args[0]
                    .as_local()
                    .is_some_and(|local| self.function[local].usage.mode == Mode::Row);
                let method = if is_row {
                    either(method::cell, method::cell_mut)
                } else {
                    either(method::item, method::item_mut)
                };
                let item = self.try_call_method(base, method, [index], expr);
                if self.holds_substrings(&args[0]) {
                    return item.with_form(Form::StrRef);
                }
                item
            }
            (_, Type::Map(held, _)) if args[1].ty.is_dyn() && !held.is_dyn() => {
                let key = self.argument(&args[1]);
                let map = if is_changed { base.mutable_reference() } else { base.argument() };
                self.try_call(
                    either(item::lookup_dynamic, item::lookup_dynamic_mut),
                    [map, key],
                    expr,
                )
            }
            (_, Type::Map(..)) => {
                let key = self.untyped_expr(&args[1]).reference();
                self.try_call_method(base, either(method::value, method::value_mut), [key], expr)
            }
            _ => {
                let key = self.argument(&args[1]);
                self.try_call_method(
                    base,
                    either(method::element, method::element_mut),
                    [key],
                    expr,
                )
            }
        };
        part.with_form(Form::Ref)
    }

    pub(super) fn field(&mut self, base: Code, id: RecordId, field: usize) -> Code {
        self.generator.used_fields.insert((id, field));
        base.dot(self.generator.names.fields[id.0][field].to_token_stream()).with_form(Form::Place)
    }

    /// Looks up the second operand in the map that is the first, giving an `Option<&V>`.
    pub(super) fn find(&mut self, expr: &Expr) -> Code {
        let [map, key] = [&expr.args()[0], &expr.args()[1]];
        if let Some(found) = self.find_int(map, key) {
            return found;
        } else if let Some(key) = text_key(key).filter(|_| map.ty.is_dyn()) {
            let (map, key) = (self.expr(map), self.argument(key));
            return self.try_call_method(map, method::find_named, [key], expr);
        }
        let (map, key) =
            (self.expr(&expr.args()[0]), self.untyped_expr(&expr.args()[1]).reference());
        if expr.args()[0].ty.is_dyn() {
            self.try_call_method(map, method::find_key, [key], expr)
        } else if expr.is_checked {
            self.try_call(item::find_dynamic, [map.argument(), key], expr)
        } else {
            map.dot(quote!(get(#key)))
        }
    }

    /// Translates an [`Op::Take`].
    pub(super) fn take(&mut self, place: &Expr) -> Code {
        let (ty, program) = (&place.ty, self.generator.program);
        match place.as_op() {
            Some((op @ (Op::Item | Op::Find), [whole, key])) if whole.ty.is_dyn() => {
                let method = if *op == Op::Item { method::take_part } else { method::take_found };
                let (whole, key) = (self.place(whole, true), self.argument(key));
                return self.try_call_method(whole, method, [key], place);
            }
            Some((Op::Find, [map, key])) => {
                let (map, key) = (self.place(map, true), self.generic_reference(key));
                return map.dot(quote!(remove(#key)));
            }
            Some((Op::Item, [map, key])) if !crate::ir::has_empty_value(ty, &program.types) => {
                let (map, key) = (self.place(map, true), self.generic_reference(key));
                return self.try_call_method(map, method::take_value, [key], place);
            }
            _ => {}
        }
        let place = self.place(place, true);
        if let Type::Nullable(_) = ty {
            return place.dot(quote!(take()));
        }
        let (place, cases) = (
            place.mutable_reference(),
            program.declared(ty).map(|layout| &layout.definition.cases),
        );
        match cases.and_then(|cases| cases.iter().position(|case| case.fields.is_empty())) {
            Some(bare) => {
                let bare = self.construct(ty, bare, &[], &[]);
                Code::owned(quote!(std::mem::replace(#place, #bare)))
            }
            None => Code::owned(quote!(std::mem::take(#place))),
        }
    }

    /// Translates an [`Op::Modify`].
    pub(super) fn compound_assignment(&mut self, arith: Arith, args: &[Expr]) -> Code {
        let place = self.place(&args[0], true);
        if args[0].ty == Type::Int && matches!(arith, Arith::Add | Arith::Sub) {
            let function = if arith == Arith::Add { item::increase } else { item::decrease };
            let operands = [place.mutable_reference(), self.value(&args[1])];
            return self.call(function, operands);
        }
        match (&args[0].ty, args[1].as_op()) {
            (Type::IndexedStr, _) => {
                let more = self.argument(&args[1]);
                self.call_method(place, method::push_text, [more])
            }
            (Type::Queue(_), Some((Op::List, [item]))) => {
                let item = self.value(item);
                place.dot(quote!(push_back(#item)))
            }
            (Type::Queue(_), _) => {
                let more = self.value(&args[1]);
                place.dot(quote!(extend(#more)))
            }
            _ => self.modify(place, arith, &args[1]),
        }
    }

    /// Translates an [`Op::Update`].
    pub(super) fn update_entry(&mut self, arith: Arith, args: &[Expr]) -> Code {
        let place = self.place(&args[0], true);
        let (key, initial) = (self.untyped_expr(&args[1]).reference(), self.value(&args[2]));
        let slot = self.slot.clone();
        let change = self.modify(Code::new(quote!(#slot), Form::Ref), arith, &args[3]);
        self.call(
            item::update,
            [place.mutable_reference(), key, initial, Code::owned(quote!(|#slot| #change))],
        )
    }

    /// Translates an [`Op::Put`].
    pub(super) fn put(&mut self, expr: &Expr) -> Code {
        let args = expr.args();
        let place = self.place(&args[0], true);
        if args[0].ty.is_dyn() {
            let operands = [self.argument(&args[1]), self.value(&args[2])];
            self.try_call_method(place, method::set_element, operands, expr)
        } else {
            let (key, value) = (self.value(&args[1]), self.value(&args[2]));
            place.dot(quote!(insert(#key, #value)))
        }
    }
}

/// The string, if the key for a dynamic value is made of one. It can be looked up as it is.
pub fn text_key(key: &Expr) -> Option<&Expr> {
    key.operands_of(&Op::Convert).map(|args| &args[0]).filter(|text| text.ty == Type::Str)
}
