//! The front end of Yo, an indented language with inferred types, arrays, objects and overloads.

mod ast;
mod check;
mod expr;
mod lexer;
mod operations;
mod parser;
mod stmt;

use super::common::cursor::{Cursor, Parsed};
use super::common::dump_tree;
use super::{Context, Language, Stage};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;

pub const LANGUAGE: Language =
    Language { name: "yo", extension: "yo", lower, dump, ..Language::BASIC };

fn lower(context: &mut Context<'_>) -> Option<crate::hir::Program> {
    with_tree(context, check::program)
}

fn dump(context: &mut Context<'_>, stage: Stage) -> String {
    match stage {
        Stage::Tokens => lexer::lex(context.sources.main(), &mut Vec::new()).0.dump(context),
        Stage::Ast => with_tree(context, |tree, _| Ok(dump_tree(&tree))).unwrap_or_default(),
    }
}

fn with_tree<T>(
    context: &mut Context<'_>,
    then: impl FnOnce(&[ast::Item], &lexer::Lines) -> Parsed<T>,
) -> Option<T> {
    let (mut tokens, lines) = lexer::lex(context.sources.main(), &mut context.diagnostics);
    // A lexical error is reported before parsing, because a token of the video library explains any
    // syntax error ahead of it.
    if let Some(fault) = tokens.fault.take() {
        context.diagnostics.push(fault);
        return None;
    }
    let outcome =
        parser::parse(Cursor::new(&context.sources, tokens)).and_then(|tree| then(&tree, &lines));
    outcome
        .map_err(|fault| {
            context.diagnostics.push(Diagnostic { span: lines.anchor(fault.span), ..*fault })
        })
        .ok()
}

fn video_unsupported(span: Span) -> Diagnostic {
    Diagnostic::new(Code::Unsupported, span, "the video library is not supported")
        .help("only the core of Yo can be compiled")
}
