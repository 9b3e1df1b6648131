//! Data that is shared rather than copied: cells and arrays, and the null that may stand for them.
//!
//! Every borrow ends inside the method that takes it, or with a loop that makes no call, so none is ever held across a call.

use crate::runtime::common::error::{Error, Result, error};
use crate::runtime::copied::list::{position, slice};
use std::cell::{Ref, RefCell, RefMut};
use std::rc::Rc;

#[derive(Clone, Copy, Default)]
pub struct Null;

/// Uses a value that must not be null.
#[inline]
pub fn present<T>(value: Option<T>, message: &str) -> Result<T> {
    value.ok_or_else(|| error(message))
}

/// Like a `Cell`, for a value that is not `Copy`.
pub struct Slot<T>(RefCell<T>);

impl<T> From<T> for Slot<T> {
    fn from(value: T) -> Self {
        Self(RefCell::new(value))
    }
}

impl<T: Clone> Slot<T> {
    #[inline]
    pub fn fetch(&self) -> T {
        self.0.borrow().clone()
    }

    /// Leaves an empty value.
    #[inline]
    pub fn take_out(&self) -> T
    where
        T: Default,
    {
        self.0.take()
    }

    #[inline]
    pub fn store(&self, value: T) {
        self.0.replace(value);
    }
}

impl Slot<String> {
    /// Reads the string without a copy.
    #[inline]
    pub fn inspect_text<R>(&self, read: impl FnOnce(&str) -> R) -> R {
        read(&self.0.borrow())
    }
    pub fn append_text(&self, text: &str) {
        self.0.borrow_mut().push_str(text);
    }
}

/// A list that all its copies share.
pub struct Array<T>(Rc<RefCell<Storage<T>>>);

#[allow(dead_code, reason = "a program may never look in an array")]
enum Storage<T> {
    Whole(Vec<T>),
    /// A part of a buffer that only ever grows, for arrays that never change.
    #[cfg_attr(false, only_with(Windows))]
    Window(std::rc::Rc<std::cell::RefCell<Vec<T>>>, std::ops::Range<usize>),
}

impl<T> Clone for Array<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T> From<Vec<T>> for Array<T> {
    fn from(items: Vec<T>) -> Self {
        Self(Rc::new(RefCell::new(Storage::Whole(items))))
    }
}

impl<T> Default for Array<T> {
    fn default() -> Self {
        Vec::new().into()
    }
}

impl<T> Array<T> {
    #[inline(always)]
    pub fn with_items<R>(&self, read: impl FnOnce(&[T]) -> R) -> R {
        match &*self.0.borrow() {
            Storage::Whole(items) => read(items),
            #[cfg_attr(false, only_with(Windows))]
            Storage::Window(buffer, range) => read(&buffer.borrow()[range.clone()]),
        }
    }

    #[inline(always)]
    pub fn change_items<R>(&self, change: impl FnOnce(&mut Vec<T>) -> R) -> R {
        match &mut *self.0.borrow_mut() {
            Storage::Whole(items) => change(items),
            #[cfg_attr(false, only_with(Windows))]
            Storage::Window(..) => unreachable!("an array that has a window never changes"),
        }
    }

    #[inline(always)]
    pub fn lend_items(&self) -> Ref<'_, [T]> {
        Ref::map(self.0.borrow(), |storage| match storage {
            Storage::Whole(items) => items.as_slice(),
            #[cfg_attr(false, only_with(Windows))]
            Storage::Window(..) => unreachable!("an array that has a window is never lent"),
        })
    }

    #[inline(always)]
    pub fn lend_mut(&self) -> RefMut<'_, [T]> {
        RefMut::map(self.0.borrow_mut(), |storage| match storage {
            Storage::Whole(items) => items.as_mut_slice(),
            #[cfg_attr(false, only_with(Windows))]
            Storage::Window(..) => unreachable!("an array that has a window is never lent"),
        })
    }

    /// Moves the elements to a buffer that other arrays can share, and says where in it they are.
    #[cfg_attr(false, brings(Windows))]
    fn window(&self) -> (Rc<RefCell<Vec<T>>>, std::ops::Range<usize>) {
        let storage = &mut *self.0.borrow_mut();
        let (buffer, range) = match storage {
            Storage::Window(buffer, range) => return (buffer.clone(), range.clone()),
            Storage::Whole(items) => {
                let range = 0..items.len();
                (Rc::new(RefCell::new(std::mem::take(items))), range)
            }
        };
        *storage = Storage::Window(buffer.clone(), range.clone());
        (buffer, range)
    }
}

impl<T: Clone> Array<T> {
    #[inline]
    pub fn size(&self) -> usize {
        self.with_items(<[T]>::len)
    }

    // The error is made after the borrow has ended, so that the optimiser can drop the borrow.
    #[inline(always)]
    pub fn read_item(&self, index: impl Into<i64>) -> Result<T> {
        let index = index.into();
        self.try_read(index).ok_or_else(|| beyond_array(index, self.size()))
    }

