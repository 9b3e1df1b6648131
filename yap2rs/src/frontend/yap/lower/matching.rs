//! Lowers `match`. Which enum a case belongs to is left to inference, which knows the subject's type.

use super::body::Body;
use crate::diagnostic::{Code, Diagnostic, excerpt};
use crate::frontend::symbols::Target;
use crate::frontend::yap::ast::{self, ExprKind};
use crate::hir::{Arm, Pattern, PatternKind, StmtKind};
use crate::source::Span;

impl<'a> Body<'a, '_> {
    pub(super) fn match_statement(
        &mut self,
        subject: &'a ast::Expr,
        arms: &'a [ast::Arm],
    ) -> StmtKind {
        let subject = self.expr(subject);
        let (mut lowered, mut seen) = (Vec::new(), rustc_hash::FxHashMap::default());
        for (index, arm) in arms.iter().enumerate() {
            let patterns: Vec<Pattern> =
                arm.patterns.iter().map(|pattern| self.pattern(pattern)).collect();
            for pattern in &patterns {
                let problem = match &pattern.kind {
                    PatternKind::Wildcard if index + 1 < arms.len() || patterns.len() > 1 => (
                        "`_` must be the last pattern, on a line of its own",
                        "it fits everything, so nothing after it could",
                    ),
                    PatternKind::Case(_, Some(names))
                        if patterns.len() > 1 && names.iter().any(Option::is_some) =>
                    {
                        (
                            "a pattern that binds names cannot share its block",
                            "give it a line of its own, or leave out its names",
                        )
                    }
                    _ => continue,
                };
                self.report(
                    Diagnostic::new(Code::BadPattern, pattern.span, problem.0).help(problem.1),
                );
            }
            for pattern in &patterns {
                let (PatternKind::Case(..)
                | PatternKind::Int(_)
                | PatternKind::Str(_)
                | PatternKind::Bool(_)
                | PatternKind::None) = pattern.kind
                else {
                    continue;
                };
                if let Some(first) = seen.insert(self.file.text(pattern.span), pattern.span) {
                    let diagnostic = Diagnostic::new(
                        Code::Unreachable,
                        pattern.span,
                        "this pattern can never be the first to fit",
                    );
                    self.report(
                        diagnostic.related(first, "it is already here").help("remove one of them"),
                    );
                }
            }
            lowered.push(Arm { patterns, body: self.block(&arm.body) });
        }
        StmtKind::Match(subject, lowered)
    }

    fn pattern(&mut self, pattern: &'a ast::Pattern) -> Pattern {
        let (kind, span) = match pattern {
            ast::Pattern::Literal(literal) => {
                self.lint_string_pattern(literal.span);
                (self.literal_pattern(literal), literal.span)
            }
            ast::Pattern::Name(name, bindings) => (
                match (self.file.text(*name), bindings) {
                    ("_", None) => PatternKind::Wildcard,
                    ("None", None) => PatternKind::None,
                    (case, None) => PatternKind::Case(case.to_owned(), None),
                    (case, Some(names)) => {
                        PatternKind::Case(case.to_owned(), Some(self.bindings(names)))
                    }
                },
                *name,
            ),
        };
        if let PatternKind::Case(..) = kind {
            self.globals.note(span, Target::Member);
        }
        Pattern { kind, span }
    }

    fn literal_pattern(&self, literal: &ast::Expr) -> PatternKind {
        match &literal.kind {
            ExprKind::Int(value) => PatternKind::Int(*value),
            ExprKind::Bool(value) => PatternKind::Bool(*value),
            ExprKind::Negate(magnitude) => match self.literal_pattern(magnitude) {
                PatternKind::Int(value) => PatternKind::Int(-value),
                other => other,
            },
            _ => PatternKind::Str(self.file.text(literal.span).trim_matches('"').to_owned()),
        }
    }

    /// The variable for each field, or nothing for `_`.
    fn bindings(&mut self, names: &[Span]) -> Vec<Option<crate::hir::Access>> {
        let mut bindings = Vec::new();
        for (index, &name) in names.iter().enumerate() {
            let text = self.file.text(name);
            if text != "_" && names[..index].iter().any(|&earlier| self.file.text(earlier) == text)
            {
                let diagnostic = Diagnostic::new(
                    Code::Duplicate,
                    name,
                    format!("`{}` is bound twice", excerpt(text)),
                );
                self.report(diagnostic.help("give each field a name of its own, or `_`"));
            }
            bindings.push(if text == "_" { None } else { self.access(name, false) });
        }
        bindings
    }
}
