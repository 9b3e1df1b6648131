//! The inferred types that an editor shows inside the text.

use super::Analysis;
use crate::frontend::symbols::{SymbolKind, Target};
use crate::pipeline::Typing;
use crate::source::Span;
use crate::types::Type;
use rustc_hash::{FxHashMap, FxHashSet};

/// More specialisations than this are left to the hover.
const MOST_TYPES: usize = 3;

pub struct Hint {
    pub position: u32,
    /// Such as `: int` or ` -> [string]`.
    pub text: String,
}

impl Analysis {
    /// A hint for each untyped parameter and result, and wherever a variable first gets a type or gets
    /// another.
    pub fn hints(&self, within: Span) -> Vec<Hint> {
        let called: FxHashSet<Span> = self
            .typings
            .iter()
            .filter(|typing| !typing.is_made_up)
            .map(|typing| typing.item)
            .collect();
        let mut latest: FxHashMap<Span, &[Type]> = FxHashMap::default();
        let (mut hints, mut guessed) = (Vec::new(), Span::default());
        for mention in
            self.symbols.mentions.iter().take_while(|mention| mention.span.start <= within.end)
        {
            let (Target::Variable { symbol, is_set: true, .. } | Target::Symbol(symbol)) =
                mention.target
            else {
                continue;
            };
            let Some(definition) = self.definition(symbol) else { continue };
            match definition.kind {
                SymbolKind::Function if symbol != mention.span => {}
                SymbolKind::Function if !called.contains(&symbol) => guessed = definition.whole,
                SymbolKind::Function if definition.ty.is_none() => {
                    let mut results: Vec<Type> = Vec::new();
                    for Typing { result, .. } in self.instances(definition) {
                        results.extend(
                            (!matches!(result, Type::Unit | Type::Never)
                                && !results.contains(result))
                            .then(|| result.clone()),
                        );
                    }
                    hints.extend(hint(definition.params_end, " -> ", &results));
                }
                SymbolKind::Constant
                | SymbolKind::TopLevelVariable
                | SymbolKind::Parameter
                | SymbolKind::Variable => {
                    let is_set =
                        symbol == mention.span || matches!(mention.target, Target::Variable { .. });
                    let types = self.types_at(mention.span);
                    let is_news =
                        is_set && !types.is_empty() && latest.insert(symbol, types) != Some(types);
                    let is_written = symbol == mention.span && definition.ty.is_some();
                    if is_news
                        && !is_written
                        && !guessed.contains(mention.span)
                        && self.text(symbol) != "_"
                    {
                        hints.extend(hint(mention.span.end, ": ", types));
                    }
                }
                SymbolKind::Function
                | SymbolKind::Test
                | SymbolKind::Record
                | SymbolKind::Enum
                | SymbolKind::Case
                | SymbolKind::Field => {}
            }
        }
        hints.retain(|hint| (within.start..=within.end).contains(&hint.position));
        hints.sort_by_key(|hint| hint.position);
        hints
    }
}

fn hint(position: u32, prefix: &str, types: &[Type]) -> Option<Hint> {
    let mut names: Vec<String> = types.iter().take(MOST_TYPES).map(Type::to_string).collect();
    names.extend((types.len() > MOST_TYPES).then(|| "...".to_owned()));
    (!names.is_empty()).then(|| Hint { position, text: format!("{prefix}{}", names.join(" | ")) })
}
