//! Resolves names and lowers the syntax tree to the HIR.
//!
//! This file deals with the top level: which functions and constants exist, and who sees them.

mod body;
mod expr;
mod precedence;

use super::ast::{self, ExprKind, StmtKind};
use super::imports::Module;
use crate::builtins::{self, Builtin};
use crate::diagnostic::{Code, Diagnostic, excerpt};
use crate::frontend::{Context, Resumption, Target};
use crate::hir::{self, ConstantId, FunctionId, Overflow};
use crate::source::Span;
use body::Body;
use rustc_hash::{FxHashMap, FxHashSet};

/// A recursion may go half as deep again as the 100,000 calls that the language promises.
const RULES: hir::Rules = hir::Rules {
    recursion_limit: 150_000,
    counts_all_calls: false,
    dynamic: hir::Dynamic::Value,
    builtin_named: builtins::named,
    reports_faults: true,
    is_typed: false,
};

pub fn program(modules: &[Module], context: &mut Context<'_>) -> hir::Program {
    let mut globals = Globals {
        modules,
        target: context.target,
        overflow: context.overflow,
        resumption: context.resumption.as_ref(),
        diagnostics: &mut context.diagnostics,
        functions: Vec::new(),
        function_names: FxHashMap::default(),
        constants: Vec::new(),
        constant_names: FxHashMap::default(),
        shared: Vec::new(),
        variables: FxHashMap::default(),
        claimed: FxHashSet::default(),
    };
    (0..modules.len()).for_each(|module| globals.declare_functions(module));
    (0..modules.len()).for_each(|module| globals.declare_constants(module));
    globals.lower()
}

/// A top-level statement, with its place among its neighbours.
#[derive(Clone, Copy)]
struct Definition<T> {
    module: usize,
    index: usize,
    node: T,
}

struct Constant<'a> {
    definition: Definition<&'a ast::Expr>,
    name: Span,
    /// Set once something outside the top level needs it. Until then it is a plain variable.
    id: Option<ConstantId>,
}

struct Globals<'a> {
    modules: &'a [Module],
    target: Target,
    overflow: Overflow,
    resumption: Option<&'a Resumption>,
    diagnostics: &'a mut Vec<Diagnostic>,
    functions: Vec<Definition<&'a ast::Function>>,
    function_names: FxHashMap<&'a str, FunctionId>,
    constants: Vec<Constant<'a>>,
    constant_names: FxHashMap<&'a str, usize>,
    /// The constants that have an id, in the order of their ids.
    shared: Vec<usize>,
    /// Where the main file first sets each of its top-level variables.
    variables: FxHashMap<&'a str, Span>,
    /// The comments that belong to a function or a constant.
    claimed: FxHashSet<Span>,
}

impl<'a> Globals<'a> {
    fn main(&self) -> usize {
        self.modules.len() - 1
    }

    fn declare_functions(&mut self, module: usize) {
        let Module { file, body, .. } = &self.modules[module];
        for (index, stmt) in body.iter().enumerate() {
            let StmtKind::Function(function) = &stmt.kind else { continue };
            let name = file.text(function.name);
            let definition = Definition { module, index, node: &**function };
            match self.function_names.get(name) {
                Some(first) if self.resumption.is_some() => self.functions[first.0] = definition,
                Some(first) => {
                    self.clash("function", name, function.name, self.functions[first.0].node.name)
                }
                None => {
                    self.function_names.insert(name, FunctionId(self.functions.len()));
                    self.functions.push(definition);
                }
            }
        }
    }

