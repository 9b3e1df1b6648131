//! Code that every language uses. It imports from no other folder.
//!
//! `program` and `embedded` offer the same services, to a program that owns its process and to code
//! embedded in someone else's. Generated code gets one or the other, so both may define a name.

pub mod depth;
pub mod embedded;
pub mod error;
pub mod files;
pub mod formats;
pub mod indexed;
pub mod integer;
pub mod notation;
pub mod program;
pub mod text;
