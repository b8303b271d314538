//! Every geometric decision, exact for points that are [in range](crate::Point::is_in_range).
//!
//! Each predicate tries plain floating point with an error bound, and turns to exact arithmetic
//! only in doubt. All take O(1) time and never panic; out of range their answers mean nothing.

mod angle;
mod bisectors;
mod circle;
mod double;
mod expansion;
mod intersection;
mod length;
mod lune;
mod measures;

pub(crate) use angle::{Angle, Guess};
#[doc(hidden)]
pub use bisectors::circumcentres;
pub use bisectors::{bisector_intersection, circumcentre};
pub use circle::in_circle;
pub(crate) use expansion::cross;
pub use intersection::line_intersection;
pub(crate) use length::compare_inverted;
#[doc(hidden)]
pub use length::compare_offset;
pub use length::{compare_distances_to_line, compare_edges, compare_lengths, compare_witnesses};
pub use lune::{in_disk, in_lune, is_witness, lune_threshold};
pub use measures::{centroid, power, twice_area};

use crate::Point;

/// The relative error of one rounding.
pub(crate) const ROUNDOFF: f64 = f64::EPSILON / 2.0;

/// Where a point lies, for someone who walks along a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    /// The point is left of the line: the three points turn counter-clockwise.
    Left,
    /// On the line.
    On,
    /// The point is right of the line: the three points turn clockwise.
    Right,
}

/// The side of the line from `a` to `b` on which `p` lies.
///
/// ```
/// use cdt_core::predicates::{Side, side};
///
/// // Plain floating point finds these three on one line.
/// let [a, b, p] = [[0.5_f64.next_up(), 0.5], [12.0, 12.0], [24.0, 24.0]].map(Into::into);
/// assert_eq!(side(a, b, p), Side::Right);
/// ```
#[inline(always)]
pub fn side(a: Point, b: Point, p: Point) -> Side {
    let (left, right) = ((b.x - a.x) * (p.y - a.y), (b.y - a.y) * (p.x - a.x));
    let mut area = left - right;
    // Products of opposite signs cannot cancel, so their plain sum serves as the magnitude.
    if area.abs() < 4.0 * ROUNDOFF * (left + right).abs() {
        area = exact_area(a, b, p);
    }
    if area > 0.0 {
        Side::Left
    } else if area < 0.0 {
        Side::Right
    } else {
        Side::On
    }
}

#[cold]
#[inline(never)]
fn exact_area(a: Point, b: Point, p: Point) -> f64 {
    robust::orient2d(coord(a), coord(b), coord(p))
}

fn coord(point: Point) -> robust::Coord<f64> {
    robust::Coord { x: point.x, y: point.y }
}

/// Whether the segments cross at a point inside both.
pub(crate) fn segments_cross([a, b]: [Point; 2], [c, d]: [Point; 2]) -> bool {
    let apart = |sides| matches!(sides, (Side::Left, Side::Right) | (Side::Right, Side::Left));
    apart((side(a, b, c), side(a, b, d))) && apart((side(c, d, a), side(c, d, b)))
}

/// The points as integers, if all are whole numbers below 2²⁸ in magnitude.
#[inline]
fn small_integers<const N: usize>(points: [Point; N]) -> Option<[[i64; 2]; N]> {
    let whole = |c: f64| (c.abs() < f64::from(1 << 28)) & (c as i64 as f64 == c);
    let small = points.iter().all(|p| whole(p.x) & whole(p.y));
    small.then(|| points.map(|p| [p.x as i64, p.y as i64]))
}
