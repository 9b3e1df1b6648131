//! The order of values, for `sorted`, `min`, `max` and comparisons.
//!
//! Numbers, strings, and lists and tuples of values that have an order, have one. Inside a list or
//! a tuple so do bools. Only dynamic values need the checks; the compiler has done them for the rest.

use super::list::no_element;
use super::number::Number;
use super::value::Value;
use crate::runtime::common::error::Result;
use crate::runtime::common::program::Map;
use std::cmp::Ordering;
use std::hash::Hash;

/// A type whose values can be put in order.
pub trait Order {
    /// A total order, in which NaN is last.
    fn order(&self, other: &Self) -> Ordering;

    /// The order of `<`, which NaN has no place in. It fails where two kinds of value meet.
    fn partial_order(&self, other: &Self) -> Result<Option<Ordering>>;

    /// Fails if the value holds anything that has no order.
    fn check_order(&self, is_part: bool) -> Result<()>;
}

macro_rules! order_of_scalar {
    ($ty:ty) => {
        impl Order for $ty {
            fn check_order(&self, _: bool) -> Result<()> {
                Ok(())
            }

            fn order(&self, other: &Self) -> Ordering {
                let is_nan = |x: &Self| x.partial_cmp(x).is_none();
                self.partial_cmp(other).unwrap_or_else(|| is_nan(self).cmp(&is_nan(other)))
            }

            fn partial_order(&self, other: &Self) -> Result<Option<Ordering>> {
                Ok(self.partial_cmp(other))
            }
        }
    };
}

order_of_scalar!(i64);

order_of_scalar!(f64);

order_of_scalar!(bool);

order_of_scalar!(String);

order_of_scalar!(Number);

impl<T: Order> Order for Vec<T> {
    fn order(&self, other: &Self) -> Ordering {
        let mut orders = self.iter().zip(other).map(|(a, b)| T::order(a, b));
        orders.find(|order| order.is_ne()).unwrap_or(self.len().cmp(&other.len()))
    }

    fn partial_order(&self, other: &Self) -> Result<Option<Ordering>> {
        let mut orders = self.iter().zip(other).map(|(a, b)| T::partial_order(a, b));
        let first = orders.find(|order| *order != Ok(Some(Ordering::Equal)));
        first.unwrap_or(Ok(Some(self.len().cmp(&other.len()))))
    }

    fn check_order(&self, _: bool) -> Result<()> {
        self.iter().try_for_each(|item| T::check_order(item, true))
    }
}

macro_rules! order_of_tuple {
    ($($part:ident $index:tt),+) => {
        impl<$($part: Order),+> Order for ($($part,)+) {
            fn check_order(&self, _: bool) -> Result<()> {
                $(Order::check_order(&self.$index, true)?;)+
                Ok(())
            }

            fn order(&self, other: &Self) -> Ordering {
                Ordering::Equal$(.then_with(|| Order::order(&self.$index, &other.$index)))+
            }

            fn partial_order(&self, other: &Self) -> Result<Option<Ordering>> {
                let mut order = Some(Ordering::Equal);
                $(if order == Some(Ordering::Equal) {
                    order = Order::partial_order(&self.$index, &other.$index)?;
                })+
                Ok(order)
            }
        }
    };
}

#[cfg_attr(false, only_with(Tuples))]
order_of_tuple!(A 0, B 1);

#[cfg_attr(false, only_with(Tuples))]
order_of_tuple!(A 0, B 1, C 2);

#[cfg_attr(false, only_with(LongTuples))]
order_of_tuple!(A 0, B 1, C 2, D 3);

#[cfg_attr(false, only_with(LongTuples))]
order_of_tuple!(A 0, B 1, C 2, D 3, E 4);

#[cfg_attr(false, only_with(LongTuples))]
order_of_tuple!(A 0, B 1, C 2, D 3, E 4, F 5);

#[cfg_attr(false, only_with(LongTuples))]
order_of_tuple!(A 0, B 1, C 2, D 3, E 4, F 5, G 6);

#[cfg_attr(false, only_with(LongTuples))]
order_of_tuple!(A 0, B 1, C 2, D 3, E 4, F 5, G 6, H 7);

#[cfg_attr(false, only_with(LongTuples))]
order_of_tuple!(A 0, B 1, C 2, D 3, E 4, F 5, G 6, H 7, I 8);

#[cfg_attr(false, only_with(LongTuples))]
order_of_tuple!(A 0, B 1, C 2, D 3, E 4, F 5, G 6, H 7, I 8, J 9);

#[cfg_attr(false, only_with(LongTuples))]
order_of_tuple!(A 0, B 1, C 2, D 3, E 4, F 5, G 6, H 7, I 8, J 9, K 10);

