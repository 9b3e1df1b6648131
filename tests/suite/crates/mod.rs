//! Builds the crates that generated code may need, once, for the tests that call rustc themselves.

mod dependencies;

use dependencies::{NAMES, dependencies};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

/// The arguments that give rustc all the crates.
pub static FLAGS: LazyLock<Vec<String>> = LazyLock::new(build);

/// With the workspace's own target folder, versions and profile, most of them are built already.
fn build() -> Vec<String> {
    let deps: PathBuf = std::env::current_exe().unwrap().parent().unwrap().into();
    let target = deps.parent().unwrap().parent().unwrap();
    let package = target.join("tmp").join(format!("crates-for-{}", env!("CARGO_CRATE_NAME")));
    std::fs::create_dir_all(package.join("src")).unwrap();
    let head = "[package]\nname = \"crates\"\nedition = \"2024\"\n[profile.dev]\ndebug = false\n[workspace]\n";
    std::fs::write(package.join("Cargo.toml"), format!("{head}[dependencies]\n{}", dependencies()))
        .unwrap();
    std::fs::write(package.join("src/lib.rs"), "").unwrap();
    std::fs::copy(
        Path::new(env!("CARGO_MANIFEST_DIR")).join("../Cargo.lock"),
        package.join("Cargo.lock"),
    )
    .unwrap();

    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["build", "--offline", "--message-format=json", "--target-dir"]).arg(target);
    let built = cargo.current_dir(&package).output().unwrap();
    assert!(built.status.success(), "{}", String::from_utf8_lossy(&built.stderr));
    let messages = String::from_utf8(built.stdout).unwrap();
    let flag = |name: &&str| {
        let is_its_library =
            |path: &&str| path.contains(&format!("/lib{name}-")) && path.ends_with(".rlib");
        format!("--extern={name}={}", messages.split('"').find(is_its_library).unwrap())
    };
    let search = format!("-Ldependency={}", target.join("debug/deps").display());
    NAMES.iter().map(flag).chain([search]).collect()
}
