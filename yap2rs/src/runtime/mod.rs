//! Run-time support: ordinary Rust that the evaluator calls and that codegen copies, item by
//! item, into the `rt` module of generated programs.
//!
//! The copier (`codegen::support`) reads these files as text, which sets some rules:
//!
//! - Items and the members of an `impl` are separated by blank lines, and a `use` names one item.
//! - An item is copied when copied code mentions it, so a method must not share its name with a
//!   `std` method used here, and a function is always called, never passed by name.
//! - A trait that is needed only for its methods is imported inside the function that calls them.
//! - Everything must build in editions 2021 and 2024.
//!
//! `program` and `guest` offer the same services to a program that owns its process and to code
//! embedded in someone else's. Output gets one or the other.

// Generated programs use what the evaluator does not.
#![allow(dead_code)]

pub mod depth;
pub mod dynamic;
pub mod error;
pub mod files;
pub mod guest;
pub mod integer;
#[cfg(feature = "yeep")]
pub mod library;
pub mod list;
#[cfg(feature = "yeep")]
pub mod loose;
pub mod map;
#[cfg(feature = "yapl")]
pub mod memory;
#[cfg(feature = "yo")]
pub mod narrow;
pub mod number;
pub mod object;
pub mod plain;
pub mod program;
pub mod shared;
pub mod show;
#[cfg(feature = "yartbml")]
pub mod strict;
pub mod text;
pub mod value;

#[cfg(test)]
mod tests;
