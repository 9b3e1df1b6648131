//! Gives a name to a value that a test has shown not to be `None`, so that codegen can spell the
//! test as `if let`, `let else` or `while let`.
//!
//! ```text
//! before                             after
//! if not is_null(node.left) {        if not is_null(node.left) {
//!     print(unwrap(node.left).x)         left = unwrap(node.left)
//! }                                      print(left.x)
//!                                    }
//! ```
//!
//! The name stands for the value from the start of the block in which the test holds, up to the
//! first statement that may give the tested place another value. If that stretch changes the value
//! in place, the name is a mutable borrow, and the stretch must not reach the place in any other
//! way. Whatever is not given a name keeps its `Unwrap`, which is right as it is.

use crate::ir::{
    self, Block, DeclaredType, Expr, ExprKind, Function, Local, LocalId, Mode, Op, Pattern, Stmt,
};

/// How many statements of a block are searched for uses. The limit keeps the pass linear.
const MAX_STRETCH: usize = 200;

pub fn run(function: &mut Function, types: &[DeclaredType]) {
    let mut has_unwraps = false;
    ir::walk_exprs(&function.body, &mut |expr| {
        has_unwraps |= matches!(expr.as_op(), Some((Op::Unwrap | Op::RequireSet(_), _)))
    });
    if has_unwraps {
        Binder { locals: &mut function.locals, types }.block(&mut function.body, true);
    }
}

struct Binder<'a> {
    locals: &'a mut Vec<Local>,
    types: &'a [DeclaredType],
}

