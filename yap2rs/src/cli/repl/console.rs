//! The REPL's input: a line editor on a terminal, and plain lines on a pipe.

use crate::cli::{Failure, Outcome};
use crate::eval::World;
use crate::runtime::error::Result;
use crate::runtime::files::LineReader;
use crate::runtime::program;
use rustyline::DefaultEditor;
use rustyline::error::ReadlineError;
use std::io::IsTerminal;
use std::path::PathBuf;

pub enum Line {
    Text(String),
    /// Ctrl-C, which drops the entry.
    Cancelled,
    End,
}

pub struct Console {
    editor: Option<DefaultEditor>,
    /// Whether the prompt is printed though there is no editor.
    is_transcript: bool,
    /// A line that ended a block by not being part of it.
    put_back: Option<String>,
}

impl Console {
    pub fn open(is_transcript: bool) -> Self {
        let mut editor = (!is_transcript && std::io::stdin().is_terminal())
            .then(DefaultEditor::new)
            .and_then(|editor| editor.ok());
        if let (Some(editor), Some(path)) = (&mut editor, history_path()) {
            // There is no history on first use.
            editor.load_history(&path).ok();
        }
        Self { editor, is_transcript, put_back: None }
    }

    pub fn is_terminal(&self) -> bool {
        self.editor.is_some()
    }

    pub fn put_back(&mut self, line: String) {
        self.put_back = Some(line);
    }

    pub fn line(&mut self, prompt: &str) -> Outcome<Line> {
        if self.is_transcript {
            write!(program::Out, "{prompt}");
        }
        let Some(editor) = self.editor.as_mut().filter(|_| self.put_back.is_none()) else {
            return self.put_back.take().map_or_else(plain_line, |line| Ok(Line::Text(line)));
        };
        program::flush();
        match editor.readline(prompt) {
            Ok(line) => {
                // The REPL goes on without a history if that cannot be saved.
                if editor.add_history_entry(&line).is_ok_and(|is_new| is_new)
                    && let Some(path) = history_path().filter(|path| {
                        path.parent().is_some_and(|folder| std::fs::create_dir_all(folder).is_ok())
                    })
                {
                    editor.append_history(&path).ok();
                }
                Ok(Line::Text(line))
            }
            Err(ReadlineError::Interrupted) => Ok(Line::Cancelled),
            Err(ReadlineError::Eof) => Ok(Line::End),
            Err(cause) => Err(Failure::Fault(format!("cannot read the terminal: {cause}"))),
        }
    }
}

/// Invalid bytes become U+FFFD, and so spoil one entry at most.
fn plain_line() -> Outcome<Line> {
    let line = program::with_lines(LineReader::next_line_lossy);
    Ok(line.map_err(|error| Failure::Fault(error.to_string()))?.map_or(Line::End, Line::Text))
}

fn history_path() -> Option<PathBuf> {
    Some(dirs::state_dir().or_else(dirs::data_local_dir)?.join("yap2rs").join("history"))
}

impl World for Console {
    fn write(&mut self, text: std::fmt::Arguments<'_>) {
        program::Out.write_fmt(text);
    }

    fn has_input(&mut self) -> Result<bool> {
        Ok(self.put_back.is_some() || program::has_input()?)
    }

    fn input(&mut self) -> Result<String> {
        self.put_back.take().map_or_else(program::input, Ok)
    }

    fn args(&self) -> Result<Vec<String>> {
        Ok(Vec::new())
    }
}
