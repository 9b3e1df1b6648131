//! The order of values, for `<` and its like, `sorted`, `min` and `max`.

use super::value::Value;
use super::{Evaluated, error};
use std::cmp::Ordering;

/// The order for `<` and its like. There is none if a `NaN` decides.
pub fn compare(left: &Value, right: &Value) -> Evaluated<Option<Ordering>> {
    check_operand(left)?;
    check_operand(right)?;
    compare_parts(left, right, |a, b| a.partial_cmp(&b))
}

/// Sorts elements by their keys. An insertion sort is stable, and lets a comparison fail.
pub fn sorted(elements: &[Value], keys: &[Value]) -> Evaluated {
    keys.iter().try_for_each(check_operand)?;
    let mut order: Vec<usize> = Vec::new();
    for (index, key) in keys.iter().enumerate() {
        let mut at = order.len();
        while at > 0 && compare_keys(&keys[order[at - 1]], key)?.is_gt() {
            at -= 1;
        }
        order.insert(at, index);
    }
    Ok(Value::list(order.into_iter().map(|index| elements[index].clone())))
}

/// The first element with the least key if `wanted` is `Less`, or with the greatest.
pub fn extreme(elements: &[Value], keys: &[Value], wanted: Ordering) -> Evaluated {
    keys.iter().try_for_each(check_operand)?;
    let mut best = 0;
    for (index, key) in keys.iter().enumerate() {
        if compare_keys(key, &keys[best])? == wanted {
            best = index;
        }
    }
    elements.get(best).cloned().map_or_else(|| error("the list is empty"), Ok)
}

/// The order for sorting, in which `NaN` is last.
fn compare_keys(left: &Value, right: &Value) -> Evaluated<Ordering> {
    let nan_last = |a: f64, b: f64| a.partial_cmp(&b).or(Some(a.is_nan().cmp(&b.is_nan())));
    compare_parts(left, right, nan_last).map(Option::unwrap)
}

fn check_operand(value: &Value) -> Evaluated<()> {
    if has_order(value) && !matches!(value, Value::Bool(_)) {
        Ok(())
    } else {
        value.mismatch("a value that has an order")
    }
}

/// Whether a value has an order as a part of a list or a tuple.
fn has_order(value: &Value) -> bool {
    match value {
        Value::Int(_) | Value::Float(_) | Value::Bool(_) | Value::String(_) => true,
        Value::List(parts) | Value::Tuple(parts) => parts.iter().all(has_order),
        Value::None | Value::Map(_) | Value::Constructed(..) => false,
    }
}

/// Parts of different kinds are an error only if no earlier part decides.
fn compare_parts(
    left: &Value,
    right: &Value,
    floats: fn(f64, f64) -> Option<Ordering>,
) -> Evaluated<Option<Ordering>> {
    match (left, right) {
        (Value::Int(a), Value::Int(b)) => Ok(Some(a.cmp(b))),
        (Value::Bool(a), Value::Bool(b)) => Ok(Some(a.cmp(b))),
        (Value::String(a), Value::String(b)) => Ok(Some(a.as_bytes().cmp(b.as_bytes()))),
        (Value::Tuple(a), Value::Tuple(b)) if a.len() != b.len() => {
            error("the tuples differ in length")
        }
        (Value::List(a), Value::List(b)) | (Value::Tuple(a), Value::Tuple(b)) => {
            for (a, b) in a.iter().zip(b.iter()) {
                match compare_parts(a, b, floats)? {
                    Some(Ordering::Equal) => {}
                    decided => return Ok(decided),
                }
            }
            Ok(Some(a.len().cmp(&b.len())))
        }
        _ => Ok(floats(left.as_float()?, right.as_float()?)),
    }
}
