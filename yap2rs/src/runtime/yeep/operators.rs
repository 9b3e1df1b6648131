//! Yeep's operators, which coerce their operands much as JavaScript does.

use crate::runtime::common::depth::Depth;
use crate::runtime::common::error::{Error, Result, error};
use crate::runtime::common::indexed::Text;
use crate::runtime::common::text::{shortened, substring};
use crate::runtime::shared::array::Array;
use crate::runtime::shared::display::{decimal, plain};
use crate::runtime::shared::object::Object;
use crate::runtime::shared::rope::Rope;
use crate::runtime::shared::table::Table;

pub fn type_of(value: &Object) -> &'static str {
    match value {
        Object::Null => "null",
        Object::Bool(_) => "boolean",
        Object::Int(_) | Object::Float(_) => "number",
        Object::Str(_) => "string",
        Object::Array(_) => "array",
        Object::Table(_) => "object",
        Object::Function(_) => "function",
    }
}

#[cold]
pub fn wrong_type(expected: &str, found: &Object) -> Error {
    error(format_args!("expected {expected}, found a value of type {}", type_of(found)))
}

#[inline]
pub fn is_nonzero(x: f64) -> bool {
    x.abs() > 0.0
}

pub fn truthy(value: &Object) -> bool {
    match value {
        Object::Null => false,
        Object::Bool(b) => *b,
        Object::Float(x) => is_nonzero(*x),
        Object::Str(text) => Rope::characters(text) > 0,
        Object::Array(array) => array.size() > 0,
        _ => true,
    }
}

pub fn has_items<T: Clone>(array: &Option<Array<T>>) -> bool {
    array.as_ref().is_some_and(|array| Array::size(array) > 0)
}

/// The longest decimal number at the start of a text, and what follows it.
pub fn leading_decimal(text: &str) -> Option<(f64, &str)> {
    let text = text.trim_start_matches([' ', '\t', '\r', '\n']);
    let digits = |from: usize| from + text[from..].bytes().take_while(u8::is_ascii_digit).count();
    let past = |from: usize, marks: &[char]| from + usize::from(text[from..].starts_with(marks));
    let mut end = digits(past(digits(past(0, &['+', '-'])), &['.']));
    if text[end..].starts_with(['e', 'E']) {
        let exponent = past(end + 1, &['+', '-']);
        end = if digits(exponent) > exponent { digits(exponent) } else { end };
    }
    Some((text[..end].parse().ok()?, &text[end..]))
}

/// Nothing for a string that is not numeric, and for what has no number at all.
fn coerced(value: &Object) -> Option<f64> {
    let is_blank = |text: &str| text.bytes().all(|byte| b" \t\r\n".contains(&byte));
    match value {
        Object::Null => Some(0.0),
        Object::Bool(b) => Some(u8::from(*b).into()),
        Object::Float(x) => Some(*x),
        Object::Str(text) if is_blank(text) => Some(0.0),
        Object::Str(text) => {
            leading_decimal(text).filter(|(_, rest)| is_blank(rest)).map(|(x, _)| x)
        }
        _ => None,
    }
}

#[inline]
pub fn to_number(value: &Object) -> Result<f64> {
    match value {
        Object::Float(x) => Ok(*x),
        Object::Str(text) => {
            coerced(value).ok_or_else(|| error(format_args!("{} is not a number", shortened(text))))
        }
        _ => coerced(value).ok_or_else(|| wrong_type("a number", value)),
    }
}

#[inline]
pub fn loose_add(a: &Object, b: &Object) -> Result<Object> {
    match (a, b) {
        (Object::Str(_), _) | (_, Object::Str(_)) => Ok(concatenated(a, b)),
        _ => Ok((to_number(a)? + to_number(b)?).into()),
    }
}

fn concatenated(a: &Object, b: &Object) -> Object {
    let rope = |value: &Object| {
        if let Object::Str(text) = value {
            text.clone()
        } else {
            Rope::from(plain(value).to_string())
        }
    };
    Object::Str(Rope::followed_by(&rope(a), &rope(b)))
}

pub fn loosely_equal(a: &Object, b: &Object) -> bool {
    match (a, b) {
        (Object::Str(_), Object::Str(_)) | (Object::Null, _) | (_, Object::Null) => a == b,
        _ => coerced(a).zip(coerced(b)).map_or_else(|| a == b, |(a, b)| a == b),
    }
}

#[inline]
pub fn loose_order(operator: &str, a: &Object, b: &Object) -> Result<bool> {
    let number = |value: &Object| match value {
        Object::Str(_) => Ok(coerced(value).unwrap_or(f64::NAN)),
        _ => to_number(value),
    };
    let order = match (a, b) {
        (Object::Str(a), Object::Str(b)) => Some(str::cmp(a, b)),
        _ => number(a)?.partial_cmp(&number(b)?),
    };
    Ok(order.is_some_and(|order| {
        operator.contains(if order.is_eq() {
            '='
        } else if order.is_lt() {
            '<'
        } else {
            '>'
        })
    }))
}

