//! Diagnostics as one types, and their fixes.

use super::editor::{Editor, applied, each};
use super::{SHOP, broken_shop};
use serde_json::json;

/// Each diagnostic as its code and its marked line.
fn reported(editor: &mut Editor, name: &str) -> Vec<String> {
    let all = editor.diagnostics(name);
    let line = |each: &serde_json::Value| {
        format!("{} {}", each["code"].as_str().unwrap(), editor.marked(name, &each["range"]))
    };
    all.as_array().unwrap().iter().map(line).collect()
}

#[test]
fn diagnostics_follow_each_change() {
    let mut editor = Editor::start();
    editor.open("shop.yap", SHOP);
    assert_eq!(editor.diagnostics("shop.yap"), json!([]));
    editor.replace("shop.yap", "line.cents +", "line.cent +");
    let found = editor.diagnostics("shop.yap");
    assert_eq!(
        each(&found, "message"),
        ["`Line` has no field `cent`\nhelp: did you mean `cents`?"]
    );
    assert_eq!(found[0]["severity"], 1);
    assert_eq!(
        editor.marked("shop.yap", &found[0]["range"]),
        "- gross: line.«cent» + line.cents * vat / 100"
    );
    editor.replace("shop.yap", "line.cent +", "line.cents +");
    assert_eq!(editor.diagnostics("shop.yap"), json!([]));
    editor.replace("shop.yap", "- vat: 20", "- vat: 20\n  - spare: 1");
    let found = editor.diagnostics("shop.yap");
    assert_eq!(
        (&found[0]["code"], &found[0]["severity"], &found[0]["tags"]),
        (&json!("W0002"), &json!(2), &json!([1]))
    );
    editor.close("shop.yap");
    assert_eq!(editor.diagnostics("shop.yap"), json!([]));
}

#[test]
fn a_syntax_error_hides_no_type_error_and_causes_none() {
    let mut editor = Editor::start();
    editor.open("shop.yap", &broken_shop());
    let syntax = ["E0003 - print: gross * «(»1 +", "E0005 - if: len(lines) >«»", "E0006 - «pri»"];
    assert_eq!(reported(&mut editor, "shop.yap"), syntax);
    editor.replace("shop.yap", "return: gross\n", "return: gross + \"!\"\n");
    assert_eq!(
        reported(&mut editor, "shop.yap"),
        [syntax[0], "E0009 - return: gross «+» \"!\"", syntax[1], syntax[2]]
    );
}

#[test]
fn a_type_that_a_broken_line_would_have_widened_is_not_held_against_the_program() {
    let mut editor = Editor::start();
    for (text, expected) in [
        ("- set:\n  - xs: [1]\n- call: push(xs, \"a\"\n- print: xs[1] + \"b\"\n", vec!["E0003"]),
        (
            "- function: f(c)\n  do:\n    - if: c\n      then:\n        - return: \"a\" +\n    - return: 1\n- print: f(True) + \"b\"\n",
            vec!["E0005"],
        ),
        ("- prnt: 1\n- print: 1 + \"a\"\n", vec!["E0006", "E0009"]),
    ] {
        editor.open("a.yap", text);
        assert_eq!(each(&editor.diagnostics("a.yap"), "code"), expected, "{text}");
    }
}

#[test]
fn saving_rereads_the_imports_for_a_client_that_watches_no_files() {
    let mut editor = Editor::start();
    editor.folder.write("a.yap", "");
    editor.open("main.yap", "- import: \"a.yap\"\n- print: a\n");
    assert_eq!(each(&editor.diagnostics("main.yap"), "code"), ["E0007"]);
    editor.folder.write("a.yap", "- set:\n  - a: 1\n");
    editor
        .notify("textDocument/didSave", &json!({"textDocument": {"uri": editor.uri("main.yap")}}));
    assert_eq!(editor.diagnostics("main.yap"), json!([]));
}

#[test]
fn a_broken_declaration_is_not_blamed_on_its_uses() {
    for (old, new) in [
        ("- function: twice", "- functon: twice"),
        ("cents: int", "cents int"),
        ("tier: Tier)", "tier: Tier"),
        ("- Guest\n", "- Guest()\n"),
    ] {
        let mut editor = Editor::start();
        editor.open("shop.yap", &SHOP.replacen(old, new, 1));
        assert_eq!(reported(&mut editor, "shop.yap").len(), 1, "{new}");
    }
}

#[test]
fn each_fix_is_a_code_action() {
    let mut editor = Editor::start();
    editor.open(
        "a.yap",
        "- print: true\r\n- print: 1 + 2 * 3\r\n- set:\r\n  - xs: [2, 1]\r\n- call: sorted(xs)\r\n",
    );
    let (actions, uri, text) =
        (editor.ask_about("codeAction", "a.yap"), editor.uri("a.yap"), editor.text("a.yap"));
    assert_eq!(
        each(&actions, "title"),
        ["Write `True`", "Write `1 + (2 * 3)`", "Write `(1 + 2) * 3`", "Write `set: - xs`"]
    );
    let after = |index: usize| applied(&text, &actions[index]["edit"]["changes"][&uri]);
    assert_eq!(after(0), text.replace("true", "True"));
    assert_eq!(after(1), text.replace("2 * 3", "(2 * 3)"));
    assert_eq!(after(3), text.replace("call:", "set:\r\n  - xs:"));
    assert_eq!(
        (&actions[0]["isPreferred"], &actions[1]["isPreferred"]),
        (&json!(true), &json!(false))
    );

    let mut here = editor.at("a.yap", "tr|ue");
    (here["range"], here["context"]) =
        (json!({"start": here["position"], "end": here["position"]}), json!({"diagnostics": []}));
    assert_eq!(each(&editor.request("textDocument/codeAction", &here), "title"), ["Write `True`"]);
}

