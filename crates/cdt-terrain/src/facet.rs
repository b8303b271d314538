//! One triangle in space, and the exact test of whether it misses a sample.
//!
//! Errors are estimated from a plane in floats, in any affine coordinates that suit the ground. That plane less
//! the true one is affine too, so within the triangle it is greatest at a corner, where it is measured. Hence the
//! `margin` holds however thin the triangle, and only an estimate that close to the limit needs the exact test.

use crate::ground::{Corners, Sample};
use cdt_core::predicates::{Side, side};

pub(crate) struct Facet<'a> {
    corners: Corners<'a>,
    limit: f64,
    /// The first corner, in the ground's coordinates.
    pub(crate) origin: [f64; 2],
    /// The plane's rise along each of those.
    pub(crate) slope: [f64; 2],
    /// The most by which an estimate near the limit is wrong.
    margin: f64,
}

impl<'a> Facet<'a> {
    /// `places` are the corners in the ground's coordinates. Those, and the samples', are right to `blur`.
    #[inline(always)]
    pub(crate) fn new(corners: Corners<'a>, places: &[[f64; 2]; 3], blur: f64, limit: f64) -> Self {
        let origin = places[0];
        let way = |i: usize| {
            let rise = corners[i].height - corners[0].height;
            [places[i][0] - origin[0], places[i][1] - origin[1], rise]
        };
        let ([bx, by, bz], [cx, cy, cz]) = (way(1), way(2));
        let scale = 1.0 / (bx * cy - by * cx);
        let slope = [(bz * cy - by * cz) * scale, (bx * cz - bz * cx) * scale];
        // A triangle that is flat in these coordinates has no plane, and any other will serve.
        let slope @ [across, along] =
            if slope[0].abs() + slope[1].abs() < 1e150 { slope } else { [0.0; 2] };
        let residual =
            (bz - across * bx - along * by).abs() + (cz - across * cx - along * cy).abs();
        let terms = across.abs() * (bx.abs() + cx.abs()) + along.abs() * (by.abs() + cy.abs());
        let margin = residual
            + 2.0 * blur * (across.abs() + along.abs())
            + 16.0 * f64::EPSILON * (terms + residual + limit);
        Self { corners, limit, origin, slope, margin }
    }

    /// No sample whose estimate is this or less is missed.
    #[inline(always)]
    pub(crate) fn threshold(&self) -> f64 {
        self.limit - self.margin
    }

    /// The height of the first corner, from which the plane rises.
    #[inline(always)]
    pub(crate) fn base(&self) -> f64 {
        self.corners[0].height
    }

    /// The vertical distance of a height at a place in the ground's coordinates, rounded.
    #[inline(always)]
    pub(crate) fn estimate(&self, [x, y]: [f64; 2], height: f64) -> f64 {
        let rise = self.slope[0] * (x - self.origin[0]) + self.slope[1] * (y - self.origin[1]);
        (height - self.base() - rise).abs()
    }

    /// Whether a sample is in or on the triangle, and farther from it than the limit.
    #[inline]
    pub(crate) fn misses(&self, sample: Sample, estimate: f64) -> bool {
        let [a, b, c] = self.corners.map(|corner| corner.point);
        let is_beyond = |from, to| side(from, to, sample.point) == Side::Right;
        !(is_beyond(a, b) || is_beyond(b, c) || is_beyond(c, a))
            && (estimate > self.limit + self.margin || self.misses_exactly(sample))
    }

    /// Whether the plane passes above the sample raised by the limit, or below it lowered by that.
    #[inline(never)]
    fn misses_exactly(&self, Sample { point, height, .. }: Sample) -> bool {
        let coord = |point: cdt_core::Point, z| robust::Coord3D { x: point.x, y: point.y, z };
        let [a, b, c] = self.corners.map(|corner| coord(corner.point, corner.height));
        let depth = |shift: f64| robust::orient3d(a, b, c, coord(point, shifted(height, shift)));
        depth(self.limit) > 0.0 || depth(-self.limit) < 0.0
    }
}

/// How much an error counts by where it is along one axis of a triangle's box: from 1 in the middle to 1/2 at the
/// ends. If the greatest error always won, then among ridges of one height each new vertex would take only the
/// last ridge off a long triangle, and the time would be cubic.
#[derive(Clone, Copy)]
pub(crate) struct Bias {
    middle: f64,
    scale: f64,
}

impl Bias {
    #[inline(always)]
    pub(crate) fn new([low, high]: [f64; 2]) -> Self {
        Self { middle: 0.5 * (low + high), scale: 2.0 / (high - low + 1e-300) }
    }

    #[inline(always)]
    pub(crate) fn at(self, place: f64) -> f64 {
        let offset = (place - self.middle) * self.scale;
        // In a box that is only ulps wide, rounding can put a place beyond an end. Every miss must still count.
        let square = if offset * offset < 1.0 { offset * offset } else { 1.0 };
        1.0 - 0.5 * square * square
    }
}

/// The sum, rounded towards `height`, so that rounding never widens the limit.
fn shifted(height: f64, shift: f64) -> f64 {
    let sum = height + shift;
    // Knuth's two-sum gives what was rounded away.
    let part = sum - height;
    let lost = (height - (sum - part)) + (shift - part);
    match (shift > 0.0, lost) {
        (true, ..0.0) => sum.next_down(),
        (false, lost) if lost > 0.0 => sum.next_up(),
        _ => sum,
    }
}
