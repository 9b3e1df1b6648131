//! Checks that the package whose build script is running has the crates that its YAP needs.

use crate::crates::{self, Crates};
use std::path::Path;
use toml::de::{DeTable, DeValue};

/// The error, if the manifest can be read and lacks a crate.
pub fn missing_crates(needed: &Crates) -> Option<String> {
    let folder = std::env::var_os("CARGO_MANIFEST_DIR").filter(|_| !needed.is_empty())?;
    let text = std::fs::read_to_string(Path::new(&folder).join("Cargo.toml")).ok()?;
    let manifest = DeTable::parse(&text).ok()?.into_inner();
    let platforms = table(&manifest, "target").into_iter().flat_map(DeTable::values);
    let scopes = platforms.filter_map(|platform| platform.get_ref().as_table()).chain([&manifest]);
    // The output may be included by tests alone.
    let tables =
        scopes.flat_map(|scope| ["dependencies", "dev-dependencies"].map(|key| table(scope, key)));
    let names: Vec<String> = tables
        .flatten()
        .flat_map(DeTable::keys)
        .map(|name| name.get_ref().replace('-', "_"))
        .collect();
    crates::missing(needed, "cargo add", |wanted| names.iter().any(|name| name == wanted))
}

fn table<'t, 'a>(parent: &'t DeTable<'a>, key: &str) -> Option<&'t DeTable<'a>> {
    parent.get(key).map(toml::Spanned::get_ref).and_then(DeValue::as_table)
}
