//! Lowers the syntax tree of YARTBML and Yeep to the HIR.
//!
//! Operators become the dialect's built-ins, and a call of a name that always holds one function
//! becomes a direct call. An `if` and an assignment are expressions in the tree but statements in
//! the HIR, so they are lowered into a [`Destination`], which says what to do with their value:
//!
//! ```text
//! let sign = if (n < 0) { -1 } else { 1 };
//!     =>   if to_bool(n < 0) { declare sign = -1 } else { declare sign = 1 }
//! ```
//!
//! The order of evaluation must not change, so a value that is needed twice or later is saved in a
//! temporary. An undefined name or a wrong number of arguments is an error only if it is reached,
//! so it lowers to a run-time error and this pass never fails. Each block starts by reserving its
//! variables, in case closure conversion has to hoist them.

mod names;

use super::scopes::{Resolution, Scope};
use super::{Dialect, Expr, ExprKind, Function, Stmt};
use crate::frontend::Resumption;
use crate::frontend::common::closure_conversion::{NestedFunction, ProgramBuilder, TOP_LEVEL};
use crate::frontend::common::variables;
use crate::frontend::common::{
    binary, block_expr, branch, call_builtin, eval, expr, negation, runtime_error,
};
use crate::hir::{self, Block, FunctionId, Heap, Operator, StmtKind, VarId};
use crate::source::Span;
use names::{NEW_GLOBALS, SET_GLOBAL};
use std::collections::HashSet;

/// Where the value of an expression or a block goes.
#[derive(Clone, Copy, PartialEq)]
enum Destination {
    Discard,
    Return,
    Declare(VarId),
    /// It is shown to the user of the REPL.
    Echo,
}

struct Lowering<'a> {
    dialect: &'static Dialect,
    builder: ProgramBuilder,
    scopes: Vec<Scope<'a>>,
    /// Every name that is the target of an assignment anywhere in the program.
    assigned: HashSet<&'a str>,
    function: FunctionId,
    /// The name of the current function. An anonymous function inside `f` is named `f_inner`.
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
    let (mut builder, mut assigned) = (ProgramBuilder::default(), HashSet::new());
    for stmt in stmts {
        stmt.walk(&mut |expr| {
            if let ExprKind::Assign { target, .. } = &expr.kind
                && let ExprKind::Name(name) = &target.kind
            {
                assigned.insert(name.as_str());
            }
        });
    }
    let globals = entry.map(|_| builder.new_var("globals", TOP_LEVEL));
    let mut lowering = Lowering {
        dialect,
        builder,
        scopes: Vec::new(),
        assigned,
        function: TOP_LEVEL,
        name: "main".to_owned(),
        loops: Vec::new(),
        globals,
        start,
    };
    let mut body = lowering.block(
        stmts,
        &[],
        if entry.is_some() { Destination::Echo } else { Destination::Discard },
    );
    let is_first = entry.is_some_and(|entry| entry.variables.is_empty());
    body.splice(
        ..0,
        globals.filter(|_| is_first).map(|globals| {
            variables::declare(globals, call_builtin(&NEW_GLOBALS, Vec::new(), start))
        }),
    );
    let params = globals.filter(|_| !is_first).into_iter().collect();
    lowering.builder.finish(
        NestedFunction { item: hir::Item { span: start, ..Default::default() }, params, body },
        dialect.rules,
    )
}

