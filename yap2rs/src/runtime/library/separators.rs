//! Splits CSV text into rows with the `csv` crate, and finds which separator it has.

use crate::runtime::common::error::{Error, Result, error};
use crate::runtime::common::text::line_and_column;
use csv::{Reader as CsvReader, ReaderBuilder, StringRecord};
use std::fmt;

/// The rows of a text under one separator.
pub struct CsvRows<'a> {
    pub text: &'a str,
    pub separator: u8,
    /// The row that was read last, and where in the text it starts.
    pub cells: StringRecord,
    pub start: usize,
    pub reader: CsvReader<&'a [u8]>,
    /// The length of what comes before the first row, such as `sep=;`.
    pub skipped: usize,
    pub has_quotes: bool,
}

/// The rows under each separator that the text may have, the comma first.
pub fn candidate_rows(text: &str) -> Vec<CsvRows<'_>> {
    let text = text.strip_prefix('\u{feff}').unwrap_or(text);
    let first_line = text.split(['\n', '\r']).next().unwrap_or(text);
    let (separators, skipped) = match first_line.trim_matches('"').as_bytes() {
        [b's' | b'S', b'e' | b'E', b'p' | b'P', b'=', separator, rest @ ..]
            if separator.is_ascii()
                && rest.iter().all(|byte| byte == separator || *byte == b' ') =>
        {
            (vec![*separator], first_line.len())
        }
        _ => (b",;\t".to_vec(), 0),
    };
    let has_quotes = text.contains('"');
    let rows = |separator| {
        let mut builder = ReaderBuilder::new();
        builder.delimiter(separator).has_headers(false).flexible(true);
        let reader = builder.from_reader(&text.as_bytes()[skipped..]);
        CsvRows {
            text,
            separator,
            cells: StringRecord::new(),
            start: 0,
            reader,
            skipped,
            has_quotes,
        }
    };
    separators.into_iter().map(rows).collect()
}

impl CsvRows<'_> {
    /// The offset at which the next row is sought.
    #[inline]
    pub fn resumes_at(&self) -> usize {
        self.skipped + self.reader.position().byte() as usize
    }

    /// Moves to the next row that is not empty, and returns whether there is one.
    #[inline]
    pub fn advance(&mut self) -> Result<bool> {
        loop {
            let before = self.resumes_at();
            if !self.reader.read_record(&mut self.cells).map_err(error)? {
                return Ok(false);
            }
            let written = self.text.as_bytes().get(before..self.resumes_at()).unwrap_or_default();
            self.start = before + written.iter().take_while(|b| matches!(b, b'\n' | b'\r')).count();
            if self.has_quotes && written.contains(&b'"') {
                self.check_quotes()?;
            }
            if !self.cells.iter().all(|cell| cell.trim_start().is_empty()) {
                return Ok(true);
            }
        }
    }

    /// The crate reads on from a quote that is never closed, and so would take rows for a cell.
    fn check_quotes(&self) -> Result<()> {
        let (mut rest, mut column) = (&self.text.as_bytes()[self.start..self.resumes_at()], 0);
        let ends_cell = |byte: &u8| matches!(byte, b'\n' | b'\r') || *byte == self.separator;
        while !rest.is_empty() {
            let is_quoted = rest.starts_with(b"\"");
            while let Some(inside) = rest.strip_prefix(b"\"") {
                let close = inside.iter().position(|&byte| byte == b'"');
                let close =
                    close.ok_or_else(|| self.fault_in(column, "", "this quote is never closed"))?;
                rest = &inside[close + 1..];
            }
            let (after, later) =
                rest.split_at(rest.iter().position(ends_cell).unwrap_or(rest.len()));
            if is_quoted && after.iter().any(|&byte| byte != b' ') {
                let cause = "this quote is not closed at the end of its cell; a quote inside a quoted cell is written twice";
                return Err(self.fault_in(column, "", cause));
            }
            if !is_quoted && after.trim_ascii_start().starts_with(b"\"") {
                let cause = "a quoted cell must start with its quote; remove the space before it";
                return Err(self.fault_in(column, "", cause));
            }
            (rest, column) = (later.get(1..).unwrap_or_default(), column + 1);
        }
        Ok(())
    }

    #[inline]
    pub fn check_width(&self, width: usize, model: &str) -> Result<()> {
        let count = self.cells.len();
        if count == width {
            return Ok(());
        }
        let (cells, hint) = match count {
            1 => ("cell", ""),
            _ if count > width => ("cells", "; a cell that holds the separator needs quotes"),
            _ => ("cells", ""),
        };
        let cause = format_args!("this row has {count} {cells}, but {model} has {width}{hint}");
        Err(self.fault_in(count.min(width), "", cause))
    }

    /// The line on which a cell of the current row starts, less that on which the row does.
    pub fn lines_before(&self, column: usize) -> usize {
        let breaks = |cell: &str| line_and_column(cell, cell.len()).0 - 1;
        self.cells.iter().take(column).map(breaks).sum()
    }

    /// An error in a cell of the current row. Columns count from 0 here, and from 1 in the message.
    #[cold]
    pub(crate) fn fault_in(&self, column: usize, field: &str, cause: impl fmt::Display) -> Error {
        let line = line_and_column(self.text, self.start).0 + self.lines_before(column);
        csv_fault(line, column, field, cause)
    }
}

