//! JSON and CSV. Compiled code has an `impl` for each type; here the type is walked instead, and the
//! same functions of `runtime::library` do the rest.

use super::structured::{Typed, construct, take_apart};
use crate::builtins::{Codec, packed};
use crate::hir::Case;
use crate::ir::{Expr, Program, Type};
use crate::runtime::common::error::Result;
use crate::runtime::copied::value::Value;
use crate::runtime::library::cells::optional_cell;
use crate::runtime::library::csv_reader::{CsvRow, FromCell, read_csv};
use crate::runtime::library::csv_writer::{CsvWriter, to_csv};
use crate::runtime::library::json_reader::{FromJson, Json, read_json};
use crate::runtime::library::json_types::{
    json_case, json_end_of_tuple, json_list, json_map, json_part, required,
};
use crate::runtime::library::json_writer::{JsonWriter, ToJson, to_json};
use crate::types::Declared;
use jiff::civil::Date;
use rust_decimal::Decimal;
use std::sync::Arc;

pub fn run(codec: Codec, operands: &[Value], call: &Expr, program: &Program) -> Result<Value> {
    let first = Typed { value: &operands[0], ty: &call.args()[0].ty, program };
    let from_json = || read_json(first.value.as_text()?, |json| read(json, &call.ty, program));
    match codec {
        Codec::FromJson => from_json(),
        Codec::ParseJson => Ok(from_json().unwrap_or(Value::None)),
        Codec::ToJson => {
            to_json(&first, operands.get(1).map(Value::as_int).transpose()?).map(Value::from)
        }
        Codec::FromCsv => read_records(first.value.as_text()?, &call.ty, program).map(Value::from),
        Codec::ToCsv => write_rows(first).map(Value::from),
    }
}

fn cases<'p>(declared: &Declared, program: &'p Program) -> &'p [Case] {
    &program.types[declared.id.0].definition.cases
}

fn with_all_fields(declared: &Declared, case: usize, values: Vec<Value>) -> Value {
    construct(declared, case, &Vec::from_iter(0..values.len()), values)
}

fn read(json: &mut Json<'_, '_>, ty: &Type, program: &Program) -> Result<Value> {
    Ok(match ty {
        Type::Int => i64::from_json(json)?.into(),
        Type::Float => f64::from_json(json)?.into(),
        Type::Bool => bool::from_json(json)?.into(),
        Type::Str => String::from_json(json)?.into(),
        Type::Decimal => Decimal::from_json(json)?.into(),
        Type::Date => Date::from_json(json)?.into(),
        Type::Nullable(_) if json.as_word() == Some("null") => Value::None,
        Type::Nullable(inner) => read(json, inner, program)?,
        Type::List(item) => json_list(json, |json| read(json, item, program))?.into(),
        Type::Map(key, value) => Value::Map(Arc::new(json_map(
            json,
            |json| read(json, key, program),
            |json| read(json, value, program),
        )?)),
        Type::Tuple(parts) => {
            let part = |ty: &Type| json_part(json, parts.len(), |json| read(json, ty, program));
            let values: Vec<Value> = parts.iter().map(part).collect::<Result<_>>()?;
            json_end_of_tuple(json, parts.len()).map(|()| values.into())?
        }
        Type::Declared(declared) if declared.is_enum() => {
            let cases = cases(declared, program);
            let names = |is_plain: bool| {
                Vec::from_iter(
                    cases
                        .iter()
                        .filter(|case| case.fields.is_empty() == is_plain)
                        .map(|case| &*case.name),
                )
            };
            json_case(json, &names(true), &names(false), |name, json| {
                let case = cases.iter().position(|case| case.name == name).unwrap_or_default();
                let is_plain = cases[case].fields.is_empty();
                let values =
                    if is_plain { Vec::new() } else { read_fields(json, &cases[case], program)? };
                Ok(with_all_fields(declared, case, values))
            })?
        }
        Type::Declared(declared) => {
            with_all_fields(declared, 0, read_fields(json, &cases(declared, program)[0], program)?)
        }
        _ => Value::from_json(json)?,
    })
}

fn read_fields(json: &mut Json<'_, '_>, case: &Case, program: &Program) -> Result<Vec<Value>> {
    let missing = |ty: &Type| matches!(ty, Type::Nullable(_)).then_some(Value::None);
    let mut values: Vec<Option<Value>> =
        case.fields.iter().map(|field| missing(&field.ty)).collect();
    while let Some(key) = json.next_key()? {
        match case.field_named(key) {
            Some(field) => {
                values[field] =
                    Some(json.next_value(|json| read(json, &case.fields[field].ty, program))?)
            }
            None => json.skip_field()?,
        }
    }
    values
        .into_iter()
        .zip(&case.fields)
        .map(|(value, field)| required(value, &field.name))
        .collect()
}

