//! `yap2rs FILE...`: writes Rust, or an earlier stage.

use super::args::{Emit, Translate};
use super::{Failure, Invocation, Outcome, keep, output};
use crate::codegen::{self, GENERATED_MARK};
use crate::disk::Disk;
use crate::frontend::Stage;
use crate::ir;
use crate::pipeline::{self, Compilation};
use std::collections::HashMap;
use std::path::{Path, PathBuf};

impl Invocation<'_> {
    pub(super) fn translate(&self, args: &Translate) -> Outcome {
        let targets: Vec<Option<PathBuf>> =
            self.programs(&args.files).map(|units| target(&units[0], args)).collect();
        let mut sources = HashMap::new();
        for (file, target) in args.files.iter().zip(&targets) {
            if let Some(target) = target
                && let Some(other) = sources.insert(target, file).filter(|other| *other != file)
            {
                let (other, file, target) = (other.display(), file.display(), target.display());
                return Err(Failure::Usage(format!(
                    "`{other}` and `{file}` would both be written to `{target}`"
                )));
            }
        }
        self.for_each(self.programs(&args.files).zip(&targets), |(units, target)| {
            let (text, mut sources) = self.emit(units, args.emit)?;
            let Some(target) = target else { return output::to_stdout(text.as_bytes()) };
            if let Some(folder) = &args.out_dir {
                std::fs::create_dir_all(folder)
                    .map_err(|cause| Failure::io("create", folder, &cause))?;
            }
            sources.extend_from_slice(&args.files);
            output::guard(
                target,
                sources.iter().map(PathBuf::as_path),
                &[GENERATED_MARK.as_bytes()],
                args.force,
            )?;
            output::to_file(target, text.as_bytes(), false)
        })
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
                Ok((self.reporter.conclude(&dumped)?.clone(), paths(&dumped)))
            }
            Emit::Ir => {
                let checked = pipeline::check(input, &settings, &Disk);
                Ok((ir::dump(&self.reporter.conclude(&checked)?.inferred.program), paths(&checked)))
            }
            Emit::Rust => {
                let compiled = keep(pipeline::compile(input, &settings, &Disk));
                let (_, program) = self.reporter.conclude(&compiled)?;
                // A new thread has a heap of its own, without the holes that the earlier stages left.
                let rust = pipeline::on_large_stack(|| {
                    codegen::source(program, &compiled.sources, settings.target)
                });
                Ok((rust, paths(&compiled)))
            }
        }
    }
}

/// Where the result for a file goes; nothing means standard output.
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
