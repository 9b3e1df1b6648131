//! Resolves names and lowers the syntax tree to the HIR.
//!
//! This file deals with the top level: which functions, types, constants and tests exist, and who
//! sees them.

mod body;
mod constants;
mod construct;
mod derives;
mod desugar;
mod expr;
mod host;
mod library;
mod lints;
mod matching;
mod regexes;
mod symbols;
mod types;
mod unknown_names;
mod uses;

use super::ast::{self, StmtKind};
use super::imports::Module;
use crate::builtins;
use crate::diagnostic::{Code, Diagnostic, excerpt};
use crate::frontend::symbols::Symbols;
use crate::frontend::{Context, Resumption, Target};
use crate::hir::{self, FunctionId};
use crate::source::Span;
use crate::types::Declared;
use body::Body;
use constants::Constant;
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;
use uses::{Argument, Use, UseFinder};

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

        resumption: context.resumption.as_ref(),
        diagnostics: &mut context.diagnostics,
        symbols: context.symbols.as_mut(),
        functions: Vec::new(),
        function_names: FxHashMap::default(),
        constants: Vec::new(),
        constant_names: FxHashMap::default(),
        constant_items: Vec::new(),
        constants_read: Vec::new(),
        types: Vec::new(),
        type_names: FxHashMap::default(),
        definitions: Vec::new(),
        variables: FxHashMap::default(),
        claimed: FxHashSet::default(),
        only_returns: Vec::new(),
        placeholders: FxHashMap::default(),
        is_unrun_library: false,
        allows_rust_numbers: false,
    };
    (0..modules.len()).for_each(|module| globals.declare_types(module));
    globals.define_types(context.target == Target::Library);
    globals.check_types();
    (0..modules.len()).for_each(|module| globals.declare_functions(module));
    let has_io = globals.functions_with_io();
    (0..modules.len()).for_each(|module| globals.declare_constants(module, &has_io));
    globals.only_returns = globals.functions_that_only_return(&has_io);
    globals.is_unrun_library = context.only_checks && globals.has_only_declarations();
    globals.define_items();
    globals.lower()
}

/// A top-level statement, with its place among its neighbours.
#[derive(Clone, Copy)]
struct Definition<T> {
    module: usize,
    index: usize,
    node: T,
}

