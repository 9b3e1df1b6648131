//! Warnings about division: `//` is a comment, and `/` on ints drops the remainder.

use crate::diagnostic::{Code, Diagnostic, Fix, excerpt};
use crate::frontend::yap::ast::{Expr, ExprKind};
use crate::frontend::yap::lower::body::Body;
use crate::hir::{Kinds, Subject};
use crate::source::Span;

impl<'a> Body<'a, '_> {
    /// `mid: (lo + hi) // 2`. `value` ends its line, and `target` is what it is assigned to.
    pub(in super::super) fn lint_comment_after(&mut self, value: &Expr, target: Option<Span>) {
        let comments = &self.globals.modules[self.module].comments;
        let next = comments.get(comments.partition_point(|comment| comment.start < value.span.end));
        let is_adjacent = |comment: &&Span| {
            self.file.text(value.span.until(**comment)).bytes().all(|byte| byte == b' ')
        };
        let Some(&comment) = next.filter(is_adjacent) else { return };
        // A real comment may follow the divisor.
        let divisor = self.file.text(comment)[2..].split("//").next().unwrap_or_default().trim();
        if target.is_some_and(|target| self.file.text(target) == divisor) {
            return;
        }
        let Some(mut conditions) = self.divisor_conditions(divisor) else { return };
        conditions.push((Subject::Expr(last_operand(value).ungrouped().span), Kinds::NUMBER));
        let slashes = Span { end: comment.start + 2, ..comment };
        let message = format!("`// {}` is a comment, not a division", excerpt(divisor));
        let warning = Diagnostic::new(Code::CommentAsDivision, slashes, message).help(
            "write `/`, which gives an int for two ints; if it is a comment, add a word to it",
        );
        self.report_if(warning.fix(Fix::likely(slashes, "/")), conditions);
    }

    /// What must hold for the text to be a divisor: `2`, `10 % 10`, `size` or `len(xs)`.
    fn divisor_conditions(&self, text: &str) -> Option<Vec<(Subject, Kinds)>> {
        let is_number = |text: &str| {
            text.starts_with(|c: char| c.is_ascii_digit())
                && text.ends_with(|c: char| c.is_ascii_digit())
                && text.replace('_', "").parse::<f64>().is_ok_and(|value| value != 0.0)
        };
        if text.splitn(2, '%').map(str::trim).all(is_number) {
            Some(Vec::new())
        } else if let Some(name) = text.strip_prefix("len(").and_then(|rest| rest.strip_suffix(')'))
        {
            Some(vec![(self.subject_named(name)?, Kinds::LIST | Kinds::MAP | Kinds::STR)])
        } else if let Some(subject) = self.subject_named(text) {
            Some(vec![(subject, Kinds::NUMBER)])
        } else {
            // Nothing reads this constant, so it has no type.
            let value =
                self.globals.constants[self.globals.constant(self.module, text)?].definition.node;
            matches!(value.kind, ExprKind::Int(_) | ExprKind::Float(_)).then(Vec::new)
        }
    }

    /// Warns of each division of ints in a value that is wanted with its fraction. `purpose`
    /// completes "the remainder is dropped before ...".
    pub(super) fn lint_quotient(&mut self, value: &'a Expr, purpose: &str) {
        let value = value.ungrouped();
        let assigned =
            self.variable(self.file.text(value.span)).and_then(|var| self.latest_values.get(&var));
        self.lint_divisions(assigned.copied().unwrap_or(value), purpose);
    }

    fn lint_divisions(&mut self, value: &Expr, purpose: &str) {
        let ExprKind::Chain(first, rest) = &value.ungrouped().kind else { return };
        let operands = || [&**first].into_iter().chain(rest.iter().map(|(_, operand)| operand));
        operands().for_each(|operand| self.lint_divisions(operand, purpose));
        // A chain runs from left to right, so the dividend is an int if all before the `/` are.
        let Some(at) = rest.iter().position(|(operator, _)| self.file.text(*operator) == "/")
        else {
            return;
        };
        let is_int = |operand: &Expr| (Subject::Expr(operand.ungrouped().span), Kinds::INT);
        // `minutes / 60 % 24` wants the int.
        if rest[at..].iter().all(|(operator, _)| self.file.text(*operator) != "%") {
            let message = format!("`/` on two ints drops the remainder before {purpose}");
            let warning =
                self.truncation(message, if at == 0 { first } else { &rest[at].1 }, rest[at].0);
            self.report_if(warning, operands().take(at + 2).map(is_int).collect());
        }
    }

    /// `5 / 9 * degrees` and `degrees * (9 / 5)`, where the literals were meant as a fraction.
    pub(super) fn lint_fraction(&mut self, first: &Expr, rest: &[(Span, Expr)]) {
        let is = |index: usize, symbol: &str| {
            rest.get(index).is_some_and(|(at, _)| self.file.text(*at) == symbol)
        };
        let mut fractions = Vec::from_iter((is(0, "/") && is(1, "*")).then_some((first, &rest[0])));
        for (index, operand) in
            [first].into_iter().chain(rest.iter().map(|(_, operand)| operand)).enumerate()
        {
            if let ExprKind::Chain(dividend, links) = &operand.ungrouped().kind
                && let [link] = links.as_slice()
                && self.file.text(link.0) == "/"
                && is(index.saturating_sub(1), "*")
            {
                fractions.push((dividend, link));
            }
        }
        // `7 / 2 * 2` rounds down on purpose.
        let is_multiplied_back = |divisor: &Expr| {
            rest.get(1).is_some_and(|(_, factor)| {
                self.file.text(factor.span) == self.file.text(divisor.span)
            })
        };
        fractions.retain(|(_, (_, divisor))| !is_multiplied_back(divisor));
        for (dividend, (operator, divisor)) in fractions {
            if let (ExprKind::Int(a), ExprKind::Int(b @ 1..)) = (&dividend.kind, &divisor.kind)
                && a % b != 0
            {
                let message =
                    format!("`{a} / {b}` is {}, since `/` on two ints drops the remainder", a / b);
                self.report(self.truncation(message, dividend, *operator));
            }
        }
    }

    fn truncation(&self, message: String, operand: &Expr, operator: Span) -> Diagnostic {
        let text = self.file.text(operand.span);
        let (float, fix) = match operand.kind {
            ExprKind::Int(_) if !text.starts_with("0x") => {
                (format!("{text}.0"), Fix::likely(operand.span.after(), ".0"))
            }
            ExprKind::Group(_) => {
                (format!("float{text}"), Fix::likely(operand.span.before(), "float"))
            }
            _ => (format!("float({text})"), Fix::wrapping(operand.span, "float")),
        };
        let float = if float.len() > 40 { "float(...)" } else { &float };
        Diagnostic::new(Code::TruncatedQuotient, operator, message)
            .help(format!("make one side a float: `{float}`"))
            .fix(fix)
    }
}

/// What a division at the end of the expression would apply to: in `i < n // 2`, that is `n`.
fn last_operand(value: &Expr) -> &Expr {
    match &value.kind {
        ExprKind::Chain(_, rest) => last_operand(&rest[rest.len() - 1].1),
        ExprKind::Not(inner) => last_operand(inner),
        ExprKind::Conditional(parts) => last_operand(&parts[2]),
        _ => value,
    }
}
