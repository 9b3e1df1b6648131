//! Finds changes to a copy that were probably meant for the original.
//!
//! Passing a value, looping over it and setting a variable to it all make copies, which surprises
//! those who come from Python or JavaScript:
//!
//! ```text
//! - function: add(cart, item)          - for: line in lines
//!   do:                                  do:
//!     - call: push(cart, item)             - set:
//!                                            - line.cents: 0
//! ```
//!
//! Both questions are answered on the versions that [`super::flow`] has made:
//!
//! - A version is *used* if it can reach a read that serves anything but a further change to the
//!   same variable. A loop's variable or a local copy is reported if none of its changes is used.
//! - A version *escapes* if it can reach a read whose value is returned or stored, here or in a
//!   callee. A parameter is reported if none of its changes escapes. Reading a memo table again
//!   does not keep it, so being used is not enough.
//!
//! Where in doubt, a version counts as used or as escaping, so that nothing is reported.

mod survey;

use super::flow::Flow;
use crate::diagnostic::{Code, Diagnostic, Fix, excerpt};
use crate::hir::{self, Access, Kinds, Lint, Subject};
use rustc_hash::{FxHashMap, FxHashSet};
use std::hash::Hash;
use survey::{Change, Origin, Survey};

/// Returns each warning with the index of its function.
pub fn find(program: &hir::Program, flows: &[Flow]) -> Vec<(usize, Lint)> {
    let surveys: Vec<Survey<'_>> = (program.functions.iter().zip(flows))
        .map(|(function, flow)| Survey::of(program, function, flow))
        .collect();
    let changes_parameter = |survey: &Survey<'_>| {
        survey.copies.iter().any(|copy| matches!(copy.origin, Origin::Parameter))
    };
    let escaping = if surveys.iter().any(changes_parameter) {
        escaping(&surveys, flows)
    } else {
        FxHashSet::default()
    };

    let mut lints = Vec::new();
    for (index, survey) in
        surveys.iter().enumerate().filter(|(_, survey)| !survey.copies.is_empty())
    {
        let (function, flow) = (&program.functions[index], &flows[index]);
        let used = reachable(survey.reads.iter().copied(), |version| {
            let derived = survey.derived_from.get(&version).into_iter().flatten();
            flow.versions[version].inputs.iter().chain(derived).copied()
        });
        for copy in &survey.copies {
            let is_kept = |change: &Change<'_>| match copy.origin {
                Origin::Parameter => escaping.contains(&(index, change.version)),
                Origin::Loop(_) | Origin::Pattern(_) | Origin::Assignment(_) => {
                    used.contains(&change.version)
                }
            };
            if !copy.changes.iter().any(is_kept) {
                let found = warnings(function, copy.origin, &copy.changes);
                lints.extend(found.into_iter().map(|lint| (index, lint)));
            }
        }
    }
    lints
}

/// The versions that escape, each with the index of its function.
fn escaping(surveys: &[Survey<'_>], flows: &[Flow]) -> FxHashSet<(usize, usize)> {
    // The version of a parameter on entry has the parameter's index.
    let mut arguments: FxHashMap<(usize, usize), Vec<(usize, usize)>> = FxHashMap::default();
    let mut roots = Vec::new();
    for (caller, survey) in surveys.iter().enumerate() {
        for escape in survey.escapes() {
            match escape.through {
                Some(param) => arguments.entry(param).or_default().push((caller, escape.version)),
                None => roots.push((caller, escape.version)),
            }
        }
    }
    reachable(roots, |(function, version)| {
        let derived = surveys[function].derived_from.get(&version).into_iter().flatten();
        let inputs = flows[function].versions[version].inputs.iter().chain(derived);
        let passed = arguments.get(&(function, version)).into_iter().flatten();
        inputs.map(move |&input| (function, input)).chain(passed.copied())
    })
}

fn reachable<T: Copy + Eq + Hash, I: Iterator<Item = T>>(
    roots: impl IntoIterator<Item = T>,
    successors: impl Fn(T) -> I,
) -> FxHashSet<T> {
    let (mut reached, mut pending) = (FxHashSet::default(), Vec::from_iter(roots));
    while let Some(node) = pending.pop() {
        if reached.insert(node) {
            pending.extend(successors(node));
        }
    }
    reached
}

/// The warning for a copy whose changes are lost. Of several, the first whose conditions hold is shown.
fn warnings(function: &hir::Function, origin: Origin<'_>, changes: &[Change<'_>]) -> Vec<Lint> {
    let in_place = changes.iter().find(|change| change.container.is_some());
    let Access { var, span, .. } = in_place.unwrap_or(&changes[0]).root;
    let name = excerpt(&function.vars[var.0]);
    let always = |warning: Diagnostic| Lint { warning, conditions: Vec::new() };
    let unused = |code: Code| {
        Diagnostic::new(
            code,
            span,
            format!("`{name}` is a copy, and this change to it is never used"),
        )
    };
    match origin {
        Origin::Parameter => {
            let declared = function.param_spans[var.0];
            let message = format!("`{name}` is a copy, so the caller does not see this change");
            let warning = Diagnostic::new(Code::ChangedParameter, span, message)
                .related(declared, "the value is copied into this");
            let help = format!(
                "write `inout {name}` to change the caller's value, or if a copy is meant, change a variable of its own"
            );
            let warning = warning.help(help).fix(Fix::likely(declared.before(), "inout "));
            // Counting a number down with `n -= 1` surprises nobody.
            let conditions = in_place.is_none().then_some((Subject::Variable(var), Kinds::LIST));
            vec![Lint { warning, conditions: conditions.into_iter().collect() }]
        }
        Origin::Loop(each) => {
            let warning = unused(Code::ChangedLoopVariable);
            let help =
                format!("to change the elements of the list, write `- for: inout {name} in ...`");
            let inout = Lint {
                warning: warning
                    .clone()
                    .help(help)
                    .fix(Fix::likely(each.variable.span.before(), "inout ")),
                conditions: vec![(Subject::Expr(each.source.span), Kinds::LIST)],
            };
            let can_be_inout = each.variable.var == var && survey::path_of(&each.source).is_some();
            let help = "the loop sets it afresh on each turn; set the element itself, as in `items[i]`, \
                        or loop over a list with `- for: inout`";
            can_be_inout.then_some(inout).into_iter().chain([always(warning.help(help))]).collect()
        }
        Origin::Pattern(binding) => vec![always(
            unused(Code::ChangedCopy)
                .related(binding, "the field is copied into this")
                .help("make a new value of the case with it, and store that"),
        )],
        Origin::Assignment(original) => vec![always(
            unused(Code::ChangedCopy)
                .related(original, "this stays as it was")
                .help(format!("change the original itself, or set it to `{name}` afterwards")),
        )],
    }
}
