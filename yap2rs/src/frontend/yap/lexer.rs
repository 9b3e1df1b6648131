//! Splits text into tokens, and turns indentation into `Indent` and `Dedent`.
//!
//! The lexer reports at most one fault per line and always reaches the end of the file.

use super::characters;
use super::token::{KEYWORDS, Kind, Token, Tokens};
use crate::diagnostic::{Code, Diagnostic, Fix};
use crate::source::{SourceFile, Span};
use std::ops::Range;

pub fn lex(file: &SourceFile, diagnostics: &mut Vec<Diagnostic>) -> Tokens {
    let mut lexer = Lexer::new(file, diagnostics);
    let mut start = 0;
    for line in file.text.split('\n') {
        if !(start == 0 && line.starts_with("#!")) {
            lexer.line(start..start + line.len());
        }
        start += line.len() + 1;
    }
    lexer.close_brackets();
    let end = file.text.len();
    for _ in 1..lexer.levels.len() {
        lexer.push(Kind::Dedent, end..end);
    }
    lexer.push(Kind::Eof, end..end);
    lexer.tokens
}

/// Lexes the expression in a hole of a template.
pub fn lex_hole(
    file: &SourceFile,
    hole: Range<usize>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Token> {
    let mut lexer = Lexer::new(file, diagnostics);
    lexer.tokens_in(hole.clone());
    if let Some(comment) = lexer.tokens.comments.pop() {
        let error =
            Diagnostic::new(Code::InvalidToken, comment, "a comment cannot stand in a template");
        lexer.report(error.help("to divide, write `/`; a comment goes at the end of the line"));
    }
    lexer.push(Kind::Eof, hole.end..hole.end);
    lexer.tokens.code
}

struct Lexer<'a> {
    file: &'a SourceFile,
    diagnostics: &'a mut Vec<Diagnostic>,
    tokens: Tokens,
    /// The widths of the open levels of indentation.
    levels: Vec<usize>,
    /// The offsets of the open brackets, inside which a line break is white space.
    brackets: Vec<usize>,
    line_has_fault: bool,
}

impl<'a> Lexer<'a> {
    fn new(file: &'a SourceFile, diagnostics: &'a mut Vec<Diagnostic>) -> Self {
        let (tokens, levels) = (Tokens::default(), vec![0]);
        Self { file, diagnostics, tokens, levels, brackets: Vec::new(), line_has_fault: false }
    }

    fn line(&mut self, line: Range<usize>) {
        self.line_has_fault = false;
        let text = &self.file.text[line.clone()];
        let code = text.trim_start();
        let start = line.end - code.len();
        let margin = &text[..text.len() - code.len()];
        if code.is_empty() {
            return;
        } else if code.starts_with("//") {
            return self.tokens.comments.push(self.file.span(start..line.end));
        } else if code.starts_with('#') || code.starts_with("/*") {
            return self.report_character(start);
        } else if code.starts_with("---") && self.brackets.is_empty() || code.trim_end() == "..." {
            let marker = self.file.span(start..start + 3);
            let whole = self.file.span(line.start..self.file.text.len().min(line.end + 1));
            let error = Diagnostic::new(Code::InvalidToken, marker, "YAP has no document markers");
            let fix = (code.trim_end().len() == 3).then(|| Fix::sure(whole, ""));
            return self.report(error.help("remove this line").fix(fix));
        }
        if let Some(offset) = margin.find(|c| c != ' ') {
            self.report_character(line.start + offset);
        }
        let width = margin.chars().map(|c| if c == '\t' { 4 } else { 1 }).sum();
        if self.starts_statement(code, width) {
            self.close_brackets();
        }
        let mut rest = start;
        if self.brackets.is_empty() {
            self.indent(width, line.start..start);
            if code.starts_with('-') {
                rest += 1;
                self.push(Kind::Dash, start..rest);
            }
        }
        self.tokens_in(rest..line.end);
        if self.line_has_fault {
            self.brackets.clear();
        }
        if self.brackets.is_empty() {
            self.push(Kind::Newline, line.end..line.end);
        }
    }

    /// Whether a line inside brackets is really the next statement, the bracket being unclosed.
    fn starts_statement(&self, code: &str, width: usize) -> bool {
        let Some(&open) = self.brackets.last() else { return false };
        let word = code.trim_start_matches(['-', ' ']);
        let after = word.trim_start_matches(is_word).trim_start();
        let could_be_key = self.file.text[open..].starts_with('{')
            && self.levels.last().is_some_and(|&level| width > level);
        let is_item = code.starts_with('-')
            && word.starts_with(char::is_alphabetic)
            && after.starts_with(':');
        is_item && !could_be_key || word.starts_with("then:") || word.starts_with("else:")
    }

