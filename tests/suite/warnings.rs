//! The warnings about habits from other languages, and the code near them that must stay quiet.
//!
//! A case is written on one line, with ` | ` for each line break.

use crate::support::Folder;
use yap2rs::Compiler;

const VARIABLES: &str = r#"- set:
  - xs: [3, 1]
  - grid: [[1], [2]]
  - ages: {"ann": 1}
  - n: 4
  - name: "Ada"
- print: (xs, grid, ages, n, name)
"#;

/// The code and the underlined text of each warning, up to the end of its first word.
fn warnings(case: &str) -> Vec<String> {
    let source = format!("{VARIABLES}{}\n", case.replace(" | ", "\n"));
    let output =
        Compiler::new().compile("t.yap", &source).unwrap_or_else(|error| panic!("{error}"));
    let describe = |warning: &yap2rs::Diagnostic| {
        let line = source.lines().nth(warning.line() - 1).unwrap();
        format!("{} {}", warning.code(), line[warning.column() - 1..].split(' ').next().unwrap())
    };
    output.warnings().iter().map(describe).collect()
}

#[track_caller]
fn warns(case: &str, expected: &str) {
    assert_eq!(warnings(case), [expected]);
}

#[track_caller]
fn quiet(case: &str) {
    assert_eq!(warnings(case), [""; 0]);
}

/// A function `f(a)` with these statements, and a call of it.
fn function(body: &str, argument: &str) -> String {
    let body = body.replace(" | ", " |     ");
    format!("- function: f(a) |   do: |     {body} | - print: f({argument})")
}

#[test]
fn a_changed_parameter() {
    warns(&function("- call: push(a, 1) | - return: len(a)", "xs"), "W0012 a,");
    warns(
        &function("- set: |   - a.bob: 2 | - print: a | - return: a.bob", "ages"),
        "W0012 a.bob:",
    );
    warns(&function("- set: |   - a += [1] | - return: 0", "xs"), "W0012 a");
    warns(&function("- set: |   - b: a | - call: push(a, 1) | - return: b", "xs"), "W0012 a,");
    warns(
        &function("- for: inout x in a |   do: |     - set: |       - x: 0 | - return: 0", "xs"),
        "W0012 a",
    );
    let memo = "- function: fib(k, memo) |   do: |     - if: k < 2 |       then: |         - return: k \
                |     - if: not contains(memo, k) |       then: |         - set: \
                |           - memo[k]: fib(k - 1, memo) + fib(k - 2, memo) |     - return: memo[k] \
                | - set: |   - table: {} | - print: fib(9, table)";
    warns(memo, "W0012 memo[k]:");
    quiet(&memo.replace("(k, memo)", "(k, inout memo)"));

    quiet(&function("- call: push(a, 1) | - return: a", "xs"));
    quiet(&function("- call: push(a, 1) | - return: (0, sorted(a))", "xs"));
    quiet(&function("- call: push(a, 1) | - return: [x for x in a]", "xs"));
    quiet(&function("- call: push(a[0], 1) | - return: a[0]", "grid"));
    quiet(&function(
        "- set: |   - all: [] | - call: push(a, 1) | - call: push(all, a) | - return: all",
        "xs",
    ));
    quiet(&function("- set: |   - own: a | - call: push(own, 1) | - return: len(own)", "xs"));
    quiet(&function("- set: |   - a: sorted(a) | - return: pop(a)", "xs"));
    quiet(&function("- set: |   - a -= 1 | - return: 0", "n"));
    quiet(&function(
        "- if: len(a) > 4 |   then: |     - return: a | - call: push(a, 1) | - return: f(a)",
        "xs",
    ));
}

