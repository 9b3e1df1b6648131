//! Lowers the statements of one function, or of the top level.

use super::Globals;
use super::uses::Use;
use crate::diagnostic::{Code, Diagnostic, Fix, excerpt};
use crate::frontend::Target;
use crate::frontend::symbols::SymbolKind;
use crate::frontend::yap::ast::{self, StmtKind};
use crate::frontend::yap::token::STATEMENTS;
use crate::hir::{self, Access, ConstantId, Link, Loop, Overflow, Trivia, Type, VarId};
use crate::source::{SourceFile, Span};
use rustc_hash::FxHashMap;

pub struct Body<'a, 'g> {
    pub(super) globals: &'g mut Globals<'a>,
    pub(super) module: usize,
    pub(super) file: &'a SourceFile,
    pub(super) is_top_level: bool,
    pub(super) vars: FxHashMap<&'a str, VarId>,
    /// The variables of the enclosing comprehensions, keys and `inout` loops, innermost last.
    scoped: Vec<(&'a str, VarId)>,
    /// The constants that the body reads.
    pub(super) constants_read: Vec<usize>,
    /// For each variable, the `set` to warn about for as long as nothing reads it.
    pub(super) unread: Vec<Option<Span>>,
    /// For each variable that the walk has seen set to an expression, the latest one.
    pub(super) latest_values: FxHashMap<VarId, &'a ast::Expr>,
    /// Whether the body is that of a test with `fails:`.
    pub(super) expects_failure: bool,
    /// The key of a map literal that was met last, which may be a name that lacks its quotes.
    pub(super) latest_key: Option<Span>,
    /// For an editor, where each variable that the source names is defined.
    pub(super) symbols: FxHashMap<VarId, Span>,
    pub(super) function: hir::Function,
    blocks: usize,
    loops: usize,
}

impl<'a, 'g> Body<'a, 'g> {
    fn new(globals: &'g mut Globals<'a>, module: usize, is_top_level: bool) -> Self {
        let file = &globals.modules[module].file;
        let (vars, unread) = Default::default();
        let function = hir::Function { callees: Some(Vec::new()), ..hir::Function::default() };
        Self {
            globals,
            module,
            file,
            is_top_level,
            vars,
            scoped: Vec::new(),
            constants_read: Vec::new(),
            unread,
            latest_values: FxHashMap::default(),
            expects_failure: false,
            latest_key: None,
            symbols: FxHashMap::default(),
            function,
            blocks: 0,
            loops: 0,
        }
    }

    pub(super) fn function(
        globals: &'g mut Globals<'a>,
        module: usize,
        function: &'a ast::Function,
    ) -> hir::Function {
        let mut body = Self::new(globals, module, false);
        function.params.iter().for_each(|param| body.param(param));
        let reported = body.globals.diagnostics.len();
        // An unknown type is reported once, not again for each statement that fails to give it.
        body.function.result = function
            .result
            .as_ref()
            .map(|ty| body.globals.ty(module, ty))
            .filter(|_| body.globals.diagnostics.len() == reported);
        body.finish(&function.body)
    }

    pub(super) fn test(globals: &'g mut Globals<'a>, test: &'a ast::Test) -> hir::Function {
        let body = Self::new(globals, globals.main(), false);
        Self { expects_failure: test.fails.is_some(), ..body }.finish(&test.body)
    }

    pub(super) fn constant(
        globals: &'g mut Globals<'a>,
        module: usize,
        name: Span,
        value: &'a ast::Expr,
    ) -> hir::Function {
        let mut body = Self::new(globals, module, false);
        let kind = hir::StmtKind::Return(Some(body.expr(value)));
        body.lint_comment_after(value, Some(name));
        hir::Function { body: vec![hir::Stmt { kind, span: value.span }], ..body.function }
    }

