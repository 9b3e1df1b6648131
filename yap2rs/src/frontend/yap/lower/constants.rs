//! Decides which top-level variables are constants.
//!
//! A variable is a *candidate* if it is set once, outside any block, is never changed in place, and
//! its value reads only constants and does no I/O. It becomes an item of its own once a function, a
//! test or an importer needs it. Until then it stays a plain variable of the top level.
//!
//! A *computed* constant is one whose value calls a function or holds a comprehension. It is
//! evaluated at run time, at its statement or its first read. `date("2026-01-31")` is a literal.

use super::library::find_literal_dates;
use super::uses::Use;
use super::{Definition, Globals};
use crate::builtins::{self, Effect};
use crate::diagnostic::{Code, Diagnostic, excerpt};
use crate::frontend::yap::ast::{self, ExprKind, StmtKind};
use crate::frontend::yap::imports::Module;
use crate::hir::ConstantId;
use crate::source::Span;
use rustc_hash::{FxHashMap, FxHashSet};

pub struct Constant<'a> {
    pub definition: Definition<&'a ast::Expr>,
    pub name: Span,
    pub is_computed: bool,
    /// The constants that its value reads, and the functions that it calls.
    reads: Vec<usize>,
    calls: Vec<usize>,
    /// Set once something outside the top level needs it.
    pub id: Option<ConstantId>,
}

impl<'a> Globals<'a> {
    /// For each function, whether it does I/O, or calls a function that does.
    pub(super) fn functions_with_io(&self) -> Vec<bool> {
        self.functions_reaching(|kind, name| {
            kind == Use::Print || kind == Use::Call && is_io_builtin(name)
        })
    }

    /// For each function, whether it returns a value and does nothing else. One that can `fail`
    /// may be called just to check its arguments.
    pub(super) fn functions_that_only_return(&self, has_io: &[bool]) -> Vec<bool> {
        let can_fail = self.functions_reaching(|kind, name| {
            kind == Use::Assert || kind == Use::Call && name == builtins::io::FAIL.name
        });
        let only_returns =
            |(id, Definition { module, node, .. }): (usize, &Definition<&ast::Function>)| {
                let mut returns = false;
                self.find_uses(*module, &mut |kind, _| returns |= kind == Use::Return, |finder| {
                    finder.block(&node.body)
                });
                returns
                    && !has_io[id]
                    && !can_fail[id]
                    && node.params.iter().all(|param| !param.is_inout)
            };
        self.functions.iter().enumerate().map(only_returns).collect()
    }

    /// For each function, whether it or one that it calls has a use that `is_sought` accepts.
    fn functions_reaching(&self, is_sought: impl Fn(Use, &str) -> bool) -> Vec<bool> {
        let (mut callers, mut pending) = (vec![Vec::new(); self.functions.len()], Vec::new());
        for (caller, Definition { module, node, .. }) in self.functions.iter().enumerate() {
            let file = &self.modules[*module].file;
            let mut note = |kind: Use, span: Span| match (kind == Use::Call)
                .then(|| self.function(*module, file.text(span)))
                .flatten()
            {
                Some(callee) => callers[callee.0].push(caller),
                None => pending.extend(is_sought(kind, file.text(span)).then_some(caller)),
            };
            self.find_uses(*module, &mut note, |finder| finder.block(&node.body));
            // A function of the host may do anything.
            pending.extend(node.rust.is_some().then_some(caller));
        }
        let mut reaches = vec![false; self.functions.len()];
        while let Some(function) = pending.pop() {
            if !std::mem::replace(&mut reaches[function], true) {
                pending.extend(&callers[function]);
            }
        }
        reaches
    }

    pub(super) fn declare_constants(&mut self, module: usize, has_io: &[bool]) {
        let Module { file, body, .. } = &self.modules[module];
        // For each variable, how often it is written, and where first.
        let mut writes: FxHashMap<&str, (usize, Span)> = FxHashMap::default();
        let mut note = |kind: Use, name: Span| {
            if matches!(kind, Use::Set | Use::Bind | Use::Change) {
                writes.entry(file.text(name)).or_insert((0, name)).0 += 1;
            }
        };
        self.find_uses(module, &mut note, |finder| finder.block(body));
        for (name, (_, span)) in &writes {
            if let Some(&first) = self.constant_names.get(name) {
                self.clash("constant", name, *span, self.constants[first].name);
            }
        }
        let sets_none = writes.contains_key("None");
        for (index, stmt) in body.iter().enumerate() {
            let candidate = match &stmt.kind {
                StmtKind::Assign {
                    target: ast::Expr { kind: ExprKind::Name, span },
                    operator: None,
                    value,
                } if writes[file.text(*span)].0 == 1 => self.candidate(
                    Definition { module, index, node: value },
                    *span,
                    has_io,
                    sets_none,
                ),
                StmtKind::Function(_)
                | StmtKind::Import(_)
                | StmtKind::Type(_)
                | StmtKind::Test(_)
                | StmtKind::Options(_) => continue,
                _ => None,
            };
            if let Some(constant) = candidate {
                self.check_not_a_type(module, constant.name);
                self.constant_names.entry(file.text(constant.name)).or_insert(self.constants.len());
                self.constants.push(constant);
            } else if !stmt.is_trivia() && module != self.main() {
                let message =
                    "an imported file holds only functions, types, constants, tests and imports";
                let help = "move this into a function; a constant is set once, from earlier constants, with no input or output";
                self.diagnostics.push(Diagnostic::new(Code::Import, stmt.span, message).help(help));
            }
        }
        self.variables = writes.into_iter().map(|(name, (_, span))| (name, span)).collect();
    }

