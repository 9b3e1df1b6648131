//! Turns the values of the rules into the host's types.

use super::fits::Same;
use super::reads::{FromInt, to_f32};
use crate::runtime::common::error::{Result, error};
use std::collections::{BTreeMap, HashMap};
use std::hash::{BuildHasher, Hash};

/// An owned Rust type that can be made from a value of the shape `S`.
#[diagnostic::on_unimplemented(message = "YAP can set only what is owned, and a `{Self}` is not")]
pub trait Save<S>: Sized {
    type Unsaved;

    fn saved(value: Self::Unsaved) -> Result<Self>;
}

pub fn save<S, T: Save<S>>(value: T::Unsaved) -> Result<T> {
    T::saved(value)
}

impl<T> Save<Same<T>> for T {
    type Unsaved = T;

    fn saved(value: T) -> Result<Self> {
        Ok(value)
    }
}

macro_rules! save_int {
    ($ty:ty) => {
        impl Save<i64> for $ty {
            type Unsaved = i64;

            fn saved(value: i64) -> Result<Self> {
                FromInt::from_int(value)
            }
        }
    };
}

save_int!(i8);

save_int!(i16);

save_int!(i32);

save_int!(i64);

save_int!(i128);

save_int!(isize);

save_int!(u8);

save_int!(u16);

save_int!(u32);

save_int!(u64);

save_int!(u128);

save_int!(usize);

impl Save<f64> for f32 {
    type Unsaved = f64;

    fn saved(value: f64) -> Result<Self> {
        to_f32(value)
    }
}

impl Save<f64> for f64 {
    type Unsaved = f64;

    fn saved(value: f64) -> Result<Self> {
        Ok(value)
    }
}

impl Save<String> for String {
    type Unsaved = String;

    fn saved(value: String) -> Result<Self> {
        Ok(value)
    }
}

impl<S, T: Save<S>> Save<Vec<S>> for Vec<T> {
    type Unsaved = Vec<T::Unsaved>;

    fn saved(list: Self::Unsaved) -> Result<Self> {
        list.into_iter().map(T::saved).collect()
    }
}

impl<S, T: Save<S>, const N: usize> Save<Vec<S>> for [T; N] {
    type Unsaved = Vec<T::Unsaved>;

    fn saved(list: Self::Unsaved) -> Result<Self> {
        let (length, list) = (list.len(), save::<Vec<S>, Vec<T>>(list)?);
        let message =
            |_| error(format_args!("a list of length {length} does not fit an array of {N}"));
        <Self as TryFrom<Vec<T>>>::try_from(list).map_err(message)
    }
}

impl<S, T: Save<S>> Save<Option<S>> for Option<T> {
    type Unsaved = Option<T::Unsaved>;

    fn saved(value: Self::Unsaved) -> Result<Self> {
        value.map(T::saved).transpose()
    }
}

impl<SK, SV, K: Save<SK> + Ord, V: Save<SV>> Save<BTreeMap<SK, SV>> for BTreeMap<K, V> {
    type Unsaved = BTreeMap<K::Unsaved, V::Unsaved>;

    fn saved(map: Self::Unsaved) -> Result<Self> {
        map.into_iter().map(|(key, value)| Ok((K::saved(key)?, V::saved(value)?))).collect()
    }
}

impl<SK, SV, K, V, H> Save<BTreeMap<SK, SV>> for HashMap<K, V, H>
where
    K: Save<SK> + Eq + Hash,
    V: Save<SV>,
    H: BuildHasher + Default,
{
    type Unsaved = BTreeMap<K::Unsaved, V::Unsaved>;

    fn saved(map: Self::Unsaved) -> Result<Self> {
        map.into_iter().map(|(key, value)| Ok((K::saved(key)?, V::saved(value)?))).collect()
    }
}

macro_rules! save_tuple {
    ($($part:ident $shape:ident $index:tt),+) => {
        impl<$($shape, $part: Save<$shape>),+> Save<($($shape,)+)> for ($($part,)+) {
            type Unsaved = ($($part::Unsaved,)+);

            fn saved(parts: Self::Unsaved) -> Result<Self> {
                Ok(($($part::saved(parts.$index)?,)+))
            }
        }
    };
}

#[cfg_attr(false, only_with(Tuples))]
save_tuple!(A SA 0, B SB 1);

#[cfg_attr(false, only_with(Tuples))]
save_tuple!(A SA 0, B SB 1, C SC 2);

#[cfg_attr(false, only_with(LongTuples))]
save_tuple!(A SA 0, B SB 1, C SC 2, D SD 3);

#[cfg_attr(false, only_with(LongTuples))]
save_tuple!(A SA 0, B SB 1, C SC 2, D SD 3, E SE 4);

#[cfg_attr(false, only_with(LongTuples))]
save_tuple!(A SA 0, B SB 1, C SC 2, D SD 3, E SE 4, F SF 5);

#[cfg_attr(false, only_with(LongTuples))]
save_tuple!(A SA 0, B SB 1, C SC 2, D SD 3, E SE 4, F SF 5, G SG 6);

#[cfg_attr(false, only_with(LongTuples))]
save_tuple!(A SA 0, B SB 1, C SC 2, D SD 3, E SE 4, F SF 5, G SG 6, H SH 7);

#[cfg_attr(false, only_with(LongTuples))]
save_tuple!(A SA 0, B SB 1, C SC 2, D SD 3, E SE 4, F SF 5, G SG 6, H SH 7, I SI 8);

#[cfg_attr(false, only_with(LongTuples))]
save_tuple!(A SA 0, B SB 1, C SC 2, D SD 3, E SE 4, F SF 5, G SG 6, H SH 7, I SI 8, J SJ 9);

#[cfg_attr(false, only_with(LongTuples))]
save_tuple!(A SA 0, B SB 1, C SC 2, D SD 3, E SE 4, F SF 5, G SG 6, H SH 7, I SI 8, J SJ 9, K SK 10);

#[cfg_attr(false, only_with(LongTuples))]
save_tuple!(A SA 0, B SB 1, C SC 2, D SD 3, E SE 4, F SF 5, G SG 6, H SH 7, I SI 8, J SJ 9, K SK 10, L SL 11);