#[test]
fn a_syntax_error_has_its_fix_too() {
    let mut editor = Editor::start();
    editor.open("a.yap", "print: 1\n");
    let actions = editor.ask_about("codeAction", "a.yap");
    assert_eq!(
        applied("print: 1\n", &actions[0]["edit"]["changes"][editor.uri("a.yap")]),
        "- print: 1\n"
    );
}

#[test]
fn a_buffer_stands_in_for_its_file_and_rechecks_its_importers() {
    let (mut editor, saved) = (Editor::start(), "- function: fee(n)\n  do:\n    - return: n\n");
    editor.folder.write("lib/fees.yap", saved);
    editor.folder.write("lib/all.yap", "- import: \"../lib/fees.yap\"\n");
    editor.open("main.yap", "- import: \"lib/all.yap\"\n- print: fee(1)\n");
    assert_eq!(editor.diagnostics("main.yap"), json!([]));
    editor.open("lib/fees.yap", &saved.replace("fee", "cost"));
    assert_eq!(reported(&mut editor, "main.yap"), ["E0014 - print: «fee»(1)"]);

    editor.replace(
        "lib/fees.yap",
        "cost(n)\n  do:\n    - return: n",
        "fee(n)\n  do:\n    - return: n + \"!\"",
    );
    let found = editor.diagnostics("main.yap");
    assert!(each(&found, "message")[0].starts_with("lib/../lib/fees.yap:3: "), "{found}");
    assert_eq!(editor.marked("main.yap", &found[0]["range"]), "- print: «fee(1)»");
    assert_eq!(
        editor.places(&json!([found[0]["relatedInformation"][0]["location"]])),
        ["lib/fees.yap: - return: n «+» \"!\""]
    );

    editor.replace("lib/fees.yap", "\"!\"", "");
    assert_eq!(reported(&mut editor, "main.yap"), ["E0005 - import: «\"lib/all.yap\"»"]);
    editor.close("lib/fees.yap");
    assert_eq!(editor.diagnostics("main.yap"), json!([]));
}

#[test]
fn an_import_is_found_once_it_is_saved_or_opened() {
    let mut editor = Editor::start_with(
        &json!({"workspace": {"didChangeWatchedFiles": {"dynamicRegistration": true}}}),
    );
    let registration = editor.wait_for(|message| message["method"] == "client/registerCapability");
    assert!(registration.to_string().contains("**/*.{yap,"), "{registration}");
    editor.open("main.yap", "- import: \"a.yap\"\n- import: \"b.yap\"\n- print: a + b\n");
    assert_eq!(each(&editor.diagnostics("main.yap"), "code"), ["E0018", "E0018"]);
    editor.folder.write("a.yap", "- set:\n  - a: 1\n");
    editor.notify(
        "workspace/didChangeWatchedFiles",
        &json!({"changes": [{"uri": editor.uri("a.yap"), "type": 1}]}),
    );
    assert_eq!(each(&editor.diagnostics("main.yap"), "code"), ["E0018"]);
    editor.open("b.yap", "- set:\n  - b: 1\n");
    assert_eq!(editor.diagnostics("main.yap"), json!([]));
}

#[test]
fn a_burst_of_changes_is_checked_once() {
    let mut editor = Editor::start();
    editor.open("a.yap", "- print: 0\n");
    editor.diagnostics("a.yap");
    // A pipe delivers a write of this size whole.
    let burst: String =
        (0..10).map(|n| editor.replacing("a.yap", &n.to_string(), &(n + 1).to_string())).collect();
    assert!(burst.len() <= 4096);
    editor.write(burst);
    assert_eq!(editor.diagnostics("a.yap"), json!([]));
    editor.request("shutdown", &json!(null));
    assert_eq!(editor.unread, [] as [serde_json::Value; 0]);
}

#[test]
fn the_siblings_get_diagnostics_and_nothing_else() {
    let mut editor = Editor::start();
    for (name, sound, broken) in [
        ("a.ybml", "puts(1 + 2);\n", "puts(1 + );\n"),
        ("a.yeep", "print(1 + 2);\n", "print(1 + );\n"),
        ("a.yo", "a = 1 + 2\n", "a = 1 + missing\n"),
        (
            "a.yapl",
            "func int Main() {\n  return 1 + 2;\n}\n",
            "func int Main() {\n  return 1 + missing;\n}\n",
        ),
    ] {
        editor.open(name, broken);
        assert_eq!(editor.diagnostics(name)[0]["severity"], 1, "{name}");
        assert_eq!(editor.ask("hover", name, "|1 +"), json!(null));
        assert_eq!(editor.ask("completion", name, "|1 +"), json!([]));
        assert_eq!(editor.ask_about("formatting", name), json!(null));
        editor.replace(name, broken, sound);
        assert_eq!(editor.diagnostics(name), json!([]), "{name}");
    }
}