struct Globals<'a> {
    modules: &'a [Module],
    target: Target,
    resumption: Option<&'a Resumption>,
    diagnostics: &'a mut Vec<Diagnostic>,
    symbols: Option<&'a mut Symbols>,
    functions: Vec<Definition<&'a ast::Function>>,
    function_names: FxHashMap<&'a str, FunctionId>,
    constants: Vec<Constant<'a>>,
    constant_names: FxHashMap<&'a str, usize>,
    /// The constants that have an id, in the order of their ids.
    constant_items: Vec<usize>,
    /// For each function that has been lowered, the constants that it reads.
    constants_read: Vec<Vec<usize>>,
    types: Vec<Definition<&'a ast::TypeDefinition>>,
    type_names: FxHashMap<&'a str, Arc<Declared>>,
    definitions: Vec<hir::TypeDefinition>,
    /// Where the main file first sets each of its top-level variables.
    variables: FxHashMap<&'a str, Span>,
    /// The comments that belong to a function or a constant.
    claimed: FxHashSet<Span>,
    /// For each function, whether all that it does is to return a value.
    only_returns: Vec<bool>,
    /// For each module that has been searched, the `name` of each `replace(text, "{name}", value)`.
    placeholders: FxHashMap<usize, FxHashSet<&'a str>>,
    /// Whether the file is only being checked, and looks like a library. Its typed functions and its
    /// constants may then be used from elsewhere.
    is_unrun_library: bool,
    /// Whether the declaration that is being lowered has `rust:`.
    allows_rust_numbers: bool,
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
            self.check_not_a_type(module, function.name);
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

    /// Reports to `visit` the uses of names in whatever `walk` leads the finder through.
    fn find_uses(
        &self,
        module: usize,
        visit: &mut dyn FnMut(Use, Span),
        walk: impl FnOnce(&mut UseFinder<'a, '_>),
    ) {
        let role =
            |name: &str, index: usize| match (self.function(module, name), builtins::named(name)) {
                (Some(id), _) => match self.functions[id.0].node.params.get(index) {
                    Some(param) if param.is_inout => Argument::Target,
                    _ => Argument::Value,
                },
                (None, Some(builtin)) if index == 0 && builtin.changes_in_place() => {
                    Argument::Target
                }
                (None, Some(builtin)) if index == 1 && builtin.by_type.is_some() => Argument::Type,
                (None, _) => Argument::Value,
            };
        let file = &self.modules[module].file;
        walk(&mut UseFinder { file, role: &role, visit, hidden: Vec::new() });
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

    fn lower(mut self) -> hir::Program {
        let is_library = self.target == Target::Library;
        for constant in 0..self.constants.len() {
            let Constant { definition, name, is_computed, .. } = self.constants[constant];
            let text = self.modules[definition.module].file.text(name);
            let was_never_set = |past: &Resumption| {
                name.start < past.start
                    && !past.variables.iter().any(|(variable, _)| variable == text)
            };
            let is_wanted = is_library || self.resumption.is_some_and(was_never_set);
            if definition.module != self.main() || is_wanted && !is_computed {
                self.make_item(constant);
            }
        }
        let mut functions = Vec::new();
        for definition in self.functions.clone() {
            let exported =
                is_library && definition.node.params.iter().all(|param| param.ty.is_some());
            let item = self.item(definition, definition.node.name, exported);
            self.constants_read.push(Vec::new());
            functions.push(match definition.node.rust {
                Some(_) => self.host_function(definition, item),
                None => hir::Function {
                    item,
                    ..Body::function(&mut self, definition.module, definition.node)
                },
            });
        }
        let tests = self.tests(&mut functions);
        let mut constants = Vec::new();
        for constant in self.constant_items.clone() {
            let Constant { definition, name, is_computed, .. } = self.constants[constant];
            // A computed one may fail, which a Rust constant could not report.
            let item = self.item(definition, name, is_library && !is_computed);
            let body = hir::Function {
                item,
                ..Body::constant(&mut self, definition.module, name, definition.node)
            };
            constants.push(hir::Constant { body, is_computed });
        }
        self.check_constant_cycles(&functions);
        let header = self.header();
        functions.push(Body::top_level(&mut self));
        self.warn_unused(&functions, &constants);
        hir::Program { header, types: self.definitions, constants, functions, tests, rules: RULES }
    }

    /// Lowers the tests of the main file, and adds a function for each.
    fn tests(&mut self, functions: &mut Vec<hir::Function>) -> Vec<hir::Test> {
        let (main, mut tests) = (self.main(), Vec::new());
        let Module { file, body, .. } = &self.modules[main];
        let mut names = FxHashMap::default();
        for (index, stmt) in body.iter().enumerate() {
            let StmtKind::Test(test) = &stmt.kind else { continue };
            let text = |literal: Span| file.text(literal).trim_matches('"');
            if let Some(first) =
                names.insert(text(test.name), test.name).filter(|_| self.resumption.is_none())
            {
                self.clash("test", text(test.name), test.name, first);
            }
            let mut item =
                self.item(Definition { module: main, index, node: () }, test.name, false);
            item.name = text(test.name).replace(|c: char| !c.is_ascii_alphanumeric(), " ");
            let (name, fails) =
                (text(test.name).to_owned(), test.fails.map(|part| text(part).to_owned()));
            tests.push(hir::Test { name, fails, function: FunctionId(functions.len()) });
            self.constants_read.push(Vec::new());
            functions.push(hir::Function { item, ..Body::test(self, test) });
        }
        tests
    }

    /// Describes a function, a type, a test or a constant, which takes the comments above it and after it.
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
        if body
            .get(count)
            .is_some_and(|next| !next.is_trivia() && !matches!(next.kind, StmtKind::Options(_)))
        {
            return Vec::new();
        }
        self.claimed.extend(body[..count].iter().map(|stmt| stmt.span));
        body[..count].iter().map(|stmt| file.text(stmt.span)[2..].to_owned()).collect()
    }

    /// Whether the main file declares a function or a type, and does nothing when it is run.
    fn has_only_declarations(&self) -> bool {
        let Module { file, body, .. } = &self.modules[self.main()];
        let declares = |stmt: &ast::Stmt| match &stmt.kind {
            StmtKind::Assign { target, .. } => {
                self.constant_names.contains_key(file.text(target.span))
            }
            StmtKind::Function(_)
            | StmtKind::Type(_)
            | StmtKind::Test(_)
            | StmtKind::Import(_)
            | StmtKind::Options(_) => true,
            _ => stmt.is_trivia(),
        };
        let is_item =
            |stmt: &ast::Stmt| matches!(stmt.kind, StmtKind::Function(_) | StmtKind::Type(_));
        body.iter().all(declares) && body.iter().any(is_item)
    }

    fn warn_unused(&mut self, functions: &[hir::Function], constants: &[hir::Constant]) {
        // Whoever writes a `main` expects it to be called for them.
        let may_be_exported = |function: &hir::Function| {
            self.is_unrun_library
                && !function.params.contains(&None)
                && function.item.name != "main"
        };
        let mut is_called: Vec<bool> = functions
            .iter()
            .map(|function| function.item.exported || may_be_exported(function))
            .collect();
        // The tests and the top level follow the functions.
        is_called[self.functions.len()..].fill(true);
        for callee in constants.iter().flat_map(|constant| constant.body.callees.iter().flatten()) {
            is_called[callee.0] = true;
        }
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
                    Target::Program if name == "main" => {
                        "a program starts with its first statement; end the file with `- call: main()`"
                    }
                    _ if self.is_unrun_library => {
                        "call it, or give every parameter a type to export it"
                    }
                    Target::Library => {
                        "give every parameter a type to export it; as it is, the Rust leaves it out"
                    }
                    Target::Program | Target::Inline | Target::Tests => {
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
