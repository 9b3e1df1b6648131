//! `repl`: reads entries, runs each with the evaluator, and keeps the variables.
//!
//! Each entry is compiled together with all before it, so functions and constants work as they do
//! in a file. Only its own statements run, with the variables so far as their parameters.

mod console;
mod history;
mod interrupt;

use super::{Failure, Invocation, Outcome};

use super::process::Process;
use super::test::run_and_announce;
use crate::diagnostic::{Code, Diagnostic};
use crate::disk::Disk;

use crate::frontend::prompt::{Entry, Prompt, Reading, split_word};
use crate::frontend::{LANGUAGES, Resumption, Target};
use crate::pipeline::{self, Checked, Compilation, Input, Session, Settings, Stop, Test};
use crate::runtime::common::program::{self, Out};
use crate::source::{Sources, Span};
use console::{Console, Line};
use history::History;

use std::process::ExitCode;

const HELP: &str = "\
Type a statement, or an expression to see its value. An empty line ends a block.
Ctrl-C stops the entry that is running or being typed, and keeps the variables.
  :help   show this
  :rust   show the Rust for all that has been entered
  :reset  forget it all
  :quit   leave, as Ctrl-D does";

/// The most diagnostics that are shown for one entry.
const SHOWN_DIAGNOSTICS: usize = 5;

