//! A client that keeps its own copy of each document, and counts positions in its own way.

use crate::support::Folder;
use serde_json::{Value, json};
use std::collections::{BTreeMap, VecDeque};
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

/// Only a server that has hung takes this long.
const PATIENCE: Duration = Duration::from_secs(120);

pub struct Editor {
    pub folder: Folder,
    server: Child,
    messages: Receiver<Value>,
    /// What the server has sent unasked, and no test has looked at yet.
    pub unread: VecDeque<Value>,
    /// The text and the version of each open document, by its name.
    buffers: BTreeMap<String, (String, i32)>,
    next_id: i32,
}

pub fn framed(message: &Value) -> String {
    format!("Content-Length: {}\r\n\r\n{message}", message.to_string().len())
}

fn read_message(output: &mut impl BufRead) -> Option<Value> {
    let mut header = String::new();
    (0..2).try_for_each(|_| output.read_line(&mut header).ok().map(drop))?;
    let length =
        header.strip_prefix("Content-Length: ")?.strip_suffix("\r\n\r\n")?.parse().unwrap();
    Some(serde_json::from_reader(output.take(length)).unwrap())
}

/// The position of a byte, for a text in which a line ends in LF, CRLF or CR.
pub fn position(text: &str, offset: usize) -> Value {
    let before = text[..offset].replace("\r\n", "\n").replace('\r', "\n");
    let line = before.rsplit('\n').next().unwrap();
    json!({"line": before.matches('\n').count(), "character": line.encode_utf16().count()})
}

fn offset(text: &str, wanted: &Value) -> usize {
    let (mut line, mut character) = (0, 0);
    let is_here =
        |line: usize, character: usize| wanted["line"] == line && wanted["character"] == character;
    for (at, c) in text.char_indices() {
        if is_here(line, character) {
            return at;
        }
        let ends_line = c == '\n' || c == '\r' && !text[at..].starts_with("\r\n");
        (line, character) =
            if ends_line { (line + 1, 0) } else { (line, character + c.len_utf16()) };
    }
    assert!(is_here(line, character), "{wanted} is not in\n{text}");
    text.len()
}

pub fn applied(text: &str, edits: &Value) -> String {
    let mut edited = text.to_owned();
    for edit in edits.as_array().unwrap().iter().rev() {
        edited.replace_range(
            offset(text, &edit["range"]["start"])..offset(text, &edit["range"]["end"]),
            edit["newText"].as_str().unwrap(),
        );
    }
    edited
}

/// One field of each object in a list, as text.
pub fn each(list: &Value, field: &str) -> Vec<String> {
    list.as_array()
        .unwrap_or_else(|| panic!("{list} is no list"))
        .iter()
        .map(|item| item[field].as_str().unwrap().to_owned())
        .collect()
}

impl Editor {
    /// A server that has been told nothing.
    pub fn launch() -> Self {
        let folder = Folder::new();
        let mut server =
            folder.command("lsp").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let (mut output, (sender, messages)) =
            (BufReader::new(server.stdout.take().unwrap()), channel());
        std::thread::spawn(move || {
            std::iter::from_fn(|| read_message(&mut output))
                .try_for_each(|message| sender.send(message))
        });
        Self {
            folder,
            server,
            messages,
            unread: VecDeque::new(),
            buffers: BTreeMap::new(),
            next_id: 0,
        }
    }

    pub fn start() -> Self {
        Self::start_with(&json!({"textDocument": {
            "hover": {"contentFormat": ["markdown"]},
            "completion": {"completionItem": {"snippetSupport": true}},
            "documentSymbol": {"hierarchicalDocumentSymbolSupport": true},
        }}))
    }

    pub fn start_with(capabilities: &Value) -> Self {
        let mut editor = Self::launch();
        editor.request(
            "initialize",
            &json!({"rootUri": editor.uri(""), "capabilities": capabilities}),
        );
        editor.notify("initialized", &json!({}));
        editor
    }

    pub fn uri(&self, name: &str) -> String {
        format!("file://{}", self.folder.path(name).display())
            .replace(' ', "%20")
            .replace('é', "%C3%A9")
    }

    pub fn write(&mut self, bytes: impl AsRef<[u8]>) {
        self.server.stdin.as_mut().unwrap().write_all(bytes.as_ref()).unwrap();
    }

    pub fn notify(&mut self, method: &str, params: &Value) {
        self.write(framed(&json!({"jsonrpc": "2.0", "method": method, "params": params})));
    }

    /// The next message that passes the test.
    pub fn wait_for(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        loop {
            if let Some(index) = self.unread.iter().position(&is_wanted) {
                return self.unread.remove(index).unwrap();
            }
            self.unread.push_back(
                self.messages.recv_timeout(PATIENCE).expect("the server has hung or ended"),
            );
        }
    }

