//! Programs that need crates: `run` and `build` through cargo, and `--cargo`.

use crate::support::{Folder, Ran, run, spawn};
use std::process::Command;

const HALF_CENT: &str = "- print: round(74.85d * 0.9d, 2)\n";

/// The command, with a cargo that counts its calls and has no network.
fn counted(folder: &Folder, args: &str) -> Command {
    let mut command = folder.command(args);
    command.env("CARGO", folder.path("cargo")).env("CARGO_NET_OFFLINE", "true");
    command.env("CARGO_TERM_COLOR", "never");
    command
}

fn with_counting_cargo() -> Folder {
    let folder = Folder::with("a.yap", HALF_CENT);
    folder.write("calls", "");
    let calls = folder.path("calls");
    folder.write_script("cargo", &format!("echo >> {calls:?}\nexec {:?} \"$@\"", env!("CARGO")));
    folder
}

/// One test, since its first step builds `rust_decimal` with optimisation.
#[test]
fn a_crate_is_built_once_and_a_cached_program_starts_no_cargo() {
    let folder = with_counting_cargo();
    let go = |args: &str| run(&mut counted(&folder, args), b"");
    let first = go("run a.yap");
    assert_eq!(first.stdout, "67.37\n", "{}", first.stderr);
    assert!(first.stderr.contains("Compiling rust_decimal"), "{}", first.stderr);
    assert!(!first.stderr.contains("jiff"), "{}", first.stderr);
    let cached = Ran { status: Some(0), stdout: "67.37\n".into(), stderr: String::new() };
    assert_eq!((go("run a.yap"), folder.read("calls").len()), (cached, 1));

    let children = [1, 2, 3].map(|n| {
        folder.write(&format!("{n}.yap"), format!("- print: {n}.5d + 1\n"));
        spawn(&mut counted(&folder, &format!("run {n}.yap")))
    });
    for (child, expected) in children.into_iter().zip(["2.5\n", "3.5\n", "4.5\n"]) {
        let done = child.wait_with_output().unwrap();
        let said = String::from_utf8_lossy(&done.stderr);
        assert_eq!(String::from_utf8_lossy(&done.stdout), expected, "{said}");
        assert!(said.contains("Compiling program") && !said.contains("rust_decimal"), "{said}");
    }

    assert_eq!(go("build a.yap").status, Some(0));
    assert_eq!(run(&mut Command::new(folder.path("a")), b"").stdout, "67.37\n");
}

#[test]
fn a_program_on_std_alone_starts_no_cargo() {
    let folder = with_counting_cargo();
    folder.write("b.yap", "- print: 1.5\n");
    assert_eq!(run(&mut counted(&folder, "run b.yap"), b"").stdout, "1.5\n");
    assert_eq!(folder.read("calls"), "");
    assert!(!folder.yap2rs("b.yap -o -").stdout.contains("dependencies"));
}

#[test]
fn without_the_crates_run_evaluates_and_build_fails() {
    let folder = Folder::with("a.yap", HALF_CENT);
    // An empty home has no copy of any crate.
    let offline = |args: &str| {
        let mut command = folder.command(args);
        command.env("CARGO", env!("CARGO")).env("CARGO_HOME", folder.path("home"));
        run(command.env("CARGO_NET_OFFLINE", "true"), b"")
    };
    let no_cargo = run(folder.command("run a.yap").env("CARGO", folder.path("none")), b"");
    for ran in [offline("run a.yap"), no_cargo] {
        assert_eq!((ran.status, &*ran.stdout), (Some(0), "67.37\n"), "{}", ran.stderr);
        assert!(ran.stderr.contains("needs `rust_decimal`"), "{}", ran.stderr);
        assert!(ran.stderr.contains("evaluator"), "{}", ran.stderr);
    }
    let built = offline("build a.yap");
    assert!(built.status == Some(1) && built.stderr.contains("cannot fetch"), "{built:?}");
    assert!(!folder.path("a").exists());
}

#[test]
fn the_header_lists_only_the_crates_that_are_used() {
    for (expression, expected) in [
        ("1d", vec!["rust_decimal"]),
        ("today()", vec!["jiff"]),
        ("from_csv(\"a\")", vec!["csv"]),
        ("matches(\"a\", \"b\")", vec!["regex"]),
        ("from_json(\"1\")", vec!["serde", "serde_json"]),
    ] {
        let rust =
            Folder::with("a.yap", format!("- print: {expression}")).yap2rs("a.yap -o -").stdout;
        let lines = rust.lines().skip_while(|line| *line != "// [dependencies]").skip(1);
        let listed: Vec<&str> = lines.map_while(|line| line.split(' ').nth(1)).collect();
        assert_eq!(listed, expected, "{expression}");
    }
}

#[test]
fn a_written_package_builds_and_a_manifest_of_the_users_is_kept() {
    let folder = Folder::with("Half Cent.yap", HALF_CENT);
    let write = |args: &str| run(folder.command(args).arg("Half Cent.yap"), b"");
    assert_eq!([write("--cargo out").status, write("--cargo out").status], [Some(0); 2]);
    let mut cargo = Command::new(env!("CARGO"));
    cargo
        .args(["run", "--offline", "--quiet", "--target-dir=target"])
        .current_dir(folder.path("out"));
    let ran = run(&mut cargo, b"");
    assert_eq!((&*ran.stdout, &*ran.stderr), ("67.37\n", ""));

    folder.write("mine/Cargo.toml", "[package]\n");
    assert_eq!(write("--cargo mine").status, Some(1));
    assert!(folder.read("mine/Cargo.toml") == "[package]\n" && !folder.path("mine/src").exists());
}