#[cfg_attr(false, only_with(LongTuples))]
order_of_tuple!(A 0, B 1, C 2, D 3, E 4, F 5, G 6, H 7, I 8, J 9, K 10, L 11);

impl Order for Value {
    fn order(&self, other: &Self) -> Ordering {
        self.cmp(other)
    }

    fn partial_order(&self, other: &Self) -> Result<Option<Ordering>> {
        let mut outcome = Ok(Some(Ordering::Equal));
        let order = self.compare_by(other, |a: &Self, b: &Self| {
            outcome = a.scalar_order(b);
            outcome.clone().ok().flatten().unwrap_or(Ordering::Less)
        });
        Ok(outcome?.map(|_| order))
    }

    fn check_order(&self, is_part: bool) -> Result<()> {
        let mut pending = Vec::new();
        let mut next = Some((self, is_part));
        while let Some((value, is_part)) = next {
            match value {
                Self::List(items) => pending.extend(items.iter().map(|item| (item, true))),
                Self::Int(_) | Self::Float(_) | Self::Str(_) => {}
                Self::Bool(_) if is_part => {}
                _ => return Err(value.is_not("a number, a string or a list")),
            }
            next = pending.pop();
        }
        Ok(())
    }
}

impl Value {
    fn scalar_order(&self, other: &Self) -> Result<Option<Ordering>> {
        match (self, other) {
            (Self::Str(a), Self::Str(b)) => Ok(Some(a.cmp(b))),
            (Self::Bool(a), Self::Bool(b)) => Ok(Some(a.cmp(b))),
            (Self::Int(_) | Self::Float(_), Self::Int(_) | Self::Float(_)) => {
                Ok(self.as_number()?.partial_cmp(&other.as_number()?))
            }
            _ => Err(self.cannot("order", other)),
        }
    }

    /// Two numbers give a float if either is one.
    pub(crate) fn lesser_value(self, other: Self) -> Result<Self> {
        match self.as_number().and_then(|a: Number| Ok(a.lesser(other.as_number()?))) {
            Ok(number) => Ok(number.into()),
            Err(_) => lesser_checked(self, other),
        }
    }

    pub(crate) fn greater_value(self, other: Self) -> Result<Self> {
        match self.as_number().and_then(|a: Number| Ok(a.greater(other.as_number()?))) {
            Ok(number) => Ok(number.into()),
            Err(_) => greater_checked(self, other),
        }
    }
}

/// Compares values that are dynamic or have dynamic parts.
pub fn is_ordered<T: Order>(a: &T, test: fn(Ordering) -> bool, b: &T) -> Result<bool> {
    T::check_order(a, false).and(T::check_order(b, false))?;
    Ok(T::partial_order(a, b)?.is_some_and(test))
}

pub fn lesser_of<T: Order>(a: T, b: T) -> T {
    if T::order(&b, &a).is_lt() { b } else { a }
}

pub fn greater_of<T: Order>(a: T, b: T) -> T {
    if T::order(&b, &a).is_gt() { b } else { a }
}

pub fn lesser_checked<T: Order>(a: T, b: T) -> Result<T> {
    is_ordered(&a, Ordering::is_lt, &b).map(|_| lesser_of(a, b))
}

pub fn greater_checked<T: Order>(a: T, b: T) -> Result<T> {
    is_ordered(&a, Ordering::is_gt, &b).map(|_| greater_of(a, b))
}

/// Fails unless the values, which are in order, can all be compared.
fn check_sorted<'a, T: Order + 'a>(mut values: impl Iterator<Item = &'a T> + Clone) -> Result<()> {
    values.clone().try_for_each(|value| T::check_order(value, false))?;
    // Sorting puts each kind together, so kinds that cannot be ordered meet as neighbours.
    let Some(first) = values.next() else { return Ok(()) };
    values.try_fold(first, |a, b| T::partial_order(a, b).map(|_| b)).map(drop)
}

pub fn sorted_by_order<T: Order>(mut list: Vec<T>) -> Vec<T> {
    list.sort_by(T::order);
    list
}

pub fn sorted_checked<T: Order>(list: Vec<T>) -> Result<Vec<T>> {
    let sorted = sorted_by_order(list);
    check_sorted(sorted.iter()).map(|()| sorted)
}

/// Each element after its key, in the order of the keys. A key is worked out once.
fn with_sorted_keys<T, K: Order>(list: Vec<T>, mut key: impl FnMut(&T) -> K) -> Vec<(K, T)> {
    let mut keyed: Vec<(K, T)> = list.into_iter().map(|item| (key(&item), item)).collect();
    keyed.sort_by(|(a, _), (b, _)| K::order(a, b));
    keyed
}

