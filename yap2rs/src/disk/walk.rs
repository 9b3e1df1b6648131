//! Lists the files under a folder that could be sources.

use std::path::{Path, PathBuf};
use walkdir::{DirEntry, WalkDir};

/// The entries down to a depth, in order of name. Links to folders are not followed.
pub fn walk(folder: &Path, depth: usize) -> impl Iterator<Item = walkdir::Result<PathBuf>> + use<> {
    let entries = WalkDir::new(folder).max_depth(depth).sort_by_file_name().into_iter();
    entries
        .filter_entry(|entry| entry.depth() == 0 || !is_skipped(entry))
        .map(|entry| entry.map(DirEntry::into_path))
}

/// Whether an entry is hidden, or is a folder of build products such as Cargo's `target`.
fn is_skipped(entry: &DirEntry) -> bool {
    entry.file_name().as_encoded_bytes().starts_with(b".")
        || (entry.file_type().is_dir() && entry.path().join("CACHEDIR.TAG").exists())
}
