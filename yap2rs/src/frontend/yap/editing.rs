//! Tells from the tokens alone what is being written at the cursor.

use super::lexer::{closer, lex, lex_hole};
use super::snippets::{CLAUSES, DECLARATIONS, OPTIONS, STATEMENTS};
use super::token::{KEYWORDS, Kind, Token};
use crate::frontend::editing::{Editing, Lead, OpenCall, Situation};
use crate::source::{SourceFile, Span};

pub const EDITING: Editing = Editing {
    situation,
    closers,
    open_calls,
    is_name,
    may_spoil_declaration,
    value_words: &["True", "False", "None", "not", "and", "or"],
    type_words: &["int", "float", "decimal", "date", "bool", "string", "any"],
};

fn is_name(text: &str) -> bool {
    let is_word = text.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    is_word && text.starts_with(|c: char| !c.is_ascii_digit()) && !KEYWORDS.contains(&text)
}

fn may_spoil_declaration(file: &SourceFile, damage: Span) -> bool {
    let is_code = |line: &&str| !line.trim().is_empty() && !line.trim_start().starts_with("//");
    let (above, below) = file.text.split_at(file.line_at(file.range(damage).start).1.end);
    let mut upwards = above.rsplit('\n').filter(is_code).enumerate();
    let Some((distance, head)) = upwards.find(|(_, line)| !line.starts_with(char::is_whitespace))
    else {
        return false;
    };
    let word = head.split(':').next().unwrap_or(head);
    match word.trim_start_matches('-').trim() {
        "function" => distance == 0,
        word if word == "test" || STATEMENTS.iter().any(|statement| statement.word == word) => {
            false
        }
        // A declaration has a block under it, and an import has a path.
        _ => {
            distance > 0
                || head.contains(".yap")
                || head.contains("import")
                || below.lines().find(is_code).is_some_and(|line| line.starts_with(' '))
        }
    }
}

/// What comes before a position.
#[derive(Default)]
struct Before {
    /// The tokens of its line, which may be continued inside brackets.
    line: Vec<Token>,
    /// The first word of each line under which that one is indented, outermost first.
    parents: Vec<Span>,
    /// Whether the position is in a comment, a string or the text of a template.
    is_in_text: bool,
    /// Whether the line leaves a bracket or a template open for good.
    is_unclosed: bool,
    /// If the position is in a hole of a template that is never closed, where that starts in `line`.
    open_hole: Option<usize>,
}

fn before(file: &SourceFile, position: u32) -> Before {
    let tokens = lex(file, &mut Vec::new());
    let is_in_comment =
        tokens.comments.iter().any(|comment| comment.start < position && position <= comment.end);
    let (mut before, mut last_word) =
        (Before { is_in_text: is_in_comment, ..Before::default() }, Span::default());
    let mut code = tokens.code.iter().peekable();
    while let Some(&token) = code.next() {
        let is_layout = matches!(token.kind, Kind::Indent | Kind::Dedent);
        // A bracket that is never closed ends its line at its last token, before the cursor.
        let is_unclosed = token.kind == Kind::Error && token.span.start == token.span.end;
        if token.span.start > position
            || token.span.start == position && !is_layout
            || is_unclosed && file.text(Span { end: position, ..token.span }).trim().is_empty()
        {
            let mut rest_of_line =
                [&token].into_iter().chain(code).take_while(|token| token.kind != Kind::Newline);
            before.is_unclosed |= rest_of_line
                .any(|token| token.kind == Kind::Error && token.span.start == token.span.end);
            break;
        }
        let is_open_template =
            token.kind == Kind::Error && file.text(token.span).starts_with("$\"");
        match token.kind {
            Kind::Newline => {
                last_word = before
                    .line
                    .iter()
                    .find(|token| token.kind != Kind::Dash)
                    .map_or(token.span, |word| word.span);
                before.line.clear();
            }
            Kind::Indent => before.parents.push(last_word),
            Kind::Dedent
                if code
                    .peek()
                    .is_some_and(|next| next.span.start < file.span(0..file.text.len()).end) =>
            {
                _ = before.parents.pop()
            }
            Kind::Dedent => {}
            kind if kind == Kind::Template && position < token.span.end
                || is_open_template && position <= token.span.end =>
            {
                let written = file.range(Span { end: position, ..token.span });
                let tail = file.text[written.clone()].rsplit('}').next().unwrap_or_default();
                let hole = tail
                    .rsplit('{')
                    .next()
                    .filter(|hole| tail.matches('{').count() % 2 == 1 && !hole.contains(':'));
                before.is_in_text = hole.is_none();
                before.open_hole =
                    (is_open_template && hole.is_some()).then_some(before.line.len());
                before.line.extend(
                    hole.into_iter()
                        .flat_map(|hole| {
                            lex_hole(file, written.end - hole.len()..written.end, &mut Vec::new())
                        })
                        .filter(|token| token.kind != Kind::Eof),
                );
            }
            _ => {
                before.is_in_text |=
                    position < token.span.end && matches!(token.kind, Kind::String | Kind::Error);
                before.line.push(token);
            }
        }
    }
    before
}

