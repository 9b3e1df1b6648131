//! Files, lines of input and arguments.

use super::error::{Result, error};
use std::fs;
use std::io;

pub fn read_line(source: &mut dyn io::BufRead) -> Result<String> {
    let mut line = String::new();
    match source.read_line(&mut line) {
        Ok(0) => Err(error("there is no more input")),
        Ok(_) => {
            let text = line.strip_suffix("\r\n").or(line.strip_suffix('\n'));
            line.truncate(text.unwrap_or(&line).len());
            Ok(line)
        }
        Err(cause) => Err(error(format_args!("cannot read the input: {cause}"))),
    }
}

pub fn args() -> Result<Vec<String>> {
    text_args(std::env::args_os().skip(1))
}

pub fn text_args(args: impl Iterator<Item = std::ffi::OsString>) -> Result<Vec<String>> {
    let refuse = |arg| error(format_args!("the argument {arg:?} is not UTF-8"));
    args.map(|arg| arg.into_string().map_err(refuse)).collect()
}

pub fn read_file(path: &str) -> Result<String> {
    let mut text = fs::read_to_string(path)
        .map_err(|cause| error(format_args!("cannot read {path:?}: {cause}")))?;
    if text.starts_with('\u{feff}') {
        text.remove(0);
    }
    Ok(text)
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
