//! Decimals, dates, JSON, CSV and patterns, on the crates that `crates::CRATES` lists.
//!
//! An item here names a crate only through a `use` line. That is how codegen knows which crates a
//! program needs.

pub mod cells;
pub mod csv_reader;
pub mod csv_writer;
pub mod dates;
pub mod decimals;
pub mod json_reader;
pub mod json_types;
pub mod json_writer;
pub mod patterns;
pub mod separators;
