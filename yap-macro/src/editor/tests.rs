//! Gives the steps a program as an editor would, and compares the text that they infer.

use super::saved::{self, Saved};
use super::words::{Place, Word};
use super::{lines, margins, nesting, stand_in, text};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Knows {
    Tokens,
    Offsets,
    File,
}

/// Splits text as Rust would. A `$name` is a word that `macro_rules!` has substituted.
fn words(source: &str, knows: Knows) -> Vec<Word> {
    let is_name = |c: char| c.is_alphanumeric() || c == '_';
    let is_punct = |c: char| c.is_ascii_punctuation() && !"()[]{}\"_".contains(c);
    let (mut words, mut rest, mut depth) = (Vec::new(), source.trim_start(), 0);
    while let Some(first) = rest.chars().next() {
        let is_substituted = first == '$' && rest[1..].starts_with(is_name);
        let length = match first {
            '/' if rest.starts_with("//") => rest.find('\n').unwrap(),
            '"' => rest[1..].find('"').unwrap() + 2,
            _ if is_name(first) || is_substituted => 1 + rest[1..].find(|c| !is_name(c)).unwrap(),
            _ => 1,
        };
        let (start, (text, after)) = (source.len() - rest.len(), rest.split_at(length));
        if !text.starts_with("//") {
            let origin = if is_substituted { "call" } else { "program" }.to_owned();
            let place = Place { origin, bytes: start + 7..start + 7 + length };
            words.push(Word {
                text: text.to_owned(),
                depth,
                is_joint: length == 1 && is_punct(first) && after.starts_with(is_punct),
                place: (knows != Knows::Tokens).then_some(place),
            });
        }
        depth = depth + usize::from("([{".contains(first)) - usize::from(")]}".contains(first));
        rest = after.trim_start();
    }
    words
}

/// Each line's indentation and its code, without spaces.
fn shape(text: &str) -> Vec<(usize, String)> {
    let code = text.lines().map(|line| line.split("//").next().unwrap());
    code.filter(|line| !line.trim().is_empty())
        .map(|line| (line.len() - line.trim_start().len(), line.replace(' ', "")))
        .collect()
}

fn infer(source: &str, knows: Knows) -> String {
    let words = words(source, knows);
    let lines = lines::split(&words);
    let file = format!("fn é() {{ - 1; yap! {{\n{source}}} }}");
    let saved = (knows == Knows::File).then(|| Saved::within(&file, &words).unwrap());
    let margins = margins::measure(&words, &lines, saved, |_| None);
    text::write(&words, &lines, &nesting::levels(&lines, &margins)).0
}

/// Checks that the layout is found from `least`, and from anything more.
#[track_caller]
fn assert_found(program: &str, least: Knows) {
    let source: String = program
        .lines()
        .map(|line| format!("        {line}").trim_end().to_owned() + "\n")
        .collect();
    let all = [Knows::Tokens, Knows::Offsets, Knows::File];
    for knows in all.into_iter().skip_while(|knows| *knows != least) {
        assert_eq!(shape(&infer(&source, knows)), shape(program), "{knows:?}");
    }
}

#[test]
fn the_grammar_tells_a_dash_from_a_minus_sign() {
    let program = r#"
- set:
  - a: b - c
  - a -= -1
  - d.fields[0 - 1] += a - -1
  - (e, f): (1, 2) if a >= 1 else - g
- match: a - b
  cases:
    - -1, -2:
      - return: a - 1
    - "x", -3:
    - _:
      - return:
- return: a - b
"#;
    assert_found(program, Knows::Tokens);
}

#[test]
fn the_grammar_lays_out_declarations() {
    let program = r#"
- use:
  - test: int?
  - inout rust: Order
  - cases: [int]
- enum: Tier
  rust: crate::rust::Tier
  cases:
    - Basic
    - Gold(u8)
- record: Order
  rust: crate::Order
- record: Quote
  fields:
    - do: int
    - match: int
    - cents: int
- function: stock(name: string) -> int
  rust: crate::stock
  do:
    - if: a - b
      then:
        - return: 1
      elif: c
      then:
        - return: 2
      else:
        - print: 3
- test: "it fails"
  fails: "no"
  do:
    - call: f()
- return: 1
"#;
    assert_found(program, Knows::Tokens);
}

#[test]
fn offsets_show_where_a_block_ends() {
    let program = "
- for: a in b // A comment.
  do:
    // Another one.
    - if: a
      then:
        - if: b
          then:
            - print: 1
      else:
        - print: 2

    - if: c
      then:
    - set:
      - d: $e
- print: 3
- while: a
  do:
    - print: 4
// The result.
- return: 5
";
    assert_found(&program.replace("$e", "e"), Knows::Offsets);
    assert_found(program, Knows::File);
}

#[test]
fn the_file_shows_what_a_comment_hides() {
    let program = "
- for: a in b
  do:
    - print: 1
// After the loop.
- set:
  - a: 1
  - test: 2
- if: a
  then:
    - print: 2
    // Only sometimes.
    - return: 3
";
    assert_found(program, Knows::File);
}

#[test]
fn tabs_and_lines_within_brackets_are_read() {
    let source = "\t- if: [a,\nb]\n\t  then:\n\t\t- print: 1\n\t- print: 2\n";
    assert_eq!(infer(source, Knows::File), "- if: [a, b]\n  then:\n    - print: 1\n- print: 2\n");
}

#[test]
fn operators_and_templates_stay_whole() {
    let source = "- return: a.b <= c ?? $\"{d}\"\n";
    assert_eq!(infer(source, Knows::Tokens), source);
}

#[test]
fn a_set_keeps_a_comment_if_it_has_nothing_else() {
    let source = "- set:\n  //\n- print: 1\n";
    assert_eq!(infer(source, Knows::Tokens), source);
}

#[test]
fn any_half_typed_program_keeps_all_its_words() {
    let pieces = ["-", "if", ":", "then", "else", "set", "cases", "enum", "a", "[b]", "="];
    for number in 0..pieces.len().pow(4) {
        let piece = |digit| pieces[number / pieces.len().pow(digit) % pieces.len()];
        let source = (0..4).map(piece).collect::<Vec<_>>().join(" ") + "\n";
        let code = |text: &str| text.replace([' ', '\n', '/'], "");
        assert_eq!(code(&infer(&source, Knows::Offsets)), code(&source));
    }
}

#[test]
fn a_program_is_found_only_as_it_was_saved() {
    let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR"));
    let is_found = |source: &str| saved::find(&words(source, Knows::Offsets), folder).is_some();
    let source = "- print: 3\n- while: a\n";
    assert!(is_found(source));
    assert!(!is_found(&source.replace('\n', "\n     ")));
}

#[test]
fn a_place_is_read_only_from_the_form_that_is_known() {
    let place = Place::parse("SpanData { range: 57..58, anchor: A, ctx: B }");
    assert_eq!(place, Some(Place { origin: "anchor: A, ctx: B }".to_owned(), bytes: 57..58 }));
    assert_eq!(Place::parse("#0 bytes(57..58)"), None);
}

#[test]
fn a_stand_in_finds_the_inputs_of_a_broken_program() {
    let text = " - use:\n   - a: [\n   // b\n   - inout c: T\n   - inout: int\n   - 1\n   -\n - set:\n   - d: 1";
    let inputs =
        stand_in::inputs(text).into_iter().map(|input| (&text[input.name], input.is_inout));
    assert_eq!(Vec::from_iter(inputs), [("a", false), ("c", true), ("inout", false)]);
}
