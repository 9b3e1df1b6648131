//! Looking up a key that a map may not have. The error shows the key.

use super::show::{Show, show};
use crate::runtime::common::error::{Error, Result, error};
use crate::runtime::common::program::Map;
use std::borrow::Borrow;
use std::hash::Hash;

/// Checked access to the values of a map, by a borrowed key `Q`.
pub trait Entries<Q: ?Sized, V> {
    fn value(&self, key: &Q) -> Result<&V>;

    fn value_mut(&mut self, key: &Q) -> Result<&mut V>;

    fn take_value(&mut self, key: &Q) -> Result<V>;
}

impl<K, Q, V> Entries<Q, V> for Map<K, V>
where
    K: Borrow<Q> + Hash + Ord,
    Q: Hash + Ord + Show + ?Sized,
{
    #[inline]
    fn value(&self, key: &Q) -> Result<&V> {
        self.get(key).ok_or_else(|| missing_key(key))
    }

    #[inline]
    fn value_mut(&mut self, key: &Q) -> Result<&mut V> {
        self.get_mut(key).ok_or_else(|| missing_key(key))
    }

    fn take_value(&mut self, key: &Q) -> Result<V> {
        self.remove(key).ok_or_else(|| missing_key(key))
    }
}

#[cold]
pub fn missing_key(key: &(impl Show + ?Sized)) -> Error {
    error(format_args!("the map has no key {}", show(key)))
}
