//! What a program reads and writes apart from its output: arguments, files and lines of input.
//!
//! Files and input are read in two steps. The first drops a byte-order mark and turns UTF-16 into
//! UTF-8, but lets invalid bytes through. The second makes a `String`, and either refuses those
//! bytes (YAP) or replaces them with U+FFFD (Yeep and the REPL).

use super::error::{Error, Result, error};
use std::collections::VecDeque;
use std::fmt;
use std::fs;
use std::io;

pub fn args() -> Result<Vec<String>> {
    text_args(std::env::args_os().skip(1))
}

pub fn text_args(args: impl Iterator<Item = std::ffi::OsString>) -> Result<Vec<String>> {
    let refuse = |arg| error(format_args!("the argument {arg:?} is not UTF-8"));
    args.map(|arg| arg.into_string().map_err(refuse)).collect()
}

pub fn env(name: &str) -> Result<Option<String>> {
    let refuse = |_| error(format_args!("the environment variable {name:?} is not UTF-8"));
    std::env::var_os(name).map(|value| value.into_string().map_err(refuse)).transpose()
}

pub fn read_file(path: &str) -> Result<String> {
    valid_text(file_as_utf8(path)?, format_args!("{path:?}"), 1)
}

pub fn file_as_utf8(path: &str) -> Result<Vec<u8>> {
    let mut bytes =
        fs::read(path).map_err(|cause| error(format_args!("cannot read {path:?}: {cause}")))?;
    let encoding = take_byte_order_mark(&mut bytes);
    Ok(to_utf8(bytes, encoding))
}

pub fn write_file(path: &str, text: &str) -> Result<()> {
    fs::write(path, text).map_err(|cause| error(format_args!("cannot write {path:?}: {cause}")))
}

pub fn append_file(path: &str, text: &str) -> Result<()> {
    let file = fs::File::options().create(true).append(true).open(path);
    file.and_then(|mut file| io::Write::write_all(&mut file, text.as_bytes()))
        .map_err(|cause| error(format_args!("cannot write {path:?}: {cause}")))
}

pub fn file_exists(path: &str) -> bool {
    std::path::Path::new(path).exists()
}

/// Splits the input into lines. It never reads past the LF that ends the line it is asked for.
#[derive(Default)]
pub struct LineReader {
    encoding: Encoding,
    /// The lines that have been read but not yet asked for, with their endings.
    waiting: VecDeque<Vec<u8>>,
    lines_read: usize,
    /// Whether the input has no LF, so that its lines end in CR.
    ends_in_cr: bool,
}

impl LineReader {
    pub fn has_line(&mut self, source: &mut dyn io::BufRead) -> Result<bool> {
        if self.waiting.is_empty() {
            match source.fill_buf().map_err(|cause| input_error(&cause))?.first() {
                // A byte-order mark with nothing after it is not a line.
                Some(0xef | 0xfe | 0xff) if self.lines_read == 0 => {
                    self.read_to_line_feed(source).map_err(|cause| input_error(&cause))?;
                }
                first => return Ok(first.is_some()),
            }
        }
        Ok(!self.waiting.is_empty())
    }

    pub fn next_line(&mut self, source: &mut dyn io::BufRead) -> Result<String> {
        let bytes = self.next_line_bytes(source)?.ok_or_else(|| error("there is no more input"))?;
        let number = self.lines_read - self.waiting.len();
        Ok(self.without_ending(valid_text(bytes, "the input", number)?))
    }

    /// All the lines that are left, with their endings.
    pub fn rest(&mut self, source: &mut dyn io::BufRead) -> Result<String> {
        let (first_line, mut bytes) = (self.lines_read - self.waiting.len() + 1, Vec::new());
        while let Some(line) = self.next_line_bytes(source)? {
            bytes.extend(line);
            // The first line has told the encoding, and UTF-8 need not be read line by line.
            if self.waiting.is_empty() && matches!(self.encoding, Encoding::Utf8) {
                io::Read::read_to_end(source, &mut bytes).map_err(|cause| input_error(&cause))?;
                break;
            }
        }
        valid_text(bytes, "the input", first_line)
    }

    /// The next line, if there is one, with U+FFFD in place of invalid bytes.
    pub fn next_line_lossy(&mut self, source: &mut dyn io::BufRead) -> Result<Option<String>> {
        let bytes = self.next_line_bytes(source)?;
        Ok(bytes.map(|bytes| self.without_ending(String::from_utf8_lossy(&bytes).into_owned())))
    }

    /// Takes back the line that was given last, to give it again.
    pub fn put_back(&mut self, line: String) {
        self.waiting.push_front(line.into_bytes());
    }

    fn without_ending(&self, mut line: String) -> String {
        let ending = if self.ends_in_cr { '\r' } else { '\n' };
        let text = line.strip_suffix("\r\n").or(line.strip_suffix(ending));
        line.truncate(text.unwrap_or(&line).len());
        line
    }

