//! Lists.

use crate::runtime::common::error::{Error, Result, bad_slice, error};
use crate::runtime::common::integer::no_overflow;
use std::ops;

/// Checked access to the elements of a list.
pub trait Items<T> {
    fn item(&self, index: i64) -> Result<&T>;

    fn item_mut(&mut self, index: i64) -> Result<&mut T>;
}

impl<T> Items<T> for [T] {
    #[inline(always)]
    fn item(&self, index: i64) -> Result<&T> {
        self.get(position(index)).ok_or_else(|| bad_index(index, self.len()))
    }

    #[inline(always)]
    fn item_mut(&mut self, index: i64) -> Result<&mut T> {
        let len = self.len();
        self.get_mut(position(index)).ok_or_else(|| bad_index(index, len))
    }
}

/// A row of a grid, looked up ahead of a loop. A missing one is an error only once it is used.
pub struct Row<L> {
    cells: L,
    /// The index of the row and the length of the grid, if the row is missing.
    missing: Option<(i64, usize)>,
}

#[inline(always)]
pub fn row<T>(grid: &[Vec<T>], index: i64) -> Row<&[T]> {
    match grid.get(position(index)) {
        Some(cells) => Row { cells, missing: None },
        None => Row { cells: &[], missing: Some((index, grid.len())) },
    }
}

#[inline(always)]
pub fn row_mut<T>(grid: &mut [Vec<T>], index: i64) -> Row<&mut [T]> {
    let missing = Some((index, grid.len()));
    match grid.get_mut(position(index)) {
        Some(cells) => Row { cells, missing: None },
        None => Row { cells: &mut [], missing },
    }
}

impl<T, L: ops::Deref<Target = [T]>> Row<L> {
    #[inline(always)]
    pub fn cell(&self, index: i64) -> Result<&T> {
        let (culprit, len) = self.missing.unwrap_or((index, self.cells.len()));
        self.cells.get(position(index)).ok_or_else(|| bad_index(culprit, len))
    }
}

impl<T> Row<&mut [T]> {
    #[inline(always)]
    pub fn cell_mut(&mut self, index: i64) -> Result<&mut T> {
        let (culprit, len) = self.missing.unwrap_or((index, self.cells.len()));
        self.cells.get_mut(position(index)).ok_or_else(|| bad_index(culprit, len))
    }
}

/// A negative index becomes one that no list has.
#[inline(always)]
pub fn position(index: i64) -> usize {
    usize::try_from(index as u64).unwrap_or(usize::MAX)
}

#[cold]
#[inline(never)]
pub fn bad_index(index: i64, len: usize) -> Error {
    error(format_args!("index {index} is out of range for a list of length {len}"))
}

#[inline]
pub fn last<T>(list: &[T]) -> Result<&T> {
    list.last().ok_or_else(|| no_element("last"))
}

/// `which` is a word such as "last" or "least".
#[cold]
pub fn no_element(which: &str) -> Error {
    error(format_args!("an empty list has no {which} element"))
}

#[cold]
pub fn nothing_to_pop() -> Error {
    error("cannot pop from an empty list")
}

#[inline]
pub fn pop<T>(list: &mut Vec<T>) -> Result<T> {
    list.pop().ok_or_else(nothing_to_pop)
}

pub fn insert<T>(list: &mut Vec<T>, index: i64, value: T) -> Result<()> {
    if position(index) > list.len() {
        return Err(bad_index(index, list.len()));
    }
    list.insert(position(index), value);
    Ok(())
}

pub fn prepend<T>(list: &mut Vec<T>, value: T) {
    list.insert(0, value);
}

pub fn remove<T>(list: &mut Vec<T>, index: i64) -> Result<T> {
    list.item(index)?;
    Ok(list.remove(position(index)))
}

pub fn concat<T>(mut list: Vec<T>, more: Vec<T>) -> Vec<T> {
    list.extend(more);
    list
}

pub fn extended<T: Clone>(mut list: Vec<T>, more: &[T]) -> Vec<T> {
    list.extend_from_slice(more);
    list
}

/// A plain `push` would keep the float out of registers in the loop that works it out.
#[inline]
pub fn push_float(list: &mut Vec<f64>, value: f64) {
    #[inline(never)]
    fn grow_and_push(list: &mut Vec<f64>, value: f64) {
        list.push(value);
    }
    if list.len() == list.capacity() { grow_and_push(list, value) } else { list.push(value) }
}

pub fn slice<T>(list: &[T], start: i64, end: i64) -> Result<&[T]> {
    list.get(position(start)..position(end)).ok_or_else(|| bad_slice(start, end, list.len()))
}

pub fn contains<T: PartialEq<V>, V: ?Sized>(list: &[T], value: &V) -> bool {
    list.iter().any(|item| item == value)
}

