//! Runs the Rust in the guide to embedding as doc tests.

#[cfg(doctest)]
#[doc = include_str!("../../docs/embedding.md")]
struct Guide;
