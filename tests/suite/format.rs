//! `fmt`.

use crate::cli::fails;
use crate::support::{Folder, run, sources_in};
use proptest::prelude::*;

#[test]
fn spacing_and_indentation_are_evened_out() {
    let before = "#!run\n\n\n-set:   // c\n     -x :-1+ - 2*f( a,b ) [0]\n     -m:{\n \"a\":[1],  \n// o\n}\n-set:\n     // none\n\
                  -if:not(x)and not  [1]==x . k\n then :\n        // only\n else:\n  -   call:g ( )\n\n";
    let after = "#!run\n\n- set:  // c\n  - x: -1 + -2 * f(a, b)[0]\n  - m: {\n      \"a\": [1],\n      // o\n    }\n- set:\n  // none\n\
                 - if: not (x) and not [1] == x.k\n  then:\n    // only\n  else:\n    - call: g()\n";
    assert_eq!(run(&mut Folder::new().command("fmt -"), before.as_bytes()).stdout, after);
}

#[test]
fn files_change_only_when_they_should() {
    let folder = Folder::with("a.yap", "\u{feff}- print: 1\r\n-print:2\r\n");
    fails(folder.yap2rs("fmt --check a.yap"), 1, "a.yap:2:");
    assert_eq!(folder.yap2rs("fmt a.yap").status, Some(0));
    assert_eq!(folder.read("a.yap"), "\u{feff}- print: 1\r\n- print: 2\r\n");
    assert_eq!(folder.yap2rs("fmt --check a.yap").status, Some(0));
    folder.write("bad.yap", "-print:1 +");
    fails(folder.yap2rs("fmt bad.yap"), 1, "bad.yap:1:");
    assert_eq!(folder.read("bad.yap"), "-print:1 +");
}

#[test]
fn folders_are_searched_and_no_file_stops_the_rest() {
    let folder = Folder::with("src/bad.yap", "-print:1 +");
    folder.write("src/deep/a.yap", "-print:1");
    folder.write("src/other.ybml", "1;");
    folder.write("b.yap", "-print:2");
    fails(folder.yap2rs("fmt --check src"), 1, "src/deep/a.yap:1:");
    let ran = folder.yap2rs("fmt src");
    assert!(!ran.stderr.contains("other.ybml"), "{}", ran.stderr);
    fails(ran, 1, "src/bad.yap:1:");
    fails(folder.yap2rs("fmt src/other.ybml b.yap"), 2, "cannot format `src/other.ybml`");
    assert_eq!(folder.read("src/deep/a.yap") + &folder.read("b.yap"), "- print: 1\n- print: 2\n");
}

#[test]
fn the_examples_are_formatted() {
    let examples =
        sources_in("examples").into_iter().filter(|path| path.extension().unwrap() == "yap");
    let folder = Folder::new();
    assert_eq!(run(folder.command("fmt --check").args(examples), b"").stderr, "");
}

/// Adds white space, line breaks and comments wherever they mean nothing.
fn dishevel(source: &str, seed: u64) -> String {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut out = String::new();
    for line in source.lines() {
        let code = line.trim_start();
        out += &" ".repeat((line.len() - code.len()) * (1 + seed as usize % 3));
        let is_plain = !code.contains('"') && !code.contains("//");
        let mut brackets = 0;
        for c in code.chars() {
            out.push(c);
            brackets += i32::from("([{".contains(c)) - i32::from(")]}".contains(c));
            match (c, random.u8(..8)) {
                (' ' | ':' | ')' | '(', 0) if is_plain => out += "  ",
                (',' | '[', 1) if is_plain && brackets > 0 => out += " // inside\n   ",
                _ => {}
            }
        }
        out += &match random.u8(..8) {
            0 => "\n \t\n\n".to_owned(),
            1 => format!("\n{}// remark \n", " ".repeat(random.usize(..14))),
            _ => "\n".to_owned(),
        };
    }
    out
}

#[test]
fn formatting_keeps_meaning_and_comments_and_is_idempotent() {
    let folder = Folder::new();
    let through = |args: &str, source: &str| run(&mut folder.command(args), source.as_bytes());
    let outcome = crate::fuzz::runner(100).run(&any::<u64>(), |seed| {
        let before = dishevel(&crate::generate::yap::program(seed), seed);
        let after = through("fmt -", &before);
        prop_assert_eq!(after.status, Some(0), "{}", after.stderr);
        let tree = |source: &str| {
            through("--emit ast -", source)
                .stdout
                .lines()
                .map(|line| line.trim_end().to_owned())
                .collect::<Vec<_>>()
        };
        let split = |tree: Vec<String>| -> (Vec<_>, Vec<_>) {
            let (comments, code): (Vec<_>, _) =
                tree.into_iter().partition(|line| line.trim_start().starts_with("//"));
            (comments.iter().map(|line| line.trim_start().to_owned()).collect(), code)
        };
        prop_assert_eq!(split(tree(&before)), split(tree(&after.stdout)));
        prop_assert_eq!(through("fmt -", &after.stdout).stdout, after.stdout);
        Ok(())
    });
    outcome.unwrap();
}
