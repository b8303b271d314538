//! Where the search for Gabriel neighbours can stop.
//!
//! Let a path of length c reach x, and let a target w be a from the source and b from x. If
//! a² + b² ≤ c², then w is a witness against x. It is one against all that lies beyond x too, since
//! c grows by each step and b by no more. Any upper bounds of a and b will do.

use super::Search;
use super::bounds::{Interval, Vector};
use crate::memory::{Cone, Ray, RayKind};
use cdt_core::Point;

impl Search<'_> {
    /// The way from the root to the target on a ray, if there is one. That sees all that is in the
    /// cone, so it is a witness against the half-plane beyond it.
    #[inline(always)]
    fn way_to_target(&self, cone: &Cone, ray: Ray) -> Option<Vector> {
        let root = self.memory.roots[cone.root as usize].point;
        (ray.kind == RayKind::Target).then_some(Vector::new(root, ray.point))
    }

    /// How far (c² − a² − b²) / 2 could move, if each length is off by a margin.
    #[inline(always)]
    fn doubt(&self, length: f64) -> f64 {
        4.0 * length * self.mesh.margin(length)
    }

    /// For a point in a cone, in the triangle that it has just entered.
    #[inline(always)]
    pub(super) fn is_witnessed(&self, cone: &Cone, point: Point, length: f64) -> bool {
        let way = Vector::new(self.memory.roots[cone.root as usize].point, point);
        let is_beyond = |it: Vector| way.dot(it) - it.dot(it) > self.doubt(length);
        self.way_to_target(cone, cone.right).is_some_and(is_beyond)
            || self.way_to_target(cone, cone.left).is_some_and(is_beyond)
    }

    /// Whether nothing through an interval is wanted. It lowers the cone's radius if it can.
    #[inline(always)]
    pub(super) fn is_all_witnessed(
        &self,
        cone: &mut Cone,
        interval: &Interval,
        nearest: f64,
    ) -> bool {
        if nearest > cone.radius {
            return true;
        }
        let start = self.memory.roots[cone.root as usize].length;
        let [mut low, mut high] = interval.shares;
        let lengths = [
            start + interval.distance(interval.start, low),
            start + interval.distance(interval.start, high),
        ];
        let doubt = self.doubt(lengths[0].max(lengths[1]));
        for ray in [cone.right, cone.left] {
            let Some(way) = self.way_to_target(cone, ray) else { continue };
            // What is left of the interval has a share s with depth + s × slope ≤ 0.
            let (depth, slope) =
                (interval.start.dot(way) - way.dot(way) - doubt, interval.along.dot(way));
            match [depth + low * slope > 0.0, depth + high * slope > 0.0] {
                [true, true] => return true,
                [true, false] => low = -depth / slope,
                [false, true] => high = -depth / slope,
                [false, false] => {}
            }
        }

        // The way along the window to one end gains least on c at the other end of the interval.
        let (width, [right, left]) = (interval.along.dot(interval.along).sqrt(), interval.shares);
        for (edge, to_end, gain) in [
            (cone.window, lengths[0] + right * width, lengths[1] - left * width),
            (
                cone.window.next(),
                lengths[1] + (1.0 - left) * width,
                lengths[0] - (1.0 - right) * width,
            ),
        ] {
            cone.radius = cone.radius.min(self.radius_past(self.mesh.wedge(edge), to_end, gain));
        }
        nearest > cone.radius
    }

    /// The length from which the target that is near a wedge is a witness. The wedge is at most
    /// `to_wedge` from the source, and is at least `gain` nearer than the source to all that follows.
    #[inline(always)]
    pub(super) fn radius_past(&self, wedge: usize, to_wedge: f64, gain: f64) -> f64 {
        let (nearby, margin) = (self.targets.nearby()[wedge], self.mesh.margin(to_wedge));
        let gain = gain - nearby.length - 2.0 * margin;
        if gain <= 0.0 {
            return f64::INFINITY;
        }
        // With b ≤ c − gain, solve a² + b² = c² for c. No gain above a helps.
        let a = self.memory.targets[nearby.target].length.min(to_wedge + nearby.length) + margin;
        let gain = gain.min(a);
        self.widened(0.5 * (a * a / gain + gain))
    }
}
