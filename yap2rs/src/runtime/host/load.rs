//! Copies the host's data into the types that the rules use.

use super::fits::Same;
use super::reads::widen;
use crate::runtime::common::error::Result;
use std::collections::{BTreeMap, HashMap};

/// A Rust type from which a value of the shape `S` can be made.
#[diagnostic::on_unimplemented(
    message = "YAP cannot read a Rust `{Self}` as `{S}`",
    label = "the declared type does not fit"
)]
pub trait Load<S> {
    type Loaded;

    fn loaded(&self) -> Result<Self::Loaded>;
}

pub fn load<S, T: Load<S> + ?Sized>(value: &T) -> Result<T::Loaded> {
    value.loaded()
}

#[diagnostic::do_not_recommend]
impl<T: Clone> Load<Same<T>> for T {
    type Loaded = T;

    fn loaded(&self) -> Result<T> {
        Ok(self.clone())
    }
}

macro_rules! load_int {
    ($ty:ty) => {
        #[diagnostic::do_not_recommend]
        impl Load<i64> for $ty {
            type Loaded = i64;

            #[inline]
            fn loaded(&self) -> Result<i64> {
                widen(*self)
            }
        }

        #[diagnostic::do_not_recommend]
        impl Load<f64> for $ty {
            type Loaded = f64;

            fn loaded(&self) -> Result<f64> {
                Ok(*self as f64)
            }
        }
    };
}

load_int!(i8);

load_int!(i16);

load_int!(i32);

load_int!(i64);

load_int!(i128);

load_int!(isize);

load_int!(u8);

load_int!(u16);

load_int!(u32);

load_int!(u64);

load_int!(u128);

load_int!(usize);

#[diagnostic::do_not_recommend]
impl Load<f64> for f32 {
    type Loaded = f64;

    fn loaded(&self) -> Result<f64> {
        Ok(f64::from(*self))
    }
}

#[diagnostic::do_not_recommend]
impl Load<f64> for f64 {
    type Loaded = f64;

    fn loaded(&self) -> Result<f64> {
        Ok(*self)
    }
}

#[diagnostic::do_not_recommend]
impl Load<String> for String {
    type Loaded = String;

    fn loaded(&self) -> Result<String> {
        Ok(self.clone())
    }
}

#[diagnostic::do_not_recommend]
impl<T: AsRef<str> + ?Sized> Load<String> for &T {
    type Loaded = String;

    fn loaded(&self) -> Result<String> {
        Ok(self.as_ref().to_owned())
    }
}

#[diagnostic::do_not_recommend]
impl<S, T: Load<S>> Load<Vec<S>> for [T] {
    type Loaded = Vec<T::Loaded>;

    fn loaded(&self) -> Result<Self::Loaded> {
        self.iter().map(T::loaded).collect()
    }
}

#[diagnostic::do_not_recommend]
impl<S, T: Load<S>> Load<Vec<S>> for Vec<T> {
    type Loaded = Vec<T::Loaded>;

    fn loaded(&self) -> Result<Self::Loaded> {
        self.iter().map(T::loaded).collect()
    }
}

#[diagnostic::do_not_recommend]
impl<S, T: Load<S>, const N: usize> Load<Vec<S>> for [T; N] {
    type Loaded = Vec<T::Loaded>;

    fn loaded(&self) -> Result<Self::Loaded> {
        self.iter().map(T::loaded).collect()
    }
}

#[diagnostic::do_not_recommend]
impl<S, T: Load<S>> Load<Option<S>> for Option<T> {
    type Loaded = Option<T::Loaded>;

    fn loaded(&self) -> Result<Self::Loaded> {
        self.as_ref().map(T::loaded).transpose()
    }
}

#[diagnostic::do_not_recommend]
impl<SK, SV, K: Load<SK, Loaded: Ord>, V: Load<SV>> Load<BTreeMap<SK, SV>> for BTreeMap<K, V> {
    type Loaded = BTreeMap<K::Loaded, V::Loaded>;

    fn loaded(&self) -> Result<Self::Loaded> {
        self.iter().map(|(key, value)| Ok((key.loaded()?, value.loaded()?))).collect()
    }
}

#[diagnostic::do_not_recommend]
impl<SK, SV, K: Load<SK, Loaded: Ord>, V: Load<SV>, H> Load<BTreeMap<SK, SV>> for HashMap<K, V, H> {
    type Loaded = BTreeMap<K::Loaded, V::Loaded>;

    fn loaded(&self) -> Result<Self::Loaded> {
        self.iter().map(|(key, value)| Ok((key.loaded()?, value.loaded()?))).collect()
    }
}

// One `impl` for every shape would overlap with that for `Same`.
macro_rules! load_reference {
    ($shape:ty $(, $param:ident)*) => {
        #[diagnostic::do_not_recommend]
        impl<$($param,)* T: Load<$shape> + ?Sized> Load<$shape> for &T {
            type Loaded = T::Loaded;

            fn loaded(&self) -> Result<T::Loaded> {
                T::loaded(self)
            }
        }
    };
}

load_reference!(i64);

load_reference!(f64);

load_reference!(Vec<S>, S);

load_reference!(Option<S>, S);

load_reference!(BTreeMap<K, V>, K, V);

macro_rules! load_tuple {
    ($($part:ident $shape:ident $index:tt),+) => {
        #[diagnostic::do_not_recommend]
        impl<$($shape, $part: Load<$shape>),+> Load<($($shape,)+)> for ($($part,)+) {
            type Loaded = ($($part::Loaded,)+);

            fn loaded(&self) -> Result<Self::Loaded> {
                Ok(($(self.$index.loaded()?,)+))
            }
        }
    };
}

#[cfg_attr(false, only_with(Tuples))]
load_tuple!(A SA 0, B SB 1);

#[cfg_attr(false, only_with(Tuples))]
load_tuple!(A SA 0, B SB 1, C SC 2);

#[cfg_attr(false, only_with(LongTuples))]
load_tuple!(A SA 0, B SB 1, C SC 2, D SD 3);

#[cfg_attr(false, only_with(LongTuples))]
load_tuple!(A SA 0, B SB 1, C SC 2, D SD 3, E SE 4);

#[cfg_attr(false, only_with(LongTuples))]
load_tuple!(A SA 0, B SB 1, C SC 2, D SD 3, E SE 4, F SF 5);

#[cfg_attr(false, only_with(LongTuples))]
load_tuple!(A SA 0, B SB 1, C SC 2, D SD 3, E SE 4, F SF 5, G SG 6);

#[cfg_attr(false, only_with(LongTuples))]
load_tuple!(A SA 0, B SB 1, C SC 2, D SD 3, E SE 4, F SF 5, G SG 6, H SH 7);

#[cfg_attr(false, only_with(LongTuples))]
load_tuple!(A SA 0, B SB 1, C SC 2, D SD 3, E SE 4, F SF 5, G SG 6, H SH 7, I SI 8);

#[cfg_attr(false, only_with(LongTuples))]
load_tuple!(A SA 0, B SB 1, C SC 2, D SD 3, E SE 4, F SF 5, G SG 6, H SH 7, I SI 8, J SJ 9);

#[cfg_attr(false, only_with(LongTuples))]
load_tuple!(A SA 0, B SB 1, C SC 2, D SD 3, E SE 4, F SF 5, G SG 6, H SH 7, I SI 8, J SJ 9, K SK 10);

#[cfg_attr(false, only_with(LongTuples))]
load_tuple!(A SA 0, B SB 1, C SC 2, D SD 3, E SE 4, F SF 5, G SG 6, H SH 7, I SI 8, J SJ 9, K SK 10, L SL 11);
