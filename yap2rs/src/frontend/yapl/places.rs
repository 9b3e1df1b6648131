//! Lowers variables and memory accesses: finding a place, loading from it and storing to it.
//!
//! YAPL's memory is one array of 64 KiB, and a pointer is a `u16` index into it. Arrays, structs,
//! blocks and scalars whose address is taken live there. Every other scalar is a plain variable:
//!
//! ```text
//! var int n, m;        n = 0; m_at = frame; memory.zero(m_at, 2)
//! var @int p;     =>   p = 0
//! p = &m;              p = m_at
//! @p = n + 1;          memory.store_i16(p, n + 1)
//! ```
//!
//! This is right only if no pointer can be made to a plain variable. The parser therefore marks
//! every variable whose address is taken, in all units, before any body is lowered. A static
//! variable has a fixed address. A local has an offset in its function's frame, whose address the
//! caller passes as an extra argument.

use super::ast::{Expr, ExprKind};
use super::constants::{Constant, not_constant};
use super::lower::Lowering;
use super::operations as op;
use super::symbols::Storage;
use super::types::{Type, WORD};
use super::value::Value;
use crate::diagnostic::Code;
use crate::frontend::common::cursor::{Parsed, fault};
use crate::frontend::common::integers::literal;
use crate::frontend::common::{eval, expr, variables};
use crate::hir::{self, Block, VarId, Width};
use crate::source::Span;

pub enum Place {
    Variable(VarId, Type),
    /// An address in memory. If it lies in a `const` array or a string, `constant` is that symbol.
    Memory {
        address: Value,
        ty: Type,
        constant: Option<usize>,
    },
    /// A value that has no address and cannot be assigned to.
    Value(Value),
}

impl Place {
    fn ty(&self) -> &Type {
        match self {
            Self::Variable(_, ty) | Self::Memory { ty, .. } => ty,
            Self::Value(value) => value.ty(),
        }
    }
}

fn number(value: u32) -> Value {
    Value::Constant(Constant::new((value & 0xffff).into(), WORD))
}

