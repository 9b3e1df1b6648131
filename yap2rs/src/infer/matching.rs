//! Builds a `match`, and checks that it misses no case.
//!
//! A pattern that cannot fit the subject's type is left out, and so is one that an earlier pattern
//! covers, since rustc would refuse the first and warn of the second. A subject that Rust cannot
//! match on, such as a dynamic value, is tested by a chain of `if`s instead.

use super::builder::Builder;
use super::narrowing::{Branches, Path};
use crate::builtins::collections::CONTAINS;
use crate::diagnostic::{Code, Diagnostic, counted, excerpt};
use crate::hir::{self, Access, Kinds, Overflow, PatternKind, Type, TypeDefinition};
use crate::ir::{Arm, Block, Expr, ExprKind, Op, Pattern, Stmt};
use crate::source::Span;
use rustc_hash::FxHashSet;

impl<'a> Builder<'a, '_> {
    pub(super) fn match_statement(&mut self, source: &hir::Expr, arms: &[hir::Arm], span: Span) {
        let mut subject = self.value(source);
        if subject.ty == Type::Never {
            return;
        }
        let patterns = arms.iter().flat_map(|arm| &arm.patterns).map(|pattern| pattern.span);
        patterns.chain([span]).for_each(|place| self.note_owner(place, &subject.ty));
        let is_chain =
            matches!(subject.ty.without_null(), Type::Dyn(_) | Type::Number | Type::Float);
        let names: Vec<Access> = arms.iter().flat_map(bindings).map(|(_, name)| name).collect();
        let root = subject.root().and_then(|root| self.flow.live_ranges.get(root.0));
        if root.is_some_and(|root| names.iter().any(|name| name.var == root.var)) {
            self.force_spill(&mut subject);
        } else if is_chain || !names.is_empty() {
            self.make_repeatable(&mut subject);
        }
        let (faults, mut covered, mut is_complete) =
            (self.faults.len(), FxHashSet::default(), false);
        let (mut built, mut branches, mut has_bad_pattern) =
            (Vec::new(), Branches::default(), false);
        for arm in arms {
            let is_wildcard =
                arm.patterns.iter().any(|pattern| matches!(pattern.kind, PatternKind::Wildcard));
            let before = self.faults.len().max(faults);
            let fitting: Vec<Pattern> = arm
                .patterns
                .iter()
                .filter_map(|pattern| self.pattern(pattern, &subject.ty))
                .collect();
            has_bad_pattern |= self.faults.len() > before;
            let patterns: Vec<Pattern> = fitting
                .into_iter()
                .filter(|pattern| !is_wildcard && covered.insert(pattern.clone()))
                .collect();
            if is_complete
                || if is_wildcard {
                    self.missing(&subject.ty, &covered).is_empty()
                } else {
                    patterns.is_empty()
                }
            {
                continue;
            }
            is_complete = is_wildcard;
            let takes_none = if is_wildcard {
                !covered.contains(&Pattern::None)
            } else {
                patterns.contains(&Pattern::None)
            };
            let ruled_out = Vec::from_iter(
                Path::of(source).filter(|_| !takes_none && subject.ty.kinds().meets(Kinds::NULL)),
            );
            let ((), body) = self.branch(&mut branches, ruled_out, |builder| {
                builder.bind_fields(&subject, arm, patterns.first());
                arm.body.iter().for_each(|stmt| builder.stmt(stmt));
            });
            built.push(Arm { patterns, body });
        }
        self.rejoin(branches);
        let missing = if is_complete { Vec::new() } else { self.missing(&subject.ty, &covered) };
        if !missing.is_empty() {
            let has_literals =
                covered.iter().any(|pattern| matches!(pattern, Pattern::Int(_) | Pattern::Str(_)));
            if !has_bad_pattern && (has_literals || !subject.ty.is_dyn()) {
                self.findings.push(missing_cases(&subject.ty, &missing, span));
            }
            let (_, body) = self.capture_statements(|builder| {
                builder.stop("no pattern fits the value".to_owned(), span)
            });
            built.push(Arm { patterns: Vec::new(), body });
        }
        self.finish_match(subject, built, is_chain);
    }

    fn definition(&self, ty: &Type) -> Option<&'a TypeDefinition> {
        let declared = ty.without_null().as_declared().filter(|declared| declared.is_enum())?;
        Some(&self.inference.program.types[declared.id.0])
    }

    /// The pattern for a subject of this type, unless no such value fits it.
    fn pattern(&mut self, pattern: &hir::Pattern, ty: &Type) -> Option<Pattern> {
        let (fitting, kinds) = match &pattern.kind {
            PatternKind::Wildcard => return None,
            PatternKind::None => return ty.kinds().meets(Kinds::NULL).then_some(Pattern::None),
            PatternKind::Case(name, names) => match self.definition(ty) {
                Some(definition) => {
                    let case =
                        case_of(definition, name, names.as_ref().map(Vec::len), pattern.span);
                    return case.map_err(|fault| self.faults.push(fault)).ok().map(Pattern::Case);
                }
                None => (None, Kinds::ENUM),
            },
            PatternKind::Int(value) => (Some(Pattern::Int(*value)), Kinds::NUMBER),
            PatternKind::Str(text) => (Some(Pattern::Str(text.clone())), Kinds::STR),
            PatternKind::Bool(value) => (Some(Pattern::Bool(*value)), Kinds::BOOL),
        };
        if !ty.kinds().meets(kinds) && ty.kinds() != Kinds::NULL {
            let help = match kinds {
                Kinds::ENUM => {
                    "a name in a pattern is a case of an enum; to compare with a variable, use `if`"
                }
                _ => "a pattern must have the type of the value that is matched",
            };
            let diagnostic = Diagnostic::new(
                Code::TypeMismatch,
                pattern.span,
                format!("this pattern can never fit `{ty}`"),
            );
            self.faults.push(diagnostic.help(help));
        }
        fitting.filter(|_| ty.kinds().meets(kinds))
    }

    /// The patterns that it would take to cover the rest of the type.
    fn missing(&self, ty: &Type, covered: &FxHashSet<Pattern>) -> Vec<&'a str> {
        let mut all = match (self.definition(ty), ty.kinds().without(Kinds::NULL)) {
            (Some(definition), _) => definition
                .cases
                .iter()
                .enumerate()
                .map(|(index, case)| (Pattern::Case(index), case.name.as_str()))
                .collect(),
            (None, Kinds::BOOL) => {
                vec![(Pattern::Bool(true), "True"), (Pattern::Bool(false), "False")]
            }
            (None, Kinds::NONE) => Vec::new(),
            (None, _) => return vec!["_"],
        };
        all.extend(ty.kinds().meets(Kinds::NULL).then_some((Pattern::None, "None")));
        all.into_iter()
            .filter(|(pattern, _)| !covered.contains(pattern))
            .map(|(_, name)| name)
            .collect()
    }

    /// Sets the variables that the arm's pattern names.
    fn bind_fields(&mut self, subject: &Expr, arm: &hir::Arm, pattern: Option<&Pattern>) {
        let (Some(definition), Some(&Pattern::Case(case))) =
            (self.definition(&subject.ty), pattern)
        else {
            return;
        };
        for ((field, name), declared) in bindings(arm)
            .filter_map(|name| Some((name, definition.cases[case].fields.get(name.0)?)))
        {
            self.set_variable(
                name,
                Expr::op(
                    Op::CaseField { case, field },
                    vec![subject.clone()],
                    declared.ty.clone(),
                    name.span,
                ),
            );
        }
    }

    fn finish_match(&mut self, subject: Expr, mut arms: Vec<Arm>, is_chain: bool) {
        let is_none_test = matches!(arms.as_slice(), [first, last] if first.patterns == [Pattern::None] && last.patterns.is_empty());
        if !is_chain
            && !is_none_test
            && !subject.ty.is_none()
            && (arms.len() > 1 || !arms[0].patterns.is_empty())
        {
            return self.out.push(Stmt::Match(subject, arms));
        }
        // The last arm takes whatever is left.
        let mut otherwise = arms.pop().map(|arm| arm.body).unwrap_or_default();
        let tests: Vec<(Expr, Block)> = arms
            .into_iter()
            .map(|arm| (self.fits_any(&subject, &arm.patterns), arm.body))
            .collect();
        if tests.is_empty() {
            self.discard([subject]);
            self.out.append(&mut otherwise);
        } else {
            self.out.push(Stmt::If(tests, otherwise));
        }
    }

    /// Tests a subject against literal patterns. A value of another kind does not fit, and is no error.
    fn fits_any(&mut self, subject: &Expr, patterns: &[Pattern]) -> Expr {
        let span = subject.span;
        let literal = |pattern: &Pattern| match pattern {
            Pattern::Int(value) => Expr::int(*value, span),
            Pattern::Str(text) => Expr::text(text.clone(), span),
            Pattern::Bool(value) => Expr::leaf(ExprKind::Bool(*value), Type::Bool, span),
            Pattern::None | Pattern::Case(_) => Expr::none(span),
        };
        if patterns == [Pattern::None] {
            return self.is_none(subject.clone(), span);
        }
        let literals = self.list(patterns.iter().map(literal).collect(), span);
        self.builtin(&CONTAINS, Overflow::Wrap, vec![literals, subject.clone()], span)
    }
}

