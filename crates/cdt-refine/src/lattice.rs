//! The lattice of triangles, equilateral or nearly so, that just meet a bound on area.
//!
//! Circumcentres alone leave triangles of two thirds of the bound, on average. Moved to the nearest
//! point of the lattice, they leave a third fewer, and of the best shape, away from the walls.

use crate::shape::{Angle, in_range};
use cdt_core::Point;

/// How far each row is moved along from the last, in sides. At exactly a half, many sets of four
/// points would lie on a circle, and ties are slow to decide.
const SHIFT: f64 = 0.500_001;

#[derive(Clone, Copy)]
pub(crate) struct Lattice {
    pub(crate) area: f64,
    /// From one point to the next in a row.
    pub(crate) side: f64,
    /// From one row to the next.
    rise: f64,
}

impl Lattice {
    /// A point that lands in the lattice cuts some of its angles in two. Unless the halves can meet
    /// the bound, each calls for another point, and that spreads to the whole mesh.
    pub(crate) fn new(area: f64, min_angle: f64) -> Self {
        let half_apex = Angle::from_degrees((min_angle + 2.5).max(30.0));
        let steepness = 0.5 * half_apex.cos / half_apex.sin;
        // A thousandth is spared for rounding.
        let side = (0.999 * 2.0 * area / steepness).sqrt();
        Self { area, side, rise: side * steepness }
    }

    /// The nearest point in the nearest row, unless floats are too coarse there.
    #[inline]
    pub(crate) fn near(&self, point: Point) -> Option<Point> {
        // To add and take away 1.5 × 2⁵² rounds, and needs no call.
        let round = |x: f64| x + (3_u64 << 51) as f64 - (3_u64 << 51) as f64;
        let row = round(point.y / self.rise);
        let column = round(point.x / self.side - SHIFT * row);
        let is_fine = row.abs().max((column + SHIFT * row).abs()) < (1_u64 << 38) as f64;
        is_fine.then(|| self.point([row as i64, column as i64]))
    }

    #[inline]
    pub(crate) fn point(&self, [row, column]: [i64; 2]) -> Point {
        let (row, column) = (row as f64, column as f64);
        Point::new(in_range((column + SHIFT * row) * self.side), in_range(row * self.rise))
    }

    /// The first row at or above `y`, but for rounding.
    pub(crate) fn first_row_from(&self, y: f64) -> i64 {
        (y / self.rise).ceil() as i64
    }

    /// The first column of a row at or right of `x`, but for rounding.
    pub(crate) fn first_column_from(&self, x: f64, row: i64) -> i64 {
        (x / self.side - SHIFT * row as f64).ceil() as i64
    }
}