impl<'a> Lowering<'a> {
    fn block(
        &mut self,
        stmts: &'a [Stmt],
        params: &[(&'a str, VarId)],
        destination: Destination,
    ) -> Block {
        let is_global = self.globals.is_some() && self.scopes.is_empty();
        self.scopes.push(Scope::new(
            self.function,
            params,
            if is_global { &[] } else { stmts },
            &self.assigned,
            &mut self.builder,
        ));
        let last = stmts.iter().rposition(|stmt| !matches!(stmt, Stmt::Trivia(_)));
        let gives_value = (self.dialect.has_block_values || destination == Destination::Echo)
            && last.is_some_and(|last| matches!(stmts[last], Stmt::Eval(_)));
        let mut out = Block::new();
        for (index, stmt) in stmts.iter().enumerate() {
            self.scopes.last_mut().into_iter().for_each(|scope| scope.advance(index, stmt));
            self.stmt(
                stmt,
                if gives_value && Some(index) == last { destination } else { Destination::Discard },
                &mut out,
            );
        }
        if !gives_value && destination != Destination::Echo && destination != Destination::Discard {
            self.emit_result(expr(hir::ExprKind::Null, self.start), destination, &mut out);
        }
        let mut bindings: Vec<_> =
            self.scopes.pop().into_iter().flat_map(|scope| scope.bindings.into_values()).collect();
        bindings.sort_by_key(|binding| binding.var);
        let reserve = |var, value| variables::reserve(var, expr(value, self.start));
        let reserved = bindings.iter().flat_map(|binding| {
            binding
                .flag
                .map(|flag| reserve(flag, hir::ExprKind::Bool(false)))
                .into_iter()
                .chain([reserve(binding.var, hir::ExprKind::Null)])
        });
        reserved.chain(out).collect()
    }

    fn stmt(&mut self, stmt: &'a Stmt, destination: Destination, out: &mut Block) {
        match stmt {
            Stmt::Trivia(trivia) => {
                out.push(hir::Stmt { kind: StmtKind::Trivia(trivia.clone()), span: self.start })
            }
            Stmt::Let(name, value) => self.declaration(name, value, out),
            Stmt::Eval(value) => self.lower_into(value, destination, out),
            Stmt::Print(value) => {
                let value = self.expr(value);
                out.push(self.print(value));
            }
            Stmt::Block(stmts) => out.extend(self.block(stmts, &[], Destination::Discard)),
            Stmt::While { condition, step, body } => {
                let test = self.condition(condition);
                self.loops.push((step.as_ref(), self.scopes.len()));
                let mut body = self.block(body, &[], Destination::Discard);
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
                self.emit_result(
                    value,
                    if self.globals.is_some() { Destination::Echo } else { Destination::Discard },
                    out,
                );
                out.push(hir::Stmt { kind: StmtKind::Return(None), span });
            }
            Stmt::Return(value) => self.lower_into(value, Destination::Return, out),
        }
    }

    /// Lowers the step of the innermost loop. Its names are resolved as in the loop's header, even
    /// at a `continue` where the body has shadowed them.
    fn step(&mut self, out: &mut Block) {
        let Some(&(Some(step), depth)) = self.loops.last() else { return };
        let inner = self.scopes.split_off(depth);
        self.lower_into(step, Destination::Discard, out);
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
                self.lower_into(value, Destination::Declare(binding.var), out);
                return self.mark_declared(name, value.span, out);
            }
            _ => self.expr(value),
        };
        out.push(match binding {
            Some(binding) if is_first => variables::declare(binding.var, lowered),
            Some(binding) => variables::assign(binding.var, lowered),
            None => eval(self.global_operation(&SET_GLOBAL, name, Some(lowered), value.span)),
        });
        self.mark_declared(name, value.span, out);
    }

    fn mark_declared(&self, name: &str, span: Span, out: &mut Block) {
        let flag = self.scopes.last().and_then(|scope| scope.bindings.get(name)?.flag);
        out.extend(flag.map(|flag| variables::assign(flag, expr(hir::ExprKind::Bool(true), span))));
    }

    fn closure(
        &mut self,
        function: &'a Function,
        name: &str,
        known: Option<(FunctionId, usize)>,
        span: Span,
    ) -> hir::Expr {
        let id = known.map_or_else(|| self.builder.new_function(), |(id, _)| id);
        let outer = (
            std::mem::replace(&mut self.function, id),
            std::mem::take(&mut self.loops),
            std::mem::replace(&mut self.name, name.to_owned()),
        );
        let params: Vec<(&str, VarId)> = function
            .params
            .iter()
            .map(|param| (param.as_str(), self.builder.new_var(param, id)))
            .collect();
        let body = self.block(&function.body, &params, Destination::Return);
        (self.function, self.loops, self.name) = outer;
        let item = hir::Item {
            name: name.to_owned(),
            span,
            comments: function.comments.clone(),
            text: function.text.clone(),
            ..Default::default()
        };
        self.builder.define(
            id,
            NestedFunction { item, params: params.into_iter().map(|(_, var)| var).collect(), body },
        );
        expr(hir::ExprKind::Heap(Heap::Closure(id), Vec::new()), span)
    }

    /// Lowers an expression to statements that pass its value to `destination`.
    fn lower_into(&mut self, value: &'a Expr, destination: Destination, out: &mut Block) {
        match &value.kind {
            ExprKind::If(condition, then, otherwise)
                if destination != Destination::Echo || !self.dialect.has_block_values =>
            {
                let destination = if destination == Destination::Echo {
                    Destination::Discard
                } else {
                    destination
                };
                let (condition, then) =
                    (self.condition(condition), self.block(then, &[], destination));
                out.push(branch(
                    condition,
                    then,
                    self.block(otherwise.as_deref().unwrap_or_default(), &[], destination),
                ));
            }
            ExprKind::Assign { .. }
                if matches!(destination, Destination::Discard | Destination::Echo) =>
            {
                drop(self.assignment(value, false, out))
            }
            _ => {
                let value = self.expr(value);
                self.emit_result(value, destination, out);
            }
        }
    }

