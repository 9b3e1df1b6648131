//! Lowers the statements of one function, or of the top level.

use super::Globals;
use crate::diagnostic::{Code, Diagnostic, closest, excerpt};
use crate::frontend::Target;
use crate::frontend::yap::ast::{self, ExprKind, StmtKind};
use crate::hir::{self, Access, ConstantId, Kinds, Trivia, Type, VarId};
use crate::source::{SourceFile, Span};
use rustc_hash::FxHashMap;

pub struct Body<'a, 'g> {
    pub(super) globals: &'g mut Globals<'a>,
    pub(super) module: usize,
    pub(super) file: &'a SourceFile,
    pub(super) is_top_level: bool,
    pub(super) vars: FxHashMap<&'a str, VarId>,
    /// For each variable, the `set` to warn about for as long as nothing reads it.
    pub(super) unread: Vec<Option<Span>>,
    pub(super) function: hir::Function,
    blocks: usize,
    loops: usize,
}

impl<'a, 'g> Body<'a, 'g> {
    fn new(globals: &'g mut Globals<'a>, module: usize, is_top_level: bool) -> Self {
        let file = &globals.modules[module].file;
        let (vars, unread) = Default::default();
        let function = hir::Function { callees: Some(Vec::new()), ..hir::Function::default() };
        Self { globals, module, file, is_top_level, vars, unread, function, blocks: 0, loops: 0 }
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
            .map(|ty| body.ty(ty))
            .filter(|_| body.globals.diagnostics.len() == reported);
        body.finish(&function.body)
    }

    pub(super) fn constant(
        globals: &'g mut Globals<'a>,
        module: usize,
        value: &'a ast::Expr,
    ) -> hir::Expr {
        Self::new(globals, module, false).expr(value)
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
        let define = |constant: &super::Constant<'_>| {
            Some(hir::Stmt { kind: hir::StmtKind::Define(constant.id?), span: constant.name })
        };
        body.function.body = imported.filter_map(define).collect();
        let Some(past) = body.globals.resumption else { return body.finish(&modules[main].body) };
        for name in &past.variables {
            if body
                .globals
                .constant(main, name)
                .is_none_or(|constant| body.globals.constants[constant].id.is_none())
            {
                body.declare(name, None);
                body.function.params.push(Some(Type::ANY));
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
            return self.report(
                Diagnostic::new(Code::Duplicate, param.name, message)
                    .help("rename or remove one of them"),
            );
        }
        self.declare(name, None);
        let ty = param.ty.as_ref().map(|ty| self.ty(ty));
        self.function.params.push(ty);
        self.function.param_spans.push(param.name);
    }

    fn declare(&mut self, name: &'a str, set_at: Option<Span>) {
        self.vars.entry(name).or_insert_with(|| {
            self.function.vars.push(name.to_owned());
            self.unread.push(set_at.filter(|_| !name.starts_with('_')));
            VarId(self.unread.len() - 1)
        });
    }

    fn finish(mut self, block: &'a [ast::Stmt]) -> hir::Function {
        for stmt in block {
            stmt.walk(&mut |stmt| match stmt.kind {
                StmtKind::Assign { target: ast::Expr { kind: ExprKind::Name, span }, .. }
                    if self.defined_constant(span).is_none() =>
                {
                    self.declare(self.file.text(span), Some(span));
                }
                StmtKind::For { name, .. } => self.declare(self.file.text(name), None),
                _ => {}
            });
        }
        let body = self.block(block);
        self.function.body.extend(body);
        for span in std::mem::take(&mut self.unread).into_iter().flatten() {
            let name = excerpt(self.file.text(span));
            let diagnostic = Diagnostic::new(
                Code::UnusedVariable,
                span,
                format!("the variable `{name}` is never used"),
            );
            self.report(
                diagnostic.help(format!("remove it, or name it `_{name}` if that is intended")),
            );
        }
        self.function
    }

    /// The constant that the assignment to the name at `span` defines.
    fn defined_constant(&self, span: Span) -> Option<ConstantId> {
        let index = self
            .is_top_level
            .then(|| self.globals.constant(self.module, self.file.text(span)))??;
        let constant = &self.globals.constants[index];
        constant.id.filter(|_| constant.name == span)
    }

    fn block(&mut self, block: &'a [ast::Stmt]) -> hir::Block {
        let mut after_jump = block
            .iter()
            .filter(|stmt| !stmt.is_trivia() && !matches!(stmt.kind, StmtKind::Function(_)));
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
        lowered.extend(
            block
                .iter()
                .filter_map(|stmt| Some(hir::Stmt { kind: self.stmt(stmt)?, span: stmt.span })),
        );
        self.blocks -= 1;
        lowered
    }

