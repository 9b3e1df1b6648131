//! Prints diagnostics and failures to standard error.

use super::args::MessageFormat;
use super::{Failure, Outcome};
use crate::diagnostic::{self, Diagnostic, counted};
use crate::pipeline::Compilation;
use crate::source::{Sources, Span};
use serde_json::{Value, json};
use std::io::Write;
use std::process::ExitCode;

pub struct Reporter {
    format: MessageFormat,
}

impl Reporter {
    pub fn new(format: MessageFormat) -> Self {
        Self { format }
    }

    /// Whether other tools may write to standard error too, which would spoil a stream of JSON.
    pub fn is_for_people(&self) -> bool {
        self.format == MessageFormat::Human
    }

    /// Prints the diagnostics, and gives the product if there is one.
    pub fn report<'a, T>(&self, compilation: &'a Compilation<T>) -> Outcome<&'a T> {
        let Compilation { sources, diagnostics, product } = compilation;
        let (shown, left_out) = diagnostic::shown(diagnostics);
        shown.iter().for_each(|diagnostic| self.diagnostic(diagnostic, sources));
        if left_out > 0 {
            self.message("note", &format!("{} not shown", counted(left_out, "more diagnostic")));
        }
        let errors = diagnostics.iter().filter(|diagnostic| diagnostic.is_error()).count();
        if errors > 0 && self.format == MessageFormat::Human {
            self.message(
                "error",
                &format!(
                    "could not compile `{}` due to {}",
                    sources.main().path.display(),
                    counted(errors, "error")
                ),
            );
        }
        product.as_ref().ok_or(Failure::Reported)
    }

    pub fn diagnostic(&self, diagnostic: &Diagnostic, sources: &Sources) {
        if self.format == MessageFormat::Human {
            return print(&(diagnostic::render(diagnostic, sources, true) + "\n"));
        }
        let edit = |span: Span, text: &str| placed(json!({ "text": text }), span, sources);
        let fixes = diagnostic.fixes.iter().map(|fix| {
            let edits: Vec<_> = fix.edits.iter().map(|each| edit(each.span, &each.text)).collect();
            json!({ "keeps_meaning": fix.keeps_meaning, "edits": edits })
        });
        let object = json!({
            "severity": if diagnostic.is_error() { "error" } else { "warning" },
            "code": diagnostic.code.as_str(),
            "message": diagnostic.message,
            "help": diagnostic.help,
            "fixes": fixes.collect::<Vec<_>>(),
            "rendered": diagnostic::render(diagnostic, sources, false),
        });
        print(&placed(object, diagnostic.span, sources).to_string());
    }

    /// Prints something that has no place in a source file.
    pub fn message(&self, severity: &str, message: &str) {
        match self.format {
            MessageFormat::Human => {
                let color = match severity {
                    "error" => 91,
                    "warning" => 93,
                    _ => 92,
                };
                print(&format!("\x1b[1;{color}m{severity}\x1b[0m: {message}"));
            }
            MessageFormat::Json => {
                print(&json!({ "severity": severity, "message": message }).to_string())
            }
        }
    }

    pub fn failure(&self, failure: &Failure) -> ExitCode {
        if let Failure::Fault(message) | Failure::Usage(message) = failure {
            self.message("error", message);
        }
        ExitCode::from(failure.status())
    }
}

/// Adds to a JSON object the file, the start and the end of a span.
fn placed(mut object: Value, span: Span, sources: &Sources) -> Value {
    let file = sources.file(span);
    let (start, end) = (file.position(span), file.position(span.after()));
    object["file"] = file.path.display().to_string().into();
    object["line"] = start.line.into();
    object["column"] = start.column.into();
    object["end_line"] = end.line.into();
    object["end_column"] = end.column.into();
    object
}

/// The stream drops the colours unless it is a terminal and `NO_COLOR` is unset.
fn print(text: &str) {
    // With standard error gone, there is nowhere left to complain.
    writeln!(anstream::stderr(), "{text}").ok();
}
