//! The built-in functions, a row for each.

use super::operators::{binary, negate, order};
use super::value::{Key, Value};
use super::world::World;
use super::{Evaluated, Stop, error, text};
use std::cmp::Ordering;
use std::ops::RangeInclusive;
use std::rc::Rc;

pub enum Action {
    /// Gives a value.
    Function(fn(&mut World, &[Value]) -> Evaluated),
    /// Gives no value.
    Procedure(fn(&mut World, &[Value]) -> Evaluated<()>),
    /// Changes the target that is its first argument. The slice holds the other arguments.
    InPlace(fn(&mut Value, &[Value]) -> Evaluated<Option<Value>>),
}

use Action::{Function, InPlace, Procedure};
use Value::{Bool, Float, Int};

/// The name, the numbers of arguments that are allowed, and the meaning.
type Row = (&'static str, RangeInclusive<usize>, Action);

#[rustfmt::skip]
static BUILTINS: &[Row] = &[
    ("str", 1..=1, Function(|_, a| Ok(Value::string(a[0].to_string())))),
    ("int", 1..=1, Function(|_, a| match &a[0] {
        Value::String(text) => parse(text).map(Int),
        number => to_int(number, f64::trunc),
    })),
    ("float", 1..=1, Function(|_, a| match &a[0] {
        Value::String(text) => parse(text).map(Float),
        number => number.as_float().map(Float),
    })),

    ("abs", 1..=1, Function(|world, a| match a[0] {
        Int(..0) => negate(world, &a[0]),
        Int(int) => Ok(Int(int)),
        _ => Ok(Float(a[0].as_float()?.abs())),
    })),
    ("min", 2..=2, Function(|_, a| choose(a, i64::min, f64::min))),
    ("max", 2..=2, Function(|_, a| choose(a, i64::max, f64::max))),
    ("sqrt", 1..=1, Function(|_, a| Ok(Float(a[0].as_float()?.sqrt())))),
    ("pow", 2..=2, Function(pow)),
    ("floor", 1..=1, Function(|_, a| to_int(&a[0], f64::floor))),
    ("ceil", 1..=1, Function(|_, a| to_int(&a[0], f64::ceil))),
    ("round", 1..=1, Function(|_, a| to_int(&a[0], f64::round))),

    ("range", 1..=3, Function(|world, a| {
        range(a)?.map(|int| world.spend(1).map(|()| int)).collect::<Evaluated<Vec<_>>>().map(Value::list)
    })),
    ("repeat", 2..=2, Function(|world, a| {
        let count = a[1].as_index(usize::MAX)?;
        world.spend(count.saturating_mul(a[0].size()))?;
        Ok(Value::list(vec![a[0].clone(); count]))
    })),

    ("len", 1..=1, Function(|_, a| Ok(Int(length(&a[0])? as i64)))),
    ("contains", 2..=2, Function(|_, a| match &a[0] {
        Value::Map(map) => Ok(Bool(map.contains_key(&a[1].as_key()?))),
        sequence => Ok(Bool(position(sequence, &a[1])?.is_some())),
    })),
    ("index_of", 2..=2, Function(|_, a| Ok(Int(position(&a[0], &a[1])?.map_or(-1, |at| at as i64))))),
    ("slice", 3..=3, Function(|_, a| slice(&a[0], &a[1], &a[2]))),
    ("sorted", 1..=1, Function(|_, a| sorted(a[0].as_list()?))),
    ("last", 1..=1, Function(|_, a| a[0].as_list()?.last().cloned().map_or_else(|| error("the list is empty"), Ok))),
    ("reversed", 1..=1, Function(|_, a| Ok(Value::list(a[0].as_list()?.iter().rev().cloned())))),
    ("sum", 1..=1, Function(|world, a| {
        a[0].as_list()?.iter().try_fold(Int(0), |sum, term| binary(world, "+", &sum, term))
    })),
    ("keys", 1..=1, Function(|_, a| Ok(Value::list(a[0].as_map()?.keys().map(Key::to_value))))),
    ("values", 1..=1, Function(|_, a| Ok(Value::list(a[0].as_map()?.values().cloned())))),
    ("get", 3..=3, Function(|_, a| Ok(a[0].as_map()?.get(&a[1].as_key()?).unwrap_or(&a[2]).clone()))),

    ("push", 2..=2, InPlace(|list, a| {
        list.as_list_mut()?.push(a[0].clone());
        Ok(None)
    })),
    ("pop", 1..=1, InPlace(|list, _| match list.as_list_mut()?.pop() {
        None => error("the list is empty"),
        last => Ok(last),
    })),
    ("insert", 3..=3, InPlace(|list, a| {
        let list = list.as_list_mut()?;
        list.insert(a[0].as_index(list.len() + 1)?, a[1].clone());
        Ok(None)
    })),
    ("remove", 2..=2, InPlace(|collection, a| remove(collection, &a[0]).map(Some))),

    ("split", 1..=2, Function(|_, a| match a.get(1).map(Value::as_str).transpose()? {
        None => Ok(strings(a[0].as_str()?.split_whitespace())),
        Some("") => error("the separator is empty"),
        Some(separator) => Ok(strings(a[0].as_str()?.split(separator))),
    })),
    ("join", 2..=2, Function(|_, a| {
        let pieces = a[0].as_list()?.iter().map(Value::as_str).collect::<Evaluated<Vec<_>>>()?;
        Ok(Value::string(pieces.join(a[1].as_str()?)))
    })),
    ("lines", 1..=1, Function(|_, a| Ok(strings(text::lines(a[0].as_str()?))))),
    ("chars", 1..=1, Function(|_, a| Ok(strings(a[0].as_str()?.chars().map(String::from))))),
    ("trim", 1..=1, Function(|_, a| Ok(Value::string(a[0].as_str()?.trim())))),
    ("upper", 1..=1, Function(|_, a| Ok(Value::string(a[0].as_str()?.to_uppercase())))),
    ("lower", 1..=1, Function(|_, a| Ok(Value::string(a[0].as_str()?.to_lowercase())))),
    ("replace", 3..=3, Function(|_, a| Ok(Value::string(a[0].as_str()?.replace(a[1].as_str()?, a[2].as_str()?))))),
    ("starts_with", 2..=2, Function(|_, a| Ok(Bool(a[0].as_str()?.starts_with(a[1].as_str()?))))),
    ("ends_with", 2..=2, Function(|_, a| Ok(Bool(a[0].as_str()?.ends_with(a[1].as_str()?))))),
    ("ord", 1..=1, Function(|_, a| match a[0].as_str()?.parse::<char>() {
        Ok(character) => Ok(Int(u32::from(character).into())),
        Err(_) => a[0].mismatch("one character"),
    })),
    ("chr", 1..=1, Function(|_, a| match u32::try_from(a[0].as_int()?).ok().and_then(char::from_u32) {
        Some(character) => Ok(Value::string(character.to_string())),
        None => a[0].mismatch("the code of a character"),
    })),

    ("write", 1..=1, Procedure(|world, a| world.write(&a[0].to_string()))),
    ("has_input", 0..=0, Function(|world, _| Ok(Bool(!world.stdin.is_empty())))),
    ("input", 0..=0, Function(|world, _| match world.stdin.pop_front().flatten() {
        Some(line) => Ok(Value::string(line)),
        None => error("no line can be read"),
    })),
    ("args", 0..=0, Function(|_, _| Ok(Value::list([])))),

    ("read_file", 1..=1, Function(|world, a| match world.files.get(a[0].as_str()?) {
        Some(text) => Ok(Value::string(text.strip_prefix('\u{feff}').unwrap_or(text))),
        None => error("no such file"),
    })),
    ("write_file", 2..=2, Procedure(|world, a| {
        world.files.insert(a[0].as_str()?.to_owned(), a[1].as_str()?.to_owned());
        Ok(())
    })),
    ("append_file", 2..=2, Procedure(|world, a| {
        world.files.entry(a[0].as_str()?.to_owned()).or_default().push_str(a[1].as_str()?);
        Ok(())
    })),
    ("file_exists", 1..=1, Function(|world, a| Ok(Bool(world.files.contains_key(a[0].as_str()?))))),

    ("exit", 1..=1, Procedure(|_, a| Err(Stop::Exit(a[0].as_index(256)? as i32)))),
    ("fail", 1..=1, Procedure(|_, a| error(a[0].to_string()))),
];

pub fn names() -> impl Iterator<Item = &'static str> {
    BUILTINS.iter().map(|(name, ..)| *name)
}

