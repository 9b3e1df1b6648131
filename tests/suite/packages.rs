//! The packaged crates must hold every file that they refer to.

use crate::support::{root, run};
use std::fs;
use std::path::{Component, Path, PathBuf};
use std::process::Command;

/// The paths that a Markdown file links to, or that a Rust file includes.
fn references<'a>(file: &Path, text: &'a str) -> Vec<&'a str> {
    let between = |open: &'static str, close: char| {
        text.split(open).skip(1).filter_map(move |rest| rest.split(close).next())
    };
    if file.extension().is_some_and(|extension| extension == "md") {
        let targets = between("](", ')').filter_map(|link| link.split('#').next());
        return targets.filter(|path| !path.is_empty() && !path.contains("://")).collect();
    }
    between("include_str!(\"", '"').collect()
}

/// The Markdown files that a text mentions, in a link or not.
fn pages(text: &str) -> impl Iterator<Item = &str> {
    let is_in_path = |c: char| c.is_ascii_alphanumeric() || "./-_".contains(c);
    let words = text.split(move |c| !is_in_path(c)).map(|word| word.trim_end_matches('.'));
    words.filter(|word| word.ends_with(".md")).map(|word| word.trim_start_matches('/'))
}

/// The path from the package's root, unless it leads outside.
fn resolve(folder: &Path, path: &str) -> Option<PathBuf> {
    let mut resolved = folder.to_owned();
    for component in Path::new(path).components() {
        match component {
            Component::ParentDir => resolved.pop().then_some(())?,
            other => resolved.push(other),
        }
    }
    Some(resolved)
}

#[test]
fn every_reference_in_a_package_resolves_inside_it() {
    for package in ["yap2rs", "yap-macro"] {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args(["package", "--list", "--offline", "--allow-dirty", "-p", package]);
        let listed = run(cargo.current_dir(root()), b"");
        let files: Vec<&Path> = listed.stdout.lines().map(Path::new).collect();
        assert!(files.contains(&Path::new("README.md")), "{listed:?}");
        let holds = |folder: &Path, path: &str| {
            resolve(folder, path)
                .is_some_and(|path| files.iter().any(|file| file.starts_with(&path)))
        };
        let is_text =
            |file: &&&Path| file.extension().is_some_and(|ext| ext == "md" || ext == "rs");
        for file in files.iter().filter(is_text) {
            let text = fs::read_to_string(root().join(package).join(file))
                .unwrap_or_else(|cause| panic!("{package} needs its own {file:?}: {cause}"));
            let folder = file.parent().unwrap();
            for path in references(file, &text) {
                assert!(holds(folder, path), "{file:?} in {package} refers to {path}");
            }
            for page in pages(&text) {
                let is_held = holds(folder, page) || holds(Path::new(""), page);
                assert!(is_held, "{file:?} in {package} mentions {page}");
            }
        }
    }
}
