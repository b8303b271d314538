//! Arithmetic at twice the precision of a float (Dekker, 1971): a second filter, some twenty
//! times cheaper than expansions.

use super::ROUNDOFF;
use super::expansion::{two_product, two_sum};
use crate::Point;
use core::ops::{Add, Mul, Neg, Sub};

/// The unit of the errors here.
pub(super) const FINE_ROUNDOFF: f64 = ROUNDOFF * ROUNDOFF;

/// A sum of two floats, of which the high one is the sum rounded.
#[derive(Clone, Copy)]
pub(super) struct Double {
    pub(super) high: f64,
    pub(super) low: f64,
}

impl Double {
    /// The exact sum.
    #[inline(always)]
    pub(super) fn sum(a: f64, b: f64) -> Self {
        let (high, low) = two_sum(a, b);
        Self { high, low }
    }

    /// The nearest float, if it is in range and all that is within `error` rounds to it too.
    #[inline(always)]
    pub(super) fn rounded(self, error: f64) -> Option<f64> {
        let Self { high, low } = self;
        let is_sure = high + (low - error) == high && high + (low + error) == high;
        (is_sure && high.abs() >= Point::MIN_MAGNITUDE).then_some(high)
    }

    /// The quotient, to within 32 fine roundoffs of it.
    #[inline(always)]
    pub(super) fn over(self, divisor: Self) -> Self {
        let rough = self.high / divisor.high;
        Self::sum(rough, (self - divisor * rough.into()).high / divisor.high)
    }
}

impl From<f64> for Double {
    #[inline(always)]
    fn from(high: f64) -> Self {
        Self { high, low: 0.0 }
    }
}

/// Errs by at most 4 fine roundoffs of the two magnitudes together.
impl Add for Double {
    type Output = Self;
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        let (sum, error) = two_sum(self.high, other.high);
        Self::sum(sum, error + (self.low + other.low))
    }
}

impl Neg for Double {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        Self { high: -self.high, low: -self.low }
    }
}

impl Sub for Double {
    type Output = Self;
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

/// Errs by at most 9 fine roundoffs of the product.
impl Mul for Double {
    type Output = Self;
    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        let (product, error) = two_product(self.high, other.high);
        let low = error + (self.high * other.low + self.low * other.high);
        // The product is the larger, so the short form of `two_sum` is exact.
        let high = product + low;
        Self { high, low: low - (high - product) }
    }
}

/// The exact way from one point to another. Its products with another err by at most 13 fine
/// roundoffs of the product of their lengths.
#[derive(Clone, Copy)]
pub(super) struct Vector {
    pub(super) x: Double,
    pub(super) y: Double,
}

impl Vector {
    #[inline(always)]
    pub(super) fn new(from: Point, to: Point) -> Self {
        Self { x: Double::sum(to.x, -from.x), y: Double::sum(to.y, -from.y) }
    }

    #[inline(always)]
    pub(super) fn dot(self, other: Self) -> Double {
        self.x * other.x + self.y * other.y
    }

    #[inline(always)]
    pub(super) fn cross(self, other: Self) -> Double {
        self.x * other.y - self.y * other.x
    }

    /// At least the length, but for rounding.
    #[inline(always)]
    pub(super) fn size(self) -> f64 {
        self.x.high.abs() + self.y.high.abs()
    }
}
