//! Infers types and builds the typed IR.
//!
//! A function is built once for each list of argument types. Each such specialisation is an
//! *instance*:
//!
//! ```text
//! twice(x) = x + x          twice(x: int) -> int         = add(x, x)
//! twice(1)            =>    twice(x: string) -> string   = format(x, x)
//! twice("a")
//! ```
//!
//! Inference is a fixpoint iteration. Types start at [`Type::Never`] and only widen. Building a
//! body both widens them and emits IR for the types known so far. When a type widens, every
//! instance that has read it is built again, and the last build of each is the result.
//!
//! Two things must hold for this to be right:
//!
//! - Every read of a type that can still widen is recorded, as `Builder::range_type`, `result_of`,
//!   `field_type` and `held` do. Otherwise IR that was built for the old type would survive.
//! - Types are bounded in depth and instances in number, so that the iteration ends.
//!
//! A *fault* is an operation that fails whenever it is reached, such as `1 + "a"`. It becomes an
//! [`ir::Stmt::Stop`], and [`proof`] decides whether it is also a compile error. A *finding* is a
//! diagnostic that needs no such proof, such as a `match` that misses a case. It is reported if any
//! instance has it, and if it is an error the IR is not used.

mod builder;
mod builtins;
mod calls;
mod choices;
mod convert;
mod finish;
mod flow;
mod formats;
mod heap;
mod inout;
mod layout;
mod library;
mod lints;
mod lost_changes;
mod maps;
mod matching;
mod narrowing;
mod null;
mod operators;
mod overloads;
mod places;
mod proof;
mod records;
mod recursion;
mod sites;
mod stmt;
mod structured;
mod typing;

pub use typing::Typing;

use crate::diagnostic::{Code, Diagnostic};
use crate::hir::{self, Type};
use crate::ir;
use crate::source::Span;
use builder::Builder;
use flow::Flow;
use proof::{Emptiness, Purpose};
use records::Records;
use std::collections::{BTreeSet, HashSet};

/// Lists and maps nested deeper than this are dynamic.
const MAX_TYPE_DEPTH: usize = 7;
/// The limits for a type that cannot be made dynamic, in levels and in all its parts.
const MAX_STATIC_DEPTH: usize = 26;
const MAX_STATIC_SIZE: usize = 1000;
/// Once a function has this many instances, further calls share one that takes dynamic arguments.
const MAX_INSTANCES: usize = 32;
/// A new callee is built at once, in the middle of its caller's build. Beyond this depth it is
/// queued instead, to bound the stack.
const MAX_NESTED_BUILDS: usize = 16;
/// If this many attempts do not settle which maps are records, the program gets no records.
const MAX_RECORD_ATTEMPTS: usize = 12;

pub struct Checked {
    pub program: ir::Program,
    /// The statements that fail whenever they are reached. The IR raises the same errors.
    pub faults: Vec<Diagnostic>,
    /// Whether the program has a literal or a closure that [`with_records`] could make a struct.
    pub may_have_records: bool,
    /// The spans of the faults in every instance that is used, whether or not they are reported.
    pub stops: HashSet<Span>,
}

/// Only checks a program, and says which types it has.
pub fn survey(program: &hir::Program) -> (Vec<Diagnostic>, Vec<Typing>) {
    with_faults(program, true, |mut inference, roots, faults| {
        (faults, inference.take_typings(&roots))
    })
}

/// Checks a program and builds its IR, in which every map is a map.
///
/// Tests are always checked, but are in the IR only if `keeps_tests`.
pub fn check(program: &hir::Program, keeps_tests: bool) -> Checked {
    with_faults(program, false, |inference, mut roots, faults| {
        let stops = inference.stops(&roots);
        if !keeps_tests {
            roots.tests.clear();
        }
        Checked {
            may_have_records: inference.records.has_candidates,
            stops,
            faults,
            program: inference.finish(&roots),
        }
    })
}

