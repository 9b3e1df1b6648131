//! Finds the int arithmetic that cannot overflow, and the indices that cannot be out of range.
//!
//! ```text
//! before                                     after
//! for i in 1..len(xs) {                      for i in 1..len(xs) {
//!     item!(xs, i.wrapping_sub(1))               xs[i - 1]
//! }                                          }
//! ```
//!
//! It works out an interval for each int, from literals, lengths, the bounds of loops and locals
//! that are set once. An interval may also be bounded by the length of a list, as long as nothing
//! in the loop can shorten or replace that list. Where it knows nothing, the checks stay.

use crate::builtins::collections::LEN;
use crate::ir::{
    self, Arith, Compare, Expr, ExprKind, Function, LocalId, Op, Stmt, Type, UseIndex,
};

/// No string or collection in memory is longer than this.
const MAX_LENGTH: i128 = 1 << 56;

#[derive(Clone, Copy)]
struct Interval {
    least: i128,
    most: i128,
    /// It is at most the length of this list plus this amount.
    near_length: Option<(LocalId, i128)>,
}

impl Interval {
    const ANY: Self = Self::between(i64::MIN as i128, i64::MAX as i128);

    const fn between(least: i128, most: i128) -> Self {
        Self { least, most, near_length: None }
    }

    fn fits(self) -> bool {
        self.least >= Self::ANY.least && self.most <= Self::ANY.most
    }

    fn plus(self, other: Self) -> Self {
        let near_length = self.near_length.map(|(list, excess)| (list, excess + other.most));
        Self { least: self.least + other.least, most: self.most + other.most, near_length }
    }

    fn negated(self) -> Self {
        Self::between(-self.most, -self.least)
    }

    fn times(self, other: Self) -> Self {
        let mut corners =
            [self.least, self.most].map(|a| [a * other.least, a * other.most]).concat();
        corners.sort_unstable();
        Self::between(corners[0], corners[3])
    }

    /// What is known of the quotient, or of the remainder, for a divisor of at least 1.
    fn divided(self, arith: Arith, divisor: Self) -> Self {
        let most =
            if arith == Arith::Rem { divisor.most - 1 } else { self.most.max(0) / divisor.least };
        let least = if arith == Arith::Rem { -most } else { self.least / divisor.least };
        Self::between(if self.least >= 0 { 0 } else { least }, most)
    }
}

pub fn run(function: &mut Function) {
    let uses = UseIndex::of(function);
    let mut writes: Vec<usize> = uses.locals.iter().map(|uses| uses.writes.len()).collect();
    function.params.iter().for_each(|param| writes[param.0] += 1);
    // A loop's variable that is assigned as well has two values.
    ir::walk(&function.body, &mut |stmt| {
        if let Stmt::For(each) = stmt {
            writes[each.local.0] += 1;
        }
    });
    let mut is_fixed = vec![false; writes.len()];
    function
        .params
        .iter()
        .for_each(|&param| is_fixed[param.0] = keeps_length(&function.body, param));
    Prover { intervals: vec![Interval::ANY; writes.len()], writes, is_fixed }
        .block(&mut function.body);
}

struct Prover {
    /// How many statements assign or change each local. A parameter's first value counts too.
    writes: Vec<usize>,
    /// Whether each local is a parameter that keeps its length throughout.
    is_fixed: Vec<bool>,
    intervals: Vec<Interval>,
}

impl Prover {
    fn block(&mut self, block: &mut [Stmt]) {
        block.iter_mut().for_each(|stmt| self.stmt(stmt));
    }

    fn stmt(&mut self, stmt: &mut Stmt) {
        match stmt {
            Stmt::Assign(local, value) => {
                let interval = self.expr(value);
                if self.writes[local.0] == 1 {
                    // The list must keep its length for as long as the local lasts.
                    let near_length =
                        interval.near_length.filter(|(list, _)| self.is_fixed[list.0]);
                    self.intervals[local.0] = Interval { near_length, ..interval };
                }
                if let Some(step) = compound(*local, value) {
                    *stmt = Stmt::Eval(step);
                }
            }
            Stmt::For(each)
                if each.source.ty.inner() == Some(&Type::Int)
                    && each.source.as_range().is_some() =>
            {
                let [start, end, step] =
                    [0, 1, 2].map(|index| self.expr(&mut each.source.args_mut()[index]));
                let mut interval = match (step.least, step.most) {
                    (1.., _) => {
                        Interval { least: start.least, ..end.plus(Interval::between(-1, -1)) }
                    }
                    (_, ..0) => Interval { least: end.least + 1, ..start },
                    _ => Interval::ANY,
                };
                let is_kept = |list: LocalId| {
                    keeps_length(&each.body, list) && !each.source.effects.mutates_local
                };
                interval.near_length = interval.near_length.filter(|&(list, _)| is_kept(list));
                if self.writes[each.local.0] == 1 && interval.least <= interval.most {
                    self.intervals[each.local.0] = interval;
                }
                self.block(&mut each.body);
                self.intervals[each.local.0] = Interval::ANY;
            }
            Stmt::While(Some(condition), body) => {
                self.expr(condition);
                self.while_body(condition, body);
            }
            _ => {
                for expr in stmt.exprs_mut() {
                    self.expr(expr);
                }
                stmt.blocks_mut().for_each(|inner| self.block(inner));
            }
        }
    }

