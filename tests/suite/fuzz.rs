//! Damaged programs and stray bytes: no panic, and every diagnostic has a place in the source.
//!
//! `PROPTEST_CASES` and `PROPTEST_RNG_SEED` choose a longer or another run.

use crate::generate;
use crate::support::sources_in;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed, TestRunner};
use yap2rs::Compiler;

/// The same cases on every run, unless the environment asks for others.
pub fn runner(cases: u32) -> TestRunner {
    let defaults = Config::default();
    let is_set = |name: &str| std::env::var_os(name).is_some();
    let cases = if is_set("PROPTEST_CASES") { defaults.cases } else { cases };
    let rng_seed = if is_set("PROPTEST_RNG_SEED") { defaults.rng_seed } else { RngSeed::Fixed(1) };
    TestRunner::new(Config { cases, rng_seed, failure_persistence: None, ..defaults })
}

/// Pieces of YAP's structured data that are more than one word or sign, or that few programs hold.
#[rustfmt::skip]
const DATA_TOKENS: &[&str] = &[
    "??", "?", "->", "+=", "-=", "*=", "/=", "%=", "inout ", " if ", " else ", " for ", " in ", "None",
    "_", "(,)", "()", "(a, b)", "(a, (b, a))", "x -> x", "(k, v) -> v", "a: ", ".0", "[0]", "[13]", "0x",
    "0xFF", "0x8000000000000000", "1_", "1__0", "1_.0", "int?", "int??", "any?", "(int, string)", ":>",
    ":^0", ":0,", ":,x", ":.2f", ":.f", ":99999999999999999999", ":.99999", "- options:", "- record: ",
    "- enum: ", "- match: ", "- assert: ", "- test: ", "fields:", "cases:", "fails: ",
];

fn survives(extension: &str, folders: &[&str]) {
    survives_edits(extension, programs_in(extension, folders), &[]);
}

fn programs_in(extension: &str, folders: &[&str]) -> Vec<Vec<u8>> {
    let paths = folders
        .iter()
        .flat_map(|folder| sources_in(folder))
        .filter(|path| path.extension().unwrap() == extension);
    paths.map(|path| std::fs::read(path).unwrap()).collect()
}

/// Half of the stray bytes are one of the tokens, if there are any.
fn survives_edits(extension: &str, programs: Vec<Vec<u8>>, tokens: &'static [&str]) {
    let bytes = (prop::collection::vec(any::<u8>(), 0..4), any::<Option<Index>>()).prop_map(
        |(bytes, token)| match token {
            Some(token) if !tokens.is_empty() => token.get(tokens).as_bytes().to_vec(),
            _ => bytes,
        },
    );
    let edit = (0..7_u8, any::<[Index; 2]>(), bytes);
    let inputs = (select(programs.clone()), select(programs), prop::collection::vec(edit, 1..4));
    let outcome = runner(1500).run(&inputs, |(program, donor, edits)| {
        let source = edits.into_iter().fold(program, |source, (kind, places, bytes)| {
            damage(source, &donor, kind, places, bytes)
        });
        let diagnostics =
            match Compiler::new().defer_errors(true).compile(format!("t.{extension}"), &source) {
                Ok(output) => output.warnings().to_vec(),
                Err(error) => error.diagnostics().to_vec(),
            };
        let lines = 1 + source.iter().filter(|byte| matches!(byte, b'\n' | b'\r')).count();
        for found in diagnostics {
            let is_inside = (1..=lines).contains(&found.line())
                && (1..=source.len() + 1).contains(&found.column());
            prop_assert!(is_inside || source.windows(5).any(|word| word == b"#line"), "{found}");
        }
        Ok(())
    });
    outcome.unwrap();
}

/// Puts stray bytes, or a word or a line of another program, in or in place of a word or a line.
fn damage(
    source: Vec<u8>,
    donor: &[u8],
    kind: u8,
    [at, from]: [Index; 2],
    bytes: Vec<u8>,
) -> Vec<u8> {
    let pieces = |text: &[u8]| -> Vec<Vec<u8>> {
        let is_word = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_';
        let together =
            |a: &u8, b: &u8| if kind < 2 { *a != b'\n' } else { is_word(a) && is_word(b) };
        text.chunk_by(together).map(<[u8]>::to_vec).chain([Vec::new()]).collect()
    };
    let (mut own, other) = (pieces(&source), pieces(donor));
    let at = at.index(own.len());
    match kind {
        0 | 2 => own[at] = from.get(&other).clone(),
        1 => own.insert(at, from.get(&other).clone()),
        3 => own[at] = from.get(&own).clone(),
        // One word for another that is near it often leaves a program that parses.
        4 => {
            let words: Vec<usize> = (0..own.len())
                .filter(|&index| own[index].first().is_some_and(u8::is_ascii_alphanumeric))
                .collect();
            if let near @ [first, ..] = &words[words.partition_point(|&index| index < at)..] {
                own[*first] = own[*from.get(&near[..near.len().min(12)])].clone();
            }
        }
        5 => own[at] = bytes,
        _ => own.insert(at, bytes),
    }
    own.concat()
}

#[test]
fn yap() {
    survives(
        "yap",
        &[
            "tests/programs/yap-core",
            "tests/programs/yap",
            "tests/programs/yap-more",
            "tests/programs/yap-library-more",
            "examples",
        ],
    );
}

#[test]
fn yap_data() {
    let mut programs =
        programs_in("yap", &["tests/programs/yap-data", "tests/programs/yap-data-more"]);
    let generated = (0..60).map(generate::yap::generate).filter(|program| program.uses_data);
    programs.extend(generated.map(|program| program.source.into_bytes()));
    survives_edits("yap", programs, DATA_TOKENS);
}

#[test]
fn yartbml() {
    survives("ybml", &["tests/programs/yartbml", "examples"]);
}

#[test]
fn yeep() {
    survives("yeep", &["tests/programs/yeep", "examples"]);
}

#[test]
fn yo() {
    survives("yo", &["tests/programs/yo", "examples"]);
}

#[test]
fn yapl() {
    survives("yapl", &["tests/programs/yapl", "examples"]);
}
