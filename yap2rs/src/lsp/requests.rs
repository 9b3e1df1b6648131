//! What the client asks, each answered from a document's analysis.

use super::documents::View;
use super::positions::Lines;
use super::presentation::Client;
use super::{Outcome, Refusal, Server, parse, uri};
use crate::analysis::Project;
use crate::diagnostic::Diagnostic;
use crate::frontend::Target;
use crate::pipeline::{self, Settings};
use crate::source::Span;
use lsp_server::ErrorCode;
use lsp_types::request::{self, Request};
use lsp_types::{self as lsp, TextDocumentPositionParams, TextEdit, Uri};
use serde_json::{Value, json};

/// Takes the URI of an open document, and gives the text of its Rust.
const SHOW_RUST: &str = "yap2rs.showRust";

impl Server<'_> {
    /// Whatever is missing or malformed in the parameters is taken to be absent.
    pub(super) fn initialize(&mut self, params: &Value) -> Value {
        self.client = Client::new(&params["capabilities"]);
        let listed = params["workspaceFolders"]
            .as_array()
            .into_iter()
            .flatten()
            .map(|folder| &folder["uri"]);
        self.folders = listed
            .chain([&params["rootUri"]])
            .filter_map(|folder| uri::to_path(&folder.as_str()?.parse().ok()?))
            .collect();
        self.folders.dedup();
        json!({
            "serverInfo": {"name": "yap2rs", "version": env!("CARGO_PKG_VERSION")},
            "capabilities": {
                "textDocumentSync": {"openClose": true, "save": true, "change": lsp::TextDocumentSyncKind::INCREMENTAL},
                "codeActionProvider": {"codeActionKinds": [lsp::CodeActionKind::QUICKFIX]},
                "completionProvider": {"triggerCharacters": ["."]},
                "definitionProvider": true,
                "documentFormattingProvider": true,
                "documentSymbolProvider": true,
                "executeCommandProvider": {"commands": [SHOW_RUST]},
                "hoverProvider": true,
                "inlayHintProvider": true,
                "referencesProvider": true,
                "renameProvider": {"prepareProvider": true},
                "signatureHelpProvider": {"triggerCharacters": ["(", ","]},
                "workspace": {"workspaceFolders": {"supported": true, "changeNotifications": true}},
            },
        })
    }

    pub(super) fn dispatch(&mut self, method: &str, params: Value) -> Outcome<Value> {
        match method {
            request::CodeActionRequest::METHOD => {
                self.handle::<request::CodeActionRequest>(params, Self::code_actions)
            }
            request::Completion::METHOD => {
                self.handle::<request::Completion>(params, Self::completion)
            }
            request::DocumentSymbolRequest::METHOD => {
                self.handle::<request::DocumentSymbolRequest>(params, Self::document_symbols)
            }
            request::ExecuteCommand::METHOD => {
                self.handle::<request::ExecuteCommand>(params, Self::execute)
            }
            request::Formatting::METHOD => self.handle::<request::Formatting>(params, Self::format),
            request::GotoDefinition::METHOD => {
                self.handle::<request::GotoDefinition>(params, Self::definition)
            }
            request::HoverRequest::METHOD => {
                self.handle::<request::HoverRequest>(params, Self::hover)
            }
            request::InlayHintRequest::METHOD => {
                self.handle::<request::InlayHintRequest>(params, Self::inlay_hints)
            }
            request::PrepareRenameRequest::METHOD => {
                self.handle::<request::PrepareRenameRequest>(params, Self::prepare_rename)
            }
            request::References::METHOD => {
                self.handle::<request::References>(params, Self::references)
            }
            request::Rename::METHOD => self.handle::<request::Rename>(params, Self::rename),
            request::SignatureHelpRequest::METHOD => {
                self.handle::<request::SignatureHelpRequest>(params, Self::signature_help)
            }
            _ => {
                Err(Refusal::new(ErrorCode::MethodNotFound, format!("`{method}` is not supported")))
            }
        }
    }

    fn handle<R: Request>(
        &mut self,
        params: Value,
        handler: fn(&mut Self, R::Params) -> Outcome<R::Result>,
    ) -> Outcome<Value> {
        let result = handler(self, parse(params)?)?;
        serde_json::to_value(result)
            .map_err(|cause| Refusal::new(ErrorCode::InternalError, cause.to_string()))
    }

    fn view_at(&mut self, place: &TextDocumentPositionParams) -> Outcome<(View<'_>, u32)> {
        let view = self.documents.view(&place.text_document.uri)?;
        let position = view.offset(place.position);
        Ok((view, position))
    }

    fn hover(&mut self, params: lsp::HoverParams) -> Outcome<Option<lsp::Hover>> {
        let client = self.client;
        let (view, position) = self.view_at(&params.text_document_position_params)?;
        Ok(view.analysis.hover(position).map(|hover| lsp::Hover {
            contents: lsp::HoverContents::Markup(client.hover(&hover.code, &hover.docs)),
            range: Some(view.range(hover.span)),
        }))
    }

    fn definition(
        &mut self,
        params: lsp::GotoDefinitionParams,
    ) -> Outcome<Option<lsp::GotoDefinitionResponse>> {
        let (view, position) = self.view_at(&params.text_document_position_params)?;
        Ok(Some(
            Vec::from_iter(
                view.analysis
                    .definitions_at(position)
                    .iter()
                    .filter_map(|place| view.location(place)),
            )
            .into(),
        ))
    }

    fn references(&mut self, params: lsp::ReferenceParams) -> Outcome<Option<Vec<lsp::Location>>> {
        let folders = self.folders.clone();
        let (view, position) = self.view_at(&params.text_document_position)?;
        let analyses = view.programs_around(position, &folders);
        Ok(Project::new(&analyses, position).map(|project| {
            let wanted = project.references().into_iter().filter(|place| {
                params.context.include_declaration || !project.is_definition(place)
            });
            wanted.filter_map(|place| view.location(&place)).collect()
        }))
    }

    fn prepare_rename(
        &mut self,
        params: TextDocumentPositionParams,
    ) -> Outcome<Option<lsp::PrepareRenameResponse>> {
        let (view, position) = self.view_at(&params)?;
        Ok(view
            .analysis
            .symbol_at(position)
            .map(|name| lsp::PrepareRenameResponse::Range(view.range(name))))
    }

    fn rename(&mut self, params: lsp::RenameParams) -> Outcome<Option<lsp::WorkspaceEdit>> {
        let folders = self.folders.clone();
        let (view, position) = self.view_at(&params.text_document_position)?;
        let analyses = view.programs_around(position, &folders);
        let project = Project::new(&analyses, position).ok_or_else(|| {
            Refusal::failed("only a name whose definition this file can see can be renamed")
        })?;
        let places =
            project.rename(&params.new_name, &view.documents.loader()).map_err(Refusal::failed)?;
        let edit = |place| {
            let location = view.location(place).ok_or_else(|| {
                Refusal::failed(format!("the path of {} is not Unicode", place.file.name))
            })?;
            Ok((location.uri, TextEdit::new(location.range, params.new_name.clone())))
        };
        Ok(Some(super::presentation::workspace_edit(
            places.iter().map(edit).collect::<Outcome<Vec<_>>>()?,
        )))
    }

    fn completion(
        &mut self,
        params: lsp::CompletionParams,
    ) -> Outcome<Option<lsp::CompletionResponse>> {
        let client = self.client;
        let (view, position) = self.view_at(&params.text_document_position)?;
        let (typed, completions) = view.analysis.complete(position, &view.documents.loader());
        let (range, typed) = (view.range(typed), view.analysis.file().text(typed));
        // A client matches all the text that would be replaced against each item.
        let lead = typed.trim_end_matches(|c: char| c.is_alphanumeric() || c == '_');
        Ok(Some(
            Vec::from_iter(
                completions
                    .into_iter()
                    .map(|completion| client.completion(completion, range, lead)),
            )
            .into(),
        ))
    }

    fn signature_help(
        &mut self,
        params: lsp::SignatureHelpParams,
    ) -> Outcome<Option<lsp::SignatureHelp>> {
        let client = self.client;
        let (view, position) = self.view_at(&params.text_document_position_params)?;
        Ok(view.analysis.signature(position).map(|signature| client.signature(signature)))
    }

    fn inlay_hints(
        &mut self,
        params: lsp::InlayHintParams,
    ) -> Outcome<Option<Vec<lsp::InlayHint>>> {
        let view = self.documents.view(&params.text_document.uri)?;
        let hints = view.analysis.hints(view.span(params.range));
        Ok(Some(hints.into_iter().map(|hint| view.hint(hint)).collect()))
    }

    fn document_symbols(
        &mut self,
        params: lsp::DocumentSymbolParams,
    ) -> Outcome<Option<lsp::DocumentSymbolResponse>> {
        let (client, view) = (self.client, self.documents.view(&params.text_document.uri)?);
        Ok(Some(view.outline(client)))
    }

    fn code_actions(
        &mut self,
        params: lsp::CodeActionParams,
    ) -> Outcome<Option<lsp::CodeActionResponse>> {
        let view = self.documents.view(&params.text_document.uri)?;
        let Span { start, end } = view.span(params.range);
        let is_wanted =
            params.context.only.is_none_or(|kinds| kinds.contains(&lsp::CodeActionKind::QUICKFIX));
        let touched = view.analysis.diagnostics.iter().filter(|diagnostic| {
            is_wanted && diagnostic.span.start <= end && start <= diagnostic.span.end
        });
        Ok(Some(
            touched
                .flat_map(|diagnostic| {
                    diagnostic.fixes.iter().map(|fix| view.code_action(diagnostic, fix).into())
                })
                .collect(),
        ))
    }

    /// Gives nothing for a file with a syntax error, which the client already shows.
    fn format(&mut self, params: lsp::DocumentFormattingParams) -> Outcome<Option<Vec<TextEdit>>> {
        let View { document, documents, .. } = self.documents.view(&params.text_document.uri)?;
        let formatted =
            pipeline::format(document.input(), &document.settings, &documents.loader()).product;
        let (old, mark) =
            (&document.text, if document.text.starts_with('\u{feff}') { "\u{feff}" } else { "" });
        Ok(formatted.map(|text| {
            Vec::from_iter(difference(old, &format!("{mark}{}", document.with_line_ends(&text))))
        }))
    }

    fn execute(&mut self, params: lsp::ExecuteCommandParams) -> Outcome<Option<Value>> {
        if params.command != SHOW_RUST {
            return Err(Refusal::new(
                ErrorCode::InvalidParams,
                format!("there is no command `{}`", params.command),
            ));
        }
        let uri: Uri = parse(params.arguments.into_iter().next().unwrap_or_default())?;
        let View { document, documents, analysis, .. } = self.documents.view(&uri)?;
        let settings = Settings {
            target: if analysis.is_library() { Target::Library } else { Target::Program },
            ..document.settings
        };
        let compiled = pipeline::compile(document.input(), &settings, &documents.loader());
        let program = compiled.product.as_ref().ok_or_else(|| {
            let described = |error: &Diagnostic| {
                let file = compiled.sources.file(error.span);
                format!("{}:{}: {}", file.name, file.position(error.span).line, error.message)
            };
            let first =
                compiled.diagnostics.iter().find(|diagnostic| diagnostic.is_error()).map(described);
            Refusal::failed(format!(
                "there is no Rust while the program has errors; the first is at {}",
                first.unwrap_or_default()
            ))
        })?;
        Ok(Some(program.to_source(&compiled.sources).rust.into()))
    }
}

/// One edit that makes `new` of `old`. It leaves the lines at both ends that are the same, so that the
/// cursor stays where it is among them.
fn difference(old: &str, new: &str) -> Option<TextEdit> {
    let same_length = |pairs: &mut dyn Iterator<Item = (&str, &str)>| {
        pairs.take_while(|(a, b)| a == b).map(|(line, _)| line.len()).sum::<usize>()
    };
    let start = same_length(&mut old.split_inclusive('\n').zip(new.split_inclusive('\n')));
    let end = same_length(
        &mut old[start..].split_inclusive('\n').rev().zip(new[start..].split_inclusive('\n').rev()),
    );
    let lines = Lines::of_buffer(old);
    let range = lsp::Range::new(lines.position(old, start), lines.position(old, old.len() - end));
    (old != new).then(|| TextEdit::new(range, new[start..new.len() - end].to_owned()))
}