    fn close_brackets(&mut self) {
        let Some(open) = self.brackets.pop() else { return };
        self.brackets.clear();
        let bracket = &self.file.text[open..=open];
        let message = format!("this `{bracket}` is never closed");
        let diagnostic =
            Diagnostic::new(Code::Unterminated, self.file.span(open..open + 1), message);
        let (closer, line_end) =
            (closer(bracket), self.file.span(open..self.file.line_at(open).1.end).end);
        let comments = self.tokens.comments.iter().rev();
        let mut later = comments.take_while(|comment| comment.start > diagnostic.span.start);
        let hiding = later
            .find(|&&comment| comment.end == line_end && self.file.text(comment).contains(closer));
        self.diagnostics.push(match hiding {
            Some(comment) => diagnostic
                .help(format!(
                    "`//` starts a comment, which hides the `{closer}`; to divide, write `/`"
                ))
                .fix(Fix::likely(Span { end: comment.start + 2, ..*comment }, "/")),
            None => diagnostic.help(format!("add the matching `{closer}`")),
        });
        let end = self.tokens.code.last().map_or(open, |token| self.file.range(token.span).end);
        self.push(Kind::Error, end..end);
        self.push(Kind::Newline, end..end);
    }

    fn indent(&mut self, width: usize, margin: Range<usize>) {
        let here = margin.end..margin.end;
        if self.levels.last().is_some_and(|&level| width > level) {
            self.levels.push(width);
            return self.push(Kind::Indent, here);
        }
        while self.levels.len() > 1 && width <= self.levels[self.levels.len() - 2] {
            self.levels.pop();
            self.push(Kind::Dedent, here.clone());
        }
        if let [.., outer, inner] = self.levels[..]
            && inner != width
        {
            let message = "this indentation matches no enclosing block";
            let help = format!("indent the line by {outer} or {inner} spaces, not {width}");
            self.report(
                Diagnostic::new(Code::Indentation, self.file.span(here), message).help(help),
            );
            self.levels.pop();
            self.levels.push(width);
        }
    }

    fn tokens_in(&mut self, range: Range<usize>) {
        let file = self.file;
        let mut at = range.start;
        while at < range.end {
            let rest = &file.text[at..range.end];
            let (kind, len) = match rest.as_bytes() {
                [b' ', ..] => {
                    at += 1;
                    continue;
                }
                [b'/', b'/', ..] => return self.tokens.comments.push(file.span(at..range.end)),
                [b'a'..=b'z' | b'A'..=b'Z' | b'_', ..] => {
                    let word = &rest[..span_of(rest, is_word)];
                    (
                        if KEYWORDS.contains(&word) { Kind::Keyword } else { Kind::Identifier },
                        word.len(),
                    )
                }
                [b'0'..=b'9', ..] => self.number(at, rest),
                [b'"', ..] => {
                    self.quoted(at, rest, Kind::String, rest[1..].find('"').map(|end| end + 2))
                }
                [b'$', b'"', ..] => self.template(at, rest),
                [b'/', b'*', ..] => {
                    self.report_character(at);
                    (Kind::Error, rest.len())
                }
                [b'-', b'>', ..] => (Kind::Arrow, 2),
                [b'?', b'?', ..] => (Kind::Coalesce, 2),
                [b'?', ..] => (Kind::Question, 1),
                [b'+' | b'-' | b'*' | b'/' | b'%', b'=', ..] => (Kind::Update, 2),
                [b'<' | b'>' | b'=' | b'!', b'=', ..] => (Kind::Operator, 2),
                [b'+' | b'-' | b'*' | b'/' | b'%' | b'<' | b'>', ..] => (Kind::Operator, 1),
                [b'=', ..] => (Kind::Equals, 1),
                [b':', ..] => (Kind::Colon, 1),
                [b',', ..] => (Kind::Comma, 1),
                [b'.', ..] => (Kind::Dot, 1),
                [b'(' | b'[' | b'{', ..] => {
                    self.brackets.push(at);
                    (Kind::Open, 1)
                }
                [b')' | b']' | b'}', ..] => {
                    self.brackets.pop();
                    (Kind::Close, 1)
                }
                _ => {
                    self.report_character(at);
                    (Kind::Error, rest.len())
                }
            };
            self.push(kind, at..at + len);
            at += len;
        }
    }