    pub(super) fn top_level(globals: &'g mut Globals<'a>) -> hir::Function {
        let (modules, main) = (globals.modules, globals.main());
        let mut body = Self::new(globals, main, true);
        body.function.item.span = body.file.span(0..0);
        for stmt in &modules[main].body {
            if let StmtKind::Use(param) = &stmt.kind {
                body.param(param);
            }
        }
        let imported =
            body.globals.constants.iter().filter(|constant| constant.definition.module != main);
        let define = |constant: &super::constants::Constant<'_>| {
            Some(hir::Stmt { kind: hir::StmtKind::Define(constant.id?), span: constant.name })
        };
        body.function.body = imported.filter_map(define).collect();
        let Some(past) = body.globals.resumption else { return body.finish(&modules[main].body) };
        for (name, ty) in &past.variables {
            if body
                .globals
                .constant(main, name)
                .is_none_or(|constant| body.globals.constants[constant].id.is_none())
            {
                body.declare(name, None);
                body.function.params.push(Some(ty.clone()));
                body.function.inout.push(false);
                body.function.param_spans.push(body.function.item.span);
            }
        }
        let statements = &modules[main].body;
        body.finish(&statements[statements.partition_point(|stmt| stmt.span.start < past.start)..])
    }

    fn param(&mut self, param: &ast::Param) {
        let name = self.file.text(param.name);
        if self.vars.contains_key(name) {
            let message = format!("`{}` is listed twice", excerpt(name));
            self.report(
                Diagnostic::new(Code::Duplicate, param.name, message)
                    .help("rename or remove one of them"),
            );
            // Calls still have an argument for it.
            self.hidden_variable(name);
        }
        self.globals.check_not_a_type(self.module, param.name);
        let var = self.declare(name, None);
        self.define_variable(var, param.name, SymbolKind::Parameter, param.ty.as_ref());
        let ty = param.ty.as_ref().map(|ty| self.globals.ty(self.module, ty));
        let is_generated =
            |part: &Type| part.as_declared().is_some_and(|declared| !declared.is_hosts);
        if self.is_top_level && ty.as_ref().is_some_and(|ty| ty.any(&is_generated)) {
            let message = "a Rust variable cannot have a type that the macro generates";
            let help = "name the variable's own type with `rust:` in the declaration, as in `rust: crate::Order`";
            self.report(Diagnostic::new(Code::Embedding, param.name, message).help(help));
        }
        self.function.inout.push(param.is_inout);
        self.function.params.push(ty);
        self.function.param_spans.push(param.name);
    }

    fn declare(&mut self, name: &'a str, set_at: Option<Span>) -> VarId {
        *self.vars.entry(name).or_insert_with(|| {
            self.function.vars.push(name.to_owned());
            self.unread.push(set_at.filter(|_| !name.starts_with('_')));
            VarId(self.unread.len() - 1)
        })
    }

    /// A variable that the source cannot name. The `'` keeps it apart from those that it can.
    pub(super) fn hidden_variable(&mut self, name: &str) -> VarId {
        self.function.vars.push(format!("{name}'"));
        self.unread.push(None);
        VarId(self.unread.len() - 1)
    }

    /// A variable that hides any other of its name until the enclosing [`Self::in_scope`] ends.
    pub(super) fn declare_scoped(&mut self, name: Span) -> VarId {
        self.globals.check_not_a_type(self.module, name);
        let var = self.hidden_variable(self.file.text(name));
        self.scoped.push((self.file.text(name), var));
        self.define_variable(var, name, SymbolKind::Variable, None);
        var
    }

    pub(super) fn in_scope<T>(&mut self, lower: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.scoped.len();
        let lowered = lower(self);
        self.scoped.truncate(outer);
        lowered
    }

    pub(super) fn overflow(&self) -> Overflow {
        self.globals.modules[self.module].options.overflow
    }

