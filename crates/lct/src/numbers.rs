//! Ready-made monoids and updates, for the primitive numbers.

use crate::{Group, Monoid, Update};
use core::marker::PhantomData;

/// The sum of integers or floats.
///
/// Integers wrap, so an answer that fits its type is right even if other paths' sums do not fit.
/// Floats are rounded in an order that depends on the calls made before.
#[derive(Clone, Copy, Debug)]
pub struct Sum<T>(PhantomData<T>);

/// The least of integers or floats. Of none, it is `MAX` or infinity. A NaN makes it NaN.
#[derive(Clone, Copy, Debug)]
pub struct Min<T>(PhantomData<T>);

/// The greatest of integers or floats. Of none, it is `MIN` or minus infinity. A NaN makes it NaN.
#[derive(Clone, Copy, Debug)]
pub struct Max<T>(PhantomData<T>);

/// The exclusive or of integers.
#[derive(Clone, Copy, Debug)]
pub struct Xor<T>(PhantomData<T>);

/// Adds an integer to each value, under [`Sum`], [`Min`] or [`Max`].
///
/// It wraps, so `Add(x.wrapping_neg())` subtracts from unsigned values. Under `Min` and `Max`, each
/// value must still fit its type afterwards, so `MAX` cannot stand for infinity.
///
/// It is not for floats. Waiting additions are merged, and would round differently for each value,
/// so that a path's least could be one that no node holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Add<T>(pub T);

/// Sets each value to a number, under [`Sum`], [`Min`], [`Max`] or [`Xor`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Assign<T>(pub T);

/// A monoid, and the `Assign` whose fold of `count` copies is as given.
macro_rules! monoid {
    ($name:ident<$t:ty>, $identity:expr, $combine:expr, $copies:expr) => {
        impl Monoid for $name<$t> {
            type Value = $t;
            const IS_COMMUTATIVE: bool = true;

            #[inline]
            fn identity() -> $t {
                $identity
            }

            #[inline]
            fn combine(first: &$t, second: &$t) -> $t {
                $combine(*first, *second)
            }
        }

        impl Update<$name<$t>> for Assign<$t> {
            #[inline]
            fn apply(&self, _: &$t, count: usize) -> $t {
                $copies(self.0, count)
            }

            #[inline]
            fn then(&self, later: &Self) -> Self {
                *later
            }
        }
    };
}

/// A monoid with `Assign` and `Add`. To add x to each value adds the fold of as many x to theirs.
macro_rules! additive {
    ($name:ident<$t:ty>, $identity:expr, $combine:expr, $copies:expr) => {
        monoid!($name<$t>, $identity, $combine, $copies);

        impl Update<$name<$t>> for Add<$t> {
            #[inline]
            fn apply(&self, fold: &$t, count: usize) -> $t {
                Sum::<$t>::combine(fold, &$copies(self.0, count))
            }

            #[inline]
            fn then(&self, later: &Self) -> Self {
                Self(Sum::<$t>::combine(&self.0, &later.0))
            }
        }
    };
}

macro_rules! integers {
    ($($t:ty)*) => {$(
        additive!(Sum<$t>, 0, <$t>::wrapping_add, |x: $t, count| x.wrapping_mul(count as $t));
        additive!(Min<$t>, <$t>::MAX, Ord::min, |x, _| x);
        additive!(Max<$t>, <$t>::MIN, Ord::max, |x, _| x);
        monoid!(Xor<$t>, 0, |a, b| a ^ b, |x, count| if count % 2 == 1 { x } else { 0 });

        impl Group for Sum<$t> {
            #[inline]
            fn subtract(whole: &$t, part: &$t) -> $t {
                whole.wrapping_sub(*part)
            }
        }

        impl Group for Xor<$t> {
            #[inline]
            fn subtract(whole: &$t, part: &$t) -> $t {
                whole ^ part
            }
        }
    )*};
}

macro_rules! floats {
    ($($t:ty)*) => {$(
        monoid!(Sum<$t>, 0.0, |a, b| a + b, |x, count| x * count as $t);
        monoid!(Min<$t>, <$t>::INFINITY, |a: $t, b| if a < b || a.is_nan() { a } else { b },
            |x, _| x);
        monoid!(Max<$t>, -<$t>::INFINITY, |a: $t, b| if a > b || a.is_nan() { a } else { b },
            |x, _| x);
    )*};
}

integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);
floats!(f32 f64);
