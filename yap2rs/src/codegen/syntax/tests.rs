//! `syn` is the reference. `prettyplease` adds parentheses wherever a tree needs them, so a wrong
//! precedence shows in the text too.

use proc_macro2::TokenStream;

/// Returns whether the text is Rust at all. If it is not, there is nothing to compare.
fn compare_with_syn(text: &str) -> bool {
    let tokens: TokenStream = text.parse().unwrap();
    let Ok(expected) = syn::parse2(tokens.clone()) else { return false };
    let built = super::file(tokens).unwrap_or_else(|error| panic!("{text}: {error}"));
    assert_eq!(prettyplease::unparse(&built), prettyplease::unparse(&expected), "{text}");
    true
}

#[test]
fn every_pair_of_operators_groups_as_in_syn() {
    let operators = "|| && == != <= >= < > + - * / % & | ^ << >> = += ..";
    let mut compared = 0;
    for first in operators.split(' ') {
        for second in operators.split(' ') {
            let text = format!("fn f() {{ a {first} b.c(1) {second} d::e(2.5, g); }}");
            compared += usize::from(compare_with_syn(&text));
        }
    }
    assert!(compared > 400, "{compared}");
}

#[test]
fn every_expression_is_built_as_in_syn_wherever_it_stands() {
    let expressions = [
        "1",
        "-1",
        "true",
        "r#if",
        "\"text\".len()",
        "self.a.b().c",
        "a.0",
        "f()()",
        "f(a, )",
        "f(a < b, c > d)",
        "f(|a, b| a, &c)",
        "f::<A, B>(c)",
        "a.b::<C>()",
        "a[0]?",
        "a != (b)",
        "!(a)",
        "(a + b) * c",
        "a as u8",
        "format!(\"{}\", a)",
        "format!(\"a\").len()",
        "a::b!(c)",
        "vec![a]",
        "match a { _ => b }",
        "if a { b } else { c }",
    ];
    let places = [
        "@",
        "@; a",
        "let a = @;",
        "let mut a = @;",
        "let _ = @;",
        "let a: T = @;",
        "a.b = @;",
        "f(1, @);",
        "return (@);",
        "if @ { a; } b;",
        "if a { @ } else if @ { @; } else { @ } *b = 1;",
        "if a { b } else { @ }.c();",
        "if let Some(a) = @ { b; }",
        "while @ { a; } let b = 1;",
    ];
    for place in places {
        for expression in expressions {
            let text = format!("#[inline] pub fn f() {{ {} }}", place.replace('@', expression));
            assert!(compare_with_syn(&text), "{text}");
        }
    }
}

#[test]
fn other_items_are_left_to_syn() {
    for text in ["struct A { f: fn() }", "fn a() {} fn b() {}", "use a; fn b() {}", "impl A {}"] {
        assert!(compare_with_syn(text), "{text}");
    }
}
