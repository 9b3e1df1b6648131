//! Chooses the diagnostics to show in the main file.
//!
//! After a syntax error the rest of the program is still checked, but some of what that finds is only
//! a consequence: a variable seems unused because the line that reads it could not be parsed. Such
//! diagnostics are held back until the syntax is mended.

use super::Analysis;
use crate::diagnostic::{Code, Diagnostic, MOST_SHOWN};
use crate::frontend::symbols::Definition;
use crate::source::Span;
use rustc_hash::FxHashSet;

/// The errors that lost statements cannot cause, as long as the declarations are whole and the types
/// are right.
const ROBUST: [Code; 7] = [
    Code::TypeMismatch,
    Code::InvalidCondition,
    Code::DivisionByZero,
    Code::UnknownFunction,
    Code::ArgumentCount,
    Code::UnknownMember,
    Code::UnknownType,
];

impl Analysis {
    /// Drops the consequences of syntax errors, and moves what is wrong with an imported file to the
    /// place in the main file that it concerns.
    pub(super) fn diagnostics_of_main_file(
        &self,
        mut diagnostics: Vec<Diagnostic>,
    ) -> Vec<Diagnostic> {
        if self.symbols.syntax_errors.len() > MOST_SHOWN {
            // The rest is not worth the time that it takes to weigh it against so much damage.
            let syntax_errors: FxHashSet<_> = self.symbols.syntax_errors.iter().collect();
            diagnostics
                .retain(|diagnostic| syntax_errors.contains(&(diagnostic.span, diagnostic.code)));
        } else if !self.symbols.syntax_errors.is_empty() {
            let damage = Damage::of(self);
            diagnostics.retain(|diagnostic| damage.does_not_explain(diagnostic));
        }
        let mut blamed_imports = FxHashSet::default();
        let moved = |diagnostic: Diagnostic| {
            if self.is_in_main_file(diagnostic.span) {
                return Some(diagnostic);
            }
            let cause =
                diagnostic.related.map(|(span, _)| span).filter(|&span| self.is_in_main_file(span));
            let import = || {
                Some(self.import_of(diagnostic.span))
                    .filter(|&import| diagnostic.is_error() && blamed_imports.insert(import))
            };
            let (span, file) = (cause.or_else(import)?, self.sources.file(diagnostic.span));
            let message = format!(
                "{}:{}: {}",
                file.name,
                file.position(diagnostic.span).line,
                diagnostic.message
            );
            Some(Diagnostic {
                span,
                message,
                related: Some((diagnostic.span, "found here")),
                fixes: Vec::new(),
                ..diagnostic
            })
        };
        diagnostics.into_iter().filter_map(moved).collect()
    }

    /// Each name in the span, with the symbol that it stands for.
    fn symbols_in(&self, span: Span) -> impl Iterator<Item = (Span, Span)> {
        let mentions = &self.symbols.mentions;
        let inside = mentions
            [mentions.partition_point(|mention| mention.span.start < span.start)..]
            .iter()
            .take_while(move |mention| mention.span.end <= span.end);
        inside.filter_map(|mention| Some((mention.span, self.resolve(mention).first()?.name)))
    }

    /// The import in the main file that leads to the file of `span`, or else the main file's start.
    fn import_of(&self, mut span: Span) -> Span {
        while !self.is_in_main_file(span) {
            let start = self.sources.file(span).start;
            span = self
                .symbols
                .imports
                .iter()
                .find(|(_, file)| file.start == start)
                .map_or(Span::default(), |(path, _)| *path);
        }
        span
    }
}

struct Damage<'a> {
    analysis: &'a Analysis,
    syntax_errors: FxHashSet<(Span, Code)>,
    /// The functions, tests and types, in order.
    items: Vec<&'a Definition>,
    /// The names of the items that have damage. `None` stands for the top level.
    bodies: FxHashSet<Option<Span>>,
    /// Whether a function, a type or an import may be missing or incomplete.
    reaches_declarations: bool,
    /// The symbols whose types may be too narrow: a function that has damage, and a variable that faulty
    /// text may change, as `push(xs, "a"` does.
    mistyped: FxHashSet<Span>,
}

impl<'a> Damage<'a> {
    fn of(analysis: &'a Analysis) -> Self {
        let symbols = &analysis.symbols;
        // The errors that are not in damaged text are about imports and options.
        let damaged: FxHashSet<&Span> = symbols.damage.iter().collect();
        let mut damage = Self {
            analysis,
            syntax_errors: symbols.syntax_errors.iter().copied().collect(),
            items: symbols
                .definitions
                .iter()
                .filter(|definition| definition.whole != definition.name)
                .collect(),
            bodies: FxHashSet::default(),
            mistyped: FxHashSet::default(),
            reaches_declarations: symbols
                .syntax_errors
                .iter()
                .any(|(span, code)| !damaged.contains(span) || *code == Code::Limit),
        };
        for &span in &symbols.damage {
            damage.reaches_declarations = damage.reaches_declarations
                || analysis.settings.language.editing.as_ref().is_none_or(|editing| {
                    (editing.may_spoil_declaration)(analysis.sources.file(span), span)
                });
            let item = damage.item_at(span.start).map(|item| item.name);
            damage.bodies.insert(item);
            let may_be_target = |name: Span| {
                analysis.text(Span { end: name.start, ..span }).trim_end().ends_with(['(', '-'])
            };
            let targets = analysis.symbols_in(span).filter(|(name, _)| may_be_target(*name));
            damage.mistyped.extend(targets.map(|(_, symbol)| symbol).chain(item));
        }
        damage
    }

    fn item_at(&self, position: u32) -> Option<&'a Definition> {
        self.items[..self.items.partition_point(|item| item.whole.start <= position)]
            .last()
            .copied()
            .filter(|item| position <= item.whole.end)
    }

    /// Whether the line of `span` uses a symbol whose type is in doubt.
    fn follows_from_wrong_type(&self, span: Span) -> bool {
        let file = self.analysis.sources.file(span);
        let line = file.span(file.line_at(file.range(span).start).1);
        self.analysis
            .symbols_in(line)
            .any(|(name, symbol)| name != symbol && self.mistyped.contains(&symbol))
    }

    fn does_not_explain(&self, diagnostic: &Diagnostic) -> bool {
        let is_in_damage = |span: Span| {
            self.analysis.symbols.damage.iter().any(|damage| damage.contains(span.before()))
        };
        let body = self.item_at(diagnostic.span.start).map(|item| item.name);
        if self.syntax_errors.contains(&(diagnostic.span, diagnostic.code)) {
            true
        } else if self.reaches_declarations
            || self.follows_from_wrong_type(diagnostic.span)
            || is_in_damage(diagnostic.span)
            || diagnostic.related.is_some_and(|(span, _)| is_in_damage(span))
        {
            false
        } else {
            // Any body may be what calls a function, returns a value or reads a constant, and the top level
            // sets the constants.
            let concerns_others = matches!(diagnostic.code, Code::UnusedFunction | Code::NoValue)
                || diagnostic.code == Code::UnusedVariable && body.is_none()
                || diagnostic.code == Code::UndefinedVariable && self.bodies.contains(&None);
            ROBUST.contains(&diagnostic.code) || !concerns_others && !self.bodies.contains(&body)
        }
    }
}
