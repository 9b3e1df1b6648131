//! The public interface: source to Rust, and a helper for build scripts.

mod manifest;
mod out_dir;

use crate::crates::Crates;
use crate::diagnostic::{self, Severity};
use crate::disk::{self, Disk};
use crate::frontend::{Language, Target};
use crate::hir::Overflow;
use crate::pipeline::{self, Generated, Input, Settings};
use crate::source::{Loader, Sources};
use std::path::{Component, Path, PathBuf};
use std::{fmt, io};

/// Turns source into Rust. The options are those of the command line.
#[derive(Debug, Clone, Default)]
pub struct Compiler {
    settings: Settings,
}

/// The Rust for a program.
#[derive(Debug, Clone)]
pub struct Output {
    rust: String,
    warnings: Vec<Diagnostic>,
    files: Vec<PathBuf>,
    crates: Crates,
}

/// Why there is no Rust. It displays as the command line would print it.
#[derive(Clone)]
pub struct Error {
    diagnostics: Vec<Diagnostic>,
    text: String,
}

/// An error or a warning. It displays as the command line would print it.
#[derive(Debug, Clone)]
pub struct Diagnostic {
    inner: diagnostic::Diagnostic,
    path: PathBuf,
    position: crate::source::Position,
    rendered: String,
}

impl Compiler {
    /// A compiler of programs with a `main`, whose ints wrap.
    pub fn new() -> Self {
        Self::default()
    }

    /// Whether to export functions and constants, as `--lib` does, instead of making a program.
    #[must_use]
    pub fn library(mut self, library: bool) -> Self {
        self.settings.target = if library { Target::Library } else { Target::Program };
        self
    }

    /// What int arithmetic does when its result does not fit.
    #[must_use]
    pub fn overflow(mut self, overflow: Overflow) -> Self {
        self.settings.overflow = overflow;
        self
    }

    /// Whether a statement that is sure to fail is a warning and a run-time error.
    #[must_use]
    pub fn defer_errors(mut self, defer: bool) -> Self {
        self.settings.defer_errors = defer;
        self
    }

    /// Whether warnings are errors.
    #[must_use]
    pub fn deny_warnings(mut self, deny: bool) -> Self {
        self.settings.deny_warnings = deny;
        self
    }

    /// Compiles source that imports nothing. No file is read: `path` names the source in messages,
    /// and its extension chooses the language.
    pub fn compile(
        &self,
        path: impl AsRef<Path>,
        source: impl AsRef<[u8]>,
    ) -> Result<Output, Error> {
        self.compile_with(path, source, |_| {
            Err(io::Error::other("this compiler was given no way to read files"))
        })
    }

    /// Compiles source whose imports `read` provides. It is given each import's path, joined to the
    /// folder of the importing file, with `.` and `..` resolved.
    pub fn compile_with(
        &self,
        path: impl AsRef<Path>,
        source: impl AsRef<[u8]>,
        read: impl Fn(&Path) -> io::Result<Vec<u8>> + Sync,
    ) -> Result<Output, Error> {
        self.run(Input::new(path.as_ref().to_owned(), source.as_ref().to_vec()), &Reader(read))
    }

    /// For `build.rs`: compiles a file as a library into `OUT_DIR`, and returns the path written.
    ///
    /// `src/rules.yap` becomes `rules.rs`. Cargo is told to show the warnings, and to run the
    /// script again when the file or one that it imports changes.
    ///
    /// ```no_run
    /// fn main() -> Result<(), yap2rs::Error> {
    ///     yap2rs::Compiler::new().build("src/rules.yap")?;
    ///     Ok(())
    /// }
    /// ```
    ///
    /// The crate then has `pub mod rules { include!(concat!(env!("OUT_DIR"), "/rules.rs")); }`.
    ///
    /// It is an error if the Rust needs a crate, such as `rust_decimal`, that the package does not
    /// depend on. It is one too if this run of the script has already written that `rules.rs` from another
    /// file or with other options. [`Compiler::build_as`] gives each output a name of its own.
    pub fn build(&self, path: impl AsRef<Path>) -> Result<PathBuf, Error> {
        let path = path.as_ref();
        self.build_as(
            path,
            Path::new(path.file_name().unwrap_or("_".as_ref())).with_extension("rs"),
        )
    }

