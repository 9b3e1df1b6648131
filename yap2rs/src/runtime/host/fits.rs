//! Which Rust types fit a declaration. The generated code asks this of every field, so that a
//! mismatch is reported there rather than in whichever rule reads the field.

use std::collections::{BTreeMap, HashMap};
use std::marker::PhantomData;

/// In a shape, exactly the type `T`.
pub type Same<T> = PhantomData<T>;

/// A Rust type that the rules can read as the shape `S`.
pub trait Fits<S> {}

impl<T> Fits<Same<T>> for T {}

impl Fits<String> for String {}

impl Fits<String> for &str {}

impl<S, T: Fits<S>> Fits<Vec<S>> for Vec<T> {}

impl<S, T: Fits<S>> Fits<Vec<S>> for &[T] {}

impl<S, T: Fits<S>, const N: usize> Fits<Vec<S>> for [T; N] {}

impl<S, T: Fits<S>> Fits<Option<S>> for Option<T> {}

impl<SK, SV, K: Fits<SK>, V: Fits<SV>> Fits<BTreeMap<SK, SV>> for BTreeMap<K, V> {}

impl<SK, SV, K: Fits<SK>, V: Fits<SV>, H> Fits<BTreeMap<SK, SV>> for HashMap<K, V, H> {}

macro_rules! fits_tuple {
    ($($part:ident $shape:ident $index:tt),+) => {
        impl<$($shape, $part: Fits<$shape>),+> Fits<($($shape,)+)> for ($($part,)+) {}
    };
}

#[cfg_attr(false, only_with(Tuples))]
fits_tuple!(A SA 0, B SB 1);

#[cfg_attr(false, only_with(Tuples))]
fits_tuple!(A SA 0, B SB 1, C SC 2);

#[cfg_attr(false, only_with(LongTuples))]
fits_tuple!(A SA 0, B SB 1, C SC 2, D SD 3);

#[cfg_attr(false, only_with(LongTuples))]
fits_tuple!(A SA 0, B SB 1, C SC 2, D SD 3, E SE 4);

#[cfg_attr(false, only_with(LongTuples))]
fits_tuple!(A SA 0, B SB 1, C SC 2, D SD 3, E SE 4, F SF 5);

#[cfg_attr(false, only_with(LongTuples))]
fits_tuple!(A SA 0, B SB 1, C SC 2, D SD 3, E SE 4, F SF 5, G SG 6);

#[cfg_attr(false, only_with(LongTuples))]
fits_tuple!(A SA 0, B SB 1, C SC 2, D SD 3, E SE 4, F SF 5, G SG 6, H SH 7);

#[cfg_attr(false, only_with(LongTuples))]
fits_tuple!(A SA 0, B SB 1, C SC 2, D SD 3, E SE 4, F SF 5, G SG 6, H SH 7, I SI 8);

#[cfg_attr(false, only_with(LongTuples))]
fits_tuple!(A SA 0, B SB 1, C SC 2, D SD 3, E SE 4, F SF 5, G SG 6, H SH 7, I SI 8, J SJ 9);

#[cfg_attr(false, only_with(LongTuples))]
fits_tuple!(A SA 0, B SB 1, C SC 2, D SD 3, E SE 4, F SF 5, G SG 6, H SH 7, I SI 8, J SJ 9, K SK 10);

#[cfg_attr(false, only_with(LongTuples))]
fits_tuple!(A SA 0, B SB 1, C SC 2, D SD 3, E SE 4, F SF 5, G SG 6, H SH 7, I SI 8, J SJ 9, K SK 10, L SL 11);
