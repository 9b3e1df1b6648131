//! `repl`: reads entries, runs each with the evaluator, and keeps the variables.
//!
//! Each entry is compiled together with all before it, so functions and constants work as they do
//! in a file. Only its own statements run, with the variables so far as their parameters.

mod console;

use super::interpret::stopped;
use super::{Failure, Invocation, Outcome};
use crate::codegen;
use crate::diagnostic::Code;
use crate::disk::Disk;
use crate::eval::{Machine, Slot, Stop};
use crate::frontend::{Entry, LANGUAGES, Prompt, Resumption, Target};
use crate::pipeline::{self, Checked, Compilation, Input, Settings};
use crate::runtime::program::{self, Out};
use console::{Console, Line};
use std::collections::BTreeMap;
use std::process::ExitCode;

const HELP: &str = "\
Type a statement, or an expression to see its value. An empty line ends a block.
  :rust   show the Rust for all that has been entered
  :reset  forget it all
  :quit   leave, as Ctrl-D does";

struct Repl<'a> {
    invocation: &'a Invocation<'a>,
    settings: Settings,
    prompt: Prompt,
    console: Console,
    /// The entries that have compiled.
    history: String,
    variables: BTreeMap<String, Slot>,
    /// Their programs, which closures in the variables may belong to.
    programs: Vec<&'static crate::ir::Program>,
}

impl Invocation<'_> {
    pub(super) fn repl(&self) -> Outcome<ExitCode> {
        let settings = Settings {
            target: Target::Program,
            deny_warnings: false,
            ..self.settings(self.options.lang.unwrap_or(&LANGUAGES[0]))
        };
        let prompt = settings.language.prompt.ok_or_else(|| {
            Failure::Usage(format!("there is no REPL for {}", settings.language.name))
        })?;
        let mut repl = Repl {
            invocation: self,
            settings,
            prompt,
            console: Console::open(prompt.is_transcript),
            programs: Vec::new(),
            history: String::new(),
            variables: BTreeMap::new(),
        };
        if repl.console.is_terminal() {
            writeln!(Out, "yap2rs {}. Type :help for help.", env!("CARGO_PKG_VERSION"));
        }
        let status = repl.run();
        program::flush();
        status.map(ExitCode::from)
    }
}

impl Repl<'_> {
    fn run(&mut self) -> Outcome<u8> {
        while let Some(entry) = self.read()? {
            match entry.trim() {
                "" => {}
                _ if self.prompt.is_transcript => drop(self.enter(&entry)),
                ":quit" | ":q" | ":exit" => break,
                ":help" => writeln!(Out, "{HELP}"),
                ":reset" => (self.history, self.variables) = Default::default(),
                ":rust" => self.show_rust(),
                other if other.starts_with(':') => {
                    self.invocation.reporter.message("error", "unknown command; try :help")
                }
                _ => {
                    if let Some(status) = self.enter(&entry) {
                        return Ok(status);
                    }
                }
            }
            program::flush();
        }
        Ok(0)
    }

    /// Reads the lines of one entry, or nothing at the end of the input.
    fn read(&mut self) -> Outcome<Option<String>> {
        let (mut text, mut state) = (String::new(), Entry::Complete);
        loop {
            match self.console.line(if text.is_empty() { ">> " } else { ".. " })? {
                Line::End => return Ok(Some(text).filter(|text| !text.is_empty())),
                Line::Cancelled => return Ok(Some(String::new())),
                Line::Text(line) if line.trim().is_empty() && state != Entry::Unfinished => {
                    return Ok(Some(text));
                }
                Line::Text(line)
                    if state == Entry::Block && !line.starts_with([' ', '\t', '/']) =>
                {
                    self.console.put_back(line);
                    return Ok(Some(text));
                }
                Line::Text(line) => text += &(line + "\n"),
            }
            // An indented line in a block can change nothing unless it has a bracket.
            if state != Entry::Block
                || text.lines().last().is_some_and(|line| line.contains(['(', '[', '{']))
            {
                state = (self.prompt.entry)(&text);
            }
            if state == Entry::Complete {
                return Ok(Some(text));
            }
        }
    }

    fn input(&self, entry: &str, resumption: Resumption) -> Input {
        Input {
            resumption: Some(resumption),
            ..Input::new("<repl>".into(), format!("{}{entry}", self.history).into_bytes())
        }
    }

    /// Returns the status, if the entry ends the invocation.
    fn enter(&mut self, entry: &str) -> Option<u8> {
        let start = self.history.len() as u32;
        let check = |reading: String| {
            let resumption = Resumption {
                start,
                variables: self.variables.keys().cloned().collect(),
                is_whole: false,
            };
            let mut checked =
                pipeline::check(self.input(&reading, resumption), &self.settings, &Disk);
            checked.diagnostics.retain(|found| {
                found.is_error()
                    || matches!(found.code, Code::Precedence | Code::UnknownFunction)
                        && found.span.start >= start
            });
            (reading, checked)
        };
        let mut attempts: Vec<_> = Vec::new();
        for reading in (self.prompt.readings)(entry) {
            if attempts
                .last()
                .is_none_or(|(_, checked): &(_, Compilation<Checked>)| checked.product.is_none())
            {
                attempts.push(check(reading));
            }
        }
        let best = attempts.iter().position(|(_, checked)| checked.product.is_some()).unwrap_or(0);
        let (reading, Compilation { sources, diagnostics, product }) = attempts.swap_remove(best);
        for found in diagnostics.iter().take(5) {
            if self.prompt.is_transcript {
                writeln!(Out, "\t{}", found.message)
            } else {
                self.invocation.reporter.diagnostic(found, &sources)
            }
        }
        let program = Box::leak(Box::new(product?.inferred.program));
        self.history += &reading;
        let outcome = Machine::new(program, &mut self.console)
            .after(&self.programs)
            .resume(&mut self.variables);
        self.programs.push(program);
        match *outcome.err()? {
            Stop::Exit(status) => return Some(status),
            Stop::Error(error, _) if self.prompt.is_transcript => writeln!(Out, "ERROR: {error}"),
            ref error => drop(stopped(error, &sources)),
        }
        None
    }

    fn show_rust(&self) {
        let settings = Settings { defer_errors: true, ..self.settings };
        let compiled = pipeline::compile(
            self.input("", Resumption { is_whole: true, ..Resumption::default() }),
            &settings,
            &Disk,
        );
        match &compiled.product {
            Some((_, program)) => {
                write!(Out, "{}", codegen::source(program, &compiled.sources, settings.target))
            }
            None => drop(self.invocation.reporter.conclude(&compiled)),
        }
    }
}
