//! Random programs must pass rustc with warnings denied, and do the same however they are run.
//!
//! | Variable | Effect |
//! |---|---|
//! | `DIFFERENTIAL=FIRST..LAST` | Chooses other seeds, and builds with rustc instead of clippy. |
//! | `DIFFERENTIAL_COMPILER` | Chooses `rustc` or `clippy-driver` regardless. |
//! | `DIFFERENTIAL_FOLDER` | Reads the YAP program of seed N from `seedN.yap` in this folder. |
//! | `DIFFERENTIAL_SHRINK=1` | Shrinks the shortest YAP program with each kind of fault. |
//!
//! Programs that fail are kept in `target/tmp/differential`.

mod examine;
mod shrink;

use crate::generate::{self, Program};
use crate::reference;
use examine::{Case, Fault, Verdict};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Mutex;

/// The programs of one call of rustc share its start, its link and much of the standard library.
const LARGEST_BATCH: usize = 100;

#[test]
fn yap() {
    let Some(folder) = std::env::var_os("DIFFERENTIAL_FOLDER") else {
        return compare("yap", 80, generate::yap::generate);
    };
    compare("yap", 0, |seed| {
        let source = std::fs::read_to_string(Path::new(&folder).join(format!("seed{seed}.yap")));
        Program { source: source.unwrap_or_default(), has_mistake: true, uses_data: true }
    });
}

#[test]
fn yartbml() {
    compare_sibling("ybml", generate::yartbml::program);
}

#[test]
fn yeep() {
    compare_sibling("yeep", generate::yeep::program);
}

#[test]
fn yo() {
    compare_sibling("yo", generate::yo::program);
}

#[test]
fn yapl() {
    compare_sibling("yapl", generate::yapl::program);
}

#[test]
fn the_generator_calls_every_builtin() {
    let text: String = (0..1000).map(generate::yap::program).collect();
    let is_called = |name: &&str| {
        text.match_indices(&format!("{name}("))
            .any(|(at, _)| !text[..at].ends_with(|c: char| c.is_alphanumeric() || c == '_'))
    };
    let missing: Vec<_> = reference::builtin_names().filter(|name| !is_called(name)).collect();
    assert!(missing.is_empty(), "{missing:?}");
}

/// The generators of the sibling languages do not track their mistakes.
fn compare_sibling(extension: &'static str, generate: fn(u64) -> String) {
    compare(extension, 20, |seed| Program {
        source: generate(seed),
        has_mistake: true,
        uses_data: false,
    });
}

fn compare(extension: &'static str, default_count: u64, generate: impl Fn(u64) -> Program) {
    let (seeds, compiler) = match std::env::var("DIFFERENTIAL") {
        Ok(range) => {
            let (first, last) = range.split_once("..").expect("DIFFERENTIAL must be FIRST..LAST");
            (first.parse().unwrap()..last.parse().unwrap(), "rustc")
        }
        Err(_) => (0..default_count, "clippy-driver"),
    };
    let compiler = std::env::var("DIFFERENTIAL_COMPILER").unwrap_or(compiler.to_owned());
    let cases: Vec<_> =
        seeds.map(|seed| Case { seed, extension, program: generate(seed) }).collect();
    let verdicts = examine_in_parallel(&cases, &compiler);

    let (mut finished, mut stopped, mut over_budget, mut refused) = (0, 0, 0, 0);
    let mut faults: BTreeMap<&str, Vec<(&Case, &Fault)>> = BTreeMap::new();
    for (case, verdict) in &verdicts {
        match verdict {
            Verdict::Agreed { ran_to_end: true } => finished += 1,
            Verdict::Agreed { ran_to_end: false } => stopped += 1,
            Verdict::OverBudget => over_budget += 1,
            Verdict::Refused => refused += 1,
            Verdict::Faulty(fault) => faults.entry(&fault.kind).or_default().push((case, fault)),
        }
    }
    let (total, faulty) = (cases.len(), faults.values().map(Vec::len).sum::<usize>());
    println!(
        "{total} programs: {finished} agreed to their end, {stopped} agreed on an error or an exit, \
         {over_budget} exceeded the reference's budget, {refused} were rightly refused, \
         {faulty} showed a fault"
    );
    if extension == "yap" {
        let with_data = cases.iter().filter(|case| case.program.uses_data).count();
        println!("{with_data} of the {total} use structured data");
    }
    let reports: Vec<_> = faults.values().map(|alike| report(alike, &compiler)).collect();
    assert!(reports.is_empty(), "see {}\n\n{}", kept_folder().display(), reports.join("\n\n"));
    assert!(over_budget + refused <= total.div_ceil(100), "too many programs are left out");
    assert!(finished >= total / 4, "too few programs run to their end");
}

/// Gives a batch at a time to each core. The batches alternate between the two editions of Rust.
fn examine_in_parallel<'a>(cases: &'a [Case], compiler: &str) -> Vec<(&'a Case, Verdict)> {
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    let batch_size = cases.len().div_ceil(cores.max(2)).clamp(20, LARGEST_BATCH);
    let batches = Mutex::new(cases.chunks(batch_size).zip([2024, 2021].into_iter().cycle()));
    let next_batch = || batches.lock().unwrap().next();
    let verdicts = Mutex::new(Vec::new());
    std::thread::scope(|scope| {
        for _ in 0..cores {
            scope.spawn(|| {
                while let Some((batch, edition)) = next_batch() {
                    for (case, verdict) in batch.iter().zip(examine::all(batch, compiler, edition))
                    {
                        if let Verdict::Faulty(fault) = &verdict {
                            keep(case, fault);
                        }
                        verdicts.lock().unwrap().push((case, verdict));
                    }
                }
            });
        }
    });
    let mut verdicts = verdicts.into_inner().unwrap();
    verdicts.sort_by_key(|(case, _)| case.seed);
    verdicts
}

/// Describes the programs that have one kind of fault, and the shortest of them in detail.
fn report(alike: &[(&Case, &Fault)], compiler: &str) -> String {
    let (case, fault) = alike.iter().min_by_key(|(case, _)| case.program.source.len()).unwrap();
    if case.extension == "yap" && std::env::var_os("DIFFERENTIAL_SHRINK").is_some() {
        let path = kept_folder().join(format!("seed{}-shrunk.yap", case.seed));
        std::fs::write(path, shrink::shrink(case, fault, compiler)).unwrap();
    }
    let seeds: Vec<_> = alike.iter().map(|(case, _)| case.seed).collect();
    format!("{}, in seeds {seeds:?}\n{}: {}", fault.kind, case.file_name(), fault.details)
}

fn kept_folder() -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join("differential")
}

fn keep(case: &Case, fault: &Fault) {
    std::fs::create_dir_all(kept_folder()).unwrap();
    let path = kept_folder().join(case.file_name());
    std::fs::write(&path, &case.program.source).unwrap();
    let description = format!("{}\n{}\n", fault.kind, fault.details);
    std::fs::write(path.with_extension("txt"), description).unwrap();
    std::fs::write(path.with_extension("rs"), &fault.rust).unwrap();
}
