//! Runs every program in `tests/programs` and `examples`, compiled and evaluated.
//!
//! Beside `NAME.ext` stand `NAME.out` (its output), `NAME.in` (its input) and, if it must fail,
//! `NAME.fail`, which holds `compile LINE` or `runtime LINE`.

use crate::batch::Batch;
use crate::support::{Folder, Ran, root, run, sources_in};
use std::path::Path;

pub fn beside(source: &Path, extension: &str) -> Vec<u8> {
    std::fs::read(source.with_extension(extension)).unwrap_or_default()
}

pub fn expect(source: &Path, stage: &str, ran: &Ran) {
    let (name, failure) =
        (source.file_name().unwrap().display(), String::from_utf8(beside(source, "fail")).unwrap());
    assert_eq!(
        ran.stdout,
        String::from_utf8_lossy(&beside(source, "out")),
        "{name}: {}",
        ran.stderr
    );
    match failure.trim().split_once(' ') {
        None => assert_eq!(ran.status, Some(0), "{name}: {}", ran.stderr),
        Some((expected_stage, line)) => {
            assert_eq!((stage, ran.status), (expected_stage, Some(1)), "{name}: {}", ran.stderr);
            assert!(ran.stderr.contains(&format!("{name}:{line}:")), "{name}: {}", ran.stderr);
        }
    }
}

fn check(folder: &str) {
    let (mut runnable, mut rust) = (Vec::new(), Vec::new());
    for source in sources_in(folder) {
        let scratch = Folder::new();
        let translated = run(scratch.command("-o -").arg(&source), b"");
        if translated.status != Some(0) {
            expect(&source, "compile", &translated);
            continue;
        }
        expect(
            &source,
            "runtime",
            &run(scratch.command("run --interpret").arg(&source), &beside(&source, "in")),
        );
        runnable.push(source);
        rust.push(translated.stdout);
    }
    for (compiler, edition) in [("clippy-driver", 2024), ("rustc", 2021)] {
        let batch = Batch::build(&rust, compiler, edition)
            .unwrap_or_else(|said| panic!("{runnable:#?}\n{said}"));
        for (index, source) in runnable.iter().enumerate() {
            expect(source, "runtime", &batch.run(index, &beside(source, "in")));
        }
    }
}

#[test]
fn yap_core() {
    check("tests/programs/yap-core");
}

#[test]
fn yap_data() {
    check("tests/programs/yap-data");
}

#[test]
fn yap_data_more() {
    check("tests/programs/yap-data-more");
}

#[test]
fn yap_library() {
    check("tests/programs/yap-library");
}

#[test]
fn yap_library_more() {
    check("tests/programs/yap-library-more");
}

#[test]
fn yap() {
    check("tests/programs/yap");
}

#[test]
fn yap_more() {
    check("tests/programs/yap-more");
}

/// Whole programs that use no records, enums, tuples or `None`.
#[test]
fn yap_scripts() {
    check("tests/programs/yap-scripts");
}

#[test]
fn faults() {
    check("tests/programs/faults");
}

#[test]
fn yartbml() {
    check("tests/programs/yartbml");
}

#[test]
fn yeep() {
    check("tests/programs/yeep");
}

#[test]
fn yo() {
    check("tests/programs/yo");
}

#[test]
fn yapl() {
    check("tests/programs/yapl");
}

#[test]
fn siblings_more() {
    check("tests/programs/siblings-more");
}

#[test]
fn examples() {
    check("examples");
}

#[test]
fn the_yap_examples_have_no_warnings() {
    let examples =
        sources_in("examples").into_iter().filter(|path| path.extension().unwrap() == "yap");
    assert_eq!(run(Folder::new().command("check").args(examples), b"").stderr, "");
}

#[test]
fn the_examples_pass_their_own_tests() {
    let ran = run(Folder::new().command("test").arg(root().join("examples")), b"");
    assert_eq!(ran.status, Some(0), "{}{}", ran.stdout, ran.stderr);
    assert!(ran.stdout.contains("a maze needs an end"), "{}", ran.stdout);
}
