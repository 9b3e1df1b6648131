//! The formatter. It changes only white space, and keeps every line break but spare blank lines.

use super::token::{Kind, Token, Tokens};
use crate::source::{SourceFile, Span};

/// Formats a file that has no syntax error.
pub fn format(file: &SourceFile, tokens: &Tokens) -> String {
    let shebang = file.text.lines().next().filter(|line| line.starts_with("#!"));
    let mut formatter = Formatter {
        file,
        out: shebang.map(|line| line.trim_end().to_owned()).unwrap_or_default(),
        end: shebang.map_or(0, str::len),
        widths: vec![0],
        brackets: Vec::new(),
        line: 0,
    };
    let is_layout =
        |token: &&Token| matches!(token.kind, Kind::Newline | Kind::Indent | Kind::Dedent);
    let code: Vec<Token> = tokens.code.iter().filter(|token| !is_layout(token)).copied().collect();
    let mut comments = tokens.comments.iter().peekable();
    let mut spacing =
        Spacing { previous: None, wants_operand: true, is_glued: false, may_mark_inout: false };
    for (index, &token) in code.iter().enumerate() {
        while let Some(&comment) = comments.next_if(|comment| comment.start < token.span.start) {
            formatter.comment(comment, spacing.previous, token);
        }
        if token.kind != Kind::Eof {
            let next = code[index + 1];
            let is_on_line = !formatter.brackets.is_empty()
                || !file
                    .text(token.span.after().to(Span { end: next.span.start, ..next.span }))
                    .contains('\n');
            formatter.token(token, spacing.before(file, token, Some(next).filter(|_| is_on_line)));
        }
    }
    if formatter.out.is_empty() { String::new() } else { formatter.out + "\n" }
}

struct Formatter<'a> {
    file: &'a SourceFile,
    out: String,
    /// Where the last thing written ends in the source.
    end: usize,
    /// The source's widths for the open levels of indentation.
    widths: Vec<usize>,
    /// The line on which each open bracket stands.
    brackets: Vec<usize>,
    line: usize,
}

impl Formatter<'_> {
    /// The column of what starts at `span`, if it is the first thing on its line.
    fn margin(&self, span: Span) -> Option<usize> {
        let gap = &self.file.text[self.end..self.file.range(span).start];
        gap.rfind('\n').map(|at| gap.len() - at - 1).or(self.out.is_empty().then_some(gap.len()))
    }

    fn token(&mut self, token: Token, has_space: bool) {
        let closed = (token.kind == Kind::Close).then(|| self.brackets.pop()).flatten();
        let level = self.margin(token.span).map(|width| {
            if closed.is_some() || !self.brackets.is_empty() {
                return self.continuation()
                    - usize::from(closed.is_some() && self.brackets.last() == closed.as_ref());
            }
            self.widths.retain(|&open| open < width);
            self.widths.push(width);
            self.widths.len() - 1
        });
        self.write(token.span, level, if has_space { " " } else { "" });
        self.brackets.extend((token.kind == Kind::Open).then_some(self.line));
    }

    /// The level of a line inside brackets: past the dash, and one more for each line that opened some.
    fn continuation(&self) -> usize {
        self.widths.len() + self.brackets.chunk_by(|a, b| a == b).count()
    }

    fn comment(&mut self, comment: Span, previous: Option<Token>, next: Token) {
        let level = self.margin(comment).map(|width| {
            let before_next = &self.file.text[..self.file.range(next.span).start];
            let next_width = if next.kind == Kind::Eof {
                0
            } else {
                before_next.len() - before_next.trim_end_matches(' ').len()
            };
            let innermost = self.widths[self.widths.len() - 1];
            let opens_block =
                previous.is_some_and(|token| token.kind == Kind::Colon) && width > innermost;
            match self.brackets.is_empty() {
                false => self.continuation(),
                true if opens_block || next_width > innermost => self.widths.len(),
                true => {
                    self.widths.iter().rposition(|&open| open <= width.max(next_width)).unwrap_or(0)
                }
            }
        });
        self.write(comment, level, "  ");
    }

    /// Writes some source, on a new line at `level` or after `space`.
    fn write(&mut self, span: Span, level: Option<usize>, space: &str) {
        let range = self.file.range(span);
        match level {
            Some(level) => {
                let breaks = if self.out.is_empty() {
                    0
                } else {
                    self.file.text[self.end..range.start].matches('\n').count().min(2)
                };
                self.out.extend(
                    std::iter::repeat_n("\n", breaks).chain(std::iter::repeat_n("  ", level)),
                );
                self.line += 1;
            }
            None => self.out.push_str(space),
        }
        self.out.push_str(self.file.text(span).trim_end());
        self.end = range.end;
    }
}

/// Follows the tokens just closely enough to tell `a - b` from `-b`, and `not (x)` from `f(x)`.
struct Spacing {
    previous: Option<Token>,
    wants_operand: bool,
    /// Whether the previous token takes no space after it.
    is_glued: bool,
    /// Whether the previous tokens are `for:`.
    may_mark_inout: bool,
}

impl Spacing {
    /// Whether a space goes before `token`. `next` is what follows it in its statement's line.
    fn before(&mut self, file: &SourceFile, token: Token, next: Option<Token>) -> bool {
        let text = file.text(token.span);
        let follows_number = self.previous.is_some_and(|previous| {
            matches!(previous.kind, Kind::Int | Kind::Float | Kind::Decimal)
        });
        let is_key = self.previous.is_some_and(|previous| previous.kind == Kind::Dot);
        let is_attached = match token.kind {
            Kind::Colon | Kind::Comma | Kind::Close | Kind::Question => true,
            Kind::Dot => !follows_number,
            Kind::Open => !self.wants_operand,
            _ => false,
        };
        let has_space = !is_attached && !self.is_glued;
        let is_word_operator = !is_key
            && match text {
                "not" => next.is_some_and(|next| next.starts_operand(file)),
                "inout" => {
                    self.may_mark_inout && next.is_some_and(|next| next.can_follow_inout(file))
                }
                "if" | "else" => true,
                _ => false,
            };
        let before = self.previous.map(|previous| file.text(previous.span));
        self.may_mark_inout = (before, text) == (Some("for"), ":");
        // Two colons in a row are the `::` of a Rust path.
        self.is_glued = matches!(token.kind, Kind::Open | Kind::Dot)
            || (before, text) == (Some(":"), ":")
            || token.kind == Kind::Operator && self.wants_operand;
        self.wants_operand = match token.kind {
            Kind::Identifier => !self.wants_operand || is_word_operator,
            Kind::Keyword => is_word_operator,
            Kind::Question
            | Kind::String
            | Kind::Template
            | Kind::Int
            | Kind::Float
            | Kind::Decimal
            | Kind::Close => false,
            _ => true,
        };
        self.previous = Some(token);
        has_space
    }
}
