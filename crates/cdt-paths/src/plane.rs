//! Small questions about points.

use cdt_core::Point;
use cdt_core::predicates::twice_area;

#[inline(always)]
pub(crate) fn distance(a: Point, b: Point) -> f64 {
    a.squared_distance(b).sqrt()
}

/// The largest magnitude among the coordinates of some points, or 0.
#[inline]
pub(crate) fn largest_coordinate(points: impl IntoIterator<Item = Point>) -> f64 {
    points.into_iter().fold(0.0, |most: f64, it| most.max(it.x.abs()).max(it.y.abs()))
}

/// The greater of two numbers, or the first if either is NaN. It is one instruction, and `max` is not.
#[inline(always)]
pub(crate) fn greater<T: PartialOrd>(first: T, second: T) -> T {
    if second > first { second } else { first }
}

/// The distance to a segment, with a relative error below 2⁻³⁸ however long that is.
pub(crate) fn distance_to_segment(point: Point, [a, b]: [Point; 2]) -> f64 {
    let (along, from_a, from_b) = (Vector::new(a, b), Vector::new(a, point), Vector::new(b, point));
    if from_a.dot(along) <= 0.0 {
        from_a.length()
    } else if from_b.dot(along) >= 0.0 {
        from_b.length()
    } else {
        twice_area(a, b, point).abs() / along.length()
    }
}

/// The least and the greatest corner of the box round some points, if there are any.
pub(crate) fn bounds(points: impl Iterator<Item = Point>) -> Option<[Point; 2]> {
    points.map(|point| [point; 2]).reduce(|[min, max], [p, _]| {
        [Point::new(min.x.min(p.x), min.y.min(p.y)), Point::new(max.x.max(p.x), max.y.max(p.y))]
    })
}

/// The diagonal of the box round some points.
pub(crate) fn diagonal(points: impl Iterator<Item = Point>) -> f64 {
    bounds(points).map_or(0.0, |[min, max]| distance(min, max))
}

/// The difference of two points.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Vector(pub(crate) f64, pub(crate) f64);

impl Vector {
    #[inline(always)]
    pub(crate) fn new(from: Point, to: Point) -> Self {
        Self(to.x - from.x, to.y - from.y)
    }

    #[inline(always)]
    pub(crate) fn dot(self, other: Self) -> f64 {
        self.0 * other.0 + self.1 * other.1
    }

    #[inline(always)]
    pub(crate) fn cross(self, other: Self) -> f64 {
        self.0 * other.1 - self.1 * other.0
    }

    #[inline(always)]
    pub(crate) fn length(self) -> f64 {
        self.dot(self).sqrt()
    }

    /// From once to √2 times the length, with no root to take.
    #[inline(always)]
    pub(crate) fn size(self) -> f64 {
        self.0.abs() + self.1.abs()
    }

    /// This and a multiple of another.
    #[inline(always)]
    pub(crate) fn plus(self, times: f64, other: Self) -> Self {
        Self(self.0 + times * other.0, self.1 + times * other.1)
    }

    /// Turned a quarter clockwise.
    #[inline(always)]
    pub(crate) fn right(self) -> Self {
        Self(self.1, -self.0)
    }

    /// The point that is a multiple of this from another, rounded into range.
    pub(crate) fn from(self, start: Point, times: f64) -> Point {
        Point::flushed([start.x + times * self.0, start.y + times * self.1])
    }
}

/// The point with 0.0 for −0.0.
pub(crate) fn canonical(point: Point) -> Point {
    Point::new(point.x + 0.0, point.y + 0.0)
}
