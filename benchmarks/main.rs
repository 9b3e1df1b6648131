//! The benchmark: `cargo bench`, or `cargo bench -- NAME...` for some programs, or for `natural`,
//! `data`, `compiling` or `editing`.
//!
//! Every figure is the best of several runs, and the implementations take turns to run.

mod compiling;
mod data;
mod editing;
mod natural;

use std::error::Error;
use std::ffi::OsStr;
use std::fmt;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;
use wait4::Wait4;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const YAP2RS: &str = env!("CARGO_BIN_EXE_yap2rs");
const RUNS: usize = 5;

/// Each YAP program, and the problem size that it reads from standard input.
const YAP: [(&str, u64); 12] = [
    ("fib.yap", 40),
    ("sieve.yap", 30_000_000),
    ("nbody.yap", 3_000_000),
    ("spectral_norm.yap", 2000),
    ("mandelbrot.yap", 1500),
    ("fannkuch.yap", 10),
    ("matrix.yap", 800),
    ("merge_sort.yap", 2_000_000),
    ("word_frequency.yap", 2_000_000),
    ("text.yap", 2_000_000),
    ("records.yap", 40_000),
    ("printing.yap", 1_000_000),
];

/// Programs over records, enums and tuples, each with two sizes. The second is ten times the work.
const DECLARED: [(&str, [u64; 2]); 7] = [
    ("heap.yap", [100_000, 1_000_000]),
    ("search_tree.yap", [40_000, 400_000]),
    ("expressions.yap", [1000, 10_000]),
    ("tokenizer.yap", [100_000, 1_000_000]),
    ("grid_search.yap", [474, 1500]),
    ("report.yap", [100_000, 1_000_000]),
    ("memoised.yap", [632, 2000]),
];

/// These hold their own sizes, as YARTBML and Yo cannot read input.
const YEEP: [&str; 4] =
    ["yeep_fib.yeep", "yeep_loop.yeep", "yeep_closures.yeep", "yeep_objects.yeep"];
const OTHERS: [&str; 6] = [
    "yartbml_fib.ybml",
    "yartbml_loop.ybml",
    "yo_fib.yo",
    "yo_arrays.yo",
    "yapl_fib.yapl",
    "yapl_arrays.yapl",
];

#[derive(Clone, Copy)]
struct Cost {
    seconds: f64,
    megabytes: f64,
}

fn main() -> Result<()> {
    let chosen: Vec<String> =
        std::env::args().skip(1).filter(|arg| !arg.starts_with('-')).collect();
    let is_chosen =
        |name: &str| chosen.is_empty() || chosen.iter().any(|part| name.contains(part.as_str()));
    let scratch = tempfile::tempdir()?;
    let tables = [
        (YAP.to_vec(), Some(("luajit", "lua"))),
        (DECLARED.map(|(name, [small, _])| (name, small)).to_vec(), Some(("luajit", "lua"))),
        (DECLARED.map(|(name, [_, large])| (name, large)).to_vec(), Some(("luajit", "lua"))),
        (YEEP.map(|name| (name, 0)).to_vec(), Some(("node", "js"))),
        (OTHERS.map(|name| (name, 0)).to_vec(), None),
    ];
    for (mut programs, other_language) in tables {
        programs.retain(|(name, _)| is_chosen(name));
        table(&programs, other_language, scratch.path())?;
    }
    natural::report(is_chosen, scratch.path())?;
    if is_chosen("data") {
        data::report(scratch.path())?;
    }
    if is_chosen("compiling") {
        compiling::report(scratch.path())?;
    }
    if is_chosen("editing") {
        editing::report(scratch.path())?;
    }
    Ok(())
}

