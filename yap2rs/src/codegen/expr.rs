//! Expressions, apart from places, operators, built-in functions and text.

use super::body::Body;
use super::code::{self, Code, Form, Precedence, punctuation};
use super::facts::{bounds, is_empty_literal, is_recursion};
use super::ident;
use super::operators::Operands;
use crate::builtins::{Handwritten, Returns, Spelling};
use crate::ir::{Expr, ExprKind, FunctionId, Mode, Notation, Op, Type};
use crate::runtime::index::{Symbol, feature, item, method};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

impl Body<'_, '_> {
    /// Translates an expression in its cheapest [`Form`]. Literals state their type, as in `1_i64`.
    pub(super) fn expr(&mut self, expr: &Expr) -> Code {
        self.expr_typed_if(expr, true)
    }

    /// Like [`Self::expr`], for a context from which Rust infers the type.
    pub(super) fn untyped_expr(&mut self, expr: &Expr) -> Code {
        self.expr_typed_if(expr, false)
    }

    /// An owned value, where the context gives the type.
    pub(super) fn value(&mut self, expr: &Expr) -> Code {
        self.owned(expr, false)
    }

    /// An owned value. `is_typed` is as for [`Self::expr_typed_if`].
    pub(super) fn owned(&mut self, expr: &Expr, is_typed: bool) -> Code {
        if expr.as_text() == Some("") {
            return Code::owned(quote!(String::new()));
        } else if let Some(args) = expr
            .operands_of(&Op::Conditional)
            .filter(|args| !args[1..].iter().all(Expr::is_literal))
        {
            return self.conditional(args, &mut |body, side| body.owned(side, is_typed));
        } else if expr.is(&Op::Coalesce) && expr.any(&Expr::moves) {
            return self.coalesce(expr, false);
        }
        self.expr_typed_if(expr, is_typed).value(&expr.ty, self.generator.program)
    }

    /// A reference, for a parameter whose type is not generic.
    pub(super) fn argument(&mut self, expr: &Expr) -> Code {
        if expr.ty.is_copy() || self.generator.program.borrows_inside_option(&expr.ty) {
            self.borrow(expr)
        } else {
            self.untyped_expr(expr).argument()
        }
    }

