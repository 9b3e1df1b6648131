//! Lowers expressions and resolves the names in them.

use super::body::Body;
use super::construct::argument_value;

use super::unknown_names::{wrong_count, wrong_count_for_builtin};
use crate::builtins::{self, Builtin};
use crate::diagnostic::{Code, Diagnostic, excerpt};
use crate::frontend::Target;
use crate::frontend::yap::ast::{self, Piece};
use crate::hir::{Arith, Compare, Expr, ExprKind, Format, Link, Operator, Place, Stmt, StmtKind};

use crate::source::Span;

impl<'a> Body<'a, '_> {
    pub(super) fn expr(&mut self, expr: &'a ast::Expr) -> Expr {
        self.lint(expr);
        self.note_names(expr);
        let kind = match &expr.kind {
            ast::ExprKind::Int(value) if self.file.text(expr.span).starts_with("0x") => {
                ExprKind::Hex(*value)
            }
            ast::ExprKind::Int(value) => ExprKind::Int(*value),
            ast::ExprKind::Float(value) => ExprKind::Float(*value),
            ast::ExprKind::Decimal(digits) => {
                let digits = Expr { kind: ExprKind::Str(digits.clone()), span: expr.span };
                ExprKind::Builtin(&builtins::decimals::LITERAL, self.overflow(), vec![digits])
            }
            ast::ExprKind::Optional(_) => {
                let mark = Span { start: expr.span.end - 1, ..expr.span };
                let fault =
                    Diagnostic::new(Code::UnexpectedToken, mark, "`?` can follow only a type");
                self.invalid_call(
                    fault.help("for a default in place of `None`, write `value ?? default`"),
                    &[],
                )
            }
            ast::ExprKind::Bool(value) => ExprKind::Bool(*value),
            ast::ExprKind::String => {
                ExprKind::Str(self.file.text(expr.span).trim_matches('"').to_owned())
            }
            ast::ExprKind::Template(pieces) => {
                let part = |piece: &'a Piece| match piece {
                    Piece::Text(text) => (
                        Expr { kind: ExprKind::Str(text.clone()), span: expr.span },
                        Format::default(),
                    ),
                    Piece::Hole { value, format } => (self.expr(value), *format),
                };
                ExprKind::Template(pieces.iter().map(part).collect())
            }
            ast::ExprKind::Name => self.name(expr.span),
            ast::ExprKind::List(items) => ExprKind::List(self.exprs(items)),
            ast::ExprKind::Map(entries) => {
                let entry = |(key, value): &'a (ast::Expr, ast::Expr)| {
                    self.latest_key = Some(key.span);
                    [self.expr(key), self.expr(value)]
                };
                ExprKind::Map(entries.iter().flat_map(entry).collect())
            }
            ast::ExprKind::Tuple(parts) => ExprKind::Tuple(self.exprs(parts)),
            ast::ExprKind::Comprehension(comprehension) => {
                self.comprehension(comprehension, expr.span)
            }
            ast::ExprKind::Coalesce(value, default) => {
                ExprKind::Coalesce(Box::new(self.expr(value)), Box::new(self.expr(default)))
            }
            ast::ExprKind::Conditional(parts) => {
                ExprKind::Conditional(Box::new(parts.each_ref().map(|part| self.expr(part))))
            }
            ast::ExprKind::Negate(operand) => {
                ExprKind::Negate(self.overflow(), Box::new(self.expr(operand)))
            }
            ast::ExprKind::Not(operand) => ExprKind::Not(Box::new(self.expr(operand))),
            ast::ExprKind::Chain(first, rest) => {
                let first = Box::new(self.expr(first));
                let link = |(span, operand): &'a (Span, ast::Expr)| Link {
                    operator: self.operator(*span),
                    span: *span,
                    operand: self.expr(operand),
                };
                ExprKind::Chain(first, rest.iter().map(link).collect())
            }
            ast::ExprKind::Index(base, index) => {
                ExprKind::Index(Box::new(self.expr(base)), Box::new(self.expr(index)))
            }
            ast::ExprKind::Field(base, key) => match self.type_named(base.span) {
                Some(ty) => self.case(ty, *key, expr.span, None),
                None => ExprKind::Index(Box::new(self.expr(base)), Box::new(self.key(*key))),
            },
            ast::ExprKind::Call(name, args) => match self.type_named(*name) {
                Some(ty) => self.record(ty, expr.span, args),
                None => self.call(*name, args, expr.span),
            },
            ast::ExprKind::CaseCall(ty, case, args) => match self.type_named(*ty) {
                Some(ty) => self.case(ty, *case, expr.span, Some(args)),
                None => {
                    let fault = self.unknown_qualified_call(*ty, *case);
                    self.invalid_call(fault, args)
                }
            },
            ast::ExprKind::Named(name, _) => {
                let diagnostic = Diagnostic::new(
                    Code::Misplaced,
                    *name,
                    "only records and enums take named arguments",
                );
                ExprKind::Invalid(
                    self.invalid(
                        diagnostic.help("give the arguments in order, without their names"),
                    ),
                    Vec::new(),
                )
            }
            ast::ExprKind::Key(..) => {
                let message =
                    "a key can only be the last argument of `sorted`, `min`, `max` or `group`";
                let diagnostic = Diagnostic::new(Code::Misplaced, expr.span, message);
                ExprKind::Invalid(
                    self.invalid(
                        diagnostic
                            .help("functions are not values; write a comprehension or a loop"),
                    ),
                    Vec::new(),
                )
            }
            ast::ExprKind::Group(inner) => return self.expr(inner),
            ast::ExprKind::Broken(fragments) => {
                ExprKind::Invalid("syntax error".to_owned(), self.exprs(fragments))
            }
        };
        Expr { kind, span: expr.span }
    }

    /// A condition with a syntax error is taken to be a bool, so that the code after it still has types.
    pub(super) fn condition(&mut self, condition: &'a ast::Expr) -> Expr {
        let (ast::ExprKind::Broken(fragments), span) = (&condition.kind, condition.span) else {
            return self.expr(condition);
        };
        let evaluate = |value: Expr| Stmt { span: value.span, kind: StmtKind::Eval(value) };
        let stmts = self.exprs(fragments).into_iter().map(evaluate).collect();
        Expr {
            kind: ExprKind::Block(stmts, Box::new(Expr { kind: ExprKind::Bool(false), span })),
            span,
        }
    }

    pub(super) fn exprs(&mut self, exprs: impl IntoIterator<Item = &'a ast::Expr>) -> Vec<Expr> {
        exprs.into_iter().map(|expr| self.expr(expr)).collect()
    }

    fn key(&self, span: Span) -> Expr {
        Expr { kind: ExprKind::FieldName(self.file.text(span).to_owned()), span }
    }

    pub(super) fn type_named(&self, name: Span) -> Option<std::sync::Arc<crate::types::Declared>> {
        let text =
            Some(self.file.text(name)).filter(|text| text.starts_with(char::is_uppercase))?;
        self.globals.declared_type(self.module, text).cloned()
    }

    /// Reports a call that cannot be made. If it is reached, it fails after its arguments.
    pub(super) fn invalid_call(&mut self, fault: Diagnostic, args: &'a [ast::Expr]) -> ExprKind {
        let values = args
            .iter()
            .map(argument_value)
            .filter(|value| !matches!(value.kind, ast::ExprKind::Key(..)));
        ExprKind::Invalid(self.invalid(fault), self.exprs(values))
    }

    pub(super) fn operator(&self, span: Span) -> Operator {
        let arith = |op| Operator::Arith(op, self.overflow());
        match self.file.text(span) {
            "+" => arith(Arith::Add),
            "-" => arith(Arith::Sub),
            "*" => arith(Arith::Mul),
            "/" => arith(Arith::Div),
            "%" => arith(Arith::Rem),
            "==" => Operator::Compare(Compare::Eq),
            "!=" => Operator::Compare(Compare::Ne),
            "<" => Operator::Compare(Compare::Lt),
            "<=" => Operator::Compare(Compare::Le),
            ">" => Operator::Compare(Compare::Gt),
            ">=" => Operator::Compare(Compare::Ge),
            "and" => Operator::And,
            _ => Operator::Or,
        }
    }

    fn name(&mut self, span: Span) -> ExprKind {
        if let Some(access) = self.access(span, true) {
            return ExprKind::Var(access);
        }
        let name = self.file.text(span);
        let Some(index) = self.globals.constant(self.module, name) else {
            return if name == "None" {
                ExprKind::None
            } else {
                ExprKind::Invalid(self.undefined(span), Vec::new())
            };
        };
        let constant = &self.globals.constants[index];
        if self.is_top_level && constant.definition.module == self.module && constant.name > span {
            let message = format!("variable `{}` is not set", excerpt(name));
            let diagnostic = Diagnostic::new(Code::UndefinedVariable, span, message)
                .related(constant.name, "it is set later, here");
            return ExprKind::Invalid(
                self.invalid(diagnostic.help("set it before this statement")),
                Vec::new(),
            );
        }
        self.constants_read.push(index);
        ExprKind::Constant(self.globals.make_item(index))
    }

    /// Reports a name that this body neither sets nor sees, and returns the message.
    fn undefined(&mut self, span: Span) -> String {
        let error = self.undefined_variable(span);
        self.invalid(error)
    }

    fn invalid(&mut self, diagnostic: Diagnostic) -> String {
        let message = diagnostic.message.clone();
        self.report(diagnostic);
        message
    }

    /// Lowers a variable and its steps. The error is the message of a reported fault.
    pub(super) fn place(
        &mut self,
        target: &'a ast::Expr,
        is_replaced: bool,
    ) -> Result<Place, String> {
        self.note_names(target);
        let (base, step) = match &target.kind {
            ast::ExprKind::Index(base, index) => {
                self.lint_target_index(base, index);
                (base, self.expr(index))
            }
            ast::ExprKind::Field(base, key) => (base, self.key(*key)),
            ast::ExprKind::Name => {
                let root = self
                    .access(target.span, !is_replaced)
                    .ok_or_else(|| self.unchangeable(target.span))?;
                return Ok(Place { root, steps: Vec::new() });
            }
            _ => {
                let diagnostic = Diagnostic::new(
                    Code::BadTarget,
                    target.span,
                    "this value cannot be changed in place",
                );
                return Err(self.invalid(
                    diagnostic.help("set a variable to it first, and change the variable"),
                ));
            }
        };
        let mut place = self.place(base, false)?;
        place.steps.push(step);
        Ok(place)
    }

    fn unchangeable(&mut self, span: Span) -> String {
        let name = self.file.text(span);
        let Some(constant) = self.globals.constant(self.module, name) else {
            return self.undefined(span);
        };
        let message = format!("`{}` is a constant, and cannot be changed here", excerpt(name));
        let diagnostic = Diagnostic::new(Code::UndefinedVariable, span, message);
        let diagnostic =
            diagnostic.related(self.globals.constants[constant].name, "it is set here");
        self.invalid(diagnostic.help("take it as an `inout` parameter"))
    }

    /// `span` is that of the name, and `whole` that of the call.
    fn call(&mut self, span: Span, args: &'a [ast::Expr], whole: Span) -> ExprKind {
        let name = self.file.text(span);
        let fault = if let Some(id) = self.globals.function(self.module, name) {
            self.function.callees.get_or_insert_default().push(id);
            let definition = self.globals.functions[id.0];
            let params = &definition.node.params;
            if args.len() == params.len() {
                let argument = |(param, arg): (&ast::Param, &'a ast::Expr)| {
                    if param.is_inout { self.inout_argument(arg) } else { self.expr(arg) }
                };
                return ExprKind::Call(id, params.iter().zip(args).map(argument).collect());
            }
            let file = &self.globals.modules[definition.module].file;
            let names: Vec<&str> = params.iter().map(|param| file.text(param.name)).collect();
            let signature = format!("{name}({})", names.join(", "));
            wrong_count(span, name, params.len()..=params.len(), args.len(), &signature)
                .related(definition.node.name, "defined here")
        } else if let Some(builtin) = builtins::named(name) {
            let is_half_a_date = builtin == &builtins::dates::DATE && args.len() == 2;
            if builtin.arity().contains(&args.len()) && !is_half_a_date {
                return self.builtin(builtin, span, args, whole);
            }
            wrong_count_for_builtin(span, builtin, args.len())
        } else {
            self.unknown_function(span)
        };
        self.invalid_call(fault, args)
    }

    fn inout_argument(&mut self, arg: &'a ast::Expr) -> Expr {
        let kind = match self.place(arg, false) {
            Ok(place) => ExprKind::InOut(Box::new(place)),
            Err(message) => ExprKind::Invalid(message, Vec::new()),
        };
        Expr { kind, span: arg.span }
    }

    fn builtin(
        &mut self,
        builtin: &'static Builtin,
        span: Span,
        args: &'a [ast::Expr],
        whole: Span,
    ) -> ExprKind {
        if let Some(call) = self.library_call(builtin, args) {
            return call;
        }
        if let (Some(by_keys), [list, last]) = (builtin.by_keys, args) {
            if let ast::ExprKind::Key(pattern, key) = &last.kind {
                return self.keyed_call(by_keys, list, (pattern, key), whole);
            } else if !builtin.overloads.iter().any(|overload| overload.takes_count(2)) {
                let message = format!("the last argument of `{}` must be a key", builtin.name);
                let fault = Diagnostic::new(Code::TypeMismatch, last.span, message);
                return self.invalid_call(
                    fault.help("write a name, `->` and an expression, as in `word -> len(word)`"),
                    &args[..1],
                );
            }
        }
        if builtin == &builtins::io::EXIT
            && matches!(self.globals.target, Target::Library | Target::Inline)
        {
            let diagnostic =
                Diagnostic::new(Code::Embedding, span, "embedded code cannot call `exit`");
            self.report(
                diagnostic.help(
                    "return a value, or call `fail(message)`, and let the Rust caller decide",
                ),
            );
        }
        if let [list] = args
            && builtin == &builtins::collections::LEN
            && let Some(count) = self.count(list, whole)
        {
            return count;
        }
        let is_fed_by_loop = args
            .first()
            .is_some_and(|first| matches!(first.ungrouped().kind, ast::ExprKind::Comprehension(_)));
        if is_fed_by_loop
            && builtin
                .overloads
                .iter()
                .any(|overload| overload.takes_count(args.len()) && overload.streaming.is_some())
        {
            let args = self.exprs(args);
            return self.consuming_call(builtin, args, whole);
        } else if !builtin.changes_in_place() {
            return ExprKind::Builtin(builtin, self.overflow(), self.exprs(args));
        }
        match self.place(&args[0], false) {
            Ok(place) => ExprKind::Change(builtin, Box::new(place), self.exprs(&args[1..])),
            Err(message) => ExprKind::Invalid(message, self.exprs(&args[1..])),
        }
    }
}
