//! Writes `yap2rs/src/runtime/index/generated.rs`, which says where each item of the run-time
//! library is and what it refers to. Run `cargo run -p runtime-index` after changing the library.
//!
//! `files` parses the library, `names` collects what it defines, `references` resolves what a piece
//! of code refers to, `entries` describes each item, and `print` writes the result.

mod entries;
mod features;
mod files;
mod macros;
mod names;
mod print;
mod references;
#[cfg(test)]
mod tests;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

/// The index, relative to the library's folder.
const INDEX: &str = "index/generated.rs";

/// An error is a message that starts with its place.
type Result<T> = std::result::Result<T, String>;

fn main() -> ExitCode {
    match renew() {
        Ok(()) => ExitCode::SUCCESS,
        Err(message) => {
            eprintln!("error: {message}");
            ExitCode::FAILURE
        }
    }
}

fn renew() -> Result<()> {
    let index = generate(&read_from_library)?;
    // Writing the same text again would make cargo rebuild the compiler.
    if read_from_library(INDEX).as_ref() == Some(&index) {
        return Ok(());
    }
    fs::write(library_path(INDEX), index).map_err(|cause| format!("cannot write {INDEX}: {cause}"))
}

/// The index of the library whose files `read` gives, by their paths within it.
fn generate(read: &dyn Fn(&str) -> Option<String>) -> Result<String> {
    let files = files::load(read)?;
    let names = names::Names::collect(&files)?;
    let entries = entries::describe(&files, &names)?;
    Ok(print::index(&names, &entries))
}

fn library_path(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../yap2rs/src/runtime").join(path)
}

fn read_from_library(path: &str) -> Option<String> {
    fs::read_to_string(library_path(path)).ok()
}
