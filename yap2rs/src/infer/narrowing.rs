//! Tracks where a test has ruled `None` out, and checks for it everywhere else.
//!
//! ```text
//! if node.left != None:             if not is_null(node.left):
//!     print node.left.value    =>       print(unwrap(node.left).value)
//! print node.right.value            print(unwrap!(node.right).value)        with a warning
//! ```
//!
//! The builder keeps the *paths* that are known not to be `None` at the point that it has reached.
//! A path is a variable or a constant, and the fields that lead into it. A write to a path, or to
//! one that holds it, ends that knowledge, and a loop ends it for all that its body writes.
//!
//! An unchecked `Unwrap` must never meet `None`, so where this is unsure it forgets.

use super::builder::Builder;
use crate::diagnostic::{Code, Diagnostic};
use crate::hir::{self, Compare, ConstantId, Kinds, Link, Operator, Type, VarId, Write};
use crate::ir::{self, Block, Expr, ExprKind, Op};

#[derive(Clone, PartialEq)]
pub struct Path {
    root: Root,
    /// The name of each field, or the number of each part of a tuple.
    steps: Vec<String>,
}

#[derive(Clone, Copy, PartialEq)]
enum Root {
    Variable(VarId),
    Constant(ConstantId),
}

impl Path {
    pub fn of_variable(var: VarId) -> Self {
        Self { root: Root::Variable(var), steps: Vec::new() }
    }

    pub fn of(expr: &hir::Expr) -> Option<Self> {
        if let hir::ExprKind::Index(base, index) = &expr.kind {
            Self::of(base)?.then(index)
        } else if let hir::ExprKind::Constant(id) = expr.kind {
            Some(Self { root: Root::Constant(id), steps: Vec::new() })
        } else if let hir::ExprKind::Var(access) = expr.kind {
            Some(Self::of_variable(access.var))
        } else {
            None
        }
    }

    /// The path of the first `count` steps of a target.
    pub fn of_place(place: &hir::Place, count: usize) -> Option<Self> {
        place.steps[..count].iter().try_fold(Self::of_variable(place.root.var), Self::then)
    }

    fn then(mut self, step: &hir::Expr) -> Option<Self> {
        self.steps.push(match &step.kind {
            hir::ExprKind::FieldName(name) => name.clone(),
            hir::ExprKind::Int(index) | hir::ExprKind::Hex(index) => index.to_string(),
            _ => return None,
        });
        Some(self)
    }

    fn holds(&self, other: &Self) -> bool {
        self.root == other.root && other.steps.starts_with(&self.steps)
    }
}

/// What is known at the end of each branch that can reach the code after it.
#[derive(Default)]
pub struct Branches {
    known_in_all: Option<Vec<Path>>,
}

impl Builder<'_, '_> {
    /// Builds one of several alternative blocks, in which the `ruled_out` paths are not `None` either.
    pub(super) fn branch<T>(
        &mut self,
        branches: &mut Branches,
        ruled_out: Vec<Path>,
        build: impl FnOnce(&mut Self) -> T,
    ) -> (T, Block) {
        let before = self.not_none.clone();
        self.rule_out_none(ruled_out);
        let (result, mut block) = self.capture_statements(build);
        ir::prune(&mut block);
        let after = std::mem::replace(&mut self.not_none, before);
        if !ir::diverges(&block) {
            branches
                .known_in_all
                .get_or_insert_with(|| after.clone())
                .retain(|path| after.contains(path));
        }
        (result, block)
    }

    /// Continues after the branches, with what holds at the end of all of them.
    pub(super) fn rejoin(&mut self, branches: Branches) {
        if let Some(known) = branches.known_in_all {
            self.not_none = known;
        }
    }

    pub(super) fn rule_out_none(&mut self, paths: impl IntoIterator<Item = Path>) {
        for path in paths {
            if !self.not_none.contains(&path) {
                self.not_none.push(path);
            }
        }
    }

    /// The paths that are not `None` just after the condition has had this outcome.
    pub(super) fn ruled_out_by(&self, condition: &hir::Expr, outcome: bool) -> Vec<Path> {
        let mut paths = Vec::new();
        tested_paths(condition, outcome, &mut paths);
        if !paths.is_empty() {
            condition
                .for_each_write(&mut |write| forget(&mut paths, write, self.inference.program));
        }
        paths
    }

    pub(super) fn note_write(&mut self, write: Write<'_>) {
        forget(&mut self.not_none, write, self.inference.program);
    }

    /// Forgets what a loop may undo before it comes round again.
    pub(super) fn enter_loop(&mut self, condition: Option<&hir::Expr>, body: &hir::Block) {
        if !self.not_none.is_empty() {
            condition.into_iter().for_each(|condition| {
                condition.for_each_write(&mut |write| self.note_write(write))
            });
            hir::for_each_write(body, &mut |write| self.note_write(write));
        }
    }

    /// Takes `None` out of the type of a value that has just been read, if its path rules it out.
    pub(super) fn narrow(&mut self, value: Expr, path: impl FnOnce() -> Option<Path>) -> Expr {
        let is_ruled_out = !self.not_none.is_empty()
            && value.ty.kinds().meets(Kinds::NULL)
            && is_tracked(&value)
            && path().is_some_and(|path| self.not_none.contains(&path));
        if is_ruled_out { self.not_none_by_now(value) } else { value }
    }

