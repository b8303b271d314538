//! Lower bounds of the lengths that a cone can lead to.

use super::engine::ROUNDING;
use super::memory::{Cone, Ray};
use super::{Engine, Goals};
use crate::Scope;
use crate::plane::{Vector, distance, greater, is_straight};
use crate::surface::Surface;
use cdt_core::Point;
use cdt_core::predicates::twice_area;

/// The share of the way from one end of a window to the other at which a ray meets it. Its relative
/// error is below 2⁻³⁸.
#[inline(always)]
pub(super) fn share(root: Point, ray: Ray, [from, to]: [Point; 2]) -> f64 {
    let before = twice_area(root, ray.point, from).abs();
    before / (before + twice_area(root, ray.point, to).abs())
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
fn least_way(cone: &Cone, root: Point, [right, left]: [Point; 2], goal: Point) -> f64 {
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
    let is_beyond = |ray: Ray, hand: f64| {
        let heading =
            if ray.is_onward { Vector::new(ray.point, root) } else { Vector::new(root, ray.point) };
        hand * heading.cross(way) > doubt * heading.size()
    };
    let (ray, end) = if is_beyond(cone.right, -1.0) {
        (cone.right, right)
    } else if is_beyond(cone.left, 1.0) {
        (cone.left, left)
    } else {
        return way.length() - ROUNDING * start.size();
    };
    let meeting = if ray.point == end {
        Vector::new(root, end)
    } else {
        start.plus(share(root, ray, ends), along)
    };
    meeting.length() + way.plus(-1.0, meeting).length() - ROUNDING * start.size()
}

impl<S: Surface, G: Goals> Engine<'_, S, G> {
    /// Whether the way by one end of the window is clearly shorter to the other end, and so to all
    /// between (Xin and Wang, 2009).
    #[inline(always)]
    pub(super) fn is_overtaken(&self, cone: &Cone) -> bool {
        let (right, left) = (cone.window, cone.window.next());
        let least = |edge| {
            self.mesh.corner(edge).map_or(f64::INFINITY, |it| self.memory.corners[it].length)
        };
        let (to_right, to_left) = (least(right), least(left));
        let (known, near, far) =
            if to_right < to_left { (to_right, right, left) } else { (to_left, left, right) };
        let far = self.mesh.start(far);
        known.is_finite()
            && self.widened(known + distance(self.mesh.start(near), far))
                < self.length_by(cone.root, far)
    }

    /// A lower bound of the way on from a root, by what the goals know of a window's ends. From a place
    /// on the window it is less than from an end by no more than the way between, which gains most at the other end.
    #[inline(always)]
    fn guided_way(&self, cone: &Cone, root: Point, [right, left]: [Point; 2]) -> f64 {
        if !self.goals.has_guide() {
            return 0.0;
        }
        let (mut way, width) = (0.0, distance(right, left) * (1.0 + ROUNDING));
        for (near, far) in [(cone.window, left), (cone.window.next(), right)] {
            if let Some(corner) = self.mesh.corner(near) {
                way = greater(way, self.goals.least_from(corner) + distance(root, far) - width);
            }
        }
        way
    }

    /// A lower bound of the lengths through a cone, unless none is in the scope. It may lower the
    /// cone's radius.
    #[inline(always)]
    pub(super) fn rank(&self, cone: &mut Cone) -> Option<f64> {
        let root = &self.memory.roots[cone.root as usize];
        let ends = [self.mesh.start(cone.window), self.mesh.start(cone.window.next())];
        match self.scope() {
            Scope::Straight => {
                let goes_on =
                    |ray: Ray| ray.is_onward || is_straight(self.source, root.point, ray.point);
                return (cone.root == 0 || goes_on(cone.right) || goes_on(cone.left))
                    .then_some(0.0);
            }
            Scope::Gabriel => {
                return (!self.is_all_witnessed(cone, ends)
                    && (cone.root == 0 || !self.is_overtaken(cone)))
                .then_some(0.0);
            }
            // That search asks once a cone has waited, when more is known.
            _ if G::IS_ONE => {}
            _ if self.is_overtaken(cone) => return None,
            Scope::All if self.limit.is_infinite() => return Some(0.0),
            _ => {}
        }
        // The way there and back is twice the distance.
        let nearest = || 0.5 * least_way(cone, root.point, ends, root.point);
        let way = match self.focus() {
            Some(focus) => least_way(cone, root.point, ends, focus),
            None => nearest(),
        };
        let rank =
            greater(root.rank, root.length + greater(way, self.guided_way(cone, root.point, ends)));
        let is_too_far =
            matches!(self.scope(), Scope::Ellipse { .. }) && root.length + nearest() > cone.radius;
        (rank <= self.limit && !is_too_far).then_some(rank)
    }
}
