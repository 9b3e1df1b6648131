//! The run-time library: ordinary Rust that the evaluator calls and that codegen copies, item by
//! item, into the `rt` module of generated programs.
//!
//! After changing a file here, renew the [`index`] with `cargo run -p runtime-index`.
//!
//! `rt` is one flat module in the user's crate. So each item has a name of its own across all files,
//! code names an item directly rather than through its module, and everything builds in editions
//! 2021 and 2024. The generator and the tests of `codegen::support` check this.
//!
//! Some code is copied only into programs that use a feature of the language, such as the `impl`s
//! for tuples. It is marked `#[cfg_attr(false, only_with(Tuples))]`, which rustc ignores.

// Generated programs use what the evaluator does not.
#![allow(dead_code)]

pub mod common;
pub mod copied;
pub mod host;
pub mod index;
#[cfg(feature = "library")]
pub mod library;
pub mod shared;
#[cfg(feature = "yapl")]
pub mod yapl;
#[cfg(feature = "yartbml")]
pub mod yartbml;
#[cfg(feature = "yeep")]
pub mod yeep;
#[cfg(feature = "yo")]
pub mod yo;

#[cfg(test)]
mod tests;
