//! Lowers the constructs that stand for plainer ones: comprehensions, keys, unpacking and `assert`.
//!
//! ```text
//! [x * x for x in xs if x > 0]      items = []; for x in xs { if x > 0 { push(items, x * x) } }; items
//! sorted(xs, x -> -x)               keys = []; for x in xs { push(keys, -x) }; sorted_by(xs, keys)
//! len([x for x in xs if x > 0])     sum([1 for x in xs if x > 0])
//! - (a, b): pair                    parts = pair; a = parts[0]; b = parts[1]
//! ```
//!
//! So every later stage deals with loops and assignments that it knows. Codegen prints the loops
//! as iterator chains where Rust allows.

use super::body::Body;
use crate::builtins::{self, Builtin};
use crate::frontend::yap::ast::{self, Clause};
use crate::hir::{
    self, Block, Expr, ExprKind, Format, Link, Loop, Operator, Place, Stmt, StmtKind, VarId,
};
use crate::source::Span;

impl<'a> Body<'a, '_> {
    pub(super) fn comprehension(
        &mut self,
        comprehension: &'a ast::Comprehension,
        span: Span,
    ) -> ExprKind {
        let is_map = comprehension.key.is_some();
        let result = self.hidden_variable(if is_map { "entries" } else { "items" });
        let empty = Expr {
            kind: if is_map { ExprKind::Map(Vec::new()) } else { ExprKind::List(Vec::new()) },
            span,
        };
        let start = self.set(result, empty);
        let loops =
            self.in_scope(|body| body.clauses(&comprehension.clauses, comprehension, result));
        ExprKind::Computed([start].into_iter().chain(loops).collect(), self.mention(result, span))
    }

    fn clauses(
        &mut self,
        clauses: &'a [Clause],
        whole: &'a ast::Comprehension,
        result: VarId,
    ) -> Block {
        let [clause, rest @ ..] = clauses else { return self.add_element(whole, result) };
        let source = self.expr(&clause.source);
        vec![self.scoped_loop(&clause.pattern, source, |body| {
            let Some(condition) = &clause.condition else {
                return body.clauses(rest, whole, result);
            };
            let arm = (body.expr(condition), body.clauses(rest, whole, result));
            vec![Stmt { kind: StmtKind::If(vec![arm], Vec::new()), span: condition.span }]
        })]
    }

    fn add_element(&mut self, whole: &'a ast::Comprehension, result: VarId) -> Block {
        let Some(key) = &whole.key else {
            let value = self.expr(&whole.value);
            return vec![self.push(result, value)];
        };
        // An assignment evaluates its value first, but here the key comes first.
        let mut block = Block::new();
        let span = key.span;
        let key = if self.changes_a_variable(&whole.value) {
            self.in_variable(key, "key", &mut block)
        } else {
            self.evaluated_once(key, "key", &mut block)
        };
        let (key, value) = (key(self), self.expr(&whole.value));
        let place = Place { root: self.mention(result, span), steps: vec![key] };
        block.push(Stmt { kind: StmtKind::Assign(place, value), span });
        block
    }

    /// A loop whose variables are its own. They stay in scope until the caller's scope ends.
    fn scoped_loop(
        &mut self,
        pattern: &'a ast::Expr,
        source: Expr,
        body: impl FnOnce(&mut Self) -> Block,
    ) -> Stmt {
        pattern.for_each_target(&mut |name| {
            self.declare_scoped(name.span);
        });
        let (variable, mut block) = self.loop_pattern(pattern);
        block.extend(body(self));
        Stmt {
            kind: StmtKind::For(Loop { variable, source, body: block, is_comprehension: true }),
            span: pattern.span,
        }
    }

    /// The variable that a loop sets, and the statements that unpack it.
    pub(super) fn loop_pattern(&mut self, pattern: &'a ast::Expr) -> (hir::Access, Block) {
        if let ast::ExprKind::Name = pattern.kind
            && let Some(variable) = self.access(pattern.span, false)
        {
            return (variable, Block::new());
        }
        let (whole, mut block) = (self.hidden_variable("parts"), Block::new());
        self.unpack(pattern, whole, &mut block);
        (self.mention(whole, pattern.span), block)
    }

    /// Sets a target, which may be a tuple of targets.
    pub(super) fn assign(&mut self, target: &'a ast::Expr, value: Expr, out: &mut Block) {
        if let ast::ExprKind::Tuple(_) = target.kind {
            let whole = self.hidden_variable("parts");
            out.push(self.set(whole, value));
            return self.unpack(target, whole, out);
        }
        let kind = match self.place(target, matches!(target.kind, ast::ExprKind::Name)) {
            Ok(place) => StmtKind::Assign(place, value),
            Err(message) => StmtKind::Eval(Expr {
                kind: ExprKind::Invalid(message, vec![value]),
                span: target.span,
            }),
        };
        out.push(Stmt { kind, span: target.span });
    }

    fn unpack(&mut self, tuple: &'a ast::Expr, whole: VarId, out: &mut Block) {
        let ast::ExprKind::Tuple(targets) = &tuple.kind else { return };
        let span = tuple.span;
        let check = ExprKind::CheckParts(Box::new(self.get(whole, span)), targets.len());
        out.push(Stmt { kind: StmtKind::Eval(Expr { kind: check, span }), span });
        for (index, target) in targets.iter().enumerate() {
            let part = ExprKind::Part {
                whole: Box::new(self.get(whole, span)),
                index,
                count: targets.len(),
            };
            self.assign(target, Expr { kind: part, span: target.span }, out);
        }
    }

    /// `builtin(list, pattern -> key)`, where `by_keys` takes the list and a list of its keys.
    pub(super) fn keyed_call(
        &mut self,
        by_keys: &'static Builtin,
        list: &'a ast::Expr,
        (pattern, key): (&'a ast::Expr, &'a ast::Expr),
        span: Span,
    ) -> ExprKind {
        let mut block = Block::new();
        // The key might change the variable that holds the list.
        let list = if self.changes_a_variable(key) {
            self.in_variable(list, "list", &mut block)
        } else {
            self.evaluated_once(list, "list", &mut block)
        };
        let keys = self.hidden_variable("keys");
        block.push(self.set(keys, Expr { kind: ExprKind::List(Vec::new()), span: key.span }));
        let source = list(self);
        let each = self.in_scope(|body| {
            body.scoped_loop(pattern, source, |body| {
                let mut key = body.expr(key);
                if matches!(by_keys.overloads[0].result, builtins::Pattern::Groups) {
                    key = Expr { span: key.span, kind: ExprKind::MapKey(Box::new(key)) };
                }
                vec![body.push(keys, key)]
            })
        });
        block.push(each);
        let args = vec![list(self), self.get(keys, key.span)];
        self.with_result(block, by_keys, args, span)
    }

    /// A call whose first argument is a comprehension. It becomes a statement of its own, right
    /// after the loop, so that codegen can feed it the elements one by one.
    pub(super) fn consuming_call(
        &mut self,
        builtin: &'static Builtin,
        mut args: Vec<Expr>,
        span: Span,
    ) -> ExprKind {
        let Expr { kind: ExprKind::Computed(block, items), .. } = args.remove(0) else {
            unreachable!("the caller has checked")
        };
        args.insert(0, Expr { kind: ExprKind::Var(items), span: items.span });
        self.with_result(block, builtin, args, span)
    }

    /// `len(list)` as a sum of ones, if `list` is a comprehension that only selects elements. They
    /// are then not copied.
    pub(super) fn count(&mut self, list: &'a ast::Expr, span: Span) -> Option<ExprKind> {
        let ast::ExprKind::Comprehension(whole) = &list.ungrouped().kind else { return None };
        let name = |expr: &ast::Expr| {
            matches!(expr.kind, ast::ExprKind::Name).then(|| self.file.text(expr.span))
        };
        let element = name(&whole.value).filter(|_| whole.key.is_none())?;
        whole.clauses.iter().find(|clause| name(&clause.pattern) == Some(element))?;
        let ExprKind::Computed(mut block, ones) = self.comprehension(whole, list.span) else {
            unreachable!("a comprehension is computed by a block")
        };
        let mut last = block.last_mut();
        while let Some(stmt) = last {
            last = match &mut stmt.kind {
                StmtKind::For(each) => each.body.last_mut(),
                StmtKind::If(arms, _) => arms[0].1.last_mut(),
                push => {
                    *push = self.push(ones.var, Expr { kind: ExprKind::Int(1), span }).kind;
                    None
                }
            };
        }
        let (count, ones) =
            (self.hidden_variable("count"), Expr { kind: ExprKind::Var(ones), span });
        let sum = ExprKind::Builtin(&builtins::collections::SUM, hir::Overflow::Wrap, vec![ones]);
        block.push(self.set(count, Expr { kind: sum, span }));
        Some(ExprKind::Computed(block, self.mention(count, span)))
    }

    fn with_result(
        &mut self,
        mut block: Block,
        builtin: &'static Builtin,
        args: Vec<Expr>,
        span: Span,
    ) -> ExprKind {
        let result = self.hidden_variable(match builtin.name {
            "sum" => "total",
            "min" => "least",
            "max" => "greatest",
            "join" => "joined",
            "group" => "groups",
            "any" | "all" => "holds",
            other => other,
        });
        block.push(
            self.set(
                result,
                Expr { kind: ExprKind::Builtin(builtin, self.overflow(), args), span },
            ),
        );
        ExprKind::Computed(block, self.mention(result, span))
    }

    /// `if not condition: fail(...)`. The message of a comparison shows both of its values.
    pub(super) fn assertion(&mut self, condition: &'a ast::Expr, span: Span, out: &mut Block) {
        let text = |text: String| (Expr { kind: ExprKind::Str(text), span }, Format::default());
        let written: Vec<&str> = self.file.text(condition.span).lines().map(str::trim).collect();
        let mut message = vec![text(format!("assertion failed: {}", written.join(" ")))];
        let mut test = self.expr(condition);
        if let ExprKind::Chain(first, links) = &mut test.kind
            && let Some(Link { operator, span: at, operand: right }) =
                links.pop_if(|last| matches!(last.operator, Operator::Compare(_)))
        {
            let mut left = std::mem::replace(&mut **first, Expr { kind: ExprKind::None, span });
            if let Some(last) = links.last() {
                let span = left.span.to(last.operand.span);
                left = Expr { kind: ExprKind::Chain(Box::new(left), std::mem::take(links)), span };
            }
            let is_plain = is_name_or_literal(&right);
            let [left, right] = [(left, "left", is_plain), (right, "right", true)].map(
                |(value, name, may_repeat)| {
                    let read = self.repeatable(value, name, may_repeat, out);
                    let shown = ExprKind::Builtin(
                        &builtins::convert::QUOTED,
                        self.overflow(),
                        vec![read(self)],
                    );
                    message.push(text(
                        if name == "left" { " (left: " } else { ", right: " }.to_owned(),
                    ));
                    message.push((Expr { kind: shown, span }, Format::default()));
                    read(self)
                },
            );
            message.push(text(")".to_owned()));
            test.kind =
                ExprKind::Chain(Box::new(left), vec![Link { operator, span: at, operand: right }]);
        }
        let message = Expr { kind: ExprKind::Template(message), span };
        let fail = Expr {
            kind: ExprKind::Builtin(&builtins::io::FAIL, self.overflow(), vec![message]),
            span,
        };
        let otherwise = vec![Stmt { kind: StmtKind::Eval(fail), span }];
        out.push(Stmt { kind: StmtKind::If(vec![(test, Block::new())], otherwise), span });
    }

    /// Evaluates `value` now, unless it is a name or a literal, and returns a way to read it.
    fn evaluated_once(&mut self, value: &'a ast::Expr, name: &str, out: &mut Block) -> Reader<'a> {
        let value = self.expr(value);
        self.repeatable(value, name, true, out)
    }

    fn in_variable(&mut self, value: &'a ast::Expr, name: &str, out: &mut Block) -> Reader<'a> {
        let value = self.expr(value);
        self.repeatable(value, name, false, out)
    }

    fn repeatable(
        &mut self,
        value: Expr,
        name: &str,
        may_repeat: bool,
        out: &mut Block,
    ) -> Reader<'a> {
        let span = value.span;
        let var = match value.kind {
            ExprKind::Var(access) if may_repeat => access.var,
            ExprKind::Int(n) => return Box::new(move |_| Expr { kind: ExprKind::Int(n), span }),
            ExprKind::None => return Box::new(move |_| Expr { kind: ExprKind::None, span }),
            ExprKind::Str(text) => {
                return Box::new(move |_| Expr { kind: ExprKind::Str(text.clone()), span });
            }
            _ => {
                let var = self.hidden_variable(name);
                out.push(self.set(var, value));
                var
            }
        };
        Box::new(move |body| body.get(var, span))
    }

    /// Whether the expression changes a variable in place.
    fn changes_a_variable(&self, expr: &ast::Expr) -> bool {
        let mut changes = false;
        self.globals.find_uses(
            self.module,
            &mut |kind, _| changes |= kind == super::uses::Use::Change,
            |finder| finder.expr(expr),
        );
        changes
    }

    fn get(&mut self, var: VarId, span: Span) -> Expr {
        Expr { kind: ExprKind::Var(self.mention(var, span)), span }
    }

    fn set(&mut self, var: VarId, value: Expr) -> Stmt {
        let span = value.span;
        Stmt {
            kind: StmtKind::Assign(
                Place { root: self.mention(var, span), steps: Vec::new() },
                value,
            ),
            span,
        }
    }

    fn push(&mut self, list: VarId, value: Expr) -> Stmt {
        let span = value.span;
        let place = Box::new(Place { root: self.mention(list, span), steps: Vec::new() });
        let kind = ExprKind::Change(&builtins::collections::PUSH, place, vec![value]);
        Stmt { kind: StmtKind::Eval(Expr { kind, span }), span }
    }
}

/// Makes an expression that reads a value which has been evaluated already.
type Reader<'a> = Box<dyn Fn(&mut Body<'a, '_>) -> Expr>;

fn is_name_or_literal(expr: &Expr) -> bool {
    matches!(expr.kind, ExprKind::Var(_) | ExprKind::Int(_) | ExprKind::Str(_) | ExprKind::None)
}
