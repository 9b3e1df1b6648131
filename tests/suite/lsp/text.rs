//! Positions and line ends, formatting, and the generated Rust.

use super::editor::{Editor, applied};
use super::{SHOP, broken_shop};
use serde_json::{Value, json};

fn show_rust(editor: &mut Editor, name: &str) -> Value {
    editor.exchange(
        "workspace/executeCommand",
        &json!({"command": "yap2rs.showRust", "arguments": [editor.uri(name)]}),
    )
}

#[test]
fn positions_count_utf16_units_whatever_the_line_ends() {
    for (mark, line_end) in
        [("", "\n"), ("", "\r\n"), ("\u{feff}", "\r\n"), ("\u{feff}", "\n"), ("", "\r")]
    {
        let text = format!("{mark}- print: \"😀é\" + lost\n- set:\n  - word: \"👩‍👧\"  // 😀\n- print: \"😀😀\" + word + gone\n").replace('\n', line_end);
        let mut editor = Editor::start();
        editor.open("a.yap", &text);
        let found = editor.diagnostics("a.yap");
        assert_eq!(
            found[0]["range"]["start"],
            json!({"line": 0, "character": 17 + mark.chars().count()})
        );
        assert_eq!(editor.marked("a.yap", &found[1]["range"]), "- print: \"😀😀\" + word + «gone»");
        let hover = editor.ask("hover", "a.yap", "+ |word");
        assert_eq!(editor.marked("a.yap", &hover["range"]), "- print: \"😀😀\" + «word» + gone");
        editor.replace("a.yap", "lost", "\"🙂\"");
        editor.replace("a.yap", "gone", "word");
        assert_eq!(editor.diagnostics("a.yap"), json!([]), "{mark:?} {line_end:?}");
    }
}

#[test]
fn a_lone_cr_ends_a_line_for_the_editor_even_where_it_does_not_for_the_language() {
    let mut editor = Editor::start();
    editor.open("a.yeep", "print(1);\r\r\nprint(2);\rprint(3 + );\n");
    let found = editor.diagnostics("a.yeep");
    assert_eq!(editor.marked("a.yeep", &found[0]["range"]), "print(3 + «)»;");
}

#[test]
fn formatting_changes_only_what_it_must() {
    let mut editor = Editor::start();
    let text = "\u{feff}- print: \"😀\"\r\n- if:  1<2\r\n    then:\r\n        - print: 2\r\n- print: 3\r\n";
    editor.open("a.yap", text);
    let edits = editor.ask_about("formatting", "a.yap");
    assert_eq!(
        applied(text, &edits),
        "\u{feff}- print: \"😀\"\r\n- if: 1 < 2\r\n  then:\r\n    - print: 2\r\n- print: 3\r\n"
    );
    assert_eq!(
        (&edits[0]["range"]["start"]["line"], &edits[0]["range"]["end"]["line"]),
        (&json!(1), &json!(4))
    );
    editor.open("a.yap", SHOP);
    assert_eq!(editor.ask_about("formatting", "a.yap"), json!([]));
    editor.open("a.yap", &broken_shop());
    assert_eq!(editor.ask_about("formatting", "a.yap"), json!(null));
}

#[test]
fn the_rust_is_that_of_the_command_for_the_unsaved_text() {
    let mut editor = Editor::start();
    editor.open("shop.yap", SHOP);
    let shown = show_rust(&mut editor, "shop.yap");
    editor.folder.write("shop.yap", SHOP);
    assert_eq!(shown["result"], editor.folder.yap2rs("shop.yap -o -").stdout);

    editor.open("rules.yap", "- function: half(n: int) -> int\n  do:\n    - return: n / 2\n");
    assert!(
        show_rust(&mut editor, "rules.yap")["result"]
            .as_str()
            .unwrap()
            .contains("pub fn half(n: i64)")
    );

    editor.open("shop.yap", &broken_shop());
    let refusal = show_rust(&mut editor, "shop.yap")["error"]["message"].clone();
    assert_eq!(
        refusal,
        "there is no Rust while the program has errors; the first is at shop.yap:28: this `(` is never closed"
    );
}
