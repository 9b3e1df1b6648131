//! Arithmetic and comparison.

use super::order::compare;
use super::value::Value;
use super::world::World;
use super::{Evaluated, error};
use std::cmp::Ordering;

pub fn binary(world: &World, operator: &str, left: &Value, right: &Value) -> Evaluated {
    let holds =
        |test: fn(Ordering) -> bool| Ok(Value::Bool(compare(left, right)?.is_some_and(test)));
    match (operator, left, right) {
        ("==", ..) => equal(left, right).map(Value::Bool),
        ("!=", ..) => equal(left, right).map(|is_equal| Value::Bool(!is_equal)),
        ("<", ..) => holds(Ordering::is_lt),
        ("<=", ..) => holds(Ordering::is_le),
        (">", ..) => holds(Ordering::is_gt),
        (">=", ..) => holds(Ordering::is_ge),
        ("+", Value::String(a), Value::String(b)) => Ok(Value::string(format!("{a}{b}"))),
        ("+", Value::List(a), Value::List(b)) => Ok(Value::list(a.iter().chain(&**b).cloned())),
        ("/" | "%", ..) if right.as_float()? == 0.0 => error("division by zero"),
        (_, Value::Int(a), Value::Int(b)) => {
            world.int(arithmetic(operator, i128::from(*a), i128::from(*b)))
        }
        _ => Ok(Value::Float(arithmetic(operator, left.as_float()?, right.as_float()?))),
    }
}

pub fn negate(world: &World, operand: &Value) -> Evaluated {
    if let Value::Int(int) = operand {
        return world.int(-i128::from(*int));
    }
    Ok(Value::Float(-operand.as_float()?))
}

fn arithmetic<T>(operator: &str, a: T, b: T) -> T
where
    T: std::ops::Add<Output = T>
        + std::ops::Sub<Output = T>
        + std::ops::Mul<Output = T>
        + std::ops::Div<Output = T>
        + std::ops::Rem<Output = T>,
{
    match operator {
        "+" => a + b,
        "-" => a - b,
        "*" => a * b,
        "/" => a / b,
        "%" => a % b,
        _ => unreachable!("{operator} is not an arithmetic operator"),
    }
}

fn equal(left: &Value, right: &Value) -> Evaluated<bool> {
    let are_comparable = match (left, right) {
        (Value::None, _) | (_, Value::None) => true,
        (Value::Tuple(a), Value::Tuple(b)) => a.len() == b.len(),
        _ => left.type_name() == right.type_name() || (left.is_number() && right.is_number()),
    };
    if are_comparable {
        Ok(left.equals(right))
    } else {
        right.mismatch("the type of the left operand")
    }
}