#[test]
fn a_changed_loop_variable() {
    let each = |head: &str, body: &str| {
        format!("- for: {head} |   do: |     {}", body.replace(" | ", " |     "))
    };
    warns(&each("row in grid", "- call: push(row, 1)"), "W0013 row,");
    warns(&each("x in xs", "- print: x | - set: |   - x *= 2"), "W0013 x");
    warns(&each("(i, row) in enumerate(grid)", "- set: |   - row[0]: i"), "W0013 row[0]:");
    warns(
        &each(
            "row in grid",
            "- for: i in range(len(row)) |   do: |     - set: |       - row[i]: row[i] * 2",
        ),
        "W0013 row[i]:",
    );
    let twice = each("row in grid", "- set: |   - row[0]: 0")
        + " | "
        + &each("row in grid", "- print: row");
    warns(&twice, "W0013 row[0]:");

    quiet(&each("inout row in grid", "- call: push(row, 1)"));
    quiet(&each("row in grid", "- call: push(row, 1) | - print: row"));
    quiet(&(each("row in grid", "- call: push(row, 1)") + " | - print: row"));
    quiet(&each("x in xs", "- while: x > 0 |   do: |     - set: |       - x /= 10"));
    quiet(&each("row in grid", "- while: len(row) > 0 |   do: |     - print: pop(row)"));
}

#[test]
fn a_changed_copy() {
    warns("- set: |   - row: grid[0] |   - row[0]: 5", "W0014 row[0]:");
    quiet("- set: |   - row: grid[0] |   - row[0]: 5 |   - grid[0]: row");
    quiet("- set: |   - rest: xs | - print: pop(rest)");
    let matched = "- enum: Bag |   cases: |     - Full(things: [int]) | - match: Bag.Full(xs) |   cases: \
                   |     - Full(things): |       - call: push(things, 1)";
    warns(matched, "W0014 things,");
}

#[test]
fn a_comment_that_looks_like_a_division() {
    for divisor in ["2", "2.5", "n", "len(xs)", "10 % 10", "2 // the middle"] {
        warns(&format!("- print: (n + 1) // {divisor}"), "W0015 //");
    }
    warns("- if: 1 < n // 2 |   then:", "W0015 //");
    for comment in ["2 apples", "name", "unknown", "half", "0", "1.", "2 * 3"] {
        quiet(&format!("- print: n // {comment}"));
    }
    quiet("- print: name // 2");
    quiet("- print: n | // 2");
    quiet("- set: |   - n: 5 // n | - print: n");
}

#[test]
fn a_dropped_result() {
    warns("- call: sorted(xs)", "W0016 sorted(xs)");
    warns(
        "- function: more(a) |   do: |     - return: a + [1] | - call: more(xs)",
        "W0016 more(xs)",
    );
    quiet("- call: pop(xs) | - call: input()");
    quiet(
        "- function: checked(a) |   do: |     - assert: a > 0 |     - return: a | - call: checked(n)",
    );
    quiet("- test: \"t\" |   fails: \"x\" |   do: |     - call: int(\"x\")");
}

