//! `run`, its cache, `build`, and how the programs behave as processes.

use crate::cli::fails;
use crate::support::{Folder, YAP2RS, run, spawn};
use std::io::{BufRead, BufReader, Read, Write};
use std::process::Command;

const MODES: [&str; 2] = ["run", "run --interpret"];

#[test]
fn arguments_input_and_status_are_passed_on() {
    let folder = Folder::with("a.yap", "- print: args()\n- print: input()\n- call: exit(7)\n");
    for mode in MODES {
        let ran = run(&mut folder.command(&format!("{mode} a.yap --force -x run")), b"typed\r\n");
        assert_eq!(
            (ran.status, ran.stdout.as_str()),
            (Some(7), "[\"--force\", \"-x\", \"run\"]\ntyped\n"),
            "{}",
            ran.stderr
        );
    }
}

#[test]
fn the_cache_follows_sources_imports_and_options() {
    let folder = Folder::with("a.yap", "- import: \"lib/b.yap\"\n- print: n + 1\n");
    folder.write("lib/b.yap", "- set:\n  - n: 1\n");
    let script = format!("echo >> {}\nexec rustc \"$@\"", folder.path("calls").display());
    folder.write_script("counting-rustc", &script);
    let go = |args: &str| {
        let ran = run(folder.command(args).env("RUSTC", folder.path("counting-rustc")), b"");
        (ran.stdout + &ran.stderr, folder.read("calls").len())
    };
    assert_eq!([go("run a.yap"), go("run a.yap")], [("2\n".to_owned(), 1), ("2\n".to_owned(), 1)]);
    folder.write("lib/b.yap", "- set:\n  - n: 9223372036854775807\n");
    assert_eq!(go("run a.yap"), ("-9223372036854775808\n".to_owned(), 2));
    assert_eq!(
        go("run --overflow trap a.yap"),
        ("a.yap:2:12: error: integer overflow\n".to_owned(), 3)
    );
}

#[test]
fn concurrent_runs_all_succeed() {
    let folder = Folder::with("a.yap", "- print: 6 * 7\n");
    std::thread::scope(|scope| {
        for _ in 0..4 {
            scope.spawn(|| assert_eq!(folder.yap2rs("run a.yap").stdout, "42\n"));
        }
    });
}

#[test]
fn without_rustc_run_evaluates_and_build_says_so() {
    let folder = Folder::with("a.yap", "- print: 1\n");
    let ran = run(folder.command("run a.yap").env("PATH", "").env_remove("RUSTC"), b"");
    assert!(ran.stdout == "1\n" && ran.stderr.starts_with("note: cannot find `rustc`"), "{ran:?}");
    fails(
        run(folder.command("build a.yap").env("RUSTC", "no-such-rustc"), b""),
        1,
        "no-such-rustc",
    );
}

#[test]
fn build_makes_an_executable_and_spares_other_files() {
    let folder = Folder::with("a.yap", "- print: 1\n");
    assert_eq!(folder.yap2rs("build a.yap").status, Some(0));
    assert_eq!(run(&mut Command::new(folder.path("a")), b"").stdout, "1\n");
    folder.write("notes", "mine");
    fails(folder.yap2rs("build a.yap -o notes"), 1, "--force");
}

#[test]
fn build_replaces_only_its_own_executables_unless_forced() {
    let folder = Folder::with("a.yap", "- print: 1\n");
    std::fs::copy(YAP2RS, folder.path("a")).unwrap();
    fails(folder.yap2rs("build a.yap"), 1, "--force");
    assert_eq!(folder.yap2rs("build a.yap --force").stderr, "");
    assert_eq!(run(Command::new("strip").arg(folder.path("a")), b"").status, Some(0));
    folder.write("a.yap", "- print: 2\n");
    assert_eq!(folder.yap2rs("build a.yap").stderr, "");
    assert_eq!(run(&mut Command::new(folder.path("a")), b"").stdout, "2\n");
}

#[test]
fn build_knows_an_executable_of_the_first_release() {
    let folder = Folder::with("a.yap", "- print: 1\n");
    let unmarked = "mod rt { #[inline(never)] pub fn with_stdout() { println!(); } }\n\
                    fn main() { rt::with_stdout() }";
    for (source, status) in [("fn main() {}", 1), (unmarked, 0)] {
        folder.write("program.rs", source);
        let mut rustc = Command::new("rustc");
        run(rustc.args(["-O", "program.rs", "-o", "a"]).current_dir(folder.path("")), b"");
        assert_eq!(folder.yap2rs("build a.yap").status, Some(status), "{source}");
    }
}

#[test]
fn a_prompt_shows_before_the_wait_and_a_closed_pipe_ends_quietly() {
    let folder = Folder::with(
        "a.yap",
        "- print: \"name?\"\n- set:\n  - name: input()\n- while: True\n  do:\n    - print: name\n",
    );
    for mode in MODES {
        let mut child = spawn(&mut folder.command(&format!("{mode} a.yap")));
        let mut lines = BufReader::new(child.stdout.take().unwrap()).lines().map(Result::unwrap);
        assert_eq!(lines.next().unwrap(), "name?");
        writeln!(child.stdin.take().unwrap(), "Ada").unwrap();
        assert_eq!(lines.next().unwrap(), "Ada");
        drop(lines);
        let mut said = String::new();
        child.stderr.take().unwrap().read_to_string(&mut said).unwrap();
        assert_eq!((child.wait().unwrap().code(), said.as_str()), (Some(0), ""));
    }
}

#[test]
fn recursion_fails_at_the_same_depth_compiled_and_evaluated() {
    let source = "- function: down(n)\n  do:\n    - if: n > 149998\n      then:\n        - print: n\n    - return: down(n + 1) + 1\n- print: down(0)\n";
    let folder = Folder::with("a.yap", source);
    let [compiled, evaluated] = MODES.map(|mode| folder.yap2rs(&format!("{mode} a.yap")));
    assert_eq!((compiled.status, compiled.stdout.as_str()), (Some(1), "149999\n150000\n"));
    assert_eq!(compiled, evaluated);
}
