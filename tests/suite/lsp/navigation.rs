//! Definitions, references, renames and the outline.

use super::editor::{Editor, applied, each};
use super::{SHOP, broken_shop, on_both};
use serde_json::{Value, json};
use std::collections::BTreeMap;

fn definition(editor: &mut Editor, name: &str, around: &str) -> Vec<String> {
    let found = editor.ask("definition", name, around);
    editor.places(&found)
}

fn references(editor: &mut Editor, name: &str, around: &str, with_definition: bool) -> Vec<String> {
    let mut params = editor.at(name, around);
    params["context"] = json!({"includeDeclaration": with_definition});
    let found = editor.request("textDocument/references", &params);
    editor.places(&found)
}

/// The new text of each file that changes, or the reason for a refusal.
fn rename(
    editor: &mut Editor,
    name: &str,
    around: &str,
    new_name: &str,
) -> Result<BTreeMap<String, String>, String> {
    let mut params = editor.at(name, around);
    params["newName"] = new_name.into();
    let response = editor.exchange("textDocument/rename", &params);
    let changes = response["result"]["changes"]
        .as_object()
        .ok_or_else(|| response["error"]["message"].as_str().unwrap().to_owned())?;
    let edited = |(uri, edits): (&String, &Value)| {
        (editor.name_of(uri), applied(&editor.text(&editor.name_of(uri)), edits))
    };
    Ok(changes.iter().map(edited).collect())
}

const FEES: &str = "- record: Parcel\n  fields:\n    - grams: int\n- set:\n  - base: 4\n- function: fee(parcel)\n  do:\n    - return: base + parcel.grams\n";
const MAIN: &str = "- import: \"lib/café fees.yap\"\n- print: fee(Parcel(grams: base))\n";
const OTHER: &str =
    "\u{feff}- import: \"../lib/café fees.yap\"\r\n- print: \"😀\" + str(fee(Parcel(1)))\r\n";

/// `main.yap` is open. It imports a file that `deep/other.yap` imports too.
fn with_imports() -> Editor {
    let mut editor = Editor::start();
    editor.folder.write("lib/café fees.yap", FEES);
    editor.folder.write("deep/other.yap", OTHER);
    editor
        .folder
        .write("unrelated.yap", "// No import here.\n- function: fee()\n  do:\n    - print: 1\n");
    editor.open("main.yap", MAIN);
    editor
}

#[test]
fn each_kind_of_name_leads_to_its_definition() {
    on_both(|editor| {
        for (around, expected) in [
            ("return: gr|oss", "- «gross»: line.cents + line.cents * vat / 100"),
            ("* |vat", "- «vat»: 20"),
            ("* off| /", "- Trade(«off»):"),
            ("match: t|ier", "- function: price(line: Line, «tier»: Tier) -> int"),
            ("print: t|wice", "- function: «twice»(value)"),
            ("[L|ine(", "- record: «Line»"),
            ("tier: T|ier", "- enum: «Tier»"),
            ("line.c|ents", "- «cents»: int  // before tax"),
            ("- T|rade(off)", "- «Trade»(percent: int)"),
            ("(p|ercent: 10", "- Trade(«percent»: int)"),
            (
                "price(e|ach",
                "- print: sum([price(each, Tier.Trade(percent: 10)) for «each» in lines])",
            ),
        ] {
            assert_eq!(
                definition(editor, "shop.yap", around),
                [format!("shop.yap: {expected}")],
                "{around}"
            );
        }
        assert_eq!(definition(editor, "shop.yap", "l|en("), [""; 0]);
    });
}

#[test]
fn references_include_those_in_broken_lines() {
    let mut editor = Editor::start();
    editor.open("shop.yap", &broken_shop());
    let expected = [
        "shop.yap: - print: «gross» * (1 +",
        "shop.yap: - return: «gross»",
        "shop.yap: - return: «gross» - gross * off / 100",
        "shop.yap: - return: gross - «gross» * off / 100",
    ];
    assert_eq!(references(&mut editor, "shop.yap", "- g|ross:", false), expected);
}

#[test]
fn definitions_and_references_cross_imports() {
    let mut editor = with_imports();
    assert_eq!(
        definition(&mut editor, "main.yap", "f|ee(P"),
        ["lib/café fees.yap: - function: «fee»(parcel)"]
    );
    assert_eq!(
        definition(&mut editor, "main.yap", "\"li|b/"),
        ["lib/café fees.yap: «»- record: Parcel"]
    );
    let expected = [
        "deep/other.yap: - print: \"😀\" + str(«fee»(Parcel(1)))",
        "lib/café fees.yap: - function: «fee»(parcel)",
        "main.yap: - print: «fee»(Parcel(grams: base))",
    ];
    assert_eq!(references(&mut editor, "main.yap", "f|ee(P", true), expected);
    editor.open("lib/café fees.yap", FEES);
    assert_eq!(references(&mut editor, "lib/café fees.yap", "function: f|ee", true), expected);
}

