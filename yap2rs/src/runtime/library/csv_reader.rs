//! Reads CSV into records: finds the header, and settles how each column writes its values.
//!
//! `1,250` and `03/04/2026` each have two readings, called *styles* here. A column starts with both,
//! and keeps the one that a cell such as `19,99` or `31/01/2026` leaves. The rows are read once in
//! the first style that is left, and again only if that turns out to have been wrong for some cell.

use super::separators::{CsvRows, candidate_rows, csv_fault};
use crate::runtime::common::error::{Error, Result};
use crate::runtime::common::text::{line_and_column, shortened};
use crate::runtime::copied::show::{Show, show};
use crate::runtime::host::save::Save;
use std::fmt;

/// A record that can be read from a row.
pub trait FromCsv: Sized {
    /// The name of each field, with a `?` after one that may be missing.
    const FIELDS: &[&str];

    fn from_row(row: &mut CsvRow<'_>) -> Result<Self>;
}

/// A type that can be read from a cell.
pub trait FromCell: Sized {
    fn from_cell(row: &mut CsvRow<'_>) -> Result<Self>;
}

pub fn from_csv<T: FromCsv>(text: &str) -> Result<Vec<T>> {
    read_csv(text, T::FIELDS, T::from_row)
}

/// `read` must take a cell for each of the `fields`, in their order.
pub fn read_csv<T>(
    text: &str,
    fields: &[&str],
    read: impl Fn(&mut CsvRow<'_>) -> Result<T>,
) -> Result<Vec<T>> {
    let mut settled: Vec<Option<usize>> = vec![None; fields.len()];
    loop {
        let mut row = best_header(text, fields)?;
        row.columns.iter_mut().zip(&settled).for_each(|(column, style)| column.style = *style);
        let (width, mut records) = (row.rows.cells.len(), Vec::new());
        while CsvRows::advance(&mut row.rows)? {
            CsvRows::check_width(&row.rows, width, "the header")?;
            row.field = 0;
            records.push(read(&mut row)?);
        }
        for column in row.columns.iter().filter(|column| column.style.is_none()) {
            if let Some((place, readings)) = &column.doubt {
                let cause = format_args!("{readings}, and no other cell of the column tells which");
                return Err(csv_fault(
                    line_of(&row.rows, place),
                    column.index.unwrap_or(0),
                    column.field,
                    cause,
                ));
            }
        }
        if !row.columns.iter().any(|column| column.doubt.is_some() && column.style == Some(1)) {
            return Ok(records);
        }
        settled = row.columns.iter().map(|column| column.style).collect();
    }
}

/// The row that is being read, and the field whose turn it is.
pub struct CsvRow<'a> {
    rows: CsvRows<'a>,
    columns: Vec<CsvColumn<'a>>,
    field: usize,
}

#[derive(Default)]
struct CsvColumn<'a> {
    field: &'a str,
    /// Its place in the header, if it has one.
    index: Option<usize>,
    /// The only style that is left, and the cell that has shown it.
    style: Option<usize>,
    witness: Option<(CellPlace, String)>,
    /// The first cell that had two readings, and what they are.
    doubt: Option<(CellPlace, String)>,
}

/// The offset of a row, and the lines between that and the cell. Lines are counted only for an error.
type CellPlace = (usize, usize);

fn line_of(rows: &CsvRows<'_>, (start, lines): &CellPlace) -> usize {
    line_and_column(rows.text, *start).0 + lines
}

impl CsvRow<'_> {
    /// Reads the next field.
    #[inline]
    pub fn next_cell<T: FromCell>(&mut self) -> Result<T> {
        self.next_cell_by(T::from_cell)
    }

    /// The same, for a field of one of the host's records, whose Rust type has the shape `S`.
    pub fn next_host_cell<S, T: Save<S, Unsaved: FromCell>>(&mut self) -> Result<T> {
        self.next_cell_by(|row: &mut Self| {
            T::saved(FromCell::from_cell(row)?).map_err(|cause| row.fault(cause))
        })
    }

    #[inline]
    pub(crate) fn next_cell_by<T>(
        &mut self,
        read: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let value = read(self);
        self.field += 1;
        value
    }