impl Binder<'_> {
    fn block(&mut self, stmts: &mut Block, is_outermost: bool) {
        // Whether nothing runs after these last statements of the block.
        let is_end = |rest: &[Stmt]| is_outermost && rest.len() <= MAX_STRETCH || returns(rest);
        let mut index = 0;
        while index < stmts.len() {
            split_dependent_tests(stmts, index);
            if default_for_none(&stmts[index]).is_some() && is_end(&stmts[index + 1..]) {
                self.bind_default(&mut stmts[index..]);
            }
            self.bind_assigned(stmts, index);
            // After `if x == None { return }`, the test holds for the rest of this block.
            if let Stmt::If(arms, otherwise) = &stmts[index]
                && let [(condition, body)] = arms.as_slice()
                && otherwise.is_empty()
                && ir::diverges(body)
            {
                let mut places = tested(condition, false);
                let ends_function = !places.is_empty() && is_end(&stmts[index + 1..]);
                self.bind_all(&mut places, stmts, index + 1, ends_function);
            }
            match &mut stmts[index] {
                Stmt::If(arms, otherwise) => {
                    // The arms after a test for `None` become an `if` of their own, where it has failed.
                    let fails_for_none = |(at, (condition, _)): (usize, &(Expr, Block))| {
                        at + 1 < arms.len() && !tested(condition, false).is_empty()
                    };
                    if let Some(at) =
                        arms.iter().enumerate().take(MAX_STRETCH).position(fails_for_none)
                    {
                        *otherwise =
                            vec![Stmt::If(arms.split_off(at + 1), std::mem::take(otherwise))];
                    }
                    for (condition, body) in arms.iter_mut() {
                        self.bind_in_branch(tested(condition, true), body);
                    }
                    let failed = arms
                        .last()
                        .map(|(condition, _)| tested(condition, false))
                        .unwrap_or_default();
                    self.bind_in_branch(failed, otherwise);
                }
                Stmt::While(Some(condition), body) => {
                    self.bind_all(&mut tested(condition, true), body, 0, false)
                }
                Stmt::Match(subject, arms)
                    if subject.is_plain_part()
                        && arms.iter().any(|arm| arm.patterns.contains(&Pattern::None)) =>
                {
                    let rest = arms.iter_mut().filter(|arm| arm.patterns.is_empty());
                    rest.for_each(|arm| {
                        self.bind_all(&mut [subject.clone()], &mut arm.body, 0, false)
                    });
                }
                Stmt::For(each) if each.source.is(&Op::BorrowMut) => {
                    if let Some(borrow) = self.borrow_unwrapped_owner(each) {
                        stmts.insert(index, borrow);
                        continue;
                    }
                }
                _ => {}
            }
            stmts[index].blocks_mut().for_each(|inner| self.block(inner, false));
            if let Stmt::If(arms, otherwise) = &mut stmts[index]
                && let [Stmt::If(more, rest)] = otherwise.as_mut_slice()
            {
                arms.append(more);
                *otherwise = std::mem::take(rest);
            }
            index += 1;
        }
    }

    /// Names each of the places, from the statement `start` on. `ends_function` says that nothing runs
    /// after the block.
    fn bind_all(
        &mut self,
        places: &mut [Expr],
        stmts: &mut Block,
        mut start: usize,
        ends_function: bool,
    ) {
        for index in 0..places.len() {
            let (place, later) = places[index..].split_at_mut(1);
            if let Some(name) = self.bind(&place[0], stmts, start, ends_function) {
                later.iter_mut().for_each(|other| rename(other, &place[0], name));
                start += 1;
            }
        }
    }

    fn bind(
        &mut self,
        place: &Expr,
        stmts: &mut Block,
        start: usize,
        ends_function: bool,
    ) -> Option<LocalId> {
        let (root, ty) = (place.root()?, place.ty.without_null().clone());
        let rest = &mut stmts[start..];
        let limit = rest.len().min(MAX_STRETCH);
        let replaced_at = rest[..limit].iter().position(|stmt| may_replace(stmt, place));
        // A plain assignment reads before it writes, so it can still use the name.
        let reads_first = |at: &usize| is_plain_assignment(&rest[*at]);
        let ends_in_branches = |at: &usize| replaces_last_in_branches(&rest[*at], place);
        let end = replaced_at
            .map_or(limit, |at| at + usize::from(reads_first(&at) || ends_in_branches(&at)));
        let mut last = rest[..end].iter().rposition(|stmt| {
            count(std::slice::from_ref(stmt), &|part| unwraps(part, place)) > 0
        })?;
        let is_changed = count(&rest[..=last], &|part| {
            part.changed_place().is_some_and(|changed| passes_through(changed, place))
        }) > 0;
        // A variable whose value is not needed after the stretch can give it up, and needs no borrow.
        let is_dead_after = match replaced_at {
            Some(at) => {
                matches!(rest[at], Stmt::Assign(..)) && reads_first(&at) && !jumps(&rest[..at])
            }
            None => ends_function,
        };
        let is_given_up = is_changed
            && is_dead_after
            && place.as_local().is_some()
            && self.locals[root.0].usage.mode == Mode::Owned;
        if is_given_up {
            last = end - 1;
        }

        // The variable's own name would hide it from the statement that moves it on.
        let is_renewed = place.as_local().is_some() && replaced_at.is_some();
        let name = LocalId(self.locals.len());
        let mut renamed = rest[..=last].to_vec();
        ir::walk_mut(&mut renamed, &mut |stmt| {
            stmt.exprs_mut().for_each(|expr| rename(expr, place, name))
        });
        let mut value = Expr::op(Op::Unwrap, vec![place.clone()], ty.clone(), place.span);
        let mut local = Local {
            name: if is_renewed { "current".to_owned() } else { self.name_for(place) },
            ty: ty.clone(),
            ..Local::default()
        };
        if is_given_up {
            let mut wrap = |part: &mut Expr| {
                if part.as_local() == Some(root) {
                    *part = Expr::op(
                        Op::Some,
                        vec![Expr::local(name, ty.clone(), part.span)],
                        part.ty.clone(),
                        part.span,
                    );
                }
            };
            ir::walk_mut(&mut renamed, &mut |stmt| {
                stmt.exprs_mut().for_each(|expr| expr.rewrite(&mut wrap))
            });
        } else if is_changed {
            let mut is_reached = false;
            ir::walk(&renamed, &mut |stmt| {
                is_reached |= read_exprs(stmt, place).any(|expr| expr.overlaps(place))
            });
            if is_reached {
                return None;
            }
            (value, local.usage.mode) =
                (Expr::op(Op::BorrowMut, vec![value], ty, place.span), Mode::BorrowedMut);
        } else {
            let disturbs = |changed: &Expr| changed.overlaps(place) && !holds(changed, place);
            local.ends_before_replacement = !ty.is_copy()
                && count(&renamed, &|part| part.changed_place().is_some_and(disturbs)) == 0;
        }
        self.locals.push(local);
        stmts.splice(start..=start + last, [Stmt::Assign(name, value)].into_iter().chain(renamed));
        Some(name)
    }

    /// For `for inout x in p.xs`, where `p` has to be unwrapped and the body uses its other fields,
    /// borrows `p` once ahead of the loop. Rust sees that two fields are apart only through one borrow.
    fn borrow_unwrapped_owner(&mut self, each: &mut ir::For) -> Option<Stmt> {
        let list = &each.source.args()[0];
        let steps: Vec<&Expr> = std::iter::successors(Some(list), |place| place.base()).collect();
        let unwrap = (*steps.iter().rfind(|step| {
            step.base().is_some() && !matches!(step.as_op(), Some((Op::Field(_), _)))
        })?)
        .clone();
        let (place, name) = (
            unwrap.base().filter(|place| unwraps(&unwrap, place))?.clone(),
            LocalId(self.locals.len()),
        );
        if count(&each.body, &|part| unwraps(part, &place)) == 0 {
            return None;
        }
        let mut local =
            Local { name: self.name_for(&place), ty: unwrap.ty.clone(), ..Local::default() };
        local.usage.mode = Mode::BorrowedMut;
        self.locals.push(local);
        rename(&mut each.source, &place, name);
        ir::walk_mut(&mut each.body, &mut |stmt| {
            stmt.exprs_mut().for_each(|expr| rename(expr, &place, name))
        });
        let (ty, span) = (unwrap.ty.clone(), unwrap.span);
        Some(Stmt::Assign(name, Expr::op(Op::BorrowMut, vec![unwrap], ty, span)))
    }

    /// Turns `if x == None { x = v }` into `y = x ?? v`, if all that follows only unwraps `x`.
    fn bind_default(&mut self, stmts: &mut [Stmt]) {
        let [first, rest @ ..] = stmts else { return };
        let Some((place, default)) = default_for_none(first) else { return };
        let is_only_unwrapped = count(rest, &|part| part.is_same_as(place))
            == count(rest, &|part| unwraps(part, place));
        if is_only_unwrapped
            && !rest.iter().any(|stmt| may_replace(stmt, place))
            && !default.overlaps(place)
        {
            let name = LocalId(self.locals.len());
            self.locals.push(Local {
                name: self.name_for(place),
                ty: default.ty.clone(),
                ..Local::default()
            });
            ir::walk_mut(rest, &mut |stmt| {
                stmt.exprs_mut().for_each(|expr| rename(expr, place, name))
            });
            let ty = self.locals[name.0].ty.clone();
            *first = Stmt::Assign(
                name,
                Expr::op(Op::Coalesce, vec![place.clone(), default.clone()], ty, place.span),
            );
        }
    }

    /// Turns `x = Some(v)` into `y = v; x = Some(y)`, if `v` is `Copy` and what follows unwraps `x`.
    fn bind_assigned(&mut self, stmts: &mut Block, index: usize) {
        let (place, value) = match &stmts[index] {
            Stmt::Assign(local, value) => {
                (Expr::local(*local, value.ty.clone(), value.span), value)
            }
            Stmt::Eval(store) if store.is(&Op::Store) => {
                (store.args()[1].clone(), &store.args()[0])
            }
            _ => return,
        };
        let is_candidate = matches!(place.ty, ir::Type::Nullable(_))
            && place.ty.is_copy()
            && place.as_field_path().is_some();
        if !is_candidate || !value.is(&Op::Some) {
            return;
        }
        let Some(name) = self.bind(&place, stmts, index + 1, false) else { return };
        if self.locals[name.0].usage.mode == Mode::BorrowedMut {
            return;
        } else if place.as_local().is_some() {
            "current".clone_into(&mut self.locals[name.0].name);
        }
        let Some(first) = stmts[index].exprs_mut().next() else { return };
        let some = if first.is(&Op::Store) { &mut first.args_mut()[0] } else { first };
        let read = Expr::local(name, place.ty.without_null().clone(), some.span);
        let value = some.args_mut()[0].take();
        *some = Expr::op(Op::Some, vec![read], place.ty.clone(), place.span);
        stmts.remove(index + 1);
        stmts.insert(index, Stmt::Assign(name, value));
    }

    fn bind_in_branch(&mut self, mut places: Vec<Expr>, body: &mut Block) {
        let ends_function = !places.is_empty() && returns(body);
        self.bind_all(&mut places, body, 0, ends_function);
    }

    fn name_for(&self, place: &Expr) -> String {
        place.last_name(self.locals, self.types).to_owned()
    }
}

