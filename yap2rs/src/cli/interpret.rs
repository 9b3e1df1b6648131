//! `run --interpret`: the evaluator, connected to this process's input and output.

use super::process::Process;
use super::{Invocation, Outcome, leak};
use crate::disk::Disk;
use crate::pipeline::{self, Checked, Compilation, Input, Settings, Stop};
use crate::runtime::common::program;
use crate::source::Sources;
use std::ffi::OsString;

use std::process::ExitCode;

impl Invocation<'_> {
    pub(super) fn interpret(
        &self,
        input: Input,
        settings: &Settings,
        args: &[OsString],
    ) -> Outcome<ExitCode> {
        let checked = pipeline::check(input, settings, &Disk);
        self.reporter.report(&checked)?;
        Ok(evaluate(checked, args))
    }
}

pub fn evaluate(checked: Compilation<Checked>, args: &[OsString]) -> ExitCode {
    let mut checked = leak(checked);
    let mut world = Process { args, is_interrupted: &|| false, captured: None };
    let outcome = checked.product.as_mut().map(|program| program.evaluate(&mut world));
    program::flush();
    match outcome {
        Some(Ok(())) => ExitCode::SUCCESS,
        Some(Err(stop)) => ExitCode::from(report_stop(&stop, &checked.sources)),
        None => ExitCode::FAILURE,
    }
}

/// Reports an early end as a compiled program does, and returns the exit status.
fn report_stop(stop: &Stop, sources: &Sources) -> u8 {
    match stop {
        Stop::Exit(status) => *status,
        // This is the status that a shell gives a process that Ctrl-C has ended.
        Stop::Interrupted => 130,
        Stop::Error(error, span) => {
            let file = sources.file(*span);
            let position = file.position(*span);
            program::report(error, &file.name, position.line, position.column);
            1
        }
    }
}
