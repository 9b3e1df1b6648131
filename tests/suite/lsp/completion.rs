//! What is offered, in text that is being typed.

use super::editor::{Editor, applied, each};
use super::{SHOP, broken_shop};
use serde_json::{Value, json};

/// Opens a text that has a `|` at the cursor, and asks there.
fn complete(editor: &mut Editor, text: &str) -> Value {
    editor.open("a.yap", &text.replace('|', ""));
    editor.ask("completion", "a.yap", text)
}

/// The names that are offered after some lines are added to the function `price` of both shops.
fn in_price(lines: &str) -> Vec<String> {
    let mut editor = Editor::start();
    let [sound, broken] = [SHOP.to_owned(), broken_shop()].map(|shop| {
        each(
            &complete(
                &mut editor,
                &shop.replace("    - match: tier\n", &format!("{lines}\n    - match: tier\n")),
            ),
            "label",
        )
    });
    assert_eq!(sound, broken, "{lines}");
    sound
}

/// The text after the item with this label has been accepted.
fn accepted(editor: &mut Editor, text: &str, label: &str) -> String {
    let items = complete(editor, text);
    let item = items
        .as_array()
        .unwrap()
        .iter()
        .find(|item| item["label"] == label)
        .unwrap_or_else(|| panic!("no {label} in {items}"));
    applied(&editor.text("a.yap"), &json!([item["textEdit"]]))
}

fn assert_offers(names: &[String], offered: &[&str], withheld: &[&str]) {
    assert!(
        offered.iter().all(|name| names.iter().any(|other| other == name)),
        "{offered:?} in {names:?}"
    );
    assert!(
        !names.iter().any(|name| withheld.contains(&name.as_str())),
        "{withheld:?} in {names:?}"
    );
}

#[test]
fn the_names_in_scope_are_offered() {
    for line in [
        "    - print: |",
        "    - print: 1 + gr|",
        "    - print: max(1, |",
        "    - print: $\"{|}\"",
        "    - if: g|",
    ] {
        assert_offers(
            &in_price(line),
            &["gross", "line", "tier", "vat", "twice", "Line", "Tier", "len", "from_json", "None"],
            &["value", "each", "print", "cents"],
        );
    }
    assert_offers(&in_price("    - print: [| for digit in [1]]"), &["digit"], &[]);
    assert_offers(&in_price("    - print: [digit for digit in [1]] + |"), &["gross"], &["digit"]);
    assert_offers(&in_price("    - set:\n      - |"), &["gross"], &["len", "vat"]);
    assert_offers(&in_price("    - print: Line(|"), &["product", "cents", "gross"], &[]);
}

#[test]
fn fields_and_cases_follow_a_dot() {
    for line in [
        "    - print: line.|",
        "    - print: max(1, line.c|",
        "    - set:\n      - line.|",
        "    - print: [x.| for x in [line]]",
        "    - print: $\"{line.|}\"",
        "    - if: [line][0].|",
    ] {
        assert_eq!(in_price(line), ["product", "cents"], "{line}");
    }
    assert_eq!(in_price("    - print: Tier.|"), ["Guest", "Trade"]);
    assert_eq!(in_price("    - print: today().|"), ["year", "month", "day", "weekday"]);
    assert_eq!(in_price("    - print: {\"id\": 1, \"no name\": 2}.|"), ["id"]);
    assert_eq!(in_price("    - print: gross.|"), [""; 0]);
}

#[test]
fn a_match_offers_the_cases_of_its_subject() {
    let (mut editor, arm) = (Editor::start(), "    - match: tier\n      cases:\n        - |");
    assert_eq!(in_price(arm), ["Guest", "Trade", "None", "_"]);
    let text = SHOP.replace("        - Trade(off):\n", "        - T|\n");
    assert!(accepted(&mut editor, &text, "Trade").contains("        - Trade(${1:percent}):\n"));
}

