//! The front end of YARTBML, a functional language with closures, arrays and hashes.

mod operations;
mod parser;
mod render;

use super::Language;
use super::common::scan::{Lexicon, digits_len};
use super::common::script::Dialect;
use super::prompt::{Entry, Prompt, Reading, assignment};
use crate::diagnostic::excerpt;
use crate::hir::Rules;

pub const LANGUAGE: Language = Language {
    name: "yartbml",
    extension: "ybml",
    lower: |context| DIALECT.lower(context),
    dump: |context, stage| DIALECT.dump(context, stage),
    prompt: Some(Prompt {
        entry: |_| Entry::Complete,
        readings: |_| vec![Reading::AS_TYPED],
        advice: |line, _| {
            assignment(line)
                .map(|_| format!("to bind a name, write `let {}`", excerpt(line.trim())))
        },
        is_transcript: true,
    }),
    ..Language::BASIC
};

static DIALECT: Dialect = Dialect {
    lexicon: Lexicon {
        keywords: &["let", "fn", "return", "if", "else", "true", "false"],
        symbols: "== != <= >= < > + - * / ! = ( ) { } [ ] , ; :",
        number: digits_len,
        has_escapes: false,
        has_multiline_strings: false,
    },
    parse: parser::parse,
    rules: Rules {
        recursion_limit: 400_000,
        counts_all_calls: false,
        dynamic: crate::hir::Dynamic::Object,
        builtin_named: operations::builtin,
        reports_faults: false,
        is_typed: false,
    },
    operator: operations::operator,
    to_bool: &operations::TRUTH,
    text: &operations::TEXT,

    builtin_text: "builtin function",
    print_builtin: Some("puts"),
    undefined_prefix: "identifier not found: ",
    has_block_values: true,
    has_shebang: false,
};
