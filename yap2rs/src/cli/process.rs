//! Connects an evaluated program to this process's streams, files and arguments.

use crate::builtins::World;
use crate::runtime::common::error::Result;
use crate::runtime::common::files::{self, LineReader};
use crate::runtime::common::program;
use crate::runtime::copied::value::Value;
use crate::runtime::library::dates;
use std::ffi::OsString;

pub struct Process<'a> {
    pub args: &'a [OsString],
    pub is_interrupted: &'a dyn Fn() -> bool,
    /// If present, takes the place of standard output and standard error.
    pub captured: Option<Vec<u8>>,
}

impl World for Process<'_> {
    fn write(&mut self, bytes: &[u8]) {
        match &mut self.captured {
            Some(captured) => captured.extend(bytes),
            None => program::with_stdout(|out| std::io::Write::write_all(out, bytes)),
        }
    }

    fn has_input(&mut self) -> Result<bool> {
        program::has_input()
    }

    fn input(&mut self) -> Result<String> {
        program::input()
    }

    fn input_lossy(&mut self) -> Result<Option<String>> {
        program::with_lines(LineReader::next_line_lossy)
    }

    fn read_input(&mut self) -> Result<String> {
        program::read_input()
    }

    fn print_error(&mut self, text: &str) {
        match &mut self.captured {
            Some(captured) => captured.extend(text.bytes().chain([b'\n'])),
            None => program::print_error(text),
        }
    }

    fn env(&mut self, name: &str) -> Result<Option<String>> {
        files::env(name)
    }

    #[cfg(feature = "yapl")]
    fn input_byte(&mut self) -> i16 {
        crate::runtime::yapl::get_byte()
    }

    fn args(&mut self) -> Result<Vec<String>> {
        files::text_args(self.args.iter().cloned())
    }

    fn read_file(&mut self, path: &str) -> Result<String> {
        files::read_file(path)
    }

    fn read_file_lossy(&mut self, path: &str) -> Result<String> {
        Ok(String::from_utf8_lossy(&files::file_as_utf8(path)?).into_owned())
    }

    fn write_file(&mut self, path: &str, text: &str) -> Result<()> {
        files::write_file(path, text)
    }

    fn append_file(&mut self, path: &str, text: &str) -> Result<()> {
        files::append_file(path, text)
    }

    fn file_exists(&mut self, path: &str) -> bool {
        files::file_exists(path)
    }

    fn today(&mut self) -> Result<Value> {
        Ok(dates::today().into())
    }

    fn is_interrupted(&self) -> bool {
        (self.is_interrupted)()
    }
}
