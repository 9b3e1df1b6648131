//! Reads each of YAP's types from JSON. Codegen adds the `impl`s for records and enums.
//!
//! The functions take the reader of a part as a closure, so that the evaluator can use them too.

use super::dates::date_or_none;
use super::decimals::dec;
use super::json_reader::{FromJson, Json};
use crate::runtime::common::error::{Result, error};
use crate::runtime::common::notation::{decimal_parts, scientific_parts};
use crate::runtime::common::program::Map;
use crate::runtime::copied::value::Value;
use crate::runtime::host::save::Save;
use jiff::civil::Date;
use rust_decimal::Decimal;
use std::hash::Hash;

impl FromJson for i64 {
    #[inline]
    fn from_json(json: &mut Json<'_, '_>) -> Result<Self> {
        let digits = json.as_digits().unwrap_or_default();
        digits.parse().map_err(|_| {
            let is_whole = digits.len() > 1 && digits.bytes().skip(1).all(|b| b.is_ascii_digit());
            json.unexpected(if is_whole { "an int that fits in 64 bits" } else { "an int" })
        })
    }
}

impl FromJson for f64 {
    #[inline]
    fn from_json(json: &mut Json<'_, '_>) -> Result<Self> {
        match json.as_word().map(str::parse::<f64>) {
            Some(Ok(x)) if x.is_finite() => Ok(x),
            Some(Ok(_)) => Err(json.unexpected("a number in the range of a float")),
            _ => Err(json.unexpected("a float")),
        }
    }
}

impl FromJson for bool {
    #[inline]
    fn from_json(json: &mut Json<'_, '_>) -> Result<Self> {
        json.as_word().and_then(|word| word.parse().ok()).ok_or_else(|| json.unexpected("a bool"))
    }
}

impl FromJson for String {
    #[inline]
    fn from_json(json: &mut Json<'_, '_>) -> Result<Self> {
        json.as_string().map(str::to_owned).ok_or_else(|| json.unexpected("a string"))
    }
}

#[cfg_attr(false, only_with(Decimals))]
impl FromJson for Decimal {
    #[inline]
    fn from_json(json: &mut Json<'_, '_>) -> Result<Self> {
        let text = json.as_word().or(json.as_string().map(str::trim)).unwrap_or_default();
        let parts = decimal_parts(text).or_else(|| scientific_parts(text));
        parts.map(|(digits, places)| dec(digits, places)).ok_or_else(|| {
            let is_number = json.as_word().is_some_and(|word| word.parse::<f64>().is_ok());
            json.unexpected(if is_number { "a decimal of at most 28 digits" } else { "a decimal" })
        })
    }
}

#[cfg_attr(false, only_with(Dates))]
impl FromJson for Date {
    #[inline]
    fn from_json(json: &mut Json<'_, '_>) -> Result<Self> {
        let date = json.as_string().and_then(date_or_none);
        date.ok_or_else(|| json.unexpected("a date such as \"2026-01-31\""))
    }
}

impl<T: FromJson> FromJson for Option<T> {
    #[inline]
    fn from_json(json: &mut Json<'_, '_>) -> Result<Self> {
        if json.as_word() == Some("null") { Ok(None) } else { T::from_json(json).map(Some) }
    }
}

#[cfg_attr(false, only_with(Boxes))]
impl<T: FromJson> FromJson for Box<T> {
    fn from_json(json: &mut Json<'_, '_>) -> Result<Self> {
        T::from_json(json).map(Box::new)
    }
}

impl<T: FromJson> FromJson for Vec<T> {
    fn from_json(json: &mut Json<'_, '_>) -> Result<Self> {
        json_list(json, T::from_json)
    }
}

#[inline]
pub fn json_list<T>(
    json: &mut Json<'_, '_>,
    mut read: impl FnMut(&mut Json<'_, '_>) -> Result<T>,
) -> Result<Vec<T>> {
    let mut list = Vec::new();
    while json.next_element(|element| read(element).map(|item| list.push(item)))?.is_some() {}
    Ok(list)
}

impl<K: FromJson + Hash + Ord, V: FromJson> FromJson for Map<K, V> {
    fn from_json(json: &mut Json<'_, '_>) -> Result<Self> {
        json_map(json, K::from_json, V::from_json)
    }
}

/// The last of two equal keys wins.
pub fn json_map<K, V, M: Default + Extend<(K, V)>>(
    json: &mut Json<'_, '_>,
    read_key: impl Fn(&mut Json<'_, '_>) -> Result<K>,
    read_value: impl Fn(&mut Json<'_, '_>) -> Result<V>,
) -> Result<M> {
    let mut map = M::default();
    while json.next_key()?.is_some() {
        map.extend([(json.typed_key(&read_key)?, json.next_value(&read_value)?)]);
    }
    Ok(map)
}

