use crate::{INDEX, Result, generate, read_from_library};

#[test]
fn the_index_is_fresh() {
    let fresh = generate(&read_from_library).unwrap();
    assert!(
        read_from_library(INDEX) == Some(fresh),
        "the index of the run-time library is stale: renew it with `cargo run -p runtime-index`"
    );
}

/// The index of a library of the two files `a.rs` and `b.rs`.
fn index_of(a: &str, b: &str) -> Result<String> {
    generate(&|path| match path {
        "mod.rs" => Some("mod a;\nmod b;".to_owned()),
        "a.rs" => Some(a.to_owned()),
        "b.rs" => Some(b.to_owned()),
        _ => None,
    })
}

/// What the function `f` of `b.rs` refers to, when `a.rs` has names that `std` has too.
fn uses_of_f(b: &str) -> String {
    let a = "pub const MAX: u8 = 1;\npub fn row() {}\npub struct Stack;\n\
        impl Stack {\npub fn len(&self) {}\n}";
    let index = index_of(a, b).unwrap();
    let entry = index.lines().find(|line| line.contains("Named(\"f\")")).unwrap();
    entry.split('"').nth(3).unwrap().to_owned()
}

#[test]
fn names_are_resolved_by_scope() {
    for (function, uses) in [
        ("fn f() { each(row); }", "row"),
        ("fn f(row: fn()) { row(); }", ""),
        ("fn f() { let row = row(); }", "row"),
        ("fn f() { if let Some(row) = g() { row } else { 0 } }", ""),
        ("fn f() { g(|row| row); row() }", "row"),
        ("fn f() { matches!(g(), Some(row) if row > MAX) }", "MAX"),
        ("fn f() { format!(\"{MAX} {{row}}\") }", "MAX"),
    ] {
        assert_eq!(
            uses_of_f(&format!("use super::a::{{MAX, row}};\n{function}")),
            uses,
            "{function}"
        );
    }
}

#[test]
fn methods_are_resolved_by_receiver() {
    for (function, uses) in [
        ("fn f(s: &Stack) { s.len() }", "Stack Stack::len"),
        ("fn f() { each(Stack::len) }", "Stack Stack::len"),
        ("fn f(s: &str) { s.len() }", ""),
        ("fn f() { g().len() }", "Stack::len"),
        ("fn f() { g().len(1) }", ""),
    ] {
        assert_eq!(uses_of_f(&format!("use super::a::Stack;\n{function}")), uses, "{function}");
    }
    assert_eq!(uses_of_f("fn f() { g().len() }"), "");
}

#[test]
fn a_trait_of_std_is_imported_for_its_methods() {
    let imports = "use std::{fmt, io::{self, Write}};\n";
    assert_eq!(uses_of_f(&format!("{imports}fn f() {{ io::stdout().flush() }}")), "Write io");
    assert_eq!(uses_of_f(&format!("{imports}fn f() -> fmt::Result {{ g() }}")), "fmt");
}

#[test]
fn a_macro_call_waits_for_the_trait_that_it_implements() {
    let b = "use super::a::Size;
        macro_rules! tuple {
            ($($T:ident $index:tt),+) => {
                impl<$($T: Size),+> Size for ($($T,)+) {
                    fn size(&self) -> usize { 0 $(+ self.$index.size())+ }
                }
            };
        }
        tuple!(A 0, B 1);
        impl<T: Size> Size for Box<T> {}";
    let index = index_of("pub trait Size {\nfn size(&self) -> usize;\n}", b).unwrap();
    for expected in [
        r#"Named("tuple!"), lines: 1..8, uses: "Size""#,
        r#"Member { name: "Size::size", lines: 4..5, uses: "Size::size" }"#,
        r#"TraitImpl("Size"), lines: 8..9, uses: "tuple!""#,
        r#"TraitImpl("Size"), lines: 9..10, uses: "Size""#,
    ] {
        assert!(index.contains(expected), "{expected} is not in {index}");
    }
}

#[test]
fn what_cannot_be_copied_into_one_module_is_refused() {
    for (a, b, message) in [
        ("fn f() {}", "fn f() {}", "b.rs:1: `f` is also defined in a.rs"),
        ("", "use super::a::*;", "b.rs:1: import each item by its own name"),
        ("", "fn f() {} fn g() {}", "b.rs:1: this must not share a line with other code"),
        (
            "use std::io::Write;",
            "use std::fmt::Write;",
            "b.rs:1: another file takes `Write` with `use std::io::Write;`",
        ),
    ] {
        assert_eq!(index_of(a, b), Err(message.to_owned()));
    }
}
