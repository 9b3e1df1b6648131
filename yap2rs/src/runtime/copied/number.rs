//! Numbers that are ints on some paths and floats on others.

use crate::runtime::common::error::{Result, error};
use crate::runtime::common::integer::{exact_pow, no_overflow, nonzero, pow, to_int};
use std::cmp::Ordering;
use std::fmt;
use std::ops;

/// An int or a float. Ints wrap, and an int beside a float is converted.
#[derive(Debug, Clone, Copy)]
pub enum Number {
    Int(i64),
    Float(f64),
}

impl Number {
    #[inline]
    pub fn to_f64(self) -> f64 {
        match self {
            Self::Int(n) => n as f64,
            Self::Float(x) => x,
        }
    }

    #[inline]
    pub fn only_int(self) -> Result<i64> {
        if let Self::Int(n) = self { Ok(n) } else { Err(error("expected an int, found a float")) }
    }

    pub fn only_float(self) -> Result<f64> {
        if let Self::Float(x) = self { Ok(x) } else { Err(error("expected a float, found an int")) }
    }

    #[inline]
    fn combine(self, other: Self, ints: fn(i64, i64) -> i64, floats: fn(f64, f64) -> f64) -> Self {
        match (self, other) {
            (Self::Int(a), Self::Int(b)) => Self::Int(ints(a, b)),
            _ => Self::Float(floats(self.to_f64(), other.to_f64())),
        }
    }

    pub fn divided_by(self, other: Self) -> Result<Self> {
        nonzero(other.to_f64())?;
        Ok(self.combine(other, i64::wrapping_div, |a, b| a / b))
    }

    pub fn modulo(self, other: Self) -> Result<Self> {
        nonzero(other.to_f64())?;
        Ok(self.combine(other, i64::wrapping_rem, |a, b| a % b))
    }

    pub fn raised_to(self, other: Self) -> Result<Self> {
        match (self, other) {
            (Self::Int(a), Self::Int(b)) => pow(a, b).map(Self::Int),
            _ => Ok(Self::Float(self.to_f64().powf(other.to_f64()))),
        }
    }

    /// Applies one of `+ - * / ^`, with overflow as an error.
    pub fn exactly(self, operator: char, other: Self) -> Result<Self> {
        let result = match operator {
            '+' => self + other,
            '-' => self - other,
            '*' => self * other,
            '/' => self.divided_by(other)?,
            _ => self.raised_to(other)?,
        };
        if let (Self::Int(a), Self::Int(b)) = (self, other) {
            no_overflow(match operator {
                '+' => a.checked_add(b),
                '-' => a.checked_sub(b),
                '*' => a.checked_mul(b),
                '/' => a.checked_div(b),
                _ => exact_pow(a, b).ok(),
            })?;
        }
        Ok(result)
    }

    pub fn number_type_name(self) -> String {
        if let Self::Int(_) = self { "int" } else { "float" }.to_owned()
    }

    pub fn lesser(self, other: Self) -> Self {
        self.combine(other, i64::min, f64::min)
    }

    pub fn greater(self, other: Self) -> Self {
        self.combine(other, i64::max, f64::max)
    }

    pub fn magnitude(self) -> Self {
        self.combine(self, |n, _| n.wrapping_abs(), |x, _| x.abs())
    }

    pub fn exact_magnitude(self) -> Result<Self> {
        self.exactly('*', Self::Int(-1)).map(|_| self.magnitude())
    }

    /// An int stays as it is; a float is rounded by `round`.
    pub fn rounded(self, round: fn(f64) -> f64) -> Result<i64> {
        match self {
            Self::Int(n) => Ok(n),
            Self::Float(x) => to_int(round(x)),
        }
    }
}

impl Default for Number {
    fn default() -> Self {
        Self::Int(0)
    }
}

impl ops::Add for Number {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        self.combine(other, i64::wrapping_add, |a, b| a + b)
    }
}

impl ops::Sub for Number {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        self.combine(other, i64::wrapping_sub, |a, b| a - b)
    }
}

impl ops::Mul for Number {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        self.combine(other, i64::wrapping_mul, |a, b| a * b)
    }
}

impl ops::Neg for Number {
    type Output = Self;

    fn neg(self) -> Self {
        self.combine(self, |n, _| n.wrapping_neg(), |x, _| -x)
    }
}

impl PartialEq for Number {
    fn eq(&self, other: &Self) -> bool {
        self.partial_cmp(other) == Some(Ordering::Equal)
    }
}

impl PartialOrd for Number {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        match (self, other) {
            (Self::Int(a), Self::Int(b)) => a.partial_cmp(b),
            _ => self.to_f64().partial_cmp(&other.to_f64()),
        }
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Int(n) => write!(f, "{n}"),
            Self::Float(x) => write!(f, "{x:?}"),
        }
    }
}

/// The sum of no floats is the int 0, like the sum of any empty list.
pub fn sum_floats(list: &[f64]) -> Number {
    match list {
        [] => Number::Int(0),
        _ => Number::Float(list.iter().fold(0.0, |sum, x| sum + x)),
    }
}

pub fn sum_numbers(list: &[Number]) -> Number {
    list.iter().fold(Number::Int(0), |sum, &n| sum + n)
}

pub fn exact_sum_numbers(list: &[Number]) -> Result<Number> {
    list.iter().try_fold(Number::Int(0), |sum, &n| sum.exactly('+', n))
}

/// Like `sum_floats`, for floats that are not in a list.
pub fn total_of_floats(floats: impl Iterator<Item = f64>) -> Number {
    floats.fold(None, |sum, x| Some(sum.unwrap_or(0.0) + x)).map_or(Number::Int(0), Number::Float)
}

pub fn total_of_numbers(numbers: impl Iterator<Item = Number>) -> Number {
    numbers.fold(Number::Int(0), |sum, n| sum + n)
}