/// Reads the next of the `count` parts of a tuple.
pub fn json_part<T>(
    json: &mut Json<'_, '_>,
    count: usize,
    read: impl FnMut(&mut Json<'_, '_>) -> Result<T>,
) -> Result<T> {
    json.next_element(read)?
        .ok_or_else(|| error(format_args!("expected an array of {count}, found a shorter one")))
}

pub fn json_end_of_tuple(json: &mut Json<'_, '_>, count: usize) -> Result<()> {
    let refuse = |extra: &mut Json<'_, '_>| {
        Err(extra.unexpected(&format!("the end of an array of {count}")))
    };
    json.next_element::<()>(refuse).map(drop)
}

macro_rules! json_tuple {
    ($count:literal, $($part:ident),+) => {
        impl<$($part: FromJson),+> FromJson for ($($part,)+) {
            fn from_json(json: &mut Json<'_, '_>) -> Result<Self> {
                let parts = ($(json_part(json, $count, $part::from_json)?,)+);
                json_end_of_tuple(json, $count).map(|()| parts)
            }
        }
    };
}

#[cfg_attr(false, only_with(Tuples))]
json_tuple!(2, A, B);
#[cfg_attr(false, only_with(Tuples))]
json_tuple!(3, A, B, C);
#[cfg_attr(false, only_with(LongTuples))]
json_tuple!(4, A, B, C, D);
#[cfg_attr(false, only_with(LongTuples))]
json_tuple!(5, A, B, C, D, E);
#[cfg_attr(false, only_with(LongTuples))]
json_tuple!(6, A, B, C, D, E, F);
#[cfg_attr(false, only_with(LongTuples))]
json_tuple!(7, A, B, C, D, E, F, G);
#[cfg_attr(false, only_with(LongTuples))]
json_tuple!(8, A, B, C, D, E, F, G, H);
#[cfg_attr(false, only_with(LongTuples))]
json_tuple!(9, A, B, C, D, E, F, G, H, I);
#[cfg_attr(false, only_with(LongTuples))]
json_tuple!(10, A, B, C, D, E, F, G, H, I, J);
#[cfg_attr(false, only_with(LongTuples))]
json_tuple!(11, A, B, C, D, E, F, G, H, I, J, K);
#[cfg_attr(false, only_with(LongTuples))]
json_tuple!(12, A, B, C, D, E, F, G, H, I, J, K, L);

/// The value of a field that the object must have had.
#[inline]
pub fn required<T>(field: Option<T>, name: &str) -> Result<T> {
    field.ok_or_else(|| error(format_args!("the key {name:?} is missing")))
}

/// Reads a field of one of the host's records, whose Rust type has the shape `S`.
pub fn read_host_field<S, T: Save<S, Unsaved: FromJson>>(
    json: &mut Json<'_, '_>,
    field: &mut Option<T>,
) -> Result<()> {
    json.next_value(|value| T::saved(FromJson::from_json(value)?)).map(|value| *field = Some(value))
}

/// Reads a value of an enum: one of the `plain` cases as a string, or an object whose only key is
/// one of the cases `with_fields`. `read` is given the case's name, and the object of its fields.
pub fn json_case<T>(
    json: &mut Json<'_, '_>,
    plain: &[&str],
    with_fields: &[&str],
    mut read: impl FnMut(&str, &mut Json<'_, '_>) -> Result<T>,
) -> Result<T> {
    let expected = || {
        let plain = plain.iter().map(|name| format!("{name:?}"));
        let others = with_fields.iter().map(|name| format!("{{{name:?}: {{...}}}}"));
        plain.chain(others).collect::<Vec<_>>().join(" or ")
    };
    if let Some(name) = plain.iter().find(|name| Some(**name) == json.as_string()) {
        return read(name, json);
    } else if json.as_word().or(json.as_string()).is_some() || json.is_array() {
        return Err(json.unexpected(&expected()));
    }
    let key = json.next_key()?;
    let Some(name) = with_fields.iter().find(|name| Some(**name) == key) else {
        return Err(json.unexpected(&expected()));
    };
    let value = json.next_value(|fields| read(name, fields))?;
    match json.next_key()? {
        Some(_) => Err(error(format_args!("expected {name:?} as the only key, found another"))),
        None => Ok(value),
    }
}

impl FromJson for Value {
    #[cfg_attr(false, brings(DynamicNone))]
    fn from_json(json: &mut Json<'_, '_>) -> Result<Self> {
        Ok(match (json.as_word(), json.as_string()) {
            (Some("null"), _) => Self::None,
            (Some(word @ ("true" | "false")), _) => Self::Bool(word == "true"),
            (Some(word), _) => match word.parse() {
                Ok(n) => Self::Int(n),
                Err(_) => Self::Float(f64::from_json(json)?),
            },
            (_, Some(text)) => text.into(),
            _ if json.is_array() => Self::List(json_list(json, Self::from_json)?.into()),
            _ => Self::Map(std::sync::Arc::new(json_map(json, Self::from_json, Self::from_json)?)),
        })
    }
}