/// Splits the condition `a != None and a.next != None` of a statement in two, where that takes no
/// copy of a long block. One pattern cannot make both tests, as the second needs the name from the first.
fn split_dependent_tests(stmts: &mut Block, index: usize) {
    let split = |condition: &Expr, outcome: bool| {
        let op = if outcome { Op::And } else { Op::Or };
        let operands = condition.chain_of(&op);
        let is_dependent = |test: &&Expr| {
            test.rules_out_none(outcome)
                .is_some_and(|place| place.is_plain_part() && place.as_field_path().is_none())
        };
        let (first, second) = operands.split_at(1 + operands[1..].iter().position(is_dependent)?);
        let join = |operands: &[&Expr]| {
            operands.iter().map(|&operand| operand.clone()).reduce(|left, right| {
                Expr::op(op.clone(), vec![left, right], ir::Type::Bool, condition.span)
            })
        };
        join(first).zip(join(second))
    };
    match &mut stmts[index] {
        Stmt::If(arms, otherwise) if otherwise.is_empty() => {
            let is_single = arms.len() == 1;
            let Some((condition, body)) = arms.last_mut() else { return };
            if let Some((first, second)) = split(condition, true) {
                (*condition, *body) = (first, vec![Stmt::If(vec![(second, std::mem::take(body))], Vec::new())]);
            } else if let Some((first, second)) = split(condition, false).filter(|_| is_single && matches!(body.as_slice(), [only] if only.diverges() && only.blocks().count() == 0)) {
                *condition = first;
                let again = Stmt::If(vec![(second, body.clone())], Vec::new());
                stmts.insert(index + 1, again);
            }
        }
        Stmt::While(Some(condition), body) => {
            if let Some((first, second)) = split(condition, true) {
                let fails = second
                    .chain_of(&Op::And)
                    .into_iter()
                    .map(|test| super::simplify::negated(test.clone()));
                body.splice(
                    ..0,
                    fails.map(|fails| Stmt::If(vec![(fails, vec![Stmt::Break])], Vec::new())),
                );
                *condition = first;
            }
        }
        _ => {}
    }
}

