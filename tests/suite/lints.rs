//! A library file never troubles its host's clippy or rustdoc run, and a program hides nothing.

use crate::support::{Folder, run, sources_in};
use std::fmt::Write;
use std::fs;
use std::process::Command;
use yap2rs::Compiler;

/// What every item of a library carries.
pub const ALLOW_CLIPPY: &str =
    "#[allow(clippy::all, clippy::pedantic, clippy::nursery, clippy::restriction)]";

const DISLIKED: &str = include_str!("../lints/disliked.yap");

fn library() -> String {
    Compiler::new().library(true).compile("rules.yap", DISLIKED).unwrap().rust().to_owned()
}

/// What a tool says of the library crate whose root is `root`.
fn complaints(tool: &str, flags: &[&str], folder: &Folder, root: &str) -> String {
    let mut command = Command::new(tool);
    command
        .args(["--edition=2024", "--crate-type=lib", "-Dwarnings", root])
        .args(flags)
        .args(&*crate::crates::FLAGS);
    let ran = run(command.current_dir(folder.path("")), b"");
    assert_eq!(ran.status == Some(0), ran.stderr.is_empty(), "{}", ran.stderr);
    ran.stderr
}

fn clippy(folder: &Folder, root: &str) -> String {
    let flags = [
        "--emit=metadata",
        "-Dclippy::all",
        "-Dclippy::pedantic",
        "-Dclippy::nursery",
        "-Dclippy::restriction",
        // This one objects to the line above.
        "-Aclippy::blanket_clippy_restriction_lints",
        // This one wants `mod rt` first, and only the enclosing module can allow it.
        "-Aclippy::arbitrary_source_item_ordering",
    ];
    complaints("clippy-driver", &flags, folder, root)
}

#[test]
fn a_library_is_clean_as_a_module_and_when_included() {
    let folder = Folder::with("rules.rs", library());
    let mut host =
        "//! A host.\npub mod rules;\npub mod included {\n    include!(\"rules.rs\");\n}\n"
            .to_owned();
    let sources = ["examples", "tests/programs/builtins"].into_iter().flat_map(sources_in);
    for (index, path) in sources.enumerate() {
        // A program that calls `exit`, for example, cannot be a library.
        if let Ok(output) = Compiler::new().library(true).compile(&path, fs::read(&path).unwrap()) {
            folder.write(&format!("library_{index}.rs"), output.rust());
            writeln!(host, "pub mod library_{index};").unwrap();
        }
    }
    assert!(host.contains("library_"));
    folder.write("host.rs", host);
    assert_eq!(clippy(&folder, "host.rs"), "");
    assert_eq!(complaints("rustdoc", &["--document-private-items"], &folder, "host.rs"), "");
}

#[test]
fn a_library_is_clean_as_a_crate_root_only_through_its_allows() {
    let folder = Folder::with("rules.rs", library());
    assert_eq!(clippy(&folder, "rules.rs"), "");
    folder.write("bare.rs", library().replace(ALLOW_CLIPPY, ""));
    let complaints = clippy(&folder, "bare.rs");
    for lint in ["eq_op", "approx_constant", "too_many_arguments", "float_cmp", "pub_use"] {
        assert!(complaints.contains(lint), "no `{lint}` in\n{complaints}");
    }
}

#[test]
fn a_program_allows_none_of_clippys_lints() {
    let source = "- set:\n  - x: 3.14\n- print: x == x\n";
    let output = Compiler::new().compile("t.yap", source).unwrap();
    assert!(!output.rust().contains("clippy"), "{}", output.rust());
}

#[test]
fn a_library_over_host_types_is_clean_and_carries_its_tests() {
    let failing = "\n- test: \"wrong\"\n  do:\n    - assert: double(4) == 9\n";
    let source = include_str!("../macros/host/shop.yap").to_owned() + failing;
    let output = Compiler::new().library(true).compile("shop.yap", source).unwrap();
    let folder = Folder::with("rules.rs", output.rust());
    folder.write("shop.rs", include_str!("../macros/host/shop.rs"));
    let shop = format!("{ALLOW_CLIPPY} #[path = \"../shop.rs\"] pub mod shop;");
    fs::create_dir(folder.path("host")).unwrap();
    folder.write("host/mod.rs", shop);
    folder.write("lib.rs", format!("//! A host.\n{ALLOW_CLIPPY} pub mod host;\npub mod rules;\n"));
    assert_eq!(clippy(&folder, "lib.rs").replace("clippy::allow_attributes", ""), "");

    assert_eq!(complaints("rustc", &["--test", "-o", "tests"], &folder, "lib.rs"), "");
    let report = run(&mut Command::new(folder.path("tests")), b"").stdout;
    for part in ["the_stand_in_answers ... ok", "wrong ... FAILED", "double(4) == 9"] {
        assert!(report.contains(part), "no `{part}` in\n{report}");
    }
}