    fn number(&mut self, at: usize, text: &str) -> (Kind, usize) {
        let digits = |from: usize| from + grouped_digits(&text[from..], u8::is_ascii_digit);
        let (mut kind, mut len) = (Kind::Int, digits(0));
        if let Some(hex @ 1..) =
            text.strip_prefix("0x").map(|rest| grouped_digits(rest, u8::is_ascii_hexdigit))
        {
            len = 2 + hex;
        } else if let [b'.', b'0'..=b'9', ..] = text.as_bytes()[len..] {
            (kind, len) = (Kind::Float, digits(len + 1));
            match text.as_bytes()[len..] {
                [b'e' | b'E', b'0'..=b'9', ..] => len = digits(len + 1),
                [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => len = digits(len + 2),
                _ => {}
            }
        }
        let whole = len + span_of(&text[len..], |c| is_word(c) || c == '.');
        if whole == len {
            return (kind, len);
        } else if &text[len..whole] == "d" && !text[..len].contains(['e', 'E']) {
            return (Kind::Decimal, whole);
        }
        self.report(characters::bad_number(self.file, at..at + whole, len));
        (Kind::Error, whole)
    }

    fn template(&mut self, at: usize, text: &str) -> (Kind, usize) {
        let len = template_len(text);
        // In `$"{ages["Ann"]}"`, the quote before `Ann` ends the template in the middle of a hole.
        if let Some(len) = len
            && ends_in_hole(&text[..len])
            && text[len..]
                .split_once('}')
                .is_some_and(|(inside, _)| inside.contains('"') && !inside.contains('{'))
        {
            self.report(characters::quote_in_hole(self.file, at + len - 1));
            return (Kind::Error, text.len());
        }
        self.quoted(at, text, Kind::Template, len)
    }

    fn quoted(&mut self, at: usize, text: &str, kind: Kind, len: Option<usize>) -> (Kind, usize) {
        len.map(|len| (kind, len)).unwrap_or_else(|| {
            let help = if text.contains(['\u{201c}', '\u{201d}']) {
                "close it with a straight quote, `\"`, not a curly one"
            } else if self.file.text[..at].ends_with("\"\"") {
                characters::NO_BLOCK_TEXT
            } else {
                "close it with `\"` on the same line"
            };
            let span = self.file.span(at..at + text.len());
            self.report(
                Diagnostic::new(Code::Unterminated, span, "unterminated string").help(help),
            );
            (Kind::Error, text.len())
        })
    }

    fn report_character(&mut self, at: usize) {
        if !self.line_has_fault {
            self.report(characters::unexpected(self.file, at));
        }
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        if !std::mem::replace(&mut self.line_has_fault, true) {
            self.diagnostics.push(diagnostic);
        }
    }

    fn push(&mut self, kind: Kind, range: Range<usize>) {
        self.tokens.code.push(Token { kind, span: self.file.span(range) });
    }
}

pub fn closer(bracket: &str) -> &'static str {
    match bracket {
        "(" => ")",
        "[" => "]",
        _ => "}",
    }
}

fn is_word(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_'
}

fn span_of(text: &str, accept: impl Fn(char) -> bool) -> usize {
    text.bytes().position(|byte| !accept(char::from(byte))).unwrap_or(text.len())
}

/// The length of the digits at the start of the text, which may have a `_` between two of them.
fn grouped_digits(text: &str, is_digit: fn(&u8) -> bool) -> usize {
    let (bytes, mut len) = (text.as_bytes(), 0);
    loop {
        match &bytes[len..] {
            [digit, ..] if is_digit(digit) => len += 1,
            [b'_', digit, ..] if len > 0 && is_digit(digit) => len += 2,
            _ => return len,
        }
    }
}

/// Whether the last `{` of a template opens a hole, which the template does not close.
fn ends_in_hole(template: &str) -> bool {
    let tail = template.rsplit('}').next().unwrap_or(template);
    tail.matches('{').count() % 2 == 1
}

fn template_len(text: &str) -> Option<usize> {
    let mut bytes = text.bytes().enumerate().skip(2);
    loop {
        match bytes.next()? {
            (_, b'\\') => drop(bytes.next()),
            (at, b'"') => return Some(at + 1),
            _ => {}
        }
    }
}
