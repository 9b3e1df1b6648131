//! Warnings of what is valid YAP, but means something else in Python, YAML or JavaScript.
//!
//! A warning that holds only for some types is left with the function as a [`Lint`], for inference
//! to report. Changes to copies need the flow of values, and are found by `infer::lost_changes`.

mod division;
mod precedence;
mod strings;

use super::body::Body;
use super::uses::Use;
use crate::builtins::{self, Effect, Pattern};
use crate::diagnostic::{Code, Diagnostic, Fix, excerpt};
use crate::frontend::yap::ast::{Expr, ExprKind, Piece, Stmt, StmtKind};
use crate::hir::{Kinds, Lint, Subject, Type, listed};
use crate::source::Span;

impl<'a> Body<'a, '_> {
    /// Checks a statement that is about to be lowered, but not its parts.
    pub(super) fn lint_statement(&mut self, stmt: &'a Stmt) {
        match &stmt.kind {
            StmtKind::Call(call) => self.lint_call_statement(stmt.span, call),
            StmtKind::Assign { target, value, .. } => {
                self.lint_comment_after(value, Some(target.span))
            }
            StmtKind::Print(value) | StmtKind::Assert(value) => {
                self.lint_comment_after(value, None)
            }
            StmtKind::While(condition, body) => {
                self.lint_comment_after(condition, None);
                self.lint_endless_loop(condition, body);
            }
            StmtKind::If { arms, .. } => {
                arms.iter().for_each(|(condition, _)| self.lint_comment_after(condition, None))
            }
            StmtKind::Match { subject, .. } => self.lint_comment_after(subject, None),
            StmtKind::Return(Some(value)) => {
                self.lint_comment_after(value, None);
                if self.function.result.as_ref().is_some_and(|ty| *ty.without_null() == Type::Float)
                {
                    self.lint_quotient(value, "it is returned as a float");
                }
            }
            _ => {}
        }
    }

    /// Checks an expression that is about to be lowered, but not its parts.
    pub(super) fn lint(&mut self, expr: &'a Expr) {
        match &expr.kind {
            ExprKind::String => self.lint_string(expr.span),
            ExprKind::Template(pieces) => {
                for piece in pieces {
                    if let Piece::Hole { value, format } = piece
                        && format.decimals.is_some_and(|count| count > 0)
                    {
                        self.lint_quotient(value, "its decimals are shown");
                    }
                }
            }
            ExprKind::Map(entries) => {
                let whole = (entries.len() == 1).then_some(expr.span);
                entries.iter().for_each(|(key, value)| self.lint_key(key, value, whole))
            }
            ExprKind::Chain(first, rest) => {
                if !self.globals.modules[self.module].options.has_precedence {
                    self.globals.diagnostics.extend(precedence::warning(self.file, first, rest));
                }
                self.lint_fraction(first, rest);
                self.lint_date(expr.span);
            }
            ExprKind::Index(base, index) => {
                self.lint_index(base, index, Subject::Expr(base.ungrouped().span), Some(expr.span))
            }
            ExprKind::Call(name, args) => self.lint_arguments(*name, args),
            _ => {}
        }
    }

    fn report_if(&mut self, warning: Diagnostic, conditions: Vec<(Subject, Kinds)>) {
        self.function.lints.push(Lint { warning, conditions });
    }

    /// The variable or the constant of this name.
    fn subject_named(&self, name: &str) -> Option<Subject> {
        let constant = || self.globals.constants[self.globals.constant(self.module, name)?].id;
        self.variable(name).map(Subject::Variable).or_else(|| constant().map(Subject::Constant))
    }

    fn lint_arguments(&mut self, name: Span, args: &'a [Expr]) {
        let name = self.file.text(name);
        match (name, args) {
            _ if self.globals.function(self.module, name).is_some() => {}
            ("float", [value]) => self.lint_quotient(value, "it is made a float"),
            ("round" | "ceil", [value]) => self.lint_quotient(value, "it is rounded"),
            ("slice", [list, positions @ ..]) => {
                let subject = Subject::Expr(list.ungrouped().span);
                positions
                    .iter()
                    .for_each(|position| self.lint_index(list, position, subject, None));
            }
            ("insert" | "remove", [list, position, ..]) => self.lint_target_index(list, position),
            _ => {}
        }
    }

    /// A `while` whose body changes nothing that its condition reads, and has no other way out.
    fn lint_endless_loop(&mut self, condition: &Expr, body: &[Stmt]) {
        // A function of the program may call `exit`, and `input()` fails at the end of the input.
        let may_end_or_vary = |name: &str| {
            self.globals.function(self.module, name).is_some()
                || builtins::named(name)
                    .is_some_and(|builtin| matches!(builtin.effect, Effect::Io | Effect::Diverges))
        };
        let (mut read, mut may_end) = (Vec::new(), self.expects_failure);
        let mut in_condition = |kind: Use, span: Span| match kind {
            Use::Read => read.push(self.file.text(span)),
            Use::Call => may_end |= may_end_or_vary(self.file.text(span)),
            _ => may_end |= kind == Use::Change,
        };
        self.globals.find_uses(self.module, &mut in_condition, |finder| finder.expr(condition));
        read.retain(|name| self.variable(name).is_some());
        read.sort_unstable();
        let mut in_body = |kind: Use, span: Span| match kind {
            Use::Set | Use::Bind | Use::Change => {
                may_end |= read.binary_search(&self.file.text(span)).is_ok()
            }
            Use::Call => may_end |= may_end_or_vary(self.file.text(span)),
            Use::Return | Use::Jump | Use::Assert => may_end = true,
            Use::Read | Use::Print | Use::Loop => {}
        };
        self.globals.find_uses(self.module, &mut in_body, |finder| finder.block(body));
        read.dedup();
        if !may_end && !read.is_empty() {
            let message = format!(
                "once this loop starts it never ends, since it does not change {}",
                listed(&read)
            );
            let warning = Diagnostic::new(Code::EndlessLoop, condition.span, message);
            self.report(warning.help("change what the condition reads, or leave with `- break:`"));
        }
    }

    /// Whether a map literal is the first entry of a table that is then indexed by variables, as
    /// `came_from: {start: start}` is.
    fn seeds_table(&self, literal: Span) -> bool {
        const BYTES_SEARCHED: usize = 2000;
        let (range, text) = (self.file.range(literal), &self.file.text);
        let Some(target) = text[..range.start].trim_end().strip_suffix(':') else {
            return false;
        };
        let indexed = format!("{}[", target.rsplit([' ', '-']).next().unwrap_or(target));
        let following = &text.as_bytes()[range.end..text.len().min(range.end + BYTES_SEARCHED)];
        following
            .windows(indexed.len() + 1)
            .any(|window| window.starts_with(indexed.as_bytes()) && window[indexed.len()] != b'"')
    }

    /// `{name: name}`, whose key is the variable's value. `whole` is the map, if this is its only entry.
    fn lint_key(&mut self, key: &Expr, value: &Expr, whole: Option<Span>) {
        let name = self.file.text(key.span);
        if matches!(key.kind, ExprKind::Name)
            && self.file.text(value.span) == name
            && (self.variable(name).is_some() || self.globals.constant(self.module, name).is_some())
            && !whole.is_some_and(|map| self.seeds_table(map))
        {
            let shown = excerpt(name);
            let message = format!("this key is the value of `{shown}`, not the text \"{shown}\"");
            let warning = Diagnostic::new(Code::VariableAsKey, key.span, message)
                .help(format!("write `\"{shown}\"`"));
            self.report(warning.fix(Fix::likely(key.span, format!("\"{name}\""))));
        }
    }

    /// `2024-03-15`, which YAML reads as a date.
    fn lint_date(&mut self, span: Span) {
        let text = self.file.text(span);
        let fits = |(byte, form): (u8, u8)| {
            if form == b'-' { byte == form } else { byte.is_ascii_digit() }
        };
        if text.len() == 10 && text.bytes().zip(*b"yyyy-mm-dd").all(fits) {
            let message = format!("`{text}` is a subtraction, not a date");
            let warning = Diagnostic::new(Code::DateAsSubtraction, span, message)
                .help("put it in quotes, or write spaces around each `-` to subtract");
            self.report(warning.fix(Fix::likely(span, format!("\"{text}\""))));
        }
    }

    /// A negative index in a target. Only the type of its variable is known, not those of its parts.
    pub(super) fn lint_target_index(&mut self, base: &Expr, index: &Expr) {
        if let Some(subject) = base.root().and_then(|root| self.subject_named(self.file.text(root)))
        {
            self.lint_index(base, index, subject, None);
        }
    }

    /// `xs[-1]`. `read` is the span of the whole expression, if it reads an element.
    fn lint_index(&mut self, base: &Expr, index: &Expr, subject: Subject, read: Option<Span>) {
        let ExprKind::Negate(magnitude) = &index.kind else { return };
        let (ExprKind::Int(back @ 1..), false) = (&magnitude.kind, self.expects_failure) else {
            return;
        };
        let list = self.file.text(base.span);
        let message = "a negative index fails at run time; it does not count from the end";
        let warning = Diagnostic::new(Code::NegativeIndex, index.span, message);
        if let (Some(whole), 1) = (read, back) {
            let fix =
                Fix::likely(whole.before(), "last(").and(base.span.after().to(whole.after()), ")");
            let warning = warning.clone().help(format!("write `last({})`", excerpt(list))).fix(fix);
            self.report_if(warning, vec![(subject, Kinds::LIST)]);
        }
        let position = format!("len({list}) - {back}");
        let warning = warning.help(format!("write `{}`", excerpt(&position)));
        let fix = base.root().map(|_| Fix::likely(index.span, position));
        self.report_if(warning.fix(fix), vec![(subject, Kinds::LIST | Kinds::STR | Kinds::RECORD)]);
    }

    /// `- call: sorted(xs)`, where the function does nothing but give a value. `keyword` is `call`.
    fn lint_call_statement(&mut self, keyword: Span, call: &Expr) {
        let (ExprKind::Call(name, args), false) = (&call.kind, self.expects_failure) else {
            return;
        };
        let name = self.file.text(*name);
        let gives_new_version =
            match (self.globals.function(self.module, name), builtins::named(name)) {
                (Some(id), _) if self.globals.only_returns[id.0] => false,
                (None, Some(builtin))
                    if builtin.effect == Effect::None && !builtin.changes_in_place() =>
                {
                    builtin.overloads.iter().any(|overload| {
                        matches!(
                            (overload.pattern(0), overload.result),
                            (Pattern::Str, Pattern::Str)
                                | (
                                    Pattern::List(_),
                                    Pattern::List(Pattern::T)
                                        | Pattern::First
                                        | Pattern::FirstAsGiven
                                )
                        )
                    })
                }
                _ => return,
            };
        let message =
            format!("the result of `{}` is dropped, and it changes nothing", excerpt(name));
        let warning = Diagnostic::new(Code::DroppedResult, call.span, message);
        let target = args.first().filter(|first| gives_new_version && first.root().is_some());
        self.report(match target.map(|target| self.file.text(target.span)) {
            Some(target) => {
                let line = self.file.line_at(self.file.range(keyword).start).1;
                let margin =
                    &self.file.text[line.clone()][..self.file.text[line].find('-').unwrap_or(0)];
                let assignment = format!("{target}: {}", self.file.text(call.span));
                warning
                    .help(format!("to keep it, write `- {}` under `- set:`", excerpt(&assignment)))
                    .fix(Fix::likely(keyword, format!("set:\n{margin}  - {target}")))
            }
            None => warning.help("set a variable to it under `- set:`, or print it"),
        });
    }
}
