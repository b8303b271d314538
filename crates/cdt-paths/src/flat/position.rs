//! The plane, as a search sees it.

use crate::plane::{self, Vector};
use crate::position::Position;
use crate::search::{ROUNDING, Ray};
use cdt_core::Point;
use cdt_core::predicates::{Side, side, twice_area};

impl Position for Point {
    const LEAST_SPAN: f64 = 0.0;
    const HORIZON: f64 = f64::INFINITY;

    #[inline(always)]
    fn side(a: Self, b: Self, point: Self) -> Side {
        side(a, b, point)
    }

    #[inline(always)]
    fn is_between(a: Self, middle: Self, b: Self) -> bool {
        (a < middle) == (middle < b)
    }

    #[inline]
    fn is_straight(a: Self, middle: Self, b: Self) -> bool {
        side(a, middle, b) == Side::On && Self::is_between(a, middle, b)
    }

    #[inline(always)]
    fn distance(a: Self, b: Self) -> f64 {
        plane::distance(a, b)
    }

    #[inline(always)]
    fn least_way(root: Self, rays: [Ray<Self>; 2], window: [Self; 2], goal: Self) -> f64 {
        least_way(root, rays, window, goal)
    }

    fn foot_on(self, segment: [Self; 2]) -> Self {
        // The far end may be at the frame.
        let [near, far] = nearer_first(self, segment);
        let along = Vector::new(near, far);
        along.from(near, (Vector::new(near, self).dot(along) / along.dot(along)).max(0.0))
    }

    fn nudged(self, [from, to, apex]: [Self; 3], ulps: f64) -> [Self; 2] {
        // A foot is found from the nearer end. Near the origin, its error is thus far more than its own ulp.
        let size = plane::largest_coordinate([self, nearer_first(self, [from, to])[0]]);
        let step = ulps * (0.5 * f64::EPSILON * size).max(Point::MIN_MAGNITUDE);
        let heading = |end: Point| {
            Vector(0.0, 0.0).plus(1.0 / plane::distance(self, end), Vector::new(self, end))
        };
        let others = [from, to, apex].into_iter().filter(|&end| end != self);
        let inward = others.fold(Vector(0.0, 0.0), |sum, end| sum.plus(1.0, heading(end)));
        [Vector::new(to, from).right(), inward].map(|way| way.from(self, step / way.length()))
    }

    #[inline(always)]
    fn in_plane(self) -> Option<Point> {
        Some(self)
    }
}

fn nearer_first(point: Point, [a, b]: [Point; 2]) -> [Point; 2] {
    if (point.squared_distance(a), a) <= (point.squared_distance(b), b) { [a, b] } else { [b, a] }
}

/// The share of the way from one end of a window to the other at which the line through two points meets it. Its relative
/// error is below 2⁻³⁸.
#[inline(always)]
pub(crate) fn share(root: Point, through: Point, [from, to]: [Point; 2]) -> f64 {
    let before = twice_area(root, through, from).abs();
    before / (before + twice_area(root, through, to).abs())
}

/// A lower bound of the way from a root to a goal, through the part of a window that a cone lights.
///
/// ```text
///        goal                    A goal on the root's side is mirrored in the window. If it is then
///   \     :     /                in the cone, the way is straight. If not, it goes by the place
///  --\----:----/-- window        where the nearer ray meets the window.
///       root
/// ```
#[inline(always)]
fn least_way(root: Point, rays: [Ray<Point>; 2], [right, left]: [Point; 2], goal: Point) -> f64 {
    // All is measured from the nearer end, since the other may be at the frame.
    let is_right_nearer = Vector::new(root, right).size() <= Vector::new(root, left).size();
    let ends @ [base, other] = if is_right_nearer { [right, left] } else { [left, right] };
    let (start, along) = (Vector::new(root, base), Vector::new(base, other));
    let (mut way, outward) = (Vector::new(root, goal), Vector::new(right, left).right());
    let height = Vector::new(base, goal).dot(outward);
    if height < 0.0 {
        way = way.plus(-2.0 * height / outward.dot(outward), outward);
    }
    // Where rounding could hide the side, as it can of opposite ways, the straight bound is safe.
    let doubt = ROUNDING * (way.size() + start.size());
    let is_beyond = |ray: Ray<Point>, hand: f64| {
        let heading =
            if ray.is_onward { Vector::new(ray.point, root) } else { Vector::new(root, ray.point) };
        hand * heading.cross(way) > doubt * heading.size()
    };
    let (ray, end) = if is_beyond(rays[0], -1.0) {
        (rays[0], right)
    } else if is_beyond(rays[1], 1.0) {
        (rays[1], left)
    } else {
        return way.length() - ROUNDING * start.size();
    };
    let meeting = if ray.point == end {
        Vector::new(root, end)
    } else {
        start.plus(share(root, ray.point, ends), along)
    };
    meeting.length() + way.plus(-1.0, meeting).length() - ROUNDING * start.size()
}
