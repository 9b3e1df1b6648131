//! Finds rustc, and has it turn Rust into an executable that can be recognised as ours.

use super::{Failure, Outcome};
use crate::pipeline::GENERATED_MARK;
use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

pub const FLAGS: [&str; 4] = ["-O", "--edition=2021", "-Cstrip=debuginfo", "--cap-lints=allow"];

/// How ELF, PE and Mach-O files start.
const MAGIC_NUMBERS: [&[u8]; 3] = [b"\x7fELF", b"MZ", b"\xcf\xfa\xed\xfe"];

/// An executable in a temporary folder, which is removed when this is dropped.
pub struct Executable {
    pub folder: tempfile::TempDir,
    pub path: PathBuf,
}

impl Executable {
    /// A place for one that is still to be made.
    pub fn vacant() -> Outcome<Self> {
        let folder = tempfile::tempdir()
            .map_err(|cause| Failure::io("write in", &std::env::temp_dir(), &cause))?;
        let path = folder.path().join("program").with_extension(std::env::consts::EXE_EXTENSION);
        Ok(Self { folder, path })
    }
}

/// Gives the path of rustc, or says where it was looked for.
pub fn find() -> Result<PathBuf, String> {
    let chosen = std::env::var_os("RUSTC").filter(|name| !name.is_empty());
    let found = which::which(chosen.as_deref().unwrap_or("rustc".as_ref()))
        .ok()
        .and_then(|path| std::path::absolute(path).ok());
    found.ok_or_else(|| match chosen {
        Some(name) => format!("cannot find rustc at `{}`, where RUSTC points", name.display()),
        None => "cannot find `rustc` on the PATH".to_owned(),
    })
}

/// The Rust with an item by which its executable can be recognised.
pub fn marked(rust: &str) -> String {
    let mark = proc_macro2::Literal::byte_string(&mark());
    let marker = quote::quote! {
        const _: () = {
            #[used]
            static MARK: &[u8] = #mark;
        };
    };
    format!("{rust}\n{marker}\n")
}

pub fn compile(rustc: &Path, rust: &str) -> Outcome<Executable> {
    let Executable { folder, path } = Executable::vacant()?;
    let source = path.with_extension("rs");
    fs::write(&source, marked(rust)).map_err(|cause| Failure::io("write", &source, &cause))?;

    // The executable is not to depend on the name of the temporary folder.
    let mut remap = OsString::from("--remap-path-prefix=");
    remap.extend([folder.path().as_os_str(), "=".as_ref()]);
    let mut command = Command::new(rustc);
    command.args(FLAGS).arg(remap).arg(&source).arg("-o").arg(&path).stdin(Stdio::null());
    // rustup chooses a toolchain by the working folder, so rustc keeps ours unless it is gone.
    if std::env::current_dir().is_err() {
        command.current_dir(&folder);
    }
    let done = command.output().map_err(|cause| Failure::io("start", rustc, &cause))?;
    if !done.status.success() || !path.exists() {
        return Err(Failure::Fault(format!(
            "`{}` could not build the program ({})\n{}",
            rustc.display(),
            done.status,
            String::from_utf8_lossy(&done.stderr).trim_end()
        )));
    }
    Ok(Executable { folder, path })
}

/// Whether a file is an executable that [`compile`] made.
pub fn is_our_executable(mut file: File) -> io::Result<bool> {
    let mut bytes = Vec::new();
    file.by_ref().take(4).read_to_end(&mut bytes)?;
    if !MAGIC_NUMBERS.iter().any(|magic| bytes.starts_with(magic)) {
        return Ok(false);
    }
    file.read_to_end(&mut bytes)?;
    let holds = |part: &[u8]| bytes.windows(part.len()).any(|window| window == part);
    Ok(holds(&mark()) || holds(&output_symbol()))
}

/// The bytes that each of our executables holds. They are put together at run time, since
/// otherwise yap2rs itself would hold them.
fn mark() -> Vec<u8> {
    format!("\0{} (executable)\0", std::hint::black_box(GENERATED_MARK)).into_bytes()
}

/// Part of the mangled name of `program::rt::with_stdout`. The first release left no mark, so its
/// executables are known by this piece of their run-time support.
fn output_symbol() -> Vec<u8> {
    let path = std::hint::black_box(["program", "rt", "with_stdout"]);
    path.map(|name| format!("{}{name}", name.len())).concat().into_bytes()
}