/// Runs inference as often as it takes to confirm the faults, and hands the outcome to `conclude`.
fn with_faults<T>(
    program: &hir::Program,
    keeps_typings: bool,
    conclude: impl FnOnce(Inference<'_>, Roots, Vec<Diagnostic>) -> T,
) -> T {
    let mut flows = flows(program);
    if program.rules.reports_faults {
        for (function, lint) in lost_changes::find(program, &flows) {
            flows[function].lints.push(lint);
        }
    }
    let infer = |purpose: Purpose| {
        let mut inference = Inference::new(program, &flows, Records::disabled(), purpose);
        inference.keeps_typings = keeps_typings && purpose != Purpose::Proof;
        let roots = inference.run();
        (inference, roots)
    };
    let (mut inference, mut roots) = infer(Purpose::Representation);
    let suspected: HashSet<Span> =
        inference.faults(&roots).iter().map(|fault| fault.span).collect();
    let mut faults = Vec::new();
    let mut may_be_misled =
        inference.findings(&roots, &[]).iter().any(|finding| finding.code == Code::NeverDynamic);
    if program.rules.reports_faults && !suspected.is_empty() {
        let (proof, roots) = infer(Purpose::Proof);
        faults = proof.faults(&roots);
        faults.retain(|fault| suspected.contains(&fault.span));
        may_be_misled |= faults.len() < suspected.len();
    }
    if may_be_misled {
        (inference, roots) = infer(Purpose::RepresentationWithoutGuesses);
    }
    faults.extend(inference.findings(&roots, &faults));
    // These hold whatever the types, even in a function that nothing calls.
    let lints =
        program.functions.iter().zip(&flows).flat_map(|(function, flow)| lints::of(function, flow));
    faults.extend(lints.filter(|lint| lint.conditions.is_empty()).map(|lint| lint.warning.clone()));
    conclude(inference, roots, faults)
}

/// Builds the IR again, with records. They are only an optimisation, so this returns `None` if the
/// attempts run out, or if they cause a fault that is not in `stops`. With a map, that statement
/// would fail at run time with a different message.
pub fn with_records(program: &hir::Program, stops: &HashSet<Span>) -> Option<ir::Program> {
    let flows = flows(program);
    let mut records = Records::default();
    for _ in 0..MAX_RECORD_ATTEMPTS {
        let mut inference = Inference::new(program, &flows, records, Purpose::Representation);
        let roots = Roots { tests: Vec::new(), ..inference.run() };
        match inference.records.next_attempt() {
            None if inference.findings(&roots, &[]).iter().any(Diagnostic::is_error) => {
                return None;
            }
            Some(next) => records = next,
            None => {
                return (!program.rules.reports_faults || inference.stops(&roots).is_subset(stops))
                    .then(|| inference.finish(&roots));
            }
        }
    }
    None
}

/// Analyses the flow of each function. Those of the constants follow.
fn flows(program: &hir::Program) -> Vec<Flow> {
    program
        .functions
        .iter()
        .chain(program.constants.iter().map(|constant| &constant.body))
        .map(flow::analyse)
        .collect()
}

/// The definition that an instance is built from.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Source {
    Constant(usize),
    Function(hir::FunctionId),
}

/// A constant, or a function specialised for one list of argument types.
struct Instance {
    source: Source,
    /// The types of the arguments that it was made for.
    key: Vec<Type>,
    /// The untyped `inout` parameters whose targets have a declared type, which they must keep.
    pinned: Vec<usize>,
    /// The types of the parameters: `key`, with any holes filled by how the body uses them.
    params: Vec<Type>,
    result: Type,
    result_emptiness: Emptiness,
    /// The instance and the call that first asked for this one.
    caller: Option<(usize, Span)>,
    /// The instances that have read `params` or `result`, and must be rebuilt if those change.
    readers: BTreeSet<usize>,
    is_stale: bool,
    /// Whether it was made only to check a function that nothing calls.
    is_made_up: bool,
    live_ranges: Vec<Type>,
    versions: Vec<VersionFacts>,
    built: Built,
}

