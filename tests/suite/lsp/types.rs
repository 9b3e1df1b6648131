//! Hovers, inlay hints and signatures.

use super::editor::Editor;
use super::on_both;
use serde_json::{Value, json};

fn hover(editor: &mut Editor, name: &str, around: &str) -> String {
    let hover = editor.ask("hover", name, around);
    hover["contents"]["value"]
        .as_str()
        .unwrap_or_default()
        .replace("```yap\n", "")
        .replace("\n```", "")
}

/// Each hint, in its line.
fn hints(editor: &mut Editor, name: &str) -> Vec<String> {
    let hints = editor.ask_about("inlayHint", name);
    let shown = |hint: &Value| {
        let line =
            editor.marked(name, &json!({"start": hint["position"], "end": hint["position"]}));
        format!("{}«{}»", line.split('«').next().unwrap(), hint["label"].as_str().unwrap())
    };
    hints.as_array().unwrap().iter().map(shown).collect()
}

/// The signature, with the active parameter marked.
fn signature(editor: &mut Editor, name: &str, around: &str) -> String {
    let help = editor.ask("signatureHelp", name, around);
    let signature = &help["signatures"][0];
    let Some(label) = signature["label"].as_str() else { return String::new() };
    let ends =
        &signature["parameters"][help["activeParameter"].as_u64().unwrap() as usize]["label"];
    let [start, end] = [0, 1].map(|index| ends[index].as_u64().unwrap() as usize);
    format!("{}«{}»{}", &label[..start], &label[start..end], &label[end..])
}

#[test]
fn a_hover_shows_types_and_comments() {
    on_both(|editor| {
        for (around, expected) in [
            ("return: gr|oss", "gross: int"),
            ("in li|nes", "lines: [Line]"),
            ("price(|each", "each: Line"),
            ("Trade(off|)", "off: int"),
            ("* v|at", "vat: int\n\nThe usual rate, in \\[percent\\] of \\*all\\*."),
            ("line.ce|nts", "Line.cents: int\n\nbefore tax"),
            ("c|ents: 450", "Line.cents: int\n\nbefore tax"),
            (
                "line: Li|ne",
                "record Line\n  product: string\n  cents: int\n\nOne product on an order.",
            ),
            ("- Tr|ade(off)", "Tier.Trade(percent: int)"),
            ("Tier.G|uest", "Tier.Guest"),
            ("[pr|ice(", "price(line: Line, tier: Tier) -> int"),
            (
                "print: tw|ice(",
                "twice(value: int) -> int\ntwice(value: string) -> string\n\nAdds a value to itself.",
            ),
            ("return: va|lue", "value: int\nvalue: string"),
            ("l|en(lines)", "len(collection)\n\nThe number of elements, keys or characters."),
            ("vat / 1|00", ""),
        ] {
            assert_eq!(hover(editor, "shop.yap", around), expected, "{around}");
        }
    });
}

#[test]
fn a_hover_shows_the_type_at_its_place() {
    let mut editor = Editor::start();
    let text = "- set:\n  - n: parse_int(input())\n  - items: [items for items in [1.5]]\n  - order: {\"id\": 7}\n- if: n != None\n  then:\n    - print: $\"{n + order.id}\"\n- set:\n  - n: \"text\"\n- print: n + str(items)\n";
    editor.open("a.yap", text);
    for (around, expected) in [
        ("if: |n", "n: int?"),
        ("{|n +", "n: int"),
        ("print: |n +", "n: string"),
        ("[i|tems for", "items: float"),
        ("str(i|tems", "items: [float]"),
        ("order.i|d", "id: int"),
    ] {
        assert_eq!(hover(&mut editor, "a.yap", around), expected, "{around}");
    }
}

#[test]
fn a_client_without_markdown_gets_plain_text() {
    let mut editor = Editor::start_with(&json!({}));
    editor.open("shop.yap", super::SHOP);
    let contents = editor.ask("hover", "shop.yap", "* v|at")["contents"].clone();
    assert_eq!(
        contents,
        json!({"kind": "plaintext", "value": "vat: int\n\nThe usual rate, in [percent] of *all*."})
    );
}

#[test]
fn hints_show_what_is_not_written() {
    on_both(|editor| {
        let expected = [
            "- vat«: int»",
            "- function: twice(value«: int | string»",
            "- function: twice(value)« -> int | string»",
            "- gross«: int»",
            "- Trade(off«: int»",
            "- lines«: [Line]»",
            "- print: sum([price(each, Tier.Trade(percent: 10)) for each«: Line»",
        ];
        assert_eq!(hints(editor, "shop.yap"), expected);
    });
}

#[test]
fn a_hint_is_repeated_only_for_a_new_type_and_never_guessed() {
    let mut editor = Editor::start();
    editor.open("a.yap", "- function: _unused(a)\n  do:\n    - return: a\n- set:\n  - xs: []\n  - n: 1\n  - n: n + 1\n  - n: str(n)\n- call: push(xs, n)\n");
    assert_eq!(hints(&mut editor, "a.yap"), ["- xs«: [string]»", "- n«: int»", "- n«: string»"]);
    assert_eq!(hover(&mut editor, "a.yap", "_un|used"), "_unused(a)");
}

#[test]
fn a_signature_marks_the_argument_that_is_being_written() {
    on_both(|editor| {
        for (around, expected) in [
            ("price(|each", "price(«line: Line», tier: Tier) -> int"),
            ("(each, |Tier", "price(line: Line, «tier: Tier») -> int"),
            ("(percent: |10", "Trade(«percent: int»)"),
            ("\"tea\", cents: |450", "Line(product: string, «cents: int»)"),
            ("for each in |lines", "sum(«list»)"),
            ("function: price(|line", ""),
            ("twice(\"ab\")|", ""),
        ] {
            assert_eq!(signature(editor, "shop.yap", around), expected, "{around}");
        }
    });
}

#[test]
fn a_signature_is_shown_before_the_call_is_closed() {
    let mut editor = Editor::start();
    editor.open(
        "a.yap",
        "- print: slice(\"a, b\", [1, 2][0], \n- print: $\"{max(1, )}\"\n- print: abs(",
    );
    assert_eq!(signature(&mut editor, "a.yap", "[0], |"), "slice(sequence, start, «end»)");
    assert_eq!(signature(&mut editor, "a.yap", "max(1, |"), "max(a, «[b]»)");
    assert!(signature(&mut editor, "a.yap", "abs(|").starts_with("abs(«"));
    let docs =
        editor.ask("signatureHelp", "a.yap", "[0], |")["signatures"][0]["documentation"]["value"]
            .clone();
    assert!(docs.as_str().unwrap().starts_with("Part of a list or a string"), "{docs}");
}
