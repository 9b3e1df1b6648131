//! The table of built-ins: every fact about one is written once, in its row.
//!
//! A row is a [`Builtin`]: a name, documentation, an effect, and one [`Overload`] for each way of
//! typing it. An overload gives the operand types and how each is passed, the result, whether it
//! can fail, and the run-time item that does the work:
//!
//! ```text
//! /// The Unicode code of a string of one character.
//! ORD = Builtin::new("ord", &["character"], &[
//!     overload(&[borrow(Str)], Int, function!(text::ord)).fallible(),
//! ]);
//! ```
//!
//! Inference picks the overload, ownership asks it how operands are passed, codegen prints a call
//! of its item, and the evaluator calls the same Rust function. No stage has a list of built-ins.
//!
//! This folder holds the types and YAP's rows, a file for each topic. The sibling languages define
//! their own operators and functions as rows of the same type, in their front ends.

pub mod declared;
pub mod evaluate;
mod library;
pub mod packed;
mod pattern;
mod row;
mod slot;
mod world;

pub mod codecs;
pub mod collections;
pub mod convert;
pub mod dates;
pub mod decimals;
pub mod formats;
pub mod io;
pub mod numbers;
pub mod ordering;
pub mod regexes;
pub mod strings;

pub use pattern::{Class, Operand, Passing, Pattern, borrow, change, own, reuse};
pub use row::{
    Builtin, Codec, Effect, Handwritten, Implementation, Overload, Returns, Rewrite, Sharing,
    Spelling, Streaming, overload,
};
pub use slot::Slot;
pub use world::World;

/// YAP's built-in functions.
pub fn all() -> impl Iterator<Item = &'static Builtin> {
    standard().chain(from_library())
}

/// Those that need one of the library's crates, in the order of their reference.
pub fn from_library() -> impl Iterator<Item = &'static Builtin> {
    [decimals::ROWS, dates::ROWS, codecs::ROWS, regexes::ROWS].into_iter().flatten().copied()
}

/// The others, in the order of theirs.
pub fn standard() -> impl Iterator<Item = &'static Builtin> {
    [convert::ROWS, numbers::ROWS, collections::ROWS, ordering::ROWS, strings::ROWS, io::ROWS]
        .into_iter()
        .flatten()
        .copied()
}

pub fn named(name: &str) -> Option<&'static Builtin> {
    all().find(|builtin| builtin.name == name)
}

/// Declares the rows of one topic, and lists them in `ROWS`. A row's comment is its entry in the
/// reference.
macro_rules! rows {
    ($($(#[doc = $doc:literal])+ $row:ident = $definition:expr;)*) => {
        $(pub static $row: Builtin = $definition.doc(concat!($($doc),+).trim_ascii());)*

        pub(super) static ROWS: &[&Builtin] = &[$(&$row),*];
    };
}
use rows;

#[cfg(test)]
mod tests;
