//! The weights at a place outside the hull, which are those of the hull's nearest point.

use crate::interpolation::Scratch;
use cdt_core::predicates::is_near_line;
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
        let ends = sides.into_iter().flat_map(|side| mesh.segment(side));
        let largest = ends.fold(0.0, |most: f64, end| most.max(end.x.abs()).max(end.y.abs()));
        let tolerance = (ULPS * (largest.next_up() - largest)).max(Point::MIN_MAGNITUDE).next_up();
        let ([from, to], [a, b]) = (mesh.ends(side), mesh.segment(side));
        if side != next {
            let is_near =
                reach == Reach::Anywhere || b.squared_distance(at) <= tolerance * tolerance;
            self.weights.extend(is_near.then_some((to, 1.0)));
        } else if reach == Reach::Anywhere || is_near_line([a, b], at, tolerance) {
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