/// Prints a table that compares each program with hand-written Rust. `other_language` is an
/// interpreter to compare with as well, and the extension of its programs.
fn table(
    programs: &[(&str, u64)],
    other_language: Option<(&str, &str)>,
    scratch: &Path,
) -> Result<()> {
    if programs.is_empty() {
        return Ok(());
    }
    let other_language = other_language.filter(|(tool, _)| is_installed(tool));
    let tool = other_language.map_or("rival", |(tool, _)| tool);
    println!(
        "\n| Program | Hand-written Rust | yap2rs time | yap2rs memory | {tool} time |\n|---|--:|--:|--:|--:|"
    );
    let mut product = 1.0;
    for &(name, size) in programs {
        let source = PathBuf::from(concat!(env!("CARGO_MANIFEST_DIR"), "/../benchmarks/programs"))
            .join(name);
        succeed(Command::new(YAP2RS).arg(&source).arg("-o").arg(scratch.join("ours.rs")))?;
        let mut commands = vec![
            vec![rustc(&source.with_extension("rs"), scratch)?],
            vec![rustc(&scratch.join("ours.rs"), scratch)?],
        ];
        commands.extend(
            other_language
                .map(|(tool, extension)| vec![tool.into(), source.with_extension(extension)]),
        );
        fs::write(scratch.join("stdin"), format!("{size}\n"))?;
        let best = race(&commands, scratch)?;
        let (by_hand, ours) = (best[0], best[1]);
        let other = best.get(2).map_or("-".to_owned(), |other_language| {
            format!("{:.2}x", other_language.seconds / by_hand.seconds)
        });
        let (time, memory) = (ours.seconds / by_hand.seconds, ours.megabytes / by_hand.megabytes);
        println!("| {name} | {by_hand} | {time:.2}x | {memory:.2}x | {other} |");
        product *= time;
    }
    println!("| Geometric mean | | {:.2}x | | |", product.powf(1.0 / programs.len() as f64));
    Ok(())
}

fn is_installed(tool: &str) -> bool {
    let started = Command::new(tool).arg("-v").stdin(Stdio::null()).output();
    started.inspect_err(|_| println!("{tool} is not installed; skipping it")).is_ok()
}

/// The least cost of each command, given the file `stdin` in `scratch`. Their outputs must agree.
fn race(commands: &[Vec<PathBuf>], scratch: &Path) -> Result<Vec<Cost>> {
    let mut best = vec![Cost { seconds: f64::MAX, megabytes: f64::MAX }; commands.len()];
    let output = |index: usize| scratch.join(format!("stdout{index}"));
    for index in (0..RUNS).flat_map(|_| 0..commands.len()) {
        let mut command = Command::new(&commands[index][0]);
        command
            .args(&commands[index][1..])
            .stdin(File::open(scratch.join("stdin"))?)
            .stdout(File::create(output(index))?);
        best[index] = best[index].least(measure(&mut command)?);
        succeed(Command::new("cmp").args([output(0), output(index)]))?;
    }
    Ok(best)
}

fn rustc(source: &Path, scratch: &Path) -> Result<PathBuf> {
    let executable = scratch.join(source.file_stem().unwrap_or(OsStr::new("program")));
    succeed(
        Command::new("rustc").args(["-O", "--edition=2024"]).arg(source).arg("-o").arg(&executable),
    )?;
    Ok(executable)
}

fn succeed(command: &mut Command) -> Result<()> {
    measure(command.stdin(Stdio::null())).map(drop)
}

fn measure(command: &mut Command) -> Result<Cost> {
    let start = Instant::now();
    let used = command.spawn()?.wait4()?;
    if !used.status.success() {
        return Err(format!("{command:?} ended with {}", used.status).into());
    }
    Ok(Cost { seconds: start.elapsed().as_secs_f64(), megabytes: used.rusage.maxrss as f64 / 1e6 })
}

impl fmt::Display for Cost {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{:.3} s, {:.0} MB", self.seconds, self.megabytes)
    }
}

impl Cost {
    fn least(self, other: Self) -> Self {
        Self {
            seconds: self.seconds.min(other.seconds),
            megabytes: self.megabytes.min(other.megabytes),
        }
    }
}
