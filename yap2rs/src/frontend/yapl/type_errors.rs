//! The errors for a value of the wrong type, each with the remedy that suits the types involved.

use super::lower::Lowering;
use super::types::Type;
use crate::diagnostic::{Code, closest};
use crate::frontend::common::cursor::{Parsed, fault};
use crate::source::Span;

impl Lowering<'_> {
    pub fn type_name(&self, ty: &Type) -> String {
        ty.name(&self.program.structs)
    }

    /// The name of a type, quoted for use in a message.
    fn describe(&self, ty: &Type) -> String {
        let name = self.type_name(ty);
        if *ty == Type::Untyped { name } else { format!("`{name}`") }
    }

    pub fn mismatch<T>(&self, found: &Type, wanted: &Type, span: Span) -> Parsed<T> {
        let name = self.type_name(wanted);
        if self.type_name(found) == name {
            return fault(
                Code::TypeMismatch,
                span,
                format!("this `{name}` is another unit's"),
                "give the struct a capitalised name, to share it",
            );
        }
        let help = match (found, wanted) {
            (Type::Pointer(target), _) if **target == *wanted => {
                "write `@` before the pointer for the value that it points to".to_owned()
            }
            (_, Type::Pointer(target)) if **target == *found => {
                format!("take the address with `&`, or cast an address with `{name}(...)`")
            }
            (Type::Untyped, Type::Pointer(_)) => {
                format!("only 0 is a pointer by itself; cast an address with `{name}(...)`")
            }
            (_, Type::Untyped) => "a pointer cannot be a length or a condition of `#if`".to_owned(),
            (_, Type::Struct(_)) => {
                "a struct takes only another of its type; set its fields one by one".to_owned()
            }
            _ => format!("nothing converts by itself; write a cast, `{name}(...)`"),
        };
        let message = format!("expected {}, found {}", self.describe(wanted), self.describe(found));
        fault(Code::TypeMismatch, span, message, help)
    }

    /// An array, a string, a struct or a block stands where an integer or a pointer must.
    pub fn not_a_value<T>(&self, ty: &Type, is_string: bool, span: Span) -> Parsed<T> {
        let help = match ty {
            _ if is_string => "write `&\"...\"` for its address, or `'c'` for one character",
            Type::Array(..) => "take its address with `&`, or one element with `[i]`",
            Type::Struct(_) => "take its address with `&`, or one field with `.`",
            Type::Block(_) | Type::Void | Type::Untyped | Type::Int(_) | Type::Pointer(_) => {
                "take its address with `&`"
            }
        };
        let what = if is_string { "a string".to_owned() } else { self.describe(ty) };
        fault(Code::TypeMismatch, span, format!("{what} cannot be used as a value"), help)
    }

    pub fn no_such_field<T>(&self, ty: &Type, name: &str, span: Span) -> Parsed<T> {
        let help = match ty {
            Type::Struct(id) => {
                let fields = &self.program.structs[*id].fields;
                let fields: Vec<&str> = fields.iter().map(|(field, ..)| field.as_str()).collect();
                match closest(name, fields.iter().copied()) {
                    Some(meant) => format!("did you mean `{meant}`?"),
                    None => format!("its fields are `{}`", fields.join("`, `")),
                }
            }
            Type::Pointer(target) if matches!(**target, Type::Struct(_)) => {
                format!("write `->{name}` after a pointer to a struct")
            }
            Type::Array(..) => "an array has only elements; `sizeof` gives its bytes".to_owned(),
            Type::Block(_) | Type::Void | Type::Untyped | Type::Int(_) | Type::Pointer(_) => {
                "only a struct has fields".to_owned()
            }
        };
        fault(
            Code::TypeMismatch,
            span,
            format!("{} has no field `{name}`", self.describe(ty)),
            help,
        )
    }
}

/// An operator that only integers have is applied to a pointer.
pub fn pointer_operand<T>(symbol: &str, span: Span) -> Parsed<T> {
    fault(
        Code::TypeMismatch,
        span,
        format!("cannot apply `{symbol}` to a pointer"),
        "write `@` before it for the value that it points to, or `uint16(...)` around it for the address",
    )
}
