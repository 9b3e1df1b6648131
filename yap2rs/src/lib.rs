//! Compiles YAP, a small YAML-like scripting language, to readable and fast Rust.
//!
//! Most people want the `yap2rs` command, or the macros in the `yap-macro` crate. This library is
//! for build scripts and tools. Depend on it with `default-features = false, features = ["api"]`.
//!
//! ```
//! let output = yap2rs::Compiler::new().compile("hello.yap", "- print: 6 * 7")?;
//! assert!(output.rust().contains("fn main()"));
//!
//! let error = yap2rs::Compiler::new().compile("typo.yap", "- print: total").unwrap_err();
//! let first = &error.diagnostics()[0];
//! assert_eq!((first.code(), first.line(), first.column()), ("E0007", 1, 10));
//! # Ok::<(), yap2rs::Error>(())
//! ```
//!
//! For `build.rs`, see [`Compiler::build`]. The language is described in `doc/language.md` and
//! the pages beside it, in this package.

#![warn(missing_docs, clippy::unwrap_used)]
// Without the command line, some of what serves it goes unused.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

#[cfg(feature = "cli")]
mod analysis;
#[cfg(feature = "api")]
mod api;
mod builtins;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod codegen;
mod crates;
mod diagnostic;
mod disk;
mod eval;
#[doc(hidden)]
pub mod expand;
mod frontend;
mod graph;
mod hir;
mod infer;
mod ir;
mod limits;
#[cfg(feature = "cli")]
mod lsp;
mod operator;
mod optimize;
mod outline;
mod ownership;
mod pipeline;
mod runtime;
mod source;
mod stack;
mod types;

#[cfg(feature = "api")]
pub use {
    api::{Compiler, Diagnostic, Error, Output},
    diagnostic::Severity,
    hir::Overflow,
};
