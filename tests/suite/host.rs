//! Declarations with `rust:` outside their crate. `tests/macros/host` has them inside it.

use crate::support::{Folder, run};

const STOCK: &str = "- function: stock(product: string) -> u32\n  rust: crate::shop::stock\n";

#[test]
fn a_program_uses_the_declaration_and_the_stand_in() {
    let source = format!(
        "{STOCK}  do:\n    - return: 0 - 1\n\
         - record: Line\n  rust: crate::shop::Line\n  fields:\n    - count: u8\n\
         - print: (Line(300), stock(\"tea\"))\n"
    );
    let folder = Folder::with("a.yap", &source);
    for command in ["run a.yap", "run --interpret a.yap"] {
        assert_eq!(folder.yap2rs(command).stdout, "(Line(count: 300), -1)\n", "{command}");
    }
    let typed = run(&mut folder.command("repl"), source.as_bytes());
    assert!(typed.stdout.contains("(Line(count: 300), -1)"), "{}", typed.stderr);
}

#[test]
fn a_call_with_no_stand_in_fails_when_it_is_made() {
    let folder = Folder::with("a.yap", format!("{STOCK}- print: 1\n- print: stock(\"tea\")\n"));
    assert_eq!(folder.yap2rs("check --deny-warnings a.yap").stderr, "");
    for command in ["run a.yap", "run --interpret a.yap"] {
        let ran = folder.yap2rs(command);
        assert_eq!(ran.stdout, "1\n");
        assert!(ran.stderr.contains("`stock` is a function of the Rust crate"), "{}", ran.stderr);
    }
}

#[test]
fn a_wrong_declaration_is_refused() {
    let opaque =
        "- record: Db\n  rust: crate::Db\n- function: f() -> Db\n  do:\n    - return: Db()\n";
    for (source, expected) in [
        ("- record: A\n  fields:\n    - n: u32\n", "`rust:`"),
        ("- record: A\n  rust: shop::crate::A\n", "`crate` cannot stand here"),
        ("- record: A\n  rust: crate::A<u8>\n", "a.yap:2:17"),
        ("- function: f(n)\n  rust: crate::f\n", "needs a type"),
        ("- function: f()\n  rust: crate::f\n  do:\n    - return: 1\n", "declares no result"),
        (opaque, "YAP cannot make one"),
    ] {
        let ran = Folder::with("a.yap", source).yap2rs("--lib a.yap");
        assert!(ran.status == Some(1) && ran.stderr.contains(expected), "{}", ran.stderr);
    }
}

#[test]
fn formatting_keeps_the_paths() {
    let source = include_str!("../macros/host/shop.yap");
    assert_eq!(run(&mut Folder::new().command("fmt -"), source.as_bytes()).stdout, source);
}
