//! What is shown about a name: its declaration, its types and its comment.

use super::Analysis;
use crate::builtins::Builtin;
use crate::frontend::symbols::{Definition, Parameter, SymbolKind, Target};
use crate::pipeline::Typing;
use crate::source::Span;
use crate::types::Type;

/// A longer declaration, or list of specialisations, is cut short.
const MOST_LINES: usize = 30;

pub struct Hover {
    pub span: Span,
    /// Lines in the notation of the language.
    pub code: Vec<String>,
    pub docs: Docs,
}

#[derive(Clone)]
pub enum Docs {
    /// The lines of a comment, which are plain text.
    Comment(Vec<String>),
    Markdown(&'static str),
}

impl Docs {
    pub const NONE: Self = Self::Comment(Vec::new());

    pub(super) fn of_builtin(builtin: &Builtin) -> Self {
        Self::Markdown(builtin.doc)
    }
}

impl Analysis {
    pub fn hover(&self, position: u32) -> Option<Hover> {
        let mention = self.mention_at(position)?;
        let (span, definitions) = (mention.span, self.resolve(mention));
        let (mut code, docs) = match (mention.target, definitions.first()) {
            (Target::Builtin(builtin), _) => (vec![builtin.signature()], Docs::of_builtin(builtin)),
            (_, Some(first)) => (
                definitions
                    .iter()
                    .flat_map(|definition| self.declaration(definition, span))
                    .collect(),
                self.comment(first),
            ),
            (_, None) => (self.typed_name(span, self.types_at(span)), Docs::NONE),
        };
        if code.len() > MOST_LINES {
            code.truncate(MOST_LINES);
            code.push("...".to_owned());
        }
        (!code.is_empty()).then_some(Hover { span, code, docs })
    }

    /// How a symbol is declared, with the types that it has at the mention `at`.
    fn declaration(&self, definition: &Definition, at: Span) -> Vec<String> {
        match definition.kind {
            SymbolKind::Function => {
                let called =
                    self.instances(definition).map(|typing| self.specialised(definition, typing));
                let mut lines: Vec<String> = Vec::new();
                called
                    .for_each(|line| lines.extend(Some(line).filter(|line| !lines.contains(line))));
                if lines.is_empty() { vec![self.as_written(definition)] } else { lines }
            }
            SymbolKind::Record | SymbolKind::Enum => {
                let keyword = if definition.kind == SymbolKind::Record { "record" } else { "enum" };
                let members = self
                    .members(definition.name)
                    .map(|member| format!("  {}", self.as_written(member)));
                [format!("{keyword} {}", self.text(definition.name))]
                    .into_iter()
                    .chain(members)
                    .collect()
            }
            SymbolKind::Case | SymbolKind::Field => {
                vec![format!(
                    "{}.{}",
                    definition.owner.map_or("", |owner| self.text(owner)),
                    self.as_written(definition)
                )]
            }
            SymbolKind::Test
            | SymbolKind::Constant
            | SymbolKind::TopLevelVariable
            | SymbolKind::Parameter
            | SymbolKind::Variable => {
                let types = [at, definition.name]
                    .map(|span| self.types_at(span))
                    .into_iter()
                    .find(|types| !types.is_empty());
                types.map_or_else(
                    || vec![self.as_written(definition)],
                    |types| self.typed_name(at, types),
                )
            }
        }
    }

    fn typed_name(&self, name: Span, types: &[Type]) -> Vec<String> {
        types.iter().map(|ty| format!("{}: {ty}", self.text(name))).collect()
    }

    /// The specialisations of a function that the program has a use for.
    pub(super) fn instances(&self, function: &Definition) -> impl Iterator<Item = &Typing> {
        self.typings.iter().filter(|typing| typing.item == function.name && !typing.is_made_up)
    }

    fn specialised(&self, function: &Definition, typing: &Typing) -> String {
        let param = |(param, (_, ty)): (&Parameter, &(Span, Type))| match param.ty {
            Some(_) => self.parameter(param),
            None => format!("{}: {ty}", self.parameter(param)),
        };
        let params = Vec::from_iter(function.params.iter().zip(&typing.params).map(param));
        let result = match (function.ty, &typing.result) {
            (Some(written), _) => format!(" -> {}", self.text(written)),
            (None, Type::Unit | Type::Never) => String::new(),
            (None, inferred) => format!(" -> {inferred}"),
        };
        format!("{}({}){result}", self.text(function.name), params.join(", "))
    }

    /// The name with its parameters and its type, as far as the source gives them.
    pub(super) fn as_written(&self, definition: &Definition) -> String {
        let (name, ty) = (self.text(definition.name), definition.ty.map(|ty| self.text(ty)));
        let params =
            Vec::from_iter(definition.params.iter().map(|param| self.parameter(param))).join(", ");
        match (definition.kind, ty) {
            (SymbolKind::Function, Some(result)) => format!("{name}({params}) -> {result}"),
            (_, Some(ty)) => format!("{name}: {ty}"),
            (kind, None) if kind == SymbolKind::Function || !params.is_empty() => {
                format!("{name}({params})")
            }
            (_, None) => name.to_owned(),
        }
    }

    pub(super) fn parameter(&self, param: &Parameter) -> String {
        let parts = Vec::from_iter(
            [param.name, param.ty].into_iter().flatten().map(|span| self.text(span)),
        );
        format!("{}{}", if param.is_inout { "inout " } else { "" }, parts.join(": "))
    }

    /// The comments just above a definition and at the end of its line. A parameter has none of its own.
    pub(super) fn comment(&self, definition: &Definition) -> Docs {
        let file = self.sources.file(definition.name);
        let is_in_a_list = |owner: Span| {
            self.definition(owner).is_some_and(|owner| owner.kind == SymbolKind::Case)
        };
        if definition.kind == SymbolKind::Parameter || definition.owner.is_some_and(is_in_a_list) {
            return Docs::NONE;
        }
        let comment_on = |line: &std::ops::Range<usize>| {
            let (comments, line) = (&self.symbols.comments, file.span(line.clone()));
            comments
                .get(comments.partition_point(|comment| comment.start < line.start))
                .copied()
                .filter(|comment| comment.start < line.end)
        };
        let mut line = file.line_at(file.range(definition.name).start).1;
        let mut comments = Vec::from_iter(comment_on(&line));
        while let Some(above) = line.start.checked_sub(1).map(|end| file.line_at(end).1) {
            let code = &file.text[above.start
                ..comment_on(&above).map_or(above.end, |comment| file.range(comment).start)];
            // The comment on the first line of a `set` often stands above the `- set:`.
            let opens_list = code.trim() == "- set:";
            match comment_on(&above).filter(|_| code.trim().is_empty()) {
                Some(comment) => comments.push(comment),
                None if opens_list
                    && comments.iter().all(|comment| comment.start > definition.name.start) => {}
                None => break,
            }
            line = above;
        }
        Docs::Comment(
            comments
                .iter()
                .rev()
                .map(|&comment| self.text(comment)[2..].trim().to_owned())
                .collect(),
        )
    }
}
