//! Runs a program in each way, and compares the output, the exit status and the line of an error.
//!
//! What a YAP program must do is decided by the reference interpreter. A sibling language has none,
//! so there the evaluator decides. A run that a signal ends is always a fault.

use crate::batch::Batch;
use crate::generate::Program;
use crate::reference::{self, NoOutcome};
use crate::support::{Folder, Ran, YAP2RS, capped, run};
use std::path::Path;
use yap2rs::{Compiler, Diagnostic, Overflow, Severity};

const INPUT: &[u8] = b"12\nfirst line\r\n 3.5 \n\nlast";

pub struct Case {
    /// The seed also chooses the compiler's options.
    pub seed: u64,
    pub extension: &'static str,
    pub program: Program,
}

pub enum Verdict {
    Agreed {
        ran_to_end: bool,
    },
    /// The reference interpreter gave up.
    OverBudget,
    /// A deliberate mistake made a record, an enum or a tuple dynamic, so there is nothing to run.
    Refused,
    Faulty(Fault),
}

pub struct Fault {
    /// A summary that is the same for programs that go wrong in the same way.
    pub kind: String,
    pub details: String,
    /// The generated code, if the fault was found in it. Otherwise this is empty.
    pub rust: String,
}

/// A program that has passed every check that needs no rustc.
pub struct Translated {
    rust: String,
    expected: Ran,
}

fn faulty(kind: impl Into<String>, details: impl Into<String>, rust: &str) -> Verdict {
    Verdict::Faulty(Fault { kind: kind.into(), details: details.into(), rust: rust.to_owned() })
}

/// Returns a verdict for each case, in order.
pub fn all(cases: &[Case], compiler: &str, edition: u32) -> Vec<Verdict> {
    let (mut verdicts, mut pending) = (Vec::new(), Vec::new());
    for (index, case) in cases.iter().enumerate() {
        match case.check_without_rustc() {
            Ok(translated) => pending.push((index, translated)),
            Err(verdict) => verdicts.push((index, verdict)),
        }
    }
    // The programs that rustc rejects are taken out, and the rest are built again.
    while !pending.is_empty() {
        let sources: Vec<_> = pending.iter().map(|(_, translated)| &translated.rust).collect();
        let (built, settled_before) = (Batch::build(&sources, compiler, edition), verdicts.len());
        for (module, (index, translated)) in std::mem::take(&mut pending).into_iter().enumerate() {
            let verdict = match &built {
                Ok(batch) => Some(translated.judge_run(&batch.run(module, INPUT))),
                Err(errors) => translated.judge_errors(errors, module),
            };
            match verdict {
                Some(verdict) => verdicts.push((index, verdict)),
                None => pending.push((index, translated)),
            }
        }
        assert!(verdicts.len() > settled_before, "{}", built.err().unwrap_or_default());
    }
    verdicts.sort_by_key(|(index, _)| *index);
    verdicts.into_iter().map(|(_, verdict)| verdict).collect()
}

impl Case {
    pub fn file_name(&self) -> String {
        format!("seed{}.{}", self.seed, self.extension)
    }

    fn traps_overflow(&self) -> bool {
        self.seed % 7 == 3
    }

    pub fn check_without_rustc(&self) -> Result<Translated, Verdict> {
        let reference = (self.extension == "yap").then(|| self.run_reference()).transpose()?;
        let rust = self.translate(reference.as_ref())?;
        let evaluated = self.evaluate();
        if evaluated.status.is_none() || evaluated.stderr.contains("panicked") {
            return Err(faulty("the evaluator crashed", evaluated.stderr, ""));
        }
        if let Some(reference) = reference
            && let Some((aspect, details)) = difference(&evaluated, &reference.ran)
        {
            let kind = format!("the evaluator and the reference differ in {aspect}");
            return Err(faulty(kind, details, ""));
        }
        if self.program.uses_data && !self.program.has_mistake {
            self.check_tests()?;
        }
        Ok(Translated { rust, expected: evaluated })
    }

    fn settings(&self) -> reference::Settings {
        let traps_overflow = self.traps_overflow();
        reference::Settings { traps_overflow, max_steps: 500_000, max_size: Some(10_000) }
    }

    /// Each of the program's tests must pass or fail under `yap2rs test` as it does in the reference.
    fn check_tests(&self) -> Result<(), Verdict> {
        let (name, source) = (self.file_name(), &self.program.source);
        let settings = reference::Settings { traps_overflow: false, ..self.settings() };
        let verdicts = reference::run_tests(Path::new(&name), source.as_bytes(), settings).unwrap();
        for (test, passed) in verdicts {
            let folder = Folder::with(&name, source);
            let ran = run(
                capped(YAP2RS, 1500, 20).args(["test", &name]).current_dir(folder.path("")),
                b"",
            );
            let expected = format!("{test} ... {}", if passed { "ok" } else { "FAILED" });
            if !ran.stdout.contains(&expected) {
                return Err(faulty(
                    "a test has another verdict",
                    format!("{expected:?} is not in {ran:?}"),
                    "",
                ));
            }
        }
        Ok(())
    }

