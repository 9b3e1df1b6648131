//! The crates that generated code may need, for the manifests that tests write.

use std::path::Path;

pub const NAMES: [&str; 6] = ["csv", "jiff", "regex", "rust_decimal", "serde", "serde_json"];

/// The lines under `[dependencies]` with which yap2rs itself takes the crates.
pub fn dependencies() -> String {
    let manifest = Path::new(env!("CARGO_MANIFEST_DIR")).join("../yap2rs/Cargo.toml");
    let manifest = std::fs::read_to_string(manifest).unwrap();
    let is_ours = |line: &&str| {
        line.contains("optional") && NAMES.iter().any(|name| line.starts_with(&format!("{name} =")))
    };
    manifest
        .lines()
        .filter(is_ours)
        .map(|line| line.replace(", optional = true", "") + "\n")
        .collect()
}
