//! The cache of executables behind `run`. It has two kinds of entry:
//!
//! ```text
//! hash(tools, options, main file and its path).json     a manifest
//! hash(tools, generated Rust)                           an executable
//! ```
//!
//! The first `run a.yap` generates Rust, calls rustc and stores both entries. The second finds the
//! manifest, reads the imports that it lists, and starts the executable that it names. If the file
//! has only been moved or copied, there is no manifest, but the same Rust finds the same
//! executable.
//!
//! A hit is right only if the key covers everything that the output depends on. The compiler does
//! no I/O except through its loader, so a manifest lists each path that the loader was asked for,
//! as it was spelled, with a hash of the results, failures included. [`fingerprint`] covers yap2rs
//! and the toolchain.
//!
//! Entries arrive by renaming, so concurrent runs see each one whole or not at all. If an entry
//! cannot be read or written, the program is simply built again.

use super::{fingerprint, rustc};
use crate::disk::{self, Disk, FileKind};
use crate::pipeline::{Input, Settings};
use crate::source::Loader;
use sha2::{Digest, Sha256};
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;
use std::{fs, io};

/// An entry older than this is removed when another is stored.
const LIFETIME: Duration = Duration::from_secs(30 * 24 * 60 * 60);

/// The cache, as one call of `run` sees it.
pub struct Cache {
    folder: PathBuf,
    /// A hash of yap2rs, the toolchain and its flags.
    tools: String,
    manifest: PathBuf,
}

/// The paths that were loaded, the hash of the results, the name of the executable, and whether the
/// source has warnings.
type Manifest = (Vec<PathBuf>, String, String, bool);

pub struct Hit {
    pub executable: PathBuf,
    pub has_warnings: bool,
}

impl Cache {
    pub fn open(input: &Input, settings: &Settings, rustc: &Path) -> Option<Self> {
        let folder = folder()?;
        let yap2rs = fingerprint::of_file(&std::env::current_exe().ok()?)?;
        let toolchain = fingerprint::of_toolchain(rustc);
        let versions = [env!("CARGO_PKG_VERSION"), &yap2rs, &toolchain];
        let tools = hash(versions.into_iter().chain(rustc::FLAGS).map(str::as_bytes));
        let Settings { language, target, overflow, defer_errors, deny_warnings, only_checks: _ } =
            settings;
        let options = (language.name, target, overflow, defer_errors, deny_warnings);
        let call = format!("{:?}", (options, &input.path, &input.linked));
        let key = hash([tools.as_bytes(), call.as_bytes(), &input.bytes]);
        Some(Self { manifest: folder.join(key).with_extension("json"), folder, tools })
    }

    /// Looks the program up by its source files, without compiling them.
    pub fn find(&self) -> Option<Hit> {
        let (paths, results_hash, name, has_warnings): Manifest =
            serde_json::from_slice(&fs::read(&self.manifest).ok()?).ok()?;
        let loader = RecordingLoader::default();
        for path in paths {
            loader.load(&path).ok();
        }
        let executable = self.executable(&name);
        (loader.results_hash() == results_hash && can_run(&executable))
            .then_some(Hit { executable, has_warnings })
    }

    /// Records that the files which `loader` read gave this Rust. Returns where its executable
    /// belongs, which may be there already.
    pub fn record(&self, loader: &RecordingLoader, rust: &str, has_warnings: bool) -> PathBuf {
        let name = hash([self.tools.as_bytes(), rust.as_bytes()]);
        let executable = self.executable(&name);
        self.write_manifest(&(loader.paths(), loader.results_hash(), name, has_warnings)).ok();
        executable
    }

    fn write_manifest(&self, manifest: &Manifest) -> io::Result<()> {
        create_private(&self.folder)?;
        self.remove_old_entries();
        disk::write(&self.manifest, &serde_json::to_vec(manifest)?, FileKind::Text)
    }

    fn executable(&self, name: &str) -> PathBuf {
        self.folder.join(name).with_extension(std::env::consts::EXE_EXTENSION)
    }

    fn remove_old_entries(&self) {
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

/// Where the cache is, though it may not exist yet.
pub fn folder() -> Option<PathBuf> {
    let chosen = std::env::var_os("YAP2RS_CACHE_DIR").filter(|folder| !folder.is_empty());
    chosen.map(PathBuf::from).or_else(|| Some(dirs::cache_dir()?.join("yap2rs")))
}

/// Creates a folder and its parents, for this user alone.
pub fn create_private(folder: &Path) -> io::Result<()> {
    let mut builder = fs::DirBuilder::new();
    #[cfg(unix)]
    std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
    builder.recursive(true).create(folder)
}

/// Copies an executable to the entry that [`Cache::record`] gave. Returns whether it can run there.
pub fn store(executable: &Path, entry: &Path) -> bool {
    let stored =
        fs::read(executable).and_then(|bytes| disk::write(entry, &bytes, FileKind::Executable));
    stored.is_ok() && can_run(entry)
}

/// Whether an entry exists and may be executed, which a `noexec` file system forbids.
pub fn can_run(entry: &Path) -> bool {
    which::which(entry).is_ok()
}

/// Reads files from the disk, and remembers each path with a hash of the result.
#[derive(Default)]
pub struct RecordingLoader {
    loads: Mutex<BTreeSet<(PathBuf, String)>>,
}

impl RecordingLoader {
    fn loads(&self) -> MutexGuard<'_, BTreeSet<(PathBuf, String)>> {
        self.loads.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn paths(&self) -> Vec<PathBuf> {
        self.loads().iter().map(|(path, _)| path.clone()).collect()
    }

    /// One hash of the results of all the loads.
    fn results_hash(&self) -> String {
        hash(self.loads().iter().map(|(_, result_hash)| result_hash.as_bytes()))
    }
}

impl Loader for RecordingLoader {
    fn load(&self, path: &Path) -> io::Result<(PathBuf, Vec<u8>)> {
        let loaded = Disk.load(path);
        // The canonical path is hashed too, because it decides whether two imports are the same
        // file.
        let result_hash = match &loaded {
            Ok((identity, bytes)) => hash([identity.as_os_str().as_encoded_bytes(), bytes]),
            Err(_) => String::new(),
        };
        self.loads().insert((path.to_owned(), result_hash));
        loaded
    }
}

pub fn hash<'a>(parts: impl IntoIterator<Item = &'a [u8]>) -> String {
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
