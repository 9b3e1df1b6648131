//! JSON and CSV as people save them, and damaged.

use crate::batch::Batch;
use crate::fuzz::runner;
use crate::programs::beside;
use crate::support::{Folder, Ran, root, run};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use std::fs;
use std::sync::LazyLock;

const EXAMPLES: [&str; 2] = ["csv_summary", "json_to_csv"];
const CSV: usize = 0;
const JSON: usize = 1;

fn example(index: usize) -> std::path::PathBuf {
    root().join(format!("examples/{}.yap", EXAMPLES[index]))
}

static COMPILED: LazyLock<Batch> = LazyLock::new(|| {
    let rust =
        [CSV, JSON].map(|index| run(Folder::new().command("-o -").arg(example(index)), b"").stdout);
    Batch::build(&rust, "rustc", 2024).unwrap()
});

/// Runs an example compiled and evaluated, which must agree. Gives its output, or its error.
fn outcome(index: usize, input: &[u8]) -> Result<String, String> {
    let result = |ran: Ran| match ran.status {
        Some(0) => Ok(ran.stdout),
        Some(1) => Err(ran.stderr.split_once("error: ").unwrap().1.trim_end().to_owned()),
        _ => panic!("{ran:?}"),
    };
    let evaluated =
        result(run(Folder::new().command("run --interpret").arg(example(index)), input));
    assert_eq!(result(COMPILED.run(index, input)), evaluated);
    evaluated
}

/// The example's table in a country's notation: the separator, then the forms of 5 January and of
/// 1249.90, and what ends a line.
fn saved_as(separator: &str, day: &str, number: &str, end: &str) -> String {
    let (thousands, point) = number[1..].trim_end_matches("90").split_once("249").unwrap();
    let cell = |text: String| if text.contains(separator) { format!("\"{text}\"") } else { text };
    let rows = [
        (1, 5, "Bolts, M4", format!("1{thousands}200"), format!("0{point}08")),
        (1, 19, "Hinges", "16".to_owned(), format!("2{point}50")),
        (2, 2, "Brackets", String::new(), format!("1{point}25")),
        (2, 13, "Screws, brass", "300".to_owned(), format!("0{point}12")),
        (2, 27, "Café table", "2".to_owned(), number.to_owned()),
    ];
    let lines = rows.map(|(month, of_month, item, units, price)| {
        let day = day.replace('5', "#").replace('1', &month.to_string());
        let day = day.replace("Jan", ["Jan", "Feb"][month - 1]);
        let day = day.replace("0#", &format!("{of_month:02}")).replace('#', &of_month.to_string());
        [day, item.to_owned(), units, price].map(cell).join(separator) + end
    });
    ["Day", "Item", "Units", "Unit Price"].join(separator) + end + &lines.concat()
}

#[test]
fn the_spreadsheets_of_every_country_give_the_same_rows() {
    let expected = String::from_utf8(beside(&example(CSV), "out")).unwrap();
    for (country, separator, day, number) in [
        ("US", ",", "1/5/2026", "1,249.90"),
        ("UK", ",", "05/01/2026", "1,249.90"),
        ("UK, long", ",", "5 Jan 2026", "1249.90"),
        ("Germany", ";", "05.01.2026", "1.249,90"),
        ("Germany, online", ",", "05.01.2026", "1.249,90"),
        ("France", ";", "05/01/2026", "1\u{202f}249,90"),
        ("Netherlands", ";", "5-1-2026", "1.249,90"),
        ("Switzerland", ";", "05.01.2026", "1\u{2019}249.90"),
        ("Sweden", "\t", "2026-01-05", "1\u{a0}249,90"),
        ("Czechia", ";", "5. 1. 2026", "1\u{a0}249,90"),
        ("Japan", ",", "2026/1/5", "1,249.90"),
    ] {
        let plain = saved_as(separator, day, number, "\r\n");
        let blank = separator.repeat(3);
        let titled = format!("\u{feff}Sales{blank}\r\n{blank}\r\n{plain}{blank}\r\n");
        let utf16 =
            "\u{feff}".encode_utf16().chain(plain.encode_utf16()).flat_map(u16::to_le_bytes);
        let with_cr = saved_as(separator, day, number, "\r");
        let named = format!("sep={separator}\n{plain}");
        for input in
            [titled.into_bytes(), utf16.collect(), with_cr.into_bytes(), named.into_bytes()]
        {
            assert_eq!(outcome(CSV, &input).as_ref(), Ok(&expected), "{country}:\n{plain}");
        }
    }
}