    fn candidate(
        &self,
        definition: Definition<&'a ast::Expr>,
        name: Span,
        has_io: &[bool],
        sets_none: bool,
    ) -> Option<Constant<'a>> {
        let (module, file) = (definition.module, &self.modules[definition.module].file);
        let mut constant = Constant {
            definition,
            name,
            is_computed: false,
            reads: Vec::new(),
            calls: Vec::new(),
            id: None,
        };
        let mut is_constant = true;
        let mut literals = FxHashSet::default();
        find_literal_dates(file, definition.node, &mut literals);
        let mut note = |kind: Use, span: Span| {
            let name = file.text(span);
            match kind {
                Use::Call if literals.contains(&span) && self.function(module, name).is_none() => {}
                Use::Read | Use::Call if self.declared_type(module, name).is_some() => {}
                Use::Read => match self.constant(module, name) {
                    Some(other) => {
                        constant.reads.push(other);
                        constant.is_computed |= self.constants[other].is_computed;
                    }
                    None => is_constant &= name == "None" && !sets_none,
                },
                Use::Call => {
                    let callee = self.function(module, name).map(|id| id.0);
                    is_constant &=
                        !callee.map_or_else(|| is_io_builtin(name), |callee| has_io[callee]);
                    constant.calls.extend(callee);
                    constant.is_computed = true;
                }
                Use::Loop => constant.is_computed = true,
                Use::Set
                | Use::Bind
                | Use::Change
                | Use::Print
                | Use::Assert
                | Use::Return
                | Use::Jump => is_constant = false,
            }
        };
        self.find_uses(module, &mut note, |finder| finder.expr(definition.node));
        is_constant.then_some(constant)
    }

    pub(super) fn constant(&self, module: usize, name: &str) -> Option<usize> {
        let index = *self.constant_names.get(name)?;
        self.modules[module]
            .visible
            .contains(&self.constants[index].definition.module)
            .then_some(index)
    }

    /// Makes a constant an item of its own, after the constants that its value reads.
    pub(super) fn make_item(&mut self, constant: usize) -> ConstantId {
        let mut pending = vec![constant];
        while let Some(&next) = pending.last() {
            if self.constants[next].id.is_none() {
                let waiting = pending.len();
                pending.extend(
                    self.constants[next]
                        .reads
                        .iter()
                        .filter(|&&other| self.constants[other].id.is_none()),
                );
                if pending.len() > waiting {
                    continue;
                }
                self.constants[next].id = Some(ConstantId(self.constant_items.len()));
                self.constant_items.push(next);
            }
            pending.pop();
        }
        self.constants[constant].id.unwrap_or(ConstantId(0))
    }

    /// Reports each constant that the functions which compute it read.
    pub(super) fn check_constant_cycles(&mut self, functions: &[crate::hir::Function]) {
        #[derive(Clone, Copy, PartialEq, Eq, Hash)]
        enum Node {
            Constant(usize),
            Function(usize),
        }
        for &start in
            self.constant_items.iter().filter(|&&index| !self.constants[index].calls.is_empty())
        {
            let (mut seen, mut pending) = (FxHashSet::default(), vec![Node::Constant(start)]);
            while let Some(node) = pending.pop() {
                let (reads, calls): (&[usize], Vec<usize>) = match node {
                    Node::Constant(index) => {
                        (&self.constants[index].reads, self.constants[index].calls.clone())
                    }
                    Node::Function(id) => (
                        &self.constants_read[id],
                        functions[id].callees.iter().flatten().map(|callee| callee.0).collect(),
                    ),
                };
                let next = reads
                    .iter()
                    .copied()
                    .map(Node::Constant)
                    .chain(calls.into_iter().map(Node::Function));
                pending.extend(next.filter(|&next| seen.insert(next)));
            }
            if seen.contains(&Node::Constant(start)) {
                let Constant { definition, name, .. } = self.constants[start];
                let text = excerpt(self.modules[definition.module].file.text(name));
                let diagnostic = Diagnostic::new(
                    Code::Cycle,
                    name,
                    format!("the constant `{text}` depends on itself"),
                );
                self.diagnostics.push(diagnostic.help(
                    "a function that computes it reads it; pass the value as an argument instead",
                ));
            }
        }
    }
}

fn is_io_builtin(name: &str) -> bool {
    builtins::named(name).is_some_and(|builtin| {
        matches!(builtin.effect, Effect::Io | Effect::Output) || builtin == &builtins::io::EXIT
    })
}
