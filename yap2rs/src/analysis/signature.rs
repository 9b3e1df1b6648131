//! The parameters of the call that is being written.

use super::{Analysis, Callee, Docs};
use crate::frontend::editing::OpenCall;
use crate::frontend::symbols::SymbolKind;
use std::ops::Range;

pub struct Signature {
    pub text: String,
    /// The bytes of each parameter in `text`.
    pub params: Vec<Range<usize>>,
    /// The parameter whose argument is being written. It is past the last if there are too many.
    pub active: usize,
    pub docs: Docs,
}

impl Analysis {
    pub fn signature(&self, position: u32) -> Option<Signature> {
        let calls = (self.settings.language.editing.as_ref()?.open_calls)(self.file(), position);
        let (call, callee) = calls.iter().find_map(|call| Some((call, self.callee(call)?)))?;
        let (text, params, docs, named): (String, Vec<String>, _, _) = match callee {
            Callee::Builtin(builtin) => (
                builtin.signature(),
                builtin.params.iter().map(|&name| name.to_owned()).collect(),
                Docs::of_builtin(builtin),
                None,
            ),
            Callee::Defined(definition) => {
                let has_label = |name: Option<_>| {
                    name.zip(call.label)
                        .is_some_and(|(name, label)| self.text(name) == self.text(label))
                };
                let named = definition.params.iter().position(|param| has_label(param.name));
                (
                    self.as_written(definition),
                    definition.params.iter().map(|param| self.parameter(param)).collect(),
                    self.comment(definition),
                    named,
                )
            }
        };
        // The parameters follow the name and its bracket, with a comma and a space after each.
        let mut start = self.text(call.name).len() + 1;
        let place = |param: &String| {
            let range = start..start + param.len();
            start = range.end + 2;
            range
        };
        Some(Signature {
            params: params.iter().map(place).collect(),
            active: named.unwrap_or(call.argument),
            text,
            docs,
        })
    }

    /// Goes by the name alone, since the call may be in text that could not be parsed.
    pub(super) fn callee(&self, call: &OpenCall) -> Option<Callee<'_>> {
        let name = self.text(call.name);
        if let Some(qualifier) = call.qualifier {
            return self
                .find(Some(self.find(None, self.text(qualifier))?.name), name)
                .map(Callee::Defined);
        }
        let mut definitions = self.symbols.definitions.iter();
        let defined = definitions.find(|other| {
            matches!(other.kind, SymbolKind::Function | SymbolKind::Record)
                && self.text(other.name) == name
        });
        defined.map(Callee::Defined).or_else(|| crate::builtins::named(name).map(Callee::Builtin))
    }
}
