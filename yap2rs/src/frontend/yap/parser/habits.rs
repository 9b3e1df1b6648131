//! Explains syntax errors that come from the habits of Python, YAML and JavaScript.

use super::{Parsed, Parser};
use crate::builtins;
use crate::diagnostic::{Code, Diagnostic, Fix, MOST_SHOWN, closest, excerpt};
use crate::frontend::yap::characters::NO_BLOCK_TEXT;
use crate::frontend::yap::synonyms;
use crate::frontend::yap::token::{Kind, STATEMENTS, Token};
use crate::source::Span;

const KEY: &str =
    "functions are not values, but `sorted`, `min`, `max` and `group` take a key: `x -> len(x)`";

impl Parser<'_> {
    /// Reports the token that stands where a value should start.
    pub(super) fn missing_value<T>(&mut self) -> Parsed<T> {
        let (previous, token, next) = (self.previous(), self.peek(), self.peek_at(1));
        let sure = |span: Span, text: &str| Some(Fix::sure(span, text));
        let (help, fix) = match (self.text(previous), self.text(token), next.kind) {
            (_, ".", Kind::Int) => (
                "a float has digits on both sides of the point: `0.5`",
                sure(token.span.before(), "0"),
            ),
            (_, ".", Kind::Dot) => ("to join lists, write `first + second`", None),
            ("==" | "!=", "=", _) => {
                ("write `==` or `!=`, which never convert", sure(token.span, ""))
            }
            (":", "=", _) => ("write `- name: value`", None),
            (_, "=", _) => ("the comparisons are `==`, `!=`, `<`, `<=`, `>` and `>=`", None),
            ("<", ">", _) => ("write `!=`", sure(previous.span.to(token.span), "!=")),
            ("<", "<", _) => ("write `shift_left(n, count)`", None),
            (">", ">", _) => ("write `shift_right(n, count)`", None),
            ("*", "*", _) => ("write `pow(a, b)`", None),
            ("+", "+", _) => ("to add one, write `- name += 1` under `- set:`", None),
            (":", "+=" | "-=" | "*=" | "/=" | "%=", _) => {
                ("leave out the colon", Some(Fix::likely(previous.span, "")))
            }
            (":", ">", _) => (NO_BLOCK_TEXT, None),
            (":", "*", _) => ("YAP has no aliases; write the name of a variable", None),
            ("[", ":", _) => ("write `slice(list, start, end)`, or `reversed(list)`", None),
            (_, "print", _) => ("`print` is a statement: `- print: value`", None),
            (_, "set", Kind::Open) => {
                ("YAP has no sets; use the keys of a map, as in `{x: True for x in items}`", None)
            }
            (":", _, _) if token.kind == Kind::Newline => (self.block_in_place_of_value(), None),
            (_, _, _) if token.kind == Kind::Newline && previous.kind == Kind::Operator => (
                "finish the expression; to continue it on the next line, put it in parentheses",
                None,
            ),
            _ => ("write a number, a string in double quotes, `True`, `False` or a name", None),
        };
        self.unexpected_with_fix("a value", help, fix)
    }

    /// The help where a line ends at its colon.
    fn block_in_place_of_value(&self) -> &'static str {
        let is_indented = self.peek_at(1).kind == Kind::Indent;
        let below = [1, 2, 3].map(|ahead| self.peek_at(ahead + usize::from(is_indented)).kind);
        match below {
            _ if self.text(self.tokens[self.at.saturating_sub(2)]) == "print" && !is_indented => {
                "for an empty line, write `- print: \"\"`"
            }
            [Kind::Dash, _, Kind::Colon] if is_indented => {
                "YAP has no block lists or maps; write `[{\"key\": value}, ...]`, which may span lines"
            }
            [Kind::Dash, _, after] if after != Kind::Colon && after != Kind::Update => {
                "YAP has no block lists; write `[first, second]`, which may span lines"
            }
            [_, Kind::Colon, _]
                if is_indented
                    && !["then", "do", "cases"].contains(&self.text(self.peek_at(2))) =>
            {
                "YAP has no block maps; write `{\"key\": value}`, which may span lines"
            }
            _ => "put the value on this line; the absent value is `None`",
        }
    }

    /// Reports the token that follows a complete value. `otherwise` is the help if no habit explains it.
    pub(super) fn unexpected_after_value<T>(
        &mut self,
        expected: &str,
        otherwise: &str,
    ) -> Parsed<T> {
        let (previous, token, next) = (self.previous(), self.peek(), self.peek_at(1));
        let (sure, likely) = (
            |span, text: &str| Some(Fix::sure(span, text)),
            |span, text: &str| Some(Fix::likely(span, text)),
        );
        let both = token.span.to(next.span);
        let (help, fix) = match (self.text(previous), self.text(token), self.text(next)) {
            (_, "=", ">") => (KEY, likely(both, "->")),
            ("lambda", ..) | ("key", "=", _) => (KEY, None),
            ("reverse", "=", _) => ("write `reversed(sorted(list))`", None),
            (_, "=", "<") => ("write `<=`", sure(both, "<=")),
            (_, "is", "not") => (
                "write `!=`",
                likely(both, "!=")
                    .map(|fix| fix.keeping_meaning(self.text(self.peek_at(2)) == "None")),
            ),
            (_, "is", other) => (
                "write `==`",
                likely(token.span, "==").map(|fix| fix.keeping_meaning(other == "None")),
            ),
            (_, "in", _) => ("write `contains(collection, value)`", None),
            (_, "not", "in") => ("write `not contains(collection, value)`", None),
            (_, "?", ".") => ("YAP has no `?.`; write `a.b if a != None else None`", None),
            (_, "?", _) => ("write `a if condition else b`, or `value ?? default`", None),
            ("f", ..) if token.kind == Kind::String => (
                "a template starts with `$`",
                sure(previous.span.until(token.span).to(previous.span), "$"),
            ),
            ("r", ..) if token.kind == Kind::String => {
                ("leave out the `r`; a plain string has no escapes", sure(previous.span, ""))
            }
            ("new", ..) => {
                ("leave out `new`", sure(previous.span.before().to(token.span.before()), ""))
            }
            ("typeof", ..) => ("write `type_of(value)`", None),
            ("inout", ..) => (
                "leave out `inout`; only the function's parameter is marked",
                sure(previous.span.before().to(token.span.before()), ""),
            ),
            (string, ..)
                if previous.kind == Kind::String
                    && string.ends_with("\\\"")
                    && token.kind != Kind::Close =>
            {
                ("plain strings have no escapes; use a template, as in `$\"say \\\"hi\\\"\"`", None)
            }
            (_, "=", _) if otherwise.ends_with("`==` to compare") => {
                (otherwise, likely(token.span, "=="))
            }
            _ => (otherwise, None),
        };
        self.unexpected_with_fix(expected, help, fix)
    }

    /// Reports what follows the target of an assignment, where a colon should.
    pub(super) fn missing_colon<T>(&mut self, target: Span) -> Parsed<T> {
        let (token, next) = (self.peek(), self.peek_at(1));
        let through = |last: Token| target.after().to(last.span);
        let (help, fix) = match (self.text(token), self.text(next)) {
            ("+", "+") => ("write `+= 1`", Some(Fix::sure(through(next), " += 1"))),
            ("-", "-") => ("write `-= 1`", Some(Fix::sure(through(next), " -= 1"))),
            ("-", _) => ("a name cannot hold a dash; use `_`", None),
            (",", _) => ("put the targets in parentheses: `- (a, b): value`", None),
            ("=", _) => ("write `- name: value`", Some(Fix::sure(through(token), ":"))),
            ("(", _) => {
                ("a call is a statement: write `- call: name(...)`, lined up with `- set:`", None)
            }
            _ if token.kind == Kind::Newline && self.comment_is_division() => {
                ("to divide, write `/=`; `//` starts a comment", None)
            }
            _ => ("write `- name: value`", None),
        };
        self.unexpected_with_fix("`:`", help, fix)
    }

    /// Whether the line ends in what looks like `//= 2`.
    fn comment_is_division(&self) -> bool {
        self.file.text(self.previous().span.until(self.peek().span)).trim_start().starts_with("//=")
    }

    /// Reports `base.name(`, with the cursor at the parenthesis.
    pub(super) fn method_call<T>(&mut self, base: Span, name: Token) -> Parsed<T> {
        let error = Diagnostic::new(Code::UnexpectedToken, name.span, "YAP has no methods");
        let (receiver, method) = (self.file.text(base), self.text(name));
        let function = synonyms::builtin(method).unwrap_or(method);
        let (dot_to_open, has_arguments) =
            (base.after().to(self.peek().span), self.text(self.peek_at(1)) != ")");
        self.report(match (receiver, synonyms::advice(method)) {
            ("console", _) => error.help("write `- print: value`"),
            ("math", _) => error
                .help(format!("write just `{}(...)`", excerpt(function)))
                .fix(Fix::likely(base.to(name.span), function)),
            (_, Some(advice)) => error.help(advice),
            _ if method == "join" && receiver.starts_with(['"', '$']) => {
                error.help(format!("the list comes first: `join(list, {})`", excerpt(receiver)))
            }
            _ => {
                let (comma, others) = if has_arguments { (", ", ", ...") } else { ("", "") };
                let fix =
                    Fix::likely(base.before(), format!("{function}(")).and(dot_to_open, comma);
                let call = format!("{}({}{others})", excerpt(function), excerpt(receiver));
                error
                    .help(format!("pass the value as the first argument: `{call}`"))
                    .fix(builtins::named(function).map(|_| fix))
            }
        })
    }

    /// Reports a line that starts with a word that names no statement. The cursor is at the word.
    pub(super) fn unknown_statement<T>(&mut self, has_dash: bool) -> Parsed<T> {
        let (word, text) = (self.peek(), self.text(self.peek()));
        let error = Diagnostic::new(
            Code::UnknownStatement,
            word.span,
            format!("unknown statement `{}`", excerpt(text)),
        );
        let line = &self.tokens[self.at..];
        let line = &line[..line.iter().position(|token| token.kind == Kind::Newline).unwrap_or(1)];
        let opens_block = self.peek_at(line.len() + 1).kind == Kind::Indent;
        // The token after a target such as `xs[i].total`.
        let mut depth = 0_usize;
        let after_target = line[1..].iter().find(|token| {
            depth = (depth + usize::from(token.kind == Kind::Open))
                .saturating_sub(usize::from(token.kind == Kind::Close));
            depth == 0
                && matches!(token.kind, Kind::Colon | Kind::Equals | Kind::Update | Kind::Operator)
        });
        let has_value = after_target.zip(line.last()).is_some_and(|(sign, last)| sign != last);
        let is_call =
            after_target.is_none() && line.last().is_some_and(|last| self.text(*last) == ")");
        let fits = |statement: &&str| match *statement {
            "set" | "use" | "options" => opens_block && !has_value,
            "break" | "continue" => !has_value,
            "print" | "return" | "call" | "assert" | "import" => !opens_block,
            _ => opens_block,
        };
        let is_like_statement =
            self.peek_at(1).kind == Kind::Colon || after_target.is_none() && !is_call;
        let meant = alias(text)
            .or_else(|| closest(text, STATEMENTS))
            .filter(fits)
            .filter(|_| is_like_statement);
        let start = if has_dash { self.previous().span } else { word.span };

        let dash = if has_dash { " with no dash," } else { "," };
        let clause = |place: &str| {
            Diagnostic { message: format!("`{text}` cannot start a statement"), ..error.clone() }
                .help(format!("write `{text}:`{dash} indented under its {place}"))
        };
        self.report(match (text, meant) {
            ("then" | "else" | "elif", _) => clause("`- if:`"),
            ("do", _) => clause("`- while:`, `- for:` or `- function:`"),
            (_, Some(meant)) if !self.is_variable(word) => {
                let fix =
                    Fix::likely(word.span, meant).keeping_meaning(meant.eq_ignore_ascii_case(text));
                let may_be_variable = has_value && !opens_block && !fix.keeps_meaning;
                let otherwise = if may_be_variable {
                    " To set a variable, indent the line under `- set:`"
                } else {
                    ""
                };
                error.help(format!("did you mean `- {meant}:`?{otherwise}")).fix(fix)
            }
            ("console", _) => error.help("write `- print: value`"),
            _ if is_call && self.peek_at(1).kind != Kind::Identifier => error
                .help("to call a function, start the line with `- call:`")
                .fix(Fix::sure(start.before().to(word.span.before()), "- call: ")),
            _ => match advice(text).filter(|_| !self.is_variable(word)) {
                Some(advice) => error.help(advice),
                None if has_value && self.peek_at(1).kind != Kind::Identifier => error
                    .help("to set a variable, indent the line under `- set:`")
                    .fix(self.moved_under_set(start, word, after_target.copied())),
                None => error.help(match alias(text) {
                    Some("set") => {
                        "to set a variable, indent `- name: value` under `- set:`".to_owned()
                    }
                    Some(meant) => format!("did you mean `- {meant}:`?"),
                    None => format!("the statements are `{}`", STATEMENTS.join("`, `")),
                }),
            },
        })
    }

    /// `start` is the first token of the line, and `sign` the one after the target.
    fn moved_under_set(&self, start: Span, word: Token, sign: Option<Token>) -> Fix {
        let margin = " ".repeat(self.column(start));
        let fix =
            Fix::likely(start.before().to(word.span.before()), format!("- set:\n{margin}  - "));
        let is_sure = match sign.map(|sign| sign.kind) {
            Some(Kind::Equals | Kind::Update) => true,
            Some(Kind::Colon) => self.is_variable(word),
            _ => false,
        };
        fix.keeping_meaning(is_sure)
    }

    /// Whether the word is also used as a value somewhere. The search is skipped once there are
    /// more diagnostics than will be shown.
    fn is_variable(&self, word: Token) -> bool {
        let reads_it = |pair: &[Token]| {
            self.text(pair[1]) == self.text(word)
                && !matches!(pair[0].kind, Kind::Dash | Kind::Newline | Kind::Indent | Kind::Dedent)
        };
        self.diagnostics.len() < MOST_SHOWN && self.tokens.windows(2).any(reads_it)
    }
}

/// The statement that another language calls by this word.
fn alias(word: &str) -> Option<&'static str> {
    Some(match word {
        "def" | "fn" | "func" | "fun" => "function",
        "let" | "var" | "const" => "set",
        "echo" | "puts" | "say" | "log" | "println" => "print",
        "foreach" | "each" => "for",
        "loop" => "while",
        "struct" | "class" | "type" => "record",
        "switch" | "case" | "when" => "match",
        _ => return None,
    })
}

/// What to write for a statement that YAP does without.
fn advice(word: &str) -> Option<&'static str> {
    Some(match word {
        "pass" => "remove it; a block may be empty",
        "try" | "catch" | "except" | "finally" => {
            "a run-time error ends the run; use a form that gives `None`, such as `parse_int(text)` or `get(map, key)`"
        }
        "raise" | "throw" => "write `- call: fail(message)`",
        "del" | "delete" => "write `- call: remove(collection, key)`",
        "global" | "nonlocal" => "take the variable as an `inout` parameter",
        "elseif" | "elsif" => "write `elif:` with no dash, indented under its `- if:`",
        _ => return None,
    })
}
