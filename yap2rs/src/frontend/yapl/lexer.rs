//! The tokens and directives of a unit, with its included files spliced in.
//!
//! It is not yet known which text `#if` skips, so a fault is only recorded where it stands.

use crate::diagnostic::{Code, Diagnostic};
use crate::frontend::Context;
use crate::frontend::common::scan::{Kind, LexError, Lexicon, Token, Tokens, word_len};
use crate::limits;
use crate::source::{SourceFile, Span};
use std::path::{Path, PathBuf};

const LEXICON: Lexicon = Lexicon {
    keywords: &[
        "break", "case", "const", "continue", "default", "else", "extern", "for", "func", "goto",
        "if", "return", "select", "sizeof", "struct", "switch", "var", "while",
    ],
    symbols: "-> == != <= >= && || << >> + - * / % & | ^ ~ ! @ < > = ( ) [ ] { } , ; : .",
    number: |text| if text.starts_with(|c: char| c.is_ascii_digit()) { word_len(text) } else { 0 },
    has_escapes: true,
    has_multiline_strings: false,
};

/// The most `#include`s in one unit. It stops the exponential growth of files that each include the
/// next one twice.
const MAX_INCLUDES: usize = 10_000;

/// A token, a comment, a directive or a diagnostic, in the order of the source.
pub enum Lexeme {
    Token(Token),
    Comment(Span, String),
    /// An `#if`, with the tokens of its condition.
    If(Span, Tokens),
    Else(Span),
    EndIf(Span),
    Line(Span, u32),
    /// A fault, or the message of a pragma.
    Report(Diagnostic),
    /// An `#else` or `#endif` without an `#if`, which is an error in skipped text too.
    Unpaired(Diagnostic),
}

pub struct Unit {
    pub lexemes: Vec<Lexeme>,
    /// Where an error at the end of the unit is placed.
    pub end: Span,
}

pub fn lex(file: &SourceFile, context: &mut Context<'_>) -> Unit {
    let open = context.loader.load(&file.path).map(|(identity, _)| identity).into_iter().collect();
    let mut lexer = Lexer { context, lexemes: Vec::new(), open, includes: 0 };
    lexer.file(file);
    let last = lexer.lexemes.iter().rev().find_map(|lexeme| {
        if let Lexeme::Token(token) = lexeme { Some(token.span.after()) } else { None }
    });
    Unit { lexemes: lexer.lexemes, end: last.unwrap_or(file.span(0..0)) }
}

impl Unit {
    /// For `--emit tokens`, which shows both sides of each `#if`.
    pub fn into_tokens(self) -> Tokens {
        let token = |lexeme| match lexeme {
            Lexeme::Token(token) => Some(token),
            Lexeme::If(span, _)
            | Lexeme::Else(span)
            | Lexeme::EndIf(span)
            | Lexeme::Line(span, _) => Some(Token { kind: Kind::Keyword, span }),
            Lexeme::Report(fault) | Lexeme::Unpaired(fault) => {
                Some(Token { kind: Kind::Fault, span: fault.span })
            }
            Lexeme::Comment(..) => None,
        };
        Tokens { code: self.lexemes.into_iter().filter_map(token).collect(), ..Tokens::default() }
    }
}

struct Lexer<'a, 'b> {
    context: &'a mut Context<'b>,
    lexemes: Vec<Lexeme>,
    /// The files that are being included.
    open: Vec<PathBuf>,
    includes: usize,
}

impl Lexer<'_, '_> {
    fn file(&mut self, file: &SourceFile) {
        let (mut at, mut starts_line) = (0, true);
        // Each open `#if`, and whether it has had its `#else`.
        let mut conditions: Vec<(Span, bool)> = Vec::new();
        while at < file.text.len() {
            let rest = &file.text[at..];
            let word = rest
                .strip_prefix('#')
                .map(|name| &rest[..=word_len(name)])
                .filter(|word| starts_line && !["#file", "#asm"].contains(word));
            let before = self.lexemes.len();
            at += if let Some(word) = word {
                self.directive(file, at, word, &mut conditions)
            } else {
                self.lexeme(file, at)
            };
            starts_line = rest.starts_with('\n') || starts_line && self.lexemes.len() == before;
        }
        // Close each unclosed `#if`, so that the parser's nesting stays balanced even if it skips
        // this file.
        for (span, _) in conditions {
            self.lexemes.push(Lexeme::EndIf(span));
            self.report(
                Code::Unterminated,
                span,
                "this `#if` is never closed",
                "add `#endif` in the same file",
            );
        }
    }

