//! `fmt`: rewrites source files in the standard layout.

use super::{Failure, Invocation, Outcome, output};
use crate::disk::Disk;
use crate::pipeline;
use std::path::Path;

impl Invocation<'_> {
    pub(super) fn format(&self, path: &Path, only_checks: bool) -> Outcome {
        let (input, settings) = self.open(path)?;
        if settings.language.format.is_none() {
            let (path, language) = (path.display(), settings.language.name);
            return Err(Failure::Usage(format!(
                "cannot format `{path}`: there is no formatter for {language}"
            )));
        }
        let before = input.bytes.clone();
        let formatted = pipeline::format(input, &settings, &Disk);
        let text = self.reporter.report(&formatted)?;
        // A file keeps its kind of line end and its UTF-8 byte-order mark.
        let has_crlf = before
            .iter()
            .position(|&byte| byte == b'\n')
            .is_some_and(|at| before[..at].ends_with(b"\r"));
        let mark = if before.starts_with("\u{feff}".as_bytes()) { "\u{feff}" } else { "" };
        let after =
            format!("{mark}{}", if has_crlf { text.replace('\n', "\r\n") } else { text.clone() })
                .into_bytes();
        match (only_checks, after == before) {
            (true, false) => {
                let line = 1 + before
                    .iter()
                    .zip(&after)
                    .take_while(|(a, b)| a == b)
                    .filter(|(byte, _)| **byte == b'\n')
                    .count();
                Err(Failure::Fault(format!(
                    "{}:{line}: the file is not formatted; `yap2rs fmt` would change it",
                    path.display()
                )))
            }
            (false, is_same) if !is_same || output::is_stream(path) => {
                output::rewrite_source(path, &after)
            }
            _ => Ok(()),
        }
    }
}
