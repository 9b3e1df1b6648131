//! The command line. Files, terminals, processes and exit statuses all belong here.

mod args;
mod cache;
mod cargo;
mod explain;
mod fingerprint;
mod fix;
mod folders;
mod format;
mod interpret;
mod native;
mod output;
mod package;
mod process;
mod repl;
mod report;
mod rustc;
mod test;
mod translate;
mod usage;

use crate::disk;

use crate::frontend::{LANGUAGES, Language, Target};
use crate::pipeline::{self, Input, Settings};
use crate::runtime::common::depth::with_stack_up_to;
use args::{Cli, Command, Options};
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
    /// A mistake in the command's arguments.
    Usage(String),
}

type Outcome<T = ()> = Result<T, Failure>;

impl Failure {
    fn io(action: &str, path: &Path, cause: &io::Error) -> Self {
        Self::Fault(format!("cannot {action} `{}`: {cause}", path.display()))
    }

    fn status(&self) -> u8 {
        match self {
            Self::Reported | Self::Fault(_) => 1,
            Self::Usage(_) => 2,
        }
    }
}

/// Runs the `yap2rs` command.
pub fn main() -> ExitCode {
    let (cli, ignored) = usage::parse();
    let invocation =
        Invocation { options: &cli.options, reporter: Reporter::new(cli.options.message_format) };
    with_stack_up_to(pipeline::STACK_BYTES, || {
        invocation
            .dispatch(&cli, &ignored)
            .unwrap_or_else(|failure| invocation.reporter.failure(&failure))
    })
}

/// One run of the command. Each subcommand is a method of it.
struct Invocation<'a> {
    options: &'a Options,
    reporter: Reporter,
}

