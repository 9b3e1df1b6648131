//! The tests of the compiler as its users meet it: through the command and the library.

mod api;
mod batch;
mod build_script;
mod builtins;
mod cache;
mod cli;
mod diagnostics;
mod differential;
mod docs;
mod files;
mod format;
mod fuzz;
mod generate;
mod limits;
mod link;
mod lints;
mod packages;
mod programs;
mod reference;
mod repl;
mod run;
mod rust;
mod siblings;
mod support;
mod text_input;
mod yapl;
