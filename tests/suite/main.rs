//! The tests of the compiler as its users meet it: through the command and the library.

mod batch;
mod differential;
mod generate;
mod support;