/// What is known of the values that one version of a variable holds.
#[derive(Clone, Default, PartialEq)]
struct VersionFacts {
    kinds: hir::Kinds,
    /// The exact type, which is tracked only in a proof. Otherwise a read has the type of its live
    /// range.
    ty: Type,
    emptiness: Emptiness,
}

/// The outcome of the latest build of a body.
#[derive(Default)]
struct Built {
    function: ir::Function,
    faults: Vec<Diagnostic>,
    findings: Vec<Diagnostic>,
    callees: Vec<usize>,
    typing: Option<Typing>,
}

struct Inference<'a> {
    program: &'a hir::Program,
    flows: &'a [Flow],
    /// The constants come first, so a constant's index is also that of its instance.
    instances: Vec<Instance>,
    by_function: Vec<Vec<usize>>,
    /// The worklist: the instances that must be built again.
    stale: BTreeSet<usize>,
    nested_builds: usize,
    records: Records,
    sites: sites::Sites,
    purpose: Purpose,
    /// Whether a dynamic value may be `None` anywhere in the program.
    has_dynamic_none: bool,
    /// Whether all that is used has been built, so that new instances are made up.
    checks_unused: bool,
    keeps_typings: bool,
}

/// The instances from which all others are reached.
struct Roots {
    /// The top level and the exported items.
    used: Vec<usize>,
    /// Instances of functions that nothing calls, made only to check them.
    unused: Vec<usize>,
    tests: Vec<usize>,
}

impl<'a> Inference<'a> {
    fn new(
        program: &'a hir::Program,
        flows: &'a [Flow],
        records: Records,
        purpose: Purpose,
    ) -> Self {
        let by_function = vec![Vec::new(); program.functions.len()];
        let (instances, stale, sites) = Default::default();
        Self {
            program,
            flows,
            instances,
            by_function,
            stale,
            nested_builds: 0,
            records,
            sites,
            purpose,
            checks_unused: false,
            keeps_typings: false,
            // The variables of a REPL come in as parameters, and may hold anything.
            has_dynamic_none: program.functions[program.main().0]
                .params
                .iter()
                .flatten()
                .any(Type::is_dyn),
        }
    }

    /// Infers the constants, the top level and the exported functions. If the language reports
    /// faults, it then checks the functions that nothing calls.
    fn run(&mut self) -> Roots {
        let program = self.program;
        let constants = (0..program.constants.len())
            .map(|index| self.add(Source::Constant(index), Vec::new(), None));
        let (mut used, mut unused): (Vec<_>, Vec<_>) =
            constants.partition(|&id| program.constants[id].body.item.exported);
        self.run_to_fixpoint();
        let ids = (0..program.functions.len()).map(hir::FunctionId);
        // The declaration of a host function is checked even if nothing calls it.
        let is_root = |item: &hir::Item| item.exported || item.rust_path.is_some();
        for id in
            ids.clone().filter(|&id| is_root(&program.functions[id.0].item) || id == program.main())
        {
            used.push(self.general_instance(id));
        }
        let tests: Vec<usize> =
            program.tests.iter().map(|test| self.general_instance(test.function)).collect();
        while self.bound_sites() {
            self.run_to_fixpoint();
        }
        if !program.rules.reports_faults {
            return Roots { used, unused, tests };
        }
        let mut is_reached = vec![false; program.functions.len()];
        for instance in self.reached(&[&used[..], &tests[..]].concat()) {
            if let Source::Function(id) = self.instances[instance].source {
                is_reached[id.0] = true;
            }
        }
        self.checks_unused = true;
        unused.extend(ids.filter(|id| !is_reached[id.0]).map(|id| self.general_instance(id)));
        Roots { used, unused, tests }
    }

    /// Builds the instance that takes whatever the function's declaration allows.
    fn general_instance(&mut self, id: hir::FunctionId) -> usize {
        let key = self.program.functions[id.0]
            .params
            .iter()
            .map(|ty| ty.clone().unwrap_or(Type::ANY))
            .collect();
        let instance = self.instance(id, key, &[], None);
        self.run_to_fixpoint();
        instance
    }