    fn finish(mut self, block: &'a [ast::Stmt]) -> hir::Function {
        // Any name that the body sets is its own throughout.
        let mut set = Vec::new();
        let mut note =
            |kind, name| set.extend(matches!(kind, Use::Set | Use::Bind).then_some((kind, name)));
        self.globals.find_uses(self.module, &mut note, |finder| finder.block(block));
        for &(kind, name) in &set {
            let text = self.file.text(name);
            if !self.vars.contains_key(text) && self.defined_constant(name).is_none() {
                self.globals.check_not_a_type(self.module, name);
                let var = self.declare(text, (kind == Use::Set).then_some(name));
                let kind = if self.is_top_level {
                    SymbolKind::TopLevelVariable
                } else {
                    SymbolKind::Variable
                };
                self.define_variable(var, name, kind, None);
            }
        }
        let body = self.block(block);
        self.function.body.extend(body);
        if let Some(read) = self.globals.constants_read.last_mut().filter(|_| !self.is_top_level) {
            *read = std::mem::take(&mut self.constants_read);
        }
        if !(self.is_top_level && self.globals.is_unrun_library) {
            self.warn_unread(&set);
        }
        self.function
    }

    /// `set` has every place where the body gives a variable a value.
    fn warn_unread(&mut self, set: &[(Use, Span)]) {
        let unread: Vec<Span> = self.unread.iter().flatten().copied().collect();
        let mut places: FxHashMap<&str, Vec<Span>> =
            unread.iter().map(|&span| (self.file.text(span), Vec::new())).collect();
        for &(_, name) in set {
            places.entry(self.file.text(name)).and_modify(|places| places.push(name));
        }
        for span in unread {
            let (name, shown) = (self.file.text(span), excerpt(self.file.text(span)));
            let message = format!("the variable `{shown}` is never used");
            let warning = Diagnostic::new(Code::UnusedVariable, span, message);
            if STATEMENTS.contains(&name) {
                let help = format!(
                    "this line is indented under `- set:`; if it is a `{name}` statement, line it up with that"
                );
                self.report(warning.help(help));
                continue;
            } else if let Some(outer) = self.outer_variable(name) {
                let help = "a name that a function sets is its own; take the outer variable as an `inout` parameter, or return the value";
                self.report(warning.related(outer, "this is another variable").help(help));
                continue;
            }
            let renamed = format!("_{name}");
            let is_free = self.variable(&renamed).is_none()
                && self.globals.constant(self.module, &renamed).is_none();
            let rename = |fix: Fix, place: &Span| fix.and(place.before(), "_");
            // A variable of the top level may be a constant that another file or Rust reads.
            let fix = places[name]
                .iter()
                .fold(Fix { edits: Vec::new(), keeps_meaning: !self.is_top_level }, rename);
            let help = format!("remove it, or name it `_{shown}` if that is intended");
            self.report(warning.help(help).fix(is_free.then_some(fix)));
        }
    }

    /// The constant that the assignment to the name at `span` defines.
    fn defined_constant(&self, span: Span) -> Option<ConstantId> {
        let index = self
            .is_top_level
            .then(|| self.globals.constant(self.module, self.file.text(span)))??;
        let constant = &self.globals.constants[index];
        constant.id.filter(|_| constant.name == span)
    }

    pub(super) fn block(&mut self, block: &'a [ast::Stmt]) -> hir::Block {
        let mut after_jump = block.iter().filter(|stmt| {
            !stmt.is_trivia()
                && !matches!(
                    stmt.kind,
                    StmtKind::Function(_) | StmtKind::Type(_) | StmtKind::Test(_)
                )
        });
        if let Some(jump) = after_jump.find(|stmt| {
            matches!(stmt.kind, StmtKind::Return(_) | StmtKind::Break | StmtKind::Continue)
        }) && let Some(next) = after_jump.next()
        {
            let diagnostic =
                Diagnostic::new(Code::Unreachable, next.span, "this statement can never run");
            self.report(
                diagnostic
                    .related(jump.span, "the block ends here")
                    .help("remove it, or move it up"),
            );
        }
        self.blocks += 1;
        let mut lowered = Vec::with_capacity(block.len());
        for stmt in block {
            let kind = self.stmt(stmt, &mut lowered);
            lowered.extend(kind.map(|kind| hir::Stmt { kind, span: stmt.span }));
        }
        self.blocks -= 1;
        lowered
    }