    /// The whole response.
    pub fn exchange(&mut self, method: &str, params: &Value) -> Value {
        self.next_id += 1;
        let id = self.next_id;
        self.write(framed(
            &json!({"jsonrpc": "2.0", "id": id, "method": method, "params": params}),
        ));
        self.wait_for(|message| message["id"] == id)
    }

    pub fn request(&mut self, method: &str, params: &Value) -> Value {
        let response = self.exchange(method, params);
        assert!(response.get("error").is_none(), "{method} {params}: {response}");
        response["result"].clone()
    }

    pub fn open(&mut self, name: &str, text: &str) {
        self.buffers.insert(name.to_owned(), (text.to_owned(), 1));
        self.notify("textDocument/didOpen", &json!({"textDocument": {"uri": self.uri(name), "languageId": "", "version": 1, "text": text}}));
    }

    pub fn close(&mut self, name: &str) {
        self.buffers.remove(name);
        self.notify("textDocument/didClose", &json!({"textDocument": {"uri": self.uri(name)}}));
    }

    /// The message that replaces the first `old` in a document, which is changed here at once.
    pub fn replacing(&mut self, name: &str, old: &str, new: &str) -> String {
        let uri = self.uri(name);
        let (text, version) = self.buffers.get_mut(name).unwrap();
        let start = text.find(old).unwrap();
        let range =
            json!({"start": position(text, start), "end": position(text, start + old.len())});
        (*text, *version) = (text.replacen(old, new, 1), *version + 1);
        let params = json!({"textDocument": {"uri": uri, "version": version}, "contentChanges": [{"range": range, "text": new}]});
        framed(&json!({"jsonrpc": "2.0", "method": "textDocument/didChange", "params": params}))
    }

    pub fn replace(&mut self, name: &str, old: &str, new: &str) {
        let message = self.replacing(name, old, new);
        self.write(message);
    }

    /// The text of a file as an editor would show it.
    pub fn text(&self, name: &str) -> String {
        self.buffers.get(name).map_or_else(
            || self.folder.read(name).trim_start_matches('\u{feff}').to_owned(),
            |(text, _)| text.clone(),
        )
    }

    /// Waits for the diagnostics of the present version of a document.
    pub fn diagnostics(&mut self, name: &str) -> Value {
        let (uri, version) = (self.uri(name), self.buffers.get(name).map(|(_, version)| *version));
        let is_wanted = |message: &Value| {
            message["params"]["uri"] == uri && message["params"]["version"] == json!(version)
        };
        self.wait_for(is_wanted)["params"]["diagnostics"].clone()
    }

    /// The parameters for a place in a document. `around` is some of its text, with a `|` at the place.
    pub fn at(&self, name: &str, around: &str) -> Value {
        let text = self.text(name);
        let start = text
            .find(&around.replace('|', ""))
            .unwrap_or_else(|| panic!("no `{around}` in\n{text}"));
        json!({"textDocument": {"uri": self.uri(name)}, "position": position(&text, start + around.find('|').unwrap())})
    }

    pub fn ask(&mut self, method: &str, name: &str, around: &str) -> Value {
        self.request(&format!("textDocument/{method}"), &self.at(name, around))
    }

    /// Asks about all of a document.
    pub fn ask_about(&mut self, method: &str, name: &str) -> Value {
        let text = self.text(name);
        let params = json!({
            "textDocument": {"uri": self.uri(name)},
            "range": {"start": position(&text, 0), "end": position(&text, text.len())},
            "context": {"diagnostics": []},
            "options": {"tabSize": 4, "insertSpaces": true},
        });
        self.request(&format!("textDocument/{method}"), &params)
    }

    /// The line on which a range starts, without its indentation, and with the range in `«»`.
    pub fn marked(&self, name: &str, range: &Value) -> String {
        let text = self.text(name);
        let (start, end) = (offset(&text, &range["start"]), offset(&text, &range["end"]));
        let before = text[..start]
            .rsplit(['\n', '\r'])
            .next()
            .unwrap()
            .trim_start_matches([' ', '\u{feff}']);
        format!(
            "{before}«{}»{}",
            &text[start..end],
            text[end..].split(['\n', '\r']).next().unwrap()
        )
    }

    pub fn name_of(&self, uri: &str) -> String {
        uri.strip_prefix(&self.uri("")).unwrap().replace("%20", " ").replace("%C3%A9", "é")
    }

    /// Each of a list of locations, as its file and its marked line.
    pub fn places(&self, locations: &Value) -> Vec<String> {
        let place = |location: &Value| {
            let name = self.name_of(location["uri"].as_str().unwrap());
            format!("{name}: {}", self.marked(&name, &location["range"]))
        };
        locations.as_array().unwrap().iter().map(place).collect()
    }

    /// Closes the server's input, and returns its exit status.
    pub fn finish(&mut self) -> Option<i32> {
        drop(self.server.stdin.take());
        self.server.wait().unwrap().code()
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        self.server.kill().ok();
        self.server.wait().ok();
    }
}
