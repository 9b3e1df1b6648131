//! What the generated Rust looks like. `programs` builds and runs the same sources.

use crate::support::{Folder, root, run, sources_in};
use std::fs;
use std::path::Path;
use std::process::Command;
use yap2rs::Compiler;

fn rust(source: &str) -> String {
    Compiler::new().compile("t.yap", source).unwrap().rust().to_owned()
}

fn rust_of(path: &Path) -> String {
    Compiler::new()
        .compile_with(path, fs::read(path).unwrap(), |path| fs::read(path))
        .unwrap()
        .rust()
        .to_owned()
}

fn without_support(rust: &str) -> &str {
    rust.split("\n/// Run-time support.").next().unwrap()
}

#[test]
fn snapshots() {
    let cases = [
        "yap-core/awkward-names",
        "yap-core/comments-anywhere",
        "yap-core/retyped",
        "yap-more/borrow-checker",
        "yap-more/records",
        "yap/functions",
    ];
    for path in sources_in("examples")
        .into_iter()
        .chain(cases.map(|case| root().join(format!("tests/programs/{case}.yap"))))
    {
        let name = path.file_name().unwrap().to_string_lossy().replace('.', "_");
        insta::with_settings!({ omit_expression => true }, { insta::assert_snapshot!(name, without_support(&rust_of(&path))) });
    }
}

#[test]
fn hello_world_is_short_and_has_no_error_machinery() {
    let rust = rust("- print: \"hello\"");
    assert!(rust.lines().count() <= 45 && !rust.contains("struct Error"), "{rust}");
}

#[test]
fn ordinary_programs_hold_no_dynamic_value() {
    let cases = ["fizzbuzz", "functions", "value-semantics"]
        .map(|case| root().join(format!("tests/programs/yap/{case}.yap")));
    for path in sources_in("examples")
        .into_iter()
        .filter(|path| path.extension().unwrap() == "yap")
        .chain(cases)
    {
        assert!(!rust_of(&path).contains("enum Value"), "{}", path.display());
    }
}

#[test]
fn values_are_borrowed_or_moved_rather_than_copied() {
    let rust = rust(
        "- function: count(xs, s)\n  do:\n    - return: len(xs) + index_of(s, \"a\")\n\
         - function: grow(xs)\n  do:\n    - call: push(xs, 1)\n    - return: xs\n\
         - set:\n  - xs: []\n  - s: \"\"\n  - grid: [[1], [2]]\n\
         - for: i in range(2)\n  do:\n    - set:\n      - xs: grow(xs)\n      - xs: xs + [grid[i][0]]\n      - s: s + \"ab\"\n\
         \x20     - grid[i]: grow(grid[i])\n    - print: count(xs, s)\n",
    );
    let program = without_support(&rust);
    for expected in [
        "fn count(xs: &[i64], s: &str)",
        "xs = grow(xs);",
        "xs.push(",
        "s.push_str(\"ab\");",
        "std::mem::take(",
    ] {
        assert!(program.contains(expected), "no `{expected}` in\n{program}");
    }
    assert!(!program.contains("clone") && !program.contains("to_vec"), "{program}");
}

#[test]
fn only_what_can_fail_returns_a_result() {
    let source = "- function: half(n)\n  do:\n    - return: n / 2\n- function: share(a: int, b: int) -> int\n  do:\n    - return: half(a) / b\n";
    let output = Compiler::new().library(true).compile("t.yap", source).unwrap();
    assert!(output.rust().contains("fn half(n: i64) -> i64"), "{}", output.rust());
    assert!(
        output.rust().contains("pub fn share(a: i64, b: i64) -> Result<i64, Error>"),
        "{}",
        output.rust()
    );
}

#[test]
fn the_same_source_gives_the_same_rust() {
    for source in (0..20).map(crate::generate::yap::program) {
        let compile = || {
            Compiler::new().defer_errors(true).compile("t.yap", &source).unwrap().rust().to_owned()
        };
        assert_eq!(compile(), compile());
    }
}

#[test]
fn a_comment_reaches_rustdoc_as_text() {
    let comment = [
        "Adds <script>alert(1)</script> to xs[first], as https://example.com/a_b says.",
        "# Not a *heading*, ![nor](an) image &amp; __no__ --dash",
        "- a list of `xs[0]`",
        "``` and a lone ` mark",
        "=====",
    ];
    let source =
        format!("// {}\n- function: f(n: int)\n  do:\n    - return: n\n", comment.join("\n// "));
    let output = Compiler::new().library(true).compile("t.yap", source).unwrap();
    let folder = Folder::with("t.rs", output.rust());
    let args = ["--edition=2024", "--crate-type=lib", "-Dwarnings", "t.rs"];
    let ran = run(Command::new("rustdoc").args(args).current_dir(folder.path("")), b"");
    assert_eq!(ran.status, Some(0), "{}", ran.stderr);
    let page = folder.read("doc/t/fn.f.html");
    let docs = page.split("<div class=\"docblock\">").nth(1).unwrap();
    for expected in [
        "Adds &lt;script&gt;alert(1)&lt;/script&gt; to xs[first], as https://example.com/a_b says.",
        "# Not a *heading*, ![nor](an) image &amp;amp; __no__ --dash",
        "<li>a list of <code>xs[0]</code></li>",
        "``` and a lone ` mark\n=====",
    ] {
        assert!(docs.contains(expected), "no `{expected}` in\n{docs}");
    }
}