    /// The cell of the current field, which is empty if the header lacks that.
    #[inline]
    pub fn written(&self) -> &str {
        self.columns[self.field]
            .index
            .and_then(|index| self.rows.cells.get(index))
            .unwrap_or_default()
    }

    pub fn has_commas(&self) -> bool {
        self.rows.separator == b','
    }

    #[cold]
    pub(crate) fn fault(&self, cause: impl fmt::Display) -> Error {
        let column = &self.columns[self.field];
        CsvRows::fault_in(&self.rows, column.index.unwrap_or(0), column.field, cause)
    }

    /// The error for a cell that is not what its type needs.
    #[cold]
    pub fn unsuited(&self, expected: &str) -> Error {
        match self.written().trim() {
            "" => self.fault(format_args!("expected {expected}, found an empty cell")),
            cell => self.fault(format_args!("expected {expected}, found {}", shortened(cell))),
        }
    }

    /// Reads one of the cases of an enum, in any letter case.
    pub fn one_of<T, const N: usize>(&self, names: &[&str], cases: [T; N]) -> Result<T> {
        let index = self.position_among(names)?;
        cases.into_iter().nth(index).ok_or_else(|| self.unsuited("a case"))
    }

    pub fn position_among(&self, names: &[&str]) -> Result<usize> {
        let cell = self.written().trim();
        let exact = names.iter().position(|name| *name == cell);
        let found = exact.or_else(|| names.iter().position(|name| name.eq_ignore_ascii_case(cell)));
        found.ok_or_else(|| self.unsuited(&names.join(" or ")))
    }

    /// Reads the cell in the column's style. `parse` is given the cell and 0 or 1 for a style, and
    /// `styles` describes them. The result is `None` if the cell fits neither.
    #[inline]
    pub(crate) fn in_style<T: PartialEq + Show>(
        &mut self,
        styles: [&str; 2],
        parse: impl Fn(&str, usize) -> Option<T>,
    ) -> Result<Option<T>> {
        let (cell, column) = (self.written().trim(), &self.columns[self.field]);
        if let Some(value) = column.style.and_then(|style| parse(cell, style)) {
            return Ok(Some(value));
        }
        let place =
            || (self.rows.start, CsvRows::lines_before(&self.rows, column.index.unwrap_or(0)));
        match (parse(cell, 0), parse(cell, 1)) {
            (None, None) => Ok(None),
            (Some(first), Some(second)) => {
                if first != second && column.doubt.is_none() {
                    let readings = format!(
                        "{} can be {} ({}) or {} ({})",
                        shortened(cell),
                        show(&first),
                        styles[0],
                        show(&second),
                        styles[1]
                    );
                    self.columns[self.field].doubt = Some((place(), readings));
                }
                Ok(Some(first))
            }
            (first, second) => {
                let style = usize::from(first.is_none());
                if let Some((place, other)) = &column.witness {
                    let (cell, line) = (shortened(cell), line_of(&self.rows, place));
                    return Err(self.fault(format_args!(
                        "{cell} is written {}, but {other} on line {line} is written {}",
                        styles[style],
                        styles[1 - style]
                    )));
                }
                let witness = Some((place(), shortened(cell)));
                let column = &mut self.columns[self.field];
                (column.style, column.witness) = (Some(style), witness);
                Ok(first.or(second))
            }
        }
    }
}

/// A header or a field without its letter case, spaces, hyphens and underscores.
fn header_key(name: &str) -> impl Iterator<Item = char> + '_ {
    let counts = |c: &char| !c.is_whitespace() && !matches!(c, '-' | '_' | '\u{feff}');
    name.chars().filter(counts).flat_map(char::to_lowercase)
}

/// The columns whose header is the field's name.
fn columns_named(rows: &CsvRows<'_>, field: &str) -> Vec<usize> {
    let is_named =
        |index: &usize| header_key(&rows.cells[*index]).eq(header_key(field.trim_end_matches('?')));
    (0..rows.cells.len()).filter(is_named).collect()
}