pub fn index_of<T: PartialEq<V>, V: ?Sized>(list: &[T], value: &V) -> i64 {
    list.iter().position(|item| item == value).map_or(-1, |index| index as i64)
}

pub fn sorted<T: Ord>(mut list: Vec<T>) -> Vec<T> {
    list.sort_unstable();
    list
}

/// NaN goes last.
pub fn sorted_floats(mut list: Vec<f64>) -> Vec<f64> {
    list.sort_by(|a, b| a.partial_cmp(b).unwrap_or_else(|| a.is_nan().cmp(&b.is_nan())));
    list
}

pub fn reversed<T>(mut list: Vec<T>) -> Vec<T> {
    list.reverse();
    list
}

pub fn sum(list: &[i64]) -> i64 {
    list.iter().fold(0, |sum, &n| n.wrapping_add(sum))
}

pub fn float_sum(list: &[f64]) -> f64 {
    float_total(list.iter().copied())
}

/// It starts from 0.0, where `Iterator::sum` starts from -0.0.
pub fn float_total(floats: impl Iterator<Item = f64>) -> f64 {
    floats.fold(0.0, |sum, x| sum + x)
}

pub fn exact_sum(list: &[i64]) -> Result<i64> {
    no_overflow(list.iter().try_fold(0, |sum, &n| n.checked_add(sum)))
}

/// Like `exact_sum`. It takes every number, whose effects come before any overflow.
pub fn exact_total(numbers: impl Iterator<Item = i64>) -> Result<i64> {
    let mut sum = Some(0_i64);
    numbers.for_each(|n| sum = sum.and_then(|sum| sum.checked_add(n)));
    no_overflow(sum)
}

pub fn any_true(list: &[bool]) -> bool {
    list.contains(&true)
}

pub fn all_true(list: &[bool]) -> bool {
    !list.contains(&false)
}

/// Exchanges two elements. The first index is checked first.
#[inline]
pub fn swap<T>(list: &mut [T], first: i64, second: i64) -> Result<()> {
    Items::item(list, first).and(Items::item(list, second))?;
    list.swap(position(first), position(second));
    Ok(())
}

/// Checks the length of a list that is to be unpacked.
pub fn check_length<T>(list: &[T], length: i64) -> Result<()> {
    if list.len() as i64 == length {
        Ok(())
    } else {
        Err(wrong_length(list.len(), length as usize))
    }
}

pub fn unpack<T, const N: usize>(list: &[T]) -> Result<&[T; N]> {
    list.try_into().map_err(|_| wrong_length(list.len(), N))
}

fn wrong_length(length: usize, targets: usize) -> Error {
    error(format_args!("cannot unpack a list of length {length} into {targets} targets"))
}

pub fn repeat<T: Clone>(value: T, count: i64) -> Result<Vec<T>> {
    Ok(vec![value; room_for(count.into(), size_of::<T>())?])
}

/// Repeats a string or a list, whose copies need room too.
pub fn repeat_each<T: Clone + ops::Deref>(value: T, count: i64) -> Result<Vec<T>> {
    let count = room_for(count.into(), size_of::<T>() + size_of_val(&*value))?;
    Ok(vec![value; count])
}

/// Asks for the memory ahead, because a failed allocation would abort the process.
pub fn room_for(count: i128, size: usize) -> Result<usize> {
    let fits = |count: &usize| {
        let (mut probe, bytes) = (Vec::<u8>::new(), count.saturating_mul(size));
        bytes < 1 << 26 || std::hint::black_box(&mut probe).try_reserve_exact(bytes).is_ok()
    };
    let room = usize::try_from(count).ok().filter(fits);
    room.ok_or_else(|| error(format_args!("cannot make a list of {count} elements")))
}

pub fn range(start: i64, end: i64, step: i64) -> Result<Vec<i64>> {
    range_of(start, end, step, |n| n)
}

pub fn range_of<T>(start: i64, end: i64, step: i64, element: impl Fn(i64) -> T) -> Result<Vec<T>> {
    let numbers = steps(start, end, step)?;
    let count = room_for(step_count(start, end, step).into(), size_of::<T>())?;
    let mut list = Vec::with_capacity(count);
    list.extend(numbers.map(element));
    Ok(list)
}

#[inline]
pub fn steps(start: i64, end: i64, step: i64) -> Result<impl Iterator<Item = i64>> {
    if step == 0 {
        return Err(error("the step of a range cannot be 0"));
    }
    Ok(count_by(start, end, step))
}

#[inline]
pub fn count_by(start: i64, end: i64, step: i64) -> impl Iterator<Item = i64> {
    (0..step_count(start, end, step)).map(move |n| start.wrapping_add(step.wrapping_mul(n as i64)))
}

#[inline]
fn step_count(start: i64, end: i64, step: i64) -> u64 {
    let ahead = if step > 0 { start < end } else { start > end };
    if ahead { start.abs_diff(end).div_ceil(step.unsigned_abs()) } else { 0 }
}
