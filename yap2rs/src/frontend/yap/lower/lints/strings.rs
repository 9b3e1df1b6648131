//! Warnings about plain strings that were meant as templates.

use crate::builtins;
use crate::diagnostic::{Code, Diagnostic, Fix, excerpt};
use crate::frontend::yap::lower::body::Body;
use crate::source::Span;
use std::ops::Range;

/// Common names of folders that start with `n` or `t`, which make `"src\tests"` a path.
const FOLDERS: [&str; 16] = [
    "net",
    "new",
    "node",
    "notes",
    "table",
    "tables",
    "target",
    "temp",
    "templates",
    "test",
    "tests",
    "text",
    "tmp",
    "todo",
    "tools",
    "trash",
];

impl Body<'_, '_> {
    pub(super) fn lint_string(&mut self, span: Span) {
        let text = self.file.text(span).trim_matches('"');
        if !text.contains(['\\', '{']) {
            return;
        }
        let holes = self.holes(text);
        let escape = mistaken_escape(text).filter(|_| !self.is_near_its_template(span));
        let inner = |part: &Range<usize>| Span {
            start: span.start + 1 + part.start as u32,
            end: span.start + 1 + part.end as u32,
        };
        let warning = if let Some(hole) = holes.first() {
            let message = format!(
                "`{}` is not filled in, because this is a plain string",
                excerpt(&text[hole.clone()])
            );
            Diagnostic::new(Code::HoleInString, inner(hole), message)
        } else if let Some(escape) = &escape {
            let message = format!(
                "`{}` is two characters, because this is a plain string",
                &text[escape.clone()]
            );
            Diagnostic::new(Code::EscapeInString, inner(escape), message)
        } else {
            return;
        };
        // In a template, any other brace or backslash has to be doubled.
        let mut fix = Fix::likely(span.before(), "$");
        for (at, mark) in text.match_indices(['{', '}', '\\']) {
            let hole = holes
                .get(holes.partition_point(|hole| hole.end <= at))
                .filter(|hole| hole.start <= at);
            if hole.is_none() && (mark != "\\" || escape.is_none()) {
                fix = fix.and(inner(&(at..at)), mark);
            }
        }
        self.report(warning.help("make it a template, `$\"...\"`").fix(fix));
    }

    /// The same check for a pattern of a `match`, where a template cannot stand.
    pub(in super::super) fn lint_string_pattern(&mut self, span: Span) {
        let text = self.file.text(span).trim_matches('"');
        if let Some(escape) = mistaken_escape(text).map(|escape| &text[escape]) {
            let message = format!("`{escape}` is two characters, because this is a plain string");
            let help = "a pattern cannot be a template; compare with `== $\"...\"` in an `if`";
            self.report(Diagnostic::new(Code::EscapeInString, span, message).help(help));
        }
    }

    /// The places of what look like holes, such as `{name}`, `{order.total:.2}` or `{len(xs)}`.
    fn holes(&mut self, text: &str) -> Vec<Range<usize>> {
        let mut holes = Vec::new();
        for (open, _) in
            text.match_indices('{').filter(|(at, _)| !text[..*at].ends_with(['{', '\\']))
        {
            let Some(length) = text[open + 1..].find(['{', '}', '\\']) else { break };
            let (inside, after) = text[open + 1..].split_at(length);
            if after.starts_with('}') && self.is_hole(inside) && !self.is_placeholder(inside) {
                holes.push(open..open + length + 2);
            }
        }
        holes
    }

    /// Whether the text is an expression of variables, perhaps with a format.
    fn is_hole(&mut self, inside: &str) -> bool {
        let (code, format) = inside.split_once(':').unwrap_or((inside, "0"));
        let is_word = |c: char| c.is_ascii_alphanumeric() || c == '_';
        let (mut rest, mut variables) = (code, Vec::new());
        while let Some(start) = rest.find(is_word) {
            let (before, word) = rest.split_at(start);
            let (word, after) = word.split_at(word.find(|c| !is_word(c)).unwrap_or(word.len()));
            let is_function = || {
                self.globals.function(self.module, word).is_some()
                    || builtins::named(word).is_some()
            };
            if self.variable(word).is_some() || self.globals.constant(self.module, word).is_some() {
                variables.push(word);
            } else if !(word.starts_with(|c: char| c.is_ascii_digit())
                || before.ends_with('.')
                || after.starts_with('(') && is_function())
            {
                return false;
            }
            rest = after;
        }
        // `{a, b}` and `{a: 1}` are how a set and a map are shown.
        let is_hole = !variables.is_empty()
            && (code.contains('(') || !code.contains(','))
            && format.starts_with(|c: char| c.is_ascii_digit() || "<>^,.x".contains(c));
        // The mistake explains why nothing reads these.
        for name in variables.into_iter().filter(|_| is_hole) {
            self.variable(name).into_iter().for_each(|var| self.unread[var.0] = None);
        }
        is_hole
    }

