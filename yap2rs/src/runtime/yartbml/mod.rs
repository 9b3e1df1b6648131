//! YARTBML's operators and built-in functions. They convert no operand, and a search that misses
//! gives null.

use crate::runtime::common::depth::Depth;
use crate::runtime::common::error::{Error, Result, error};
use crate::runtime::common::integer::nonzero;
use crate::runtime::common::program::Out;
use crate::runtime::shared::array::Array;
use crate::runtime::shared::display::plain;
use crate::runtime::shared::object::Object;
use crate::runtime::shared::rope::Rope;
use crate::runtime::shared::table::{Key, Table};

fn type_tag(value: &Object) -> &'static str {
    match value {
        Object::Null => "NULL",
        Object::Bool(_) => "BOOLEAN",
        Object::Int(_) | Object::Float(_) => "INTEGER",
        Object::Str(_) => "STRING",
        Object::Array(_) => "ARRAY",
        Object::Table(_) => "HASH",
        Object::Function(function) if function.builtin.is_some() => "BUILTIN",
        Object::Function(_) => "FUNCTION",
    }
}

#[inline]
fn two_ints(operator: &str, a: &Object, b: &Object) -> Result<(i64, i64)> {
    if let (Object::Int(a), Object::Int(b)) = (a, b) {
        Ok((*a, *b))
    } else {
        Err(not_ints(operator, a, b))
    }
}

#[cold]
fn not_ints(operator: &str, a: &Object, b: &Object) -> Error {
    let (a, b) = (type_tag(a), type_tag(b));
    error(format_args!(
        "{}: {a} {operator} {b}",
        if a == b { "unknown operator" } else { "type mismatch" }
    ))
}

#[inline]
pub fn int_arithmetic(operator: &str, a: &Object, b: &Object) -> Result<i64> {
    let (a, b) = two_ints(operator, a, b)?;
    Ok(match operator {
        "+" => a.wrapping_add(b),
        "-" => a.wrapping_sub(b),
        "*" => a.wrapping_mul(b),
        _ => a.wrapping_div(nonzero(b)?),
    })
}

#[inline]
pub fn int_order(operator: &str, a: &Object, b: &Object) -> Result<bool> {
    let order = two_ints(operator, a, b).map(|(a, b)| a.cmp(&b))?;
    Ok(operator.contains(if order.is_eq() {
        '='
    } else if order.is_lt() {
        '<'
    } else {
        '>'
    }))
}

#[inline]
pub fn add_int(a: &Object, b: i64) -> Result<i64> {
    int_arithmetic("+", a, &Object::Int(b))
}

#[inline]
pub fn add_to_int(a: i64, b: &Object) -> Result<i64> {
    int_arithmetic("+", &Object::Int(a), b)
}

pub fn add_or_join(a: &Object, b: &Object) -> Result<Object> {
    match (a, b) {
        (Object::Str(a), Object::Str(b)) => Ok(Object::Str(Rope::followed_by(a, b))),
        _ => int_arithmetic("+", a, b).map(Object::Int),
    }
}

pub fn int_negation(value: &Object) -> Result<i64> {
    match value {
        Object::Int(n) => Ok(n.wrapping_neg()),
        _ => Err(error(format_args!("unknown operator: -{}", type_tag(value)))),
    }
}

pub fn holds(value: &Object) -> bool {
    !matches!(value, Object::Null | Object::Bool(false))
}

pub fn key_of(key: &Object) -> Result<Key<&str>> {
    match key {
        Object::Int(n) => Ok(Key::Int(*n)),
        Object::Bool(b) => Ok(Key::Bool(*b)),
        Object::Str(text) => Ok(Key::Name(text)),
        _ => Err(error(format_args!("unusable as hash key: {}", type_tag(key)))),
    }
}

pub fn hash_key(key: &Object) -> Result<Object> {
    key_of(key).map(|_| key.clone())
}

/// A hash from keys, which have been checked, and values in turn.
pub fn hash_of(entries: &[Object]) -> Object {
    let table = Table::default();
    for entry in entries.chunks(2) {
        key_of(&entry[0]).into_iter().for_each(|key| Table::enter(&table, key, entry[1].clone()));
    }
    Object::Table(table)
}

pub fn index_or_null(collection: &Object, index: &Object) -> Result<Object> {
    match (collection, index) {
        (Object::Array(array), Object::Int(index)) => Ok(array.try_read(*index).into()),
        (Object::Table(table), _) => Ok(Table::look_up(table, key_of(index)?).into()),
        _ => Err(error(format_args!("index operator not supported: {}", type_tag(collection)))),
    }
}

pub fn apply(callee: &Object, args: &[Object], depth: Depth) -> Result<Object> {
    match callee {
        Object::Function(function) => (function.code)(args, depth),
        _ => Err(error(format_args!("not a function: {}", type_tag(callee)))),
    }
}

fn counted(args: &[Object], count: usize) -> Result<&Object> {
    let wrong =
        || error(format_args!("wrong number of arguments. got={}, want={count}", args.len()));
    args.first().filter(|_| args.len() == count).ok_or_else(wrong)
}

fn array_argument<'a>(name: &str, args: &'a [Object], count: usize) -> Result<&'a Array<Object>> {
    match counted(args, count)? {
        Object::Array(array) => Ok(array),
        other => {
            Err(error(format_args!("argument to `{name}` must be ARRAY, got {}", type_tag(other))))
        }
    }
}

pub fn puts(args: &[Object]) -> Result<()> {
    args.iter().for_each(|arg| Out::write_fmt(&Out, format_args!("{}\n", plain(arg))));
    Ok(())
}

pub fn len_of(args: &[Object]) -> Result<i64> {
    match counted(args, 1)? {
        Object::Str(text) => Ok(text.len() as i64),
        Object::Array(array) => Ok(array.size() as i64),
        other => {
            Err(error(format_args!("argument to `len` not supported, got {}", type_tag(other))))
        }
    }
}

pub fn first_of(args: &[Object]) -> Result<Object> {
    array_argument("first", args, 1).map(|array| array.first_item().into())
}

pub fn last_of(args: &[Object]) -> Result<Object> {
    array_argument("last", args, 1).map(|array| array.last_item().into())
}

pub fn rest_of(args: &[Object]) -> Result<Object> {
    array_argument("rest", args, 1).map(|array| array.all_but_first().into())
}

pub fn pushed_onto(args: &[Object]) -> Result<Object> {
    array_argument("push", args, 2).map(|array| array.clone().followed_with(args[1].clone()).into())
}
