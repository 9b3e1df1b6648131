//! The front end of YAP: text to tokens, to a syntax tree, to the HIR.

mod ast;
mod dump;
mod imports;
mod lexer;
mod lower;
mod parser;
mod token;

use super::{Context, Stage};
use crate::hir;

pub fn lower(context: &mut Context<'_>) -> Option<hir::Program> {
    let modules = imports::load(context);
    (!context.has_errors()).then(|| lower::program(&modules, context))
}

pub fn dump(context: &mut Context<'_>, stage: Stage) -> String {
    let file = context.sources.main();
    let tokens = lexer::lex(file, &mut context.diagnostics);
    match stage {
        Stage::Tokens => tokens.dump(file),
        Stage::Ast => dump::dump(file, &parser::parse(file, &tokens, &mut context.diagnostics)),
    }
}