/// The variable and the value, if the statement is `if x == None { x = v }`.
fn default_for_none(stmt: &Stmt) -> Option<(&Expr, &Expr)> {
    let Stmt::If(arms, otherwise) = stmt else { return None };
    let ([(test, body)], []) = (arms.as_slice(), otherwise.as_slice()) else { return None };
    let ([Stmt::Assign(local, value)], place) = (body.as_slice(), test.rules_out_none(false)?)
    else {
        return None;
    };
    (place.as_local() == Some(*local) && !place.ty.is_dyn())
        .then_some((place, &value.operands_of(&Op::Some)?[0]))
}

/// Whether every path through the block leaves the function.
fn returns(stmts: &[Stmt]) -> bool {
    stmts.len() <= MAX_STRETCH && ir::diverges(stmts) && !jumps(stmts)
}

fn jumps(stmts: &[Stmt]) -> bool {
    let mut jumps = false;
    ir::walk(stmts, &mut |stmt| jumps |= matches!(stmt, Stmt::Break | Stmt::Continue));
    jumps
}

/// The places that are not `None` if the condition has this outcome, in the order of their tests.
fn tested(condition: &Expr, outcome: bool) -> Vec<Expr> {
    let tests = condition.chain_of(if outcome { &Op::And } else { &Op::Or });
    let places = tests.into_iter().filter_map(|test| test.rules_out_none(outcome));
    places
        .filter(|place| place.is_plain_part() && !condition.effects.mutates_local)
        .cloned()
        .collect()
}

