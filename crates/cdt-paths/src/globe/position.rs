//! The sphere, as a search sees it.
//!
//! Rays from a root meet again at its antipode. A cone ends in the triangle that holds that, since the
//! root is then on the far side of each window that leads out.

use crate::position::Position;
use crate::search::Ray;
use cdt_core::Point;
use cdt_core::predicates::Side;
use proximity_globe::direction::{Direction, RADIUS, Vector, arc, cross, dot};

/// What covers the rounding of a few products and sums of numbers up to 1.
const DOUBT: f64 = 64.0 * f64::EPSILON;

impl Position for Direction {
    const LEAST_SPAN: f64 = RADIUS / 16.0;
    // No triangle is wider than a face of the cube, which is 1.92 radians from corner to corner.
    const HORIZON: f64 = RADIUS;

    #[inline(always)]
    fn side(a: Self, b: Self, point: Self) -> Side {
        Self::side(a, b, point)
    }

    fn is_between(a: Self, middle: Self, b: Self) -> bool {
        Self::run_one_way([[a, middle], [middle, b]])
    }

    #[inline]
    fn is_straight(a: Self, middle: Self, b: Self) -> bool {
        Self::side(a, middle, b) == Side::On
            && Self::is_between(a, middle, b)
            && Self::run_one_way([[a, middle], [a, b]])
    }

    #[inline(always)]
    fn distance(a: Self, b: Self) -> f64 {
        arc(a.unit(), b.unit())
    }

    /// A goal on the root's side is mirrored in the window. Along the window's great circle, the way is then
    /// shortest where the straight one crosses it, and grows on each side up to the opposite point.
    fn least_way(root: Self, rays: [Ray<Self>; 2], window: [Self; 2], goal: Self) -> f64 {
        let [right, left] = window.map(Self::on_cube);
        let (from, inward, mut to) = (root.unit(), cross(right, minus(left, right)), goal.unit());
        let height = dot(to, inward);
        if height > 0.0 {
            to = plus(to, -2.0 * height / dot(inward, inward), inward);
        }
        let lit = [meeting(root, rays[0], [right, left]), meeting(root, rays[1], [left, right])];
        // How far the goal is past the right end and past the left, as the root sees them.
        let plane = cross(from, to);
        let past = [dot(plane, lit[0]), -dot(plane, lit[1])];
        let by = |end: Vector| arc(from, unit(end)) + arc(unit(end), to);
        let way = if past[0] <= DOUBT && past[1] <= DOUBT {
            arc(from, to)
        } else {
            (0..2)
                .filter(|&end| past[end] >= -DOUBT)
                .map(|end| by(lit[end]))
                .fold(f64::INFINITY, f64::min)
        };
        way - DOUBT * RADIUS
    }

    fn foot_on(self, [a, b]: [Self; 2]) -> Self {
        let [a, b] = if a < b { [a, b] } else { [b, a] };
        let (normal, point) = (cross(a.on_cube(), minus(b.on_cube(), a.on_cube())), self.unit());
        let foot = plus(point, -dot(minus(point, a.unit()), normal) / dot(normal, normal), normal);
        let is_past = |end: Self| dot(cross(end.unit(), minus(foot, end.unit())), normal);
        if is_past(a) > 0.0 && is_past(b) < 0.0 && dot(foot, foot) > DOUBT {
            Self::along(foot)
        } else if Self::distance(self, a) <= Self::distance(self, b) {
            a
        } else {
            b
        }
    }

    fn nudged(self, [from, to, apex]: [Self; 3], ulps: f64) -> [Self; 2] {
        let along = |sum: Vector, times: f64, way: Vector| {
            plus(sum, times / dot(way, way).sqrt().max(f64::MIN_POSITIVE), way)
        };
        let inward = [from, to, apex]
            .iter()
            .fold([0.0; 3], |sum, end| along(sum, 1.0, minus(end.unit(), self.unit())));
        let square = cross(from.on_cube(), minus(to.on_cube(), from.on_cube()));
        [square, inward].map(|way| Self::along(along(self.unit(), ulps * f64::EPSILON, way)))
    }

    #[inline(always)]
    fn in_plane(self) -> Option<Point> {
        None
    }

    #[inline(always)]
    fn on_sphere(self) -> Option<Vector> {
        Some(self.unit())
    }

    #[inline(always)]
    fn lit_on_sphere(self, rays: [Ray<Self>; 2], window: [Self; 2]) -> Option<[Vector; 2]> {
        let [right, left] = window.map(Self::on_cube);
        Some(
            [meeting(self, rays[0], [right, left]), meeting(self, rays[1], [left, right])]
                .map(unit),
        )
    }

    #[inline(always)]
    fn is_antipode_of(self, other: Self) -> bool {
        Self::is_antipode_of(self, other)
    }

    #[inline(always)]
    fn sees_past(self, window: impl FnOnce() -> [Self; 2]) -> bool {
        let [right, left] = window();
        Self::side(right, left, self) == Side::Left
    }
}

#[inline(always)]
pub(super) fn plus(a: Vector, times: f64, b: Vector) -> Vector {
    [0, 1, 2].map(|axis| a[axis] + times * b[axis])
}

#[inline(always)]
pub(super) fn minus(a: Vector, b: Vector) -> Vector {
    plus(a, -1.0, b)
}

#[inline(always)]
fn unit(vector: Vector) -> Vector {
    plus([0.0; 3], 1.0 / dot(vector, vector).sqrt(), vector)
}

/// Where a ray meets a window. What rounding leaves in doubt moves it towards the first end.
#[inline(always)]
fn meeting(root: Direction, ray: Ray<Direction>, [own, other]: [Vector; 2]) -> Vector {
    let (root, through) = (root.on_cube(), ray.point.on_cube());
    if through == own {
        return own;
    }
    // Differences keep the error in step with the size of the triangle.
    let size = |vector: Vector| vector.iter().map(|c| c.abs()).sum::<f64>();
    let heading = minus(through, root);
    let [(near, near_doubt), (far, far_doubt)] = [own, other].map(|end| {
        let way = minus(end, root);
        (dot(cross(root, heading), way).abs(), DOUBT * size(heading) * size(way))
    });
    let share = (near - near_doubt).max(0.0) / (near + far + near_doubt + far_doubt);
    plus(own, share, minus(other, own))
}
