//! What embedded code needs in order to work on its host's own data, functions and stack.
//!
//! The compiler sees only a declaration such as `[u32]`, and not whether the Rust type is a `Vec`,
//! an array or a slice. So the traits here take a *shape*: a type that spells the declaration, such
//! as `Vec<i64>` for any list of integers. In a shape, `Same<T>` stands for exactly `T`.

pub mod fits;
pub mod inputs;
pub mod load;
pub mod reads;
pub mod save;
pub mod stack;
