//! Rounded measures of segments, for choosing where lines are drawn. The triangulation then decides exactly.

use cdt_core::Point;

pub(super) type Segment = [Point; 2];

pub(super) fn length([a, b]: Segment) -> f64 {
    a.squared_distance(b).sqrt()
}

/// The dot product of the ways along two segments.
pub(super) fn dot([a, b]: Segment, [c, d]: Segment) -> f64 {
    (b.x - a.x) * (d.x - c.x) + (b.y - a.y) * (d.y - c.y)
}

/// The point a `share` of the way along a segment.
pub(super) fn between([a, b]: Segment, share: f64) -> Point {
    Point::flushed([a.x + share * (b.x - a.x), a.y + share * (b.y - a.y)])
}

/// The share of the way along a segment that is nearest to a point, and the distance from there.
pub(super) fn nearest(segment @ [a, b]: Segment, point: Point) -> (f64, f64) {
    let share = if a == b {
        0.0
    } else {
        (dot(segment, [a, point]) / dot(segment, segment)).clamp(0.0, 1.0)
    };
    (share, length([between(segment, share), point]))
}