pub fn find(name: &str, argument_count: usize) -> Evaluated<&'static Action> {
    match BUILTINS.iter().find(|(other, ..)| *other == name) {
        Some((_, counts, action)) if counts.contains(&argument_count) => Ok(action),
        Some(_) => error("wrong number of arguments"),
        None => error(format!("unknown function {name}")),
    }
}

/// The ints of a call of `range`, one at a time.
pub fn range(arguments: &[Value]) -> Evaluated<impl Iterator<Item = Value> + use<>> {
    let ints = arguments.iter().map(Value::as_int).collect::<Evaluated<Vec<_>>>()?;
    let (start, end, step) = match ints[..] {
        [end] => (0, end, 1),
        [start, end] => (start, end, 1),
        [start, end, step] if step != 0 => (start, end, step),
        _ => return error("not a range"),
    };
    Ok(std::iter::successors(Some(start), move |int| int.checked_add(step))
        .take_while(move |&int| if step > 0 { int < end } else { int > end })
        .map(Int))
}

fn strings(pieces: impl IntoIterator<Item = impl AsRef<str>>) -> Value {
    Value::list(pieces.into_iter().map(Value::string))
}

fn parse<T: std::str::FromStr>(text: &str) -> Evaluated<T> {
    text.trim().parse().or_else(|_| error(format!("{text:?} is not a number")))
}

