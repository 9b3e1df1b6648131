//! Runs the stages in order. The command line, the library's API and the macros call no stage
//! themselves.
//!
//! Nothing here does I/O or starts a thread. The caller supplies a [`Loader`] for imports, a
//! [`World`] for the evaluator, and a stack that is large enough.

#[cfg(feature = "api")]
pub use crate::codegen::GENERATED_MARK;
pub use crate::codegen::Generated;
pub use crate::eval::{STACK_BYTES, Stop};
#[cfg(feature = "cli")]
pub use crate::{codegen::documentation, infer::Typing, ir::Test};

use crate::builtins::World;
use crate::diagnostic::{Code, Diagnostic, Severity};
use crate::eval::{self, Evaluator};
use crate::frontend::symbols::Symbols;
use crate::frontend::{Context, LANGUAGES, Language, Resumption, Stage, Target};
use crate::hir::{self, Overflow};
use crate::source::Span;
use crate::source::{LineOrigin, Loader, Sources};
use crate::{codegen, infer, ir, optimize, ownership};
use proc_macro2::{Ident, TokenStream};
use std::collections::BTreeMap;
use std::path::PathBuf;

#[derive(Debug, Clone, Copy)]
pub struct Settings {
    pub language: &'static Language,
    pub target: Target,
    pub overflow: Overflow,
    pub defer_errors: bool,
    pub deny_warnings: bool,
    /// Whether no program is made, so that the file may be meant as a library whatever the target.
    pub only_checks: bool,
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
            only_checks: false,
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

/// A program without errors, which can be evaluated.
pub struct Checked {
    hir: hir::Program,
    inferred: infer::Checked,
}

impl Checked {
    pub fn dump_ir(&self) -> String {
        ir::dump(&self.inferred.program)
    }

    /// Runs the program with the evaluator.
    pub fn evaluate(&mut self, world: &mut dyn World) -> Result<(), Box<Stop>> {
        eval::prepare(&mut self.inferred.program);
        let program = &self.inferred.program;
        let main = &program[program.top_level()];
        let mut evaluator = Evaluator::new(program, world);
        // Freeing the variables one by one would only delay the end of the process.
        let mut frame = std::mem::ManuallyDrop::new(evaluator.frame(main));
        evaluator.run(main, &mut frame).map(drop)
    }

    /// The tests of a program that was checked for [`Target::Tests`], or at a prompt.
    pub fn tests(&self) -> &[ir::Test] {
        &self.inferred.program.tests
    }

    /// Where the test's name stands.
    pub fn span_of(&self, test: &ir::Test) -> Span {
        self.inferred.program[test.function].item.span
    }

    /// Runs one of [`Self::tests`], and none of the top-level statements.
    pub fn evaluate_test(&self, test: &ir::Test, world: &mut dyn World) -> Result<(), Box<Stop>> {
        let program = &self.inferred.program;
        let mut evaluator = Evaluator::new(program, world);
        let mut frame = evaluator.frame(&program[test.function]);
        evaluator.run(&program[test.function], &mut frame).map(drop)
    }
}

/// What the entries of a REPL have left behind.
#[derive(Default)]
pub struct Session {
    pub variables: BTreeMap<String, eval::Variable>,
    /// The program of each entry, since a closure in a variable may belong to any of them.
    programs: Vec<ir::Program>,
}

impl Session {
    /// Runs an entry on the variables, and leaves them as the run does, however it ends.
    pub fn evaluate(&mut self, entry: Checked, world: &mut dyn World) -> Result<(), Box<Stop>> {
        let (program, earlier) = (entry.inferred.program, Vec::from_iter(&self.programs));
        let outcome = Evaluator::new(&program, world).after(&earlier).resume(&mut self.variables);
        self.programs.push(program);
        outcome
    }
}

/// A program that is ready to be printed as Rust.
pub struct Compiled {
    program: ir::Program,
    /// For a library that has tests, its source compiled for them, with `rust:` ignored.
    tests: Option<ir::Program>,
    target: Target,
    /// The names under `use`, which are the parameters of the top level.
    inputs: Vec<Span>,
}

impl Compiled {
    /// The text of a Rust file.
    #[cfg(feature = "api")]
    pub fn to_source(&self, sources: &Sources) -> Generated<String> {
        codegen::source(&self.program, self.tests.as_ref(), sources, self.target)
    }

    /// An expression of type `Result`. `span_of` finds the Rust token for a name under `use`.
    pub fn to_expression(
        &self,
        sources: &Sources,
        span_of: impl Fn(Span) -> proc_macro2::Span,
    ) -> Generated<TokenStream> {
        let variable =
            |&name: &Span| (codegen::host_variable(sources.text(name), span_of(name)), name);
        let inputs: Vec<(Ident, Span)> = self.inputs.iter().map(variable).collect();
        codegen::expression(&self.program, sources, &inputs)
    }

