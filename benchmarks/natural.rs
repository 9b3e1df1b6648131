//! Programs as people first write them, beside the same job in Python or JavaScript, at two sizes.

use crate::{Result, YAP2RS, is_installed, race, rustc, succeed};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

/// Each program, and the number in its text and in its peer's that says how large the job is.
const PROGRAMS: [(&str, u64); 17] = [
    ("threaded_memo.yap", 10_000),
    ("trie.yap", 20_000),
    ("map_tree.yap", 20_000),
    ("balanced_tree.yap", 10_000),
    ("scanner.yap", 20_000),
    ("waiting_line.yap", 300_000),
    ("least_key.yap", 50_000),
    ("growing_strings.yeep", 300_000),
    ("growing_arrays.yeep", 300_000),
    ("string_index.yeep", 300_000),
    ("linked_table.yeep", 500_000),
    ("number_keys.yeep", 1_000_000),
    ("remainders.yeep", 500_000),
    ("string_field.yo", 300_000),
    ("first_and_rest.ybml", 30_000),
    ("calls.yap", 50_000),
    ("list_loops.yap", 200_000),
];

/// These are run by the evaluator instead of being compiled.
const EVALUATED: [&str; 2] = ["calls.yap", "list_loops.yap"];

pub fn report(is_chosen: impl Fn(&str) -> bool, scratch: &Path) -> Result<()> {
    let chosen =
        Vec::from_iter(PROGRAMS.iter().filter(|(name, _)| is_chosen(&format!("natural/{name}"))));
    if !chosen.is_empty() {
        println!(
            "\n| Program | Peer | Size | yap2rs | Against the peer | At ten times the size | Against the peer |"
        );
        println!("|---|---|--:|--:|--:|--:|--:|");
    }
    fs::write(scratch.join("stdin"), "")?;
    for &(name, size) in chosen {
        let (peer, extension) =
            if name.ends_with(".yap") { ("python3", "py") } else { ("node", "js") };
        if !is_installed(peer) {
            continue;
        }
        print!(
            "| {name}{} | {peer} | {size} |",
            if EVALUATED.contains(&name) { ", evaluated" } else { "" }
        );
        for factor in [1, 10] {
            let ours = resized(Path::new(name), size, factor, scratch)?;
            let theirs =
                resized(&Path::new(name).with_extension(extension), size, factor, scratch)?;
            let costs =
                race(&[our_command(name, ours, scratch)?, vec![peer.into(), theirs]], scratch)?;
            print!(" {:.3} s | {:.2}x |", costs[0].seconds, costs[0].seconds / costs[1].seconds);
        }
        println!();
    }
    Ok(())
}

/// A copy of a program, with its size multiplied.
fn resized(name: &Path, size: u64, factor: u64, scratch: &Path) -> Result<PathBuf> {
    let text = fs::read_to_string(
        Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/../benchmarks/natural")).join(name),
    )?;
    if text.matches(&size.to_string()).count() != 1 {
        return Err(format!("{} must hold the number {size} once", name.display()).into());
    }
    fs::write(scratch.join(name), text.replace(&size.to_string(), &(size * factor).to_string()))?;
    Ok(scratch.join(name))
}

fn our_command(name: &str, source: PathBuf, scratch: &Path) -> Result<Vec<PathBuf>> {
    if EVALUATED.contains(&name) {
        return Ok(vec![YAP2RS.into(), "run".into(), "--interpret".into(), source]);
    }
    succeed(Command::new(YAP2RS).arg(source).arg("-o").arg(scratch.join("ours.rs")))?;
    Ok(vec![rustc(&scratch.join("ours.rs"), scratch)?])
}