    fn loop_body(&mut self, block: &'a ast::Block) -> hir::Block {
        self.loops += 1;
        let body = self.block(block);
        self.loops -= 1;
        body
    }

    fn stmt(&mut self, stmt: &'a ast::Stmt) -> Option<hir::StmtKind> {
        let is_outermost = self.is_top_level && self.blocks == 1;
        let is_inline = self.globals.target == Target::Inline;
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
            StmtKind::Assign { target, value } => match self.defined_constant(target.span) {
                Some(constant) => hir::StmtKind::Define(constant),
                None => {
                    let value = self.expr(value);
                    match self.place(target, matches!(target.kind, ExprKind::Name)) {
                        Ok(place) => hir::StmtKind::Assign(place, value),
                        Err(message) => hir::StmtKind::Eval(hir::Expr {
                            kind: hir::ExprKind::Invalid(message, vec![value]),
                            span: target.span,
                        }),
                    }
                }
            },
            StmtKind::If { arms, otherwise } => {
                let arms = arms
                    .iter()
                    .map(|(condition, body)| (self.expr(condition), self.block(body)))
                    .collect();
                hir::StmtKind::If(arms, self.block(otherwise))
            }
            StmtKind::While(condition, body) => {
                hir::StmtKind::While(self.expr(condition), self.loop_body(body))
            }
            StmtKind::For { name, source, body } => {
                let source = self.expr(source);
                hir::StmtKind::For(self.access(*name, false)?, source, self.loop_body(body))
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
            StmtKind::Function(_) | StmtKind::Import(_) if !is_outermost => {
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
            StmtKind::Function(_) | StmtKind::Import(_) | StmtKind::Use(_) => return None,
        })
    }

    fn misplaced(&mut self, stmt: &ast::Stmt, place: &str, help: &str) -> Option<hir::StmtKind> {
        let message = format!("`{}` cannot stand {place}", self.file.text(stmt.span));
        self.report(Diagnostic::new(Code::Misplaced, stmt.span, message).help(help));
        None
    }

    /// Mentions the variable named at `span`, if this body has one.
    pub(super) fn access(&mut self, span: Span, is_read: bool) -> Option<Access> {
        let var = *self.vars.get(self.file.text(span))?;
        if is_read {
            self.unread[var.0] = None;
        }
        self.function.accesses += 1;
        Some(Access { var, id: self.function.accesses - 1, span })
    }

    fn ty(&mut self, ty: &ast::Type) -> Type {
        match ty {
            ast::Type::Named(name) => self.named_type(*name),
            ast::Type::List(item) => Type::list(shallow(self.ty(item))),
            ast::Type::Map(key, value) => {
                let key_type = match self.named_type(*key) {
                    ty @ (Type::Int | Type::Str) => ty,
                    Type::Dyn(_) => Type::Dyn(Kinds::KEY),
                    ty => {
                        let diagnostic = Diagnostic::new(
                            Code::UnknownType,
                            *key,
                            format!("a key cannot be of type `{ty}`"),
                        );
                        self.report(diagnostic.help("keys are `int`, `string`, or `any` for both"));
                        Type::Dyn(Kinds::KEY)
                    }
                };
                Type::map(key_type, shallow(self.ty(value)))
            }
        }
    }

    fn named_type(&mut self, span: Span) -> Type {
        let name = self.file.text(span);
        let meant = match name {
            "int" => return Type::Int,
            "float" => return Type::Float,
            "bool" => return Type::Bool,
            "string" => return Type::Str,
            "any" => return Type::ANY,
            "str" | "text" => Some("string"),
            "integer" | "i32" | "i64" => Some("int"),
            "double" | "f64" | "number" => Some("float"),
            "boolean" => Some("bool"),
            "list" => Some("[any]"),
            "map" | "dict" => Some("{string: any}"),
            _ => closest(name, ["int", "float", "bool", "string", "any"]),
        };
        let help = match meant {
            Some(meant) => format!("did you mean `{meant}`?"),
            None => "the types are `int`, `float`, `bool`, `string`, `any`, `[T]` and `{K: V}`"
                .to_owned(),
        };
        self.report(
            Diagnostic::new(Code::UnknownType, span, format!("unknown type `{}`", excerpt(name)))
                .help(help),
        );
        Type::ANY
    }

    pub(super) fn report(&mut self, diagnostic: Diagnostic) {
        self.globals.diagnostics.push(diagnostic);
    }
}

/// rustc cannot follow a type that is very deep, so what lies deeper goes unchecked.
fn shallow(ty: Type) -> Type {
    if ty.layers().count() > 24 { Type::Dyn(ty.kinds()) } else { ty }
}
