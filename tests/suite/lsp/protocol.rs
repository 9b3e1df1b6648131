//! Messages that are malformed or out of order.

use super::editor::{Editor, framed};
use serde_json::{Value, json};

fn error_code(response: &Value) -> i64 {
    response["error"]["code"].as_i64().unwrap_or_else(|| panic!("{response} is no error"))
}

fn assert_still_serves(editor: &mut Editor) {
    editor.open("alive.yap", "- print: len([])");
    assert!(editor.ask("hover", "alive.yap", "l|en").is_object());
}

#[test]
fn the_exit_status_says_whether_it_was_shut_down() {
    for (is_shut_down, says_exit) in [(true, true), (true, false), (false, true), (false, false)] {
        let mut editor = Editor::start();
        if is_shut_down {
            editor.request("shutdown", &Value::Null);
        }
        if says_exit {
            editor.notify("exit", &Value::Null);
        }
        assert_eq!(editor.finish(), Some(i32::from(!is_shut_down)));
    }
}

#[test]
fn messages_out_of_order_are_refused() {
    let mut editor = Editor::launch();
    editor.open("early.yap", "- print: 1");
    assert_eq!(error_code(&editor.exchange("shutdown", &Value::Null)), -32002);
    assert!(
        editor.request("initialize", &json!("nonsense"))["capabilities"]["hoverProvider"] == true
    );
    assert_eq!(error_code(&editor.exchange("initialize", &json!({}))), -32600);
    assert_eq!(
        error_code(&editor.exchange("textDocument/hover", &editor.at("early.yap", "|1"))),
        -32602
    );
    editor.replace("early.yap", "1", "2");
    editor.close("early.yap");
    assert!(
        editor
            .wait_for(|message| message["method"] == "window/logMessage")
            .to_string()
            .contains("is not open")
    );
    editor.write(framed(&json!({"jsonrpc": "2.0", "id": 99, "result": "to no request"})));
    editor.notify("$/cancelRequest", &json!({"id": 12345}));
    assert_still_serves(&mut editor);
    editor.request("shutdown", &Value::Null);
    assert_eq!(
        error_code(&editor.exchange("textDocument/hover", &editor.at("alive.yap", "l|en"))),
        -32600
    );
}

#[test]
fn malformed_messages_are_answered() {
    let mut editor = Editor::start();
    let deep = "[".repeat(10_000);
    for (body, code) in [
        ("{not json", -32700),
        ("", -32700),
        (&deep, -32700),
        ("[1, \"exit\"]", -32600),
        ("{}", -32600),
        (r#"{"id": 1e99, "method": "shutdown"}"#, -32600),
    ] {
        editor.write(format!("Content-Length: {}\r\n\r\n{body}", body.len()));
        assert_eq!(
            error_code(&editor.wait_for(|message| message.get("error").is_some())),
            code,
            "{body:.20}"
        );
    }
    assert_eq!(error_code(&editor.exchange("no/such/method", &json!({}))), -32601);
    assert_eq!(
        error_code(&editor.exchange("textDocument/hover", &json!({"position": -1}))),
        -32602
    );
    assert_eq!(
        error_code(
            &editor.exchange("workspace/executeCommand", &json!({"command": "yap2rs.showRust"}))
        ),
        -32602
    );
    assert_eq!(
        error_code(&editor.exchange("workspace/executeCommand", &json!({"command": "other"}))),
        -32602
    );
    editor.notify("textDocument/didOpen", &json!([]));
    assert_still_serves(&mut editor);
}

#[test]
fn the_next_message_is_found_after_a_bad_frame() {
    let mut editor = Editor::start();
    let frames: [&[u8]; 6] = [
        b"hello\r\n\r\n{\"method\": \"exit\"}",
        b"Content-Length: many\r\n\r\n{}",
        b"Content-Length: 99999999999999\r\n\r\n{}",
        b"Content-Length: 2\r\n\r\n{\"id\": 1}",
        b"content-length: 4\nContent-Type: text/plain\n\n\xff\xfe\x00\x01",
        b"\xff\xff\n",
    ];
    for frame in frames {
        editor.write(frame);
        assert_still_serves(&mut editor);
    }
}

#[test]
fn a_uri_that_is_not_escaped_is_taken_in() {
    let mut editor = Editor::start();
    editor.open("[id].yap", "- print: len([])");
    assert!(editor.ask("hover", "[id].yap", "l|en").is_object());
}

#[test]
fn the_edits_of_one_change_apply_in_turn() {
    let mut editor = Editor::start();
    editor.open("a.yap", "- print: a\n- print: b\n- print: c\n");
    let edit = |line: u32, text: &str| json!({"range": {"start": {"line": line, "character": 9}, "end": {"line": line, "character": 10}}, "text": text});
    let changes = [edit(2, "3"), edit(0, "1\n- print: x"), edit(2, "2"), edit(1, "left")];
    editor.notify("textDocument/didChange", &json!({"textDocument": {"uri": editor.uri("a.yap"), "version": 2}, "contentChanges": changes}));
    let found =
        editor.wait_for(|message| message["params"]["version"] == 2)["params"]["diagnostics"]
            .clone();
    assert_eq!(found.as_array().unwrap().len(), 1, "{found}");
    assert_eq!(
        found[0]["range"],
        json!({"start": {"line": 1, "character": 9}, "end": {"line": 1, "character": 13}})
    );
}

#[test]
fn positions_beyond_the_text_and_halves_of_characters_are_taken_in() {
    let mut editor = Editor::start();
    let document = json!({"uri": editor.uri("a.yap"), "languageId": "yap", "version": 1, "text": "- print: \"HALF😀\" + x"});
    let open = json!({"method": "textDocument/didOpen", "params": {"textDocument": document}})
        .to_string()
        .replace("HALF", "\\ud83d");
    editor.write(format!("Content-Length: {}\r\n\r\n{open}", open.len()));
    let first = |editor: &mut Editor| {
        editor.wait_for(|message| message["method"] == "textDocument/publishDiagnostics")["params"]
            ["diagnostics"][0]["range"]["start"]
            .clone()
    };
    assert_eq!(first(&mut editor), json!({"line": 0, "character": 17}));

    // The range is back to front, and ends between the halves of the emoji.
    let range = json!({"start": {"line": 9, "character": 9}, "end": {"line": 0, "character": 12}});
    let changes = json!([{"range": range, "text": "\" + y"}]);
    editor.notify("textDocument/didChange", &json!({"textDocument": {"uri": editor.uri("a.yap"), "version": 2}, "contentChanges": changes}));
    assert_eq!(first(&mut editor), json!({"line": 0, "character": 15}));
    let far = json!({"textDocument": {"uri": editor.uri("a.yap")}, "position": {"line": u32::MAX, "character": u32::MAX}});
    assert_eq!(editor.request("textDocument/hover", &far), Value::Null);
}