    /// Like `read_item`, but it leaves an empty value instead of making a copy.
    pub fn take_item(&self, index: impl Into<i64>) -> Result<T>
    where
        T: Default,
    {
        let index = index.into();
        let taken = self.change_items(|items| items.get_mut(position(index)).map(std::mem::take));
        taken.ok_or_else(|| beyond_array(index, self.size()))
    }

    #[inline(always)]
    pub fn assign_item(&self, index: impl Into<i64>, value: T) -> Result<()> {
        let (index, replace) = (index.into(), |item: &mut T| std::mem::replace(item, value));
        let old = self.change_items(|items| items.get_mut(position(index)).map(replace));
        old.map(drop).ok_or_else(|| beyond_array(index, self.size()))
    }

    #[inline]
    pub fn add_last(&self, value: T) {
        self.change_items(|items| items.push(value));
    }

    /// Nothing if the index is out of range.
    #[inline(always)]
    pub fn try_read(&self, index: i64) -> Option<T> {
        self.with_items(|items| items.get(position(index)).cloned())
    }

    #[cfg_attr(false, brings(ArrayLoops))]
    #[inline]
    pub fn elements(&self) -> Elements<T> {
        Elements { array: self.clone(), next: 0 }
    }

    pub fn first_item(&self) -> Option<T> {
        self.with_items(|items| items.first().cloned())
    }

    pub fn last_item(&self) -> Option<T> {
        self.with_items(|items| items.last().cloned())
    }

    /// A new array of all but the first element, if there is one. Neither array may change.
    #[cfg_attr(false, brings(Windows))]
    pub fn all_but_first(&self) -> Option<Self> {
        let (buffer, mut range) = self.window();
        range.next().map(|_| Self(Rc::new(RefCell::new(Storage::Window(buffer, range)))))
    }

    /// A new array with one more element, which shares the others if it can. Neither may change.
    #[cfg_attr(false, brings(Windows))]
    pub fn followed_with(self, value: T) -> Self {
        if Rc::strong_count(&self.0) == 1 && matches!(*self.0.borrow(), Storage::Whole(_)) {
            return self.with_last(value);
        }
        let (buffer, range) = self.window();
        if range.end < buffer.borrow().len() {
            return self.with_items(|items| [items, &[value]].concat()).into();
        }
        buffer.borrow_mut().push(value);
        Self(Rc::new(RefCell::new(Storage::Window(buffer, range.start..range.end + 1))))
    }

    /// A new array with one more element. It takes the place of one that nothing else shares.
    pub fn with_last(self, value: T) -> Self {
        if Rc::strong_count(&self.0) == 1 {
            self.add_last(value);
            return self;
        }
        self.with_items(|items| [items, &[value]].concat()).into()
    }

    pub fn copy_of(&self, start: i32, end: i32) -> Result<Self> {
        self.with_items(|items| {
            slice(items, start.into(), end.into()).map(|items| items.to_vec().into())
        })
    }
}

/// The accesses to an array that a loop has borrowed.
pub trait LentItems<T> {
    fn read_lent(&self, index: impl Into<i64>) -> Result<T>;

    fn assign_lent(&mut self, index: impl Into<i64>, value: T) -> Result<()>;
}

impl<T: Clone> LentItems<T> for [T] {
    #[inline(always)]
    fn read_lent(&self, index: impl Into<i64>) -> Result<T> {
        let index = index.into();
        self.get(position(index)).cloned().ok_or_else(|| beyond_array(index, self.len()))
    }

    #[inline(always)]
    fn assign_lent(&mut self, index: impl Into<i64>, value: T) -> Result<()> {
        let (index, len) = (index.into(), self.len());
        *self.get_mut(position(index)).ok_or_else(|| beyond_array(index, len))? = value;
        Ok(())
    }
}

#[cold]
#[inline(never)]
fn beyond_array(index: i64, len: usize) -> Error {
    error(format_args!("index {index} is out of range for an array of length {len}"))
}

/// What makes one shared thing the very same as another.
pub trait Identity {
    fn identity(&self) -> *const ();
}

impl<T> Identity for Rc<T> {
    fn identity(&self) -> *const () {
        Rc::as_ptr(self).cast()
    }
}

impl<T> Identity for Array<T> {
    fn identity(&self) -> *const () {
        self.0.identity()
    }
}

impl<T: Identity> Identity for Option<T> {
    fn identity(&self) -> *const () {
        self.as_ref().map_or(std::ptr::null(), T::identity)
    }
}

pub fn identical(a: &impl Identity, b: &impl Identity) -> bool {
    a.identity() == b.identity()
}

/// Each element of an array in turn, and then those that have been added meanwhile.
pub struct Elements<T> {
    array: Array<T>,
    next: i64,
}

#[cfg_attr(false, only_with(ArrayLoops))]
impl<T: Clone> Iterator for Elements<T> {
    type Item = T;

    #[inline]
    fn next(&mut self) -> Option<T> {
        self.next += 1;
        Array::try_read(&self.array, self.next - 1)
    }
}

#[cfg_attr(false, only_with(ArrayLoops))]
impl<T: Clone> IntoIterator for &Array<T> {
    type Item = T;
    type IntoIter = Elements<T>;

    #[inline]
    fn into_iter(self) -> Elements<T> {
        Array::elements(self)
    }
}