struct Repl<'a> {
    invocation: &'a Invocation<'a>,
    settings: Settings,
    prompt: Prompt,
    console: Console,
    /// The entries that have compiled.
    history: History,
    session: Session,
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
            console: Console::open(prompt.is_transcript)?,

            history: History::default(),
            session: Session::default(),
        };
        if repl.console.has_editor() {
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
            // Leading tabs are ignored. Byte-order marks and line ends are normalised here, because
            // offsets into the entry would shift if the compiler did it.
            let entry = entry
                .trim_start_matches(['\u{feff}', '\t'])
                .replace("\r\n", "\n")
                .replace('\r', "\n");
            match entry.trim() {
                "" => {}
                _ if self.prompt.is_transcript => drop(self.enter(&entry)),
                ":quit" | ":q" | ":exit" => break,
                ":help" => writeln!(Out, "{HELP}"),
                ":reset" => (self.history, self.session) = Default::default(),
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
                Line::Text(line) if !continues(state, &line) => {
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

    /// Compiles and runs an entry. Returns the exit status if the entry calls `exit`.
    fn enter(&mut self, entry: &str) -> Option<u8> {
        let (history, Compilation { sources, diagnostics, product }) = self.compile(entry);
        let command = self.advice_for_command(entry);
        if command.is_none() && !diagnostics.is_empty() {
            let sources = history.typed_sources(&sources);
            for diagnostic in diagnostics.into_iter().take(SHOWN_DIAGNOSTICS) {
                self.show_diagnostic(entry, history.typed_diagnostic(diagnostic), &sources);
            }
        }
        let Some(checked) = product else {
            command.inspect(|advice| writeln!(Out, "{advice}"));
            return None;
        };

        self.run_new_tests(&checked, &sources);
        self.history = history;
        let mut world = Process {
            args: &[],
            is_interrupted: &|| self.console.is_interrupted(),
            captured: None,
        };
        let outcome = self.session.evaluate(checked, &mut world);
        match (*outcome.err()?, command) {
            (Stop::Exit(status), _) => return Some(status),
            (Stop::Interrupted, _) => self.show_interruption(),
            // A wait for input that Ctrl-C has ended fails with an error of its own.
            (Stop::Error(..), _) if self.console.is_interrupted() => self.show_interruption(),
            (Stop::Error(..), Some(advice)) => writeln!(Out, "{advice}"),
            (Stop::Error(error, span), None) => {
                self.show_error(entry, &error.to_string(), span, &sources);
            }
        }
        None
    }

    /// Runs the test that the latest entry defines, if it is one.
    fn run_new_tests(&self, checked: &Checked, sources: &Sources) {
        let is_new = |test: &&Test| checked.span_of(test).start >= self.history.source.len() as u32;
        for test in checked.tests().iter().filter(is_new) {
            let is_interrupted = || self.console.is_interrupted();
            let outcome = run_and_announce(&test.name, checked, test, sources, &is_interrupted);
            if let Ok(Some(report)) = outcome {
                writeln!(Out, "{report}");
            }
        }
    }

    /// Checks the best reading of the entry, and gives the history with that reading added.
    fn compile(&self, entry: &str) -> (History, Compilation<Checked>) {
        let errors = |checked: &Compilation<Checked>| {
            checked.diagnostics.iter().filter(|diagnostic| diagnostic.is_error()).count()
        };
        let mut readings = (self.prompt.readings)(entry).into_iter();
        let mut best = self.check(entry, readings.next().unwrap_or(Reading::AS_TYPED));
        while best.1.product.is_none()
            && let Some(reading) = readings.next()
        {
            let attempt = self.check(entry, reading);
            if errors(&attempt.1) < errors(&best.1) {
                best = attempt;
            }
        }
        best
    }

    fn check(&self, entry: &str, reading: Reading) -> (History, Compilation<Checked>) {
        let start = self.history.source.len() as u32;
        let variables = self
            .session
            .variables
            .iter()
            .map(|(name, variable)| (name.clone(), variable.ty.clone()))
            .collect();
        let history = self.history.with(entry, reading);
        let input = input(&history, Resumption { start, variables, is_whole: false });
        let mut checked = pipeline::check(input, &self.settings, &Disk);
        // A later entry may yet use what is unused.
        let is_premature =
            |code| matches!(code, Code::UnusedVariable | Code::UnusedFunction | Code::ChangedCopy);
        let entry = start..=history.source.len() as u32;
        checked.diagnostics.retain(|found| {
            found.is_error() || entry.contains(&found.span.start) && !is_premature(found.code)
        });
        (history, checked)
    }

    /// What to say in place of an error, if the entry is a command of other REPLs. The entry is
    /// tried first, since the word may be one of the user's names.
    fn advice_for_command(&self, entry: &str) -> Option<&'static str> {
        match entry.trim().trim_end_matches(';').trim_end_matches("()") {
            _ if self.prompt.is_transcript => None,
            "help" | "?" => Some(HELP),
            "exit" | "quit" => Some("To leave, type :quit or press Ctrl-D."),
            _ => None,
        }
    }

    fn show_diagnostic(&self, entry: &str, mut diagnostic: Diagnostic, sources: &Sources) {
        let advice = (self.prompt.advice)(entry, &diagnostic.message);
        if self.prompt.is_transcript {
            let advice = advice.map(|advice| format!("; {advice}")).unwrap_or_default();
            writeln!(Out, "\t{}{advice}", diagnostic.message);
        } else {
            if advice.is_some() {
                (diagnostic.help, diagnostic.fixes) = (advice, Vec::new());
            }
            self.invocation.reporter.diagnostic(&diagnostic, sources);
        }
    }

    /// Reports a run-time error as a compiled program does.
    fn show_error(&self, entry: &str, message: &str, span: Span, compiled: &Sources) {
        if self.prompt.is_transcript {
            return writeln!(Out, "ERROR: {message}");
        }
        let (sources, span) = (self.history.typed_sources(compiled), self.history.typed_span(span));
        let file = sources.file(span);
        let position = file.position(span);
        program::report(message, &file.name, position.line, position.column);
        if let Some(advice) = (self.prompt.advice)(entry, message) {
            self.invocation.reporter.message("help", &advice);
        }
    }

    fn show_interruption(&self) {
        self.console.end_interrupted_line();
        if self.prompt.is_transcript {
            return writeln!(Out, "ERROR: interrupted");
        }
        program::flush();
        self.invocation.reporter.message("note", "interrupted; the variables are kept");
    }

    fn show_rust(&self) {
        let settings = Settings { defer_errors: true, ..self.settings };
        let input = input(&self.history, Resumption { is_whole: true, ..Resumption::default() });
        let Compilation { sources, diagnostics, product } =
            pipeline::compile(input, &settings, &Disk);
        if let Some(program) = &product {
            return write!(Out, "{}", program.to_source(&sources).rust);
        }
        let typed = diagnostics.into_iter().map(|found| self.history.typed_diagnostic(found));
        let sources = self.history.typed_sources(&sources);
        let failed = Compilation { sources, diagnostics: typed.collect(), product };
        drop(self.invocation.reporter.report(&failed));
    }
}

fn input(history: &History, resumption: Resumption) -> Input {
    let source = history.source.clone().into_bytes();
    Input { resumption: Some(resumption), ..Input::new("<repl>".into(), source) }
}

/// Whether a line belongs to the entry that is being typed.
fn continues(entry: Entry, line: &str) -> bool {
    match entry {
        Entry::Complete | Entry::Unfinished => true,
        Entry::Block => line.starts_with([' ', '\t', '/']),
        Entry::ContinuedBy(token) => match split_word(line) {
            ("", symbols) => symbols.starts_with(token),
            (word, _) => word == token,
        },
    }
}
