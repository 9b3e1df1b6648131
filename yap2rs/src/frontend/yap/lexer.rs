//! Splits text into tokens, and turns indentation into `Indent` and `Dedent`.
//!
//! The lexer reports at most one fault per line and always reaches the end of the file.

use super::token::{KEYWORDS, Kind, Token, Tokens};
use crate::diagnostic::{Code, Diagnostic, excerpt, unexpected_character};
use crate::source::SourceFile;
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
        lexer.invalid(
            file.range(comment),
            "a comment cannot stand in a template",
            "move it to the end of the line",
        );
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
        } else if code.starts_with('#') {
            return self.report_character(start, '#');
        } else if code.starts_with("---") && self.brackets.is_empty() || code.trim_end() == "..." {
            let message = "YAP has no document markers";
            return self.report(Code::InvalidToken, start..start + 3, message, "remove this line");
        }
        if let Some((offset, c)) = margin.char_indices().find(|(_, c)| *c != ' ') {
            self.report_character(line.start + offset, c);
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
        self.diagnostics.push(diagnostic.help(format!("add the matching `{}`", closer(bracket))));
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
            self.report(Code::Indentation, margin.end..margin.end, message, &help);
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
                [b'$', b'"', ..] => self.quoted(at, rest, Kind::Template, template_len(rest)),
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
                    self.report_character(at, rest.chars().next().unwrap_or_default());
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
        }
        let help = match text.as_bytes()[len..whole] {
            [b'.', ..] | [b'e' | b'E'] | [b'e' | b'E', b'0'..=b'9', ..] => {
                "a float has digits on both sides of one point, as in `1.0` or `2.5e3`"
            }
            _ => {
                "numbers are written `42`, `1_000` or `0xFF`, and a name cannot start with a digit"
            }
        };
        self.invalid(
            at..at + whole,
            &format!("`{}` is not a number", excerpt(&text[..whole])),
            help,
        );
        (Kind::Error, whole)
    }

    fn quoted(&mut self, at: usize, text: &str, kind: Kind, len: Option<usize>) -> (Kind, usize) {
        len.map(|len| (kind, len)).unwrap_or_else(|| {
            let help = match text.contains(['\u{201c}', '\u{201d}']) {
                true => "close it with a straight quote, `\"`, not a curly one",
                false => "close it with `\"` on the same line",
            };
            self.report(Code::Unterminated, at..at + text.len(), "unterminated string", help);
            (Kind::Error, text.len())
        })
    }

    fn report_character(&mut self, at: usize, c: char) {
        let range = at..at + c.len_utf8();
        let help = match c {
            '\t' => {
                return self.report(Code::Tab, range, "tabs are not allowed", "use spaces instead");
            }
            '\u{a0}' => {
                return self.invalid(range, "no-break space", "replace it with an ordinary space");
            }
            '#' => "comments start with `//`",
            '\u{201c}' | '\u{201d}' | '\u{201e}' | '\u{2018}' | '\u{2019}' | '«' | '»' => {
                "write strings in straight double quotes: `\"text\"`"
            }
            '\'' | '`' => "write strings in double quotes: `\"text\"`",
            '\u{2010}'..='\u{2015}' | '\u{2212}' | '•' => "write a plain dash, `-`",
            '&' => "write `and`",
            '|' => "write `or`",
            '!' => "write `not`, or `!=` to compare",
            ';' => "remove it: a statement ends with its line",
            '^' => "write `pow(a, b)`",
            '$' => "a template is `$` directly before a string: `$\"total: {n}\"`",
            '\\' => "plain strings have no escapes; use a template, as in `$\"say \\\"hi\\\"\"`",
            _ if c.is_whitespace() => "replace it with an ordinary space",
            _ if c.is_alphanumeric() => {
                "names are made of ASCII letters, digits and `_`; text goes in double quotes"
            }
            _ => "remove it, or put it inside a string",
        };
        self.invalid(range, &unexpected_character(c), help);
    }

    fn invalid(&mut self, range: Range<usize>, message: &str, help: &str) {
        self.report(Code::InvalidToken, range, message, help);
    }

    fn report(&mut self, code: Code, range: Range<usize>, message: &str, help: &str) {
        if !std::mem::replace(&mut self.line_has_fault, true) {
            self.diagnostics.push(Diagnostic::new(code, self.file.span(range), message).help(help));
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
