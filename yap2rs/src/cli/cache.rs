//! The cache of executables behind `run`.
//!
//! The main file, the options and the tools give a key. Under it is a list of the files that were
//! imported, and the executable is kept under a hash of the key and of those files as they are now.
//! Entries arrive by renaming, so concurrent runs see each one whole or not at all. Whatever goes
//! wrong here only means that the program is built again.

use super::native::Built;
use super::output;
use crate::pipeline::{Input, Settings};
use crate::{disk, source};
use sha2::{Digest, Sha256};
use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

/// An entry older than this is removed when another is stored.
const LIFETIME: Duration = Duration::from_secs(30 * 24 * 60 * 60);

pub struct Cache {
    folder: PathBuf,
    key: String,
    /// The folder of the main file, to which the listed imports are relative.
    base: PathBuf,
}

impl Cache {
    pub fn open(input: &Input, settings: &Settings, rustc: &Path) -> Option<Self> {
        let chosen = std::env::var_os("YAP2RS_CACHE_DIR").filter(|folder| !folder.is_empty());
        let folder =
            chosen.map(PathBuf::from).or_else(|| Some(dirs::cache_dir()?.join("yap2rs")))?;
        // Asking rustc for its version would take longer than all the rest, so its files stand for it.
        let rustup = std::env::var_os("RUSTUP_HOME")
            .map(PathBuf::from)
            .or_else(|| Some(dirs::home_dir()?.join(".rustup")))
            .unwrap_or_default();
        let tools = [
            std::env::current_exe().ok()?,
            rustc.to_owned(),
            rustup.join("settings.toml"),
            rustup.join("toolchains"),
        ];
        let stamps = tools.map(|path| {
            (fs::metadata(&path).map(|file| (file.len(), file.modified().ok())).ok(), path)
        });
        let Settings { language, overflow, defer_errors, deny_warnings, .. } = settings;
        // The paths of linked units are not relative to the main file, so they go in the key whole.
        let base = std::env::current_dir()
            .ok()
            .map(|folder| folder.join(&input.path))
            .filter(|_| !input.linked.is_empty());
        let versions = (env!("CARGO_PKG_VERSION"), stamps, std::env::var_os("RUSTUP_TOOLCHAIN"));
        let context = format!(
            "{:?}",
            (
                versions,
                language.name,
                overflow,
                defer_errors,
                deny_warnings,
                &input.name,
                &input.linked,
                base
            )
        );
        Some(Self {
            folder,
            key: hash([context.as_bytes(), &input.bytes]),
            base: input.path.parent()?.to_owned(),
        })
    }

    /// The executable, and whether its source has warnings.
    pub fn find(&self) -> Option<(PathBuf, bool)> {
        let imports: Vec<PathBuf> = serde_json::from_slice(&fs::read(self.list()).ok()?).ok()?;
        let read = |path: PathBuf| {
            let decoded = source::decode(disk::read_file(&self.base.join(&path)).ok()?);
            decoded.fault.is_none().then_some((path, decoded.text))
        };
        let imports: Vec<_> = imports.into_iter().map(read).collect::<Option<_>>()?;
        [false, true]
            .map(|has_warnings| (self.executable(&imports, has_warnings), has_warnings))
            .into_iter()
            .find(|(path, _)| path.is_file())
    }

    pub fn store(&self, built: &Built) -> Option<PathBuf> {
        let mut builder = fs::DirBuilder::new();
        #[cfg(unix)]
        std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
        builder.recursive(true).create(&self.folder).ok()?;
        self.sweep();
        let relative = |(path, text): &(PathBuf, String)| {
            (
                path.strip_prefix(&self.base)
                    .map(Path::to_owned)
                    .or_else(|_| std::path::absolute(path))
                    .unwrap_or_default(),
                text.clone(),
            )
        };
        let imports: Vec<_> = built.sources[1..].iter().map(relative).collect();
        let executable = self.executable(&imports, built.has_warnings);
        output::to_file(&executable, &fs::read(&built.path).ok()?, true).ok()?;
        let paths: Vec<&PathBuf> = imports.iter().map(|(path, _)| path).collect();
        output::to_file(&self.list(), &serde_json::to_vec(&paths).ok()?, false).ok()?;
        Some(executable)
    }

    fn list(&self) -> PathBuf {
        self.folder.join(&self.key).with_extension("imports")
    }

    fn executable(&self, imports: &[(PathBuf, String)], has_warnings: bool) -> PathBuf {
        let files = imports
            .iter()
            .flat_map(|(path, text)| [path.as_os_str().as_encoded_bytes(), text.as_bytes()]);
        let name = hash([self.key.as_bytes(), &[u8::from(has_warnings)]].into_iter().chain(files));
        self.folder.join(name).with_extension(std::env::consts::EXE_EXTENSION)
    }

    fn sweep(&self) {
        for entry in fs::read_dir(&self.folder).into_iter().flatten().flatten() {
            let path = entry.path();
            let is_ours = path.file_stem().is_some_and(|stem| {
                stem.len() == 64 && stem.as_encoded_bytes().iter().all(u8::is_ascii_hexdigit)
            });
            let age = entry
                .metadata()
                .and_then(|file| file.modified())
                .ok()
                .and_then(|time| time.elapsed().ok());
            if is_ours && age.is_some_and(|age| age > LIFETIME) {
                fs::remove_file(path).ok();
            }
        }
    }
}

fn hash<'a>(parts: impl IntoIterator<Item = &'a [u8]>) -> String {
    let add = |hasher: Sha256, part: &[u8]| {
        hasher.chain_update(part.len().to_le_bytes()).chain_update(part)
    };
    parts
        .into_iter()
        .fold(Sha256::new(), add)
        .finalize()
        .iter()
        .map(|byte| format!("{byte:02x}"))
        .collect()
}
