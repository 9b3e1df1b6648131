//! Lists that lose their first element.

use super::list::{Items, bad_index, no_element, nothing_to_pop, position};
use crate::runtime::common::error::{Result, bad_slice};
use std::collections::VecDeque;

#[cfg_attr(false, only_with(Queues))]
impl<T> Items<T> for VecDeque<T> {
    #[inline]
    fn item(&self, index: i64) -> Result<&T> {
        self.get(position(index)).ok_or_else(|| bad_index(index, self.len()))
    }

    #[inline]
    fn item_mut(&mut self, index: i64) -> Result<&mut T> {
        let len = self.len();
        self.get_mut(position(index)).ok_or_else(|| bad_index(index, len))
    }
}

/// The functions on lists, for a `VecDeque`.
pub trait QueueOps<T> {
    fn remove_item(&mut self, index: i64) -> Result<T>;

    fn insert_item(&mut self, index: i64, value: T) -> Result<()>;

    fn pop_last(&mut self) -> Result<T>;

    fn peek_last(&self) -> Result<&T>;

    fn has_item<V: ?Sized>(&self, value: &V) -> bool
    where
        T: PartialEq<V>;
}

impl<T> QueueOps<T> for VecDeque<T> {
    #[inline]
    fn remove_item(&mut self, index: i64) -> Result<T> {
        let removed = if index == 0 { self.pop_front() } else { self.remove(position(index)) };
        removed.ok_or_else(|| bad_index(index, self.len()))
    }

    #[inline]
    fn insert_item(&mut self, index: i64, value: T) -> Result<()> {
        if position(index) > self.len() {
            return Err(bad_index(index, self.len()));
        }
        self.insert(position(index), value);
        Ok(())
    }

    #[inline]
    fn pop_last(&mut self) -> Result<T> {
        self.pop_back().ok_or_else(nothing_to_pop)
    }

    #[inline]
    fn peek_last(&self) -> Result<&T> {
        self.back().ok_or_else(|| no_element("last"))
    }

    fn has_item<V: ?Sized>(&self, value: &V) -> bool
    where
        T: PartialEq<V>,
    {
        self.iter().any(|item| item == value)
    }
}

/// Cuts a list down to a slice of itself.
pub trait KeepRange {
    fn keep_range(&mut self, start: i64, end: i64) -> Result<()>;
}

impl<T> KeepRange for Vec<T> {
    fn keep_range(&mut self, start: i64, end: i64) -> Result<()> {
        check_range(start, end, self.len())?;
        self.truncate(position(end));
        self.drain(..position(start));
        Ok(())
    }
}

#[cfg_attr(false, only_with(Queues))]
impl<T> KeepRange for VecDeque<T> {
    fn keep_range(&mut self, start: i64, end: i64) -> Result<()> {
        check_range(start, end, self.len())?;
        self.truncate(position(end));
        self.drain(..position(start));
        Ok(())
    }
}

fn check_range(start: i64, end: i64, len: usize) -> Result<()> {
    if position(start) <= position(end) && position(end) <= len {
        Ok(())
    } else {
        Err(bad_slice(start, end, len))
    }
}
