//! Walks a function, and gathers its changes to copies, its reads and what it returns or stores.

use crate::builtins::{Builtin, Pattern};
use crate::hir::{
    self, Access, Block, Expr, ExprKind, Loop, Operator, PatternKind, Place, Stmt, StmtKind, VarId,
};
use crate::infer::flow::Flow;
use crate::source::Span;
use rustc_hash::FxHashMap;

/// What has put a copy in a variable.
#[derive(Clone, Copy)]
pub enum Origin<'a> {
    Parameter,
    Loop(&'a Loop),
    /// The name in a pattern of a `match`.
    Pattern(Span),
    /// An assignment of another variable or a part of one, which has this span.
    Assignment(Span),
}

/// A copy that is changed.
pub struct Copied<'a> {
    pub origin: Origin<'a>,
    pub changes: Vec<Change<'a>>,
}

#[derive(Clone, Copy)]
pub struct Change<'a> {
    pub root: Access,
    /// The version that the change makes.
    pub version: usize,
    /// The steps to the list, map or record that changes. There is none for `x: 1` or `x += 1`.
    pub container: Option<&'a [Expr]>,
}

/// A read whose value may be returned or stored.
pub struct Escape<'a> {
    var: VarId,
    steps: Vec<&'a Expr>,
    pub version: usize,
    /// The function and the parameter that it is passed to. It escapes only if that does.
    pub through: Option<(usize, usize)>,
}

/// Where the value of an expression goes.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Destination {
    /// It is only looked at.
    Nowhere,
    /// It is returned or stored.
    Kept,
    /// It is the argument for this parameter of this function.
    Parameter(usize, usize),
}

pub struct Survey<'a> {
    program: &'a hir::Program,
    function: &'a hir::Function,
    flow: &'a Flow,
    /// The copies that are changed.
    pub copies: Vec<Copied<'a>>,
    /// The versions that are read for anything but a change to their own variable.
    pub reads: Vec<usize>,
    /// For a version that `x += 1` or `x: x * 2` makes, the versions that it is computed from.
    pub derived_from: FxHashMap<usize, Vec<usize>>,
    escapes: Vec<Escape<'a>>,
    /// By variable, the index in `copies` of the copy that the latest statement to set it has made.
    holds: Vec<Option<usize>>,
    /// The variable whose change is being walked, and the version that the change makes.
    changing: Option<(VarId, usize)>,
}

impl<'a> Survey<'a> {
    pub fn of(program: &'a hir::Program, function: &'a hir::Function, flow: &'a Flow) -> Self {
        let (copies, reads, derived_from, escapes) = Default::default();
        let holds = vec![None; function.vars.len()];
        let mut survey = Self {
            program,
            function,
            flow,
            copies,
            reads,
            derived_from,
            escapes,
            holds,
            changing: None,
        };
        // The variables of a REPL come in as parameters that are written nowhere, and are no copies.
        for (index, span) in function.param_spans.iter().enumerate() {
            if span.start < span.end {
                survey.hold(VarId(index), Origin::Parameter);
            }
        }
        survey.block(&function.body, Destination::Nowhere);
        survey.copies.retain(|copy| !copy.changes.is_empty());
        survey
    }

