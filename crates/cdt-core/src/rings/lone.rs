//! The sides of a new ring that come near no other wall. They are most, and need no patch.

use super::patch::margin_of;
use crate::constraints::Record;
use crate::predicates::{Side, side};
use crate::{Cdt, VertexId};
use alloc::vec::Vec;

impl Cdt {
    /// Makes a wall of each side that a build would leave whole, and that would change no other.
    #[inline]
    pub(super) fn lay_lone_sides(&mut self, sides: &mut Vec<Record>) {
        // Until the margin of the split constraints is known, it is not known what is near.
        let Some(margin) = self.rings.margin else { return };
        let (mut near, mut last) = (Vec::new(), None);
        sides.retain(|&new| {
            let (ends, own) = (new.ends, self.mesh.points_of(new.ends));
            let margin = margin.max(margin_of(own));
            // A wall that only shares an end gets no stop, unless rounding has bent it.
            let lets_pass = |edge| {
                !self.mesh.is_wall(edge) || {
                    let wall = crate::sorted(self.mesh.ends(edge));
                    ends.contains(&wall[0]) != ends.contains(&wall[1])
                        && (last == Some(wall) || !self.constraints.is_piece(wall))
                }
            };
            let edge = self.mesh.find_edge(ends[0], ends[1]);
            let is_lone = edge.is_some() && self.mesh.only_spokes_are_near(ends, margin, lets_pass)
                || {
                    let is_aside = |end: VertexId| {
                        ends.contains(&end)
                            || side(own[0], own[1], self.mesh.point(end)) != Side::On
                    };
                    self.mesh.find_edges_near(ends[0], own[1], margin, &mut near);
                    near.iter().all(|&edge| {
                        lets_pass(edge) && self.mesh.ends(edge).into_iter().all(is_aside)
                    })
                };
            if is_lone {
                match edge {
                    Some(edge) => self.mesh.set_wall(edge, true),
                    None => _ = self.raise_wall(ends),
                }
                self.constraints.add(new, &[ends]);
                last = Some(ends);
            }
            !is_lone
        });
    }
}