    /// The value, which is known not to be `None`, in a type that says so.
    pub(super) fn not_none_by_now(&mut self, value: Expr) -> Expr {
        let span = value.span;
        match value.ty.clone() {
            ty if ty.kinds() == Kinds::NULL => {
                self.discard([value]);
                self.stop("unreachable".to_owned(), span)
            }
            Type::Nullable(inner) => Expr::op(Op::Unwrap, vec![value], (*inner).clone(), span),
            Type::Dyn(kinds) => Expr { ty: Type::Dyn(kinds.without(Kinds::NULL)), ..value },
            _ => value,
        }
    }

    /// Checks that a `T?` is not `None`, with a warning. A value that is always `None` is left for
    /// the caller to report.
    pub(super) fn require_not_none(&mut self, value: Expr) -> Expr {
        if !may_be_none(&value) {
            return value;
        }
        let (ty, span) = (value.ty.without_null().clone(), value.span);
        let diagnostic = Diagnostic::new(
            Code::MaybeNone,
            span,
            format!("this `{}` may be `None`, which is an error here", value.ty),
        );
        self.findings.push(diagnostic.help(match is_tracked(&value) {
            true => "test it first with `!= None`, or give a default with `??`",
            false => {
                "give a default with `??`, or set a variable to it and test that with `!= None`"
            }
        }));
        Expr::op(Op::Unwrap, vec![value], ty, span).checked()
    }

    /// The same for the operands that `is_required` picks. The checks run after all the operands.
    pub(super) fn require_operands(
        &mut self,
        operands: &mut [Expr],
        is_required: impl Fn(usize) -> bool,
    ) {
        let Some(first) =
            (0..operands.len()).find(|&index| is_required(index) && may_be_none(&operands[index]))
        else {
            return;
        };
        if let Some(last) = operands
            .iter()
            .rposition(|operand| operand.effects.has_side_effects)
            .filter(|&last| last > first)
        {
            operands[..=last].iter_mut().for_each(|operand| self.spill(operand));
        }
        for (_, operand) in operands.iter_mut().enumerate().filter(|(index, _)| is_required(*index))
        {
            *operand = self.require_not_none(operand.take());
        }
    }
}

fn may_be_none(value: &Expr) -> bool {
    matches!(value.ty, Type::Nullable(_)) && !value.ty.is_none()
}

/// Undoes [`Builder::narrow`], for a use that takes `None` too.
pub fn as_stored(mut value: Expr) -> Expr {
    if value.narrowed_value().is_some() { value.args_mut()[0].take() } else { value }
}

/// Whether a value's path is a reliable name for it. That of `m.key` is not, as `m[k]` may change it.
fn is_tracked(value: &Expr) -> bool {
    match &value.kind {
        ExprKind::Op(Op::Field(_), args) => {
            matches!(args[0].ty, Type::Declared(_) | Type::Tuple(_)) && is_tracked(&args[0])
        }
        ExprKind::Op(Op::Unwrap | Op::RequireSet(_), args) => is_tracked(&args[0]),
        kind => matches!(kind, ExprKind::Local(..) | ExprKind::Constant(_)),
    }
}

fn tested_paths(condition: &hir::Expr, outcome: bool, paths: &mut Vec<Path>) {
    if let hir::ExprKind::Not(operand) = &condition.kind {
        return tested_paths(operand, !outcome, paths);
    }
    let hir::ExprKind::Chain(first, links) = &condition.kind else { return };
    // Every operand has the outcome of the whole if `and` gives true, or `or` gives false.
    let (logic, compare) =
        if outcome { (Operator::And, Compare::Ne) } else { (Operator::Or, Compare::Eq) };
    if links.iter().all(|link| link.operator == logic) {
        tested_paths(first, outcome, paths);
        links.iter().for_each(|link| tested_paths(&link.operand, outcome, paths));
    } else if let [Link { operator, operand, .. }] = links.as_slice()
        && *operator == Operator::Compare(compare)
    {
        for (value, other) in [(&**first, operand), (operand, &**first)] {
            paths.extend(Path::of(value).filter(|_| matches!(other.kind, hir::ExprKind::None)));
        }
    }
}

/// Removes the paths that the write may set to `None`.
fn forget(paths: &mut Vec<Path>, write: Write<'_>, program: &hir::Program) {
    if paths.is_empty() {
        return;
    }
    // A step that is not a literal may still pick a part of a tuple, as `t[-0]` does.
    let longest = |place: &hir::Place| {
        (0..=place.steps.len())
            .rev()
            .find_map(|count| Some((Path::of_place(place, count)?, count < place.steps.len())))
    };
    let written = match write {
        Write::Bind(access) => Some((Path::of_variable(access.var), false)),
        Write::Assign(place) => longest(place),
        Write::Argument(place, callee, index) => {
            let param = program.functions[callee.0].params[index].as_ref();
            longest(place).map(|(path, is_inside)| {
                (path, is_inside || param.is_some_and(|ty| !ty.kinds().meets(Kinds::NULL)))
            })
        }
        Write::Elements(_) => None,
    };
    if let Some((written, keeps_itself)) = written {
        paths.retain(|path| !written.holds(path) || keeps_itself && *path == written);
    }
}