    /// A module of this name, and a `use` of all that it exports.
    pub fn to_module(&self, sources: &Sources, name: &Ident) -> Generated<TokenStream> {
        codegen::module(&self.program, self.tests.as_ref(), sources, name)
    }
}

/// Finds the program's faults, and gives the IR that the evaluator runs.
pub fn check(input: Input, settings: &Settings, loader: &dyn Loader) -> Compilation<Checked> {
    run(input, settings, loader, |context| {
        let mut checked = lower_and_infer(context)?;
        if settings.target == Target::Tests {
            eval::prepare(&mut checked.inferred.program);
        }
        Some(checked)
    })
}

fn lower_and_infer(context: &mut Context<'_>) -> Option<Checked> {
    let hir = (context.language.lower)(context)?;
    let is_at_prompt = context.resumption.as_ref().is_some_and(|past| !past.is_whole);
    let mut inferred = infer::check(&hir, context.target == Target::Tests || is_at_prompt);
    context.diagnostics.extend(inferred.faults.drain(..).filter(|_| hir.rules.reports_faults));
    Some(Checked { hir, inferred })
}

/// What the front end and inference know of a program, whatever errors it has.
#[derive(Default)]
pub struct Survey {
    pub symbols: Symbols,
    pub typings: Vec<infer::Typing>,
}

/// Gives a file in the standard layout, unless its language has none or it has a syntax error.
pub fn format(input: Input, settings: &Settings, loader: &dyn Loader) -> Compilation<String> {
    run(input, settings, loader, |context| settings.language.format?(context))
}

/// Checks a program for an editor. `probe` is for [`Symbols::probe`].
pub fn survey(
    input: Input,
    settings: &Settings,
    loader: &dyn Loader,
    probe: Option<u32>,
) -> (Compilation<()>, Survey) {
    let mut survey = Survey::default();
    let compilation = run(input, settings, loader, |context| {
        context.symbols = Some(Symbols { probe, ..Symbols::default() });
        let hir = (context.language.lower)(context);
        survey.symbols = context.symbols.take()?;
        let hir = hir?;
        let (faults, typings) = infer::survey(&hir);
        context.diagnostics.extend(faults.into_iter().filter(|_| hir.rules.reports_faults));
        survey.typings = typings;
        Some(())
    });
    (compilation, survey)
}

/// Gives the IR that codegen prints.
pub fn compile(input: Input, settings: &Settings, loader: &dyn Loader) -> Compilation<Compiled> {
    let library = (settings.target == Target::Library).then(|| input.clone());
    let mut allowed = Vec::new();
    let Compilation { sources, mut diagnostics, product } =
        run(input, settings, loader, |context| {
            let checked = lower_and_infer(context);
            allowed.clone_from(&context.allowed);
            checked
        });
    let product = product.map(|Checked { hir, inferred }| {
        // Records are not worth a second inference for tests.
        let may_have_records = inferred.may_have_records && settings.target != Target::Tests;
        let with_records =
            may_have_records.then(|| infer::with_records(&hir, &inferred.stops)).flatten();
        let mut program = with_records.unwrap_or(inferred.program);
        let mut found = optimize::optimize(&mut program);
        found.extend(clash_with_run(&program));
        ownership::decide(&mut program);
        if library.is_some() {
            found.extend(codegen::renamed_exports(&program));
        }
        remove_allowed(&mut found, allowed);
        found
            .iter_mut()
            .filter(|_| settings.deny_warnings)
            .for_each(|found| found.severity = Severity::Error);
        diagnostics.extend(found);
        // The same files are read in the same order, so the spans of both programs agree.
        let for_tests = Settings { target: Target::Tests, deny_warnings: false, ..*settings };
        let tests = library
            .filter(|_| !hir.tests.is_empty())
            .and_then(|input| compile(input, &for_tests, loader).product);
        let inputs = hir.functions[hir.main().0].param_spans.clone();
        Compiled {
            program,
            tests: tests.map(|tests| tests.program),
            target: settings.target,
            inputs,
        }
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
        allowed: Vec::new(),
        loader,
        target: settings.target,
        only_checks: settings.only_checks,
        overflow: settings.overflow,
        resumption: input.resumption,
        linked: input.linked,
        symbols: None,
    };
    let product = context
        .add_file(input.path, input.name, input.bytes, input.origins)
        .and_then(|_| stages(&mut context));
    remove_allowed(&mut context.diagnostics, context.allowed);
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

/// Removes the warnings that comments have silenced. The spans of one code do not overlap.
fn remove_allowed(diagnostics: &mut Vec<Diagnostic>, mut allowed: Vec<(Span, Code)>) {
    allowed.sort_by_key(|&(span, code)| (code, span));
    diagnostics.retain(|diagnostic| {
        let place = (diagnostic.code, diagnostic.span.start);
        let earlier =
            &allowed[..allowed.partition_point(|&(span, code)| (code, span.start) <= place)];
        !earlier.last().is_some_and(|&(span, code)| {
            code == diagnostic.code && span.contains(diagnostic.span.before())
        })
    });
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
