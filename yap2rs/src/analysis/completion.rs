//! What could be written at a position.
//!
//! Text that is being typed seldom parses: `order.` has no field yet. So the file is analysed again
//! with a made-up name at the cursor, and that name shows what is in scope and which type comes before
//! the dot.

use super::{Analysis, Callee, Docs};
use crate::builtins::{self, dates};
use crate::frontend::editing::{Editing, Situation};
use crate::frontend::symbols::{Definition, Parameter, SymbolKind, Target};
use crate::source::{Loader, Span};
use crate::types::{Kinds, Type};
use rustc_hash::FxHashSet;

const PLACEHOLDER: &str = "yap2rs_cursor";

pub struct Completion {
    pub name: String,
    pub kind: CompletionKind,
    /// Its type or its parameters.
    pub detail: String,
    pub docs: Docs,
    /// What is inserted, in the notation of LSP's snippets.
    pub snippet: String,
}

#[derive(Clone, Copy, PartialEq)]
pub enum CompletionKind {
    Symbol(SymbolKind),
    Builtin,
    Keyword,
    /// A statement or a clause, with places to fill in.
    Template,
}

impl Completion {
    fn word(name: &str, kind: CompletionKind) -> Self {
        Self {
            name: name.to_owned(),
            kind,
            detail: String::new(),
            docs: Docs::NONE,
            snippet: name.to_owned(),
        }
    }

    fn followed_by(self, rest: &str) -> Self {
        Self { snippet: self.snippet + rest, ..self }
    }
}

impl Analysis {
    /// The part of a word that is before the cursor, with any spare dash, and what could replace it.
    pub fn complete(&self, position: u32, loader: &dyn Loader) -> (Span, Vec<Completion>) {
        let (before, after) = self.file().text.split_at(position as usize);
        let is_in_word = |c: char| c.is_ascii_alphanumeric() || c == '_';
        let typed = self.file().span(before.trim_end_matches(is_in_word).len()..before.len());
        let Some(editing) = &self.settings.language.editing else { return (typed, Vec::new()) };
        let ends_line = after.split('\n').next().is_some_and(|rest| rest.trim().is_empty());
        let closers =
            if ends_line { (editing.closers)(self.file(), position) } else { String::new() };
        let (text, rest) =
            ([before, PLACEHOLDER, &closers, after].concat(), after.trim_start_matches(is_in_word));
        let probed =
            Self::probing(self.input_with(text.clone()), &self.settings, loader, Some(position));
        // A fault in the encoding ends the text early.
        if probed.file().text != text {
            return (typed, Vec::new());
        }
        let word =
            Span { end: position + (PLACEHOLDER.len() + after.len() - rest.len()) as u32, ..typed };
        let (situation, lead) = (editing.situation)(probed.file(), word);
        let (mut completions, mut seen) =
            (probed.candidates(editing, situation, word), FxHashSet::default());
        completions.retain(|completion| {
            !completion.name.contains(PLACEHOLDER) && seen.insert(completion.snippet.clone())
        });
        if rest.starts_with(['(', ':']) {
            completions
                .iter_mut()
                .for_each(|completion| completion.snippet.clone_from(&completion.name));
        }
        completions
            .iter_mut()
            .for_each(|completion| completion.snippet.insert_str(0, lead.missing));
        (Span { start: typed.start - lead.spare, ..typed }, completions)
    }

