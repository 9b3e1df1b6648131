//! Large sources, under caps on memory and time: over a limit they are refused, and below it they work.

use crate::batch::Batch;
use crate::support::{Folder, Ran, YAP2RS, capped, run};

fn yap2rs(source: &str, args: &str) -> Ran {
    let folder = Folder::with("a.yap", source);
    run(
        capped(YAP2RS, 2000, 60).args(args.split(' ')).arg("a.yap").current_dir(folder.path("")),
        b"",
    )
}

fn nested_ifs(depth: usize) -> String {
    let opening =
        |level: usize| format!("{0}- if: len(args()) == 0\n{0} then:\n", "  ".repeat(level));
    (0..depth).map(opening).collect::<String>() + &"  ".repeat(depth) + "- print: 1\n"
}

fn nested_matches(depth: usize) -> String {
    let opening = |level: usize| {
        format!("{0}- match: len(args())\n{0} cases:\n{0}  - _:\n", "   ".repeat(level))
    };
    (0..depth).map(opening).collect::<String>() + &"   ".repeat(depth) + "- print: 1\n"
}

#[test]
fn over_a_limit_is_refused_briefly() {
    let sources = [
        " ".repeat((64 << 20) + 1),
        format!("- print: {}1{}", "(".repeat(257), ")".repeat(257)),
        format!("- print: {}", "[".repeat(100_000) + &"]".repeat(100_000)),
        format!("- print: {}1", "-".repeat(100_000)),
        format!("- print: {}True", "not ".repeat(100_000)),
        format!("- print: x{}", "[0]".repeat(100_000)),
        format!("- print: 1{}", " + 1".repeat(10_000)),
        nested_ifs(300),
        format!("- print: {}1{}", "(1, ".repeat(100_000), ")".repeat(100_000)),
        format!("- print: ({}1)", "1, ".repeat(12)),
        format!("- print: {}1", "None ?? ".repeat(100_000)),
        format!("- print: {}1", "1 if True else ".repeat(100_000)),
        format!("- print: [1{}]", " for x in [1]".repeat(100_000)),
        format!("- print: {}[1]{}", "[x for x in ".repeat(100_000), "]".repeat(100_000)),
        format!("- print: {}1{}", "min([1], x -> ".repeat(100_000), ")".repeat(100_000)),
        format!("- set:\n  - {}a{}: 1", "(a, ".repeat(100_000), ")".repeat(100_000)),
        format!("- for: {}a{} in []\n  do:", "(a, ".repeat(100_000), ")".repeat(100_000)),
        format!("- function: f(a: {}int{})\n  do:", "(int, ".repeat(100_000), ")".repeat(100_000)),
        nested_matches(300),
    ];
    for source in sources {
        let ran = yap2rs(&source, "check");
        assert!(
            ran.status == Some(1) && ran.stderr.contains("limit") && ran.stderr.len() < 1500,
            "{ran:?}"
        );
    }
}

#[test]
fn below_the_limits_everything_works() {
    let with_x = |rest: String| format!("- set:\n  - x: len(args()) + 1\n  - s: str(x)\n{rest}\n");
    let long_body: String = (1..600)
        .map(|i| format!("- set:\n  - v{i}: v{} + [s]\n  - v{i}: slice(v{i}, 0, 1)\n", i - 1))
        .collect();
    let cases = [
        (with_x(format!("- print: x{}", " + x".repeat(4999))), "5000".to_owned()),
        (with_x(format!("- print: len(s{})", " + s".repeat(4999))), "5000".to_owned()),
        (with_x(format!("- print: x == 1{}", " and x > 0".repeat(2000))), "true".to_owned()),
        (with_x(format!("- print: {}x{}", "(x + ".repeat(250), ")".repeat(250))), "251".to_owned()),
        (
            with_x(format!("- print: {}x{}", "[".repeat(100), "]".repeat(100))),
            format!("{}1{}", "[".repeat(100), "]".repeat(100)),
        ),
        (format!("- print: \"{}\"", "é".repeat(500_000)), "é".repeat(500_000)),
        (nested_ifs(250), "1".to_owned()),
        (nested_matches(250), "1".to_owned()),
        (with_x(format!("- print: {}x", "parse_int(s + \"?\") ?? ".repeat(250))), "1".to_owned()),
        (with_x(format!("- print: {}x", "0 if x == 0 else ".repeat(250))), "1".to_owned()),
        (with_x(format!("- print: [y{}]", " for y in [x]".repeat(200))), "[1]".to_owned()),
        (
            with_x(format!("- print: {}[x]{}", "[y for y in ".repeat(100), "]".repeat(100))),
            "[1]".to_owned(),
        ),
        (
            with_x(format!("- set:\n  - v0: [s]\n{long_body}- print: v599 + v0 + v300")),
            "[\"1\", \"1\", \"1\"]".to_owned(),
        ),
    ];
    let rust: Vec<String> = cases.iter().map(|(source, _)| yap2rs(source, "-o -").stdout).collect();
    let batch = Batch::build(&rust, "rustc", 2024).unwrap_or_else(|said| panic!("{said:.3000}"));
    for (index, (source, expected)) in cases.iter().enumerate() {
        for ran in [batch.run(index, b""), yap2rs(source, "run --interpret")] {
            assert!(
                ran.stdout.trim_end() == expected,
                "case {index}: {:.300} {:.300}",
                ran.stdout,
                ran.stderr
            );
        }
    }
}

#[test]
fn a_huge_line_is_excerpted_and_a_flood_is_counted() {
    let ran = yap2rs(
        &format!("- print: \"{}\" @ {}", "x".repeat(1_000_000), "y".repeat(1_000_000)),
        "check",
    );
    assert!(
        ran.stderr.contains("a.yap:1:1000013") && ran.stderr.len() < 1500,
        "{:.2000}",
        ran.stderr
    );
    let ran = yap2rs(&(0..20_000).map(|i| format!("- print: v{i}\n")).collect::<String>(), "check");
    assert!(
        ran.stderr.contains("19950 more diagnostics not shown") && ran.stderr.lines().count() < 500
    );
}
