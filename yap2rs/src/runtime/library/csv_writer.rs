//! Writes CSV with the `csv` crate, so that a spreadsheet runs none of it as a formula.

use crate::runtime::common::error::{Error, Result, error};
use crate::runtime::common::notation::decimal_parts;
use crate::runtime::common::text::append;
use crate::runtime::copied::show::{Show, show};
use crate::runtime::copied::value::Value;
use csv::{Writer as CsvEncoder, WriterBuilder};

/// `header` is empty if the rows are not records. `write` adds the cells of one row.
pub fn to_csv<T>(
    rows: &[T],
    header: &[&str],
    write: impl Fn(&T, &mut CsvWriter),
) -> Result<String> {
    let encoder = WriterBuilder::new().flexible(true).from_writer(Vec::new());
    let mut writer = CsvWriter { encoder, cell: String::new(), fault: None };
    if !header.is_empty() {
        writer.encoder.write_record(header).map_err(error)?;
    }
    for row in rows {
        write(row, &mut writer);
        writer.fault.take().map_or(Ok(()), Err)?;
        writer.encoder.write_record(None::<&[u8]>).map_err(error)?;
    }
    String::from_utf8(writer.encoder.into_inner().map_err(error)?).map_err(error)
}

pub struct CsvWriter {
    encoder: CsvEncoder<Vec<u8>>,
    /// Room for the text of a cell, which is used again for each.
    #[allow(dead_code)]
    cell: String,
    fault: Option<Error>,
}

impl CsvWriter {
    /// Adds a string. One that a spreadsheet would run gets a `'` in front.
    pub fn add_text(&mut self, text: &str) {
        let is_formula = text.starts_with(['=', '+', '-', '@', '\t', '\r']);
        let written = match is_formula && decimal_parts(text.trim()).is_none() {
            true => self.encoder.write_field(format!("'{text}")),
            false => self.encoder.write_field(text),
        };
        self.fault = self.fault.take().or(written.err().map(error));
    }

    /// Adds a value of any other type, as it prints.
    pub(crate) fn add_shown(&mut self, value: &impl Show) {
        self.cell.clear();
        append(&mut self.cell, format_args!("{}", show(value)));
        self.fault = self.fault.take().or(self.encoder.write_field(&self.cell).err().map(error));
    }

    pub(crate) fn add_optional(&mut self, value: Option<impl Show>) {
        match value {
            Some(value) => self.add_shown(&value),
            None => self.add_text(""),
        }
    }

    pub fn add_dynamic(&mut self, value: &Value) {
        match value {
            Value::Str(text) => self.add_text(text),
            Value::Int(_) | Value::Float(_) | Value::Bool(_) => self.add_shown(value),
            #[cfg_attr(false, only_with(DynamicNone))]
            Value::None => self.add_text(""),
            Value::List(_) | Value::Map(_) => {
                self.fault
                    .get_or_insert(error(format_args!("a cell cannot hold {}", value.kind_name())));
            }
        }
    }
}
