//! The front end of YAPL, a 16-bit language like C.
//!
//! Directives and array lengths need the values of constants, so the first pass declares names and
//! lays out static data while it parses. The second checks and lowers the bodies of functions,
//! once it is known which functions exist and which variables have their address taken.

mod ast;
mod builtins;
mod calls;
mod constants;
mod declarations;
mod directives;
mod expr;
mod hints;
mod lexer;
mod lower;
mod operations;
mod parser;
mod places;
mod stmt;
mod symbols;
mod type_errors;
mod types;
mod value;

use super::common::cursor::Parsed;
use super::common::dump_tree;
use super::{Context, Language, Stage};
use crate::diagnostic::{Code, Diagnostic};
use symbols::Program;

pub const LANGUAGE: Language =
    Language { name: "yapl", extension: "yapl", lower, dump, can_link: true, ..Language::BASIC };

fn lower(context: &mut Context<'_>) -> Option<crate::hir::Program> {
    with_program(context, lower::program)
}

fn dump(context: &mut Context<'_>, stage: Stage) -> String {
    match stage {
        Stage::Tokens => {
            lexer::lex(&context.sources.main().clone(), context).into_tokens().dump(context)
        }
        Stage::Ast => {
            with_program(context, |program| Ok(dump_tree(&program.functions))).unwrap_or_default()
        }
    }
}

fn with_program<T>(
    context: &mut Context<'_>,
    then: impl FnOnce(&mut Program) -> Parsed<T>,
) -> Option<T> {
    let mut files = vec![context.sources.main().clone()];
    for path in std::mem::take(&mut context.linked) {
        let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        match context.loader.load(&path) {
            Ok((_, bytes)) => files.push(context.add_file(path, name, bytes, Vec::new())?),
            Err(cause) => {
                let fault = Diagnostic::new(
                    Code::Import,
                    files[0].span(0..0),
                    format!("cannot link `{}`: {cause}", path.display()),
                );
                context.diagnostics.push(fault.help("each unit is a file"));
                return None;
            }
        }
    }
    let units: Vec<_> = files.iter().map(|file| lexer::lex(file, context)).collect();
    let mut program = Program::new(files[0].span(0..0));
    let outcome = units
        .into_iter()
        .try_for_each(|unit| parser::unit(unit, &context.sources, &mut program))
        .and_then(|()| then(&mut program));
    context.diagnostics.append(&mut program.warnings);
    outcome.map_err(|fault| context.diagnostics.push(*fault)).ok()
}
