//! Small questions about points.

use cdt_core::Point;
use cdt_core::predicates::{Side, side};

#[inline(always)]
pub(crate) fn distance(a: Point, b: Point) -> f64 {
    a.squared_distance(b).sqrt()
}

/// The least and the greatest corner of the box round some points, if there are any.
pub(crate) fn bounds(points: impl Iterator<Item = Point>) -> Option<[Point; 2]> {
    points.map(|point| [point; 2]).reduce(|[min, max], [p, _]| {
        [Point::new(min.x.min(p.x), min.y.min(p.y)), Point::new(max.x.max(p.x), max.y.max(p.y))]
    })
}

/// For three points on a line, whether the middle one is between the others.
#[inline]
pub(crate) fn is_between(a: Point, middle: Point, b: Point) -> bool {
    (a < middle) == (middle < b)
}

/// Whether the way from `a` to `b` through `middle` makes no turn.
#[inline]
pub(crate) fn is_straight(a: Point, middle: Point, b: Point) -> bool {
    side(a, middle, b) == Side::On && is_between(a, middle, b)
}

/// The point with 0.0 for −0.0.
pub(crate) fn canonical(point: Point) -> Point {
    Point::new(point.x + 0.0, point.y + 0.0)
}
