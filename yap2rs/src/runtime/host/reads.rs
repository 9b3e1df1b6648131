//! Reads the host's numbers, lists and maps where they are, and the results of its functions.

use crate::runtime::common::error::{Error, Result, error};
use crate::runtime::copied::lookup::missing_key;
use crate::runtime::copied::show::{Show, show};

use std::collections::{BTreeMap, HashMap};
use std::fmt;
use std::hash::{BuildHasher, Hash};
use std::ops;

#[inline]
pub fn widen<N: Copy + TryInto<i64> + fmt::Display>(number: N) -> Result<i64> {
    number.try_into().map_err(|_| does_not_fit(&number, "i64"))
}

/// One of Rust's integers, which an `int` may not fit in.
pub trait FromInt: Sized {
    fn from_int(number: i64) -> Result<Self>;
}

impl<T: TryFrom<i64>> FromInt for T {
    #[inline]
    fn from_int(number: i64) -> Result<T> {
        T::try_from(number).map_err(|_| does_not_fit(&number, std::any::type_name::<T>()))
    }
}

/// Rounds, and fails only if a finite number would become infinite.
#[inline]
pub fn to_f32(number: f64) -> Result<f32> {
    let rounded = number as f32;
    let is_lost = rounded.is_infinite() && number.is_finite();
    if is_lost { Err(does_not_fit(&format_args!("{number:?}"), "f32")) } else { Ok(rounded) }
}

#[cold]
#[inline(never)]
fn does_not_fit(number: &dyn fmt::Display, ty: &str) -> Error {
    match ty {
        "i64" => error(format_args!("{number} does not fit in an int")),
        _ => error(format_args!("{number} does not fit in Rust's `{ty}`")),
    }
}

/// Checks that each of the numbers is an `int`.
pub fn all_fit<N: Copy + TryInto<i64> + fmt::Display>(numbers: &[N]) -> Result<&[N]> {
    numbers.iter().try_for_each(|&number| widen(number).map(drop)).map(|()| numbers)
}

pub fn index_of_int<N: Copy + TryInto<i64>>(list: &[N], wanted: i64) -> i64 {
    let is_wanted = |&number: &N| number.try_into().is_ok_and(|number| number == wanted);
    list.iter().position(is_wanted).map_or(-1, |index| index as i64)
}

pub fn index_of_text<T: ops::Deref<Target = str>>(list: &[T], wanted: &str) -> i64 {
    list.iter().position(|text| **text == *wanted).map_or(-1, |index| index as i64)
}

/// The entries of a `HashMap` or a `BTreeMap`, in the order of their keys.
pub fn entries<'a, K: Ord, V>(
    map: impl IntoIterator<Item = (&'a K, &'a V)>,
) -> Vec<(&'a K, &'a V)> {
    let mut entries = Vec::from_iter(map);
    entries.sort_unstable_by_key(|(key, _)| *key);
    entries
}

pub fn entry_keys<'a, K: Ord + Clone + 'a, V: 'a>(
    map: impl IntoIterator<Item = (&'a K, &'a V)>,
) -> Vec<K> {
    entries(map).into_iter().map(|(key, _)| key.clone()).collect()
}

pub fn entry_values<'a, K: Ord + 'a, V: Clone + 'a>(
    map: impl IntoIterator<Item = (&'a K, &'a V)>,
) -> Vec<V> {
    entries(map).into_iter().map(|(_, value)| value.clone()).collect()
}

/// A map whose keys are one of Rust's integers. An `int` that is none of them is not in it.
pub trait IntKeys<V> {
    fn find_int(&self, key: i64) -> Option<&V>;
}

impl<K: TryFrom<i64> + Ord, V> IntKeys<V> for BTreeMap<K, V> {
    fn find_int(&self, key: i64) -> Option<&V> {
        self.get(&K::try_from(key).ok()?)
    }
}