    /// After `i < n` or `i > n`, the counter has room for one step, until it takes it.
    fn while_body(&mut self, condition: &Expr, body: &mut [Stmt]) {
        let counter = condition.chain_of(&Op::And).into_iter().find_map(|test| {
            let (Op::Compare(compare), [left, _]) = test.as_op()? else { return None };
            let Interval { least, most, .. } = Interval::ANY;
            let interval = match compare {
                Compare::Lt => Interval::between(least, most - 1),
                Compare::Gt => Interval::between(least + 1, most),
                _ => return None,
            };
            Some((
                left.as_local().filter(|local| self.writes[local.0] > 1 && left.ty == Type::Int)?,
                interval,
            ))
        });
        let Some((counter, interval)) = counter.filter(|_| !condition.effects.mutates_local) else {
            return self.block(body);
        };
        self.intervals[counter.0] = interval;
        for stmt in body {
            let is_step = matches!(stmt, Stmt::Assign(local, value) if *local == counter && !value.effects.mutates_local);
            if !is_step && !keeps_length(std::slice::from_ref(stmt), counter) {
                self.intervals[counter.0] = Interval::ANY;
            }
            self.stmt(stmt);
            if is_step {
                self.intervals[counter.0] = Interval::ANY;
            }
        }
        self.intervals[counter.0] = Interval::ANY;
    }

    fn expr(&mut self, expr: &mut Expr) -> Interval {
        let interval = self.node(expr);
        if expr.as_op().is_some() {
            expr.effects.can_fail =
                expr.is_checked || expr.args().iter().any(|arg| arg.effects.can_fail);
        }
        interval
    }

    fn node(&mut self, expr: &mut Expr) -> Interval {
        let mut operands = [Interval::ANY; 2];
        for (index, arg) in expr.args_mut().iter_mut().enumerate() {
            operands[index.min(1)] = self.expr(arg);
        }
        let [left, right] = operands;
        match (&expr.kind, expr.args()) {
            (ExprKind::Op(Op::Item, _), [list, _]) if matches!(list.ty, Type::List(_)) => {
                let is_below =
                    |(other, excess): (LocalId, i128)| list.as_local() == Some(other) && excess < 0;
                expr.is_checked &= !(right.least >= 0 && right.near_length.is_some_and(is_below));
                Interval::ANY
            }
            _ if expr.ty != Type::Int => Interval::ANY,
            (ExprKind::Int(n), _) => Interval::between((*n).into(), (*n).into()),
            (ExprKind::Local(local, _), _) => self.intervals[local.0],
            (ExprKind::Op(Op::Builtin(call), _), [list]) if call.builtin == &LEN => Interval {
                least: 0,
                most: MAX_LENGTH,
                near_length: list.as_local().map(|list| (list, 0)),
            },
            (ExprKind::Op(Op::Arith(arith, _), _), [a, b])
                if !(a.is_literal() && b.is_literal()) =>
            {
                let result = match arith {
                    Arith::Add => left.plus(right),
                    Arith::Sub => left.plus(right.negated()),
                    Arith::Mul => left.times(right),
                    Arith::Div | Arith::Rem if right.least >= 1 => {
                        return left.divided(*arith, right);
                    }
                    Arith::Div | Arith::Rem | Arith::Pow => return Interval::ANY,
                };

                if result.fits() {
                    (expr.is_checked, expr.is_in_range) = (false, true);
                    return result;
                }
                Interval::ANY
            }
            _ => Interval::ANY,
        }
    }
}

/// `i += 1` for `i = i + 1`, if that cannot overflow.
fn compound(local: LocalId, value: &mut Expr) -> Option<Expr> {
    let (Op::Arith(arith, _), [first, _]) = value.as_op().filter(|_| value.is_in_range)? else {
        return None;
    };
    let symbol = ["+", "-", "*"][*arith as usize];
    let span = value.span;
    (first.as_local() == Some(local))
        .then(|| Expr::op(Op::Compound(symbol), value.take().into_args(), Type::Unit, span))
}

/// Whether the statements neither assign the local nor change it, other than in its elements.
fn keeps_length(stmts: &[Stmt], local: LocalId) -> bool {
    let mut keeps = true;
    ir::walk(stmts, &mut |stmt| {
        let changes = |part: &Expr| {
            !part.is(&Op::SwapItems) && part.changed_place().and_then(Expr::as_local) == Some(local)
        };
        keeps &= stmt.target() != Some(local)
            && !stmt.exprs().any(|expr| expr.effects.mutates_local && expr.any(&changes));
    });
    keeps
}
