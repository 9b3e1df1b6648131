//! `repl`, on a pipe.

use crate::support::{Folder, Ran, run};

fn session(lines: &[&str]) -> Ran {
    run(&mut Folder::new().command("repl"), lines.join("\n").as_bytes())
}

#[test]
fn expressions_print_and_blocks_end_at_an_empty_or_unindented_line() {
    let ran = session(&[
        "6 * 7",
        "- set:",
        "  - xs: [1,",
        "2]",
        "",
        "push(xs, -3)",
        "- for: x in xs",
        "  do:",
        "    - print: x",
        "-x",
    ]);
    assert_eq!(
        (ran.status, ran.stdout.as_str(), ran.stderr.as_str()),
        (Some(0), "42\n1\n2\n-3\n3\n", "")
    );
}

#[test]
fn state_survives_errors() {
    let ran = session(&[
        "- set:",
        "  - a: 1",
        "  - b: [a][5]",
        "",
        "nope",
        "- print: (1 +)",
        "a",
        "- set:",
        "  - a: \"one\"",
        "",
        "a",
    ]);
    assert_eq!((ran.status, ran.stdout.as_str()), (Some(0), "1\none\n"));
    assert!(
        ["out of range", "E0007", "E0005"].iter().all(|words| ran.stderr.contains(words)),
        "{}",
        ran.stderr
    );
}

#[test]
fn functions_see_constants_and_can_be_defined_again() {
    let function = |body: &str| format!("- function: f(n)\n  do:\n    - return: {body}\n");
    let ran = session(&[
        "- set:",
        "  - rate: 3",
        &function("n * rate"),
        "f(2)",
        &function("n + rate"),
        "f(2)",
        ":rust",
        "exit(4)",
        "1",
    ]);
    assert!(
        ran.stdout.starts_with("6\n5\n// @generated")
            && ran.stdout.contains("const RATE: i64 = 3;"),
        "{ran:?}"
    );
    assert_eq!(ran.status, Some(4));
}
