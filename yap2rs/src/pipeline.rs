//! Runs the stages in order. Every entrance to the compiler comes through here.

use crate::diagnostic::{Code, Diagnostic, Severity};
use crate::frontend::{Context, LANGUAGES, Language, Resumption, Stage, Target};
use crate::hir::{self, Overflow};
use crate::source::{LineOrigin, Loader, Sources};
use crate::{infer, ir, optimize, ownership};
use std::path::PathBuf;

#[derive(Debug, Clone, Copy)]
pub struct Settings {
    pub language: &'static Language,
    pub target: Target,
    pub overflow: Overflow,
    pub defer_errors: bool,
    pub deny_warnings: bool,
}

impl Default for Settings {
    fn default() -> Self {
        let (target, overflow) = Default::default();
        Self {
            language: &LANGUAGES[0],
            target,
            overflow,
            defer_errors: false,
            deny_warnings: false,
        }
    }
}

#[derive(Debug, Clone)]
pub struct Input {
    pub path: PathBuf,
    /// The name in run-time errors.
    pub name: String,
    pub bytes: Vec<u8>,
    pub origins: Vec<LineOrigin>,
    pub resumption: Option<Resumption>,
    /// The other units of the program.
    pub linked: Vec<PathBuf>,
}

impl Input {
    pub fn new(path: PathBuf, bytes: Vec<u8>) -> Self {
        let name = path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned();
        Self { path, name, bytes, origins: Vec::new(), resumption: None, linked: Vec::new() }
    }
}

/// The outcome of the stages run so far.
pub struct Compilation<T> {
    pub sources: Sources,
    /// In the order of their places.
    pub diagnostics: Vec<Diagnostic>,
    /// Nothing if there is an error.
    pub product: Option<T>,
}

pub struct Checked {
    pub hir: hir::Program,
    pub inferred: infer::Checked,
}

/// Finds the program's faults, and gives the IR that the evaluator runs.
pub fn check(input: Input, settings: &Settings, loader: &dyn Loader) -> Compilation<Checked> {
    run(input, settings, loader, |context| {
        let hir = (settings.language.lower)(context)?;
        let mut inferred = infer::check(&hir);
        context.diagnostics.extend(inferred.faults.drain(..).filter(|_| hir.rules.reports_faults));
        Some(Checked { hir, inferred })
    })
}

/// Gives the IR that codegen prints.
pub fn compile(
    input: Input,
    settings: &Settings,
    loader: &dyn Loader,
) -> Compilation<(hir::Program, ir::Program)> {
    let Compilation { sources, mut diagnostics, product } = check(input, settings, loader);
    let product = product.map(|Checked { hir, inferred }| {
        let with_records =
            inferred.may_have_records.then(|| infer::with_records(&hir, &inferred.stops)).flatten();
        let mut program = with_records.unwrap_or(inferred.program);
        diagnostics.extend(optimize::optimize(&mut program));
        diagnostics.extend(clash_with_run(&program));
        ownership::decide(&mut program);
        (hir, program)
    });
    conclude(sources, diagnostics, product)
}

pub fn dump(
    input: Input,
    settings: &Settings,
    loader: &dyn Loader,
    stage: Stage,
) -> Compilation<String> {
    run(input, settings, loader, |context| Some((settings.language.dump)(context, stage)))
}

/// Reads the main file, runs `stages`, and applies the settings to what they report.
pub fn run<T>(
    input: Input,
    settings: &Settings,
    loader: &dyn Loader,
    stages: impl FnOnce(&mut Context<'_>) -> Option<T>,
) -> Compilation<T> {
    let (sources, diagnostics) = Default::default();
    let mut context = Context {
        language: settings.language,
        sources,
        diagnostics,
        loader,
        target: settings.target,
        overflow: settings.overflow,
        resumption: input.resumption,
        linked: input.linked,
    };
    let product = context
        .add_file(input.path, input.name, input.bytes, input.origins)
        .and_then(|_| stages(&mut context));
    for diagnostic in &mut context.diagnostics {
        // At a prompt, a function may be typed in after one that calls it.
        let may_come_later =
            context.resumption.is_some() && diagnostic.code == Code::UnknownFunction;
        if settings.deny_warnings {
            diagnostic.severity = Severity::Error;
        } else if product.is_some()
            && diagnostic.code.can_wait_for_run_time()
            && (settings.defer_errors || may_come_later)
        {
            diagnostic.severity = Severity::Warning;
        }
    }
    conclude(context.sources, context.diagnostics, product)
}

fn conclude<T>(
    sources: Sources,
    mut diagnostics: Vec<Diagnostic>,
    product: Option<T>,
) -> Compilation<T> {
    diagnostics.sort_by_key(|diagnostic| (diagnostic.span.start, diagnostic.severity));
    diagnostics.dedup_by_key(|diagnostic| (diagnostic.span, diagnostic.code));
    let product = product.filter(|_| !diagnostics.iter().any(Diagnostic::is_error));
    Compilation { sources, diagnostics, product }
}

fn clash_with_run(program: &ir::Program) -> Option<Diagnostic> {
    let has_statements = program[program.top_level()].body.iter().any(|stmt| !stmt.is_trivia());
    let is_run = |function: &&ir::Function| {
        function.role == ir::Role::Function && function.item.exported && function.item.name == "run"
    };
    let function = program.functions.iter().find(is_run).filter(|_| has_statements)?;
    let message = "the top-level statements are exported as `run`, so this function cannot be";
    Some(
        Diagnostic::new(Code::Embedding, function.item.span, message)
            .help("rename the function, or move the statements into it"),
    )
}

/// Runs `work` on a stack that suffices for any source within the limits, in a debug build too.
pub fn on_large_stack<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    let work = std::sync::Mutex::new(Some(work));
    crate::runtime::common::depth::with_deep_stack(|| {
        let work = work.lock().ok().and_then(|mut work| work.take());
        work.map_or_else(|| unreachable!("the work is run once"), |work| work())
    })
}
