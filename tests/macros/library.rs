//! Decimals, dates, JSON and CSV between the rules and their host, and the crates that they need.

use crate::programs::{cargo_on_host, cargo_on_host_with};
use std::process::Command;

#[test]
fn decimals_and_dates_pass_as_they_are() {
    let files = [
        ("src/main.rs", include_str!("billing/main.rs")),
        ("billing.yap", include_str!("billing/billing.yap")),
    ];
    for command in ["clippy", "build"] {
        let built = cargo_on_host(command, "billing", &files);
        let said = String::from_utf8_lossy(&built.0.stderr);
        assert!(built.0.status.success() && !said.contains("warning"), "{said}");
        if command == "build" {
            let ran = Command::new(built.1).output().unwrap();
            assert!(ran.status.success(), "{}", String::from_utf8_lossy(&ran.stderr));
        }
    }
}

#[test]
fn a_host_has_only_the_crates_that_it_adds_and_is_told_which_it_lacks() {
    let main = [("src/main.rs", "fn main() { yap_macro::yap! { - print: (1.5d, today()) } }")];
    let said =
        String::from_utf8(cargo_on_host_with("", "build", "lacking", &main).0.stderr).unwrap();
    assert!(said.contains("`cargo add jiff rust_decimal`"), "{said}");
    assert!(said.contains("due to 1 previous error"), "{said}");

    let tree =
        String::from_utf8(cargo_on_host_with("", "tree", "lacking", &main).0.stdout).unwrap();
    assert!(tree.contains(" yap2rs v"), "{tree}");
    for name in crate::crates::NAMES {
        assert!(!tree.contains(&format!(" {name} v")), "{tree}");
    }
}