fn to_int(number: &Value, round: fn(f64) -> f64) -> Evaluated {
    let Float(float) = *number else { return number.as_int().map(Int) };
    match i64::try_from(round(float) as i128) {
        Ok(int) if !float.is_nan() => Ok(Int(int)),
        _ => error(format!("{number} is out of range")),
    }
}

fn choose(pair: &[Value], ints: fn(i64, i64) -> i64, floats: fn(f64, f64) -> f64) -> Evaluated {
    if let [Int(a), Int(b)] = pair {
        return Ok(Int(ints(*a, *b)));
    }
    Ok(Float(floats(pair[0].as_float()?, pair[1].as_float()?)))
}

fn pow(world: &mut World, pair: &[Value]) -> Evaluated {
    let [Int(base), Int(exponent)] = *pair else {
        return Ok(Float(pair[0].as_float()?.powf(pair[1].as_float()?)));
    };
    if exponent < 0 {
        return error("the exponent is negative");
    }
    let (mut power, mut overflowed) = (1_i64, false);
    for bit in (0..63).rev() {
        let factor = if (exponent >> bit) & 1 == 1 { base } else { 1 };
        overflowed |= power.checked_mul(power).and_then(|it| it.checked_mul(factor)).is_none();
        power = power.wrapping_mul(power).wrapping_mul(factor);
    }
    world.wrapped(power, overflowed)
}

fn length(collection: &Value) -> Evaluated<usize> {
    match collection {
        Value::String(text) => Ok(text.chars().count()),
        Value::Map(map) => Ok(map.len()),
        list => Ok(list.as_list()?.len()),
    }
}

fn position(sequence: &Value, wanted: &Value) -> Evaluated<Option<usize>> {
    if let Value::String(text) = sequence {
        return Ok(text.find(wanted.as_str()?).map(|byte| text[..byte].chars().count()));
    }
    Ok(sequence.as_list()?.iter().position(|element| element.equals(wanted)))
}

fn slice(sequence: &Value, start: &Value, end: &Value) -> Evaluated {
    let end = end.as_index(length(sequence)? + 1)?;
    let start = start.as_index(end + 1)?;
    if let Value::String(text) = sequence {
        return Ok(Value::string(text.chars().take(end).skip(start).collect::<String>()));
    }
    Ok(Value::list(sequence.as_list()?[start..end].iter().cloned()))
}

fn remove(collection: &mut Value, index: &Value) -> Evaluated {
    let removed = collection.element(index)?.clone();
    if let Value::Map(map) = collection {
        Rc::make_mut(map).remove(&index.as_key()?);
    } else {
        collection.as_list_mut()?.remove(index.as_index(usize::MAX)?);
    }
    Ok(removed)
}

/// An insertion sort, which is stable and lets a comparison fail.
fn sorted(list: &[Value]) -> Evaluated {
    let mut result: Vec<Value> = Vec::new();
    for element in list {
        // Even a lone element must be of a type that has an order.
        sort_order(element, element)?;
        let mut at = result.len();
        while at > 0 && sort_order(&result[at - 1], element)?.is_gt() {
            at -= 1;
        }
        result.insert(at, element.clone());
    }
    Ok(Value::list(result))
}

/// Lists are compared element by element, and `NaN` goes last.
fn sort_order(left: &Value, right: &Value) -> Evaluated<Ordering> {
    if let (Value::List(left), Value::List(right)) = (left, right) {
        for (left, right) in left.iter().zip(right.iter()) {
            match sort_order(left, right)? {
                Ordering::Equal => {}
                unequal => return Ok(unequal),
            }
        }
        return Ok(left.len().cmp(&right.len()));
    }
    let is_nan = |value: &Value| matches!(value, Float(float) if float.is_nan());
    Ok(order(left, right)?.unwrap_or_else(|| is_nan(left).cmp(&is_nan(right))))
}
