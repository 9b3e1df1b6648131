//! `build` and `run`: from source to an executable, by way of rustc, or of cargo if it needs crates.

use super::cache::{self, Cache, Hit, RecordingLoader};
use super::cargo::{self, NoCrates};
use super::rustc::{self, Executable};
use super::{Failure, Invocation, Outcome, interpret, leak, output};

use crate::disk::{Disk, FileKind};
use crate::pipeline::{self, Generated, Input, Settings};
use crate::source::Loader;
use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

/// The Rust for a program.
pub struct Translation {
    pub generated: Generated<String>,
    /// The files that went into it.
    pub sources: Vec<PathBuf>,
    has_warnings: bool,
}

impl Invocation<'_> {
    pub(super) fn build(&self, units: &[PathBuf], target: Option<&Path>, force: bool) -> Outcome {
        let (input, settings) = self.open_units(units)?;
        let file = units[0].as_path();
        let beside = if file == Path::new("-") { "stdin".as_ref() } else { file }
            .with_extension(std::env::consts::EXE_EXTENSION);
        let target = target.unwrap_or(&beside);
        let Translation { generated, sources, .. } = self.generate(input, &settings, &Disk)?;
        let rustc = rustc::find().map_err(|missing| {
            Failure::Fault(format!("{missing}; install Rust, or set RUSTC to its path"))
        })?;
        let built =
            self.compile(&rustc, &generated)?.map_err(|NoCrates(cause)| Failure::Fault(cause))?;
        let bytes =
            fs::read(&built.path).map_err(|cause| Failure::io("read", &built.path, &cause))?;
        if target == Path::new("-") {
            return output::to_stdout(&bytes);
        }
        let sources = sources.iter().map(PathBuf::as_path);
        output::check_overwrite(target, sources, rustc::is_our_executable, force)?;
        output::to_file(target, &bytes, FileKind::Executable)
    }

    pub(super) fn run(&self, program: &[OsString], interpret: bool) -> Outcome<ExitCode> {
        let (units, args) = program.split_at(if self.options.link { program.len() } else { 1 });
        let (input, settings) =
            self.open_units(&units.iter().map(PathBuf::from).collect::<Vec<_>>())?;
        let args = args.strip_prefix(&["--".into()]).unwrap_or(args);
        if interpret {
            return self.interpret(input, &settings, args);
        }
        match rustc::find() {
            Ok(rustc) => self.run_compiled(input, &settings, &rustc, args),
            Err(missing) => {
                self.announce_evaluator(&missing);
                self.interpret(input, &settings, args)
            }
        }
    }

    fn announce_evaluator(&self, cause: &str) {
        self.reporter
            .message("note", &format!("{cause}; running with the slower evaluator instead"));
    }

    fn compile(
        &self,
        rustc: &Path,
        generated: &Generated<String>,
    ) -> Outcome<Result<Executable, NoCrates>> {
        if generated.crates.is_empty() {
            return rustc::compile(rustc, &generated.rust).map(Ok);
        }
        cargo::compile(rustc, generated, &self.reporter)
    }

    /// Runs the program from the cache, or builds it if no entry there can be started.
    fn run_compiled(
        &self,
        input: Input,
        settings: &Settings,
        rustc: &Path,
        args: &[OsString],
    ) -> Outcome<ExitCode> {
        let cache = Cache::open(&input, settings, rustc);
        if let Some(Hit { executable, has_warnings }) = cache.as_ref().and_then(Cache::find) {
            if has_warnings {
                self.reporter.report(&pipeline::check(input, settings, &Disk))?;
            }
            return execute(&executable, args);
        }
        let loader = RecordingLoader::default();
        let Translation { generated, has_warnings, .. } =
            self.generate(input.clone(), settings, &loader)?;
        let entry = cache.map(|cache| cache.record(&loader, &generated.rust, has_warnings));
        if let Some(entry) = entry.as_ref().filter(|entry| cache::can_run(entry)) {
            return execute(entry, args);
        }
        let built = match self.compile(rustc, &generated)? {
            Ok(built) => built,
            Err(NoCrates(cause)) => {
                self.announce_evaluator(&cause);
                // The warnings have been shown.
                return Ok(interpret::evaluate(pipeline::check(input, settings, &Disk), args));
            }
        };
        match entry.filter(|entry| cache::store(&built.path, entry)) {
            Some(entry) => {
                drop(built);
                execute(&entry, args)
            }
            None => execute_temporary(built, args),
        }
    }

    pub(super) fn generate(
        &self,
        input: Input,
        settings: &Settings,
        loader: &dyn Loader,
    ) -> Outcome<Translation> {
        let compiled = leak(pipeline::compile(input, settings, loader));
        let program = self.reporter.report(&compiled)?;
        Ok(Translation {
            generated: program.to_source(&compiled.sources),
            sources: compiled.sources.files().map(|file| file.path.clone()).collect(),
            has_warnings: !compiled.diagnostics.is_empty(),
        })
    }
}

/// Runs a program that is not in the cache, and leaves no file behind where the system allows.
fn execute_temporary(executable: Executable, args: &[OsString]) -> Outcome<ExitCode> {
    // Nothing can clean up after `exec`, but Linux can run a deleted file through a descriptor.
    #[cfg(target_os = "linux")]
    if let Ok(file) = fs::File::open(&executable.path) {
        let descriptor = std::os::fd::AsRawFd::as_raw_fd(&file);
        let path = PathBuf::from(format!("/proc/self/fd/{descriptor}"));
        if path.exists() {
            drop(executable);
            return execute(&path, args);
        }
    }
    execute(&executable.path, args)
}

/// Replaces this process with the program, which thus gets its signals and sets its exit status.
#[cfg(unix)]
fn execute(executable: &Path, args: &[OsString]) -> Outcome<ExitCode> {
    let cause = std::os::unix::process::CommandExt::exec(Command::new(executable).args(args));
    Err(Failure::io("run", executable, &cause))
}

#[cfg(not(unix))]
fn execute(executable: &Path, args: &[OsString]) -> Outcome<ExitCode> {
    let status = Command::new(executable).args(args).status();
    let code = status.map_err(|cause| Failure::io("run", executable, &cause))?.code();
    Ok(code.and_then(|code| u8::try_from(code).ok()).map_or(ExitCode::FAILURE, ExitCode::from))
}
