//! Lowers the tree to the HIR.

mod names;

use super::scopes::{Meaning, Scope};
use super::{Dialect, Expr, ExprKind, Function, Stmt};
use crate::frontend::Resumption;
use crate::frontend::common::nest::{self, Nest, Nested, TOP_LEVEL};
use crate::frontend::common::{after, binary, branch, eval, expr, failure, negation, operate};
use crate::hir::{self, Block, FunctionId, Heap, Operator, StmtKind, VarId};
use crate::source::Span;
use names::{NEW_GLOBALS, SET_GLOBAL};
use std::collections::HashSet;

/// Where the value of an expression or a block goes.
#[derive(Clone, Copy, PartialEq)]
enum Sink {
    Nowhere,
    Return,
    Declare(VarId),
    /// To the user of the REPL.
    Echo,
}

struct Lowering<'a> {
    dialect: &'static Dialect,
    nest: Nest,
    scopes: Vec<Scope<'a>>,
    assigned: HashSet<&'a str>,
    function: FunctionId,
    /// The name of that function, after which those without a name inside it are called.
    name: String,
    /// For each open loop, its step and how many scopes enclose it.
    loops: Vec<(Option<&'a Expr>, usize)>,
    /// In a REPL, a table holds the top-level variables, since later entries may add to them.
    globals: Option<VarId>,
    start: Span,
}

pub fn program(
    dialect: &'static Dialect,
    stmts: &[Stmt],
    entry: Option<&Resumption>,
    start: Span,
) -> hir::Program {
    let (mut nest, mut assigned) = (Nest::default(), HashSet::new());
    for stmt in stmts {
        stmt.walk(&mut |expr| {
            if let ExprKind::Assign { target, .. } = &expr.kind
                && let ExprKind::Name(name) = &target.kind
            {
                assigned.insert(name.as_str());
            }
        });
    }
    let globals = entry.map(|_| nest.var("globals", TOP_LEVEL));
    let mut lowering = Lowering {
        dialect,
        nest,
        scopes: Vec::new(),
        assigned,
        function: TOP_LEVEL,
        name: "main".to_owned(),
        loops: Vec::new(),
        globals,
        start,
    };
    let mut body =
        lowering.block(stmts, &[], if entry.is_some() { Sink::Echo } else { Sink::Nowhere });
    let is_first = entry.is_some_and(|entry| entry.variables.is_empty());
    body.splice(
        ..0,
        globals
            .filter(|_| is_first)
            .map(|globals| nest::declare(globals, operate(&NEW_GLOBALS, Vec::new(), start))),
    );
    let params = globals.filter(|_| !is_first).into_iter().collect();
    lowering.nest.finish(
        Nested { item: hir::Item { span: start, ..Default::default() }, params, body },
        dialect.rules,
    )
}

