//! The front end of YAP: text to tokens, to a syntax tree, to the HIR.

mod allow;
mod ast;
mod characters;
#[cfg(feature = "cli")]
mod dump;
#[cfg(feature = "cli")]
mod editing;
#[cfg(feature = "cli")]
mod format;
mod imports;
mod lexer;
mod lower;
mod options;
mod parser;
#[cfg(feature = "cli")]
mod prompt;
#[cfg(feature = "cli")]
mod snippets;
mod synonyms;
mod token;

use super::{Context, Language, Stage};
use crate::hir;

pub const LANGUAGE: Language = Language {
    name: "yap",
    extension: "yap",
    lower,
    #[cfg(feature = "cli")]
    dump,
    #[cfg(feature = "cli")]
    format: Some(format),
    #[cfg(feature = "cli")]
    prompt: Some(prompt::PROMPT),
    #[cfg(feature = "cli")]
    editing: Some(editing::EDITING),
    can_export: true,
    has_tests: true,
    offers_fixes: true,
    obeys_overflow: true,
    lone_cr_ends_line: true,
    ..Language::BASIC
};

fn lower(context: &mut Context<'_>) -> Option<hir::Program> {
    let modules = imports::load(context);
    if let Some(symbols) = &mut context.symbols {
        symbols
            .syntax_errors
            .extend(context.diagnostics.iter().map(|error| (error.span, error.code)));
    }
    (context.symbols.is_some() || !context.has_errors()).then(|| lower::program(&modules, context))
}

#[cfg(feature = "cli")]
fn dump(context: &mut Context<'_>, stage: Stage) -> String {
    let file = context.sources.main();
    let tokens = lexer::lex(file, &mut context.diagnostics);
    match stage {
        Stage::Tokens => tokens.dump(file),
        Stage::Ast => dump::dump(file, &parser::parse(file, &tokens, &mut context.diagnostics)),
    }
}

#[cfg(feature = "cli")]
fn format(context: &mut Context<'_>) -> Option<String> {
    let file = context.sources.main().clone();
    let tokens = lexer::lex(&file, &mut context.diagnostics);
    parser::parse(&file, &tokens, &mut context.diagnostics);
    (!context.has_errors()).then(|| format::format(&file, &tokens))
}