impl<'a> Typed<'a> {
    fn part(&self, value: &'a Value, ty: &'a Type) -> Self {
        Self { value, ty, program: self.program }
    }

    /// The elements of a list, the parts of a tuple, or the fields of a record or a case.
    fn members(&self) -> Vec<Self> {
        let elements = self.value.as_list().unwrap_or_default().iter();
        match self.ty.without_null() {
            Type::Declared(declared) => {
                let (case, values) = take_apart(declared, self.value);
                let fields = &cases(declared, self.program)[case].fields;
                values
                    .iter()
                    .zip(fields)
                    .map(|(value, field)| self.part(value, &field.ty))
                    .collect()
            }
            Type::List(item) => elements.map(|value| self.part(value, item)).collect(),
            tuple => elements.zip(tuple.parts()).map(|(value, ty)| self.part(value, ty)).collect(),
        }
    }
}

impl ToJson for Typed<'_> {
    fn write_json(&self, json: &mut JsonWriter) -> Result<()> {
        match (self.ty.without_null(), self.value) {
            (ty, value) if value.is_absent() || !ty.is_never_dynamic() => value.write_json(json),
            (Type::Decimal, value) => json.put_word(packed::decimal_text(value)),
            (Type::Date, value) => json.put_text(&packed::date_text(value)),
            (Type::Map(key_type, ty), Value::Map(map)) => {
                let entries =
                    map.iter().map(|(key, value)| (self.part(key, key_type), self.part(value, ty)));
                json.put_entries(Vec::from_iter(entries).iter().map(|(key, value)| (key, value)))
            }
            (Type::Declared(declared), value) => {
                let (case, values) =
                    (&cases(declared, self.program)[take_apart(declared, value).0], self.members());
                let named = case.fields.iter().zip(&values);
                let fields = Vec::from_iter(
                    named.map(|(field, value)| (&*field.name, value as &dyn ToJson)),
                );
                match (declared.is_enum(), fields.is_empty()) {
                    (false, _) => json.put_object(&fields),
                    (true, true) => json.put_text(&case.name),
                    (true, false) => json.put_case(&case.name, &fields),
                }
            }
            _ => json.put_array(&self.members(), Self::write_json),
        }
    }
}

fn read_records(text: &str, list: &Type, program: &Program) -> Result<Vec<Value>> {
    let Some(record) = list.inner().and_then(Type::as_declared) else {
        unreachable!("the front end has checked that a row is a record")
    };
    let case = &cases(record, program)[0];
    let names = case.csv_fields();
    read_csv(text, &Vec::from_iter(names.iter().map(String::as_str)), |row| {
        let cells = case
            .fields
            .iter()
            .map(|field| row.next_cell_by(|row| read_cell(row, &field.ty, program)));
        Ok(with_all_fields(record, 0, cells.collect::<Result<_>>()?))
    })
}

fn read_cell(row: &mut CsvRow<'_>, ty: &Type, program: &Program) -> Result<Value> {
    Ok(match ty {
        Type::Int => i64::from_cell(row)?.into(),
        Type::Float => f64::from_cell(row)?.into(),
        Type::Bool => bool::from_cell(row)?.into(),
        Type::Decimal => Decimal::from_cell(row)?.into(),
        Type::Date => Date::from_cell(row)?.into(),
        Type::Nullable(inner) => optional_cell(row, |row| read_cell(row, inner, program))?.into(),
        Type::Declared(declared) => {
            let names = Vec::from_iter(cases(declared, program).iter().map(|case| &*case.name));
            with_all_fields(declared, row.position_among(&names)?, Vec::new())
        }
        _ => String::from_cell(row)?.into(),
    })
}

fn write_rows(rows: Typed<'_>) -> Result<String> {
    let record = rows.ty.inner().and_then(Type::as_declared);
    let fields = record.into_iter().flat_map(|record| &cases(record, rows.program)[0].fields);
    to_csv(
        &rows.members(),
        &Vec::from_iter(fields.map(|field| &*field.name)),
        |row, out: &mut CsvWriter| {
            for cell in row.members() {
                if cell.ty.is_never_dynamic() && !cell.value.is_absent() {
                    out.add_shown(&cell)
                } else {
                    out.add_dynamic(cell.value)
                }
            }
        },
    )
}
