//! The macros, from a user's crate.

#![forbid(unused)]

#[path = "../suite/crates/dependencies.rs"]
mod crates;
mod host;
mod library;
mod lints;
mod programs;
mod quiet;

use std::collections::BTreeMap;
use yap_macro::{try_yap, yap};

#[test]
fn compile_errors_underline_their_tokens() {
    trybuild::TestCases::new().compile_fail("../tests/ui/*.rs");
}

#[test]
fn variables_of_every_fitting_type_are_borrowed() {
    let (owned, slice, number) = (String::from("a"), "b", &2);
    let (list, array, texts) = (vec![1.5], &&[true], vec![owned.clone()]);
    let (words, grid, map) = (["c"], [vec![1]], BTreeMap::from([("k".to_owned(), 3)]));
    let shown: String = yap! {
        - use:
          - owned: string
          - slice: string
          - number: int
          - list: [float]
          - array: [bool]
          - texts: [string]
          - words: [string]
          - grid: [[int]]
          - map: {string: int}
        - call: push(list, 3.14)
        - return: str([owned, slice, number, list, array, texts, words, grid, map])
    };
    assert_eq!(shown, r#"["a", "b", 2, [1.5, 3.14], [true], ["a"], ["c"], [[1]], {"k": 3}]"#);
    assert_eq!((owned, list, texts.len()), ("a".to_owned(), vec![1.5], 1));
}

#[test]
fn an_error_names_its_place_in_the_rust_file() {
    let line = line!() + 3;
    let result: Result<i64, _> = try_yap! {
        - set:
          - share: 10 / len("")
        - return: share
    };
    assert_eq!(result.unwrap_err().to_string(), format!("{}:{line}:23: division by zero", file!()));
    let result = try_yap!(
        r#"
        - print: [][0]
        "#
    );
    assert!(result.unwrap_err().to_string().starts_with(&format!(
        "{}:{}:18: index 0",
        file!(),
        line + 6
    )));
}

#[test]
#[should_panic(expected = "no good")]
fn yap_panics_on_an_error() {
    yap! { - call: fail("no good") }
}

#[test]
fn recursion_spares_a_small_stack() {
    let depth = |n: i64| {
        try_yap! {
            - use:
              - n: int
            - function: depth(n)
              do:
                - if: n == 0
                  then:
                    - return: 0
                - return: depth(n - 1) + 1
            - return: depth(n)
        }
        .ok()
    };
    let thread =
        std::thread::Builder::new().stack_size(1 << 18).spawn(move || [depth(100_000), depth(-1)]);
    assert_eq!(thread.unwrap().join().unwrap(), [Some(100_000), None]);
}

#[test]
#[expect(deprecated, reason = "a plain string has `\\n`")]
fn comments_of_every_kind_leave_the_layout_alone() {
    let text: String = yap! {
        //! inner
        - set:
          // nothing
        - set:
      /// outer
          - text: "a\n" // three characters
        - return: text
    };
    assert_eq!(text, r"a\n");
}

#[test]
#[rustfmt::skip]
fn hard_tabs_keep_the_nesting() {
	let n: i64 = yap! {
		- if: False
		  then:
			- return: 1
		- return: 2
	};
	assert_eq!(n, 2);
}

#[test]
fn tokens_can_be_forwarded() {
    macro_rules! whole {
        ($($token:tt)*) => { yap! { $($token)* } };
    }
    macro_rules! double {
        ($name:ident, $value:expr) => {
            yap! {
                - set:
                  - $name: 2 * $value
                - return: $name
            }
        };
    }
    let first: i64 = whole! {
        - if: 1 <= 2
          then:
            - return: 7
        - return: 8
    };
    assert_eq!((first, double!(total, 1 + 2)), (7, 6));
}

#[no_implicit_prelude]
mod hostile {
    macro_rules! vec {
        () => {
            0
        };
    }
    macro_rules! format {
        () => {
            0
        };
    }
    pub struct Vec;
    pub struct Ok;
    pub mod std {}
    pub const X: u8 = vec![] + format!();

    pub fn run(_: Vec, _: Ok) -> [::std::string::String; 2] {
        [
            ::yap_macro::yap! {
                - set:
                  - X: [{"a": 1}]
                - return: $"{X} {X == X}"
            },
            ::yap_macro::yap! { - return: "again" },
        ]
    }
}

#[test]
fn the_callers_names_do_not_reach_in() {
    assert_eq!(
        (hostile::run(hostile::Vec, hostile::Ok), hostile::X),
        ([r#"[{"a": 1}] true"#, "again"].map(String::from), 0)
    );
}

#[test]
#[expect(deprecated, reason = "the chain mixes operators")]
fn tokens_far_along_a_line_keep_their_spacing_and_columns() {
    let share: Result<i64, _> = try_yap! {
        - return: len("éééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééééé") + len($"{1 + 1}") / (len([-1,	2 <= 3]) - 2)
    };
    let source = include_str!("main.rs").lines().nth(line!() as usize - 3).unwrap();
    let column = source.chars().position(|c| c == '/').unwrap() + 1;
    let error = share.unwrap_err().to_string();
    assert!(error.ends_with(&format!(":{column}: division by zero")), "{error}");
}
