//! Finds which assignments reach which reads, and splits each variable into live ranges.
//!
//! As in SSA form, each assignment makes a new *version* of its variable, and so does each point
//! where paths join. Versions that reach a common read form a *live range*, which becomes one
//! local:
//!
//! ```text
//! x = 1               x0 = 1
//! print x             print x0              {x0} is a live range of ints
//! x = "a"             x1 = "a"
//! if c: x = "b"       if c: x2 = "b"
//!                     x3 = join(x1, x2)
//! print x             print x3              {x1, x2, x3} is a live range of strings
//! ```
//!
//! For this to be right, every assignment that can reach a read must be in that read's live range,
//! and the live range must be marked `may_be_unset` if a path to the read has no assignment. The
//! walk must therefore visit accesses in the order in which they run. Assuming a path that is never
//! taken is safe, and only costs a wider type or a check.
//!
//! None of this depends on types, so all the instances of a function share one analysis.

use crate::builtins::Effect;
use crate::hir::{
    self, Access, Arm, Block, Expr, ExprKind, Function, Operator, PatternKind, Place, Stmt,
    StmtKind, VarId,
};
use std::collections::{BTreeMap, BTreeSet, HashMap};

#[derive(Debug, Default)]
pub struct Flow {
    /// The version that each access reads or makes.
    pub accesses: Vec<usize>,
    /// By access, for the variable of a `for` that its body does not assign, the version that is
    /// seen after the loop.
    pub after_loop: HashMap<usize, usize>,
    /// By access, for a change in place, the version that the change produces.
    pub after_change: HashMap<usize, usize>,
    /// The first versions are those on entry, one for each variable.
    pub versions: Vec<Version>,
    pub live_ranges: Vec<LiveRange>,
    /// By variable, whether it is `inout`. Such a variable stands for a place, so an assignment to
    /// it is a change in place, and it has a single live range.
    pub is_inout: Vec<bool>,
    pub returns_value: bool,
    pub returns_nothing: bool,
    pub reaches_end: bool,
    /// The warnings that have been found from the flow.
    pub lints: Vec<hir::Lint>,
}

/// One definition of a variable: its entry value, an assignment, a change in place or a join.
#[derive(Debug, Default)]
pub struct Version {
    var: usize,
    /// The versions that flow into this one, like the operands of a phi node.
    pub inputs: Vec<usize>,
    /// The versions that this one flows into. Only those that are read are listed.
    pub outputs: Vec<usize>,
    /// Whether it is the result of a change in place to its single input.
    pub is_change: bool,
    pub is_read: bool,
    pub may_be_set: bool,
    pub may_be_unset: bool,
    pub live_range: usize,
}

/// A set of versions that must share one Rust variable.
#[derive(Debug)]
pub struct LiveRange {
    pub var: VarId,
    pub may_be_unset: bool,
    /// Whether it keeps the last value of a loop's variable.
    pub outlives_loop: bool,
}

pub fn analyse(function: &Function) -> Flow {
    let vars = function.vars.len();
    let entry = |var| {
        let is_param = var < function.params.len();
        Version { var, may_be_set: is_param, may_be_unset: !is_param, ..Version::default() }
    };
    let flow = Flow {
        accesses: vec![0; function.accesses],
        versions: (0..vars).map(entry).collect(),
        is_inout: (0..vars).map(|var| function.is_inout(var)).collect(),
        ..Flow::default()
    };
    let mut walker = Walker {
        flow,
        current: (0..vars).collect(),
        in_loop: vec![None; vars],
        undo: Vec::new(),
        loops: Vec::new(),
    };
    let reaches_end = walker.block(&function.body);
    let mut flow = walker.flow;
    flow.reaches_end = reaches_end;
    flow.returns_nothing |= reaches_end;
    flow.form_live_ranges();
    flow
}

struct Walker {
    flow: Flow,
    /// The version of each variable at the point that the walk has reached.
    current: Vec<usize>,
    /// Inside a `for` whose body does not assign its variable, the version that reads see instead
    /// of `current`. This gives the variable separate live ranges in the loop and after it.
    in_loop: Vec<Option<usize>>,
    /// A log of the changes to `current`, as pairs of a variable and its old version. Undoing them
    /// after a branch is cheaper than copying `current` before it.
    undo: Vec<(usize, usize)>,
    loops: Vec<Loop>,
}

struct Loop {
    /// For each variable that the loop sets: the variable, its version at the loop's head, and its
    /// version at the exit.
    vars: Vec<(usize, usize, usize)>,
    exits: bool,
}

