//! Lowers expressions and resolves the names in them.

use super::body::Body;
use super::precedence;
use crate::builtins::{self, Builtin};
use crate::diagnostic::{Code, Diagnostic, closest, counted, excerpt};
use crate::frontend::Target;
use crate::frontend::yap::ast::{self, Piece};
use crate::hir::{Arith, Compare, Expr, ExprKind, Link, Operator, Place};

use crate::source::Span;
use std::ops::RangeInclusive;

impl<'a> Body<'a, '_> {
    pub(super) fn expr(&mut self, expr: &'a ast::Expr) -> Expr {
        let kind = match &expr.kind {
            ast::ExprKind::Int(value) => ExprKind::Int(*value),
            ast::ExprKind::Float(value) => ExprKind::Float(*value),
            ast::ExprKind::Bool(value) => ExprKind::Bool(*value),
            ast::ExprKind::String => {
                ExprKind::Str(self.file.text(expr.span).trim_matches('"').to_owned())
            }
            ast::ExprKind::Template(pieces) => {
                let part = |piece: &'a Piece| match piece {
                    Piece::Text(text) => {
                        (Expr { kind: ExprKind::Str(text.clone()), span: expr.span }, None)
                    }
                    Piece::Hole { value, decimals } => (self.expr(value), *decimals),
                };
                ExprKind::Template(pieces.iter().map(part).collect())
            }
            ast::ExprKind::Name => self.name(expr.span),
            ast::ExprKind::List(items) => ExprKind::List(self.exprs(items)),
            ast::ExprKind::Map(entries) => {
                ExprKind::Map(self.exprs(entries.iter().flat_map(|(key, value)| [key, value])))
            }
            ast::ExprKind::Negate(operand) => {
                ExprKind::Negate(self.globals.overflow, Box::new(self.expr(operand)))
            }
            ast::ExprKind::Not(operand) => ExprKind::Not(Box::new(self.expr(operand))),
            ast::ExprKind::Chain(first, rest) => {
                self.globals.diagnostics.extend(precedence::warning(self.file, first, rest));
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
            ast::ExprKind::Field(base, key) => {
                ExprKind::Index(Box::new(self.expr(base)), Box::new(self.key(*key)))
            }
            ast::ExprKind::Call(name, args) => self.call(*name, args),
            ast::ExprKind::Group(inner) => return self.expr(inner),
        };
        Expr { kind, span: expr.span }
    }

    fn exprs(&mut self, exprs: impl IntoIterator<Item = &'a ast::Expr>) -> Vec<Expr> {
        exprs.into_iter().map(|expr| self.expr(expr)).collect()
    }

    fn key(&self, span: Span) -> Expr {
        Expr { kind: ExprKind::Str(self.file.text(span).to_owned()), span }
    }

    fn operator(&self, span: Span) -> Operator {
        let arith = |op| Operator::Arith(op, self.globals.overflow);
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
            return ExprKind::Invalid(self.undefined(span), Vec::new());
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
        ExprKind::Constant(self.globals.share(index))
    }

    /// Reports a name that this body neither sets nor sees, and returns the message.
    fn undefined(&mut self, span: Span) -> String {
        let name = self.file.text(span);
        let shown = excerpt(name);
        let diagnostic =
            Diagnostic::new(Code::UndefinedVariable, span, format!("undefined variable `{shown}`"));
        let outer = self
            .globals
            .variables
            .get(name)
            .filter(|_| !self.is_top_level && self.module == self.globals.main());
        if let Some(&outer) = outer {
            let help = "pass it as an argument; a function reads only constants, which are set once at the top level, \
                        from literals, operators and earlier constants, and never changed";
            return self.invalid(
                diagnostic.related(outer, "this is a variable of the top level").help(help),
            );
        }
        let names = self.vars.keys().chain(self.globals.constant_names.keys()).copied();
        let help = if let Some(literal) =
            ["True", "False"].iter().find(|literal| literal.eq_ignore_ascii_case(name))
        {
            format!("write `{literal}`")
        } else if let Some(meant) = self.suggestion(name, names) {
            // The mistake explains why nothing reads the variable that was meant.
            self.vars.get(meant).into_iter().for_each(|var| self.unread[var.0] = None);
            format!("did you mean `{meant}`?")
        } else if self.globals.function(self.module, name).is_some()
            || builtins::named(name).is_some()
        {
            format!("`{shown}` is a function; call it, as in `{shown}(...)`")
        } else if self.globals.target == Target::Inline && self.is_top_level {
            format!("set it first, or list a Rust variable under `- use:` as `- {shown}: type`")
        } else {
            format!("set it first, or write `\"{shown}\"` if you meant text")
        };
        self.invalid(diagnostic.help(help))
    }

    /// Skips the search once there are more diagnostics than will be shown.
    fn suggestion<'n>(&self, name: &str, names: impl Iterator<Item = &'n str>) -> Option<&'n str> {
        (self.globals.diagnostics.len() < 4 * crate::diagnostic::MOST_SHOWN)
            .then(|| closest(name, names))?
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
        let (base, step) = match &target.kind {
            ast::ExprKind::Index(base, index) => (base, self.expr(index)),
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
        self.invalid(diagnostic.help("take it as a parameter, change that, and return it"))
    }

    fn call(&mut self, span: Span, args: &'a [ast::Expr]) -> ExprKind {
        let name = self.file.text(span);
        let fault = if let Some(id) = self.globals.function(self.module, name) {
            self.function.callees.get_or_insert_default().push(id);
            let definition = self.globals.functions[id.0];
            let params = &definition.node.params;
            if args.len() == params.len() {
                return ExprKind::Call(id, self.exprs(args));
            }
            let file = &self.globals.modules[definition.module].file;
            let names: Vec<&str> = params.iter().map(|param| file.text(param.name)).collect();
            let signature = format!("{name}({})", names.join(", "));
            wrong_count(span, name, params.len()..=params.len(), args.len(), &signature)
                .related(definition.node.name, "defined here")
        } else if let Some(builtin) = builtins::named(name) {
            if builtin.arity().contains(&args.len()) {
                return self.builtin(builtin, span, args);
            }
            wrong_count(span, name, builtin.arity(), args.len(), &builtin.signature())
        } else {
            let names = self
                .globals
                .function_names
                .keys()
                .copied()
                .chain(builtins::all().map(|builtin| builtin.name));
            let help = match synonym(name)
                .or_else(|| self.suggestion(name, names))
                .or_else(|| synonym(closest(name, SYNONYMS.map(|(other, _)| other))?))
            {
                Some(meant) => format!("did you mean `{meant}`?"),
                None => format!(
                    "define it with `- function: {}(...)`, or import the file that does",
                    excerpt(name)
                ),
            };
            Diagnostic::new(
                Code::UnknownFunction,
                span,
                format!("unknown function `{}`", excerpt(name)),
            )
            .help(help)
        };
        ExprKind::Invalid(self.invalid(fault), self.exprs(args))
    }

    fn builtin(
        &mut self,
        builtin: &'static Builtin,
        span: Span,
        args: &'a [ast::Expr],
    ) -> ExprKind {
        if builtin == &builtins::io::EXIT && self.globals.target != Target::Program {
            let diagnostic =
                Diagnostic::new(Code::Embedding, span, "embedded code cannot call `exit`");
            self.report(
                diagnostic.help(
                    "return a value, or call `fail(message)`, and let the Rust caller decide",
                ),
            );
        }
        if !builtin.changes_in_place() {
            return ExprKind::Builtin(builtin, self.globals.overflow, self.exprs(args));
        }
        match self.place(&args[0], false) {
            Ok(place) => ExprKind::Change(builtin, Box::new(place), self.exprs(&args[1..])),
            Err(message) => ExprKind::Invalid(message, self.exprs(&args[1..])),
        }
    }
}

fn wrong_count(
    span: Span,
    name: &str,
    takes: RangeInclusive<usize>,
    given: usize,
    signature: &str,
) -> Diagnostic {
    let least =
        if takes.start() == takes.end() { String::new() } else { format!("{} to ", takes.start()) };
    let message = format!(
        "`{}` takes {least}{}, but is given {given}",
        excerpt(name),
        counted(*takes.end(), "argument")
    );
    Diagnostic::new(Code::ArgumentCount, span, message)
        .help(format!("call it as `{}`", excerpt(signature)))
}

/// What other languages call some of the built-ins.
const SYNONYMS: [(&str, &str); 11] = [
    ("length", "len"),
    ("size", "len"),
    ("append", "push"),
    ("sort", "sorted"),
    ("reverse", "reversed"),
    ("strip", "trim"),
    ("string", "str"),
    ("to_string", "str"),
    ("substring", "slice"),
    ("find", "index_of"),
    ("index", "index_of"),
];

fn synonym(name: &str) -> Option<&'static str> {
    SYNONYMS.iter().find(|(other, _)| *other == name).map(|(_, builtin)| *builtin)
}
