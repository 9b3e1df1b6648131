//! `yap2rs FILE...`: writes Rust, or an earlier stage.

use super::args::{Emit, Translate};
use super::{Failure, Invocation, Outcome, leak, output};

use crate::disk::{self, Destination, Disk, FileKind};
use crate::frontend::Stage;
use crate::pipeline::{self, Compilation, GENERATED_MARK};
use crate::stack::on_large_stack;
use std::collections::HashMap;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

impl Invocation<'_> {
    pub(super) fn translate(&self, args: &Translate) -> Outcome<ExitCode> {
        if let Some(folder) = &args.cargo {
            return self.write_package(&args.files, folder, args.force).map(|()| ExitCode::SUCCESS);
        }
        let targets: Vec<Option<PathBuf>> =
            self.programs(&args.files).map(|units| target(&units[0], args)).collect();
        refuse_shared_targets(&args.files, &targets)?;
        if self.options.overflow.is_some() && matches!(args.emit, Emit::Tokens | Emit::Ast) {
            self.reporter
                .message("warning", "`--overflow` has no effect on tokens or the syntax tree");
        }
        Ok(self.for_each(self.programs(&args.files).zip(&targets), |(units, target)| {
            let (text, mut sources) = self.emit(units, args.emit)?;
            let Some(target) = target else { return output::to_stdout(text.as_bytes()) };
            if let Some(folder) = &args.out_dir {
                std::fs::create_dir_all(folder)
                    .map_err(|cause| Failure::io("create", folder, &cause))?;
            }
            sources.extend_from_slice(&args.files);
            output::check_overwrite(
                target,
                sources.iter().map(PathBuf::as_path),
                is_generated,
                args.force,
            )?;
            output::to_file(target, text.as_bytes(), FileKind::Text)
        }))
    }

    /// The text of a stage, and the files that went into it.
    fn emit(&self, units: &[PathBuf], emit: Emit) -> Outcome<(String, Vec<PathBuf>)> {
        fn paths<T>(compilation: &Compilation<T>) -> Vec<PathBuf> {
            compilation.sources.files().map(|file| file.path.clone()).collect()
        }
        let (input, settings) = self.open_units(units)?;
        match emit {
            Emit::Tokens | Emit::Ast => {
                let dumped = pipeline::dump(
                    input,
                    &settings,
                    &Disk,
                    if emit == Emit::Ast { Stage::Ast } else { Stage::Tokens },
                );
                Ok((self.reporter.report(&dumped)?.clone(), paths(&dumped)))
            }
            Emit::Ir => {
                let checked = pipeline::check(input, &settings, &Disk);
                Ok((self.reporter.report(&checked)?.dump_ir(), paths(&checked)))
            }
            Emit::Rust => {
                let compiled = leak(pipeline::compile(input, &settings, &Disk));
                let program = self.reporter.report(&compiled)?;
                // A new thread allocates from a fresh arena, which is faster than the one that the
                // earlier stages have fragmented.
                let rust = on_large_stack(|| program.to_source(&compiled.sources).rust);
                Ok((rust, paths(&compiled)))
            }
        }
    }
}

/// Refuses a call in which one file's result would replace another's.
fn refuse_shared_targets(files: &[PathBuf], targets: &[Option<PathBuf>]) -> Outcome {
    let mut writers = HashMap::new();
    for (file, target) in files.iter().zip(targets) {
        let Some(target) = target else { continue };
        // A target whose folder is still to be created can only be compared by its spelling.
        let destination =
            Destination::of(target).unwrap_or_else(|_| Destination::File(target.clone()));
        if let Some(other) = writers.insert(destination, file)
            && other != file
            && !disk::is_same_file(other, file)
        {
            let (other, file, target) = (other.display(), file.display(), target.display());
            return Err(Failure::Usage(format!(
                "`{other}` and `{file}` would both be written to `{target}`"
            )));
        }
    }
    Ok(())
}

pub fn is_generated(file: File) -> io::Result<bool> {
    let mut start = Vec::new();
    file.take(GENERATED_MARK.len() as u64).read_to_end(&mut start)?;
    Ok(start == GENERATED_MARK.as_bytes())
}

/// The path to write a file's result to, or `None` for standard output.
fn target(file: &Path, args: &Translate) -> Option<PathBuf> {
    let extension = match args.emit {
        Emit::Tokens => "tokens",
        Emit::Ast => "ast",
        Emit::Ir => "ir",
        Emit::Rust => "rs",
    };
    let is_stdin = file == Path::new("-");
    match (&args.output, &args.out_dir) {
        (Some(path), _) => Some(path.clone()).filter(|path| path != Path::new("-")),
        (None, Some(folder)) => {
            let name = file.file_name().filter(|_| !is_stdin).unwrap_or("stdin".as_ref());
            Some(folder.join(name).with_extension(extension))
        }
        (None, None) => {
            (!is_stdin && args.emit == Emit::Rust).then(|| file.with_extension(extension))
        }
    }
}
