//! The programs that `tests/suite` runs as files must do the same through the macros.

use std::fmt::Write;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

pub fn programs(root: &Path) -> Vec<PathBuf> {
    let folders = [
        "tests/programs/yap-core",
        "tests/programs/yap-data",
        "tests/programs/yap",
        "tests/programs/yap-more",
        "tests/programs/yap-library-more",
        "tests/programs/faults",
        "examples",
    ];
    let files = folders
        .iter()
        .flat_map(|folder| fs::read_dir(root.join(folder)).unwrap())
        .map(|entry| entry.unwrap().path());
    let compiles = |path: &PathBuf| {
        !fs::read_to_string(path.with_extension("fail"))
            .is_ok_and(|fail| fail.starts_with("compile"))
    };
    let can_be_a_guest = |path: &PathBuf| {
        let source = String::from_utf8_lossy(&fs::read(path).unwrap()).into_owned();
        !source.contains("exit(") && !path.ends_with("constant-that-fails.yap")
    };
    files
        .filter(|path| path.extension().is_some_and(|ext| ext == "yap"))
        .filter(compiles)
        .filter(can_be_a_guest)
        .collect()
}

/// The calls that run a program: from its file, from a literal and, where Rust can read it, inline.
fn calls(path: &Path) -> Vec<String> {
    let source = fs::read_to_string(path)
        .ok()
        .filter(|source| !source.contains("- import:") && !source.contains('\r'));
    let Some(source) = source else {
        return vec![format!("{{ mod m {{ yap_macro::include_yap!({path:?}); }} m::run() }}")];
    };
    let indented: String = source
        .lines()
        .filter(|line| !line.starts_with("#!"))
        .map(|line| format!("        {line}\n"))
        .collect();
    let is_rust = !["\\t", "\"\\\"", "\\ ", "\\w"].iter().any(|text| source.contains(text))
        || path.ends_with("records.yap");
    [format!("yap_macro::try_yap!({source:?})")]
        .into_iter()
        .chain(is_rust.then(|| format!("yap_macro::try_yap! {{\n{indented}}}")))
        .collect()
}

/// A `main` that makes the call whose index is in the variable `PROGRAM`. Some programs have YAP
/// warnings, which come as deprecations.
fn host_main<'a>(calls: impl Iterator<Item = (usize, &'a String)>) -> String {
    let mut main = "#![deny(warnings)]\n#![allow(deprecated)]\nfn main() {\n    let failed = match std::env::var(\"PROGRAM\").unwrap().as_str() {\n".to_owned();
    for (index, call) in calls {
        writeln!(main, "\"{index}\" => ({call}).is_err(),").unwrap();
    }
    main + "_ => panic!() };\n    std::process::exit(failed.into());\n}\n"
}

/// Runs a cargo command on a crate with these files. Returns cargo's output and the path of the
/// executable that is named after the crate.
/// The system stops a rustc that uses five minutes of processor time.
pub fn cargo_on_host(command: &str, name: &str, files: &[(&str, &str)]) -> (Output, PathBuf) {
    cargo_on_host_with(&crate::crates::dependencies(), command, name, files)
}

/// The same, for a crate that has only these lines under `[dependencies]`, beside `yap-macro`.
pub fn cargo_on_host_with(
    dependencies: &str,
    command: &str,
    name: &str,
    files: &[(&str, &str)],
) -> (Output, PathBuf) {
    let own = Path::new(env!("CARGO_MANIFEST_DIR"));
    let scratch = Path::new(env!("CARGO_TARGET_TMPDIR"));
    let folder = scratch.join("through-macros").join(name);
    // With trybuild's target folder and settings, all these crates share one build of the compiler.
    let target = scratch.with_file_name("tests").join("trybuild");
    fs::create_dir_all(folder.join("src/bin")).unwrap();
    for (path, text) in files {
        fs::write(folder.join(path), text).unwrap();
    }
    let manifest = format!(
        "[package]\nname = {name:?}\nedition = \"2021\"\n[dependencies]\nyap-macro.path = {own:?}\n{dependencies}\
         [build-dependencies]\nyap-macro.path = {own:?}\n\
         [profile.dev]\ndebug = false\n[workspace]\n"
    );
    fs::write(folder.join("Cargo.toml"), manifest).unwrap();
    fs::copy(own.join("../Cargo.lock"), folder.join("Cargo.lock")).unwrap();
    let format: &[&str] = if command == "tree" { &[] } else { &["--message-format", "short"] };
    let built = Command::new("sh")
        .args(["-c", "ulimit -t 300; exec \"$@\"", "sh", env!("CARGO")])
        .args([command, "--offline"])
        .args(format)
        .env("CARGO_TARGET_DIR", &target)
        .env("CARGO_INCREMENTAL", "0")
        .current_dir(&folder)
        .output()
        .unwrap();
    (built, target.join("debug").join(name))
}

/// Work that is quadratic in a line's length would run into the cap on processor time here.
#[test]
fn a_very_long_line_is_refused_at_the_right_token() {
    let chain = "\"é\" + ".repeat(200_000);
    let main = format!("fn main() {{ yap_macro::yap! {{\n- print: {chain}1\n}} }}");
    let (built, _) = cargo_on_host("build", "long-line", &[("src/main.rs", &main)]);
    let errors = String::from_utf8(built.stderr).unwrap();
    let column = "- print: ".len() + 10_000 * "'e' + ".len() - 1;
    assert!(errors.contains(&format!("main.rs:2:{column}: error: [E0013]")), "{errors}");
}

#[test]
fn programs_mean_the_same_in_a_macro() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
    let cases: Vec<(PathBuf, String)> = programs(root)
        .into_iter()
        .flat_map(|path| calls(&path).into_iter().map(move |call| (path.clone(), call)))
        .collect();
    // rustc works mostly on one core, so the calls are dealt out to two executables.
    let numbered = cases.iter().map(|(_, call)| call).enumerate();
    let [even, odd] = [0, 1].map(|first| host_main(numbered.clone().skip(first).step_by(2)));
    let files = [("src/main.rs", even.as_str()), ("src/bin/odd-host.rs", odd.as_str())];
    let (built, even_host) = cargo_on_host("build", "host", &files);
    let hosts = [even_host.clone(), even_host.with_file_name("odd-host")];
    assert!(built.status.success(), "{}", String::from_utf8_lossy(&built.stderr));
    for (index, (path, call)) in cases.iter().enumerate() {
        let stdin =
            File::open(path.with_extension("in")).map_or_else(|_| Stdio::null(), Stdio::from);
        let host = &hosts[index % 2];
        let ran = Command::new(host)
            .env("PROGRAM", index.to_string())
            .stdin(stdin)
            .current_dir(host.parent().unwrap())
            .output()
            .unwrap();
        let expected = (
            fs::read_to_string(path.with_extension("out")).unwrap_or_default(),
            Some(path.with_extension("fail").exists().into()),
        );
        assert_eq!((String::from_utf8(ran.stdout).unwrap(), ran.status.code()), expected, "{call}");
    }
}