    fn next_line_bytes(&mut self, source: &mut dyn io::BufRead) -> Result<Option<Vec<u8>>> {
        if self.waiting.is_empty() {
            self.read_to_line_feed(source).map_err(|cause| input_error(&cause))?;
        }
        Ok(self.waiting.pop_front())
    }

    fn read_to_line_feed(&mut self, source: &mut dyn io::BufRead) -> io::Result<()> {
        let mut bytes = Vec::new();
        source.read_until(b'\n', &mut bytes)?;
        if self.lines_read == 0 {
            self.encoding = take_byte_order_mark(&mut bytes);
        }
        if let Encoding::Utf16(unit) = self.encoding {
            finish_utf16_line(source, &mut bytes, unit)?;
        }
        let bytes = to_utf8(bytes, self.encoding);
        if self.lines_read == 0 && !bytes.ends_with(b"\n") {
            // The whole input has no LF, so its lines end in CR.
            self.ends_in_cr = true;
            self.waiting.extend(bytes.split_inclusive(|&b| b == b'\r').map(<[u8]>::to_vec));
        } else if !bytes.is_empty() {
            self.waiting.push_back(bytes);
        }
        self.lines_read += self.waiting.len();
        Ok(())
    }
}

fn input_error(cause: &io::Error) -> Error {
    error(format_args!("cannot read the input: {cause}"))
}

/// Reads on to a whole LF, since in UTF-16 its byte may also be half of another character.
fn finish_utf16_line(
    source: &mut dyn io::BufRead,
    bytes: &mut Vec<u8>,
    unit: fn([u8; 2]) -> u16,
) -> io::Result<()> {
    use io::Read;
    loop {
        Read::take(&mut *source, bytes.len() as u64 % 2).read_to_end(bytes)?;
        let is_whole = bytes.last_chunk().is_some_and(|&pair| unit(pair) == u16::from(b'\n'));
        if is_whole || source.read_until(b'\n', bytes)? == 0 {
            return Ok(());
        }
    }
}

#[derive(Clone, Copy, Default)]
enum Encoding {
    #[default]
    Utf8,
    /// Holds the function that joins two bytes in the text's byte order.
    Utf16(fn([u8; 2]) -> u16),
}

fn take_byte_order_mark(bytes: &mut Vec<u8>) -> Encoding {
    let (encoding, length) = match bytes.as_slice() {
        [0xef, 0xbb, 0xbf, ..] => (Encoding::Utf8, 3),
        // With two zeros after it, this is the mark of UTF-32.
        [0xff, 0xfe, rest @ ..] if !rest.starts_with(&[0, 0]) => {
            (Encoding::Utf16(u16::from_le_bytes), 2)
        }
        [0xfe, 0xff, ..] => (Encoding::Utf16(u16::from_be_bytes), 2),
        _ => (Encoding::Utf8, 0),
    };
    bytes.drain(..length);
    encoding
}

/// Invalid UTF-16 becomes the byte 0xff, which is invalid UTF-8.
fn to_utf8(bytes: Vec<u8>, encoding: Encoding) -> Vec<u8> {
    let Encoding::Utf16(unit) = encoding else { return bytes };
    let (pairs, odd_byte) = bytes.as_chunks();
    let mut utf8 = Vec::with_capacity(pairs.len());
    for decoded in char::decode_utf16(pairs.iter().map(|&pair| unit(pair))) {
        match decoded {
            Ok(c) => utf8.extend_from_slice(c.encode_utf8(&mut [0; 4]).as_bytes()),
            Err(_) => utf8.push(0xff),
        }
    }
    utf8.extend(odd_byte.iter().map(|_| 0xff));
    utf8
}

/// Refuses invalid bytes, naming their line. `bytes` start on line `first_line` of `origin`.
fn valid_text(bytes: Vec<u8>, origin: impl fmt::Display, first_line: usize) -> Result<String> {
    // UTF-16 with no mark can be valid UTF-8, but has a zero beside its first letter and its LF.
    let is_unmarked_utf16 = first_line == 1
        && bytes.iter().take(2).any(|&b| b == 0)
        && bytes.split_inclusive(|&b| b == b'\n').take(1).any(|line| line.ends_with(b"\0\n"));
    let line = match String::from_utf8(bytes) {
        _ if is_unmarked_utf16 => 1,
        Ok(text) => return Ok(text),
        Err(invalid) => {
            let bytes = invalid.as_bytes();
            let ending = if bytes.contains(&b'\n') { b'\n' } else { b'\r' };
            let before = &bytes[..invalid.utf8_error().valid_up_to()];
            first_line + before.iter().filter(|&&b| b == ending).count()
        }
    };
    Err(error(format_args!(
        "cannot read {origin}: the encoding of line {line} is neither UTF-8 nor UTF-16 with a byte-order mark"
    )))
}
