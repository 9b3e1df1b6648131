//! `repl`, on a pipe.

use crate::support::{Folder, Ran, run};

fn typing(lines: &[&str]) -> Ran {
    run(&mut Folder::new().command("repl"), lines.join("\n").as_bytes())
}

#[test]
fn expressions_print_and_blocks_end_at_an_empty_or_unindented_line() {
    let ran = typing(&[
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
    let ran = typing(&[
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
    let ran = typing(&[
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

#[test]
fn yartbml_prompts_and_echoes_on_a_pipe() {
    let input = b"let k = 4\nk; k * 5\nputs(k)\nlet k = 1; absent; let k = 2\n\xff\n\
        let add = fn(n) { n + k }\nreturn [add(2), \"x\"]; 9\nlet k = 10; add(2)\n";
    let ran = run(&mut Folder::new().command("repl --lang yartbml"), input);
    let (before, after) = ran.stdout.split_once('\t').unwrap();
    assert_eq!(before, ">> >> 20\n>> 4\nnull\n>> ERROR: identifier not found: absent\n>> ");
    assert_eq!(after.split_once('\n').unwrap().1, ">> >> [3, x]\n>> 12\n>> ");
    assert_eq!((ran.status, ran.stderr.as_str()), (Some(0), ""));
}

#[test]
fn yeep_keeps_closures_and_counts_lines() {
    let input = b"let n = 1\nfun next() {\n  return n++;\n}\nnext()\nabsent\nnext() + n\n";
    let ran = run(&mut Folder::new().command("repl --lang yeep"), input);
    assert_eq!(ran.stdout, "1\n5\n");
    assert!(ran.stderr.starts_with("<repl>:6:1"), "{}", ran.stderr);
}
