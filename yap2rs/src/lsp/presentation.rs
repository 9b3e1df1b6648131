//! Puts the answers of an analysis into the forms of LSP, as far as the client understands them.

use super::documents::View;
use crate::analysis::{Completion, CompletionKind, Docs, Hint, OutlineEntry, Signature};
use crate::diagnostic::{Code, Diagnostic, Fix, excerpt};
use crate::frontend::symbols::SymbolKind;
use crate::pipeline;
use crate::source::Span;
use lsp_types::{self as lsp, MarkupContent, MarkupKind, Range, TextEdit, Uri};
use serde_json::Value;

/// An editor would only slow down under more.
const MOST_DIAGNOSTICS: usize = 500;

#[derive(Clone, Copy, Default)]
pub struct Client {
    pub watches_files: bool,
    has_markdown: bool,
    has_snippets: bool,
    has_symbol_trees: bool,
}

impl Client {
    pub fn new(capabilities: &Value) -> Self {
        let document = &capabilities["textDocument"];
        Self {
            watches_files: capabilities["workspace"]["didChangeWatchedFiles"]["dynamicRegistration"]
                == true,
            has_markdown: document["hover"]["contentFormat"]
                .as_array()
                .is_some_and(|formats| formats.contains(&"markdown".into())),
            has_snippets: document["completion"]["completionItem"]["snippetSupport"] == true,
            has_symbol_trees: document["documentSymbol"]["hierarchicalDocumentSymbolSupport"]
                == true,
        }
    }

    pub fn hover(self, code: &[String], docs: &Docs) -> MarkupContent {
        // A type may be written over several lines, with comments in between, so it can hold backticks.
        let code = code.join("\n");
        let fence = "`".repeat(3 + code.matches('`').count());
        let code = if self.has_markdown { format!("{fence}yap\n{code}\n{fence}") } else { code };
        let docs = self.docs(docs);
        MarkupContent { value: format!("{code}\n\n{}", docs.value).trim_end().to_owned(), ..docs }
    }

    fn docs(self, docs: &Docs) -> MarkupContent {
        let value = match docs {
            Docs::Comment(lines) if self.has_markdown => {
                Vec::from_iter(pipeline::documentation(lines).iter().map(|line| line.trim_start()))
                    .join("\n")
            }
            Docs::Comment(lines) => lines.join("\n"),
            Docs::Markdown(text) => (*text).to_owned(),
        };
        MarkupContent {
            kind: if self.has_markdown { MarkupKind::Markdown } else { MarkupKind::PlainText },
            value,
        }
    }

    fn documentation(self, docs: &Docs) -> Option<lsp::Documentation> {
        Some(self.docs(docs))
            .filter(|docs| !docs.value.is_empty())
            .map(lsp::Documentation::MarkupContent)
    }

    pub fn completion(
        self,
        Completion { name, kind, detail, docs, snippet }: Completion,
        range: Range,
        lead: &str,
    ) -> lsp::CompletionItem {
        use lsp::CompletionItemKind as Kind;
        let (group, kind) = match kind {
            CompletionKind::Symbol(SymbolKind::Field) => (0, Kind::FIELD),
            CompletionKind::Symbol(SymbolKind::Case) => (0, Kind::ENUM_MEMBER),
            CompletionKind::Symbol(
                SymbolKind::TopLevelVariable | SymbolKind::Parameter | SymbolKind::Variable,
            ) => (1, Kind::VARIABLE),
            CompletionKind::Symbol(SymbolKind::Constant) => (1, Kind::CONSTANT),
            CompletionKind::Symbol(SymbolKind::Function | SymbolKind::Test) => (2, Kind::FUNCTION),
            CompletionKind::Symbol(SymbolKind::Record) => (2, Kind::STRUCT),
            CompletionKind::Symbol(SymbolKind::Enum) => (2, Kind::ENUM),
            CompletionKind::Builtin => (3, Kind::FUNCTION),
            CompletionKind::Template => (3, Kind::SNIPPET),
            CompletionKind::Keyword => (4, Kind::KEYWORD),
        };
        // Without snippets, the text ends where the first thing would be filled in.
        let text = if self.has_snippets {
            &snippet
        } else {
            snippet.split(['$', '\n']).next().unwrap_or_default()
        };
        lsp::CompletionItem {
            kind: Some(kind),
            sort_text: Some(format!("{group}{name}")),
            filter_text: Some(format!("{lead}{name}")),
            detail: Some(detail).filter(|detail| !detail.is_empty()),
            documentation: self.documentation(&docs),
            insert_text_format: self.has_snippets.then_some(lsp::InsertTextFormat::SNIPPET),
            text_edit: Some(TextEdit::new(range, text.to_owned()).into()),
            label: name,
            ..lsp::CompletionItem::default()
        }
    }