    /// The escapes that take a whole variable, or a part that holds something that is changed.
    /// After `memo[n]: v`, returning `memo[n]` does not keep the table.
    pub fn escapes(&self) -> impl Iterator<Item = &Escape<'a>> {
        let mut changed: FxHashMap<VarId, Vec<&[Expr]>> = FxHashMap::default();
        for copy in self.copies.iter().filter(|copy| matches!(copy.origin, Origin::Parameter)) {
            let containers = copy.changes.iter().filter_map(|change| change.container);
            changed.entry(copy.changes[0].root.var).or_default().extend(containers);
        }
        self.escapes.iter().filter(move |escape| {
            let leads_to = |container: &&[Expr]| {
                escape.steps.len() <= container.len()
                    && escape.steps.iter().zip(*container).all(|(a, b)| may_be_same_step(a, b))
            };
            escape.steps.is_empty()
                || changed.get(&escape.var).is_some_and(|all| all.iter().any(leads_to))
        })
    }

    fn hold(&mut self, var: VarId, origin: Origin<'a>) {
        // The variables of comprehensions, and those that the source cannot name, end in `'`.
        if !self.flow.is_inout[var.0] && !self.function.vars[var.0].ends_with('\'') {
            self.holds[var.0] = Some(self.copies.len());
            self.copies.push(Copied { origin, changes: Vec::new() });
        }
    }

    /// `result` is where the value of a comprehension goes, if the block is one.
    fn block(&mut self, block: &'a Block, result: Destination) {
        block.iter().for_each(|stmt| self.stmt(stmt, result));
    }

    fn stmt(&mut self, stmt: &'a Stmt, result: Destination) {
        match &stmt.kind {
            StmtKind::Assign(place, value) => self.assignment(place, value, false),
            StmtKind::Update { read, place, link } => {
                self.assignment(place, &link.operand, true);
                let versions = &self.flow.accesses;
                if versions[read.id] != versions[place.root.id] {
                    self.derived_from
                        .entry(versions[place.root.id])
                        .or_default()
                        .push(versions[read.id]);
                }
            }
            StmtKind::Eval(call) => self.call(call, Destination::Nowhere, false),
            StmtKind::If(arms, otherwise) => {
                for (condition, body) in arms {
                    self.expr(condition, Destination::Nowhere);
                    self.block(body, result);
                }
                self.block(otherwise, result);
            }
            StmtKind::While(condition, body) => {
                self.loop_condition(condition);
                self.block(body, result);
            }
            StmtKind::Match(subject, arms) => {
                // The names in the patterns store parts of it.
                self.expr(subject, Destination::Kept);
                for arm in arms {
                    for pattern in &arm.patterns {
                        if let PatternKind::Case(_, Some(names)) = &pattern.kind {
                            names
                                .iter()
                                .flatten()
                                .for_each(|name| self.hold(name.var, Origin::Pattern(name.span)));
                        }
                    }
                    self.block(&arm.body, result);
                }
            }
            StmtKind::For(each) => self.for_loop(each, result),
            StmtKind::ForInOut { list, body, .. } => {
                self.change_in_place(list, &list.steps, true, |_| {});
                self.block(body, result);
            }
            StmtKind::Return(value) => {
                value.iter().for_each(|value| self.expr(value, Destination::Kept))
            }
            StmtKind::Trivia(_) | StmtKind::Define(_) => {}
            StmtKind::Break | StmtKind::Continue | StmtKind::Restart => {}
        }
    }

    /// Walks the condition of a `while`. The `len(row)` in `i < len(row)` is not a use of `row`,
    /// since it would make every change in the loop look used.
    fn loop_condition(&mut self, condition: &'a Expr) {
        match &condition.kind {
            ExprKind::Chain(..) => {
                condition.for_each_operand(&mut |part| self.loop_condition(part))
            }
            ExprKind::Builtin(builtin, _, args)
                if *builtin == &crate::builtins::collections::LEN
                    && matches!(args[0].kind, ExprKind::Var(_)) => {}
            _ => self.expr(condition, Destination::Nowhere),
        }
    }

    fn for_loop(&mut self, each: &'a Loop, result: Destination) {
        self.expr(&each.source, if each.is_comprehension { result } else { Destination::Nowhere });
        // For a pattern such as `(i, line)`, the body starts by unpacking the loop's variable.
        let is_unpacking = |stmt: &&Stmt| match &stmt.kind {
            StmtKind::Assign(_, value) | StmtKind::Eval(value) => {
                matches!(value.kind, ExprKind::Part { .. } | ExprKind::CheckParts(..))
            }
            _ => false,
        };
        let (unpacking, body) =
            each.body.split_at(each.body.iter().take_while(is_unpacking).count());
        let mut variables = vec![each.variable.var];
        for stmt in unpacking {
            if let StmtKind::Assign(place, _) = &stmt.kind {
                variables.push(place.root.var);
            }
        }
        variables.iter().for_each(|&var| self.hold(var, Origin::Loop(each)));
        body.iter().for_each(|stmt| self.stmt(stmt, result));
        variables.iter().for_each(|var| self.holds[var.0] = None);
    }

    /// `is_update` tells `place += value` from `place: value`.
    fn assignment(&mut self, place: &'a Place, value: &'a Expr, is_update: bool) {
        let root = place.root;
        if let Some((_, container)) = place.steps.split_last() {
            return self.change_in_place(place, container, false, |survey| {
                survey.expr(value, Destination::Kept)
            });
        } else if self.flow.is_inout[root.var.0] {
            return self.expr(value, Destination::Kept);
        }
        let version = self.flow.accesses[root.id];
        self.while_changing(Some((root.var, version)), |survey| {
            survey.expr(value, Destination::Kept)
        });
        let copy = self.holds[root.var.0].map(|copy| &mut self.copies[copy]);
        match (copy, path_of(value)) {
            (Some(copy), _) if is_update || matches!(copy.origin, Origin::Loop(_)) => {
                if matches!(copy.origin, Origin::Loop(_) | Origin::Parameter) {
                    copy.changes.push(Change { root, version, container: None });
                }
            }
            (_, Some(_)) if !is_update => self.hold(root.var, Origin::Assignment(value.span)),
            _ => self.holds[root.var.0] = None,
        }
    }

    /// Records a change to the `container` in a place. `is_read` says whether the change also takes
    /// something out of it, as `x: pop(xs)` does.
    fn change_in_place(
        &mut self,
        place: &'a Place,
        container: &'a [Expr],
        is_read: bool,
        operands: impl FnOnce(&mut Self),
    ) {
        let (root, version) = (place.root, self.flow.after_change[&place.root.id]);
        self.while_changing((!is_read).then_some((root.var, version)), |survey| {
            place.steps.iter().for_each(|step| survey.expr(step, Destination::Nowhere));
            operands(survey);
        });
        self.reads.extend(is_read.then_some(self.flow.accesses[root.id]));
        if let Some(copy) = self.holds[root.var.0].map(|copy| &mut self.copies[copy]) {
            // A local copy may have been made just so that something can be taken out of it.
            if is_read && matches!(copy.origin, Origin::Assignment(_) | Origin::Pattern(_)) {
                self.reads.push(version);
            }
            copy.changes.push(Change { root, version, container: Some(container) });
        }
    }

    fn while_changing(&mut self, changing: Option<(VarId, usize)>, walk: impl FnOnce(&mut Self)) {
        let outer = std::mem::replace(&mut self.changing, changing);
        walk(self);
        self.changing = outer;
    }

    /// Walks an expression that may change its operands. `is_used` is false for a statement.
    fn call(&mut self, call: &'a Expr, destination: Destination, is_used: bool) {
        match &call.kind {
            ExprKind::Change(_, place, args) => {
                self.change_in_place(place, &place.steps, is_used, |survey| {
                    args.iter().for_each(|arg| survey.expr(arg, Destination::Kept))
                });
            }
            ExprKind::Call(callee, args) => {
                let can_store = self.program.functions[callee.0].inout.contains(&true);
                for (index, arg) in args.iter().enumerate() {
                    match &arg.kind {
                        ExprKind::InOut(place) => {
                            self.change_in_place(place, &place.steps, is_used, |_| {})
                        }
                        _ if can_store || destination != Destination::Nowhere => {
                            self.expr(arg, Destination::Parameter(callee.0, index))
                        }
                        _ => self.expr(arg, Destination::Nowhere),
                    }
                }
            }
            _ => self.expr(call, destination),
        }
    }

    fn expr(&mut self, expr: &'a Expr, destination: Destination) {
        if let Some((root, steps)) = path_of(expr) {
            steps.iter().for_each(|step| self.expr(step, Destination::Nowhere));
            return self.read(root, steps, destination);
        }
        let holds_operands = match &expr.kind {
            ExprKind::Change(..) | ExprKind::Call(..) => return self.call(expr, destination, true),
            ExprKind::Computed(block, result) => {
                self.block(block, destination);
                return self.read(*result, Vec::new(), destination);
            }
            ExprKind::Builtin(builtin, ..) => can_hold_operands(builtin),
            ExprKind::Chain(_, links) => {
                links.iter().all(|link| matches!(link.operator, Operator::Arith(..)))
            }
            ExprKind::Print(_) | ExprKind::Not(_) | ExprKind::Negate(..) | ExprKind::Index(..) => {
                false
            }
            // Literals of lists, records and the like hold their operands.
            _ => true,
        };
        let destination = if holds_operands { destination } else { Destination::Nowhere };
        expr.for_each_operand(&mut |operand| self.expr(operand, destination));
    }

    fn read(&mut self, root: Access, steps: Vec<&'a Expr>, destination: Destination) {
        let version = self.flow.accesses[root.id];
        if let Some((_, changed)) = self.changing.filter(|(var, _)| *var == root.var) {
            return self.derived_from.entry(changed).or_default().push(version);
        }
        self.reads.push(version);
        let through = match destination {
            _ if root.var.0 >= self.function.params.len() => return,
            Destination::Nowhere => return,
            Destination::Kept => None,
            Destination::Parameter(function, param) => Some((function, param)),
        };
        self.escapes.push(Escape { var: root.var, steps, version, through });
    }
}

/// The variable and the steps of an expression such as `orders[i].lines`.
pub fn path_of(expr: &Expr) -> Option<(Access, Vec<&Expr>)> {
    match &expr.kind {
        ExprKind::Var(access) => Some((*access, Vec::new())),
        ExprKind::Index(base, step) => path_of(base).map(|(root, mut steps)| {
            steps.push(step);
            (root, steps)
        }),
        _ => None,
    }
}

fn may_be_same_step(a: &Expr, b: &Expr) -> bool {
    match (&a.kind, &b.kind) {
        (ExprKind::FieldName(a) | ExprKind::Str(a), ExprKind::FieldName(b) | ExprKind::Str(b)) => {
            a == b
        }
        _ => true,
    }
}

/// Whether the result may be a whole collection in another form, as those of `sorted` and `join`
/// are, and those of `len` and `get` are not.
fn can_hold_operands(builtin: &Builtin) -> bool {
    builtin.overloads.iter().any(|overload| match overload.result {
        Pattern::First | Pattern::FirstAsGiven => matches!(overload.pattern(0), Pattern::List(_)),
        result => {
            matches!(result, Pattern::List(_) | Pattern::Map | Pattern::Groups | Pattern::Str)
        }
    })
}
