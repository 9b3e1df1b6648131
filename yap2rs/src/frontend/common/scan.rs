//! Tokens, and a lexer for the languages that look like C.

use crate::diagnostic::{Code, Diagnostic};
use crate::source::{SourceFile, Span};
use std::ops::Range;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Name,
    Keyword,
    Number,
    String,
    Character,
    Symbol,
    Newline,
    Indent,
    Dedent,
    End,
    /// Where the lexer stopped. Its fault is reported only if the parser gets this far.
    Fault,
}

#[derive(Debug, Clone, Copy)]
pub struct Token {
    pub kind: Kind,
    pub span: Span,
}

#[derive(Default)]
pub struct Tokens {
    /// The tokens other than comments. The last one is `End` or `Fault`.
    pub code: Vec<Token>,
    /// Where each comment starts, and its text.
    pub comments: Vec<(Span, String)>,
    pub fault: Option<Diagnostic>,
}

/// The lexical rules of one language.
pub struct Lexicon {
    pub keywords: &'static [&'static str],
    /// The operators and punctuation, separated by spaces. The first match wins, so `<=` must come
    /// before `<`.
    pub symbols: &'static str,
    /// The length of the number that a text starts with.
    pub number: fn(&str) -> usize,
    /// Whether a backslash can keep a quote from ending a string.
    pub has_escapes: bool,
    pub has_multiline_strings: bool,
}

impl Lexicon {
    /// Lexes a file with `//` comments, in which line breaks are white space.
    pub fn lex(&self, file: &SourceFile, start: usize) -> Tokens {
        let mut tokens = Tokens::default();
        let mut at = start;
        while tokens.fault.is_none() {
            let rest = file.text[at..].trim_start_matches([' ', '\t', '\r', '\n']);
            at = file.text.len() - rest.len();
            if rest.is_empty() {
                break;
            } else if let Some(comment) = rest.strip_prefix("//") {
                at += 2 + tokens.comment(file, at, comment);
            } else {
                at += tokens.push(file, at, self.token(rest));
            }
        }
        tokens.finish(file)
    }

    /// The kind and the length of the token that a text starts with.
    pub fn token(&self, text: &str) -> Result<(Kind, usize), LexError> {
        let first = text.chars().next().unwrap_or_default();
        let number = (self.number)(text);
        if number > 0 {
            Ok((Kind::Number, number))
        } else if first.is_ascii_alphabetic() || first == '_' {
            let word = &text[..word_len(text)];
            Ok((if self.keywords.contains(&word) { Kind::Keyword } else { Kind::Name }, word.len()))
        } else if first == '"' {
            self.quoted(text).map(|len| (Kind::String, len))
        } else {
            let symbol = self.symbols.split(' ').find(|symbol| text.starts_with(symbol));
            symbol
                .map(|symbol| (Kind::Symbol, symbol.len()))
                .ok_or_else(|| unexpected_character(first))
        }
    }

    /// The length, quotes included, of the literal that the first character of `text` opens.
    pub fn quoted(&self, text: &str) -> Result<usize, LexError> {
        let mut bytes = text
            .bytes()
            .enumerate()
            .skip(1)
            .take_while(|(_, byte)| self.has_multiline_strings || *byte != b'\n');
        while let Some((at, byte)) = bytes.next() {
            match byte {
                b'\\' if self.has_escapes => drop(bytes.next()),
                _ if byte == text.as_bytes()[0] => return Ok(at + 1),
                _ => {}
            }
        }
        let help = if self.has_multiline_strings {
            "add the closing quote"
        } else {
            "close it on the same line"
        };
        Err(LexError {
            code: Code::Unterminated,
            range: 0..1,
            message: "unterminated string".to_owned(),
            help,
        })
    }
}

/// A fault in a token, placed relative to the token's start.
pub struct LexError {
    pub code: Code,
    pub range: Range<usize>,
    pub message: String,
    pub help: &'static str,
}

impl LexError {
    pub fn at(self, start: u32) -> Diagnostic {
        let span =
            Span { start: start + self.range.start as u32, end: start + self.range.end as u32 };
        Diagnostic::new(self.code, span, self.message).help(self.help)
    }
}

