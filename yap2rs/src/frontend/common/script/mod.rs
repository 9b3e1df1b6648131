//! The syntax tree and the lowering that YARTBML and Yeep share.
//!
//! Both are dynamic languages with closures, in which a name refers to the innermost variable whose
//! declaration has run by the time the name is evaluated. A [`Dialect`] holds their differences.

mod lower;
mod scopes;
mod statements;

pub use statements::StatementParser;

use super::cursor::{Cursor, Parsed};
use super::scan::Lexicon;
use crate::builtins::Builtin;
use crate::frontend::syntax;
use crate::frontend::{Context, Stage};
use crate::hir::{self, Trivia};
use crate::source::Span;

/// What differs between the two languages.
pub struct Dialect {
    pub lexicon: Lexicon,
    pub parse: fn(Cursor<'_>) -> Parsed<Vec<Stmt>>,
    pub rules: hir::Rules,
    /// The operation for a symbol and a number of operands. `!=` and `!` need none. Beside the
    /// language's operators there are `[]`, `[]=`, `.`, `.=`, `.length`, `{}` and `()`.
    pub operator: fn(&str, usize) -> &'static Builtin,
    /// Converts a condition to a bool.
    pub to_bool: &'static Builtin,
    /// Converts a value to the text that is printed for it.
    pub text: &'static Builtin,

    /// The text that is printed for a built-in function used as a value.
    pub builtin_text: &'static str,
    /// The name of the built-in that prints each of its arguments on a line, if there is one.
    pub print_builtin: Option<&'static str>,
    /// The start of the error for an undeclared name. The name is appended.
    pub undefined_prefix: &'static str,
    /// Whether a function gives the value of its last statement, and the REPL shows a null.
    pub has_block_values: bool,
    pub has_shebang: bool,
}

#[derive(Debug)]
pub enum Stmt {
    Trivia(Trivia),
    Let(String, Expr),
    Eval(Expr),
    Print(Expr),
    /// A block with a scope of its own. The bodies of functions, branches and loops are scopes too.
    Block(Vec<Stmt>),
    While {
        condition: Expr,
        step: Option<Expr>,
        body: Vec<Stmt>,
    },
    Break(Span),
    Continue(Span),
    Return(Expr),
}

/// An expression. Its span is where an error in the operation itself points, such as a call's `(`.
pub type Expr = syntax::Expr<ExprKind>;

#[derive(Debug)]
pub enum ExprKind {
    Int(i64),
    Float(f64),
    Bool(bool),
    Str(String),
    Null,
    Name(String),
    Operator(&'static str, Vec<Expr>),
    Array(Vec<Expr>),
    Object(Vec<String>, Vec<Expr>),
    Field(Box<Expr>, String),
    /// The callee, then the arguments.
    Call(Vec<Expr>),
    Function(Box<Function>),
    If(Box<Expr>, Vec<Stmt>, Option<Vec<Stmt>>),
    /// Stores `value`, or `target operator value`. With no value it is `++` or `--`.
    Assign {
        target: Box<Expr>,
        operator: Option<&'static str>,
        value: Option<Box<Expr>>,
    },
}

#[derive(Debug)]
pub struct Function {
    pub params: Vec<String>,
    pub body: Vec<Stmt>,
    /// The text that is printed for the function as a value.
    pub text: String,
    pub comments: Vec<String>,
}

impl Dialect {
    pub fn lower(&'static self, context: &mut Context<'_>) -> Option<hir::Program> {
        let entry = context.resumption.clone().filter(|resumption| !resumption.is_whole);
        let stmts = self.tree(context, entry.as_ref().map_or(0, |entry| entry.start as usize))?;
        Some(lower::program(self, &stmts, entry.as_ref(), context.sources.main().span(0..0)))
    }

    pub fn dump(&self, context: &mut Context<'_>, stage: Stage) -> String {
        match stage {
            Stage::Tokens => {
                self.lexicon.lex(context.sources.main(), self.start(context, 0)).dump(context)
            }
            Stage::Ast => {
                self.tree(context, 0).map(|tree| super::dump_tree(&tree)).unwrap_or_default()
            }
        }
    }

    fn start(&self, context: &Context<'_>, start: usize) -> usize {
        let text = &context.sources.main().text;
        if start == 0 && self.has_shebang && text.starts_with("#!") {
            text.find('\n').unwrap_or(text.len())
        } else {
            start
        }
    }

    fn tree(&self, context: &mut Context<'_>, start: usize) -> Option<Vec<Stmt>> {
        let tokens = self.lexicon.lex(context.sources.main(), self.start(context, start));
        (self.parse)(Cursor::new(&context.sources, tokens))
            .map_err(|fault| context.diagnostics.push(*fault))
            .ok()
    }
}

impl Stmt {
    /// Visits every expression in it, those of nested functions too.
    fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        match self {
            Self::Let(_, expr) | Self::Eval(expr) | Self::Print(expr) | Self::Return(expr) => {
                expr.walk(visit)
            }
            Self::Block(body) => body.iter().for_each(|stmt| stmt.walk(visit)),
            Self::While { condition, step, body } => {
                step.iter().chain([condition]).for_each(|expr| expr.walk(visit));
                body.iter().for_each(|stmt| stmt.walk(visit));
            }
            Self::Trivia(_) | Self::Break(_) | Self::Continue(_) => {}
        }
    }
}

impl Expr {
    pub fn operator(symbol: &'static str, operands: Vec<Self>, span: Span) -> Self {
        Self { kind: ExprKind::Operator(symbol, operands), span }
    }

    fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        visit(self);
        match &self.kind {
            ExprKind::Operator(_, parts)
            | ExprKind::Array(parts)
            | ExprKind::Object(_, parts)
            | ExprKind::Call(parts) => parts.iter().for_each(|part| part.walk(visit)),
            ExprKind::Field(base, _) => base.walk(visit),
            ExprKind::Function(function) => function.body.iter().for_each(|stmt| stmt.walk(visit)),
            ExprKind::If(condition, then, otherwise) => {
                condition.walk(visit);
                then.iter().chain(otherwise.iter().flatten()).for_each(|stmt| stmt.walk(visit));
            }
            ExprKind::Assign { target, value, .. } => {
                value.iter().chain([target]).for_each(|part| part.walk(visit))
            }
            ExprKind::Int(_)
            | ExprKind::Float(_)
            | ExprKind::Bool(_)
            | ExprKind::Str(_)
            | ExprKind::Null
            | ExprKind::Name(_) => {}
        }
    }
}
