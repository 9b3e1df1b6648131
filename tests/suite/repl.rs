//! `repl`, on a pipe.

use crate::support::{Folder, Ran, run};
use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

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

fn typing_in(language: &str, text: &str) -> Ran {
    run(&mut Folder::new().command(&format!("repl --lang {language}")), text.as_bytes())
}

/// Types `before`, sends Ctrl-C once that has printed "running", types `after`, and returns all
/// that is printed after the report of the interruption.
fn interrupting(language: &str, before: &str, after: &str) -> String {
    let (folder, (output, writer)) = (Folder::new(), std::io::pipe().unwrap());
    let mut repl = folder
        .command(&format!("repl --lang {language}"))
        .stdin(Stdio::piped())
        .stdout(writer.try_clone().unwrap())
        .stderr(writer)
        .spawn()
        .unwrap();
    let mut keyboard = repl.stdin.take().unwrap();
    let mut lines = BufReader::new(output).lines().map(Result::unwrap);
    keyboard.write_all(before.as_bytes()).unwrap();
    let first = lines.next().unwrap();
    assert!(first.ends_with("running"), "{first}");
    let kill = format!("kill -INT {}", repl.id());
    assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
    let report = lines.find(|line| !line.ends_with("running")).unwrap_or_default();
    assert!(report.contains("interrupted") && !report.contains("input"), "{before}: {report}");
    keyboard.write_all(after.as_bytes()).unwrap();
    drop(keyboard);
    let rest = lines.collect::<Vec<_>>().join("\n");
    assert!(repl.wait().unwrap().success());
    rest
}

#[test]
fn ctrl_c_stops_an_entry_and_keeps_the_variables() {
    let growing = "  do:\n    - call: push(xs, 1)\n    - print: \"running\"\n\n";
    let branching = "- function: f(n)\n  do:\n    - print: \"running\"\n    - if: n > 0\n      \
        then:\n        - call: f(n - 1)\n        - call: f(n - 1)\n\n- call: f(99)\n";
    for entry in [
        &format!("- while: True\n{growing}"),
        &format!("- for: i in range(0, 9000000000000000000)\n{growing}"),
        branching,
        "- if: True\n  then:\n    - print: \"running\"\n    - print: input()\n\n",
    ] {
        assert_eq!(interrupting("yap", &format!("- set:\n  - xs: [7]\n\n{entry}"), "xs[0]\n"), "7");
    }
    for entry in ["for (;;) print \"running\";", "input(\"running\\n\")"] {
        assert_eq!(interrupting("yeep", &format!("let x = 7\n{entry}\n"), "x\n"), "7");
    }
    let endless = "let x = 7; let f = fn(n) { puts(\"running\"); if (n > 0) { f(n - 1); f(n - 1) } }; f(99)\n";
    assert_eq!(interrupting("yartbml", endless, "x\n"), ">> 7\n>> ");
}

#[test]
fn habits_from_other_repls_are_pointed_the_right_way() {
    for language in ["yap", "yeep"] {
        for word in ["help", "help()", "exit", "exit()", "quit", "quit()"] {
            let ran = typing_in(language, word);
            assert!(ran.stdout.contains(":quit") && ran.stderr.is_empty(), "{word}: {ran:?}");
        }
    }
    for (language, entry, advice) in [
        ("yap", "x = 5", "- x: 5"),
        ("yap", "let x = 5;", "- x: 5\n"),
        ("yap", "print(5)", "write `- print: value`"),
        ("yeep", "x = 5", "`let x = 5`"),
        ("yartbml", "x = 5", "`let x = 5`"),
    ] {
        let ran = typing_in(language, entry);
        assert!(format!("{}{}", ran.stdout, ran.stderr).contains(advice), "{entry}: {ran:?}");
    }
    let own_names = typing_in("yeep", "let help = 1\nhelp\nhelp = 1 / 0\n");
    assert!(own_names.stdout == "1\n" && !own_names.stderr.contains("let"), "{own_names:?}");
}

#[test]
fn errors_quote_and_count_only_what_was_typed() {
    let errors = typing(&["1", "2 + nope", "[1][3]", "push([1], nope)"]).stderr;
    for expected in ["<repl>:2:5\n", "2 | 2 + nope\n  |     ^^^^\n", "<repl>:2:1: error: index 3"] {
        assert!(errors.contains(expected), "{errors}");
    }
    assert!(!errors.contains("print") && !errors.contains("call"), "{errors}");
    let errors = typing_in("yeep", "1 // one\nabsent\n2 +\n").stderr;
    assert!(errors.starts_with("<repl>:2:1:") && !errors.contains(';'), "{errors}");
}

#[test]
fn an_error_in_an_imported_file_keeps_its_place() {
    let folder = Folder::with("half.yap", "- function: f(n)\n  do:\n    - return: 1 / n\n");
    let ran = run(&mut folder.command("repl"), b"1\n- import: \"half.yap\"\nf(0)\n");
    let from_a_file = {
        folder.write("main.yap", "- import: \"half.yap\"\n- print: f(0)\n");
        folder.yap2rs("run --interpret main.yap")
    };
    assert!(ran.stderr.starts_with("half.yap:3:"), "{ran:?}");
    assert_eq!(ran.stderr, from_a_file.stderr);
}

#[test]
fn yeep_takes_else_and_braces_on_lines_of_their_own() {
    let entries = "if (false) {\n  print 1;\n}\nelse if (false)\n{\n}\nelse\n{\n  print 2;\n}\n\
        if (true) {\n  print input();\n}\nelsewhere\nfun f()\n{\n  return 3;\n}\nf()\n";
    let ran = typing_in("yeep", entries);
    assert_eq!((ran.stdout.as_str(), ran.stderr.as_str()), ("2\nelsewhere\n3\n", ""));
}

#[test]
fn structured_data_options_and_tests_can_be_typed() {
    let typed = "- record: P\n  fields:\n    - x: int\n\n- function: inc(inout p: P)\n  do:\n    - set:\n      - p.x += 1\n\n\
                 - set:\n  - p: P(1)\n\ninc(p)\n(p, None)\n- options:\n  - precedence: usual\n\n1 + 2 * 3\n\
                 - test: \"adds\"\n  do:\n    - assert: 1 + 1 == 2\n\n\"{p}\"\n";
    let ran = run(&mut Folder::new().command("repl"), typed.as_bytes());
    assert_eq!(ran.stdout, "(P(x: 2), None)\n7\ntest adds ... ok\n{p}\n");
    assert!(ran.stderr.starts_with("warning[W0018]"), "{}", ran.stderr);
}
