//! The weights at a place outside the hull, which are those of the hull's nearest point.

use crate::interpolation::Scratch;
use cdt_core::predicates::{compare_lengths, compare_offset};
use cdt_core::{Cdt, Point};

/// A place that is this many ulps outside the hull was put there by rounding.
const ULPS: f64 = 64.0;

/// How far from the hull a place has weights.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Reach {
    Rounding,
    Anywhere,
}

impl Scratch {
    /// Sets the weights of a place that is outside, or none if it is beyond the `reach`.
    #[inline(never)]
    pub(crate) fn weigh_outside(&mut self, cdt: &Cdt, at: Point, reach: Reach) {
        let mesh = cdt.mesh();
        self.weights.clear();
        let Some(sides @ [side, next]) = cdt.nearest_sides(at, self.last_side) else {
            // With no side there is one point at most.
            return self
                .weights
                .extend(mesh.vertices().filter(|_| reach == Reach::Anywhere).map(|it| (it, 1.0)));
        };
        self.last_side = Some(side);
        if reach == Reach::Rounding && !is_rounded_out(sides.map(|it| mesh.segment(it)), at) {
            return;
        }
        let ([from, to], [a, b]) = (mesh.ends(side), mesh.segment(side));
        if side != next {
            self.weights.push((to, 1.0));
        } else {
            let share = |p: Point, q: Point| {
                ((at.x - p.x) * (q.x - p.x) + (at.y - p.y) * (q.y - p.y)).max(0.0)
            };
            let mut weights = [(from, share(b, a)), (to, share(a, b))];
            weights.rotate_left(usize::from(b < a));
            self.weights.extend(weights);
            self.normalize();
        }
    }
}

/// Whether a place is within [`ULPS`] of the hull. Its nearest point is the corner between two `sides`,
/// or else inside one that is given twice.
fn is_rounded_out(sides @ [side, next]: [[Point; 2]; 2], at: Point) -> bool {
    let magnitude = |p: &Point| p.x.abs().max(p.y.abs());
    let largest = sides.as_flattened().iter().map(magnitude).fold(0.0, f64::max);
    if magnitude(&at) > 2.0 * largest {
        return false;
    }
    // The ulp of a tiny coordinate is below the predicates' range. A power of two scales exactly.
    let scale = if largest < 1.0 { (1_u64 << 52) as f64 } else { 1.0 };
    let [a, b, at] = [side[0], side[1], at].map(|p| Point::new(scale * p.x, scale * p.y));
    let tolerance = scale * ULPS * (largest.next_up() - largest);
    debug_assert!(tolerance >= Point::MIN_MAGNITUDE);
    if side == next {
        compare_offset([a, b], at, tolerance).is_le()
    } else {
        compare_lengths([b, at], [Point::default(), Point::new(tolerance, 0.0)]).is_le()
    }
}