#[test]
fn a_plain_string_that_is_meant_as_a_template() {
    warns(r#"- print: "a\n b""#, r"W0017 \n");
    warns(r#"- match: name |   cases: |     - "\t": |     - _:"#, r#"W0017 "\t":"#);
    quiet(r#"- print: ("C:\new\table", "\d+\t", $"a\n", replace(name, $"\n", "\n"))"#);
    for hole in ["{name}", "{ages.ann:>3}", "{len(xs)}", "{xs[n]}"] {
        warns(&format!("- print: \"Hi {hole} !\""), &format!("W0018 {hole}"));
    }
    quiet(r#"- print: ("{other}", "{{name}}", "{}", "a{2,3}", "{n, name}", "{n: 1}")"#);
    quiet(r#"- print: replace("Dear {name}", "{name}", name)"#);
}

#[test]
fn a_quotient_that_has_lost_its_fraction() {
    warns(r#"- print: $"{sum(xs) / len(xs):.1}""#, "W0019 /");
    warns(r#"- print: $"{n / 3 * 100.0:.1}""#, "W0019 /");
    warns(r#"- set: |   - mean: n / 3 | - print: $"{mean:.1}""#, "W0019 /");
    warns("- print: ceil(n / 3)", "W0019 /");
    warns("- print: n * (9 / 5)", "W0019 /");
    warns(
        "- function: half(k: int) -> float |   do: |     - return: k / 2 | - print: half(n)",
        "W0019 /",
    );
    quiet(
        r#"- print: $"{float(n) / 3:.1} {n / 3.0:.1} {n / 3} {n:.1} {n / 2 % 2:.1} {7 / 2 * 2}""#,
    );
}

#[test]
fn a_variable_as_its_own_key() {
    warns("- print: {name: name}", "W0020 name:");
    quiet(r#"- print: ({name: 1}, {"name": name}, {x: x for x in xs})"#);
    quiet("- set: |   - came_from: {n: n} |   - came_from[n + 1]: n | - print: came_from");
}

#[test]
fn a_negative_index() {
    warns("- print: xs[-1] ", "W0021 -1]");
    warns("- print: name[-2]", "W0021 -2]");
    warns("- set: |   - xs[-1]: 0", "W0021 -1]:");
    warns("- print: slice(xs, 0, -1)", "W0021 -1)");
    quiet("- set: |   - signs: {-1: 0} |   - signs[-1]: 1 | - print: signs[-1] + xs[n - 4]");
}

#[test]
fn dates_and_endless_loops() {
    warns("- print: 2024-03-15", "W0022 2024-03-15");
    quiet("- print: 2024 - 03 - 15");
    warns("- while: n > 0 |   do: |     - print: n", "W0023 n");
    quiet("- while: n > 0 |   do: |     - break:");
    quiet("- while: len(xs) > 0 |   do: |     - print: pop(xs)");
}

#[test]
fn a_comment_allows_a_warning_on_one_line() {
    quiet("- print: n + 1 * 2 // allow: W0001");
    quiet("/// allow: W0017, W0001 as in the contract | // More. | - print: [1, |   n + 1 * 2]");
    quiet("- print: n // 4 // allow: W0015");
    warns("- print: n + 1 * 2 // allow: W0001 | - print: n + 1 / 2", "W0001 /");
    warns("- print: n + 1 / 2 | // allow: W0001 | - print: n + 1 * 2", "W0001 /");
    warns("- print: n + 1 * 2 // allow: W0002", "W0001 *");
    warns("- print: [\"// allow: W0001\", n + 1 * 2]", "W0001 *");
    let allowed =
        Compiler::new().deny_warnings(true).compile("t.yap", "- print: 1 + 2 * 3 // allow: W0001");
    assert!(!allowed.unwrap().rust().contains("W0001"));
    assert!(Compiler::new().compile("t.yap", "- print: x // allow: E0007").is_err());
}

#[test]
fn precedence_offers_only_groupings_that_compile() {
    let help = |chain: &str| {
        Folder::with("t.yap", format!("- print: {chain}")).yap2rs("check t.yap").stderr
    };
    assert!(
        ["`1 + (2 * 3)`", "`(1 + 2) * 3`", "precedence: usual"]
            .iter()
            .all(|part| help("1 + 2 * 3").contains(part))
    );
    assert!(help("1 < 2 + 3").contains("`1 < (2 + 3)`") && !help("1 < 2 + 3").contains("(1 < 2)"));
}

#[test]
fn a_file_of_declarations_may_be_a_library() {
    let rules = "- set:\n  - rate: 2\n- function: fee(n: int)\n  do:\n    - return: n\n";
    let folder = Folder::with("rules.yap", rules);
    assert_eq!(folder.yap2rs("check --deny-warnings rules.yap").stderr, "");
    assert!(folder.yap2rs("run --interpret rules.yap").stderr.contains("`fee` is never called"));
    for other in [rules.replace("n: int", "n"), format!("{rules}- print: rate")] {
        folder.write("rules.yap", other);
        assert!(folder.yap2rs("check rules.yap").stderr.contains("`fee` is never called"));
    }
}
