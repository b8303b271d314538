//! The sides of a new ring that come near no other wall. They are most, and need no patch.

use super::patch::margin_of;
use crate::constraints::Record;
use crate::predicates::{Side, side};
use crate::{Cdt, HalfEdgeId, VertexId};
use alloc::vec::Vec;

impl Cdt {
    /// Makes a wall of each side that a build would leave whole, and that would change no other.
    #[inline]
    pub(super) fn lay_lone_sides(&mut self, sides: &mut Vec<Record>) {
        // Until the margin of the split constraints is known, it is not known what is near.
        let Some(margin) = self.rings.margin else { return };
        let mut near = Vec::new();
        sides.retain(|&new| {
            let own = self.mesh.points_of(new.ends);
            let (margin, passes) =
                (margin.max(margin_of(own)), |edge| self.lets_pass(edge, new.ends));
            let is_lone = self.mesh.only_spokes_are_near(new.ends, margin, passes) || {
                self.mesh.find_edges_near(new.ends[0], own[1], margin, &mut near);
                near.iter().all(|&edge| passes(edge))
            };
            if is_lone {
                let pieces = self.raise_wall(new.ends);
                self.constraints.add(new, &pieces);
            }
            !is_lone
        });
    }

    /// Whether an edge that is near a new side puts no stop on it, and gets none from it.
    #[inline]
    fn lets_pass(&self, edge: HalfEdgeId, new: [VertexId; 2]) -> bool {
        let (ends, [a, b]) = (self.mesh.ends(edge), self.mesh.points_of(new));
        let is_aside =
            |end: &VertexId| new.contains(end) || side(a, b, self.mesh.point(*end)) != Side::On;
        let only_shares_end =
            || new.contains(&ends[0]) != new.contains(&ends[1]) && !self.constraints.is_piece(ends);
        ends.iter().all(is_aside) && (!self.mesh.is_wall(edge) || only_shares_end())
    }
}
