//! The crates that generated code may need, and what a user must do to have them.

use std::collections::BTreeSet;

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Crate {
    pub name: &'static str,
    /// The version that `run` and `build` use. Later ones that are compatible with it also serve.
    pub version: &'static str,
    /// The features that the code needs, if it needs fewer than the default ones.
    pub features: Option<&'static [&'static str]>,
}

pub static CRATES: [Crate; 6] = [
    Crate { name: "csv", version: "1.4.0", features: None },
    Crate {
        name: "jiff",
        version: "1.1.1",
        features: Some(&["std", "tz-system", "tzdb-zoneinfo", "tzdb-bundle-platform"]),
    },
    Crate { name: "regex", version: "1.13.2", features: None },
    Crate { name: "rust_decimal", version: "1.43.0", features: Some(&["std"]) },
    // `serde_json` is driven through its traits.
    Crate { name: "serde", version: "1.0.230", features: None },
    Crate { name: "serde_json", version: "1.0.157", features: None },
];

/// The crates that one program needs.
pub type Crates = BTreeSet<&'static Crate>;

impl Crate {
    /// The crate in which a path such as `jiff::civil::Date` starts, unless that is `std`.
    pub fn of_path(path: &str) -> Option<&'static Self> {
        CRATES.iter().find(|known| path.split("::").next() == Some(known.name))
    }

    /// Its line under `[dependencies]`.
    pub fn dependency(&self) -> String {
        let Self { name, version, .. } = self;
        match self.features {
            None => format!("{name} = \"{version}\""),
            Some(features) => format!(
                "{name} = {{ version = \"{version}\", default-features = false, features = {features:?} }}"
            ),
        }
    }
}

/// The error for a host that lacks some of the crates, if it does. `command` adds a crate to it.
pub fn missing(needed: &Crates, command: &str, has: impl Fn(&str) -> bool) -> Option<String> {
    let names: Vec<&str> = needed.iter().map(|one| one.name).filter(|name| !has(name)).collect();
    let (noun, listed) =
        (if names.len() == 1 { "crate" } else { "crates" }, crate::hir::listed(&names));
    let command = format!("{command} {}", names.join(" "));
    (!names.is_empty()).then(|| {
        format!("this YAP needs the {noun} {listed}, which this package does not depend on\nhelp: run `{command}`")
    })
}