/// The variables that an arm names, each with the index of its field.
fn bindings(arm: &hir::Arm) -> impl Iterator<Item = (usize, Access)> {
    let names = arm.patterns.iter().filter_map(|pattern| {
        if let PatternKind::Case(_, names) = &pattern.kind { names.as_ref() } else { None }
    });
    names
        .flat_map(|names| names.iter().enumerate())
        .filter_map(|(field, name)| Some((field, (*name)?)))
}

/// The case with this name, for a pattern that lists `count` fields, if it lists any.
fn case_of(
    definition: &TypeDefinition,
    name: &str,
    count: Option<usize>,
    span: Span,
) -> Result<usize, Diagnostic> {
    let case = definition.case_named(name).ok_or_else(|| definition.unknown_case(name, span))?;
    let fields: Vec<&str> =
        definition.cases[case].fields.iter().map(|field| field.name.as_str()).collect();
    let Some(count) = count.filter(|count| *count != fields.len() || *count == 0) else {
        return Ok(case);
    };
    let message = format!(
        "`{}` has {}, but the pattern lists {count}",
        excerpt(name),
        counted(fields.len(), "field")
    );
    let pattern =
        if fields.is_empty() { name.to_owned() } else { format!("{name}({})", fields.join(", ")) };
    Err(Diagnostic::new(Code::ArgumentCount, span, message)
        .help(format!("write `{}`", excerpt(&pattern))))
}

fn missing_cases(ty: &Type, missing: &[&str], span: Span) -> Diagnostic {
    let help = match missing {
        ["_"] => "patterns cannot list every such value, so end with `- _:`",
        [_] => "add a block for it, or end with `- _:`",
        _ => "add a block for each, or end with `- _:`",
    };
    Diagnostic::new(
        Code::MissingCase,
        span,
        format!("this `match` on `{ty}` is missing {}", hir::listed(missing)),
    )
    .help(help)
}
