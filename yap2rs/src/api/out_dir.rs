//! Writes a build script's outputs into `OUT_DIR`, so that none silently replaces another.

use crate::disk::{self, FileKind};
use crate::pipeline::Settings;
use std::collections::BTreeMap;
use std::path::{Component, Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::{env, fs, io};

/// The origin of each output of this process, by its canonical path.
///
/// It is a static because a script may use several compilers. It is not kept in `OUT_DIR` because
/// the next run of the script is free to replace anything, as it must when a source has moved.
static WRITTEN: Mutex<BTreeMap<PathBuf, Origin>> = Mutex::new(BTreeMap::new());

struct Origin {
    /// The path as the script gave it, for messages.
    source: PathBuf,
    canonical_source: PathBuf,
    /// The settings as text, which is only compared.
    settings: String,
}

/// The path of the output with this name.
pub fn target(name: &Path) -> io::Result<PathBuf> {
    let folder = env::var_os("OUT_DIR")
        .ok_or_else(|| io::Error::other("OUT_DIR is not set; call this from build.rs"))?;
    let stays_inside = |part| matches!(part, Component::Normal(_) | Component::CurDir);
    if name.file_name().is_none() || !name.components().all(stays_inside) {
        let name = name.display();
        return Err(io::Error::other(format!("`{name}` does not name a file inside OUT_DIR")));
    }
    Ok(Path::new(&folder).join(name))
}

/// Writes the Rust that `source` gave, unless another output of this process would be lost.
pub fn write(target: &Path, rust: &str, source: &Path, settings: &Settings) -> io::Result<()> {
    let origin = Origin {
        source: source.to_owned(),
        canonical_source: source.canonicalize().unwrap_or_else(|_| source.to_owned()),
        settings: format!("{settings:?}"),
    };
    let mut written = WRITTEN.lock().unwrap_or_else(PoisonError::into_inner);
    // An output that the script has moved away has no canonical path, and its name is free again.
    if let Some(earlier) = target.canonicalize().ok().and_then(|target| written.get(&target)) {
        let (first, second) = (earlier.source.display(), source.display());
        if earlier.canonical_source != origin.canonical_source {
            return Err(clash(&format!("both `{first}` and `{second}`")));
        }
        if earlier.settings != origin.settings && fs::read(target)? != rust.as_bytes() {
            return Err(clash(&format!("`{second}` under two sets of options")));
        }
    }
    if let Some(folder) = target.parent() {
        fs::create_dir_all(folder)?;
    }
    disk::write(target, rust.as_bytes(), FileKind::Text)?;
    written.insert(target.canonicalize()?, origin);
    Ok(())
}

fn clash(origins: &str) -> io::Error {
    io::Error::other(format!(
        "it would be the output of {origins}; give each its own name with `Compiler::build_as`"
    ))
}
