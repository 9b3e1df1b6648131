//! Services for code embedded in a Rust crate, which shares its streams and is given its errors.

use super::error::{Error, Result, SOURCE, error};
use super::files::LineReader;

use std::collections::BTreeMap;
use std::io;
use std::sync::LazyLock;
use std::sync::Mutex;

/// Gives an error its line and column in the source.
pub trait At {
    fn at(self, line: u32, column: u32) -> Self;

    fn at_in(self, file: &str, line: u32, column: u32) -> Self;
}

impl<T> At for Result<T> {
    #[inline(always)]
    fn at(self, line: u32, column: u32) -> Self {
        self.at_in(SOURCE, line, column)
    }

    #[inline(always)]
    fn at_in(self, file: &str, line: u32, column: u32) -> Self {
        self.map_err(|error| Error::locate(error, file, line, column))
    }
}

impl Error {
    #[cold]
    #[inline(never)]
    pub(crate) fn locate(self, file: &str, line: u32, column: u32) -> Self {
        error(format_args!("{file}:{line}:{column}: {self}"))
    }
}

pub fn has_input() -> Result<bool> {
    with_lines(LineReader::has_line)
}

pub fn input() -> Result<String> {
    with_lines(LineReader::next_line)
}

pub fn read_input() -> Result<String> {
    with_lines(LineReader::rest)
}

pub fn print_error(text: &str) {
    eprintln!("{text}");
}

/// Reads through the buffer of `io::stdin`, so that the host can read the lines that follow.
fn with_lines<T>(read: impl FnOnce(&mut LineReader, &mut dyn io::BufRead) -> T) -> T {
    static LINES: LazyLock<Mutex<LineReader>> = LazyLock::new(Mutex::default);
    // A prompt that cannot be shown is no reason to refuse the answer.
    io::Write::flush(&mut io::stdout()).ok();
    let mut reader = LINES.lock().unwrap_or_else(std::sync::PoisonError::into_inner);
    read(&mut reader, &mut io::stdin().lock())
}

pub type Map<K, V> = BTreeMap<K, V>;

/// Ends a `#[test]`. `fails` is part of the message of the error that it expects, if it expects one.
#[track_caller]
pub fn finish_test(outcome: Result<()>, fails: Option<&str>) {
    match (outcome, fails) {
        (Ok(()), None) => {}
        (Err(error), Some(part)) if Error::message(&error).contains(part) => {}
        (Err(error), None) => panic!("{error}"),
        (Err(error), Some(part)) => {
            panic!("{error}\nthe test expects an error that holds {part:?}")
        }
        (Ok(()), Some(part)) => {
            panic!("the test ran to its end, but expects an error that holds {part:?}")
        }
    }
}
