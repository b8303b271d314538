//! The two exact tests of nearness.

use crate::Error;
use cdt_core::Point;
use cdt_core::predicates::{compare_lengths, compare_offset, in_disk};

#[derive(Clone, Copy)]
pub(crate) struct Tolerance(pub(crate) f64);

impl Tolerance {
    pub(crate) fn new(distance: f64) -> Result<Self, Error> {
        let is_valid = (Point::MIN_MAGNITUDE..=Point::MAX_MAGNITUDE).contains(&distance);
        is_valid.then_some(Self(distance)).ok_or(Error::BadTolerance(distance))
    }

    /// Whether two points are closer than the tolerance.
    #[inline]
    pub(crate) fn joins(self, a: Point, b: Point) -> bool {
        compare_lengths([a, b], [Point::default(), Point::new(self.0, 0.0)]).is_lt()
    }

    /// How far from an edge a point that it attracts can be.
    #[inline]
    pub(crate) fn reach(self, [a, b]: [Point; 2]) -> f64 {
        (self.0 / 2.0).min(0.51 * ((a.x - b.x).abs() + (a.y - b.y).abs()))
    }

    /// Whether a point is closer to an edge than half the tolerance, and in the disk of which the edge is a
    /// diameter. The second follows from the first for a point that is the tolerance from both ends.
    #[inline]
    pub(crate) fn attracts(self, edge @ [a, b]: [Point; 2], p: Point) -> bool {
        p != a && p != b && in_disk(a, b, p) && compare_offset(edge, p, self.0 / 2.0).is_lt()
    }
}
