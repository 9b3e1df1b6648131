//! The library, and the Rust that `--lib` makes.

use crate::support::{Folder, run};
use std::io;
use std::process::Command;
use yap2rs::{Compiler, Severity};

#[test]
fn imports_come_through_the_reader() {
    let read = |path: &std::path::Path| match path.to_str().unwrap() {
        "rules/rate.yap" => Ok(b"- set:\n  - rate: nope\n".to_vec()),
        _ => Err(io::ErrorKind::NotFound.into()),
    };
    let error = Compiler::new()
        .compile_with("app/main.yap", "- import: \"../rules/rate.yap\"\n- print: 1 + 2 * 3", read)
        .unwrap_err();
    let found: Vec<_> = error
        .diagnostics()
        .iter()
        .map(|found| {
            (found.severity(), found.code(), found.path().ends_with("rate.yap"), found.line())
        })
        .collect();
    assert_eq!(
        found,
        [(Severity::Warning, "W0001", false, 2), (Severity::Error, "E0018", true, 2)]
    );
    assert!(
        Compiler::new()
            .compile("main.yap", "- import: \"x.yap\"")
            .unwrap_err()
            .to_string()
            .contains("cannot import `x.yap`")
    );
}

const LIBRARY: &str = r#"- set:
  - rate: 10 * 2
  - label: "a" + "b"
  - sizes: [1, 2]
  - stock: {"tea": 3}
- print: "ran"
// Adds the rate.
// - even to nothing
// ```
- function: match(n: int) -> int
  do:
    - return: n + rate
- function: grown(xs: [string], prices: {string: float})
  do:
    - call: push(xs, str(prices.tea))
    - return: xs
- function: person(name: string)
  do:
    - return: {"name": name}
- function: either(v: any)
  do:
    - return: [v, 1.5]
- function: depth(n: int) -> int
  do:
    - if: n == 0
      then:
        - return: 0
    - return: depth(n - 1) + 1
"#;

const HOST: &str = r#"
#![deny(missing_docs)]
//! A host.
use std::collections::BTreeMap;

/// The rules.
pub mod rules {
    include!("rules.rs");
}

fn main() -> Result<(), Box<dyn std::error::Error + Send + Sync>> {
    const CONSTANTS: (i64, &str, &[i64]) = (rules::RATE, rules::LABEL, rules::SIZES);
    rules::run()?;
    let person: BTreeMap<String, String> = rules::person("Ada")?;
    let grown: Vec<String> = rules::grown(&["x".into()], &BTreeMap::from([("tea".into(), 2.0)]))?;
    println!("{CONSTANTS:?} {} {} {person:?} {grown:?}", rules::STOCK["tea"], rules::r#match(1)?);
    println!("{:?}", rules::either(&rules::Value::from("a"))?);
    let small = || std::thread::Builder::new().stack_size(1 << 18);
    let threads = [100_000, 100_000, -1].map(|n| small().spawn(move || rules::depth(n)));
    for thread in threads {
        println!("{:?}", thread?.join().unwrap().map_err(|error| error.to_string()));
    }
    Ok(())
}
"#;

#[test]
fn a_library_is_called_like_any_rust() {
    let folder = Folder::with("rules.yap", LIBRARY);
    folder.write("host.rs", HOST);
    assert_eq!(folder.yap2rs("--lib rules.yap").stderr, "");
    assert!(folder.read("rules.rs").contains("/// Adds the rate.\n"));
    let built = run(
        Command::new("clippy-driver")
            .args(["--edition=2021", "-Dwarnings", "host.rs"])
            .current_dir(folder.path("")),
        b"",
    );
    assert_eq!(built.stderr, "");
    let expected = "ran\n(20, \"ab\", [1, 2]) 3 21 {\"name\": \"Ada\"} [\"x\", \"2.0\"]\n[\"a\", 1.5]\nOk(100000)\nOk(100000)\n\
                    Err(\"rules.yap:28:15: stack overflow\")\n";
    assert_eq!(run(&mut Command::new(folder.path("host")), b"").stdout, expected);
}
