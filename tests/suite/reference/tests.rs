//! Checks the reference interpreter itself.

use super::{NoOutcome, Outcome, Settings, run, run_tests};
use crate::support::{Folder, root, sources_in};
use std::path::Path;

/// These ask for more memory than there is, or more steps than a plain interpreter has time for.
const OVER_BUDGET: [&str; 3] =
    ["impossible-range.yap", "impossible-size.yap", "a-million-deep.yap"];

/// The reference has no decimals, dates, JSON, CSV or patterns.
fn needs_crates(path: &Path) -> bool {
    let translated = crate::support::run(Folder::new().command("-o -").arg(path), b"");
    translated.stdout.contains("// [dependencies]")
}

#[test]
fn agrees_with_every_program_that_compiles() {
    let settings = Settings { traps_overflow: false, max_steps: 5_000_000, max_size: None };
    let folders = std::fs::read_dir(root().join("tests/programs"))
        .unwrap()
        .map(|entry| format!("tests/programs/{}", entry.unwrap().file_name().display()))
        .chain(["examples".to_owned()]);
    let mut faults = Vec::new();
    for path in folders.flat_map(|folder| sources_in(&folder)) {
        let beside = |extension| std::fs::read(path.with_extension(extension)).unwrap_or_default();
        let failure = String::from_utf8(beside("fail")).unwrap();
        let name = path.file_name().unwrap().to_str().unwrap();
        if !name.ends_with(".yap") || failure.starts_with("compile") {
            continue;
        }
        if needs_crates(&path) {
            continue;
        }
        let ran = run(&path, &beside("yap"), &beside("in"), settings).map(|outcome| outcome.ran);
        let is_right = match (&ran, failure.trim().strip_prefix("runtime ")) {
            (Err(reason), _) => *reason == NoOutcome::OverBudget && OVER_BUDGET.contains(&name),
            (Ok(ran), _) if ran.stdout.as_bytes() != beside("out") => false,
            (Ok(ran), None) => ran.status == Some(0),
            (Ok(ran), Some(line)) => {
                ran.status == Some(1) && ran.stderr.contains(&format!("{name}:{line}:"))
            }
        };
        if !is_right {
            faults.push(format!("{name}: {ran:?}"));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

const SMALL: Settings = Settings { traps_overflow: false, max_steps: 10_000, max_size: Some(100) };

fn run_small(source: &str) -> Result<Outcome, NoOutcome> {
    run(Path::new("t.yap"), source.as_bytes(), b"", SMALL)
}

#[test]
fn the_budget_stops_endless_loops_and_large_values() {
    for source in [
        "- while: True\n  do:\n",
        "- print: len(repeat(0, 200))\n",
        "- set:\n  - x: []\n- for: i in range(9)\n  do:\n    - call: push(x, x)\n",
    ] {
        assert_eq!(run_small(source).err(), Some(NoOutcome::OverBudget), "{source}");
    }
}

#[test]
fn a_line_succeeds_only_if_all_of_it_ran() {
    let source = "\
- if: False
  then:
    - print: 1
- print: True or 1
- print: False or True
- print: 1 if True else 2
- print: 1 ?? 2
- print: None ?? 2
- print: [x for x in [1] if False]
- print: sorted([], x -> x)
- print: 1 + True
";
    let outcome = run_small(source).unwrap();
    assert_eq!(Vec::from_iter(outcome.succeeded_lines), [1, 5, 8]);
    assert!(outcome.ran.stderr.starts_with("t.yap:11:"), "{}", outcome.ran.stderr);
}

#[test]
fn tests_see_constants_and_run_no_top_level_statement() {
    let source = "\
- call: fail(\"top level\")
- set:
  - SIDES: len([1, 2, 3])
- test: \"true\"
  do:
    - assert: SIDES == 3
- test: \"false\"
  do:
    - assert: SIDES == 4
- test: \"the expected error\"
  fails: \"stock\"
  do:
    - call: fail(\"out of stock\")
- test: \"no error\"
  fails: \"stock\"
  do:
";
    let verdicts = run_tests(Path::new("t.yap"), source.as_bytes(), SMALL).unwrap();
    let passed: Vec<_> = verdicts.into_iter().map(|(_, passed)| passed).collect();
    assert_eq!(passed, [true, false, true, false]);
}