impl Walker {
    /// Walks a block, and returns whether control can reach its end. Unreachable statements are
    /// walked too, so that every access gets a version.
    fn block(&mut self, block: &Block) -> bool {
        block.iter().fold(true, |reaches_end, stmt| self.stmt(stmt) & reaches_end)
    }

    fn stmt(&mut self, stmt: &Stmt) -> bool {
        match &stmt.kind {
            StmtKind::Trivia(_) | StmtKind::Define(_) => {}
            StmtKind::Assign(place, value) => {
                self.expr(value);
                self.store(place, None);
            }
            StmtKind::Update { read, place, link } => {
                self.expr(&link.operand);
                self.store(place, Some(*read));
            }
            StmtKind::Match(subject, arms) => {
                self.expr(subject);
                return self.alternatives(arms, Self::arm);
            }
            StmtKind::ForInOut { variable, list, body } => self.inout_loop(*variable, list, body),
            StmtKind::Eval(expr) => {
                self.expr(expr);
                return !matches!(expr.kind, ExprKind::Builtin(builtin, ..) if builtin.effect == Effect::Diverges);
            }
            StmtKind::If(arms, otherwise) => return self.branches(arms, otherwise),
            StmtKind::While(condition, body) => {
                let is_endless = matches!(condition.kind, ExprKind::Bool(true));
                let mut vars = assigned_in(body);
                condition.for_each_write(&mut |write| vars.extend([write.root().var.0]));
                return self.walk_loop(&vars, |walker| {
                    walker.expr(condition);
                    if !is_endless {
                        walker.jump(true);
                    }
                    walker.block(body)
                });
            }
            StmtKind::For(each) => self.for_loop(each.variable, &each.source, &each.body),
            StmtKind::Break | StmtKind::Continue => {
                self.jump(matches!(stmt.kind, StmtKind::Break));
                return false;
            }
            StmtKind::Restart => {
                let inner = self.loops.split_off(1);
                self.jump(false);
                self.loops.extend(inner);
                return false;
            }
            StmtKind::Return(value) => {
                value.iter().for_each(|value| self.expr(value));
                self.flow.returns_value |= value.is_some();
                self.flow.returns_nothing |= value.is_none();
                return false;
            }
        }
        true
    }

    fn expr(&mut self, expr: &Expr) {
        match &expr.kind {
            ExprKind::Var(access) => self.read(*access),
            ExprKind::Computed(block, result) => {
                self.block(block);
                self.read(*result);
            }
            ExprKind::Change(_, place, _) | ExprKind::InOut(place) => {
                expr.for_each_operand(&mut |operand| self.expr(operand));
                return self.change(place.root);
            }
            ExprKind::Block(block, _) => drop(self.block(block)),
            ExprKind::Chain(first, links)
                if matches!(links[0].operator, Operator::And | Operator::Or) =>
            {
                self.expr(first);
                for link in links {
                    let mark = self.undo.len();
                    self.expr(&link.operand);
                    let taken = self.roll_back(mark);
                    self.join_paths(&[(true, taken), (true, BTreeMap::new())]);
                }
                return;
            }
            // Walking both sides of a conditional in turn is safe. All that they can do to a variable
            // from outside is to change it in place, which keeps what it may have held before.
            ExprKind::Conditional(_)
            | ExprKind::Coalesce(..)
            | ExprKind::Hex(_)
            | ExprKind::None
            | ExprKind::Tuple(_)
            | ExprKind::Construct(..)
            | ExprKind::FieldName(_)
            | ExprKind::MapKey(_)
            | ExprKind::CheckParts(..)
            | ExprKind::Part { .. }
            | ExprKind::Int(_)
            | ExprKind::Float(_)
            | ExprKind::Bool(_)
            | ExprKind::Str(_)
            | ExprKind::Constant(_)
            | ExprKind::Template(_)
            | ExprKind::List(_)
            | ExprKind::Map(_)
            | ExprKind::Negate(..)
            | ExprKind::Not(_)
            | ExprKind::Chain(..)
            | ExprKind::Index(..)
            | ExprKind::Call(..)
            | ExprKind::Builtin(..)
            | ExprKind::Decode(..)
            | ExprKind::Regex(_)
            | ExprKind::Print(_)
            | ExprKind::Invalid(..)
            | ExprKind::Sized(..)
            | ExprKind::Character(..)
            | ExprKind::Null
            | ExprKind::Heap(..) => {}
        }
        expr.for_each_operand(&mut |operand| self.expr(operand));
    }

