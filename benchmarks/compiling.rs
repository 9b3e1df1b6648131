//! How the cost of compiling grows with the source, and what a cached run adds.

use crate::{Cost, Result, YAP2RS, measure};
use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::Path;
use std::process::{Command, Stdio};

pub fn report(scratch: &Path) -> Result<()> {
    for lines in [1_000, 10_000, 100_000] {
        write_program(&scratch.join(format!("p{lines}.yap")), lines)?;
    }
    let best = |program: &str, args: String, runs: usize| -> Result<Cost> {
        let mut command = Command::new(program);
        command
            .args(args.split(' '))
            .current_dir(scratch)
            .env("YAP2RS_CACHE_DIR", scratch)
            .stdout(Stdio::null());
        (1..runs).try_fold(measure(&mut command)?, |best, _| Ok(best.least(measure(&mut command)?)))
    };
    println!(
        "\n| Step | Lines | Cost | Ten times the lines | Growth in time | Growth in memory |\n|---|--:|--:|--:|--:|--:|"
    );
    let row = |step: &str, lines: usize, cost: &dyn Fn(usize) -> Result<Cost>| -> Result<()> {
        let (small, large) = (cost(lines)?, cost(lines * 10)?);
        let shown = |cost: Cost| format!("{:.3} s, {:.0} MB", cost.seconds, cost.megabytes);
        let (time, memory) = (large.seconds / small.seconds, large.megabytes / small.megabytes);
        println!(
            "| {step} | {lines} | {} | {} | {time:.1}x | {memory:.1}x |",
            shown(small),
            shown(large)
        );
        Ok(())
    };
    row("`yap2rs check`", 10_000, &|lines| best(YAP2RS, format!("check p{lines}.yap"), 5))?;
    row("`yap2rs`", 10_000, &|lines| best(YAP2RS, format!("p{lines}.yap"), 5))?;
    best(YAP2RS, "p1000.yap".to_owned(), 1)?;
    row("`rustc -O`", 1_000, &|lines| best("rustc", format!("-O --edition=2024 p{lines}.rs"), 2))?;
    let (cached, direct) = (
        best(YAP2RS, "run p1000.yap".to_owned(), 30)?,
        best(&scratch.join("p1000").to_string_lossy(), String::new(), 30)?,
    );
    println!("\nA cached `yap2rs run` adds {:.1} ms.", (cached.seconds - direct.seconds) * 1000.0);
    Ok(())
}

/// One long top level, in which each group of ten lines uses variables from near and far above.
pub fn write_program(path: &Path, lines: usize) -> Result<()> {
    let mut out = BufWriter::new(File::create(path)?);
    writeln!(out, "- set:\n  - n0: len(args())\n  - s0: \"start\"")?;
    for i in 1..lines / 10 {
        let (near, far) = (i - 1, i / 2);
        writeln!(out, "- set:\n  - n{i}: (n{near} * 3 + n{far}) % 1000\n  - s{i}: \"item {i}\"")?;
        writeln!(
            out,
            "- if: n{i} > 500\n  then:\n    - set:\n      - s{i}: s{i} + \"!\"\n  else:\n    - print: s{near}"
        )?;
        writeln!(out, "- print: $\"{{s{i}}} is {{n{i}}}\"")?;
    }
    Ok(out.flush()?)
}
