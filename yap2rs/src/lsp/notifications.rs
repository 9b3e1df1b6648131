//! What the client tells the server: that documents, files and folders have changed.

use super::{Outcome, Server, documents, notify, parse, uri};
use crate::frontend::LANGUAGES;
use lsp_server::{Message, Request};
use lsp_types::notification::{
    DidChangeTextDocument, DidChangeWatchedFiles, DidChangeWorkspaceFolders, DidCloseTextDocument,
    DidOpenTextDocument, DidSaveTextDocument, Initialized, Notification, PublishDiagnostics,
};
use lsp_types::request::{RegisterCapability, Request as _};
use lsp_types::{self as lsp, PublishDiagnosticsParams};
use serde_json::{Value, json};

impl Server<'_> {
    /// Returns the messages to send in turn. An unknown notification is ignored, as LSP asks.
    pub(super) fn act_on(&mut self, method: &str, params: Value) -> Outcome<Vec<Message>> {
        match method {
            Initialized::METHOD if std::mem::take(&mut self.client.watches_files) => {
                return Ok(vec![watch_sources()]);
            }
            DidOpenTextDocument::METHOD => {
                self.documents.open(parse::<lsp::DidOpenTextDocumentParams>(params)?.text_document)
            }
            DidChangeTextDocument::METHOD => {
                let lsp::DidChangeTextDocumentParams { text_document, content_changes } =
                    parse(params)?;
                self.documents.change(
                    &text_document.uri,
                    text_document.version,
                    content_changes,
                )?;
            }
            DidCloseTextDocument::METHOD => {
                let uri = parse::<lsp::DidCloseTextDocumentParams>(params)?.text_document.uri;
                self.documents.close(&uri)?;
                return Ok(vec![notify::<PublishDiagnostics>(PublishDiagnosticsParams::new(
                    uri,
                    Vec::new(),
                    None,
                ))]);
            }
            // A client that watches no files says nothing when an import changes on the disk.
            DidSaveTextDocument::METHOD => self.documents.outdate_importers(),
            DidChangeWatchedFiles::METHOD => {
                let changes = parse::<lsp::DidChangeWatchedFilesParams>(params)?.changes;
                for path in changes.iter().filter_map(|change| uri::to_path(&change.uri)) {
                    self.documents.outdate(&documents::identity(&path));
                }
            }
            DidChangeWorkspaceFolders::METHOD => {
                let event = parse::<lsp::DidChangeWorkspaceFoldersParams>(params)?.event;
                let paths = |folders: &[lsp::WorkspaceFolder]| {
                    Vec::from_iter(folders.iter().filter_map(|folder| uri::to_path(&folder.uri)))
                };
                self.folders.retain(|folder| !paths(&event.removed).contains(folder));
                self.folders.extend(paths(&event.added));
            }
            _ => {}
        }
        Ok(Vec::new())
    }
}

/// Asks to be told when a source that is not open changes, since an open one may import it.
fn watch_sources() -> Message {
    let extensions = Vec::from_iter(LANGUAGES.iter().map(|language| language.extension)).join(",");
    let options = json!({"watchers": [{"globPattern": format!("**/*.{{{extensions}}}")}]});
    let registration = lsp::Registration {
        id: "sources".to_owned(),
        method: DidChangeWatchedFiles::METHOD.to_owned(),
        register_options: Some(options),
    };
    Request::new(
        "watch".to_owned().into(),
        RegisterCapability::METHOD.to_owned(),
        lsp::RegistrationParams { registrations: vec![registration] },
    )
    .into()
}