impl Lowering<'_> {
    pub fn place(&mut self, node: &Expr) -> Parsed<Place> {
        let span = node.span;
        match &node.kind {
            ExprKind::Symbol(id) => self.symbol(*id, span),
            ExprKind::Unary(symbol @ ("@" | "->"), operand) => match self.place(operand)? {
                pointer if matches!(pointer.ty(), Type::Pointer(_)) => {
                    self.dereference(pointer, span)
                }
                other if *symbol == "@" => self.address_of(other, span).map(Place::Value),
                other => fault(
                    Code::TypeMismatch,
                    span,
                    format!("`{}` is not a pointer", self.type_name(other.ty())),
                    "write `.` for a field of a struct",
                ),
            },
            ExprKind::Index(base, index) => {
                let first = match self.place(base)? {
                    Place::Memory { address, ty: Type::Array(item, _), constant } => {
                        Place::Memory { address, ty: (*item).clone(), constant }
                    }
                    pointer if matches!(pointer.ty(), Type::Pointer(_)) => {
                        self.dereference(pointer, span)?
                    }
                    other => {
                        return fault(
                            Code::TypeMismatch,
                            span,
                            format!("cannot index `{}`", self.type_name(other.ty())),
                            "only arrays and pointers have elements",
                        );
                    }
                };
                let (index, ty) = (self.value(index)?, first.ty().clone());
                if !index.ty().is_integer() {
                    return fault(
                        Code::TypeMismatch,
                        span,
                        format!(
                            "an index must be an integer, not `{}`",
                            self.type_name(index.ty())
                        ),
                        "write `@` before the pointer for the value that it points to",
                    );
                }
                let bytes =
                    self.offset(index, "*", number(ty.size(&self.program.structs)), WORD, span)?;
                self.at_offset(first, bytes, ty, span)
            }
            ExprKind::Field(base, name) => {
                let base = self.place(base)?;
                let fields = if let Type::Struct(id) = base.ty() {
                    self.program.structs[*id].fields.as_slice()
                } else {
                    &[]
                };
                let Some((_, ty, offset)) =
                    fields.iter().find(|(field, ..)| field == name).cloned()
                else {
                    return self.no_such_field(base.ty(), name, span);
                };
                let bytes = match base.ty() {
                    &Type::Struct(id) if offset > 0 && !self.is_constant_required => {
                        Value::Computed(self.field_offset(id, name, offset, span), WORD)
                    }
                    _ => number(offset),
                };
                self.at_offset(base, bytes, ty, span)
            }
            ExprKind::Number(_)
            | ExprKind::Character(_)
            | ExprKind::Unary(..)
            | ExprKind::Binary(..)
            | ExprKind::Cast(..)
            | ExprKind::SizeOf(_)
            | ExprKind::Call(..) => self.value(node).map(Place::Value),
        }
    }

    pub fn symbol(&mut self, id: usize, span: Span) -> Parsed<Place> {
        let symbol = &self.program.symbols[id];
        let (ty, constant) = (symbol.ty.clone(), Some(id).filter(|_| symbol.is_constant));
        let address = match symbol.storage {
            _ if !symbol.is_defined && !self.is_constant_required => {
                return fault(
                    Code::UndefinedVariable,
                    span,
                    format!("`{}` is declared, but no unit defines it", symbol.name),
                    "pass that unit too, with `--link`",
                );
            }
            Storage::None => {
                return Ok(Place::Value(Value::Constant(Constant {
                    name: Some(id),
                    ..Constant::new(symbol.values[0].into(), ty)
                })));
            }
            // In a constant expression a local can only be the operand of `sizeof`, so any address
            // will do.
            Storage::Local if self.is_constant_required => {
                Value::Computed(literal(0, Width::U16, span), WORD)
            }
            _ if !symbol.is_in_memory && !self.is_constant_required => {
                return Ok(Place::Variable(self.variable(id), ty));
            }
            Storage::Static(address) => {
                Value::Constant(Constant { name: Some(id), ..Constant::new(address.into(), WORD) })
            }
            Storage::Local => Value::Computed(variables::read(self.variable(id), span), WORD),
        };
        Ok(Place::Memory { address, ty, constant })
    }

    /// The place that a pointer points to.
    fn dereference(&mut self, pointer: Place, span: Span) -> Parsed<Place> {
        match pointer.ty().clone() {
            Type::Pointer(ty) if *ty != Type::Void => Ok(Place::Memory {
                address: self.load(pointer, span)?,
                ty: (*ty).clone(),
                constant: None,
            }),
            _ => fault(
                Code::TypeMismatch,
                span,
                "`@void` points to no value",
                "cast it to another pointer type first",
            ),
        }
    }

    fn at_offset(&mut self, whole: Place, bytes: Value, ty: Type, span: Span) -> Parsed<Place> {
        let Place::Memory { address, constant, .. } = whole else { return not_constant(span) };
        Ok(Place::Memory { address: self.offset(address, "+", bytes, WORD, span)?, ty, constant })
    }

    pub fn address_of(&mut self, place: Place, span: Span) -> Parsed<Value> {
        let Place::Memory { address, ty, .. } = place else {
            return fault(
                Code::BadTarget,
                span,
                "this has no address",
                "take the address of a variable, an element, a field or a string",
            );
        };
        let pointer =
            if let Type::Array(item, _) = ty { Type::Pointer(item) } else { ty.pointer() };
        self.offset(address, "+", number(0), pointer, span)
    }

    /// The type of the operand of `sizeof`, which is checked but never run.
    pub fn type_of(&mut self, node: &Expr) -> Parsed<Type> {
        self.place(node).map(|place| place.ty().clone())
    }

    pub fn load(&mut self, place: Place, span: Span) -> Parsed<Value> {
        let (address, ty, constant) = match place {
            Place::Value(value) => return Ok(value),
            Place::Variable(var, ty) => return Ok(Value::Computed(variables::read(var, span), ty)),
            Place::Memory { address, ty, constant } => (address, ty, constant),
        };
        let Some(width) = ty.width() else {
            let is_string = constant.is_some_and(|id| self.program.symbols[id].name.is_empty());
            return self.not_a_value(&ty, is_string, span);
        };
        if let (Value::Constant(at), Some(array)) = (
            &address,
            constant.filter(|_| self.is_constant_required).map(|id| &self.program.symbols[id]),
        ) && let (Storage::Static(start), Type::Array(_, length)) = (array.storage, &array.ty)
            && let Some(index) =
                usize::try_from((at.value - i128::from(start)) * 8 / i128::from(width.bits()))
                    .ok()
                    .filter(|&index| index < *length as usize && at.value >= start.into())
        {
            return Ok(Value::Constant(Constant::new(
                array.values.get(index).copied().unwrap_or(0).into(),
                ty,
            )));
        }
        let address = self.address(address, span)?;
        Ok(Value::Computed(self.memory_operation(op::load(width), vec![address], span), ty))
    }

    fn address(&mut self, address: Value, span: Span) -> Parsed<hir::Expr> {
        self.as_word(address, span).and_then(|address| self.lower_value(address, span))
    }

    /// Adds the statements of `target = value`, and returns its value if that is wanted.
    pub fn assignment(
        &mut self,
        target: &Expr,
        value: &Expr,
        needs_value: bool,
        span: Span,
        out: &mut Block,
    ) -> Parsed<(hir::Expr, Type)> {
        let place = self.place(target)?;
        if matches!(place, Place::Value(_) | Place::Memory { constant: Some(_), .. }) {
            let help = match (&target.kind, &place) {
                (ExprKind::Unary("@", _), _) => {
                    "`@` takes the address of anything but a pointer, and this is not one"
                }
                (ExprKind::Symbol(_), Place::Value(_)) => "it is a constant; declare it with `var`",
                (_, Place::Memory { .. }) => "a string or a `const` array cannot change",
                _ => "the target must be a variable, an element, a field or `@pointer`",
            };
            return fault(Code::BadTarget, span, "this cannot be assigned to", help);
        }
        // The value is evaluated before the target's address. That order can be observed only if
        // one of them has side effects.
        let needs_temporary = needs_value
            || matches!(place, Place::Memory { address: Value::Computed(..), .. })
                && (has_side_effects(target) || has_side_effects(value));
        self.store(place, value, needs_temporary, span, out)
    }

    pub fn store(
        &mut self,
        place: Place,
        value: &Expr,
        needs_temporary: bool,
        span: Span,
        out: &mut Block,
    ) -> Parsed<(hir::Expr, Type)> {
        let ty = place.ty().clone();
        let mut lowered = match (&ty, self.place(value)?) {
            (Type::Struct(_), Place::Memory { address, ty: found, .. }) if found == ty => {
                self.address(address, span)?
            }
            (Type::Struct(_), source) => return self.mismatch(source.ty(), &ty, span),
            (Type::Array(..) | Type::Block(_), _) => {
                return fault(
                    Code::TypeMismatch,
                    span,
                    format!("`{}` cannot be assigned as a whole", self.type_name(&ty)),
                    "copy it piece by piece, or put it in a struct",
                );
            }
            (_, source) => {
                self.load(source, value.span).and_then(|source| self.lower_as(source, &ty, span))?
            }
        };
        let mut result = expr(hir::ExprKind::Null, span);
        match &place {
            Place::Variable(var, _) => result = variables::read(*var, span),
            _ if needs_temporary => {
                let temporary = self.builder.new_var("value'", self.function);
                out.push(variables::declare(
                    temporary,
                    std::mem::replace(&mut lowered, variables::read(temporary, span)),
                ));
                result = variables::read(temporary, span);
            }
            Place::Memory { .. } | Place::Value(_) => {}
        }
        out.push(self.write(place, lowered, span)?);
        Ok((result, if ty.width().is_some() { ty } else { Type::Void }))
    }

    /// Builds the statement that writes to a place. For a struct, `value` is the address to copy
    /// from.
    pub fn write(&mut self, place: Place, value: hir::Expr, span: Span) -> Parsed<hir::Stmt> {
        match place {
            Place::Variable(var, _) => Ok(variables::assign(var, value)),
            Place::Memory { address, ty, .. } => {
                let mut operands = vec![self.address(address, span)?, value];
                operands.extend(ty.width().is_none().then(|| {
                    literal(ty.size(&self.program.structs).min(65534).into(), Width::U16, span)
                }));
                Ok(eval(self.memory_operation(
                    ty.width().map_or(&op::COPY, op::store),
                    operands,
                    span,
                )))
            }
            Place::Value(_) => not_constant(span),
        }
    }
}

/// Whether an expression holds a call or an assignment.
fn has_side_effects(node: &Expr) -> bool {
    match &node.kind {
        ExprKind::Call(..) | ExprKind::Binary("=", ..) => true,
        ExprKind::Number(_)
        | ExprKind::Character(_)
        | ExprKind::Symbol(_)
        | ExprKind::SizeOf(_) => false,
        ExprKind::Unary(_, operand) | ExprKind::Cast(_, operand) | ExprKind::Field(operand, _) => {
            has_side_effects(operand)
        }
        ExprKind::Binary(_, left, right) | ExprKind::Index(left, right) => {
            has_side_effects(left) || has_side_effects(right)
        }
    }
}
