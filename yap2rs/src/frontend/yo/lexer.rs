//! The tokens of Yo, with logical lines and indentation.

use crate::diagnostic::{Code, Diagnostic};
use crate::frontend::common::scan::{Kind, LexError, Lexicon, Tokens, decimal_len};
use crate::source::{SourceFile, Span};

const LEXICON: Lexicon = Lexicon {
    keywords: &[
        "break", "continue", "for", "while", "if", "else", "eval", "func", "global", "in",
        "struct", "return", "Bool", "Int", "Double", "log", "true", "false",
    ],
    symbols: "-> == != <= >= && || < > + - * / % ! = ( ) [ ] , : .",
    number: decimal_len,
    has_escapes: true,
    has_multiline_strings: false,
};

const BLANKS: [char; 3] = [' ', '\t', '\r'];

/// The logical lines that span several physical ones. An error in one is placed on its first.
#[derive(Default)]
pub struct Lines {
    /// For each such line, the span after its first line break, and the span of its first token.
    continued: Vec<(Span, Span)>,
}

impl Lines {
    /// Where to report an error at `span`: there, or at the first token if it is on a continuation
    /// line.
    pub fn anchor(&self, span: Span) -> Span {
        let next =
            self.continued.get(self.continued.partition_point(|(rest, _)| rest.end < span.start));
        next.filter(|(rest, _)| rest.start < span.start).map_or(span, |(_, first)| *first)
    }
}

pub fn lex(file: &SourceFile, warnings: &mut Vec<Diagnostic>) -> (Tokens, Lines) {
    let mut lexer = Lexer {
        file,
        at: 0,
        tokens: Tokens::default(),
        lines: Lines::default(),
        levels: vec![0],
        style: None,
        warnings,
    };
    while lexer.at < file.text.len() && lexer.tokens.fault.is_none() {
        lexer.logical_line();
    }
    let end = lexer.tokens.code.last().map_or(0, |token| file.range(token.span).end);
    for _ in 1..lexer.levels.len() {
        lexer.tokens.push(file, end, Ok((Kind::Dedent, 0)));
    }
    (lexer.tokens.finish(file), lexer.lines)
}

struct Lexer<'a> {
    file: &'a SourceFile,
    at: usize,
    tokens: Tokens,
    lines: Lines,
    levels: Vec<usize>,
    /// The character that the file indents with.
    style: Option<char>,
    warnings: &'a mut Vec<Diagnostic>,
}

impl Lexer<'_> {
    fn logical_line(&mut self) {
        let (file, start) = (self.file, self.at);
        let mut first = None;
        while self.tokens.fault.is_none() {
            let rest = file.text[self.at..].trim_start_matches(BLANKS);
            self.at = file.text.len() - rest.len();
            self.at += match rest.as_bytes() {
                [] | [b'\n', ..] => break,
                [b'#', b'(', ..] => match rest[2..].find("#)") {
                    Some(len) => {
                        self.tokens.comments.extend(
                            rest[2..2 + len]
                                .lines()
                                .map(|line| (file.span(self.at..self.at), line.to_owned())),
                        );
                        len + 4
                    }
                    None => self.fail(
                        Code::Unterminated,
                        "this comment is never closed",
                        "end it with `#)`",
                    ),
                },
                [b'#', ..] => 1 + self.tokens.comment(file, self.at, &rest[1..]),
                _ if continuation(rest) > 0 => continuation(rest),
                _ => {
                    if first.is_none() {
                        self.indent(&file.text[start..]);
                        first = Some(self.tokens.code.len());
                    }
                    self.token(rest)
                }
            };
        }
        if let Some(first) =
            first.filter(|_| self.tokens.fault.is_none()).map(|first| self.tokens.code[first].span)
        {
            let (from, end) = (
                file.range(first).start,
                self.tokens.code.last().map_or(self.at, |token| file.range(token.span).end),
            );
            self.lines.continued.extend(
                file.text[from..end].find('\n').map(|at| (file.span(from + at..end), first)),
            );
            self.tokens.push(file, end, Ok((Kind::Newline, 0)));
        }
        self.at += 1;
    }

    fn token(&mut self, rest: &str) -> usize {
        let is_log = self.tokens.code.last().is_some_and(|last| self.file.text(last.span) == ".")
            && rest.starts_with("log");
        let token = if rest.starts_with('"') {
            string_len(rest).map(|len| (Kind::String, len))
        } else {
            LEXICON.token(rest)
        };
        match token {
            _ if self.tokens.fault.is_some() => 0,
            Ok((Kind::Name, 257..)) => {
                self.fail(Code::Limit, "a name exceeds the limit of 256 characters", "shorten it")
            }
            Ok((Kind::Keyword, 3)) if is_log => self.refuse_video(),
            Err(_) if rest.starts_with(['^', '@', '&']) => self.refuse_video(),
            _ => self.tokens.push(self.file, self.at, token),
        }
    }

    fn refuse_video(&mut self) -> usize {
        self.tokens.fault = Some(super::video_unsupported(self.file.span(self.at..self.at + 1)));
        0
    }

    fn indent(&mut self, line: &str) {
        // A carriage return takes no room.
        let margin = line[..line.len() - line.trim_start_matches(BLANKS).len()].replace('\r', "");
        if self.style.is_none() && margin.starts_with(' ') {
            let warning = Diagnostic::new(
                Code::Spaces,
                self.file.span(self.at..self.at),
                "this file is indented with spaces",
            );
            self.warnings.push(warning.help("Yo's reference manual asks for tabs"));
        }
        self.style = self.style.or(margin.chars().next());
        let open = self.levels.last().copied().unwrap_or(0);
        if margin.chars().any(|c| Some(c) != self.style) {
            self.fail(
                Code::Indentation,
                "the indentation mixes tabs and spaces",
                "indent the whole file with tabs",
            );
        } else if margin.len() > open + 1 && self.style == Some('\t') {
            self.fail(
                Code::Indentation,
                "this line is indented too far",
                "a block is one tab deeper than its header",
            );
        } else if margin.len() > open {
            self.levels.push(margin.len());
            self.tokens.push(self.file, self.at, Ok((Kind::Indent, 0)));
        } else if !self.levels.contains(&margin.len()) {
            self.fail(
                Code::Indentation,
                "this indentation matches no enclosing block",
                "line it up with a line above",
            );
        }
        while self.levels.pop_if(|level| *level > margin.len()).is_some() {
            let end = self.tokens.code.last().map_or(0, |token| self.file.range(token.span).end);
            self.tokens.push(self.file, end, Ok((Kind::Dedent, 0)));
        }
    }

    fn fail(&mut self, code: Code, message: &str, help: &'static str) -> usize {
        self.tokens.push(
            self.file,
            self.at,
            Err(LexError { code, range: 0..0, message: message.to_owned(), help }),
        )
    }
}

/// The length of a `\` that ends its line, with the line break and the next line's indentation.
pub fn continuation(text: &str) -> usize {
    let next = text.strip_prefix('\\').and_then(|rest| {
        let rest = rest.trim_start_matches(BLANKS);
        rest.strip_prefix('\n').or(rest.is_empty().then_some(rest))
    });
    next.map_or(0, |next| text.len() - next.trim_start_matches([' ', '\t']).len())
}

fn string_len(text: &str) -> Result<usize, LexError> {
    let mut at = 1;
    loop {
        at += match text.as_bytes()[at.min(text.len())..] {
            [] | [b'\n', ..] => return LEXICON.quoted("\""),
            [b'"', ..] => return Ok(at + 1),
            [b'\\', ..] => continuation(&text[at..]).max(2),
            _ => 1,
        };
    }
}