    fn declare_constants(&mut self, module: usize) {
        let Module { file, body, .. } = &self.modules[module];
        let mut writes: FxHashMap<&str, usize> = FxHashMap::default();
        let mut variables = FxHashMap::default();
        let mut note = |name: Span| {
            *writes.entry(file.text(name)).or_default() += 1;
            variables.entry(file.text(name)).or_insert(name);
        };
        for stmt in body {
            stmt.walk(&mut |stmt| {
                match &stmt.kind {
                    StmtKind::Assign { target, .. } => {
                        target.root().into_iter().for_each(&mut note)
                    }
                    StmtKind::For { name, .. } | StmtKind::Use(ast::Param { name, .. }) => {
                        note(*name)
                    }
                    _ => {}
                }
                stmt.walk_exprs(&mut |expr| {
                    if let ExprKind::Call(name, args) = &expr.kind
                        && self
                            .builtin(module, file.text(*name))
                            .is_some_and(Builtin::changes_in_place)
                    {
                        args.first().and_then(ast::Expr::root).into_iter().for_each(&mut note);
                    }
                });
            });
        }
        for (name, span) in &variables {
            if let Some(&first) = self.constant_names.get(name) {
                self.clash("constant", name, *span, self.constants[first].name);
            }
        }
        for (index, stmt) in body.iter().enumerate() {
            match &stmt.kind {
                StmtKind::Assign { target: ast::Expr { kind: ExprKind::Name, span }, value }
                    if writes[file.text(*span)] == 1 && self.is_constant(module, value) =>
                {
                    self.constant_names.entry(file.text(*span)).or_insert(self.constants.len());
                    let definition = Definition { module, index, node: value };
                    self.constants.push(Constant { definition, name: *span, id: None });
                }
                StmtKind::Function(_) | StmtKind::Import(_) => {}
                _ if stmt.is_trivia() || module == self.main() => {}
                _ => {
                    let message = "an imported file holds only functions, constants and imports";
                    let help = "move this into a function; a constant is set once, from literals, operators and earlier constants";
                    self.diagnostics
                        .push(Diagnostic::new(Code::Import, stmt.span, message).help(help));
                }
            }
        }
        self.variables = variables;
    }

    fn is_constant(&self, module: usize, value: &ast::Expr) -> bool {
        let mut is_constant = true;
        value.walk(&mut |expr| match expr.kind {
            ExprKind::Call(..) => is_constant = false,
            ExprKind::Name => {
                is_constant &=
                    self.constant(module, self.modules[module].file.text(expr.span)).is_some()
            }
            _ => {}
        });
        is_constant
    }

    fn clash(&mut self, what: &str, name: &str, span: Span, first: Span) {
        let diagnostic = Diagnostic::new(
            Code::Duplicate,
            span,
            format!("the {what} `{}` is already defined", excerpt(name)),
        );
        self.diagnostics
            .push(diagnostic.related(first, "first defined here").help("rename one of them"));
    }

    fn function(&self, module: usize, name: &str) -> Option<FunctionId> {
        let id = *self.function_names.get(name)?;
        self.modules[module].visible.contains(&self.functions[id.0].module).then_some(id)
    }