#[track_caller]
fn assert_refused(index: usize, input: &str, start: &str, cause: &str) {
    let error = outcome(index, input.as_bytes()).unwrap_err();
    assert!(error.starts_with(start) && error.contains(cause), "{error}");
}

#[test]
fn a_csv_error_names_the_line_the_column_and_the_cause() {
    for (rows, start, cause) in [
        ("03/04/2026;a;1;1", "line 2, column 1: day", "2026-04-03 (day first) or 2026-03-04"),
        ("31/01/2026;a;1;1\n1/31/2026;a;1;1", "line 3, column 1: day", "on line 2"),
        ("31.01.26;a;1;1", "line 2, column 1: day", "four digits"),
        ("30.02.2026;a;1;1", "line 2, column 1: day", "expected a date"),
        (
            "2026-01-31;a;1;2,500",
            "line 2, column 4: unit_price",
            "2500 (with a decimal point) or 2.5",
        ),
        ("2026-01-31;a;1;", "line 2, column 4: unit_price", "an empty cell"),
        ("2026-01-31;a;1;12 €", "line 2, column 4: unit_price", "\"12 €\""),
        ("\r\r2026-01-31;\"a\r\nb\";1,5;1", "line 5, column 3: units", "expected an int"),
        ("2026-01-31;a;1", "line 2, column 4", "has 3 cells"),
        ("2026-01-31;a;b;1;1", "line 2, column 5", "needs quotes"),
        ("2026-01-31;\"a;1;1\n2026-01-31;b;1;1", "line 2, column 2", "never closed"),
    ] {
        assert_refused(CSV, &format!("day;item;units;unit price\r{rows}"), start, cause);
    }
    assert_refused(CSV, "day,item\n", "line 1, column 3", "no column `unit_price`");
    assert_refused(CSV, "day,Day,item,unit price\n", "line 1, column 2", "column 1 has this name");
    assert!(
        outcome(CSV, b"day,item,unit price\n2026-01-31,Caf\xe9,1").unwrap_err().contains("UTF-8")
    );
}

#[test]
fn a_json_error_names_the_place_and_the_path() {
    let clean = String::from_utf8(beside(&example(JSON), "in")).unwrap();
    for (right, wrong, start, cause) in [
        (
            "4, ",
            "\"two\", ",
            "line 8, column 44: [0].lines[1].quantity",
            "expected an int, found \"two\"",
        ),
        ("12, ", "12.0, ", "line 7, column 38: [0].lines[0].quantity", "found 12.0"),
        (
            "\"+49 221 555 0100\"",
            "49",
            "line 5, column 59: [0].customer.phone",
            "expected a string",
        ),
        ("2026-03-03", "20260303", "line 13, column 15: [1].placed", "date"),
        ("\"id\": 1042,", "", "line 11, column 3: [1]", "id"),
        ("39}", "39,}", "line 16, column", ""),
        ("true", &"[".repeat(100_000), "line ", ""),
        ("true", &("[".repeat(200) + &"]".repeat(200)), "line 14", "128"),
    ] {
        assert_refused(JSON, &clean.replace(right, wrong), start, cause);
    }
}

/// What people and programs leave in data by mistake.
#[rustfmt::skip]
const DEBRIS: &[&str] = &[
    "", "\"", "\"\"", ",", ";", "\t", "\r", "\n", " ", "\u{a0}", "\u{feff}", "\0", "é", "日", ".", "-", "+", "/",
    "'", "0", "e400", "e-400", "99999999999999999999999999999", "sep=", "Sept", "\\", "\\u", "\\ud800", "{", "}",
    "[", "]", ":", "null", "NaN",
];