    /// Walks the target of an assignment. `read` is the mention through which `+=` reads it first.
    fn store(&mut self, place: &Place, read: Option<Access>) {
        place.steps.iter().for_each(|step| self.expr(step));
        read.into_iter().for_each(|read| self.read(read));
        if place.steps.is_empty() && !self.flow.is_inout[place.root.var.0] {
            self.flow.accesses[place.root.id] = self.assign(place.root.var.0);
        } else {
            self.change(place.root);
        }
    }

    fn read(&mut self, access: Access) {
        let version = self.in_loop[access.var.0].unwrap_or(self.current[access.var.0]);
        self.flow.accesses[access.id] = version;
        self.flow.versions[version].is_read = true;
    }

    /// Records a change in place. The new version shares the old one's live range, but has its own
    /// facts: after a `push`, a list is no longer empty.
    fn change(&mut self, access: Access) {
        self.read(access);
        let changed = self.version(access.var.0, vec![self.flow.accesses[access.id]]);
        self.flow.versions[changed].is_change = true;
        self.flow.after_change.insert(access.id, changed);
        self.set(access.var.0, changed);
    }

    fn version(&mut self, var: usize, inputs: Vec<usize>) -> usize {
        self.flow.versions.push(Version { var, inputs, ..Version::default() });
        self.flow.versions.len() - 1
    }

    fn set(&mut self, var: usize, version: usize) {
        self.undo.push((var, std::mem::replace(&mut self.current[var], version)));
    }

    fn assign(&mut self, var: usize) -> usize {
        let version = self.version(var, Vec::new());
        self.flow.versions[version].may_be_set = true;
        self.set(var, version);
        version
    }

    /// Undoes the changes since `mark`, and returns the last version of each variable they set.
    fn roll_back(&mut self, mark: usize) -> BTreeMap<usize, usize> {
        let mut last = BTreeMap::new();
        for (var, before) in self.undo.drain(mark..).rev() {
            last.entry(var).or_insert(std::mem::replace(&mut self.current[var], before));
        }
        last
    }

    fn branches(&mut self, arms: &[(Expr, Block)], otherwise: &Block) -> bool {
        arms.iter().for_each(|(condition, _)| self.expr(condition));
        self.alternatives(arms.iter().map(|(_, body)| body).chain([otherwise]), Self::block)
    }

    fn arm(&mut self, arm: &Arm) -> bool {
        for pattern in &arm.patterns {
            if let PatternKind::Case(_, Some(names)) = &pattern.kind {
                names
                    .iter()
                    .flatten()
                    .for_each(|&root| self.store(&Place { root, steps: Vec::new() }, None));
            }
        }
        self.block(&arm.body)
    }

