//! Fixes as data, and `yap2rs fix`.

use crate::support::{Folder, run};

const HABITS: &str = r#"---
# Written as if it were Python or JavaScript.
total = 0;
- set:
  - xs = [.5, 2., 1e1]
  - ages: {ann: 30, 'bob': null}
  - done: false  /* not yet */
- for: x of xs:
  do:
    total += x
- if: ages.bob is None && !done
  then:
    - Print: f"{ages['ann']} {xs.length}"
- while: total > 1 + 1
  do:
    - set:
      - total--
    - break
push(xs, total)
- print(xs)
- function: f(a)
  do:
    - set:
      - spare: a
    - return: a === 1
- print: f(1)
"#;

#[test]
fn habits_are_respelt_until_the_program_compiles() {
    let folder = Folder::with("a.yap", HABITS);
    let ran = folder.yap2rs("fix --deny-warnings .");
    assert_eq!(ran.status, Some(0), "{ran:?}");
    insta::assert_snapshot!(folder.read("a.yap"));
    assert_eq!(
        folder.yap2rs("run --interpret a.yap").stdout,
        "30 3\n[0.5, 2.0, 10.0, 11.5]\ntrue\n"
    );
    assert_eq!(folder.yap2rs("fix a.yap").stderr, "");
}

#[test]
fn what_would_change_the_meaning_is_only_reported() {
    let source = "- set:\n  - xs: [2, 1]\n  - spare: 1\n- call: sorted(xs)\n- print: 1 + 2 * 3 // 2\n- print: \"{xs}\"\n";
    let folder = Folder::with("a.yap", source);
    let ran = folder.yap2rs("fix a.yap");
    assert_eq!((ran.status, folder.read("a.yap").as_str()), (Some(0), source));
    insta::assert_snapshot!(ran.stderr);
    folder.write("a.yap", "- print: true\n- print: lenght([])\n");
    assert_eq!(folder.yap2rs("fix a.yap").status, Some(1));
    assert_eq!(folder.read("a.yap"), "- print: True\n- print: lenght([])\n");
}

#[test]
fn a_file_keeps_its_encoding_and_its_line_ends() {
    let (before, after) = (
        "\u{feff}- print: 'é'\r\nx = true\n- print: x\r",
        "\u{feff}- print: \"é\"\r\n- set:\r\n  - x: True\n- print: x\r",
    );
    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for encode in [|text: &str| text.as_bytes().to_vec(), utf16] {
        let folder = Folder::with("a.yap", encode(before));
        assert_eq!(folder.yap2rs("fix a.yap").status, Some(0));
        assert_eq!(std::fs::read(folder.path("a.yap")).unwrap(), encode(after));
    }
    assert_eq!(run(&mut Folder::new().command("fix -"), b"- print: true").stdout, "- print: True");
}

#[test]
fn an_imported_file_is_changed_only_if_it_is_given() {
    let folder = Folder::with("a.yap", "- import: \"b.yap\"\n- print: yes_or_no\n");
    folder.write("b.yap", "- set:\n  - yes_or_no: true\n");
    assert_eq!(folder.yap2rs("fix a.yap").status, Some(1));
    assert_eq!(folder.read("b.yap"), "- set:\n  - yes_or_no: true\n");
    folder.yap2rs("fix b.yap");
    assert_eq!(folder.yap2rs("run --interpret a.yap").stdout, "true\n");
}

#[test]
fn the_json_has_the_edits() {
    let ran = Folder::with("a.yap", "- print: [1][-1]").yap2rs("check --message-format json a.yap");
    let found: serde_json::Value = serde_json::from_str(&ran.stderr).unwrap();
    let edit = |column: u32, end: u32, text: &str| serde_json::json!({"file": "a.yap", "line": 1, "column": column, "end_line": 1, "end_column": end, "text": text});
    let edits = [edit(10, 10, "last("), edit(13, 17, ")")];
    assert_eq!(found["fixes"], serde_json::json!([{"keeps_meaning": false, "edits": edits}]));
}
