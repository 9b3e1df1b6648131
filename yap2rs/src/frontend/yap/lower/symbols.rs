//! Records where names are defined and mentioned, if an editor has asked for that.

use super::Globals;
use super::body::Body;
use crate::builtins;
use crate::frontend::symbols::{Definition, Parameter, SymbolKind, Target};
use crate::frontend::yap::ast::{self, ExprKind, Members, StmtKind};
use crate::hir::VarId;
use crate::source::Span;

impl Globals<'_> {
    pub(super) fn note(&mut self, span: Span, target: Target) {
        self.symbols.iter_mut().for_each(|symbols| symbols.mention(span, target));
    }

    /// Notes a name if it is that of a type, and then returns the type's symbol.
    pub(super) fn note_type(&mut self, module: usize, name: Span) -> Option<Span> {
        let declared = self.declared_type(module, self.modules[module].file.text(name))?;
        let symbol = self.types[declared.id.0].node.name;
        self.note(name, Target::Symbol(symbol));
        Some(symbol)
    }

    /// Records the functions, the types with their members, the constants and the tests.
    pub(super) fn define_items(&mut self) {
        let is_library = self.has_only_declarations();
        let Some(symbols) = &mut self.symbols else { return };
        symbols.is_library = is_library;
        for function in self.functions.iter().map(|definition| definition.node) {
            let parameter = |param: &ast::Param| Parameter {
                name: Some(param.name),
                ty: param.ty.as_ref().map(|ty| ty.span),
                is_inout: param.is_inout,
            };
            symbols.define(Definition {
                whole: function.whole,
                ty: function.result.as_ref().map(|ty| ty.span),
                params: function.params.iter().map(parameter).collect(),
                params_end: function.params_end,
                ..Definition::new(function.name, SymbolKind::Function)
            });
        }
        for ty in self.types.iter().map(|definition| definition.node) {
            let mut with_fields = |definition: Definition, fields: &[ast::Field]| {
                for (name, field) in fields.iter().filter_map(|field| Some((field.name?, field))) {
                    symbols.define(Definition {
                        owner: Some(definition.name),
                        ty: Some(field.ty.span),
                        ..Definition::new(name, SymbolKind::Field)
                    });
                }
                let parameter = |field: &ast::Field| Parameter {
                    name: field.name,
                    ty: Some(field.ty.span),
                    is_inout: false,
                };
                symbols.define(Definition {
                    params: fields.iter().map(parameter).collect(),
                    ..definition
                });
            };
            let whole = |kind| Definition { whole: ty.whole, ..Definition::new(ty.name, kind) };
            match &ty.members {
                Members::Fields(fields) => with_fields(whole(SymbolKind::Record), fields),
                Members::Cases(cases) => {
                    with_fields(whole(SymbolKind::Enum), &[]);
                    for case in cases {
                        with_fields(
                            Definition {
                                owner: Some(ty.name),
                                ..Definition::new(case.name, SymbolKind::Case)
                            },
                            &case.fields,
                        );
                    }
                }
            }
        }
        self.constants.iter().for_each(|constant| {
            symbols.define(Definition::new(constant.name, SymbolKind::Constant))
        });
        for stmt in self.modules.iter().flat_map(|module| &module.body) {
            if let StmtKind::Test(test) = &stmt.kind {
                symbols.definitions.push(Definition {
                    whole: test.whole,
                    ..Definition::new(test.name, SymbolKind::Test)
                });
            }
        }
    }
}

impl Body<'_, '_> {
    pub(super) fn define_variable(
        &mut self,
        var: VarId,
        name: Span,
        kind: SymbolKind,
        ty: Option<&ast::Type>,
    ) {
        let Some(symbols) = &mut self.globals.symbols else { return };
        symbols
            .definitions
            .push(Definition { ty: ty.map(|ty| ty.span), ..Definition::new(name, kind) });
        self.symbols.insert(var, name);
        self.note_variable(name, var, true);
    }

    pub(super) fn note_variable(&mut self, span: Span, var: VarId, is_set: bool) {
        if let Some(&symbol) = self.symbols.get(&var) {
            self.globals.note(span, Target::Variable { symbol, var, is_set });
        }
    }

    /// If the editor's probe is in this name, records the variables that are in scope.
    pub(super) fn answer_probe(&mut self, name: Span) {
        let probe = self.globals.symbols.as_ref().and_then(|symbols| symbols.probe);
        if probe.is_some_and(|probe| (name.start..name.end).contains(&probe)) {
            let visible = self
                .variable_names()
                .filter_map(|name| self.symbols.get(&self.variable(name)?).copied())
                .collect();
            if let Some(symbols) = &mut self.globals.symbols {
                symbols.in_scope = visible;
            }
        }
    }

    /// Notes a name that no variable has, which may be a constant's or a type's.
    pub(super) fn note_global(&mut self, name: Span) {
        match self.globals.constant(self.module, self.file.text(name)) {
            Some(index) => {
                self.globals.note(name, Target::Symbol(self.globals.constants[index].name))
            }
            None => _ = self.globals.note_type(self.module, name),
        }
    }

    /// Notes the names in an expression that is about to be lowered, but not its variables or its parts.
    pub(super) fn note_names(&mut self, expr: &ast::Expr) {
        let (module, file) = (self.module, self.file);
        let Some(symbols) = &mut self.globals.symbols else { return };
        match &expr.kind {
            ExprKind::Map(entries) => {
                let keys = entries.iter().filter(|(key, _)| matches!(key.kind, ExprKind::String));
                symbols.keys.extend(
                    keys.map(|(key, _)| Span { start: key.span.start + 1, end: key.span.end - 1 }),
                );
            }
            ExprKind::Field(base, name) => {
                let owner = self.globals.note_type(module, base.span);
                self.globals.note(*name, owner.map_or(Target::Member, Target::MemberOf));
            }
            ExprKind::CaseCall(ty, name, args) => {
                let Some(declared) = self.type_named(*ty) else { return };
                let node = self.globals.types[declared.id.0].node;
                self.globals.note(*ty, Target::Symbol(node.name));
                self.globals.note(*name, Target::MemberOf(node.name));
                let case = self.globals.definitions[declared.id.0].case_named(file.text(*name));
                if let (Members::Cases(cases), Some(case)) = (&node.members, case) {
                    self.note_labels(cases[case].name, args);
                }
            }
            ExprKind::Call(name, args) => {
                self.answer_probe(*name);
                if let Some(record) = self.globals.note_type(module, *name) {
                    self.note_labels(record, args);
                } else if let Some(id) = self.globals.function(module, file.text(*name)) {
                    self.globals
                        .note(*name, Target::Symbol(self.globals.functions[id.0].node.name));
                } else if let Some(builtin) = builtins::named(file.text(*name)) {
                    self.globals.note(*name, Target::Builtin(builtin));
                }
            }
            _ => {}
        }
    }

    fn note_labels(&mut self, owner: Span, args: &[ast::Expr]) {
        for arg in args {
            if let ExprKind::Named(label, _) = arg.kind {
                self.globals.note(label, Target::MemberOf(owner));
            }
        }
    }
}
