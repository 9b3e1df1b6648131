//! Finds the source files in the folders that a command is given.

use super::{Failure, Invocation, Outcome};
use crate::disk;
use crate::frontend::Language;
use std::io;
use std::path::{Path, PathBuf};

impl Invocation<'_> {
    /// Replaces each folder among `paths` by the files under it whose language the command
    /// `handles`, in order of name. What cannot be read is a failure in its place in the list.
    pub(super) fn source_files(
        &self,
        paths: &[PathBuf],
        handles: impl Fn(&Language) -> bool,
    ) -> Vec<Outcome<PathBuf>> {
        let is_wanted = |language: &Language| {
            handles(language) && self.options.lang.is_none_or(|only| only.name == language.name)
        };
        let mut files = Vec::new();
        for path in paths {
            if path == Path::new("-") || !path.is_dir() {
                files.push(Ok(path.clone()));
                continue;
            }
            let found = search(path, is_wanted);
            if found.is_empty() {
                let warning = format!("`{}` has no source files for this command", path.display());
                self.reporter.message("warning", &warning);
            }
            files.extend(found);
        }
        files
    }
}

fn search(folder: &Path, is_wanted: impl Fn(&Language) -> bool) -> Vec<Outcome<PathBuf>> {
    let source = |entry: walkdir::Result<PathBuf>| match entry {
        Err(error) => {
            let path = error.path().unwrap_or(folder).to_owned();
            let cause = error.into_io_error().unwrap_or_else(|| io::ErrorKind::Other.into());
            Some(Err(Failure::io("read", &path, &cause)))
        }
        Ok(path) if path.is_dir() || !Language::of(&path).is_some_and(&is_wanted) => None,
        // Opening a named pipe could wait for ever.
        Ok(path) if path.exists() && !path.is_file() => {
            Some(Err(Failure::io("read", &path, &io::Error::other("it is not a regular file"))))
        }
        Ok(path) => Some(Ok(path)),
    };
    disk::walk(folder, usize::MAX).filter_map(source).collect()
}
