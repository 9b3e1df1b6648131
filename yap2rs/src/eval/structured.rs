//! Tuples, records and enums, which the evaluator keeps as plain [`Value`]s:
//!
//! ```text
//! (1, "a")               [1, "a"]
//! Line("tea", 450)       ["tea", 450]      the fields, in the order of their declaration
//! Tier.Gold(10)          [1, 10]           the index of the case, and then its fields
//! Suit.Hearts            2                 the index alone, if no case of the enum has fields
//! ```
//!
//! They then compare and sort as they should. Only printing and conversion need to know their types.

use crate::builtins::packed;
use crate::hir::Field;
use crate::ir::{Conversion, Pattern, Program, Type};
use crate::runtime::common::error::{Result, error, not_none};
use crate::runtime::copied::show::Show;
use crate::runtime::copied::value::Value;
use crate::types::{Declared, DeclaredKind};
use std::fmt;

/// Makes a value of a declared type. `fields` has the index of the field that each value sets.
pub fn construct(declared: &Declared, case: usize, fields: &[usize], values: Vec<Value>) -> Value {
    let (tag, first) = (Value::Int(case as i64), usize::from(declared.is_enum()));
    if declared.kind == DeclaredKind::FieldlessEnum {
        return tag;
    }
    let mut parts = vec![tag; first + fields.len()];
    fields.iter().zip(values).for_each(|(field, value)| parts[first + field] = value);
    parts.into()
}

/// The case of a value of a declared type, and its fields.
pub fn take_apart<'v>(declared: &Declared, value: &'v Value) -> (usize, &'v [Value]) {
    let parts = value.as_list().unwrap_or(std::slice::from_ref(value));
    match parts {
        [Value::Int(case), fields @ ..] if declared.is_enum() => (*case as usize, fields),
        _ => (0, parts),
    }
}

pub fn fits(value: &Value, pattern: &Pattern) -> bool {
    match (pattern, value) {
        (Pattern::Case(case), Value::List(parts)) => parts[0] == Value::Int(*case as i64),
        (Pattern::Case(case), Value::Int(tag)) => *case as i64 == *tag,
        (Pattern::Int(wanted), Value::Int(n)) => wanted == n,
        (Pattern::Str(wanted), Value::Str(text)) => *wanted == **text,
        (Pattern::Bool(wanted), Value::Bool(b)) => wanted == b,
        (pattern, value) => *pattern == Pattern::None && value.is_absent(),
    }
}

/// Fails as the conversion of a value between these types does in compiled code.
pub fn check(value: &Value, from: &Type, to: &Type) -> Result<()> {
    match (Conversion::between(from, to), value) {
        (
            Conversion::Nothing
            | Conversion::NoValue
            | Conversion::Representation
            | Conversion::Widen,
            _,
        )
        | (Conversion::Optional(..), Value::None) => Ok(()),
        (Conversion::Unwrap(from, to), _) => check(not_none(value.unless_absent())?, from, to),
        (Conversion::Wrap(from, to) | Conversion::Optional(from, to), _) => check(value, from, to),
        (Conversion::List(from, to), _) => {
            value.as_list()?.iter().try_for_each(|item| check(item, from, to))
        }
        (Conversion::Map(from, to), _) => value.as_map()?.iter().try_for_each(|(key, value)| {
            check(key, from[0], to[0]).and(check(value, from[1], to[1]))
        }),
        (Conversion::Tuple(from, to), _) => value
            .as_list()?
            .iter()
            .zip(from.iter().zip(to))
            .try_for_each(|(part, (from, to))| check(part, from, to)),
        (Conversion::Narrow, _) => super::ops::check(value, to),
        (Conversion::Impossible(message), _) => Err(error(message)),
    }
}

