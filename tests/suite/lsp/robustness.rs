//! Real programs, damaged at random as typing damages them. `LSP_ROUNDS` makes a long run.

use super::editor::{Editor, each, position};
use crate::support::sources_in;
use serde_json::json;
use std::fs;

fn programs() -> Vec<String> {
    let paths = ["examples", "tests/programs/yap-data", "tests/programs/yap-data-more"]
        .into_iter()
        .flat_map(sources_in);
    let texts = paths
        .filter(|path| path.extension().unwrap() == "yap")
        .filter_map(|path| fs::read_to_string(path).ok());
    texts.filter(|text| !text.contains("- import:")).collect()
}

/// The text with one edit, and where the cursor is after it.
fn damaged(text: &str, random: &mut fastrand::Rng) -> (String, usize) {
    let mut boundary = || text.char_indices().nth(random.usize(..text.chars().count())).unwrap().0;
    let at = boundary();
    let line_end = text[at..].find('\n').map_or(text.len(), |length| at + length);
    let (inserted, end) = match random.u8(..4) {
        0 => ("", at + text[at..].chars().next().unwrap().len_utf8()),
        1 => (
            *random
                .choice(&[
                    "(", ")", "[", "{", "\"", ".", ":", ",", "\n", "\n  ", "- ", "$\"{", "😀", "\t",
                ])
                .unwrap(),
            at,
        ),
        _ => ("", line_end),
    };
    ([&text[..at], inserted, &text[end..]].concat(), at + inserted.len())
}

#[test]
fn no_request_fails_and_every_error_of_the_command_is_shown() {
    let (mut editor, programs) = (Editor::start(), programs());
    for seed in 0..std::env::var("LSP_ROUNDS").map_or(150, |rounds| rounds.parse().unwrap()) {
        let mut random = fastrand::Rng::with_seed(seed);
        let (mut text, mut cursor) = (random.choice(&programs).unwrap().clone(), 0);
        for _ in 0..random.usize(1..4) {
            (text, cursor) = damaged(&text, &mut random);
        }
        editor.open("a.yap", &text);
        let params = json!({
            "textDocument": {"uri": editor.uri("a.yap")},
            "position": position(&text, cursor),
            "context": {"includeDeclaration": true, "triggerKind": 1, "isRetrigger": false},
            "newName": "renamed",
        });
        for method in [
            "hover",
            "definition",
            "references",
            "completion",
            "signatureHelp",
            "prepareRename",
            "rename",
        ] {
            let response = editor.exchange(&format!("textDocument/{method}"), &params);
            assert!(
                response.get("result").is_some() || response["error"]["code"] == -32803,
                "seed {seed}: {method}: {response}\n{text}"
            );
        }
        for method in ["inlayHint", "documentSymbol", "codeAction", "formatting"] {
            editor.ask_about(method, "a.yap");
        }
        let shown = each(&editor.diagnostics("a.yap"), "message");
        let checked = yap2rs::Compiler::new().compile("a.yap", &text);
        let errors = checked.as_ref().err().map_or(&[][..], yap2rs::Error::diagnostics);
        for error in errors.iter().filter(|error| error.severity() == yap2rs::Severity::Error) {
            assert!(
                shown.iter().any(|message| message.starts_with(error.message())),
                "seed {seed}: {error:?} is not in {shown:?}"
            );
        }
    }
}

#[test]
fn errors_at_every_level_of_a_deep_nest_take_no_time() {
    let level = |depth: usize| format!("{0}- if: True\n{0}  then:\n", "    ".repeat(depth));
    let closing = (0..300).rev().map(|depth| format!("{}  stray:\n", "    ".repeat(depth)));
    let mut editor = Editor::start();
    editor.open("a.yap", &(0..300).map(level).chain(closing).collect::<String>());
    assert!(each(&editor.diagnostics("a.yap"), "code").contains(&"E0013".to_owned()));
}
