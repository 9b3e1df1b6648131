//! What surrounds a running program: its input, output and files, and the rest of its budget.

use super::syntax::File;
use super::value::Value;
use super::{Evaluated, Settings, Stop, error, text};
use std::collections::{BTreeMap, VecDeque};

pub struct World {
    settings: Settings,
    steps: usize,
    /// Whether overflow is an error in the file whose code is running.
    traps_overflow: bool,
    pub stdout: String,
    pub stderr: String,
    /// The lines that are still unread. A line that cannot be decoded is `None`, and the last.
    pub stdin: VecDeque<Option<Line>>,
    pub files: BTreeMap<String, String>,
}

pub struct Line {
    pub text: String,
    pub with_ending: String,
}

impl World {
    pub fn new(stdin: &[u8], settings: Settings) -> Self {
        let lines = |text: &str| -> VecDeque<_> {
            let pairs = text::lines(text).into_iter().zip(text::whole_lines(text));
            pairs
                .map(|(text, whole)| Some(Line { text: text.into(), with_ending: whole.into() }))
                .collect()
        };
        let stdin = match text::decode(stdin) {
            Ok(text) => lines(&text),
            Err(valid_start) => {
                let mut lines = lines(&format!("{valid_start}{}", char::REPLACEMENT_CHARACTER));
                *lines.back_mut().unwrap() = None;
                lines
            }
        };
        Self {
            settings,
            steps: 0,
            traps_overflow: settings.traps_overflow,
            stdout: String::new(),
            stderr: String::new(),
            stdin,
            files: BTreeMap::new(),
        }
    }

    /// The world as the code of one file sees it.
    pub fn in_file(&mut self, file: &File) -> &mut Self {
        self.traps_overflow = file.traps_overflow.unwrap_or(self.settings.traps_overflow);
        self
    }

    /// Pays for a step, or for making a value of this size.
    pub fn spend(&mut self, size: usize) -> Evaluated<()> {
        self.steps = self.steps.saturating_add(size);
        let is_too_large = self.settings.max_size.is_some_and(|max_size| size > max_size);
        if is_too_large || self.steps > self.settings.max_steps {
            return Err(Stop::OverBudget);
        }
        Ok(())
    }

    /// Pays for a value that has been made or stored.
    pub fn spend_on(&mut self, value: &Value) -> Evaluated<()> {
        self.spend(if self.settings.max_size.is_some() { value.size() } else { 1 })
    }

    pub fn write(&mut self, text: &str) -> Evaluated<()> {
        self.stdout += text;
        self.spend(text.len())
    }

    /// Turns the exact result of integer arithmetic into an int, by wrapping or by an error.
    pub fn int(&self, exact: i128) -> Evaluated {
        self.wrapped(exact as i64, i64::try_from(exact).is_err())
    }

    pub fn wrapped(&self, result: i64, overflowed: bool) -> Evaluated {
        if overflowed && self.traps_overflow {
            return error("overflow");
        }
        Ok(Value::Int(result))
    }
}
