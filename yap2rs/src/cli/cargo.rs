//! Has cargo build a program that needs crates.
//!
//! All programs take turns in one package, in the folder `cargo` of the cache. Each crate is an
//! optional dependency of it, which a program switches on as a feature. So a crate is fetched and
//! built when the first program needs it, and never again. A lock on a file keeps the turns.

use super::report::Reporter;
use super::rustc::{self, Executable};
use super::{Failure, Outcome, cache};
use crate::crates::{CRATES, Crate};
use crate::hir::listed;
use crate::pipeline::Generated;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

/// The version of every crate, those that ours depend on included. A test says how to renew it.
pub const LOCK: &str = include_str!("crates.lock");

/// Crates that several of ours depend on, with different features. Asking for all of those keeps
/// cargo from building them, and all above them, again for each combination.
const SHARED: [(&str, &[&str]); 2] =
    [("memchr", &["csv", "regex", "serde_json"]), ("serde_core", &["csv", "serde", "serde_json"])];

/// The crates cannot be had. It holds the reason, as a clause.
pub struct NoCrates(pub String);

pub fn compile(
    rustc: &Path,
    generated: &Generated<String>,
    reporter: &Reporter,
) -> Outcome<Result<Executable, NoCrates>> {
    let names: Vec<&str> = generated.crates.iter().map(|needed| needed.name).collect();
    let no_crates = |cause: &str| {
        Ok(Err(NoCrates(format!("the program needs {}, but {cause}", listed(&names)))))
    };
    let Some(cargo) = find(rustc) else { return no_crates("there is no `cargo` on the PATH") };
    let executable = Executable::vacant()?;
    let in_cache = cache::folder().and_then(|cache| std::path::absolute(cache.join("cargo")).ok());
    let (package, _turn) =
        match in_cache.and_then(|folder| Some((take_turn(&folder, reporter).ok()?, folder))) {
            Some((turn, folder)) => (folder, Some(turn)),
            None => (executable.folder.path().to_owned(), None),
        };

    // Cargo tells changes by their times, which may be equal for two programs. It also tells paths.
    let source = format!("{}.rs", &cache::hash([generated.rust.as_bytes()])[..16]);
    let files = [
        ("Cargo.toml", manifest(&source)),
        ("Cargo.lock", LOCK.to_owned()),
        (&source, rustc::marked(&generated.rust)),
    ];
    for (name, text) in files {
        fs::write(package.join(name), text)
            .map_err(|cause| Failure::io("write in", &package, &cause))?;
    }
    let done = run(&cargo, rustc, &package, &names, reporter);
    fs::remove_file(package.join(source)).ok();
    let done = match done {
        Ok(done) => done,
        Err(cause) => {
            return no_crates(&format!("`{}` cannot be started: {cause}", cargo.display()));
        }
    };

    let messages = done.stdout.split(|&byte| byte == b'\n').flat_map(serde_json::from_slice);
    let messages: Vec<serde_json::Value> = messages.collect();
    let of_program = || messages.iter().filter(|message| message["target"]["name"] == "program");
    if let Some(built) = of_program().find_map(|message| message["executable"].as_str()) {
        fs::copy(built, &executable.path)
            .map_err(|cause| Failure::io("read", built.as_ref(), &cause))?;
        return Ok(Ok(executable));
    }
    let errors: String =
        of_program().filter_map(|message| message["message"]["rendered"].as_str()).collect();
    if errors.is_empty() {
        let said = String::from_utf8_lossy(&done.stderr);
        let cause = said
            .lines()
            .find_map(|line| line.strip_prefix("error: "))
            .map(|cause| format!(" ({cause})"));
        return no_crates(&format!(
            "cargo cannot fetch or build them{}",
            cause.unwrap_or_default()
        ));
    }
    Err(Failure::Fault(format!(
        "`{}` could not build the program\n{}",
        cargo.display(),
        errors.trim_end()
    )))
}

/// `$CARGO`, or the one on the `PATH`, or the one beside rustc.
fn find(rustc: &Path) -> Option<PathBuf> {
    let found = match std::env::var_os("CARGO").filter(|name| !name.is_empty()) {
        Some(chosen) => which::which(chosen),
        None => which::which("cargo").or_else(|_| which::which(rustc.with_file_name("cargo"))),
    };
    std::path::absolute(found.ok()?).ok()
}

/// Waits until no other run is using the package. It is ours until the file is dropped.
fn take_turn(package: &Path, reporter: &Reporter) -> io::Result<File> {
    cache::create_private(package)?;
    let file = File::create(package.join("turn"))?;
    if let Err(fs::TryLockError::WouldBlock) = file.try_lock() {
        reporter.message("note", "waiting for another run to finish with cargo");
    }
    file.lock().map(|()| file)
}

fn manifest(source: &str) -> String {
    let optional = |known: &Crate| {
        let Crate { name, version, features } = known;
        let features =
            features.map(|features| format!(", default-features = false, features = {features:?}"));
        format!(
            "{name} = {{ version = \"={version}\", optional = true{} }}\n",
            features.unwrap_or_default()
        )
    };
    let ours: String = CRATES.iter().map(optional).collect();
    let shared: String = SHARED
        .map(|(name, _)| format!("{name} = {{ version = \"*\", optional = true }}\n"))
        .concat();
    format!(
        "[package]\nname = \"program\"\nedition = \"2021\"\nresolver = \"3\"\n\n\
         [[bin]]\nname = \"program\"\npath = \"{source}\"\n\n\
         [dependencies]\n{ours}{shared}\n[workspace]\n"
    )
}

fn run(
    cargo: &Path,
    rustc: &Path,
    package: &Path,
    names: &[&str],
    reporter: &Reporter,
) -> io::Result<Output> {
    let shared = SHARED.iter().filter(|(_, users)| users.iter().any(|user| names.contains(user)));
    let features: Vec<&str> = names.iter().copied().chain(shared.map(|(name, _)| *name)).collect();
    Command::new(cargo)
        .args([
            "rustc",
            "--release",
            "--bin=program",
            "--message-format=json",
            "--target-dir=target",
        ])
        .args(["--features", &features.join(","), "--", "--cap-lints=allow"])
        // The settings of the project in the working folder are not meant for this package.
        .current_dir(package)
        .env("RUSTC", rustc)
        .env_remove("CARGO_BUILD_TARGET")
        .stdin(Stdio::null())
        .stderr(if reporter.is_for_people() { Stdio::inherit() } else { Stdio::piped() })
        .output()
}

#[cfg(test)]
mod tests {
    use super::{CRATES, LOCK};

    /// The evaluator and compiled programs must agree, and the tests build offline.
    #[test]
    fn programs_get_the_versions_that_yap2rs_is_built_with() {
        let own =
            std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../Cargo.lock")).unwrap();
        let advice = "update `CRATES`; then put Cargo.lock in place of crates.lock, run a program that \
                      needs a crate, and take the Cargo.lock that cargo leaves in the cache";
        for package in
            LOCK.split("[[package]]").skip(1).filter(|package| package.contains("checksum"))
        {
            let name_and_version = package.split("source").next().unwrap();
            assert!(own.contains(name_and_version), "{name_and_version}{advice}");
        }
        for known in &CRATES {
            let entry = format!("name = \"{}\"\nversion = \"{}\"", known.name, known.version);
            assert!(LOCK.contains(&entry), "{entry}\n{advice}");
        }
    }
}
