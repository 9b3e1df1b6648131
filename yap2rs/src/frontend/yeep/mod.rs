//! The front end of Yeep, a JavaScript-like language with shared arrays and objects.

mod builtins;
mod operations;
mod parser;

use super::common::scan::{Lexicon, decimal_len};
use super::common::script::Dialect;
use super::{Entry, Language, Prompt};
use crate::hir::Rules;
use crate::source::Sources;

pub const LANGUAGE: Language = Language {
    name: "yeep",
    extension: "yeep",
    lower: |context| DIALECT.lower(context),
    dump: |context, stage| DIALECT.dump(context, stage),
    prompt: Some(Prompt {
        entry,
        readings: |text| {
            vec![text.to_owned(), format!("{};\n", text.trim_end()), format!("{text};")]
        },
        is_transcript: false,
    }),
    ..Language::BASIC
};

static DIALECT: Dialect = Dialect {
    lexicon: Lexicon {
        keywords: &[
            "let", "fun", "if", "else", "while", "for", "return", "true", "false", "print", "and",
            "or", "not", "break", "continue", "null", "nil",
        ],
        symbols: "** == != <= >= && || ++ -- += -= *= /= %= => + - * / % = < > ! ( ) { } [ ] , ; . :",
        number: |text| if text.starts_with('.') { 0 } else { decimal_len(text) },
        has_escapes: true,
        has_long_strings: true,
    },
    parse: parser::parse,
    rules: Rules {
        recursion_limit: 10_000,
        counts_all_calls: true,
        shares_data: true,
        reports_faults: false,
        is_typed: false,
    },
    operator: operations::operator,
    truth: &operations::TRUTH,
    text: &operations::TEXT,
    builtin: builtins::builtin,
    builtin_text: "<builtin>",
    printer: None,
    undefined: "undefined variable: ",
    has_block_values: false,
    has_shebang: true,
};

/// An entry goes on while a bracket is open.
fn entry(text: &str) -> Entry {
    let file =
        Sources::default().add(Default::default(), String::new(), text.to_owned(), Vec::new());
    let tokens = DIALECT.lexicon.lex(&file, 0);
    let count = |brackets: [&str; 3]| {
        tokens.code.iter().filter(|token| brackets.contains(&file.text(token.span))).count()
    };
    if count(["(", "[", "{"]) > count([")", "]", "}"]) {
        Entry::Unfinished
    } else {
        Entry::Complete
    }
}
