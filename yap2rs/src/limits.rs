//! The sizes beyond which source is refused, so that no stage runs out of time or stack.

pub const SOURCE_BYTES: usize = 64 << 20;
/// Blocks, brackets, prefix operators and index steps, counted together.
pub const NESTING: usize = 256;
pub const CHAIN_OPERANDS: usize = 10_000;
/// How many diagnostics are shown; the rest are only counted.
pub const SHOWN_DIAGNOSTICS: usize = 50;