    /// Does as [`Compiler::build`] does, but writes to `name`, which is relative to `OUT_DIR`.
    ///
    /// ```no_run
    /// fn main() -> Result<(), yap2rs::Error> {
    ///     let compiler = yap2rs::Compiler::new();
    ///     compiler.build_as("eu/rules.yap", "eu_rules.rs")?;
    ///     compiler.build_as("us/rules.yap", "us_rules.rs")?;
    ///     Ok(())
    /// }
    /// ```
    pub fn build_as(
        &self,
        path: impl AsRef<Path>,
        name: impl AsRef<Path>,
    ) -> Result<PathBuf, Error> {
        let path = path.as_ref();
        let failed = |action: &str, path: &Path, cause: io::Error| Error {
            diagnostics: Vec::new(),
            text: format!("cannot {action} `{}`: {cause}", path.display()),
        };
        let target =
            out_dir::target(name.as_ref()).map_err(|cause| failed("build", path, cause))?;
        let bytes = disk::read_file(path).map_err(|cause| failed("read", path, cause))?;
        let output = self.clone().library(true).run(Input::new(path.to_owned(), bytes), &Disk)?;
        let one_line = |text: String| text.replace(['\n', '\r'], " ");
        for file in &output.files {
            println!("cargo:rerun-if-changed={}", one_line(file.display().to_string()));
        }
        for warning in &output.warnings {
            let place =
                format!("{}:{}:{}", warning.path.display(), warning.line(), warning.column());
            println!("cargo:warning={}", one_line(format!("{place}: {}", warning.message())));
        }
        if let Some(missing) = manifest::missing_crates(&output.crates) {
            return Err(Error {
                diagnostics: Vec::new(),
                text: format!("{}: {missing}", path.display()),
            });
        }
        out_dir::write(&target, &output.rust, path, &self.settings)
            .map_err(|cause| failed("write", &target, cause))?;
        Ok(target)
    }

    fn run(&self, input: Input, loader: &dyn Loader) -> Result<Output, Error> {
        let settings = Settings {
            language: Language::of(&input.path).unwrap_or(self.settings.language),
            ..self.settings
        };
        if settings.target == Target::Library && !settings.language.can_export {
            return Err(Error {
                diagnostics: Vec::new(),
                text: format!("a {} file cannot be a library", settings.language.name),
            });
        }
        crate::stack::on_large_stack(|| {
            let pipeline::Compilation { sources, diagnostics, product } =
                pipeline::compile(input, &settings, loader);
            let (shown, left_out) = diagnostic::shown(&diagnostics);
            let diagnostics: Vec<Diagnostic> =
                shown.into_iter().map(|inner| Diagnostic::new(inner, &sources)).collect();
            let Some(compiled) = product else {
                let more = (left_out > 0).then(|| format!("and {left_out} more"));
                let text = diagnostics
                    .iter()
                    .map(Diagnostic::to_string)
                    .chain(more)
                    .collect::<Vec<_>>()
                    .join("\n\n");
                return Err(Error { diagnostics, text });
            };
            let files = sources.files().map(|file| file.path.clone()).collect();
            let Generated { rust, crates } = compiled.to_source(&sources);
            Ok(Output { rust, warnings: diagnostics, files, crates })
        })
    }
}

/// Makes a loader of the caller's function for reading imports.
struct Reader<F>(F);

impl<F: Fn(&Path) -> io::Result<Vec<u8>> + Sync> Loader for Reader<F> {
    fn load(&self, path: &Path) -> io::Result<(PathBuf, Vec<u8>)> {
        let mut normalized = PathBuf::new();
        for component in path.components() {
            match component {
                Component::CurDir => {}
                Component::ParentDir if normalized.file_name().is_some() => drop(normalized.pop()),
                _ => normalized.push(component),
            }
        }
        self.0(&normalized).map(|bytes| (normalized, bytes))
    }
}

impl Output {
    /// The text of a Rust file. Its first comment lists any crates that it needs.
    pub fn rust(&self) -> &str {
        &self.rust
    }

    /// The first 50 warnings.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }
}

impl Error {
    /// The first 50 errors and warnings. There are none if the fault lies outside the source.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

/// Shows the messages, since this is what a build script prints when `main` returns an error.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\n{self}")
    }
}

impl std::error::Error for Error {}

impl Diagnostic {
    fn new(inner: &diagnostic::Diagnostic, sources: &Sources) -> Self {
        let file = sources.file(inner.span);
        let rendered = diagnostic::render(inner, sources, false);
        Self {
            inner: inner.clone(),
            path: file.path.clone(),
            position: file.position(inner.span),
            rendered,
        }
    }

    /// Whether it is an error or a warning.
    pub fn severity(&self) -> Severity {
        self.inner.severity
    }

    /// The stable code of its kind, such as `E0007`.
    pub fn code(&self) -> &str {
        self.inner.code.as_str()
    }

    /// What is wrong.
    pub fn message(&self) -> &str {
        &self.inner.message
    }

    /// What to do about it.
    pub fn help(&self) -> Option<&str> {
        self.inner.help.as_deref()
    }

    /// The file that it is in.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Its line, counted from 1.
    pub fn line(&self) -> usize {
        self.position.line as usize
    }

    /// Its column, counted in characters from 1.
    pub fn column(&self) -> usize {
        self.position.column as usize
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.rendered)
    }
}
