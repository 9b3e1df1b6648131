//! The helper for build scripts.

use crate::support::{Folder, run};
use std::path::Path;
use std::process::Command;
use std::{env, fs};
use yap2rs::{Compiler, Overflow};

/// Is set, to the number of the run, in a process that plays a build script.
const RUN_NUMBER: &str = "YAP2RS_TEST_BUILD_SCRIPT";

/// Runs each of `runs` in a process of its own, as Cargo would, with one `OUT_DIR` for them all.
/// The process is this test binary, told to run the current test only.
fn as_build_script(runs: &[fn()]) {
    if let Ok(number) = env::var(RUN_NUMBER) {
        return runs[number.parse::<usize>().unwrap()]();
    }
    let folder = Folder::new();
    for (region, rate) in [("eu", 21), ("us", 7)] {
        let source = format!("- function: tax(n: int)\n  do:\n    - return: n * {rate}\n");
        folder.write(&format!("{region}/rules.yap"), source);
    }
    fs::create_dir(folder.path("out")).unwrap();
    for number in 0..runs.len() {
        let mut command = Command::new(env::current_exe().unwrap());
        command.args(["--exact", std::thread::current().name().unwrap()]);
        command.env(RUN_NUMBER, number.to_string()).env("OUT_DIR", folder.path("out"));
        command.env("CARGO_MANIFEST_DIR", folder.path(""));
        let ran = run(command.current_dir(folder.path("")), b"");
        assert!(ran.stdout.contains("ok. 1 passed"), "{}{}", ran.stdout, ran.stderr);
    }
}

fn has(output: impl AsRef<Path>, text: &str) -> bool {
    fs::read_to_string(output).unwrap().contains(text)
}

#[test]
fn two_files_of_one_name_clash_within_a_run_only() {
    as_build_script(&[
        || {
            let output = Compiler::new().build("eu/rules.yap").unwrap();
            let error = Compiler::new().build("us/rules.yap").unwrap_err().to_string();
            let words = ["eu/rules.yap", "us/rules.yap", "rules.rs", "build_as"];
            assert!(words.iter().all(|word| error.contains(word)), "{error}");
            assert!(has(output, "(21)"));
        },
        || assert!(has(Compiler::new().build("us/rules.yap").unwrap(), "(7)")),
    ]);
}

#[test]
fn one_file_can_be_built_twice_unless_the_options_change_its_rust() {
    as_build_script(&[|| {
        Compiler::new().build("eu/rules.yap").unwrap();
        Compiler::new().deny_warnings(true).build("./us/../eu/rules.yap").unwrap();
        let error = Compiler::new().overflow(Overflow::Trap).build("eu/rules.yap").unwrap_err();
        assert!(error.to_string().contains("two sets of options"), "{error}");
    }]);
}

#[test]
fn an_output_that_was_moved_away_frees_its_name() {
    as_build_script(&[|| {
        fs::rename(Compiler::new().build("eu/rules.yap").unwrap(), "out/eu.rs").unwrap();
        assert!(has(Compiler::new().build("us/rules.yap").unwrap(), "(7)"));
    }]);
}

#[test]
fn a_missing_crate_is_named_with_the_command_that_adds_it() {
    as_build_script(&[|| {
        fs::write("due.yap", "- print: (1.5d, today())\n").unwrap();
        fs::write("Cargo.toml", "[dependencies]\njiff = \"1\"\n").unwrap();
        let error = Compiler::new().build("due.yap").unwrap_err().to_string();
        assert!(error.contains("`cargo add rust_decimal`"), "{error}");
        fs::write("Cargo.toml", "[dependencies]\njiff = \"1\"\nrust_decimal.workspace = true\n")
            .unwrap();
        assert!(has(Compiler::new().build("due.yap").unwrap(), "Decimal"));
    }]);
}

#[test]
fn an_output_can_be_named() {
    as_build_script(&[|| {
        let compiler = Compiler::new();
        compiler.build_as("eu/rules.yap", "eu.rs").unwrap();
        compiler.build_as("us/rules.yap", "us/rules.rs").unwrap();
        assert!(compiler.build_as("us/rules.yap", "./eu.rs").is_err());
        assert!(has("out/eu.rs", "(21)") && has("out/us/rules.rs", "(7)"));
        for name in ["".into(), "../eu.rs".into(), std::path::absolute("eu.rs").unwrap()] {
            let error = compiler.build_as("eu/rules.yap", name).unwrap_err();
            assert!(error.to_string().contains("inside OUT_DIR"), "{error}");
        }
    }]);
}