impl<'a> Lowering<'a> {
    fn block(&mut self, stmts: &'a [Stmt], params: &[(&'a str, VarId)], sink: Sink) -> Block {
        let is_global = self.globals.is_some() && self.scopes.is_empty();
        self.scopes.push(Scope::new(
            self.function,
            params,
            if is_global { &[] } else { stmts },
            &self.assigned,
            &mut self.nest,
        ));
        let last = stmts.iter().rposition(|stmt| !matches!(stmt, Stmt::Trivia(_)));
        let gives_value = (self.dialect.has_block_values || sink == Sink::Echo)
            && last.is_some_and(|last| matches!(stmts[last], Stmt::Eval(_)));
        let mut out = Block::new();
        for (index, stmt) in stmts.iter().enumerate() {
            self.scopes.last_mut().into_iter().for_each(|scope| scope.advance(index, stmt));
            self.stmt(
                stmt,
                if gives_value && Some(index) == last { sink } else { Sink::Nowhere },
                &mut out,
            );
        }
        if !gives_value && sink != Sink::Echo && sink != Sink::Nowhere {
            self.deliver(expr(hir::ExprKind::Null, self.start), sink, &mut out);
        }
        let mut bindings: Vec<_> =
            self.scopes.pop().into_iter().flat_map(|scope| scope.bindings.into_values()).collect();
        bindings.sort_by_key(|binding| binding.var);
        let reserve = |var, value| nest::reserve(var, expr(value, self.start));
        let reserved = bindings.iter().flat_map(|binding| {
            binding
                .flag
                .map(|flag| reserve(flag, hir::ExprKind::Bool(false)))
                .into_iter()
                .chain([reserve(binding.var, hir::ExprKind::Null)])
        });
        reserved.chain(out).collect()
    }

    fn stmt(&mut self, stmt: &'a Stmt, sink: Sink, out: &mut Block) {
        match stmt {
            Stmt::Trivia(trivia) => {
                out.push(hir::Stmt { kind: StmtKind::Trivia(trivia.clone()), span: self.start })
            }
            Stmt::Let(name, value) => self.declaration(name, value, out),
            Stmt::Eval(value) => self.send(value, sink, out),
            Stmt::Print(value) => {
                let value = self.expr(value);
                out.push(self.print(value));
            }
            Stmt::Block(stmts) => out.extend(self.block(stmts, &[], Sink::Nowhere)),
            Stmt::While { condition, step, body } => {
                let test = self.condition(condition);
                self.loops.push((step.as_ref(), self.scopes.len()));
                let mut body = self.block(body, &[], Sink::Nowhere);
                self.step(&mut body);
                self.loops.pop();
                out.push(hir::Stmt { kind: StmtKind::While(test, body), span: condition.span });
            }
            Stmt::Break(span) => out.push(hir::Stmt { kind: StmtKind::Break, span: *span }),
            Stmt::Continue(span) => {
                self.step(out);
                out.push(hir::Stmt { kind: StmtKind::Continue, span: *span });
            }
            Stmt::Return(value) if self.function == TOP_LEVEL => {
                let value = self.expr(value);
                let span = value.span;
                self.deliver(
                    value,
                    if self.globals.is_some() { Sink::Echo } else { Sink::Nowhere },
                    out,
                );
                out.push(hir::Stmt { kind: StmtKind::Return(None), span });
            }
            Stmt::Return(value) => self.send(value, Sink::Return, out),
        }
    }

    /// Adds the innermost loop's step, whose names mean what they do in the loop's head.
    fn step(&mut self, out: &mut Block) {
        let Some(&(Some(step), depth)) = self.loops.last() else { return };
        let inner = self.scopes.split_off(depth);
        self.send(step, Sink::Nowhere, out);
        self.scopes.extend(inner);
    }

    fn declaration(&mut self, name: &'a str, value: &'a Expr, out: &mut Block) {
        let scope = &self.scopes[self.scopes.len() - 1];
        let binding = scope.bindings.get(name).copied();
        let is_first = binding.is_some_and(|binding| !scope.is_declared(binding));
        let lowered = match (&value.kind, binding) {
            (ExprKind::Function(function), _) => self.closure(
                function,
                name,
                binding.and_then(|binding| binding.function),
                value.span,
            ),
            (ExprKind::If(..), Some(binding)) if is_first => {
                self.send(value, Sink::Declare(binding.var), out);
                return self.mark_declared(name, value.span, out);
            }
            _ => self.expr(value),
        };
        out.push(match binding {
            Some(binding) if is_first => nest::declare(binding.var, lowered),
            Some(binding) => nest::assign(binding.var, lowered),
            None => eval(self.on_global(&SET_GLOBAL, name, Some(lowered), value.span)),
        });
        self.mark_declared(name, value.span, out);
    }

    fn mark_declared(&self, name: &str, span: Span, out: &mut Block) {
        let flag = self.scopes.last().and_then(|scope| scope.bindings.get(name)?.flag);
        out.extend(flag.map(|flag| nest::assign(flag, expr(hir::ExprKind::Bool(true), span))));
    }

    fn closure(
        &mut self,
        function: &'a Function,
        name: &str,
        known: Option<(FunctionId, usize)>,
        span: Span,
    ) -> hir::Expr {
        let id = known.map_or_else(|| self.nest.function(), |(id, _)| id);
        let outer = (
            std::mem::replace(&mut self.function, id),
            std::mem::take(&mut self.loops),
            std::mem::replace(&mut self.name, name.to_owned()),
        );
        let params: Vec<(&str, VarId)> = function
            .params
            .iter()
            .map(|param| (param.as_str(), self.nest.var(param, id)))
            .collect();
        let body = self.block(&function.body, &params, Sink::Return);
        (self.function, self.loops, self.name) = outer;
        let item = hir::Item {
            name: name.to_owned(),
            span,
            comments: function.comments.clone(),
            text: function.text.clone(),
            ..Default::default()
        };
        self.nest.define(
            id,
            Nested { item, params: params.into_iter().map(|(_, var)| var).collect(), body },
        );
        expr(hir::ExprKind::Heap(Heap::Closure(id), Vec::new()), span)
    }

    /// Lowers an expression as statements that put its value somewhere.
    fn send(&mut self, value: &'a Expr, sink: Sink, out: &mut Block) {
        match &value.kind {
            ExprKind::If(condition, then, otherwise)
                if sink != Sink::Echo || !self.dialect.has_block_values =>
            {
                let sink = if sink == Sink::Echo { Sink::Nowhere } else { sink };
                let (condition, then) = (self.condition(condition), self.block(then, &[], sink));
                out.push(branch(
                    condition,
                    then,
                    self.block(otherwise.as_deref().unwrap_or_default(), &[], sink),
                ));
            }
            ExprKind::Assign { .. } if matches!(sink, Sink::Nowhere | Sink::Echo) => {
                drop(self.assignment(value, false, out))
            }
            _ => {
                let value = self.expr(value);
                self.deliver(value, sink, out);
            }
        }
    }

    fn deliver(&mut self, value: hir::Expr, sink: Sink, out: &mut Block) {
        let span = value.span;
        match sink {
            Sink::Nowhere => out.push(eval(value)),
            Sink::Return => out.push(hir::Stmt { kind: StmtKind::Return(Some(value)), span }),
            Sink::Declare(var) => out.push(nest::declare(var, value)),
            Sink::Echo if self.dialect.has_block_values => out.push(self.print(value)),
            Sink::Echo => {
                let var = self.temporary(value, out);
                let is_null = operate(
                    (self.dialect.operator)("==", 2),
                    vec![nest::read(var, span), expr(hir::ExprKind::Null, span)],
                    span,
                );
                out.push(branch(is_null, Vec::new(), vec![self.print(nest::read(var, span))]));
            }
        }
    }

    fn print(&self, value: hir::Expr) -> hir::Stmt {
        let span = value.span;
        eval(expr(
            hir::ExprKind::Print(Box::new(operate(self.dialect.text, vec![value], span))),
            span,
        ))
    }

    /// A name that no variable of these languages can have, which in Rust is `value`.
    fn temporary(&mut self, value: hir::Expr, out: &mut Block) -> VarId {
        let var = self.nest.var("value'", self.function);
        out.push(nest::declare(var, value));
        var
    }

    fn condition(&mut self, condition: &'a Expr) -> hir::Expr {
        match self.expr(condition) {
            literal @ hir::Expr { kind: hir::ExprKind::Bool(_), .. } => literal,
            value => operate(self.dialect.truth, vec![value], condition.span),
        }
    }

    fn exprs(&mut self, exprs: &'a [Expr]) -> Vec<hir::Expr> {
        exprs.iter().map(|part| self.expr(part)).collect()
    }

    fn expr(&mut self, node: &'a Expr) -> hir::Expr {
        let (span, operator) = (node.span, self.dialect.operator);
        let kind = match &node.kind {
            ExprKind::Int(value) => hir::ExprKind::Int(*value),
            ExprKind::Float(value) => hir::ExprKind::Float(*value),
            ExprKind::Bool(value) => hir::ExprKind::Bool(*value),
            ExprKind::Str(text) => hir::ExprKind::Str(text.clone()),
            ExprKind::Null => hir::ExprKind::Null,
            ExprKind::Name(name) => return self.read(name, span),
            ExprKind::Operator("!", operands) => return negation(self.condition(&operands[0])),
            ExprKind::Operator("!=", operands) => {
                return negation(operate(operator("==", 2), self.exprs(operands), span));
            }
            ExprKind::Operator(symbol @ ("&&" | "||"), operands) => {
                let logic = if *symbol == "&&" { Operator::And } else { Operator::Or };
                return binary(
                    self.condition(&operands[0]),
                    logic,
                    self.condition(&operands[1]),
                    span,
                );
            }
            ExprKind::Operator(symbol, operands) => hir::ExprKind::Builtin(
                operator(symbol, operands.len()),
                hir::Overflow::Wrap,
                self.exprs(operands),
            ),
            ExprKind::Array(items) => hir::ExprKind::Heap(Heap::NewArray, self.exprs(items)),
            ExprKind::Object(keys, values) => hir::ExprKind::Heap(
                Heap::NewObject { class: None, keys: keys.clone(), general: operator("{}", 0) },
                self.exprs(values),
            ),
            ExprKind::Field(base, name) => {
                let base = self.expr(base);
                return self.part(node, vec![base], name == "length");
            }
            ExprKind::Call(parts) => return self.call(parts, span),
            ExprKind::Function(function) => {
                return self.closure(
                    function,
                    &format!("{}_inner", self.name.trim_end_matches("_inner")),
                    None,
                    span,
                );
            }
            ExprKind::If(..) => {
                let (var, mut out) = (self.nest.var("value'", self.function), Block::new());
                self.send(node, Sink::Declare(var), &mut out);
                return after(out, nest::read(var, span));
            }
            ExprKind::Assign { .. } => {
                let mut out = Block::new();
                let value = self.assignment(node, true, &mut out);
                return after(out, value);
            }
        };
        expr(kind, span)
    }

    /// Reads a field or an element, or sets it if `operands` ends with a value.
    fn part(&self, target: &Expr, operands: Vec<hir::Expr>, is_length: bool) -> hir::Expr {
        let operator = self.dialect.operator;
        let kind = match &target.kind {
            ExprKind::Field(_, name) => {
                let symbol = if operands.len() > 1 {
                    ".="
                } else if is_length {
                    ".length"
                } else {
                    "."
                };
                hir::ExprKind::Heap(Heap::Field(name.clone(), operator(symbol, 2)), operands)
            }
            _ => hir::ExprKind::Builtin(
                operator(if operands.len() > 2 { "[]=" } else { "[]" }, 2),
                hir::Overflow::Wrap,
                operands,
            ),
        };
        expr(kind, target.span)
    }

    fn call(&mut self, parts: &'a [Expr], span: Span) -> hir::Expr {
        if let [Expr { kind: ExprKind::Name(name), .. }, args @ ..] = parts
            && let Meaning { doubtful, certain } = self.resolve(name)
            && doubtful.is_empty()
        {
            match (
                certain.map(|binding| binding.function),
                (self.dialect.rules.builtin_named)(name).filter(|_| self.globals.is_none()),
            ) {
                (Some(Some((id, arity))), _) if arity == args.len() => {
                    return expr(hir::ExprKind::Call(id, self.exprs(args)), span);
                }
                (Some(Some((_, arity))), _) => {
                    return failure(
                        format!("wrong number of arguments. want={arity}. got={}", args.len()),
                        self.exprs(args),
                        span,
                    );
                }
                (None, Some(_)) if self.dialect.printer == Some(name) => {
                    return self.print_all(args, span);
                }
                (None, Some(builtin)) => return operate(builtin, self.exprs(args), span),
                _ => {}
            }
        }
        expr(
            hir::ExprKind::Heap(Heap::Call((self.dialect.operator)("()", 0)), self.exprs(parts)),
            span,
        )
    }

    /// Nothing is printed until every argument has been evaluated.
    fn print_all(&mut self, args: &'a [Expr], span: Span) -> hir::Expr {
        let is_quiet = |value: &hir::Expr| {
            matches!(
                value.kind,
                hir::ExprKind::Var(_)
                    | hir::ExprKind::Int(_)
                    | hir::ExprKind::Str(_)
                    | hir::ExprKind::Bool(_)
            )
        };
        let (mut values, mut out) = (self.exprs(args), Block::new());
        if !values.iter().skip(1).all(is_quiet) {
            let keep = |value: hir::Expr| {
                if is_quiet(&value) {
                    value
                } else {
                    nest::read(self.temporary(value, &mut out), span)
                }
            };
            values = values.into_iter().map(keep).collect();
        }
        out.extend(values.into_iter().map(|value| self.print(value)));
        after(out, expr(hir::ExprKind::Null, span))
    }
}