    /// Whether the file fills the hole itself, as with `replace(letter, "{name}", name)`.
    fn is_placeholder(&mut self, inside: &str) -> bool {
        let text = &self.file.text;
        let placeholders = self.globals.placeholders.entry(self.module).or_insert_with(|| {
            let argument = |(at, opening): (usize, &str)| {
                let (name, after) = text[at + opening.len()..].split_once(['}', '"'])?;
                let is_replaced =
                    text[..at].trim_end_matches(' ').ends_with(',') && after.starts_with("\",");
                is_replaced.then_some(name)
            };
            text.match_indices("\"{").filter_map(argument).collect()
        });
        placeholders.contains(inside)
    }

    /// Whether the same text is a template just before or after, as in `replace(s, $"\n", "\n")`.
    /// Then the author knows the difference.
    fn is_near_its_template(&self, span: Span) -> bool {
        const DISTANCE: usize = 80;
        let (range, text) = (self.file.range(span), self.file.text.as_bytes());
        let nearby =
            &text[range.start.saturating_sub(DISTANCE)..text.len().min(range.end + DISTANCE)];
        let literal = &text[range];
        nearby.windows(literal.len() + 1).any(|window| window[0] == b'$' && window[1..] == *literal)
    }
}

/// The first `\n` or `\t`, unless the text looks like a Windows path or a regular expression.
fn mistaken_escape(text: &str) -> Option<Range<usize>> {
    let (before, escaped) = text.split_once('\\')?;
    let pieces = || escaped.split('\\');
    let is_escape =
        |piece: &str| piece.starts_with(['n', 't']) || piece == "r" && escaped.contains("\\n");
    let has_extension = |piece: &str| {
        piece.split(' ').next().and_then(|name| name.rsplit_once('.')).is_some_and(
            |(name, extension)| {
                name.len() > 1
                    && !extension.is_empty()
                    && extension.bytes().all(|byte| byte.is_ascii_alphanumeric())
                    && extension.starts_with(char::is_alphabetic)
            },
        )
    };
    let is_folder = |piece: &str| {
        FOLDERS.contains(&piece.split(|c: char| !c.is_alphabetic()).next().unwrap_or(piece))
    };
    let start = before.rsplit([' ', '=']).next().unwrap_or(before);
    let has_root =
        matches!(start.as_bytes(), [b'A'..=b'Z', b':'] | b"." | b".." | b"~" | [b'%', .., b'%'])
            && pieces().all(|piece| piece.chars().nth(1).is_some_and(char::is_lowercase));
    let is_path = || has_root || pieces().any(|piece| has_extension(piece) || is_folder(piece));
    let is_pattern = || {
        text.starts_with('^')
            || [".*", ".+", "(?", "[^"].iter().any(|mark| text.contains(mark))
            || before.matches('[').count() > before.matches(']').count()
            || pieces()
                .any(|piece| matches!(&piece[1..], "+" | "*" | "?" | "|" | "$" | "+$" | "*$"))
    };
    (pieces().all(is_escape) && !is_path() && !is_pattern())
        .then_some(before.len()..before.len() + 2)
}

#[cfg(test)]
mod tests {
    use super::mistaken_escape;

    #[test]
    fn escapes_are_told_from_paths_and_patterns() {
        let escapes = [
            r"\n",
            r"\t",
            r"\r\n",
            r"a\tb",
            r"one\ntwo",
            r"Total:\n",
            r"name\tage",
            r"Done.\nBye",
            r"\n* item",
            r"A:\t1",
            r"price\t3.50",
            r"é\né",
            r"[ok]\n",
        ];
        for text in escapes {
            assert!(mistaken_escape(text).is_some(), "{text}");
        }
        let others = [
            r"C:\new",
            r"C:\names\tim",
            r"saved in D:\trips",
            r"data\names.txt",
            r"src\tests",
            r"..\tea",
            r"\\nas\tv",
            r"\d+\n",
            r"[ \t]+",
            r"^\t",
            r"\t+",
            r"\n|\t",
            r"\",
            r"a\b",
            r"\é",
            r"\r",
        ];
        for text in others {
            assert_eq!(mistaken_escape(text), None, "{text}");
        }
    }
}
