//! Takes the Rust variables that a macro lists under `use`.
//!
//! A variable that already has the type which the rules need is borrowed, and any other is copied.
//! The choice is made by method resolution, which prefers an inherent method to that of a trait,
//! and one that takes `self` to one that takes `&self`. The first choice also decides a type that
//! is still open, so `let n = 5_000_000_000;` is an `i64`.

use super::load::Load;
use super::save::Save;
use crate::runtime::common::error::{Error, Result};
use std::marker::PhantomData;
use std::ops;

/// A reference `R` to a variable, where the rules need a `Wanted`.
pub struct Given<R, Wanted: ?Sized>(R, PhantomData<Wanted>);

impl<R, Wanted: ?Sized> Given<R, Wanted> {
    pub fn of(variable: R) -> Self {
        Self(variable, PhantomData)
    }
}

impl<'a, T: ?Sized> Given<&'a T, T> {
    #[allow(clippy::extra_unused_type_parameters, reason = "it is called as the others are")]
    pub fn read<S>(self) -> Result<&'a T> {
        Ok(self.0)
    }
}

/// For a variable that is a reference or a smart pointer to what is wanted.
pub trait ReadThrough<'a, T: ?Sized> {
    fn read<S>(self) -> Result<&'a T>;
}

impl<'a, P: ops::Deref<Target = T>, T: ?Sized> ReadThrough<'a, T> for Given<&'a P, T> {
    fn read<S>(self) -> Result<&'a T> {
        Ok(self.0)
    }
}

/// For any other variable.
pub trait ReadCopy<T: ?Sized> {
    fn read<S>(&self) -> Result<T::Loaded>
    where
        T: Load<S>;
}

impl<T: ?Sized, Wanted: ?Sized> ReadCopy<T> for Given<&T, Wanted> {
    fn read<S>(&self) -> Result<T::Loaded>
    where
        T: Load<S>,
    {
        self.0.loaded()
    }
}

/// Borrows a variable mutably, or reborrows it if it is a `&mut` itself.
pub trait Lend {
    fn lent_to_yap(&mut self) -> &mut Self;
}

impl<T> Lend for T {
    fn lent_to_yap(&mut self) -> &mut Self {
        self
    }
}

impl<T> Given<&mut T, T> {
    #[allow(clippy::extra_unused_type_parameters, reason = "it is called as the others are")]
    pub fn change<S, R, F: FnOnce(&mut T) -> Result<R>>(self, run: F, _: Locate) -> Result<R> {
        run(self.0)
    }
}

/// Gives an error the place of the variable.
pub type Locate = fn(Error) -> Error;

/// For an `inout` variable of another type, which is copied in, and copied back even after an error.
pub trait ChangeCopy<T, Wanted> {
    fn change<S, R, F>(self, run: F, locate: Locate) -> Result<R>
    where
        F: FnOnce(&mut Wanted) -> Result<R>,
        T: Load<S, Loaded = Wanted> + Save<S, Unsaved = Wanted>;
}

impl<T, Wanted> ChangeCopy<T, Wanted> for Given<&mut T, Wanted> {
    fn change<S, R, F>(self, run: F, locate: Locate) -> Result<R>
    where
        F: FnOnce(&mut Wanted) -> Result<R>,
        T: Load<S, Loaded = Wanted> + Save<S, Unsaved = Wanted>,
    {
        let mut copy = self.0.loaded().map_err(locate)?;
        let result = run(&mut copy);
        let saved = T::saved(copy).map(|value| *self.0 = value).map_err(locate);
        result.and_then(|result| saved.map(|()| result))
    }
}
