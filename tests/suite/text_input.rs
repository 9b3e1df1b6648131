//! The encodings and line ends of the text that programs read.

use crate::support::{Folder, Ran, run};
use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

/// Prints each line of the input in brackets.
const ECHO: &str = "- while: has_input()\n  do:\n    - print: $\"[{input()}]\"\n";

/// In UTF-16, `Ċ` and `ਅ` each hold the byte of an LF, and `ਅĀ` holds both of its bytes.
const LINES: [&str; 4] = ["41", "", "é Ċ ĀਅĀ 🦀", "last"];

fn utf16(text: &str, bytes_of: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes_of).collect()
}

fn in_each_encoding(text: &str) -> [Vec<u8>; 4] {
    let marked = format!("\u{feff}{text}");
    let (little, big) = (utf16(&marked, u16::to_le_bytes), utf16(&marked, u16::to_be_bytes));
    [text.into(), marked.into(), little, big]
}

/// Readable texts, each with its lines in brackets.
fn readable() -> Vec<(Vec<u8>, String)> {
    let mut texts = vec![
        (String::new(), vec![]),
        // A text that has an LF keeps its other CRs, and a mark after the start is a character.
        ("a\rb\n\u{feff}c\r".to_owned(), vec!["a\rb", "\u{feff}c\r"]),
        ("a\0b\0".to_owned(), vec!["a\0b\0"]),
    ];
    for ending in ["\n", "\r\n", "\r"] {
        texts.push((LINES.join(ending), LINES.to_vec()));
        texts.push((LINES.join(ending) + ending, LINES.to_vec()));
    }
    let mut cases = Vec::new();
    for (text, lines) in texts {
        let shown: String = lines.iter().map(|line| format!("[{line}]\n")).collect();
        cases.extend(in_each_encoding(&text).map(|bytes| (bytes, shown.clone())));
    }
    cases
}

/// Texts in no encoding that is read, each with the number of its first bad line.
fn unreadable() -> Vec<(Vec<u8>, usize)> {
    let two_lines = utf16("\u{feff}a\nb", u16::to_le_bytes);
    vec![
        (b"a\r\nb\r\ncaf\xe9\r\n".to_vec(), 3),
        (b"a\rcaf\xe9\rb".to_vec(), 2),
        ([&two_lines[..], b"\x00\xd8\n\0"].concat(), 2),
        ([&two_lines[..], b"c"].concat(), 2),
        (utf16("a\r\nb\r\n", u16::to_le_bytes), 1),
        (utf16("a\nb\n", u16::to_be_bytes), 1),
        ("\u{feff}a\n".chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(), 1),
    ]
}

/// Builds `main.rs` into `main`, refusing any warning.
fn rustc(folder: &Folder) {
    let mut rustc = Command::new("rustc");
    rustc.args(["--edition", "2021", "-D", "warnings", "main.rs"]).current_dir(folder.path(""));
    assert_eq!(run(&mut rustc, b"").stderr, "");
}

/// The commands that run a program: compiled, and in the evaluator.
fn both_ways(folder: &Folder, name: &str, source: &str) -> [Command; 2] {
    folder.write(name, source);
    assert_eq!(folder.yap2rs(name).stderr, "");
    rustc(folder);
    let mut compiled = Command::new(folder.path("main"));
    compiled.current_dir(folder.path(""));
    [compiled, folder.command(&format!("run --interpret {name}"))]
}

/// Checks a program that prints the lines of a text in brackets.
fn check_reader(mut read: impl FnMut(&[u8]) -> Ran) {
    for (bytes, shown) in readable() {
        let ran = read(&bytes);
        assert_eq!((ran.status, ran.stdout), (Some(0), shown), "{bytes:?}: {}", ran.stderr);
    }
    for (bytes, line) in unreadable() {
        let ran = read(&bytes);
        assert_eq!(ran.status, Some(1), "{bytes:?}");
        assert!(ran.stderr.contains(&format!("the encoding of line {line} ")), "{ran:?}");
    }
}

