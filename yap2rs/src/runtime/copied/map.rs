//! Maps. The code suits both the hash map of a program and the B-tree of embedded code.

use super::list::{bad_index, no_element};
use crate::runtime::common::error::Result;
use crate::runtime::common::program::Map;
use std::hash::Hash;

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

// A B-tree finds the least and the greatest of its keys without a look at the others.

pub fn first_key<K: Ord, V>(map: &Map<K, V>) -> Result<&K> {
    map.keys().min().ok_or_else(|| bad_index(0, 0))
}

pub fn last_key<K: Ord, V>(map: &Map<K, V>) -> Result<&K> {
    map.keys().max().ok_or_else(|| no_element("last"))
}

pub fn least_key<K: Ord, V>(map: &Map<K, V>) -> Result<&K> {
    map.keys().min().ok_or_else(|| no_element("least"))
}

pub fn greatest_key<K: Ord, V>(map: &Map<K, V>) -> Result<&K> {
    map.keys().max().ok_or_else(|| no_element("greatest"))
}

/// The map that was found, or else an empty one.
pub fn or_empty<M: EmptyMap>(found: Option<&M>) -> &M {
    found.unwrap_or(M::EMPTY)
}

pub trait EmptyMap: 'static {
    const EMPTY: &'static Self;
}

impl<K: 'static, V: 'static> EmptyMap for std::collections::BTreeMap<K, V> {
    const EMPTY: &'static Self = &Self::new();
}

impl<K: 'static, V: 'static, H: 'static> EmptyMap
    for std::collections::HashMap<K, V, std::hash::BuildHasherDefault<H>>
{
    const EMPTY: &'static Self = &Self::with_hasher(std::hash::BuildHasherDefault::new());
}