    fn run_reference(&self) -> Result<reference::Outcome, Verdict> {
        let (source, settings) = (self.program.source.as_bytes(), self.settings());
        reference::run(Path::new(&self.file_name()), source, INPUT, settings).map_err(|reason| {
            match reason {
                NoOutcome::Syntax(message) => faulty("the reference cannot parse it", message, ""),
                NoOutcome::OverBudget => Verdict::OverBudget,
            }
        })
    }

    /// Compiles the program, and defers its errors only if they are justified.
    fn translate(&self, reference: Option<&reference::Outcome>) -> Result<String, Verdict> {
        let overflow = if self.traps_overflow() { Overflow::Trap } else { Overflow::Wrap };
        let mut is_library = self.seed % 4 == 1 && self.extension == "yap";
        let mut defers_errors = reference.is_none();
        loop {
            let compiled = std::panic::catch_unwind(|| {
                let compiler = Compiler::new().overflow(overflow).library(is_library);
                compiler.defer_errors(defers_errors).compile(self.file_name(), &self.program.source)
            });
            let refusal = match compiled.map_err(|_| faulty("the compiler panicked", "", ""))? {
                Ok(output) => return Ok(output.rust().to_owned()),
                Err(refusal) => refusal,
            };
            let mut errors =
                refusal.diagnostics().iter().filter(|it| it.severity() == Severity::Error);
            // Not every program can be a library: it may call `exit`, for example.
            if is_library && errors.clone().any(|error| error.code() == "E0022") {
                is_library = false;
                continue;
            }
            let objection = |error: &Diagnostic| {
                if reference.is_some_and(|it| it.succeeded_lines.contains(&error.line())) {
                    Some("refuses a statement that the reference ran")
                } else if !self.program.has_mistake {
                    Some("refuses a program that has no mistake")
                } else {
                    (defers_errors && error.code() != "E0029").then_some("is not deferred")
                }
            };
            if let Some((error, objection)) = errors.find_map(|it| Some((it, objection(it)?))) {
                return Err(faulty(format!("{} {objection}", error.code()), error.to_string(), ""));
            }
            if defers_errors && refusal.diagnostics().iter().any(|it| it.code() == "E0029") {
                return Err(Verdict::Refused);
            }
            assert!(!defers_errors, "a refusal must hold an error: {refusal}");
            defers_errors = true;
        }
    }

    fn evaluate(&self) -> Ran {
        let folder = Folder::with(&self.file_name(), &self.program.source);
        let mut command = capped(YAP2RS, 1500, 20);
        command.args(["run", "--interpret", "--defer-errors", "--message-format=json"]);
        if self.traps_overflow() {
            command.arg("--overflow=trap");
        }
        let mut ran = run(command.arg(self.file_name()).current_dir(folder.path("")), INPUT);
        // The warnings are the lines of JSON that come before all that the program writes.
        let is_warning = |line: &&str| line.starts_with("{\"") && line.contains("\"severity\"");
        ran.stderr = ran.stderr.split_inclusive('\n').skip_while(is_warning).collect();
        ran
    }
}

impl Translated {
    fn judge_run(&self, compiled: &Ran) -> Verdict {
        match difference(compiled, &self.expected) {
            None => Verdict::Agreed { ran_to_end: compiled.status == Some(0) },
            Some((aspect, details)) => {
                faulty(format!("the compiled program differs in {aspect}"), details, &self.rust)
            }
        }
    }

    /// Looks for an error about this module among those of its whole batch.
    fn judge_errors(&self, errors: &str, module: usize) -> Option<Verdict> {
        let error = errors.split("\n\n").find(|it| it.contains(&format!("--> p{module}.rs:")))?;
        // The names in a message are between backticks, and they differ from program to program.
        let summary: Vec<_> = error.trim().lines().next()?.split('`').step_by(2).collect();
        Some(faulty(format!("rustc: {}", summary.join("_")), error, &self.rust))
    }
}

/// Says in what two runs differ, and gives the details. The wording of an error is not compared.
fn difference(actual: &Ran, expected: &Ran) -> Option<(&'static str, String)> {
    let aspect = if actual.status != expected.status {
        "exit status"
    } else if without_message(&actual.stderr) != without_message(&expected.stderr) {
        "standard error, or the line of an error"
    } else if actual.stdout != expected.stdout {
        "output"
    } else {
        return None;
    };
    let same_lines =
        actual.stdout.lines().zip(expected.stdout.lines()).take_while(|(a, b)| a == b).count();
    let describe = |ran: &Ran| {
        let line = ran.stdout.lines().nth(same_lines);
        format!("status {:?}, error {:?}, output {line:?}", ran.status, ran.stderr)
    };
    let (actual, expected) = (describe(actual), describe(expected));
    Some((aspect, format!("after {same_lines} lines\n  actual: {actual}\nexpected: {expected}")))
}

/// What the program itself wrote to standard error, and then the file and the line of its error.
fn without_message(stderr: &str) -> String {
    let (written, error) = stderr.split_at(stderr.find("seed").unwrap_or(stderr.len()));
    written.to_owned() + &error.split(':').take(2).collect::<Vec<_>>().join(":")
}