    fn loop_body(&mut self, block: &'a ast::Block) -> hir::Block {
        self.loops += 1;
        let body = self.block(block);
        self.loops -= 1;
        body
    }

    /// Returns what the statement becomes, or adds several statements to `out` instead.
    fn stmt(&mut self, stmt: &'a ast::Stmt, out: &mut hir::Block) -> Option<hir::StmtKind> {
        let is_outermost = self.is_top_level && self.blocks == 1;
        let is_inline = self.globals.target == Target::Inline;
        self.lint_statement(stmt);
        Some(match &stmt.kind {
            StmtKind::Blank => hir::StmtKind::Trivia(Trivia::Blank),
            StmtKind::Comment { .. } if self.globals.claimed.contains(&stmt.span) => return None,
            StmtKind::Comment { trailing } => {
                let text = self.file.text(stmt.span)[2..].to_owned();
                hir::StmtKind::Trivia(if *trailing {
                    Trivia::Trailing(text)
                } else {
                    Trivia::Comment(text)
                })
            }
            StmtKind::Print(value) => hir::StmtKind::Eval(hir::Expr {
                kind: hir::ExprKind::Print(Box::new(self.expr(value))),
                span: stmt.span,
            }),
            StmtKind::Call(call) => hir::StmtKind::Eval(self.expr(call)),
            StmtKind::Assign { target, operator: Some(operator), value } => {
                self.update(target, *operator, value)
            }
            StmtKind::Assign { target, operator: None, value } => {
                match self.defined_constant(target.span) {
                    Some(constant) => {
                        self.answer_probe(target.span);
                        hir::StmtKind::Define(constant)
                    }
                    None => {
                        let lowered = self.expr(value);
                        self.assign(target, lowered, out);
                        self.latest_values.extend(
                            self.variable(self.file.text(target.span)).map(|var| (var, value)),
                        );
                        return None;
                    }
                }
            }
            StmtKind::Assert(condition) => {
                self.assertion(condition, stmt.span, out);
                return None;
            }
            StmtKind::Match { subject, arms } => self.match_statement(subject, arms),
            StmtKind::If { arms, otherwise } => {
                let arms = arms
                    .iter()
                    .map(|(condition, body)| (self.condition(condition), self.block(body)))
                    .collect();
                hir::StmtKind::If(arms, self.block(otherwise))
            }
            StmtKind::While(condition, body) => {
                hir::StmtKind::While(self.condition(condition), self.loop_body(body))
            }
            StmtKind::For { pattern, is_inout: true, source, body } => {
                self.inout_loop(pattern.span, source, body)
            }
            StmtKind::For { pattern, is_inout: false, source, body } => {
                let source = self.expr(source);
                let (variable, mut block) = self.loop_pattern(pattern);
                block.extend(self.loop_body(body));
                hir::StmtKind::For(Loop { variable, source, body: block, is_comprehension: false })
            }
            StmtKind::Break | StmtKind::Continue if self.loops == 0 => {
                return self.misplaced(
                    stmt,
                    "outside a loop",
                    "it belongs in the `do:` block of a `while` or a `for`",
                );
            }
            StmtKind::Break => hir::StmtKind::Break,
            StmtKind::Continue => hir::StmtKind::Continue,
            StmtKind::Return(_) if self.is_top_level && !is_inline => {
                return self.misplaced(
                    stmt,
                    "outside a function",
                    "to end a program early, write `- call: exit(0)`",
                );
            }
            StmtKind::Return(value) => {
                hir::StmtKind::Return(value.as_ref().map(|value| self.expr(value)))
            }
            StmtKind::Function(_)
            | StmtKind::Import(_)
            | StmtKind::Type(_)
            | StmtKind::Test(_)
            | StmtKind::Options(_)
                if !is_outermost =>
            {
                return self.misplaced(
                    stmt,
                    "inside a block",
                    "move it to the top level of the file",
                );
            }
            StmtKind::Use(_) if !is_outermost || !is_inline => {
                let diagnostic = Diagnostic::new(
                    Code::Embedding,
                    stmt.span,
                    "`use` belongs at the top level of `yap!` or `try_yap!`",
                );
                self.report(
                    diagnostic.help("elsewhere, take the value as a parameter of a function"),
                );
                return None;
            }
            StmtKind::Function(_)
            | StmtKind::Import(_)
            | StmtKind::Type(_)
            | StmtKind::Test(_)
            | StmtKind::Options(_)
            | StmtKind::Use(_) => return None,
        })
    }

