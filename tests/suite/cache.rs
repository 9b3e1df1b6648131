//! When `run` must build again, and what it does without a cache.

use crate::support::{Folder, run, spawn};
use std::fs;
use std::io::{BufRead, BufReader};
use std::os::unix::process::ExitStatusExt;
use std::process::Command;

/// A stand-in for rustup's proxy. It counts its calls, and chooses a toolchain by the nearest
/// `rust-toolchain.toml`.
const PROXY: &str = r#"
echo >> "$RUSTUP_HOME/../calls"
folder=$(pwd -P) choice=stable
while [ -n "$folder" ] && [ ! -f "$folder/rust-toolchain.toml" ]; do folder=${folder%/*}; done
[ -z "$folder" ] || choice=$(cut -s -d '"' -f 2 "$folder/rust-toolchain.toml")
cd "$RUSTUP_HOME/toolchains" && exec "$choice/bin/rustc" "$@"
"#;

/// Installs a stand-in for rustc, all of whose programs print `version`.
fn install(folder: &Folder, toolchain: &str, version: &str) {
    let script = format!(
        "for out; do :; done\nprintf '#!/bin/sh\\necho {version}' > \"$out\"\nchmod +x \"$out\""
    );
    folder.write_script(&format!("{toolchain}/bin/rustc"), &script);
}

fn with_rustup() -> Folder {
    let folder = Folder::with("project/src/a.yap", "- print: 1\n");
    folder.write_script("proxy", PROXY);
    install(&folder, "rustup/toolchains/stable", "1.90");
    folder
}

/// The output of `run` behind the proxy, and the number of builds so far.
fn run_in(folder: &Folder, working_folder: &str) -> (String, usize) {
    let mut command = folder.command("run a.yap");
    command.current_dir(folder.path(working_folder));
    command.env("RUSTC", folder.path("proxy")).env("RUSTUP_HOME", folder.path("rustup"));
    let ran = run(command.env_remove("RUSTUP_TOOLCHAIN"), b"");
    ((ran.stdout + &ran.stderr).trim().to_owned(), folder.read("calls").len())
}

#[test]
fn a_toolchain_that_is_updated_in_place_is_noticed() {
    let folder = with_rustup();
    let go = || run_in(&folder, "project/src");
    assert_eq!([go(), go()], [("1.90".into(), 1), ("1.90".into(), 1)]);
    // The update has the same size and the same time of modification.
    let rustc = folder.path("rustup/toolchains/stable/bin/rustc");
    let modified = fs::metadata(&rustc).unwrap().modified().unwrap();
    install(&folder, "rustup/toolchains/stable", "1.91");
    fs::File::open(&rustc).unwrap().set_modified(modified).unwrap();
    assert_eq!([go(), go()], [("1.91".into(), 2), ("1.91".into(), 2)]);
}

#[test]
fn a_toolchain_file_is_obeyed() {
    let folder = with_rustup();
    install(&folder, "rustup/toolchains/beta", "beta");
    install(&folder, "custom", "first");
    let go = || run_in(&folder, "project/src").0;
    assert_eq!(go(), "1.90");
    folder.write("project/rust-toolchain.toml", "[toolchain]\nchannel = \"beta\"\n");
    assert_eq!(go(), "beta");
    let by_path = format!("[toolchain]\npath = \"{}\"\n", folder.path("custom").display());
    folder.write("project/rust-toolchain.toml", by_path);
    assert_eq!(go(), "first");
    install(&folder, "custom", "second");
    assert_eq!(go(), "second");
}

#[test]
fn a_copy_that_means_the_same_is_not_built_again() {
    let folder = with_rustup();
    for project in ["original", "copy"] {
        folder.write(&format!("{project}/a.yap"), "- import: \"b.yap\"\n- print: n\n");
        folder.write(&format!("{project}/b.yap"), "- set:\n  - n: 1\n");
        assert_eq!(run_in(&folder, project), ("1.90".into(), 1));
    }
}

#[test]
fn a_copy_follows_its_absolute_import() {
    let folder = Folder::new();
    let main = format!("- import: \"{}\"\n- print: n\n", folder.path("original/b.yap").display());
    for project in ["original", "copy"] {
        folder.write(&format!("{project}/a.yap"), &main);
        folder.write(&format!("{project}/b.yap"), "- set:\n  - n: 1\n");
    }
    let go = |main: &str| run(folder.command("run").arg(folder.path(main)), b"").stdout;
    assert_eq!(go("original/a.yap"), "1\n");
    folder.write("original/b.yap", "- set:\n  - n: 2\n");
    assert_eq!(go("copy/a.yap"), "2\n");
}

#[test]
fn without_a_cache_the_program_still_gets_the_signals() {
    let folder = Folder::with("a.yap", "- print: \"ready\"\n- print: input()\n");
    folder.write("cache", "a file, in which no entry can be made");
    fs::create_dir(folder.path("temporary")).unwrap();
    let mut child = spawn(folder.command("run a.yap").env("TMPDIR", folder.path("temporary")));
    let input = child.stdin.take();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines().map(Result::unwrap);
    assert_eq!(lines.next().unwrap(), "ready");
    run(Command::new("sh").args(["-c", &format!("kill -TERM {}", child.id())]), b"");
    assert_eq!(child.wait().unwrap().signal(), Some(15));
    // A program that had survived would now echo this line.
    std::io::Write::write_all(&mut input.unwrap(), b"alive\n").ok();
    assert_eq!(lines.next(), None);
    if cfg!(target_os = "linux") {
        assert_eq!(fs::read_dir(folder.path("temporary")).unwrap().count(), 0);
    }
}

#[test]
fn without_a_cache_a_signal_is_not_turned_into_a_status() {
    let folder = Folder::with("a.yap", "- print: 1\n");
    folder.write("cache", "a file, in which no entry can be made");
    folder.write("aborting.rs", "fn main() { std::process::abort() }");
    folder.write_script(
        "other-rustc",
        &format!(
            "for out; do :; done\nexec rustc '{}' -o \"$out\"",
            folder.path("aborting.rs").display()
        ),
    );
    let mut command = folder.command("run a.yap");
    let status = spawn(command.env("RUSTC", folder.path("other-rustc"))).wait().unwrap();
    assert_eq!(status.signal(), Some(6));
}