fn closers(file: &SourceFile, position: u32) -> String {
    let Before { line, is_unclosed, open_hole, .. } = before(file, position);
    let mut open = Vec::new();
    for index in (0..=line.len()).filter(|_| is_unclosed || open_hole.is_some()) {
        open.extend((open_hole == Some(index)).then_some("}\""));
        match line.get(index).map(|token| (token.kind, file.text(token.span))) {
            Some((Kind::Open, bracket)) => open.push(closer(bracket)),
            Some((Kind::Close, _)) => _ = open.pop(),
            _ => {}
        }
    }
    open.into_iter().rev().collect()
}

fn situation(file: &SourceFile, word: Span) -> (Situation, Lead) {
    let Before { line, parents, is_in_text, .. } = before(file, word.start);
    let parent = |level: usize| parents.iter().rev().nth(level).map_or("", |&word| file.text(word));
    let (has_dash, rest) = match line.split_first() {
        Some((dash, rest)) if dash.kind == Kind::Dash => (true, rest),
        _ => (false, &line[..]),
    };
    let mut lead = match line.as_slice() {
        [] => Lead { spare: 0, missing: "- " },
        [dash] if has_dash && dash.span.end == word.start => Lead { spare: 0, missing: " " },
        _ => Lead::default(),
    };
    let first = rest.first().map(|token| file.text(token.span));
    let has = |kind: Kind| rest.iter().any(|token| token.kind == kind);
    let situation = match (parent(0), first) {
        _ if is_in_text || file.text(word).starts_with(|c: char| c.is_ascii_digit()) => {
            Situation::Nothing
        }
        _ if rest.last().is_some_and(|last| last.kind == Kind::Dot) => Situation::Member,
        ("cases", _) if parent(1) == "match" && !has(Kind::Open) && !has(Kind::Colon) => {
            Situation::Pattern(parents[parents.len() - 2])
        }
        ("cases", _) if parent(1) == "match" => Situation::Nothing,
        ("cases" | "fields" | "use", _) if has(Kind::Colon) || has(Kind::Open) => Situation::Type,
        ("cases" | "fields" | "use", _) => Situation::Nothing,
        ("options", None) => Situation::Fixed(OPTIONS.iter().map(|(name, _)| name).collect()),
        ("options", Some(name)) => {
            let options = OPTIONS.iter().filter(|(option, _)| option.word == name);
            Situation::Fixed(options.flat_map(|(_, values)| *values).collect())
        }
        ("set", None) => Situation::Target,
        ("set", Some(_)) => Situation::Value,
        (statement, None) => {
            let clauses = Vec::from_iter(
                CLAUSES
                    .iter()
                    .filter(|(owners, _)| owners.contains(&statement))
                    .map(|(_, clause)| clause),
            );
            let declarations = DECLARATIONS.iter().filter(|_| parents.is_empty());
            if clauses.is_empty() {
                Situation::Fixed(STATEMENTS.iter().chain(declarations).collect())
            } else {
                lead = Lead {
                    spare: line.first().map_or(0, |dash| word.start - dash.span.start),
                    missing: "",
                };
                Situation::Fixed(clauses)
            }
        }
        (_, Some("function")) if expects_type(&rest[1..]) => Situation::Type,
        (_, Some("function" | "record" | "enum" | "test" | "import" | "rust" | "fails")) => {
            Situation::Nothing
        }
        (_, Some("for")) if !rest.iter().any(|token| file.text(token.span) == "in") => {
            Situation::Nothing
        }
        _ => Situation::Value,
    };
    (situation, lead)
}

/// Whether a type comes next in the first line of a function.
fn expects_type(head: &[Token]) -> bool {
    let (mut depth, mut is_type) = (0, false);
    for token in head {
        match (token.kind, depth) {
            (Kind::Open, _) => depth += 1,
            (Kind::Close, _) => depth -= 1,
            (Kind::Arrow, _) => return true,
            (Kind::Colon | Kind::Comma, 1) => is_type = token.kind == Kind::Colon,
            _ => {}
        }
    }
    is_type && depth > 0
}

fn open_calls(file: &SourceFile, position: u32) -> Vec<OpenCall> {
    let Before { line, .. } = before(file, position);
    let name_before = |index: usize, back: usize| {
        Some(line[index.checked_sub(back)?])
            .filter(|token| token.kind == Kind::Identifier)
            .map(|token| token.span)
    };
    // One entry for each open bracket, which need not be that of a call.
    let mut open: Vec<Option<OpenCall>> = Vec::new();
    for (index, token) in line.iter().enumerate() {
        match (token.kind, open.last_mut()) {
            (Kind::Open, _) => {
                let is_definition = index >= 3
                    && file.text(line[index - 3].span) == "function"
                    && line[index - 2].kind == Kind::Colon;
                let name = name_before(index, 1)
                    .filter(|_| file.text(token.span) == "(" && !is_definition);
                let qualifier = name_before(index, 3).filter(|_| line[index - 2].kind == Kind::Dot);
                open.push(name.map(|name| OpenCall { name, qualifier, argument: 0, label: None }));
            }
            (Kind::Close, _) => _ = open.pop(),
            (Kind::Comma, Some(Some(call))) => {
                (call.argument, call.label) = (call.argument + 1, None)
            }
            (Kind::Colon, Some(Some(call))) => call.label = name_before(index, 1),
            _ => {}
        }
    }
    open.into_iter().rev().flatten().collect()
}
