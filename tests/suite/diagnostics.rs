//! The wording and the places of errors and warnings.

use crate::support::Folder;
use yap2rs::Compiler;

/// Checks the first diagnostic's code and place, and part of its help.
#[track_caller]
fn first(source: impl AsRef<[u8]>, expected: &str, help: &str) {
    let diagnostics = match Compiler::new().compile("t.yap", source) {
        Ok(output) => output.warnings().to_vec(),
        Err(error) => error.diagnostics().to_vec(),
    };
    let found = &diagnostics[0];
    assert_eq!(
        format!("{} {}:{}", found.code(), found.line(), found.column()),
        expected,
        "{found}"
    );
    assert!(found.help().unwrap().contains(help), "{found}");
}

#[test]
fn near_misses_say_what_to_write() {
    first("- set:\n\t- x: 1", "E0001 2:1", "spaces");
    first("# note", "E0004 1:1", "`//`");
    first("- print: 1 # note", "E0004 1:12", "`//`");
    first("---\n- print: 1", "E0004 1:1", "remove");
    first("- print: \u{201c}hi\u{201d}", "E0004 1:10", "straight double quotes");
    first("- print: 'hi'", "E0004 1:10", "double quotes");
    first("-\u{a0}print: 1", "E0004 1:2", "ordinary space");
    first("- print: 1 = 1", "E0005 1:12", "`==`");
    first("- print: true", "E0007 1:10", "`True`");
    first("- Print: 1", "E0006 1:3", "`- print:`");
    first("- if: True\n  then:\n- else:", "E0006 3:3", "no dash");
    first("- if: True\n  then:\n  - else:", "E0006 3:5", "no dash");
    first("print: 1", "E0005 1:1", "dash");
    first("- print 1", "E0005 1:9", "`- print:`");
    first("- if: True\n  then:\n  - print: 1", "E0002 3:3", "further than `then:`");
    first("- set:\n- print: 1", "E0002 1:3", "indent");
    first("- set:\n  - s: \"a\"\n  - s[0]: s", "E0009 3:5", "chars");
    first("- print: lenght([])", "E0014 1:10", "`len`");
    first("- print: 2 + 3 * 4", "W0001 1:16", "`2 + (3 * 4)`");
}

#[test]
fn habits_of_python_yaml_and_javascript_get_the_right_help() {
    first("- print: [1].length", "E0009 1:14", "`len(...)`");
    first("- print: \"-\" * 3", "E0009 1:14", "`repeat_text(");
    first("- print: 1..10", "E0004 1:10", "`range(1, 10)`");
    first("- print: null", "E0007 1:10", "`None`");
    first("- print: 1 ^ 2", "E0004 1:12", "`bit_xor(");
    first("- print: 1 & 2", "E0004 1:12", "`bit_and(");
    first("- set:\n  - xs:\n    - 1", "E0005 2:8", "no block lists");
    first("- set:\n  - m:\n      a: 1", "E0005 2:7", "no block maps");
    first("- print: |\n  text", "E0004 1:10", "no block text");
    first("- print: $\"{m[\"a\"]}\"", "E0011 1:15", "`.a`");
    first("- print: $\"{join(xs, \", \")}\"", "E0011 1:22", "set a variable");
    first("- x: 1", "E0006 1:3", "under `- set:`");
    first("- point: 1", "E0006 1:3", "under `- set:`");
    first("x += 1", "E0006 1:1", "under `- set:`");
    first("- print: (4 // 2) + 1", "E0003 1:10", "write `/`");
    first("- set:\n  - n //= 2", "E0005 2:6", "`/=`");
    first("- call: xs.append(1)", "E0005 1:12", "`push(xs, ...)`");
    first("- print: \",\".join(xs)", "E0005 1:14", "`join(list, \",\")`");
    first("- print: Math.floor(1.5)", "E0020 1:10", "`floor(...)`");
    first("- print: \"%d\" % 1", "E0009 1:15", "template");
    first("- print: sorted([], key=len)", "E0005 1:24", "`x -> len(x)`");
    first("- print: 1 not in []", "E0005 1:12", "`not contains(");
    first("- print: 1 == 1 or 2", "E0009 1:20", "repeat the comparison");
    first("- print: [1][:1]", "E0005 1:14", "`slice(");
    first("- print: round(1.5, 2)", "E0009 1:16", "{x:.2}");
    first("- print: map([])", "E0014 1:10", "comprehension");
    first("- print: {age: 1}", "E0007 1:11", "`\"age\"`");
    first("- for: (k, v) in {\"a\": 1}\n  do:", "E0009 1:8", "`items(map)`");
    first("- function: f()\n  do:\n    - return: 1, 2", "E0005 3:16", "`(a, b)`");
    first("- function: f(a = 1)\n  do:", "E0005 1:17", "no default");
    first("- function: main()\n  do:", "W0003 1:13", "`- call: main()`");
    first("- set:\n  - call: 1", "W0002 2:5", "line it up");
    first("- try:", "E0006 1:3", "`None`");
}