/// The first header, unless the next row is one that names more fields. With the fields `name` and
/// `age?`, a title `Name` would otherwise pass for the header.
fn best_header<'a>(text: &'a str, fields: &[&'a str]) -> Result<CsvRow<'a>> {
    let named =
        |row: &CsvRow<'_>| row.columns.iter().filter(|column| column.index.is_some()).count();
    let first = find_header(text, fields, None)?;
    let next = find_header(text, fields, Some(first.rows.start)).ok();
    Ok(next.filter(|next| named(next) > named(&first)).unwrap_or(first))
}

/// Finds the first row that names every field that must be there, under any separator. If the
/// offset of a `title` is given, only the row after that is tried.
fn find_header<'a>(text: &'a str, fields: &[&'a str], title: Option<usize>) -> Result<CsvRow<'a>> {
    let (mut candidates, mut headers) = (candidate_rows(text), Vec::<(usize, CsvRows<'a>)>::new());
    // The row that comes closest: how many fields it names, where it is, and the first that it lacks.
    let (mut closest, mut bad_quote) = ((0, 0, 0, ""), None);
    // The candidates take turns, so that a wrong one does not read the whole text.
    while let Some(next) =
        (0..candidates.len()).min_by_key(|&at| CsvRows::resumes_at(&candidates[at]))
    {
        let mut rows = candidates.remove(next);
        let has_row = CsvRows::advance(&mut rows).unwrap_or_else(|fault| {
            bad_quote.get_or_insert((rows.start, fault));
            // A title may have quotes of its own, as in `"Acme" sales`.
            true
        });
        if !has_row || headers.first().is_some_and(|(_, header)| rows.start > header.start) {
            continue;
        } else if title.is_some_and(|title| rows.start <= title) {
            candidates.insert(next, rows);
            continue;
        }
        let (named, lacking): (Vec<&str>, Vec<&str>) =
            fields.iter().partition(|field| !columns_named(&rows, field).is_empty());
        match lacking.into_iter().find(|field| !field.ends_with('?')) {
            None if !named.is_empty() => headers.push((named.len(), rows)),
            _ if title.is_some() => {}
            lacking => {
                if named.len() > closest.0 || closest.3.is_empty() {
                    closest =
                        (named.len(), rows.start, rows.cells.len(), lacking.unwrap_or(fields[0]));
                }
                candidates.insert(next, rows);
            }
        }
    }
    // A header of one column suits every separator, so one that the text lacks is preferred.
    let fit = |(named, rows): &(usize, CsvRows<'a>)| {
        let is_lacking = headers.len() > 1
            && rows.cells.len() == 1
            && !text.as_bytes().contains(&rows.separator);
        (
            std::cmp::Reverse((*named, rows.cells.len(), is_lacking)),
            rows.start,
            rows.separator != b',',
        )
    };
    let Some(best) = (0..headers.len()).min_by_key(|&at| fit(&headers[at])) else {
        let (named, start, width, lacking) = closest;
        let (line, lacking) = (line_and_column(text, start).0, lacking.trim_end_matches('?'));
        return Err(match bad_quote {
            Some((at, fault)) if at <= start => fault,
            _ if named > 0 => {
                csv_fault(line, width, "", format_args!("the header has no column `{lacking}`"))
            }
            _ if text.trim().is_empty() => {
                csv_fault(line, 0, "", "the text is empty, and needs a header")
            }
            _ => {
                let needed =
                    Vec::from_iter(fields.iter().copied().filter(|field| !field.ends_with('?')));
                let names =
                    if needed.is_empty() { fields.join("` or `") } else { needed.join("`, `") };
                csv_fault(
                    line,
                    0,
                    "",
                    format_args!("no row is a header that names `{}`", names.replace('?', "")),
                )
            }
        });
    };
    let (rows, mut columns) = (headers.swap_remove(best).1, Vec::new());
    for field in fields.iter().map(|field| field.trim_end_matches('?')) {
        let indices = columns_named(&rows, field);
        if let [first, second, ..] = indices[..] {
            let cause = format_args!("column {} has this name too", first + 1);
            return Err(CsvRows::fault_in(&rows, second, field, cause));
        }
        columns.push(CsvColumn { field, index: indices.first().copied(), ..CsvColumn::default() });
    }
    Ok(CsvRow { rows, columns, field: 0 })
}
