//! Makes a faulty YAP program smaller by deleting statements.

use super::examine::{self, Case, Fault, Verdict};
use crate::generate::Program;

/// Deletes each statement, with the blocks under it, if the same kind of fault remains without it.
///
/// Going from the last line to the first deletes the readers of a variable before its assignment.
/// A deletion may still give the program a real mistake, so a refusal needs a second look.
pub fn shrink(case: &Case, fault: &Fault, compiler: &str) -> String {
    let mut lines: Vec<&str> = case.program.source.split_inclusive('\n').collect();
    for start in (0..lines.len()).rev() {
        if !lines[start].trim_start().starts_with("- ") {
            continue;
        }
        let is_inside = |line: &&&str| indent(line) > indent(lines[start]);
        let end = start + 1 + lines[start + 1..].iter().take_while(is_inside).count();
        let source = [&lines[..start], &lines[end..]].concat().concat();
        let program = Program { source, ..case.program };
        if shows(Case { program, ..*case }, fault, compiler) {
            lines.drain(start..end);
        }
    }
    lines.concat()
}

fn indent(line: &str) -> usize {
    line.len() - line.trim_start().len()
}

fn shows(case: Case, fault: &Fault, compiler: &str) -> bool {
    let verdict = if fault.rust.is_empty() {
        case.check_without_rustc().err()
    } else {
        examine::all(&[case], compiler, 2024).pop()
    };
    matches!(verdict, Some(Verdict::Faulty(other)) if other.kind == fault.kind)
}
