//! Turns the comment above an exported item into its Rust documentation.
//!
//! A comment is plain text, but rustdoc reads Markdown and HTML. Whatever it would take for a tag,
//! a link, a heading or code to test is escaped: `xs[first]` becomes `xs\[first\]`. Only list
//! markers and `code spans` pass, since they show what the author typed.

use super::support::plain_comment;

/// One `#[doc]` string for each line.
pub fn documentation(comments: &[String]) -> Vec<String> {
    let mut lines = Vec::new();
    let mut is_in_list = false;
    for comment in comments {
        // Indentation would start a code block, and two trailing spaces would break the line.
        let text = plain_comment(comment.trim_start_matches('/'));
        let text =
            text.split([' ', '\t']).filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ");
        let (marker, rest) = text.split_at(list_marker_length(&text));
        // Without a blank line, the text after a list would continue its last item.
        if std::mem::replace(&mut is_in_list, !marker.is_empty())
            && marker.is_empty()
            && !text.is_empty()
        {
            lines.push(String::new());
        }
        lines.push(if text.is_empty() {
            String::new()
        } else {
            format!(" {marker}{}", escaped_line(rest))
        });
    }
    lines
}

/// The length of a leading `- `, `* `, `+ `, `1. ` or `1) `, or 0 if there is none.
fn list_marker_length(line: &str) -> usize {
    let after_digits = line.trim_start_matches(|c: char| c.is_ascii_digit());
    let digits = line.len() - after_digits.len();
    let markers: &[&str] = if digits == 0 { &["- ", "* ", "+ "] } else { &[". ", ") "] };
    if markers.iter().any(|marker| after_digits.starts_with(marker)) { digits + 2 } else { 0 }
}

fn escaped_line(line: &str) -> String {
    let mut out = String::new();
    let mut rest = line;
    // These are markup only at the start of a line, as is a number with a `.` or a `)`.
    let after_digits = line.trim_start_matches(|c: char| c.is_ascii_digit());
    if line.starts_with(['#', '>', '=', '-', '+', '*', ':']) {
        out.extend(["\\", &line[..1]]);
        rest = &line[1..];
    } else if after_digits.len() < line.len()
        && matches!(after_digits.split(' ').next(), Some("." | ")"))
    {
        out.extend([&line[..line.len() - after_digits.len()], "\\"]);
        rest = after_digits;
    }
    while let Some(c) = rest.chars().next() {
        let (before, after) =
            (line[..line.len() - rest.len()].chars().next_back(), &rest[c.len_utf8()..]);
        let next = after.chars().next();
        if c == '`'
            && before != Some('`')
            && let Some((code, beyond)) = after.split_once('`')
            && !code.is_empty()
            && !beyond.starts_with('`')
        {
            out.extend(["`", code, "`"]);
            rest = beyond;
            continue;
        }
        let is_between =
            |test: fn(char) -> bool| before.is_some_and(test) && next.is_some_and(test);
        let is_markup = match c {
            '\\' | '`' | '[' | ']' | '~' | '|' => true,
            '<' | '&' => next != Some(' '),
            '*' => !is_between(|c| c == ' '),
            '_' => !is_between(char::is_alphanumeric),
            // Two hyphens would become a dash.
            '-' => before == Some('-'),
            // rustdoc warns of a bare URL.
            ':' => after.starts_with("//"),
            _ => false,
        };
        out.extend(is_markup.then_some('\\'));
        out.push(c);
        rest = after;
    }
    out
}
