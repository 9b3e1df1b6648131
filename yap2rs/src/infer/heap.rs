//! Builds the operations on shared data: cells, arrays, objects and closures.
//!
//! An object literal or a closure is assumed to be an instance of a struct, as a map literal is in
//! [`super::records`]. The type of such a closure identifies its function, so calls of it are
//! direct:
//!
//! ```text
//! add = fn(x) { x + n }    =>    add = new(n)
//! add(1)                         call add(1, field(add))
//! ```
//!
//! If the value meets one of another type, its struct is demoted, and the next attempt allocates it
//! as a table or a dynamic function. A table has one type for all its values, as an array has. A
//! struct is never converted after allocation, because all its holders must see the
//! same object. Whatever makes shared data dynamic must therefore call [`Builder::make_dynamic`].

use super::builder::{Builder, into_array, never};
use super::sites::Origin;
use crate::builtins::Builtin;
use crate::hir::{self, Heap, Overflow, RecordId, Type};
use crate::ir::{self, Expr, Op};
use crate::source::Span;

impl Builder<'_, '_> {
    pub(super) fn heap(&mut self, heap: &Heap, mut args: Vec<Expr>, span: Span) -> Expr {
        match heap {
            Heap::NewCell(_) | Heap::NewArray => {
                let site = self.site(if let Heap::NewCell(number) = heap {
                    Origin::Cell(*number)
                } else {
                    Origin::Array(span)
                });
                args.iter().for_each(|arg| self.inference.widen_site(site, &arg.ty));
                let args = args.into_iter().map(|arg| self.convert_for_site(site, arg)).collect();
                Expr::op(
                    Op::New,
                    args,
                    if *heap == Heap::NewArray { Type::Array(site) } else { Type::Cell(site) },
                    span,
                )
            }
            Heap::Get | Heap::Set => {
                let Some(site) = args[0].ty.site() else { return never(span) };
                match args.get_mut(1) {
                    Some(value) => *value = self.convert_for_site(site, value.take()),
                    None => return Expr::op(Op::LoadShared(None), args, self.held(site), span),
                }
                Expr::op(Op::StoreShared(None), args, Type::Unit, span)
            }
            Heap::NewObject { class, keys, general } => {
                match self.inference.records.of_instance(class.as_deref(), keys, None) {
                    Some(id) => self.instance_of(id, args, span),
                    None if self.inference.records.has_typed_tables() => {
                        let site = self.site(Origin::Array(span));
                        args.iter().for_each(|arg| self.inference.widen_site(site, &arg.ty));
                        let entry = |(key, value): (&String, Expr)| {
                            [Expr::text(key.clone(), span), self.convert_for_site(site, value)]
                        };
                        Expr::op(
                            Op::New,
                            keys.iter().zip(args).flat_map(entry).collect(),
                            Type::Table(site),
                            span,
                        )
                    }
                    None => {
                        let entries = keys
                            .iter()
                            .zip(args)
                            .flat_map(|(key, value)| [Expr::text(key.clone(), span), value]);
                        self.builtin(general, Overflow::Wrap, entries.collect(), span)
                    }
                }
            }
            Heap::Field(name, general) => self.field(name, general, args, span),
            Heap::Closure(id) => self.closure(*id, args, span),
            Heap::Call(general) => self.call_value(general, args, span),
            Heap::Native { name, text, builtin } => Expr::op(
                Op::Native(ir::Native { name: name.clone(), text, builtin }),
                args,
                Type::ANY,
                span,
            ),
        }
    }

    fn instance_of(&mut self, id: RecordId, values: Vec<Expr>, span: Span) -> Expr {
        let values = values
            .into_iter()
            .enumerate()
            .map(|(field, value)| self.convert_for_field(id, field, value))
            .collect();
        Expr::op(Op::New, values, Type::Instance(id), span)
    }

