//! Cuts source text into logical lines of tokens.

use super::format::Format;

#[derive(Clone, Debug, PartialEq)]
pub enum Token {
    Name(String),
    Int(i64),
    Float(f64),
    String(String),
    Template(Vec<Piece>),
    Symbol(&'static str),
    /// Begins a line that is outside all brackets, and holds its indentation.
    LineStart(usize),
    End,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Piece {
    Text(String),
    Hole { tokens: Tokens, format: Format },
}

/// Tokens with their line numbers. The last is `Token::End`.
pub type Tokens = Vec<(Token, usize)>;

/// A symbol comes before any other that it starts with.
const SYMBOLS: [&str; 28] = [
    "??", "?", "+=", "-=", "*=", "/=", "%=", "->", "==", "!=", "<=", ">=", "<", ">", "+", "-", "*",
    "/", "%", "(", ")", "[", "]", "{", "}", ",", ":", ".",
];

pub fn tokenize(source: &str) -> Result<Tokens, String> {
    let source = source.replace("\r\n", "\n").replace('\r', "\n");
    let (mut tokens, mut open_brackets) = (Vec::new(), 0);
    for (text, line) in source.lines().zip(1..) {
        let code = text.trim_start();
        if code.is_empty() || code.starts_with("//") || (line == 1 && text.starts_with("#!")) {
            continue;
        }
        if open_brackets == 0 {
            tokens.push((Token::LineStart(text.len() - code.len()), line));
        }
        for token in tokenize_line(code, line).ok_or(format!("line {line}: invalid token"))? {
            open_brackets += i32::from(matches!(token, Token::Symbol("(" | "[" | "{")));
            open_brackets -= i32::from(matches!(token, Token::Symbol(")" | "]" | "}")));
            tokens.push((token, line));
        }
    }
    tokens.push((Token::End, source.lines().count()));
    Ok(tokens)
}

fn tokenize_line(mut rest: &str, line: usize) -> Option<Vec<Token>> {
    let mut tokens = Vec::new();
    loop {
        rest = rest.trim_start();
        if rest.is_empty() || rest.starts_with("//") {
            return Some(tokens);
        }
        let (token, after) = next_token(rest, line)?;
        tokens.push(token);
        rest = after;
    }
}

/// Returns the token at the start of the text, and the text after it.
fn next_token(text: &str, line: usize) -> Option<(Token, &str)> {
    if let Some(inside) = text.strip_prefix('"') {
        let (string, rest) = inside.split_once('"')?;
        return Some((Token::String(string.to_owned()), rest));
    }
    if let Some(inside) = text.strip_prefix("$\"") {
        return template(inside, line);
    }
    if text.starts_with(|c: char| c.is_ascii_digit()) {
        return number(text);
    }
    let rest = text.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == '_');
    if rest.len() < text.len() {
        return Some((Token::Name(text[..text.len() - rest.len()].to_owned()), rest));
    }
    SYMBOLS.iter().find_map(|symbol| Some((Token::Symbol(symbol), text.strip_prefix(symbol)?)))
}

fn number(text: &str) -> Option<(Token, &str)> {
    if let Some(hex) = text.strip_prefix("0x") {
        let rest = hex.trim_start_matches(|c: char| c.is_ascii_hexdigit() || c == '_');
        let digits = hex[..hex.len() - rest.len()].replace('_', "");
        return Some((Token::Int(i64::from_str_radix(&digits, 16).ok()?), rest));
    }
    let before = |rest: &str| text[..text.len() - rest.len()].replace('_', "");
    let rest = after_digits(text)?;
    let Some(rest) = rest.strip_prefix('.').and_then(after_digits) else {
        return Some((Token::Int(before(rest).parse().ok()?), rest));
    };
    let exponent = rest.strip_prefix(['e', 'E']).map(|e| e.strip_prefix(['+', '-']).unwrap_or(e));
    let rest = exponent.and_then(after_digits).unwrap_or(rest);
    Some((Token::Float(before(rest).parse().ok()?), rest))
}

fn after_digits(text: &str) -> Option<&str> {
    let rest = text.strip_prefix(|c: char| c.is_ascii_digit())?;
    Some(rest.trim_start_matches(|c: char| c.is_ascii_digit() || c == '_'))
}

fn template(mut rest: &str, line: usize) -> Option<(Token, &str)> {
    let mut pieces = Vec::new();
    loop {
        let first = rest.chars().next()?;
        let after = &rest[first.len_utf8()..];
        let (piece, after) = match first {
            '"' => return Some((Token::Template(pieces), after)),
            '{' | '}' if after.starts_with(first) => (Piece::Text(first.into()), &after[1..]),
            '{' => hole(after, line)?,
            '\\' => escape(after).map(|(c, after)| (Piece::Text(c.into()), after))?,
            _ => (Piece::Text(first.into()), after),
        };
        pieces.push(piece);
        rest = after;
    }
}

fn hole(text: &str, line: usize) -> Option<(Piece, &str)> {
    let (inside, rest) = text.split_once('}')?;
    let (code, format) = inside.split_once(':').unwrap_or((inside, ""));
    let format = Format::parse(format)?;
    let tokens = tokenize_line(code, line)?.into_iter().chain([Token::End]);
    Some((Piece::Hole { tokens: tokens.map(|token| (token, line)).collect(), format }, rest))
}

fn escape(text: &str) -> Option<(char, &str)> {
    if let Some(code) = text.strip_prefix("u{") {
        let (digits, rest) = code.split_once('}')?;
        return Some((char::from_u32(u32::from_str_radix(digits, 16).ok()?)?, rest));
    }
    [('n', '\n'), ('r', '\r'), ('t', '\t'), ('"', '"'), ('\\', '\\')]
        .into_iter()
        .find_map(|(letter, meaning)| Some((meaning, text.strip_prefix(letter)?)))
}