pub fn sorted_by_key<T, K: Order>(list: Vec<T>, key: impl FnMut(&T) -> K) -> Vec<T> {
    with_sorted_keys(list, key).into_iter().map(|(_, item)| item).collect()
}

pub fn sorted_by_checked_key<T, K: Order>(
    list: Vec<T>,
    key: impl FnMut(&T) -> K,
) -> Result<Vec<T>> {
    let keyed = with_sorted_keys(list, key);
    check_sorted(keyed.iter().map(|(key, _)| key))?;
    Ok(keyed.into_iter().map(|(_, item)| item).collect())
}

/// The first item than which no other is further in the `wanted` direction.
fn extreme<T>(
    items: impl Iterator<Item = T>,
    wanted: Ordering,
    order: impl Fn(&T, &T) -> Ordering,
) -> Result<T> {
    let best = items.reduce(|best, item| if order(&item, &best) == wanted { item } else { best });
    best.ok_or_else(|| no_element(if wanted.is_lt() { "least" } else { "greatest" }))
}

pub fn min_of<T: Order>(items: impl Iterator<Item = T>) -> Result<T> {
    extreme(items, Ordering::Less, T::order)
}

pub fn max_of<T: Order>(items: impl Iterator<Item = T>) -> Result<T> {
    extreme(items, Ordering::Greater, T::order)
}

pub fn min_in<T: Order>(list: &[T]) -> Result<&T> {
    extreme(list.iter(), Ordering::Less, |a, b| T::order(a, b))
}

pub fn max_in<T: Order>(list: &[T]) -> Result<&T> {
    extreme(list.iter(), Ordering::Greater, |a, b| T::order(a, b))
}

/// Fails unless every value has an order, and can be compared with `best`.
fn check_against<T: Order>(values: &[T], best: &T) -> Result<()> {
    values.iter().try_for_each(|value| is_ordered(value, Ordering::is_lt, best).map(drop))
}

pub fn min_checked<T: Order>(list: &[T]) -> Result<&T> {
    min_in(list).and_then(|best| check_against(list, best).map(|()| best))
}

pub fn max_checked<T: Order>(list: &[T]) -> Result<&T> {
    max_in(list).and_then(|best| check_against(list, best).map(|()| best))
}

fn extreme_by_key<T, K: Order>(
    list: &[T],
    wanted: Ordering,
    mut key: impl FnMut(&T) -> K,
) -> Result<(K, &T)> {
    extreme(list.iter().map(|item| (key(item), item)), wanted, |(a, _), (b, _)| K::order(a, b))
}

pub fn min_by_key<T, K: Order>(list: &[T], key: impl FnMut(&T) -> K) -> Result<&T> {
    extreme_by_key(list, Ordering::Less, key).map(|(_, item)| item)
}

pub fn max_by_key<T, K: Order>(list: &[T], key: impl FnMut(&T) -> K) -> Result<&T> {
    extreme_by_key(list, Ordering::Greater, key).map(|(_, item)| item)
}

fn extreme_by_checked_key<T, K: Order>(
    list: &[T],
    wanted: Ordering,
    key: impl FnMut(&T) -> K,
) -> Result<&T> {
    let keys: Vec<K> = list.iter().map(key).collect();
    let (best, item) = extreme(keys.iter().zip(list), wanted, |(a, _), (b, _)| K::order(a, b))?;
    check_against(&keys, best).map(|()| item)
}

pub fn min_by_checked_key<T, K: Order>(list: &[T], key: impl FnMut(&T) -> K) -> Result<&T> {
    extreme_by_checked_key(list, Ordering::Less, key)
}

pub fn max_by_checked_key<T, K: Order>(list: &[T], key: impl FnMut(&T) -> K) -> Result<&T> {
    extreme_by_checked_key(list, Ordering::Greater, key)
}

/// A map from each key to its elements, which keep their order.
pub fn group_by_key<T, K: Hash + Ord>(
    list: Vec<T>,
    mut key: impl FnMut(&T) -> K,
) -> Map<K, Vec<T>> {
    let mut groups: Map<K, Vec<T>> = Map::default();
    for item in list {
        groups.entry(key(&item)).or_default().push(item);
    }
    groups
}

/// A key function that hands out keys which have been worked out already, one for each element.
pub fn in_turn<T, K>(keys: Vec<K>) -> impl FnMut(&T) -> K {
    let mut keys = keys.into_iter();
    move |_| keys.next().unwrap_or_else(|| unreachable!("each element has a key"))
}