    /// `target += value`, and the same for the other operators.
    fn update(
        &mut self,
        target: &'a ast::Expr,
        operator: Span,
        value: &'a ast::Expr,
    ) -> hir::StmtKind {
        let symbol = Span { end: operator.start + 1, ..operator };
        let link =
            Link { operator: self.operator(symbol), span: operator, operand: self.expr(value) };
        match self.place(target, false) {
            Ok(place) => hir::StmtKind::Update {
                read: self.mention(place.root.var, place.root.span),
                place,
                link,
            },
            Err(message) => hir::StmtKind::Eval(hir::Expr {
                kind: hir::ExprKind::Invalid(message, vec![link.operand]),
                span: target.span,
            }),
        }
    }

    fn inout_loop(
        &mut self,
        name: Span,
        source: &'a ast::Expr,
        body: &'a ast::Block,
    ) -> hir::StmtKind {
        let list = self.place(source, false);
        let (variable, body) = self.in_scope(|scope| {
            let var = scope.declare_scoped(name);
            (scope.mention(var, name), scope.loop_body(body))
        });
        match list {
            Ok(list) => hir::StmtKind::ForInOut { variable, list, body },
            Err(message) => hir::StmtKind::Eval(hir::Expr {
                kind: hir::ExprKind::Invalid(message, Vec::new()),
                span: source.span,
            }),
        }
    }

    fn misplaced(&mut self, stmt: &ast::Stmt, place: &str, help: &str) -> Option<hir::StmtKind> {
        let message = format!("`{}` cannot stand {place}", self.file.text(stmt.span));
        self.report(Diagnostic::new(Code::Misplaced, stmt.span, message).help(help));
        None
    }

    pub(super) fn variable(&self, name: &str) -> Option<VarId> {
        let scoped = self.scoped.iter().rfind(|(other, _)| *other == name).map(|(_, var)| var);
        scoped.or_else(|| self.vars.get(name)).copied()
    }

    /// Mentions the variable named at `span`, if this body has one.
    pub(super) fn access(&mut self, span: Span, is_read: bool) -> Option<Access> {
        self.answer_probe(span);
        let Some(var) = self.variable(self.file.text(span)) else {
            self.note_global(span);
            return None;
        };
        self.note_variable(span, var, !is_read);
        if is_read {
            self.unread[var.0] = None;
        }
        Some(self.mention(var, span))
    }

    pub(super) fn mention(&mut self, var: VarId, span: Span) -> Access {
        self.function.accesses += 1;
        Access { var, id: self.function.accesses - 1, span }
    }

    /// The names of all the variables that are in scope.
    pub(super) fn variable_names(&self) -> impl Iterator<Item = &'a str> {
        self.vars.keys().copied().chain(self.scoped.iter().map(|(name, _)| *name))
    }

    pub(super) fn report(&mut self, diagnostic: Diagnostic) {
        self.globals.diagnostics.push(diagnostic);
    }
}