impl<K: TryFrom<i64> + Eq + Hash, V, H: BuildHasher> IntKeys<V> for HashMap<K, V, H> {
    fn find_int(&self, key: i64) -> Option<&V> {
        self.get(&K::try_from(key).ok()?)
    }
}

/// Checked access to the values of a `HashMap` or a `BTreeMap`, by a borrowed key `Q`.
pub trait HostEntries<Q: ?Sized, V> {
    fn value_at(&self, key: &Q) -> Result<&V>;

    fn value_at_mut(&mut self, key: &Q) -> Result<&mut V>;

    fn remove_at(&mut self, key: &Q) -> Result<V>;
}

macro_rules! host_entries {
    ($map:ty $(, $hasher:ident)?) => {
        impl<K, Q, V $(, $hasher: BuildHasher)?> HostEntries<Q, V> for $map
        where
            K: std::borrow::Borrow<Q> + Hash + Ord,
            Q: Hash + Ord + Show + ?Sized,
        {
            #[inline]
            fn value_at(&self, key: &Q) -> Result<&V> {
                self.get(key).ok_or_else(|| missing_key(key))
            }

            #[inline]
            fn value_at_mut(&mut self, key: &Q) -> Result<&mut V> {
                self.get_mut(key).ok_or_else(|| missing_key(key))
            }

            fn remove_at(&mut self, key: &Q) -> Result<V> {
                self.remove(key).ok_or_else(|| missing_key(key))
            }
        }
    };
}

host_entries!(BTreeMap<K, V>);

host_entries!(HashMap<K, V, H>, H);

/// What a function of the host may return for a result of type `T`.
pub trait Returned<T> {
    fn into_result(self) -> Result<T>;
}

impl<T> Returned<T> for T {
    #[inline]
    fn into_result(self) -> Result<T> {
        Ok(self)
    }
}

impl<T, E: fmt::Display> Returned<T> for std::result::Result<T, E> {
    #[inline]
    fn into_result(self) -> Result<T> {
        self.map_err(error)
    }
}

#[inline]
pub fn from_host<T>(result: impl Returned<T>) -> Result<T> {
    result.into_result()
}

/// Prints a value of one of the host's types, which cannot implement `Show` itself because it may
/// have a lifetime.
pub fn show_by<T>(
    print: fn(&T, &mut fmt::Formatter<'_>) -> fmt::Result,
    value: &T,
) -> ShownBy<'_, T> {
    ShownBy(value, print)
}

pub struct ShownBy<'a, T>(&'a T, fn(&T, &mut fmt::Formatter<'_>) -> fmt::Result);

impl<T> Show for ShownBy<'_, T> {
    fn show(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.1(self.0, f)
    }
}

/// Prints pairs as a map.
pub fn show_entries<K, V>(entries: impl Iterator<Item = (K, V)>) -> ShownEntries<K, V> {
    ShownEntries(entries.collect())
}

pub struct ShownEntries<K, V>(Vec<(K, V)>);

impl<K: Show, V: Show> Show for ShownEntries<K, V> {
    fn show(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.0.iter().map(|(key, value)| (show(key), show(value)))).finish()
    }
}

macro_rules! show_int {
    ($ty:ty) => {
        impl Show for $ty {
            fn show(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                write!(f, "{self}")
            }
        }
    };
}

#[cfg_attr(false, only_with(RustNumbers))]
show_int!(i8);

#[cfg_attr(false, only_with(RustNumbers))]
show_int!(i16);

#[cfg_attr(false, only_with(RustNumbers))]
show_int!(i32);

#[cfg_attr(false, only_with(RustNumbers))]
show_int!(isize);

#[cfg_attr(false, only_with(RustNumbers))]
show_int!(u8);

#[cfg_attr(false, only_with(RustNumbers))]
show_int!(u16);

#[cfg_attr(false, only_with(RustNumbers))]
show_int!(u32);

#[cfg_attr(false, only_with(RustNumbers))]
show_int!(u64);

#[cfg_attr(false, only_with(RustNumbers))]
show_int!(usize);