    /// The value in exactly the type that a borrowed parameter has, such as `&str` or `Option<&T>`.
    pub(super) fn borrow(&mut self, expr: &Expr) -> Code {
        let program = self.generator.program;
        let form = Form::of_borrowed(&expr.ty, program);
        match expr.as_op().filter(|_| !expr.ty.is_copy()) {
            _ if expr.ty.is_copy() => self.value(expr),
            Some((Op::Null, _)) if program.borrows_inside_option(&expr.ty) => {
                Code::new(quote!(None), form)
            }
            Some((Op::Some, [value])) if program.borrows_inside_option(&expr.ty) => {
                let value = self.borrow(value);
                Code::new(quote!(Some(#value)), form)
            }
            Some((Op::Conditional, args))
                if args[1..].iter().all(|side| {
                    side.can_be_borrowed()
                        || side.is(&Op::Null)
                        || side
                            .operands_of(&Op::Some)
                            .is_some_and(|value| value[0].can_be_borrowed())
                }) =>
            {
                self.conditional(args, &mut Self::borrow)
            }
            _ => self.expr_typed_if(expr, expr.any(&is_empty_literal)).borrowed(&expr.ty, program),
        }
    }

    /// Whether the code for this very node has a `?`, which a closure could not hold.
    pub(super) fn is_tried(&self, node: &Expr) -> bool {
        self.generator.is_embedded()
            && (node.is_checked
                || node
                    .callee()
                    .is_some_and(|callee| self.generator.facts.functions[callee.0].returns_result))
    }

    fn constant_read(&mut self, id: FunctionId, ty: &Type) -> Code {
        let (program, name) =
            (self.generator.program, ident(&self.generator.names.functions[id.0]));
        if self.generator.facts.functions[id.0].returns_result {
            let error = self.generator.import(item::Error);
            return Code::new(quote!(#name.as_ref().map_err(#error::clone)), Form::Ref).tried();
        }
        let form = if !program.is_rust_const(id) {
            Form::Lazy
        } else if program.is_plain_data(ty) {
            Form::Owned
        } else {
            Form::Slice
        };
        Code::new(name.into_token_stream(), form)
    }

    /// Translates an expression. If `is_typed`, Rust can tell its type without any context.
    pub(super) fn expr_typed_if(&mut self, expr: &Expr, is_typed: bool) -> Code {
        if let Some(code) = self.take_substitute(expr).or_else(|| self.inspecting(expr, is_typed)) {
            return code;
        }
        let (op, args) = match &expr.kind {
            ExprKind::Int(value) if expr.notation == Notation::Hex => {
                return code::hex(*value, is_typed);
            }
            ExprKind::Int(value) if expr.notation == Notation::Character => {
                return code::character(*value as u8, &expr.ty);
            }
            ExprKind::Int(value) => {
                return if let Type::Sized(width) = expr.ty {
                    code::sized(*value, width, is_typed)
                } else {
                    code::int(*value, is_typed)
                };
            }
            ExprKind::Float(value) => return code::float(*value, is_typed),
            ExprKind::Bool(value) => return Code::owned(quote!(#value)),
            ExprKind::Str(text) => return Code::text(text),
            ExprKind::Local(local, moves) => return self.local(*local, *moves),
            ExprKind::Constant(id) => return self.constant_read(*id, &expr.ty),
            ExprKind::Op(op, args) => (op, args.as_slice()),
        };
        match op {
            Op::List | Op::Map => self.collection(expr, is_typed),
            Op::Record(fields) => self.record(expr, fields),
            Op::Some => {
                let is_boxed = matches!(&expr.ty, Type::Nullable(inner) if self.generator.program.is_boxed_in_option(inner));
                let value = if is_boxed {
                    self.boxed(&args[0], is_typed)
                } else {
                    self.owned(&args[0], is_typed)
                };
                Code::owned(quote!(Some(#value)))
            }
            Op::Tuple => {
                let parts: Vec<Code> = args.iter().map(|part| self.owned(part, is_typed)).collect();
                Code::owned(quote!((#(#parts),*)))
            }
            Op::Construct { case, fields } => self.construct(&expr.ty, *case, fields, args),
            Op::Conditional if !expr.borrowed_operands().is_empty() && !expr.any(&Expr::moves) => {
                self.conditional(args, &mut Self::borrow)
            }
            Op::Conditional => self.conditional(args, &mut |body, side| body.owned(side, is_typed)),
            Op::Coalesce => {
                self.coalesce(expr, !expr.borrowed_operands().is_empty() && !expr.any(&Expr::moves))
            }
            Op::Swap => {
                let (first, second) = (self.expr(&args[0]), self.expr(&args[1]));
                Code::owned(quote!(std::mem::swap(#first, #second)))
            }
            Op::SwapItems => {
                let operands = [
                    self.place(&args[0], true).mutable_reference(),
                    self.value(&args[1]),
                    self.value(&args[2]),
                ];
                self.try_call(item::swap, operands, expr)
            }
            Op::CaseField { .. } => unreachable!("the pattern of the arm has named the field"),
            Op::None | Op::Null => match &expr.ty {
                Type::Null => Code::owned(self.generator.ty(&expr.ty)),
                Type::Dyn(_) => {
                    let object = self.generator.ty(&expr.ty);
                    if self.generator.program.rules.is_shared(&expr.ty) {
                        return Code::owned(quote!(#object::Null));
                    }
                    self.generator.support.want(feature::DynamicNone);
                    Code::owned(quote!(#object::None))
                }
                Type::Nullable(inner) if is_typed => {
                    let (is_boxed, inner) = (
                        self.generator.program.is_boxed_in_option(inner),
                        self.generator.ty(inner),
                    );
                    let inner = if is_boxed { quote!(Box<#inner>) } else { inner };
                    Code::owned(quote!(None::<#inner>))
                }
                Type::Nullable(_)
                | Type::MaybeUnset(_)
                | Type::Never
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
                | Type::Tuple(_)
                | Type::Declared(_)
                | Type::Sized(_)
                | Type::Array(_)
                | Type::Cell(_)
                | Type::Instance(_)
                | Type::Host(_)
                | Type::IndexedStr
                | Type::Queue(_)
                | Type::Table(_)
                | Type::Memory => Code::owned(quote!(None)),
            },
            Op::IsNull if args[0].ty.is_dyn() => self.unary(&args[0], method::is_absent, expr),
            Op::IsNull => self.expr(&args[0]).dot(quote!(is_none())),
            Op::Not
                if expr.rules_out_none(true).is_some_and(|value| !value.ty.is_dyn())
                    && args[0].is(&Op::IsNull) =>
            {
                self.expr(&args[0].args()[0]).dot(quote!(is_some()))
            }
            Op::RequireNonNull(message) => {
                let value = self.expr(&args[0]);
                let is_taken = expr.ty.is_copy() || value.form == Form::Owned;
                let value = if is_taken { value.operand() } else { value.dot(quote!(as_ref())) };
                self.try_call(item::present, [value, Code::text(message)], expr)
                    .with_form(if is_taken { Form::Owned } else { Form::Ref })
            }
            Op::New => self.new_shared(expr),
            Op::LoadShared(_) | Op::StoreShared(_) | Op::AppendShared(_) | Op::TakeShared(_) => {
                self.access(expr)
            }
            Op::Closure(id) => self.closure(*id, args),
            Op::Native(native) => self.native(native),

            Op::Format => self.format(args),
            Op::Fixed(_) | Op::Pad(_) => self.format(std::slice::from_ref(expr)),
            Op::Print { newline } => self.print(args, *newline),
            Op::Call(id) => self.call_function(*id, expr),
            Op::Arith(arith, overflow) => self.arith(*arith, *overflow, expr),
            Op::Negate(_) if expr.ty != Type::Int => {
                Code::prefix(quote!(-), self.value(&args[0]).at_least(Precedence::Postfix))
            }
            Op::Negate(_) => self.int_method("neg", Operands::One(&args[0]), expr),
            Op::NonZero => {
                let divisor = self.owned(&args[0], args[0].is_literal());
                self.try_call(item::nonzero, [divisor], expr)
            }
            Op::Compare(compare) => self.compare(*compare, &args[0], &args[1], expr),
            Op::Not => match args[0].as_builtin() {
                Some(call) if call.overload.returns == Returns::Count => {
                    self.has_any(call, &args[0], false)
                }
                Some(call)
                    if args[0].is_checked
                        && call.spelling() == Spelling::Handwritten(Handwritten::ContainsKey) =>
                {
                    self.find(&args[0]).dot(quote!(is_none()))
                }
                _ => Code::prefix(quote!(!), self.value(&args[0])),
            },
            Op::And | Op::Or if bounds(expr).is_some() => self.range_test(expr),
            Op::And | Op::Or => self.logic(op, &logic_operands(expr, op)),
            Op::Convert => self.convert(&args[0], expr),
            Op::ToFloat => self.float_of(&args[0], expr),
            Op::AsKey => self.unary(&args[0], method::as_key, expr).with_form(Form::Ref),
            Op::Members => self.unary(&args[0], method::members, expr),
            Op::RequireSet(_) | Op::Item | Op::Field(_) | Op::Unwrap | Op::View => {
                self.place(expr, false)
            }
            Op::Load => self.load(expr),
            Op::Save => self.save(expr),
            // The call that it is an argument of does the rest.
            Op::Lend => self.expr(&args[0]),
            Op::RequireResult(name) => {
                let result = self.value(&args[0]);
                self.try_call(item::returned, [result, Code::text(name)], expr)
            }
            Op::Find if self.generator.program.borrows_inside_option(&expr.ty) => {
                self.find(expr).with_form(Form::OptionRef)
            }
            Op::Find => self.find(expr).dot(if self.generator.program.is_plain_data(&expr.ty) {
                quote!(copied())
            } else {
                quote!(cloned())
            }),
            Op::OrElse if expr.is_found_or_empty() && args[1].is(&Op::Map) => {
                let found = self.find(&args[0]);
                self.call(item::or_empty, [found]).with_form(Form::Ref)
            }
            Op::OrElse if expr.is_found_or_empty() => self
                .find(&args[0])
                .dot(quote!(map_or(&[][..], Vec::as_slice)))
                .with_form(Form::Slice),
            Op::OrElse if is_empty_literal(&args[1]) => {
                self.value(&args[0]).dot(quote!(unwrap_or_default()))
            }
            Op::OrElse => {
                let (found, default) = (self.value(&args[0]), self.value(&args[1]));
                found.dot(quote!(unwrap_or(#default)))
            }
            Op::Row { is_changed } => {
                let grid = self.expr(&args[0]);
                let operands = [
                    if *is_changed { grid.mutable_reference() } else { grid.argument() },
                    self.value(&args[1]),
                ];
                self.call(if *is_changed { item::row_mut } else { item::row }, operands)
            }
            Op::Compound(symbol) => {
                let (place, operator, operand) =
                    (self.expr(&args[0]), punctuation(&format!("{symbol}=")), self.value(&args[1]));
                Code::owned(quote!(#place #operator #operand))
            }
            Op::BorrowMut => self.place(&args[0], true).mutable_reference().with_form(Form::Owned),
            Op::BorrowEntry => {
                let (map, key) = (self.place(&args[0], true), self.value(&args[1]));
                let default = (!is_empty_literal(&args[2])).then(|| self.value(&args[2]));
                map.dot(quote!(entry(#key))).dot(
                    default.map_or_else(
                        || quote!(or_default()),
                        |default| quote!(or_insert(#default)),
                    ),
                )
            }
            Op::Take => self.take(&args[0]),
            Op::Store => {
                let (value, place) = (self.value(&args[0]), self.place(&args[1], true).operand());
                Code::owned(quote!(#place = #value))
            }
            Op::Put => self.put(expr),
            Op::Modify(arith) => self.compound_assignment(*arith, args),
            Op::Update(arith) => self.update_entry(*arith, args),
            Op::Builtin(call) => self.builtin(call, expr),
            Op::Range => self.support(item::range, expr),
            Op::Fail | Op::Exit => unreachable!("{op:?} stands only in a `Stop`"),
        }
    }

    /// Calls a support method with no arguments, checking it if the node can fail.
    pub(super) fn unary(&mut self, receiver: &Expr, method: Symbol, expr: &Expr) -> Code {
        let receiver = self.expr(receiver);
        if expr.is_checked {
            self.try_call_method(receiver, method, [], expr)
        } else {
            self.call_method(receiver, method, [])
        }
    }

    /// A list or map literal. Only its first element or entry needs to state its type.
    fn collection(&mut self, expr: &Expr, is_typed: bool) -> Code {
        let width = if let Type::Map(..) = expr.ty { 2 } else { 1 };
        let items: Vec<Code> = expr
            .args()
            .iter()
            .enumerate()
            .map(|(index, item)| self.owned(item, is_typed && index < width))
            .collect();
        let Type::Map(key, value) = &expr.ty else {
            return match (
                items.is_empty(),
                expr.ty.inner().filter(|_| is_typed && items.is_empty()),
            ) {
                (false, _) => Code::new(quote!([#(#items),*]), Form::Array),
                (true, None) => Code::owned(quote!(Vec::new())),
                (true, Some(item)) => {
                    let item = self.generator.ty(item);
                    Code::owned(quote!(Vec::<#item>::new()))
                }
            };
        };
        let map = self.generator.map_type();
        let (keys, values) = (items.iter().step_by(2), items.iter().skip(1).step_by(2));
        Code::owned(if !items.is_empty() {
            quote!(#map::from_iter([#((#keys, #values)),*]))
        } else if is_typed {
            let (key, value) = (self.generator.ty(key), self.generator.ty(value));
            quote!(#map::<#key, #value>::default())
        } else {
            quote!(#map::default())
        })
    }

    fn record(&mut self, expr: &Expr, fields: &[usize]) -> Code {
        let Type::Record(id) = expr.ty else {
            unreachable!("a record literal has a record's type")
        };
        self.generator.built_records.insert(id);
        let name = self.generator.ty(&expr.ty);
        let field = |(&field, arg): (&usize, &Expr)| {
            let (value, field) =
                (self.value(arg), self.generator.names.fields[id.0][field].clone());
            super::declared::field_init(&field, value.into_token_stream())
        };
        let fields: Vec<TokenStream> = fields.iter().zip(expr.args()).map(field).collect();
        Code::owned(quote!(#name { #(#fields),* })).binding(Precedence::Struct)
    }

    fn call_function(&mut self, id: FunctionId, expr: &Expr) -> Code {
        let (program, facts) =
            (self.generator.program, self.generator.facts.functions[id.0].clone());
        let pass = |(&param, arg)| {
            if matches!(program[id][param].usage.mode, Mode::Owned | Mode::BorrowedMut) {
                self.value(arg)
            } else {
                self.argument(arg)
            }
        };
        let mut args: Vec<Code> = program[id].params.iter().zip(expr.args()).map(pass).collect();
        if is_recursion(program, self.id, id) && !facts.takes_depth {
            return self.call_at_end_of_recursion(id, args, expr);
        } else if is_recursion(program, self.id, id) {
            args.push(self.try_call_method(
                Code::owned(self.depth.to_token_stream()),
                if self.generator.is_embedded() { method::descend } else { method::deeper },
                [],
                expr,
            ));
        } else if facts.takes_depth {
            args.push(self.generator.full_depth());
        }
        if self.generator.is_method(id)
            && program[id][program[id].params[0]].usage.mode != Mode::Owned
        {
            args[0] = args[0].clone().referent();
        }
        self.with_lent(expr.args(), args, |body, args| {
            let call = body.generator.invocation(id, args);
            if facts.returns_result { call.tried() } else { call }
        })
    }

    /// A call that counts toward the limit, of a function that itself calls nothing. The check has
    /// to come after whatever the arguments do.
    fn call_at_end_of_recursion(
        &mut self,
        id: FunctionId,
        mut args: Vec<Code>,
        expr: &Expr,
    ) -> Code {
        let depth = Code::owned(self.depth.to_token_stream());

        let has_effects =
            expr.args().iter().any(|arg| arg.effects.can_fail || arg.any(&Expr::is_call));
        if let Some(last) = args.pop_if(|_| has_effects) {
            args.push(self.try_call_method(depth, method::allowing, [last], expr));
            return self.generator.invocation(id, args);
        }
        let call = self.generator.invocation(id, args);
        let (form, call) =
            (call.form, Code::closure(TokenStream::new(), call.into_token_stream(), false));
        self.try_call_method(depth, method::counting, [call], expr).with_form(form)
    }
}

/// The operands of a chain of `and`s or of `or`s. A pair that tests a range stays together.
fn logic_operands<'e>(expr: &'e Expr, op: &Op) -> Vec<&'e Expr> {
    let operand = |arg: &'e Expr| {
        if arg.is(op) && bounds(arg).is_none() { logic_operands(arg, op) } else { vec![arg] }
    };
    expr.args().iter().flat_map(operand).collect()
}
