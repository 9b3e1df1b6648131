//! `yap2rs FILE --cargo DIR`: writes a whole Cargo package.

use super::native::Translation;
use super::translate::is_generated;
use super::{Failure, Invocation, Outcome, cargo, output};
use crate::crates::Crates;
use crate::disk::{Disk, FileKind};
use crate::pipeline::GENERATED_MARK;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

impl Invocation<'_> {
    pub(super) fn write_package(&self, units: &[PathBuf], folder: &Path, force: bool) -> Outcome {
        let (input, settings) = self.open_units(units)?;
        let Translation { generated, sources, .. } = self.generate(input, &settings, &Disk)?;
        let (manifest, lock) = (folder.join("Cargo.toml"), folder.join("Cargo.lock"));
        let code = folder.join(if self.options.lib { "src/lib.rs" } else { "src/main.rs" });
        let sources = || sources.iter().map(PathBuf::as_path);
        output::check_overwrite(&manifest, sources(), is_our_manifest, force)?;
        output::check_overwrite(&code, sources(), is_generated, force)?;

        fs::create_dir_all(folder.join("src"))
            .map_err(|cause| Failure::io("create", folder, &cause))?;
        output::to_file(&code, generated.rust.as_bytes(), FileKind::Text)?;
        let text = manifest_text(&package_name(&units[0]), &generated.crates);
        output::to_file(&manifest, text.as_bytes(), FileKind::Text)?;
        // Cargo starts from these versions, and drops the entries that the package does not need.
        if !generated.crates.is_empty() && !lock.exists() {
            output::to_file(&lock, cargo::LOCK.as_bytes(), FileKind::Text)?;
        }
        Ok(())
    }
}

fn manifest_mark() -> String {
    GENERATED_MARK.replace("//", "#")
}

fn is_our_manifest(file: File) -> io::Result<bool> {
    let mut start = Vec::new();
    file.take(manifest_mark().len() as u64).read_to_end(&mut start)?;
    Ok(start == manifest_mark().as_bytes())
}

fn manifest_text(name: &str, crates: &Crates) -> String {
    let dependencies: String = crates.iter().map(|needed| needed.dependency() + "\n").collect();
    format!(
        "{}\n\n[package]\nname = \"{name}\"\nversion = \"0.1.0\"\nedition = \"2024\"\n\n\
         [dependencies]\n{dependencies}\n\
         # Remove this to make the package a member of a workspace around it.\n[workspace]\n",
        manifest_mark()
    )
}

/// The file's name, made into one that cargo takes and that no dependency has.
fn package_name(source: &Path) -> String {
    let stem = source.file_stem().unwrap_or_default().to_string_lossy().to_lowercase();
    let words: Vec<&str> =
        stem.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty()).collect();
    let name = words.join("_");
    let reserved = ["build", "deps", "examples", "incremental", "test", "std", "core", "alloc"];
    let is_taken = reserved.contains(&&*name)
        || cargo::LOCK.contains(&format!("name = \"{name}\""))
        || syn::parse_str::<syn::Ident>(&name).is_err();
    if is_taken { format!("yap_{name}").trim_end_matches('_').to_owned() } else { name }
}