#[test]
fn a_call_with_inout_that_gives_no_value_is_refused() {
    let source = "- function: f(inout a)\n  do:\n    - call: push(a, 1)\n- set:\n  - xs: [1]\n- print: f(xs)";
    first(source, "E0019 6:10", "`- call:`");
}

#[test]
fn columns_count_characters() {
    first("- print: \"日本🦀\" @ 1", "E0004 1:16", "remove");
    first("- print: $\"é {nope}\"", "E0007 1:15", "set it");
}

#[test]
fn a_bad_encoding_is_named_with_its_line() {
    first(b"- print: 1\r\n- print: \"caf\xe9\"", "E0012 2:14", "UTF-8");
    first(b"-\0 \0p\0", "E0012 1:1", "UTF-8");
}

#[test]
fn only_what_fails_on_every_path_is_refused() {
    let either =
        "- if: True\n  then:\n    - set:\n      - v: 1\n  else:\n    - set:\n      - v: \"a\"\n";
    assert!(
        Compiler::new()
            .compile("t.yap", format!("{either}- print: v + 1\n- print: v + \"b\""))
            .is_ok()
    );
    first(format!("{either}- print: v == True"), "E0009 8:12", "one kind");
    first(format!("{either}- if: v\n  then:"), "E0010 8:7", "compare");
    first(
        "- if: True\n  then:\n    - set:\n      - x: 1\n  else:\n    - print: x",
        "E0007 6:14",
        "no path",
    );
}

#[test]
fn wrong_elements_are_an_error_unless_some_path_leaves_none() {
    let empty = "- set:\n  - xs: []\n";
    let join = "- print: join(xs, \",\")";
    first("- print: join([1], \",\")", "E0009 1:15", "`str(...)`");
    first(format!("{empty}- call: push(xs, 1)\n{join}"), "E0009 4:15", "`str(...)`");
    first(format!("{empty}  - xs: xs + [1]\n{join}"), "E0009 4:15", "`str(...)`");
    first(format!("{empty}  - xs: [xs]\n{join}"), "E0009 4:15", "`str(...)`");
    let filled = format!("{empty}- for: n in range(3)\n  do:\n    - call: push(xs, n)\n");
    first(format!("{filled}{join}"), "W0010 6:15", "`str(...)`");
    // An element that is reached at all has a real type.
    first(format!("{filled}- print: xs[0] + \"s\""), "E0009 6:16", "`str(...)`");
}

#[test]
fn one_run_reports_each_mistake_once() {
    let syntax = "- print: 1 +\n- while: True\n  - print: 2\n- set:\n  - xs: [1, 2\n  - y = 3\n- print: \"fine\"\n- pirnt: 4\n";
    let meaning = "- set:\n  - count: 1\n  - label: \"n\" + count\n- print: label + cuont\n- function: f(n: int)\n  do:\n- call: f(\"1\")\n- call: f()\n";
    for (name, source) in [("syntax", syntax), ("meaning", meaning)] {
        let stderr = Folder::with("t.yap", source).yap2rs("check t.yap").stderr;
        insta::with_settings!({ omit_expression => true }, { insta::assert_snapshot!(name, format!("{source}\n{stderr}")) });
    }
}
