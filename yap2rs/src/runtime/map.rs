//! Maps. The code suits both the hash map of a program and the B-tree of a guest.

use super::error::{Error, Result, error};
use super::program::Map;
use super::show::{Show, show};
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

/// Changes the value of a key, starting from `initial`. Only a new key is copied.
#[inline]
pub fn update<Q, V>(
    map: &mut Map<Q::Owned, V>,
    key: &Q,
    mut initial: V,
    change: impl FnOnce(&mut V),
) where
    Q: Hash + Ord + ToOwned<Owned: Hash + Ord> + ?Sized,
{
    if let Some(value) = map.get_mut(key) {
        change(value);
    } else {
        change(&mut initial);
        map.insert(key.to_owned(), initial);
    }
}

pub fn in_order<K: Ord, V>(map: &Map<K, V>) -> Vec<(&K, &V)> {
    let mut entries: Vec<_> = map.iter().collect();
    entries.sort_unstable_by_key(|(key, _)| *key);
    entries
}

pub fn keys<K: Ord + Clone, V>(map: &Map<K, V>) -> Vec<K> {
    in_order(map).into_iter().map(|(key, _)| key.clone()).collect()
}

pub fn values<K: Ord, V: Clone>(map: &Map<K, V>) -> Vec<V> {
    in_order(map).into_iter().map(|(_, value)| value.clone()).collect()
}