impl Invocation<'_> {
    /// Runs the command. `ignored` has a warning for each option that the command does not use.
    fn dispatch(&self, cli: &Cli, ignored: &[String]) -> Outcome<ExitCode> {
        if cli.command.is_some() && cli.translate != args::Translate::default() {
            return Err(Failure::Usage(
                "the files and output options before a command belong to no command".to_owned(),
            ));
        }
        if self.options.lib
            && matches!(cli.command, Some(Command::Build { .. } | Command::Run { .. }))
        {
            return Err(Failure::Usage(
                "a library cannot be built or run; leave out `--lib`".to_owned(),
            ));
        }
        ignored.iter().for_each(|warning| self.reporter.message("warning", warning));
        let succeeded = |()| ExitCode::SUCCESS;
        match &cli.command {
            None => self.translate(&cli.translate),
            Some(Command::Check { paths }) => self.check_all(paths),
            Some(Command::Build { files, output, force }) => {
                self.build(files, output.as_deref(), *force).map(succeeded)
            }
            Some(Command::Run { interpret, program }) => self.run(program, *interpret),
            Some(Command::Test { filter, paths }) => {
                self.test(paths, filter.as_deref().unwrap_or_default())
            }
            Some(Command::Fmt { check, paths }) => {
                let files = self.source_files(paths, |language| language.format.is_some());
                Ok(self.for_each(files, |file| self.format(&file?, *check)))
            }
            Some(Command::Fix { paths }) => {
                let files = self.source_files(paths, |language| language.offers_fixes);
                Ok(self.for_each(files, |file| self.fix(&file?)))
            }
            Some(Command::Repl) => {
                self.warn_of_unused_overflow(
                    self.options.lang.unwrap_or(&LANGUAGES[0]),
                    "this REPL",
                );
                self.repl()
            }
            Some(Command::Lsp { .. }) => {
                let settings = Settings { target: Target::Program, ..self.settings(&LANGUAGES[0]) };
                match crate::lsp::serve(
                    io::stdin(),
                    &mut io::stdout().lock(),
                    settings,
                    &disk::Disk,
                ) {
                    Ok(was_shut_down) => Ok(ExitCode::from(u8::from(!was_shut_down))),
                    Err(cause) => {
                        Err(Failure::Fault(format!("cannot talk to the editor: {cause}")))
                    }
                }
            }
            Some(Command::Explain { code }) => explain::explain(code).map(succeeded),
            Some(Command::Completions { shell }) => {
                let mut script = Vec::new();
                clap_complete::generate(*shell, &mut usage::command(), "yap2rs", &mut script);
                output::to_stdout(&script).map(succeeded)
            }
        }
    }

    /// Does something for every file, reporting each failure and going on. Gives the highest status.
    fn for_each<T>(
        &self,
        files: impl IntoIterator<Item = T>,
        action: impl FnMut(T) -> Outcome,
    ) -> ExitCode {
        let mut status = 0;
        for failure in files.into_iter().map(action).filter_map(Result::err) {
            self.reporter.failure(&failure);
            status = status.max(failure.status());
        }
        ExitCode::from(status)
    }

    /// Groups files into programs: one for each file, or a single one with `--link`.
    fn programs<'f>(&self, files: &'f [PathBuf]) -> std::slice::Chunks<'f, PathBuf> {
        files.chunks(if self.options.link { files.len().max(1) } else { 1 })
    }

    fn open_units(&self, units: &[PathBuf]) -> Outcome<(Input, Settings)> {
        let (input, settings) = self.open(&units[0])?;
        let (path, language) = (input.path.display(), settings.language);
        if self.options.lib && !language.can_export {
            return Err(Failure::Usage(format!(
                "`{path}` is a {} file, which cannot be a library; `--lib` is for YAP",
                language.name
            )));
        } else if self.options.link && !language.can_link {
            return Err(Failure::Usage(format!(
                "`{path}` is a {} file, which cannot be linked; `--link` is for YAPL",
                language.name
            )));
        } else if units.len() > 1 && !self.options.link {
            return Err(Failure::Usage("give one file, or `--link` several".to_owned()));
        }
        self.warn_of_unused_overflow(language, &format!("`{path}`"));
        Ok((Input { linked: units[1..].to_vec(), ..input }, settings))
    }

    fn warn_of_unused_overflow(&self, language: &Language, subject: &str) {
        if self.options.overflow.is_some() && !language.obeys_overflow {
            let name = language.name;
            let warning =
                format!("`--overflow` has no effect on {subject}: {name} has its own rules");
            self.reporter.message("warning", &warning);
        }
    }

    fn check_all(&self, paths: &[PathBuf]) -> Outcome<ExitCode> {
        let Options { lib, link, .. } = *self.options;
        let files = self.source_files(paths, |language| {
            (language.can_export || !lib) && (language.can_link || !link)
        });
        if link {
            let units = files.into_iter().collect::<Outcome<Vec<_>>>()?;
            return Ok(self.for_each(self.programs(&units), |units| self.check(units)));
        }
        Ok(self.for_each(files, |file| self.check(&[file?])))
    }

    fn check(&self, units: &[PathBuf]) -> Outcome {
        let (input, settings) = self.open_units(units)?;
        let settings = Settings { only_checks: true, ..settings };
        // Only a library can have faults that come to light after inference.
        match settings.target {
            Target::Library => {
                self.reporter.report(&pipeline::compile(input, &settings, &disk::Disk)).map(drop)
            }
            Target::Program | Target::Inline | Target::Tests => self
                .reporter
                .report(&leak(pipeline::check(input, &settings, &disk::Disk)))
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
        Ok((
            Input::new(if is_stdin { "<stdin>".into() } else { path.to_owned() }, bytes),
            self.settings(language),
        ))
    }

    fn settings(&self, language: &'static Language) -> Settings {
        let Options { lib, overflow, defer_errors, deny_warnings, .. } = *self.options;
        let target = if lib { Target::Library } else { Target::Program };
        Settings {
            language,
            target,
            overflow: overflow.unwrap_or_default().into(),
            defer_errors,
            deny_warnings,
            only_checks: false,
        }
    }
}

/// Skips the slow destructor of a large value. Its memory is freed when the process ends.
fn leak<T>(value: T) -> std::mem::ManuallyDrop<T> {
    std::mem::ManuallyDrop::new(value)
}