#[inline(always)]
fn whole(index: f64) -> Result<i64> {
    let n = index as i64;
    if n as f64 == index {
        Ok(n)
    } else {
        Err(error(format_args!("{} cannot be an index", decimal(index))))
    }
}

impl<T: Clone> Array<T> {
    #[inline(always)]
    pub fn read_at(&self, index: f64) -> Result<T> {
        self.read_item(whole(index)?)
    }

    pub fn take_at(&self, index: f64) -> Result<T>
    where
        T: Default,
    {
        self.take_item(whole(index)?)
    }

    /// An index equal to the length appends.
    #[inline(always)]
    pub fn write_at(&self, index: f64, value: T) -> Result<()> {
        let index = whole(index)?;
        if index != self.size() as i64 {
            return self.assign_item(index, value);
        }
        self.add_last(value);
        Ok(())
    }
}

/// The character that `part` finds from one position to the next.
#[inline]
fn found_at<'a>(
    text: &str,
    index: f64,
    part: impl FnOnce(i64, i64) -> Option<&'a str>,
) -> Result<&'a str> {
    let start = whole(index)?;
    part(start, start.saturating_add(1))
        .ok_or_else(|| error(format_args!("index {start} is out of range for {}", shortened(text))))
}

pub fn char_at(text: &str, index: f64) -> Result<&str> {
    found_at(text, index, |start, end| substring(text, start, end).ok())
}

pub fn char_count(text: &str) -> usize {
    text.chars().count()
}

impl Text {
    #[inline]
    pub fn char_number(&self, index: f64) -> Result<&str> {
        found_at(self, index, |start, end| self.part(start, end))
    }

    /// The ends are truncated, and clamped to the text.
    pub fn clip(&self, from: f64, to: f64) -> &str {
        let end = self.chars_len().min(to as usize);
        self.part(end.min(from as usize) as i64, end as i64).unwrap_or_default()
    }
}

pub fn get_field(container: &Object, name: &str) -> Result<Object> {
    match container {
        Object::Table(table) => Ok(Table::get_name(table, name).into()),
        Object::Array(array) if name == "length" => Ok((array.size() as f64).into()),
        Object::Str(text) if name == "length" => Ok((Rope::characters(text) as f64).into()),
        Object::Null => Err(error("null has no fields")),
        _ => {
            Err(error(format_args!("a value of type {} has no field `{name}`", type_of(container))))
        }
    }
}

pub fn get_index(container: &Object, index: &Object) -> Result<Object> {
    match (container, index) {
        (Object::Array(array), Object::Float(index)) => array.read_at(*index),
        (Object::Str(text), Object::Float(index)) => {
            found_at(text, *index, |start, end| Rope::strand(text, start, end)).map(Object::from)
        }
        (Object::Table(table), _) => Table::get_any(table, index).map(Object::from),
        (Object::Array(_) | Object::Str(_), _) => Err(wrong_type("a number as index", index)),
        (Object::Null, _) => Err(error("null has no elements")),
        _ => Err(wrong_type("an array, a string or an object", container)),
    }
}

/// Like `get_index`, with no string to make for the key.
pub fn get_by_text(container: &Object, key: &str) -> Result<Object> {
    let Object::Table(table) = container else { return get_index(container, &key.into()) };
    Ok(Table::get_name(table, key).into())
}

pub fn set_index(container: &Object, index: &Object, value: &Object) -> Result<()> {
    match (container, index) {
        (Object::Array(array), Object::Float(index)) => array.write_at(*index, value.clone()),
        (Object::Table(table), _) => Table::set_any(table, index, value.clone()),
        (Object::Array(_), Object::Str(_)) => Err(error("an array has no field that can be set")),
        (Object::Array(_), _) => Err(wrong_type("a number as index", index)),
        (Object::Null, _) => Err(error("cannot set a field or an element of null")),
        _ => Err(wrong_type("an array or an object", container)),
    }
}

/// Like `set_index`, with no string to make for the name.
pub fn set_field(container: &Object, name: &str, value: Object) -> Result<()> {
    let Object::Table(table) = container else { return set_index(container, &name.into(), &value) };
    Table::set_name(table, name, value);
    Ok(())
}

pub fn invoke(callee: &Object, args: &[Object], depth: Depth) -> Result<Object> {
    match callee {
        Object::Function(function) => (function.code)(args, depth),
        Object::Null => Err(error("null is not a function")),
        _ => Err(wrong_type("a function", callee)),
    }
}
