//! Shared data, and the operations that front ends define.

use super::body::Body;
use super::code::{Code, Form, Precedence, punctuation};
use super::facts::is_loose;
use super::ident;
use crate::hir::{Action, Gives, Takes};
use crate::ir::{Expr, FunctionId, Mode, Native, Op, Routine, Type};
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};

impl Body<'_, '_> {
    pub(super) fn new_shared(&mut self, expr: &Expr) -> Code {
        let program = self.unit.program;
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
                let (array, item) = (self.unit.import("Array"), &program.sites[site.0]);
                let item = (values.is_empty() || matches!(item, Type::Nullable(_)))
                    .then(|| self.unit.ty(item))
                    .into_iter();
                return Code::owned(if values.is_empty() {
                    quote!(#array #(::<#item>)*::default())
                } else {
                    quote!(#array #(::<#item>)*::from(vec![#(#values),*]))
                });
            }
            Type::Cell(site) if matches!(program.sites[site.0], Type::Nullable(_)) => {
                let cell = self.unit.cell(&program.sites[site.0]);
                quote!(<#cell>::from(#(#values)*))
            }
            Type::Cell(site) => self.in_cell(&program.sites[site.0], &values[0]),
            Type::Instance(id) => {
                self.unit.built_records.insert(id);
                self.unit.used_records.insert(id);
                let record = &program.records[id.0];
                let field = |(index, value): (usize, &Code)| {
                    let name = self.unit.names.fields[id.0][index].clone();
                    let value = if record.changed.contains(&index) {
                        self.in_cell(&record.fields[index].1, value)
                    } else {
                        value.to_token_stream()
                    };
                    if name == value.to_string() { value } else { quote!(#name: #value) }
                };
                let fields: Vec<TokenStream> = values.iter().enumerate().map(field).collect();
                let name = &self.unit.names.records[id.0];
                quote!(#name { #(#fields),* })
            }
            _ => unreachable!("only shared data is made with `New`"),
        };
        self.unit.std_imports.insert("std::rc::Rc");
        Code::owned(quote!(Rc::new(#made)))
    }

    fn in_cell(&mut self, ty: &Type, value: &Code) -> TokenStream {
        let cell = self.unit.cell_name(ty);
        if ty.is_copy() { quote!(#cell::new(#value)) } else { quote!(#cell::from(#value)) }
    }

    /// Reads a cell or a field that changes, or sets it if there is a second operand.
    pub(super) fn access(&mut self, field: Option<usize>, expr: &Expr) -> Code {
        let (args, mut cell) = (expr.args(), self.expr(&expr.args()[0]));
        if let (Some(field), Type::Instance(id)) = (field, &args[0].ty) {
            cell = self.field(cell, *id, field);
        }
        if let Some(added) = appended(field, args) {
            let added = self.argument(&added);
            return self.send(cell, "append_text", [added]);
        }
        match args.get(1).map(|value| (value.ty.is_copy(), self.value(value))) {
            Some((true, value)) => cell.dot(quote!(set(#value))),
            Some((false, value)) => self.send(cell, "store", [value]),
            None if expr.ty.is_copy() => cell.dot(quote!(get())),
            None => self.send(cell, "fetch", []),
        }
    }

    pub(super) fn closure(&mut self, id: FunctionId, captured: &[Expr]) -> Code {
        let (program, function) = (self.unit.program, &self.unit.program[id]);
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
        let takes_depth = self.unit.facts.functions[id.0].takes_depth;
        let args: Vec<Code> = function
            .params
            .iter()
            .enumerate()
            .map(pass)
            .chain(takes_depth.then(|| Code::owned(quote!(depth))))
            .collect();
        let call = self.unit.invocation(id, args);
        let object = self.unit.ty(&Type::ANY);
        let body = match function.result {
            Type::Unit => quote!({ #call; #object::Null }),
            Type::Dyn(_) => quote!(#call),
            _ => quote!(#object::from(#call)),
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
            "closure",
            [Code::text(&function.item.text)].into_iter().chain(operands.map(Code::owned)),
        )
    }

    pub(super) fn native(&mut self, native: &Native) -> Code {
        let function = self.unit.rt(native.function());
        self.call(
            "builtin",
            [Code::text(native.text), Code::text(&native.name), Code::owned(function)],
        )
    }

    pub(super) fn routine(&mut self, routine: &Routine, expr: &Expr) -> Code {
        let (case, args) = (routine.case, expr.args());
        let code = match case.action {
            Action::Display(_) => return self.displayed(routine, expr).dot(quote!(to_string())),
            Action::Function(name) => {
                let mut operands = self.operands(routine, args, 0);
                operands
                    .extend(routine.is_call().then(|| Code::owned(self.depth.to_token_stream())));
                self.call(name, operands)
            }
            Action::Identical => {
                let operands = [self.expr(&args[0]).reference(), self.expr(&args[1]).reference()];
                self.call("identical", operands)
            }
            Action::Method(name) => {
                let (receiver, rest) = (self.expr(&args[0]), self.operands(routine, args, 1));
                self.send(receiver, name, rest)
            }
            Action::Consume(name) => {
                let (receiver, rest) =
                    (self.owned(&args[0], true), self.operands(routine, args, 1));
                self.send(receiver, name, rest)
            }
            Action::Std(name) => {
                let (receiver, method, rest) =
                    (self.expr(&args[0]), ident(name), self.operands(routine, args, 1));
                receiver.dot(quote!(#method(#(#rest),*)))
            }
            Action::Count(name) if case.gives == Gives::Bool => self.has_any(name, &args[0], true),
            Action::Count(name) => {
                let receiver = self.expr(&args[0]);
                let count = if args[0].ty == Type::Str {
                    receiver.dot(quote!(len()))
                } else {
                    self.send(receiver, name, [])
                };
                count.cast(self.unit.ty(&expr.ty))
            }
            Action::Infix(operator) => self.infix(operator, &args[0], &args[1]),
            Action::Prefix(operator) => {
                Code::prefix(punctuation(operator), self.owned(&args[0], true))
            }
            Action::Cast => self.owned(&args[0], true).cast(self.unit.ty(&expr.ty)),
            _ => unreachable!("inference has done what the other actions ask"),
        };
        let code = if expr.is_checked { self.check(code, expr.span) } else { code };
        let element = args
            .first()
            .and_then(|array| array.ty.site())
            .map(|site| &self.unit.program.sites[site.0]);
        match element.filter(|_| case.gives == Gives::MaybeElement) {
            Some(Type::Nullable(_)) => code.dot(quote!(flatten())),
            Some(Type::Dyn(_) | Type::Null) => code.dot(quote!(unwrap_or_default())),
            _ => code,
        }
    }

    fn infix(&mut self, operator: &str, left: &Expr, right: &Expr) -> Code {
        let (left, right) = if left.ty.is_dyn() {
            (self.expr(left).operand(), self.expr(right).operand())
        } else {
            (self.owned(left, is_loose(right)), self.value(right))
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

    /// Tests that a string, or what the method `count` counts, has items, or that it has none.
    pub fn has_any(&mut self, count: &'static str, subject: &Expr, expected: bool) -> Code {
        let receiver = self.expr(subject);
        if subject.ty == Type::Str {
            let test = receiver.dot(quote!(is_empty()));
            return if expected { Code::prefix(quote!(!), test) } else { test };
        }
        let (count, symbol) = (self.send(receiver, count, []), if expected { ">" } else { "==" });
        Code::infix(count, symbol, Precedence::Compare, Code::owned(quote!(0)))
    }

    /// Something that displays as the text that the routine gives.
    pub(super) fn displayed(&mut self, routine: &Routine, expr: &Expr) -> Code {
        let (Action::Display(name), operand) = (routine.case.action, &expr.args()[0]) else {
            unreachable!("the caller has checked")
        };
        let operand = if operand.ty == Type::Float {
            self.value(operand)
        } else {
            self.expr(operand).reference()
        };
        self.call(name, [operand])
    }

    fn operands(&mut self, routine: &Routine, args: &[Expr], skip: usize) -> Vec<Code> {
        let case = routine.case;
        let named = case.takes.iter().take_while(|takes| **takes != Takes::Rest).count();
        let mut operands: Vec<Code> = case.tag.map(Code::text).into_iter().collect();
        for (index, arg) in args.iter().enumerate().take(named).skip(skip) {
            let is_generic = matches!(case.action, Action::Function(_)) && index == 0;
            operands.push(if case.takes(index) == Takes::Element || arg.ty.is_copy() {
                self.owned(arg, is_generic && matches!(arg.ty, Type::Sized(_)))
            } else {
                self.argument(arg)
            });
        }
        if named < case.takes.len() {
            operands.push(Code::owned(match &args[named..] {
                [only] if only.root().is_some() => {
                    let only = self.argument(only);
                    quote!(std::slice::from_ref(#only))
                }
                rest => {
                    let rest: Vec<Code> = rest.iter().map(|arg| self.value(arg)).collect();
                    quote!(&[#(#rest),*])
                }
            }));
        }
        operands
    }
}

/// What a store adds to the string that its cell holds, if it only adds to it.
fn appended(field: Option<usize>, args: &[Expr]) -> Option<Expr> {
    let [cell, value] = args else { return None };
    let Some((Op::Format, [first, rest @ ..])) = value.as_op() else { return None };
    let Some((Op::Load(read), [source])) = first.as_op() else { return None };
    let is_own =
        *read == field && cell.as_local().is_some() && source.as_local() == cell.as_local();
    if !is_own
        || first.ty != Type::Str
        || rest.is_empty()
        || rest.iter().any(|part| part.any(&Expr::is_call))
    {
        return None;
    }
    Some(match rest {
        [only] if only.ty == Type::Str => only.clone(),
        _ => Expr::op(Op::Format, rest.to_vec(), Type::Str, value.span),
    })
}
