//! The REPL's input: a line editor on a terminal, and plain lines on a pipe.

use super::interrupt::Interrupt;
use crate::cli::{Failure, Outcome};

use crate::runtime::common::files::LineReader;
use crate::runtime::common::program;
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
    /// A line from the editor that ended an entry by not being part of it.
    put_back: Option<String>,
    interrupt: Interrupt,
}

impl Console {
    pub fn open(is_transcript: bool) -> Outcome<Self> {
        let interrupt = Interrupt::install()
            .map_err(|cause| Failure::Fault(format!("cannot handle Ctrl-C: {cause}")))?;
        let mut editor = (!is_transcript && std::io::stdin().is_terminal())
            .then(DefaultEditor::new)
            .and_then(|editor| editor.ok());
        if let (Some(editor), Some(path)) = (&mut editor, history_path()) {
            // There is no history on first use.
            editor.load_history(&path).ok();
        }
        Ok(Self { editor, is_transcript, put_back: None, interrupt })
    }

    pub fn has_editor(&self) -> bool {
        self.editor.is_some()
    }

    /// Returns a line that was read too far. On a pipe, the entry before it may read it as input.
    /// With an editor it always starts the next entry.
    pub fn put_back(&mut self, line: String) {
        if self.has_editor() {
            self.put_back = Some(line);
        } else {
            program::with_lines(|reader, _| reader.put_back(line));
        }
    }

    pub fn line(&mut self, prompt: &str) -> Outcome<Line> {
        // While it waits on a pipe, Ctrl-C ends the REPL as it would any other filter.
        self.interrupt.reset(!std::io::stdin().is_terminal());
        let line = self.read_line(prompt);
        self.interrupt.reset(false);
        line
    }

    /// Moves past the `^C` that a terminal has echoed.
    pub fn end_interrupted_line(&self) {
        if std::io::stdout().is_terminal() {
            writeln!(program::Out);
        }
    }

    /// Invalid bytes become U+FFFD, and so spoil one entry at most.
    fn plain_line(&self) -> Outcome<Line> {
        match program::with_lines(LineReader::next_line_lossy) {
            Ok(line) => Ok(line.map_or(Line::End, Line::Text)),
            Err(_) if self.interrupt.was_pressed() => {
                self.end_interrupted_line();
                Ok(Line::Cancelled)
            }
            Err(error) => Err(Failure::Fault(error.to_string())),
        }
    }

    fn read_line(&mut self, prompt: &str) -> Outcome<Line> {
        if self.is_transcript {
            write!(program::Out, "{prompt}");
        }
        if let Some(line) = self.put_back.take() {
            return Ok(Line::Text(line));
        }
        let Some(editor) = &mut self.editor else { return self.plain_line() };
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

fn history_path() -> Option<PathBuf> {
    Some(dirs::state_dir().or_else(dirs::data_local_dir)?.join("yap2rs").join("history"))
}

impl Console {
    pub fn is_interrupted(&self) -> bool {
        self.interrupt.was_pressed()
    }
}