/// Packs the ints that are decimals in the type `to`. The value has passed [`check`].
pub fn with_decimals(value: &Value, from: &Type, to: &Type) -> Value {
    let elements = || value.as_list().unwrap_or_default().iter();
    match (Conversion::between(from, to), value) {
        (Conversion::Widen | Conversion::Narrow, Value::Int(n)) if *to == Type::Decimal => {
            packed::decimal((*n).into(), 0)
        }
        (_, Value::None) => Value::None,
        (
            Conversion::Unwrap(from, to)
            | Conversion::Wrap(from, to)
            | Conversion::Optional(from, to),
            _,
        ) => with_decimals(value, from, to),
        (Conversion::List(from, to), _) => {
            Vec::from_iter(elements().map(|item| with_decimals(item, from, to))).into()
        }
        (Conversion::Map(from, to), Value::Map(map)) => map
            .iter()
            .map(|(key, value)| (key.clone(), with_decimals(value, from[1], to[1])))
            .collect(),
        (Conversion::Tuple(from, to), _) => {
            let parts = elements().zip(from.iter().zip(to));
            Vec::from_iter(parts.map(|(part, (from, to))| with_decimals(part, from, to))).into()
        }
        _ => value.clone(),
    }
}

/// A value with the type that says how it prints.
#[derive(Clone, Copy)]
pub struct Typed<'a> {
    pub value: &'a Value,
    pub ty: &'a Type,
    pub program: &'a Program,
}

enum Piece<'a> {
    Text(&'a str),
    Value(&'a Value, &'a Type),
}

impl<'a> Typed<'a> {
    /// The pieces of the text of a value that has a tuple, a record or an enum in it.
    fn pieces(&self, value: &'a Value, ty: &'a Type) -> Vec<Piece<'a>> {
        let parts = value.as_list().unwrap_or_default().iter();
        let (name, brackets, entries): (&str, [&str; 2], Vec<Vec<Piece<'a>>>) =
            match (ty.without_null(), value) {
                (Type::Tuple(types), _) => (
                    "",
                    ["(", ")"],
                    parts
                        .zip(types.iter())
                        .map(|(part, ty)| vec![Piece::Value(part, ty)])
                        .collect(),
                ),
                (Type::List(item), _) => {
                    ("", ["[", "]"], parts.map(|part| vec![Piece::Value(part, item)]).collect())
                }
                (Type::Map(key_type, ty), Value::Map(map)) => {
                    let entry = |(key, value)| {
                        vec![
                            Piece::Value(key, key_type),
                            Piece::Text(": "),
                            Piece::Value(value, ty),
                        ]
                    };
                    ("", ["{", "}"], map.iter().map(entry).collect())
                }
                (Type::Declared(declared), _) => {
                    let (case, values) = take_apart(declared, value);
                    let case = &self.program.types[declared.id.0].definition.cases[case];
                    let entry = |(field, value): (&'a Field, &'a Value)| {
                        let label = [Piece::Text(&field.name), Piece::Text(": ")];
                        let label = label.into_iter().filter(|_| !case.is_tuple());
                        label.chain([Piece::Value(value, &field.ty)]).collect()
                    };
                    let brackets =
                        if values.is_empty() && declared.is_enum() { ["", ""] } else { ["(", ")"] };
                    (&case.name, brackets, case.fields.iter().zip(values).map(entry).collect())
                }
                _ => unreachable!("`{ty}` has no structured part"),
            };
        let mut pieces = vec![Piece::Text(name), Piece::Text(brackets[0])];
        for (index, entry) in entries.into_iter().enumerate() {
            pieces.extend((index > 0).then_some(Piece::Text(", ")).into_iter().chain(entry));
        }
        pieces.push(Piece::Text(brackets[1]));
        pieces
    }
}

/// It keeps a stack of its own, since a value may be of any depth.
impl Show for Typed<'_> {
    fn show(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut pending = vec![Piece::Value(self.value, self.ty)];
        while let Some(piece) = pending.pop() {
            match piece {
                Piece::Text(text) => f.write_str(text)?,
                Piece::Value(value, ty) if value.is_absent() || !ty.is_never_dynamic() => {
                    value.show(f)?
                }
                Piece::Value(value, ty) if *ty.without_null() == Type::Decimal => {
                    f.write_str(&packed::decimal_text(value))?
                }
                Piece::Value(value, ty) if *ty.without_null() == Type::Date => {
                    f.write_str(&packed::date_text(value))?
                }
                Piece::Value(value, ty) => pending.extend(self.pieces(value, ty).into_iter().rev()),
            }
        }
        Ok(())
    }
}

impl fmt::Display for Typed<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.ty.is_never_dynamic() { self.show(f) } else { self.value.fmt(f) }
    }
}
