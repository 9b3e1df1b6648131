//! The built-in functions, a row for each.

use super::operators::{binary, negate};
use super::order::{extreme, sorted};
use super::types::Type;
use super::value::{Key, Step, Value};
use super::world::World;
use super::{Evaluated, Stop, error, text};
use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::rc::Rc;

pub enum Action {
    /// Gives a value.
    Function(fn(&mut World, &[Value]) -> Evaluated),
    /// Gives no value.
    Procedure(fn(&mut World, &[Value]) -> Evaluated<()>),
    /// Changes the target that is its first argument. It is also given the type that is declared for
    /// the elements of a list, and the other arguments.
    InPlace(fn(&mut Value, &Type, &[Value]) -> Evaluated<Option<Value>>),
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
    ("parse_int", 1..=1, Function(|_, a| Ok(parse(a[0].as_str()?).map_or(Value::None, Int)))),
    ("parse_float", 1..=1, Function(|_, a| Ok(parse(a[0].as_str()?).map_or(Value::None, Float)))),
    ("type_of", 1..=1, Function(|_, a| Ok(Value::string(a[0].type_name())))),

    ("abs", 1..=1, Function(|world, a| match a[0] {
        Int(..0) => negate(world, &a[0]),
        Int(int) => Ok(Int(int)),
        _ => Ok(Float(a[0].as_float()?.abs())),
    })),
    ("min", 1..=2, Function(|_, a| choose(a, Ordering::Less, f64::min))),
    ("max", 1..=2, Function(|_, a| choose(a, Ordering::Greater, f64::max))),
    ("sqrt", 1..=1, Function(|_, a| Ok(Float(a[0].as_float()?.sqrt())))),
    ("pow", 2..=2, Function(pow)),
    ("floor", 1..=1, Function(|_, a| to_int(&a[0], f64::floor))),
    ("ceil", 1..=1, Function(|_, a| to_int(&a[0], f64::ceil))),
    ("round", 1..=1, Function(|_, a| to_int(&a[0], f64::round))),
    ("exp", 1..=1, Function(|_, a| Ok(Float(a[0].as_float()?.exp())))),
    ("log", 1..=1, Function(|_, a| Ok(Float(a[0].as_float()?.ln())))),
    ("sin", 1..=1, Function(|_, a| Ok(Float(a[0].as_float()?.sin())))),
    ("cos", 1..=1, Function(|_, a| Ok(Float(a[0].as_float()?.cos())))),
    ("atan2", 2..=2, Function(|_, a| Ok(Float(a[0].as_float()?.atan2(a[1].as_float()?))))),
    ("bit_and", 2..=2, Function(|_, a| Ok(Int(a[0].as_int()? & a[1].as_int()?)))),
    ("bit_or", 2..=2, Function(|_, a| Ok(Int(a[0].as_int()? | a[1].as_int()?)))),
    ("bit_xor", 2..=2, Function(|_, a| Ok(Int(a[0].as_int()? ^ a[1].as_int()?)))),
    ("shift_left", 2..=2, Function(|_, a| Ok(Int(a[0].as_int()? << a[1].as_index(64)?)))),
    ("shift_right", 2..=2, Function(|_, a| Ok(Int(a[0].as_int()? >> a[1].as_index(64)?)))),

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
    ("sorted", 1..=1, Function(|_, a| sorted(a[0].as_list()?, a[0].as_list()?))),
    ("last", 1..=1, Function(|_, a| a[0].as_list()?.last().cloned().map_or_else(|| error("the list is empty"), Ok))),
    ("reversed", 1..=1, Function(|_, a| Ok(Value::list(a[0].as_list()?.iter().rev().cloned())))),
    ("sum", 1..=1, Function(|world, a| {
        a[0].as_list()?.iter().try_fold(Int(0), |sum, term| binary(world, "+", &sum, term))
    })),
    ("keys", 1..=1, Function(|_, a| Ok(Value::list(a[0].as_map()?.keys().map(Key::to_value))))),
    ("values", 1..=1, Function(|_, a| Ok(Value::list(a[0].as_map()?.values().cloned())))),
    ("get", 2..=3, Function(|_, a| Ok(a[0].as_map()?.get(&a[1].as_key()?).or(a.get(2)).cloned().unwrap_or(Value::None)))),
    ("enumerate", 1..=1, Function(|_, a| Ok(pairs((0..).map(Int), a[0].as_list()?)))),
    ("zip", 2..=2, Function(|_, a| Ok(pairs(a[0].as_list()?.iter().cloned(), a[1].as_list()?)))),
    ("items", 1..=1, Function(|_, a| Ok(pairs(a[0].as_map()?.keys().map(Key::to_value), a[0].as_map()?.values())))),
    ("any", 1..=1, Function(|_, a| Ok(Bool(bools(&a[0])?.contains(&true))))),
    ("all", 1..=1, Function(|_, a| Ok(Bool(!bools(&a[0])?.contains(&false))))),

    ("push", 2..=2, InPlace(|list, ty, a| {
        list.as_list_mut()?.push(ty.convert(a[0].clone())?);
        Ok(None)
    })),
    ("pop", 1..=1, InPlace(|list, _, _| match list.as_list_mut()?.pop() {
        None => error("the list is empty"),
        last => Ok(last),
    })),
    ("insert", 3..=3, InPlace(|list, ty, a| {
        let list = list.as_list_mut()?;
        list.insert(a[0].as_index(list.len() + 1)?, ty.convert(a[1].clone())?);
        Ok(None)
    })),
    ("remove", 2..=2, InPlace(|collection, _, a| remove(collection, &a[0]).map(Some))),

