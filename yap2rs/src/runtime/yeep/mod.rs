//! Code that only Yeep uses.

pub mod builtins;
pub mod objects;
pub mod operators;
