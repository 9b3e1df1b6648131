//! Checks literal patterns and replacements, with the parser of the `regex` crate.

use super::body::Body;
use super::library::literal_text;
use crate::diagnostic::{Code, Diagnostic, Fix, closest, excerpt};
use crate::frontend::yap::ast;
use crate::hir::{Expr, ExprKind};
use crate::runtime::common::notation::group_references;
use crate::source::Span;
use regex_syntax::hir::{Class, Hir, HirKind};
use std::ops::Range;

/// The most bytes and ranges of characters in a pattern with its repetitions written out. `\w` has
/// about 800. The generated code compiles a literal with no limit of its own, so that cannot fail.
const MAX_SIZE: usize = 1_000_000;

impl<'a> Body<'a, '_> {
    /// Lowers the text, the pattern and any replacement.
    pub(super) fn regex_arguments(&mut self, args: &'a [ast::Expr]) -> Vec<Expr> {
        let file = self.file;
        let mut lowered = vec![self.expr(&args[0])];
        let mut parsed = None;
        // A literal is not lowered as other strings are, since `\t` and `{n}` are no mistakes in it.
        lowered.push(match literal_text(file, &args[1]) {
            Some(pattern) => {
                parsed = parse(pattern, &args[1]).map_err(|fault| self.report(fault)).ok();
                Expr { kind: ExprKind::Regex(pattern.to_owned()), span: args[1].span }
            }
            None => self.expr(&args[1]),
        });
        let Some(replacement) = args.get(2) else { return lowered };
        lowered.push(match literal_text(file, replacement).filter(|text| text.contains('$')) {
            Some(text) => {
                let fault = parsed.and_then(|pattern| unknown_group(&pattern, text, replacement));
                self.globals.diagnostics.extend(fault);
                Expr { kind: ExprKind::Str(text.to_owned()), span: replacement.span }
            }
            None => self.expr(replacement),
        });
        lowered
    }
}

/// Where these bytes of a literal's text are. In a template, which has escapes, that is not known.
fn place(literal: &ast::Expr, bytes: Range<usize>) -> Option<Span> {
    let (literal, [start, end]) =
        (literal.ungrouped(), [bytes.start, bytes.end].map(|at| at as u32));
    let inside = literal.span.start + 1;
    matches!(literal.kind, ast::ExprKind::String)
        .then_some(Span { start: inside + start, end: inside + end })
}

fn parse(pattern: &str, literal: &ast::Expr) -> Result<Hir, Diagnostic> {
    let (cause, at) = match regex_syntax::parse(pattern) {
        Ok(parsed) if size(&parsed) <= MAX_SIZE => return Ok(parsed),
        Ok(_) => {
            let fault = Diagnostic::new(
                Code::Limit,
                literal.span,
                "this pattern exceeds the limit on size",
            );
            return Err(
                fault.help("repeat less, or name fewer characters, as with `[a-z]` for `\\w`")
            );
        }
        Err(regex_syntax::Error::Parse(error)) => (error.kind().to_string(), Some(*error.span())),
        Err(regex_syntax::Error::Translate(error)) => {
            (error.kind().to_string(), Some(*error.span()))
        }
        Err(error) => (error.to_string(), None),
    };
    let help = match &cause {
        _ if cause.contains("look-around") || cause.contains("backreferences") => {
            "match the text around it too, and take the part that you want from `captures`"
        }
        _ => "put a `\\` before a character that is to stand for itself, as in `\\(`",
    };
    let span =
        at.and_then(|at| place(literal, at.start.offset..at.end.offset)).unwrap_or(literal.span);
    Err(Diagnostic::new(Code::BadRegex, span, format!("bad pattern: {cause}")).help(help))
}

fn size(pattern: &Hir) -> usize {
    let inside = pattern.kind().subs().iter().map(size).fold(1, usize::saturating_add);
    match pattern.kind() {
        HirKind::Literal(literal) => literal.0.len(),
        HirKind::Class(Class::Unicode(class)) => class.ranges().len().max(1),
        HirKind::Class(Class::Bytes(class)) => class.ranges().len().max(1),
        HirKind::Repetition(repeat) => {
            inside.saturating_mul(repeat.max.unwrap_or(repeat.min).max(1) as usize)
        }
        _ => inside,
    }
}

fn group_names<'h>(pattern: &'h Hir, names: &mut Vec<&'h str>) {
    if let HirKind::Capture(group) = pattern.kind() {
        names.extend(group.name.as_deref());
    }
    pattern.kind().subs().iter().for_each(|inner| group_names(inner, names));
}

fn unknown_group(pattern: &Hir, replacement: &str, literal: &ast::Expr) -> Option<Diagnostic> {
    let (count, mut names) = (pattern.properties().explicit_captures_len(), Vec::new());
    group_names(pattern, &mut names);
    let is_group = |name: &str| {
        name.parse().is_ok_and(|number: usize| number <= count) || names.contains(&name)
    };
    let (bytes, name) =
        group_references(replacement).into_iter().find(|(_, name)| !is_group(name))?;
    let (exact, message) =
        (place(literal, bytes), format!("the pattern has no group `{}`", excerpt(name)));
    let fault = Diagnostic::new(Code::BadRegex, exact.unwrap_or(literal.span), message);
    // `$1st` is the group `1st`, not the first group and then `st`.
    let known = (1..name.len().min(64)).rev().find(|&end| name.get(..end).is_some_and(is_group));
    let meant = match known.filter(|_| name.parse::<usize>().is_err()) {
        Some(end) => Some(format!("${{{}}}{}", &name[..end], &name[end..])),
        None => closest(name, names.iter().copied()).map(|name| format!("${{{name}}}")),
    };
    Some(match meant {
        Some(meant) => fault
            .help(format!("write `{}`", excerpt(&meant)))
            .fix(exact.map(|span| Fix::likely(span, meant))),
        None if count == 0 => fault.help("it has no groups; write `$$` for a `$`"),
        None => fault.help(format!("its last group is `${count}`; write `$$` for a `$`")),
    })
}
