//! `build` and `run`: from source to an executable, by way of rustc.

use super::cache::Cache;
use super::{Failure, Invocation, Outcome, keep, output};
use crate::codegen;
use crate::disk::Disk;
use crate::pipeline::{self, Input, Settings};
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode, Stdio};

/// How ELF, PE and Mach-O files start.
const EXECUTABLE_MARKS: [&[u8]; 3] = [b"\x7fELF", b"MZ", b"\xcf\xfa\xed\xfe"];

/// An executable, and what it was made from.
pub struct Built {
    /// The temporary folder that holds it.
    _folder: tempfile::TempDir,
    pub path: PathBuf,
    /// The path and the text of each source file, the main one first.
    pub sources: Vec<(PathBuf, String)>,
    pub has_warnings: bool,
}

impl Invocation<'_> {
    pub(super) fn build(&self, units: &[PathBuf], target: Option<&Path>, force: bool) -> Outcome {
        let (input, settings) = self.open_program(units)?;
        let file = units[0].as_path();
        let beside = if file == Path::new("-") { "stdin".as_ref() } else { file }
            .with_extension(std::env::consts::EXE_EXTENSION);
        let target = target.unwrap_or(&beside);
        let built = self.compile(input, &settings, find_rustc())?;
        output::guard(
            target,
            built.sources.iter().map(|(path, _)| path.as_path()),
            &EXECUTABLE_MARKS,
            force,
        )?;
        let bytes =
            std::fs::read(&built.path).map_err(|cause| Failure::io("read", &built.path, &cause))?;
        if target == Path::new("-") {
            output::to_stdout(&bytes)
        } else {
            output::to_file(target, &bytes, true)
        }
    }

    pub(super) fn run(&self, program: &[OsString], interpret: bool) -> Outcome<ExitCode> {
        let (units, args) = program.split_at(if self.options.link { program.len() } else { 1 });
        let (input, settings) =
            self.open_program(&units.iter().map(PathBuf::from).collect::<Vec<_>>())?;
        let args = args.strip_prefix(&["--".into()]).unwrap_or(args);
        if interpret {
            return self.interpret(input, &settings, args);
        }
        let rustc = match find_rustc() {
            Ok(rustc) => rustc,
            Err(missing) => {
                self.reporter.message(
                    "note",
                    &format!("{missing}; running with the slower evaluator instead"),
                );
                return self.interpret(input, &settings, args);
            }
        };
        let cache = Cache::open(&input, &settings, &rustc);
        if let Some((executable, has_warnings)) = cache.as_ref().and_then(Cache::find) {
            if has_warnings {
                self.reporter.conclude(&pipeline::check(input, &settings, &Disk))?;
            }
            return execute(&executable, args, true);
        }
        let built = self.compile(input, &settings, Ok(rustc))?;
        match cache.and_then(|cache| cache.store(&built)) {
            Some(executable) => {
                drop(built);
                execute(&executable, args, true)
            }
            None => execute(&built.path, args, false),
        }
    }

    fn open_program(&self, units: &[PathBuf]) -> Outcome<(Input, Settings)> {
        if self.options.lib {
            return Err(Failure::Usage(
                "a library cannot be built or run; leave out `--lib`".to_owned(),
            ));
        }
        self.open_units(units)
    }

    fn compile(
        &self,
        input: Input,
        settings: &Settings,
        rustc: Result<PathBuf, String>,
    ) -> Outcome<Built> {
        let compiled = keep(pipeline::compile(input, settings, &Disk));
        let (_, program) = self.reporter.conclude(&compiled)?;
        let rustc = rustc.map_err(|missing| {
            Failure::Fault(format!("{missing}; install Rust, or set RUSTC to its path"))
        })?;
        let folder = tempfile::tempdir()
            .map_err(|cause| Failure::io("write in", &std::env::temp_dir(), &cause))?;
        let (source, path) = (
            folder.path().join("program.rs"),
            folder.path().join("program").with_extension(std::env::consts::EXE_EXTENSION),
        );
        output::to_file(
            &source,
            codegen::source(program, &compiled.sources, settings.target).as_bytes(),
            false,
        )?;
        let mut command = Command::new(&rustc);
        command
            .args([
                "-O",
                "--edition=2021",
                "-Cstrip=debuginfo",
                "--cap-lints=allow",
                "program.rs",
                "-o",
            ])
            .arg(&path);
        let done = command
            .current_dir(&folder)
            .stdin(Stdio::null())
            .output()
            .map_err(|cause| Failure::io("start", &rustc, &cause))?;
        if !done.status.success() || !path.exists() {
            let said = String::from_utf8_lossy(&done.stderr);
            return Err(Failure::Fault(format!(
                "`{}` could not build the program ({})\n{}",
                rustc.display(),
                done.status,
                said.trim_end()
            )));
        }
        let sources =
            compiled.sources.files().map(|file| (file.path.clone(), file.text.clone())).collect();
        Ok(Built { _folder: folder, path, sources, has_warnings: !compiled.diagnostics.is_empty() })
    }
}

fn find_rustc() -> Result<PathBuf, String> {
    let chosen = std::env::var_os("RUSTC").filter(|name| !name.is_empty());
    let found = which::which(chosen.as_deref().unwrap_or("rustc".as_ref()))
        .ok()
        .and_then(|path| std::path::absolute(path).ok());
    found.ok_or_else(|| match chosen {
        Some(name) => format!("cannot find rustc at `{}`, where RUSTC points", name.display()),
        None => "cannot find `rustc` on the PATH".to_owned(),
    })
}

/// Runs a program. Where nothing is left to clean up it takes this process's place, signals and all.
fn execute(executable: &Path, args: &[OsString], may_replace: bool) -> Outcome<ExitCode> {
    let mut command = Command::new(executable);
    command.args(args);
    #[cfg(unix)]
    if may_replace {
        return Err(Failure::io(
            "run",
            executable,
            &std::os::unix::process::CommandExt::exec(&mut command),
        ));
    }
    let status = command.status().map_err(|cause| Failure::io("run", executable, &cause))?;
    Ok(status
        .code()
        .and_then(|code| u8::try_from(code).ok())
        .map_or(ExitCode::FAILURE, ExitCode::from))
}
