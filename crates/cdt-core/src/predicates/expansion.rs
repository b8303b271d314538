//! Exact sums and products of floats, as expansions (Shewchuk, 1997).

use crate::Point;
use arrayvec::ArrayVec;
use core::cmp::Ordering;
use core::ops::{Add, Mul, Sub};

/// The most parts that are kept. See [`Expansion::compress`].
const PARTS: usize = 48;

/// A sum of non-zero floats whose bits do not overlap, smallest first.
#[derive(Clone, Debug, Default)]
pub(crate) struct Expansion(ArrayVec<f64, PARTS>);

impl Expansion {
    pub(super) fn difference(a: f64, b: f64) -> Self {
        let (sum, error) = two_sum(a, -b);
        Self([error, sum].into_iter().filter(|&part| part != 0.0).collect())
    }

    pub(crate) fn sign(&self) -> Ordering {
        self.0.last().map_or(Ordering::Equal, |largest| largest.total_cmp(&0.0))
    }

    /// The value, to within a few roundings.
    pub(crate) fn estimate(&self) -> f64 {
        self.0.iter().sum()
    }

    pub(super) fn abs(self) -> Self {
        if self.sign().is_lt() { &self * -1.0 } else { self }
    }

    fn grow(&mut self, mut carry: f64) {
        if carry == 0.0 {
            return;
        }
        let parts = self.0.as_mut_slice();
        let mut kept = 0;
        for i in 0..parts.len() {
            (carry, parts[kept]) = two_sum(carry, parts[i]);
            kept += usize::from(parts[kept] != 0.0);
        }
        self.0.truncate(kept);
        if carry != 0.0 {
            // Only input that is out of range, whose answers mean nothing, can leave no room.
            _ = self.0.try_push(carry);
        }
        if self.0.is_full() {
            self.compress();
        }
    }

    /// Merges parts from the largest down. A part is set aside only when adding the next rounds,
    /// so each that stays is about 2⁵² times the next. All floats span 2,098 bits: 41 such parts.
    #[cold]
    fn compress(&mut self) {
        let (mut merged, mut carry) = (ArrayVec::<f64, PARTS>::new(), 0.0);
        for &part in self.0.iter().rev() {
            let (sum, error) = two_sum(carry, part);
            carry = if error == 0.0 { sum } else { error };
            merged.extend((error != 0.0).then_some(sum));
        }
        // Those may still overlap, which adding them up again mends.
        self.0.clear();
        let parts = [carry].into_iter().chain(merged.into_iter().rev());
        parts.take(PARTS - 1).for_each(|part| self.grow(part));
    }

    fn add_multiple(&mut self, parts: &[f64], factor: f64) {
        for &part in parts.iter().filter(|&&part| part != 0.0) {
            let (product, error) = two_product(part, factor);
            self.grow(error);
            self.grow(product);
        }
    }
}

impl Add<&Expansion> for Expansion {
    type Output = Self;
    fn add(mut self, other: &Self) -> Self {
        other.0.iter().for_each(|&part| self.grow(part));
        self
    }
}

impl Sub<&Expansion> for Expansion {
    type Output = Self;
    fn sub(mut self, other: &Self) -> Self {
        other.0.iter().for_each(|&part| self.grow(-part));
        self
    }
}

impl Mul<f64> for &Expansion {
    type Output = Expansion;
    fn mul(self, factor: f64) -> Expansion {
        let mut product = Expansion::default();
        product.add_multiple(&self.0, factor);
        product
    }
}

impl Mul for &Expansion {
    type Output = Expansion;
    fn mul(self, other: Self) -> Expansion {
        let mut product = Expansion::default();
        other.0.iter().for_each(|&factor| product.add_multiple(&self.0, factor));
        product
    }
}

/// Each coordinate exactly, as two floats. Whole expansions would be costly to move about.
fn vector([from, to]: [Point; 2]) -> [[f64; 2]; 2] {
    [two_sum(to.x, -from.x).into(), two_sum(to.y, -from.y).into()]
}

#[inline]
fn sum_of_products(terms: [[[f64; 2]; 2]; 2]) -> Expansion {
    let mut sum = Expansion::default();
    for [first, second] in terms {
        second.into_iter().filter(|&it| it != 0.0).for_each(|it| sum.add_multiple(&first, it));
    }
    sum
}

/// The dot product of two vectors, each given by its tail and head.
pub(super) fn dot(first: [Point; 2], second: [Point; 2]) -> Expansion {
    let ([ax, ay], [bx, by]) = (vector(first), vector(second));
    sum_of_products([[ax, bx], [ay, by]])
}

/// The cross product of two vectors, each given by its tail and head.
pub(crate) fn cross(first: [Point; 2], second: [Point; 2]) -> Expansion {
    let ([ax, ay], [bx, by]) = (vector(first), vector(second));
    sum_of_products([[ax, by], [ay.map(|part| -part), bx]])
}

/// The rounded sum, and what rounding lost (Knuth).
#[inline(always)]
pub(super) fn two_sum(a: f64, b: f64) -> (f64, f64) {
    let sum = a + b;
    let from_b = sum - a;
    (sum, (a - (sum - from_b)) + (b - from_b))
}

/// The rounded product, and what rounding lost (Dekker).
#[inline(always)]
pub(super) fn two_product(a: f64, b: f64) -> (f64, f64) {
    let halves = |x: f64| {
        let spread = x * f64::from((1 << 27) + 1);
        let high = spread - (spread - x);
        (high, x - high)
    };
    let (product, (a1, a0), (b1, b0)) = (a * b, halves(a), halves(b));
    (product, a0 * b0 - (product - a1 * b1 - a0 * b1 - a1 * b0))
}

/// The greatest float that is at most `numerator / denominator`, for a positive denominator.
pub(super) fn floor_quotient(numerator: &Expansion, denominator: &Expansion) -> f64 {
    let remainder = |quotient: f64| denominator * -quotient + numerator;
    let divisor = denominator.estimate();
    let rough = numerator.estimate() / divisor;
    let mut quotient = rough + remainder(rough).estimate() / divisor;
    // One step is the rule. The bound only keeps out-of-range input from looping.
    for _ in 0..64 {
        if remainder(quotient).sign().is_lt() {
            quotient = quotient.next_down();
        } else if remainder(quotient.next_up()).sign().is_ge() {
            quotient = quotient.next_up();
        } else {
            break;
        }
    }
    quotient
}

#[cfg(test)]
#[test]
fn a_sum_of_more_parts_than_fit_stays_exact() {
    let rng = &mut fastrand::Rng::with_seed(1);
    for _ in 0..200 {
        let sign = |rng: &mut fastrand::Rng| if rng.bool() { 1.0 } else { -1.0 };
        let mut terms = [0.0; 300].map(|_| sign(rng) * 2_f64.powi(rng.i32(-1000..1000)));
        let mut sum = Expansion::difference(2_f64.powi(-1010), 0.0);
        terms.iter().for_each(|&term| sum.grow(term));
        rng.shuffle(&mut terms);
        terms.iter().for_each(|&term| sum.grow(-term));
        assert_eq!((sum.estimate(), sum.sign()), (2_f64.powi(-1010), Ordering::Greater));
    }
}
