//! Reading typed JSON and CSV, beside hand-written Rust on the same crates.

use crate::{Result, YAP2RS, race, succeed};
use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::Command;

/// The hand-written programs use `serde`'s derives.
const MANIFEST: &str = r#"
[package]
name = "data"
edition = "2024"
[dependencies]
csv = "1"
jiff = { version = "1", default-features = false, features = ["std", "serde"] }
rust_decimal = { version = "1", features = ["serde-with-str"] }
serde = { version = "1", features = ["derive"] }
serde_json = "1"
[workspace]
"#;

/// A format: its program, what starts the text, item number `n`, and what ends the text.
struct Format(&'static str, &'static str, fn(u64) -> String, &'static str);

const FORMATS: [Format; 2] = [
    Format("orders", "[", order, "]"),
    Format("sales", "day,product,quantity,price,weight,paid,note\n", sale, ""),
];

pub fn report(scratch: &Path) -> Result<()> {
    let built = build()?;
    println!(
        "\n| Program | Input | Hand-written Rust | yap2rs time | yap2rs memory |\n|---|--:|--:|--:|--:|"
    );
    for format @ Format(name, ..) in &FORMATS {
        for megabytes in [10, 100] {
            write_input(format, megabytes * 1_000_000, &scratch.join("stdin"))?;
            let commands =
                ["by_hand", "ours"].map(|whose| vec![built.join(format!("{name}_{whose}"))]);
            let costs = race(&commands, scratch)?;
            let (by_hand, ours) = (costs[0], costs[1]);
            let (time, memory) =
                (ours.seconds / by_hand.seconds, ours.megabytes / by_hand.megabytes);
            println!("| {name}.yap | {megabytes} MB | {by_hand} | {time:.2}x | {memory:.2}x |");
        }
    }
    Ok(())
}

/// Builds all the programs in one package, and gives the folder of their executables.
fn build() -> Result<PathBuf> {
    let sources = Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/../benchmarks/data"));
    let package = Path::new(env!("CARGO_TARGET_TMPDIR")).join("data-benchmark");
    let programs = package.join("src/bin");
    fs::create_dir_all(&programs)?;
    fs::write(package.join("Cargo.toml"), MANIFEST)?;
    fs::copy(sources.join("../../Cargo.lock"), package.join("Cargo.lock"))?;
    for Format(name, ..) in &FORMATS {
        fs::copy(sources.join(format!("{name}.rs")), programs.join(format!("{name}_by_hand.rs")))?;
        let (source, rust) =
            (sources.join(format!("{name}.yap")), programs.join(format!("{name}_ours.rs")));
        succeed(Command::new(YAP2RS).arg(source).arg("-o").arg(rust))?;
    }
    let arguments = ["build", "--release", "--quiet", "--target-dir=target"];
    succeed(Command::new(env!("CARGO")).args(arguments).current_dir(&package))?;
    Ok(package.join("target/release"))
}

fn write_input(Format(_, start, item, end): &Format, bytes: usize, path: &Path) -> Result<()> {
    let mut file = BufWriter::new(File::create(path)?);
    file.write_all(start.as_bytes())?;
    let (mut written, mut n) = (0, 0);
    while written < bytes {
        let text = item(n);
        file.write_all(text.as_bytes())?;
        (written, n) = (written + text.len(), n + 1);
    }
    file.write_all(end.as_bytes())?;
    Ok(file.flush()?)
}

fn day(n: u64) -> String {
    format!("2026-{:02}-{:02}", n % 12 + 1, n % 28 + 1)
}

fn price(n: u64) -> String {
    format!("{}.{:02}", n * 7 % 300, n % 100)
}

fn order(n: u64) -> String {
    let line = |n: u64| {
        format!(
            r#"{{"product": "part {}", "quantity": {}, "price": {}}}"#,
            n % 997,
            n % 9 + 1,
            price(n)
        )
    };
    let lines: Vec<String> = (n..=n + n % 4).map(line).collect();
    format!(
        r#"{}{{"id": {n}, "placed": "{}", "customer": "Café {}", "weight": {}.25, "note": {}, "channel": "web", "lines": [{}]}}"#,
        if n == 0 { "" } else { ",\n" },
        day(n),
        n % 5003,
        n % 40,
        if n.is_multiple_of(5) { r#""ring twice,\nthen wait""# } else { "null" },
        lines.join(", ")
    )
}

fn sale(n: u64) -> String {
    let note = if n.is_multiple_of(5) { "\"ring twice, then wait\"" } else { "" };
    let (product, quantity, paid) = (n % 997, n % 9 + 1, !n.is_multiple_of(3));
    format!("{},part {product},{quantity},{},{}.25,{paid},{note}\n", day(n), price(n), n % 40)
}
