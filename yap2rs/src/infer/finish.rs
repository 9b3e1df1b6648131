//! Turns the settled instances into a program and a list of faults.

use super::{Inference, Roots, Source, recursion};
use crate::diagnostic::{Code, Diagnostic};
use crate::ir::{self, ExprKind, FunctionId, Op};
use crate::source::Span;
use std::collections::{BTreeMap, HashMap, HashSet};

impl Inference<'_> {
    /// The faults that a function has in every one of its instances.
    pub(super) fn faults(&self, roots: &Roots) -> Vec<Diagnostic> {
        let mut by_source: BTreeMap<Source, Vec<usize>> = BTreeMap::new();
        for instance in
            self.reached(&[&roots.used[..], &roots.unused[..], &roots.tests[..]].concat())
        {
            by_source.entry(self.instances[instance].source).or_default().push(instance);
        }
        let mut faults = Vec::new();
        for instances in by_source.values() {
            let by_span = |&id: &usize| {
                self.instances[id].built.faults.iter().map(|fault| (fault.span, fault)).collect()
            };
            let others: Vec<HashMap<Span, &Diagnostic>> =
                instances[1..].iter().map(by_span).collect();
            let first = &self.instances[instances[0]];
            let is_untyped = matches!(first.source, Source::Function(id) if self.program.functions[id.0].params.contains(&None));
            for fault in first
                .built
                .faults
                .iter()
                .filter(|fault| others.iter().all(|other| other.contains_key(&fault.span)))
            {
                // It is only a warning if it is one in any instance.
                let mut at_same_span = others.iter().map(|other| other[&fault.span]);
                let fault = at_same_span.find(|other| !other.is_error()).unwrap_or(fault);
                faults.push(match first.caller {
                    Some((_, call)) if is_untyped && fault.related.is_none() => {
                        fault.clone().related(call, "with the arguments of this call")
                    }
                    _ => fault.clone(),
                });
            }
        }
        faults
    }

    /// The findings of every instance that is not made up, leaving out those that repeat a fault.
    /// A function that nothing calls is checked with `any` for its untyped parameters, which says
    /// nothing about what they could be mixed with.
    pub(super) fn findings(&self, roots: &Roots, faults: &[Diagnostic]) -> Vec<Diagnostic> {
        let is_typed =
            |id: &usize| !self.function(self.instances[*id].source).params.contains(&None);
        let unused: Vec<usize> = roots.unused.iter().copied().filter(is_typed).collect();
        let mut seen: HashSet<Span> = faults.iter().map(|fault| fault.span).collect();
        let mut findings = Vec::new();
        for id in self.reached(&[&roots.used[..], &unused[..], &roots.tests[..]].concat()) {
            let call = self.instances[id].caller.filter(|_| !is_typed(&id));
            let mut own = self.instances[id].built.findings.clone();
            own.sort_by_key(|finding| finding.severity);
            for finding in own.into_iter().filter(|finding| seen.insert(finding.span)) {
                findings.push(match call {
                    Some((_, call))
                        if finding.related.is_none()
                            && (finding.is_error() || finding.code == Code::MaybeNone) =>
                    {
                        finding.related(call, "with the arguments of this call")
                    }
                    _ => finding,
                });
            }
        }
        findings
    }

    /// Keeps the instances that the built code uses, numbers them in source order, and assigns
    /// their recursion groups.
    pub(super) fn finish(mut self, roots: &Roots) -> ir::Program {
        let (mut kept, mut pending) =
            (BTreeMap::new(), [&roots.used[..], &roots.tests[..]].concat());
        while let Some(id) = pending.pop() {
            let instance = &mut self.instances[id];
            kept.entry((instance.source, id)).or_insert_with(|| {
                let function = std::mem::take(&mut instance.built.function);
                ir::walk_exprs(&function.body, &mut |expr| {
                    pending.extend(expr.callee().map(|callee| callee.0))
                });
                function
            });
        }
        let mut numbers = vec![FunctionId(0); self.instances.len()];
        kept.keys().enumerate().for_each(|(number, (_, id))| numbers[*id] = FunctionId(number));
        let rules = self.program.rules;
        let callees = |function: &crate::hir::Function| {
            Some(function.callees.as_ref()?.iter().map(|callee| callee.0).collect())
        };
        let calls: Option<Vec<Vec<usize>>> = self.program.functions.iter().map(callees).collect();
        // The source's call graph is preferred, so that the depth at which a recursion fails does
        // not depend on specialisation.
        let cycles = calls.map(|calls| recursion::groups(&calls, rules));
        let finish = |((source, _), mut function): ((Source, usize), ir::Function)| {
            let mut renumber = |expr: &mut ir::Expr| {
                if let ExprKind::Constant(id) | ExprKind::Op(Op::Call(id) | Op::Closure(id), _) =
                    &mut expr.kind
                {
                    *id = numbers[id.0];
                }
            };
            ir::walk_mut(&mut function.body, &mut |stmt| {
                stmt.exprs_mut().for_each(|expr| expr.rewrite(&mut renumber))
            });
            (function.item, function.role, function.cycle) = match source {
                Source::Constant(index) => {
                    function.is_computed = self.program.constants[index].is_computed;
                    (self.program.constants[index].body.item.clone(), ir::Role::Constant, None)
                }
                Source::Function(id) => {
                    let role = if id == self.program.main() {
                        ir::Role::TopLevel
                    } else {
                        ir::Role::Function
                    };
                    (
                        self.program.functions[id.0].item.clone(),
                        role,
                        cycles.as_ref().and_then(|cycles| cycles[id.0]),
                    )
                }
            };
            function
        };
        let mut functions: Vec<ir::Function> = kept.into_iter().map(finish).collect();
        // Where functions are values, the front end has no call graph, so it is taken from the IR.
        if cycles.is_none() {
            let cycles = recursion::groups(&recursion::calls(&functions), rules);
            functions.iter_mut().zip(cycles).for_each(|(function, cycle)| function.cycle = cycle);
        }
        let test = |(test, instance): (&crate::hir::Test, &usize)| ir::Test {
            name: test.name.clone(),
            fails: test.fails.clone(),
            function: numbers[*instance],
        };
        ir::Program {
            functions,
            types: super::layout::of(&self.program.types),
            tests: self.program.tests.iter().zip(&roots.tests).map(test).collect(),
            header: self.program.header.clone(),
            records: self.records.finish(),
            sites: self.sites.finish(),
            site_roots: self.sites.roots(),
            rules,
        }
    }
}
