//! What a search needs of the space that it runs in: a side test, a length and a lower bound.

use crate::search::Ray;
use cdt_core::Point;
use cdt_core::predicates::Side;
use std::fmt::Debug;

/// A point of the plane or of the sphere. A *line* is a great circle there, and the way between two
/// points is its shorter arc.
pub(crate) trait Position: Copy + Debug + Default + PartialOrd + Send + Sync {
    /// Lengths may be off by the rounding of one that is this long, however short they are.
    const LEAST_SPAN: f64;
    /// No triangle beyond a window that is this near to a point holds that point's antipode.
    const HORIZON: f64;

    /// Exact.
    fn side(a: Self, b: Self, point: Self) -> Side;

    /// For three points on a line, whether the way to the last goes on as that to the middle one came. Exact.
    fn is_between(a: Self, middle: Self, b: Self) -> bool;

    /// Whether the way from `a` to `b` passes through `middle`. Exact.
    fn is_straight(a: Self, middle: Self, b: Self) -> bool;

    /// The same to the last bit both ways.
    fn distance(a: Self, b: Self) -> f64;

    /// A lower bound of the way from a root to a goal, through the part of a window that is between two rays.
    /// The right one of each pair comes first.
    fn least_way(root: Self, rays: [Ray<Self>; 2], window: [Self; 2], goal: Self) -> f64;

    /// The nearest point of a segment, but for rounding. Near an end it is that end exactly.
    fn foot_on(self, segment: [Self; 2]) -> Self;

    /// A point on a counter-clockwise triangle's first side, moved by about so many ulps: square to that side, and
    /// towards the middle.
    fn nudged(self, triangle: [Self; 3], ulps: f64) -> [Self; 2];

    /// The point, for the shortcuts that hold in the plane alone.
    fn in_plane(self) -> Option<Point>;

    /// The unit vector, for their twins on a sphere, whose radius is the `HORIZON`.
    fn on_sphere(self) -> Option<[f64; 3]> {
        None
    }

    /// Likewise, the ends of the part of a window that is between two rays, or of a little more.
    fn lit_on_sphere(self, _rays: [Ray<Self>; 2], _window: [Self; 2]) -> Option<[[f64; 3]; 2]> {
        None
    }

    fn is_antipode_of(self, _other: Self) -> bool {
        false
    }

    /// Whether rays from here that come to a window pass it before they meet again.
    fn sees_past(self, _window: impl FnOnce() -> [Self; 2]) -> bool {
        true
    }
}