    /// Lexes white space, a comment or a token, and returns its length.
    fn lexeme(&mut self, file: &SourceFile, at: usize) -> usize {
        let (rest, here) = (&file.text[at..], file.span(at..at));
        let lex_error = |code, message: &str, help| {
            Err(LexError { code, range: 0..1, message: message.to_owned(), help })
        };
        let token = match rest.as_bytes() {
            [b' ' | b'\t' | b'\r' | b'\n', ..] => return 1,
            [b'/', b'/', ..] => {
                let line = rest.split('\n').next().unwrap_or_default();
                self.lexemes.push(Lexeme::Comment(here, line[2..].to_owned()));
                return line.len();
            }
            [b'/', b'*', ..] => {
                let Some(len) = rest[2..].find("*/") else {
                    self.report(
                        Code::Unterminated,
                        here,
                        "this comment is never closed",
                        "end it with `*/`",
                    );
                    return rest.len();
                };
                self.lexemes.extend(
                    rest[2..2 + len].lines().map(|line| Lexeme::Comment(here, line.to_owned())),
                );
                return len + 4;
            }
            [b'\'', ..] => {
                LEXICON.quoted(rest).map(|len| (Kind::Character, len)).map_err(|lex_error| {
                    LexError { message: "unterminated char literal".to_owned(), ..lex_error }
                })
            }
            [b'?', ..] => lex_error(
                Code::InvalidToken,
                "unexpected character `?`",
                "there is no `?:`; use `if` and `else`",
            ),
            [b'#', ..] => match &rest[..=word_len(&rest[1..])] {
                "#file" => Ok((Kind::String, 5)),
                "#asm" => lex_error(
                    Code::Unsupported,
                    "inline assembly is not supported",
                    "write the routine in YAPL",
                ),
                _ => lex_error(
                    Code::InvalidToken,
                    "a directive needs a line of its own",
                    "move it to the start of a line",
                ),
            },
            _ => match LEXICON.token(rest) {
                Ok((Kind::Name, 16..)) => lex_error(
                    Code::Limit,
                    "a name exceeds the limit of 15 characters",
                    "shorten it",
                ),
                other => other,
            },
        };
        let (lexeme, len) = match token {
            Ok((kind, len)) => (Lexeme::Token(Token { kind, span: file.span(at..at + len) }), len),
            Err(lex_error) => (
                Lexeme::Report(lex_error.at(here.start)),
                word_len(rest).max(rest.chars().next().map_or(1, char::len_utf8)),
            ),
        };
        self.lexemes.push(lexeme);
        len
    }

