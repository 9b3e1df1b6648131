//! Data that is shared rather than copied: cells and arrays, and the null that may stand for them.
//!
//! Every borrow ends inside the method that takes it, so none is ever held across a call.

use crate::runtime::common::error::{Error, Result, error};
use crate::runtime::copied::list::{position, slice};
use std::cell::RefCell;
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

    #[inline]
    pub fn store(&self, value: T) {
        self.0.replace(value);
    }
}

impl Slot<String> {
    pub fn append_text(&self, text: &str) {
        self.0.borrow_mut().push_str(text);
    }
}

/// A list that all its copies share.
pub struct Array<T>(Rc<RefCell<Vec<T>>>);

impl<T> Clone for Array<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T> From<Vec<T>> for Array<T> {
    fn from(items: Vec<T>) -> Self {
        Self(Rc::new(RefCell::new(items)))
    }
}

impl<T> Default for Array<T> {
    fn default() -> Self {
        Vec::new().into()
    }
}

impl<T> AsRef<RefCell<Vec<T>>> for Array<T> {
    fn as_ref(&self) -> &RefCell<Vec<T>> {
        &self.0
    }
}

impl<T: Clone> Array<T> {
    #[inline]
    pub fn size(&self) -> usize {
        self.0.borrow().len()
    }

    // The error is made after the borrow has ended, so that the optimiser can drop the borrow.
    #[inline(always)]
    pub fn read_item(&self, index: impl Into<i64>) -> Result<T> {
        let index = index.into();
        self.try_read(index).ok_or_else(|| beyond_array(index, self.size()))
    }

    #[inline(always)]
    pub fn assign_item(&self, index: impl Into<i64>, value: T) -> Result<()> {
        let (index, replace) = (index.into(), |item: &mut T| std::mem::replace(item, value));
        let old = self.0.borrow_mut().get_mut(position(index)).map(replace);
        old.map(drop).ok_or_else(|| beyond_array(index, self.size()))
    }

    #[inline]
    pub fn add_last(&self, value: T) {
        self.0.borrow_mut().push(value);
    }

    /// Nothing if the index is out of range.
    #[inline(always)]
    pub fn try_read(&self, index: i64) -> Option<T> {
        self.0.borrow().get(position(index)).cloned()
    }

    pub fn first_item(&self) -> Option<T> {
        self.0.borrow().first().cloned()
    }

    pub fn last_item(&self) -> Option<T> {
        self.0.borrow().last().cloned()
    }

    /// A new array of all but the first element, if there is one.
    pub fn all_but_first(&self) -> Option<Self> {
        self.0.borrow().get(1..).map(|rest| rest.to_vec().into())
    }

    /// A new array with one more element. It takes the place of one that nothing else shares.
    pub fn with_last(self, value: T) -> Self {
        if Rc::strong_count(&self.0) == 1 {
            self.add_last(value);
            return self;
        }
        self.0.borrow().iter().cloned().chain([value]).collect::<Vec<_>>().into()
    }

    pub fn copy_of(&self, start: i32, end: i32) -> Result<Self> {
        slice(&self.0.borrow(), start.into(), end.into()).map(|items| items.to_vec().into())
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
