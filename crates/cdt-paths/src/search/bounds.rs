//! Lower bounds of the lengths that a cone can lead to.

use super::engine::ROUNDING;
use super::memory::{Cone, Ray};
use super::{Engine, Goals};
use crate::Scope;
use crate::plane::greater;
use crate::position::Position;
use crate::surface::Surface;

impl<P: Position, S: Surface<P>, G: Goals<P>> Engine<'_, P, S, G> {
    /// Whether the way by one end of the window is clearly shorter to the other end, and so to all
    /// between (Xin and Wang, 2009).
    #[inline(always)]
    pub(super) fn is_overtaken(&self, cone: &Cone<P>) -> bool {
        let (right, left) = (cone.window, cone.window.next());
        let least = |edge| {
            let own =
                self.mesh.corner(edge).map_or(f64::INFINITY, |it| self.memory.corners[it].length);
            if G::IS_ONE { own } else { own.min(self.goals.ceiling(edge)) }
        };
        let (to_right, to_left) = (least(right), least(left));
        let (known, near, far) =
            if to_right < to_left { (to_right, right, left) } else { (to_left, left, right) };
        let far = self.mesh.start(far);
        known.is_finite()
            && self.widened(known + P::distance(self.mesh.start(near), far))
                < self.length_by(cone.root, far)
    }

    /// A lower bound of the way on from a root, by what the goals know of a window's ends. From a place
    /// on the window it is less than from an end by no more than the way between, which gains most at the other end.
    #[inline(always)]
    fn guided_way(&self, cone: &Cone<P>, root: P, [right, left]: [P; 2]) -> f64 {
        if !self.goals.has_guide() {
            return 0.0;
        }
        let (mut way, width) = (0.0, P::distance(right, left) * (1.0 + ROUNDING));
        for (near, far) in [(cone.window, left), (cone.window.next(), right)] {
            if let Some(corner) = self.mesh.corner(near) {
                way = greater(way, self.goals.least_from(corner) + P::distance(root, far) - width);
            }
        }
        way
    }

    /// A lower bound of the lengths through a cone, unless none is in the scope. It may lower the
    /// cone's radius.
    #[inline(always)]
    pub(super) fn rank(&self, cone: &mut Cone<P>) -> Option<f64> {
        let root = &self.memory.roots[cone.root as usize];
        let ends = self.ends(cone.window);
        match self.scope() {
            Scope::Straight => {
                let goes_on = |ray: Ray<P>| {
                    ray.is_onward || P::is_straight(self.source, root.point, ray.point)
                };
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
        let nearest = || 0.5 * P::least_way(root.point, [cone.right, cone.left], ends, root.point);
        let way = match self.focus() {
            Some(focus) => P::least_way(root.point, [cone.right, cone.left], ends, focus),
            None => nearest(),
        };
        let rank =
            greater(root.rank, root.length + greater(way, self.guided_way(cone, root.point, ends)));
        let is_too_far =
            matches!(self.scope(), Scope::Ellipse { .. }) && root.length + nearest() > cone.radius;
        (rank <= self.limit && !is_too_far).then_some(rank)
    }
}
