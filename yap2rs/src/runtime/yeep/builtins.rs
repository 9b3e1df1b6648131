//! Yeep's built-in functions. Unlike its operators, they convert no argument.

use super::operators::{leading_decimal, type_of, wrong_type};
use crate::runtime::common::error::{Result, error};
use crate::runtime::common::files::{LineReader, file_as_utf8, file_exists, write_file};
use crate::runtime::common::program::{Out, with_lines};
use crate::runtime::common::text::shortened;
use crate::runtime::shared::array::Array;
use crate::runtime::shared::display::plain;
use crate::runtime::shared::object::Object;
use crate::runtime::shared::rope::Rope;
use std::ops;

pub fn taking(args: &[Object], count: ops::RangeInclusive<usize>) -> Result<&[Object]> {
    let wrong = || {
        let wanted = match (*count.start(), *count.end()) {
            (least, most) if least == most => least.to_string(),
            (least, usize::MAX) => format!("{least} or more"),
            (least, most) => format!("{least} or {most}"),
        };
        error(format_args!("wrong number of arguments: expected {wanted}, found {}", args.len()))
    };
    count.contains(&args.len()).then_some(args).ok_or_else(wrong)
}

fn a_number(value: &Object) -> Result<f64> {
    if let Object::Float(x) = value { Ok(*x) } else { Err(wrong_type("a number", value)) }
}

pub fn a_string(value: &Object) -> Result<&str> {
    if let Object::Str(text) = value { Ok(text) } else { Err(wrong_type("a string", value)) }
}

fn an_array(value: &Object) -> Result<&Array<Object>> {
    if let Object::Array(array) = value { Ok(array) } else { Err(wrong_type("an array", value)) }
}

pub fn only(args: &[Object]) -> Result<&Object> {
    taking(args, 1..=1).map(|args| &args[0])
}

pub fn any_abs(args: &[Object]) -> Result<f64> {
    a_number(only(args)?).map(f64::abs)
}

pub fn any_floor(args: &[Object]) -> Result<f64> {
    a_number(only(args)?).map(f64::floor)
}

pub fn any_ceil(args: &[Object]) -> Result<f64> {
    a_number(only(args)?).map(f64::ceil)
}

pub fn any_round(args: &[Object]) -> Result<f64> {
    a_number(only(args)?).map(f64::round)
}

#[inline]
pub fn real_root(x: f64) -> Result<f64> {
    if x < 0.0 { Err(error("a negative number has no square root")) } else { Ok(x.sqrt()) }
}

pub fn any_sqrt(args: &[Object]) -> Result<f64> {
    real_root(a_number(only(args)?)?)
}

pub fn any_pow(args: &[Object]) -> Result<f64> {
    Ok(a_number(&taking(args, 2..=2)?[0])?.powf(a_number(&args[1])?))
}

pub fn larger(best: f64, x: f64) -> f64 {
    if x > best { x } else { best }
}

pub fn smaller(best: f64, x: f64) -> f64 {
    if x < best { x } else { best }
}

pub fn any_max(args: &[Object]) -> Result<f64> {
    args.iter().try_fold(a_number(&taking(args, 1..=usize::MAX)?[0])?, |best, x| {
        Ok(larger(best, a_number(x)?))
    })
}

pub fn any_min(args: &[Object]) -> Result<f64> {
    args.iter().try_fold(a_number(&taking(args, 1..=usize::MAX)?[0])?, |best, x| {
        Ok(smaller(best, a_number(x)?))
    })
}

pub fn any_length(args: &[Object]) -> Result<f64> {
    match only(args)? {
        Object::Str(text) => Ok(Rope::characters(text) as f64),
        Object::Array(array) => Ok(array.size() as f64),
        other => Err(wrong_type("a string or an array", other)),
    }
}

/// The ends are truncated, and clamped to the text.
pub fn clipped(text: &str, from: f64, to: f64) -> &str {
    let offset = |text: &str, at: f64| {
        text.char_indices().nth(at as usize).map_or(text.len(), |(offset, _)| offset)
    };
    let head = &text[..offset(text, to)];
    &head[offset(head, from)..]
}

