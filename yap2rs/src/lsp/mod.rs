//! The language server: a thin layer that speaks LSP for `analysis`.
//!
//! One thread reads messages, and the caller's handles them in order. A change only marks documents as
//! out of date. They are checked when the input has been quiet for a moment, or when a request needs
//! them, so a burst of changes is checked once.

mod documents;
mod notifications;
mod positions;
mod presentation;
mod requests;
mod transport;
mod uri;
mod workspace;

use crate::pipeline::Settings;
use crate::source::Loader;
use documents::Documents;
use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use lsp_types::notification::{self, Notification as _};
use lsp_types::request::{self, Request as _};
use lsp_types::{MessageType, ShowMessageParams};
use presentation::Client;
use serde_json::Value;
use std::io::{self, Read, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::sync::mpsc::RecvTimeoutError;
use std::time::Duration;
use transport::Received;

/// How long the input must be quiet before changed documents are checked.
const PAUSE: Duration = Duration::from_millis(25);
/// The same, where a part of another message has already arrived.
const PAUSE_IN_MESSAGE: Duration = Duration::from_secs(1);

/// Serves one client until it says `exit` or closes the input. Returns whether it had said `shutdown`.
pub fn serve(
    input: impl Read + Send + 'static,
    output: &mut dyn Write,
    settings: Settings,
    disk: &dyn Loader,
) -> io::Result<bool> {
    let messages = transport::read_in_background(input)?;
    let mut server = Server {
        output,
        documents: Documents::new(settings, disk),
        client: Client::default(),
        folders: Vec::new(),
        phase: Phase::Starting,
    };
    let mut pause = PAUSE;
    loop {
        let next = match server.documents.has_unpublished() && server.phase == Phase::Running {
            true => messages.recv_timeout(pause),
            false => messages.recv().map_err(RecvTimeoutError::from),
        };
        match next {
            Ok(Received { message: Ok(Message::Notification(exit)), .. })
                if exit.method == notification::Exit::METHOD =>
            {
                break;
            }
            Ok(Received { message, is_followed }) => {
                pause = if is_followed { PAUSE_IN_MESSAGE } else { PAUSE };
                match message {
                    Ok(Message::Request(request)) => server.answer(request)?,
                    Ok(Message::Notification(notification)) => server.heed(notification)?,
                    Ok(Message::Response(_)) => {}
                    Err(refusal) => transport::write_refusal(server.output, &refusal)?,
                }
            }
            Err(RecvTimeoutError::Timeout) => server.publish_next()?,
            Err(RecvTimeoutError::Disconnected) => break,
        }
    }
    Ok(server.phase == Phase::ShutDown)
}

#[derive(Clone, Copy, PartialEq)]
enum Phase {
    Starting,
    Running,
    ShutDown,
}

struct Server<'a> {
    output: &'a mut dyn Write,
    documents: Documents<'a>,
    client: Client,
    /// The folders of the workspace, in which importers are looked for.
    folders: Vec<PathBuf>,
    phase: Phase,
}

/// Why a message could not be acted on.
struct Refusal {
    code: ErrorCode,
    message: String,
}

type Outcome<T> = Result<T, Refusal>;

impl Refusal {
    fn new(code: ErrorCode, message: impl Into<String>) -> Self {
        Self { code, message: message.into() }
    }

    fn failed(message: impl Into<String>) -> Self {
        Self::new(ErrorCode::RequestFailed, message)
    }
}

impl Server<'_> {
    fn answer(&mut self, Request { id, method, params }: Request) -> io::Result<()> {
        let outcome = match (self.phase, method.as_str()) {
            (Phase::Starting, request::Initialize::METHOD) => {
                self.phase = Phase::Running;
                Ok(self.initialize(&params))
            }
            (Phase::Starting, _) => {
                Err(Refusal::new(ErrorCode::ServerNotInitialized, "`initialize` must come first"))
            }
            (Phase::Running, request::Initialize::METHOD) => {
                Err(Refusal::new(ErrorCode::InvalidRequest, "the server is already initialised"))
            }
            (Phase::Running, request::Shutdown::METHOD) => {
                self.phase = Phase::ShutDown;
                Ok(Value::Null)
            }
            (Phase::Running, _) => {
                self.guarded(&method, |server| server.dispatch(&method, params))?
            }
            (Phase::ShutDown, _) => {
                Err(Refusal::new(ErrorCode::InvalidRequest, "the server has been shut down"))
            }
        };
        let response = match outcome {
            Ok(result) => Response::new_ok(id, result),
            Err(Refusal { code, message }) => Response::new_err(id, code as i32, message),
        };
        self.send(response)
    }

    /// A notification has no answer, so a fault in one goes to the client's log.
    fn heed(&mut self, Notification { method, params }: Notification) -> io::Result<()> {
        if self.phase != Phase::Running {
            return Ok(());
        }
        match self.guarded(&method, |server| server.act_on(&method, params))? {
            Ok(replies) => replies.into_iter().try_for_each(|reply| self.send(reply)),
            Err(Refusal { message, .. }) => self
                .tell(notification::LogMessage::METHOD, format!("ignored `{method}`: {message}")),
        }
    }

    /// Checks one document that is out of date. Messages that arrive meanwhile come before the next.
    fn publish_next(&mut self) -> io::Result<()> {
        let Some(uri) = self.documents.next_unpublished() else { return Ok(()) };
        let published =
            self.guarded("a check", |server| Ok(server.documents.view(&uri)?.diagnostics()))?;
        published
            .map_or(Ok(()), |params| self.send(notify::<notification::PublishDiagnostics>(params)))
    }

    /// Runs `work`, and turns a panic into a message for the user.
    fn guarded<T>(
        &mut self,
        what: &str,
        work: impl FnOnce(&mut Self) -> Outcome<T>,
    ) -> io::Result<Outcome<T>> {
        // An analysis is stored only once it is complete, so a panic leaves none half made.
        catch_unwind(AssertUnwindSafe(|| work(self))).or_else(|panic| {
            let cause = panic
                .downcast_ref::<String>()
                .map(String::as_str)
                .or(panic.downcast_ref::<&str>().copied());
            let message = format!(
                "yap2rs failed in {what}, which is a bug in yap2rs: {}",
                cause.unwrap_or("no cause is known")
            );
            self.tell(notification::ShowMessage::METHOD, message.clone())?;
            Ok(Err(Refusal::new(ErrorCode::InternalError, message)))
        })
    }

    fn tell(&mut self, method: &str, message: String) -> io::Result<()> {
        self.send(Notification::new(
            method.to_owned(),
            ShowMessageParams { typ: MessageType::ERROR, message },
        ))
    }

    fn send(&mut self, message: impl Into<Message>) -> io::Result<()> {
        message.into().write(&mut self.output)
    }
}

fn notify<N: notification::Notification>(params: N::Params) -> Message {
    Notification::new(N::METHOD.to_owned(), params).into()
}

fn parse<T: serde::de::DeserializeOwned>(params: Value) -> Outcome<T> {
    serde_json::from_value(params)
        .map_err(|cause| Refusal::new(ErrorCode::InvalidParams, cause.to_string()))
}

#[cfg(test)]
mod tests;
