//! What cannot be shown through the command, whose server has no known panic.

use crate::pipeline::Settings;
use crate::source::Loader;
use lsp_server::{Message, Notification, Request};
use serde_json::{Value, json};
use std::io::{self, Cursor};
use std::path::{Path, PathBuf};

struct Panicking;

impl Loader for Panicking {
    fn load(&self, _: &Path) -> io::Result<(PathBuf, Vec<u8>)> {
        panic!("the disk is on fire")
    }
}

#[test]
fn a_panic_in_one_request_is_reported_and_survived() {
    let open = |uri: &str, text: &str| {
        let document = json!({"uri": uri, "languageId": "yap", "version": 1, "text": text});
        Notification::new("textDocument/didOpen".to_owned(), json!({ "textDocument": document }))
            .into()
    };
    let request = |id: i32, method: &str, params: Value| {
        Request::new(id.into(), method.to_owned(), params).into()
    };
    let hover = |id: i32, uri: &str| {
        request(
            id,
            "textDocument/hover",
            json!({"textDocument": {"uri": uri}, "position": {"line": 0, "character": 10}}),
        )
    };
    let messages: [Message; 6] = [
        request(1, "initialize", json!({})),
        open("untitled:bad", "- import: \"other.yap\""),
        open("untitled:good", "- print: len([])"),
        hover(2, "untitled:bad"),
        hover(3, "untitled:good"),
        request(4, "shutdown", Value::Null),
    ];
    let (mut input, mut output) = (Vec::new(), Vec::new());
    messages
        .iter()
        .try_for_each(|message| message.write(&mut input))
        .expect("a `Vec` takes any write");

    let was_shut_down =
        super::serve(Cursor::new(input), &mut output, Settings::default(), &Panicking);

    let output = String::from_utf8_lossy(&output);
    assert!(matches!(was_shut_down, Ok(true)));
    assert!(output.contains("window/showMessage"), "{output}");
    assert!(
        output.contains(r#""id":2,"error":{"code":-32603"#)
            && output.contains("the disk is on fire"),
        "{output}"
    );
    assert!(
        output.contains(r#""id":3,"result""#) && output.contains("len(collection)"),
        "{output}"
    );
}