    pub fn signature(
        self,
        Signature { text, params, active, docs }: Signature,
    ) -> lsp::SignatureHelp {
        let units = |offset: usize| text[..offset].encode_utf16().count() as u32;
        let parameter = |bytes: &std::ops::Range<usize>| lsp::ParameterInformation {
            label: lsp::ParameterLabel::LabelOffsets([units(bytes.start), units(bytes.end)]),
            documentation: None,
        };
        let (parameters, active_parameter) =
            (Some(params.iter().map(parameter).collect()), Some(active as u32));
        let signature = lsp::SignatureInformation {
            label: text,
            documentation: self.documentation(&docs),
            parameters,
            active_parameter,
        };
        lsp::SignatureHelp {
            signatures: vec![signature],
            active_signature: Some(0),
            active_parameter,
        }
    }
}

impl View<'_> {
    pub fn diagnostics(&self) -> lsp::PublishDiagnosticsParams {
        let mut all = Vec::from_iter(&self.analysis.diagnostics);
        all.sort_by_key(|diagnostic| diagnostic.severity);
        let diagnostics = all
            .into_iter()
            .take(MOST_DIAGNOSTICS)
            .map(|diagnostic| self.diagnostic(diagnostic))
            .collect();
        lsp::PublishDiagnosticsParams::new(
            self.document.uri.clone(),
            diagnostics,
            Some(self.document.version),
        )
    }

    fn diagnostic(&self, diagnostic: &Diagnostic) -> lsp::Diagnostic {
        let related = diagnostic.related.and_then(|(span, label)| {
            Some(lsp::DiagnosticRelatedInformation {
                location: self.location(&self.analysis.location(span))?,
                message: label.to_owned(),
            })
        });
        let is_unused = matches!(
            diagnostic.code,
            Code::UnusedVariable | Code::UnusedFunction | Code::Unreachable
        );
        lsp::Diagnostic {
            range: self.range(diagnostic.span),
            severity: Some(if diagnostic.is_error() {
                lsp::DiagnosticSeverity::ERROR
            } else {
                lsp::DiagnosticSeverity::WARNING
            }),
            code: Some(lsp::NumberOrString::String(diagnostic.code.as_str().to_owned())),
            source: Some("yap2rs".to_owned()),
            message: diagnostic.help.iter().fold(diagnostic.message.clone(), |message, help| {
                format!("{message}\nhelp: {help}")
            }),
            related_information: related.map(|related| vec![related]),
            tags: is_unused.then(|| vec![lsp::DiagnosticTag::UNNECESSARY]),
            ..lsp::Diagnostic::default()
        }
    }

    pub fn code_action(&self, diagnostic: &Diagnostic, fix: &Fix) -> lsp::CodeAction {
        let edits = fix.edits.iter().map(|edit| {
            (
                self.document.uri.clone(),
                TextEdit::new(self.range(edit.span), self.document.with_line_ends(&edit.text)),
            )
        });
        lsp::CodeAction {
            title: self.title(fix),
            kind: Some(lsp::CodeActionKind::QUICKFIX),
            diagnostics: Some(vec![self.diagnostic(diagnostic)]),
            edit: Some(workspace_edit(edits.collect())),
            is_preferred: Some(fix.keeps_meaning),
            ..lsp::CodeAction::default()
        }
    }

    /// Shows the words that a fix touches on its first line, as it leaves them.
    fn title(&self, fix: &Fix) -> String {
        let (file, start) = (self.analysis.file(), fix.span().start as usize);
        let is_in_word = |c: char| c.is_alphanumeric() || c == '_';
        let (mut at, line) =
            (file.text[..start].trim_end_matches(is_in_word).len(), file.line_at(start).1);
        let (first, mut new) = (at, String::new());
        for edit in fix.edits.iter().filter(|edit| edit.span.start as usize <= line.end) {
            new.extend([&file.text[at..edit.span.start as usize], &edit.text]);
            at = edit.span.end as usize;
        }
        let end = file.text.len() - file.text[at..].trim_start_matches(is_in_word).len();
        let shown = |text: &str| excerpt(&Vec::from_iter(text.split_whitespace()).join(" "));
        match (shown(&file.text[first..end]), shown(&(new + &file.text[at..end]))) {
            (old, new) if old == new => "Mend the spacing".to_owned(),
            (old, new) if new.is_empty() => format!("Remove `{old}`"),
            (old, new) if old.is_empty() => format!("Insert `{new}`"),
            (_, new) => format!("Write `{new}`"),
        }
    }

    pub fn hint(&self, Hint { position, text }: Hint) -> lsp::InlayHint {
        lsp::InlayHint {
            position: self.range(Span { start: position, end: position }).start,
            label: text.into(),
            kind: Some(lsp::InlayHintKind::TYPE),
            text_edits: None,
            tooltip: None,
            padding_left: None,
            padding_right: None,
            data: None,
        }
    }

    pub fn outline(&self, client: Client) -> lsp::DocumentSymbolResponse {
        let tree: Vec<_> =
            self.analysis.outline().into_iter().map(|entry| self.symbol(entry)).collect();
        if client.has_symbol_trees {
            return tree.into();
        }
        let mut list = Vec::new();
        self.flatten(tree, None, &mut list);
        list.into()
    }

    #[expect(deprecated, reason = "the struct cannot be made without that field")]
    fn symbol(&self, entry: OutlineEntry) -> lsp::DocumentSymbol {
        lsp::DocumentSymbol {
            name: entry.name,
            detail: Some(entry.detail).filter(|detail| !detail.is_empty()),
            kind: match entry.kind {
                SymbolKind::Function => lsp::SymbolKind::FUNCTION,
                SymbolKind::Test => lsp::SymbolKind::METHOD,
                SymbolKind::Record => lsp::SymbolKind::STRUCT,
                SymbolKind::Enum => lsp::SymbolKind::ENUM,
                SymbolKind::Case => lsp::SymbolKind::ENUM_MEMBER,
                SymbolKind::Field => lsp::SymbolKind::FIELD,
                SymbolKind::Constant => lsp::SymbolKind::CONSTANT,
                SymbolKind::TopLevelVariable | SymbolKind::Parameter | SymbolKind::Variable => {
                    lsp::SymbolKind::VARIABLE
                }
            },
            range: self.range(entry.whole),
            selection_range: self.range(entry.name_span),
            children: Some(entry.members.into_iter().map(|member| self.symbol(member)).collect()),
            tags: None,
            deprecated: None,
        }
    }

    #[expect(deprecated, reason = "the struct cannot be made without that field")]
    fn flatten(
        &self,
        tree: Vec<lsp::DocumentSymbol>,
        owner: Option<&String>,
        list: &mut Vec<lsp::SymbolInformation>,
    ) {
        for lsp::DocumentSymbol { name, kind, range, children, .. } in tree {
            let location = lsp::Location::new(self.document.uri.clone(), range);
            list.push(lsp::SymbolInformation {
                name: name.clone(),
                kind,
                location,
                container_name: owner.cloned(),
                tags: None,
                deprecated: None,
            });
            self.flatten(children.unwrap_or_default(), Some(&name), list);
        }
    }
}

/// The edits of one file must be next to each other.
pub fn workspace_edit(edits: Vec<(Uri, TextEdit)>) -> lsp::WorkspaceEdit {
    let of_file = |edits: &[(Uri, TextEdit)]| {
        (edits[0].0.clone(), edits.iter().map(|(_, edit)| edit.clone()).collect())
    };
    lsp::WorkspaceEdit::new(edits.chunk_by(|a, b| a.0 == b.0).map(of_file).collect())
}