    /// Lexes a directive to the end of its line, and returns the length of both.
    fn directive(
        &mut self,
        file: &SourceFile,
        start: usize,
        word: &str,
        conditions: &mut Vec<(Span, bool)>,
    ) -> usize {
        let (span, mut at) = (file.span(start..start + word.len()), start + word.len());
        let line = file.text[at..].split('\n').next().unwrap_or_default();
        if let ("#pragma", Some(text)) =
            (word, line.trim_start().strip_prefix("message").filter(|text| word_len(text) == 0))
        {
            let text = text.split_once(" //").map_or(text, |(text, _)| text);
            self.report(Code::Pragma, span, text.trim(), "this comes from `#pragma message`");
            return word.len() + line.len();
        }
        let path = line
            .trim_start()
            .strip_prefix('"')
            .and_then(|rest| rest.split_once('"'))
            .or(line.trim_start().strip_prefix('<').and_then(|rest| rest.split_once('>')));
        let path = path.filter(|_| word == "#include").map(|(path, rest)| {
            at += line.len() - rest.len();
            path
        });
        let first = self.lexemes.len();
        while at < file.text.len() && !file.text[at..].starts_with('\n') {
            at += self.lexeme(file, at);
        }
        let mut tokens = Tokens::default();
        for lexeme in self.lexemes.split_off(first) {
            match lexeme {
                Lexeme::Token(token) if tokens.fault.is_none() => tokens.code.push(token),
                Lexeme::Report(fault) => tokens.fault = tokens.fault.or(Some(fault)),
                Lexeme::Token(_) | Lexeme::Comment(..) => {}
                // The rest of a directive's line cannot hold another directive.
                Lexeme::If(..)
                | Lexeme::Else(_)
                | Lexeme::EndIf(_)
                | Lexeme::Line(..)
                | Lexeme::Unpaired(_) => {}
            }
        }
        let operands: Vec<&str> = tokens
            .code
            .iter()
            .map(|token| file.text(token.span))
            .chain(tokens.fault.iter().map(|_| ""))
            .collect();
        match (word, operands.as_slice(), conditions.last_mut(), path) {
            ("#if", ..) => {
                conditions.push((span, false));
                tokens.code.push(Token {
                    kind: if tokens.fault.is_some() { Kind::Fault } else { Kind::Newline },
                    span: file.span(at..at),
                });
                self.lexemes.push(Lexeme::If(span, tokens));
            }
            ("#else", [], Some((_, has_else @ false)), _) => {
                *has_else = true;
                self.lexemes.push(Lexeme::Else(span));
            }
            ("#endif", [], Some(_), _) => {
                self.lexemes.extend(conditions.pop().map(|_| Lexeme::EndIf(span)))
            }
            ("#else" | "#endif", [], ..) => {
                let fault = Diagnostic::new(
                    Code::UnexpectedToken,
                    span,
                    format!("this `{word}` belongs to no `#if`"),
                );
                self.lexemes.push(Lexeme::Unpaired(fault.help("remove it")));
            }
            ("#include", [], _, Some(path)) => self.include(file, path, span),
            ("#line", [number], ..) if number.parse::<u32>().is_ok() => {
                self.lexemes.extend(number.parse().map(|number| Lexeme::Line(span, number)))
            }
            ("#pragma", ["bootstrap"], ..) => {}
            _ => {
                let help = "the directives are `#if`, `#else`, `#endif`, `#include \"path\"`, `#line N` and `#pragma message TEXT`";
                self.report(Code::UnexpectedToken, span, "this is not a valid directive", help);
            }
        }
        at - start
    }

    fn include(&mut self, from: &SourceFile, written: &str, span: Span) {
        if Path::new(written)
            .file_name()
            .is_some_and(|name| name == "nio.inc" || name == "nio.yapl")
        {
            return;
        }
        self.includes += 1;
        if self.open.len() > limits::NESTING || self.includes > MAX_INCLUDES {
            let message = format!(
                "includes exceed the limit of {} levels or {MAX_INCLUDES} files",
                limits::NESTING
            );
            return self.report(Code::Limit, span, &message, "include each file once");
        }
        let beside = |path: &Path| path.parent().unwrap_or(path).join(written);
        match self.context.loader.load(&beside(&from.path)) {
            Err(cause) => self.report(
                Code::Import,
                span,
                &format!("cannot include `{written}`: {cause}"),
                "the path is relative to the including file",
            ),
            Ok((identity, _)) if self.open.contains(&identity) => self.report(
                Code::Import,
                span,
                &format!("`{written}` includes itself"),
                "remove this line",
            ),
            Ok((identity, bytes)) => {
                let name = beside(Path::new(&from.name)).display().to_string();
                let Some(file) = self.context.add_file(beside(&from.path), name, bytes, Vec::new())
                else {
                    return self.lexemes.extend(self.context.diagnostics.pop().map(Lexeme::Report));
                };
                self.open.push(identity);
                self.file(&file);
                self.open.pop();
            }
        }
    }

    fn report(&mut self, code: Code, span: Span, message: &str, help: &str) {
        self.lexemes.push(Lexeme::Report(Diagnostic::new(code, span, message).help(help)));
    }
}