/// Checks the Rust for a program under `tests/programs`, or for one of the benchmark's.
fn assert_shape(path: &str, expected: &[&str], refused: &[&str]) {
    let rust = rust_of(&root().join(path));
    let program = without_support(&rust).split_whitespace().collect::<Vec<_>>().join(" ");
    for part in expected {
        assert!(program.contains(part), "no `{part}` in the Rust for {path}:\n{program}");
    }
    for part in refused {
        assert!(!program.contains(part), "`{part}` is in the Rust for {path}:\n{program}");
    }
}

#[test]
fn state_that_is_handed_on_is_not_copied() {
    for name in
        ["skew-heap", "argument-reads-moved-state", "union-find-in-tuples", "rebuilt-record"]
    {
        assert_shape(&format!("tests/programs/yap-more/{name}.yap"), &[], &["clone()", "to_vec()"]);
    }
    assert_shape("benchmarks/natural/balanced_tree.yap", &[], &["clone()"]);
    assert_shape(
        "tests/programs/yap-more/state-in-a-tuple.yap",
        &["fn nxt(st: (Vec<String>, i64))"],
        &["toks.clone()"],
    );
    assert_shape(
        "tests/programs/yap-more/scope-chain.yap",
        &["fn lookup(env: &Env"],
        &["local.clone()"],
    );
    assert_shape(
        "tests/programs/yap-more/getter.yap",
        &["u: i64) -> &[i64]", "name: &str) -> &'a [String]"],
        &[],
    );
}

#[test]
fn getters_lend_what_they_find() {
    let expected = [
        "name: &str) -> &'a [i64]",
        "-> Option<&'a Team>",
        "-> &Map<i64, Vec<i64>>",
        "rt::or_empty(",
        "rt::first_key(",
    ];
    assert_shape(
        "tests/programs/yap-more/lent-results.yap",
        &expected,
        &["t.clone()", "rt::keys("],
    );
    assert_shape("tests/programs/yap-more/splay-tree.yap", &[], &["clone()"]);
}

#[test]
fn representations_reach_into_tuples_and_fields() {
    let expected =
        ["-> (String, rt::Text)", "rest: rt::Text", "-> (i64, VecDeque<i64>)", "push_front("];
    assert_shape(
        "tests/programs/yap-more/rests-and-queues.yap",
        &expected,
        &["rt::values", "rt::in_order"],
    );
}

#[test]
fn shared_data_grows_in_place() {
    let expected = [
        "add(box_.items.take_out(), i)",
        "counted(box_.items.fetch()",
        "rows.take_at(",
        "names.lacks_name(",
    ];
    assert_shape("tests/programs/siblings-more/appends-to-elements.yeep", &expected, &[]);
    assert_shape("tests/programs/siblings-more/push-and-store-back.yeep", &[], &["clone()"]);
    assert_shape("tests/programs/siblings-more/accumulators.yeep", &[], &["clone()"]);
    assert_shape(
        "tests/programs/siblings-more/string-field-through-function.yeep",
        &["take_out()", "out + "],
        &[],
    );
}

#[test]
fn what_is_proven_is_written_plainly() {
    let program = rust(
        "- function: rises(xs)\n  do:\n    - return: [xs[i] > xs[i - 1] for i in range(1, len(xs))]\n\
         - function: count(s)\n  do:\n    - set:\n      - n: 0\n    - while: s != \"\"\n      do:\n        - set:\n\
         \x20         - s: slice(s, 1, len(s))\n          - n += 1\n    - return: n\n\
         - print: rises([1, 2])\n- print: count(input())\n- print: sqrt(sum([1.5, 2.5]))\n",
    );
    let program = without_support(&program);
    assert!(program.contains("xs[i as usize] > xs[(i - 1) as usize]"), "{program}");
    assert!(program.contains("fn count(mut s: &str)") && !program.contains("Number"), "{program}");
    let source = "words = [\"a\", \"b\"]\nfor word in words:\n\tlog(word)\n";
    let output = Compiler::new().compile("t.yo", source).unwrap();
    assert!(output.rust().contains("for word in &words {"), "{}", output.rust());
}
