//! Describes the tools, so that the cache notices when one of them changes.
//!
//! Asking rustc for its version takes ten times as long as a cached run, so its files stand for it.
//! The `rustc` on the `PATH` is often rustup's proxy, which stays the same when a toolchain changes.
//! Rather than repeat rustup's rules, the description covers every input to that choice, and every
//! toolchain that it could choose. An unrelated change thus costs one needless build.

use std::env;
use std::fs;
use std::path::{Path, PathBuf};

/// Text that changes when this `rustc`, started in the working folder, may be another compiler.
pub fn of_toolchain(rustc: &Path) -> String {
    let rustup = env::var_os("RUSTUP_HOME")
        .filter(|home| !home.is_empty())
        .map(PathBuf::from)
        .or_else(|| Some(dirs::home_dir()?.join(".rustup")))
        .unwrap_or_default();
    let choices = rustup_choices(&rustup);

    let mut toolchains = entries(&rustup.join("toolchains"));
    // A choice can be the path of a toolchain, alone or in quotes, instead of a name.
    let words = choices.iter().flat_map(|choice| choice.split(['"', '\'']));
    toolchains
        .extend(words.map(|word| PathBuf::from(word.trim())).filter(|path| path.is_absolute()));
    toolchains
        .extend(rustc.canonicalize().ok().and_then(|real| Some(real.parent()?.parent()?.into())));

    let files = toolchains.iter().flat_map(|toolchain| compiler_files(toolchain));
    let stamps: Vec<String> =
        files.chain([rustc.to_owned()]).filter_map(|file| of_file(&file)).collect();
    format!("{choices:?} {stamps:?}")
}

/// Text that changes when a file is written or replaced, or nothing if there is no such file.
pub fn of_file(path: &Path) -> Option<String> {
    let file = fs::metadata(path).ok()?;
    // An installer can restore the time of modification, but not that of the last status change.
    #[cfg(unix)]
    let changed = {
        use std::os::unix::fs::MetadataExt;
        (file.ctime(), file.ctime_nsec())
    };
    #[cfg(not(unix))]
    let changed = file.created().ok();
    Some(format!("{:?}", (path, file.len(), file.modified().ok(), changed)))
}

/// All that rustup reads to choose a toolchain for the working folder.
fn rustup_choices(rustup: &Path) -> Vec<String> {
    let settings = fs::read_to_string(rustup.join("settings.toml")).unwrap_or_default();
    let mut choices = vec![env::var("RUSTUP_TOOLCHAIN").unwrap_or_default()];
    for folder in env::current_dir().unwrap_or_default().ancestors() {
        // `rustup override set` lists the folder in the settings.
        if settings.contains(&*folder.to_string_lossy()) {
            choices.push(format!("override in {}", folder.display()));
        }
        let files = ["rust-toolchain", "rust-toolchain.toml"].map(|name| folder.join(name));
        choices.extend(files.iter().filter(|file| file.is_file()).flat_map(fs::read_to_string));
    }
    choices.push(settings);
    choices
}

/// The launcher of a toolchain, the folder of its standard libraries, and the compiler proper.
fn compiler_files(toolchain: &Path) -> Vec<PathBuf> {
    let launcher = toolchain.join("bin/rustc").with_extension(env::consts::EXE_EXTENSION);
    let is_driver = |path: &PathBuf| {
        path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"librustc_driver"))
    };
    let drivers = entries(&toolchain.join("lib")).into_iter().filter(is_driver);
    [launcher, toolchain.join("lib/rustlib")].into_iter().chain(drivers).collect()
}

fn entries(folder: &Path) -> Vec<PathBuf> {
    let found = fs::read_dir(folder).into_iter().flatten().flatten();
    let mut paths: Vec<PathBuf> = found.map(|entry| entry.path()).collect();
    paths.sort();
    paths
}