    ("split", 1..=3, Function(|_, a| match a.get(1).map(Value::as_str).transpose()? {
        None => Ok(strings(a[0].as_str()?.split_whitespace())),
        Some("") => error("the separator is empty"),
        Some(separator) => match a.get(2).map_or(Ok(i64::MAX), Value::as_int)? {
            ..1 => error("there must be at least one piece"),
            most => Ok(strings(a[0].as_str()?.splitn(most as usize, separator))),
        },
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
    ("is_digit", 1..=1, Function(|_, a| consists_of(&a[0], |c| c.is_ascii_digit()))),
    ("is_letter", 1..=1, Function(|_, a| consists_of(&a[0], char::is_alphabetic))),
    ("is_space", 1..=1, Function(|_, a| consists_of(&a[0], char::is_whitespace))),
    ("repeat_text", 2..=2, Function(|world, a| repeated(world, a[0].as_str()?, a[1].as_index(usize::MAX)?).map(Value::string))),
    ("pad_left", 2..=2, Function(|world, a| Ok(Value::string(padding(world, a)? + a[0].as_str()?)))),
    ("pad_right", 2..=2, Function(|world, a| Ok(Value::string(a[0].as_str()?.to_owned() + &padding(world, a)?)))),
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
        Some(line) => Ok(Value::string(line.text)),
        None => error("no line can be read"),
    })),
    ("read_input", 0..=0, Function(|world, _| {
        let rest: Option<String> = world.stdin.drain(..).map(|line| Some(line?.with_ending)).collect();
        rest.map(Value::string).map_or_else(|| error("the input cannot be decoded"), Ok)
    })),
    ("print_error", 1..=1, Procedure(|world, a| {
        world.stderr += &format!("{}\n", a[0]);
        world.spend_on(&a[0])
    })),
    ("env", 1..=1, Function(|_, a| Ok(std::env::var(a[0].as_str()?).map_or(Value::None, Value::string)))),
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

/// The meaning of a function that takes a key, given a list's elements and the key of each.
type Keyed = fn(&[Value], &[Value]) -> Evaluated;

static KEYED: [(&str, Keyed); 4] = [
    ("sorted", sorted),
    ("min", |elements, keys| extreme(elements, keys, Ordering::Less)),
    ("max", |elements, keys| extreme(elements, keys, Ordering::Greater)),
    ("group", group),
];

pub fn names() -> impl Iterator<Item = &'static str> {
    BUILTINS.iter().map(|(name, ..)| *name).chain(KEYED.map(|(name, _)| name))
}

pub fn find_keyed(name: &str) -> Evaluated<Keyed> {
    let row = KEYED.iter().find(|(other, _)| *other == name);
    row.map_or_else(|| error(format!("{name} takes no key")), |(_, function)| Ok(*function))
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

/// `min` or `max`, of a list or of two values.
fn choose(arguments: &[Value], wanted: Ordering, floats: fn(f64, f64) -> f64) -> Evaluated {
    match arguments {
        [list] => extreme(list.as_list()?, list.as_list()?, wanted),
        [a @ Float(_), b] | [a, b @ Float(_)] => Ok(Float(floats(a.as_float()?, b.as_float()?))),
        pair => extreme(pair, pair, wanted),
    }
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
    let removed = collection.part(&Step::Index(index.clone()))?;
    if let Value::Map(map) = collection {
        Rc::make_mut(map).remove(&index.as_key()?);
    } else {
        collection.as_list_mut()?.remove(index.as_index(usize::MAX)?);
    }
    Ok(removed)
}

fn group(elements: &[Value], keys: &[Value]) -> Evaluated {
    let mut groups = BTreeMap::new();
    for (element, key) in elements.iter().zip(keys) {
        groups.entry(key.as_key()?).or_insert(Value::list([])).as_list_mut()?.push(element.clone());
    }
    Ok(Value::Map(Rc::new(groups)))
}

fn pairs<'a>(
    firsts: impl Iterator<Item = Value>,
    seconds: impl IntoIterator<Item = &'a Value>,
) -> Value {
    Value::list(firsts.zip(seconds).map(|(first, second)| Value::tuple([first, second.clone()])))
}

fn bools(list: &Value) -> Evaluated<Vec<bool>> {
    list.as_list()?.iter().map(Value::as_bool).collect()
}

fn consists_of(text: &Value, test: fn(char) -> bool) -> Evaluated {
    Ok(Bool(!text.as_str()?.is_empty() && text.as_str()?.chars().all(test)))
}

fn repeated(world: &mut World, text: &str, count: usize) -> Evaluated<String> {
    world.spend(count.saturating_mul(text.len()))?;
    Ok(text.repeat(count))
}

/// The spaces that bring a text up to a width.
fn padding(world: &mut World, text_and_width: &[Value]) -> Evaluated<String> {
    let length = text_and_width[0].as_str()?.chars().count();
    let width = usize::try_from(text_and_width[1].as_int()?).unwrap_or(0);
    repeated(world, " ", width.saturating_sub(length))
}
