//! The front end of Yeep, a JavaScript-like language with shared arrays and objects.

mod builtins;
mod operations;
mod parser;
mod prompt;

use super::Language;
use super::common::scan::{Lexicon, decimal_len};
use super::common::script::Dialect;
use crate::hir::Rules;

pub const LANGUAGE: Language = Language {
    name: "yeep",
    extension: "yeep",
    lower: |context| DIALECT.lower(context),
    dump: |context, stage| DIALECT.dump(context, stage),
    prompt: Some(prompt::PROMPT),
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
        has_multiline_strings: true,
    },
    parse: parser::parse,
    rules: Rules {
        recursion_limit: 10_000,
        counts_all_calls: true,
        dynamic: crate::hir::Dynamic::Object,
        builtin_named: builtins::builtin,
        reports_faults: false,
        is_typed: false,
    },
    operator: operations::operator,
    to_bool: &operations::TRUTH,
    text: &operations::TEXT,

    builtin_text: "<builtin>",
    print_builtin: None,
    undefined_prefix: "undefined variable: ",
    has_block_values: false,
    has_shebang: true,
};
