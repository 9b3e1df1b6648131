//! Interprets the IR, for the REPL, for running without rustc, and to compute constants.
//!
//! It runs the IR as inference leaves it, so comparing it with compiled code tests the later
//! stages. Every value is a dynamic [`Slot`], whatever its static type:
//!
//! ```text
//! convert(n): any       gives `n` as it is
//! convert!(v): int      checks that `v` is an int
//! item!(xs, i): int     calls `Value::element`, and gives any error the node's span
//! ```
//!
//! It must agree with compiled code on the output, the exit status, and the text and position of
//! each error. So it calls the same run-time library, evaluates operands in the same order, and
//! counts the same calls toward the recursion limit. All its I/O goes through a [`World`].

mod builtins;
#[cfg(feature = "library")]
mod codecs;
mod heap;
mod ops;
mod peek;
mod places;
mod scalars;
mod structured;

pub use structured::take_apart;

use crate::builtins::{Slot, World};
use crate::ir::{self, Expr, ExprKind, Function, FunctionId, LocalId, Op, Program, Stmt};
use crate::runtime::common::depth::Depth;
use crate::runtime::common::error::{self, Error};
use crate::runtime::common::program::exit_status;
use crate::runtime::copied::list::steps;
use crate::runtime::copied::value::Value;
use crate::runtime::shared::object::Object;
use crate::source::Span;
use std::collections::BTreeMap;

/// The stack that the evaluator asks for. A call takes many times the room that it takes in compiled
/// code, and a recursion must still end at the language's limit rather than at the stack's.
pub const STACK_BYTES: usize = 1 << if usize::BITS > 32 { 34 } else { 29 };

/// Why a run ended early.
#[derive(Debug)]
pub enum Stop {
    Error(Error, Span),
    Exit(u8),
    /// The [`World`] asked for it.
    Interrupted,
}

type Outcome<T> = Result<T, Box<Stop>>;

/// The state of one call. `None` in `locals` stands for both an unset local and an empty optional.
pub struct Frame<'a> {
    locals: Vec<Option<Slot>>,
    /// For the REPL, the local that was set last under each name.
    latest: Option<BTreeMap<String, LocalId>>,
    function: &'a Function,
    result: Returned,
    depth: Depth,
}

/// The result of a call. An int has a field of its own, which is quicker to write and to read.
#[derive(Default)]
struct Returned {
    int: Option<i64>,
    other: Option<Slot>,
}

impl Returned {
    #[inline(always)]
    fn into_slot(self) -> Option<Slot> {
        self.int.map_or(self.other, |n| Some(Slot::Value(Value::Int(n))))
    }
}

/// Where control goes after a statement.
enum Control {
    Next,
    Break,
    Continue,
    Restart,
    /// The value is in the frame.
    Return,
}

/// What a REPL keeps of a variable from one entry to the next.
pub struct Variable {
    value: Slot,
    /// The type that the next entry must take it to have. That is `any`, unless the value cannot be
    /// dynamic, or is still empty and may come to hold something that cannot.
    pub ty: ir::Type,
}

impl Variable {
    fn new(value: Slot, ty: &ir::Type) -> Self {
        let ty = if let ir::Type::MaybeUnset(inner) = ty { inner } else { ty };
        Self {
            value,
            ty: if ty.is_never_dynamic() || ty.has_hole() { ty.clone() } else { ir::Type::ANY },
        }
    }
}

pub struct Evaluator<'a> {
    /// The programs whose closures may be called. A REPL has one for each entry so far.
    programs: Vec<&'a Program>,
    /// The program that is running, which is `programs[program_index]`.
    program: &'a Program,
    program_index: usize,
    world: &'a mut dyn World,
    constants: Vec<Option<Slot>>,
    /// Lists of unset locals and empty lists of operands, kept so that a call need not allocate.
    spare_locals: Vec<Vec<Option<Slot>>>,
    spare_operands: Vec<Vec<Slot>>,
}

