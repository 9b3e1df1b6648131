//! What the four sibling languages share with YAP: the command's forms, encodings and limits.

use crate::batch::Batch;
use crate::support::{Folder, YAP2RS, capped, run};

/// A file, and the text around an expression that prints it. `x` is 1, and is no constant.
const PRINTERS: [(&str, &str, &str); 4] = [
    ("a.ybml", "let x = len(\"a\");\nputs(", ");\n"),
    ("a.yeep", "let x = len(\"a\");\nprint ", ";\n"),
    ("a.yo", "x = Int(\"1\")\nlog(", ")\n"),
    ("a.yapl", "var byte x = 1;\nfunc void Main() { Putc('0' + (", ")); }\n"),
];

#[test]
fn every_stage_can_be_emitted() {
    for (name, before, after) in PRINTERS {
        let folder = Folder::with(name, format!("{before}x + 173{after}"));
        for stage in ["tokens", "ast", "ir", "rust"] {
            let ran = folder.yap2rs(&format!("--emit {stage} -o - {name}"));
            // No line or column of these programs has so large a number.
            assert!(ran.status == Some(0) && ran.stdout.contains("173"), "{name} {stage}: {ran:?}");
        }
        assert_eq!(folder.yap2rs(&format!("fmt {name}")).status, Some(2));
    }
}

#[test]
fn encodings_and_line_ends_are_read_alike() {
    for (name, before, after) in PRINTERS {
        let source = format!("\u{feff}{before}x + 7{after}").replace('\n', "\r\n");
        let utf16 = source.encode_utf16().flat_map(u16::to_le_bytes).collect();
        for bytes in [utf16, source.into_bytes()] {
            let ran = Folder::with(name, bytes).yap2rs(&format!("run --interpret {name}"));
            assert_eq!(ran.stdout.trim_end(), "8", "{name}: {}", ran.stderr);
        }
    }
}

#[test]
fn a_lone_carriage_return_is_white_space() {
    // Each has one in a comment, between two tokens and in a string, and fails on its third line.
    let cases = [
        ("a.ybml", "// c\rputs(0)\nputs(\r\"a\rb\"\r)\nputs(1 / 0)\n", "a\rb\n"),
        ("a.yeep", "// c\rprint 0;\nprint\r\"a\rb\";\nprint 1 / 0;\n", "a\rb\n"),
        ("a.yo", "if true: # c\rlog(0)\n\t\rlog(\r\"a\rb\")\nlog(1 / 0)\n", "a\rb"),
        (
            "a.yapl",
            "// c\rc\nfunc void Main() { var int zero;\rPutstr(&\"a\rb\");\nzero / zero; }\n",
            "a\rb",
        ),
    ];
    let mut programs = Vec::new();
    for (name, source, output) in cases {
        let folder = Folder::with(name, source);
        let ran = folder.yap2rs(&format!("run --interpret {name}"));
        assert_eq!(ran.stdout, output, "{name}: {}", ran.stderr);
        assert!(ran.stderr.contains(&format!("{name}:3:")), "{}", ran.stderr);
        assert!(ran.stderr.contains("W0009") && !ran.stderr.contains('\r'), "{}", ran.stderr);
        programs.push(folder.yap2rs(&format!("-o - {name}")).stdout);
    }
    let batch = Batch::build(&programs, "rustc", 2024).unwrap();
    for (index, (name, _, output)) in cases.into_iter().enumerate() {
        assert_eq!(batch.run(index, b"").stdout, output, "{name}");
    }
}

#[test]
fn carriage_returns_end_the_lines_of_a_file_with_no_line_feed() {
    for (name, before, after) in PRINTERS {
        let source = format!("{before}x + 7{after}").replace('\n', "\r");
        let ran = Folder::with(name, source).yap2rs(&format!("run --interpret {name}"));
        assert_eq!(ran.stdout.trim_end(), "8", "{name}: {}", ran.stderr);
        assert!(ran.stderr.contains("W0009"), "{name}: {}", ran.stderr);
    }
}

#[test]
fn a_recursion_ends_at_the_same_depth_compiled_and_evaluated() {
    // In a debug build, this takes the evaluator 2 GB of stack.
    let source = "let down = fn(n) {\n  if (n > 399999) { puts(n) }\n\
        if (n < 0) { return 0 }\n  1 + down(n + 1)\n};\ndown(0);\n";
    let folder = Folder::with("a.ybml", source);
    let evaluated = folder.yap2rs("run --interpret a.ybml");
    assert_eq!(evaluated.stdout, "400000\n", "{}", evaluated.stderr);
    let batch = Batch::build(&[folder.yap2rs("-o - a.ybml").stdout], "rustc", 2024).unwrap();
    assert_eq!(batch.run(0, b""), evaluated);
}

#[test]
fn limits_refuse_what_is_over_them_and_nothing_else() {
    let nested = |depth: usize| format!("{}x{}", "(x * ".repeat(depth), ")".repeat(depth));
    let chain = |length: usize| format!("x{}", " * x".repeat(length - 1));
    let mut programs = Vec::new();
    for (name, before, after) in PRINTERS {
        let yap2rs = |expr: &str, args: &[&str]| {
            let folder = Folder::with(name, format!("{before}{expr}{after}"));
            run(capped(YAP2RS, 2000, 60).args(args).arg(name).current_dir(folder.path("")), b"")
        };
        for expr in [nested(100_000), chain(10_001), "- ".repeat(100_000) + "x"] {
            let ran = yap2rs(&expr, &["check"]);
            assert!(
                ran.status == Some(1) && ran.stderr.contains("limit") && ran.stderr.len() < 1500,
                "{name}: {ran:?}"
            );
        }
        for expr in [nested(100), chain(5000)] {
            assert_eq!(yap2rs(&expr, &["run", "--interpret"]).stdout.trim_end(), "1", "{name}");
            programs.push(yap2rs(&expr, &["-o", "-"]).stdout);
        }
    }
    let batch = Batch::build(&programs, "rustc", 2024).unwrap();
    for index in 0..programs.len() {
        assert_eq!(batch.run(index, b"").stdout.trim_end(), "1");
    }
}

#[test]
fn plain_functions_are_plain_rust() {
    let cases = [
        ("yartbml_fib.ybml", "fn fib(n: i64, depth: Depth) -> i64"),
        ("yeep_fib.yeep", "fn fib(n: f64, depth: Depth) -> f64"),
        ("yo_fib.yo", "fn fib(n: i32, depth: Depth) -> i32"),
        ("yapl_fib.yapl", "fn fib(n: u16, depth: Depth) -> u16"),
    ];
    for (name, signature) in cases {
        let path = crate::support::root().join("benchmarks/programs").join(name);
        let rust = run(Folder::new().command("-o -").arg(path), b"").stdout;
        assert!(rust.contains(signature) && !rust.contains("Object"), "{rust}");
    }
}
