//! The sizes beyond which source is refused, so that no stage runs out of time or stack.

use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;

pub const SOURCE_BYTES: usize = 64 << 20;
/// Blocks, brackets, prefix operators and index steps, counted together.
pub const NESTING: usize = 256;
pub const CHAIN_OPERANDS: usize = 10_000;
/// Rust's tuples can be compared and printed only up to this length.
pub const TUPLE_PARTS: usize = 12;

pub fn too_deep(span: Span) -> Diagnostic {
    Diagnostic::new(Code::Limit, span, format!("nesting exceeds the limit of {NESTING} levels"))
        .help("move the inner part into a variable or a function")
}

pub fn too_long(span: Span) -> Diagnostic {
    Diagnostic::new(
        Code::Limit,
        span,
        format!("this chain exceeds the limit of {CHAIN_OPERANDS} operands"),
    )
    .help("split it over several variables")
}
