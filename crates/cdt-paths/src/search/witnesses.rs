//! Where the search for Gabriel neighbours can stop.
//!
//! Let a path of length c reach x, and let a target w be a from the source and b from x. If
//! a² + b² ≤ c², then w is a witness against x. It is one against all that lies beyond x too, since
//! c grows by each step and b by no more. Any upper bounds of a and b will do.
//!
//! ```text
//!      :   o y      |        A target w on a ray sees all that is in the cone, so it is a witness
//!      :  /         |        against the half-plane beyond it. If the cone splits at an apex y in that
//!    w o /          |        half-plane, w still sees along the half-plane's rim, which every way
//!       \ \  cone   |        into it must cross. So the part past y keeps w as its witness.
//!         ` root
//! ```
//!
//! It does so too if the ray through y meets the rim within a disk about the source that has no wall. For the sphere, see `rims`.

use super::engine::ROUNDING;
use super::memory::{Cone, NONE, Ray};
use super::rims::{Rim, most_angle};
use super::{Engine, Goals};
use crate::Scope;
use crate::edge::Edge;
use crate::flat::share;
use crate::plane::Vector;
use crate::position::Position;
use crate::surface::Surface;
use cdt_core::Point;

/// What the caller of a search for Gabriel neighbours knows.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, Default)]
pub struct Hints {
    /// No neighbour is farther than this.
    pub radius: f64,
    /// The margins are made for links of up to this length.
    pub span: f64,
    /// No wall is this near to the source.
    pub clearance: f64,
    /// No target that has another vertex this near is wanted, and the source has none.
    pub spacing: f64,
}

/// The part of its window that a cone lights. A place on the window goes by its share of the way
/// from the right end, since coordinates may be too coarse for it.
struct Interval {
    shares: [f64; 2],
    /// From the root to the right end.
    start: Vector,
    /// From the right end to the left.
    along: Vector,
}

impl Interval {
    #[inline(always)]
    fn new<P: Position>(cone: &Cone<P>, root: P, [right, left]: [P; 2]) -> Option<Self> {
        let (root, ends @ [right, left]) =
            (root.in_plane()?, [right.in_plane()?, left.in_plane()?]);
        let meeting = |ray: Ray<P>, end: Point, own: f64| {
            let point = ray.point.in_plane()?;
            Some(if point == end { own } else { share(root, point, ends) })
        };
        let shares = [meeting(cone.right, right, 0.0)?, meeting(cone.left, left, 1.0)?];
        Some(Self { shares, start: Vector::new(root, right), along: Vector::new(right, left) })
    }

    /// The distance from the root to a place.
    #[inline(always)]
    fn distance(&self, share: f64) -> f64 {
        self.start.plus(share, self.along).length()
    }
}

/// Keeps those of some shares s that have depth + s × slope ≤ 0, and returns whether there are none.
#[inline(always)]
fn rules_out_rest([low, high]: &mut [f64; 2], depth: f64, slope: f64) -> bool {
    match [depth + *low * slope > 0.0, depth + *high * slope > 0.0] {
        [true, true] => return true,
        [true, false] => *low = -depth / slope,
        [false, true] => *high = -depth / slope,
        [false, false] => {}
    }
    false
}

/// The difference of two points, if they are in the plane.
#[inline(always)]
fn flat_way<P: Position>(from: P, to: P) -> Option<Vector> {
    Some(Vector::new(from.in_plane()?, to.in_plane()?))
}