pub fn unexpected_character(c: char) -> LexError {
    let help = match c {
        '\'' | '`' | '\u{201c}' | '\u{201d}' | '\u{2018}' | '\u{2019}' => {
            "write strings in straight double quotes"
        }
        '#' => "comments start with `//`",
        _ if c.is_whitespace() => "replace it with an ordinary space",
        _ => "this language has no such token; remove it, or put it inside a string",
    };
    LexError {
        code: Code::InvalidToken,
        range: 0..c.len_utf8(),
        message: crate::diagnostic::unexpected_character(c),
        help,
    }
}

pub fn word_len(text: &str) -> usize {
    text.bytes().take_while(|byte| byte.is_ascii_alphanumeric() || *byte == b'_').count()
}

pub fn digits_len(text: &str) -> usize {
    text.bytes().take_while(u8::is_ascii_digit).count()
}

/// The length of the number, such as `12`, `1.5` or `.5`, that a text starts with.
pub fn decimal_len(text: &str) -> usize {
    let whole = digits_len(text);
    text[whole..]
        .strip_prefix('.')
        .map(digits_len)
        .filter(|&fraction| fraction > 0)
        .map_or(whole, |fraction| whole + 1 + fraction)
}

/// The bytes of a quoted token. `escapes` pairs the character after a backslash with its meaning;
/// a pair for `x` allows two hexadecimal digits.
pub fn unescape(quoted: &str, escapes: &[(u8, u8)]) -> Result<Vec<u8>, LexError> {
    let (mut bytes, mut at) = (Vec::new(), 1);
    while at + 1 < quoted.len() {
        let hex = || {
            quoted
                .get(at + 2..at + 4)
                .filter(|digits| !digits.starts_with('+'))
                .and_then(|digits| u8::from_str_radix(digits, 16).ok())
        };
        let (byte, len) = match (
            quoted.as_bytes()[at],
            escapes.iter().find(|(letter, _)| *letter == quoted.as_bytes()[at + 1]),
        ) {
            (b'\\', Some((b'x', _))) => (hex(), 4),
            (b'\\', escape) => (escape.map(|(_, meaning)| *meaning), 2),
            (byte, _) => (Some(byte), 1),
        };
        let unknown = || LexError {
            code: Code::BadLiteral,
            range: at..at + 1,
            message: "unknown escape".to_owned(),
            help: "write `\\\\` for a backslash",
        };
        bytes.push(byte.ok_or_else(unknown)?);
        at += len;
    }
    Ok(bytes)
}

impl Tokens {
    /// Adds a token or a fault at an offset, and returns its length.
    pub fn push(
        &mut self,
        file: &SourceFile,
        at: usize,
        token: Result<(Kind, usize), LexError>,
    ) -> usize {
        let (kind, len) = token.unwrap_or_else(|lex_error| {
            self.fault = Some(lex_error.at(file.span(at..at).start));
            (Kind::Fault, 0)
        });
        self.code.push(Token { kind, span: file.span(at..at + len) });
        len
    }

    /// Adds the comment that fills the first line of `text`, and returns the length of that line.
    pub fn comment(&mut self, file: &SourceFile, at: usize, text: &str) -> usize {
        let line = text.split('\n').next().unwrap_or_default();
        self.comments.push((file.span(at..at), line.to_owned()));
        line.len()
    }

    /// Adds the `End` token. It is placed just after the last token, so that an error about the end
    /// of the file points at code.
    pub fn finish(mut self, file: &SourceFile) -> Self {
        if self.fault.is_none() {
            let last = self.code.last().map_or(file.span(0..0), |token| token.span.after());
            self.code.push(Token { kind: Kind::End, span: last });
        }
        self
    }

    pub fn dump(self, context: &mut crate::frontend::Context<'_>) -> String {
        context.diagnostics.extend(self.fault);
        let line = |token: &Token| {
            let (file, kind) =
                (context.sources.file(token.span), format!("{:?}", token.kind).to_uppercase());
            let position = file.position(token.span);
            format!("{}:{} {kind} {}", position.line, position.column, file.text(token.span))
                .trim_end()
                .to_owned()
                + "\n"
        };
        self.code.iter().map(line).collect()
    }
}
