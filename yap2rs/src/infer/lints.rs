//! Reports the warnings that a front end has left to depend on types. See [`hir::Lint`].

use super::builder::Builder;
use super::flow::Flow;
use crate::hir::{self, Kinds, Subject};
use crate::source::Span;
use rustc_hash::FxHashMap;

/// The lints of a function: its front end's, and those that were found from its flow.
pub fn of<'a>(function: &'a hir::Function, flow: &'a Flow) -> impl Iterator<Item = &'a hir::Lint> {
    function.lints.iter().chain(&flow.lints)
}

/// The expressions that the function's lints ask about, none of which has been built yet.
pub fn subjects(function: &hir::Function, flow: &Flow) -> FxHashMap<Span, Kinds> {
    let conditions = of(function, flow).flat_map(|lint| &lint.conditions);
    conditions
        .filter_map(|(subject, _)| match subject {
            Subject::Expr(span) => Some((*span, Kinds::NONE)),
            Subject::Variable(_) | Subject::Constant(_) => None,
        })
        .collect()
}

impl Builder<'_, '_> {
    /// Adds a finding for each lint whose conditions hold in the body that has just been built.
    pub(super) fn report_lints(&mut self) {
        if of(self.function, self.flow).next().is_none() {
            return;
        }
        let mut variables = vec![Kinds::NONE; self.function.vars.len()];
        for (index, live_range) in self.flow.live_ranges.iter().enumerate() {
            let kinds = &mut variables[live_range.var.0];
            *kinds = *kinds | self.range_type(index).kinds();
        }
        for lint in of(self.function, self.flow) {
            let holds = |&(subject, wanted): &(Subject, Kinds)| {
                let kinds = match subject {
                    Subject::Expr(span) => self.observed[&span],
                    Subject::Variable(var) => variables[var.0],
                    Subject::Constant(id) => self.result_of(id.0).kinds(),
                };
                kinds.meets(wanted) && kinds.is_within(wanted | Kinds::NULL)
            };
            if lint.conditions.iter().all(holds) {
                self.findings.push(lint.warning.clone());
            }
        }
    }
}
