//! What the REPL needs to know of a language. An entry is the lines that it runs in one go.

#[derive(Debug, Clone, Copy)]
pub struct Prompt {
    pub entry: fn(&str) -> Entry,
    /// The ways to turn an entry into source code. The first that compiles is run. If none does,
    /// the first of those with the fewest errors is reported.
    pub readings: fn(&str) -> Vec<Reading>,
    /// Given an entry and the message of its error, says what to type instead, if the mistake is
    /// one that newcomers often make.
    pub advice: fn(&str, &str) -> Option<String>,
    /// Whether the prompt and the errors go to standard output, with no line editor and no commands.
    pub is_transcript: bool,
}

/// Whether the lines typed so far make an entry.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Entry {
    Complete,
    Unfinished,
    /// The entry continues for as long as lines are indented.
    Block,
    /// The entry continues if the next line starts with this token.
    ContinuedBy(&'static str),
}

/// Text to insert into an entry to make it source, such as `- print: ` before an expression.
#[derive(Debug, Clone, Copy)]
pub struct Reading {
    pub offset: usize,
    pub inserted: &'static str,
}

impl Reading {
    pub const AS_TYPED: Self = Self { offset: 0, inserted: "" };
}

/// Splits a text after the letters, digits and underscores that it starts with.
pub fn split_word(text: &str) -> (&str, &str) {
    let text = text.trim_start();
    text.split_at(text.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(text.len()))
}

/// The name and the value in an entry such as `x = 5`.
pub fn assignment(entry: &str) -> Option<(&str, &str)> {
    let (name, rest) = split_word(entry);
    let value = rest.trim_start().strip_prefix('=').filter(|value| !value.starts_with('='))?;
    name.starts_with(|c: char| !c.is_ascii_digit()).then_some((name, value.trim()))
}
