//! All that an evaluated program can reach outside itself.

use crate::runtime::common::error::{Result, error};
use crate::runtime::copied::value::Value;

/// Given to the evaluator by its caller. Whatever a world does not provide is refused.
pub trait World {
    /// Writes to standard output.
    fn write(&mut self, _bytes: &[u8]) {}

    fn has_input(&mut self) -> Result<bool> {
        Ok(false)
    }

    /// The next line of input.
    fn input(&mut self) -> Result<String> {
        refuse("input")
    }

    /// The next line, if there is one, with U+FFFD in place of invalid bytes.
    fn input_lossy(&mut self) -> Result<Option<String>> {
        Ok(None)
    }

    /// The rest of the input.
    fn read_input(&mut self) -> Result<String> {
        refuse("input")
    }

    /// Writes a line on standard error.
    fn print_error(&mut self, _text: &str) {}

    fn env(&mut self, _name: &str) -> Result<Option<String>> {
        Ok(None)
    }

    /// The next byte of input, or -1 at its end.
    fn input_byte(&mut self) -> i16 {
        -1
    }

    fn args(&mut self) -> Result<Vec<String>> {
        Ok(Vec::new())
    }

    fn read_file(&mut self, _path: &str) -> Result<String> {
        refuse("files")
    }

    /// The text of a file, with U+FFFD in place of invalid bytes.
    fn read_file_lossy(&mut self, _path: &str) -> Result<String> {
        refuse("files")
    }

    fn write_file(&mut self, _path: &str, _text: &str) -> Result<()> {
        refuse("files")
    }

    fn append_file(&mut self, _path: &str, _text: &str) -> Result<()> {
        refuse("files")
    }

    fn file_exists(&mut self, _path: &str) -> bool {
        false
    }

    /// The local day, as [`super::packed`] keeps a date.
    fn today(&mut self) -> Result<Value> {
        refuse("the clock")
    }

    /// Whether the run is to stop. This is asked on each turn of a loop and in each call.
    fn is_interrupted(&self) -> bool {
        false
    }

    /// May refuse a string or a list that has just grown.
    fn check_size(&self, _value: &Value) -> Result<()> {
        Ok(())
    }
}

fn refuse<T>(what: &str) -> Result<T> {
    Err(error(format_args!("this code has no access to {what}")))
}
