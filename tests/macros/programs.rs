//! The programs that `tests/suite` runs as files must do the same through the macros.

use std::fmt::Write;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

fn programs(root: &Path) -> Vec<PathBuf> {
    let folders = [
        "tests/programs/yap-core",
        "tests/programs/yap",
        "tests/programs/yap-more",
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
    let is_rust = !["\\t", "\"\\\"", "\\ "].iter().any(|text| source.contains(text))
        || path.ends_with("records.yap");
    [format!("yap_macro::try_yap!({source:?})")]
        .into_iter()
        .chain(is_rust.then(|| format!("yap_macro::try_yap! {{\n{indented}}}")))
        .collect()
}

#[test]
fn programs_mean_the_same_in_a_macro() {
    let (own, folder) = (
        Path::new(env!("CARGO_MANIFEST_DIR")),
        Path::new(env!("CARGO_TARGET_TMPDIR")).join("through-macros"),
    );
    let root = own.parent().unwrap();
    let cases: Vec<(PathBuf, String)> = programs(root)
        .into_iter()
        .flat_map(|path| calls(&path).into_iter().map(move |call| (path.clone(), call)))
        .collect();
    let mut main = "#![deny(warnings)]\nfn main() {\n    let failed = match std::env::var(\"PROGRAM\").unwrap().as_str() {\n".to_owned();
    for (index, (_, call)) in cases.iter().enumerate() {
        writeln!(main, "\"{index}\" => ({call}).is_err(),").unwrap();
    }
    fs::create_dir_all(folder.join("src")).unwrap();
    fs::write(
        folder.join("src/main.rs"),
        main + "_ => panic!() };\n    std::process::exit(failed.into());\n}\n",
    )
    .unwrap();
    let manifest = format!(
        "[package]\nname = \"host\"\nedition = \"2021\"\n[dependencies]\nyap-macro.path = {own:?}\n[workspace]\n"
    );
    fs::write(folder.join("Cargo.toml"), manifest).unwrap();
    fs::copy(root.join("Cargo.lock"), folder.join("Cargo.lock")).unwrap();
    let built = Command::new(env!("CARGO"))
        .args(["build", "--offline", "--target-dir", "target"])
        .current_dir(&folder)
        .output()
        .unwrap();
    assert!(built.status.success(), "{}", String::from_utf8_lossy(&built.stderr));
    for (index, (path, call)) in cases.iter().enumerate() {
        let stdin =
            File::open(path.with_extension("in")).map_or_else(|_| Stdio::null(), Stdio::from);
        let ran = Command::new(folder.join("target/debug/host"))
            .env("PROGRAM", index.to_string())
            .stdin(stdin)
            .current_dir(&folder)
            .output()
            .unwrap();
        let expected = (
            fs::read_to_string(path.with_extension("out")).unwrap_or_default(),
            Some(path.with_extension("fail").exists().into()),
        );
        assert_eq!((String::from_utf8(ran.stdout).unwrap(), ran.status.code()), expected, "{call}");
    }
}
