//! `run --interpret`: the evaluator, connected to this process's input and output.

use super::{Invocation, Outcome, keep};
use crate::disk::Disk;
use crate::eval::{self, Machine, Stop, World};
use crate::pipeline::{self, Input, Settings};
use crate::runtime::common::error::Result;
use crate::runtime::common::files;
use crate::runtime::common::program;
use crate::source::Sources;
use std::ffi::OsString;
use std::fmt;
use std::process::ExitCode;

pub struct Process<'a> {
    pub args: &'a [OsString],
}

impl World for Process<'_> {
    fn write(&mut self, text: fmt::Arguments<'_>) {
        program::Out.write_fmt(text);
    }

    fn has_input(&mut self) -> Result<bool> {
        program::has_input()
    }

    fn input(&mut self) -> Result<String> {
        program::input()
    }

    fn args(&self) -> Result<Vec<String>> {
        files::text_args(self.args.iter().cloned())
    }
}

impl Invocation<'_> {
    pub(super) fn interpret(
        &self,
        input: Input,
        settings: &Settings,
        args: &[OsString],
    ) -> Outcome<ExitCode> {
        let mut checked = keep(pipeline::check(input, settings, &Disk));
        checked.product.iter_mut().for_each(|product| eval::prepare(&mut product.inferred.program));
        let program = &self.reporter.conclude(&checked)?.inferred.program;
        let (main, mut world) = (&program[program.top_level()], Process { args });
        let mut machine = Machine::new(program, &mut world);
        let outcome = machine.run(main, &mut keep(machine.frame(main)));
        program::flush();
        Ok(outcome.map_or_else(
            |stop| ExitCode::from(stopped(&stop, &checked.sources)),
            |_| ExitCode::SUCCESS,
        ))
    }
}

/// Reports an early end as a compiled program does, and returns the exit status.
fn stopped(stop: &Stop, sources: &Sources) -> u8 {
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