/// Marks the reads that can move their value, as in `xs: xs + [v]` and `return: f(acc + [v])`.
/// Otherwise the list would have two owners, and appending to it would copy it.
pub fn prepare(program: &mut Program) {
    for function in &mut program.functions {
        // An `inout` variable is needed once more, to be put back, and so is what it is put back into.
        let mut is_kept: Vec<bool> =
            function.locals.iter().map(|local| local.usage.mode == ir::Mode::BorrowedMut).collect();
        ir::walk(&function.body, &mut |stmt| {
            if let Stmt::For(each) = stmt
                && let Some(list) = each.source.changed_local()
            {
                is_kept[list.0] = true;
            }
        });
        ir::walk_mut(&mut function.body, &mut |stmt| {
            let (target, value) = match stmt {
                Stmt::Assign(local, value) => (Some(*local), value),
                Stmt::Return(Some(value)) => (None, value),
                Stmt::Trivia(_)
                | Stmt::Declare(_)
                | Stmt::Let(..)
                | Stmt::Eval(_)
                | Stmt::If(..)
                | Stmt::Match(..)
                | Stmt::While(..)
                | Stmt::For(_)
                | Stmt::Break
                | Stmt::Continue
                | Stmt::Restart
                | Stmt::Return(None)
                | Stmt::Stop(_) => return,
            };
            let mut mentions = Vec::new();
            value.walk(&mut |part| mentions.extend(part.as_local().filter(|_| !part.ty.is_copy())));
            mentions.sort_unstable();
            let is_read_once = |local| {
                mentions.get(mentions.partition_point(|other| *other < local) + 1) != Some(&local)
            };
            if !value.effects.mutates_local {
                value.rewrite(&mut |part| {
                    if let ExprKind::Local(local, is_last) = &mut part.kind {
                        *is_last = !part.ty.is_copy()
                            && (target.is_some() || !is_kept[local.0])
                            && target.is_none_or(|target| target == *local)
                            && is_read_once(*local);
                    }
                });
            }
        });
    }
}

impl<'a> Evaluator<'a> {
    pub fn new(program: &'a Program, world: &'a mut dyn World) -> Self {
        Self {
            programs: vec![program],
            program,
            program_index: 0,
            world,
            constants: vec![None; program.functions.len()],
            spare_locals: Vec::new(),
            spare_operands: Vec::new(),
        }
    }

