//! Positions along a Z-order curve, which keeps near points near.

use crate::Point;
use crate::point::Bounds;
use core::cmp::Ordering;

/// A square grid of 2^`BITS` cells a side, laid over a box.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Grid<const BITS: u32> {
    origin: Point,
    scale: f64,
}

impl<const BITS: u32> Grid<BITS> {
    const CELLS: f64 = (1_u64 << BITS) as f64;

    pub(crate) fn over(bounds: Bounds) -> Self {
        let [width, height] = bounds.size();
        Self { origin: bounds.min, scale: Self::CELLS / width.max(height) }
    }

    /// The cell's column and row, bit by bit, with the column in the odd bits. Rounding is
    /// monotone, so a lower column means a strictly lower x. A point outside takes the nearest cell.
    #[inline]
    pub(crate) fn key(self, point: Point) -> u64 {
        let cell = |offset: f64| {
            // Unlike `clamp`, this takes NaN to 0: a box that is one point has no scale.
            let cell = if offset * self.scale > 0.5 { offset * self.scale } else { 0.5 };
            let cell = if cell < Self::CELLS - 0.5 { cell } else { Self::CELLS - 0.5 };
            // Adding nearly 2⁵² leaves the whole part in the low bits, faster than a cast does.
            (cell + ((1_u64 << 52) as f64 - 0.5)).to_bits()
        };
        let (column, row) = (cell(point.x - self.origin.x), cell(point.y - self.origin.y));
        spread::<BITS>(column) << 1 | spread::<BITS>(row)
    }

    /// How many times the grid is halved before the cells of two keys part.
    #[inline]
    pub(crate) fn parting(self, a: u64, b: u64) -> u16 {
        ((a ^ b) << (64 - 2 * BITS)).leading_zeros() as u16
    }
}

/// The order of the curve through a grid that is infinitely fine, from the floats' own bits: the
/// axis on which two points part at the larger power of two decides.
pub(crate) fn compare(p: Point, q: Point) -> Ordering {
    let parting = |a: f64, b: f64| {
        let (a, b) = (a.to_bits(), b.to_bits());
        let exponent = (a << 1 >> 53).max(b << 1 >> 53) as i32;
        match (a ^ b).leading_zeros() as i32 {
            0 => i32::MAX,
            64 => i32::MIN,
            zeros => exponent - (zeros - 11).max(0),
        }
    };
    if parting(p.x, q.x) >= parting(p.y, q.y) { p.x.total_cmp(&q.x) } else { p.y.total_cmp(&q.y) }
}

/// Moves bit i to bit 2i, in a number of `BITS` bits.
#[inline(always)]
fn spread<const BITS: u32>(bits: u64) -> u64 {
    const BYTES: [u16; 256] = {
        let (mut spread, mut byte) = ([0; 256], 1);
        while byte < 256 {
            spread[byte] = spread[byte / 2] << 2 | byte as u16 & 1;
            byte += 1;
        }
        spread
    };
    let byte = |i: u32| u64::from(BYTES[usize::from((bits >> (8 * i)) as u8)]) << (16 * i);
    (0..BITS.div_ceil(8)).map(byte).sum()
}
