//! Writes files without losing what was there.
//!
//! The new contents go to a temporary file in the same folder, which is synced and then renamed
//! over the old file. After a crash, the path thus has either the old contents or the new. Symbolic
//! links are followed, and are never replaced themselves.

use std::fs::{self, File, Metadata, OpenOptions};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use tempfile::NamedTempFile;

/// How many symbolic links may lead to a file, as on Linux.
const MAX_SYMLINKS: usize = 40;

#[derive(Clone, Copy, PartialEq)]
pub enum FileKind {
    /// Keeps the permissions, the owner and the hard links of the file that it replaces.
    Text,
    /// Is always a new file, since the old one may be running.
    Executable,
}

/// What a path names, once its symbolic links have been followed.
#[derive(PartialEq, Eq, Hash)]
pub enum Destination {
    /// A regular file, which need not exist yet.
    File(PathBuf),
    /// An open file descriptor, such as the `/proc/42/fd/1` that `/dev/stdout` leads to.
    Descriptor(PathBuf),
    /// A device or a named pipe.
    Device(PathBuf),
}

impl Destination {
    pub fn of(path: &Path) -> io::Result<Self> {
        let is_device = match fs::metadata(path) {
            Ok(found) if found.is_dir() => {
                return Err(io::Error::other("it is a folder, not a file"));
            }
            Ok(found) => !found.is_file(),
            Err(cause) if cause.kind() == io::ErrorKind::NotFound => false,
            Err(cause) => return Err(cause),
        };
        // `canonicalize` would fail on a dangling link, and would look through a descriptor.
        let mut path = path.to_owned();
        for _ in 0..=MAX_SYMLINKS {
            let (folder, name) = split(&path)?;
            path = folder.join(name);
            if folder == Path::new("/dev/fd")
                || (folder.starts_with("/proc") && folder.ends_with("fd"))
            {
                return Ok(Self::Descriptor(path));
            }
            match fs::read_link(&path) {
                Ok(target) => path = folder.join(target),
                Err(_) if is_device => return Ok(Self::Device(path)),
                Err(_) => return Ok(Self::File(path)),
            }
        }
        Err(io::Error::other("too many symbolic links lead to it"))
    }
}

/// Makes `bytes` the contents of a file, or sends them to a descriptor or a device.
pub fn write(path: &Path, bytes: &[u8], kind: FileKind) -> io::Result<()> {
    match Destination::of(path)? {
        Destination::File(path) => replace(&path, bytes, kind),
        Destination::Descriptor(path) => write_to_descriptor(&path, bytes),
        Destination::Device(path) => fs::write(path, bytes),
    }
}

/// Whether two paths lead to one existing file, by symbolic or by hard links.
pub fn is_same_file(first: &Path, second: &Path) -> bool {
    #[cfg(unix)]
    let identity = |path: &Path| {
        use std::os::unix::fs::MetadataExt;
        fs::metadata(path).map(|file| (file.dev(), file.ino()))
    };
    #[cfg(not(unix))]
    let identity = Path::canonicalize;
    matches!((identity(first), identity(second)), (Ok(first), Ok(second)) if first == second)
}

/// Splits a file's path into its canonical folder and its name.
fn split(path: &Path) -> io::Result<(PathBuf, &std::ffi::OsStr)> {
    // `file_name` ignores the end of `out/` and of `out/.`, which can only be folders.
    let spelling = path.as_os_str().as_encoded_bytes();
    let name = path.file_name().filter(|name| spelling.ends_with(name.as_encoded_bytes()));
    let name = name.ok_or_else(|| io::Error::other("it is not the name of a file"))?;
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
    match folder.unwrap_or(Path::new(".")).canonicalize() {
        Ok(folder) => Ok((folder, name)),
        Err(cause) if cause.kind() == io::ErrorKind::NotFound => {
            Err(io::Error::other("its folder does not exist"))
        }
        Err(cause) => Err(cause),
    }
}

fn write_to_descriptor(path: &Path, bytes: &[u8]) -> io::Result<()> {
    fn write_and_flush(mut stream: impl Write, bytes: &[u8]) -> io::Result<()> {
        stream.write_all(bytes).and_then(|()| stream.flush())
    }
    let own = Path::new("/proc/self/fd").canonicalize().unwrap_or_else(|_| "/dev/fd".into());
    // Opening the path again would not move the offset that the shell's next command writes at.
    if path == own.join("1") {
        write_and_flush(io::stdout().lock(), bytes)
    } else if path == own.join("2") {
        write_and_flush(io::stderr().lock(), bytes)
    } else if fs::symlink_metadata(path)?.permissions().readonly() {
        Err(io::Error::other("it is not open for writing"))
    } else {
        write_and_flush(OpenOptions::new().append(true).open(path)?, bytes)
    }
}

fn replace(path: &Path, bytes: &[u8], kind: FileKind) -> io::Result<()> {
    let old = fs::metadata(path).ok();
    if old.as_ref().is_some_and(|old| old.permissions().readonly()) {
        return Err(io::Error::other("it is read-only"));
    }
    let folder = path.parent().unwrap_or(path);
    let mut builder = tempfile::Builder::new();
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(match (kind, &old) {
        (FileKind::Executable, _) => 0o777,
        (FileKind::Text, None) => 0o666,
        (FileKind::Text, Some(_)) => 0o600,
    }));
    // The cause would otherwise name the temporary file.
    let mut new = builder
        .prefix(".yap2rs-")
        .tempfile_in(folder)
        .map_err(|cause| io::Error::from(cause.kind()))?;
    new.as_file_mut().write_all(bytes)?;
    if let Some(old) = old {
        let can_rename = copy_owner(new.as_file(), &old);
        if kind == FileKind::Text {
            if !can_rename {
                return overwrite(path, bytes, new);
            }
            new.as_file().set_permissions(old.permissions())?;
        }
    }
    new.as_file().sync_all()?;
    // The file is closed first: no process can run an executable that is still open for writing.
    new.into_temp_path().persist(path).map_err(|failed| failed.error)?;
    // This makes the rename durable. Not every system can sync a folder.
    File::open(folder).and_then(|folder| folder.sync_all()).ok();
    Ok(())
}

/// Gives `new` the owner and the group of `old`. Returns whether renaming it over `old` loses
/// nothing: the owner could be set, and `old` has no other hard links.
#[cfg(unix)]
fn copy_owner(new: &File, old: &Metadata) -> bool {
    use std::os::unix::fs::{MetadataExt, fchown};
    let has_owner =
        new.metadata().is_ok_and(|new| (new.uid(), new.gid()) == (old.uid(), old.gid()))
            || fchown(new, Some(old.uid()), Some(old.gid())).is_ok();
    has_owner && old.nlink() == 1
}

#[cfg(not(unix))]
fn copy_owner(_: &File, _: &Metadata) -> bool {
    true
}

/// Writes into the existing file. That is not atomic, so `copy`, which holds the same bytes, stays
/// on the disk until it has succeeded.
fn overwrite(path: &Path, bytes: &[u8], copy: NamedTempFile) -> io::Result<()> {
    copy.as_file().sync_all()?;
    let mut file = OpenOptions::new().write(true).open(path)?;
    let written = file
        .write_all(bytes)
        .and_then(|()| file.set_len(bytes.len() as u64))
        .and_then(|()| file.sync_all());
    written.map_err(|cause| match copy.keep() {
        Ok((_, kept)) => {
            io::Error::other(format!("{cause}; its new contents are in `{}`", kept.display()))
        }
        Err(_) => cause,
    })
}
