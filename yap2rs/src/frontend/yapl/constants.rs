//! Evaluates constant expressions. They are computed in 128 bits, and have to fit a type only where
//! they are used.

use super::types::Type;
use crate::diagnostic::Code;
use crate::frontend::common::cursor::{Parsed, fault};
use crate::source::Span;

#[derive(Clone)]
pub struct Constant {
    pub value: i128,
    pub ty: Type,
    /// Whether it was computed with `~`, in which case it wraps to its type rather than having to
    /// fit.
    pub wraps: bool,
    /// The symbol, if the constant is just a name, or the address of one.
    pub name: Option<usize>,
    /// Whether it is just a character literal.
    pub is_character: bool,
}

impl Constant {
    pub fn new(value: i128, ty: Type) -> Self {
        Self { value, ty, wraps: false, name: None, is_character: false }
    }

    pub fn unary(self, symbol: &str, span: Span) -> Parsed<Self> {
        let value = match symbol {
            "!" => return Ok(Self::new((self.value == 0).into(), Type::Untyped)),
            "~" => !self.value,
            _ => self.value.checked_neg().map_or_else(|| too_large(span), Ok)?,
        };
        Ok(Self {
            value,
            wraps: self.wraps || symbol == "~",
            name: None,
            is_character: false,
            ..self
        })
    }

    /// Applies a binary operator. `ty` is the common type of the operands.
    pub fn binary(&self, symbol: &str, other: &Self, ty: Type, span: Span) -> Parsed<Self> {
        let (a, b) = (self.value, other.value);
        let to_bool = |holds: bool| Ok(Self::new(holds.into(), Type::Untyped));
        let value = match symbol {
            "/" | "%" if b == 0 => {
                return fault(
                    Code::DivisionByZero,
                    span,
                    "division by zero",
                    "the divisor is a constant 0",
                );
            }
            "<<" | ">>" if b < 0 => {
                return fault(
                    Code::BadLiteral,
                    span,
                    "a shift count cannot be negative",
                    "shift the other way",
                );
            }
            "+" => a.checked_add(b),
            "-" => a.checked_sub(b),
            "*" => a.checked_mul(b),
            "/" => a.checked_div(b),
            "%" => a.checked_rem(b),
            "&" => Some(a & b),
            "|" => Some(a | b),
            "^" => Some(a ^ b),
            "<<" => a.checked_mul(1 << b.min(126)).filter(|_| b <= 126 || a == 0),
            ">>" => Some(a >> b.min(127)),
            "&&" => return to_bool(a != 0 && b != 0),
            "||" => return to_bool(a != 0 || b != 0),
            "==" | "!=" => return to_bool((a == b) == (symbol == "==")),
            _ => {
                return to_bool(symbol.contains(if a == b {
                    '='
                } else if a < b {
                    '<'
                } else {
                    '>'
                }));
            }
        };
        Ok(Self {
            wraps: self.wraps || other.wraps,
            ..Self::new(value.map_or_else(|| too_large(span), Ok)?, ty)
        })
    }
}

fn too_large<T>(span: Span) -> Parsed<T> {
    fault(Code::Limit, span, "this constant exceeds the limit of 128 bits", "use smaller numbers")
}

pub fn not_constant<T>(span: Span) -> Parsed<T> {
    fault(
        Code::TypeMismatch,
        span,
        "this must be a constant",
        "use literals, constants, `sizeof` and the addresses of static data",
    )
}