    /// Creates an instance and queues it to be built.
    fn add(&mut self, source: Source, key: Vec<Type>, caller: Option<(usize, Span)>) -> usize {
        let (id, flow) = (self.instances.len(), self.flow(source));
        let declared = self.function(source).result.clone();
        self.instances.push(Instance {
            source,
            params: key.clone(),
            key,
            pinned: Vec::new(),
            result: declared.unwrap_or_default(),
            result_emptiness: Emptiness::default(),
            caller,
            readers: BTreeSet::new(),
            is_stale: false,
            is_made_up: self.checks_unused,
            live_ranges: vec![Type::Never; flow.live_ranges.len()],
            versions: vec![VersionFacts::default(); flow.versions.len()],
            built: Built::default(),
        });
        self.invalidate(id);
        id
    }

    fn flow(&self, source: Source) -> &'a Flow {
        match source {
            Source::Function(id) => &self.flows[id.0],
            Source::Constant(index) => &self.flows[self.program.functions.len() + index],
        }
    }

    fn function(&self, source: Source) -> &'a hir::Function {
        match source {
            Source::Function(id) => &self.program.functions[id.0],
            Source::Constant(index) => &self.program.constants[index].body,
        }
    }

    /// Records that a dynamic value may be `None`, which changes how every body compares one.
    fn note_dynamic_none(&mut self) {
        if !std::mem::replace(&mut self.has_dynamic_none, true) {
            (0..self.instances.len()).for_each(|instance| self.invalidate(instance));
        }
    }

    fn invalidate(&mut self, instance: usize) {
        self.instances[instance].is_stale = true;
        self.stale.insert(instance);
    }

    fn invalidate_readers(&mut self, instance: usize) {
        std::mem::take(&mut self.instances[instance].readers)
            .into_iter()
            .for_each(|reader| self.invalidate(reader));
    }

    /// Builds stale bodies, callees before their callers where it can, until none is left.
    fn run_to_fixpoint(&mut self) {
        let constants = self.program.constants.len();
        while let Some(&instance) =
            self.stale.first().filter(|&&first| first < constants).or(self.stale.last())
        {
            self.build(instance);
        }
    }

    /// Builds an instance repeatedly, until a build leaves the types that it read unchanged.
    fn build(&mut self, instance: usize) {
        self.nested_builds += 1;
        while std::mem::take(&mut self.instances[instance].is_stale) {
            self.stale.remove(&instance);
            self.instances[instance].built = Builder::build(self, instance);
        }
        self.nested_builds -= 1;
    }

    /// The spans of the faults in the instances that are used.
    fn stops(&self, roots: &Roots) -> HashSet<Span> {
        self.reached(&roots.used)
            .into_iter()
            .flat_map(|id| &self.instances[id].built.faults)
            .map(|fault| fault.span)
            .collect()
    }

    /// The instances that the roots call, directly or not. Calls in unreachable code count too.
    fn reached(&self, roots: &[usize]) -> BTreeSet<usize> {
        let (mut reached, mut pending) = (BTreeSet::new(), roots.to_vec());
        while let Some(instance) = pending.pop() {
            if reached.insert(instance) {
                pending.extend(&self.instances[instance].built.callees);
            }
        }
        reached
    }
}

/// Makes a type dynamic if it is nested too deeply, so that `x: [x]` in a loop reaches a fixpoint.
fn limit_depth(ty: Type) -> Type {
    let is_within_limits = if ty.is_never_dynamic() {
        let mut size = 0;
        ty.walk(&mut |_| size += 1);
        size <= MAX_STATIC_SIZE && ty.depth() <= MAX_STATIC_DEPTH
    } else {
        ty.depth() <= MAX_TYPE_DEPTH
    };
    if is_within_limits { ty } else { Type::Dyn(ty.kinds()) }
}
