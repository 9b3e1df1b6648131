//! Cuts the input into messages, and goes on after any that is malformed.
//!
//! `lsp_server` has a reader too, but it stops at the first fault, and allocates whatever length a
//! header claims.

use super::Refusal;
use lsp_server::{ErrorCode, Message};
use regex::{Captures, Regex};
use serde_json::{Value, json};
use std::io::{self, BufRead, BufReader, Read, Write};
use std::sync::mpsc::{self, Receiver};

/// A source within its own limit fits in this, even if JSON escapes every character.
const MOST_BYTES: u64 = 8 * crate::limits::SOURCE_BYTES as u64;

pub struct Received {
    pub message: Result<Message, Malformed>,
    /// Whether more input had arrived with it.
    pub is_followed: bool,
}

pub struct Malformed {
    /// Null, unless the message has one that can be made out.
    id: Value,
    refusal: Refusal,
}

/// The channel closes at the end of the input.
pub fn read_in_background(input: impl Read + Send + 'static) -> io::Result<Receiver<Received>> {
    let (sender, receiver) = mpsc::channel();
    let mut input = BufReader::with_capacity(1 << 16, input);
    std::thread::Builder::new().spawn(move || {
        while let Some(body) = next_body(&mut input) {
            let received = Received {
                message: parse(&String::from_utf8_lossy(&body)),
                is_followed: !input.buffer().trim_ascii().is_empty(),
            };
            if sender.send(received).is_err() {
                break;
            }
        }
    })?;
    Ok(receiver)
}

/// Skips anything up to the next header that gives a length. Since a body does not end in a line
/// break, that header may follow the rest of a bad message on one line.
fn next_body(input: &mut impl BufRead) -> Option<Vec<u8>> {
    let (mut line, mut length) = (Vec::new(), None);
    loop {
        line.clear();
        input.take(MOST_BYTES).read_until(b'\n', &mut line).ok().filter(|&count| count > 0)?;
        let text = String::from_utf8_lossy(&line).to_ascii_lowercase();
        if let Some((_, value)) = text.rsplit_once("content-length:") {
            length = value.trim().parse().ok().filter(|&length| length <= MOST_BYTES);
        } else if let Some(length) = length.filter(|_| text.trim().is_empty()) {
            let mut body = Vec::new();
            return input.take(length).read_to_end(&mut body).ok().map(|_| body);
        }
    }
}

fn parse(body: &str) -> Result<Message, Malformed> {
    let malformed = |id: Value, code: ErrorCode, message: String| Malformed {
        id,
        refusal: Refusal::new(code, message),
    };
    let mut value: Value = serde_json::from_str(body)
        .or_else(|_| serde_json::from_str(&without_lone_surrogates(body)))
        .map_err(|cause| malformed(Value::Null, ErrorCode::ParseError, cause.to_string()))?;
    super::uri::mend_all(&mut value);
    let id =
        value.get("id").filter(|id| id.is_number() || id.is_string()).cloned().unwrap_or_default();
    match value.is_object().then(|| serde_json::from_value(value).ok()).flatten() {
        // A request whose id is not an `i32` would pass for a notification, and never be answered.
        Some(message) if id.is_null() || !matches!(message, Message::Notification(_)) => {
            Ok(message)
        }
        _ => {
            Err(malformed(id, ErrorCode::InvalidRequest, "this is not a message of LSP".to_owned()))
        }
    }
}

/// An editor whose strings are UTF-16 can send half of a pair. U+FFFD takes as much room.
fn without_lone_surrogates(json: &str) -> String {
    let Ok(escapes) = Regex::new(r"\\\\|\\u[dD][89abAB]..\\u[dD][c-fC-F]..|(\\u[dD][89a-fA-F]..)")
    else {
        return json.to_owned();
    };
    escapes
        .replace_all(json, |found: &Captures<'_>| {
            if found.get(1).is_some() { "\u{fffd}".to_owned() } else { found[0].to_owned() }
        })
        .into_owned()
}

/// `lsp_server` has no response with a null id.
pub fn write_refusal(
    output: &mut dyn Write,
    Malformed { id, refusal }: &Malformed,
) -> io::Result<()> {
    let body = json!({"jsonrpc": "2.0", "id": id, "error": {"code": refusal.code as i32, "message": refusal.message}}).to_string();
    write!(output, "Content-Length: {}\r\n\r\n{body}", body.len())?;
    output.flush()
}