    fn emit_result(&mut self, value: hir::Expr, destination: Destination, out: &mut Block) {
        let span = value.span;
        match destination {
            Destination::Discard => out.push(eval(value)),
            Destination::Return => {
                out.push(hir::Stmt { kind: StmtKind::Return(Some(value)), span })
            }
            Destination::Declare(var) => out.push(variables::declare(var, value)),
            Destination::Echo if self.dialect.has_block_values => out.push(self.print(value)),
            Destination::Echo => {
                let var = self.temporary(value, out);
                let is_null = call_builtin(
                    (self.dialect.operator)("==", 2),
                    vec![variables::read(var, span), expr(hir::ExprKind::Null, span)],
                    span,
                );
                out.push(branch(is_null, Vec::new(), vec![self.print(variables::read(var, span))]));
            }
        }
    }

    fn print(&self, value: hir::Expr) -> hir::Stmt {
        let span = value.span;
        eval(expr(
            hir::ExprKind::Print(Box::new(call_builtin(self.dialect.text, vec![value], span))),
            span,
        ))
    }

    /// Saves a value in a new variable. The `'` keeps its name apart from the user's names, and
    /// does not appear in the Rust.
    fn temporary(&mut self, value: hir::Expr, out: &mut Block) -> VarId {
        let var = self.builder.new_var("value'", self.function);
        out.push(variables::declare(var, value));
        var
    }

    fn condition(&mut self, condition: &'a Expr) -> hir::Expr {
        match self.expr(condition) {
            literal @ hir::Expr { kind: hir::ExprKind::Bool(_), .. } => literal,
            value => call_builtin(self.dialect.to_bool, vec![value], condition.span),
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
                return negation(call_builtin(operator("==", 2), self.exprs(operands), span));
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
                return self.member_access(node, vec![base], name == "length");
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
                let (var, mut out) = (self.builder.new_var("value'", self.function), Block::new());
                self.lower_into(node, Destination::Declare(var), &mut out);
                return block_expr(out, variables::read(var, span));
            }
            ExprKind::Assign { .. } => {
                let mut out = Block::new();
                let value = self.assignment(node, true, &mut out);
                return block_expr(out, value);
            }
        };
        expr(kind, span)
    }

    /// Reads a field or an element, or sets it if `operands` ends with a value.
    fn member_access(&self, target: &Expr, operands: Vec<hir::Expr>, is_length: bool) -> hir::Expr {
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
            && let Resolution { maybe_declared, declared } = self.resolve(name)
            && maybe_declared.is_empty()
        {
            match (
                declared.map(|binding| binding.function),
                (self.dialect.rules.builtin_named)(name).filter(|_| self.globals.is_none()),
            ) {
                (Some(Some((id, arity))), _) if arity == args.len() => {
                    return expr(hir::ExprKind::Call(id, self.exprs(args)), span);
                }
                (Some(Some((_, arity))), _) => {
                    return runtime_error(
                        format!("wrong number of arguments. want={arity}. got={}", args.len()),
                        self.exprs(args),
                        span,
                    );
                }
                (None, Some(_)) if self.dialect.print_builtin == Some(name) => {
                    return self.print_all(args, span);
                }
                (None, Some(builtin)) => return call_builtin(builtin, self.exprs(args), span),
                _ => {}
            }
        }
        expr(
            hir::ExprKind::Heap(Heap::Call((self.dialect.operator)("()", 0)), self.exprs(parts)),
            span,
        )
    }

    /// Lowers a call of the printing built-in, which evaluates every argument before it prints any.
    fn print_all(&mut self, args: &'a [Expr], span: Span) -> hir::Expr {
        let is_atom = |value: &hir::Expr| {
            matches!(
                value.kind,
                hir::ExprKind::Var(_)
                    | hir::ExprKind::Int(_)
                    | hir::ExprKind::Str(_)
                    | hir::ExprKind::Bool(_)
            )
        };
        let (mut values, mut out) = (self.exprs(args), Block::new());
        if !values.iter().skip(1).all(is_atom) {
            let save = |value: hir::Expr| {
                if is_atom(&value) {
                    value
                } else {
                    variables::read(self.temporary(value, &mut out), span)
                }
            };
            values = values.into_iter().map(save).collect();
        }
        out.extend(values.into_iter().map(|value| self.print(value)));
        block_expr(out, expr(hir::ExprKind::Null, span))
    }
}