    /// Reads a field, or sets it if there is a second operand.
    fn field(
        &mut self,
        name: &str,
        general: &'static Builtin,
        mut args: Vec<Expr>,
        span: Span,
    ) -> Expr {
        if general.on_null.is_some_and(|message| !self.require_non_null(&mut args, message, span)) {
            return never(span);
        }
        let Type::Instance(id) = args[0].ty else {
            args.insert(1, Expr::text(name.to_owned(), span));
            return self.builtin(general, Overflow::Wrap, args, span);
        };
        let records = &self.inference.records;
        let Some(field) = records.field(id, name).filter(|_| records.closure(id).is_none()) else {
            return self.demote(&args[0]);
        };
        if let Some(value) = args.get_mut(1) {
            self.note_change(id, field);
            *value = self.convert_for_field(id, field, value.take());
            return Expr::op(Op::StoreShared(Some(field)), args, Type::Unit, span);
        }
        let ty = self.field_type(id, field);
        Expr::op(
            if self.inference.records.is_changed(id, field) {
                Op::LoadShared(Some(field))
            } else {
                Op::Field(field)
            },
            args,
            ty,
            span,
        )
    }

    /// Builds a closure: a struct of the captured values if possible, and otherwise a dynamic
    /// function.
    fn closure(&mut self, id: hir::FunctionId, captured: Vec<Expr>, span: Span) -> Expr {
        let function = &self.inference.program.functions[id.0];
        let arity = function.params.len() - captured.len();
        let name = format!("{}_closure", function.item.name);
        if let Some(shape) = self.inference.records.of_instance(
            Some(&name),
            &function.vars[arity..function.params.len()],
            Some(id),
        ) {
            return self.instance_of(shape, captured, span);
        }
        let key = std::iter::repeat_n(Type::ANY, arity)
            .chain(captured.iter().map(|value| super::calls::erase_kinds(&value.ty)));
        let instance = self.inference.instance(id, key.collect(), &[], Some((self.instance, span)));
        self.callees.push(instance);
        let result = self.result_of(instance);
        self.make_dynamic(&result);
        let params = self.inference.instances[instance].params.clone();
        let captured = self.coerce_all(captured, &params[arity..]);
        Expr::op(Op::Closure(ir::FunctionId(instance)), captured, Type::ANY, span)
    }

    /// Builds a call of a function value. It is a direct call if the value's type identifies the
    /// function, and otherwise a call of `general`.
    fn call_value(&mut self, general: &'static Builtin, mut args: Vec<Expr>, span: Span) -> Expr {
        if general.on_null.is_some_and(|message| !self.require_non_null(&mut args, message, span)) {
            return never(span);
        }
        let known = if let Type::Instance(shape) = args[0].ty {
            self.inference.records.closure(shape).zip(Some(shape))
        } else {
            None
        };
        let Some((id, shape)) = known else {
            return self.builtin(general, Overflow::Wrap, args, span);
        };
        let (params, captured) = (
            self.inference.program.functions[id.0].params.len(),
            self.inference.records.field_count(shape),
        );
        if args.len() - 1 != params - captured {
            let message = format!(
                "wrong number of arguments. want={}. got={}",
                params - captured,
                args.len() - 1
            );
            self.discard(args);
            return self.stop(message, span);
        }
        let [mut closure] = into_array(args.drain(..1).collect());
        // The captured values are read after the arguments, which may assign the variable that
        // holds the closure.
        if !closure.is_pure() || closure.height > 2 {
            self.spill(&mut closure);
        }
        args.extend((0..captured).map(|field| {
            Expr::op(Op::Field(field), vec![closure.clone()], self.field_type(shape, field), span)
        }));
        if args.iter().any(|arg| arg.ty == Type::Never) {
            never(span)
        } else {
            self.call(id, args, span)
        }
    }

    /// Makes values of this type usable as dynamic values without a copy, by demoting their record
    /// and making the elements of their sites dynamic.
    pub(super) fn make_dynamic(&mut self, ty: &Type) {
        self.inference.records.demote(ty);
        ty.walk(&mut |part| {
            part.site().into_iter().for_each(|site| self.inference.widen_site(site, &Type::ANY))
        });
    }
}