pub fn csv_fault(line: usize, column: usize, field: &str, cause: impl fmt::Display) -> Error {
    let colon = if field.is_empty() { "" } else { ": " };
    error(format_args!("line {line}, column {}: {field}{colon}{cause}", column + 1))
}

/// Every row that is not empty, under the separator that gives them all one width.
pub fn csv_cells(text: &str) -> Result<Vec<Vec<String>>> {
    let mut candidates = candidate_rows(text);
    // A separator that the text lacks would give one column, whatever the others give.
    let occurs = |rows: &CsvRows<'_>| text.as_bytes().contains(&rows.separator);
    if candidates.iter().any(occurs) {
        candidates.retain(occurs);
    }
    let (mut tables, mut faults) = (Vec::new(), Vec::new());
    for mut rows in candidates {
        let mut table = Vec::new();
        match read_cells(&mut rows, &mut table) {
            Ok(()) => tables.push((table.first().map_or(0, Vec::len), rows.separator, table)),
            Err(fault) => faults.push(((table.first().map_or(0, Vec::len), table.len()), fault)),
        }
    }
    // In `1,5;2,5`, the commas are those of decimals.
    let is_in_number = |(at, _): (usize, &str)| {
        text[..at].ends_with(|c: char| c.is_ascii_digit())
            && text[at + 1..].starts_with(|c: char| c.is_ascii_digit())
    };
    let wide = tables.iter().filter(|(width, ..)| *width > 1).count();
    if wide > 1 && text.match_indices(',').all(is_in_number) {
        tables.retain(|(_, separator, _)| *separator != b',');
    }
    if wide > 0 {
        tables.retain(|(width, ..)| *width > 1);
    } else if let Some((_, fault)) = faults.into_iter().rev().max_by_key(|(progress, _)| *progress)
    {
        return Err(fault);
    }
    if let [(width @ 2.., first, _), (other_width, second, _), ..] = tables[..] {
        let (first, second) = (char::from(first), char::from(second));
        let cause = format_args!(
            "the rows can be read as {width} cells between {first:?}, or as {other_width} between {second:?}; start the text with a line such as `sep={first}`"
        );
        return Err(csv_fault(1, 0, "", cause));
    }
    Ok(tables.pop().map(|(.., table)| table).unwrap_or_default())
}

fn read_cells(rows: &mut CsvRows<'_>, table: &mut Vec<Vec<String>>) -> Result<()> {
    while rows.advance()? {
        rows.check_width(table.first().map_or(rows.cells.len(), Vec::len), "the first")?;
        table.push(rows.cells.iter().map(String::from).collect());
    }
    Ok(())
}