pub fn any_substring(args: &[Object]) -> Result<String> {
    let to =
        taking(args, 2..=3)?.get(2).map_or(Ok(f64::INFINITY), |to| a_number(to).map(f64::trunc))?;
    let Object::Str(text) = &args[0] else { return Err(wrong_type("a string", &args[0])) };
    let end = Rope::characters(text).min(to as usize);
    let start = end.min(a_number(&args[1])? as usize);
    Ok(Rope::strand(text, start as i64, end as i64).unwrap_or_default().to_owned())
}

pub fn any_uppercase(args: &[Object]) -> Result<String> {
    a_string(only(args)?).map(str::to_ascii_uppercase)
}

pub fn any_lowercase(args: &[Object]) -> Result<String> {
    a_string(only(args)?).map(str::to_ascii_lowercase)
}

pub fn any_contains(args: &[Object]) -> Result<bool> {
    Ok(a_string(&taking(args, 2..=2)?[0])?.contains(a_string(&args[1])?))
}

pub fn any_type(args: &[Object]) -> Result<String> {
    Ok(type_of(only(args)?).to_owned())
}

pub fn any_str(args: &[Object]) -> Result<String> {
    Ok(plain(only(args)?).to_string())
}

pub fn leading_number(text: &str) -> Result<f64> {
    let none = || error(format_args!("{} does not start with a number", shortened(text)));
    leading_decimal(text).map(|(x, _)| x).ok_or_else(none)
}

pub fn any_to_number(args: &[Object]) -> Result<f64> {
    match only(args)? {
        Object::Bool(b) => Ok(u8::from(*b).into()),
        Object::Str(text) => leading_number(text),
        other => a_number(other),
    }
}

impl<T: Clone> Array<T> {
    pub fn read_truncated(&self, index: f64) -> Result<T> {
        self.read_at(index.trunc())
    }

    pub fn top_item(&self) -> Result<T> {
        self.last_item().ok_or_else(|| error("the array is empty"))
    }
}

pub fn any_get(args: &[Object]) -> Result<Object> {
    an_array(&taking(args, 2..=2)?[0])?.read_truncated(a_number(&args[1])?)
}

pub fn any_push(args: &[Object]) -> Result<Object> {
    let first = an_array(&taking(args, 2..=usize::MAX)?[0])?.clone().with_last(args[1].clone());
    args[2..].iter().for_each(|value| first.add_last(value.clone()));
    Ok(first.into())
}

/// Unlike `any_push`, it can be the array's only holder, and then needs no copy.
pub fn push_one(array: Object, value: Object) -> Result<Object> {
    let Object::Array(array) = array else { return Err(wrong_type("an array", &array)) };
    Ok(Array::with_last(array, value).into())
}

pub fn any_pop(args: &[Object]) -> Result<Object> {
    an_array(only(args)?)?.top_item()
}

/// Shows the prompt and reads a line, which is empty at the end of the input.
pub fn ask(prompt: &str) -> Result<String> {
    Out::write_fmt(&Out, format_args!("{prompt}"));
    Ok(with_lines(LineReader::next_line_lossy)?.unwrap_or_default())
}

pub fn any_input(args: &[Object]) -> Result<String> {
    ask(&taking(args, 0..=1)?.iter().map(|prompt| plain(prompt).to_string()).collect::<String>())
}

pub fn read_lossily(path: &str) -> Result<String> {
    Ok(String::from_utf8_lossy(&file_as_utf8(path)?).into_owned())
}

pub fn any_read_file(args: &[Object]) -> Result<String> {
    read_lossily(a_string(only(args)?)?)
}

pub fn any_write_file(args: &[Object]) -> Result<bool> {
    write_file(a_string(&taking(args, 2..=2)?[0])?, a_string(&args[1])?).map(|()| true)
}

pub fn any_file_exists(args: &[Object]) -> Result<bool> {
    Ok(file_exists(a_string(only(args)?)?))
}
