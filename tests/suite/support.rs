//! Running the command, and finding the programs that the tests share.

use std::ffi::OsStr;
use std::fs;
use std::io::Write;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};

pub const YAP2RS: &str = env!("CARGO_BIN_EXE_yap2rs");

pub fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap().to_owned()
}

/// What a process did.
#[derive(Debug, PartialEq, Clone)]
pub struct Ran {
    /// Nothing if a signal ended it.
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

/// Starts a process whose three standard streams are pipes.
pub fn spawn(command: &mut Command) -> Child {
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

pub fn run(command: &mut Command, stdin: &[u8]) -> Ran {
    let mut child = spawn(command);
    let mut pipe = child.stdin.take().unwrap();
    let done = std::thread::scope(|scope| {
        // A program need not read all its input.
        scope.spawn(move || pipe.write_all(stdin).ok());
        child.wait_with_output().unwrap()
    });
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    Ran { status: done.status.code(), stdout: text(&done.stdout), stderr: text(&done.stderr) }
}

/// A command that the system stops once it has used this much memory or processor time.
pub fn capped(program: impl AsRef<OsStr>, megabytes: u32, seconds: u32) -> Command {
    let mut command = Command::new("sh");
    let script = format!("ulimit -v {}; ulimit -t {seconds}; exec \"$@\"", megabytes * 1024);
    command.args(["-c", &script, "sh"]).arg(program);
    command
}

/// A scratch folder in which to run the command.
pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn with(name: &str, contents: impl AsRef<[u8]>) -> Self {
        let folder = Self::new();
        folder.write(name, contents);
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
    }

    /// Writes an executable shell script.
    pub fn write_script(&self, name: &str, script: &str) {
        self.write(name, format!("#!/bin/sh\n{script}\n"));
        fs::set_permissions(self.path(name), PermissionsExt::from_mode(0o755)).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// The command, with its arguments separated by spaces.
    pub fn command(&self, args: &str) -> Command {
        let mut command = Command::new(YAP2RS);
        command
            .args(args.split_whitespace())
            .current_dir(self.path(""))
            .env("YAP2RS_CACHE_DIR", self.path("cache"));
        command.env_remove("CLICOLOR_FORCE");
        command
    }

    pub fn yap2rs(&self, args: &str) -> Ran {
        run(&mut self.command(args), b"")
    }
}

/// The source files directly inside a folder of the repository, in order.
pub fn sources_in(folder: &str) -> Vec<PathBuf> {
    let is_source = |path: &PathBuf| {
        path.extension().is_some_and(|ext| {
            ["yap", "ybml", "yeep", "yo", "yapl"].iter().any(|known| ext == *known)
        })
    };
    let mut paths: Vec<_> = fs::read_dir(root().join(folder))
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .filter(is_source)
        .collect();
    paths.sort();
    assert!(!paths.is_empty(), "no programs in {folder}");
    paths
}
