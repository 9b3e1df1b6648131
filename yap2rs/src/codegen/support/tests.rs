//! Checks the index against rustc, which knows the types that the index can only guess.

use super::Support;
use crate::runtime::index::{Host, Member, SECTIONS, Symbol, item, method};
use std::collections::HashSet;
use std::fs;
use std::process::Command;

#[path = "../../../../tests/suite/crates/mod.rs"]
mod crates;

const HOSTS: [(Host, &str); 2] = [(Host::Program, "program"), (Host::Embedded, "embedded")];

/// Missing code means that the index overlooked a reference, and dead code that it took a method of
/// `std` for one of ours. `runtime-index/src/references.rs` says how references are resolved.
#[test]
fn each_symbol_brings_all_that_it_needs_and_no_more() {
    let mut modules = String::new();
    let mut seen = HashSet::new();
    for (host, prefix) in HOSTS {
        for symbol in symbols(host) {
            let text = with_root(&support_for(&[symbol], host), symbol);
            if seen.insert(text.clone()) {
                let name = symbol.name();
                modules += &format!("mod {prefix}_{name}_{} {{\n{text}\n}}\n", seen.len());
            }
        }
    }
    assert!(seen.len() > 200, "the index has only {} symbols", seen.len());
    assert_compiles(&format!("#![allow(non_snake_case)]\n{modules}"), "2021");
}

/// `Entries` stands apart: it imports `Borrow`, whose method would hide `RefCell::borrow` from
/// `Array`. No language has both copied maps and shared arrays.
#[test]
fn all_symbols_fit_in_one_module() {
    let mut code = "#![allow(dead_code)]\n".to_owned();
    for (host, prefix) in HOSTS {
        let (entries, rest): (Vec<Symbol>, Vec<Symbol>) =
            symbols(host).iter().partition(|s| s.owner().unwrap_or(**s) == item::Entries);
        code += &format!("mod {prefix} {{\n{}\n}}\n", support_for(&rest, host));
        code += &format!("mod {prefix}_entries {{\n{}\n}}\n", support_for(&entries, host));
    }
    assert_compiles(&code, "2024");
}

#[test]
fn only_a_method_of_a_trait_needs_an_import() {
    let mut support = Support::default();
    assert_eq!(support.want_method(method::item_mut), Some(item::Items));
    assert_eq!(support.want_method(method::as_int), None);
}

fn symbols(host: Host) -> Vec<Symbol> {
    let support = Support::default();
    let items = SECTIONS.iter().flat_map(|section| support.items_for(host, section));
    let symbols =
        items.flat_map(|item| item.members.iter().map(Member::symbol).chain(item.symbol()));
    // A macro is checked through the items that call it.
    symbols.filter(|symbol| !symbol.name().ends_with('!')).collect()
}

fn support_for(symbols: &[Symbol], host: Host) -> String {
    let mut support = Support::default();
    for &symbol in symbols {
        support.want(symbol);
        if symbol.owner() == Some(item::Entries) {
            support.note_maps();
        }
    }
    support.text(host == Host::Embedded, "test.yap")
}

/// Makes rustc count a symbol and its owner as used, and so all that they use.
fn with_root(text: &str, root: Symbol) -> String {
    let declares = |line: &str, symbol: Symbol| {
        let words: Vec<&str> = line.split([' ', '(', '<', ':', ';']).collect();
        let keywords = ["fn", "struct", "enum", "trait", "type", "const", "static"];
        line.starts_with(' ') == symbol.owner().is_some()
            && !line.trim_start().starts_with("//")
            && words.windows(2).any(|pair| keywords.contains(&pair[0]) && pair[1] == symbol.name())
    };
    let mark = |line: &str| {
        if root.owner().into_iter().chain([root]).any(|symbol| declares(line, symbol)) {
            let start =
                line.strip_prefix("thread_local!(").map_or(0, |rest| line.len() - rest.len());
            format!("{}#[allow(dead_code)] {}\n", &line[..start], &line[start..])
        } else {
            format!("{line}\n")
        }
    };
    let mut marked: String = text.lines().map(mark).collect();
    // The `impl`s of a struct count as used only once it is constructed.
    if text.contains(&format!("struct {};", root.name())) {
        marked += &format!("#[allow(dead_code)] fn construct() -> {0} {{ {0} }}", root.name());
    }
    marked
}

/// Fails on any error or warning, other than one about a field or a variant. Those are copied with
/// their type, and may be left to another symbol to use, as `row` leaves its fields to `cell`.
fn assert_compiles(code: &str, edition: &str) {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("support.rs"), code).unwrap();
    let output = Command::new("rustc")
        .args(["support.rs", "--crate-type=lib", "--emit=metadata", "--error-format=short"])
        .args(["--edition", edition])
        .args(&*crates::FLAGS)
        .current_dir(folder.path())
        .output()
        .unwrap();
    let messages = String::from_utf8_lossy(&output.stderr);
    let lines: Vec<&str> = code.lines().collect();
    let mut faults = String::new();
    for message in messages.lines().filter_map(|line| line.strip_prefix("support.rs:")) {
        let is_about = |part| message.contains(&format!("warning: {part}"));
        let is_about_part =
            ["field", "multiple fields", "variant", "multiple variants"].map(is_about);
        if !is_about_part.contains(&true) {
            let line: usize = message.split(':').next().unwrap().parse().unwrap();
            let module = lines[..line].iter().rfind(|line| line.starts_with("mod ")).unwrap();
            faults += &format!("{module} ... {}\n    {message}\n", lines[line - 1].trim());
        }
    }
    assert!(faults.is_empty(), "{faults}If the index is stale, run `cargo run -p runtime-index`.");
    assert!(output.status.success(), "{messages}");
}