impl<P: Position, S: Surface<P>, G: Goals<P>> Engine<'_, P, S, G> {
    /// The way from the root to a ray's witness, if it has one.
    #[inline(always)]
    fn way_to_target(&self, cone: &Cone<P>, ray: Ray<P>) -> Option<Vector> {
        let root = self.memory.roots[cone.root as usize].point;
        (ray.witness != NONE).then(|| flat_way(root, self.goals.point(ray.witness as usize)))?
    }

    /// The same on the sphere.
    #[inline(always)]
    fn rim(&self, cone: &Cone<P>, ray: Ray<P>) -> Option<Rim> {
        let root = self.memory.roots[cone.root as usize].point.on_sphere()?;
        (ray.witness != NONE)
            .then(|| Rim::new(root, self.goals.point(ray.witness as usize).on_sphere()?))?
    }

    /// The [doubt](Self::doubt) at a length, on the unit sphere.
    #[inline(always)]
    fn doubt_on_sphere(&self, length: f64) -> f64 {
        self.doubt(length, self.margin(length)) * P::HORIZON.powi(-2)
    }

    /// The `new` ray through an apex, which takes the place of an `old` one, with the better witness.
    #[inline(always)]
    pub(super) fn inherit(&self, cone: &Cone<P>, old: Ray<P>, new: Ray<P>) -> Ray<P> {
        if !matches!(self.scope(), Scope::Gabriel) {
            return new;
        }
        let may_be_clear = cone.root == 0 && new.witness == NONE;
        if let Some((rim, apex)) = self.rim(cone, old).zip(new.point.on_sphere()) {
            let (doubt, clearance) =
                (self.doubt_on_sphere(self.span), self.hints.clearance / P::HORIZON);
            let is_kept = rim.is_passed_by(apex, doubt)
                || may_be_clear && rim.is_met_within(apex, clearance, doubt);
            return if is_kept { Ray { witness: old.witness, ..new } } else { new };
        }
        let root = self.memory.roots[cone.root as usize].point;
        let (Some(way), Some(to_apex)) = (self.way_to_target(cone, old), flat_way(root, new.point))
        else {
            return new;
        };
        // The rim must be clear for the doubt of the longest link, and not only for that of this length.
        let (reach, rim) =
            (to_apex.dot(way), way.dot(way) + self.doubt(self.span, self.margin(self.span)));
        let is_clear = || may_be_clear && reach * self.hints.clearance > rim * to_apex.size();
        if reach > rim || is_clear() { Ray { witness: old.witness, ..new } } else { new }
    }

    /// Whether a first cone, between two targets p and q, leads to no link but with a target that has a vertex
    /// within `spacing`.
    ///
    /// The source u sees no vertex in the circle upq, which is D wide. So a path goes straight to a point x
    /// on it. The angles upx and uqx make 180°, so one of p and q, say p, is a witness against x, and sees it.
    /// If the path goes on for t, then c² − a² − b² is at least t a² / D, which is more than its rounding
    /// from t = spacing² / 4D on. Before that, neither path to the end has room to bend, so the test is exact.
    #[inline(always)]
    pub(super) fn is_closed_by_circle(&self, cone: &Cone<P>) -> bool {
        let [p, q] = [cone.right.point, cone.left.point];
        let (Some(right), Some(left), Some(window)) =
            (flat_way(self.source, p), flat_way(self.source, q), flat_way(p, q))
        else {
            return false;
        };
        let (area, window) = (right.cross(left), window.dot(window));
        // These are the squares of D and of the lesser a.
        let (width, side) = (
            (right.dot(right) / area) * (left.dot(left) / area) * window,
            right.dot(right).min(left.dot(left)),
        );
        cone.right.witness != NONE
            && cone.left.witness != NONE
            && (self.hints.spacing.powi(2) / width) * (side / width) > 64.0 * ROUNDING
            && side * (side / width) > (16.0 * ROUNDING * self.span).powi(2)
    }

    /// Hands witnesses round the source's first cones, which are in order, to the rays that have none.
    pub(super) fn hand_round(&self, cones: &mut [Cone<P>]) {
        let is_whole = |cone: &Cone<P>| self.across(cone.window.next()).is_some();
        if cones.iter().all(|cone| cone.right.witness != NONE) || !cones.iter().all(is_whole) {
            return;
        }
        let count = cones.len();
        for step in 0..2 * count {
            let [before, after] = [step % count, (step + 1) % count];
            if cones[after].right.witness == NONE {
                cones[after].right =
                    self.inherit(&cones[before], cones[before].right, cones[after].right);
            }
            let [before, after] = [count - 1 - before, count - 1 - after];
            if cones[after].left.witness == NONE {
                cones[after].left =
                    self.inherit(&cones[before], cones[before].left, cones[after].left);
            }
        }
    }

    /// How far (c² − a² − b²) / 2 could move, if each length is off by a margin.
    #[inline(always)]
    fn doubt(&self, length: f64, margin: f64) -> f64 {
        4.0 * (length + margin) * margin
    }

    /// For a point in a cone, in the triangle that it has just entered.
    #[inline(always)]
    pub(super) fn is_witnessed(&self, cone: &Cone<P>, point: P, length: f64) -> bool {
        let Some(way) = flat_way(self.memory.roots[cone.root as usize].point, point) else {
            let depth = |ray| Some(self.rim(cone, ray)?.depths([point.on_sphere()?; 2])?[0]);
            return [cone.right, cone.left]
                .into_iter()
                .filter_map(depth)
                .any(|it| it > self.doubt_on_sphere(length));
        };
        let is_beyond =
            |it: Vector| way.dot(it) - it.dot(it) > self.doubt(length, self.margin(length));
        self.way_to_target(cone, cone.right).is_some_and(is_beyond)
            || self.way_to_target(cone, cone.left).is_some_and(is_beyond)
    }

    /// Whether nothing through an interval is wanted. It lowers the cone's radius if it can.
    #[inline(always)]
    pub(super) fn is_all_witnessed(&self, cone: &mut Cone<P>, ends: [P; 2]) -> bool {
        let root = &self.memory.roots[cone.root as usize];
        let Some(interval) = Interval::new(cone, root.point, ends) else {
            return self.is_past_rims(cone, ends) == Some(true) || self.is_past_radius(cone, ends);
        };
        let mut rest @ [low, high] = interval.shares;
        let lengths = [root.length + interval.distance(low), root.length + interval.distance(high)];
        let longest = lengths[0].max(lengths[1]);
        // A place on a window is known only to a share of the window's width.
        let margin = self.margin(longest + interval.along.size());
        let doubt = self.doubt(longest, margin);
        for ray in [cone.right, cone.left] {
            let Some(way) = self.way_to_target(cone, ray) else { continue };
            let depth = interval.start.dot(way) - way.dot(way) - doubt;
            if rules_out_rest(&mut rest, depth, interval.along.dot(way)) {
                return true;
            }
        }

        // The way along the window to one end gains least on c at the other end of the interval.
        let (width, [right, left]) = (interval.along.length(), interval.shares);
        for (edge, to_end, gain) in [
            (cone.window, lengths[0] + right * width, lengths[1] - left * width),
            (
                cone.window.next(),
                lengths[1] + (1.0 - left) * width,
                lengths[0] - (1.0 - right) * width,
            ),
        ] {
            cone.radius = self.radius_past(edge, cone.radius, [to_end + margin, gain - margin]);
        }
        let foot = -interval.start.dot(interval.along) / (width * width);
        root.length + interval.distance(foot.max(right).min(left)) - margin > cone.radius
    }

    /// On the sphere, whether the witnesses of a cone's rays rule out all of its interval between them.
    #[inline(always)]
    fn is_past_rims(&self, cone: &Cone<P>, ends: [P; 2]) -> Option<bool> {
        let rims = [cone.right, cone.left].map(|ray| self.rim(cone, ray));
        let root = &self.memory.roots[cone.root as usize];
        let lit = rims[0]
            .or(rims[1])
            .and_then(|_| root.point.lit_on_sphere([cone.right, cone.left], ends))?;
        let from = root.point.on_sphere()?;
        let doubt = self.doubt_on_sphere(
            root.length + P::HORIZON * most_angle(from, lit[0]).max(most_angle(from, lit[1])),
        );
        let mut left = [0.0, 1.0];
        let mut depths = rims.into_iter().filter_map(|rim| rim?.depths(lit));
        Some(depths.any(|[first, last]| rules_out_rest(&mut left, first - doubt, last - first)))
    }

    /// Does what [`is_all_witnessed`](Self::is_all_witnessed) does by lengths alone, which holds for any distance. It takes the whole window for the interval.
    fn is_past_radius(&self, cone: &mut Cone<P>, ends: [P; 2]) -> bool {
        let root = &self.memory.roots[cone.root as usize];
        let lengths = ends.map(|end| self.length_by(cone.root, end));
        let (width, margin) = (P::distance(ends[0], ends[1]), self.margin(lengths[0] + lengths[1]));
        // The root need not see an end, but it sees some place on the window.
        let to_end = |own: f64, other: f64| own.min(other) + 2.0 * width + margin;
        for (edge, [own, other]) in
            [(cone.window, lengths), (cone.window.next(), [lengths[1], lengths[0]])]
        {
            cone.radius =
                self.radius_past(edge, cone.radius, [to_end(own, other), other - width - margin]);
        }
        // Only a window that the radius cuts needs the costly bound.
        let farther = lengths[0].max(lengths[1]);
        if farther <= cone.radius || farther - width - margin > cone.radius {
            return farther > cone.radius;
        }
        let there_and_back = P::least_way(root.point, [cone.right, cone.left], ends, root.point);
        root.length + 0.5 * there_and_back - margin > cone.radius
    }

    /// Lowers a radius to the length from which the target that is near the start of `spoke` is a witness. The
    /// wedge is at most `to_wedge` from the source, and is at least `gain` nearer than the source to all that follows.
    #[inline(always)]
    pub(super) fn radius_past(&self, spoke: Edge, radius: f64, [to_wedge, gain]: [f64; 2]) -> f64 {
        let (nearby, margin) = (self.goals.nearby(spoke), self.margin(to_wedge));
        let gain = gain - nearby.length - 2.0 * margin;
        if gain <= 0.0 {
            return radius;
        }
        let mut a = self.memory.targets[nearby.target].length.min(to_wedge + nearby.length);
        if let Some(source) = self.own_target
            && P::distance(self.source, self.goals.point(nearby.target)).powi(2)
                < gain * (2.0 * radius - gain)
        {
            a = a.min(self.widened(self.goals.most_between([source, nearby.target])));
        }
        // With b ≤ c − gain, solve a² + b² = c² for c. No gain above a helps.
        let (a, gain) = (a + margin, gain.min(a + margin));
        radius.min(self.widened(0.5 * (a * a / gain + gain)))
    }
}
