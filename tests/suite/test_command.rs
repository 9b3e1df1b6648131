//! `yap2rs test`.

use crate::support::Folder;

const RULES: &str = r#"- set:
  - rate: half(10)
- function: half(n: int) -> int
  do:
    - return: n / 2
- print: "top level"
- test: "halves"
  do:
    - print: "hidden"
    - assert: half(4) == 2 and rate == 5
- test: "rounds up"
  do:
    - print: "shown"
    - call: print_error("also shown")
    - assert: half(5) == 3
- test: "fails as expected"
  fails: "out of range"
  do:
    - print: [1][half(2)]
- test: "fails otherwise"
  fails: "too large"
  do:
    - call: fail("too small")
- test: "does not fail"
  fails: "anything"
  do:
- test: "exits"
  do:
    - call: exit(0)
"#;

#[test]
fn reports_each_test_and_why_it_failed() {
    let ran = Folder::with("rules.yap", RULES).yap2rs("test rules.yap");
    assert_eq!((ran.status, ran.stderr.as_str()), (Some(1), ""));
    insta::assert_snapshot!(ran.stdout.split_once("; finished in").unwrap().0);
}

#[test]
fn a_filter_chooses_by_name() {
    let folder = Folder::with("rules.yap", RULES);
    let ran = folder.yap2rs("test --filter halves rules.yap");
    assert_eq!(ran.status, Some(0));
    assert!(ran.stdout.contains("ok. 1 passed; 0 failed; 5 filtered out"), "{ran:?}");
    assert!(folder.yap2rs("test rules.yap halves").stderr.contains("`--filter halves`"));
}

#[test]
fn a_folder_is_searched_and_a_broken_file_fails_the_run() {
    let passing = "- test: \"t\"\n  do:\n    - assert: True\n";
    let folder = Folder::with("rules/b.yap", passing);
    folder.write("rules/deep/c.yap", format!("- import: \"../b.yap\"\n{passing}"));
    folder.write("rules/other.yeep", "print 1;");
    let ran = folder.yap2rs("test rules");
    assert!(ran.status == Some(0) && ran.stdout.contains("ok. 2 passed"), "{ran:?}");
    folder.write("rules/a.yap", "- print: nope");
    let ran = folder.yap2rs("test rules");
    assert!(ran.status == Some(1) && ran.stdout.contains("FAILED. 2 passed"), "{ran:?}");
    assert!(ran.stderr.contains("a.yap:1:10"), "{ran:?}");
    assert_eq!(folder.yap2rs("test rules/other.yeep").status, Some(2));
}