    fn candidates(&self, editing: &Editing, situation: Situation, word: Span) -> Vec<Completion> {
        let keywords = |words: &'static [&str]| {
            words.iter().map(|word| Completion::word(word, CompletionKind::Keyword))
        };
        let of_kinds = |kinds: &'static [SymbolKind]| {
            self.symbols
                .definitions
                .iter()
                .filter(move |definition| kinds.contains(&definition.kind))
        };
        let variables = self
            .symbols
            .in_scope
            .iter()
            .filter_map(|&symbol| self.definition(symbol))
            .map(|variable| self.symbol(variable));
        match situation {
            Situation::Nothing => Vec::new(),
            Situation::Fixed(snippets) => snippets
                .iter()
                .map(|snippet| {
                    Completion::word(snippet.word, CompletionKind::Template)
                        .followed_by(snippet.rest)
                })
                .collect(),
            Situation::Target => variables.collect(),
            Situation::Type => of_kinds(&[SymbolKind::Record, SymbolKind::Enum])
                .map(|ty| self.symbol(ty))
                .chain(keywords(editing.type_words))
                .collect(),
            Situation::Member => self.members_after_dot(editing, word),
            Situation::Pattern(keyword) => self.patterns(keyword),
            Situation::Value => {
                let globals = of_kinds(&[
                    SymbolKind::Constant,
                    SymbolKind::Function,
                    SymbolKind::Record,
                    SymbolKind::Enum,
                ]);
                let builtin = |builtin: &builtins::Builtin| Completion {
                    detail: builtin.signature(),
                    docs: Docs::of_builtin(builtin),
                    ..Completion::word(builtin.name, CompletionKind::Builtin)
                        .followed_by(arguments(builtin.params.len()))
                };
                let mut all = self.labels(editing, word);
                all.extend(variables.chain(globals.map(|definition| self.value(definition))));
                all.extend(builtins::all().map(builtin).chain(keywords(editing.value_words)));
                all
            }
        }
    }

    fn symbol(&self, definition: &Definition) -> Completion {
        let detail = match self.types_at(definition.name) {
            [ty] => ty.to_string(),
            _ if definition.kind == SymbolKind::Field => {
                definition.ty.map_or("", |ty| self.text(ty)).to_owned()
            }
            _ => self.as_written(definition),
        };
        Completion {
            detail,
            docs: self.comment(definition),
            ..Completion::word(self.text(definition.name), CompletionKind::Symbol(definition.kind))
        }
    }

    /// A symbol as a value, with the brackets of a call if it needs them.
    fn value(&self, definition: &Definition) -> Completion {
        let is_called = matches!(definition.kind, SymbolKind::Function | SymbolKind::Record)
            || !definition.params.is_empty();
        self.symbol(definition).followed_by(if is_called {
            arguments(definition.params.len())
        } else {
            ""
        })
    }

    /// The names that an argument can be given, if it is one of a record or of a case.
    fn labels(&self, editing: &Editing, word: Span) -> Vec<Completion> {
        let starts_argument =
            self.file().text[..word.start as usize].trim_end().ends_with(['(', ',']);
        let calls = (editing.open_calls)(self.file(), word.start);
        let Some(Callee::Defined(callee)) =
            calls.first().filter(|_| starts_argument).and_then(|call| self.callee(call))
        else {
            return Vec::new();
        };
        self.members(callee.name).map(|field| self.symbol(field).followed_by(": ")).collect()
    }

    fn members_after_dot(&self, editing: &Editing, word: Span) -> Vec<Completion> {
        if let Some(Target::MemberOf(ty)) =
            self.mention_at(word.start).map(|mention| mention.target)
        {
            return self
                .members(ty)
                .filter(|member| member.kind == SymbolKind::Case)
                .map(|case| self.value(case))
                .collect();
        }
        let field = |name: &str| Completion::word(name, CompletionKind::Symbol(SymbolKind::Field));
        let (owners, mut all) = (self.owners_at(word), Vec::new());
        let records: Vec<Span> = owners
            .iter()
            .filter_map(|ty| self.definition_of_type(ty))
            .map(|record| record.name)
            .collect();
        // In a function that nothing calls yet, the value could be of any record.
        let is_unknown = owners.iter().all(Type::is_dyn);
        let is_offered = |owner: Span| {
            self.definition(owner).is_some_and(|owner| owner.kind == SymbolKind::Record)
                && (is_unknown || records.contains(&owner))
        };
        all.extend(
            self.symbols
                .definitions
                .iter()
                .filter(|member| member.owner.is_some_and(is_offered))
                .map(|member| self.symbol(member)),
        );
        if owners.contains(&Type::Date) {
            all.extend(
                dates::FIELDS
                    .iter()
                    .map(|row| Completion { detail: Type::Int.to_string(), ..field(row.name) }),
            );
        }
        // The type of a map does not say which keys it has, so those of every literal are offered.
        if is_unknown || owners.iter().any(|ty| ty.kinds().meets(Kinds::MAP)) {
            all.extend(
                self.symbols
                    .keys
                    .iter()
                    .map(|&key| self.text(key))
                    .filter(|key| (editing.is_name)(key))
                    .map(field),
            );
        }
        all
    }

    /// The patterns for the subject of the `match` with this keyword.
    fn patterns(&self, keyword: Span) -> Vec<Completion> {
        let enums: Vec<Span> = self
            .owners_at(keyword)
            .iter()
            .filter_map(|ty| self.definition_of_type(ty))
            .map(|ty| ty.name)
            .collect();
        let is_unknown = self.owners_at(keyword).iter().all(Type::is_dyn);
        let is_offered = |case: &&Definition| {
            case.kind == SymbolKind::Case
                && (is_unknown || case.owner.is_some_and(|owner| enums.contains(&owner)))
        };
        let pattern = |case: &Definition| {
            let binding = |(number, param): (usize, &Parameter)| {
                format!("${{{number}:{}}}", param.name.map_or("_", |name| self.text(name)))
            };
            let bindings = Vec::from_iter((1..).zip(&case.params).map(binding)).join(", ");
            self.symbol(case).followed_by(&if bindings.is_empty() {
                ":".to_owned()
            } else {
                format!("({bindings}):")
            })
        };
        let is_bool = self.owners_at(keyword).contains(&Type::Bool);
        let words = ["True", "False", "None", "_"]
            .into_iter()
            .skip(if is_bool { 0 } else { 2 })
            .map(|word| Completion::word(word, CompletionKind::Keyword).followed_by(":"));
        self.symbols.definitions.iter().filter(is_offered).map(pattern).chain(words).collect()
    }
}

fn arguments(count: usize) -> &'static str {
    if count == 0 { "()" } else { "($1)" }
}