#[test]
fn statements_are_snippets() {
    let mut editor = Editor::start();
    assert_eq!(accepted(&mut editor, "- i|", "if"), "- if: ${1:condition}\n  then:\n    - $0");
    assert_eq!(accepted(&mut editor, "- print: 1\n|", "print"), "- print: 1\n- print: $0");
    assert_eq!(accepted(&mut editor, "-|", "break"), "- break:");
    assert_eq!(accepted(&mut editor, "- pr|: 1", "print"), "- print: 1");
    assert_eq!(accepted(&mut editor, "- print: le|", "len"), "- print: len($1)");
    assert_eq!(
        each(&complete(&mut editor, "- if: True\n  then:\n    - print: 1\n  |"), "label"),
        ["then", "elif", "else"]
    );
    assert_eq!(
        each(&complete(&mut editor, "- options:\n  - overflow: |"), "label"),
        ["trap", "wrap"]
    );
    assert_offers(
        &each(&complete(&mut editor, "- |"), "label"),
        &["function", "record", "for"],
        &["len"],
    );
    let in_function = complete(&mut editor, "- function: f(a)\n  do:\n    - print: a +\n    - |");
    assert_offers(&each(&in_function, "label"), &["return", "while"], &["function", "a"]);
}

#[test]
fn a_dash_is_added_or_removed_as_the_line_needs() {
    let mut editor = Editor::start();
    assert_eq!(
        accepted(&mut editor, "- for: x in [1]\n  - d|", "do"),
        "- for: x in [1]\n  do:\n  - $0"
    );
    assert_eq!(accepted(&mut editor, "- set:\n  - n: 1\n  |", "n"), "- set:\n  - n: 1\n  - n");
    assert_eq!(
        accepted(&mut editor, "- match: 1 > 2\n  cases:\n    |", "True"),
        "- match: 1 > 2\n  cases:\n    - True:"
    );
}

#[test]
fn brackets_and_templates_need_not_be_closed_yet() {
    for line in [
        "    - print: sorted([line], x -> x.|",
        "    - print: [1 for x in [line] if x.|",
        "    - print: len($\"{abs(line.|",
    ] {
        assert_eq!(in_price(line), ["product", "cents"], "{line}");
    }
}

#[test]
fn every_statement_snippet_is_sound_once_it_is_filled_in() {
    let mut editor = Editor::start();
    for item in complete(&mut editor, "|").as_array().unwrap() {
        let (label, snippet) =
            (item["label"].as_str().unwrap(), item["textEdit"]["newText"].as_str().unwrap());
        let last = match label {
            "record" => "int",
            "enum" => "Case",
            _ if snippet.ends_with("- $0") => "print: 1",
            _ => "f(1)",
        };
        let filled = snippet
            .replace("$0", last)
            .replace("$1", "")
            .replace("$2", "")
            .replace("${1:", "")
            .replace("${2:", "")
            .replace('}', "");
        editor.folder.write("filled.yap", &filled);
        assert_eq!(editor.folder.yap2rs("filled.yap --emit ast").stderr, "", "{filled}");
    }
}

#[test]
fn types_are_offered_where_one_is_written_and_nothing_in_text() {
    let mut editor = Editor::start();
    let mut after_shop =
        |text: &str| each(&complete(&mut editor, &format!("{SHOP}{text}")), "label");
    for text in [
        "- function: f(a, b: |",
        "- function: f(a: {int: |",
        "- function: f() -> [|",
        "- record: R\n  fields:\n    - a: |",
        "- enum: E\n  cases:\n    - A(x: |",
    ] {
        assert_offers(&after_shop(text), &["int", "decimal", "Line", "Tier"], &["len", "vat"]);
    }
    for text in [
        "- function: f(a: int, |",
        "- record: |",
        "- for: |",
        "// a |",
        "- print: \"a |\"",
        "- print: $\"{vat} |\"",
        "- print: 1.|",
        "- print: 1  // |",
    ] {
        assert_eq!(after_shop(text), [""; 0], "{text}");
    }
}

#[test]
fn a_client_without_snippets_gets_the_text_before_the_first_blank() {
    let mut editor = Editor::start_with(&json!({}));
    assert_eq!(accepted(&mut editor, "- i|", "if"), "- if: ");
    assert_eq!(accepted(&mut editor, "- print: le|", "len"), "- print: len(");
}
