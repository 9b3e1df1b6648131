//! Run-time errors.

use std::fmt;

/// The name of the source file; codegen fills it in.
pub const SOURCE: &str = "";

/// A fault at run time, shown as `file:line:column: message`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Error(Box<Message>);

/// Boxed again, so that an error is a thin pointer that the optimiser knows is never null.
#[derive(Debug, Clone, PartialEq, Eq)]
struct Message(String);

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.0)
    }
}

impl std::error::Error for Error {}

impl Error {
    /// What went wrong, without the place.
    pub fn message(&self) -> &str {
        self.located_parts().3
    }

    /// The file that holds the YAP.
    pub fn file(&self) -> &str {
        self.located_parts().0
    }

    /// The line in that file, counted from 1.
    pub fn line(&self) -> u32 {
        self.located_parts().1
    }

    /// The column in that line, counted in characters from 1.
    pub fn column(&self) -> u32 {
        self.located_parts().2
    }

    /// Takes `file:line:column: message` apart. The file's name may itself hold a colon.
    fn located_parts(&self) -> (&str, u32, u32, &str) {
        let text = self.0.0.as_str();
        let split = |(at, _)| {
            let (place, column) = text.get(..at)?.rsplit_once(':')?;
            let (file, line) = place.rsplit_once(':')?;
            Some((file, line.parse().ok()?, column.parse().ok()?, text.get(at + 2..)?))
        };
        text.match_indices(": ").find_map(split).unwrap_or(("", 0, 0, text))
    }
}

pub type Result<T> = std::result::Result<T, Error>;

#[cold]
#[inline(never)]
pub fn error(message: impl fmt::Display) -> Error {
    Error(Box::new(Message(message.to_string())))
}

/// Reads a variable that only some paths set.
#[inline]
pub fn need<T>(variable: Option<T>, name: &str) -> Result<T> {
    variable.ok_or_else(|| error(format_args!("variable `{name}` is not set")))
}

/// Uses the result of a function that returns a value only on some paths.
#[inline]
pub fn returned<T>(result: Option<T>, function: &str) -> Result<T> {
    result.ok_or_else(|| error(format_args!("`{function}` returned no value")))
}

pub fn bad_slice(start: i64, end: i64, len: usize) -> Error {
    error(format_args!("slice from {start} to {end} is out of range for length {len}"))
}

/// Uses a value that must not be `None`.
#[inline]
pub fn not_none<T>(value: Option<T>) -> Result<T> {
    value.ok_or_else(|| error("expected a value, found None"))
}

/// Fails to convert a value that can never have the type that is wanted.
pub fn mismatch<T>(_value: impl Sized, message: &str) -> Result<T> {
    Err(error(message))
}

/// Converts an element of a collection that is always empty, or the value in a `None`.
pub fn never<T>(_value: i64) -> T {
    unreachable!("there is no such value")
}