    fn builtin(&self, module: usize, name: &str) -> Option<&'static Builtin> {
        builtins::named(name).filter(|_| self.function(module, name).is_none())
    }

    fn constant(&self, module: usize, name: &str) -> Option<usize> {
        let index = *self.constant_names.get(name)?;
        self.modules[module]
            .visible
            .contains(&self.constants[index].definition.module)
            .then_some(index)
    }

    /// Makes a constant an item of its own, after the constants that its value mentions.
    fn share(&mut self, constant: usize) -> ConstantId {
        let mut pending = vec![constant];
        while let Some(&next) = pending.last() {
            let (Definition { module, node, .. }, waiting) =
                (self.constants[next].definition, pending.len());
            if self.constants[next].id.is_none() {
                node.walk(&mut |expr| {
                    if let ExprKind::Name = expr.kind {
                        let mentioned =
                            self.constant(module, self.modules[module].file.text(expr.span));
                        pending
                            .extend(mentioned.filter(|&other| self.constants[other].id.is_none()));
                    }
                });
                if pending.len() > waiting {
                    continue;
                }
                self.constants[next].id = Some(ConstantId(self.shared.len()));
                self.shared.push(next);
            }
            pending.pop();
        }
        self.constants[constant].id.unwrap_or(ConstantId(0))
    }

    fn lower(mut self) -> hir::Program {
        let is_library = self.target == Target::Library;
        for constant in 0..self.constants.len() {
            let Constant { definition, name, .. } = self.constants[constant];
            let text = self.modules[definition.module].file.text(name);
            let was_never_set = |past: &Resumption| {
                name.start < past.start && !past.variables.iter().any(|variable| variable == text)
            };
            if is_library
                || definition.module != self.main()
                || self.resumption.is_some_and(was_never_set)
            {
                self.share(constant);
            }
        }
        let mut functions = Vec::new();
        for definition in self.functions.clone() {
            let exported =
                is_library && definition.node.params.iter().all(|param| param.ty.is_some());
            let item = self.item(definition, definition.node.name, exported);
            functions.push(hir::Function {
                item,
                ..Body::function(&mut self, definition.module, definition.node)
            });
        }
        let mut constants = Vec::new();
        for constant in self.shared.clone() {
            let Constant { definition, name, .. } = self.constants[constant];
            let value = Body::constant(&mut self, definition.module, definition.node);
            constants.push(hir::Constant { item: self.item(definition, name, is_library), value });
        }
        let header = self.header();
        functions.push(Body::top_level(&mut self));
        self.warn_unused(&functions);
        hir::Program { header, constants, functions, rules: RULES }
    }

    /// Describes a function or a constant, which takes the comments above it and after it.
    fn item<T>(&mut self, definition: Definition<T>, name: Span, exported: bool) -> hir::Item {
        let Module { file, body, .. } = &self.modules[definition.module];
        let (before, after) = body.split_at(definition.index);
        let is_comment = |stmt: &&ast::Stmt, end: bool| matches!(stmt.kind, StmtKind::Comment { trailing } if trailing == end);
        let above = before.iter().rev().take_while(|stmt| is_comment(stmt, false)).count();
        let mine = before[before.len() - above..]
            .iter()
            .chain(after.get(1).filter(|stmt| is_comment(stmt, true)));
        self.claimed.extend(mine.clone().map(|stmt| stmt.span));
        let comments = mine.map(|stmt| file.text(stmt.span)[2..].to_owned()).collect();
        hir::Item {
            name: file.text(name).to_owned(),
            span: name,
            comments,
            exported,
            ..hir::Item::default()
        }
    }

    /// The comments that open the main file, if a blank line sets them apart.
    fn header(&mut self) -> Vec<String> {
        let Module { file, body, .. } = &self.modules[self.main()];
        let count =
            body.iter().take_while(|stmt| matches!(stmt.kind, StmtKind::Comment { .. })).count();
        if body.get(count).is_some_and(|next| !next.is_trivia()) {
            return Vec::new();
        }
        self.claimed.extend(body[..count].iter().map(|stmt| stmt.span));
        body[..count].iter().map(|stmt| file.text(stmt.span)[2..].to_owned()).collect()
    }

    fn warn_unused(&mut self, functions: &[hir::Function]) {
        let mut is_called: Vec<bool> =
            functions.iter().map(|function| function.item.exported).collect();
        is_called[functions.len() - 1] = true;
        let mut pending: Vec<usize> = (0..functions.len()).filter(|&id| is_called[id]).collect();
        while let Some(caller) = pending.pop() {
            let callees = functions[caller].callees.iter().flatten().map(|callee| callee.0);
            pending
                .extend(callees.filter(|&callee| !std::mem::replace(&mut is_called[callee], true)));
        }
        for (id, definition) in self.functions.iter().enumerate() {
            let hir::Item { name, span, .. } = &functions[id].item;
            if !is_called[id] && definition.module == self.main() && !name.starts_with('_') {
                let help = match self.target {
                    Target::Library => {
                        "give every parameter a type to export it; as it is, the Rust leaves it out"
                    }
                    Target::Program | Target::Inline => {
                        "call it or remove it; as it is, the Rust leaves it out"
                    }
                };
                let message = format!("the function `{}` is never called", excerpt(name));
                self.diagnostics
                    .push(Diagnostic::new(Code::UnusedFunction, *span, message).help(help));
            }
        }
    }
}
