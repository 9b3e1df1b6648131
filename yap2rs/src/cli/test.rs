//! `test`: runs the `- test:` blocks of YAP files with the evaluator, and reports as `cargo test` does.

use super::process::Process;
use super::{Failure, Invocation, Outcome, output};
use crate::diagnostic::counted;
use crate::disk::Disk;
use crate::frontend::Target;
use crate::pipeline::{self, Checked, Compilation, Settings, Stop, Test};
use crate::source::{Sources, Span};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Instant;

const OK: &str = "\x1b[32mok\x1b[0m";
const FAILED: &str = "\x1b[31mFAILED\x1b[0m";

/// A test that has failed.
struct Failed {
    title: String,
    /// What it printed, followed by why it failed.
    report: String,
}

impl Invocation<'_> {
    /// Runs the tests whose names hold `filter`. A file that does not compile is reported and skipped.
    pub(super) fn test(&self, paths: &[PathBuf], filter: &str) -> Outcome<ExitCode> {
        let started = Instant::now();
        let mut files = Vec::new();
        let status =
            self.for_each(self.source_files(paths, |language| language.has_tests), |path| {
                files.push(self.check_tests(&path?)?);
                Ok(())
            });
        if files.is_empty() && status != ExitCode::SUCCESS {
            return Ok(status);
        }
        let all: Vec<_> = files
            .iter()
            .flat_map(|(sources, program)| {
                program.tests().iter().map(move |test| (sources, program, test))
            })
            .collect();
        let chosen: Vec<_> = all.iter().filter(|(.., test)| test.name.contains(filter)).collect();

        say(&format!("\nrunning {}\n", counted(chosen.len(), "test")))?;
        let mut failures = Vec::new();
        for &&(sources, program, test) in &chosen {
            let title = printable(&format!("{}: {}", sources.main().path.display(), test.name));
            let report = run_and_announce(&title, program, test, sources, &|| false)?;
            failures.extend(report.map(|report| Failed { title, report }));
        }
        list_failures(&failures)?;

        let has_passed = failures.is_empty() && status == ExitCode::SUCCESS;
        say(&format!(
            "\ntest result: {}. {} passed; {} failed; {} filtered out; finished in {:.2}s\n\n",
            if has_passed { OK } else { FAILED },
            chosen.len() - failures.len(),
            failures.len(),
            all.len() - chosen.len(),
            started.elapsed().as_secs_f64()
        ))?;
        Ok(if status == ExitCode::SUCCESS && !has_passed { ExitCode::FAILURE } else { status })
    }

    fn check_tests(&self, path: &Path) -> Outcome<(Sources, Checked)> {
        if !path.exists() && path.extension().is_none() && path != Path::new("-") {
            return Err(Failure::Fault(format!(
                "`{0}` is neither a file nor a folder; to choose tests by name, pass `--filter {0}`",
                path.display()
            )));
        }
        let (input, settings) = self.open(path)?;
        if !settings.language.has_tests {
            let (path, name) = (path.display(), settings.language.name);
            return Err(Failure::Usage(format!("`{path}` is a {name} file; only YAP has tests")));
        }
        let settings = Settings { target: Target::Tests, only_checks: true, ..settings };
        let checked = pipeline::check(input, &settings, &Disk);
        self.reporter.report(&checked)?;
        let Compilation { sources, product, .. } = checked;
        Ok((sources, product.ok_or(Failure::Reported)?))
    }
}

/// Runs one test, and prints its line. If it fails, returns what it printed and why it failed.
pub fn run_and_announce(
    title: &str,
    program: &Checked,
    test: &Test,
    sources: &Sources,
    is_interrupted: &dyn Fn() -> bool,
) -> Outcome<Option<String>> {
    say(&format!("test {title} ... "))?;
    let world = Process { args: &[], is_interrupted, captured: Some(Vec::new()) };
    let report = run(program, test, sources, world);
    say(&format!("{}\n", if report.is_none() { OK } else { FAILED }))?;
    Ok(report)
}

fn run(
    program: &Checked,
    test: &Test,
    sources: &Sources,
    mut world: Process<'_>,
) -> Option<String> {
    let located = |span: Span, message: String| {
        let (file, position) = (sources.file(span), sources.file(span).position(span));
        format!("{}:{}:{}: error: {message}", file.path.display(), position.line, position.column)
    };
    let stop = program.evaluate_test(test, &mut world).err().map(|stop| *stop);
    let cause = match (stop, &test.fails) {
        (None, None) => return None,
        (Some(Stop::Error(error, _)), Some(part)) if error.to_string().contains(part) => {
            return None;
        }
        (Some(Stop::Error(error, span)), Some(part)) => {
            located(span, format!("{error}\nnote: the test expects an error that holds \"{part}\""))
        }
        (Some(Stop::Error(error, span)), None) => located(span, error.to_string()),
        (None, Some(part)) => located(
            program.span_of(test),
            format!("the test ran to its end, but expects an error that holds \"{part}\""),
        ),
        (Some(Stop::Exit(status)), _) => {
            located(program.span_of(test), format!("the test called `exit({status})`"))
        }
        (Some(Stop::Interrupted), _) => located(program.span_of(test), "interrupted".to_owned()),
    };
    Some(String::from_utf8_lossy(&world.captured.unwrap_or_default()).into_owned() + &cause)
}

fn list_failures(failures: &[Failed]) -> Outcome {
    if failures.is_empty() {
        return Ok(());
    }
    say("\nfailures:\n")?;
    for Failed { title, report } in failures {
        // The test's own output is passed on as it is, colours included.
        output::to_stdout(format!("\n---- {title} ----\n{report}\n").as_bytes())?;
    }
    say("\nfailures:\n")?;
    failures.iter().try_for_each(|failure| say(&format!("    {}\n", failure.title)))
}

/// Prints at once, with its colours if standard output is a terminal that wants them.
fn say(text: &str) -> Outcome {
    let choice = anstream::AutoStream::choice(&std::io::stdout());
    let mut stream = anstream::AutoStream::new(Vec::new(), choice);
    // Writing to a vector cannot fail.
    stream.write_all(text.as_bytes()).ok();
    output::to_stdout(&stream.into_inner())
}

fn printable(text: &str) -> String {
    text.replace(char::is_control, "\u{fffd}")
}
