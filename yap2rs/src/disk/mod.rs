//! Reads source and writes results, for the command line, build scripts and the macros.

#[cfg(feature = "cli")]
mod walk;
#[cfg(feature = "api")]
mod write;

#[cfg(feature = "cli")]
pub use walk::walk;

#[cfg(feature = "api")]
pub use write::{Destination, FileKind, is_same_file, write};

use crate::limits;
use crate::source::Loader;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

pub struct Disk;

impl Loader for Disk {
    fn load(&self, path: &Path) -> io::Result<(PathBuf, Vec<u8>)> {
        // Opening a pipe or a terminal could wait for ever.
        if !std::fs::metadata(path)?.is_file() {
            return Err(io::Error::other("it is not a regular file"));
        }
        Ok((path.canonicalize()?, read_file(path)?))
    }
}

pub fn read_file(path: &Path) -> io::Result<Vec<u8>> {
    if path.is_dir() {
        return Err(io::Error::other("it is a folder, not a file"));
    }
    read(std::fs::File::open(path)?)
}

/// Reads no more than it takes to see that the source is over the limit.
pub fn read(source: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    source.take(limits::SOURCE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}