    /// Lets the program call the closures that these earlier ones made.
    pub fn after(self, earlier: &[&'a Program]) -> Self {
        Self { programs: [earlier, &[self.program]].concat(), program_index: earlier.len(), ..self }
    }

    #[inline(always)]
    pub fn frame(&mut self, function: &'a Function) -> Frame<'a> {
        let mut locals = self.spare_locals.pop().unwrap_or_default();
        if locals.len() != function.locals.len() {
            locals.resize_with(function.locals.len(), || None);
        }
        Frame {
            locals,
            latest: None,
            function,
            result: Returned::default(),
            depth: Depth(self.program.rules.recursion_limit),
        }
    }

    /// Runs a function's body in a frame whose parameters are already set.
    pub fn run(&mut self, function: &Function, frame: &mut Frame<'_>) -> Outcome<Option<Slot>> {
        self.run_body(function, frame).map(|()| std::mem::take(&mut frame.result).into_slot())
    }

    #[inline(always)]
    fn run_body(&mut self, function: &Function, frame: &mut Frame<'_>) -> Outcome<()> {
        self.check_interrupt()?;
        let mut stmts = function.body.as_slice();
        while let [stmt, rest @ ..] = stmts {
            match self.stmt(stmt, frame)? {
                Control::Return => break,
                Control::Restart => self.check_interrupt()?,
                Control::Next | Control::Break | Control::Continue => stmts = rest,
            }
        }
        Ok(())
    }

    /// Runs the top level with a REPL's variables, and writes them back even if the run ends early.
    pub fn resume(&mut self, variables: &mut BTreeMap<String, Variable>) -> Outcome<()> {
        let main = &self.program[self.program.top_level()];
        let mut frame = self.frame(main);
        main.params.iter().for_each(|&param| {
            frame.locals[param.0] =
                variables.remove(&main[param].name).map(|variable| variable.value)
        });
        frame.latest =
            Some(main.params.iter().map(|&param| (main[param].name.clone(), param)).collect());
        let outcome = self.run(main, &mut frame);
        variables.extend(
            frame
                .latest
                .into_iter()
                .flatten()
                .filter(|(name, _)| !name.ends_with('\''))
                .filter_map(|(name, local)| {
                    Some((name, Variable::new(frame.locals[local.0].take()?, &main[local].ty)))
                }),
        );
        outcome.map(drop)
    }

    /// The value of a constant, which is computed on first use.
    pub fn constant(&mut self, id: FunctionId) -> Outcome<Option<Slot>> {
        if self.constants[id.0].is_none() {
            let function = &self.program[id];
            let mut frame = self.frame(function);
            self.constants[id.0] = self.run(function, &mut frame)?;
        }
        Ok(self.constants[id.0].clone())
    }

    /// Every turn of a loop and every call passes through here.
    #[inline(always)]
    fn check_interrupt(&self) -> Outcome<()> {
        if self.world.is_interrupted() { Err(Box::new(Stop::Interrupted)) } else { Ok(()) }
    }

    #[inline(always)]
    fn interruptible(&mut self, block: &[Stmt], frame: &mut Frame<'_>) -> Outcome<Control> {
        self.check_interrupt()?;
        self.block(block, frame)
    }

    #[inline(always)]
    fn block(&mut self, block: &[Stmt], frame: &mut Frame<'_>) -> Outcome<Control> {
        for stmt in block {
            match self.stmt(stmt, frame)? {
                Control::Next => {}
                jump => return Ok(jump),
            }
        }
        Ok(Control::Next)
    }

    fn stmt(&mut self, stmt: &Stmt, frame: &mut Frame<'_>) -> Outcome<Control> {
        match stmt {
            Stmt::Trivia(_) | Stmt::Declare(_) => {}
            Stmt::Let(local, value) | Stmt::Assign(local, value) => {
                if let ir::Type::Int = value.ty {
                    let value = self.int(value, frame)?;
                    frame.set_int(*local, value);
                } else {
                    frame.locals[local.0] = self.eval(value, frame)?;
                }
                if frame.latest.is_some() {
                    frame.note_latest(*local);
                }
            }
            Stmt::Eval(expr) => drop(self.general(expr, frame)?),
            Stmt::If(arms, otherwise) => return self.branches(arms, otherwise, frame),
            Stmt::While(condition, body) => {
                return self.while_loop(condition.as_ref(), body, frame);
            }
            Stmt::Match(subject, arms) => return self.choose_arm(subject, arms, frame),
            Stmt::For(each) if each.source.is(&Op::BorrowMut) => {
                return self.inout_loop(each, frame);
            }
            Stmt::For(each) => return self.for_loop(each, frame),
            Stmt::Break => return Ok(Control::Break),
            Stmt::Continue => return Ok(Control::Continue),
            Stmt::Restart => return Ok(Control::Restart),
            Stmt::Return(value) => {
                match value {
                    Some(value @ Expr { ty: ir::Type::Int, .. }) => {
                        frame.result.int = Some(self.int(value, frame)?)
                    }
                    Some(value) => frame.result.other = self.eval(value, frame)?,
                    None => {}
                }
                return Ok(Control::Return);
            }
            Stmt::Stop(stop) => return Err(self.stop(stop, frame)?),
        }
        Ok(Control::Next)
    }

    #[inline(always)]
    fn branches(
        &mut self,
        arms: &[(Expr, ir::Block)],
        otherwise: &[Stmt],
        frame: &mut Frame<'_>,
    ) -> Outcome<Control> {
        for (condition, body) in arms {
            if self.is_true(condition, frame)? {
                return self.block(body, frame);
            }
        }
        self.block(otherwise, frame)
    }

    #[inline(never)]
    fn choose_arm(
        &mut self,
        subject: &Expr,
        arms: &[ir::Arm],
        frame: &mut Frame<'_>,
    ) -> Outcome<Control> {
        let value = self.value(subject, frame)?;
        let arm = arms.iter().find(|arm| {
            arm.patterns.is_empty()
                || arm.patterns.iter().any(|pattern| structured::fits(&value, pattern))
        });
        // While this copy lived, a change to the subject would have to copy its data.
        drop(value);
        self.block(arm.map_or(&[], |arm| &arm.body), frame)
    }

    #[inline(never)]
    fn while_loop(
        &mut self,
        condition: Option<&Expr>,
        body: &[Stmt],
        frame: &mut Frame<'_>,
    ) -> Outcome<Control> {
        while condition.map_or(Ok(true), |condition| self.is_true(condition, frame))? {
            match self.interruptible(body, frame)? {
                Control::Next | Control::Continue => {}
                Control::Break => break,
                flow @ (Control::Return | Control::Restart) => return Ok(flow),
            }
        }
        Ok(Control::Next)
    }

    #[inline(never)]
    fn for_loop(&mut self, each: &ir::For, frame: &mut Frame<'_>) -> Outcome<Control> {
        let source = &each.source;
        if let Some([start, end, step]) = source.as_range() {
            let (start, end) = (self.int(start, frame)?, self.int(end, frame)?);
            let numbers = at(steps(start, end, self.int(step, frame)?), source)?;
            return self.visit(numbers.map(Value::Int), each, frame);
        }
        match &self.value(source, frame)? {
            Value::List(items) => self.visit(items.iter().cloned(), each, frame),
            other => self.visit(at(other.members(), source)?.into_iter(), each, frame),
        }
    }

    fn visit(
        &mut self,
        items: impl Iterator<Item = Value>,
        each: &ir::For,
        frame: &mut Frame<'_>,
    ) -> Outcome<Control> {
        for item in items {
            match item {
                Value::Int(n) => frame.set_int(each.local, n),
                _ => frame.locals[each.local.0] = Some(Slot::Value(item)),
            }
            match self.interruptible(&each.body, frame)? {
                Control::Next | Control::Continue => {}
                Control::Break => break,
                flow @ (Control::Return | Control::Restart) => return Ok(flow),
            }
        }
        Ok(Control::Next)
    }

    #[cold]
    fn stop(&mut self, stop: &Expr, frame: &mut Frame<'_>) -> Outcome<Box<Stop>> {
        let operand = self.value(&stop.args()[0], frame)?;
        Ok(Box::new(match stop.as_op() {
            Some((Op::Exit, _)) => Stop::Exit(at(operand.as_int().and_then(exit_status), stop)?),
            _ => Stop::Error(error::error(operand), stop.span),
        }))
    }

    fn value(&mut self, expr: &Expr, frame: &mut Frame<'_>) -> Outcome<Value> {
        Ok(self.eval(expr, frame)?.map(Slot::into_value).unwrap_or_default())
    }

    fn values(&mut self, exprs: &[Expr], frame: &mut Frame<'_>) -> Outcome<Vec<Value>> {
        exprs.iter().map(|expr| self.value(expr, frame)).collect()
    }

    /// Evaluates an expression of any type, including one that gives no value.
    #[inline(always)]
    fn eval(&mut self, expr: &Expr, frame: &mut Frame<'_>) -> Outcome<Option<Slot>> {
        Ok(Some(Slot::Value(match expr.ty {
            ir::Type::Int => Value::Int(self.int(expr, frame)?),
            ir::Type::Float => Value::Float(self.float(expr, frame)?),
            ir::Type::Bool => Value::Bool(self.is_true(expr, frame)?),
            _ => return self.general(expr, frame),
        })))
    }

    /// The same, without the shortcuts of `scalars` for this node.
    fn general(&mut self, expr: &Expr, frame: &mut Frame<'_>) -> Outcome<Option<Slot>> {
        match &expr.kind {
            ExprKind::Local(local, true) => Ok(frame.locals[local.0].take()),
            ExprKind::Local(local, false) => Ok(frame.locals[local.0].clone()),
            ExprKind::Op(Op::Call(id), args) if !expr.effects.mutates_local => {
                self.call_for_slot(*id, args, expr, frame)
            }
            ExprKind::Op(Op::Store, args) => self.store(&args[0], &args[1], frame).map(|()| None),
            _ => match frame.peek(expr) {
                Some(value) => Ok(Some(Slot::Value(value.clone()))),
                None => self.uncommon(expr, frame),
            },
        }
    }

    #[inline(never)]
    fn uncommon(&mut self, expr: &Expr, frame: &mut Frame<'_>) -> Outcome<Option<Slot>> {
        Ok(match &expr.kind {
            ExprKind::Int(value) => Some(Slot::Value(Value::Int(*value))),
            ExprKind::Float(value) => Some(Slot::Value(Value::Float(*value))),
            ExprKind::Bool(value) => Some(Slot::Value(Value::Bool(*value))),
            ExprKind::Str(text) => Some(Slot::Value(text.as_str().into())),
            ExprKind::Local(..) => unreachable!("`general` reads locals"),
            ExprKind::Constant(id) => self.constant(*id)?,
            ExprKind::Op(Op::Call(id), args) => self.call_with_targets(*id, args, expr, frame)?,
            ExprKind::Op(Op::IsNull, args) => {
                let is_null = matches!(
                    self.eval(&args[0], frame)?,
                    Some(Slot::Value(Value::None) | Slot::Object(Object::Null))
                );
                Some(Slot::Value(is_null.into()))
            }

            ExprKind::Op(op, args) if op.mutates_local() => self.change(op, args, expr, frame)?,
            ExprKind::Op(Op::Builtin(call), _) => self.builtin(call, expr, frame)?,
            ExprKind::Op(Op::Some, args) => self.eval(&args[0], frame)?,
            ExprKind::Op(Op::Convert, args) if expr.ty.any(&|part| *part == ir::Type::Decimal) => {
                self.convert_to_decimals(&args[0], expr, frame)?
            }
            ExprKind::Op(Op::Convert, args) if !expr.is_checked => self.eval(&args[0], frame)?,
            ExprKind::Op(Op::RequireSet(name), args) => {
                Some(at(error::need(self.eval(&args[0], frame)?, name), expr)?)
            }
            ExprKind::Op(Op::RequireResult(name), args) => {
                Some(at(error::returned(self.eval(&args[0], frame)?, name), expr)?)
            }
            ExprKind::Op(op, args) if is_shared(op, args) => Some(self.shared(op, expr, frame)?),
            ExprKind::Op(op, args) => self.op(op, args, expr, frame)?.map(Slot::Value),
        })
    }

    #[inline(never)]
    fn call_for_slot(
        &mut self,
        id: FunctionId,
        args: &[Expr],
        call: &Expr,
        frame: &mut Frame<'_>,
    ) -> Outcome<Option<Slot>> {
        self.call(id, args, call, frame).map(Returned::into_slot)
    }

    #[inline(always)]
    fn call(
        &mut self,
        id: FunctionId,
        args: &[Expr],
        call: &Expr,
        frame: &mut Frame<'_>,
    ) -> Outcome<Returned> {
        let function = &self.program[id];
        let mut callee = self.frame(function);
        for (param, arg) in function.params.iter().zip(args) {
            if let ir::Type::Int = arg.ty {
                callee.set_int(*param, self.int(arg, frame)?);
            } else {
                callee.locals[param.0] = self.eval(arg, frame)?;
            }
        }
        callee.descend_from(frame, call)?;
        self.run_body(function, &mut callee)?;
        for local in &mut callee.locals {
            match local {
                None => {}
                // Forgetting an int frees nothing, and saves a call.
                Some(Slot::Value(Value::Int(_))) => std::mem::forget(local.take()),
                Some(_) => *local = None,
            }
        }
        self.spare_locals.push(callee.locals);
        Ok(callee.result)
    }

    /// Like [`Self::call`], where arguments may be `inout`. It is apart so that a plain call takes
    /// less of the stack.
    #[inline(never)]
    fn call_with_targets(
        &mut self,
        id: FunctionId,
        args: &[Expr],
        call: &Expr,
        frame: &mut Frame<'_>,
    ) -> Outcome<Option<Slot>> {
        let (function, mut targets) = (&self.program[id], Vec::new());
        let mut callee = self.frame(function);
        for (param, arg) in function.params.iter().zip(args) {
            match arg.operands_of(&Op::BorrowMut) {
                Some(place) => targets.push((param, self.address(&place[0], frame)?)),
                None => callee.locals[param.0] = self.eval(arg, frame)?,
            }
        }
        callee.descend_from(frame, call)?;
        for (param, address) in &targets {
            callee.locals[param.0] = frame.at_address(address).map(std::mem::take).map(Slot::Value);
        }
        let outcome = self.run(function, &mut callee);
        targets
            .iter()
            .for_each(|(param, address)| frame.put_back(address, callee.locals[param.0].take()));
        outcome
    }
}

impl Frame<'_> {
    #[inline(never)]
    fn note_latest(&mut self, local: LocalId) {
        if let Some(latest) = self.latest.as_mut().filter(|_| !self.function[local].is_temporary) {
            latest.insert(self.function[local].name.clone(), local);
        }
    }

    /// Counts the call toward the limit, if it is part of a recursion.
    #[inline(always)]
    fn descend_from(&mut self, caller: &Frame<'_>, call: &Expr) -> Outcome<()> {
        if self.function.cycle.is_some() && self.function.cycle == caller.function.cycle {
            self.depth = at(caller.depth.deeper(), call)?;
        }
        Ok(())
    }
}

/// Whether the operation works on objects, and so belongs to [`Evaluator::shared`].
fn is_shared(op: &Op, args: &[Expr]) -> bool {
    use Op::{Closure, LoadShared, Native, New, Null, RequireNonNull, StoreShared};
    matches!(
        op,
        Null | RequireNonNull(_) | New | LoadShared(_) | StoreShared(_) | Closure(_) | Native(_)
    ) || matches!((op, args), (Op::Field(_), [base]) if matches!(base.ty, ir::Type::Instance(_)))
}

/// Attaches the span of `expr` to a run-time error.
#[inline(always)]
fn at<T>(result: error::Result<T>, expr: &Expr) -> Outcome<T> {
    result.map_err(|error| Box::new(Stop::Error(error, expr.span)))
}