/// Whether the statement reads all that it needs before it writes its target.
fn is_plain_assignment(stmt: &Stmt) -> bool {
    if let Stmt::Eval(store) = stmt
        && let Some([value, target]) = store.operands_of(&Op::Store)
    {
        (!value.effects.mutates_local || value.is(&Op::Take)) && target.is_plain_part()
    } else {
        matches!(stmt, Stmt::Assign(_, value) if !value.effects.mutates_local)
    }
}

/// The expressions of a statement, leaving out a target that holds the place. That is written only
/// after they have run.
fn read_exprs<'a>(stmt: &'a Stmt, place: &'a Expr) -> impl Iterator<Item = &'a Expr> {
    stmt.exprs().map(|expr| match expr.operands_of(&Op::Store) {
        Some([value, target]) if holds(target, place) => value,
        _ => expr,
    })
}

/// Whether the statement is an `if` or a `match` in which nothing follows a write to the place, as
/// in `if c { node = node.left } else { node = node.right }`.
fn replaces_last_in_branches(stmt: &Stmt, place: &Expr) -> bool {
    let is_last = |block: &Block| {
        let Some(at) = block.iter().position(|stmt| may_replace(stmt, place)) else { return true };
        (is_plain_assignment(&block[at]) || replaces_last_in_branches(&block[at], place))
            && count(&block[at + 1..], &|part| unwraps(part, place)) == 0
    };
    matches!(stmt, Stmt::If(..) | Stmt::Match(..))
        && !stmt.exprs().any(|expr| expr.effects.mutates_local)
        && stmt.blocks().all(is_last)
}

/// Whether the statement may write the place itself, or something that holds it.
fn may_replace(stmt: &Stmt, place: &Expr) -> bool {
    let stmts = std::slice::from_ref(stmt);
    let holds_place = |changed: &Expr| holds(changed, place);
    let mut is_assigned = false;
    ir::walk(stmts, &mut |stmt| {
        is_assigned |= stmt.target().is_some() && stmt.target() == place.root()
    });
    is_assigned || count(stmts, &|part| part.changed_place().is_some_and(holds_place)) > 0
}

/// Whether `place` is `holder` or a part of it.
fn holds(holder: &Expr, place: &Expr) -> bool {
    std::iter::successors(Some(place), |place| place.base()).any(|whole| whole.is_same_as(holder))
}

fn count(stmts: &[Stmt], test: &dyn Fn(&Expr) -> bool) -> usize {
    let mut count = 0;
    ir::walk_exprs(stmts, &mut |part| count += usize::from(test(part)));
    count
}

fn unwraps(expr: &Expr, place: &Expr) -> bool {
    matches!(expr.as_op(), Some((Op::Unwrap | Op::RequireSet(_), [value])) if value.is_same_as(place))
}

fn passes_through(changed: &Expr, place: &Expr) -> bool {
    std::iter::successors(Some(changed), |part| part.base()).any(|part| unwraps(part, place))
}

fn rename(expr: &mut Expr, place: &Expr, name: LocalId) {
    if unwraps(expr, place) {
        *expr = Expr::local(name, expr.ty.clone(), expr.span);
    } else if let ExprKind::Op(_, args) = &mut expr.kind {
        args.iter_mut().for_each(|arg| rename(arg, place, name));
    }
}