    /// Walks paths of which exactly one is taken, and returns whether one reaches its end.
    fn alternatives<'p, T>(
        &mut self,
        paths: impl IntoIterator<Item = &'p T>,
        walk: fn(&mut Self, &T) -> bool,
    ) -> bool
    where
        T: 'p,
    {
        let mark = self.undo.len();
        let mut ends: Vec<_> =
            paths.into_iter().map(|path| (walk(self, path), self.roll_back(mark))).collect();
        let reaches_end = ends.iter().any(|(reaches_end, _)| *reaches_end);
        ends.retain(|(reached, _)| *reached == reaches_end);
        self.join_paths(&ends);
        reaches_end
    }

    /// Joins paths, given the last version of each variable that each path has set.
    fn join_paths(&mut self, ends: &[(bool, BTreeMap<usize, usize>)]) {
        let mut inputs_by_var: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
        for (&var, &version) in ends.iter().flat_map(|(_, last)| last) {
            inputs_by_var.entry(var).or_default().push(version);
        }
        for (var, mut inputs) in inputs_by_var {
            if inputs.len() < ends.len() {
                inputs.push(self.current[var]);
            }
            let version = self.version(var, inputs);
            self.set(var, version);
        }
    }

    fn for_loop(&mut self, access: Access, source: &Expr, body: &Block) {
        self.expr(source);
        let var = access.var.0;
        let mut vars = assigned_in(body);
        let is_unassigned_in_body = vars.insert(var);
        self.walk_loop(&vars, |walker| {
            walker.jump(true);
            if walker.flow.is_inout[var] {
                walker.change(access);
                return walker.block(body);
            }
            let version = walker.assign(var);
            walker.flow.accesses[access.id] = version;
            if is_unassigned_in_body {
                let after = walker.assign(var);
                walker.flow.after_loop.insert(access.id, after);
                walker.in_loop[var] = Some(version);
            }
            let reaches_end = walker.block(body);
            walker.in_loop[var] = None;
            reaches_end
        });
    }

    fn inout_loop(&mut self, variable: Access, list: &Place, body: &Block) {
        list.steps.iter().for_each(|step| self.expr(step));
        self.change(list.root);
        self.flow.is_inout[variable.var.0] = true;
        self.walk_loop(&assigned_in(body), |walker| {
            walker.jump(true);
            walker.flow.accesses[variable.id] = walker.assign(variable.var.0);
            walker.block(body)
        });
    }

    /// Walks a loop that sets `vars`, and returns whether control can leave it.
    fn walk_loop(&mut self, vars: &BTreeSet<usize>, body: impl FnOnce(&mut Self) -> bool) -> bool {
        let mark = self.undo.len();
        let mut enter = |&var: &usize| {
            let head = self.version(var, vec![self.current[var]]);
            self.set(var, head);
            (var, head, self.version(var, Vec::new()))
        };
        let vars = vars.iter().map(&mut enter).collect();
        self.loops.push(Loop { vars, exits: false });
        if body(self) {
            self.jump(false);
        }
        self.roll_back(mark);
        let Some(Loop { vars, exits }) = self.loops.pop() else { return true };
        vars.into_iter()
            .for_each(|(var, head, exit)| self.set(var, if exits { exit } else { head }));
        exits
    }

    /// Adds an edge from the current point to the exit of the innermost loop, or else to its head.
    fn jump(&mut self, to_exit: bool) {
        let Some(innermost) = self.loops.last_mut() else { return };
        innermost.exits |= to_exit;
        for &(var, head, exit) in &innermost.vars {
            self.flow.versions[if to_exit { exit } else { head }].inputs.push(self.current[var]);
        }
    }
}

/// The variables that a block sets or changes in place.
fn assigned_in(block: &Block) -> BTreeSet<usize> {
    let mut vars = BTreeSet::new();
    hir::for_each_write(block, &mut |write| vars.extend([write.root().var.0]));
    vars
}

impl Flow {
    /// Marks the versions whose values can reach a read, then makes a live range of each connected
    /// group of versions that may be set.
    fn form_live_ranges(&mut self) {
        let count = self.versions.len();
        let read: Vec<usize> =
            (0..count).filter(|&version| self.versions[version].is_read).collect();
        let mut pending = read.clone();
        while let Some(version) = pending.pop() {
            for index in 0..self.versions[version].inputs.len() {
                let input = self.versions[version].inputs[index];
                self.versions[input].outputs.push(version);
                if !std::mem::replace(&mut self.versions[input].is_read, true) {
                    pending.push(input);
                }
            }
        }
        self.propagate(|version| &mut version.may_be_set);
        self.propagate(|version| &mut version.may_be_unset);
        let mut is_placed = vec![false; count];
        for first in 0..count {
            let version = &self.versions[first];
            if is_placed[first] || !version.inputs.is_empty() || !version.may_be_set {
                continue;
            }
            self.live_ranges.push(LiveRange {
                var: VarId(version.var),
                may_be_unset: false,
                outlives_loop: false,
            });
            pending.push(first);
            while let Some(next) = pending.pop() {
                let version = &mut self.versions[next];
                if version.may_be_set && !std::mem::replace(&mut is_placed[next], true) {
                    version.live_range = self.live_ranges.len() - 1;
                    pending.extend(version.inputs.iter().chain(&version.outputs));
                }
            }
        }
        for version in
            read.iter().map(|&version| &self.versions[version]).filter(|version| version.may_be_set)
        {
            self.live_ranges[version.live_range].may_be_unset |= version.may_be_unset;
        }
        for &version in self.after_loop.values() {
            self.live_ranges[self.versions[version].live_range].outlives_loop = true;
        }
    }

    /// Propagates a flag forward, from each version that has it to those that it flows into.
    fn propagate(&mut self, flag: fn(&mut Version) -> &mut bool) {
        let mut pending: Vec<usize> = (0..self.versions.len())
            .filter(|&version| *flag(&mut self.versions[version]))
            .collect();
        while let Some(version) = pending.pop() {
            for index in 0..self.versions[version].outputs.len() {
                let output = self.versions[version].outputs[index];
                if !std::mem::replace(flag(&mut self.versions[output]), true) {
                    pending.push(output);
                }
            }
        }
    }
}
