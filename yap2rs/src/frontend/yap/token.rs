//! The tokens of YAP.

use crate::source::{SourceFile, Span};
use std::fmt::Write;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Token {
    pub kind: Kind,
    pub span: Span,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// A `-` that starts a line. Any other is an operator.
    Dash,
    Colon,
    Identifier,
    /// One of the seven reserved words. All other special words are identifiers.
    Keyword,
    Operator,
    String,
    Template,
    Int,
    Float,
    /// `19.99d`.
    Decimal,
    Open,
    Close,
    Comma,
    Dot,
    Arrow,
    /// `?`, after a type.
    Question,
    /// `??`.
    Coalesce,
    /// `+=`, `-=`, `*=`, `/=` or `%=`.
    Update,
    /// A lone `=`, which the parser explains according to where it stands.
    Equals,
    Comment,
    Indent,
    Dedent,
    Newline,
    Eof,
    /// Text that the lexer has reported.
    Error,
}

impl Token {
    /// Whether `not` is an operator before this, which could not follow a variable of that name.
    pub fn starts_operand(self, file: &SourceFile) -> bool {
        use Kind::{Decimal, Float, Identifier, Int, Keyword, Open, String, Template};
        matches!(self.kind, Identifier | Keyword | String | Template | Int | Float | Decimal | Open)
            && !matches!(file.text(self.span), "if" | "else")
    }

    /// Whether `inout` is a marker before this, rather than a variable.
    pub fn can_follow_inout(self, file: &SourceFile) -> bool {
        self.kind == Kind::Identifier && file.text(self.span) != "in"
    }
}

pub const KEYWORDS: [&str; 7] = ["print", "set", "if", "then", "else", "True", "False"];

/// The words that start statements. Those that are not keywords can also name variables.
pub const STATEMENTS: [&str; 18] = [
    "print", "set", "if", "while", "for", "break", "continue", "function", "return", "call",
    "import", "use", "record", "enum", "match", "assert", "test", "options",
];

/// The tokens of a file. Comments are kept apart, since they have no part in the grammar.
#[derive(Debug, Default)]
pub struct Tokens {
    pub code: Vec<Token>,
    pub comments: Vec<Span>,
}

impl Tokens {
    /// Lists the tokens in the notation of the published grammar.
    pub fn dump(&self, file: &SourceFile) -> String {
        let mut out = String::new();
        let mut comments = self.comments.iter().peekable();
        let mut depth = 0;
        for token in &self.code {
            while let Some(&span) = comments.next_if(|span| span.start < token.span.start) {
                let is_own_line = out.is_empty() || out.ends_with('\n');
                push(&mut out, depth, Token { kind: Kind::Comment, span }, file);
                if is_own_line {
                    push(&mut out, depth, Token { kind: Kind::Newline, span }, file);
                }
            }
            depth -= usize::from(token.kind == Kind::Dedent);
            push(&mut out, depth, *token, file);
            depth += usize::from(token.kind == Kind::Indent);
        }
        out
    }
}

fn push(out: &mut String, depth: usize, token: Token, file: &SourceFile) {
    let starts_line = out.is_empty() || out.ends_with('\n');
    out.push_str(&if starts_line { "  ".repeat(depth) } else { " ".to_owned() });
    let text = file.text(token.span);
    let (name, value) = match token.kind {
        Kind::Dash => ("DASH", None),
        Kind::Colon => ("COLON", None),
        Kind::Identifier => ("IDENTIFIER", Some(text)),
        Kind::Keyword => ("KEYWORD", Some(text)),
        Kind::Operator | Kind::Coalesce | Kind::Update => ("OPERATOR", Some(text)),
        Kind::Question => ("QUESTION", None),
        Kind::String => ("STRING", Some(&text[1..text.len() - 1])),
        Kind::Template => ("TEMPLATE", Some(&text[2..text.len() - 1])),
        Kind::Int | Kind::Float | Kind::Decimal => ("NUMERICAL", Some(text)),
        Kind::Open => ("OPEN", Some(text)),
        Kind::Close => ("CLOSE", Some(text)),
        Kind::Comma => ("COMMA", None),
        Kind::Dot => ("DOT", None),
        Kind::Arrow => ("ARROW", None),
        Kind::Comment => ("COMMENT", Some(&text[2..])),
        Kind::Equals | Kind::Error => ("INVALID", Some(text)),
        Kind::Indent => ("INDENT\n", None),
        Kind::Dedent => ("DEDENT\n", None),
        Kind::Newline => ("NEWLINE\n", None),
        Kind::Eof => ("EOF\n", None),
    };
    out.push_str(name);
    if let Some(value) = value {
        write!(out, "(\"{value}\")").ok();
    }
}
