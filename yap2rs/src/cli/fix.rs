//! `fix`: applies the fixes that keep a program's meaning, and reports what is left.

use super::{Invocation, Outcome, output};
use crate::diagnostic::{Diagnostic, Fix, counted};
use crate::disk::Disk;
use crate::pipeline::{self, Input, Settings};
use crate::source::SourceFile;
use std::path::Path;

/// Mending one mistake can reveal the next, since a line reports only its first and a syntax error
/// hides the errors of later stages. This bounds how often a file is checked again.
const MOST_ROUNDS: usize = 50;

impl Invocation<'_> {
    pub(super) fn fix(&self, path: &Path) -> Outcome {
        let (input, settings) = self.open(path)?;
        let settings = Settings { only_checks: true, ..settings };
        let check = |bytes: &[u8]| {
            pipeline::check(Input { bytes: bytes.to_vec(), ..input.clone() }, &settings, &Disk)
        };
        let (mut bytes, mut count) = (input.bytes.clone(), 0);
        let mut checked = check(&bytes);
        for _ in 0..MOST_ROUNDS {
            let file = checked.sources.main();
            let fixes = sure_fixes(&checked.diagnostics, file);
            if fixes.is_empty() {
                break;
            }
            (bytes, count) = (apply(&fixes, file, &bytes), count + fixes.len());
            checked = check(&bytes);
        }
        if count > 0 || output::is_stream(path) {
            output::rewrite_source(path, &bytes)?;
        }
        if count > 0 {
            let fixed = format!("made {} in `{}`", counted(count, "change"), input.path.display());
            self.reporter.message("note", &fixed);
        }
        self.reporter.report(&checked).map(drop)
    }
}

/// The fixes for this file that keep its meaning, in order, less any that touch an earlier one.
fn sure_fixes<'a>(diagnostics: &'a [Diagnostic], file: &SourceFile) -> Vec<&'a Fix> {
    let whole = file.span(0..file.text.len());
    let mut fixes: Vec<&Fix> = diagnostics
        .iter()
        .flat_map(|diagnostic| &diagnostic.fixes)
        .filter(|fix| fix.keeps_meaning && whole.contains(fix.span()))
        .collect();
    fixes.sort_by_key(|fix| fix.span());
    fixes.dedup_by(|later, earlier| later.span().start <= earlier.span().end);
    fixes
}

/// Edits the bytes of a file, whose encoding, byte-order mark and line ends stay as they are.
fn apply(fixes: &[&Fix], file: &SourceFile, bytes: &[u8]) -> Vec<u8> {
    let encoding = Encoding::of(bytes);
    let saved = encoding.decode(bytes);
    let line_end = match saved.find(['\r', '\n']).map(|at| &saved[at..]) {
        Some(rest) if rest.starts_with("\r\n") => "\r\n",
        Some(rest) if rest.starts_with('\r') => "\r",
        _ => "\n",
    };
    let mut rest = saved.trim_start_matches('\u{feff}');
    let (mut edited, mut offset) = (saved[..saved.len() - rest.len()].to_owned(), 0);
    for edit in fixes.iter().flat_map(|fix| &fix.edits) {
        let range = file.range(edit.span);
        edited += take(&mut rest, range.start - offset);
        take(&mut rest, range.len());
        edited += &edit.text.replace('\n', line_end);
        offset = range.end;
    }
    encoding.encode(&(edited + rest))
}

/// Takes the start of a text as it was saved. `length` counts a CRLF as one byte, as spans do.
fn take<'a>(text: &mut &'a str, length: usize) -> &'a str {
    let step = |at: usize| at + if text.as_bytes()[at..].starts_with(b"\r\n") { 2 } else { 1 };
    let taken;
    (taken, *text) = text.split_at((0..length).fold(0, |at, _| step(at)));
    taken
}

/// The encodings of source. A file that has a fix is known to be valid in its own.
#[derive(Clone, Copy)]
enum Encoding {
    Utf8,
    Utf16 { is_big_endian: bool },
}

impl Encoding {
    fn of(bytes: &[u8]) -> Self {
        match bytes {
            [0xff, 0xfe, ..] => Self::Utf16 { is_big_endian: false },
            [0xfe, 0xff, ..] => Self::Utf16 { is_big_endian: true },
            _ => Self::Utf8,
        }
    }

    fn decode(self, bytes: &[u8]) -> String {
        let Self::Utf16 { is_big_endian } = self else {
            return String::from_utf8_lossy(bytes).into_owned();
        };
        let unit = if is_big_endian { u16::from_be_bytes } else { u16::from_le_bytes };
        String::from_utf16_lossy(&Vec::from_iter(bytes.as_chunks().0.iter().copied().map(unit)))
    }

    fn encode(self, text: &str) -> Vec<u8> {
        let Self::Utf16 { is_big_endian } = self else { return text.into() };
        let pair = if is_big_endian { u16::to_be_bytes } else { u16::to_le_bytes };
        text.encode_utf16().flat_map(pair).collect()
    }
}
