//! Services for a program that owns its process.

use super::error::{Result, SOURCE, error};
use super::files::LineReader;
use std::cell::RefCell;
use std::collections::HashMap;
use std::fmt;
use std::hash::BuildHasherDefault;
use std::hash::Hasher;
use std::io;
use std::process;

/// Standard output: buffered, or written line by line on a terminal.
pub struct Out;

impl Out {
    pub fn write_fmt(&self, text: fmt::Arguments<'_>) {
        with_stdout(|out| io::Write::write_fmt(out, text));
    }
}

pub fn flush() {
    with_stdout(io::Write::flush);
}

pub fn with_stdout(write: impl FnOnce(&mut io::BufWriter<io::Stdout>) -> io::Result<()>) {
    thread_local!(static OUT: RefCell<io::BufWriter<io::Stdout>> = {
        let size = if io::IsTerminal::is_terminal(&io::stdout()) { 0 } else { 1 << 16 };
        RefCell::new(io::BufWriter::with_capacity(size, io::stdout()))
    });
    if let Err(cause) = OUT.with_borrow_mut(write) {
        let reader_left = cause.kind() == io::ErrorKind::BrokenPipe;
        if !reader_left {
            eprintln!("error: cannot write the output: {cause}");
        }
        process::exit(i32::from(!reader_left));
    }
}

/// Ends the program when a check fails, naming the line and column in the source.
pub trait OrExit<T> {
    fn or_exit(self, line: u32, column: u32) -> T;

    fn or_exit_in(self, file: &str, line: u32, column: u32) -> T;
}

impl<T> OrExit<T> for Result<T> {
    #[inline(always)]
    fn or_exit(self, line: u32, column: u32) -> T {
        self.or_exit_in(SOURCE, line, column)
    }

    #[inline(always)]
    fn or_exit_in(self, file: &str, line: u32, column: u32) -> T {
        match self {
            Ok(value) => value,
            Err(error) => stop_in(error, file, line, column),
        }
    }
}

pub fn stop(message: impl fmt::Display, line: u32, column: u32) -> ! {
    stop_in(message, SOURCE, line, column)
}

#[cold]
#[inline(never)]
pub fn stop_in(message: impl fmt::Display, file: &str, line: u32, column: u32) -> ! {
    report(message, file, line, column);
    process::exit(1)
}

pub fn report(message: impl fmt::Display, file: &str, line: u32, column: u32) {
    use io::Write;
    flush();
    writeln!(io::stderr(), "{file}:{line}:{column}: error: {message}").ok();
}

pub fn exit_status(status: i64) -> Result<u8> {
    u8::try_from(status)
        .map_err(|_| error(format_args!("exit status {status} is not between 0 and 255")))
}

pub fn exit(status: u8) -> ! {
    flush();
    process::exit(status.into())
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

/// Writes a line on standard error, after what has been printed so far.
pub fn print_error(text: &str) {
    flush();
    io::Write::write_fmt(&mut io::stderr(), format_args!("{text}\n")).ok();
}

pub fn with_lines<T>(read: impl FnOnce(&mut LineReader, &mut dyn io::BufRead) -> T) -> T {
    thread_local!(static LINES: RefCell<LineReader> = RefCell::default());
    LINES.with_borrow_mut(|reader| with_stdin(|stdin| read(reader, stdin)))
}

pub fn with_stdin<T>(read: impl FnOnce(&mut dyn io::BufRead) -> T) -> T {
    STDIN.with_borrow_mut(|stdin| read(stdin))
}

/// Makes all later input come from `source`. The REPL gives one whose wait Ctrl-C can end.
pub fn replace_stdin(source: Box<dyn io::Read>) {
    STDIN.with_borrow_mut(|stdin| *stdin.get_mut() = source);
}

thread_local!(static STDIN: RefCell<io::BufReader<Box<dyn io::Read>>> = {
    RefCell::new(io::BufReader::with_capacity(1 << 16, Box::new(PromptedStdin)))
});

/// Standard input that flushes the output before each read, so that a prompt shows before a wait.
pub struct PromptedStdin;

impl io::Read for PromptedStdin {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        flush();
        io::Read::read(&mut io::stdin(), buffer)
    }
}

/// Keys are put in order only when the map is iterated or printed.
pub type Map<K, V> = HashMap<K, V, BuildHasherDefault<FastHasher>>;

/// A multiply-and-fold hash: quick for short keys, but no defence against chosen ones.
#[derive(Default)]
pub struct FastHasher(u64);

impl Hasher for FastHasher {
    #[inline]
    fn write(&mut self, bytes: &[u8]) {
        let (words, rest) = bytes.as_chunks();
        for word in words {
            self.write_u64(u64::from_le_bytes(*word));
        }
        self.write_u64(rest.iter().fold(0, |word, &byte| (word << 8) | u64::from(byte)));
    }

    #[inline]
    fn write_u64(&mut self, word: u64) {
        let product = u128::from(self.0 ^ word) * 0x9e37_79b9_7f4a_7c15;
        self.0 = (product >> 64) as u64 ^ product as u64;
    }

    #[inline]
    fn finish(&self) -> u64 {
        self.0
    }
}