fn damaged(clean: &str) -> impl Strategy<Value = String> + use<> {
    let clean: Vec<char> = clean.chars().collect();
    prop::collection::vec((any::<Index>(), 0..3_usize, select(DEBRIS)), 1..4).prop_map(
        move |edits| {
            let mut text = clean.clone();
            for (at, length, debris) in edits {
                let at = at.index(text.len());
                text.splice(at..text.len().min(at + length), debris.chars());
            }
            text.into_iter().collect()
        },
    )
}

/// An error in the data has its place, unless it is the example's own.
fn has_its_place(error: &str) -> bool {
    error.starts_with("line ") && error.contains(", column ")
        || ["no sales", "overflow", "UTF-"].iter().any(|own| error.contains(own))
}

#[test]
fn damaged_data_is_read_or_refused_with_its_place() {
    let json = fs::read_to_string(example(JSON).with_extension("in")).unwrap();
    for (index, clean) in [
        (CSV, saved_as(",", "5 Jan 2026", "1,249.90", "\n")),
        (CSV, saved_as(";", "05/01/2026", "1.249,90", "\r\n")),
        (JSON, json),
    ] {
        let check = |text: String| {
            let outcome = outcome(index, text.as_bytes());
            prop_assert!(
                outcome.as_ref().err().is_none_or(|error| has_its_place(error)),
                "{outcome:?}"
            );
            Ok(())
        };
        runner(60).run(&damaged(&clean), check).unwrap();
    }
}

/// `serde_json` is the judge of what is JSON, and of what it holds.
#[test]
fn json_of_no_type_is_read_as_serde_json_reads_it() {
    let clean =
        r#"{"a": [1, -2.5, true, null, "é\n\u00e9\"\\"], "": {"b": {}, "c": [[], 1e2]}, "a ": 10}"#;
    let program = "- for: text in from_json(read_input(), [string])\n  do:\n    - print: to_json(parse_json(text))\n";
    let folder = Folder::with("a.yap", program);
    let check = |texts: Vec<String>| {
        let ran =
            run(&mut folder.command("run --interpret a.yap"), &serde_json::to_vec(&texts).unwrap());
        prop_assert_eq!(ran.stdout.lines().count(), texts.len(), "{}", ran.stderr);
        for (text, line) in texts.iter().zip(ran.stdout.lines()) {
            // Only YAP passes over a byte-order mark, and takes `-0` for an int.
            if !text.starts_with('\u{feff}') && !text.contains("-0") {
                let read = |json| serde_json::from_str(json).unwrap_or(serde_json::Value::Null);
                prop_assert_eq!(read(line), read(text), "{}", text);
            }
        }
        Ok(())
    };
    runner(10).run(&prop::collection::vec(damaged(clean), 200), check).unwrap();
}

/// Cells come back from their own CSV, whatever they hold.
#[test]
fn what_to_csv_writes_from_csv_reads() {
    let program = "\
- record: Row
  fields:
    - a: string
    - b: string
- set:
  - rows: [Row(\"x\" + text, text + \"x\") for text in from_json(read_input(), [string])]
  - back: from_csv(to_csv(rows), Row)
- assert: len(back) == len(rows)
- for: (row, read) in zip(rows, back)
  do:
    - assert: (read.a == row.a) and ((read.b == row.b) or (read.b == (\"'\" + row.b)))
";
    let folder = Folder::with("a.yap", program);
    let cell = prop::collection::vec(select(DEBRIS), 0..4).prop_map(|parts| parts.concat());
    let check = |texts: Vec<String>| {
        let ran =
            run(&mut folder.command("run --interpret a.yap"), &serde_json::to_vec(&texts).unwrap());
        prop_assert_eq!(ran.stderr, "");
        Ok(())
    };
    runner(10).run(&prop::collection::vec(cell, 0..100), check).unwrap();
}
