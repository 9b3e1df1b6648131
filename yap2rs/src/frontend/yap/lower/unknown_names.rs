//! The errors for names that stand for nothing, and for calls with the wrong number of arguments.

use super::body::Body;
use crate::builtins::{self, Builtin};
use crate::diagnostic::{Code, Diagnostic, Fix, MOST_SHOWN, closest, counted, excerpt};
use crate::frontend::Target;
use crate::frontend::yap::synonyms;
use crate::source::Span;
use std::ops::RangeInclusive;

impl Body<'_, '_> {
    /// The error for a name that this body neither sets nor sees.
    pub(super) fn undefined_variable(&mut self, span: Span) -> Diagnostic {
        if let Some(ty) = self.type_named(span) {
            return self.type_as_value(&ty, span);
        }
        let (name, shown) = (self.file.text(span), excerpt(self.file.text(span)));
        let error =
            Diagnostic::new(Code::UndefinedVariable, span, format!("undefined variable `{shown}`"));
        if let Some(outer) = self.outer_variable(name) {
            let help = "functions and tests read only constants, which are set once at the top level, alone \
                        on their line, from earlier constants, with no input or output, and never changed; \
                        pass any other variable as an argument";
            return error.related(outer, "this is a variable of the top level").help(help);
        }
        let globals = self.globals.constant_names.keys().chain(self.globals.type_names.keys());
        let meant = self.suggestion(name, self.variable_names().chain(globals.copied()));
        let quoted = Fix::likely(span, format!("\"{name}\""));

        if let Some(ty) = self.enum_with_case(name) {
            error
                .help(format!("write `{ty}.{shown}`"))
                .fix(Fix::likely(span.before(), format!("{ty}.")))
        } else if self.latest_key == Some(span) {
            let help = format!("a key is a value like any other; for text, write `\"{shown}\"`");
            error.help(help).fix(quoted.keeping_meaning(meant.is_none()))
        } else if let Some((literal, is_sure)) = synonyms::literal(name) {
            error
                .help(format!("write `{literal}`"))
                .fix(Fix::likely(span, literal).keeping_meaning(is_sure))
        } else if let Some(meant) = meant {
            // The mistake explains why nothing reads the variable that was meant.
            self.vars.get(meant).into_iter().for_each(|var| self.unread[var.0] = None);
            error.did_you_mean(meant)
        } else if self.globals.function(self.module, name).is_some()
            || builtins::named(name).is_some()
        {
            error.help(format!("`{shown}` is a function; call it, as in `{shown}(...)`"))
        } else if self.globals.target == Target::Inline && self.is_top_level {
            error.help(format!(
                "set it first, or list a Rust variable under `- use:` as `- {shown}: type`"
            ))
        } else {
            error.help(format!("set it first, or write `\"{shown}\"` if you meant text"))
        }
    }

    /// Where the top level sets a variable of this name, if this body is a function or a test below it.
    pub(super) fn outer_variable(&self, name: &str) -> Option<Span> {
        let is_inner = !self.is_top_level && self.module == self.globals.main();
        self.globals.variables.get(name).copied().filter(|_| is_inner)
    }

    pub(super) fn unknown_function(&self, span: Span) -> Diagnostic {
        let name = self.file.text(span);
        let error = Diagnostic::new(
            Code::UnknownFunction,
            span,
            format!("unknown function `{}`", excerpt(name)),
        );
        if let Some(advice) = synonyms::advice(name) {
            return error.help(advice);
        }
        let declared = self.globals.function_names.keys().chain(self.globals.type_names.keys());
        let names = declared.copied().chain(builtins::all().map(|builtin| builtin.name));
        let case = self.enum_with_case(name).map(|ty| format!("{ty}.{name}"));
        let meant = (case.as_deref())
            .or_else(|| synonyms::builtin(name))
            .or_else(|| self.suggestion(name, names))
            .or_else(|| synonyms::builtin(self.suggestion(name, synonyms::of_builtins())?));
        match meant {
            Some(meant) => error.did_you_mean(meant),
            None => error.help(format!(
                "define it with `- function: {}(...)`, or import the file that does",
                excerpt(name)
            )),
        }
    }

    /// The error for `Name.word(args)`, where the name is not a type's.
    pub(super) fn unknown_qualified_call(&mut self, base: Span, word: Span) -> Diagnostic {
        let (name, function) = (self.file.text(base), self.file.text(word));
        let function = synonyms::builtin(function).unwrap_or(function);
        if self.access(base, true).is_some() || self.globals.constant(self.module, name).is_some() {
            let help = format!(
                "pass the value as the first argument: `{}({}, ...)`",
                excerpt(function),
                excerpt(name)
            );
            return Diagnostic::new(Code::UnexpectedToken, word, "YAP has no methods").help(help);
        }
        let error =
            Diagnostic::new(Code::UnknownType, base, format!("unknown type `{}`", excerpt(name)));
        match self.suggestion(name, self.globals.type_names.keys().copied()) {
            Some(meant) => error.did_you_mean(meant),
            None if builtins::named(function).is_some() => error
                .help(format!("YAP has no modules; write just `{function}(...)`"))
                .fix(Fix::likely(base.to(word), function)),
            None => error.help(format!(
                "declare it with `- enum: {}`; YAP has no methods or modules",
                excerpt(name)
            )),
        }
    }

    fn enum_with_case(&self, case: &str) -> Option<&str> {
        let mut enums =
            self.globals.definitions.iter().filter(|definition| definition.declared.is_enum());
        enums
            .find(|definition| definition.case_named(case).is_some())
            .map(|found| found.declared.name.as_str())
    }

    /// Skips the search once there are more diagnostics than will be shown.
    fn suggestion<'n>(&self, name: &str, names: impl Iterator<Item = &'n str>) -> Option<&'n str> {
        (self.globals.diagnostics.len() < 4 * MOST_SHOWN).then(|| closest(name, names))?
    }
}

pub fn wrong_count(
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

pub fn wrong_count_for_builtin(span: Span, builtin: &Builtin, given: usize) -> Diagnostic {
    let error = wrong_count(span, builtin.name, builtin.arity(), given, &builtin.signature());
    match (builtin.name, given) {
        ("date", 2) => Diagnostic { message: "`date` takes 1 or 3 arguments, but is given 2".to_owned(), ..error }
            .help("write `date(\"2026-01-31\")` or `date(2026, 1, 31)`; for a format, `parse_date(text, format)`"),
        (name @ ("min" | "max" | "sum"), 2..) => {
            error.help(format!("put the values in a list: `{name}([a, b, c])`"))
        }
        ("input", 1) => error.help("show the prompt first, with `- call: write(prompt)`"),
        ("pop", 2) => error.help("write `remove(collection, index)`"),
        ("slice", 2) => error.help("give the end too: `slice(xs, start, len(xs))`"),
        _ => error,
    }
}