#[test]
fn a_rename_reaches_every_file_and_no_other_name() {
    let mut editor = with_imports();
    let with = |old: &str, new: &str, names: &[&str]| {
        let files =
            [("lib/café fees.yap", FEES), ("main.yap", MAIN), ("deep/other.yap", &OTHER[3..])];
        Ok(files
            .iter()
            .filter(|(name, _)| names.iter().any(|start| name.starts_with(start)))
            .map(|(name, text)| (name.to_string(), text.replace(old, new)))
            .collect())
    };
    assert_eq!(
        rename(&mut editor, "main.yap", "f|ee(P", "postage"),
        with("fee(", "postage(", &["lib", "main", "deep"])
    );
    assert_eq!(
        rename(&mut editor, "main.yap", "P|arcel", "Box"),
        with("Parcel", "Box", &["lib", "main", "deep"])
    );
    // Only its importers show which type `parcel` has, and so whose field this is.
    editor.open("lib/café fees.yap", FEES);
    assert_eq!(
        rename(&mut editor, "lib/café fees.yap", "- g|rams", "mass"),
        with("grams", "mass", &["lib", "main"])
    );
    assert_eq!(
        rename(&mut editor, "lib/café fees.yap", "- b|ase", "least"),
        with("base", "least", &["lib", "main"])
    );
}

#[test]
fn a_rename_works_in_sound_and_broken_files() {
    on_both(|editor| {
        let text = editor.text("shop.yap");
        assert_eq!(
            rename(editor, "shop.yap", "- g|ross:", "total").unwrap()["shop.yap"],
            text.replace("gross", "total")
        );
        assert_eq!(
            rename(editor, "shop.yap", "Tier.G|uest", "Walk_in").unwrap()["shop.yap"],
            text.replace("Guest", "Walk_in")
        );
        let range = editor.ask("prepareRename", "shop.yap", "* v|at");
        assert!(editor.marked("shop.yap", &range).contains("«vat»"));
        assert_eq!(editor.ask("prepareRename", "shop.yap", "l|en("), json!(null));
    });
}

#[test]
fn a_rename_that_would_change_the_program_is_refused() {
    let mut editor = Editor::start();
    editor.open("shop.yap", SHOP);
    for (around, new_name, reason) in [
        ("- g|ross:", "2nd", "`2nd` is not a name"),
        ("- g|ross:", "if", "`if` is not a name"),
        ("Trade(o|ff)", "gross", "`gross` already stands for something else in shop.yap"),
        ("Trade(o|ff)", "vat", "that would be an error in shop.yap"),
        (
            "function: t|wice",
            "price",
            "that would be an error in shop.yap: the function `price` is already defined",
        ),
        (
            "record: L|ine",
            "item",
            "that would be an error in shop.yap: the name of a type starts with a capital",
        ),
        ("l|en(", "size", "only a name whose definition this file can see"),
    ] {
        let refusal = rename(&mut editor, "shop.yap", around, new_name).unwrap_err();
        assert!(refusal.starts_with(reason), "{new_name}: {refusal}");
    }
    for (added, around) in [
        ("- print: $\"{vat\n", "- v|at"),
        ("- function: _cost(x)\n  do:\n    - return: x.cents\n", "- c|ents"),
    ] {
        editor.open("shop.yap", &format!("{SHOP}{added}"));
        assert!(
            rename(&mut editor, "shop.yap", around, "other")
                .unwrap_err()
                .starts_with("cannot tell whether"),
            "{added}"
        );
    }
}

#[test]
fn a_field_is_not_renamed_where_it_also_stands_for_something_else() {
    let mut editor = Editor::start();
    let shared = "- record: A\n  fields:\n    - year: int\n- record: B\n  fields:\n    - year: int\n- function: f(x)\n  do:\n    - return: x.year\n- print: f(A(1))\n";
    for other in ["{\"year\": 2}", "today()", "B(2)"] {
        editor.open("a.yap", &format!("{shared}- print: f({other})\n"));
        assert!(
            rename(&mut editor, "a.yap", "- y|ear", "age")
                .unwrap_err()
                .starts_with("`year` at a.yap:9 is also"),
            "{other}"
        );
    }
}

#[test]
fn a_rename_does_not_pass_over_a_file_whose_import_is_broken() {
    let mut editor = with_imports();
    editor.folder.write("late.yap", "- import: \"lib/café fees.yap\n- print: fee(1)\n");
    assert!(rename(&mut editor, "main.yap", "f|ee(P", "cost").unwrap_err().contains("late.yap:1"));
}

#[test]
fn the_outline_lists_the_declarations() {
    on_both(|editor| {
        let outline = editor.ask_about("documentSymbol", "shop.yap");
        assert_eq!(
            each(&outline, "name"),
            ["Line", "Tier", "vat", "twice", "price", "lines", "\"guests pay tax\""]
        );
        assert_eq!(each(&outline[0]["children"], "detail"), ["string", "int"]);
        assert_eq!(each(&outline[1]["children"][1]["children"], "name"), ["percent"]);
        assert_eq!(outline[4]["detail"], "(line: Line, tier: Tier) -> int");
        assert_eq!(
            editor.marked("shop.yap", &outline[3]["range"]),
            "- function: «twice(value)\n  do:\n    - return: value + value»"
        );
    });
    let mut editor = Editor::start_with(&json!({}));
    editor.open("shop.yap", SHOP);
    let list = editor.ask_about("documentSymbol", "shop.yap");
    assert_eq!((&list[1]["name"], &list[1]["containerName"]), (&json!("product"), &json!("Line")));
}