#[test]
fn input_is_decoded_and_split() {
    let folder = Folder::new();
    for mut command in both_ways(&folder, "main.yap", ECHO) {
        check_reader(|bytes| run(&mut command, bytes));
    }
}

#[test]
fn files_are_decoded_and_split() {
    let source = "- for: line in lines(read_file(\"data\"))\n  do:\n    - print: $\"[{line}]\"\n";
    let folder = Folder::new();
    for mut command in both_ways(&folder, "main.yap", source) {
        check_reader(|bytes| {
            folder.write("data", bytes);
            run(&mut command, b"")
        });
    }
}

#[test]
fn embedded_code_decodes_input_and_leaves_later_lines_to_its_host() {
    let first = "- function: first()\n  do:\n    - return: input()\n";
    let folder = Folder::with("echo.yap", format!("{first}{ECHO}"));
    assert_eq!(folder.yap2rs("--lib echo.yap").stderr, "");
    let host = r#"
        mod echo;
        fn main() -> Result<(), Box<dyn std::error::Error>> {
            if std::env::args().len() == 1 {
                return Ok(echo::run()?);
            }
            print!("{}|{}", echo::first()?, std::io::read_to_string(std::io::stdin())?);
            Ok(())
        }"#;
    folder.write("main.rs", host);
    rustc(&folder);
    check_reader(|bytes| run(&mut Command::new(folder.path("main")), bytes));
    let shared = run(Command::new(folder.path("main")).arg("share"), "\u{feff}a\nb\n".as_bytes());
    assert_eq!(shared.stdout, "a|b\n");
}

#[test]
fn a_line_is_answered_before_the_next_is_sent() {
    let folder = Folder::new();
    for mut command in both_ways(&folder, "main.yap", ECHO) {
        for (first, second) in in_each_encoding("a\n").iter().zip(in_each_encoding("a\nb\n")) {
            let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
            let mut stdin = child.stdin.take().unwrap();
            let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();
            for (line, answer) in [(&first[..], "[a]"), (&second[first.len()..], "[b]")] {
                line.iter().for_each(|&byte| stdin.write_all(&[byte]).unwrap());
                assert_eq!(answers.next().unwrap().unwrap(), answer);
            }
            drop(stdin);
            assert!(child.wait().unwrap().success());
        }
    }
}

#[test]
fn a_program_that_only_asks_for_input_has_no_dead_code() {
    let folder = Folder::new();
    for mut command in both_ways(&folder, "main.yap", "- print: has_input()\n") {
        assert_eq!(run(&mut command, "\u{feff}".as_bytes()).stdout, "false\n");
    }
}

#[test]
fn yeep_decodes_text_and_replaces_invalid_bytes() {
    let folder = Folder::new();
    let source = "print input() + \"|\" + input() + \"|\" + readFile(\"data\");\n";
    for mut command in both_ways(&folder, "main.yeep", source) {
        let valid = in_each_encoding("é\rb").map(|bytes| (bytes, "é|b|é\rb\n"));
        let invalid = (b"\xe9\nb".to_vec(), "\u{fffd}|b|\u{fffd}\nb\n");
        for (bytes, shown) in valid.into_iter().chain([invalid]) {
            folder.write("data", &bytes);
            assert_eq!(run(&mut command, &bytes).stdout, shown);
        }
    }
}

#[test]
fn the_repl_decodes_its_entries_and_their_input() {
    for bytes in ["\r\n", "\r"]
        .iter()
        .flat_map(|ending| in_each_encoding(&["upper(input())", "é", "6 * 7", ""].join(ending)))
    {
        let ran = run(&mut Folder::new().command("repl"), &bytes);
        assert_eq!((ran.stdout.as_str(), ran.stderr.as_str()), ("É\n42\n", ""));
    }
}
