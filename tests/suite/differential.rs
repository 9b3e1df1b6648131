//! Random programs must pass rustc with warnings denied, and do the same compiled as evaluated.
//!
//! `DIFFERENTIAL=FIRST..LAST` chooses other seeds, and `DIFFERENTIAL_COMPILER=rustc` skips clippy.
//! Programs that fail are kept in `target/tmp/differential`.

use crate::batch::Batch;
use crate::generate;
use crate::support::{Folder, Ran, YAP2RS, capped, run};
use std::path::Path;
use yap2rs::{Compiler, Overflow};

const BATCH: usize = 40;
const INPUT: &[u8] = b"12\nfirst line\r\n 3.5 \n\nlast";

struct Case {
    name: String,
    source: String,
    rust: String,
    evaluated: Ran,
}

#[test]
fn yap() {
    compare("yap", 80, generate::yap::program);
}

#[test]
fn yartbml() {
    compare("ybml", 20, generate::yartbml::program);
}

#[test]
fn yeep() {
    compare("yeep", 20, generate::yeep::program);
}

#[test]
fn yo() {
    compare("yo", 20, generate::yo::program);
}

#[test]
fn yapl() {
    compare("yapl", 20, generate::yapl::program);
}

fn compare(extension: &str, count: u64, generate: fn(u64) -> String) {
    let seeds = std::env::var("DIFFERENTIAL").unwrap_or(format!("0..{count}"));
    let (first, last) = seeds.split_once("..").unwrap();
    let seeds: Vec<u64> = (first.parse().unwrap()..last.parse().unwrap()).collect();
    let (mut faults, mut compared, mut finished) = (Vec::new(), 0, 0);
    for (number, seeds) in seeds.chunks(BATCH).enumerate() {
        let mut cases = Vec::new();
        for &seed in seeds {
            let (name, source) = (format!("seed{seed}.{extension}"), generate(seed));
            match prepare(&name, &source, seed) {
                Ok(Some((rust, evaluated))) => cases.push(Case { name, source, rust, evaluated }),
                Ok(None) => {}
                Err(fault) => faults.push(keep(&name, &source, "", &fault)),
            }
        }
        compared += cases.len();
        finished += cases.iter().filter(|case| case.evaluated.status == Some(0)).count();
        faults.extend(check(cases, if number % 2 == 0 { 2024 } else { 2021 }));
    }
    println!(
        "{compared} of {} programs compared, {finished} of them running to their end",
        seeds.len()
    );
    assert!(faults.is_empty(), "{} faults:\n{}", faults.len(), faults.join("\n"));
    assert!(
        compared * 10 >= seeds.len() * 9 && finished * 4 >= compared,
        "the generator makes too few useful programs"
    );
}

/// Compiles and evaluates a program. One whose data outgrows the caps is left out.
fn prepare(name: &str, source: &str, seed: u64) -> Result<Option<(String, Ran)>, String> {
    let (traps, is_library) =
        (seed % 7 == 3, seed % 4 == 1 && name.ends_with(".yap") && !source.contains("exit("));
    let compiler = Compiler::new().defer_errors(true).overflow(if traps {
        Overflow::Trap
    } else {
        Overflow::Wrap
    });
    let compiled = std::panic::catch_unwind(|| compiler.library(is_library).compile(name, source))
        .map_err(|_| "the compiler panicked")?;
    let rust = match compiled {
        Err(error)
            if is_library && error.diagnostics().iter().any(|fault| fault.code() == "E0022") =>
        {
            return Ok(None);
        }
        other => other.map_err(|error| error.to_string())?.rust().to_owned(),
    };
    let folder = Folder::with(name, source);
    let mut command = capped(YAP2RS, 1500, 3);
    command.args([
        "run",
        "--interpret",
        "--defer-errors",
        "--message-format=json",
        "--overflow",
        if traps { "trap" } else { "wrap" },
        name,
    ]);
    let mut evaluated = run(command.current_dir(folder.path("")), INPUT);
    evaluated.stderr = evaluated
        .stderr
        .lines()
        .filter(|line| !line.starts_with("{\""))
        .map(|line| format!("{line}\n"))
        .collect();
    if evaluated.stderr.contains("panicked") {
        return Err(evaluated.stderr);
    }
    Ok((evaluated.status.is_some() && evaluated.stdout.len() < 1 << 20)
        .then_some((rust, evaluated)))
}

fn check(mut cases: Vec<Case>, edition: u32) -> Vec<String> {
    let compiler = std::env::var("DIFFERENTIAL_COMPILER").unwrap_or("clippy-driver".to_owned());
    let mut faults = Vec::new();
    let batch = loop {
        let said = match Batch::build(
            &cases.iter().map(|case| &case.rust).collect::<Vec<_>>(),
            &compiler,
            edition,
        ) {
            Ok(batch) => break batch,
            Err(said) => said,
        };
        let (before, mut index) = (cases.len(), 0);
        cases.retain(|case| {
            index += 1;
            let complaint =
                said.split("\n\n").find(|error| error.contains(&format!("--> p{}.rs", index - 1)));
            faults.extend(
                complaint.map(|complaint| keep(&case.name, &case.source, &case.rust, complaint)),
            );
            complaint.is_none()
        });
        assert!(cases.len() < before, "{said}");
    };
    // The wording of an error may differ where a record's field has a type that a map's value lacks.
    let outcome = |ran: &Ran| {
        (ran.status, ran.stdout.clone(), ran.stderr.split(':').take(2).collect::<String>())
    };
    for (index, case) in cases.iter().enumerate() {
        let compiled = batch.run(index, INPUT);
        if outcome(&compiled) != outcome(&case.evaluated) {
            let lines =
                compiled.stdout.lines().zip(case.evaluated.stdout.lines()).find(|(a, b)| a != b);
            let fault = format!(
                "compiled and evaluated differ: {lines:?}\n{:?}\n{:?}",
                (compiled.status, &compiled.stderr),
                (case.evaluated.status, &case.evaluated.stderr)
            );
            faults.push(keep(&case.name, &case.source, &case.rust, &fault));
        }
    }
    faults
}

fn keep(name: &str, source: &str, rust: &str, fault: &str) -> String {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join("differential").join(name);
    std::fs::create_dir_all(path.parent().unwrap()).unwrap();
    for (path, text) in
        [(path.with_extension("rs"), rust), (path.with_extension("txt"), fault), (path, source)]
    {
        std::fs::write(path, text).unwrap();
    }
    format!("{name}: {fault}")
}
