//! Shared data: cells, arrays, instances and closures.

use super::body::Body;
use super::code::{Code, Form};
use super::ident;
use crate::builtins::{Passing, Returns, Spelling};
use crate::ir::{Expr, FunctionId, Mode, Native, Op, Type};
use crate::runtime::index::{item, method};
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};

impl Body<'_, '_> {
    /// Translates an [`Op::New`], which allocates an array, a cell or an instance.
    pub(super) fn new_shared(&mut self, expr: &Expr) -> Code {
        let program = self.generator.program;
        #[cfg(feature = "yeep")]
        if let Type::Table(_) = expr.ty {
            return self.new_table(expr);
        }
        let values: Vec<Code> = expr
            .args()
            .iter()
            .enumerate()
            .map(|(index, arg)| {
                self.owned(
                    arg,
                    index == 0 && expr.ty.site().is_some() && !matches!(arg.ty, Type::Nullable(_)),
                )
            })
            .collect();
        let made = match expr.ty {
            Type::Array(site) => {
                let (array, item) = (self.generator.import(item::Array), &program.sites[site.0]);
                let item = (values.is_empty() || matches!(item, Type::Nullable(_)))
                    .then(|| self.generator.ty(item))
                    .into_iter();
                return Code::owned(if values.is_empty() {
                    quote!(#array #(::<#item>)*::default())
                } else {
                    quote!(#array #(::<#item>)*::from(vec![#(#values),*]))
                });
            }
            Type::Cell(site) if matches!(program.sites[site.0], Type::Nullable(_)) => {
                let cell = self.generator.cell(&program.sites[site.0]);
                quote!(<#cell>::from(#(#values)*))
            }
            Type::Cell(site) => self.in_cell(&program.sites[site.0], &values[0]),
            Type::Instance(id) => {
                self.generator.built_records.insert(id);
                self.generator.used_records.insert(id);
                let record = &program.records[id.0];
                let field = |(index, value): (usize, &Code)| {
                    let name = self.generator.names.fields[id.0][index].clone();
                    let value = if record.changed.contains(&index) {
                        self.in_cell(&record.fields[index].1, value)
                    } else {
                        value.to_token_stream()
                    };
                    if name == value.to_string() { value } else { quote!(#name: #value) }
                };
                let fields: Vec<TokenStream> = values.iter().enumerate().map(field).collect();
                let name = &self.generator.names.records[id.0];
                quote!(#name { #(#fields),* })
            }
            Type::Never
            | Type::Unit
            | Type::Int
            | Type::Float
            | Type::Number
            | Type::Decimal
            | Type::Date
            | Type::Bool
            | Type::Str
            | Type::List(_)
            | Type::Map(..)
            | Type::Record(_)
            | Type::Dyn(_)
            | Type::MaybeUnset(_)
            | Type::Sized(_)
            | Type::Null
            | Type::Nullable(_)
            | Type::Host(_)
            | Type::IndexedStr
            | Type::Queue(_)
            | Type::Table(_)
            | Type::Memory
            | Type::Tuple(_)
            | Type::Declared(_) => unreachable!("only shared data is made with `New`"),
        };
        self.generator.outside_imports.insert("std::rc::Rc");
        Code::owned(quote!(Rc::new(#made)))
    }

    #[cfg(feature = "yeep")]
    fn new_table(&mut self, expr: &Expr) -> Code {
        let entry = |entry: &[Expr]| {
            let (name, value) = (self.expr(&entry[0]), self.owned(&entry[1], true));
            quote!((#name, #value))
        };
        let entries: Vec<TokenStream> = expr.args().chunks(2).map(entry).collect();
        let (table, program) = (self.generator.import(item::Table), self.generator.program);
        if let Some(site) = expr.ty.site().filter(|_| entries.is_empty()) {
            let item = self.generator.ty(&program.sites[site.0]);
            return Code::owned(quote!(#table::<#item>::default()));
        }
        let with_names = self.generator.method(method::with_names);
        Code::owned(quote!(#table::#with_names([#(#entries),*])))
    }

    /// Translates a comparison or a built-in that only looks at a string in a cell, with no copy of
    /// the string. The cell is borrowed meanwhile, so no operand may run any of the program.
    pub(super) fn inspecting(&mut self, expr: &Expr, is_typed: bool) -> Option<Code> {
        let (op @ (Op::Compare(_) | Op::Builtin(_)), args) =
            expr.as_op().filter(|_| expr.effects.has_side_effects)?
        else {
            return None;
        };
        let is_load = |(index, arg): &(usize, &Expr)| {
            matches!(arg.as_op(), Some((Op::LoadShared(_), _)))
                && arg.ty == Type::Str
                && op.passing(*index, arg) == Passing::Borrow
                && (*index == 0 || !arg.effects.can_fail)
        };
        let (_, load) = args.iter().enumerate().find(is_load)?;
        let is_small = expr.ty.is_copy()
            || expr.returns(Returns::Slice)
            || expr.returns(Returns::Owned) && expr.ty == Type::Str;
        if !is_small
            || self.has_substitute(load)
            || expr.any(&|part| part.is_call() || part.moves())
        {
            return None;
        }
        let (cell, text) = (self.cell_of(load), self.scoped_name("text"));
        self.substitute(load, Code::new(quote!(#text), Form::Slice));
        let result = self.expr_typed_if(expr, is_typed).value(&expr.ty, self.generator.program);
        Some(self.call_method(
            cell,
            method::inspect_text,
            [Code::closure(quote!(#text), result.into_token_stream(), false)],
        ))
    }

    /// The cell that a load, a store or an append goes to.
    fn cell_of(&mut self, access: &Expr) -> Code {
        let (holder, code) = (&access.args()[0], self.expr(&access.args()[0]));
        match (access.as_op(), &holder.ty) {
            (
                Some((
                    Op::LoadShared(Some(field))
                    | Op::StoreShared(Some(field))
                    | Op::AppendShared(Some(field))
                    | Op::TakeShared(Some(field)),
                    _,
                )),
                Type::Instance(id),
            ) => self.field(code, *id, *field),
            _ => code,
        }
    }

    /// Wraps a value in the cell type that suits `ty`.
    fn in_cell(&mut self, ty: &Type, value: &Code) -> TokenStream {
        let cell = self.generator.cell_name(ty);
        if ty.is_copy() { quote!(#cell::new(#value)) } else { quote!(#cell::from(#value)) }
    }

    /// Translates a load from, a store to or an append to a cell or a mutable field of an instance.
    pub(super) fn access(&mut self, expr: &Expr) -> Code {
        let (args, cell) = (expr.args(), self.cell_of(expr));
        if let Some((Op::AppendShared(_), [_, added])) = expr.as_op() {
            let added = self.argument(added);
            return self.call_method(cell, method::append_text, [added]);
        }
        match args.get(1).map(|value| (value.ty.is_copy(), self.value(value))) {
            Some((true, value)) => cell.dot(quote!(set(#value))),
            Some((false, value)) => self.call_method(cell, method::store, [value]),
            None if expr.ty.is_copy() => cell.dot(quote!(get())),
            None if matches!(expr.as_op(), Some((Op::TakeShared(_), _))) => {
                self.call_method(cell, method::take_out, [])
            }
            None => self.call_method(cell, method::fetch, []),
        }
    }

    /// A function as a dynamic value. The Rust closure passes it the call's arguments, and then the
    /// captured values.
    pub(super) fn closure(&mut self, id: FunctionId, captured: &[Expr]) -> Code {
        let (program, function) = (self.generator.program, &self.generator.program[id]);
        let arity = function.params.len() - captured.len();
        let pass = |(index, &param): (usize, &crate::ir::LocalId)| {
            let number =
                Literal::usize_unsuffixed(if index < arity { index } else { index - arity });
            let place = Code::new(
                if index < arity { quote!(args[#number]) } else { quote!(captured.#number) },
                Form::Place,
            );
            if function[param].usage.mode == Mode::Owned {
                place.value(&function[param].ty, program)
            } else {
                place.argument()
            }
        };
        let takes_depth = self.generator.facts.functions[id.0].takes_depth;
        let args: Vec<Code> = function
            .params
            .iter()
            .enumerate()
            .map(pass)
            .chain(takes_depth.then(|| Code::owned(quote!(depth))))
            .collect();
        let call = self.generator.invocation(id, args);
        let object = self.generator.ty(&Type::ANY);
        let body = if function.result == Type::Unit {
            quote!({ #call; #object::Null })
        } else if function.result.is_dyn() {
            quote!(#call)
        } else {
            quote!(#object::from(#call))
        };
        let used = |is_used: bool, name: &str| ident(if is_used { name } else { "_" });
        let params = [
            used(!captured.is_empty(), "captured"),
            used(arity > 0, "args"),
            used(takes_depth, "depth"),
        ];
        let captured: Vec<Code> = captured.iter().map(|value| self.owned(value, true)).collect();
        let operands = [
            Literal::usize_unsuffixed(arity).into_token_stream(),
            quote!((#(#captured,)*)),
            quote!(|#(#params),*| #body),
        ];
        self.call(
            item::closure,
            [Code::text(&function.item.text)].into_iter().chain(operands.map(Code::owned)),
        )
    }

    /// A built-in as a dynamic value.
    pub(super) fn native(&mut self, native: &Native) -> Code {
        let Some(Spelling::Function(function)) =
            native.builtin.overloads.last().map(|general| general.spelling())
        else {
            unreachable!("a built-in that can be a value has a function for dynamic operands")
        };
        let function = self.generator.rt(function);
        self.call(
            item::builtin,
            [Code::text(native.text), Code::text(&native.name), Code::owned(function)],
        )
    }
}
