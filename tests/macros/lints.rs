//! The macros never trouble their host's clippy run, and build under its `forbid`.

use crate::programs::{cargo_on_host, programs};
use std::fmt::Write;
use std::path::Path;

const RULES: (&str, &str) = ("rules.yap", include_str!("../lints/disliked.yap"));

const FORBID: &str = "
#![forbid(warnings, unused, unused_assignments, dead_code)]
#![forbid(clippy::all, clippy::pedantic, clippy::nursery)]
#![forbid(clippy::eq_op, clippy::float_cmp, clippy::unwrap_used, clippy::panic)]
";

/// Uses every kind of export, and both inline macros.
const HOST: &str = r#"
pub mod rules {
    yap_macro::include_yap!("rules.yap");
}

pub const SIZED: [f64; 2] = [rules::PI; if rules::ALWAYS { 2 } else { 0 }];

#[must_use]
#[inline]
pub fn call(radius: f64, words: &[&str]) -> impl Sized {
    let is_same: bool = yap_macro::yap! {
        - use:
          - radius: float
          - words: [string]
        - return: radius == radius and radius * 3.14 + 1.0 != 0.1 and len(words) / 2 == 0
    };
    let failure = yap_macro::try_yap! { - print: [1, "a"][2] };
    let value = rules::either(&rules::Value::from("a"), &rules::NAMES);
    (is_same, failure.is_ok(), value, rules::area(radius), rules::run())
}
"#;

fn assert_clean(command: &str, name: &str, files: &[(&str, &str)]) {
    let output = cargo_on_host(command, name, files).0;
    let stderr = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success() && !stderr.contains("warning"), "{stderr}");
}

#[test]
fn a_host_can_forbid_lints() {
    let lib = format!("{FORBID}{HOST}");
    let files = [RULES, ("src/lib.rs", &lib)];
    assert_clean("build", "forbids", &files);
    // Eight parameters need an `allow`, which is a warning under the `forbid` of its group.
    let output = cargo_on_host("clippy", "forbids", &files).0;
    let stderr = String::from_utf8_lossy(&output.stderr);
    let mut complaints = stderr.lines().filter(|line| line.starts_with("src/lib.rs"));
    assert!(output.status.success(), "{stderr}");
    assert!(complaints.all(|line| line.contains("allow(clippy::too_many_arguments)")), "{stderr}");
}

#[test]
fn a_host_can_deny_every_group_of_clippys() {
    let mut lib = "//! A host.
        #![deny(warnings, clippy::all, clippy::pedantic, clippy::nursery, clippy::restriction)]
        #![expect(clippy::blanket_clippy_restriction_lints, reason = \"all are wanted\")]
        #![expect(deprecated, reason = \"some of the programs have YAP warnings\")]
        #![expect(clippy::implicit_return, reason = \"the host's own code has one\")]"
        .to_owned();
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
    // The top level is exported as `run`, so a file with a function of that name cannot be included.
    let has_run = |path: &Path| {
        String::from_utf8_lossy(&std::fs::read(path).unwrap()).contains("function: run(")
    };
    for (index, path) in programs(root).iter().filter(|path| !has_run(path)).enumerate() {
        writeln!(lib, "pub mod program_{index} {{ yap_macro::include_yap!({path:?}); }}").unwrap();
    }
    lib += HOST;
    // Clippy sees the expression of a constant, and `restriction` objects to any division.
    let rules = RULES.1.replace("7 / 2", "7 - 4");
    assert_clean("clippy", "denies", &[(RULES.0, &rules), ("src/lib.rs", &lib)]);
}

/// Only the rules read the fields and call the function, and clippy must not call them unused.
#[test]
fn what_only_the_rules_use_counts_as_used() {
    let main = r#"
        #![deny(warnings, clippy::pedantic, clippy::nursery)]
        mod shop {
            pub enum Tier { Basic, Gold { percent: u8 } }
            pub struct Order { pub product: String, pub box_counts: Vec<u32>, pub tier: Tier }
            pub fn unit_price(product: &str) -> Result<u32, std::num::ParseIntError> {
                product.parse()
            }
        }
        mod rules {
            yap_macro::include_yap!("quote.yap");
        }
        fn main() {
            for tier in [shop::Tier::Basic, shop::Tier::Gold { percent: 1 }] {
                let order = shop::Order { product: String::new(), box_counts: vec![], tier };
                assert!(rules::quote(&order).is_err());
            }
        }"#;
    let rules = ("quote.yap", include_str!("../guide/doc/quote.yap"));
    assert_clean("clippy", "private", &[rules, ("src/main.rs", main)]);
}

/// `cargo clippy` builds a build script with clippy, and then runs it.
#[test]
fn code_that_clippy_builds_still_runs() {
    let script = r#"
        #![deny(warnings)]
        #![warn(clippy::pedantic, clippy::nursery, clippy::integer_division)]
        #![forbid(clippy::unwrap_used)]
        mod rules {
            yap_macro::include_yap!("rules.yap");
        }
        fn main() {
            assert_eq!(rules::depth(2), Ok(5));
            assert_eq!(format!("{:?}", rules::area(-1.0)), "Ok(6.28)");
            assert_eq!(yap_macro::yap! { - return: len("abcd") / 2 }, 2);
        }"#;
    assert_clean("clippy", "build-script", &[RULES, ("src/lib.rs", ""), ("build.rs", script)]);
}
