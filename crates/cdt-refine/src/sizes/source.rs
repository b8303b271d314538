//! One source of sizes, and the distances to it.

use crate::shape::dot;
use cdt_core::Point;
use cdt_core::predicates::{Side, side};

/// A triangle that asks for a size. A segment has its last corner twice, and a point has it three times.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(super) struct Source {
    /// From the least on, and counter-clockwise, so that rounding does not feel how they were given.
    pub(super) corners: [Point; 3],
    pub(super) size: f64,
}

impl Source {
    pub(super) fn new(mut corners: [Point; 3], size: f64) -> Self {
        corners.sort_by(|a, b| a.partial_cmp(b).expect("points are finite"));
        let [a, b, c] = corners;
        let corners = match side(a, b, c) {
            Side::Left => [a, b, c],
            Side::Right => [a, c, b],
            Side::On => [a, c, c],
        };
        Self { corners, size }
    }

    /// The least and the greatest corner of its box.
    pub(super) fn bounds(&self) -> [Point; 2] {
        let [a, b, c] = self.corners;
        [Point::new(a.x, a.y.min(b.y).min(c.y)), Point::new(b.x.max(c.x), a.y.max(b.y).max(c.y))]
    }

    fn sides(&self) -> [[Point; 2]; 3] {
        let [a, b, c] = self.corners;
        [[a, b], [b, c], [c, a]]
    }

    #[inline]
    pub(super) fn distance(&self, p: Point) -> f64 {
        let [a, b, c] = self.corners;
        if b == c {
            return squared_distance([a, b], p).sqrt();
        }
        let facing = self.sides().into_iter().filter(|&[a, b]| side(a, b, p) == Side::Right);
        facing.map(|side| squared_distance(side, p)).reduce(f64::min).map_or(0.0, f64::sqrt)
    }

    /// The distance between the nearest points of the two.
    pub(super) fn gap(&self, other: &Self) -> f64 {
        let parts = |[a, b]: [Point; 2], [c, d]: [Point; 2]| side(a, b, c) != side(a, b, d);
        let crosses = |&own: &_| other.sides().iter().any(|&it| parts(own, it) && parts(it, own));
        if self.sides().iter().any(crosses) {
            return 0.0;
        }
        let from = |one: &Self, to: &Self| one.corners.map(|corner| to.distance(corner));
        from(self, other).into_iter().chain(from(other, self)).fold(f64::INFINITY, f64::min)
    }
}

#[inline]
fn squared_distance([a, b]: [Point; 2], p: Point) -> f64 {
    let (along, length) = (dot(a, b, p), a.squared_distance(b));
    if along <= 0.0 {
        a.squared_distance(p)
    } else if along >= length {
        b.squared_distance(p)
    } else {
        let area = (b.x - a.x) * (p.y - a.y) - (b.y - a.y) * (p.x - a.x);
        area * area / length
    }
}
