//! Runs the Rust in the guides to embedding as doc tests.

#[cfg(doctest)]
#[doc = include_str!("../../docs/embedding.md")]
struct Embedding;

#[cfg(doctest)]
#[doc = include_str!("../../docs/host.md")]
struct Host;
