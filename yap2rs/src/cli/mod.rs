//! The command line. Files, terminals, processes and exit statuses all belong here.

mod args;
mod cache;
mod explain;
mod format;
mod interpret;
mod native;
mod output;
mod repl;
mod report;
mod translate;

use crate::disk;
use crate::frontend::{LANGUAGES, Language, Target};
use crate::pipeline::{self, Input, Settings};
use args::{Cli, Command, Options};
use clap::{CommandFactory, Parser};
use report::Reporter;
use std::io;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

/// Why a command did not succeed.
enum Failure {
    /// The diagnostics have been printed.
    Reported,
    /// A fault in the program's files or in the tools.
    Fault(String),
    /// A wrong call.
    Usage(String),
}

type Outcome<T = ()> = Result<T, Failure>;

impl Failure {
    fn io(action: &str, path: &Path, cause: &io::Error) -> Self {
        Self::Fault(format!("cannot {action} `{}`: {cause}", path.display()))
    }
}

/// Runs the `yap2rs` command.
pub fn main() -> ExitCode {
    let cli = Cli::parse();
    let invocation =
        Invocation { options: &cli.options, reporter: Reporter::new(cli.options.message_format) };
    pipeline::on_large_stack(|| {
        invocation.dispatch(&cli).unwrap_or_else(|failure| invocation.reporter.failure(&failure))
    })
}

struct Invocation<'a> {
    options: &'a Options,
    reporter: Reporter,
}

impl Invocation<'_> {
    fn dispatch(&self, cli: &Cli) -> Outcome<ExitCode> {
        if cli.command.is_some() && cli.translate != args::Translate::default() {
            return Err(Failure::Usage(
                "the files and output options before a command belong to no command".to_owned(),
            ));
        }
        match &cli.command {
            None => self.translate(&cli.translate)?,
            Some(Command::Check { files }) => {
                self.for_each(self.programs(files), |units| self.check(units))?
            }
            Some(Command::Build { files, output, force }) => {
                self.build(files, output.as_deref(), *force)?
            }
            Some(Command::Run { interpret, program }) => return self.run(program, *interpret),
            Some(Command::Fmt { check, files }) => {
                self.for_each(files, |path| self.format(path, *check))?
            }
            Some(Command::Repl) => return self.repl(),
            Some(Command::Explain { code }) => explain::explain(code)?,
            Some(Command::Completions { shell }) => {
                let mut script = Vec::new();
                clap_complete::generate(*shell, &mut Cli::command(), "yap2rs", &mut script);
                output::to_stdout(&script)?;
            }
        }
        Ok(ExitCode::SUCCESS)
    }

    /// Does something for every file, whether or not it fails for an earlier one.
    fn for_each<T>(
        &self,
        files: impl IntoIterator<Item = T>,
        mut action: impl FnMut(T) -> Outcome,
    ) -> Outcome {
        let mut outcome = Ok(());
        for file in files {
            match action(file) {
                Ok(()) => {}
                usage @ Err(Failure::Usage(_)) => return usage,
                Err(failure) => {
                    self.reporter.failure(&failure);
                    outcome = Err(Failure::Reported);
                }
            }
        }
        outcome
    }

    /// Each file is a program, unless they are linked.
    fn programs<'f>(&self, files: &'f [PathBuf]) -> std::slice::Chunks<'f, PathBuf> {
        files.chunks(if self.options.link { files.len() } else { 1 })
    }

    fn open_units(&self, units: &[PathBuf]) -> Outcome<(Input, Settings)> {
        let (input, settings) = self.open(&units[0])?;
        if self.options.link && !settings.language.can_link {
            return Err(Failure::Usage(format!(
                "{} files cannot be linked; `--link` is for YAPL",
                settings.language.name
            )));
        } else if units.len() > 1 && !self.options.link {
            return Err(Failure::Usage("give one file, or `--link` several".to_owned()));
        }
        Ok((Input { linked: units[1..].to_vec(), ..input }, settings))
    }

    fn check(&self, units: &[PathBuf]) -> Outcome {
        let (input, settings) = self.open_units(units)?;
        // Only a library can have faults that come to light after inference.
        match settings.target {
            Target::Library => {
                self.reporter.conclude(&pipeline::compile(input, &settings, &disk::Disk)).map(drop)
            }
            Target::Program | Target::Inline => self
                .reporter
                .conclude(&keep(pipeline::check(input, &settings, &disk::Disk)))
                .map(drop),
        }
    }

    /// Reads a source file, or standard input for `-`.
    fn open(&self, path: &Path) -> Outcome<(Input, Settings)> {
        let is_stdin = path == Path::new("-");
        let bytes = if is_stdin { disk::read(io::stdin().lock()) } else { disk::read_file(path) };
        let bytes = bytes.map_err(|cause| Failure::io("read", path, &cause))?;
        let language = match (self.options.lang.or_else(|| Language::of(path)), path.extension()) {
            (Some(language), _) => language,
            (None, None) => &LANGUAGES[0],
            (None, Some(_)) => {
                let known: Vec<String> =
                    LANGUAGES.iter().map(|language| format!(".{}", language.extension)).collect();
                let (path, known) = (path.display(), known.join(", "));
                return Err(Failure::Usage(format!(
                    "cannot tell the language of `{path}`; use {known}, or pass `--lang`"
                )));
            }
        };
        if self.options.lib && !language.can_export {
            return Err(Failure::Usage(format!(
                "a {} file cannot be a library; `--lib` is for YAP",
                language.name
            )));
        }
        Ok((
            Input::new(if is_stdin { "<stdin>".into() } else { path.to_owned() }, bytes),
            self.settings(language),
        ))
    }

    fn settings(&self, language: &'static Language) -> Settings {
        let Options { lib, overflow, defer_errors, deny_warnings, .. } = *self.options;
        let target = if lib { Target::Library } else { Target::Program };
        Settings { language, target, overflow: overflow.into(), defer_errors, deny_warnings }
    }
}

/// Keeps a large value for the rest of the process, which is quicker than taking it apart.
fn keep<T>(value: T) -> std::mem::ManuallyDrop<T> {
    std::mem::ManuallyDrop::new(value)
}
