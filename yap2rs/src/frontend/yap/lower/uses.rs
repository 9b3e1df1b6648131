//! Finds how a piece of syntax uses the names around it, before any of it is lowered.
//!
//! The variables of a comprehension, of a key and of `for: inout` are their own, so their names
//! are not reported: in `[x + y for x in xs]` the uses are reads of `xs` and `y`.

use crate::frontend::yap::ast::{Arm, Expr, ExprKind, Pattern, Stmt, StmtKind};
use crate::source::{SourceFile, Span};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Use {
    Read,
    /// `set` gives the variable a value.
    Set,
    /// A loop, a `match` or an unpacking gives it a value.
    Bind,
    /// It is changed in place.
    Change,
    /// A function or a record of this name is called.
    Call,
    /// The span is that of a `print` statement.
    Print,
    /// The span is that of an `assert` statement.
    Assert,
    /// The span is that of a `return` statement that has a value.
    Return,
    /// The span is that of a `break`, or of a `return` without a value.
    Jump,
    /// The span is that of a comprehension, which is a loop.
    Loop,
}

/// What a function takes an argument for.
pub enum Argument {
    Value,
    /// Something to change in place.
    Target,
    Type,
}

pub struct UseFinder<'a, 'v> {
    pub file: &'a SourceFile,
    /// What the function of this name takes the argument with this index for.
    pub role: &'v dyn Fn(&str, usize) -> Argument,
    pub visit: &'v mut dyn FnMut(Use, Span),
    pub hidden: Vec<&'a str>,
}

impl<'a> UseFinder<'a, '_> {
    /// Does not enter the functions and tests that the block defines.
    pub fn block(&mut self, block: &[Stmt]) {
        block.iter().for_each(|stmt| self.stmt(stmt));
    }

    fn stmt(&mut self, stmt: &Stmt) {
        match &stmt.kind {
            StmtKind::Print(value) => {
                (self.visit)(Use::Print, stmt.span);
                self.expr(value);
            }
            StmtKind::Assert(condition) => {
                (self.visit)(Use::Assert, stmt.span);
                self.expr(condition);
            }
            StmtKind::Return(Some(value)) => {
                (self.visit)(Use::Return, stmt.span);
                self.expr(value);
            }
            StmtKind::Call(call) => self.expr(call),
            StmtKind::Assign { target, operator, value } => {
                self.expr(value);
                let is_plain = matches!(target.kind, ExprKind::Name) && operator.is_none();
                self.targets(target, if is_plain { Use::Set } else { Use::Bind });
            }
            StmtKind::If { arms, otherwise } => {
                for (condition, body) in arms {
                    self.expr(condition);
                    self.block(body);
                }
                self.block(otherwise);
            }
            StmtKind::While(condition, body) => {
                self.expr(condition);
                self.block(body);
            }
            StmtKind::For { pattern, is_inout: true, source, body } => {
                self.changed(source);
                self.hiding(pattern, |finder| finder.block(body));
            }
            StmtKind::For { pattern, is_inout: false, source, body } => {
                self.expr(source);
                self.targets(pattern, Use::Bind);
                self.block(body);
            }
            StmtKind::Match { subject, arms } => {
                self.expr(subject);
                arms.iter().for_each(|arm| self.arm(arm));
            }
            StmtKind::Use(param) => self.name(Use::Bind, param.name),
            StmtKind::Break | StmtKind::Return(None) => (self.visit)(Use::Jump, stmt.span),
            StmtKind::Comment { .. }
            | StmtKind::Blank
            | StmtKind::Continue
            | StmtKind::Function(_)
            | StmtKind::Test(_)
            | StmtKind::Import(_)
            | StmtKind::Type(_)
            | StmtKind::Options(_) => {}
        }
    }

    fn arm(&mut self, arm: &Arm) {
        for pattern in &arm.patterns {
            if let Pattern::Name(_, Some(bindings)) = pattern {
                let file = self.file;
                bindings
                    .iter()
                    .filter(|&&name| file.text(name) != "_")
                    .for_each(|&name| self.name(Use::Bind, name));
            }
        }
        self.block(&arm.body);
    }

    fn targets(&mut self, pattern: &Expr, kind: Use) {
        pattern.for_each_target(&mut |target| match target.kind {
            ExprKind::Name => self.name(kind, target.span),
            _ => self.changed(target),
        });
    }

    fn changed(&mut self, target: &Expr) {
        target.root().into_iter().for_each(|root| self.name(Use::Change, root));
        self.expr(target);
    }

    pub fn expr(&mut self, expr: &Expr) {
        match &expr.kind {
            ExprKind::Name => self.name(Use::Read, expr.span),
            ExprKind::Call(name, args) => {
                (self.visit)(Use::Call, *name);
                for (index, arg) in args.iter().enumerate() {
                    match (self.role)(self.file.text(*name), index) {
                        Argument::Value => self.expr(arg),
                        Argument::Target => self.changed(arg),
                        Argument::Type => {}
                    }
                }
            }
            ExprKind::Key(pattern, value) => self.hiding(pattern, |finder| finder.expr(value)),
            ExprKind::Comprehension(comprehension) => {
                (self.visit)(Use::Loop, expr.span);
                let outer = self.hidden.len();
                for clause in &comprehension.clauses {
                    self.expr(&clause.source);
                    self.hide(&clause.pattern);
                    clause.condition.iter().for_each(|condition| self.expr(condition));
                }
                comprehension
                    .key
                    .iter()
                    .chain([&comprehension.value])
                    .for_each(|part| self.expr(part));
                self.hidden.truncate(outer);
            }
            _ => expr.for_each_child(&mut |child| self.expr(child)),
        }
    }

    fn hide(&mut self, pattern: &Expr) {
        pattern.for_each_target(&mut |name| self.hidden.push(self.file.text(name.span)));
    }

    fn hiding(&mut self, pattern: &Expr, scope: impl FnOnce(&mut Self)) {
        let outer = self.hidden.len();
        self.hide(pattern);
        scope(self);
        self.hidden.truncate(outer);
    }

    fn name(&mut self, kind: Use, span: Span) {
        if !self.hidden.contains(&self.file.text(span)) {
            (self.visit)(kind, span);
        }
    }
}
